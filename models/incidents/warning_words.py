"""A warning in words: at the head of a screen or a paper while it is in force, and in the notice that ends it."""

from datetime import datetime

from models.common.words import listed
from models.desk import Desk
from models.incidents.closed_ground import closed_places
from models.incidents.escape_routes import describe_doubted_routes, routes_in_doubt
from models.incidents.incident import Incident
from models.incidents.notifying import HAS_ENDED, Notice, reach_of, warnings_in_force
from models.incidents.overtaken import corrections_to, is_only_doubted
from models.incidents.structure import label_of, structure_of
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


def describe_warnings(
    desk: Desk, incident: Incident, lasting_past: datetime | None = None, danger_first: bool = False
) -> list[str]:
    """A sentence for each warning in force, the latest first, without those that end by `lasting_past`.

    `danger_first` is for a screen that may have room for only the start.
    """
    sentences = []
    for warning in reversed(warnings_in_force(desk, incident)):
        if warning.until and lasting_past and warning.until <= lasting_past:
            continue
        until = f" until {desk.clock.stamp(warning.until)}" if warning.until else ""
        whom = "" if warning.to_everyone else f", only for {listed(_addressees(desk, incident, warning))}"
        corrections = corrections_to(desk, incident, warning)
        if corrections and is_only_doubted(desk, incident, warning):
            check = f"CHECK with {warning.sender}: {'. '.join(corrections)}"
            sentences.append(f"{warning.name} is in force{until}{whom}: {warning.in_full}. {check}.")
        elif corrections:
            corrected = f"CORRECTION: {'. '.join(corrections)}. As it was issued, and OUT OF DATE"
            sentences.append(f"{warning.name} is in force{until}{whom}. {corrected}: {warning.in_full}.")
        elif danger_first and whom:
            sentences.append(f"{warning.name}: {warning.in_full}. It is in force{until}{whom}.")
        else:
            sentences.append(f"{warning.name} is in force{until}{whom}: {warning.in_full}.")
    return sentences


def describe_dangers(desk: Desk, incident: Incident, lasting_past: datetime | None = None) -> list[str]:
    """What heads every paper of an incident: its routes that may be cut, and then its warnings in force."""
    return [*describe_doubted_routes(desk, incident), *describe_warnings(desk, incident, lasting_past)]


def describe_ending(desk: Desk, incident: Incident, warning: Notice) -> str:
    """A warning that gave orders is not quoted. They may still hold, or may be heard as if they did."""
    doubted = listed(routes_in_doubt(desk, incident))
    doubt = f" The route for {doubted} MAY STILL BE CUT." if doubted else ""
    if IS_NOW in warning.text or " has joined " in warning.text or corrections_to(desk, incident, warning):
        issued = desk.clock.stamp(warning.at)
        kept = "orders" if doubted else "orders and escape routes"
        return f"{warning.name}, of {issued}, has ended. Keep to your present {kept}.{doubt}"
    return f"{warning.name} {HAS_ENDED} {warning.text.rstrip('.')}. That no longer applies.{doubt}"
