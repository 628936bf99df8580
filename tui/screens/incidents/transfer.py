"""The form that hands an incident's control over."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.incidents import control
from models.incidents.control import SMEACS, Transfer
from models.incidents.doctrine import EscalationClauses, escalation_rules
from models.incidents.escape_routes import routes_in_doubt
from models.incidents.handovers import briefing_to_offer, correct_handover, take_into_open_draft
from models.incidents.incident import CentreState, Incident, situation_written
from models.incidents.notifying import warnings_in_force
from models.incidents.old_places import old_places_in_words
from models.intake.text import one_line
from models.readiness.decisions import Imt
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, as_typed, when


def centre_questions() -> list[Question]:
    states = {state: state or "none" for state in get_args(CentreState)}
    return [
        Question("centre", "Control centre", "An ICC, or a control vehicle."),
        Question("centre_state", "The centre is", choices=states),
        Question(
            "point",
            "Control point",
            "At the scene. Once the centre has control, it is the operations point.",
        ),
    ]


def _team_question(desk: Desk, teams: Sequence[Imt]) -> Question:
    choices = {"": "no"}
    for team in teams:
        choices[team.id] = f"{team.name}, {team.icc}, {team.day:%a} {team.hours(desk.clock)}"
    hint = "It brings its controller, centre and roster."
    return Question("imt", "A readiness team takes it", hint, choices=choices)


def _handover_questions(clauses: EscalationClauses) -> list[Question]:
    questions = []
    heading = f"The SMEACS handover ({clauses.handover})" if clauses.handover else "The briefing"
    for key, label in SMEACS.items():
        hint = "As briefed. Write 'nil' if there is none."
        questions.append(Question(key, label, hint, required=True, section=heading, is_long=True))
        heading = ""  # only the first question carries the heading
    return questions


def _transfer_questions(desk: Desk, incident: Incident, teams: Sequence[Imt]) -> list[Question]:
    clauses = escalation_rules(desk).clauses
    questions = []
    if teams:
        questions.append(_team_question(desk, teams))
    questions += [
        Question("incoming", "New controller", required=True, contacts="people"),
        Question("rank", "Their rank"),
    ]
    if desk.profile.uses_ics:
        questions.append(Question("point", "Control point"))
    else:
        places = {"no": "the control point", "yes": "the centre"}
        questions += [Question("at_centre", "They control it from", choices=places)]
        questions += [
            each for each in centre_questions() if each.key != "point" or not incident.has_given_up_point
        ]
    if incident.controller and not desk.profile.uses_ics:
        hint = f"{incident.controller} generally does, once the centre has control ({clauses.operations_officer})."
        if incident.at_centre:
            hint = f"Yes only if {incident.controller} stays on, and takes over Operations."
        questions.append(Question("to_operations", "Former IC runs Operations", hint, choices=YES_NO))
    questions.append(when(desk.clock))
    if incident.controller:
        questions += _handover_questions(clauses)
    return questions


def _initial_transfer_answers(desk: Desk, incident: Incident) -> Answers:
    """Fill in the transfer form from the incident, and its briefing from the plan or the last handover."""
    moving_to_centre = incident.level > 1 and not incident.at_centre
    initial = {key: as_typed(value) for key, value in incident}
    initial |= {
        "rank": "",
        "at": "now",
        "at_centre": as_typed(incident.at_centre or moving_to_centre),
        "to_operations": as_typed(moving_to_centre),
    }
    return initial | briefing_to_offer(desk, incident)


def correction_form(desk: Desk, incident: Incident, transfer: Transfer) -> Form:
    """The form that puts right what was recorded of a handover."""
    note = "The plan in force will quote what you correct, and telling the commanders will be due."

    def save(answers: Answers) -> str:
        return correct_handover(desk, incident, transfer, {key: one_line(answers[key]) for key in SMEACS})

    caption = f"Correct the handover to {transfer.incoming}, of {desk.clock.stamp(transfer.at)}"
    questions = _handover_questions(escalation_rules(desk).clauses)
    return Form(caption, questions, dict(transfer.briefing), save, note=note)


class TransferForm(Form):
    """The form that transfers control of an incident. Its result is the `Transfer` that it stored."""

    def __init__(self, desk: Desk, incident: Incident) -> None:
        self._incident = incident
        available = control.teams_that_could_take(desk, incident)
        self._teams = {team.id: (team, controller) for team, controller in available}
        teams = [team for team, _controller in self._teams.values()]
        caption = f"{desk.profile.say('Transfer control of')} {incident.name}"
        if incident.controller:
            caption += f", from {incident.controller}"
        questions = _transfer_questions(desk, incident, teams)
        super().__init__(caption, questions, _initial_transfer_answers(desk, incident))

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key != "imt" or self.raw[key] not in self._teams:
            return {}
        team, controller = self._teams[self.raw[key]]
        incoming = controller.name if controller else ""
        return {"incoming": incoming, "centre": f"{team.icc} ICC", "at_centre": "yes"}

    def preview(self, answers: Answers) -> styles.Words:
        team_id = answers.get("imt", "")
        warnings = [
            f"Hand over {each.name}, which is in force."
            for each in warnings_in_force(self.desk, self._incident)
        ]
        if doubted := listed(routes_in_doubt(self.desk, self._incident), most=3):
            warnings.append(f"Hand over that the route for {doubted} MAY BE CUT.")
        was = self._initial.get("safety", "")
        if was and answers.get("safety") and was not in answers["safety"]:
            warnings.append(f"Safety no longer says: {was.rstrip('.')}.")
        for key, label in SMEACS.items():
            old = old_places_in_words(self.desk, self._incident, answers.get(key, ""))
            warnings += [f"Check {label}: {each}." for each in old]
        written = situation_written(self.desk, self._incident)
        if (
            written
            and answers.get("at")
            and control.has_newer_situation(self.desk, self._incident, answers["at"])
        ):
            warnings.append(f"The incident keeps its newer situation, of {self.desk.clock.stamp(written)}.")
        elif written and answers.get("situation") == self._incident.situation:
            warnings.append(f"The situation is as written {self.desk.clock.stamp(written)}. Check each part.")
        if doubt := control.doubt_about_controller(self.desk, answers["incoming"], self._incident.level):
            warnings.append(f"{doubt}.")
        if team_id in self._teams:
            team, controller = self._teams[team_id]
            warnings.append(f"{team.region} then loses {team.name} from its readiness.")
            if not controller:
                warnings.append("It has no controller yet.")
        return styles.warn(" ".join(warnings)) if warnings else ""

    def submit(self, answers: Answers) -> Transfer:
        team_id = answers.pop("imt", "")
        team, controller = self._teams.get(team_id, (None, None))
        if team and not controller:
            raise InputError(f"{team.name} has no controller", "Roster one first.", field="imt")
        briefing = {key: one_line(answers.pop(key)) for key in SMEACS if key in answers}
        flags = {key: answers.pop(key, "") == "yes" for key in ("at_centre", "to_operations")}
        with self.desk.store.change("") as change:
            transfer = control.transfer_control(
                self.desk, self._incident, briefing=briefing, imt=team, **answers, **flags
            )
            if transfer.briefing:
                take_into_open_draft(self.desk, self._incident)
            change.summary = control.describe_transfer(self.desk, self._incident, transfer, team)
        return transfer
