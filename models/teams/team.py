"""A strike team or task force, and the events on its T-card."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal, Self, get_args

from sqlalchemy import JSON, String
from sqlmodel import Field

from models.common.clock import Moment
from models.desk import Desk
from models.doctrine.procedure import Data
from models.errors import InputError
from models.intake.text import Name, Short, Text, fold
from models.store.contacts import ContactDetail
from models.store.record import Record
from models.store.store import Store
from models.teams.vehicles import Unit, name_key

Kind = Literal["strike-team", "task-force"]
Status = Literal[
    "forming", "assembled", "en route", "at the incident", "resting", "returning", "released", "cancelled"
]
KINDS: tuple[Kind, ...] = get_args(Kind)
STATUSES: tuple[Status, ...] = get_args(Status)
ACTIVE = tuple(status for status in STATUSES if status not in ("released", "cancelled"))
_NAMESAKE = "If it is someone else of that name, add their brigade in brackets."


class Tour(Data):
    """A tour of duty: the time that some people spent on shift with a team."""

    names: tuple[str, ...]
    start: Moment
    end: Moment


class Team(Record):
    table_name = "team"

    kind: Kind = Field(sa_type=String)
    region: Name
    """The team's region, or the state's name for an interstate team."""
    interstate: bool = False
    number: int
    season: int
    name: str
    call_sign: str
    former_names: tuple[str, ...] = Field(default=(), sa_type=JSON)
    leader: Name
    phone: ContactDetail = ""
    status: Status = Field(default="forming", sa_type=String, index=True)
    formed_at: Moment
    serial: int
    """The serial number orders teams that were formed in the same second."""
    closed_at: Moment | None = Field(default=None, index=True)
    request_id: str | None = Field(default=None, foreign_key="request.id")
    local: bool = False
    """Whether a local government formed the team."""
    composition: Short = ""
    units: tuple[Unit, ...] = Field(default=(), sa_type=JSON)
    """The team's vehicles and crews, in order of travel."""
    shift_start: Moment | None = None
    shifts: int = 0
    """How many shifts have ended, so that each shift has its own relief checklist."""
    unrelieved: dict[str, Moment] = Field(default={}, sa_type=JSON)
    """When the shift began for each person who stayed on through a changeover."""
    relief_from: Short = ""
    relief_minutes: int | None = None
    tours: tuple[Tour, ...] = Field(default=(), sa_type=JSON)
    """The tours of duty that have ended."""

    merge_groups = (
        ("name", "kind", "region", "interstate", "number", "season", "call_sign", "former_names"),
        ("status", "closed_at"),
        ("shift_start", "shifts", "unrelieved", "tours"),
    )
    ignored_in_conflicts = frozenset({"closed_at"})

    def merge_priority(self, group: str) -> int:
        return self.active

    def constraint_key(self) -> object:
        return self.active, self.leader, [(unit.key, unit.people) for unit in self.units]

    @property
    def active(self) -> bool:
        return self.status in ACTIVE

    @property
    def people(self) -> dict[str, str]:
        """The names of the leader and of every crew, by `name_key`."""
        names = [self.leader]
        for unit in self.units:
            names += unit.people
        return {name_key(name): name for name in names}

    @property
    def stayed_on(self) -> list[str]:
        """The names of those who stayed on through a changeover."""
        return [name for key, name in self.people.items() if key in self.unrelieved]

    @property
    def on_since(self) -> datetime | None:
        """The time at which the longest-serving of the team's people came on shift."""
        if not self.shift_start:
            return None
        stayed = (start for key, start in self.unrelieved.items() if key in self.people)
        return min([self.shift_start, *stayed])

    @property
    def relief_subject(self) -> str:
        """The subject of the checklist for this shift's relief."""
        return f"{self.id} relief {self.shifts}"

    def phone_of_vehicle_with(self, name: str) -> str:
        return next((unit.phone for unit in self.units if name_key(name) in map(name_key, unit.people)), "")

    def matches(self, text: str) -> bool:
        words = (
            self.name,
            *self.former_names,
            *self.people.values(),
            *(unit.callsign for unit in self.units),
        )
        # The leading spaces make a search word match only at the start of a word.
        searched = " " + fold(" ".join(words))
        return all(f" {word}" in searched for word in fold(text).split())

    @classmethod
    def verify(cls, store: Store, saved: Sequence[Self]) -> None:
        active = store.find(cls, status=ACTIVE)
        changed = {team.id for team in saved}
        for team in active:
            if team.id in changed:
                check_free(team, active)


