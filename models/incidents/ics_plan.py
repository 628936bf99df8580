"""An Incident Action Plan as ICS forms: 202, 203, 204, 205, 206 WF, 208 and 215A.

Each form's block numbers and titles follow published descriptions of the public form, but for the 206 WF, of which
none was to hand. docs/incidents.md says what was checked.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from models.desk import Desk
from models.documents.document import Blanks, Block, Bullets, Document, Headline, Section, Signature, bullets
from models.incidents.chain import Position
from models.incidents.content import Content
from models.incidents.corrections import corrected_content, with_corrections
from models.incidents.drafting import all_nets
from models.incidents.incident import Incident, grade
from models.incidents.plan import as_it_stands
from models.incidents.plan_alerts import Alerts, page_alerts, plan_alerts
from models.incidents.plan_parts import (
    attached_sections,
    changes_section,
    escape_routes,
    fields_given,
    period_of,
    plan_paper,
    signature_of,
    statements,
    table_of,
    unassigned_resources,
    weather_blocks,
    with_number,
)
from models.incidents.resources import status_and_eta
from models.incidents.structure import Structure, Tasking, label_of
from models.incidents.versions import ActionPlan
from models.intake.text import fold

NOT_OFFICIAL = "Laid out after the public ICS forms. These are not the official forms."
_SECTION_BLOCKS = {
    "plans": "5. Planning Section",
    "logistics": "6. Logistics Section",
    "operations": "7. Operations Section",
    "finance": "8. Finance/Administration Section",
}
_MEDICAL_REPORT = (
    "Call communications or dispatch",
    "Status and priority: red, yellow or green",
    "Patient assessment",
    "Evacuation plan",
    "Extra resources or equipment",
    "Communications",
    "Contingency",
    "Updates",
)
"""The eight lines of the NWCG Medical Incident Report."""


def prepared_by(structure: Structure, number: str, role: str, title: str) -> Section:
    """A form's last block. It names whoever holds the position that usually prepares it."""
    holder = structure.holder(role).name
    return Section("", [Signature([(f"{number}Prepared by", f"{holder}, {title}" if holder else "")])])


def _or_blank(text: str) -> list[Block]:
    return [text or "Not given."]


