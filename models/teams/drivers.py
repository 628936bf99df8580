"""Each driver's hours at the wheel, and the crew's duty day, against the site's settings. They are not doctrine."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

from models.common.clock import Clock
from models.common.words import duration, listed
from models.teams.plan import Plan
from models.teams.timetable import Stage, Timetable
from models.teams.vehicles import Unit

SLACK_MINUTES = 0.5
"""So that rounding never takes a time over its limit."""
_WHOLE_CREW = "The crew's duty day"
_SMALL_HOURS_END = time(5)
_MORNING = time(6)
_EVENING = time(18)


@dataclass
class DutyDay:
    """The stages between two rests, with what the crew has done by the end of them."""

    stages: list[Stage] = field(default_factory=list)
    minutes_before: float = 0
    """The time on duty before the departure."""
    minutes: float = 0
    at_the_wheel: Counter[str] = field(default_factory=Counter)
    first_too_long: Stage | None = None
    """The stage during which a limit is first passed."""

    @property
    def name(self) -> str:
        return f"{self.stages[0].leaves.place} to {self.stages[-1].leg.to}"


def drivers_by_stage(unit: Unit, table: Timetable) -> list[str]:
    """Who drives each stage. A vehicle's drivers take it in turn at each driver change."""
    drivers = unit.drivers or (f"The driver of {unit.callsign}",)
    names = []
    turn = 0
    for stage in table.stages:
        names.append(drivers[turn % len(drivers)])
        turn += stage.leg.change_drivers
    return names


def _minutes_before_departure(plan: Plan, table: Timetable) -> float:
    departure = table.start.at or plan.depart
    if not plan.on_duty_since or not departure:
        return 0
    return max(0, (departure - plan.on_duty_since).total_seconds() / 60)


def _minutes_stopped(stage: Stage, following: Stage) -> float:
    """The length of the stop after a stage: as it was, once both of its times are logged, and otherwise as planned."""
    arrived, left = stage.arrives, following.leaves
    if arrived.logged and left.logged and arrived.at and left.at:
        return (left.at - arrived.at).total_seconds() / 60
    return stage.leg.stop_minutes


def _minutes_by_the_clock(plan: Plan, table: Timetable, day: DutyDay) -> float | None:
    """A duty day so far, with any time lost on the road. It is None if no logged time bears on it."""
    first = day.stages[0]
    began = first.leaves.at or (plan.depart if first is table.stages[0] else None)
    ends = day.stages[-1].arrives.at
    if not table.logged or not began or not ends:
        return None
    margin = sum(stage.most_minutes - (stage.minutes or 0) for stage in day.stages if stage.arrives.at)
    return day.minutes_before + (ends - began).total_seconds() / 60 + margin


def duty_days(plan: Plan, table: Timetable) -> list[DutyDay]:
    """Cut the trip at each stop that is long enough to be a rest."""
    site = table.road.site
    drivers = [drivers_by_stage(unit, table) for unit in plan.vehicles]
    before = _minutes_before_departure(plan, table)
    days = [DutyDay(minutes_before=before, minutes=before)]
    for index, stage in enumerate(table.stages):
        day = days[-1]
        day.stages.append(stage)
        day.minutes = _minutes_by_the_clock(plan, table, day) or day.minutes + stage.most_minutes
        day.at_the_wheel.update({names[index]: round(stage.most_minutes) for names in drivers})
        longest_drive = max(day.at_the_wheel.values(), default=0)
        is_too_long = (
            day.minutes > site.shift_hours * 60 + SLACK_MINUTES or longest_drive > site.wheel_hours * 60
        )
        if is_too_long and not day.first_too_long:
            day.first_too_long = stage
        if stage is table.stages[-1]:
            break
        stopped = _minutes_stopped(stage, table.stages[index + 1])
        if stopped and stopped >= site.rest_hours * 60:
            days.append(DutyDay())
        else:
            day.minutes += stopped
    return [day for day in days if day.stages]


def _about(minutes: float, day: DutyDay) -> str:
    is_rough = any(stage.most_minutes != (stage.minutes or 0) for stage in day.stages)
    return f"up to {duration(minutes)}" if is_rough else duration(minutes)


