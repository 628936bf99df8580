"""A team's seats (Table 9), and the record of who sits in one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import combinations
from typing import Literal, Self

from sqlalchemy import JSON, String
from sqlmodel import Field

from models.common.clock import Moment
from models.errors import InputError
from models.intake.text import Short, Text
from models.people.person import Person
from models.readiness.decisions import Imt
from models.readiness.doctrine import POSTURES, Doctrine, Posture
from models.store.record import Record, natural_id
from models.store.store import Store


@dataclass(frozen=True, eq=False)
class Seat:
    id: str
    team: Imt
    role: str
    title: str
    section: str
    required: bool
    posture: Posture
    least_level: int
    """The qualification level that it needs; 0 where any will do."""

    @property
    def tier(self) -> int:
        """0 for a controller, 1 for any other required role, and 2 for a recommended one."""
        if self.least_level:
            return 0
        return 1 if self.required else 2

    def priority(self, area: int = 0) -> tuple[int, ...]:
        """Lower is filled first: controllers, required, recommended; then priority area, posture and level.

        Where those are equal, a first shift comes before one that follows, for which there is more time to ask.
        """
        return self.tier, -area, POSTURES.index(self.posture), -self.team.level, self.team.next_shift

    @property
    def name(self) -> str:
        return f"{self.title}, {self.team.name}"


def _seat(doctrine: Doctrine, team: Imt, key: str, copy: int) -> Seat:
    """One seat of the role with this key. `copy` counts from 0, where a team has several of a role."""
    role = doctrine.seats.roles[key]
    controller = doctrine.seats.controller
    is_core = team.composition == "core"
    need = role.core if is_core else role.full
    required = need != "recommended" or key in team.seat_counts
    if key != controller.role:
        least_level = 0
    elif is_core and not team.level_3_controller:
        least_level = controller.core_level
    else:
        least_level = controller.full_level
    is_formed_extra = team.composition == "core-to-full" and not role.core
    return Seat(
        id=natural_id("seat", team.id, key, copy),
        team=team,
        role=key,
        title=f"{role.title} {copy + 1}" if copy else role.title,
        section=role.section,
        required=required and not (role.waivable and team.aircraft_waived),
        posture="formed" if is_formed_extra else team.posture,
        least_level=least_level,
    )


def seats_of(doctrine: Doctrine, team: Imt) -> list[Seat]:
    """A team's seats, in Table 9's order. An active IMT that only counts as this team has none (2.6)."""
    if team.active_at and not team.taken_by:
        return []
    usual = doctrine.seats.of(team.composition)
    seats = []
    for key in doctrine.seats.roles:
        number = team.seat_counts.get(key, int(key in usual))
        seats += [_seat(doctrine, team, key, copy) for copy in range(number)]
    return seats


TOO_FAR = "too far"
"""As an excused obstacle, it means that someone on call waits within reach of the ICC, and not at home."""
LEAVES_EARLY = "leaves early"
"""What is excused of someone who is picked for the first part of a shift. The role is theirs until they leave."""
Contact = Literal["", "asked", "confirmed", "declined"]


class Seating(Record):
    """Who is rostered in one seat. It has the seat's id, so that a seat can hold only one person."""

    table_name = "seating"

    imt_id: str = Field(foreign_key="imt.id", index=True)
    role: str
    person_id: str = Field(foreign_key="person.id", index=True)
    pinned: bool = False
    contact: Contact = Field(default="", sa_type=String)
    stand_in: bool = False
    """A refill put them in someone else's place, so they have to be rung."""
    arrived_at: Moment | None = None
    shared: bool = False
    """They hold the same role in another team at the same time (4.5)."""
    remote: Short = ""
    """Where they work from, if not with the team (4.6)."""
    excused: tuple[str, ...] = Field(default=(), sa_type=JSON)
    """The kinds of obstacle, such as a fatigue limit, that the officer has set aside for `reason`."""
    reason: Text = ""
    takes_over_at: Moment | None = None
    """When they start, if they are someone's cover, or were rostered once the shift had begun."""
    relieves_id: str = ""
    """The id of whoever holds the role until their cover takes over."""
    acting_id: str = ""
    """The id of whoever holds the role until a late starter arrives."""
    acting_from: Moment | None = None
    """When they were picked, if that was after the role fell empty."""
    acting_until: Moment | None = None

    merge_as_whole = True
    merge_groups = (("pinned",),)

    @property
    def exceptions(self) -> tuple[str, ...]:
        """The limits that are set aside. Leaving early is not one, as it is said wherever it still holds."""
        return tuple(kind for kind in self.excused if kind != LEAVES_EARLY)

    @property
    def people_ids(self) -> list[str]:
        """The ids of everyone who holds the role during its shift."""
        return [key for key in (self.person_id, self.relieves_id, self.acting_id) if key]

    def with_acting(self, person_id: str, start: datetime | None, until: datetime | None) -> Self:
        return self.replace(acting_id=person_id, acting_from=start, acting_until=until)

    def without_acting(self) -> Self:
        return self.with_acting("", None, None)

    def constraint_key(self) -> object:
        return self.person_id, self.shared, self.contact == "declined"

    def logged_under(self) -> str | None:
        return "" if self.excused else None

    @classmethod
    def verify(cls, store: Store, saved: Sequence[Self]) -> None:
        teams = store.by_id(Imt, {seating.imt_id for seating in saved}).values()
        _check_nobody_sits_twice(store, teams, {seating.id for seating in saved})


class Duty(Record):
    """Time worked in a seat that has since been given up, which still counts towards fatigue."""

    table_name = "duty"

    person_id: str = Field(foreign_key="person.id", index=True)
    start: Moment
    end: Moment = Field(index=True)
    what: str


def teams_around(store: Store, days: Iterable[date]) -> dict[str, Imt]:
    """The teams of these days and of those next to them, which a night shift runs into."""
    near = {day + timedelta(step) for day in days for step in (-1, 0, 1)}
    return {team.id: team for team in store.find(Imt, day=near)}


def sitting_twice(
    store: Store, teams: dict[str, Imt], who: Callable[[str], str] = str
) -> Iterator[tuple[Seating, Seating]]:
    """Each two seatings in these teams that put one person in two places at once.

    `who` maps a person's id to a key, which is the same for two records of one person.
    """
    held: dict[str, list[Seating]] = defaultdict(list)
    for seating in store.find(Seating, Seating.table().c.contact != "declined", imt_id=set(teams)):
        held[who(seating.person_id)].append(seating)
    for own in held.values():
        for one, other in combinations(own, 2):
            first, second = teams[one.imt_id], teams[other.imt_id]
            sharing = one.shared and other.shared and one.role == other.role and first.id != second.id
            has_moved_on = first.ended_at or second.ended_at
            if first.overlaps(second) and not sharing and not has_moved_on:
                yield one, other


def _check_nobody_sits_twice(store: Store, around: Iterable[Imt], changed: set[str]) -> None:
    """Refuse a change that puts someone in two places at once. `changed` holds the ids of seats or teams."""
    teams = teams_around(store, {team.day for team in around})
    for one, other in sitting_twice(store, teams):
        if changed & {one.id, other.id, one.imt_id, other.imt_id}:
            person = store.get(Person, one.person_id)
            first, second = teams[one.imt_id], teams[other.imt_id]
            raise InputError(
                f"{person.name if person else 'Someone'} would sit in {first.name} and {second.name} at once",
                "Empty one of those roles first.",
            )


Imt.guards.append(lambda store, saved: _check_nobody_sits_twice(store, saved, {team.id for team in saved}))
