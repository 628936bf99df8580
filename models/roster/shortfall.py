"""The required roles that have nobody, for a whole shift or for some of its hours (4.7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from models.common.words import count
from models.readiness.decisions import Imt
from models.roster.empty_hours import part_shift_gaps
from models.roster.roster import Roster
from models.roster.seats import Seat


@dataclass(frozen=True)
class Shortfall:
    day: date
    vacant: list[Seat]
    in_part: dict[Seat, str]
    """The hours to come in which a filled role has nobody, as 'until 10:00'."""

    def __bool__(self) -> bool:
        return bool(self.vacant or self.in_part)

    def __str__(self) -> str:
        vacant = count(len(self.vacant), "role")
        if self.vacant and self.in_part:
            return f"{vacant} vacant, and {len(self.in_part)} empty for part of the shift"
        if self.in_part:
            return f"{count(len(self.in_part), 'role')} empty for part of the shift"
        return f"{vacant} vacant" if self.vacant else "None"

    def of_teams(self, teams: Sequence[Imt]) -> "Shortfall":
        ids = {team.id for team in teams}
        in_part = {seat: hours for seat, hours in self.in_part.items() if seat.team.id in ids}
        return Shortfall(self.day, [seat for seat in self.vacant if seat.team.id in ids], in_part)

    @property
    def empty_hours(self) -> list[str]:
        """A sentence for each role that has nobody for part of the shift."""
        return [f"{seat.team.name} has no {seat.title} {hours}" for seat, hours in self.in_part.items()]


def shortfall_of(roster: Roster, region: str | None = None) -> Shortfall:
    return Shortfall(roster.day, roster.gaps(region), part_shift_gaps(roster, region))
