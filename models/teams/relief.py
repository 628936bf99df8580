"""When a crew must be relieved, who arranges it, and the changeover (12)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise

from models.common.clock import Clock
from models.common.words import count, duration, listed
from models.desk import Desk
from models.errors import InputError
from models.logbook.checklists import Checklist, Step, load_changing_checklist, load_checklist, tick, untick
from models.teams.convoy import (
    Trip,
    duty_began_by_name,
    home_of,
    on_duty_since,
    outward_trip_of,
    trip_of,
    was_diverted,
)
from models.teams.doctrine import ReliefRules, team_rules
from models.teams.earlier_duty import with_tours_elsewhere
from models.teams.follow_ups import LEADERS_PHONE
from models.teams.replanning import note_new_leader
from models.teams.team import Team, note, store_team
from models.teams.vehicles import Unit, name_key

_REST = "rest"


@dataclass(frozen=True)
class Relief:
    shift_ends: datetime
    origin: str
    minutes: int | None
    """How long the relief's drive takes. Where it is not known it is None, as are `leave_by` and `ask_by`."""
    estimated: bool
    leave_by: datetime | None
    ask_by: datetime | None
    coordinators: list[tuple[str, str]]
    steps: Checklist
    rests_at: str = ""
    """Where the crew is planned to take a whole rest before its shift ends, so that it needs no relief."""
    set_out: datetime | None = None
    """When the relief set out, once that has been ticked."""
    will_rest: bool = False
    """Whether the officer has said that the crew will rest where its trip ends, and it can be there in time."""

    @property
    def arrives(self) -> datetime | None:
        """When a relief that has set out should arrive, unless it is no longer wanted."""
        if not self.set_out or self.minutes is None or self.will_rest:
            return None
        return self.set_out + timedelta(minutes=self.minutes)

    def describe_arrival(self, clock: Clock) -> str:
        """Say when a relief that has set out arrives, and how late that is. It is empty if that is not known."""
        if not self.arrives:
            return ""
        if self.arrives < clock.now():
            return f"relief was due about {clock.time_or_stamp(self.arrives)}, and no changeover is recorded"
        text = f"relief arrives about {clock.time_or_stamp(self.arrives)}"
        return f"{text}, {duration(self.minutes_late)} after the shift ends" if self.minutes_late else text

    @property
    def minutes_late(self) -> int:
        if not self.arrives:
            return 0
        return max(0, round((self.arrives - self.shift_ends).total_seconds() / 60))


def _minutes_of_breaks(desk: Desk, drive: int) -> int:
    """The stops that the site's limit on driving without a break asks for on a drive."""
    return max(0, math.ceil(drive / desk.site.stint_minutes) - 1) * round(desk.site.break_minutes)


def _travel_minutes(desk: Desk, team: Team, origin: str, outward: Trip | None) -> int | None:
    """Take the relief's travel time as given, or else estimate it from its origin or from the team's own trip.

    Relief does not follow the detour of a team that was diverted, but it stops for as long on the way.
    """
    if team.relief_minutes is not None:
        return team.relief_minutes
    if not outward:
        return None
    is_from_elsewhere = bool(team.relief_from) or origin != outward.plan.origin
    if is_from_elsewhere or was_diverted(desk, outward.convoy):
        drive = desk.travel(kmh=desk.site.convoy_kmh).minutes(origin, outward.plan.destination)
        short_stops = (
            leg.stop_minutes for leg in outward.plan.legs[:-1] if not leg.is_rest(desk.site.rest_hours)
        )
        like_the_team = 0 if is_from_elsewhere else sum(short_stops)
        return drive and drive + max(_minutes_of_breaks(desk, drive), like_the_team)
    stages = outward.table.stages
    if not stages or not all(stage.minutes for stage in stages):
        return None
    driving = sum(stage.minutes or 0 for stage in stages)
    stopped = sum(min(leg.stop_minutes, desk.site.rest_hours * 60) for leg in outward.plan.legs[:-1])
    return round(driving + stopped)


def _coordinators(rules: ReliefRules, team: Team) -> list[tuple[str, str]]:
    """Say who arranges relief for each kind of crew in the team, or for both kinds if it has no crews yet."""
    coordinators = []
    if not team.units or any(not unit.career for unit in team.units):
        coordinators.append(("Volunteer crews", rules.volunteer))
    if not team.units or any(unit.career for unit in team.units):
        coordinators.append(("Career crews", rules.career))
    return coordinators


