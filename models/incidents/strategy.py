"""A control strategy that was changed in an incident's details, after its plan was authorised."""

from models.desk import Desk
from models.incidents.content import Content, Strategy
from models.incidents.incident import Incident
from models.incidents.versions import ActionPlan, plans_of
from models.intake.text import LONGEST_TEXT, fold
from models.store.past import last_written


def strategy_of(content: Content) -> str:
    """A plan's strategies as the one control strategy that its incident holds."""
    return "; ".join(each.text for each in content.strategies)[:LONGEST_TEXT]


def strategy_since(desk: Desk, incident: Incident, plan: ActionPlan) -> str:
    """The incident's control strategy, if it is newer than a plan and came from no plan. It is empty otherwise."""
    planned = [
        strategy_of(each.content)
        for each in plans_of(desk, incident)
        if each.version >= plan.version and each.status != "draft"
    ]
    if incident.status == "closed" or fold(incident.strategy) in ("", *map(fold, planned)):
        return ""
    changed = last_written(desk.store, incident.id, ["strategy"])
    authorised = last_written(desk.store, plan.id, ["authorised_at"])
    return incident.strategy if changed and authorised and changed.position > authorised.position else ""


def with_strategy(desk: Desk, incident: Incident, copied: ActionPlan, content: Content) -> Content:
    """Take a newer control strategy into a copy of a plan. A strategy that it still has keeps its priority."""
    if not (newer := strategy_since(desk, incident, copied)):
        return content
    kept = {fold(each.text): each for each in content.strategies}
    parts = [part.strip() for part in newer.split(";") if part.strip()]
    strategies = tuple(kept.get(fold(part)) or Strategy(text=part) for part in parts)
    return content.model_copy(update={"strategies": strategies})
