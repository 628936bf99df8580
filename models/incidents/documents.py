"""The situation report, and a notice of change."""

import re

from models.common.words import listed
from models.contacts.directory import contacts_section
from models.desk import Desk
from models.documents.document import Blanks, Block, Bullets, Document, Fields, Headline, Section, Table
from models.incidents.acknowledging import IN_CHARGE, NOBODY_NAMED, acknowledgements, unacknowledged_warnings
from models.incidents.amendments import with_amendments
from models.incidents.closing import not_yet_released
from models.incidents.content import safety_with_hazards
from models.incidents.control import SMEACS, briefed_on, control_place, transfers
from models.incidents.doctrine import edition, escalation_rules, planning_rules
from models.incidents.handovers import handover_alerts, handover_since, news_in
from models.incidents.ics_records import status_worksheet
from models.incidents.incident import Incident, dated_situation, grade
from models.incidents.notifying import (
    Notice,
    is_in_force,
    is_warning,
    warnings_in_force,
)
from models.incidents.out_of_date import is_out_of_date
from models.incidents.overtaken import describe_corrections, is_only_doubted
from models.incidents.plan_parts import fields_given, ground_table, unassigned_resources, without_empty
from models.incidents.structure import Structure, structure_of
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_dangers
from models.intake.text import fold
from models.logbook.checklists import Facts
from models.store.past import last_written

_MOST_SENTENCES_RUN_ON = 3
_SPARE_ROWS = 4


def _status_section(desk: Desk, incident: Incident) -> Section:
    strategy = incident.strategy
    plan_name = "None authorised"
    plan = plan_in(desk, incident, "current")
    handover = handover_since(desk, incident, plan)
    mission = briefed_on(handover.briefing, "mission") if handover else ""
    known = ("", fold(strategy))
    if handover and fold(mission) not in known and (not plan or "mission" in news_in(handover, plan.content)):
        strategy = f"{mission.rstrip('.')} (the mission at the handover of {desk.clock.stamp(handover.at)})"
    if plan:
        strategy = strategy or plan.content.objective
        plan_name = plan.name
        if plan.has_ended(desk.clock.now()):
            plan_name += f", whose period ended {desk.clock.stamp(plan.content.end)}"
        if is_out_of_date(desk, incident, plan):
            plan_name += ". It is out of date"
    headline = Headline(
        [
            ("Status", f"{grade(desk, incident)}, {incident.status}"),
            ("Reported", desk.clock.stamp(incident.reported)),
        ]
    )
    facts = [
        ("Area managed", incident.area),
        ("Situation", dated_situation(desk, incident)),
        ("Control strategy", strategy),
        ("Plan", plan_name),
    ]
    if plan and (safety := safety_with_hazards(with_amendments(desk, incident, plan))):
        facts.append(("Safety, from the plan", safety))
    optional = [("Incident number", incident.number), ("Location", incident.location)]
    if incident.status == "closed" and (closing := last_written(desk.store, incident.id, ["status"])):
        optional.append(("Recorded as closed", desk.clock.stamp(closing.at)))
    missing = unacknowledged_warnings(desk, incident, name_leaders=True)
    live = [warning.name for warning in warnings_in_force(desk, incident)]
    unanswered = []
    for name, people in missing.items() if incident.status != "closed" else ():
        lead = f"Yet to acknowledge {name}" if name in live else f"Never acknowledged {name}, now ended"
        unanswered.append(f"{lead}: {listed(people)}.")
    handed_over = handover_alerts(desk, incident, plan) if plan and incident.status != "closed" else ()
    warnings = Bullets([*describe_dangers(desk, incident), *unanswered, *handed_over], alert=True)
    return Section("", [warnings, headline, Fields([*(pair for pair in optional if pair[1]), *facts])])


def _control_section(desk: Desk, incident: Incident, structure: Structure) -> Section:
    since = desk.clock.stamp(incident.controller_since) if incident.controller_since else ""
    facts = fields_given(
        ("Controller", incident.controller),
        ("Controlled from", control_place(desk, incident)),
        ("Controller since", since),
        *structure.places,
    )
    return Section("Control", facts)


