"""Marking the tasks that follow a change: a warning, a move, the calls, and a run of days."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from models.calls.listing import all_callees, call_list
from models.common.words import count, listed
from models.readiness.decisions import Imt
from models.readiness.doubted_ratings import doubted_ratings
from models.readiness.outlook import load_outlook
from models.readiness.warnings import load_issues, unrated
from models.returns import progress
from models.roster.roster import load_roster
from models.store.past import revisions
from models.training.marking_readiness import mark_figures
from models.training.marks import Mark, Paper, done_if
from models.week.planning import plan_week


def _mark_warning(paper: Paper) -> Mark:
    """With `figures`, the warning must be rated with them. Without, an ended warning's figures must be taken out."""
    desk = paper.desk
    source = load_outlook(desk, paper.day).doctrine.cite("7.2.1")
    indicated = "Rate each live warning, and take out the figures of one that has ended"
    if waiting := unrated(desk, paper.region):
        return Mark("not done", f"Not yet rated: {listed(each.title for each in waiting)}", indicated, source)
    if paper.task.figures:
        marked = mark_figures(paper)
        return replace(marked, did="Rated as issued") if marked.passed else marked
    rated = [each for each in load_issues(desk).warnings if each.outcome == "rated"]
    if not rated or doubted_ratings(desk, paper.region) or any(each.review == "kept" for each in rated):
        return Mark("not done", "The forecast has not been brought up to date", indicated, source)
    return Mark("right", "The forecast is up to date", indicated, source)


def _mark_move(paper: Paper) -> Mark:
    outlook = load_outlook(paper.desk, paper.day)
    source = outlook.doctrine.cite("7.5")
    teams = outlook.teams(paper.region)
    if not teams:
        return Mark("not done", "There is no team", "Move the first team", source)
    team = teams[0]
    roster = load_roster(paper.desk, paper.day, with_candidates=False)
    if causes := [cause for seat in roster.seats_in(team) for cause in roster.problems(seat).values()]:
        did = f"{team.name} has lost people who must be replaced: {causes[0]}"
        return Mark("not done", did, "Move the first team, and keep it staffed", source)
    done = Mark(
        "right",
        f"{team.name} is at {team.icc}, {team.hours(paper.desk.clock)}",
        "Move the first team",
        source,
    )
    marked = paper.checked(done, {"icc": team.icc, "start": team.start})
    is_untouched = len(revisions(paper.desk.store, Imt, [team.id])) == 1
    return replace(marked, is_mistaken=False) if is_untouched else marked


def _mark_calls(paper: Paper) -> Mark:
    left = call_list(paper.desk, paper.day)
    did = f"{count(len(left), 'person', 'people')} still to tell" if left else "Everyone has been told"
    is_done = not left and all_callees(paper.desk, paper.day)
    return Mark(done_if(is_done), did, "Everyone knows where to be, and when", "the scenario; not doctrine")


def _mark_week(paper: Paper) -> Mark:
    """The run of days is from tomorrow to the task's day."""
    desk = paper.desk
    first = paper.days("1")
    days = [first + timedelta(step) for step in range(paper.task.day)]
    doctrine = load_outlook(desk, first).doctrine
    source = doctrine.cite(f"{doctrine.seats.clause} and {doctrine.rules.clauses.shortfall}")
    indicated = (
        "As many teams have a controller as can, over all the days, and the state is told of any shortfall"
    )
    controllers: dict[str, bool] = {}
    for day in days:
        roster = load_roster(desk, day, with_candidates=False)
        seats = roster.seats(paper.region)
        tally = roster.tally(seats)
        if not tally.filled:
            return Mark("not done", f"Nobody is rostered on {desk.clock.day(day)}", indicated, source)
        if tally.short and not progress.state_knows(desk, day, paper.region, tally.short):
            return Mark("not done", f"The state has not been told of {day:%A}'s shortfall", indicated, source)
        controllers |= {seat.id: roster.is_filled(seat) for seat in seats if seat.least_level}
    filled = sum(controllers.values())
    could_fill = filled
    if filled < len(controllers):
        rosters = plan_week(desk, first, len(days), paper.region).after.rosters
        could_fill = sum(
            roster.is_filled(seat)
            for roster in rosters
            for seat in roster.seats(paper.region)
            if seat.least_level
        )
    return Mark(
        done_if(filled >= could_fill),
        f"{filled} of {len(controllers)} teams have a controller",
        indicated,
        source,
    )


MARKERS: dict[str, Callable[[Paper], Mark]] = {
    "warning": _mark_warning,
    "move": _mark_move,
    "calls": _mark_calls,
    "week": _mark_week,
}
