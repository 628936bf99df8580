"""The form that assigns strike teams and other resources at an incident."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from models.desk import Desk
from models.errors import InputError
from models.incidents import assigning
from models.incidents import incident as incidents
from models.incidents.ground import RESOURCE_STATUSES, Resource
from models.incidents.incident import Assignment, Incident
from models.incidents.structure import label_of, structure_of
from models.intake.phones import read_phone
from models.intake.times import read_moment_ahead, read_moment_past, write_moment
from models.teams.team import Team, active_teams
from tui import styles
from tui.framework.form import Answers, Form
from tui.screens.incidents.ground import phone_for_new_name
from tui.widgets.fields import Question, Row, Rows
from tui.widgets.grid import Column

_HERE = "here"
"""The answer for a team that is at this incident but in no sector. The others are a sector's id, or empty."""
_RESOURCE_TIMES = ("eta", "checked_in")


def _place_choices(desk: Desk, incident: Incident) -> dict[str, str]:
    """Sectors go by their names alone, so that typing the first letters finds one."""
    ground = structure_of(desk, incident).ground
    return {each.key: label_of(desk, each) if each.is_division else each.name for each in ground}


def _team_questions(
    desk: Desk, incident: Incident, teams: Sequence[Team], assignments: Mapping[str, Assignment]
) -> list[Question]:
    incident_names = {each.id: each.name for each in incidents.open_incidents(desk)}
    places = _place_choices(desk, incident)
    questions = []
    heading = "Strike teams and task forces"
    for team in teams:
        assignment = assignments.get(team.id)
        elsewhere = "not here"
        if assignment and assignment.incident_id != incident.id:
            elsewhere = "at " + incident_names.get(assignment.incident_id, "another incident")
        choices = {"": elsewhere, _HERE: "here, in no sector", **places}
        label = f"{team.region} {team.number:03d}"
        hint = f"{team.name} is {team.status}. Its own card sets that. ↓ goes on to the other resources."
        questions.append(Question(team.id, label, hint, choices=choices, section=heading))
        heading = ""  # only the first question carries the heading
    return questions


def _resource_row(resource: Resource) -> Row:
    status = resource.status or ("assigned" if resource.sector else "staged")
    return resource.model_dump(mode="json") | {"status": status}


def _describe_changes(before: Sequence[Row], after: Sequence[Row], places: Mapping[str, str]) -> str:
    """Say for the log what became of each resource that changed."""
    was_in = {row["name"]: places.get(row.get("sector", ""), "") for row in before}
    was_led_by = {row["name"]: row.get("leader", "") for row in before}
    changes = []
    for row in after:
        if row in before:
            continue
        text = f"{row['name']} is {row['status']}"
        place = places.get(row.get("sector", ""), "")
        if place and row["status"] == "assigned":
            text += f" to {place}"
        elif place and was_in.get(row["name"]) != place:
            text += f", for {place}"
        if was_in.get(row["name"], "") not in ("", place):
            text += f", from {was_in[row['name']]}"
        if was_led_by.get(row["name"], "") not in ("", row.get("leader")):
            text += f", and is now led by {row.get('leader') or 'nobody named'}"
        changes.append(text)
    names = {row["name"] for row in after}
    changes += [f"{row['name']} is taken off the list" for row in before if row["name"] not in names]
    return ", ".join(changes) or "reordered its resources"


class _ResourceForm(Form):
    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        return phone_for_new_name(self.raw, self._initial, key) if key == "leader" else {}


