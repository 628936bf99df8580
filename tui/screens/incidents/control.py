"""Control of an incident: the steps that its level asks for, and changing that level."""

from collections.abc import Sequence
from dataclasses import replace

from models.common.words import listed
from models.desk import Desk
from models.incidents import control
from models.incidents.control import ARRIVALS, Transfer
from models.incidents.doctrine import edition, escalation_rules
from models.incidents.documents import situation_report
from models.incidents.handovers import handover_since
from models.incidents.incident import Incident, grade, update_incident
from models.incidents.stages import Stage
from models.incidents.stages import stages as control_stages
from models.incidents.structure import imt_of, places_of
from models.incidents.to_pass_on import changes_to_pass_on
from models.logbook.checklists import Checklist
from models.people.named import doubt_about_person
from tui import styles
from tui.framework.card import Card, item
from tui.framework.document import DocumentView
from tui.framework.form import Answers, Form
from tui.screens.incidents.forms import type_question
from tui.screens.incidents.ground import GroundForm
from tui.screens.incidents.transfer import TransferForm, centre_questions, correction_form
from tui.screens.logbook.checklist import ChecklistPanel
from tui.widgets.fields import YES_NO, Question, as_typed, when
from tui.widgets.prose import Item, Paragraph

_FEWEST_LETTERS_OF_RANK = 9
"""A rank that is only partly typed is completed once it has this many letters, and only one rank starts so."""


def level_form(desk: Desk, incident: Incident, level: int) -> Form:
    ranks, source = control.authority(desk, max(level, incident.level))
    if ranks:
        rule = f"Only {listed(ranks, 'or')} may ({source})."
    else:
        rule = "This site has set no ranks for it, so none is checked. Settings can list them."

    def complete_rank(text: str) -> str:
        matches = [rank for rank in ranks if rank.lower().startswith(text.lower())]
        if len(matches) == 1 and len(text) >= _FEWEST_LETTERS_OF_RANK:
            return matches[0]
        return text

    questions = [
        Question(
            "by",
            "Reclassified by",
            "The name of the officer who changed the level.",
            required=True,
            contacts="people",
        ),
        Question(
            "rank",
            "Their rank",
            "Enter takes a grey suggestion.",
            read=complete_rank,
            required=True,
            suggest=ranks,
        ),
        Question(
            "consulted",
            "Controller consulted",
            f"{incident.controller} must be consulted first.",
            choices=YES_NO,
        ),
        Question("why", "Why", "Such as complexity, resources or duration."),
        when(desk.clock),
    ]
    if incident.has_given_up_point:
        was = f" Before Level 3 it was {incident.point}." if incident.point else ""
        hint = f"Where the Operations Officer works from now. Leave it empty for the centre.{was}"
        questions.insert(-1, Question("point", "Operations point", hint))

    def save(answers: Answers) -> str:
        consulted = answers.pop("consulted") == "yes"
        return control.reclassify(desk, incident, level, consulted=consulted, **answers)

    return Form(f"Reclassify {incident.name} to Level {level}", questions, {"at": "now"}, save, note=rule)


def _type_form(desk: Desk, incident: Incident) -> Form:
    questions = [
        replace(type_question(), required=True),
        Question(
            "by", "Decided by", "The name of the officer who decided it.", required=True, contacts="people"
        ),
        Question("why", "Why", "Such as the result of a complexity analysis."),
        when(desk.clock),
    ]
    initial = {"ics_type": as_typed(incident.ics_type), "at": "now"}
    return Form(
        f"The type of {incident.name}",
        questions,
        initial,
        lambda answers: control.set_type(desk, incident, **answers),
    )


def _control_items(desk: Desk, incident: Incident, stages: Sequence[Stage]) -> dict[str, styles.Words]:
    """Return the actions that the control card offers, each with the words shown beside it."""
    rules = escalation_rules(desk)
    items: dict[str, styles.Words] = {}
    if desk.profile.uses_ics:
        items = {stage.key: stage.text if stage.done else styles.warn(stage.text) for stage in stages}
        return items | {
            "ics_type": f"{grade(desk, incident)}. Change it",
            "staging": incident.staging or "None",
            "report": "A worksheet for the ICS 209",
        }
    if incident.level == 1:  # no stage asks for a centre yet, but one can be requested
        if incident.centre_state:
            centre = incident.centre or "A centre"
            items["centre"] = f"{centre} is {incident.centre_state}"
        else:
            items["centre"] = f"Request one ({rules.clauses.keep_control})"
    for stage in stages:
        items[stage.key] = stage.text if stage.done else styles.warn(stage.text)
    if not imt_of(desk, incident):  # a readiness team's roster names its own
        items["operations"] = incident.operations_officer or "Not named"
    if incident.at_centre and not incident.has_given_up_point:
        items["point"] = incident.point or styles.warn("Not named")
    items["report"] = "The situation report"
    items["arrival"] = f"Log one who arrives and does not take control ({rules.clauses.arrival})"
    for step in (1, -1):
        level = incident.level + step
        if level in rules.levels:
            items[f"level({step})"] = f"Reclassify it to Level {level}"
    return items


