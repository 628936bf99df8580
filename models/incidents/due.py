"""Where each incident's planning stands, and what is due for it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from models.common.due import Due, Harm
from models.common.words import listed
from models.desk import Desk
from models.incidents.acknowledging import still_to_chase, who_has_not
from models.incidents.amendments import missed_amendments
from models.incidents.assigning import teams_at
from models.incidents.closing import resources_left_over, teams_left_over
from models.incidents.control import doubt_about_controller
from models.incidents.distribution import holders, in_the_field
from models.incidents.doctrine import PlanningClauses, cited, planning_rules
from models.incidents.escape_routes import routes_in_doubt
from models.incidents.handovers import safety_news
from models.incidents.incident import Incident, open_incidents
from models.incidents.needs import PlanKind, needs_now
from models.incidents.notifying import (
    Notice,
    announces_old_plan,
    change_untold,
    is_in_force,
    notices_to_chase,
    untold_plans,
    warnings_in_force,
)
from models.incidents.out_of_date import changes_since, plan_news
from models.incidents.overtaken import corrections_to, is_only_doubted
from models.incidents.resources import overdue_resources, resources_at
from models.incidents.stages import stages_due
from models.incidents.structure import imt_of
from models.incidents.structure_changes import ESCAPE_ROUTE
from models.incidents.to_pass_on import closures_to_pass_on
from models.incidents.versions import ActionPlan, plan_in, plans_of
from models.incidents.weather import weather_doubts
from models.intake.text import fold
from models.people.named import doubt_about_person
from models.teams.convoy import latest_convoy


@dataclass(frozen=True)
class OwedPlan:
    """The planning that an incident still owes. Code decides by its other fields, never by the words of `text`."""

    kind: PlanKind
    text: str
    deadline: datetime | None = None
    unless_contained: bool = False
    """The plan is owed only if the incident is still going at the deadline."""


class _Task(NamedTuple):
    text: str
    card_action: str
    """The action of the incident's card that deals with the task."""
    deadline: datetime | None = None
    harm: Harm = Harm.ORDINARY


def _planned_until(desk: Desk, incident: Incident, current: ActionPlan) -> datetime:
    """When the authorised plans first leave a gap."""
    until = current.content.end
    waiting = [plan.content for plan in plans_of(desk, incident) if plan.status == "waiting"]
    for content in sorted(waiting, key=lambda each: each.start):
        if content.start <= until:
            until = content.end
    return until


def _is_being_worked(desk: Desk, incident: Incident) -> bool:
    """Whether an incident is going, or is contained with a crew still assigned."""
    return incident.status == "going" or any(
        each.status == "assigned" for each in resources_at(desk, incident)
    )


def find_owed_plan(desk: Desk, incident: Incident) -> OwedPlan | None:
    """Return the planning that an incident owes next, or None if it owes none."""
    rules = planning_rules(desk)
    clauses = rules.clauses
    needs = needs_now(desk, incident)
    current = plan_in(desk, incident, "current")
    if incident.status == "closed":
        return None

    if current:
        is_summary = current.content.kind == "summary"
        if needs.plan == "full" and is_summary and not desk.profile.uses_ics:
            return OwedPlan("full", f"write the full plan ({clauses.full})")
        if _is_being_worked(desk, incident):
            text = f"the next period's plan ({clauses.shift_plan})"
            return OwedPlan(
                "summary" if is_summary else "full", text, _planned_until(desk, incident, current)
            )
        return None

    if desk.profile.uses_ics:
        is_owed = (
            needs.plan != "log-entry"
            and incident.status == "going"
            and not plan_in(desk, incident, "waiting")
        )
        return OwedPlan("full", f"a written plan ({clauses.shift_plan})") if is_owed else None
    if needs.summary_due:
        text = f"IAP Summary ({clauses.summary})"
        if waiting := plan_in(desk, incident, "waiting"):
            text = f"a plan for now, as v{waiting.number} starts only at {desk.clock.time(waiting.content.start)}"
        elif needs.outlasted_log_entry:
            text = f"outlasted its log entry; {text}"
        return OwedPlan("summary", text, needs.summary_due)
    if not incident.strategy:
        return OwedPlan("log-entry", f"log its control strategy ({clauses.log_entry})")
    if incident.status == "going":
        deadline = incident.reported + timedelta(hours=rules.hours)
        return OwedPlan(
            "summary", "mark it contained, or write an IAP Summary", deadline, unless_contained=True
        )
    return None


def plan_owed(desk: Desk, incident: Incident) -> tuple[str, datetime | None] | None:
    """Return the text and the deadline of the planning that an incident owes, or None if it owes none."""
    owed = find_owed_plan(desk, incident)
    return (owed.text, owed.deadline) if owed else None


