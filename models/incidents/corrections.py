"""Marking a printed plan wherever following it would now be unsafe. The stored plan is never changed."""

from collections.abc import Iterable, Iterator, Sequence

from models.desk import Desk
from models.incidents.amendments import OUTLOOKS, missed_amendments
from models.incidents.chain import Position
from models.incidents.closed_ground import as_it_closed
from models.incidents.content import Content, Strategy
from models.incidents.drafting import own_nets
from models.incidents.escape_routes import PLAN_ROUTES, describe_doubt
from models.incidents.handovers import handover_since, name_handover, news_in
from models.incidents.incident import Incident
from models.incidents.resources import Deployed, status_and_eta
from models.incidents.situation import situation_since, written_long_before
from models.incidents.strategy import strategy_since
from models.incidents.structure import Post, Structure, Tasking, label_of, structure_of
from models.incidents.structure_changes import is_new_number
from models.incidents.versions import ActionPlan
from models.intake.typed import Typed

_CHANGED = "CHANGED since this plan, and now"
_STATUS = ("status", "eta", "is_unplaced", "is_resting")
_WORDED_PARTS = (
    "safety",
    "community_safety",
    "escape",
    "medical",
    "command",
    "execution",
    "administration",
    "air",
)

_LISTED_PARTS = {
    "more_objectives": "text",
    "strategies": "text",
    "hazards": "hazard",
    "facilities": "name",
    "nets": "who",
}
"""The parts that are lists, each with the field of a row that takes its mark."""


def _is_in_use(incident: Incident, plan: ActionPlan) -> bool:
    return plan.status in ("current", "waiting") and incident.status != "closed"


def _new_name(name: str) -> str:
    return f"{name or 'Vacant'} (CHANGED)"


def _phone_marked(was: str, now: str) -> dict[str, str]:
    return {"phone": f"{now} (CHANGED)"} if is_new_number(was, now) else {}


def _as_it_is_now(now: Structure, page: Tasking) -> Tasking | None:
    return next((each for each in now.ground if page.key == each.key or page.label == each.label), None)


def _division_as_planned(plan: ActionPlan, now: Structure, sector: Tasking) -> str:
    """The division that a sector is in now, by the name that a plan has for it."""
    keys = [each.key for each in now.divisions if each.name == sector.division]
    return next((each.name for each in plan.content.structure.divisions if each.key in keys), sector.division)


def with_corrections(desk: Desk, incident: Incident, plan: ActionPlan, page: Tasking) -> Tasking:
    """A commander's orders, with each that has changed, or a closure, marked in place."""
    if not _is_in_use(incident, plan) or not page.key:
        return page
    still_open = _as_it_is_now(structure_of(desk, incident), page)
    now = still_open or as_it_closed(desk, incident, page)
    corrections: dict[str, object] = {}
    if not still_open:
        corrections["task"] = f"CLOSED since this plan. Its task was: {page.task or 'not given'}"
        corrections["channel"] = now.channel and f"{now.channel} (until it closed)"
    else:
        if now.task != page.task:
            corrections["task"] = f"{_CHANGED}: {now.task or 'not given'}"
        for key in ("channel", "point"):
            if getattr(now, key) != getattr(page, key):
                corrections[key] = f"{getattr(now, key) or 'None'} (CHANGED)"
        if now.division != page.division:
            corrections["division"] = _division_as_planned(plan, structure_of(desk, incident), now)
            corrections["has_new_division"] = corrections["division"] != page.division
    if now.escape != page.escape:
        corrections["escape"] = f"{_CHANGED}: {now.escape or 'not given'}"
    if doubt := describe_doubt(desk, incident, now.key, now.escape):
        corrections["escape"] = f"{corrections.get('escape', page.escape)} ({doubt})"
    if now.commander != page.commander:
        corrections |= {"commander": _new_name(now.commander), "phone": now.phone}
    else:
        corrections |= _phone_marked(page.phone, now.phone)
    return page.model_copy(update=corrections)


