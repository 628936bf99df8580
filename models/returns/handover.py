"""The handover note's section on readiness: each region's level, seats and calls."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from models.calls.listing import callees_on
from models.calls.wording import describe_all, describe_status
from models.common.words import listed
from models.desk import Desk
from models.documents.document import Block, Bullets, Section, Table, bullets
from models.readiness.advice import total_fire_bans
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.readiness.outages import outages
from models.readiness.outlook import Outlook, load_outlook
from models.returns import progress
from models.returns.blocks import describe_departure, exceptions_made
from models.returns.facts import NOT_REPORTED, describe_controller, staffing_is_unknown
from models.roster.acting import acting_now
from models.roster.call_source import ROSTER_CALLS, describe_never_stood_down
from models.roster.doubts import count_confirmed, drop_out_since_confirming
from models.roster.empty_hours import (
    gaps_gone,
    is_waiting_to_be_told,
    part_shift_gaps,
)
from models.roster.never_told import describe_never_told
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat
from models.roster.turns import describe_holders, holder_of, yet_to_hand_over

_DAYS_AHEAD = 7
_DAYS_BACK = 3
_MOST_CALLS_LISTED = 12
_MOST_ROLES_NAMED = 3


def _level(outlook: Outlook, region: str) -> str:
    decision = outlook.decisions.get(region)
    if region == STATE:
        return "Mobile" if decision else "not decided"
    if decision:
        gap = ", forecast incomplete" if outlook.assessments[region].missing else ""
        return f"{decision.level} {decision.hazard}{gap}"
    assessment = outlook.assessments[region]
    if assessment.span and assessment.missing:
        return f"{assessment.level_word} or higher, not decided. No forecast for {listed(assessment.missing)}"
    return f"{assessment.level_word if assessment.span else 'no forecast'}, not decided"


def _answer(desk: Desk, roster: Roster, seat: Seat) -> str:
    if drop_out_since_confirming(desk, roster, seat):
        return "to ring again"
    if count_confirmed(desk, roster, [seat]):
        return "confirmed"
    return "asked" if roster.seatings[seat.id].contact == "asked" else "not confirmed"


def _rows_for(desk: Desk, day: date) -> Iterator[list[str]]:
    outlook = load_outlook(desk, day)
    is_later = day > desk.clock.tomorrow()
    if is_later and not outlook.decisions:
        return
    roster = load_roster(desk, day, with_candidates=False)
    regions = [desk.site.region] if desk.site.region else [*outlook.doctrine.regions, STATE]
    for region in regions:
        still_working = any(team.until > desk.clock.now() for team in roster.teams_of(region))
        if day < desk.clock.today() and not still_working:
            continue
        if is_later and region not in outlook.decisions:
            continue
        if region in outlook.decisions or outlook.baseline(region) or region == desk.site.region:
            seats = roster.seats(region)
            filled = [seat for seat in seats if roster.is_filled(seat)]
            calls = Counter(_answer(desk, roster, seat) for seat in filled)
            rung = ", ".join(f"{number} {what}" for what, number in calls.items())
            tally = str(roster.tally(seats)) if seats else ""
            if staffing_is_unknown(desk, roster, region):
                tally = NOT_REPORTED
            yield [desk.clock.day(day), region, _level(outlook, region), tally, rung]


def _departures(desk: Desk, day: date) -> Iterator[str]:
    outlook = load_outlook(desk, day)
    for region in outlook.decisions:
        if desk.site.region in ("", region) and (departure := outlook.departure_since(region)):
            yield f"{region}, {day:%a}: {describe_departure(departure)}."


def _fire_bans(desk: Desk, day: date) -> Iterator[str]:
    outlook = load_outlook(desk, day)
    own = (each for region, each in outlook.assessments.items() if desk.site.region in ("", region))
    banned = [] if outlook.hidden else sorted({place for each in own for place in total_fire_bans(each)})
    if banned:
        yield f"{day:%A} has a total fire ban in {listed(banned, most=len(banned))}."


def _teams_to_hand_over(desk: Desk, roster: Roster) -> list[Imt]:
    own = [team for team in roster.teams if desk.site.region in ("", team.region)]
    return [team for team in own if team.until > desk.clock.now()]


def _number_to_ring(desk: Desk, roster: Roster, team: Imt) -> str:
    """The phone number of a team's controller. It says whose it is where the role changes hands."""
    for seat in roster.seats_in(team):
        if seat.least_level and (person := holder_of(roster, seat)) and person.any_phone:
            whose = f"{person.name} on " if yet_to_hand_over(roster, seat) else ""
            return f". Ring {whose}{desk.phone(person.any_phone)}"
    return ""


