"""Proposing a convoy's breaks, refuelling and overnight rests. A stop goes at a town wherever the road map has one."""

import math
from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from models.common.words import duration, listed
from models.geography.drives import Passed
from models.teams.drivers import SLACK_MINUTES, duty_days, morning_after, why_a_rest_is_needed
from models.teams.plan import MOST_LEGS, Leg, Plan
from models.teams.review import drivers_rest, fuel_dangers
from models.teams.timetable import Stage, Timetable

_LONGEST_PLACE_NAME = 100
_EARLIEST_SHARE = 0.4
"""A town is taken for a break only after this share of the time that may be driven without one."""
_SPARE_MINUTES = 3
"""Going into a town adds a little to the time at which the route passes it."""
_SAME_ROUTE_SHARE = 0.1
"""A given distance within this share of the road map's is taken to be for the same route."""
_FUEL_RESERVE = 0.15
A_REST = "A rest of"
"""Begins the proposal of an overnight rest."""


class _SplitLeg(NamedTuple):
    to_breaks: list[Leg]
    """The new legs, each of which ends at a break on the road."""
    remainder: Leg
    driven: float
    """The minutes driven since the last rest, on reaching the end of the remainder."""


def _place_past(start: str, km: int) -> str:
    """Name a place on the road. If the start is itself so named, the distance is counted from the same town."""
    km_before, is_on_the_road, town = start.partition(" km past ")
    if is_on_the_road and km_before.isdecimal():
        return f"{int(km_before) + km} km past {town}"
    return f"{km} km past {start}"


