"""The orders in a notice that have changed since it was issued, and must not be read out as they stand."""

import re
from collections.abc import Iterable, Iterator

from models.desk import Desk
from models.incidents.amendments import missed_amendments
from models.incidents.closed_ground import closed_places
from models.incidents.content import LABELS
from models.incidents.incident import Incident
from models.incidents.moved_crews import orders_on_joining
from models.incidents.notifying import (
    COMES_INTO_FORCE,
    NOW_CURRENT,
    Notice,
    announces_old_plan,
    announces_plan,
    is_in_force,
    is_warning,
)
from models.incidents.old_places import old_places_in_notice
from models.incidents.out_of_date import changes_by_closing, changes_since, describe_missed
from models.incidents.road_reports import doubts_about_orders
from models.incidents.structure import Structure, label_of, structure_of
from models.incidents.structure_changes import ORDERS, describe_leader, describe_order, describe_post, lead_of
from models.incidents.versions import plan_in, plans_of
from models.incidents.weather import weather_news_since


def _says(said: str, sentence: str) -> bool:
    """Whether what was said has these words whole, and not as the start of longer ones."""
    return bool(re.search(rf"{re.escape(sentence)}(?:\.(?!\w)|, and was |, for those |$)", said))


def _replaced(news: Iterable[str], said: str) -> list[str]:
    """The news on whose subject something else was said."""
    return [sentence for sentence in news if lead_of(sentence) in said and not _says(said, sentence)]


def _orders_as_news(structure: Structure) -> Iterator[str]:
    """The orders and places that a notice can be drafted to give, as they stand."""
    yield from (describe_order(place, order) for place in structure.ground for order in ORDERS)
    yield from (f"The {label.lower()} is now {where}" for label, where in structure.places if where)


def _posts_as_news(structure: Structure) -> Iterator[str]:
    """The same for the posts, the crews' leaders and the level."""
    yield from (
        describe_post(post.title, post.name) for post in (structure.command, structure.holder("operations"))
    )
    yield from map(describe_leader, structure.deployed)
    yield f"The incident is now {structure.grade}"


def _crews_moved_again(structure: Structure, said: str) -> Iterator[str]:
    names = {each.key: each.name for each in structure.ground}
    for crew in structure.deployed:
        place = names.get(crew.place, "")
        joined = f"{crew.name} has joined "
        if joined in said and not _says(said, joined + place):
            yield joined + place if place else f"{crew.name} is in no sector"
        elif place and _says(said, f"{crew.name} is no longer assigned to {place}"):
            yield f"{crew.name} is back in {place}"


def _orders_since_joining(desk: Desk, incident: Incident, structure: Structure, said: str) -> Iterator[str]:
    """The present orders of a crew that was given its new place's, where those have changed."""
    for place in structure.ground:
        for crew in structure.deployed_in(place):
            if f"For {crew.name}: {label_of(desk, place)}." in said:
                orders = orders_on_joining(desk, incident, crew.name, f"{crew.name} has joined {place.name}")
                if not _says(said, f"For {crew.name}: {orders}"):
                    yield f"For {crew.name}: {orders}"


def _openings_and_closures(desk: Desk, incident: Incident, structure: Structure, said: str) -> Iterator[str]:
    open_now = [label_of(desk, place) for place in structure.ground]
    yield from (f"{label} is open after all" for label in open_now if _says(said, f"{label} is closed"))
    for place, _ in closed_places(desk, incident):
        closure = f"{label_of(desk, place)} is closed"
        if f"{place.name}'s " in said and closure not in said:
            yield closure


def corrections_to_words(desk: Desk, incident: Incident, said: str) -> list[str]:
    """The present orders in place of those that were given. Only orders in DutyDesk's own words are found."""
    structure = structure_of(desk, incident)
    replaced = _replaced(_orders_as_news(structure), said)
    if incident.status == "closed":
        # Closing empties its posts and sectors, which corrects nothing that was said.
        return [*replaced, *_openings_and_closures(desk, incident, structure, said)]
    replaced += _replaced(_posts_as_news(structure), said)
    kept_on = [each.name for each in structure.deployed if _says(said, f"{each.name} is released")]
    return [
        *replaced,
        *_crews_moved_again(structure, said),
        *_orders_since_joining(desk, incident, structure, said),
        *(f"{name} is not released after all" for name in kept_on),
        *_openings_and_closures(desk, incident, structure, said),
    ]


def _overtaken_orders(desk: Desk, incident: Incident, notice: Notice) -> list[str]:
    return [*doubts_about_orders(desk, incident, notice), *corrections_to_words(desk, incident, notice.text)]


def corrections_to(desk: Desk, incident: Incident, notice: Notice) -> list[str]:
    return [*_overtaken_orders(desk, incident, notice), *old_places_in_notice(desk, incident, notice)]


def is_only_doubted(desk: Desk, incident: Incident, notice: Notice) -> bool:
    """Whether all that is against a notice is that its own words name something that has since been replaced."""
    return any(old_places_in_notice(desk, incident, notice)) and not _overtaken_orders(desk, incident, notice)


def _doubts_about_announced_plan(desk: Desk, incident: Incident, notice: Notice) -> Iterator[str]:
    """A briefing that quotes a plan in use is as far behind as the plan."""
    if not announces_plan(notice.text) or incident.status == "closed":
        return
    for plan in plans_of(desk, incident):
        if plan.version != notice.version or plan.status not in ("current", "waiting"):
            continue
        for missed in missed_amendments(desk, incident, plan):
            yield f"The plan that it announces lacks {describe_missed(desk, missed)}"
        later = [news for news in weather_news_since(desk, incident, plan) if news.at > notice.at]
        if later and f"{desk.profile.say(LABELS['weather'])}: " in notice.text:
            yield f"Its weather was given before {later[-1].name}: {later[-1].text.rstrip('.')}"


def describe_corrections(desk: Desk, incident: Incident, notice: Notice) -> str:
    """Say why a notice is out of date. It is empty if it is not."""
    corrections = corrections_to(desk, incident, notice)
    current = plan_in(desk, incident, "current")
    if announces_old_plan(desk, incident, notice):
        corrections.append(
            f"The plan that it announces has been replaced{f' by v{current.number}' if current else ''}"
        )
    elif current and any(
        f"{current.name} {words}" in notice.text for words in (NOW_CURRENT, COMES_INTO_FORCE)
    ):
        is_closed = incident.status == "closed"
        changes = (changes_by_closing if is_closed else changes_since)(desk, incident, current)
        if current.has_ended(desk.clock.now()) and not is_closed:
            corrections.append(f"The plan that it announces ended at {desk.clock.stamp(current.content.end)}")
        elif not corrections and any(change.sentence not in notice.text for change in changes):
            corrections.append(f"Orders in plan v{current.number}, which it announces, have changed")
    corrections += _doubts_about_announced_plan(desk, incident, notice)
    if not corrections:
        return ""
    is_live_warning = is_warning(desk, notice) and is_in_force(desk, notice)
    mark = "CHECK" if is_live_warning and is_only_doubted(desk, incident, notice) else "OUT OF DATE"
    return f"{mark}. Since it was issued: {'. '.join(corrections)}."
