"""Reading a list of people from a sheet."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from models.desk import Desk
from models.errors import InputError, located
from models.intake.files import open_file
from models.intake.table import Columns, read_table
from models.intake.text import fold
from models.intake.values import nearest, read_yes_no
from models.readiness.doctrine import load_doctrine
from models.roster.people import Person
from models.roster.qualifications import Vocabulary
from models.words import listed, quoted

COLUMNS = Columns(
    "a list of people",
    {
        "id": ("member id", "member no", "member number"),
        "name": ("full name",),
        "agency": ("organisation",),
        "home": ("town", "home town", "suburb"),
        "phone": ("mobile", "phone number"),
        "qualifications": ("quals", "qualification", "roles"),
        "fictional": (),
    },
    needed=(("name",), ("qualifications",)),
)


@dataclass(frozen=True)
class PeopleSheet:
    name: str
    people: list[Person]
    notes: list[str]


def _unknown_town(desk: Desk, home: str, hints: dict[str, str]) -> str:
    if home not in hints:
        guess = nearest(home, desk.towns.names(desk.site.state), 80) if len(hints) < 50 else None
        hints[home] = f" Did you mean {guess}?" if guess else ""
    return f"{quoted(home)} is not a known town, so travel is to confirm.{hints[home]}"


def read_people(desk: Desk, path: Path) -> PeopleSheet:
    file = open_file(path)
    doctrine = load_doctrine(desk.library)
    vocabulary = Vocabulary(doctrine.seats, desk.clock)
    travel = desk.travel(doctrine.rules.procedure.state)
    remarks: dict[str, list[str]] = defaultdict(list)
    hints: dict[str, str] = {}
    seen: dict[tuple[str, ...], tuple[str, Person]] = {}
    for row in read_table(file, COLUMNS):
        cells, held = row.cells, []
        for item in vocabulary.split(cells.get("qualifications", "")):
            try:
                held.append(vocabulary.read(item))
            except InputError as error:
                remarks[f"{error.cause}, and was left out. {error.remedy}".strip()].append(row.place)
        if any(each.role == doctrine.seats.controller.role and not each.level for each in held):
            remarks["An Incident Controller with no level can only sit as Deputy."].append(row.place)
        if "home" in cells and not travel.town(cells["home"]):
            remarks[_unknown_town(desk, cells["home"], hints)].append(row.place)
        with located(file=file.name, place=row.place):
            if "name" not in cells:
                raise InputError("The row has no name", "Give every row a name.")
            details = {key: cells[key] for key in ("name", "agency", "home", "phone") if key in cells}
            sample = read_yes_no(cells.get("fictional", "no"))
            person = Person(
                member_id=cells.get("id", ""), qualifications=tuple(held), sample=sample, **details
            )
            key = (person.member_id, fold(person.agency)) if person.member_id else person.order
            place, first = seen.setdefault(key, (row.place, person))
            if first is person:
                continue
            if first.order != person.order:
                raise InputError(
                    f"The id {person.member_id} is also on {place}", "Give each person their own."
                )
            seen[key] = place, first.but(qualifications=(*first.qualifications, *held))
            remarks["This repeats an earlier row's person, and was joined to it."].append(row.place)
    notes = [f"{listed(places, most=3)}: {remark}" for remark, places in remarks.items()]
    return PeopleSheet(file.name, [person for _, person in seen.values()], [*file.notes, *notes])
