"""An Incident Action Plan on paper, and one sector's extract from it. Safety comes first."""

from dataclasses import replace

from models.common.words import listed, name_channel
from models.contacts.directory import contacts_section
from models.desk import Desk
from models.documents.document import Block, Bullets, Document, Fields, Headline, Section, Signature, bullets
from models.incidents import ics_plan
from models.incidents.content import LABELS, Content
from models.incidents.corrections import corrected_content, with_corrections
from models.incidents.doctrine import cited, planning_rules
from models.incidents.drafting import all_nets
from models.incidents.incident import STAGING_AREA, Incident
from models.incidents.plan import as_it_stands
from models.incidents.plan_alerts import Alerts, page_alerts, plan_alerts
from models.incidents.plan_parts import (
    attached_sections,
    changes_section,
    escape_routes,
    fields_given,
    ground_table,
    period_of,
    plan_paper,
    resources_table,
    signature_of,
    statements,
    table_of,
    unassigned_resources,
    weather_blocks,
    with_number,
)
from models.incidents.structure import Tasking, label_of
from models.incidents.versions import ActionPlan
from models.intake.text import fold


def _text(text: str, is_required: bool, label: str) -> list[Block]:
    """A part whose section's heading is its label. One that the plan must have is printed as not given."""
    if text:
        return [text]
    return [Fields([(label, "")])] if is_required else []


def _cover(desk: Desk, incident: Incident, plan: ActionPlan, content: Content, alerts: Alerts) -> Section:
    stamp = desk.clock.stamp
    structure = content.structure
    controller = structure.command
    details = [
        ("Location", incident.location or incident.area),
        ("Incident number", incident.number),
        (controller.title, with_number(controller.name, desk.phone(controller.phone))),
        ("Emergency", desk.profile.emergency_number),
    ]
    level = structure.grade or f"Level {structure.level}"
    details = [(label, value) for label, value in details if value]
    headline = Headline(
        [("From", stamp(content.start)), ("To", stamp(content.end)), ("Incident", level)], details
    )
    signed = Signature([("Authorised by", signature_of(desk, plan))])
    return Section("", [*bullets(alerts.head, alert=True), headline, signed])


def _has_own_pages(content: Content) -> bool:
    """Whether each sector and division has a page of its own."""
    return content.kind != "summary" or content.structure.level > 1


def _escape_routes_on_page(content: Content, tasking: Tasking | None) -> str:
    """A page's own routes, and then those of the places below it. A plan's front leaves those to their own pages."""
    structure = content.structure
    own = escape_routes(content, tasking.escape if tasking else "")
    places = structure.sectors_in(tasking) if tasking else structure.ground
    below = [f"{each.name}: {each.escape}" for each in places if each.escape]
    if not tasking and _has_own_pages(content):
        return own or ("See each sector's own." if below else "")
    return "\n".join([own, *below]).strip() if below else own


def _safety(content: Content, tasking: Tasking | None = None) -> Section:
    """The safety message, in a box. A sector's page has its own escape routes, and the hazards that bear on it."""
    escape = _escape_routes_on_page(content, tasking)
    pairs = [("Safety of personnel", content.safety), ("Escape routes and safety zones", escape)]
    hazards = content.hazards
    if tasking:
        others = [
            each for each in content.structure.ground if each.name not in (tasking.name, tasking.division)
        ]
        elsewhere = {
            fold(name) for each in others if each.division != tasking.name for name in (each.name, each.label)
        }
        hazards = tuple(each for each in hazards if fold(each.where) not in elsewhere)
    rows = [[each.hazard, each.where, each.mitigation] for each in hazards]
    blocks: list[Block] = [
        Headline(pairs, is_stacked=True, is_small=True),
        *table_of(["Hazard", "Where", "What to do"], rows),
    ]
    if not tasking:
        is_printed = content.community_safety or content.kind == "full"
        blocks += [Fields([("Community", content.community_safety)])] if is_printed else []
    return Section("Safety", blocks)


def _weather(desk: Desk, content: Content, alerts: Alerts) -> Section:
    return Section(
        "Weather and fire behaviour", [*bullets(alerts.weather, alert=True), *weather_blocks(desk, content)]
    )


