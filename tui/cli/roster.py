"""Commands for filling teams: from files alone, or on the stored roster."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import click

from models.common.progress import USUAL_SECONDS, Timer
from models.common.words import count
from models.desk import Desk
from models.errors import located
from models.people.availability_sheet import read_availability
from models.people.people_sheet import read_people
from models.readiness.decisions import Imt
from models.readiness.doctrine import load_doctrine
from models.readiness.outlook import load_outlook
from models.roster.doubts import count_confirmed
from models.roster.dry_run import dry_run_fill
from models.roster.review import is_best, roster_warnings
from models.roster.roster import Roster, load_roster
from models.roster.staffing import fill_roster
from models.week.ahead import describe_shortfall, has_best_counts, with_provisional_people
from models.week.planning import WeekPlan, dry_run_week, plan_week, store_plan
from models.week.week import MOST_DAYS, Week, days_from, load_week
from tui.cli.forecast import open_forecast
from tui.cli.output import (
    FILE,
    day_option,
    json_option,
    print_json,
    region_option,
    remind_of_calls,
    say,
    warn,
)
from tui.cli.roster_output import day_json, live_teams, print_team, team_json

_days_option = click.option(
    "--days",
    type=click.IntRange(1, MOST_DAYS),
    metavar="N",
    help="This many days from --day, planned together.",
)
_time_option = click.option(
    "--time-limit",
    type=click.FloatRange(0, 3600),
    default=USUAL_SECONDS,
    metavar="SECONDS",
    help="With --days, when to stop and give the best plan so far.",
)


@dataclass
class _Outcome:
    """What a command has to show: some days' rosters, and how good they are."""

    rosters: list[Roster]
    region: str | None
    optimal: bool
    warnings: dict[date, list[str]]
    plan: WeekPlan | None = None
    likely: Week | None = None
    """The same days with their provisional teams, which are shown apart from the stored ones."""

    def provisional_teams(self, day: date) -> list[Imt]:
        return list(filter(self.likely.is_provisional, self.likely.on(day).teams)) if self.likely else []


def _as_json(outcome: _Outcome, as_days: bool) -> dict[str, Any]:
    days = [
        day_json(each, outcome.region, outcome.optimal, outcome.warnings[each.day])
        for each in outcome.rosters
    ]
    if not as_days:
        return days[0]
    if likely := outcome.likely:
        for entry, day in zip(days, likely.days, strict=True):
            teams = [team_json(likely.on(day), team) for team in outcome.provisional_teams(day)]
            entry |= {"provisional": bool(teams), "provisional_teams": teams}
    room = outcome.plan.room if outcome.plan else {}
    gap = {name: room.get(tier, 0) for tier, name in enumerate(("controllers", "required", "recommended"))}
    return {"days": days, "optimal": outcome.optimal, "gap": gap if outcome.plan or outcome.optimal else None}


def _print_day(desk: Desk, outcome: _Outcome, day_roster: Roster) -> None:
    day = day_roster.day
    if len(outcome.rosters) > 1:
        say(f"\n== {desk.clock.date(day)}")
    for team in live_teams(day_roster, outcome.region):
        print_team(day_roster, team)
    seats = day_roster.seats(outcome.region)
    tally = day_roster.tally(seats)
    summary = f"{desk.clock.date(day)}: {tally}."
    if not tally.seats and len(outcome.rosters) > 1:
        summary = f"{desk.clock.date(day)}: no team is decided."
    if tally.filled:
        confirmed = count_confirmed(desk, day_roster, seats)
        summary += f" {confirmed} confirmed." if confirmed else " Availability is to be confirmed."
    if outcome.likely and (teams := outcome.provisional_teams(day)):
        gaps = [seat for seat in outcome.likely.on(day).gaps() if seat.team in teams]
        staffing = f"short of {describe_shortfall(gaps)}" if gaps else "which can be staffed"
        summary += f" Provisional: {count(len(teams), 'team')} that the forecast calls for, {staffing}."
    say(summary)


def _show(desk: Desk, outcome: _Outcome, as_days: bool, as_json: bool) -> None:
    for day, warnings in outcome.warnings.items():
        warn(warnings, desk.clock.day(day) if as_days else "")
    if outcome.plan and not outcome.optimal:
        warn([outcome.plan.proof])
    if as_json:
        print_json(_as_json(outcome, as_days))
        return
    for day_roster in outcome.rosters:
        _print_day(desk, outcome, day_roster)
    if outcome.plan and outcome.optimal:
        say(outcome.plan.proof)


