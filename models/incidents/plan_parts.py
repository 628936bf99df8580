"""The blocks that an incident's documents share."""

from collections.abc import Sequence

from models.desk import Desk
from models.documents.document import Block, Bullets, Document, Fields, Section, Table
from models.incidents.content import LABELS, Content, differences
from models.incidents.doctrine import edition, planning_rules
from models.incidents.incident import Incident
from models.incidents.resources import Deployed, status_and_eta
from models.incidents.structure import Structure, Tasking, label_of
from models.incidents.versions import ActionPlan, plan_before
from models.logbook.attachments import picture


def fields_given(*pairs: tuple[str, str]) -> list[Block]:
    """Lay out the facts that have a value."""
    given = [(label, value) for label, value in pairs if value]
    return [Fields(given)] if given else []


def table_of(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Block]:
    """Lay out a table without its empty columns, or nothing if it has no rows."""
    used = [index for index in range(len(headings)) if any(row[index] for row in rows)]
    if not used:
        return []
    return [Table([headings[index] for index in used], [[row[index] for index in used] for row in rows])]


def without_empty(sections: Sequence[Section]) -> list[Section]:
    return [section for section in sections if section.blocks]


def with_number(name: str, phone: str, between: str = ", ") -> str:
    return between.join(part for part in (name, phone) if part)


def period_of(desk: Desk, content: Content) -> str:
    return f"{desk.clock.stamp(content.start)} to {desk.clock.stamp(content.end)}"


def _resource_names(desk: Desk, structure: Structure, tasking: Tasking) -> Sequence[str]:
    """Name a sector's resources. One that is not at work there says so."""
    if not structure.tree:
        return tasking.resources
    return [
        each.with_strength
        if each.status == "assigned"
        else f"{each.with_strength}: {status_and_eta(desk, each)}"
        for each in structure.deployed_in(tasking)
    ]


def ground_table(desk: Desk, structure: Structure) -> list[Block]:
    rows = []
    for each in structure.ground:
        name = label_of(desk, each)
        if each.has_new_division:
            name += f" (MOVED to {each.division or 'no division'})"
        elif each.division:
            name += f" ({each.division})"
        rows.append(
            [
                name,
                with_number(each.commander, each.phone, "\n"),
                each.channel,
                each.task,
                "\n".join(_resource_names(desk, structure, each)),
            ]
        )
    leader = "Supervisor" if desk.profile.uses_ics else "Commander"
    return table_of(["Where", leader, "Channel", "Task", "Resources"], rows)


def resources_table(desk: Desk, resources: Sequence[Deployed]) -> list[Block]:
    rows = [
        [
            each.name,
            with_number(each.leader, desk.phone(each.phone), "\n"),
            each.call_sign,
            each.strength,
            status_and_eta(desk, each),
        ]
        for each in resources
    ]
    return table_of(["Resource", "Leader", "Call sign", "Strength", "Status"], rows)


def _as_unplaced(structure: Structure, resource: Deployed) -> Deployed:
    """Where there are sectors, a crew that is in none does not read as assigned."""
    is_waiting = structure.ground and resource.status == "assigned"
    return resource.model_copy(update={"is_unplaced": True}) if is_waiting else resource


def unassigned_resources(desk: Desk, structure: Structure) -> list[Block]:
    """A plan from release 0.1 has only their names."""
    if structure.tree:
        return resources_table(desk, [_as_unplaced(structure, each) for each in structure.deployed_in(None)])
    return fields_given(("Other resources", ", ".join(structure.unassigned)))


def escape_routes(content: Content, own: str) -> str:
    """A commander's own escape routes and the whole incident's. Where there are both, each says whose it is."""
    if own and content.escape:
        return f"Yours: {own}\nFor the whole incident: {content.escape}"
    return own or content.escape


def weather_blocks(desk: Desk, content: Content) -> list[Block]:
    forecast: list[Block] = [Bullets(content.forecast)] if content.forecast else []
    typed = [(desk.profile.say(LABELS[key]), getattr(content, key)) for key in ("weather", "fire_behaviour")]
    return forecast + fields_given(*typed)


def statements(desk: Desk) -> list[Section]:
    return [
        Section(f"{each.heading} ({each.source})", [each.text], keep_together=True)
        for each in planning_rules(desk).statements
        if desk.follows(each.procedure)
    ]


def attached_sections(desk: Desk, content: Content, maps: bool) -> list[Section]:
    """Give each map, or each other plan, a page of its own."""
    return [
        Section(
            "Map" if maps else "Attached plan",
            [picture(desk, each.id, each.name, fills_page=maps)],
            new_page=True,
        )
        for each in content.attached
        if each.is_map == maps
    ]


def changes_table(desk: Desk, old: Content, new: Content) -> Block:
    changes = differences(old, new, desk.clock)
    if not changes:
        return "Nothing has changed."
    rows = []
    for label, removed, added in changes:
        if label == LABELS["forecast"]:  # one day's alone would read as the whole forecast
            removed, added = list(old.forecast), list(new.forecast)
        rows.append(
            [
                desk.profile.say(label),
                "\n".join(removed) or "(an addition)",
                "\n".join(added) or "(no longer here)",
            ]
        )
    return Table(["Part", "Was", "Now"], rows)


def changes_section(desk: Desk, incident: Incident, plan: ActionPlan, content: Content) -> list[Section]:
    earlier = plan_before(desk, incident, plan)
    if (
        not earlier or earlier.version > plan.version
    ):  # against a later amendment, the changes would run backwards
        return []
    table = changes_table(desk, earlier.content, content)
    return [Section(f"Changes from version {earlier.number}", [table], keep_together=True)]


def signature_of(desk: Desk, plan: ActionPlan) -> str:
    if not plan.authorised_at:
        return f"NOT {desk.profile.say('Authorised').upper()}"
    return f"{plan.authorised_by}, {desk.profile.say('Incident Controller')}, {desk.clock.stamp(plan.authorised_at)}"


def plan_paper(
    desk: Desk, plan: ActionPlan, title: str, subject: str, sections: Sequence[Section], source: str = ""
) -> Document:
    """Make a document of a plan, or of part of one. It bears the plan's version, and no other number."""
    return Document(
        title,
        f"{subject}, version {plan.number}",
        without_empty(sections),
        source or edition(desk, planning_rules(desk).procedure),
        marks=[plan.status.upper()] if plan.status in ("draft", "superseded") else [],
        has_own_version=True,
    )