def _transfer_sections(desk: Desk, incident: Incident) -> list[Section]:
    past_transfers = transfers(desk, incident)
    if not past_transfers:
        return []
    rows = [
        [desk.clock.stamp(transfer.at), transfer.outgoing, transfer.incoming, transfer.place]
        for transfer in past_transfers
    ]
    sections = [Section("Transfers of control", [Table(["When", "From", "To", "At"], rows)])]
    briefing = past_transfers[-1].briefing
    briefed = [(label, briefing[key]) for key, label in SMEACS.items() if briefing.get(key)]
    if briefed:
        blocks: list[Block] = [Fields(briefed)]
        plan = plan_in(desk, incident, "current")
        if plan and not handover_since(desk, incident, plan):
            blocks.insert(0, f"This is a record of what was said then. {plan.name} came after it.")
        sections.append(Section(f"The last handover, {desk.clock.stamp(past_transfers[-1].at)}", blocks))
    return sections


def situation_report(desk: Desk, incident: Incident) -> Document:
    if desk.profile.uses_ics:
        return status_worksheet(desk, incident)
    structure = structure_of(desk, incident)
    left_over = not_yet_released(desk, incident) if incident.status == "closed" else []
    sections = [
        _status_section(desk, incident),
        _control_section(desk, incident, structure),
        Section("Sectors", ground_table(desk, structure)),
        Section("Resources in no sector", unassigned_resources(desk, structure)),
        Section("Not yet released", [f"{listed(left_over)}."] if left_over else []),
        Section("Structure", [structure.command.box]),
        *contacts_section(
            desk, ["regional-controller", "communications"], desk.site.region, [incident.centre]
        ),
        *_transfer_sections(desk, incident),
    ]
    source = edition(desk, escalation_rules(desk).procedure)
    return Document("Situation report", incident.name, without_empty(sections), source, pages=2)


def _with_person(name: str, facts: Facts) -> str:
    person = facts.get(IN_CHARGE, NOBODY_NAMED)
    return name if person == NOBODY_NAMED else f"{name} ({person})"


def _line_by_line(text: str) -> str:
    """A long notice has a line for each sentence, so that it can be read out. One crew's orders stay together."""
    sentences = re.split(
        r"(?<=\.)(?<!\b[A-Z]\.)(?<!\bMt\.) (?=[A-Z])(?!Commander |Channel |Escape route )", text
    )
    return "\n".join(sentences) if len(sentences) > _MOST_SENTENCES_RUN_ON else text


def notice_document(desk: Desk, incident: Incident, notice: Notice) -> Document:
    """One page: what to do and why, in large type, and a row for each acknowledgement."""
    stamp = desk.clock.stamp
    pairs = [("What to do", notice.action)] if notice.action else []
    pairs.append(("What has changed", _line_by_line(notice.text)))
    details = [("From", notice.sender), ("Issued", stamp(notice.at))]
    if notice.until:
        details.append(("In force until", stamp(notice.until)))
    checklist = acknowledgements(desk, incident, notice)
    rows = []
    for name in checklist.steps:
        ticks = [each[name] for each in (checklist.outdated, checklist.ticks) if name in each]
        rows += [[_with_person(name, tick.said), stamp(tick.at), tick.who] for tick in ticks]
        if name not in checklist.ticks:
            rows.append([_with_person(name, checklist.says.get(name, {})), "", ""])
    danger = is_warning(desk, notice)
    corrections = describe_corrections(desk, incident, notice)
    title = Headline([("", notice.name.upper())], level=5 if danger else 0)
    alerts = [corrections] if corrections else []
    if not danger:
        alerts += describe_dangers(desk, incident)
    if incident.status == "closed":
        alerts.append("The incident is closed. This notice may not show every later change.")
    sections = [
        Section("", [title, Bullets(alerts, alert=True)] if alerts else [title]),
        Section("", [Headline(pairs, details, is_stacked=True, is_small=not danger)]),
        Section(
            "Acknowledgements", [Blanks(["To", "Time acknowledged", "Taken by (name)"], rows, _SPARE_ROWS)]
        ),
    ]
    source = edition(desk, planning_rules(desk).procedure)
    marks = [] if is_in_force(desk, notice) and incident.status != "closed" else ["ENDED"]
    if corrections:
        marks.append(
            "CHECK"
            if is_only_doubted(desk, incident, notice) and is_in_force(desk, notice)
            else "OUT OF DATE"
        )
    return Document(notice.name, incident.name, sections, source, marks=marks, pages=1, has_own_version=True)
