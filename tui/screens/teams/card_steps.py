"""The lines of an active team's card: where each step stands, and whether it wants doing."""

from collections.abc import Iterator
from typing import NamedTuple

from models.common.words import count, listed
from models.desk import Desk
from models.documents.issuing import has_changed_since_issued
from models.overview.crews import briefing_with_doubts, doubts_about
from models.teams import composition, review
from models.teams.convoy import Trip, fuel_reminders
from models.teams.departure import departure_checks, news_for_crews
from models.teams.doctrine import team_rules
from models.teams.due import t_card, whose_shift
from models.teams.follow_ups import describe_follow_ups, follow_ups
from models.teams.left_behind import still_behind
from models.teams.printed import (
    cards_are_out_of_date,
    changed_since_cards,
    describe_wrong_destination,
    describe_wrong_times,
)
from models.teams.progress import describe
from models.teams.relief import (
    describe_late_arrival,
    is_going_home,
    relief_after_rest,
    relief_of,
    relief_of_the_rest,
)
from models.teams.team import Team
from models.teams.tracking import (
    coordinator_advice,
    mishaps_of,
)


class _Step(NamedTuple):
    """A line of an active team's card."""

    action: str
    text: str
    wanted: bool
    """Whether the step wants doing now."""


def _vehicles_text(desk: Desk, team: Team) -> str:
    if not team.units:
        return "None yet"
    text = count(len(team.units), "vehicle")
    if unfit := sum(bool(unit.off_road) for unit in team.units):
        return f"{text}; {unfit} off the road"
    short = composition.compare(team_rules(desk), team.composition, team.units).short.total()
    if short and team.status in ("forming", "assembled"):
        text += f"; {short} short of the {team.composition} composition"
    return text


def _plan_steps(desk: Desk, trip: Trip, yet_to_leave: bool) -> Iterator[_Step]:
    rules = team_rules(desk)
    lacking = review.missing(rules, trip.plan, trip.table)
    journey = trip.plan.journey
    if trip.table.eta and not trip.convoy.arrived:
        journey += f", ETA {trip.table.when(trip.table.checkpoints[-1])}"
    yield _Step("convoy", journey, yet_to_leave and bool(lacking))

    state = f"Draft, lacking {len(lacking)} of {len(rules.briefing)} items" if lacking else "Complete"
    warnings = {
        *review.warnings(trip.plan, trip.table),
        *doubts_about(desk, trip.team),
        *fuel_reminders(trip),
    }
    unread = "briefing" not in departure_checks(desk, trip.team, trip.convoy).ticks
    text = f"{state}; {count(len(warnings), 'warning')}. Read or print"
    if trip.convoy.arrived:
        yield _Step("briefing", "The briefing of the trip that is over", wanted=False)
    elif not trip.convoy.logged and has_changed_since_issued(desk, briefing_with_doubts(desk, trip)):
        yield _Step(
            "briefing",
            f"Changed since it was printed. {state}; {count(len(warnings), 'warning')}",
            wanted=True,
        )
    elif not unread and (wrong := describe_wrong_destination(desk, trip)):
        yield _Step("briefing", f"{wrong}. Check that the crews know, and save new cards", wanted=True)
    elif cards_are_out_of_date(desk, trip):
        changed = changed_since_cards(desk, trip)
        which = f" ({', '.join(changed)})" if changed else ""
        then = ", tick the briefing in the checklist, and then" if unread else ", and"
        text = f"The cards in the cabs are out of date{which}. Radio the changes{then} save new cards"
        if not changed:  # new cards were saved, but they are at the desk
            text = "The new cards are saved, but no cab has them. Radio the changes, and tick the briefing"
        yield _Step("briefing", text, wanted=True)
    elif wrong := describe_wrong_times(desk, trip):
        yield _Step("briefing", f"{wrong}. A new copy has the right ones", wanted=False)
    else:
        yield _Step("briefing", text, yet_to_leave and unread)


