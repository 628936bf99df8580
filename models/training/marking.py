"""Marking a task from what the trainee stored, by the same rules that the live app uses.

Incidents and the log are marked here. The other subjects each have a `marking_` module of their own.
"""

from collections.abc import Callable
from datetime import datetime

from models.desk import Desk
from models.incidents.doctrine import escalation_rules, planning_rules
from models.incidents.incident import Incident
from models.incidents.needs import PLAN_NAMES, needs_now
from models.incidents.stages import stages
from models.incidents.versions import plan_in
from models.logbook.log import read_log
from models.returns import progress
from models.training import marking_changes, marking_readiness, marking_standing, marking_teams
from models.training.expectations import is_filler
from models.training.marks import Mark, Paper, done_if


def _first_incident(desk: Desk) -> Incident | None:
    return min(desk.store.find(Incident), key=lambda incident: incident.reported, default=None)


def _mark_escalate(paper: Paper) -> Mark:
    rules = escalation_rules(paper.desk)
    incident = _first_incident(paper.desk)
    level = paper.task.level
    indicated = f"Level {level}, controlled from a centre, with each step done"
    source = rules.procedure.clause(rules.levels[level].clause)
    if not incident:
        return Mark("not done", "No incident", indicated, source)
    stages_left = [stage.text for stage in stages(paper.desk, incident) if not stage.done]
    did = "; ".join([f"Level {incident.level}, under {incident.controller}", *stages_left])
    done = Mark(done_if(incident.level >= level and not stages_left), did, indicated, source)
    if incident.level < level:
        return done
    return paper.checked(
        done, {"controller": incident.controller, "centre": incident.centre, "staging": incident.staging}
    )


def _mark_plan(paper: Paper) -> Mark:
    rules = planning_rules(paper.desk)
    incident = _first_incident(paper.desk)
    source = rules.procedure.clause(rules.clauses.summary)
    if not incident:
        return Mark("not done", "No incident", "A plan", source)
    needs = needs_now(paper.desk, incident)
    plan = plan_in(paper.desk, incident, "current")
    plan_suffices = plan and (needs.plan != "full" or plan.content.kind != "summary")
    log_entry_suffices = needs.plan == "log-entry" and incident.strategy
    did = f"{plan.name}, authorised by {plan.authorised_by}" if plan else "No plan is authorised"
    indicated = f"{PLAN_NAMES[needs.plan]}, for {needs.why}"
    objective = "; ".join(each.text for each in plan.content.objectives) if plan else incident.strategy
    done = Mark(
        done_if((plan_suffices or log_entry_suffices) and not is_filler(objective)), did, indicated, source
    )
    return paper.checked(done, {"objective": objective}) if objective else done


def _mark_log(paper: Paper) -> Mark:
    indicated = f"An entry that mentions '{paper.task.words}'"
    source = "the scenario; not doctrine"
    for line in read_log(paper.desk):
        if line.entry and line.matches(paper.task.words):
            return Mark("right", line.text, indicated, source)
    return Mark("not done", "No such entry", indicated, source)


_MARKERS: dict[str, Callable[[Paper], Mark]] = {
    **marking_readiness.MARKERS,
    **marking_changes.MARKERS,
    **marking_teams.MARKERS,
    "escalate": _mark_escalate,
    "plan": _mark_plan,
    "log": _mark_log,
    **marking_standing.MARKERS,
}


def mark(paper: Paper) -> Mark:
    return _MARKERS[paper.task.kind](paper)


def own_deadline(paper: Paper) -> datetime | None:
    """Return the deadline that the procedure itself sets for a task, if it sets one."""
    if paper.task.kind == "return":
        return progress.return_due(paper.desk, paper.day)
    if paper.task.kind == "plan":
        incident = _first_incident(paper.desk)
        if incident:
            return needs_now(paper.desk, incident).summary_due
    return None