def _distribution_tasks(desk: Desk, incident: Incident, clauses: PlanningClauses) -> Iterator[_Task]:
    current = plan_in(desk, incident, "current")
    if current and current.has_ended(desk.clock.now()) and not plan_in(desk, incident, "waiting"):
        return  # the next plan has to be written before there is any to give
    everyone = holders(desk, incident)
    if current:
        field_names = in_the_field(desk, incident)
        not_given = [holder for holder in everyone if not holder.copy and holder.name in field_names]
        if not_given:
            yield _Task(f"give the plan to {listed((each.name for each in not_given), most=2)}", "distribute")
    out_of_date = [holder for holder in everyone if holder.has_old_plan]
    if out_of_date:
        yield _Task(
            f"{len(out_of_date)} holding an old plan{cited(clauses.distribute)}",
            "distribute",
            harm=Harm.TEAM_AT_RISK,
        )


def _acknowledgement_tasks(desk: Desk, incident: Incident, notices: Iterable[Notice]) -> Iterator[_Task]:
    for notice in notices:
        checklist = still_to_chase(desk, incident, notice)
        if unanswered := checklist.left:
            if not is_in_force(desk, notice):
                names = listed(who_has_not(desk, incident, notice, checklist))
                text = f"check on {names}, who never acknowledged {notice.name}, now ended"
                yield _Task(text, "notices", harm=Harm.TEAM_WILL_FAIL)
            elif announces_old_plan(desk, incident, notice):
                never = f"{len(unanswered)} never acknowledged {notice.name}"
                text = f"{never}, which is out of date. Brief them on the plan in force"
                yield _Task(text, "notices", harm=Harm.TEAM_AT_RISK)
            elif corrections_to(desk, incident, notice):
                text = f"{len(unanswered)} to acknowledge {notice.name}, which needs correcting first"
                yield _Task(text, "notices", harm=Harm.TEAM_WILL_FAIL)
            else:
                yield _Task(
                    f"{len(unanswered)} to acknowledge {notice.name}", "notices", harm=Harm.TEAM_WILL_FAIL
                )


def _briefing_tasks(desk: Desk, incident: Incident, clauses: PlanningClauses) -> Iterator[_Task]:
    untold = change_untold(desk, incident)
    if untold and (missed := next(missed_amendments(desk, incident, untold), None)):
        text = f"v{untold.number} lacks the later changes in v{missed.number}. Authorise a new version, and brief it"
        yield _Task(text, "plan", harm=Harm.TEAM_WILL_FAIL)
    elif untold:
        text = f"tell everyone what v{untold.number} changes{cited(clauses.changes)}"
        yield _Task(text, "notices", harm=Harm.TEAM_WILL_FAIL)
    elif (ended := untold_plans(desk, incident)) and _is_being_worked(desk, incident):
        text = f"v{ended[-1].number}'s changes were never briefed. Brief them with the next plan"
        yield _Task(text, "plan", harm=Harm.TEAM_AT_RISK)


def _notice_tasks(desk: Desk, incident: Incident, clauses: PlanningClauses) -> Iterator[_Task]:
    """A warning that is in force comes before any other notice."""
    live = warnings_in_force(desk, incident)
    yield from _acknowledgement_tasks(desk, incident, live)
    if doubted := listed(routes_in_doubt(desk, incident), most=3):
        text = f"the route for {doubted} may be cut. Tell those who use it, and change or check it"
        yield _Task(text, "escape_routes", harm=Harm.TEAM_WILL_FAIL)
    yield from _briefing_tasks(desk, incident, clauses)
    for warning in live:
        if is_only_doubted(desk, incident, warning):
            text = f"{warning.name} names a place, route, person or channel that has changed. Check it, and reissue it"
            yield _Task(text, "notices", harm=Harm.TEAM_WILL_FAIL)
        elif corrections_to(desk, incident, warning):
            text = f"{warning.name} gives an order that no longer holds. Replace it with a corrected one"
            yield _Task(text, "notices", harm=Harm.TEAM_WILL_FAIL)
        elif not warning.until:
            yield _Task(f"{warning.name} is in force until you end it", "notices")
    others = [notice for notice in notices_to_chase(desk, incident) if notice not in live]
    yield from _acknowledgement_tasks(desk, incident, others)


def _is_said_with_briefing(desk: Desk, incident: Incident) -> bool:
    """Whether the briefing's item already says that a plan is out of date. That item names no escape route."""
    untold = change_untold(desk, incident)
    if not untold or not any(missed_amendments(desk, incident, untold)):
        return False
    return not any(each.what.endswith(ESCAPE_ROUTE) for each in changes_since(desk, incident, untold))


