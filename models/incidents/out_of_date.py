"""How the authorised plans have fallen behind the incident, or behind each other."""

from collections.abc import Iterator

from models.common.words import listed
from models.desk import Desk
from models.incidents.amendments import Missed, missed_amendments
from models.incidents.closed_ground import as_it_closed
from models.incidents.content import LABELS
from models.incidents.incident import Incident
from models.incidents.strategy import strategy_since
from models.incidents.structure import structure_of
from models.incidents.structure_changes import (
    ESCAPE_ROUTE,
    StructureChange,
    describe_order,
    order_changes,
    structure_changes,
)
from models.incidents.versions import ActionPlan, plan_in, plans_of

_MOST_CHANGES_NAMED = 3


def _last_routes_of_closed(desk: Desk, incident: Incident, plan: ActionPlan) -> Iterator[StructureChange]:
    """The escape routes that changed after a plan, in places that have then closed."""
    for planned in plan.content.structure.ground:
        if planned.key and not incident.has_place(planned.key):
            last = as_it_closed(desk, incident, planned)
            if last.escape != planned.escape:
                yield StructureChange(
                    last.name,
                    f"{last.name}'s {ESCAPE_ROUTE}",
                    f"{describe_order(last, 'escape')}, for those leaving it",
                )


def changes_since(desk: Desk, incident: Incident, plan: ActionPlan) -> list[StructureChange]:
    """What has changed at the incident since a plan was authorised. Closing the incident changes no plan."""
    if incident.status == "closed":
        return []
    changes = structure_changes(plan.content.structure, structure_of(desk, incident))
    changes += _last_routes_of_closed(desk, incident, plan)
    if strategy := strategy_since(desk, incident, plan):
        what = desk.profile.say("control strategy")
        changes.insert(0, StructureChange("", f"the {what}", f"The {what} is now {strategy.rstrip('.')}"))
    return changes


def changes_by_closing(desk: Desk, incident: Incident, plan: ActionPlan) -> Iterator[StructureChange]:
    """The new orders that a closed incident's sectors and divisions were given after a plan."""
    ground = {each.key: each for each in structure_of(desk, incident).ground}
    for planned in plan.content.structure.ground:
        yield from order_changes(planned, ground.get(planned.key) or as_it_closed(desk, incident, planned))


def is_out_of_date(desk: Desk, incident: Incident, plan: ActionPlan) -> bool:
    return bool(changes_since(desk, incident, plan)) or any(missed_amendments(desk, incident, plan))


def plan_fault(desk: Desk, incident: Incident, plan: ActionPlan | None) -> str:
    """Why a plan needs replacing, as the words that follow its name. It is empty if it does not."""
    if plan and plan.has_ended(desk.clock.now()):
        return "has ended"
    return "is out of date" if plan and is_out_of_date(desk, incident, plan) else ""


def _changed_names(desk: Desk, incident: Incident, plan: ActionPlan) -> str:
    """Name what has changed. An escape route is named first and in full, and then one change for each place."""
    changes = changes_since(desk, incident, plan)
    escapes = {change.place: change.what for change in changes if change.what.endswith(ESCAPE_ROUTE)}
    rest = [change for change in changes if not change.what.endswith(ESCAPE_ROUTE)]
    others = dict.fromkeys(change.what for change in rest)
    if len(others) > _MOST_CHANGES_NAMED:
        first_for_place = {change.place or change.what: change.what for change in reversed(rest)}
        others = dict.fromkeys(first_for_place[change.place or change.what] for change in rest) | others
    groups = [listed(escapes.values(), most=2), listed(others, most=_MOST_CHANGES_NAMED)]
    return "; also ".join(filter(None, groups))


def in_force_out_of_date(desk: Desk, incident: Incident) -> str:
    """Say how the plan in force has fallen behind, while a later period's plan waits and would hide that."""
    current = plan_in(desk, incident, "current")
    waiting = plan_in(desk, incident, "waiting")
    if not current or not waiting or plan_in(desk, incident, "draft"):
        return ""
    names = _changed_names(desk, incident, current)
    if not names:
        return ""
    text = f"Changed since plan v{current.number}, which is in force: {names}"
    if changes_since(desk, incident, waiting):
        text += f". The next shift's v{waiting.number} is out of date too"
    return text


def describe_missed(desk: Desk, missed: Missed) -> str:
    """Name an amendment's version and its parts, as "the changes in v3 (Hazards)"."""
    labels = desk.profile.say(listed((LABELS[key] for key in missed.parts), most=3))
    return f"the changes in v{missed.number} ({labels})"


def plan_out_of_date(desk: Desk, incident: Incident) -> str:
    """Say how the authorised plans have fallen behind the incident. It is empty while a draft is open."""
    plans = plans_of(desk, incident)
    in_use = [plan for plan in plans if plan.status in ("current", "waiting")]
    if not in_use or plans[-1].status == "draft" or incident.status == "closed":
        return ""
    if news := in_force_out_of_date(desk, incident):
        return news
    last = in_use[-1]
    if last.has_ended(desk.clock.now()):
        return ""  # any further plan is for the next period, and is no new version of this one
    names = _changed_names(desk, incident, last)
    if missed := next(missed_amendments(desk, incident, last), None):
        which = "The next shift's plan" if last.status == "waiting" else "The plan in force"
        also = f". Changed since it was written: {names}" if names else ""
        return f"{which}, v{last.number}, lacks {describe_missed(desk, missed)}{also}"
    return f"Changed since plan v{last.number}: {names}" if names else ""


def draft_awaited(desk: Desk, incident: Incident) -> str:
    """Say that a plan in use is still out of date, although a draft has been started. It is empty otherwise."""
    draft = plan_in(desk, incident, "draft")
    if not draft or incident.status == "closed":
        return ""
    behind = [
        f"v{plan.number}"
        for plan in plans_of(desk, incident)
        if plan.status in ("current", "waiting") and is_out_of_date(desk, incident, plan)
    ]
    if not behind:
        return ""
    subject = f"Plan {behind[0]} is" if len(behind) == 1 else f"Plans {listed(behind)} are"
    return f"{subject} out of date, and v{draft.number} is only a draft"


def plan_news(desk: Desk, incident: Incident) -> str:
    """Say that a plan in use is out of date, whether or not a draft has been started. It is empty otherwise."""
    return plan_out_of_date(desk, incident) or draft_awaited(desk, incident)