def _too_long_on_duty(plan: Plan, table: Timetable, whose: str) -> list[str]:
    """A warning for each duty day over the site's longest shift. `whose` is the subject for the first day."""
    site = table.road.site
    limit = site.shift_hours * 60
    rest = f"a rest of {duration(site.rest_hours * 60)}"
    warnings = []
    for day in duty_days(plan, table):
        if day.minutes <= limit + SLACK_MINUTES:
            continue
        subject = whose if day.minutes_before else _WHOLE_CREW
        worked = f", including {duration(day.minutes_before)} on duty before leaving"
        remedy = (
            f"They need {rest}, unbroken, before leaving. A shorter one counts as duty"
            if day.minutes_before > limit
            else f"Plan {rest} on the way"
        )
        warnings.append(
            f"{subject} would be {_about(day.minutes, day)} by {day.stages[-1].leg.to}"
            f"{worked if day.minutes_before else ''}; the site's longest shift is {duration(limit)}. {remedy}"
        )
    return warnings


def _duty_day_dangers(plan: Plan, table: Timetable) -> list[str]:
    """Where some of the crew came on duty before the rest, each group's duty day is checked."""
    if not plan.longest_on_duty:
        return _too_long_on_duty(plan, table, _WHOLE_CREW)
    longest = _too_long_on_duty(plan, table, f"The duty day of {listed(plan.longest_on_duty, most=3)}")
    of_others = plan.replace(on_duty_since=plan.others_on_duty_since)
    others = _too_long_on_duty(of_others, table, "Everyone else's duty day")
    return list(dict.fromkeys([*longest, *others]))


def fatigue_dangers(plan: Plan, table: Timetable) -> Iterator[str]:
    site = table.road.site
    rest = f"a rest of {duration(site.rest_hours * 60)}"
    for day in duty_days(plan, table):
        tired = [name for name, minutes in day.at_the_wheel.most_common() if minutes > site.wheel_hours * 60]
        if tired:
            yield (
                f"{listed(tired, most=3)} would be at the wheel for {_about(day.at_the_wheel[tired[0]], day)} "
                f"from {day.name}; the site's limit for a driver is {duration(site.wheel_hours * 60)} without {rest}"
            )
    yield from _duty_day_dangers(plan, table)


def why_a_rest_is_needed(plan: Plan, table: Timetable) -> str:
    """Name the limit that a trip would break with no overnight rest. A tired driver alone can be given a second."""
    site = table.road.site
    days = duty_days(plan, table)
    if any(day.minutes > site.shift_hours * 60 + SLACK_MINUTES for day in days):
        return "keeps the crews within the site's longest shift"
    wheel = sum((day.at_the_wheel for day in days if day.first_too_long), Counter[str]())
    tired = listed((name for name, minutes in wheel.items() if minutes > site.wheel_hours * 60), most=2)
    limit = duration(site.wheel_hours * 60)
    return f"is needed only because {tired} would drive over {limit}. Another driver may do instead"


def _is_in_small_hours(stage: Stage) -> bool:
    leaves, arrives = stage.leaves.at, stage.arrives.at
    if not leaves or not arrives or stage.arrives.logged:
        return False
    clock = Clock(stage.leaves.zone)
    days = (clock.local(leaves).date(), clock.local(arrives).date())
    return any(leaves < clock.at(day, _SMALL_HOURS_END) and clock.at(day, time()) < arrives for day in days)


def night_driving(table: Timetable) -> Iterator[str]:
    if at_night := [stage for stage in table.stages if _is_in_small_hours(stage)]:
        where = f"on the way to {listed((stage.leg.to for stage in at_night), most=1)}"
        yield f"It drives between midnight and {_SMALL_HOURS_END:%H:%M}, {where}"


def morning_after(moment: datetime, zone: str) -> datetime:
    """The same moment if it is by day. If it is in the evening or at night, the next morning."""
    clock = Clock(zone)
    local = clock.local(moment)
    if _MORNING <= local.time() < _EVENING:
        return moment
    days_on = 1 if local.time() >= _EVENING else 0
    return clock.at(local.date() + timedelta(days_on), _MORNING)
