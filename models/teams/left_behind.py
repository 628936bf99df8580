"""A vehicle and crew that a team has left on the road. They stay listed until someone accounts for them."""

from typing import Literal

from sqlalchemy import JSON, String
from sqlmodel import Field

from models.common.clock import Moment
from models.common.words import listed
from models.desk import Desk
from models.intake.text import Text
from models.store.record import Record
from models.teams.team import Team
from models.teams.vehicles import Unit
from models.teams.wording import join_present

Outcome = Literal["", "rejoined", "recovered"]
OUTCOMES = {"rejoined": "has rejoined the team", "recovered": "is recovered, and has left the team"}


class LeftBehind(Record):
    table_name = "left_behind"

    team_id: str
    unit: Unit = Field(sa_type=JSON)
    where: Text = ""
    at: Moment
    outcome: Outcome = Field(default="", sa_type=String)

    def merge_priority(self, group: str) -> int:
        return not self.outcome

    @property
    def topic(self) -> str:
        """The topic of the reminders to give this crew the team's news."""
        return f"behind {self.unit.key}"

    def __str__(self) -> str:
        crew = f" with {listed(self.unit.people)}" if self.unit.people else ""
        phone = self.unit.phone and f"vehicle's phone {self.unit.phone}"
        return join_present(f"{self.unit.callsign}{crew}", phone, self.where, between=", ")


def still_behind(desk: Desk, team: Team | None = None) -> list[LeftBehind]:
    waiting = sorted(desk.store.find(LeftBehind, outcome=""), key=lambda each: each.at)
    return [each for each in waiting if not team or each.team_id == team.id]