def _duty_began(desk: Desk, team: Team) -> datetime | None:
    """When the crew's duty day began, counting any shift, in any team, that no whole rest has followed."""
    return on_duty_since(with_tours_elsewhere(desk, team), None, timedelta(hours=desk.site.rest_hours))


def _rest_before(desk: Desk, trip: Trip | None, shift_ends: datetime) -> str:
    """The place of a whole rest that the convoy will reach before a shift ends, or has reached and not left."""
    if not trip or trip.convoy.arrived:
        return ""
    overdue = timedelta()
    if trip.plan.depart and not trip.under_way:
        overdue = max(overdue, desk.clock.now() - trip.plan.depart)
    for stage, following in pairwise(trip.table.stages):
        is_rest = stage.leg.is_rest(desk.site.rest_hours)
        is_in_time = stage.arrives.at and stage.arrives.at + overdue <= shift_ends
        if is_rest and not following.leaves.logged and (is_in_time or stage.arrives.logged):
            return stage.leg.to
    return ""


def _resting_plan(desk: Desk, team: Team, trip: Trip | None) -> Checklist:
    """The choice to rest this shift's crew where its trip ends, in place of relieving it.

    It is one step, whose tick lapses if the trip is sent elsewhere.
    """
    place = {"Place": trip.plan.destination if trip else ""}
    step = Step(text="The crew will rest, and needs no relief", clause="")
    subject = f"{team.id} rest {team.shifts}"
    return load_changing_checklist(desk, [subject], team.name, {_REST: step}, {_REST: place})


def _arrives_after(trip: Trip | None, shift_ends: datetime) -> bool:
    return bool(trip and not trip.convoy.arrived and trip.table.eta and trip.table.eta > shift_ends)


def describe_late_arrival(clock: Clock, trip: Trip | None, relief: Relief) -> str:
    """Say that a convoy under way will still be driving when its shift ends. It is empty if it will not."""
    if not trip or not trip.table.eta or not trip.under_way or relief.rests_at:
        return ""
    is_late = _arrives_after(trip, relief.shift_ends)
    return f"before it arrives at {clock.time_or_stamp(trip.table.eta)}" if is_late else ""


def switch_resting(desk: Desk, team: Team, relief: Relief) -> str:
    """Say that the crew will rest in place of being relieved, or take that back."""
    trip = trip_of(desk, team)
    plan = _resting_plan(desk, team, trip)
    if relief.will_rest:
        with desk.store.change(f"{team.name} will need a relief after all") as change:
            change.about = team.id
            untick(desk, plan, _REST)
        return change.summary
    if _arrives_after(trip, relief.shift_ends):
        raise InputError(
            f"The crew's shift ends at {desk.clock.time_or_stamp(relief.shift_ends)}, before it arrives",
            "Plan a rest on the way.",
        )
    with desk.store.change(f"{team.name} needs no relief, as its crews will rest") as change:
        change.about = team.id
        tick(desk, plan, _REST)
        if relief.steps.ticks:
            note(
                desk,
                team,
                "Its relief was already asked for",
                follow_up="Tell the IMT and the relief that it is not needed",
            )
    return change.summary


def _leave_and_ask_by(desk: Desk, shift_ends: datetime, travel_minutes: int) -> tuple[datetime, datetime]:
    leave_by = shift_ends - timedelta(minutes=travel_minutes)
    return leave_by, leave_by - timedelta(minutes=desk.site.relief_lead_minutes)


