"""An incident's divisions and sectors, and the resources in them."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.incidents import assigning
from models.incidents import incident as incidents
from models.incidents.control import doubt_about_person
from models.incidents.ground import RESOURCE_STATUSES, Resource
from models.incidents.incident import Assignment, Incident
from models.incidents.structure import divisions_of, label_of, structure_of
from models.intake.phones import read_phone
from models.intake.text import one_line
from models.intake.times import read_moment_ahead, read_moment_past, write_moment
from models.store.record import new_id
from models.teams.team import Team, active_teams
from tui import styles
from tui.framework.form import Answers, Form, rows_of
from tui.widgets.fields import Question, Row, Rows
from tui.widgets.grid import Column

_HERE = "here"
"""The answer for a team that is at this incident but in no sector. The others are a sector's id, or empty."""
_RESOURCE_TIMES = ("eta", "checked_in")


def _row_names(rows: Sequence[Row]) -> str:
    return ", ".join(row["name"] for row in rows) or "none"


def _changed_orders(before: Mapping[str, object], rows: Sequence[Row]) -> list[str]:
    """Each change of commander, channel, division point, task or escape route, for the log."""
    changes = []
    for row in rows:
        for key in ("commander", "channel", "point"):
            was = getattr(before.get(row.get("id", "")), key, "")
            if was and was != row.get(key):
                changes.append(f"{row['name']}'s {key} is now {row.get(key) or 'not given'}, and was {was}")
        for key, label in (("task", "task"), ("escape", "escape route")):
            was = getattr(before.get(row.get("id", "")), key, "")
            if was and was != row.get(key):
                changes.append(f"{row['name']}'s {label} is now {one_line(row.get(key, '')) or 'not given'}")
    return changes


def _order_questions(desk: Desk) -> list[Question]:
    return [
        Question(
            "phone",
            "Their phone",
            "Leave it empty to take the number from the contacts or the people list.",
            read=read_phone,
        ),
        Question("channel", "Channel", "The communications plan lists it by itself."),
        Question("task", "Task", "What it is to do this shift.", is_long=True),
        Question(
            "escape", "Escape routes", "And safety zones. They are printed first on its page.", is_long=True
        ),
    ]


class _PlaceForm(Form):
    """One sector or division."""

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        """A new commander does not keep the last one's phone number."""
        if key != "commander" or self.raw["phone"] not in ("", self._initial["phone"]):
            return {}
        is_same_person = self.raw[key] == self._initial[key] or not self._initial[key]
        return {"phone": self._initial["phone"] if is_same_person else ""}


