"""Registers the incident procedures' records, due items, handover section and reference with the catalogue."""

from collections.abc import Iterator

from models.common.catalogue import Subject
from models.desk import Desk
from models.documents.document import Bullets, Section, Table
from models.incidents.control import Transfer
from models.incidents.distribution import Copy
from models.incidents.due import incidents_due
from models.incidents.incident import Assignment, Incident, dated_situation, grade, open_incidents
from models.incidents.notifying import Notice
from models.incidents.out_of_date import is_out_of_date
from models.incidents.reference import reference
from models.incidents.resources import status_and_eta
from models.incidents.structure import label_of, structure_of
from models.incidents.to_pass_on import untold_by_news
from models.incidents.versions import ActionPlan, plan_in
from models.incidents.warning_words import describe_dangers


def _plan_in_words(desk: Desk, incident: Incident) -> str:
    plan = plan_in(desk, incident, "current")
    if not plan:
        return "None"
    until = "ended" if plan.has_ended(desk.clock.now()) else "until"
    text = f"v{plan.number}, {until} {desk.clock.stamp(plan.content.end)}"
    return f"{text}, OUT OF DATE" if is_out_of_date(desk, incident, plan) else text


def _resource_rows(desk: Desk, incident: Incident) -> Iterator[list[str]]:
    structure = structure_of(desk, incident)
    places = {each.key: label_of(desk, each) for each in structure.ground}
    for resource in structure.deployed:
        yield [
            incident.name,
            resource.name,
            places.get(resource.place, "NO SECTOR" if places else ""),
            status_and_eta(desk, resource),
        ]


def _untold_rows(desk: Desk, incident: Incident) -> Iterator[list[str]]:
    for news, names in untold_by_news(desk, incident).items():
        yield [incident.name, news, ", ".join(names)]


def _handover(desk: Desk) -> Iterator[Section]:
    rows = [
        [
            incident.name,
            f"{grade(desk, incident)}, {incident.status}",
            incident.controller,
            _plan_in_words(desk, incident),
            dated_situation(desk, incident),
        ]
        for incident in open_incidents(desk)
    ]
    if rows:
        headings = ["Incident", "Status", desk.profile.say("Controller"), "Plan", "Situation"]
        warnings = [
            f"{incident.name}: {warning}"
            for incident in open_incidents(desk)
            for warning in describe_dangers(desk, incident)
        ]
        yield Section("Incidents", [Bullets(warnings, alert=True), Table(headings, rows)])
    if untold := [row for incident in open_incidents(desk) for row in _untold_rows(desk, incident)]:
        yield Section("Changes yet to be passed on", [Table(["Incident", "Change", "Tell"], untold)])
    if resources := [row for incident in open_incidents(desk) for row in _resource_rows(desk, incident)]:
        yield Section(
            "Resources at incidents", [Table(["Incident", "Resource", "Where", "Status"], resources)]
        )


SUBJECT = Subject(
    records=(Incident, Assignment, Transfer, ActionPlan, Copy, Notice),
    due=incidents_due,
    handover=_handover,
    reference=reference,
    searched={Incident: ("status", "controller")},
)