def _control_notes(desk: Desk, incident: Incident) -> list[Paragraph]:
    facts = places_of(desk, incident)
    if incident.operations_officer:
        facts.append((desk.profile.say("Operations Officer"), incident.operations_officer))
    notes: list[Paragraph] = []
    for label, value in facts:
        notes.append(Item(styles.quiet(f"{label}: "), value or "not named"))
    for transfer in reversed(control.transfers(desk, incident)):
        stamp = styles.quiet(f"{desk.clock.stamp(transfer.at)}  ")
        outgoing = transfer.outgoing or "Nobody"
        notes.append(Item(stamp, f"{outgoing} to {transfer.incoming}"))
    notes.append(styles.quiet(edition(desk, escalation_rules(desk).procedure)))
    return notes


class ControlCard(Card):
    HELP = f"The lines are the steps that its level asks for, and the cursor waits on the next. {Card.HELP}"
    BINDINGS = [
        item("u", "level(1)", "Up a level"),
        item("c", "centre", "Centre"),
        item("s", "staging", "Staging area"),
        item("v", "divisions", "Divisions"),
        item("t", "transfer", "Transfer"),
        item("h", "correct_handover", "Last handover"),
        item("o", "operations", "Operations Officer"),
        item("p", "point", "Operations point"),
        item("e", "tell", "Who to tell"),
        item("w", "pass_on", "Other changes"),
        item("k", "steps", "Checks"),
        item("y", "ics_type", "Type"),
        item("r", "report", "SitRep"),
        item("a", "arrival", "Senior officer"),
        item("D", "level(-1)", "Down a level"),
    ]

    def __init__(self, incident: Incident) -> None:
        super().__init__(incident.name)
        self._incident = incident
        self.about = incident.id

    def load(self) -> None:
        desk = self.desk
        incident = desk.store.get(Incident, self._incident.id) or self._incident
        self._incident = incident
        self.retitle(f"{desk.profile.say('Control of')} {incident.name}: {grade(desk, incident)}")
        stages = control_stages(desk, incident)
        next_item = next((stage.key for stage in stages if not stage.done), "transfer")
        items = _control_items(desk, incident, stages)
        if handover := handover_since(desk, incident, None):
            items["correct_handover"] = f"Read or correct what {handover.incoming} was told"
        self.show(items, _control_notes(desk, incident), next_item)

    def action_level(self, by: int) -> None:
        self.open(level_form(self.desk, self._incident, self._incident.level + by))

    def action_ics_type(self) -> None:
        self.open(_type_form(self.desk, self._incident))

    def _open_places_form(self, questions: list[Question], what: str) -> None:
        def save(answers: Answers) -> str:
            given = ", ".join(answer for answer in answers.values() if answer)
            summary = update_incident(self.desk, self._incident, f"{what} {given}", **answers)
            doubt = doubt_about_person(self.desk, answers.get("operations_officer", ""))
            return f"{doubt}. {summary}" if doubt else summary

        self.open(Form(f"{self._incident.name}: {what}", questions, dict(self._incident), save))

    def action_centre(self) -> None:
        self._open_places_form(centre_questions(), "control centre")

    def action_staging(self) -> None:
        self._open_places_form([Question("staging", "Staging area")], "staging area")

    def action_point(self) -> None:
        hint = "Where the Operations Officer works from, in the field."
        self._open_places_form([Question("point", "Operations point", hint)], "operations point")

    def action_operations(self) -> None:
        question = Question("operations_officer", "Operations Officer", contacts="people")
        self._open_places_form([question], "Operations Officer")

    def action_divisions(self) -> None:
        self.open(GroundForm(self.desk, self._incident).starting_on("divisions"))

    def action_transfer(self) -> None:
        def ask_who_was_told(transfer: Transfer | None) -> None:
            if transfer:
                self.reload()  # the incident now has a new controller, whose transfer is the one to tell of
                self.action_tell()

        self.app.push_screen(TransferForm(self.desk, self._incident), ask_who_was_told)

    def action_correct_handover(self) -> None:
        if handover := handover_since(self.desk, self._incident, None):
            self.open(correction_form(self.desk, self._incident, handover))

    def action_tell(self) -> None:
        if checklist := control.latest_telling(self.desk, self._incident):
            self.open(ChecklistPanel(checklist, escalation_rules(self.desk).procedure.cite))

    def action_pass_on(self) -> None:
        def reload() -> Checklist:
            """An undo can change the incident while the checklist is open."""
            return changes_to_pass_on(self.desk, self.desk.store.get(Incident, self.about) or self._incident)

        self.open(ChecklistPanel(reload(), reload=reload))

    def action_steps(self) -> None:
        checklist = control.level_steps(self.desk, self._incident)
        self.open(ChecklistPanel(checklist, escalation_rules(self.desk).procedure.cite))

    def action_report(self) -> None:
        self.open(DocumentView(situation_report(self.desk, self._incident)))

    def action_arrival(self) -> None:
        questions = [
            Question("name", "Name", required=True, contacts="people"),
            Question("rank", "Rank", required=True),
            Question("doing", "The officer then", choices={each: each for each in ARRIVALS}),
            when(self.desk.clock),
        ]
        caption = f"A senior officer arrives at {self._incident.name}, and does not take control"

        def save(answers: Answers) -> str:
            return control.senior_arrives(self.desk, self._incident, **answers)

        self.open(Form(caption, questions, {"at": "now"}, save))
