"""What a convoy plan lacks (11), and what is unsafe in it."""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import pairwise

from models.common.clock import Clock
from models.common.words import duration, figure, listed, quoted
from models.intake.text import fold
from models.teams.doctrine import TeamRules
from models.teams.drivers import SLACK_MINUTES, fatigue_dangers, night_driving
from models.teams.plan import Leg, Plan
from models.teams.route_checks import closure_warnings, detour_warnings, distance_warnings, zone_warnings
from models.teams.timetable import Stage, Timetable
from models.teams.vehicles import Unit, name_key
from models.teams.wording import describe_off_road

_FURTHEST_DEPARTURE = timedelta(days=30)
_LEAST_SHARE_OF_SHIFT_BETWEEN_RESTS = 1 / 3
_BEDS = re.compile(r"\b(beds?|[mh]otel|accommodation|sleep|overnight|camp)\b")
_LONGEST_ASSEMBLY = timedelta(hours=2)
_EXCEPTION = re.compile(r"[;,.(]|\b(?:except|but|apart from)\b", re.IGNORECASE)
"""Where words about driver changes go on from the rule to its exceptions."""
_DENIAL = re.compile(r"\b(no|none|not|nil|n a|one driver|single driver|same driver)\b")
_TIME_OF_DAY = re.compile(r"\b([01]?\d|2[0-3]):([0-5]\d)\b(?! ?[ap]m)")
_FOUR_DIGIT_TIME = re.compile(r"\b([01]\d|2[0-3])([0-5]\d)(?:h|hrs)?\b(?! [A-Z])")
"""As 0530. A number before a capital, as in 1215 Hume Hwy, is an address."""


def _long_trip(table: Timetable) -> bool:
    return sum(stage.most_minutes for stage in table.stages) > table.road.site.stint_minutes + SLACK_MINUTES


def on_the_way(plan: Plan) -> tuple[Leg, ...]:
    return plan.legs[:-1]


def missing(rules: TeamRules, plan: Plan, table: Timetable) -> list[str]:
    """List the briefing's items that the plan lacks.

    A trip that is short enough to drive without a break needs no stop or driver change.
    A longer one must plan them, or say that there are none.
    """
    stops = on_the_way(plan)
    every_leg_timed = bool(plan.legs) and all(stage.minutes for stage in table.stages)
    within_one_stint = every_leg_timed and not _long_trip(table)
    has_untimed_stop = any((leg.refuel or leg.change_drivers) and not leg.stop_minutes for leg in stops)
    covers_stops = plan.stops or within_one_stint or any(leg.stop_minutes for leg in stops)
    given = {
        "depart": plan.depart,
        "destination": plan.destination,
        "eta": table.eta,
        "route": plan.legs and all(stage.via for stage in table.stages),
        "stops": covers_stops and not has_untimed_stop,
        "driver_changes": plan.driver_changes or within_one_stint or any(leg.change_drivers for leg in stops),
        "order": plan.vehicles,
        "welfare": plan.welfare,
        "fuel": plan.fuel,
        "channel": plan.channel,
        "road_conditions": plan.road_conditions,
    }
    return [item for key, item in rules.briefing.items() if not given[key]]


def _stretches(table: Timetable, ends: list[bool], ahead_only: bool) -> Iterator[tuple[str, list[Stage]]]:
    """Cut the route after each stage that `ends` marks, and yield each stretch's name and stages.

    `ahead_only` leaves out any that has been driven to its end.
    """
    stages = table.stages
    start = 0
    for index, is_end in enumerate(ends):
        if is_end or index == len(stages) - 1:
            if not (ahead_only and index < table.stages_driven):
                yield f"{stages[start].leaves.place} to {stages[index].leg.to}", stages[start : index + 1]
            start = index + 1


def _is_measured(stretch: list[Stage]) -> bool:
    return all(stage.km is not None for stage in stretch)


def _at_least(amount: str, stretch: list[Stage]) -> str:
    """Mark a stretch's total as a minimum if any of its distances is not known."""
    return amount if _is_measured(stretch) else f"at least {amount}"


def _roughly(amount: str, stretch: list[Stage]) -> str:
    return f"roughly {amount}" if _is_measured(stretch) else f"at least {amount}"


def drivers_rest(plan: Plan, leg: Leg, table: Timetable) -> bool:
    """The drivers rest at the end of a leg if they all hand over, or if the stop is as long as a break."""
    everyone_changes = leg.change_drivers and all(unit.second_driver for unit in plan.vehicles)
    return everyone_changes or leg.stop_minutes >= table.road.site.break_minutes


