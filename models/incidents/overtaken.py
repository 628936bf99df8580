"""The orders in a notice that have changed since it was issued, and must not be read out as they stand."""

import re
from collections.abc import Iterator

from models.desk import Desk
from models.incidents.closed_ground import closed_places
from models.incidents.incident import Incident
from models.incidents.notifying import Notice, announces_old_plan
from models.incidents.structure import Structure, label_of, structure_of
from models.incidents.structure_changes import ORDERS, describe_leader, describe_order, describe_post, lead_of
from models.incidents.versions import plan_in


def _says(notice: Notice, sentence: str) -> bool:
    """Whether a notice has these words whole, and not as the start of longer ones."""
    return bool(re.search(rf"{re.escape(sentence)}(?:\.(?!\w)|, and was |, for those |$)", notice.text))


def _as_news(structure: Structure) -> Iterator[str]:
    """All that a notice can be drafted to say is now so, as it stands."""
    yield from (describe_order(place, order) for place in structure.ground for order in ORDERS)
    yield from (f"The {label.lower()} is now {where}" for label, where in structure.places if where)
    yield from (
        describe_post(post.title, post.name) for post in (structure.command, structure.holder("operations"))
    )
    yield from map(describe_leader, structure.deployed)
    yield f"The incident is now {structure.grade}"


def _crews_moved_again(structure: Structure, notice: Notice) -> Iterator[str]:
    names = {each.key: each.name for each in structure.ground}
    for crew in structure.deployed:
        place = names.get(crew.place, "")
        joined = f"{crew.name} has joined "
        if joined in notice.text and not _says(notice, joined + place):
            yield joined + place if place else f"{crew.name} is in no sector"
        elif place and _says(notice, f"{crew.name} is no longer assigned to {place}"):
            yield f"{crew.name} is back in {place}"


def _openings_and_closures(
    desk: Desk, incident: Incident, structure: Structure, notice: Notice
) -> Iterator[str]:
    open_now = [label_of(desk, place) for place in structure.ground]
    yield from (f"{label} is open after all" for label in open_now if _says(notice, f"{label} is closed"))
    for place, _ in closed_places(desk, incident):
        closure = f"{label_of(desk, place)} is closed"
        if f"{place.name}'s " in notice.text and closure not in notice.text:
            yield closure


def corrections_to(desk: Desk, incident: Incident, notice: Notice) -> list[str]:
    """The present orders in place of a notice's. Only those that it gave in DutyDesk's own words are found."""
    if incident.status == "closed":
        return []
    structure = structure_of(desk, incident)
    replaced = [
        sentence
        for sentence in _as_news(structure)
        if lead_of(sentence) in notice.text and not _says(notice, sentence)
    ]
    return [
        *replaced,
        *_crews_moved_again(structure, notice),
        *_openings_and_closures(desk, incident, structure, notice),
    ]


def describe_corrections(desk: Desk, incident: Incident, notice: Notice) -> str:
    """Say why a notice is out of date. It is empty if it is not."""
    corrections = corrections_to(desk, incident, notice)
    if announces_old_plan(desk, incident, notice):
        current = plan_in(desk, incident, "current")
        corrections.append(
            f"The plan that it announces has been replaced{f' by v{current.number}' if current else ''}"
        )
    return f"OUT OF DATE. Since it was issued: {'. '.join(corrections)}." if corrections else ""
