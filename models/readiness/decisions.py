"""The Regional Controller's decision for a day, and the teams that it stands up."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from typing import ClassVar, Self

from pydantic import model_validator
from sqlalchemy import JSON, String
from sqlmodel import Field

from models.common.clock import Clock, Moment
from models.desk import Desk
from models.errors import InputError
from models.intake.text import Name, Short, Text
from models.readiness.assessment import Assessment
from models.readiness.baseline import baseline, name_teams
from models.readiness.doctrine import STATE, Composition, Doctrine, Posture, TeamKind
from models.store.record import Record, natural_id, new_id
from models.store.store import Store

_SMALLEST_TO_LARGEST = ("core", "core-to-full", "full")
_LONGEST_DAY = timedelta(hours=25)  # the day on which the clocks go back


def decision_id(day: date, region: str) -> str:
    return natural_id("decision", day, region)


class ReadinessDecision(Record):
    table_name = "decision"

    day: date = Field(index=True)
    region: str
    level: int = Field(ge=1, le=5)
    hazard: str
    controller: Short = ""
    variation: str = ""
    """The variation says how the decision departs from the baseline. It is empty if there is no departure."""
    risk: Text = ""
    consequence: Text = ""
    basis: str
    """The basis is the recommendation at the time, kept to tell when a later forecast changes the day."""
    doctrine: str
    recorded_by: str
    recorded_at: Moment
    edition: int = 1
    """The edition rises with each change to the level or the teams, and the return is then due again (7.5)."""
    confirmed_with: Short = ""
    confirmed_at: Moment | None = None
    teams: tuple[str, ...] = Field(default=(), sa_type=JSON)
    """These are the ids of the teams that the decision stands up."""

    merge_as_whole = True
    ignored_in_conflicts = frozenset({"recorded_by", "recorded_at", "doctrine", "confirmed_at"})

    def merge_priority(self, group: str) -> int:
        """Rank rival decisions by their level, and then by their number of teams."""
        return 100 * self.level + len(self.teams)

    def members(self) -> Sequence[str]:
        return self.teams

    @model_validator(mode="after")
    def _variation_has_reasons(self) -> Self:
        for field in ("risk", "consequence"):
            if self.variation and not getattr(self, field):
                raise InputError(f"A variation needs its {field} recorded", field=field)
        return self

    def logged_under(self) -> str:
        return ""


class Imt(Record):
    table_name = "imt"

    decision_id: str = Field(foreign_key="decision.id", index=True)
    day: date = Field(index=True)
    region: str
    number: int
    level: int
    composition: Composition = Field(sa_type=String)
    posture: Posture = Field(sa_type=String)
    icc: Name
    footprint: Text
    start: Moment
    finish: Moment
    level_3_controller: bool = False
    aircraft_waived: bool = False
    hazard: str = ""
    next_shift: bool = False
    """A next shift follows another team, so it is not counted against the baseline."""
    responsible: Short = ""
    """A Mobile team's responsible controller (5.2)."""
    active_at: Short = ""
    """The incident of an active IMT that counts as this team (2.6). The team then has no seats to fill."""
    taken_by: Short = ""
    """The incident that the team has taken control of. The team keeps its seats."""
    seat_counts: dict[str, int] = Field(default={}, sa_type=JSON)
    """The number of seats for each role in which the team differs from its composition (4.3)."""
    called_at: Moment | None = None
    ended_at: Moment | None = None
    edition: int = 0
    """The edition of the team's decision.

    Each new edition thereby changes all its teams, so that a merge cannot quietly take a smaller team from
    another site's edition.
    """

    ignored_in_conflicts = frozenset({"edition"})
    merge_groups = (
        ("start", "finish"),
        ("composition", "posture", "aircraft_waived", "seat_counts", "edition"),
        ("icc", "footprint"),
    )
    guards: ClassVar[list[Callable[[Store, Sequence["Imt"]], None]]] = []
    """Other packages add checks to this list, and each is run when teams are saved."""

    def merge_priority(self, group: str) -> int:
        if group == "level":
            return self.level
        if group == "composition":
            return _SMALLEST_TO_LARGEST.index(self.composition)
        return 0

    def constraint_key(self) -> object:
        return self.start, self.until

    @classmethod
    def verify(cls, store: Store, saved: Sequence[Self]) -> None:
        for guard in cls.guards:
            guard(store, saved)

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if not timedelta() < self.finish - self.start <= _LONGEST_DAY:
            raise InputError("A team finishes after it starts, and within a day", field="finish")
        if self.composition == "core-to-full" and self.posture != "positioned":
            raise InputError("Core with Full is Positioned, with nine roles Formed", field="posture")
        if self.region == STATE and self.posture != "mobile":
            raise InputError("The state's own teams are Mobile", field="posture")
        if self.aircraft_waived and self.composition != "core":
            raise InputError("Only a Core team may go without its Aircraft Officer", field="aircraft_waived")
        return self

    @property
    def kind(self) -> TeamKind:
        return TeamKind(self.composition, self.posture)

    @property
    def name(self) -> str:
        return f"{self.region} {self.number}"

    def overlaps(self, other: "Imt") -> bool:
        return max(self.start, other.start) < min(self.until, other.until)

    @property
    def on_duty_from(self) -> datetime:
        """When the team's shift begins for fatigue: its start, or the time of its call-in if that was earlier."""
        return min(self.start, self.called_at or self.start)

    def part(self, start: datetime | None = None, finish: datetime | None = None) -> "Imt":
        """The team with one person's shorter hours, for checking that person. It is not for storing."""
        changes: dict[str, datetime | None] = {}
        if start and self.on_duty_from < start < self.finish:
            changes |= {"start": start, "called_at": None}
        if finish and self.on_duty_from < finish < self.finish:
            changes["finish"] = finish
        return self.model_copy(update=changes) if changes else self

    @property
    def until(self) -> datetime:
        return min(self.finish, self.ended_at or self.finish)

    @property
    def lost(self) -> bool:
        """A team is lost when it is at an incident and is not counted as able to take new events too (2.6)."""
        return bool(self.taken_by) and not self.active_at

    @property
    def counts_against_baseline(self) -> bool:
        return not (self.next_shift or self.lost or self.ended_at)

    def hours(self, clock: Clock) -> str:
        return f"{clock.time(self.on_duty_from)}-{clock.time(self.finish)}"

    def hours_worked(self, clock: Clock) -> str:
        """The team's hours, cut short if it was deactivated during them."""
        return self.part(finish=self.ended_at).hours(clock)

    def shift_word(self, clock: Clock) -> str:
        """What a team that follows another is called: the night shift if it runs past midnight, or else a later one."""
        return "night" if clock.local(self.finish).date() > self.day else "later"

    def title(self, clock: Clock) -> str:
        """The team's name, followed by which shift it is if it follows another team."""
        return f"{self.name} ({self.shift_word(clock)} shift)" if self.next_shift else self.name