def relief_of(desk: Desk, team: Team) -> Relief | None:
    """Work out a team's relief, or return None if its crew is not on shift.

    Unless the officer says otherwise, relief comes from where the team first set out.
    """
    if not team.on_since or not team.active:
        return None
    rules = team_rules(desk).relief
    outward = outward_trip_of(desk, team)
    origin = team.relief_from or home_of(desk, team)
    minutes = _travel_minutes(desk, team, origin, outward)
    on_since = _duty_began(desk, team) or team.on_since
    shift_ends = on_since + timedelta(hours=desk.site.shift_hours)
    leave_by = None
    ask_by = None
    trip = trip_of(desk, team)
    rests_at = _rest_before(desk, trip, shift_ends)
    will_rest = not _resting_plan(desk, team, trip).left and not _arrives_after(trip, shift_ends)
    if minutes is not None and not (rests_at or will_rest):
        leave_by, ask_by = _leave_and_ask_by(desk, shift_ends, minutes)
    steps = load_checklist(desk, team.relief_subject, f"Relief of {team.name}", rules.steps, about=team.id)
    return Relief(
        shift_ends=shift_ends,
        origin=origin,
        minutes=minutes,
        estimated=team.relief_minutes is None,
        leave_by=leave_by,
        ask_by=ask_by,
        coordinators=_coordinators(rules, team),
        steps=steps,
        set_out=steps.ticks["left"].at if "left" in steps.ticks else None,
        rests_at=rests_at,
        will_rest=will_rest,
    )


def relief_after_rest(desk: Desk, trip: Trip | None, relief: Relief) -> Relief | None:
    """The relief of the shift that starts when a planned rest ends. It may have to be asked for during that rest."""
    if not trip or not relief.rests_at or relief.minutes is None or trip.convoy.homeward:
        return None
    stages = trip.table.stages
    rests = [at for at, stage in enumerate(stages[:-1]) if stage.leg.is_rest(desk.site.rest_hours)]
    starts = stages[rests[-1] + 1].leaves.at
    if not starts:
        return None
    shift_ends = starts + timedelta(hours=desk.site.shift_hours)
    leave_by, ask_by = _leave_and_ask_by(desk, shift_ends, relief.minutes)
    return replace(relief, shift_ends=shift_ends, leave_by=leave_by, ask_by=ask_by, rests_at="")


def on_duty_longest(desk: Desk, team: Team) -> list[str]:
    """Those who stayed on at a changeover, or else those whose rest was too short. It is empty if that is everyone."""
    if team.stayed_on:
        return list(team.stayed_on)
    rest = timedelta(hours=desk.site.rest_hours)
    began = duty_began_by_name(with_tours_elsewhere(desk, team), None, rest)
    tired = [name for name, start in began.items() if start != team.shift_start]
    return tired if len(tired) < len(began) else []


def relief_of_the_rest(desk: Desk, team: Team, earliest: Relief) -> Relief | None:
    """The relief of the main crew, where a few who came on duty earlier would otherwise hide its times."""
    first = {*team.unrelieved, *map(name_key, on_duty_longest(desk, team))}
    if not first or team.people.keys() <= first:
        return None
    tours = [
        tour.model_copy(update={"names": tuple(name for name in tour.names if name_key(name) not in first)})
        for tour in team.tours
    ]
    later = relief_of(desk, team.model_copy(update={"unrelieved": {}, "tours": tuple(tours)}))
    return later if later and later.shift_ends > earliest.shift_ends else None


def short_rest(desk: Desk, team: Team) -> str:
    """Say that a crew's last rest was too short to start a new shift. It is empty if it was long enough."""
    rest_hours = desk.site.rest_hours
    since = _duty_began(desk, team)
    if not since or since == team.on_since:
        return ""
    too_short = f"under the site's {duration(rest_hours * 60)}"
    began = duty_began_by_name(with_tours_elsewhere(desk, team), None, timedelta(hours=rest_hours))
    tired = [name for name, start in began.items() if start != team.shift_start]
    if team.shift_start and 0 < len(tired) < len(began):
        own = f"{listed(tired, most=4)} rested for {too_short}, so their shift counts from {desk.clock.stamp(since)}"
        return f"{own}. The others came on duty {desk.clock.stamp(team.shift_start)}"
    longest = [name for name, start in began.items() if start == since]
    if 0 < len(longest) < len(began):
        counts = f"the shift of {listed(longest, most=4)} still counts from {desk.clock.stamp(since)}"
        return f"Its rest was {too_short}, so {counts}. The others began later"
    return f"Its rest was {too_short}, so its shift still counts from {desk.clock.stamp(since)}"


def is_going_home(team: Team, trip: Trip | None, relief: Relief) -> bool:
    """Whether a team needs no relief, because it sets out for home before its shift ends."""
    if team.status == "returning":
        return True
    if not trip or not trip.convoy.homeward:
        return False
    return bool(trip.convoy.logged) or not trip.plan.depart or trip.plan.depart < relief.shift_ends