@dataclass(frozen=True)
class _Forms:
    desk: Desk
    incident: Incident
    plan: ActionPlan
    content: Content

    @property
    def structure(self) -> Structure:
        return self.content.structure

    @cached_property
    def alerts(self) -> Alerts:
        return plan_alerts(self.desk, self.incident, self.plan, self.content)

    def _head(self, title: str, *labels: str) -> Section:
        """Start a form on a new page, with its numbered heading blocks."""
        at = self.plan.authorised_at or self.desk.clock.now()
        values = {
            "Incident Name": self.incident.name,
            "Incident Number": self.incident.number,
            "Date/Time Prepared": self.desk.clock.stamp(at),
            "Operational Period": period_of(self.desk, self.content),
        }
        labels = labels or ("Incident Name", "Operational Period")
        headings = [f"{number}. {label}" for number, label in enumerate(labels, 1)]
        return Section(title, [Blanks(headings, [[values[label] for label in labels]])], new_page=True)

    def _safety_box(self, own_escape: str = "") -> Headline:
        escape = escape_routes(self.content, own_escape)
        pairs = [("Safety message", self.content.safety), ("Escape routes and safety zones", escape)]
        return Headline(pairs, is_stacked=True, is_small=True)

    def cover(self) -> list[Section]:
        desk = self.desk
        commander = self.structure.command
        details = [
            ("Location", self.incident.location or self.incident.area),
            ("Incident number", self.incident.number),
            ("Incident Commander", with_number(commander.name, desk.phone(commander.phone))),
            ("Emergency", desk.profile.emergency_number),
        ]
        times = [("From", desk.clock.stamp(self.content.start)), ("To", desk.clock.stamp(self.content.end))]
        complexity = ("Incident", self.structure.grade or grade(desk, self.incident))
        blocks: list[Block] = [
            self.alerts.together,
            Headline([*times, complexity], [pair for pair in details if pair[1]]),
            Signature([("Approved by", signature_of(desk, self.plan))]),
        ]
        return [
            Section("", blocks),
            Section("Safety", [self._safety_box()]),
            *statements(desk),
            *changes_section(desk, self.incident, self.plan, as_it_stands(desk, self.incident, self.plan)),
        ]

    def objectives(self) -> list[Section]:
        content = self.content
        doubts = bullets(self.alerts.weather, alert=True)
        awareness = [*_or_blank(content.situation), *doubts, *weather_blocks(self.desk, content)]
        emphasis: list[Block] = [Bullets([each.text for each in content.strategies])]
        emphasis += fields_given(
            ("Tactics", content.execution),
            ("Logistics", content.administration),
            ("Reporting", content.command),
            ("Air operations", content.air),
        )
        included = ["ICS 203", "ICS 205", "ICS 206 WF", "ICS 208", "ICS 215A"]
        if self.structure.ground:
            included.insert(1, "ICS 204")
        if any(each.is_map for each in content.attached):
            included.append("Map")
        if content.other_plans:
            included.append(content.other_plans)
        return [
            self._head("Incident Objectives (ICS 202)"),
            Section("3. Objectives", [Bullets([each.text for each in content.objectives])]),
            Section("4. Operational Period Command Emphasis", emphasis),
            Section("General Situational Awareness", awareness),
            Section("5. Site Safety Plan", [Blanks(["Required? (yes or no)", "Located at"], [], spare=1)]),
            Section("6. Incident Action Plan", [f"This plan includes: {', '.join(included)}."]),
            prepared_by(self.structure, "7. ", "plans", "Plans"),
            Section("", [Signature([("8. Approved by", signature_of(self.desk, self.plan))])]),
        ]

    def _roster(self, positions: Sequence[Position]) -> list[Block]:
        rows = [[each.title, each.name or "vacant", self.desk.phone(each.phone)] for each in positions]
        return [Blanks(["Position", "Name", "Phone"], rows, spare=0 if rows else 1)]

    def organization(self) -> list[Section]:
        commander = self.structure.command
        by_block: dict[str, list[Position]] = {block: [] for block in _SECTION_BLOCKS.values()}
        for branch in commander.reports:
            by_block[_SECTION_BLOCKS.get(branch.role, _SECTION_BLOCKS["operations"])] += branch.walk()
        agencies = (
            [["Agency Administrator", self.structure.administrator]] if self.structure.administrator else []
        )
        return [
            self._head("Organization Assignment List (ICS 203)"),
            Section("3. Incident Commander and Command Staff", self._roster([commander, *commander.staff])),
            Section(
                "4. Agency/Organization Representatives",
                [Blanks(["Agency/Organization", "Name"], agencies, 1)],
            ),
            *(
                Section(block, self._roster(positions), keep_together=True)
                for block, positions in by_block.items()
            ),
            Section("Resources in no division", unassigned_resources(self.desk, self.structure)),
            prepared_by(self.structure, "9. ", "plans", "Plans"),
        ]

    def assignment(self, tasking: Tasking) -> list[Section]:
        desk = self.desk
        structure = self.structure
        chief = structure.holder("operations")
        personnel = [
            ["Operations Section Chief", chief.name, desk.phone(chief.phone)],
            ["Division/Group Supervisor", tasking.commander, tasking.phone],
        ]
        resources = []
        for each in structure.deployed_in(tasking):
            contact = with_number(each.call_sign, desk.phone(each.phone))
            resources.append([each.name, each.leader, each.strength, contact, status_and_eta(desk, each)])
        if not structure.tree:
            resources = [[name, "", "", "", ""] for name in tasking.resources]
        headings = ["Resource Identifier", "Leader", "# of Persons", "Contact", "Remarks"]
        elsewhere = {
            fold(name)
            for each in structure.ground
            if each != tasking
            for name in (each.name, label_of(desk, each))
        }
        hazards = [
            [each.hazard, each.mitigation]
            for each in self.content.hazards
            if fold(each.where) not in elsewhere
        ]
        nets = [
            [net.who, net.channel]
            for net in all_nets(desk, self.content, structure)
            if fold(net.who) not in elsewhere
        ]
        place = Headline([("3. Division/Group", label_of(desk, tasking)), ("Channel", tasking.channel)])
        return [
            self._head("Assignment List (ICS 204)"),
            Section("", [place, *fields_given(("Reporting location", tasking.point))]),
            Section("4. Operations Personnel", [Blanks(["Position", "Name", "Contact Number"], personnel)]),
            Section("5. Resources Assigned", [Blanks(headings, resources, spare=1)]),
            Section("6. Work Assignments", _or_blank(tasking.task)),
            Section(
                "7. Special Instructions",
                [self._safety_box(tasking.escape), *table_of(["Hazard", "Mitigation"], hazards)],
            ),
            Section(
                "8. Communications", [Blanks(["Name/Function", "Primary Contact"], nets)], keep_together=True
            ),
            prepared_by(structure, "9. ", "plans", "Plans"),
        ]

    def radio(self) -> list[Section]:
        nets = all_nets(self.desk, self.content, self.structure)
        rows = [[net.use, net.channel, net.who, net.receive, net.transmit, net.remarks] for net in nets]
        headings = [
            "Function",
            "Channel",
            "Assignment",
            "RX Freq and Tone",
            "TX Freq and Tone",
            "Mode and Remarks",
        ]
        return [
            self._head(
                "Incident Radio Communications Plan (ICS 205)",
                "Incident Name",
                "Date/Time Prepared",
                "Operational Period",
            ),
            Section("4. Basic Radio Channel Use", [Blanks(headings, rows, spare=2)]),
            Section("5. Special Instructions", [self.content.command or "None."]),
            prepared_by(self.structure, "6. ", "communications", "Communications"),
        ]

    def medical(self) -> list[Section]:
        titles = {
            "aid station": "Aid Stations and Line Medics",
            "ambulance": "Ambulance Services",
            "air ambulance": "Air Ambulance Services",
            "hospital": "Hospitals",
        }
        sections = [self._head("Medical Plan (ICS 206 WF)")]
        for kind, title in titles.items():
            rows = [
                [each.name, each.location, each.contact, each.travel, each.care]
                for each in self.content.facilities
                if each.kind == kind
            ]
            headings = ["Name", "Location", "Phone or Channel", "Travel Time", "Level of Care"]
            sections.append(
                Section(title, [Blanks(headings, rows, spare=0 if rows else 1)], keep_together=True)
            )
        lines = [[f"{number}. {line}", ""] for number, line in enumerate(_MEDICAL_REPORT, 1)]
        report = Blanks(["Line", "What you will say. Give no patient's name on the radio."], lines)
        return [
            *sections,
            Section("Medical Emergency Procedures", _or_blank(self.content.medical)),
            Section("Medical Incident Report", [report], keep_together=True),
            prepared_by(self.structure, "", "safety", "Safety"),
        ]

    def safety_message(self) -> list[Section]:
        own_routes = [
            [label_of(self.desk, each), each.escape] for each in self.structure.ground if each.escape
        ]
        message: list[Block] = [self._safety_box(), *table_of(["Where", "Its own escape routes"], own_routes)]
        return [
            self._head("Safety Message/Plan (ICS 208)"),
            Section(
                "3. Safety Message", message + fields_given(("Public safety", self.content.community_safety))
            ),
            Section("4. Site Safety Plan", [Blanks(["Required? (yes or no)", "Located at"], [], spare=1)]),
            prepared_by(self.structure, "5. ", "safety", "Safety"),
        ]

    def safety_analysis(self) -> list[Section]:
        labels = ("Incident Name", "Incident Number", "Date/Time Prepared", "Operational Period")
        rows = [[each.where or "All", each.hazard, each.mitigation] for each in self.content.hazards]
        return [
            self._head("Incident Action Plan Safety Analysis (ICS 215A)", *labels),
            Section("", [Blanks(["5. Incident Area", "6. Hazards/Risks", "7. Mitigations"], rows, spare=3)]),
            prepared_by(self.structure, "8. ", "safety", "Safety"),
            prepared_by(self.structure, "", "operations", "Operations"),
        ]


