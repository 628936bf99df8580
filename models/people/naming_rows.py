"""Finding the listed person whom a row of a sheet names, and asking about anyone who is not on the list."""

from collections import defaultdict
from collections.abc import Sequence

from models.common.words import listed, quoted
from models.errors import InputError
from models.intake.review import OddValueError, Review
from models.intake.table import Row
from models.intake.text import fold
from models.intake.values import nearest
from models.people.matching import describe
from models.people.people_sheet import id_in, name_in
from models.people.person import Person, id_key
from models.teams.vehicles import name_key

_LIKELY_MISSPELT = 85


class PeopleIndex:
    """Finds the people whom a row could mean, by member id and by name."""

    def __init__(self, people: Sequence[Person]) -> None:
        self._by_id: dict[str, list[Person]] = defaultdict(list)
        self._by_name: dict[str, list[Person]] = defaultdict(list)
        self.by_record_id = {person.id: person for person in people}
        for person in people:
            self._by_id[id_key(person.member_id)].append(person)
            self._by_name[name_key(person.name)].append(person)

    def find(self, member_id: str, name: str) -> list[Person]:
        """Find those who match all that is given. Failing that, a namesake who has no id will do."""
        if not member_id:
            return self._by_name[name_key(name)]
        with_id = self._by_id[id_key(member_id)]
        if not name:
            return with_id
        with_both = [person for person in with_id if name_key(person.name) == name_key(name)]
        if with_both:
            return with_both
        return [person for person in self._by_name[name_key(name)] if not person.member_id]


def as_given(row: Row) -> str:
    return f"{name_in(row)} {id_in(row)}".strip()


def person_in(review: Review, index: PeopleIndex, row: Row) -> Person | None:
    """The person whom a row means, or None for a stranger. Namesakes are told apart by agency, or by the officer."""
    member_id = id_in(row)
    name = name_in(row)
    if not member_id and not name:
        raise InputError("The row has no name or id", "Give it one.")
    matches = index.find(member_id, name)
    if len(matches) > 1:
        matches = [
            each for each in matches if fold(each.agency) == fold(row.cells.get("agency", "?"))
        ] or matches
    if not matches:
        return index.by_record_id.get(review.meaning_of("who", as_given(row)))
    if len(matches) == 1:
        return matches[0]
    asked = f"{name or member_id} on {row.place}"
    for person in matches:
        if review.meaning_of("who", asked) == person.id:
            return person
    choices = {person.id: describe(person) for person in matches}
    cause = f"More than one person is {quoted(name or member_id)}"
    raise OddValueError(cause, "Give both the id and the name.", choices, "who", asked)


def _look_alikes(name: str, people: Sequence[Person]) -> list[Person]:
    """The listed people whom a name that is not on the list may mean."""
    if guess := nearest(name, [person.name for person in people], likeness=_LIKELY_MISSPELT):
        return [person for person in people if person.name == guess]
    words = fold(name).split()
    if len(words) != 2 or len(words[0]) != 1:
        return []
    initial, surname = words
    return [
        each
        for each in people
        if fold(each.name).startswith(initial) and fold(each.name).endswith(f" {surname}")
    ]


def describe_stranger(review: Review, row: Row, people: Sequence[Person]) -> str:
    """Name someone who is not on the list. If they may be someone who is, let the officer say so."""
    name = as_given(row)
    alike = _look_alikes(name_in(row), people)
    if not alike:
        return f"{name} ({row.place})"
    choices = {person.id: describe(person) for person in alike}
    review.query(
        row, "who", OddValueError(f"{quoted(name)} is not on the list of people", "", choices, "who", name)
    )
    return f"{name} ({row.place}; did you mean {listed(dict.fromkeys(each.name for each in alike), 'or', most=2)}?)"
