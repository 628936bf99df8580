"""A warning in words: at the head of a screen or a paper while it is in force, and in the notice that ends it."""

from datetime import datetime

from models.common.words import listed
from models.desk import Desk
from models.incidents.closed_ground import closed_places
from models.incidents.escape_routes import describe_doubted_routes, routes_in_doubt
from models.incidents.incident import Incident
from models.incidents.notifying import HAS_ENDED, Notice, reach_of, warnings_in_force, with_all_in_their_areas
from models.incidents.overtaken import corrections_to, is_only_doubted
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.structure_changes import IS_NOW


def _addressees(desk: Desk, incident: Incident, warning: Notice) -> list[str]:
    """Those to whom a warning in force was sent, and all who are in its area now, by their present names."""
    warned = reach_of(desk, incident, warning, desk.clock.now())
    names = [*warning.recipients, *(name for name in warned.names if name in warned.at_the_end)]
    names += [f"the commander of {place}" for place in warned.commanders_above]
    closed = {label_of(desk, each.place) for each in closed_places(desk, incident)}
    closed -= {label_of(desk, each) for each in structure_of(desk, incident).ground}
    present = dict.fromkeys(warned.renamed.get(name, name) for name in names)
    return [f"{name} (closed)" if name in closed else name for name in present]


def _describe_warning(desk: Desk, incident: Incident, warning: Notice, danger_first: bool = False) -> str:
    until = f" until {desk.clock.stamp(warning.until)}" if warning.until else ""
    whom = "" if warning.to_everyone else f", only for {listed(_addressees(desk, incident, warning))}"
    in_force = f"{warning.name} is in force{until}{whom}"
    corrections = ". ".join(corrections_to(desk, incident, warning))
    if corrections and is_only_doubted(desk, incident, warning):
        return f"{in_force}: {warning.in_full}. CHECK with {incident.controller}: {corrections}."
    if corrections:
        return f"{in_force}. CORRECTION: {corrections}. As it was issued, and OUT OF DATE: {warning.in_full}."
    if danger_first and whom:
        return f"{warning.name}: {warning.in_full}. It is in force{until}{whom}."
    return f"{in_force}: {warning.in_full}."


def _latest_first(desk: Desk, incident: Incident, lasting_past: datetime | None) -> list[Notice]:
    """The warnings in force, without those that end by `lasting_past`."""
    in_force = reversed(warnings_in_force(desk, incident))
    return [each for each in in_force if not (each.until and lasting_past and each.until <= lasting_past)]


def describe_warnings(desk: Desk, incident: Incident, danger_first: bool = False) -> list[str]:
    """A sentence for each warning in force, the latest first.

    `danger_first` is for a screen that may have room for only the start.
    """
    return [
        _describe_warning(desk, incident, each, danger_first) for each in _latest_first(desk, incident, None)
    ]


def _names_on_page(desk: Desk, incident: Incident, page: Tasking) -> set[str]:
    """The places and crews that a commander answers for. It is empty if their place has closed."""
    own = [label_of(desk, each) for each in structure_of(desk, incident).ground if each.key == page.key]
    return set(with_all_in_their_areas(desk, incident, own))


def _route_keys_elsewhere(desk: Desk, incident: Incident, page: Tasking) -> set[str]:
    """A sector's crews may leave by its division's route, and a division's by any of its sectors'."""
    structure = structure_of(desk, incident)
    ground = {each.key: each for each in structure.ground}
    own = ground[page.key]
    above = [each for each in structure.divisions if each.name == own.division]
    return ground.keys() - {each.key for each in (own, *above, *structure.sectors_in(own))}


def dangers_for(
    desk: Desk, incident: Incident, page: Tasking | None, lasting_past: datetime | None = None
) -> tuple[list[str], list[str]]:
    """The dangers that bear on a commander's own area, and then the rest. With no page, all are the reader's own."""
    warnings = _latest_first(desk, incident, lasting_past)
    names = _names_on_page(desk, incident, page) if page else set()
    far_routes = _route_keys_elsewhere(desk, incident, page) if page and names else set()
    own = describe_doubted_routes(desk, incident, lambda key: key not in far_routes)
    elsewhere = describe_doubted_routes(desk, incident, lambda key: key in far_routes)
    for warning in warnings:
        is_own = not names or warning.to_everyone or names & set(_addressees(desk, incident, warning))
        (own if is_own else elsewhere).append(_describe_warning(desk, incident, warning))
    return own, elsewhere


def describe_dangers(desk: Desk, incident: Incident) -> list[str]:
    """What heads every paper of an incident: its routes that may be cut, and then its warnings in force."""
    return dangers_for(desk, incident, None)[0]


def describe_ending(desk: Desk, incident: Incident, warning: Notice) -> str:
    """A warning that gave orders is not quoted. They may still hold, or may be heard as if they did."""
    doubted = listed(routes_in_doubt(desk, incident))
    doubt = f" The route for {doubted} MAY STILL BE CUT." if doubted else ""
    if IS_NOW in warning.text or " has joined " in warning.text or corrections_to(desk, incident, warning):
        issued = desk.clock.stamp(warning.at)
        kept = "orders" if doubted else "orders and escape routes"
        return f"{warning.name}, of {issued}, has ended. Keep to your present {kept}.{doubt}"
    return f"{warning.name} {HAS_ENDED} {warning.text.rstrip('.')}. That no longer applies.{doubt}"
