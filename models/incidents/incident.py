"""An incident: its assessment, who controls it and from where, and how its ground is divided."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal, Self, get_args

from pydantic import model_validator
from sqlalchemy import JSON, String
from sqlmodel import Field

from models.common.clock import Moment
from models.common.words import listed
from models.desk import Desk
from models.errors import InputError, located
from models.incidents.ground import ROSTER_KEY, Division, Resource, Sector
from models.intake.text import Name, Short, Text, fold
from models.readiness.decisions import Imt
from models.store.past import revisions
from models.store.record import Record
from models.teams.team import Team

Grade = Literal["low", "medium", "high"]
Status = Literal["going", "contained", "closed"]
CentreState = Literal["", "requested", "established", "fully operational"]
GRADES: tuple[Grade, ...] = get_args(Grade)
STATUSES: tuple[Status, ...] = get_args(Status)
DIVISION_POINT = "Division point"
OPERATIONS_POINT = "Operations point"
STAGING_AREA = "Staging area"


def _check_names_differ(field: str, names: Sequence[str]) -> None:
    folded = [fold(name) for name in names]
    for name in names:
        if folded.count(fold(name)) > 1:
            raise InputError(f"Two {field} are called {name}", field=field)


class Incident(Record):
    table_name = "incident"

    name: Name
    reported: Moment
    potential: Grade = Field(sa_type=String)
    consequence: Grade = Field(sa_type=String)
    contain_hours: float = Field(ge=0, le=10_000)
    """The hours that containment is expected to take, counted from the report."""
    major: bool = False
    area: Text = ""
    situation: Text = ""
    strategy: Text = ""
    status: Status = Field(default="going", sa_type=String, index=True)
    contained_at: Moment | None = None
    level: int = Field(default=1, ge=1, le=3)
    controller: Short = ""
    rank: Short = ""
    controller_since: Moment | None = None
    at_centre: bool = False
    point: Short = ""
    """The control point, which becomes the operations point once control is at the centre."""
    centre: Short = ""
    centre_state: CentreState = Field(default="", sa_type=String)
    staging: Short = ""
    operations_officer: Short = ""
    imt_id: str = ""
    divisions: tuple[Division, ...] = Field(default=(), sa_type=JSON)
    sectors: tuple[Sector, ...] = Field(default=(), sa_type=JSON)
    resources: tuple[Resource, ...] = Field(default=(), sa_type=JSON)
    number: Short = ""
    location: Text = ""
    region: Short = ""
    """The region whose forecast and warnings go into the plan."""
    ics_type: int | None = Field(default=None, ge=1, le=5)
    """Its complexity at a site that uses ICS, where 5 is the least. Such a site does not use `level`."""
    escalated_at: Moment | None = None
    to_reassess: bool = False
    """Its level has risen since it was last assessed."""
    duplicate_of: str = ""
    """The id of the incident that was kept in its place, if it was opened twice."""

    merge_groups = (
        ("controller", "rank", "controller_since", "at_centre", "imt_id"),
        ("status", "contained_at"),
        ("sectors", "divisions"),
    )
    ignored_in_conflicts = frozenset({"escalated_at", "to_reassess"})

    def merge_priority(self, group: str) -> int:
        """Rank the graver assessment higher, so that it is the one kept when two sites disagree."""
        gravity = {
            "potential": GRADES.index(self.potential),
            "consequence": GRADES.index(self.consequence),
            "level": self.level,
            "major": self.major,
            "ics_type": -(self.ics_type or 0),
            "status": -STATUSES.index(self.status),
            "contain_hours": int(self.contain_hours * 60),
        }
        return gravity.get(group, 0)

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        division_names = [division.name for division in self.divisions]
        _check_names_differ("sectors", [sector.name for sector in self.sectors])
        _check_names_differ("divisions", division_names)
        for sector in self.sectors:
            if sector.division and sector.division not in division_names:
                raise InputError(
                    f"{sector.name} is in {sector.division}, which is not a division", field="sectors"
                )
        if self.centre_state not in ("", "requested") and not self.centre:
            raise InputError("Say where the centre is", field="centre")
        if self.at_centre and self.centre_state in ("", "requested"):
            raise InputError("Control is at the centre", "Transfer it away first.", field="centre_state")
        return self

    @property
    def control_place(self) -> str:
        if self.at_centre:
            return f"{self.centre} (control centre)"
        if self.point:
            return f"{self.point} (control point)"
        return "an unnamed control point"

    @property
    def has_given_up_point(self) -> bool:
        """Whether division points have replaced the operations point, as they do at Level 3."""
        return self.at_centre and self.level == 3 and bool(self.divisions)

    def places(self) -> list[tuple[str, str]]:
        """Return the places from which the incident is run, each as what it is and where it is.

        The control point becomes the operations point once control is at the centre. At Level 3, the division
        points then replace it.
        """
        places = []
        if self.centre_state:
            centre = self.centre or "Not named"
            places.append(("Control centre", f"{centre}, {self.centre_state}"))
        if not self.at_centre:
            places.append(("Control point", self.point))
        elif not self.has_given_up_point:
            places.append((OPERATIONS_POINT, self.point))
        for division in self.divisions:
            places.append((f"{DIVISION_POINT}, {division.name}", division.point))
        if self.staging or self.level > 1:
            places.append((STAGING_AREA, self.staging))
        return places

    def has_place(self, key: str) -> bool:
        """Whether a resource can be placed by this key. The empty key is the incident as a whole."""
        keys = {"", *(sector.id for sector in self.sectors), *(division.key for division in self.divisions)}
        return key in keys or key.startswith(ROSTER_KEY)

    def logged_under(self) -> str:
        return self.id


class Assignment(Record):
    """An assignment places a team at an incident. Its id is made from the team's, so a team has only one."""

    table_name = "assignment"

    team_id: str = Field(foreign_key="team.id")
    incident_id: str = Field(foreign_key="incident.id", index=True)
    sector: str = ""

    merge_as_whole = True

    def logged_under(self) -> str:
        return self.incident_id


