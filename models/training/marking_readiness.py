"""Marking the tasks of a region's readiness: its forecast, level, decision, roster, return and centres."""

from collections.abc import Callable

from models.common.words import count, listed
from models.readiness.assessment import Assessment, assess_day
from models.readiness.baseline import baseline, name_teams
from models.readiness.decisions import ReadinessDecision, first_shift
from models.readiness.doctrine import TeamKind, load_doctrine
from models.readiness.figures import Figure
from models.readiness.forecasts import open_entry
from models.readiness.outages import outage_steps, outages
from models.readiness.outlook import load_outlook
from models.returns import progress
from models.roster.adjusting import teams_at
from models.roster.roster import load_roster
from models.roster.staffing import plan_fill
from models.training.expectations import is_filler
from models.training.marks import Mark, Paper, Verdict, done_if
from models.training.teaching import explain_level, explain_teams


def mark_figures(paper: Paper) -> Mark:
    doctrine = load_doctrine(paper.desk.library)
    wanted = []
    wrong = []
    for row in paper.task.figures:
        for place in row["place"].split(", "):
            for key in sorted(row.keys() - {"place", "day"}):
                hazard = doctrine.hazard_of[key]
                stored = open_entry(paper.desk, paper.days(row["day"]), place, hazard).values.get(key)
                label = doctrine.hazards[hazard].inputs[key].label
                wanted.append(f"{label} {row[key]} for {place}")
                if stored != row[key]:
                    wrong.append(f"{label} for {place} is {stored or 'not entered'}")
    did = listed(wrong) or "Entered as given"
    return Mark(done_if(not wrong), did, listed(wanted), doctrine.cite("7.2.1"))


def _figures_judged(paper: Paper) -> list[Figure]:
    """Return the figures that the trainee saw when judging, or the stored ones if there is no judgement."""
    if paper.judgement:
        return [Figure(**fields) for fields in paper.judgement["figures"]]
    return paper.desk.store.find(Figure, day=paper.day)


def _mark_level(paper: Paper) -> Mark:
    doctrine = load_doctrine(paper.desk.library)
    assessment = assess_day(doctrine, paper.day, _figures_judged(paper))[paper.region]
    if assessment.span:
        indicated = f"Level {assessment.span}: {assessment.reasons[0].text}"
    else:
        indicated = "No level, as nothing is forecast"
    source = assessment.reasons[0].source if assessment.reasons else doctrine.cite("Schedule 1")
    if not paper.judgement:
        return Mark("not done", "Not judged", indicated, source)

    level = paper.judgement["level"]
    reason = paper.judgement["reason"]
    did = f"Judged level {level}"
    if reason:
        did += f": {reason}"
    if assessment.span and level in assessment.span.levels:
        return Mark("right", did, indicated, source)
    verdict: Verdict = "wrong" if is_filler(reason) else "to discuss"
    return Mark(verdict, did, indicated, source, explain_level(doctrine, assessment, level))


def _expected_level(assessment: Assessment, decision: ReadinessDecision | None) -> int:
    """Expect the trainee's own level if the forecast allows it, and otherwise the lowest that it allows."""
    if not assessment.span:
        return 1
    if decision and decision.level in assessment.span.levels:
        return decision.level
    return assessment.span.low


def _mark_decide(paper: Paper) -> Mark:
    outlook = load_outlook(paper.desk, paper.day)
    doctrine = outlook.doctrine
    decision = outlook.decisions.get(paper.region)
    assessment = assess_day(doctrine, paper.day, outlook.figures)[paper.region]
    level = _expected_level(assessment, decision)
    hazard = assessment.hazards_at(level, doctrine)[0]
    indicated = f"At level {level}: {name_teams(baseline(doctrine, paper.region, hazard, level))}"
    source = doctrine.cite(doctrine.hazards[hazard].baseline)
    if not paper.judgement:
        return Mark("not done", "Chose no teams", indicated, source)
    chosen = [TeamKind(*team) for team in paper.judgement["teams"]]
    judged_level = paper.judgement["level"]
    judged = assess_day(doctrine, paper.day, _figures_judged(paper))[paper.region]
    hazards = judged.hazards_at(judged_level, doctrine)
    if all(
        sorted(chosen) != sorted(baseline(doctrine, paper.region, each, judged_level)) for each in hazards
    ):
        right = name_teams(baseline(doctrine, paper.region, hazards[0], judged_level))
        reason = paper.judgement["reason"]
        return Mark(
            "wrong" if is_filler(reason) else "to discuss",
            ": ".join(part for part in (f"Chose {name_teams(chosen)}", reason) if part),
            f"At level {judged_level}: {right}",
            doctrine.cite(doctrine.hazards[hazards[0]].baseline),
            explain_teams(doctrine, paper.region, hazards[0], judged_level),
        )
    if not decision:
        return Mark(
            "not done", "Chose the right teams. The decision is yet to be recorded", indicated, source
        )
    if outlook.hidden or outlook.changed(paper.region):
        return Mark("not done", "The decision is not for the latest forecast", indicated, source)
    did = f"Level {decision.level}: {name_teams(first_shift(outlook.teams(paper.region)))}"
    if decision.variation:
        did += f". Risk: {decision.risk}. Consequence: {decision.consequence}"
        return Mark("wrong" if is_filler(decision.risk) else "to discuss", did, indicated, source)
    return paper.checked(Mark("right", did, indicated, source), {"controller": decision.controller})


