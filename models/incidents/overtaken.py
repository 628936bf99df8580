"""The orders in a notice that have changed since it was issued, and must not be read out as they stand."""

from models.desk import Desk
from models.incidents.closed_ground import closed_places
from models.incidents.incident import Incident
from models.incidents.notifying import Notice
from models.incidents.structure import label_of, structure_of
from models.incidents.structure_changes import describe_order

_ORDERS = ("escape", "channel", "point", "division")
_IS_NOW = " is now "


def corrections_to(desk: Desk, incident: Incident, notice: Notice) -> list[str]:
    """The present orders in place of a notice's. Only those that it gave in DutyDesk's own words are found."""
    if incident.status == "closed" or _IS_NOW not in notice.text:
        return []
    structure = structure_of(desk, incident)
    present = [describe_order(place, order) for place in structure.ground for order in _ORDERS]
    present += [f"The {label.lower()}{_IS_NOW}{where}" for label, where in structure.places if where]
    corrections = [
        sentence
        for sentence in present
        if sentence.partition(_IS_NOW)[0] + _IS_NOW in notice.text and sentence not in notice.text
    ]
    for place, _ in closed_places(desk, incident):
        closure = f"{label_of(desk, place)} is closed"
        if f"{place.name}'s " in notice.text and closure not in notice.text:
            corrections.append(closure)
    return corrections


def describe_corrections(desk: Desk, incident: Incident, notice: Notice) -> str:
    corrections = corrections_to(desk, incident, notice)
    return f"OUT OF DATE. Since it was issued: {'. '.join(corrections)}." if corrections else ""