def _command_tasks(desk: Desk, incident: Incident) -> Iterator[_Task]:
    """Doubts about the controller and the commanders. A controller at the centre cannot command on the ground too."""
    if doubt := doubt_about_controller(desk, incident.controller, incident.level):
        yield _Task(doubt, "control")
    commanders = {each.commander for each in incident.sectors} | {
        each.commander for each in incident.divisions
    }
    for name in sorted(filter(None, commanders)):
        if doubt := doubt_about_person(desk, name):
            yield _Task(f"{doubt}, but is a commander", "control")
        if incident.at_centre and fold(name) == fold(incident.controller):
            yield _Task(
                f"{name} is the controller, and is still a commander. Name another commander", "control"
            )


def _tasks(desk: Desk, incident: Incident, clauses: PlanningClauses) -> list[_Task]:
    tasks = []
    if owed := find_owed_plan(desk, incident):
        # A log entry's control strategy is written in the incident's details.
        card_action = "details" if owed.kind == "log-entry" else "plan"
        current = plan_in(desk, incident, "current")
        harm = Harm.TEAM_AT_RISK if current and current.has_ended(desk.clock.now()) else Harm.ORDINARY
        tasks.append(_Task(owed.text, card_action, owed.deadline, harm))
    if incident.to_reassess and not desk.profile.uses_ics:
        tasks.append(_Task(f"assess it again, now that it is Level {incident.level}", "details"))
    if (news := plan_news(desk, incident)) and not _is_said_with_briefing(desk, incident):
        tasks.append(_Task(news[0].lower() + news[1:], "plan", harm=Harm.TEAM_AT_RISK))
    if hazard := safety_news(desk, incident):
        text = f"amend the plan with what the handover said of safety: {hazard}"
        tasks.append(_Task(text, "plan", harm=Harm.TEAM_WILL_FAIL))
    for doubt in weather_doubts(desk, incident):
        tasks.append(_Task(doubt[0].lower() + doubt[1:], "plan", harm=Harm.TEAM_AT_RISK))
    tasks += _command_tasks(desk, incident)
    for resource in overdue_resources(incident, desk.clock.now()):
        tasks.append(_Task(f"{resource.name} has not arrived", "resources", resource.eta, Harm.TEAM_AT_RISK))
    if incident.sectors or incident.divisions:
        unplaced = (each for each in resources_at(desk, incident) if each.lacks_a_place)
        if names := listed((each.name for each in unplaced), most=2):
            tasks.append(_Task(f"give a sector to {names}, or stage or release them", "resources"))
    placed = [team for team, sector in teams_at(desk, incident) if sector]
    if names := listed(
        (team.name for team in placed if team.status == "forming" and not latest_convoy(desk, team)), most=2
    ):
        tasks.append(_Task(f"no convoy is planned for {names}, so there is no ETA", "resources"))
    imt = imt_of(desk, incident)
    if imt and incident.status == "going":
        text = f"hand over from {imt.name}, whose shift ends"
        tasks.append(_Task(text, "control", imt.ended_at or imt.finish))
    for stage in stages_due(desk, incident):
        harm = Harm.TEAM_AT_RISK if stage.key == "pass_on" else Harm.ORDINARY
        tasks.append(_Task(stage.text[0].lower() + stage.text[1:], "control", harm=harm))
    tasks += _distribution_tasks(desk, incident, clauses)
    tasks += _notice_tasks(desk, incident, clauses)
    return tasks


def incidents_due(desk: Desk) -> Iterator[Due]:
    clauses = planning_rules(desk).clauses
    for incident in open_incidents(desk):
        for task in _tasks(desk, incident, clauses):
            yield Due(
                f"{incident.name}: {task.text}",
                "incidents",
                subject=incident.id,
                at=task.deadline,
                harm=task.harm,
                then=f"open_card('{task.card_action}')",
            )
    for closed, untold in closures_to_pass_on(desk):
        text = f"Tell {listed(step.tell for step in untold)} that {closed.name} is closed"
        yield Due(text, "incidents", subject=closed.id, then="open_card('control')")
    for team, closed in teams_left_over(desk):
        text = f"Release or reassign {team.name}: {closed.name} is closed"
        yield Due(text, "teams", subject=team.id, harm=Harm.TEAM_AT_RISK, then="open_card")
    for names, closed in resources_left_over(desk):
        text = f"Release {listed(names, most=3)}: {closed.name} is closed"
        yield Due(text, "incidents", subject=closed.id, harm=Harm.TEAM_AT_RISK, then="open_card('resources')")