class DayNote(Record):
    """Something that was done or reported about a region's day, for its return and the handover."""

    table_name = "day_note"

    day: date = Field(index=True)
    region: str
    at: Moment
    serial: int
    who: str
    text: Text
    short: int = 0
    """The number of seats short, if the note records that the state was told of a shortfall."""

    def logged_under(self) -> str:
        return ""


def add_note(
    desk: Desk,
    day: date,
    region: str,
    text: str,
    at: datetime | None = None,
    short: int = 0,
    note_id: str = "",
) -> None:
    serial = desk.store.count(DayNote, day=day)
    at = at or desk.clock.now()
    note_id = note_id or new_id()
    desk.store.save(
        DayNote(
            id=note_id, day=day, region=region, at=at, serial=serial, who=desk.who, text=text, short=short
        )
    )


def numbers_in_notes(desk: Desk, day: date, region: str) -> set[int]:
    """The numbers of the teams that a region's notes for a day name, including any that it no longer has."""
    text = " ".join(note.text for note in desk.store.find(DayNote, day=day, region=region))
    return {int(number) for number in re.findall(rf"{re.escape(region)} (\d{{1,2}})\b", text)}


def first_shift(teams: Sequence[Imt]) -> list[TeamKind]:
    return [team.kind for team in teams if team.counts_against_baseline]


def baselines_at(doctrine: Doctrine, assessment: Assessment, level: int) -> list[tuple[TeamKind, ...]]:
    """The baseline of each hazard that may govern at a level. With no forecast, any hazard may."""
    hazards = assessment.hazards_at(level, doctrine) if assessment.span else list(doctrine.hazards)
    return [baseline(doctrine, assessment.region, hazard, level) for hazard in hazards]


def variation(doctrine: Doctrine, assessment: Assessment, level: int, teams: Sequence[TeamKind]) -> str:
    """Say how a level and its teams depart from the recommendation. Any level in an open range follows it."""
    departures = []
    if assessment.span:
        if level not in assessment.span.levels:
            departures.append(f"level {level} where the forecast gives {assessment.span}")
    else:
        departures.append(f"level {level} with no forecast")
    if team_departure := team_variation(teams, baselines_at(doctrine, assessment, level)):
        departures.append(team_departure)
    return "; ".join(departures)


def team_variation(teams: Sequence[TeamKind], offered: Sequence[Sequence[TeamKind]]) -> str:
    """Say how the teams differ from the first baseline offered, or return "" if they match any of them."""
    chosen = Counter(teams)
    if any(chosen == Counter(kinds) for kinds in offered):
        return ""
    expected = Counter(offered[0])
    changes = []
    if added := chosen - expected:
        changes.append(f"adds {name_teams(added.elements())}")
    if dropped := expected - chosen:
        changes.append(f"drops {name_teams(dropped.elements())}")
    return " and ".join(changes)
