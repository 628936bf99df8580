"""The escape routes that a warning may bear on."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from models.desk import Desk
from models.incidents.incident import Incident
from models.incidents.structure import label_of, structure_of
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


def routes_of(desk: Desk, incident: Incident, recipients: Sequence[str]) -> list[EscapeRoute]:
    """The escape route of each sector or division that is among the recipients, or has a crew that is."""
    structure = structure_of(desk, incident)
    routes = []
    for place in structure.ground:
        label = label_of(desk, place)
        names = {label, *(crew.name for crew in structure.deployed_in(place))}
        if place.escape and not names.isdisjoint(recipients):
            routes.append(EscapeRoute(label, one_line(place.escape).rstrip(".")))
    return routes