def rested_only_at(desk: Desk, team: Team, trip: Trip) -> datetime | None:
    """When a resting crew will have had the site's rest, if it is planned to leave before that."""
    own = [tour.end for tour in team.tours if not team.people.keys().isdisjoint(map(name_key, tour.names))]
    if trip.convoy.logged or team.status != "resting" or not own or not trip.plan.depart:
        return None
    rested = max(own) + timedelta(hours=desk.site.rest_hours)
    return rested if max(trip.plan.depart, desk.clock.now()) < rested else None


def rest_before_leaving(desk: Desk, team: Team, trip: Trip) -> str:
    """Say how a crew that is over its hours comes to start a trip afresh. It is empty if it has no need to."""
    if rested := rested_only_at(desk, team, trip):
        return f"The crews are not rested until {desk.clock.stamp(rested)}. They are planned to leave before that"
    depart, since = trip.plan.depart, trip.plan.on_duty_since
    if (
        trip.convoy.logged
        or not depart
        or not since
        or depart - since <= timedelta(hours=desk.site.shift_hours)
    ):
        return ""
    if team.status == "resting":
        return "It has now had its rest. Move its planned departure, and the warning below goes"
    return "If the team rests before it leaves, set its status to resting"


def plan_relief(desk: Desk, team: Team, shift_start: datetime, origin: str, minutes: int | None) -> str:
    with desk.store.change(f"Planned the relief of {team.name}") as change:
        desk.store.save(team.replace(shift_start=shift_start, relief_from=origin, relief_minutes=minutes))
    return change.summary


def _with_old_phones(before: Sequence[Unit], after: Sequence[Unit]) -> list[str]:
    """The vehicles that keep their phone number although someone has left them, and may have taken the phone."""
    old = {unit.key: unit for unit in before}
    return [
        unit.callsign
        for unit in after
        if (was := old.get(unit.key)) and unit.phone and unit.phone == was.phone
        if not set(map(name_key, was.people)) <= set(map(name_key, unit.people))
    ]


def change_over(
    desk: Desk,
    team: Team,
    at: datetime,
    leader: str,
    phone: str,
    units: Sequence[Unit],
    set_out: datetime | None = None,
) -> str:
    """`set_out` is when the new crew came on duty, if that was before the changeover. Their drive is duty too."""
    if not team.shift_start or at <= team.shift_start:
        raise InputError("That is not after the shift began", field="at")
    if set_out and set_out > at:
        raise InputError("That is after the changeover", field="set_out")
    relieved = team.replace(
        leader=leader, phone=phone, units=tuple(units), shift_start=set_out or at, shifts=team.shifts + 1
    )
    off = [name for key, name in team.people.items() if key not in relieved.people]
    on = [name for key, name in relieved.people.items() if key not in team.people]
    if not off:
        raise InputError("Nobody has been relieved", "Name the new leader and crews.", field="units")
    with desk.store.change(f"Changed over the crews of {team.name}{desk.clock.if_not_now(at)}") as change:
        stayed = {
            key: team.unrelieved.get(key, team.shift_start) for key in team.people if key in relieved.people
        }
        note_new_leader(desk, team, store_team(desk, team, relieved.replace(unrelieved=stayed), at))
        coming_on = listed(on, most=15) or "nobody"
        change.summary += f". Off: {listed(off, most=15)}. On: {coming_on}"
        how_many = count(len(off), "person", "people")
        follow_up = f"Arrange rest and transport for the {how_many} relieved: {listed(off, most=15)}"
        note(desk, team, f"Changeover. Off: {listed(off, most=15)}. On: {coming_on}", at, follow_up=follow_up)
        if team.phone and not phone:
            note(
                desk,
                team,
                f"No phone number was given for {leader}",
                at,
                follow_up=f"Get {leader}'s phone number, under Leader",
                topic=LEADERS_PHONE,
            )
        if doubtful := listed(_with_old_phones(team.units, units)):
            text = f"The phone number was not changed at the changeover: {doubtful}"
            note(
                desk,
                team,
                text,
                at,
                follow_up=f"Check the phone number of {doubtful}",
                topic=f"phones {doubtful}",
            )
    return change.summary
