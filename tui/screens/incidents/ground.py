"""The form for an incident's divisions and sectors."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from models.common.words import listed
from models.desk import Desk
from models.incidents import incident as incidents
from models.incidents.escape_routes import report_against
from models.incidents.incident import Incident
from models.incidents.structure import divisions_of, label_of, structure_of
from models.intake.phones import read_phone
from models.intake.text import one_line
from models.people.field_roles import DIVISION_COMMANDER, SECTOR_COMMANDER
from models.people.named import doubt_about_person
from models.store.record import new_id
from tui import styles
from tui.framework.form import Answers, Form, rows_of
from tui.widgets.fields import Question, Row
from tui.widgets.grid import Column


def _row_names(rows: Sequence[Row]) -> str:
    return ", ".join(row["name"] for row in rows) or "none"


def _details_added(old: object, row: Row) -> Iterator[str]:
    """A place's first division, and a new number for the same commander."""
    if row.get("division") and not getattr(old, "division", ""):
        yield f"{row['name']} is now in {row['division']}"
    has_same_commander = getattr(old, "commander", "") == row.get("commander")
    if has_same_commander and row.get("phone", "") not in ("", getattr(old, "phone", "")):
        yield f"{row['name']}'s commander has a new phone number"


def _changed_orders(before: Mapping[str, object], rows: Sequence[Row]) -> list[str]:
    """Each change of commander, channel, division, point, task or escape route, for the log."""
    changes = []
    for row in rows:
        for key in ("commander", "channel", "point", "division"):
            was = getattr(before.get(row.get("id", "")), key, "")
            if was and key == "division" and not row.get(key):
                changes.append(f"{row['name']} is now in no division, and was in {was}")
            elif was and was != row.get(key):
                changes.append(f"{row['name']}'s {key} is now {row.get(key) or 'not given'}, and was {was}")
        if old := before.get(row.get("id", "")):
            changes += _details_added(old, row)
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
        return phone_for_new_name(self.raw, self._initial, key) if key == "commander" else {}


def phone_for_new_name(raw: Mapping[str, Any], initial: Mapping[str, Any], key: str) -> dict[str, str]:
    """A form's phone field once the name under `key` changes. A new holder does not keep the last one's number."""
    phone = initial.get("phone", "")
    if raw["phone"] not in ("", phone):
        return {}
    return {"phone": phone if initial.get(key, "") in ("", raw[key]) else ""}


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
        hint = "a adds one, e changes one, and x removes one, which closes it."
        questions = [
            rows_of(
                "divisions",
                "Divisions",
                "division",
                lambda: division_questions,
                columns | {"point": Column("Point", 14, 1)} | task,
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
        hint = "" if len(divisions) > 1 else "Add divisions first, in the list below the sectors."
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
            if (
                old
                and old.phone
                and old.commander != row["commander"]
                and row.get("phone", "") in ("", old.phone)
            ):
                row["phone"] = ""
                changes.append(f"{row['name']}'s phone was the last commander's, and is cleared")
            is_newly_named = not old or old.commander != row["commander"]
            role = DIVISION_COMMANDER if row in answers["divisions"] else SECTOR_COMMANDER
            if is_newly_named and (doubt := doubt_about_person(self.desk, row["commander"], role)):
                doubts.append(doubt)
            if report := report_against(
                self.desk, self._incident, row.get("escape", ""), old.escape if old else ""
            ):
                doubts.append(f"{row['name']}'s NEW route MAY BE CUT. In {report.name}: {report.words}")
        answers["divisions"] = [self._division_to_store(row) for row in answers["divisions"]]
        rows = [*answers.get("sectors", ()), *answers["divisions"]]
        what = f"{self.desk.profile.say('sectors and divisions')} are {_row_names(rows)}"
        kept = {row.get("id") for row in rows}
        if closed := [each.name for key, each in was.items() if key not in kept]:
            what = f"closed {listed(closed)}. The {what}"
        is_only_new_orders = changes and kept == was.keys()
        logged = ". ".join(changes if is_only_new_orders else [what, *changes])
        summary = incidents.update_incident(self.desk, self._incident, logged, **answers)
        return ". ".join([*doubts, summary])
