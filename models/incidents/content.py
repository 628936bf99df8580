"""What a plan says, what it lacks, and how two versions differ."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Annotated, Literal

from models.common.clock import Clock, Moment
from models.common.words import listed, name_channel
from models.incidents.needs import PLAN_NAMES
from models.incidents.structure import Structure
from models.intake.text import LongText, Name, Short, Text, fold, one_line
from models.intake.typed import ADDED_LATER, Typed


class Strategy(Typed):
    text: Text
    priority: Short = ""


class Net(Typed):
    who: Name
    channel: Name
    use: Annotated[Short, ADDED_LATER] = ""
    receive: Annotated[Short, ADDED_LATER] = ""
    transmit: Annotated[Short, ADDED_LATER] = ""
    remarks: Annotated[Text, ADDED_LATER] = ""


class Hazard(Typed):
    hazard: Text
    where: Short = ""
    mitigation: Text = ""


class Facility(Typed):
    """Somewhere that a casualty is treated, or something that carries one."""

    kind: Literal["aid station", "ambulance", "air ambulance", "hospital"] = "hospital"
    name: Name
    location: Text = ""
    contact: Short = ""
    """Its public number or its channel."""
    travel: Short = ""
    care: Text = ""


class Option(Typed):
    name: Name
    strategy: Text = ""
    resources: Text = ""
    success: Text = ""
    failure: Text = ""
    unavoidable: Text = ""


class Attached(Typed):
    id: str
    name: str
    is_map: bool


class Content(Typed):
    kind: Literal["summary", "full", "ics"] = "summary"
    start: Moment
    end: Moment
    situation: LongText = ""
    objective: Text = ""
    objective_priority: Short = ""
    strategies: tuple[Strategy, ...] = ()
    execution: LongText = ""
    administration: LongText = ""
    command: LongText = ""
    safety: LongText = ""
    community_safety: LongText = ""
    nets: tuple[Net, ...] = ()
    tour: Text = ""
    duration: Text = ""
    options: tuple[Option, ...] = ()
    chosen: Short = ""
    rationale: LongText = ""
    other_plans: Text = ""
    attached: tuple[Attached, ...] = ()
    structure: Structure = Structure()
    considered: tuple[str, ...] = ()
    more_objectives: Annotated[tuple[Strategy, ...], ADDED_LATER] = ()
    escape: Annotated[LongText, ADDED_LATER] = ""
    hazards: Annotated[tuple[Hazard, ...], ADDED_LATER] = ()
    weather: Annotated[LongText, ADDED_LATER] = ""
    fire_behaviour: Annotated[LongText, ADDED_LATER] = ""
    forecast: Annotated[tuple[str, ...], ADDED_LATER] = ()
    """The stored forecast and warnings for the period. A draft follows them, as it follows the structure."""
    medical: Annotated[LongText, ADDED_LATER] = ""
    facilities: Annotated[tuple[Facility, ...], ADDED_LATER] = ()
    air: Annotated[LongText, ADDED_LATER] = ""

    @property
    def objectives(self) -> list[Strategy]:
        first = [Strategy.model_construct(text=self.objective, priority=self.objective_priority)]
        return [each for each in (*first, *self.more_objectives) if each.text]


LABELS = {
    "kind": "Kind of plan",
    "start": "Period starts",
    "end": "Period ends",
    "situation": "Situation",
    "objective": "Objective",
    "objective_priority": "Objective's priority",
    "more_objectives": "Further objectives",
    "strategies": "Strategies",
    "execution": "Execution",
    "administration": "Administration, logistics",
    "command": "Command",
    "safety": "Safety of personnel",
    "community_safety": "Safety of the community",
    "escape": "Escape routes",
    "hazards": "Hazards",
    "forecast": "Forecast and warnings",
    "weather": "Local weather",
    "fire_behaviour": "Fire behaviour",
    "medical": "Medical plan",
    "facilities": "Ambulances, hospitals",
    "air": "Air operations",
    "nets": "Communications plan",
    "tour": "The IMT's tour of duty",
    "duration": "Expected duration",
    "options": "Options",
    "chosen": "Option chosen",
    "rationale": "Why it was chosen",
    "other_plans": "Other plans",
    "attached": "Attachments",
}
_REQUIRED_IN_EVERY_PLAN = ("situation", "objective", "strategies", "nets", "tour", "duration")
_REQUIRED_IN_FULL_PLAN = (
    "execution",
    "administration",
    "command",
    "safety",
    "community_safety",
    "options",
    "chosen",
    "rationale",
)
_REQUIRED_UNDER_ICS = ("situation", "objective", "strategies", "nets", "safety", "facilities")
"""The Central Utah Type 3 SOP asks for a safety message and a medical plan (Appendix B)."""
_SECTORS_LABEL = "Sectors"
SIGNIFICANT = (
    LABELS["objective"],
    LABELS["strategies"],
    LABELS["execution"],
    LABELS["command"],
    LABELS["nets"],
    LABELS["safety"],
    LABELS["more_objectives"],
    LABELS["escape"],
    LABELS["hazards"],
    LABELS["weather"],
    _SECTORS_LABEL,
)
"""The labels of the parts in which a change is usually one that everyone must be told of."""
_IN_NO_ORDER = (LABELS["nets"], "Structure", "Points and staging", _SECTORS_LABEL, "Other resources")


def unwritten_parts(content: Content) -> list[str]:
    """Return the keys of the parts that this kind of plan requires and that are still empty."""
    required = list(_REQUIRED_IN_EVERY_PLAN)
    if content.kind == "full":
        required += _REQUIRED_IN_FULL_PLAN
    elif content.kind == "ics":
        required = list(_REQUIRED_UNDER_ICS)
    return [key for key in required if not getattr(content, key)]


def safety_with_hazards(content: Content) -> str:
    """A plan's safety message and its hazards, as words to brief from."""
    hazards = (
        each.hazard
        + (f" at {each.where}" if each.where else "")
        + (f": {each.mitigation}" if each.mitigation else "")
        for each in content.hazards
    )
    parts = [one_line(part) for part in (content.safety, *hazards) if part]
    return ". ".join(part.rstrip(".") for part in parts) if content.hazards else one_line(content.safety)