def _new_ground(plan: ActionPlan, now: Structure, places: Iterable[Tasking]) -> Iterator[Tasking]:
    """Those of the present sectors or divisions that a plan lacks, marked as new."""
    planned = plan.content.structure.ground
    for place in places:
        if not any(each.key == place.key or each.label == place.label for each in planned):
            task = f"NEW since this plan. Its task: {place.task or 'not given'}"
            yield place.model_copy(update={"task": task, "division": _division_as_planned(plan, now, place)})


def _with_doubt(desk: Desk, incident: Incident, place: Tasking) -> Tasking:
    doubt = describe_doubt(desk, incident, place.key, place.escape)
    return place.model_copy(update={"escape": f"{place.escape} ({doubt})"}) if doubt else place


def _division_moved_to(planned: Structure, now: Structure, name: str) -> str:
    """A division that is newer than a plan has no box on its chart, so its commander is named too."""
    is_charted = any(each.name == name for each in planned.divisions)
    commander = next((each.commander for each in now.divisions if each.name == name), "")
    return f"{name}, under {commander}" if commander and not is_charted else name or "no division"


def _corrected_tree(desk: Desk, plan: ActionPlan, planned: Structure, now: Structure) -> Position | None:
    """A plan's chain of command, with each post that has changed hands, changed division or closed marked."""
    holders = {each.title: each for each in now.command.walk()}
    closed = set()
    moved = {}
    for place in planned.ground:
        if same_place := _as_it_is_now(now, place):
            holders[label_of(desk, place)] = Position(
                title="", name=same_place.commander, phone=same_place.phone
            )
            if _division_as_planned(plan, now, same_place) != place.division:
                moved[label_of(desk, place)] = _division_moved_to(planned, now, same_place.division)
        else:
            closed.add(label_of(desk, place))
    titles = [each.title for each in planned.command.walk()]

    def corrected(post: Position) -> Position:
        changes: dict[str, object] = {
            "staff": tuple(map(corrected, post.staff)),
            "reports": tuple(map(corrected, post.reports)),
        }
        holder = holders.get(post.title) if titles.count(post.title) == 1 else None
        if post.title in closed:
            changes["name"] = f"{post.name} (CLOSED)".strip()
        elif holder and holder.name != post.name:
            changes |= {"name": _new_name(holder.name), "phone": holder.phone}
        elif holder:
            changes |= _phone_marked(post.phone, holder.phone)
        if post.title in moved:
            changes["name"] = f"{changes.get('name', post.name)} (MOVED to {moved[post.title]})".strip()
        return post.model_copy(update=changes)

    return corrected(planned.tree) if planned.tree else None


def _corrected_places(planned: Structure, now: Structure) -> tuple[Post, ...]:
    """The centre, the points and the staging area, with each that has moved, opened or closed marked."""
    present = dict(now.places)
    places = []
    for label, where in planned.places:
        if where and not present.get(label):
            places.append((label, f"{where} (NO LONGER USED)"))
        elif present.get(label, where) != where:
            places.append((label, f"{present[label]} (CHANGED)"))
        else:
            places.append((label, where))
    listed = dict(planned.places)
    return (
        *places,
        *((label, f"{where} (NEW)") for label, where in now.places if where and label not in listed),
    )


def _corrected_resources(desk: Desk, planned: Structure, now: Structure) -> Iterator[Deployed]:
    """A plan's resources, with each that has come, gone, moved or has a new leader or status marked."""
    present = {each.name: each for each in now.deployed}
    labels = {each.key: label_of(desk, each) for each in now.ground}
    for was in planned.deployed:
        resource = present.get(was.name)
        if not resource:
            yield Deployed(
                **was.model_dump(exclude={"name", *_STATUS}), name=f"{was.name} (LEFT)", status="released"
            )
            continue
        changes: dict[str, object] = {}
        is_listed_again = resource.place and resource.place != was.place
        is_awaited_there = was.status != "assigned"  # its old line would read as if it had never come
        if status_and_eta(desk, resource) != status_and_eta(desk, was) and (
            is_awaited_there or not is_listed_again
        ):
            changes |= {key: getattr(resource, key) for key in _STATUS} | {"has_new_status": True}
        if resource.place != was.place:
            label = labels.get(resource.place)
            changes["name"] = f"{was.name} (MOVED to {label})" if label else f"{was.name} (now in NO SECTOR)"
        if resource.leader != was.leader:
            changes |= {"leader": _new_name(resource.leader), "phone": resource.phone}
        else:
            changes |= _phone_marked(was.phone, resource.phone)
        yield was.model_copy(update=changes)
    places = {each.name: each.place for each in planned.deployed}
    for resource in now.deployed:
        has_joined = resource.name not in places or (
            resource.place and places[resource.name] != resource.place
        )
        if has_joined:
            yield resource.model_copy(update={"name": f"{resource.name} (JOINED)"})