def fuel_dangers(plan: Plan, table: Timetable, ahead_only: bool = False) -> Iterator[str]:
    for leg in plan.legs[table.stages_driven if ahead_only else 0 :]:
        if leg.refuel and leg.ends_by_the_road:
            yield f"The refuelling at {leg.to} is by the road. Name a place that has fuel"
    for name, stretch in _stretches(table, [leg.refuel for leg in plan.legs], ahead_only):
        km = sum(stage.km or 0 for stage in stretch)
        most_km = sum(stage.most_km for stage in stretch)
        ranges = {
            f"{unit.callsign} ({figure(unit.range_km)} km)": unit.range_km
            for unit in plan.vehicles
            if unit.range_km
        }
        distance = f"{figure(round(km, 1))} km"
        if beyond := [vehicle for vehicle, range_km in ranges.items() if range_km < km]:
            is_rough = any(stage.basis == "rough" for stage in stretch)
            far = (_roughly if is_rough else _at_least)(distance, stretch)
            yield f"{name} is {far} with no refuelling, beyond the fuel range of {listed(beyond)}"
        if close := [vehicle for vehicle, range_km in ranges.items() if km <= range_km < most_km]:
            doubt = f"may be beyond the fuel range of {listed(close)}"
            yield f"{name} is {_roughly(distance, stretch)} with no refuelling, and {doubt}"


def _break_dangers(plan: Plan, table: Timetable, ahead_only: bool) -> Iterator[str]:
    limit = table.road.site.stint_minutes
    rests = [drivers_rest(plan, leg, table) for leg in plan.legs]
    setting = f"the site's setting is {duration(limit)}"
    for name, stretch in _stretches(table, rests, ahead_only):
        minutes = sum(stage.minutes or 0 for stage in stretch)
        driving = f"{duration(minutes)} of driving without a break or driver change"
        if minutes > limit + SLACK_MINUTES:
            yield f"{name} is {_at_least(driving, stretch)}; {setting}"
        elif (most := sum(stage.most_minutes for stage in stretch)) > limit + SLACK_MINUTES:
            yield f"{name} is {_roughly(driving, stretch)}, and could be {duration(most)}; {setting}"


def dangers(plan: Plan, table: Timetable, ahead_only: bool = False) -> Iterator[str]:
    yield from (describe_off_road(unit.callsign, unit.off_road) for unit in plan.vehicles if unit.off_road)
    yield from closure_warnings(table)
    yield from fatigue_dangers(plan, table)
    yield from fuel_dangers(plan, table, ahead_only)
    yield from _break_dangers(plan, table, ahead_only)
    stops = zip(on_the_way(plan), table.stages[1:], strict=False)
    last_logged = max((each.number for each in table.checkpoints if each.logged), default=-1)
    changes = [
        leg.to
        for leg, onward in stops
        if leg.change_drivers and (not ahead_only or onward.leaves.number > last_logged)
    ]
    alone = [unit.callsign for unit in plan.vehicles if not unit.second_driver]
    if changes and alone:
        yield f"Drivers change at {listed(changes)}, but there is no second driver for {listed(alone)}"


def outdated_arrangements(plan: Plan, for_drivers: bool = False) -> Iterator[str]:
    for place in plan.former_destinations:
        if parts := plan.parts_naming([place]):
            where = (
                "Ask the leader about anything arranged there"
                if for_drivers
                else f"The plan still names it under {listed(parts)}"
            )
            yield f"The convoy no longer goes to {place}. {where}"
    rule = _EXCEPTION.split(plan.driver_changes)[0]
    promises_changes = plan.driver_changes and not _DENIAL.search(fold(rule))
    if promises_changes and not any(leg.change_drivers for leg in on_the_way(plan)):
        yield "Driver changes are described, but no leg has one, so the cab cards show one driver all the way"
    denies_changes = plan.driver_changes and not promises_changes and rule == plan.driver_changes.rstrip(".")
    if denies_changes and any(leg.change_drivers for leg in on_the_way(plan)):
        yield "The words about driver changes say that there are none, but the legs have some. Go by the legs"
    last_named = plan.origin
    for leg in plan.legs:
        if leg.on_the_way and leg.ends_by_the_road and not leg.to.endswith(last_named):
            yield f"The break at {leg.to} was planned for another route. Remove it, or name a town"
        elif not leg.on_the_way:
            last_named = leg.to


def _rests_ahead(table: Timetable) -> list[Stage]:
    ahead = table.stages[table.stages_driven : -1]
    return [stage for stage in ahead if stage.leg.is_rest(table.road.site.rest_hours)]


def _rest_warnings(table: Timetable) -> Iterator[str]:
    site = table.road.site
    rests = _rests_ahead(table)
    for stage in rests:
        if stage.leg.ends_by_the_road:
            yield f"The rest at {stage.leg.to} is by the road. Move it to a place where the crew can sleep"
    for first, second in pairwise(rests):
        between = table.stages[table.stages.index(first) + 1 : table.stages.index(second) + 1]
        minutes = sum(stage.minutes or 0 for stage in between)
        if 0 < minutes < site.shift_hours * 60 * _LEAST_SHARE_OF_SHIFT_BETWEEN_RESTS:
            yield f"The rest at {second.leg.to} is only {duration(minutes)} of driving after the one at {first.leg.to}"