def _team_rows(desk: Desk, day: date) -> Iterator[list[str]]:
    roster = load_roster(desk, day, with_candidates=False)
    for team in _teams_to_hand_over(desk, roster):
        controller = describe_controller(desk, roster, team) or "VACANT"
        controller += _number_to_ring(desk, roster, team)
        hours = team.hours(desk.clock)
        if team.called_at:
            hours += f", called in {desk.clock.time(team.called_at)}"
        yield [desk.clock.day(day), team.title(desk.clock), team.icc, hours, controller]


def _unaware(desk: Desk, roster: Roster, team: Imt) -> Iterator[str]:
    """Those who are rostered and can no longer work, for a reason that did not come from them."""
    for seat in roster.seats_in(team):
        person = roster.person(seat)
        problems = roster.problems(seat)
        if not person or not problems or problems.keys() & {"declined", "unavailable"}:
            continue
        why = "; ".join(problems.values())
        if roster.was_told(seat) and not roster.knowledge_of(person).heard_of_stand_down:
            who = f"{person.name} ({desk.phone(person.any_phone) or 'no number'})"
            yield f"{who} expects to be {seat.title}, but cannot: {why}"
        else:
            yield f"do not ask {person.name} to be {seat.title}: {why}"


def _part_shifts(roster: Roster, team: Imt) -> Iterator[str]:
    """The roles that are still to change hands. The controller's is in the table of teams."""
    for seat in roster.seats_in(team):
        if not seat.least_level and (roster.handover(seat) or acting_now(roster, seat)):
            yield f"{seat.title} is {describe_holders(roster, seat)}"


def _exceptions(desk: Desk, day: date) -> Iterator[str]:
    roster = load_roster(desk, day, with_candidates=False)
    for team in _teams_to_hand_over(desk, roster):
        texts = [*_unaware(desk, roster, team), *exceptions_made(roster, team), *_part_shifts(roster, team)]
        yield from (f"{team.name}, {day:%a}: {text}." for text in texts)


def _worked_over_limits(desk: Desk, day: date) -> Iterator[str]:
    """Those who were kept on over a limit in a team that has finished, for as long as a rest or a shift lasts."""
    roster = load_roster(desk, day, with_candidates=False)
    now = desk.clock.now()
    for team in roster.teams:
        is_resting = (
            team.until <= now < team.until + timedelta(hours=max(desk.site.rest_hours, desk.site.shift_hours))
        )
        if is_resting and desk.site.region in ("", team.region):
            finished = f"{team.name} finished {desk.clock.stamp(team.until)}"
            yield from (f"{finished}: {text}." for text in exceptions_made(roster, team))


def _earlier_gaps(desk: Desk, roster: Roster, team: Imt) -> Iterator[str]:
    gaps = gaps_gone(roster, team)
    if not gaps:
        return
    earlier = [f"no {seat.title} {hours}" for seat, hours in gaps.items()]
    if len(earlier) > _MOST_ROLES_NAMED:
        earlier[1:] = [f"{len(earlier) - 1} more roles were empty for a time. The return lists them"]
    text = f"{team.name}, {team.day:%a}: earlier, it had {'; '.join(earlier)}."
    told = progress.roles_told_of(desk, team.day, team.region)
    yield text if all(seat.name in told for seat in gaps) else f"{text} The state is not recorded as told."


def _vacancies(desk: Desk, day: date) -> Iterator[str]:
    """The required roles with nobody, for all or part of the shift, in each team that has been staffed."""
    roster = load_roster(desk, day, with_candidates=False)
    in_part = part_shift_gaps(roster)
    for team in _teams_to_hand_over(desk, roster):
        seats = roster.seats_in(team)
        vacant = [seat.title for seat in seats if seat.required and not roster.is_filled(seat)]
        if vacant and roster.tally(seats).filled:
            yield f"{team.name}, {day:%a}: no {listed(vacant, 'or')}."
        lacking = [seat for seat in seats if seat in in_part]
        untold = [seat for seat in lacking if not seat.least_level and is_waiting_to_be_told(roster, seat)]
        if len(untold) > _MOST_ROLES_NAMED:
            lacking = [seat for seat in lacking if seat not in untold]
            yield f"{team.name}, {day:%a}: {len(untold)} roles are empty until their people are told."
        yield from (f"{team.name}, {day:%a}: no {seat.title} {in_part[seat]}." for seat in lacking)
        yield from _earlier_gaps(desk, roster, team)


