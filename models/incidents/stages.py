"""The stages of control that an incident's level asks for, and which of them are done."""

from dataclasses import dataclass

from models.common.words import count, listed
from models.desk import Desk
from models.incidents.control import control_place, latest_telling, level_steps
from models.incidents.doctrine import EscalationClauses, cited, escalation_rules
from models.incidents.incident import Incident
from models.incidents.to_pass_on import (
    changes_to_pass_on,
    is_for_driving_out,
    name_to_tell,
    news_in_brief,
    tells_of_lower_level,
)
from models.logbook.checklists import Checklist


@dataclass(frozen=True)
class Stage:
    key: str
    text: str
    done: bool


def _centre_stage(incident: Incident, clauses: EscalationClauses) -> Stage:
    if incident.level == 3:
        required_state = "fully operational"
        clause = clauses.operational
    else:
        required_state = "established"
        clause = clauses.keep_control
    if incident.centre_state in (required_state, "fully operational"):
        return Stage("centre", f"{incident.centre}, {incident.centre_state}", done=True)
    return Stage("centre", f"The centre is not yet {required_state} ({clause})", done=False)


def _staging_stage(incident: Incident, clauses: EscalationClauses) -> Stage:
    if incident.staging:
        return Stage("staging", incident.staging, done=True)
    return Stage(
        "staging",
        f"Establish a staging area{cited(clauses.staging if incident.level == 2 else '')}",
        done=False,
    )


def _divisions_stage(incident: Incident, clauses: EscalationClauses) -> Stage:
    divisions = incident.divisions
    if divisions and all(division.commander and division.point for division in divisions):
        return Stage("divisions", listed(division.name for division in divisions), done=True)
    text = f"Appoint divisions, with commanders and points ({clauses.divisions})"
    return Stage("divisions", text, done=False)


def _transfer_stage(desk: Desk, incident: Incident, clauses: EscalationClauses) -> Stage:
    if not incident.controller:
        return Stage("transfer", desk.profile.say("Name the controller"), done=False)
    if incident.level > 1 and not incident.at_centre and not desk.profile.uses_ics:
        clause = clauses.operational if incident.level == 3 else clauses.operations_officer
        return Stage("transfer", f"Transfer control to the centre ({clause})", done=False)
    return Stage("transfer", f"{incident.controller}, at {control_place(desk, incident)}", done=True)


def _tell_stage(checklist: Checklist) -> Stage:
    untold = [step.tell for step in checklist.left]
    if untold:
        return Stage("tell", f"Tell {listed(untold)} that {checklist.title}", done=False)
    return Stage("tell", f"All were told that {checklist.title}", done=True)


def _pass_on_stage(checklist: Checklist) -> Stage:
    """A crew's own orders are named before those of a place that it is leaving."""
    first = min(checklist.left, key=is_for_driving_out)
    news = first.text
    whom = listed(
        f"{step.tell}'s new leader"
        if key in checklist.outdated and not is_for_driving_out(step)
        else name_to_tell(step)
        for key, step in checklist.steps.items()
        if key not in checklist.ticks and step.text == news
    )
    text = f"Tell {whom}: {news_in_brief(first)}"
    if others := {step.text for step in checklist.left} - {news}:
        text += f" (and {count(len(others), 'more change')} to pass on)"
    return Stage("pass_on", text, done=False)


def _checks_stage(desk: Desk, incident: Incident) -> Stage:
    checklist = level_steps(desk, incident)
    return Stage("steps", f"Level {incident.level} checks: {checklist.progress}", done=not checklist.left)


def stages(desk: Desk, incident: Incident) -> list[Stage]:
    """Return the stages of control that the incident's level asks for, in the order in which they are done."""
    clauses = escalation_rules(desk).clauses
    level = 1 if desk.profile.uses_ics else incident.level
    required = []
    if (changes := changes_to_pass_on(desk, incident)).left:
        required.append(_pass_on_stage(changes))
    if level > 1:
        required.append(_centre_stage(incident, clauses))
        required.append(_staging_stage(incident, clauses))
    if level == 3:
        required.append(_divisions_stage(incident, clauses))
    required.append(_transfer_stage(desk, incident, clauses))
    checklist = latest_telling(desk, incident)
    # Once the level has fallen, the ticks are from when it was last at this level, and say nothing of now.
    if checklist and (checklist.left or not tells_of_lower_level(changes)):
        required.append(_tell_stage(checklist))
    if level > 1:
        required.append(_checks_stage(desk, incident))
    return required


def next_stage(desk: Desk, incident: Incident) -> Stage | None:
    """Return the first stage of control that is not yet done, if there is one."""
    return next((stage for stage in stages(desk, incident) if not stage.done), None)


def stages_due(desk: Desk, incident: Incident) -> list[Stage]:
    """Any changes to pass on, and the next stage of control, so that neither hides the other."""
    waiting = [stage for stage in stages(desk, incident) if not stage.done]
    return waiting[:2] if waiting and waiting[0].key == "pass_on" else waiting[:1]
