"""The roles on the fireground that a people list may give. No readiness team has them, so none is rostered."""

from typing import NamedTuple


class FieldRole(NamedTuple):
    title: str
    spellings: tuple[str, ...]


TEAM_LEADER = "strike-team-leader"
DIVISION_COMMANDER = "division-commander"
SECTOR_COMMANDER = "sector-commander"
DRIVER = "driver"

FIELD_ROLES = {
    TEAM_LEADER: FieldRole("Strike Team Leader", ("STL", "ST Leader", "Task Force Leader", "TFL")),
    DIVISION_COMMANDER: FieldRole(
        "Division Commander", ("Divisional Commander", "Div Commander", "Div Comm", "Div Com", "Div Cdr")
    ),
    SECTOR_COMMANDER: FieldRole("Sector Commander", ("Sector Comm", "Sector Com", "Sector Cdr")),
    "crew-leader": FieldRole("Crew Leader", ()),
    DRIVER: FieldRole("Driver", ("Tanker Driver",)),
}