def check_free(team: Team, active: Sequence[Team]) -> None:
    """Refuse a team that has a vehicle or person twice, or shares one with another active team."""
    others = [other for other in active if other.id != team.id]
    vehicles = {unit.key: other.name for other in others for unit in other.units}
    people = {key: other.name for other in others for key in other.people}
    if holder := people.get(name_key(team.leader)):
        raise InputError(
            f"{team.leader} is already in {holder}", f"Release them first. {_NAMESAKE}", field="leader"
        )
    for unit in team.units:
        if holder := vehicles.get(unit.key):
            raise InputError(f"{unit.callsign} is already in {holder}", "Take it out first.", field="units")
        for name in unit.people:
            if holder := people.get(name_key(name)):
                raise InputError(
                    f"{name}, of {unit.callsign}, is already in {holder}", _NAMESAKE, field="units"
                )
            people[name_key(name)] = unit.callsign
        vehicles[unit.key] = "this team"


class TeamEvent(Record):
    table_name = "team_event"

    team_id: str = Field(foreign_key="team.id", index=True)
    number: int
    at: Moment
    who: str
    text: Text
    mishap: str = ""
    """The kind of mishap, if the event is one and so has steps to follow."""
    follow_up: Text = ""
    """What the event leaves to be done, which stays due until it is ticked."""
    topic: str = ""
    """What the reminder gives news of. A later event on that topic replaces it, and it ends with the team."""

    def logged_under(self) -> str:
        return self.team_id


def note(
    desk: Desk,
    team: Team,
    text: str,
    at: datetime | None = None,
    mishap: str = "",
    follow_up: str = "",
    topic: str = "",
) -> TeamEvent:
    number = desk.store.count(TeamEvent, team_id=team.id) + 1
    event = TeamEvent(
        team_id=team.id,
        number=number,
        at=at or desk.clock.now(),
        who=desk.who,
        text=text,
        mishap=mishap,
        follow_up=follow_up,
        topic=topic,
    )
    return desk.store.save(event)[0]


def events_of(desk: Desk, team: Team) -> list[TeamEvent]:
    return sorted(desk.store.find(TeamEvent, team_id=team.id), key=lambda event: (event.at, event.number))


def in_order(teams: Sequence[Team]) -> list[Team]:
    return sorted(teams, key=lambda team: (team.formed_at, team.serial, team.name))


def active_teams(desk: Desk) -> list[Team]:
    return in_order(desk.store.find(Team, status=ACTIVE))


def store_team(desk: Desk, old: Team, new: Team, at: datetime | None = None) -> Team:
    """Save a changed team, recording a tour of duty for anyone whom the change takes off shift."""
    if old.shift_start and not (new.active and new.shift_start):
        new = new.replace(shift_start=None, unrelieved={}, shifts=old.shifts + 1)
    staying = new.people if new.shifts == old.shifts else {}
    end = at or desk.clock.now()
    leaving_by_start: dict[datetime, list[str]] = {}
    for key, name in old.people.items():
        start = old.unrelieved.get(key, old.shift_start)
        if key not in staying and start and start < end:
            leaving_by_start.setdefault(start, []).append(name)
    if leaving_by_start:
        ended = [Tour(names=tuple(names), start=start, end=end) for start, names in leaving_by_start.items()]
        new = new.replace(tours=(*new.tours, *ended))
    return desk.store.save(new)[0]