def _mission(content: Content) -> Section:
    objectives = [[each.text, each.priority] for each in content.objectives]
    strategies = [[each.text, each.priority] for each in content.strategies]
    blocks = table_of(["Objective", "State priority"], objectives) or [Fields([("Objective", "")])]
    blocks += table_of(["Strategy", "State priority"], strategies) or [Fields([("Strategies", "")])]
    return Section("Mission", blocks, keep_together=True)


def _communications(desk: Desk, content: Content) -> list[Block]:
    nets = all_nets(desk, content, content.structure)
    rows = [[net.who, net.channel, net.use, net.receive, net.transmit, net.remarks] for net in nets]
    headings = ["Who", "Channel or number", "Used for", "Receive", "Transmit", "Remarks"]
    return table_of(headings, rows) or [Fields([(LABELS["nets"], "")])]


def _medical(content: Content) -> Section:
    rows = [
        [each.kind.capitalize(), each.name, each.location, each.contact, each.travel, each.care]
        for each in content.facilities
    ]
    blocks = _text(content.medical, False, "")
    blocks += table_of(["Help", "Name", "Where", "Contact", "Travel time", "Care"], rows)
    return Section("Medical plan", blocks, keep_together=True)


def _options(content: Content) -> list[Block]:
    """Lay out the options analysis, which a Summary has only if options were written for it."""
    if not content.options:
        return _text("", content.kind == "full", "Options")
    blocks: list[Block] = []
    for option in content.options:
        is_chosen = option.name == content.chosen
        blocks += fields_given(
            ("Option chosen" if is_chosen else "Option", option.name),
            ("Strategy and tactics", option.strategy),
            ("Resources", option.resources),
            ("Chance of success", option.success),
            ("If it fails", option.failure),
            ("Unavoidable harm", option.unavoidable),
            ("Why it was chosen", content.rationale if is_chosen else ""),
        )
    return blocks


def _considered(desk: Desk, content: Content) -> list[Block]:
    steps = planning_rules(desk).considerations
    ticked = [f"{step.text} ({step.clause})" for key, step in steps.items() if key in content.considered]
    return [Bullets(ticked)] if ticked and content.kind == "full" else []


def _superior(content: Content, tasking: Tasking) -> str:
    structure = content.structure
    for division in structure.divisions:
        if division.name == tasking.division:
            who = f"{division.label}: {with_number(division.commander or 'vacant', division.phone)}"
            return f"{who}, {name_channel(division.channel)}" if division.channel else who
    if tasking.division:
        return f"Division {tasking.division}"
    operations = structure.holder("operations")
    above = operations if operations.name else structure.command
    return f"{above.title}: {with_number(above.name, above.phone)}"


def _why_no_resources(plan: ActionPlan, tasking: Tasking) -> str:
    if plan.status != "draft" and (had := plan.content.structure.sectors_in(tasking)):
        return f"CHANGED since this plan: it no longer has {listed(each.label for each in had)}."
    return "None was assigned when this plan was written."


def _assignment_page(
    desk: Desk, plan: ActionPlan, content: Content, tasking: Tasking, alerts: Alerts
) -> list[Section]:
    """All that one commander needs, on a page that can be torn off."""
    structure = content.structure
    mark = " (CHANGED)" if tasking.has_new_division else ""
    pairs = [("Assignment", label_of(desk, tasking)), ("Channel", tasking.channel)]
    details = [
        ("Commander", with_number(tasking.commander, tasking.phone)),
        ("Emergency", desk.profile.emergency_number),
        ("Reports to", _superior(content, tasking) + mark),
        ("Period", period_of(desk, content)),
    ]
    if tasking.point:
        details.append(("Division point", tasking.point))
    details += [(label, where) for label, where in structure.places if where and label == STAGING_AREA]
    others = [each for each in structure.sectors if each.channel and each.name != tasking.name]
    if others and not tasking.is_division:
        details.append(("Other sectors", ", ".join(f"{each.name} on {each.channel}" for each in others)))
    resources = (
        resources_table(desk, structure.deployed_in(tasking)) if structure.tree else list(tasking.resources)
    )
    sectors = structure.sectors_in(tasking)
    own_sectors = ground_table(
        desk, structure.model_copy(update={"divisions": (), "sectors": tuple(sectors)})
    )
    return [
        Section("", [*bullets(alerts.head, alert=True), Headline(pairs, details)], new_page=True),
        _safety(content, tasking),
        Section("Task", _text(tasking.task, not sectors, "Task")),
        Section("Sectors", own_sectors),
        Section(
            "Resources", resources or _text("" if sectors else _why_no_resources(plan, tasking), False, "")
        ),
        _weather(desk, content, alerts),
        _medical(content),
        alerts.elsewhere_section,
    ]