class GroundForm(Form):
    def __init__(self, desk: Desk, incident: Incident) -> None:
        self._incident = incident
        self._divisions = {division.key: division for division in divisions_of(desk, incident)}
        uses_ics = desk.profile.uses_ics
        leader = "Supervisor" if uses_ics else "Commander"
        columns = {
            "name": Column("Name", 12, 1),
            "commander": Column(leader, 16, 1),
            "channel": Column("Channel", 8),
        }
        task = {"task": Column("Task", 22, 3)}
        self._first_questions = [
            Question("name", "Name", required=True),
            Question("commander", leader, contacts="people"),
        ]
        self._orders = _order_questions(desk)
        point = Question("point", "Reporting location" if uses_ics else "Division point")
        division_questions = [*self._first_questions, point, *self._orders]
        hint = "a adds one, e changes one, and x closes one."
        questions = [
            rows_of(
                "divisions",
                "Divisions",
                "division",
                lambda: division_questions,
                columns | task,
                hint,
                _PlaceForm,
            )
        ]
        if incident.sectors or not uses_ics:
            sector_columns = columns | {"division": Column("Division", 10)} | task
            label, noun = ("Groups", "group") if uses_ics else ("Sectors", "sector")
            questions.insert(
                0, rows_of("sectors", label, noun, self._sector_questions, sector_columns, hint, _PlaceForm)
            )
        initial = incident.model_dump(mode="json")
        initial["divisions"] = [each.model_dump() | {"id": key} for key, each in self._divisions.items()]
        super().__init__(
            f"{desk.profile.say('Sectors and divisions')} of {incident.name}", questions, initial
        )

    def _sector_questions(self) -> list[Question]:
        divisions = {"": "-"} | {row["name"]: row["name"] for row in self.raw.get("divisions", ())}
        hint = "Add divisions first, in the list below the sectors."
        return [
            *self._first_questions,
            Question("division", "Division", hint, choices=divisions),
            *self._orders,
        ]

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        """Keep each sector in its division when that is renamed, and in none when it is removed."""
        if key != "divisions" or "sectors" not in self.raw:
            return {}
        rows = self.raw["divisions"]
        names = {"": ""} | {row["name"]: row["name"] for row in rows}
        if len(before) == len(rows):
            for old, new in zip(before, rows, strict=True):
                names.setdefault(old["name"], new["name"])
        sectors = [row | {"division": names.get(row.get("division", ""), "")} for row in self.raw["sectors"]]
        return {"sectors": sectors}

    def preview(self, answers: Answers) -> styles.Words:
        """Say which places saving would close, since one key removes a row. Then give each escape route."""
        rows = [row for key in ("sectors", "divisions") for row in self.raw.get(key, ())]
        kept = {row.get("id") for row in rows}
        ground = structure_of(self.desk, self._incident).ground
        closed = [label_of(self.desk, each) for each in ground if each.key not in kept]
        lines: list[styles.Words] = []
        if closed:
            lines.append(
                styles.warn(f"Saving closes {listed(closed)}. Those working there are then to be told.")
            )
        if routes := [
            f"{row['name']}: {one_line(row['escape']).rstrip('.')}." for row in rows if row.get("escape")
        ]:
            lines.append(styles.joined(styles.quiet("Escape routes."), *routes, between=" "))
        return styles.lines(lines)

    def _division_to_store(self, row: Row) -> Row:
        """A supervisor who came from the roster is not stored, so that the division follows a substitution."""
        shown = self._divisions.get(row.get("id", ""))
        if not shown:
            return row | {"id": new_id()}
        stored = next((each for each in self._incident.divisions if each.key == shown.key), None)
        is_from_roster = shown.commander and not (stored and stored.commander)
        if is_from_roster and row["commander"] == shown.commander:
            return row | {"commander": "", "phone": ""}
        return row

    def submit(self, answers: Answers) -> str:
        was = {each.id: each for each in self._incident.sectors} | self._divisions
        changes = _changed_orders(was, [*answers.get("sectors", ()), *answers["divisions"]])
        doubts = []
        for row in (*answers.get("sectors", ()), *answers["divisions"]):
            old = was.get(row.get("id", ""))
            if old and old.phone and old.commander != row["commander"] and old.phone == row.get("phone"):
                row["phone"] = ""
                changes.append(f"{row['name']}'s phone was the last commander's, and is cleared")
            is_newly_named = not old or old.commander != row["commander"]
            if is_newly_named and (doubt := doubt_about_person(self.desk, row["commander"])):
                doubts.append(doubt)
        answers["divisions"] = [self._division_to_store(row) for row in answers["divisions"]]
        rows = [*answers.get("sectors", ()), *answers["divisions"]]
        what = f"{self.desk.profile.say('sectors and divisions')} are {_row_names(rows)}"
        kept = {row.get("id") for row in rows}
        if closed := [each.name for key, each in was.items() if key not in kept]:
            what = f"closed {listed(closed)}. The {what}"
        summary = incidents.update_incident(
            self.desk,
            self._incident,
            ". ".join(changes if changes and kept == was.keys() else [what, *changes]),
            **answers,
        )
        return ". ".join([*doubts, summary])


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
        hint = f"{team.name} is {team.status}. Its status and ETA come from its own card."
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
        if was_in.get(row["name"], "") not in ("", place):
            text += f", from {was_in[row['name']]}"
        if was_led_by.get(row["name"], "") not in ("", row.get("leader")):
            text += f", and is now led by {row.get('leader') or 'nobody named'}"
        changes.append(text)
    names = {row["name"] for row in after}
    changes += [f"{row['name']} is taken off the list" for row in before if row["name"] not in names]
    return ", ".join(changes) or "reordered its resources"


def _resource_form(desk: Desk, places: Mapping[str, str], row: Row | None) -> Form:
    clock = desk.clock
    ahead = partial(read_moment_ahead, clock=clock)
    past = partial(read_moment_past, clock=clock)
    questions = [
        Question("name", "Resource", required=True),
        Question("people", "Strength", "Such as 4, or 2 tankers and 8 people."),
        Question("sector", "Assigned to", choices={"": "-", **places}),
        Question("status", "Status", choices={str(each): str(each) for each in RESOURCE_STATUSES}),
        Question("eta", "ETA", "As 16:40, while it is ordered or en route.", read=ahead),
        Question("leader", "Leader", contacts="people"),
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
    return Form(caption, questions, initial, keep, draft=f"{caption} {row}")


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
