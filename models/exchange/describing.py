"""Records and their values in an officer's words, for a conflict or a preview."""

import re
from collections.abc import Mapping
from typing import Any

from models.common.words import quoted
from models.desk import Desk
from models.documents.values import shown
from models.people.person import Person
from models.people.qualifications import vocabulary_of
from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.doctrine import load_doctrine
from models.readiness.figures import Figure, describe
from models.roster.seats import Seating
from models.standing.rotation import Period, Post
from models.store.kinds import kinds
from models.store.newer import read_record
from models.store.record import Record
from models.store.revision_graph import trails
from models.store.store import fields_of
from models.teams.vehicles import Vehicle

_NOUNS = {
    "imt": "IMT",
    "figure": "forecast figure",
    "warning": "weather warning",
    "seating": "seat",
    "tick": "checklist step",
    "listing": "people list",
    "report": "message",
    "number": "team number",
    "team": "strike team",
    "copy": "plan handed out",
    "site": "site's settings",
    "duty": "time worked",
    "post": "place on a standing team",
    "period": "on-call period",
    "staff_request": "request for staff",
}
_FIELDS = {
    "icc": "ICC",
    "person_id": "person",
    "imt_id": "IMT",
    "rows": "figure",
    "member_id": "member id",
    "unit": "vehicle",
}
_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


def noun(table: str) -> str:
    return _NOUNS.get(table, table.replace("_", " "))


def field_name(name: str) -> str:
    return _FIELDS.get(name, name.removesuffix("_id").replace("_", " "))


def last_known(desk: Desk, key: str) -> Record | None:
    """Any record by its id, even one that has been removed or set aside."""
    with desk.store.transaction() as connection:
        graph = trails(connection, [key]).get(key)
    if not graph:
        return None
    fields = graph.last_known
    if not fields or graph.kind not in kinds():
        return None
    kind = kinds()[graph.kind]
    return desk.store.get(kind, key) or read_record(kind, fields | {"id": key})


def _title_by_id(desk: Desk, record_id: str) -> str:
    return title(desk, last_known(desk, record_id))


def title(desk: Desk, record: Record | None) -> str:
    match record:
        case None:
            return "a record that is not here"
        case ReadinessDecision():
            return f"{record.region}'s decision for {desk.clock.day(record.day)}"
        case Imt():
            return f"{record.name} on {desk.clock.day(record.day)}"
        case Figure():
            return f"the {record.hazard} forecast for {record.place}, {desk.clock.day(record.day)}"
        case Seating():
            role = load_doctrine(desk.library).seats.roles.get(record.role)
            role_title = role.title if role else record.role
            return f"{role_title}, {_title_by_id(desk, record.imt_id)}"
        case Period():
            return f"the on-call period {record.dates(desk.clock)}"
        case Post():
            place = record.place.replace("-", " ")
            return f"{place} in {_title_by_id(desk, record.period_id)}"
        case Vehicle():
            return record.unit.callsign
    return _general_title(desk, record)


def _first_filled(record: Record, *names: str) -> str:
    """The value of the first of these fields that the record has and that is not blank, or an empty string."""
    for name in names:
        if value := getattr(record, name, ""):
            return str(value)
    return ""


def _general_title(desk: Desk, record: Record) -> str:
    """A record's own name, or else its kind and some of its words, followed by whom or what it belongs to."""
    text = _first_filled(record, "name", "title")
    if not text:
        text = f"the {noun(record.table().name)}"
        if words := _first_filled(record, "text", "step", "icc"):
            text += f" {quoted(words)}"
    if owner_id := _first_filled(record, "person_id", "team_id", "incident_id"):
        text += f" of {_title_by_id(desk, owner_id)}"
    return text


def _with_names(desk: Desk, value: Any, known: Mapping[str, Record]) -> Any:
    """A field's value with its keys in an officer's words, and each id replaced by its record's title."""
    if isinstance(value, dict):
        return {field_name(key): _with_names(desk, part, known) for key, part in value.items() if key != "id"}
    if isinstance(value, list):
        return [_with_names(desk, part, known) for part in value]
    if isinstance(value, str) and _ID.fullmatch(value):
        record = known.get(value) or last_known(desk, value)
        if not record:
            return ""
        if isinstance(record, Imt):
            return f"{record.kind} at {record.icc}"
        return title(desk, record)
    return value


def values_of(
    desk: Desk, record: Record, names: list[str], known: Mapping[str, Record] | None = None
) -> dict[str, str]:
    """Write some of a record's fields for an officer, by label. A field made of fields gives a line to each.

    `known` holds other records as this version knew them, by id. They are named in place of the stored ones.
    """
    known = known or {}
    fields = fields_of(record)
    doctrine = load_doctrine(desk.library)
    lines = {}
    for name in names:
        if isinstance(record, Figure) and name == "rows":
            lines["figure"] = describe(record, doctrine)
        elif isinstance(record, Person) and name == "qualifications":
            lines[name] = vocabulary_of(desk).write(record.qualifications)
        elif name in ("content", "plan", "unit"):
            for label, part in _with_names(desk, fields[name], known).items():
                lines[label] = shown(desk.clock, part)
        else:
            lines[field_name(name)] = shown(desk.clock, _with_names(desk, fields[name], known))
    return lines
