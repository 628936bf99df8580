"""Vehicles with their crews, and the site's register of them."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import Annotated, Self

from pydantic import AliasChoices
from pydantic import Field as Aliased
from sqlalchemy import JSON
from sqlmodel import Field

from models.common.words import figure, listed, quoted
from models.desk import Desk
from models.errors import InputError
from models.imports.spellings import remembered
from models.intake.files import open_file
from models.intake.review import OddValueError, RepeatedRowError, Review, grouped_notes
from models.intake.table import Columns
from models.intake.text import LONGEST_NAME, Name, Short, fold, squash
from models.intake.typed import ADDED_LATER, Names, Typed, YesNo, number
from models.intake.values import read_choice
from models.store.contacts import ContactDetail
from models.store.record import Record, natural_id
from models.teams.doctrine import TeamRules, team_rules

_MOST_NOTES = 5
_STAFFING = dict.fromkeys(("vol", "vols", "volunteers"), "volunteer") | dict.fromkeys(
    ("staff", "paid"), "career"
)
_IN_SERVICE = (
    "available",
    "inservice",
    "active",
    "operational",
    "spare",
    "serviceable",
    "repaired",
    "fixed",
    "backinservice",
    "onroad",
    "online",
    "ready",
    "ok",
    "yes",
    "y",
)
"""Any other status keeps a vehicle out of a new team, so that one we cannot read is never taken as safe."""
_NOBODY = frozenset({"tba", "tbc", "tbd", "vacant", "none", "nil", "n a", "unknown"})
"""What lists say in place of a name."""
COLUMNS = Columns(
    "a list of vehicles",
    {
        "callsign": ("name", "vehicle", "appliance", "unit"),
        "type": ("vehicle type", "appliance type"),
        "home": ("station", "brigade", "town", "base"),
        "range_km": ("range", "fuel range", "fuel range km"),
        "drivers": ("driver",),
        "crew": ("members", "crew members", "other crew"),
        "staffing": ("crew type",),
        "phone": ("mobile", "contact"),
        "status": ("vehicle status", "availability", "serviceability", "off the road because"),
    },
    needed=(("callsign",), ("type",)),
)


class Unit(Typed):
    """A vehicle, or a crew without one, with its people."""

    callsign: Name = Aliased(validation_alias=AliasChoices("callsign", "call_sign"))
    type: Short = ""
    drivers: Names = ()
    crew: Names = ()
    range_km: Annotated[float | None, number(least=1, most=5000, unit="km")] = None
    home: Short = ""
    phone: ContactDetail = ""
    career: YesNo = False
    off_road: Annotated[Short, ADDED_LATER] = ""
    """Why the register's vehicle cannot be sent, such as 'in the workshop'. It is empty if it can be."""

    def without(self, name: str) -> Self:
        """This vehicle, with one person taken out of its drivers and its crew."""

        def others(names: Sequence[str]) -> tuple[str, ...]:
            return tuple(each for each in names if name_key(each) != name_key(name))

        return self.model_copy(update={"drivers": others(self.drivers), "crew": others(self.crew)})

    @property
    def key(self) -> str:
        return squash(self.callsign) or self.callsign

    @property
    def people(self) -> list[str]:
        by_key = {name_key(name): name for name in (*self.drivers, *self.crew)}
        return [name for key, name in by_key.items() if key not in _NOBODY]

    @property
    def other_crew(self) -> list[str]:
        """Those who are not also named as drivers."""
        drivers = set(map(name_key, self.drivers))
        return [name for name in self.crew if name_key(name) not in drivers]

    @property
    def second_driver(self) -> bool:
        return len(set(map(name_key, self.drivers)) - _NOBODY) > 1


def name_key(name: str) -> str:
    """Make a key for comparing people's names, which is the same for 'A. Reid' and 'REID, A'."""
    surname, _, given = name.partition(",")
    return fold(f"{given} {surname}") or name


class Vehicle(Record):
    table_name = "vehicle"

    unit: Unit = Field(sa_type=JSON)


def _register_entry(unit: Unit) -> Vehicle:
    return Vehicle(id=natural_id("vehicle", unit.key), unit=unit)


def register(desk: Desk) -> list[Vehicle]:
    return sorted(desk.store.find(Vehicle), key=lambda vehicle: vehicle.unit.key)


def save_vehicle(desk: Desk, unit: Unit, old: Vehicle | None = None) -> str:
    vehicle = _register_entry(unit)
    verb = "Changed" if old else "Registered"
    with desk.store.change(f"{verb} {unit.callsign}") as change:
        if old and old.id == vehicle.id:
            vehicle = vehicle.as_revision_of(old)
        elif desk.store.get(Vehicle, vehicle.id):
            raise InputError("That call sign is already in the register", field="callsign")
        elif old:
            desk.store.remove(old)
        desk.store.save(vehicle)
    return change.summary


def remove_vehicle(desk: Desk, vehicle: Vehicle) -> str:
    with desk.store.change(f"Took {vehicle.unit.callsign} off the register") as change:
        desk.store.remove(vehicle)
    return change.summary


@dataclass(frozen=True)
class VehicleSheet:
    name: str
    units: list[Unit]
    notes: list[str]
    headings: dict[str, str]


def read_type(desk: Desk, text: str) -> str:
    """Read a vehicle's type from its name, an abbreviation such as LT, or the first letters of just one type."""
    rules = team_rules(desk)
    starting = [name for name in rules.types if squash(text) and squash(name).startswith(squash(text))]
    if known := rules.type_of(text):
        return known
    if len(starting) == 1:
        return starting[0]
    raise InputError(
        f"{quoted(text)} is not a type of vehicle", f"Use {listed(starting or rules.types, 'or')}."
    )


