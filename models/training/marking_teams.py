"""Marking the tasks of a strike team: forming it, briefing it, its departure and its mishaps."""

from collections.abc import Callable

from models.common.words import count
from models.desk import Desk
from models.intake.text import fold
from models.logbook.checklists import Checklist, Tick
from models.store.past import Revision, revisions
from models.teams import composition, review
from models.teams.convoy import Convoy, Trip, trip_of, trip_on
from models.teams.departure import departure_checks
from models.teams.doctrine import team_rules
from models.teams.drivers import night_driving
from models.teams.route_checks import impossible_distances
from models.teams.team import Team, in_order
from models.teams.tracking import mishaps_of
from models.training.expectations import Found, is_filler
from models.training.marks import Mark, Paper, done_if


def _latest_team(desk: Desk) -> Team | None:
    """Find the team that is marked, which is the last one formed and not cancelled."""
    for team in reversed(in_order(desk.store.find(Team))):
        if team.status != "cancelled":
            return team
    return None


def _latest_trip(desk: Desk) -> Trip | None:
    if team := _latest_team(desk):
        return trip_of(desk, team)
    return None


def _mark_team(paper: Paper) -> Mark:
    rules = team_rules(paper.desk)
    team = _latest_team(paper.desk)
    whole_composition = composition.compare(rules, paper.task.composition, []).lacks
    indicated = f"A strike team of {whole_composition}"
    source = rules.procedure.clause(rules.clauses.compositions)
    if not team:
        return Mark("not done", "Formed no team", indicated, source)
    did = f"{team.name}, {count(len(team.units), 'vehicle')}"
    if lacks := composition.compare(rules, paper.task.composition, team.units).lacks:
        return Mark("not done", f"{did}, short of {lacks}", indicated, source)
    if team.kind != "strike-team":
        return Mark("wrong", did, indicated, source)
    region = "interstate" if team.interstate else team.region
    wanted = fold(paper.task.expects.get("vehicle", ""))
    callsigns = [unit.callsign for unit in team.units]
    vehicle = next(
        (callsign for callsign in callsigns if wanted in fold(callsign)), callsigns[0] if callsigns else ""
    )
    found: Found = {"region": region, "leader": team.leader, "vehicle": vehicle}
    return paper.checked(Mark("right", did, indicated, source), found)


def _departure(desk: Desk, trip: Trip) -> Revision[Convoy]:
    """The change that logged a trip's departure."""
    plans = revisions(desk.store, Convoy, [trip.convoy.id])
    still_here = max((each.position for each in plans if not (each.record and each.record.logged)), default=0)
    return next(each for each in plans if each.position > still_here)


def _as_it_left(paper: Paper, trip: Trip) -> Trip:
    """A briefing that was asked for before the departure is marked as the crews had it, and not as it was mended."""
    left = _departure(paper.desk, trip) if trip.convoy.logged else None
    if not left or not left.record or left.at < paper.set_at:
        return trip
    return trip_on(paper.desk, trip.team, left.record.replace(logged={}))


def _mark_briefing(paper: Paper) -> Mark:
    rules = team_rules(paper.desk)
    trip = _latest_trip(paper.desk)
    indicated = (
        "All eleven items, no distance far under the estimate, no drive too long without a break, "
        "and no leg beyond fuel range"
    )
    source = rules.procedure.clause(rules.clauses.briefing)
    if not trip:
        return Mark("not done", "No convoy is planned", indicated, source)
    has_left = bool(trip.convoy.logged)
    trip = _as_it_left(paper, trip)
    lacking = [item.lower() for item in review.missing(rules, trip.plan, trip.table)]
    faults = [f"It does not give: {'; '.join(lacking)}"] if lacking else []
    faults += [*review.dangers(trip.plan, trip.table), *impossible_distances(trip.table)]
    plan = trip.plan
    written = {"welfare": plan.welfare, "fuel": plan.fuel}
    faults += [f"Its {key} says only '{text}'" for key, text in written.items() if text and is_filler(text)]
    found: Found = {
        "from": plan.origin,
        "destination": plan.destination,
        "leave_by": plan.depart,
        "arrive_by": trip.table.eta,
        "channel": plan.channel,
        "road_conditions": plan.road_conditions,
        "least_km": round(sum(stage.km or 0 for stage in trip.table.stages)),
    }
    did = ". ".join(faults) or "A complete briefing"
    lesson = [
        f"{text}. That costs no mark, as the procedure does not bar it, but tired drivers are most at risk then."
        for text in night_driving(trip.table)
    ]
    is_mistaken = bool(faults) and (has_left or not lacking)
    return paper.checked(Mark(done_if(not faults), did, indicated, source, lesson, is_mistaken), found)


def _checks_made_before_leaving(desk: Desk, trip: Trip, checks: Checklist) -> set[str]:
    """The keys of the checks that were ticked when the departure was logged. One ticked on the road does not count."""
    left = _departure(desk, trip).position
    ticks = [tick.id for tick in (*checks.ticks.values(), *checks.outdated.values())]
    then = {
        each.record_id: each.record for each in revisions(desk.store, Tick, ticks) if each.position < left
    }
    return {tick.step for tick in then.values() if tick}


def _mark_depart(paper: Paper) -> Mark:
    rules = team_rules(paper.desk)
    trip = _latest_trip(paper.desk)
    indicated = "Make every check, then leave"
    source = rules.procedure.clause(rules.clauses.assembly)
    if not trip or not trip.convoy.logged:
        return Mark("not done", "Logged no departure", indicated, source)
    checks = departure_checks(paper.desk, trip.team, trip.convoy)
    made = _checks_made_before_leaving(paper.desk, trip, checks)
    if missed := [step.text for key, step in checks.steps.items() if key not in made]:
        did = f"Left, with checks {len(made)} of {len(checks.steps)} done"
        return Mark("wrong", did, indicated, source, [f"Not checked: {text}." for text in missed])
    return Mark("right", f"Left, with checks {len(made)} of {len(checks.steps)} done", indicated, source)


def _mark_mishap(paper: Paper) -> Mark:
    rules = team_rules(paper.desk)
    mishap = rules.mishaps[paper.task.mishap]
    source = rules.procedure.clause(rules.clauses.travelling)
    expected = "; ".join(str(step) for step in mishap.steps.values())
    logged = []
    if team := _latest_team(paper.desk):
        logged = [
            (event, steps)
            for event, steps in mishaps_of(paper.desk, team)
            if event.mishap == paper.task.mishap
        ]
    if not logged:
        return Mark("not done", f"Logged no {mishap.title.lower()}", expected, source)
    event, steps = logged[-1]
    _title, _, vehicle = event.text.partition(". ")[0].partition(": ")
    done = Mark(done_if(not steps.left), f"{mishap.title}: {steps.progress}", expected, source)
    return paper.checked(done, {"vehicle": vehicle})


MARKERS: dict[str, Callable[[Paper], Mark]] = {
    "team": _mark_team,
    "briefing": _mark_briefing,
    "depart": _mark_depart,
    "mishap": _mark_mishap,
}
