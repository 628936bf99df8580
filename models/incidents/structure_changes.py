"""How an incident's structure differs from an earlier one, in words that can be read over a radio."""

from collections.abc import Iterator
from typing import NamedTuple

from models.incidents.incident import DIVISION_POINT, OPERATIONS_POINT
from models.incidents.resources import Deployed
from models.incidents.structure import Structure, Tasking
from models.intake.phones import phone_keys
from models.intake.text import one_line

ESCAPE_ROUTE = "escape route"
IS_NOW = " is now "
ORDERS = {
    "commander": "commander",
    "channel": "channel",
    "division": "division",
    "point": "division point",
    "task": "task",
    "escape": ESCAPE_ROUTE,
}
_SHORT_ENOUGH_TO_REPEAT = ("commander", "channel", "division")


class StructureChange(NamedTuple):
    place: str
    """The name of the sector or division, or empty for a change to the whole incident."""
    what: str
    """What has changed, as "Alpha's channel"."""
    sentence: str


def describe_order(place: Tasking, key: str) -> str:
    """Give one of a place's orders as news, as "Alpha's channel is now 12"."""
    if key == "division" and not place.division:
        return f"{place.name} is now in no division"
    return f"{place.name}'s {ORDERS[key]} is now {one_line(getattr(place, key)).rstrip('.') or 'not given'}"


def lead_of(news: str) -> str:
    """The words before a piece of news gives its new value, as "Alpha's channel is now "."""
    return news.partition(IS_NOW)[0] + IS_NOW


def describe_post(title: str, name: str) -> str:
    return f"The {title} is now {name or 'vacant'}"


def describe_leader(resource: Deployed) -> str:
    return f"{resource.name}'s leader is now {resource.leader or 'not given'}"


def is_new_number(was: str, now: str) -> bool:
    """Whether a printed phone number is now wrong. A site that was sent no contact details has none to compare."""
    return bool(was and now) and was != now and phone_keys(was) != phone_keys(now)


def _new_number(place: str, name: str) -> StructureChange:
    """The sentence leaves the number out, as a notice's words go to sites that may not have contact details."""
    return StructureChange(place, f"{name}'s phone", f"{name} has a new phone number")


def order_changes(was: Tasking, now: Tasking) -> Iterator[StructureChange]:
    for key, label in ORDERS.items():
        old, new = getattr(was, key), getattr(now, key)
        if old == new:
            continue
        what = f"{now.name}'s {label}"
        sentence = describe_order(now, key)
        if old and key in _SHORT_ENOUGH_TO_REPEAT:
            sentence += f", and was in {old}" if key == "division" and not new else f", and was {old}"
        yield StructureChange(now.name, what, sentence)
    if was.commander == now.commander and is_new_number(was.phone, now.phone):
        yield _new_number(now.name, now.commander or now.name)


def ground_changes(old: Structure, new: Structure) -> Iterator[StructureChange]:
    """The sectors and divisions that have come, gone or have new orders, and the resources that have moved."""
    new_names = {each.key: each.name for each in new.ground if each.key}
    renamed = {each.name: new_names.get(each.key, each.name) for each in old.ground}
    before = {renamed[each.name]: each for each in old.ground}
    # A plan from release 0.1 lists no divisions, nor its resources apart.
    after = {each.name: each for each in (new.ground if old.tree else new.sectors)}
    for name, now in after.items():
        if name in before:
            if before[name].name != name:
                yield StructureChange(name, f"{name}'s name", f"{before[name].label} is now called {name}")
            yield from order_changes(before[name], now)
        else:
            yield StructureChange(name, f"{name} (new)", f"{now.label} is new")
    for name in sorted(before.keys() - after.keys()):
        yield StructureChange(name, f"{name} (closed)", f"{before[name].label} is closed")
    if old.tree:
        assigned = {(renamed[place], resource) for place, resource in old.assignments}
        still_there = {each.name for each in new.deployed}
        for place, resource in sorted(assigned - new.assignments):
            gone = "" if resource in still_there else ", and has left the incident"
            yield StructureChange(
                place, f"{place}'s resources", f"{resource} is no longer assigned to {place}{gone}"
            )
        for place, resource in sorted(new.assignments - assigned):
            yield StructureChange(place, f"{place}'s resources", f"{resource} has joined {place}")


def leader_changes(old: Structure, new: Structure) -> Iterator[StructureChange]:
    """The resources that have a new leader or a new number, both of which the plan prints."""
    before = {each.name: each for each in old.deployed}
    for each in new.deployed:
        if not (was := before.get(each.name)):
            continue
        if was.leader and was.leader != each.leader:
            yield StructureChange("", f"{each.name}'s leader", describe_leader(each))
        elif is_new_number(was.phone, each.phone):
            yield _new_number("", each.name)


def command_changes(old: Structure, new: Structure) -> Iterator[StructureChange]:
    """Changes to the whole incident: its level, who leads it, and the places that it is run from."""
    if old.tree and old.grade != new.grade:
        measure = "type" if old.level == new.level else "level"
        yield StructureChange("", f"the incident's {measure}", f"The incident is now {new.grade}")
    leaders = [(old.command, new.command), (old.holder("operations"), new.holder("operations"))]
    for was, now in leaders if old.tree else ():
        if was.name and was.name != now.name:
            yield StructureChange("", f"the {was.title}", describe_post(was.title, now.name))
        elif is_new_number(was.phone, now.phone):
            yield _new_number("", now.name)
    places = dict(new.places)
    before = dict(old.places)
    point = places.get(OPERATIONS_POINT)
    if old.tree and point and OPERATIONS_POINT not in before and point not in before.values():
        yield StructureChange("", "the operations point", f"The operations point is now {point}")
    for label, where in old.places:
        is_a_divisions = label.startswith(DIVISION_POINT)  # it is among that division's orders
        if where and places.get(label, where) != where and not is_a_divisions:
            name = label[0].lower() + label[1:]
            yield StructureChange("", f"the {name}", f"The {name} is now {places[label] or 'not given'}")


def structure_changes(old: Structure, new: Structure) -> list[StructureChange]:
    return [*ground_changes(old, new), *command_changes(old, new), *leader_changes(old, new)]