def _forms_of(desk: Desk, incident: Incident, plan: ActionPlan) -> _Forms:
    content = corrected_content(desk, incident, plan, as_it_stands(desk, incident, plan))
    return _Forms(desk, incident, plan, content)


def plan_forms(desk: Desk, incident: Incident, plan: ActionPlan) -> Document:
    forms = _forms_of(desk, incident, plan)
    sections = [*forms.cover(), *forms.objectives(), *forms.organization()]
    for tasking in forms.structure.ground:
        alerts = page_alerts(desk, incident, plan, forms.content, tasking)
        head, *assignment = forms.assignment(tasking)
        sections += [
            replace(head, blocks=[alerts.together, *head.blocks]),
            *assignment,
            alerts.elsewhere_section,
        ]
    sections += [*forms.radio(), *forms.medical(), *forms.safety_message(), *forms.safety_analysis()]
    sections += attached_sections(desk, forms.content, maps=True) + attached_sections(
        desk, forms.content, maps=False
    )
    return plan_paper(desk, plan, "Incident Action Plan", incident.name, sections, NOT_OFFICIAL)


def division_forms(desk: Desk, incident: Incident, plan: ActionPlan, tasking: Tasking) -> Document:
    forms = _forms_of(desk, incident, plan)
    head, *assignment = forms.assignment(with_corrections(desk, incident, plan, tasking))
    alerts = plan_alerts(desk, incident, plan, forms.content, tasking)
    head = replace(head, blocks=[alerts.together, *head.blocks], new_page=False)
    sections = [head, *assignment, alerts.elsewhere_section, *forms.medical()]
    sections += attached_sections(desk, forms.content, maps=True)
    return plan_paper(
        desk, plan, "Division extract", f"{label_of(desk, tasking)}, {incident.name}", sections, NOT_OFFICIAL
    )
