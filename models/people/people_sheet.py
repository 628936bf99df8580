"""Reading a list of people from a sheet: a list in one cell, a row for each qualification, or a matrix."""

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, time
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from models.common.words import quoted
from models.desk import Desk
from models.errors import InputError
from models.imports.spellings import ROLE, remembered
from models.intake.files import UserFile, open_file
from models.intake.phones import format_phone, with_leading_zero
from models.intake.review import OddValueError, Review, grouped_notes
from models.intake.table import Columns, Row
from models.intake.text import clean, fold, squash
from models.intake.times import read_day
from models.intake.values import nearest, read_yes_no
from models.people import membership
from models.people.headings import COLUMNS
from models.people.held_roles import holdings, is_held, role_column
from models.people.person import Person, Qualification, id_key
from models.people.qualifications import vocabulary_of
from models.readiness.doctrine import load_doctrine

_QUALIFICATION_COLUMNS = {"qualifications", "level", "expiry", "status"}
_TRAVEL_UNKNOWN = ", so travel from it is not known."
_MOST_TOWNS_GUESSED = 50
_GUESS_SIMILARITY = 80


@dataclass(frozen=True)
class PeopleSheet:
    name: str
    saved: datetime
    people: list[Person]
    notes: list[str]
    headings: dict[str, str]
    """The column headings that the officer may map to a meaning, each with an example cell."""
    roles: list[str]
    """The spellings of roles that the officer may map to a meaning."""
    with_status: frozenset[str] = frozenset()
    """The ids, among `people`, of those whose membership status the sheet gives."""


def name_in(row: Row) -> str:
    name = row.cells.get("name", "")
    first_name = row.cells.get("first name", "")
    surname = row.cells.get("surname", "")
    if "surname" in row.columns and "first name" not in row.columns:
        # Under the headings 'Name, Surname' the name is the given one, unless it already includes the surname.
        if fold(surname) in fold(name).split():
            return name
        return clean(f"{name} {surname}")
    if name and not (first_name and surname):
        return clean(name)
    return clean(f"{first_name} {surname}")


def id_in(row: Row) -> str:
    """A row's member id, without a spreadsheet's '.0' or the marks that people type to keep leading zeros."""
    return re.sub(r"^(?:'|=\")(\w+)\"?$|^(\d+)\.0$", r"\1\2", row.cells.get("id", ""))


def _inactive_in(row: Row) -> str:
    if "membership" in row.cells:
        return membership.read_inactive(row.cells["membership"])
    status = row.cells.get("status", "")
    return fold(status) if status and membership.has_left(status) else ""


class _Entry(NamedTuple):
    place: str
    """Where the person's first row is in the sheet."""
    person: Person


