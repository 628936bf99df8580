"""Towns, and finding the one that a name means."""

import csv
import math
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from models.doctrine.library import SHIPPED
from models.errors import located
from models.intake.files import open_file
from models.intake.table import Columns, read_table
from models.intake.text import fold
from models.intake.values import nearest, read_number

_EARTH_RADIUS_KM = 6371.0
_SMALL_TOWNS = SHIPPED / "places" / "small-towns.csv"
_COLUMNS = Columns(
    "a list of towns",
    {"name": (), "state": (), "lat": (), "lon": ()},
    needed=(("name",), ("state",), ("lat",), ("lon",)),
)
# A name missing from the site's state is looked for next door, never across the continent.
_NEIGHBOURS = {
    "VIC": ("NSW", "SA", "ACT"),
    "WA": ("SA", "NT"),
    "QLD": ("NSW", "NT"),
    "NSW": ("VIC", "QLD", "SA", "ACT"),
    "ACT": ("NSW", "VIC"),
    "SA": ("VIC", "NSW", "WA", "NT"),
    "NT": ("WA", "SA", "QLD"),
}
_ADDRESS = re.compile(
    r"(?P<town>.+?)(?: icc)?(?: (?P<state>vic|victoria|nsw|sa|wa|qld|nt|act|tas|ut))?(?: \d{4,5})?"
)
_GUESS_LIKENESS = 88
_SAME_TOWN_KM = 10


class Town(NamedTuple):
    name: str
    state: str
    lat: float
    lon: float

    def label(self, own_state: str) -> str:
        """The town's name, with its state if that is not `own_state`."""
        return self.name if self.state == own_state else f"{self.name} {self.state}"

    def km_to(self, other: "Town") -> float:
        """Return the straight-line distance to another town, by the haversine formula."""
        north = math.radians(other.lat - self.lat)
        east = math.radians(other.lon - self.lon)
        cosines = math.cos(math.radians(self.lat)) * math.cos(math.radians(other.lat))
        haversine = math.sin(north / 2) ** 2 + cosines * math.sin(east / 2) ** 2
        return 2 * _EARTH_RADIUS_KM * math.asin(math.sqrt(haversine))


_ABBREVIATIONS = {"st": "saint", "mt": "mount"}


def name_key(name: str) -> str:
    if name.isascii() and name.isalpha():
        return name.lower()
    return "".join(_ABBREVIATIONS.get(word, word) for word in fold(name).split())


def read_checked_towns(path: Path) -> Iterator[Town]:
    """Read a list that DutyDesk wrote, without the checks that a site's copy needs, as the board waits for it."""
    _credit, _header, *lines = path.read_text(encoding="utf-8").splitlines()
    for name, state, lat, lon in csv.reader(lines):
        yield Town(name, state, float(lat), float(lon))


def _read_site_towns(path: Path) -> Iterator[Town]:
    for row in read_table(open_file(path), _COLUMNS):
        with located(file=str(path), place=row.place):
            lat = read_number(row.cells.get("lat", ""), least=-180, most=180)
            lon = read_number(row.cells.get("lon", ""), least=-180, most=180)
        yield Town(row.cells.get("name", ""), row.cells.get("state", ""), lat, lon)


class Gazetteer:
    def __init__(self, path: Path, localities: Path | None = None) -> None:
        """`localities` is the list that the site has imported. Its towns take the place of their namesakes."""
        self._path = path
        self._localities = localities

    @cached_property
    def _by_name(self) -> dict[str, list[Town]]:
        is_shipped = self._path.is_relative_to(SHIPPED)
        towns = read_checked_towns(self._path) if is_shipped else _read_site_towns(self._path)
        by_name: dict[str, list[Town]] = {}
        for town in towns:
            by_name.setdefault(name_key(town.name), []).append(town)
        for town in read_checked_towns(_SMALL_TOWNS):
            namesakes = by_name.setdefault(name_key(town.name), [])
            if all(each.state != town.state for each in namesakes):
                namesakes.append(town)
        imported = self.imported()
        for town in imported:
            key = name_key(town.name)
            by_name[key] = [each for each in by_name.get(key, ()) if each.state != town.state]
        for town in imported:
            by_name[name_key(town.name)].append(town)
        return by_name

    def imported(self) -> list[Town]:
        if not self._localities or not self._localities.is_file():
            return []
        try:
            return list(read_checked_towns(self._localities))
        except ValueError:  # it has been edited by hand
            return list(_read_site_towns(self._localities))

    @cached_property
    def all_towns(self) -> list[Town]:
        return [town for namesakes in self._by_name.values() for town in namesakes]

    def with_state_written(self, text: str) -> Town | None:
        """The town meant by text that names its state, as 'Albury NSW' does."""
        address = _ADDRESS.fullmatch(fold(text))
        return self.find(text, "") if address and address["state"] and not self.namesakes(text) else None

    def called(self, text: str) -> Sequence[Town]:
        """Every town that the text may mean, leaving aside an 'ICC' or a postcode after its name."""
        address = _ADDRESS.fullmatch(fold(text))
        return self.namesakes(text) or (self.namesakes(address["town"]) if address else [])

    def find(self, text: str, state: str) -> Town | None:
        """Find the one town meant by text such as 'Mt Beauty', 'Benalla ICC' or 'Albury NSW 2640'.

        Unless the text names a state, the town is looked for in `state` and then in its neighbours.
        """
        address = _ADDRESS.fullmatch(fold(text))
        if not address:
            return None
        towns = self.namesakes(text)
        written_state = ""
        if not towns:
            towns = self.namesakes(address["town"])
            written_state = (address["state"] or "").upper()[:3]
        matches = [town for town in towns if town.state == (written_state or state)]
        if not matches and not written_state:
            matches = [town for town in towns if town.state in _NEIGHBOURS.get(state, ())]
        is_one_place = all(town.km_to(matches[0]) < _SAME_TOWN_KM for town in matches[1:])
        return matches[0] if matches and is_one_place else None

    def namesakes(self, text: str) -> list[Town]:
        return self._by_name.get(name_key(text), [])

    def guess(self, text: str, state: str = "") -> str | None:
        """Return the name of the town that the text may be a misspelling of: in or beside a state, if one is given."""
        near = (state, *_NEIGHBOURS.get(state, ()))
        names = (
            towns[0].name
            for towns in self._by_name.values()
            if not state or any(town.state in near for town in towns)
        )
        return nearest(text, names, _GUESS_LIKENESS)

    def spelt(self, text: str) -> str:
        """Give a known town's name its proper capitals, and return any other text as it is."""
        for town in self.namesakes(text):
            if town.name.lower() == text.lower():
                return town.name
        return text

    def names(self, state: str) -> list[str]:
        """List the names of the state's towns, and then its neighbours' towns, each of those with its state."""
        near_states = (state, *_NEIGHBOURS.get(state, ()))
        towns: list[Town] = []
        for namesakes in self._by_name.values():
            towns += [town for town in namesakes if town.state in near_states]
        towns.sort(key=lambda town: (town.state != state, town.name))
        return [town.label(state) for town in towns]