def _resource_form(desk: Desk, places: Mapping[str, str], row: Row | None) -> Form:
    clock = desk.clock
    ahead = partial(read_moment_ahead, clock=clock)
    past = partial(read_moment_past, clock=clock)
    questions = [
        Question("name", "Resource", required=True),
        Question("leader", "Leader", contacts="people"),
        Question("people", "Strength", "Such as 4, or 2 tankers and 8 people."),
        Question("sector", "Assigned to", choices={"": "-", **places}),
        Question("status", "Status", choices={str(each): str(each) for each in RESOURCE_STATUSES}),
        Question("eta", "ETA", "As 16:40, while it is ordered or en route.", read=ahead),
        Question("call_sign", "Call sign"),
        Question("phone", "Phone", read=read_phone),
        Question("agency", "Agency or home unit"),
        Question("order", "Order number"),
        Question(
            "checked_in",
            "Checked in",
            "If it is empty, it is set when the resource is staged or assigned.",
            read=past,
        ),
    ]
    initial = dict(row or {})
    for key in _RESOURCE_TIMES:
        if initial.get(key):
            initial[key] = write_moment(datetime.fromisoformat(initial[key]), clock)

    def keep(answers: Answers) -> Row:
        has_arrived = answers["status"] in ("staged", "assigned")
        if answers["status"] == "assigned" and places and not answers["sector"]:
            raise InputError("Say where it is assigned", "Or make its status staged.", field="sector")
        if has_arrived and not answers["checked_in"]:
            answers["checked_in"] = clock.now()
        return _resource_row(
            Resource.model_validate(answers | {"eta": None if has_arrived else answers["eta"]})
        )

    caption = "Change the resource" if row else "New resource"
    return _ResourceForm(caption, questions, initial, keep, draft=f"{caption} {row}")


def _other_resources_question(desk: Desk, incident: Incident) -> Question:
    places = _place_choices(desk, incident)

    def cells(row: Row, _: int) -> list[styles.Words]:
        status = row.get("status") or ""
        if row.get("eta"):
            status += f" {desk.clock.time_or_stamp(datetime.fromisoformat(row['eta']))}"
        return [
            row["name"],
            row.get("leader", ""),
            row.get("people", ""),
            places.get(row.get("sector", ""), "-"),
            status,
        ]

    columns = [
        Column("Resource", 18, 2),
        Column("Leader", 14, 1),
        Column("Strength", 8),
        Column("Assigned to", 13, 1),
        Column("Status", 14),
    ]
    rows = Rows("resources", columns, cells, partial(_resource_form, desk, places), ordered=True)
    label = "Other resources" if desk.follows("strike-teams") else "Resources"
    return Question("resources", label, "a adds one, and e changes one.", rows=rows)


def _answer_for(assignment: Assignment | None, incident: Incident) -> str:
    if assignment and assignment.incident_id == incident.id:
        return assignment.sector or _HERE
    return ""


def _sector_for(answer: str) -> str | None:
    """Turn the answer for a team into the `sector` that `assign` takes."""
    if not answer:
        return None
    if answer == _HERE:
        return ""
    return answer


class _ResourcesForm(Form):
    def preview(self, answers: Answers) -> styles.Words:
        """Say which teams are about to move, since one stray letter chooses a sector."""
        lines = []
        for key, field in self.fields.items():
            if (choices := field.question.choices) and field.raw != self._initial[key]:
                lines.append(styles.warn(f"Saving changes {field.question.label} to: {choices[field.raw]}."))
        return styles.lines(lines)


def resources_form(desk: Desk, incident: Incident) -> Form:
    teams = active_teams(desk)
    assignments = assigning.assignments(desk)
    questions = [
        *_team_questions(desk, incident, teams, assignments),
        _other_resources_question(desk, incident),
    ]
    initial: Answers = {"resources": [_resource_row(resource) for resource in incident.resources]}
    for team in teams:
        initial[team.id] = _answer_for(assignments.get(team.id), incident)

    def save(answers: Answers) -> str:
        summaries = []
        with desk.store.change("") as change:
            resources = answers["resources"]
            if resources != initial["resources"]:
                what = _describe_changes(initial["resources"], resources, _place_choices(desk, incident))
                summaries.append(incidents.update_incident(desk, incident, what, resources=resources))
            for team in teams:
                if answers[team.id] != initial[team.id]:
                    sector = _sector_for(answers[team.id])
                    summaries.append(assigning.assign(desk, incident, team, assignments.get(team.id), sector))
            change.summary = "; ".join(summaries)
        return change.summary

    return _ResourcesForm(f"Resources at {incident.name}", questions, initial, save)