def preparation_steps(desk: Desk, team: Team, trip: Trip | None) -> Iterator[_Step]:
    departed = trip and trip.convoy.logged
    yet_to_leave = not departed and team.status in ("forming", "assembled", "resting")
    advice = coordinator_advice(desk, team)
    if advice.steps:
        told = advice.note("advised", desk.clock)
        reminder = f"Advise the duty coordinator ({team_rules(desk).clauses.local})"
        yield _Step("advise_coordinator", told or reminder, not told)
    has_fit_vehicles = bool(team.units) and not any(unit.off_road for unit in team.units)
    yield _Step("vehicles", _vehicles_text(desk, team), yet_to_leave and not has_fit_vehicles)
    if trip:
        yield from _plan_steps(desk, trip, yet_to_leave)
    else:
        yield _Step("convoy", "Not planned", yet_to_leave)
    checks = departure_checks(desk, team, trip.convoy if trip else None)
    if trip and (news := news_for_crews(desk, trip)):
        yield _Step("checklist", f"Brief the crews again. {news}", wanted=True)
    elif trip and trip.convoy.arrived:
        yield _Step(
            "checklist", "This was for the last trip. The next trip gets a new checklist", wanted=False
        )
    else:
        yield _Step("checklist", f"Before departure: {checks.progress}", yet_to_leave and bool(checks.left))


def _progress_step(desk: Desk, team: Team, trip: Trip) -> _Step:
    card = t_card(desk, team, trip)
    point = trip.ahead[0]
    if card.late and (trip.under_way or (point.at and point.at < desk.clock.now())):
        return _Step("progress", card.text, wanted=True)
    due = trip.table.when(point) or "at no known time"
    return _Step("progress", f"Log '{describe(point)}', due {due}", wanted=False)


def _mishap_step(desk: Desk, team: Team) -> _Step:
    unfinished = []
    for _, steps in mishaps_of(desk, team):
        if steps.left:
            what_and_when, _comma, _team_name = steps.title.partition(",")
            unfinished.append(what_and_when)
    if unfinished:
        return _Step("mishap", f"Steps left: {listed(unfinished)}", wanted=True)
    return _Step("mishap", "Breakdown, crash, incident or leader", wanted=False)


def road_steps(desk: Desk, team: Team, trip: Trip | None) -> Iterator[_Step]:
    if trip and trip.ahead:
        yield _progress_step(desk, team, trip)
    yield _mishap_step(desk, team)
    if behind := still_behind(desk, team):
        yield _Step("left_behind", listed(each.unit.callsign for each in behind), wanted=True)
    if to_do := follow_ups(desk, team).left:
        yield _Step("follow_up", describe_follow_ups(to_do), wanted=True)
    if relief := relief_of(desk, team):
        whose = whose_shift(desk, team) if relief_of_the_rest(desk, team, relief) else "its shift"
        text = f"{whose[0].upper()}{whose[1:]} ends {desk.clock.time_or_stamp(relief.shift_ends)}"
        if relief.leave_by and "left" not in relief.steps.ticks and not is_going_home(team, trip, relief):
            verb = "was to leave" if relief.leave_by < desk.clock.now() else "must leave"
            leave_by, ends = map(desk.clock.time_or_stamp, (relief.leave_by, relief.shift_ends))
            whose = "the crew's shift" if whose == "its shift" else whose
            text = f"Relief {verb} by {leave_by}; {whose} ends {ends}"
            if whose != "the crew's shift":  # a name may be long, so the time goes first
                text = f"At {ends} {whose} ends. Relief {verb} by {leave_by}"
        if late := describe_late_arrival(desk.clock, trip, relief):
            text += f", {late}"
        if relief.will_rest:
            text = f"None: the crew is to rest by {desk.clock.time_or_stamp(relief.shift_ends)}"
        if relief.rests_at:
            text = f"None needed: the crew rests at {relief.rests_at}"
        if (next_shift := relief_after_rest(desk, trip, relief)) and next_shift.ask_by:
            ask_by = desk.clock.time_or_stamp(next_shift.ask_by)
            text = f"Ask by {ask_by}, for the shift after its rest at {relief.rests_at}"
        is_overdue = relief.shift_ends < desk.clock.now() and not relief.rests_at
        if is_overdue:
            text = f"OVERDUE: {whose} ended {desk.clock.stamp(relief.shift_ends)}"
        if relief.will_rest:
            text = "OVERDUE: set its status to resting" if is_overdue else text
        elif arrival := relief.describe_arrival(desk.clock):
            text = f"{'OVERDUE: ' if is_overdue else 'The '}{arrival}"
        elif "left" in relief.steps.ticks:
            text += "; relief has set out"
        elif "asked" in relief.steps.ticks:
            text += "; asked for"
        yield _Step("relief", text, wanted=is_overdue or bool(relief.minutes_late or late))
    if trip and trip.convoy.logged:
        text = "Plan another trip" if trip.convoy.homeward else "Plan the trip home, or another"
        yield _Step("next_trip", text, wanted=False)
