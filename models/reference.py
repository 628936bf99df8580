"""Every procedure's rules in use, under headings."""

from collections.abc import Iterator

from models.desk import Desk
from models.incidents.reference import reference as incidents
from models.readiness.reference import reference as readiness
from models.standing.reference import reference as standing_teams
from models.teams.reference import reference as strike_teams

PROCEDURES = {
    "readiness": readiness,
    "strike-teams": strike_teams,
    "incidents": incidents,
    "standing-teams": standing_teams,
}


def reference(desk: Desk) -> Iterator[tuple[str, list[str]]]:
    """Those that the site follows come first."""
    for name in sorted(PROCEDURES, key=lambda name: not desk.follows(name)):
        yield from PROCEDURES[name](desk)
