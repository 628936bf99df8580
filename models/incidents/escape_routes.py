"""The escape routes that a warning may bear on."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.incidents.incident import Incident
from models.incidents.notifying import Notice, warnings_in_force
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.structure_changes import IS_NOW
from models.intake.text import fold, one_line

_ROAD = re.compile(r"(\w+) (?:road|rd|track|tk|trk|trail|highway|hwy|lane|ln|street|st|bridge|way|drive)\b")


class EscapeRoute(NamedTuple):
    place: str
    words: str

    def __str__(self) -> str:
        return f"{self.place}: {self.words}"

    def is_named_in(self, text: str) -> bool:
        """Whether some words name one of its roads, so that 'Mill Rd' finds 'Mill Road'. It can miss one."""
        roads = set(_ROAD.findall(fold(self.words))) - {"the", "a"}
        return not roads.isdisjoint(_ROAD.findall(fold(text)))


def _route_of(desk: Desk, place: Tasking) -> EscapeRoute:
    return EscapeRoute(label_of(desk, place), one_line(place.escape).rstrip("."))


def warnings_naming(desk: Desk, incident: Incident, place: Tasking) -> list[Notice]:
    """The warnings in force that name a road on a place's escape route, other than by giving that route."""
    route = _route_of(desk, place)
    return [
        warning
        for warning in warnings_in_force(desk, incident)
        if route.is_named_in(warning.text) and f"{IS_NOW}{route.words}" not in warning.text
        if f"Escape route {route.words}" not in warning.text
    ]


def describe_doubt(desk: Desk, incident: Incident, place: Tasking) -> str:
    """Say that a place's escape route may be cut. It is empty if no warning in force names it."""
    names = listed(each.name for each in warnings_naming(desk, incident, place))
    return f"MAY BE CUT: a road on it is named in {names}" if names else ""


def routes_of(desk: Desk, incident: Incident, recipients: Sequence[str]) -> list[EscapeRoute]:
    """The escape route of each sector or division that is among the recipients, or has a crew that is."""
    structure = structure_of(desk, incident)
    routes = []
    for place in structure.ground:
        names = {label_of(desk, place), *(crew.name for crew in structure.deployed_in(place))}
        if place.escape and not names.isdisjoint(recipients):
            routes.append(_route_of(desk, place))
    return routes
