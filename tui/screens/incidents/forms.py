"""An incident's assessment and its status."""

from collections.abc import Mapping
from datetime import timedelta
from functools import partial
from typing import Any

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.incidents import closing
from models.incidents import incident as incidents
from models.incidents.assigning import teams_at
from models.incidents.doctrine import planning_rules
from models.incidents.escape_routes import routes_in_doubt
from models.incidents.incident import GRADES, STATUSES, Incident
from models.incidents.needs import PLAN_NAMES, needs_now
from models.incidents.notifying import warnings_in_force
from models.incidents.road_words import trouble_in_situation
from models.incidents.versions import plan_in
from models.intake.text import one_line
from models.intake.times import write_moment
from models.intake.values import read_number
from tui import styles
from tui.framework.form import Answers, Form
from tui.screens.incidents.route_notes import routes_left_unmarked, routes_to_be_marked
from tui.widgets.fields import YES_NO, Question, as_typed, when

_UNASSESSED = {"potential": "high", "consequence": "high"}
"""A site that uses ICS is not asked these. The gravest are stored, for any Australian site that is sent the record."""


def type_question() -> Question:
    choices = {"": "-"} | {str(number): f"Type {number}" for number in range(5, 0, -1)}
    return Question("ics_type", "Type", "Type 5 is the least complex.", read=int, choices=choices)


def _assessment_questions(desk: Desk) -> list[Question]:
    grades = {"": "-"} | {str(grade): str(grade) for grade in GRADES}
    read_hours = partial(read_number, most=10_000, unit="h")
    hint = "As expected, counted from the report."
    hours = Question("contain_hours", "Hours to contain", hint, read=read_hours, required=True)
    if desk.profile.uses_ics:
        return [type_question(), hours]
    return [
        Question("potential", "Potential", required=True, choices=grades),
        Question("consequence", "Consequence", required=True, choices=grades),
        hours,
        Question("major", "A major emergency", choices=YES_NO),
    ]


def _details_questions(desk: Desk, is_new: bool) -> list[Question]:
    questions = [
        Question("name", "Name", required=True),
        when(desk.clock, "reported", "Reported"),
        *_assessment_questions(desk),
    ]
    if is_new:  # once it is open, these are changed under Control
        questions.append(Question("controller", "Incident Controller", required=True, contacts="people"))
        questions.append(Question("point", "Control point"))
    questions += [
        Question("location", "Location", "For the plan's cover."),
        Question("number", "Incident number", "As your agency's dispatch system has it."),
    ]
    if desk.follows("readiness"):
        regions = {"": "-"} | {region: region for region in desk.profile.regions}
        questions.append(
            Question("region", "Region", "Its forecast and warnings go into the plan.", choices=regions)
        )
    questions += [
        Question("area", "Area managed", "The ground that its controller answers for."),
        Question("situation", "Situation"),
        Question(
            "strategy",
            "Control strategy",
            "It goes in the log, the SitRep and the next draft. A plan's strategies replace it.",
        ),
    ]
    return questions


class DetailsForm(Form):
    """The form for an incident's details. For a new incident, its result is the `Incident` that it opened."""

    def __init__(
        self, desk: Desk, incident: Incident | None = None, known: Mapping[str, str] | None = None
    ) -> None:
        self._incident = incident
        if incident:
            caption = f"Details of {incident.name}"
            if incident.to_reassess:
                caption = f"Assess {incident.name} again, now that it is Level {incident.level}"
            initial = {key: as_typed(value) for key, value in incident}
            initial["reported"] = write_moment(incident.reported, desk.clock)
        else:
            caption = "A new incident"
            initial = {"reported": "now", "region": desk.site.region, **(known or {})}
        super().__init__(caption, _details_questions(desk, is_new=incident is None), initial)

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        """Make a new incident's consequence follow its potential, until the officer sets the two apart."""
        if key == "potential" and not self._incident and self.raw["consequence"] == before:
            return {"consequence": self.raw[key]}
        return {}

    def preview(self, answers: Answers) -> styles.Words:
        if self.desk.profile.uses_ics:
            return ""
        if any(answers[key] == "" for key in ("reported", "potential", "consequence", "contain_hours")):
            return styles.quiet("The plan that it needs shows here.")
        given: Answers = {**answers, "name": "-"}  # the name may not have been typed yet
        unsaved = self._incident.replace(**given) if self._incident else Incident(**given)
        needs = needs_now(self.desk, unsaved)
        rules = planning_rules(self.desk)
        headline = f"Plan: {PLAN_NAMES[needs.plan]}."
        if needs.summary_due and not (self._incident and plan_in(self.desk, self._incident, "current")):
            headline += f" The Summary and a shift plan are due {self.desk.clock.stamp(needs.summary_due)}."
        source = f"{rules.procedure.cite}. DutyDesk's interpretation: {rules.reading}."
        lines: list[styles.Words] = [styles.strong(headline), f"For {needs.why}.", styles.quiet(source)]
        if unsaved.level > 1 and unsaved.potential == unsaved.consequence == "low":
            lines.insert(0, styles.warn(f"It is Level {unsaved.level}, but is assessed as low. Check that."))
        contained_by = unsaved.reported + timedelta(hours=unsaved.contain_hours)
        if unsaved.to_reassess:
            lines.insert(
                0, styles.warn(f"These hours have it contained by {self.desk.clock.stamp(contained_by)}.")
            )
        return styles.lines(lines)

    def submit(self, answers: Answers) -> Incident | str:
        assessed = f"{answers['contain_hours']:g} h to contain"
        if self.desk.profile.uses_ics:
            answers["ics_type"] = answers["ics_type"] or None
            if answers["ics_type"]:
                assessed = f"Type {answers['ics_type']}, {assessed}"
        else:
            assessed = f"{answers['potential']} potential, {answers['consequence']} consequence, {assessed}"
        if answers.get("major") == "yes":
            assessed += ", major"
        if not self._incident:
            return incidents.open_incident(self.desk, **_UNASSESSED | answers)
        return incidents.update_incident(self.desk, self._incident, assessed, **answers, to_reassess=False)


