"""The blocks that an incident's documents share."""

from collections.abc import Iterator, Sequence

from models.common.words import count, listed
from models.desk import Desk
from models.documents.document import Block, Bullets, Document, Fields, Section, Table
from models.incidents.amendments import missed_amendments
from models.incidents.content import LABELS, Content, differences, lacking
from models.incidents.doctrine import edition, planning_rules
from models.incidents.drafting import describe_stale_forecast
from models.incidents.handovers import handover_alerts, parts_worded_twice
from models.incidents.incident import Incident
from models.incidents.old_places import old_places_in_plan
from models.incidents.out_of_date import changes_since, describe_missed
from models.incidents.resources import Deployed, status_and_eta
from models.incidents.situation import situation_since
from models.incidents.structure import Structure, Tasking, label_of, structure_of
from models.incidents.structure_changes import ESCAPE_ROUTE, StructureChange
from models.incidents.versions import ActionPlan, plan_before, plan_in
from models.incidents.warning_words import describe_dangers
from models.incidents.weather import describe_weather_since, forecast_news, has_own_weather
from models.logbook.attachments import picture

_LONGEST_TASK_QUOTED = 120
_MOST_CHANGES_SAID = 6
_SAFETY_LABELS = [LABELS[key] for key in ("safety", "escape", "hazards", "weather", "fire_behaviour")]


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
            [desk.profile.say(label), "\n".join(removed) or "(an addition)", "\n".join(added) or "(removed)"]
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


def _missed_alerts(desk: Desk, incident: Incident, plan: ActionPlan) -> Iterator[str]:
    """Say which amendments a plan lacks, and quote those that bear on safety."""
    for missed in missed_amendments(desk, incident, plan):
        amended = plan.content.model_copy(update=missed.parts)
        quoted = [
            f" {desk.profile.say(label)}: {'; '.join(added).rstrip('.')}."
            for label, _, added in differences(plan.content, amended, desk.clock)
            if added and label in _SAFETY_LABELS
        ]
        yield f"OUT OF DATE. It lacks {describe_missed(desk, missed)}.{''.join(quoted)}"


def _describe_changes(changes: Sequence[StructureChange], place: str, its_sectors: Sequence[str]) -> str:
    """Give the new values. The reader's own places and then the escape routes come first, and are never left out."""

    def said(change: StructureChange) -> str:
        is_too_long_to_quote = change.what.endswith("'s task") and len(change.sentence) > _LONGEST_TASK_QUOTED
        return f"{change.what} has changed" if is_too_long_to_quote else change.sentence

    routes = [change for change in changes if change.what.endswith(ESCAPE_ROUTE)]
    own = [
        change
        for change in changes
        if place and change.place in (place, *its_sectors) and change not in routes
    ]
    others = [said(change) for change in changes if change not in (*routes, *own)]
    if unsaid := others[_MOST_CHANGES_SAID:]:
        where = "which the whole plan shows" if place else "marked in the plan"
        others[_MOST_CHANGES_SAID:] = [f"And {count(len(unsaid), 'more change')}, {where}"]
    own_route = [change for change in routes if change.place == place]
    first = [*own_route, *own, *routes] if place else routes
    return ". ".join([*map(said, dict.fromkeys(first)), *others])


def status_alerts(
    desk: Desk, incident: Incident, plan: ActionPlan, content: Content, page: Tasking | None = None
) -> Bullets:
    """Warn of a plan that is unfinished, not yet in force, out of date or replaced, and of any danger.

    `page` is the sector or division whose page they head.
    """
    stamp = desk.clock.stamp
    current = plan_in(desk, incident, "current")
    alerts = []
    if plan.status == "draft" and (gaps := lacking(content)):
        alerts.append(desk.profile.say(f"Missing: {'; '.join(gaps)}."))
    elif plan.status == "superseded":
        is_in_force = current and incident.status != "closed" and not current.has_ended(desk.clock.now())
        alerts.append(
            f"Do not use this. {current.name} is in force."
            if current and is_in_force
            else "Do not use this. It was replaced."
        )
    elif plan.status == "waiting" and incident.status != "closed":
        until_then = f" Until then, use version {current.number}." if current else ""
        alerts.append(f"This plan comes into force {stamp(content.start)}.{until_then}")
    elif plan.status == "current" and incident.status != "closed" and content.end < desk.clock.now():
        alerts.append(f"Its period ended {stamp(content.end)}, and no plan has replaced it.")
    if plan.status in ("current", "waiting") and (changes := changes_since(desk, incident, plan)):
        since = f"Since it was {desk.profile.say('authorised')}"
        now = structure_of(desk, incident)
        names_now = {each.key: each.name for each in now.ground}
        place = names_now.get(page.key, page.name) if page else ""
        its_sectors = [each.name for each in now.sectors if place and each.division == place]
        alerts.insert(0, f"OUT OF DATE. {since}: {_describe_changes(changes, place, its_sectors)}.")
    if incident.status == "closed":
        alerts.insert(
            0, "The incident is closed, so this plan is no longer in use. It shows no later change."
        )
    if plan.status in ("current", "waiting") and incident.status != "closed":
        alerts = [*_missed_alerts(desk, incident, plan), *alerts, *handover_alerts(desk, incident, plan)]
        alerts += [f"{text}." for text in old_places_in_plan(desk, incident, content)]
        if situation := situation_since(desk, incident, plan):
            alerts.append(f"The incident's situation is newer than this plan's: {situation}.")
        if newer := forecast_news(desk, incident, plan):
            alerts.append(f"The forecast has changed since this plan was written. {'. '.join(newer)}.")
        if stale := describe_stale_forecast(desk, incident, plan.content):
            alerts.append(f"{stale}.")
        if twice := listed(f"'{desk.profile.say(LABELS[key])}'" for key in parts_worded_twice(plan.content)):
            alerts.append(
                f"Old and new wordings are both printed under {twice}. If they conflict, ask whoever you report to."
            )
        if later := describe_weather_since(desk, incident, plan):
            doubt = (
                "Its weather was written before"
                if has_own_weather(plan.content)
                else "It gives no local weather. See"
            )
            alerts.append(f"{doubt} {later}.")
    if plan.status != "superseded":
        alerts = [*describe_dangers(desk, incident, lasting_past=content.start), *alerts]
    return Bullets(alerts, alert=True)


def page_alerts(desk: Desk, incident: Incident, plan: ActionPlan, content: Content, page: Tasking) -> Bullets:
    """The alerts that a commander's page repeats, since it may be torn off. A draft is not handed out."""
    return Bullets([]) if plan.status == "draft" else status_alerts(desk, incident, plan, content, page)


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