def grade(desk: Desk, incident: Incident) -> str:
    """An incident's level, or its type at a site that uses ICS."""
    if not desk.profile.uses_ics:
        return f"Level {incident.level}"
    return f"Type {incident.ics_type}" if incident.ics_type else "Type not set"


def situation_written(desk: Desk, incident: Incident) -> datetime | None:
    """When an incident's situation was first written. Words that come back, as by an undo, keep their old time."""

    def first_time() -> datetime | None:
        history = revisions(desk.store, Incident, [incident.id])
        words = fold(incident.situation)
        return next(
            (each.at for each in history if each.record and fold(each.record.situation) == words), None
        )

    key = ("situation written", incident.id, incident.revision)
    return desk.store.cached(key, first_time) if incident.situation else None


def dated_situation(desk: Desk, incident: Incident) -> str:
    """An incident's situation, with the time at which it was written."""
    written = situation_written(desk, incident)
    return f"{incident.situation} (written {desk.clock.stamp(written)})" if written else incident.situation


def duplicates_of(desk: Desk, incident_id: str) -> list[str]:
    """The ids of the records that were closed as duplicates of an incident."""
    return sorted(desk.store.distinct(Incident, "id", duplicate_of=incident_id)) if incident_id else []


def open_incidents(desk: Desk) -> list[Incident]:
    incidents = desk.store.find(Incident, status=("going", "contained"))
    return sorted(incidents, key=lambda incident: incident.reported)


def closed_ids(desk: Desk) -> list[str]:
    """Return the ids of the closed incidents, with the one that was reported last coming first."""

    def load() -> list[str]:
        rows = desk.store.values(Incident, ("reported", "id"), Incident.table().c.status == "closed")
        return [key for _, key in sorted(rows, reverse=True)]

    return desk.store.cached_for(Incident, "closed incidents", load)


def open_incident(desk: Desk, **details: Any) -> Incident:
    with desk.store.change("") as change, located():
        incident = Incident(**details)
        incident = incident.replace(controller_since=incident.reported if incident.controller else None)
        strategy = f". Control strategy: {incident.strategy}" if incident.strategy else ""
        change.summary = f"Opened {incident.name}, reported {desk.clock.stamp(incident.reported)}{strategy}"
        return desk.store.save(incident)[0]


def update_incident(desk: Desk, incident: Incident, what: str, **changes: Any) -> str:
    """Save changes to an incident. Whatever was in a sector that has been removed is left in no sector."""
    with desk.store.change(f"{incident.name}: {what}") as change, located():
        updated = incident.replace(**changes)
        if updated.strategy != incident.strategy:
            change.summary += f". Control strategy: {updated.strategy}"

        resources = []
        for resource in updated.resources:
            if updated.has_place(resource.sector):
                resources.append(resource)
            else:
                resources.append(resource.model_copy(update={"sector": ""}))
        desk.store.save(updated.replace(resources=tuple(resources)))

        assigned = desk.store.find(Assignment, incident_id=incident.id)
        stranded = [assignment for assignment in assigned if not updated.has_place(assignment.sector)]
        desk.store.save(*(assignment.replace(sector="") for assignment in stranded))
        teams = desk.store.by_id(Team, {each.team_id for each in stranded}).values()
        names = [team.name for team in teams if team.active and team.status != "returning"]
        present = [each for each in updated.resources if each.status != "released"]
        names += [each.name for each in present if not updated.has_place(each.sector)]
        if names:
            change.summary += f". Now in no sector: {listed(names)}"
    return change.summary


def set_status(desk: Desk, incident: Incident, status: Status, at: datetime) -> str:
    """Set an incident's status. Closing it frees its strike teams, and gives its readiness team back."""
    if at < incident.reported.replace(second=0):
        raise InputError("That is before it was reported", field="at")
    contained = None
    if status != "going":
        contained = incident.contained_at or at
    with desk.store.change(f"{incident.name} is {status}, as at {desk.clock.stamp(at)}") as change:
        desk.store.save(incident.replace(status=status, contained_at=contained))
        if status == "closed":
            desk.store.remove(*desk.store.find(Assignment, incident_id=incident.id))
            give_back_imt(desk, incident)
    return change.summary


def give_back_imt(desk: Desk, incident: Incident) -> None:
    """Return the incident's management team to readiness, if it took one."""
    teams = desk.store.find(Imt, id=incident.imt_id)
    desk.store.save(*(team.replace(taken_by="", active_at="") for team in teams))
