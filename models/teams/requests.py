"""A request for a team, or for additional resources, which is not one (3, 4)."""

from typing import Literal

from sqlalchemy import String
from sqlmodel import Field

from models.common.clock import Moment
from models.desk import Desk
from models.intake.text import Name, Short, Text
from models.store.record import Record
from models.teams.doctrine import team_rules
from models.teams.team import Team

Wanted = Literal["strike-team", "task-force", "additional"]
WANTED: dict[str, str] = {
    "strike-team": "Strike team",
    "task-force": "Task force",
    "additional": "Additional resources",
}


class Request(Record):
    table_name = "request"

    wanted: Wanted = Field(sa_type=String)
    teams: int = Field(default=1, ge=1, le=50)
    nature: Text
    duration: Name
    incident: Short = ""
    requesting: Name
    supporting: Name
    phase: Name
    asked_by: Short = ""
    at: Moment
    outcome: Literal["", "met", "withdrawn"] = Field(default="", sa_type=String, index=True)

    @property
    def title(self) -> str:
        wanted = WANTED[self.wanted]
        if self.teams > 1 and self.wanted != "additional":
            wanted += f" x {self.teams}"
        return f"{wanted} for {self.incident or self.requesting}"

    def logged_under(self) -> str:
        return ""


def reminders(desk: Desk, wanted: str, supporting: str, phase: str) -> list[str]:
    rules = team_rules(desk)
    found = []
    if phase in rules.phases:
        found.append(f"{rules.phases[phase]} (clause {rules.clauses.kinds})")
    if wanted == "additional":
        return [
            *found,
            "These go singly, as ComCen or the local government directs. They are not a team, and take no name "
            f"({rules.clauses.request}, {rules.clauses.additional}).",
        ]
    if supporting and supporting not in desk.profile.metropolitan_regions:
        if supporting in desk.profile.country_regions:
            lead = f"{supporting} is a country region:"
        else:
            lead = f"If {supporting} is a country region,"
        found.append(f"{lead} follow its Regional Deployment Plan (clause {rules.clauses.request}).")
    return found


def save_request(desk: Desk, request: Request) -> str:
    if request.outcome:
        verb = f"Closed as {request.outcome}"
    elif request.revision:
        verb = "Changed"
    else:
        verb = "Recorded"
    with desk.store.change(f"{verb} the request: {request.title}") as change:
        desk.store.save(request)
    return change.summary


def teams_for(desk: Desk, request: Request) -> list[Team]:
    return [team for team in desk.store.find(Team, request_id=request.id) if team.status != "cancelled"]


def open_requests(desk: Desk) -> list[Request]:
    """A request for teams is open until they are formed, and again if one is cancelled."""
    found = sorted(desk.store.find(Request, outcome=""), key=lambda request: request.at)
    return [each for each in found if each.wanted == "additional" or len(teams_for(desk, each)) < each.teams]