def has_map(content: Content) -> bool:
    return any(attached.is_map for attached in content.attached)


def lacking(content: Content) -> list[str]:
    """Name everything that the plan still lacks, as an officer reads it."""
    labels = [LABELS[key] for key in unwritten_parts(content)]
    if not has_map(content):
        labels.append("A map")
    return labels


def escape_gap(content: Content) -> str:
    """Say who is given no escape route. It is empty if the whole plan, or every sector, has one."""
    ground = content.structure.ground
    if content.escape:
        return ""
    if not any(each.escape for each in ground):
        return "No escape routes are given"
    without = [each.name for each in ground if not each.escape and not content.structure.sectors_in(each)]
    return f"No escape route is given for {listed(without, most=3)}" if without else ""


def _row_as_line(cells: Iterable[str]) -> str:
    return ": ".join(cell for cell in cells if cell)


def _part_lines(content: Content, key: str, clock: Clock) -> list[str]:
    value = getattr(content, key)
    if key == "attached":
        # The start of the id tells apart two files of the same name.
        return [f"{attached.name} ({attached.id[:4]})" for attached in value]
    if key == "forecast":
        return list(value)
    if key == "kind":
        return [PLAN_NAMES.get(value, "ICS forms")]
    if isinstance(value, tuple):
        return [_row_as_line(dict(row).values()) for row in value]
    if isinstance(value, datetime):
        return [clock.stamp(value)]
    return str(value).splitlines()


def _labelled_lines(content: Content, clock: Clock) -> Iterator[tuple[str, list[str]]]:
    """Yield each part of a plan as its label and its lines of text, so that two plans can be compared."""
    for key, label in LABELS.items():
        yield label, _part_lines(content, key, clock)

    structure = content.structure
    posts = list(structure.top)
    for branch in structure.branches:
        posts += branch
    sectors = [
        _row_as_line(
            [
                f"{each.name} ({each.division})" if each.division else each.name,
                name_channel(each.channel),
                one_line(each.task),
                each.escape and f"escape route {one_line(each.escape)}",
                listed(each.resources),
            ]
        )
        for each in structure.ground
    ]
    yield "Level", [structure.grade or f"Level {structure.level}"]
    yield "Structure", [f"{title}: {name or 'vacant'}" for title, name in posts]
    yield "Points and staging", [f"{what}: {where}" for what, where in structure.places if where]
    yield _SECTORS_LABEL, sectors
    yield "Other resources", list(structure.unassigned)


def differences(old: Content, new: Content, clock: Clock) -> list[tuple[str, list[str], list[str]]]:
    """Return each part that changed between two plans, as its label, the lines removed and the lines added."""
    new_parts = dict(_labelled_lines(new, clock))
    changes = []
    for label, old_lines in _labelled_lines(old, clock):
        new_lines = new_parts[label]
        if old_lines == new_lines:
            continue
        removed = [line for line in old_lines if line not in new_lines]
        added = [line for line in new_lines if line not in old_lines]
        if not removed and not added:
            if label in _IN_NO_ORDER:
                continue
            removed, added = old_lines, new_lines  # the same lines were rearranged, so show both orders
        changes.append((label, removed, added))
    return changes


def safety_only_in(plan: Content, other: Content, clock: Clock) -> list[str]:
    """The safety messages and hazards of one plan that another has nowhere among its own."""
    keys = ("safety", "community_safety", "hazards")
    kept = fold(" ".join(line for key in keys for line in _part_lines(other, key, clock)))
    return [line for key in keys for line in _part_lines(plan, key, clock) if fold(line) not in kept]
