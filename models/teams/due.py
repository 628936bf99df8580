"""The T-card board: where each team stands, and what is due for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from models.common.due import Due, Harm
from models.common.words import duration, listed
from models.desk import Desk
from models.teams.convoy import Trip, trip_of
from models.teams.departure import news_for_crews
from models.teams.doctrine import team_rules
from models.teams.follow_ups import follow_ups
from models.teams.left_behind import still_behind
from models.teams.naming import Number, regions, running_low
from models.teams.printed import describe_wrong_destination
from models.teams.relief import (
    Relief,
    describe_late_arrival,
    is_going_home,
    on_duty_longest,
    relief_after_rest,
    relief_of,
    relief_of_the_rest,
    rested_only_at,
)
from models.teams.requests import open_requests
from models.teams.route_checks import closure_warnings
from models.teams.team import STATUSES, Team, active_teams, in_order
from models.teams.tracking import coordinator_advice, mishaps_of
from models.teams.wording import join_present

CLOSED_SHOWN = timedelta(hours=48)
_MAIN_CREW = "the others"


@dataclass(frozen=True)
class TCard:
    team: Team
    text: str
    late: bool = False


def t_card(desk: Desk, team: Team, trip: Trip | None) -> TCard:
    if team.closed_at:
        return TCard(team, desk.clock.stamp(team.closed_at))
    if not (trip and not trip.convoy.arrived and trip.ahead and _travelling(trip)):
        return _stationary_card(desk, team, trip)
    travelling = _travelling_card(desk, team, trip)
    if trip.under_way or travelling.late:
        return travelling
    stationary = _stationary_card(desk, team, trip)
    return stationary if stationary.late else travelling


def whose_shift(desk: Desk, team: Team) -> str:
    """The shift that ends first is that of the people who stayed on at a changeover, or who rested too little."""
    longest = on_duty_longest(desk, team)
    return f"the shift of {listed(longest, most=2)}" if longest else "shift"


def _stationary_card(desk: Desk, team: Team, trip: Trip | None) -> TCard:
    text = ""
    late = False
    if trip and trip.convoy.arrived:
        text = trip.plan.destination
    if relief := relief_of(desk, team):
        late = relief.shift_ends < desk.clock.now()
        ends = desk.clock.time_or_stamp(relief.shift_ends)
        if late:
            text = join_present(f"OVERDUE: {whose_shift(desk, team)} ended {ends}", text, between=", ")
        else:
            text = join_present(text, f"shift ends {ends}", between=", ")
    if not text and team.status == "forming":
        text = "no convoy planned"
    return TCard(team, text, late)


def _travelling_card(desk: Desk, team: Team, trip: Trip) -> TCard:
    point = trip.ahead[0]
    table = trip.table
    now = desk.clock.now()
    if point.at and point.at < now:
        overdue = duration((now - point.at).total_seconds() / 60)
        doing = "reaching" if point.arriving else "leaving"
        return TCard(team, f"OVERDUE {overdue} {doing} {point.place}", late=True)
    if not trip.under_way:
        departure = table.when(point) or "no time set"
        return TCard(team, f"{departure} for {trip.plan.destination}")
    eta = table.when(table.checkpoints[-1]) or "not known"
    return TCard(team, f"ETA {eta} {trip.plan.destination}", late=not table.eta)


def _travelling(trip: Trip) -> bool:
    """A team set down as arrived or resting by hand is not chased along its route."""
    return not trip.under_way or trip.team.status in ("en route", "returning")


def _teams_on_board(desk: Desk) -> list[Team]:
    recent = Team.table().c.closed_at >= desk.clock.now() - CLOSED_SHOWN
    return [*active_teams(desk), *in_order(desk.store.find(Team, recent))]


def t_cards(desk: Desk) -> list[TCard]:
    with desk.store.transaction():
        teams = sorted(_teams_on_board(desk), key=lambda team: STATUSES.index(team.status))
        return [t_card(desk, team, trip_of(desk, team)) for team in teams]


def teams_due(desk: Desk) -> Iterator[Due]:
    for request in open_requests(desk):
        yield Due(f"Request: {request.title}", "teams", subject=request.id, then="open_card")
    for left in still_behind(desk):
        text = f"Left behind at {desk.clock.time_or_stamp(left.at)}: {left}"
        yield Due(text, "teams", subject=left.id, then="open_card", harm=Harm.TEAM_WILL_FAIL)
    for team in _teams_on_board(desk):
        yield from _team_due(desk, team)
    if desk.site.numbers or desk.store.count(Number):
        yield from _numbers_due(desk)


def _numbers_due(desk: Desk) -> Iterator[Due]:
    """Warn of each sequence of team numbers that is running low."""
    home_sequences = regions(desk) if desk.site.numbers_by_region else [""]
    warnings = [running_low(desk, region, interstate=False) for region in home_sequences]
    warnings.append(running_low(desk, "", interstate=True))
    for text in dict.fromkeys(warnings):
        if text:
            yield Due(text, "more", then="settings", harm=Harm.PAPERWORK)


def _due_on_card(team: Team, text: str, at: datetime | None = None, harm: Harm = Harm.ORDINARY) -> Due:
    return Due(text, "teams", subject=team.id, then="open_card", at=at, harm=harm)


def _team_due(desk: Desk, team: Team) -> Iterator[Due]:
    trip = trip_of(desk, team)
    clauses = team_rules(desk).clauses
    if team.active and coordinator_advice(desk, team).left:
        yield _due_on_card(team, f"{team.name}: advise the duty coordinator ({clauses.local})")
    for _, steps in mishaps_of(desk, team):
        if untold := [step.tell for step in steps.left if step.tell]:
            yield _due_on_card(team, f"Tell {untold[0]}: {steps.title}", harm=Harm.TEAM_WILL_FAIL)
    for step in follow_ups(desk, team).left:
        yield _due_on_card(team, f"{step.text} ({team.name})", harm=Harm.TEAM_AT_RISK)
    if team.active and trip and trip.ahead and _travelling(trip):
        point = trip.ahead[0]
        what = f"expected at {point.place}" if point.arriving else f"to leave {point.place}"
        if rested := rested_only_at(desk, team, trip):
            early = (
                f"{team.name} is planned to leave before its rest ends, {desk.clock.time_or_stamp(rested)}"
            )
            yield _due_on_card(team, f"{early}. Change its departure", harm=Harm.TEAM_AT_RISK)
        elif point.at:
            harm = Harm.TEAM_WILL_FAIL if point.at < desk.clock.now() else Harm.ORDINARY
            yield _due_on_card(team, f"{team.name} {what}", point.at, harm)
        elif trip.under_way:
            yield _due_on_card(team, f"{team.name} {what}, with no ETA")
    if (
        team.active
        and trip
        and not trip.convoy.arrived
        and (closed := next(closure_warnings(trip.table), ""))
    ):
        yield _due_on_card(team, f"{team.name}: {closed}", harm=Harm.TEAM_AT_RISK)
    if team.active and trip and (news := news_for_crews(desk, trip)):
        yield _due_on_card(team, f"{team.name}: brief the crews again. {news}", harm=Harm.TEAM_WILL_FAIL)
    elif team.active and trip and (wrong := describe_wrong_destination(desk, trip)):
        yield _due_on_card(team, f"{team.name}: print new cab cards. {wrong}", harm=Harm.TEAM_AT_RISK)
    if (relief := relief_of(desk, team)) and not relief.rests_at:
        yield _relief_due(desk, team, trip, relief, listed(on_duty_longest(desk, team), most=2))
        if (later := relief_of_the_rest(desk, team, relief)) and not later.rests_at:
            yield _relief_due(desk, team, trip, later, _MAIN_CREW)
    elif (
        relief
        and (after := relief_after_rest(desk, trip, relief))
        and after.ask_by
        and "asked" not in after.steps.ticks
    ):
        what = f"ask for any relief of the shift after its rest at {relief.rests_at}"
        yield _relief_step(desk, team, what, after.ask_by)


def _relief_step(desk: Desk, team: Team, what: str, by: datetime) -> Due:
    harm = Harm.TEAM_AT_RISK if by < desk.clock.now() else Harm.ORDINARY
    return _due_on_card(team, f"{team.name}: {what}", by, harm)


def _relief_due(desk: Desk, team: Team, trip: Trip | None, relief: Relief, who: str) -> Due:
    """Give the next deadline of a team's relief. A team that is going home needs none, but its shift still ends.

    `who` is the part of the crew that the relief is for. It is empty for the whole crew.
    """
    for_whom = f" for {who}" if who else ""
    if not is_going_home(team, trip, relief) and desk.clock.now() < relief.shift_ends:
        ticks = relief.steps.ticks
        if relief.minutes_late or (relief.arrives and relief.arrives < desk.clock.now()):
            return _due_on_card(
                team, f"{team.name}: {relief.describe_arrival(desk.clock)}", harm=Harm.TEAM_AT_RISK
            )
        if "asked" not in ticks and relief.ask_by:
            clause = team_rules(desk).clauses.relief
            return _relief_step(
                desk,
                team,
                f"ask for relief{for_whom} (clause {clause}), or say that the crew will rest",
                relief.ask_by,
            )
        if "left" not in ticks and relief.leave_by:
            return _relief_step(desk, team, f"relief{for_whom} must leave", relief.leave_by)
    harm = Harm.TEAM_WILL_FAIL if relief.shift_ends < desk.clock.now() else Harm.ORDINARY
    shift = "the others' shift" if who == _MAIN_CREW else whose_shift(desk, team)
    resting = f"rest {who}. Once all have stopped, set it to resting" if who else "set it to resting"
    what = resting if relief.will_rest else f"{shift} ends"
    if late := describe_late_arrival(desk.clock, trip, relief):
        what, harm = f"{what}, {late}", max(harm, Harm.TEAM_AT_RISK)
    if not relief.steps.ticks and not relief.will_rest and not is_going_home(team, trip, relief):
        what += ", and no request for relief is recorded"
    return _due_on_card(team, f"{team.name}: {what}", relief.shift_ends, harm)
