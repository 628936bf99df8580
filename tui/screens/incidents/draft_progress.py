"""How far each part of a draft plan has come, and what to write next."""

from collections.abc import Sequence

from models.common.words import listed
from models.desk import Desk
from models.incidents import plan as plans
from models.incidents.content import LABELS, Content, escape_gap, has_map, unwritten_parts
from models.incidents.doctrine import cited, planning_rules
from models.incidents.drafting import lacks_weather
from models.incidents.handovers import other_mission, parts_worded_twice
from models.incidents.incident import Incident
from models.incidents.plan_parts import period_of
from models.incidents.versions import ActionPlan, plan_before
from models.incidents.weather import news_since_weather
from tui import styles

PARTS = {
    "mission": ("situation", "objective", "strategies"),
    "briefing": ("safety", "escape", "community_safety", "execution", "administration", "command", "nets"),
    "weather": ("weather", "fire_behaviour"),
    "medical": ("medical", "facilities"),
    "shift": ("tour", "duration"),
    "options": ("options", "chosen", "rationale"),
}
"""The parts of a plan that each of the card's actions edits."""


def _parts_progress(content: Content, keys: Sequence[str]) -> styles.Words:
    unwritten = unwritten_parts(content)
    labels = [LABELS[key] for key in keys if key in unwritten]
    if labels:
        lowered = [label[0].lower() + label[1:] for label in labels]
        return styles.warn(f"Lacks {listed(lowered, most=2)}")
    if "escape" in keys and (gap := escape_gap(content)):
        return styles.warn(gap)
    if "weather" in keys and content.forecast:
        return content.forecast[0]
    written = [key for key in keys if getattr(content, key)]
    if written:
        empty = [LABELS[key].lower() for key in keys if key not in written]
        if len(empty) == 1 and "escape" not in keys:
            return f"Written, but '{empty[0].capitalize()}' is empty"
        return "Written, with some optional parts left empty" if empty else "Written"
    return styles.quiet("Optional")


def _news_since_weather(desk: Desk, incident: Incident, draft: ActionPlan, content: Content) -> Sequence[str]:
    earlier = plan_before(desk, incident, draft)
    return news_since_weather(desk, incident, earlier, content) if earlier else ()


def next_draft_action(desk: Desk, incident: Incident, draft: ActionPlan, content: Content) -> str:
    """Return the first action that mends or fills in a part of a draft, or else that which authorises it."""
    stale = parts_worded_twice(content)
    if _news_since_weather(desk, incident, draft, content):
        stale.append("weather")
    unwritten = stale or unwritten_parts(content)
    for action, keys in PARTS.items():
        if any(key in unwritten for key in keys):
            return action
    if not has_map(content):
        return "attach"
    return "authorise"


def draft_items(
    desk: Desk, incident: Incident, draft: ActionPlan, content: Content
) -> dict[str, styles.Words]:
    """What the plan's card says beside each of its actions. `content` is the draft as it stands."""
    items = {action: _parts_progress(content, keys) for action, keys in PARTS.items()}
    if lacks_weather(desk, incident, content):
        items["weather"] = styles.warn("No weather is given for this period")
    elif cleared := plans.cleared_weather(desk, incident, draft):
        items["weather"] = styles.warn(cleared)
    earlier = plan_before(desk, incident, draft)
    if news := _news_since_weather(desk, incident, draft, content):
        items["weather"] = styles.warn(f"Written before {listed(news, most=2)}")
    is_mission_written = not set(PARTS["mission"]) & set(unwritten_parts(content))
    if is_mission_written and (copied := plans.copied_situation(desk, incident, draft)):
        items["mission"] = styles.warn(copied)
    if mission := other_mission(desk, incident, earlier, content):
        items["mission"] = styles.warn(f"The last handover gave another: {mission}")
    copied = plans.copied_safety(desk, incident, draft)
    if copied and not escape_gap(content) and not set(PARTS["briefing"]) & set(unwritten_parts(content)):
        items["briefing"] = styles.warn(copied)
    worded_twice = set(parts_worded_twice(content))
    for action, keys in PARTS.items():
        if worded_twice & set(keys):
            items[action] = styles.warn("Has old and new wording. Delete what no longer holds")
    if content.end <= desk.clock.now():
        items["shift"] = styles.bad(f"Its period ended {desk.clock.stamp(content.end)}. Change it")
    elif not set(PARTS["shift"]) & set(unwritten_parts(content)):
        items["shift"] = period_of(desk, content)
    if copied := plans.copied_map(desk, incident, draft):
        items["attach"] = styles.warn(copied)
    elif has_map(content):
        items["attach"] = listed(attached.name for attached in content.attached)
    else:
        items["attach"] = styles.warn("No map")
    if desk.profile.uses_ics:
        del items["options"]
    else:
        progress = plans.considerations(desk, incident, draft).progress
        items["considered"] = f"Points for the planner to think of: {progress}"
    items["read_plan"] = "The draft"
    if earlier:
        items["changes"] = f"From {earlier.name}"
    controller = incident.controller or "the controller"
    items["authorise"] = f"By {controller}{cited(planning_rules(desk).clauses.authorise)}"
    items["discard_draft"] = styles.quiet("The draft")
    return items