def situation_form(desk: Desk, incident: Incident) -> Form:
    hint = "What is happening now. It goes in the log and the SitRep."
    question = Question("situation", "Situation", hint, required=True, is_long=True)

    def save(answers: Answers) -> str:
        situation = one_line(answers["situation"])
        return incidents.update_incident(
            desk, incident, f"the situation is: {situation}", situation=situation
        )

    class SituationForm(Form):
        def preview(self, answers: Answers) -> styles.Words:
            words = answers["situation"]
            trouble = trouble_in_situation(words)
            marked = routes_to_be_marked(desk, incident, trouble)
            return styles.lines([*marked, *routes_left_unmarked(desk, incident, words, trouble)])

    caption = f"The situation at {incident.name}"
    return SituationForm(caption, [question], {"situation": incident.situation}, save)


def status_form(desk: Desk, incident: Incident) -> Form:
    explain = {"closed": "Its plan and its warnings end, and its teams are no longer assigned to it."}
    questions = [
        Question("status", "Status", choices={str(each): str(each) for each in STATUSES}, explain=explain),
        when(desk.clock),
    ]
    notes = [
        styles.warn(
            f"{each.name} is in force. Closing ends it. To tell everyone, first press Esc, and end it under Warnings."
        )
        for each in warnings_in_force(desk, incident)
    ]
    if teams := [team.name for team, _ in teams_at(desk, incident)]:
        choices = {"": "decide later", "resting": "resting", "returning": "returning", "released": "released"}
        hint = f"What closing does with {listed(teams, most=2)}. One that is still forming is released."
        questions.append(Question("teams_then", "Strike teams become", hint, choices=choices))
    if others := closing.still_there(incident):
        hint = f"What closing does with {listed(others, most=2)}. Any not released stay on the due list."
        choices = {"": "decide later", "yes": "released"}
        questions.append(
            Question(
                "release_others",
                "Other resources become" if teams else "Its resources become",
                hint,
                choices=choices,
            )
        )
    if incident.status != "closed" and (untold := closing.untold_at_closing(desk, incident)):
        names = listed(dict.fromkeys(name for names in untold.values() for name in names), most=3)
        remedy = "Closing ends these reminders, so first tell anyone who is still out"
        notes.append(styles.warn(f"Not yet told of a change, under Control: {names}. {remedy}."))
    if doubted := listed(routes_in_doubt(desk, incident), most=3):
        remedy = "Closing ends that mark, so first tell everyone who has yet to drive out"
        notes.insert(0, styles.bad(f"The route for {doubted} MAY BE CUT. {remedy}."))
    if coming := closing.never_arrived(desk, incident):
        notes.append(styles.bad(f"{coming}."))
    if missing := closing.unanswered(desk, incident):
        notes.append(styles.bad(f"{missing}."))
        hint = "To close it, say how you know that those who did not acknowledge are safe."
        questions.append(Question("accounted_for", "How you know all are safe", hint))

    def save(answers: Answers) -> str:
        status = answers.pop("status")
        if status == "closed" and missing and not answers["accounted_for"]:
            raise InputError("Say how, or tick them off under Warnings", field="accounted_for")
        if status == "closed":
            release_others = bool(answers.pop("release_others", ""))
            return closing.in_brief(closing.close(desk, incident, **answers, release_others=release_others))
        return incidents.set_status(desk, incident, status, answers["at"])

    class StatusForm(Form):
        def preview(self, answers: Answers) -> styles.Words:
            if answers["status"] == "closed":
                return styles.lines(notes)
            return (
                styles.quiet("Unless you are closing it, answer only Status and When.")
                if questions[2:]
                else ""
            )

    initial = {"status": incident.status, "at": "now"}
    form = StatusForm(f"Status of {incident.name}", questions, initial, save)
    return form.add_class("many-notes")