def _rows_marked(field: str, before: Sequence[Typed], after: Sequence[Typed]) -> tuple[Typed, ...]:
    """An amended list, with its new rows marked and first, and then the old, of which those taken out are marked."""

    def marked(row: Typed, mark: str) -> Typed:
        return row.model_copy(update={field: f"{mark}: {getattr(row, field)}"})

    added = [marked(row, "NEW since this plan") for row in after if row not in before]
    return (*added, *(row if row in after else marked(row, "NO LONGER APPLIES") for row in before))


def with_amendments_marked(desk: Desk, incident: Incident, plan: ActionPlan, content: Content) -> Content:
    """A plan's content with any newer word, from an amendment, a handover or the incident, in its place."""
    if not _is_in_use(incident, plan):
        return content
    marked: dict[str, object] = {}
    for missed in missed_amendments(desk, incident, plan):
        for key, text in missed.parts.items():
            if key in OUTLOOKS:
                marked[key] = text
            elif key in (*_WORDED_PARTS, "objective", "duration", "other_plans"):
                marked[key] = f"{_CHANGED}: {text or 'not given'}"
            elif key == "objective_priority":
                marked[key] = text
            elif key in _LISTED_PARTS:
                before = own_nets(desk, plan.content, plan.content.structure) if key == "nets" else None
                marked[key] = _rows_marked(_LISTED_PARTS[key], before or getattr(plan.content, key), text)
    if handover := handover_since(desk, incident, plan):
        for key, news in news_in(handover, content).items():
            since = f"SINCE THIS PLAN, at {name_handover(desk, handover)}: {news}"
            if key in _WORDED_PARTS and key not in marked:
                marked[key] = f"{getattr(content, key)}\n{since}".strip()
            elif key == "mission":
                strategies = content.model_copy(update=marked).strategies
                marked["strategies"] = (*strategies, Strategy.model_construct(text=since))
    for key in PLAN_ROUTES:
        words = str(marked.get(key, getattr(content, key)))
        if doubt := describe_doubt(desk, incident, key, words):
            marked[key] = f"{words} ({doubt})"
    if situation := situation_since(desk, incident, plan):
        marked["situation"] = f"NEWER than the one in this plan: {situation}"
    elif written := written_long_before(desk, incident, plan):
        marked["situation"] = f"{content.situation} (written {desk.clock.stamp(written)})"
    if strategy := strategy_since(desk, incident, plan):
        marked["strategies"] = (Strategy.model_construct(text=f"{_CHANGED}: {strategy}"),)
    return content.model_copy(update=marked)


def corrected_content(desk: Desk, incident: Incident, plan: ActionPlan, content: Content) -> Content:
    """A plan's content with all of these corrections, wherever it lists a post, a sector or a division."""
    if not _is_in_use(incident, plan):
        return content
    structure = content.structure
    ground = {
        kind: tuple(with_corrections(desk, incident, plan, each) for each in getattr(structure, kind))
        for kind in ("divisions", "sectors")
    }
    now = structure_of(desk, incident)
    changes: dict[str, object] = {"tree": _corrected_tree(desk, plan, structure, now)}
    if structure.tree:  # a plan from release 0.1 kept too little to compare
        for kind in ("divisions", "sectors"):
            ground[kind] += tuple(
                _with_doubt(desk, incident, each) for each in _new_ground(plan, now, getattr(now, kind))
            )
        changes["places"] = _corrected_places(structure, now)
        changes["deployed"] = tuple(_corrected_resources(desk, structure, now))
        if now.grade != structure.grade:
            changes["grade"] = f"{now.grade} (CHANGED)"
    amended = with_amendments_marked(desk, incident, plan, content)
    return amended.model_copy(update={"structure": structure.model_copy(update=changes | ground)})
