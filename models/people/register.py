"""The stored list of people: adding, changing and searching."""

from collections.abc import Sequence
from dataclasses import replace

from models.common.clock import Moment
from models.common.words import count
from models.desk import Desk
from models.doctrine.library import SHIPPED
from models.intake.text import fold, search_words, squash, with_bare_numbers
from models.people.people_sheet import PeopleSheet, read_people
from models.people.person import Person, Qualification
from models.people.qualifications import Vocabulary, vocabulary_of
from models.store.kinds import children_of
from models.store.record import Record, natural_id

SAMPLE_PEOPLE = SHIPPED / "samples" / "people.csv"
DETAILS = ("member_id", "name", "agency", "home", "phone", "hazards", "knows", "email", "after_hours")


class Listing(Record):
    """The sheet of people that was last imported."""

    table_name = "listing"

    name: str
    saved: Moment
    imported: Moment

    merge_as_whole = True
    ignored_in_conflicts = frozenset({"name", "saved", "imported"})


def listing_id(desk: Desk) -> str:
    return natural_id("people list", desk.store.site_id)


def with_own_ids(desk: Desk, people: Sequence[Person]) -> list[Person]:
    """Give new people the id that every site would. A namesake whose id is taken keeps a random one."""
    own_ids = [person.own_id for person in people]
    taken = set(desk.store.by_id(Person, own_ids))
    result = []
    for person, own_id in zip(people, own_ids, strict=True):
        if own_id in taken:
            result.append(person)
        else:
            result.append(person.model_copy(update={"id": own_id}))
            taken.add(own_id)
    return result


def list_age(desk: Desk) -> tuple[str, bool]:
    """Where the list came from and how old it is, and whether that is older than the site allows."""
    listing = desk.store.get(Listing, listing_id(desk))
    if not listing:
        return "", False
    days = (desk.clock.today() - desk.clock.local(listing.saved).date()).days
    age = f"{count(days, 'day')} ago" if days > 0 else "today"
    return f"The list is from {listing.name}, saved {age}.", days > desk.site.list_stale_days


def everyone(desk: Desk) -> list[Person]:
    return desk.store.cached_for(
        Person, "everyone", lambda: sorted(desk.store.find_all(Person), key=lambda person: person.order)
    )


def ids_in_order(desk: Desk) -> list[str]:
    """Everyone's id, sorted by name, so that a long list need load only the people on the screen."""

    def load() -> list[str]:
        rows = desk.store.values(Person, ("name", "member_id", "id"))
        ordered = sorted((fold(name), member_id, person_id) for name, member_id, person_id in rows)
        return [person_id for _, _, person_id in ordered]

    return desk.store.cached_for(Person, "people's ids", load)


def directory(desk: Desk) -> "Directory":
    return desk.store.cached_for(
        Person, "directory", lambda: Directory(everyone(desk), vocabulary_of(desk)), desk.site
    )


def _holds_role(person: Person, role: Qualification) -> bool:
    """Whether a person has a role, at its level if it names one."""
    return any(held.role == role.role and role.level in (None, held.level) for held in person.qualifications)


class Directory:
    """Finds people by the starts of any words: name, id, agency, home, phone or qualification."""

    def __init__(self, people: Sequence[Person], vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._entries = [(person, self._searchable_text(person)) for person in people]

    def _searchable_text(self, person: Person) -> str:
        """A person's details with a space before every word, so that ' wor' finds only the start of a word."""
        details = [
            *person.order,
            squash(person.phone),
            person.inactive,
            self._vocabulary.write(person.qualifications),
        ]
        return " " + with_bare_numbers(fold(" ".join(details)))

    def search(self, text: str) -> list[Person]:
        starts = search_words(text)
        role = self._vocabulary.role_of(text)
        found = []
        for person, details in self._entries:
            has_every_word = all(start in details for start in starts)
            if has_every_word or (role and _holds_role(person, role)):
                found.append(person)
        return found


def save_person(desk: Desk, person: Person) -> Person:
    verb = "Changed" if person.revision else "Added"
    stored = desk.store.get(Person, person.id)
    has_new_number = stored and desk.phone(stored.any_phone) != desk.phone(person.any_phone)
    with desk.store.change(f"{verb} {person.name}{', who has a new phone number' if has_new_number else ''}"):
        if not person.revision:
            (person,) = with_own_ids(desk, [person])
        phones = {"phone": desk.phone(person.phone), "after_hours": desk.phone(person.after_hours)}
        (saved,) = desk.store.save(person.replace(**phones))
        return saved


def remove_people(desk: Desk, people: Sequence[Person]) -> str:
    who = people[0].name if len(people) == 1 else count(len(people), "person", "people")
    summary = f"Removed {who}"
    with desk.store.change(summary):
        ids = [person.id for person in people]
        seats = 0
        for kind, field_name in children_of(Person.table().name):
            theirs = desk.store.find(kind, **{field_name: ids})
            desk.store.remove(*theirs)
            if kind.table_name == "seating":
                seats = len(theirs)
        desk.store.remove(*people)
    if seats:
        summary += f", emptying {count(seats, 'role')}"
    return summary


def sample_sheet(desk: Desk) -> PeopleSheet:
    return replace(read_people(desk, SAMPLE_PEOPLE), name="the fictional sample people")