def _never_told(desk: Desk, day: date) -> Iterator[str]:
    """What went wrong in hours that have passed."""
    roster = load_roster(desk, day, with_candidates=False)
    for team in roster.teams:
        if desk.site.region in ("", team.region):
            yield from (f"{team.name}, {day:%a}, {text}." for text in describe_never_told(roster, team))
            if desk.clock.now() < team.until:
                continue
            yield from _earlier_gaps(desk, roster, team)
            vacant = [seat.title for seat in roster.gaps(team.region) if seat.team is team]
            if vacant and roster.tally(roster.seats_in(team)).filled:
                finish = desk.clock.time(team.until)
                yield f"{team.name}, {day:%a}, finished at {finish} with these roles empty: {listed(vacant, most=3)}."


def _unfinished_returns(desk: Desk) -> Iterator[str]:
    """The site's own returns for the days just gone, where there were teams and the state never had the last word."""
    for days_ago in range(_DAYS_BACK, 0, -1):
        outlook = load_outlook(desk, desk.clock.today() - timedelta(days_ago))
        decision = outlook.decisions.get(desk.site.region)
        if decision and outlook.teams(decision.region):
            lacks = {
                "confirmed with the state": not decision.confirmed_at,
                "ticked as entered": "entered" not in progress.return_steps(desk, decision).ticks,
            }
            if what := listed((words for words, is_lacking in lacks.items() if is_lacking), "or"):
                yield f"{outlook.day:%A}'s return, in its latest form, was not {what}."


def _calls_section(desk: Desk, days: Iterable[date]) -> Iterator[Section]:
    """Those who should be asked now, with their numbers. The note lists changes and stand-downs elsewhere."""
    callees = [each for day in days for each in callees_on(desk, ROSTER_CALLS, day)]
    rows = [
        [
            f"{each.day:%a}",
            each.person.name,
            desk.phone(each.person.any_phone) or "no number",
            describe_all(desk.clock, each.with_own_hours),
            describe_status(desk.clock, each),
        ]
        for each in callees
        if each.is_due and not each.has_news and each.is_in(desk.site.region)
    ]
    if rows:
        blocks: list[Block] = [Table(["Day", "Name", "Phone", "To ask", "Status"], rows[:_MOST_CALLS_LISTED])]
        if len(rows) > _MOST_CALLS_LISTED:
            blocks.append(f"The call list has the other {len(rows) - _MOST_CALLS_LISTED}.")
        yield Section("To ask now", blocks)


def readiness_handover(desk: Desk) -> Iterator[Section]:
    """Covers today, tomorrow and any later day that is decided, and yesterday while its night shift is still on."""
    if not desk.follows("readiness"):
        return
    days = [desk.clock.today() + timedelta(step) for step in range(-1, _DAYS_AHEAD + 1)]
    rows = [row for day in days for row in _rows_for(desk, day)]
    table: Block = "No IMT is decided or forecast."
    if rows:
        table = Table(["Day", "Region", "Level", "Roles", "Calls"], rows)
    centres_out = [str(outage) for outage in outages(desk).values()]
    departures = [text for day in days[1:] for text in _departures(desk, day)]
    bans = [text for day in days[1:3] for text in _fire_bans(desk, day)]
    unaware = [
        f"{day:%A}: {text}."
        for day in days[:2]
        if (text := describe_never_stood_down(desk, day, desk.site.region))
    ]
    unaware += [
        text for day in days[:2] for text in (*_never_told(desk, day), *_worked_over_limits(desk, day))
    ]
    yield Section(
        "Readiness",
        [
            table,
            Bullets([*bans, *centres_out, *departures, *unaware, *_unfinished_returns(desk)], alert=True),
        ],
    )
    near_days = [day for day in days if day <= desk.clock.tomorrow()]
    if teams := [row for day in near_days for row in _team_rows(desk, day)]:
        exceptions = [text for day in near_days for text in (*_vacancies(desk, day), *_exceptions(desk, day))]
        table = Table(["Day", "Team", "ICC", "Hours", "Controller"], teams)
        yield Section("IMTs today and tomorrow", [table, *bullets(exceptions, alert=True)])
    yield from _calls_section(desk, near_days)