def _briefing(desk: Desk, incident: Incident, content: Content, alerts: Alerts) -> list[Section]:
    """The plan's SMEACS briefing, after its safety message and its mission."""
    clauses = planning_rules(desk).clauses
    structure = content.structure
    is_full = content.kind == "full"
    shift = Fields([(LABELS[key], getattr(content, key)) for key in ("tour", "duration")])
    command = [*_text(content.command, is_full, "Reporting"), *fields_given(*structure.places)]
    return [
        Section("Situation", _text(content.situation, True, "Situation")),
        _weather(desk, content, alerts),
        Section("Execution", [*_text(content.execution, is_full, "Tactics"), *ground_table(desk, structure)]),
        Section("Resources in no sector", unassigned_resources(desk, structure)),
        Section("Air operations", _text(content.air, False, "")),
        Section(f"Shift plan{cited(clauses.shift_plan)}", [shift]),
        Section("Administration and logistics", _text(content.administration, is_full, "Arrangements")),
        _medical(content),
        Section(
            "Command and communications", [*command, *_communications(desk, content)], keep_together=True
        ),
        *contacts_section(
            desk, ["regional-controller", "communications"], desk.site.region, [incident.centre]
        ),
        *statements(desk),
    ]


def plan_document(desk: Desk, incident: Incident, plan: ActionPlan) -> Document:
    if desk.profile.uses_ics:
        return ics_plan.plan_forms(desk, incident, plan)
    as_written = as_it_stands(desk, incident, plan)
    content = corrected_content(desk, incident, plan, as_written)
    structure = content.structure
    alerts = plan_alerts(desk, incident, plan, content)
    first_of_briefing, *briefing = _briefing(desk, incident, content, alerts)
    sections = [
        _cover(desk, incident, plan, content, alerts),
        _safety(content),
        _mission(content),
        replace(first_of_briefing, new_page=content.kind != "summary"),
        *briefing,
        *changes_section(desk, incident, plan, as_written),
        Section("Structure", [structure.command.box], keep_together=True),
    ]
    maps = attached_sections(desk, content, maps=True)
    sections += [
        Section(f"Options analysis{cited(planning_rules(desk).clauses.options)}", _options(content)),
        Section("Taken into account", _considered(desk, content)),
        Section("Other plans", _text(content.other_plans, False, "")),
        Section("Map", [] if maps else ["No map is attached."]),
    ]
    for tasking in structure.ground if _has_own_pages(content) else ():
        own = page_alerts(desk, incident, plan, content, tasking)
        sections += _assignment_page(desk, plan, content, tasking, own)
        sections.append(Section("Situation", bullets(own.situation, alert=True)))
        sections.append(Section("Command and communications", _text(content.command, False, "")))
    sections += [*maps, *attached_sections(desk, content, maps=False)]
    return plan_paper(desk, plan, plan.title, incident.name, sections)


def sector_extract(desk: Desk, incident: Incident, plan: ActionPlan, sector: Tasking) -> Document:
    """One sector's or division's page, with the rest of what its commander briefs from."""
    if desk.profile.uses_ics:
        return ics_plan.division_forms(desk, incident, plan, sector)
    content = corrected_content(desk, incident, plan, as_it_stands(desk, incident, plan))
    alerts = plan_alerts(desk, incident, plan, content, sector)
    head, *page = _assignment_page(
        desk, plan, content, with_corrections(desk, incident, plan, sector), alerts
    )
    authorised = Fields([("Authorised by", signature_of(desk, plan))])
    sections = [
        replace(head, new_page=False),
        *page,
        Section("Situation", _text(content.situation, True, "Situation")),
        _mission(content),
        Section("Execution", _text(content.execution, False, "")),
        Section("Air operations", _text(content.air, False, "")),
        Section("Administration and logistics", _text(content.administration, False, "")),
        Section(
            "Command and communications",
            [*_text(content.command, False, ""), *_communications(desk, content), authorised],
            keep_together=True,
        ),
        *statements(desk),
        *attached_sections(desk, content, maps=True),
    ]
    return plan_paper(desk, plan, "Sector extract", f"{label_of(desk, sector)}, {incident.name}", sections)
