"""Carrying an amendment of one shift's plan into a later shift's plan, which was authorised before it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from models.desk import Desk
from models.incidents.content import LABELS, Content
from models.incidents.drafting import own_nets
from models.incidents.incident import Incident
from models.incidents.versions import ActionPlan, plan_before, plans_of
from models.intake.text import LONGEST_TEXT, one_line

T = TypeVar("T")

_NOT_CARRIED = ("kind", "start", "end", "tour", "forecast", "situation")
"""These belong to one period, but for the situation, which a plan takes from its incident."""
OUTLOOKS = ("weather", "fire_behaviour")
"""Each period has its own, but a later word on the earlier period's may overtake it."""
FROM_THE_SHIFT_BEFORE = "WRITTEN LATER, BUT FOR THE SHIFT BEFORE"
_SINGLE_LINES = ("objective", "duration", "other_plans")
_SINGLE_CHOICES = ("objective_priority", "chosen")


class Missed(NamedTuple):
    """What one amendment changed that a later shift's plan lacks."""

    version: int
    parts: dict[str, Any]
    """Each such part as it would read with the amendment, by its key."""
    number: str


def _merged_lines(own: Sequence[T], before: Sequence[T], after: Sequence[T]) -> list[T]:
    kept = [line for line in own if line in after or line not in before]
    return kept + [line for line in after if line not in before and line not in own]


def _merged_part(key: str, own: Any, before: Any, after: Any, when: str) -> Any:
    """A part of the later plan with the amendment made to it. Where both plans changed it, both changes are kept."""
    if key in OUTLOOKS:
        is_news = after and after != before and after not in own
        ask = ". Check which holds" if own else ""
        return f"{own}\n{FROM_THE_SHIFT_BEFORE} ({when}){ask}: {after}".strip() if is_news else own
    if own == before:
        return after
    if isinstance(own, tuple):
        return tuple(_merged_lines(own, before, after))
    if key in _SINGLE_CHOICES or before == after or (after and after in own):
        return own
    text = "\n".join(_merged_lines(own.splitlines(), before.splitlines(), after.splitlines()))
    return one_line(text) if key in _SINGLE_LINES else text


def _own_parts(desk: Desk, content: Content) -> dict[str, Any]:
    parts = {key: getattr(content, key) for key in LABELS if key not in _NOT_CARRIED}
    return parts | {"nets": own_nets(desk, content, content.structure)}


def missed_amendments(
    desk: Desk, incident: Incident, plan: ActionPlan, redrafted: Content | None = None
) -> Iterator[Missed]:
    """What a plan lacks of those that were authorised after it for an earlier period, oldest first.

    With `redrafted`, it is what that new draft of the plan still lacks.
    """
    parts = _own_parts(desk, redrafted or plan.content)
    for amended in sorted(plans_of(desk, incident), key=lambda each: each.version):
        is_later_word = amended.status != "draft" and amended.version > plan.version
        if not is_later_word or amended.content.start >= plan.content.start:
            continue
        before = _own_parts(desk, (plan_before(desk, incident, amended) or plan).content)
        after = _own_parts(desk, amended.content)
        when = f"v{amended.number}, until {desk.clock.stamp(amended.content.end)}"
        merged = {key: _merged_part(key, own, before[key], after[key], when) for key, own in parts.items()}
        if lacked := {key: value for key, value in merged.items() if value != parts[key]}:
            yield Missed(amended.version, lacked, amended.number)
        parts = merged


def with_amendments(desk: Desk, incident: Incident, plan: ActionPlan) -> Content:
    """A plan's content with the amendments that it missed. A part that would grow too long is left as it is."""
    content = plan.content
    for missed in missed_amendments(desk, incident, plan):
        fitting = {key: value for key, value in missed.parts.items() if len(value) <= LONGEST_TEXT}
        content = content.model_copy(update=fitting)
    return content