@click.command()
@click.argument("forecast", type=FILE)
@click.option("--people", "people_file", type=FILE, required=True, metavar="FILE", help="The people sheet.")
@click.option("--day", required=True, metavar="DAY", help="As 2026-01-09, or tomorrow.")
@_days_option
@click.option("--region", metavar="NAME", help="Only this region. Otherwise the whole state at once.")
@click.option("--icc", multiple=True, metavar="NAME", help="Where the region's teams are, in order. Repeats.")
@click.option("--availability", "when_free", type=FILE, metavar="FILE", help="A sheet of availability.")
@_time_option
@json_option
@click.pass_obj
def fill(
    desk: Desk,
    forecast: Path,
    people_file: Path,
    day: str,
    region: str | None,
    icc: tuple[str, ...],
    when_free: Path | None,
    as_json: bool,
    days: int | None = None,
    time_limit: float = USUAL_SECONDS,
) -> None:
    """The best roster for a forecast's baselines. Stores nothing."""
    first = day_option(desk, day)
    if region is not None:
        with located(place="--region"):
            region = load_doctrine(desk.library).read_region(region)
    found = open_forecast(desk, forecast)
    sheet = read_people(desk, people_file)
    warn(sheet.notes, sheet.name)
    free = read_availability(desk, when_free, sheet.people) if when_free else None
    if free:
        warn(free.notes, free.name)
    spans = free.spans if free else ()
    with located(place="--icc"):
        if days and days > 1:
            plan, warnings = dry_run_week(
                desk, found, sheet.people, first, days, region, icc, spans, Timer(time_limit)
            )
            outcome = _Outcome(list(plan.after.rosters), region, plan.optimal, warnings, plan)
        else:
            dry_run = dry_run_fill(desk, found, sheet.people, first, region, icc, spans)
            outcome = _Outcome([dry_run.roster], region, dry_run.optimal, {first: dry_run.warnings})
    _show(desk, outcome, bool(days), as_json)


@click.group()
def roster() -> None:
    """The stored roster."""


def _stored_options(command: Callable[..., None]) -> Callable[..., None]:
    day = click.option("--day", required=True, metavar="DAY", help="As 2026-01-09, or tomorrow.")
    region = click.option("--region", metavar="NAME", help="Only this region. Otherwise the whole state.")
    return day(_days_option(region(json_option(click.pass_obj(command)))))


def _stored_outcome(
    desk: Desk, first: date, days: int, region: str | None, plan: WeekPlan | None
) -> _Outcome:
    """The stored rosters. `plan` is the one that has just been stored, if there is one."""
    dates = days_from(first, days)
    warnings = {day: roster_warnings(desk, day, region) for day in dates}
    outcome = _Outcome([load_roster(desk, day) for day in dates], region, True, warnings, plan)
    if plan:
        outcome.optimal = plan.optimal
        outcome.likely = plan.after
    elif days == 1:
        outcome.optimal = is_best(desk, first, region)
    else:
        week = load_week(desk, first, days, region)
        outcome.likely = with_provisional_people(week)
        outcome.optimal = has_best_counts(week)
    for day in dates:
        remind_of_calls(desk, day)
    return outcome


@roster.command("fill")
@_time_option
@_stored_options
def fill_stored(
    desk: Desk, day: str, days: int | None, region: str | None, time_limit: float, as_json: bool
) -> None:
    """Fill the decided teams from the stored people. With --days, undecided days count as likely demand."""
    first = day_option(desk, day)
    region = region and region_option(desk, region)
    plan = None
    if days and days > 1:
        plan = plan_week(desk, first, days, region, Timer(time_limit))
        store_plan(desk, plan)
    else:
        decided = load_outlook(desk, first).decisions
        is_decided = region in decided if region else bool(decided)
        if not is_decided or load_roster(desk, first).seats(region):  # a decision may call for no team
            fill_roster(desk, first, region)
    _show(desk, _stored_outcome(desk, first, days or 1, region, plan), bool(days), as_json)


@roster.command("show")
@_stored_options
def show_stored(desk: Desk, day: str, days: int | None, region: str | None, as_json: bool) -> None:
    """Show the stored roster."""
    region = region and region_option(desk, region)
    _show(desk, _stored_outcome(desk, day_option(desk, day), days or 1, region, None), bool(days), as_json)