class _Reader:
    """Gathers a sheet's rows into people, with remarks on whatever it had to assume or leave out."""

    def __init__(self, desk: Desk, review: Review) -> None:
        self._review = review
        self.with_status: set[tuple[str, ...]] = set()
        doctrine = load_doctrine(desk.library)
        self._desk = desk
        self._clock = desk.clock
        state = doctrine.rules.procedure.state if desk.follows("readiness") else ""
        self._travel = desk.travel(state)
        self._read_hazard = cache(doctrine.read_hazard)
        self._read_area = cache(doctrine.read_area)
        self.vocabulary = vocabulary_of(desk, remembered(desk, ROLE))
        self.remarks: dict[str, dict[str, None]] = defaultdict(dict)
        """The places that each remark is about, as an ordered set."""
        self.entries: dict[tuple[str, ...], _Entry] = {}
        self._last_key: tuple[str, ...] = ()
        self._town_remarks: dict[str, str] = {}
        self._place = ""

    def _remark(self, text: str) -> None:
        self.remarks[text][self._place] = None

    def read(self, row: Row) -> None:
        self._place = row.place
        if "status" in row.cells and is_held(row.cells["status"]) is None and not _inactive_in(row):
            choices = {"current": "qualified", "lapsed": "not qualified"}
            self._review.query(
                row, "status", OddValueError(f"{quoted(row.cells['status'])} is not a status", "", choices)
            )
        held = tuple(holdings(row, self.vocabulary, self._clock, self._remark))
        if any(each.role == self.vocabulary.controller and not each.level for each in held):
            self._remark("An Incident Controller with no level can only sit as Deputy.")
        if name := name_in(row):
            self._add(row, self._person_in(row, name, held))
        elif above := self._person_continued_by(row):
            self._remark("A row with no name was taken as the person's above it.")
            self._join(self._last_key, above.replace(qualifications=held))
        else:
            raise InputError("The row has no name", "Give every row a name.")

    def _person_continued_by(self, row: Row) -> Person | None:
        """The person above a nameless row, if the row only adds a qualification of theirs.

        Merged cells leave the person's columns empty on all but their first row.
        """
        above = self.entries.get(self._last_key)
        row_per_qualification = bool(row.columns & {"expiry", "status"})
        only_qualification = set(row.cells) <= {"id", *_QUALIFICATION_COLUMNS}
        if (
            above
            and row_per_qualification
            and only_qualification
            and id_in(row) in ("", above.person.member_id)
        ):
            return above.person
        return None

    def _person_in(self, row: Row, name: str, held: tuple[Qualification, ...]) -> Person:
        cells = row.cells
        return Person(
            member_id=id_in(row),
            name=name,
            agency=cells.get("agency", ""),
            home=self._home(row),
            phone=self._phone(cells.get("mobile") or cells.get("phone", "")),
            email=cells.get("email", ""),
            after_hours=self._phone(cells.get("after hours", "")),
            inactive=_inactive_in(row),
            qualifications=held,
            hazards=self._read_list(cells.get("expertise", ""), self._read_hazard),
            knows=self._read_list(cells.get("local knowledge", ""), self._read_area),
            sample=read_yes_no(cells.get("fictional", "no")),
        )

    def _add(self, row: Row, person: Person) -> None:
        """Add a row's person, or join them to an earlier row with the same id or, lacking one, the same details."""
        member_id = id_in(row)
        key: tuple[str, ...]
        if member_id:
            key = (id_key(member_id), fold(person.agency))
        else:
            brigade = squash(row.cells.get("brigade", ""))
            key = (*person.order, brigade)
        self._last_key = key
        if "membership" in row.cells or person.inactive:
            self.with_status.add(key)
        if key not in self.entries:
            self.entries[key] = _Entry(row.place, person)
            return
        self._join(key, person)
        if not member_id:
            self._remark("With no id, a row with an earlier row's name and details was joined to it.")

    def _join(self, key: tuple[str, ...], person: Person) -> None:
        place, first = self.entries[key]
        if fold(first.name) != fold(person.name):
            raise InputError(
                f"The id {person.member_id} is also {first.name}'s, on {place}", "Give each their own."
            )
        lists = {}
        for field in ("qualifications", "hazards", "knows"):
            both = getattr(first, field) + getattr(person, field)
            lists[field] = tuple(dict.fromkeys(both))
        details = {
            name: getattr(first, name) or getattr(person, name)
            for name in ("home", "phone", "email", "after_hours", "inactive")
        }
        joined = first.replace(**details, **lists)
        self.entries[key] = _Entry(place, joined)

    def _home(self, row: Row) -> str:
        cells = row.cells
        home = cells.get("home", "")
        brigade = cells.get("brigade", "")
        if not home and brigade and self._travel.town(brigade):
            self._remark("With no home given, the brigade's town is used.")
            return brigade
        if not home and brigade:
            self._remark("No home is given, and the brigade is not a known town, so travel is to confirm.")
        if home and home not in self._town_remarks:
            self._town_remarks[home] = self._town_remark(home)
        if remark := self._town_remarks.get(home):
            self._remark(remark)
            cause, _, remedy = remark.partition(_TRAVEL_UNKNOWN)
            self._review.query(row, "home", InputError(cause, remedy.strip()))
        return home

    def _town_remark(self, home: str) -> str:
        """The remark on a home town that is not known, or empty. Only the first few such towns get a guess."""
        if self._travel.town(home):
            return ""
        remark = f"{quoted(home)} is not a known town{_TRAVEL_UNKNOWN}"
        unknown_so_far = sum(1 for earlier in self._town_remarks.values() if earlier)
        if unknown_so_far < _MOST_TOWNS_GUESSED:
            towns = self._desk.towns.names(self._desk.site.state)
            if guess := nearest(home, towns, _GUESS_SIMILARITY):
                remark += f" Did you mean {guess}?"
        return remark

    def _phone(self, text: str) -> str:
        mended = with_leading_zero(text, self._clock.zone)
        if mended != text:
            self._remark("A phone number had lost its leading 0, which was put back.")
        return format_phone(mended.removeprefix("'"), self._clock.zone)

    def _read_list(self, text: str, read: Callable[[str], str]) -> tuple[str, ...]:
        found = []
        for part in re.split(r"[;,/\n&]", text):
            if not part.strip():
                continue
            try:
                found.append(read(part))
            except InputError as error:
                self._remark(f"{error.cause}, and was left out.")
        return tuple(sorted(set(found)))


def people_columns(desk: Desk) -> Columns:
    vocabulary = vocabulary_of(desk)
    return replace(COLUMNS, others=partial(role_column, vocabulary), mapped=remembered(desk, COLUMNS.what))


def _dated(desk: Desk, file: UserFile) -> datetime:
    """When a sheet was saved, or the end of the day on which it says that it was printed, if that is earlier."""
    with suppress(InputError):
        printed = read_day(file.printed, desk.clock)
        return min(file.saved, desk.clock.at(printed, time(23, 59)))
    return file.saved


def read_people(desk: Desk, path: Path) -> PeopleSheet:
    file = open_file(path)
    review = Review(file, people_columns(desk))
    reader = _Reader(desk, review)
    for row in review.rows():
        with review.checking(row):
            reader.read(row)
    return PeopleSheet(
        name=file.name,
        saved=_dated(desk, file),
        people=[entry.person for entry in reader.entries.values()],
        notes=[*file.notes, *grouped_notes(reader.remarks)],
        headings=file.unusual,
        roles=list(reader.vocabulary.unusual),
        with_status=frozenset(reader.entries[key].person.id for key in reader.with_status),
    )