def _beds_elsewhere(plan: Plan, table: Timetable) -> Iterator[str]:
    places = [stage.leg.to for stage in _rests_ahead(table)]
    if not places or not plan.welfare or "welfare" in plan.parts_naming(places):
        return
    if not _BEDS.search(fold(plan.welfare)):
        yield f"The welfare arrangements do not say where the crews sleep at {listed(places)}"
    elif named := [leg.to for leg in plan.legs if "welfare" in plan.parts_naming([leg.to])]:
        yield f"The rest is at {listed(places)}, but the welfare arrangements name {listed(named)}"


def _assembly_times(plan: Plan, table: Timetable) -> list[datetime]:
    """Each time that the assembly area's words give, as the last such moment before the departure."""
    found = _TIME_OF_DAY.findall(plan.assembly) or _FOUR_DIGIT_TIME.findall(plan.assembly)
    if not plan.depart or table.start.logged:
        return []
    leaves = Clock(table.start.zone).local(plan.depart)
    on_that_day = (
        datetime.combine(leaves.date(), time(int(hour), int(minute)), leaves.tzinfo) for hour, minute in found
    )
    return [leaves - (leaves - each) % timedelta(days=1) for each in on_that_day]


def assembly_warnings(plan: Plan, table: Timetable) -> Iterator[str]:
    """Doubt an assembly area whose times are all after the departure or long before it, as when that has moved."""
    times = _assembly_times(plan, table)
    if times and plan.depart and plan.depart - max(times) >= _LONGEST_ASSEMBLY:
        leaves = Clock(table.start.zone).local(plan.depart)
        yield f"The assembly is at {times[0]:%H:%M}, but the convoy leaves at {leaves:%H:%M}"


def assembly_reminders(plan: Plan, table: Timetable) -> Iterator[str]:
    """For a team that is still forming: its shift counts only from its departure, unless it is set to assembled."""
    times = _assembly_times(plan, table)
    if times and max(times) <= table.road.clock.now() and not any(assembly_warnings(plan, table)):
        remedy = "Set its status to assembled, with that time under When"
        yield f"It was to assemble at {max(times):%H:%M}. {remedy}"


def urgent_warnings(plan: Plan, table: Timetable) -> Iterator[str]:
    """What is unsafe, or would send someone to the wrong place or at the wrong time."""
    yield from dangers(plan, table, ahead_only=True)
    yield from outdated_arrangements(plan)
    yield from assembly_warnings(plan, table)


def lesser_warnings(plan: Plan, table: Timetable) -> Iterator[str]:
    yield from _rest_warnings(table)
    yield from _beds_elsewhere(plan, table)
    yield from detour_warnings(table)
    yield from distance_warnings(table)
    yield from _vehicle_warnings(plan.vehicles)
    yield from zone_warnings(table)


def warnings(plan: Plan, table: Timetable) -> Iterator[str]:
    """Every warning, worst first."""
    yield from urgent_warnings(plan, table)
    yield from lesser_warnings(plan, table)


def _vehicle_warnings(units: tuple[Unit, ...]) -> Iterator[str]:
    if driverless := [unit.callsign for unit in units if not unit.drivers]:
        yield f"No driver is named for {listed(driverless)}"
    if unknown := [unit.callsign for unit in units if not unit.range_km]:
        yield f"The range of {listed(unknown)} is not known, so it was not checked"
    vehicle_of: dict[str, str] = {}
    for index, unit in enumerate(units):
        if any(earlier.key == unit.key for earlier in units[:index]):
            yield f"{unit.callsign} is listed twice"
        for name in unit.people:
            first_vehicle = vehicle_of.setdefault(name_key(name), unit.callsign)
            if first_vehicle != unit.callsign:
                yield f"{name} is in both {first_vehicle} and {unit.callsign}"


def doubts(plan: Plan, table: Timetable, departed: bool = False) -> Iterator[str]:
    """Point out likely slips in the typing to whoever is writing the plan. They are not printed for the crews."""
    road = table.road
    now = road.clock.now()
    if plan.depart and not departed:
        if plan.depart < now:
            yield f"The departure, {table.in_full(table.start)}, has passed"
        elif plan.depart > now + _FURTHEST_DEPARTURE:
            yield f"The departure, {table.in_full(table.start)}, is over a month away"

    yield from night_driving(table)
    departure = plan.depart or now
    zones = {road.zone_of(plan.origin, town, "") for town in road.towns.namesakes(plan.origin)}
    offsets = {Clock(zone).local(departure).utcoffset() for zone in zones if zone}
    if offsets and Clock(table.start.zone).local(departure).utcoffset() not in offsets:
        yield f"The times start in {table.start.zone}, but the {plan.origin} that DutyDesk knows keeps {min(zones)}"

    without_zone = [leg.to for leg in plan.legs if not leg.timezone]
    for place in (plan.origin, *without_zone):
        if not place or road.towns.called(place):
            continue
        if guess := road.towns.guess(place):
            yield f"{quoted(place)} is not a known town, so its time zone is not known. Did you mean {guess}?"