def _split_leg(
    stage: Stage, driven: float, *, limit: float, pause: int, change_drivers: bool, room: int
) -> _SplitLeg:
    """Cut a leg at no more than `room` breaks on the road, so that no stint is over `limit` minutes.

    `driven` is the minutes of driving since the last rest, at the start of the leg.
    """
    km_left = stage.km or 0
    minutes_left = stage.most_minutes
    km_done = 0
    follows_estimate = stage.estimated and stage.drive is not None
    to_breaks: list[Leg] = []
    while driven + minutes_left > limit + SLACK_MINUTES and len(to_breaks) < room and km_left > 1:
        # The stints are made even, so that the last is not a few minutes long.
        total_minutes = driven + minutes_left
        stint_count = -(-(total_minutes - SLACK_MINUTES) // limit)  # division that rounds up
        stint_minutes = total_minutes / stint_count
        step_km = max(1, int((stint_minutes - driven) / minutes_left * km_left))
        minutes_left = minutes_left * (km_left - step_km) / km_left
        km_left -= step_km
        km_done += step_km
        driven = 0
        place = _place_past(stage.leaves.place, km_done)
        changes = {
            "to": place[:_LONGEST_PLACE_NAME],
            "km": step_km,
            "stop_minutes": pause,
            "change_drivers": change_drivers,
            "refuel": False,
            "estimated": stage.estimated,
            "timezone": "",
            "drive_minutes": round(stage.leg.drive_minutes * step_km / (stage.km or 1)),
            "on_the_way": follows_estimate,
        }
        to_breaks.append(stage.leg.model_copy(update=changes))
    remainder = stage.leg
    if to_breaks:
        minutes_given = max(0, remainder.drive_minutes - sum(leg.drive_minutes for leg in to_breaks))
        km = None if follows_estimate and not remainder.on_the_way else round(km_left, 1)
        remainder = remainder.model_copy(update={"km": km, "drive_minutes": minutes_given})
    return _SplitLeg(to_breaks, remainder, driven + minutes_left)


def _towns_along(stage: Stage) -> list[Passed]:
    """The towns that a stage passes, at the distances and times of the stage itself."""
    drive = stage.drive
    if not drive or not drive.km or not stage.km or abs(stage.km / drive.km - 1) > _SAME_ROUTE_SHARE:
        return []
    km_share, time_share = stage.km / drive.km, (stage.minutes or 0) / drive.minutes
    return [Passed(town, km * km_share, minutes * time_share) for town, km, minutes in drive.towns]


def _town_for_break(stage: Stage, driven: float, limit: float) -> Passed | None:
    """The town that best evens out the stretches of driving, among those reached in time."""
    total = driven + stage.most_minutes
    aim = total / math.ceil(total / limit)
    in_time = [
        each
        for each in _towns_along(stage)
        if limit * _EARLIEST_SHARE <= driven + each.minutes <= limit - _SPARE_MINUTES and each.km >= 1
    ]
    return min(
        in_time,
        key=lambda each: (driven + each.minutes < aim, abs(driven + each.minutes - aim)),
        default=None,
    )


def _first_town_beyond(stage: Stage, driven: float, limit: float) -> Passed | None:
    """The first town that is too far for the next break. The road before it then needs breaks of its own."""
    useful = [
        each for each in _towns_along(stage) if each.minutes < (stage.minutes or 0) - limit * _EARLIEST_SHARE
    ]
    return next((each for each in useful if driven + each.minutes > limit), None)


class _Planner:
    """Mends a plan's legs one stop at a time, working the timetable out again after each."""

    def __init__(self, plan: Plan, table: Timetable) -> None:
        self.plan = plan
        self.table = table
        self.proposals: list[str] = []
        self._driven = table.stages_driven
        """The legs before this one are behind the convoy, and are left as they are."""
        self._site = table.road.site
        self._pause = round(self._site.break_minutes)
        self._swap = bool(plan.vehicles) and all(unit.second_driver for unit in plan.vehicles)
        self._a_break = f"A {self._pause} min break" + (" and driver change" if self._swap else "")

    def _put(self, index: int, *legs: Leg) -> None:
        self.plan = self.plan.replace(legs=(*self.plan.legs[:index], *legs, *self.plan.legs[index + 1 :]))
        self.table = self.table.for_plan(self.plan)

    def _amend(self, index: int, **changes: object) -> None:
        self._put(index, self.plan.legs[index].model_copy(update=changes))

    def _break_at_town(self, index: int, passed: Passed) -> None:
        stage = self.table.stages[index]
        leg = stage.leg
        last_town = self.table.places[index].town
        name = passed.town.label(last_town.state if last_town else "")
        km = None if stage.estimated else round(passed.km)
        minutes = round(passed.minutes) if leg.drive_minutes else 0
        stop = {"stop_minutes": self._pause, "change_drivers": self._swap, "refuel": False, "timezone": ""}
        first = leg.model_copy(update={"to": name, "km": km, "drive_minutes": minutes, **stop})
        km_left = round((stage.km or 0) - km, 1) if km else None
        self._put(
            index, first, leg.model_copy(update={"km": km_left, "drive_minutes": leg.drive_minutes - minutes})
        )
        self.proposals.append(f"{self._a_break} at {name}")

    def add_breaks(self) -> None:
        """A break goes at the place before if half the limit has been driven, or else at a town, or on the road."""
        limit = self._site.stint_minutes
        driven = 0.0
        index = self._driven
        while index < len(self.plan.legs):
            stage = self.table.stages[index]
            overruns = driven + stage.most_minutes > limit + SLACK_MINUTES
            room = MOST_LEGS - len(self.plan.legs)
            if driven >= limit / 2 and (overruns or not stage.minutes):
                previous = self.plan.legs[index - 1]
                self._amend(
                    index - 1, stop_minutes=self._pause, change_drivers=self._swap or previous.change_drivers
                )
                self.proposals.append(f"{self._a_break} at {previous.to}")
                driven = 0
                continue
            if overruns and room and (passed := _town_for_break(stage, driven, limit)):
                self._break_at_town(index, passed)
                driven = 0
                index += 1
                continue
            if overruns and room and (passed := _first_town_beyond(stage, driven, limit)):
                self._break_at_town(index, passed)
                continue
            split = _split_leg(
                stage, driven, limit=limit, pause=self._pause, change_drivers=self._swap, room=room
            )
            if split.to_breaks:
                self._put(index, *split.to_breaks, split.remainder)
                self.proposals += [f"{self._a_break} about {leg.to}" for leg in split.to_breaks]
            driven = 0 if drivers_rest(self.plan, stage.leg, self.table) else split.driven
            index += len(split.to_breaks) + 1

    def _last_town_stop(self, indexes: range) -> int | None:
        return next((index for index in reversed(indexes) if self.table.places[index + 1].town), None)

    def add_rests(self) -> None:
        """An overnight rest goes at the day's last town if that is in its later half, and else at its last stop."""
        rest_minutes = max(1, math.ceil(self._site.rest_hours * 60))
        number = 0
        while number < len(days := duty_days(self.plan, self.table)):
            day = days[number]
            number += 1
            if not day.first_too_long or day.first_too_long is day.stages[0]:
                continue
            first = self.table.stages.index(day.stages[0])
            too_long = first + day.stages.index(day.first_too_long)
            at_town = self._last_town_stop(range((first + too_long) // 2, too_long))
            index = too_long - 1 if at_town is None else at_town
            if index < self._driven:
                continue
            minutes = self._until_morning(index, rest_minutes)
            self._amend(index, stop_minutes=minutes)
            self.proposals.append(f"{A_REST} {duration(minutes)} at {self.plan.legs[index].to}")

    def _until_morning(self, index: int, least_minutes: int) -> int:
        """How long to rest at the end of a leg, so that the convoy does not set out again at night."""
        arrives = self.table.stages[index].arrives
        if not arrives.at:
            return least_minutes
        leaves = morning_after(arrives.at + timedelta(minutes=least_minutes), arrives.zone)
        return round((leaves - arrives.at).total_seconds() / 60)

    def add_refuelling(self) -> None:
        """Refuelling goes only at a town at which the convoy already stops."""
        ranges = [unit.range_km for unit in self.plan.vehicles if unit.range_km]
        if not ranges:
            return
        first = 0
        for index in range(len(self.plan.legs)):
            km = sum(stage.most_km for stage in self.table.stages[first : index + 1])
            stop = self._last_town_stop(range(max(first, self._driven), index))
            if (
                km > min(ranges) * (1 - _FUEL_RESERVE)
                and stop is not None
                and self.plan.legs[stop].stop_minutes
            ):
                self._amend(stop, refuel=True)
                self.proposals.append(f"Refuelling at {self.plan.legs[stop].to}, if it has fuel")
                first = stop + 1
            if self.plan.legs[index].refuel:
                first = index + 1


def with_breaks(plan: Plan, table: Timetable) -> tuple[tuple[Leg, ...], list[str]]:
    """Return the legs with the breaks, rests and refuelling that they need, and each proposal in words."""
    planner = _Planner(plan, table)
    planner.add_breaks()
    planner.add_rests()
    planner.add_refuelling()
    return planner.plan.legs, planner.proposals


def describe_rest(plan: Plan, table: Timetable, proposal: str) -> str:
    """Give the reason for a proposed overnight rest, as it stands once the breaks are in."""
    planner = _Planner(plan, table)
    planner.add_breaks()
    text = f"{proposal} {why_a_rest_is_needed(planner.plan, planner.table)}"
    is_rough = any(stage.most_minutes > (stage.minutes or 0) for stage in planner.table.stages)
    return f"{text}. Rough times are checked as if a quarter longer" if is_rough else text


def left_to_plan(plan: Plan, table: Timetable) -> Iterator[str]:
    """Say what `with_breaks` could not put into a plan, and why."""
    if danger := next(fuel_dangers(plan, table, ahead_only=True), ""):
        stretch = danger.partition(" is ")[0]
        needs = "may need" if "may be beyond" in danger else "needs"
        yield f"{stretch} {needs} a fuel stop. Add a leg to a town that has fuel."
        if any(stage.basis == "rough" for stage in table.stages):
            yield "DutyDesk knows the towns on a route only once roads are imported."
    alone = [unit.callsign for unit in plan.vehicles if not unit.second_driver]
    if alone and not plan.driver_changes:
        yield f"No driver change was added, as there is no second driver for {listed(alone, most=1)}."
    if any(
        day.first_too_long is day.stages[0] for day in duty_days(plan, table)[:1] if not table.stages_driven
    ):
        yield "No rest was added, as the crews need it before they leave."
