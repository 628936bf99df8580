"""When a convoy reaches and leaves each place. Sums are in UTC, and shown in each place's own time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from models.common.clock import Clock
from models.common.words import figure
from models.geography.drives import Basis, Drive
from models.teams.distances import Place, lengths_of, places_of
from models.teams.plan import Leg, Plan
from models.teams.road import Road

ROUGH_MARGIN = 1.25
"""A rough leg is checked for fuel and driving time as if it were this many times as long."""
_TOWNS_NAMED = 3


@dataclass(frozen=True)
class Checkpoint:
    """A convoy's arrival at a place, or its leaving of one.

    The departure is number 0; then each arrival is odd, and each leaving of a stop is even.
    """

    number: int
    place: str
    zone: str
    at: datetime | None
    logged: bool

    @property
    def arriving(self) -> bool:
        return bool(self.number % 2)


@dataclass(frozen=True)
class Stage:
    leg: Leg
    km: float | None
    estimated: bool
    straight_km: float | None
    minutes: float | None
    leaves: Checkpoint
    arrives: Checkpoint
    basis: Basis | None = None
    drive: Drive | None = None
    """The estimate for the way between the leg's towns, whether or not it was used."""

    @property
    def most_km(self) -> float:
        """The distance, with a margin if it is rough."""
        is_rough = self.basis == "rough" or (self.estimated and self.drive and self.drive.km_is_rough)
        return (self.km or 0) * (ROUGH_MARGIN if is_rough else 1)

    @property
    def most_minutes(self) -> float:
        """The driving time, with a margin if it is rough and has yet to be driven."""
        is_rough = self.basis == "rough" and not self.leg.drive_minutes and not self.arrives.logged
        return (self.minutes or 0) * (ROUGH_MARGIN if is_rough else 1)

    @property
    def via(self) -> str:
        """The way that the plan gives, or else the road map's roads and a few of its towns."""
        if self.leg.via or not self.estimated or not self.drive or self.drive.km_is_rough:
            return self.leg.via
        towns = [each.town.name for each in self.drive.towns]
        spread = towns[len(towns) // 6 :: len(towns) // _TOWNS_NAMED + 1]
        parts = [", ".join(self.drive.roads), ", ".join(spread)]
        if self.drive.path:
            return "; ".join(part for part in parts if part) or "the direct road"
        return ""

    @property
    def distance(self) -> str:
        if self.km is None:
            return "?"
        km = figure(round(self.km, 1))
        return f"{km} {self.basis}" if self.estimated else km

    @property
    def name(self) -> str:
        return f"{self.leaves.place} to {self.leg.to}"


@dataclass(frozen=True)
class Timetable:
    road: Road
    start: Checkpoint
    stages: list[Stage]
    places: Sequence[Place] = ()
    """The start, and then the end of each stage."""
    logged: Mapping[int, datetime] = field(default_factory=dict)
    delay: int = 0

    def for_plan(self, plan: Plan) -> "Timetable":
        """The times of a plan that differs only in the legs ahead."""
        return timetable(plan, self.road, self.logged, self.delay)

    @property
    def stages_driven(self) -> int:
        """How many stages are behind the convoy, whether or not each of their ends was logged."""
        logged = [
            point.number for stage in self.stages for point in (stage.leaves, stage.arrives) if point.logged
        ]
        return (max(logged, default=-1) + 1) // 2

    @property
    def total_km(self) -> float | None:
        distances = [stage.km for stage in self.stages]
        return sum(km or 0 for km in distances) if distances and all(distances) else None

    @property
    def driving_minutes(self) -> float | None:
        times = [stage.minutes for stage in self.stages]
        return sum(minutes or 0 for minutes in times) if times and all(times) else None

    @property
    def checkpoints(self) -> list[Checkpoint]:
        return [point for stage in self.stages for point in (stage.leaves, stage.arrives)]

    @property
    def eta(self) -> datetime | None:
        return self.stages[-1].arrives.at if self.stages else None

    @property
    def estimated(self) -> bool:
        return any(stage.estimated for stage in self.stages)

    @property
    def offsets(self) -> set[timedelta | None]:
        points = [self.start, *self.checkpoints]
        return {Clock(point.zone).local(point.at).utcoffset() for point in points if point.at}

    def when(self, point: Checkpoint) -> str:
        """Write a checkpoint's day and time, with its zone unless the whole trip is on the site's time."""
        if not point.at:
            return ""
        zoned = self.offsets != {self.road.clock.local(point.at).utcoffset()}
        return self.road.when(point.at, point.zone, zoned)

    def in_full(self, point: Checkpoint) -> str:
        if not point.at:
            return ""
        clock = Clock(point.zone, self.road.clock.month_first)
        day = clock.date(clock.local(point.at).date())
        _weekday, _, time_and_zone = self.road.when(point.at, point.zone, zoned=True).partition(" ")
        return f"{day} {time_and_zone}"


def _nearest_minute(moment: datetime) -> datetime:
    return (moment + timedelta(seconds=30)).replace(second=0, microsecond=0)


class _TripClock:
    """Keeps the running time as a trip's checkpoints are reached in order."""

    def __init__(self, depart: datetime | None, logged: Mapping[int, datetime], delay: int) -> None:
        self._now = depart
        self._logged = logged
        self._last_logged = max(logged, default=0)
        self._delay = delay

    def reach(self, number: int, place: str, zone: str, minutes: float | None) -> Checkpoint:
        """Move on to a checkpoint. If `minutes` is None, the time is unknown until the next logged checkpoint."""
        is_logged = number in self._logged
        if is_logged:
            self._now = self._logged[number]
        elif self._now and minutes is not None:
            if number == self._last_logged + 1:
                minutes += self._delay
            self._now += timedelta(minutes=minutes)
        else:
            self._now = None
        passed_unlogged = number < self._last_logged and not is_logged
        at = None
        if self._now and not passed_unlogged:
            at = _nearest_minute(self._now)
        return Checkpoint(number, place, zone, at, is_logged)


def timetable(
    plan: Plan, road: Road, logged: Mapping[int, datetime] | None = None, delay: int = 0
) -> Timetable:
    """Work out a plan's times. Logged times are kept, and the rest follow from the last, `delay` minutes later."""
    clock = _TripClock(plan.depart, logged or {}, delay)
    zone = road.start_zone(plan.timezone, plan.origin)
    places = places_of(plan, road)
    start = clock.reach(0, plan.origin or "the start", zone, 0)
    leaves = start
    stages: list[Stage] = []
    for index, (leg, length) in enumerate(zip(plan.legs, lengths_of(plan, places, road), strict=True)):
        if stages:
            previous_leg = stages[-1].leg
            leaves = clock.reach(2 * index, previous_leg.to, zone, previous_leg.stop_minutes)
        previous_town, town = places[index].town, places[index + 1].town
        zone = leg.timezone or road.zone_of(leg.to, town, zone)
        stage = Stage(
            leg=leg,
            km=length.km,
            estimated=length.basis not in (None, "given"),
            straight_km=previous_town.km_to(town) if previous_town and town else None,
            minutes=length.minutes,
            leaves=leaves,
            arrives=clock.reach(2 * index + 1, leg.to, zone, length.minutes),
            basis=length.basis,
            drive=length.drive,
        )
        stages.append(stage)
    return Timetable(road, start, stages, places, logged or {}, delay)