def _mark_staff(paper: Paper) -> Mark:
    desk = paper.desk
    roster = load_roster(desk, paper.day)
    doctrine = roster.pool.doctrine
    tally = roster.tally(roster.seats(paper.region))
    told = progress.state_knows(desk, paper.day, paper.region, tally.short)
    if not tally.seats:
        did = f"{paper.region} has no team to fill"
        if others := listed(dict.fromkeys(team.region for team in roster.teams)):
            did += f". The teams that you decided are for {others}"
        did_all_possible = False
    elif not tally.short:
        did = str(tally)
        did_all_possible = True
    elif told:
        did = f"{tally}; the state was told"
        did_all_possible = plan_fill(desk, paper.day, paper.region).filled <= tally.filled
    else:
        did = f"{tally}; the state was not told"
        did_all_possible = False
    indicated = "Every required role that can be is filled, and the state is told of any shortfall"
    source = doctrine.cite(f"{doctrine.seats.clause} and {doctrine.rules.clauses.shortfall}")
    return Mark(done_if(tally.filled and did_all_possible), did, indicated, source)


def _mark_confirm(paper: Paper) -> Mark:
    outlook = load_outlook(paper.desk, paper.day)
    decision = outlook.decisions.get(paper.region)
    indicated = "Confirm with the State Response Controller"
    source = outlook.doctrine.cite(outlook.doctrine.rules.clauses.confirmation)
    if decision and decision.confirmed_with:
        done = Mark("right", f"Confirmed with {decision.confirmed_with}", indicated, source)
        return paper.checked(done, {"with": decision.confirmed_with})
    return Mark("not done", "Not confirmed", indicated, source)


def _mark_return(paper: Paper) -> Mark:
    outlook = load_outlook(paper.desk, paper.day)
    decision = outlook.decisions.get(paper.region)
    indicated = "Confirm the decision with the state, enter the return, and notify the regional teams"
    source = outlook.doctrine.cite(outlook.doctrine.rules.regional_return.clause)
    if not decision:
        return Mark("not done", "No decision", indicated, source)
    if not decision.confirmed_at:
        return Mark(
            "not done", "It is a draft until it is confirmed with the state (s, then c)", indicated, source
        )
    steps = progress.return_steps(paper.desk, decision)
    return Mark(done_if(not steps.left), steps.progress, indicated, source)


def _mark_centre(paper: Paper) -> Mark:
    desk = paper.desk
    centre = paper.task.icc
    doctrine = load_doctrine(desk.library)
    indicated = "Mark it unserviceable, move its teams, and notify the region and the state"
    source = doctrine.cite(doctrine.rules.clauses.unserviceable)
    outage = outages(desk).get(centre)
    if not outage:
        return Mark("not done", f"{centre} is not marked", indicated, source)
    teams_left = teams_at(desk, centre)
    steps = outage_steps(desk, outage)
    did = f"{outage}; {steps.progress}; {count(len(teams_left), 'team')} left there"
    done = Mark(done_if(not steps.left and not teams_left), did, indicated, source)
    return paper.checked(done, {"moved_to": outage.alternative})


MARKERS: dict[str, Callable[[Paper], Mark]] = {
    "forecast": mark_figures,
    "level": _mark_level,
    "decide": _mark_decide,
    "staff": _mark_staff,
    "confirm": _mark_confirm,
    "return": _mark_return,
    "centre": _mark_centre,
}