def _read_unit(cells: Mapping[str, str]) -> Unit:
    fields: dict[str, object] = dict(cells)
    if staffing := fields.pop("staffing", ""):
        crew_kind = read_choice(str(staffing), ("volunteer", "career"), "a kind of staffing", _STAFFING)
        fields["career"] = crew_kind == "career"
    status = str(fields.pop("status", ""))
    if vehicle_type := cells.get("type"):
        fields["type"] = unicodedata.normalize("NFKC", vehicle_type)  # full-width digits become plain ones
    unit = Unit.model_validate(fields)
    if status:
        unit = unit.model_copy(
            update={"off_road": "" if squash(status) in _IN_SERVICE else status[:LONGEST_NAME]}
        )
    if not unit.type:
        raise InputError(f"{unit.callsign} has no type", "Give every vehicle one.")
    return unit


def _difference(first: Unit, other: Unit) -> str:
    """Name everything in which two rows for one vehicle differ, since keeping either loses the other's."""
    keys = [key for key, value in first if key != "callsign" and value != getattr(other, key)]

    def shown(unit: Unit, key: str) -> str:
        value = getattr(unit, key)
        if isinstance(value, tuple):
            return listed(value) or "nobody"
        return figure(value) if isinstance(value, float) else str(value or "nothing")

    differences = (
        f"{shown(first, key)} for {key.replace('_', ' ')}, where this one has {shown(other, key)}"
        for key in keys
    )
    return f"which has {'; and '.join(differences)}"


def _in_two_vehicles(units: Sequence[Unit]) -> Iterator[str]:
    vehicle_of: dict[str, str] = {}
    for unit in units:
        for name in unit.people:
            first = vehicle_of.setdefault(name_key(name), unit.callsign)
            if first != unit.callsign:
                yield f"{name} is in both {first} and {unit.callsign}. A team can take only one of them."


def _outside_compositions(rules: TeamRules, units: Sequence[Unit]) -> Iterator[str]:
    """Name the known types that no recommended composition has, since a fill passes over them."""
    wanted = {name for slots in rules.compositions.values() for slot in slots for name in slot.of}
    others = [
        unit.type for unit in units if rules.type_of(unit.type) and rules.type_of(unit.type) not in wanted
    ]
    if others:
        types = listed(map(quoted, dict.fromkeys(others)), most=_MOST_NOTES)
        yield f"No recommended composition has {types}. Those can still be put in any team."


def read_vehicles(desk: Desk, path: Path) -> VehicleSheet:
    file = open_file(path)
    rules = team_rules(desk)
    seen: dict[str, tuple[str, Unit]] = {}
    unknown_types: dict[str, list[str]] = {}
    misspelt: dict[str, list[str]] = {}
    town_like = cache(partial(desk.towns.guess, state=desk.site.state))
    review = Review(file, replace(COLUMNS, mapped=remembered(desk, COLUMNS.what)))
    for row in review.rows():
        with review.checking(row):
            unit = _read_unit(row.cells)
            if unit.phone:
                unit = unit.model_copy(update={"phone": desk.phone(unit.phone)})
            first_place, first_unit = seen.setdefault(unit.key, (row.place, unit))
            if first_unit != unit.model_copy(update={"callsign": first_unit.callsign}):
                raise RepeatedRowError(
                    f"{quoted(unit.callsign)} is also on {first_place}, {_difference(first_unit, unit)}",
                    "Leave one of the two rows out, or give this one another call sign.",
                    first_place,
                )
            if not rules.type_of(unit.type):
                unknown_types.setdefault(unit.type, []).append(row.place)
                choices = {name: name for name in rules.types}
                review.query(
                    row, "type", OddValueError(f"{quoted(unit.type)} is not a known type", "", choices)
                )
            if (
                unit.home
                and not desk.travel().town(unit.home)
                and (guess := town_like(unit.home)) not in (None, unit.home)
            ):
                cause = f"{quoted(unit.home)} is not a known town"
                misspelt.setdefault(f"{cause}. Did you mean {guess}?", []).append(row.place)
                review.query(row, "home", InputError(cause, f"Did you mean {guess}?"))
    notes = [
        f"{listed(places, most=3)}: the type {quoted(text)} is not known, so it fits no recommended composition."
        for text, places in unknown_types.items()
    ]
    notes += grouped_notes(misspelt)
    units = [unit for _, unit in seen.values()]
    notes += _outside_compositions(rules, units)
    notes += islice(_in_two_vehicles(units), _MOST_NOTES)
    return VehicleSheet(file.name, units, [*file.notes, *notes], file.unusual)


def plan_vehicles(desk: Desk, sheet: VehicleSheet) -> tuple[list[Vehicle], str]:
    """Return the entries that an import would store, and a summary. A blank cell keeps the register's value."""
    stored = {vehicle.id: vehicle for vehicle in desk.store.find(Vehicle)}
    changes = []
    for unit in sheet.units:
        entry = _register_entry(unit)
        old = stored.get(entry.id)
        if not old:
            changes.append(entry)
            continue
        merged = old.unit.model_copy(update=unit.model_dump(exclude_unset=True))
        if merged != old.unit:
            changes.append(old.replace(unit=merged))
    added = sum(not vehicle.revision for vehicle in changes)
    changed = len(changes) - added
    same = len(sheet.units) - len(changes)
    return changes, f"{added} added, {changed} changed, {same} the same"


def import_vehicles(desk: Desk, sheet: VehicleSheet) -> str:
    with desk.store.change(f"Imported {sheet.name}"):
        changes, summary = plan_vehicles(desk, sheet)
        desk.store.save(*changes)
    return f"Imported {sheet.name}: {summary}"
