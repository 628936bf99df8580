"""Finding the listed person whom a typed name means, and what the list says against their being given a post."""

from datetime import date

from models.desk import Desk
from models.intake.phones import phone_key
from models.people.field_roles import FIELD_ROLES
from models.people.person import Person
from models.people.register import everyone
from models.teams.vehicles import name_key


def people_called(desk: Desk, name: str) -> list[Person]:
    """The listed people with a name, whether or not the list puts surnames first."""

    def spellings() -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for listed_name in desk.store.distinct(Person, "name"):
            found.setdefault(name_key(listed_name), []).append(listed_name)
        return found

    names = desk.store.cached_for(Person, "spellings of names", spellings).get(name_key(name))
    return desk.store.find(Person, name=names) if names else []


def person_called(desk: Desk, name: str) -> Person | None:
    """The one listed person with a name. It is None for a stranger, and for someone who has a namesake."""
    people = people_called(desk, name) if name else []
    return people[0] if len(people) == 1 else None


def owners_of_phone(desk: Desk, phone: str) -> list[str]:
    """The names of the listed people who have a phone number as their own."""

    def load() -> dict[str, list[str]]:
        owners: dict[str, list[str]] = {}
        for name, number in desk.store.values(Person, ("name", "phone")):
            owners.setdefault(phone_key(number), []).append(name)
        return owners

    key = phone_key(phone)
    return desk.store.cached_for(Person, "owners of phones", load).get(key, []) if key else []


def _roles_on_the_list(desk: Desk) -> set[str]:
    def load() -> set[str]:
        return {held.role for person in everyone(desk) for held in person.qualifications}

    return desk.store.cached_for(Person, "roles that anyone holds", load)


def describe_expired(desk: Desk, name: str, field_role: str, day: date) -> str:
    """Say that a listed person's field role has expired by a day. It is empty otherwise, and for a namesake."""
    person = person_called(desk, name)
    held = [each for each in person.qualifications if each.role == field_role] if person else []
    if not held or any(each.holds_on(day) for each in held):
        return ""
    last_day = max(each.expires for each in held if each.expires)
    verb = "expired" if last_day < desk.clock.today() else "expires"
    return f"{name}'s {FIELD_ROLES[field_role].title} qualification {verb} on {last_day.day} {last_day:%b %Y}"


def is_not_shown_as(desk: Desk, name: str, field_role: str) -> bool:
    """Whether a listed person lacks a field role, in a list that gives it to someone else."""
    person = person_called(desk, name)
    if not person or any(each.role == field_role for each in person.qualifications):
        return False
    return field_role in _roles_on_the_list(desk)


def doubt_about_person(desk: Desk, name: str, field_role: str = "") -> str:
    """Say if the people list shows that someone is no longer active, or lacks a field role. It is advice only."""
    person = person_called(desk, name)
    if person and person.inactive:
        return f"{name} is no longer active ({person.inactive})"
    if not person or not field_role:
        return ""
    if is_not_shown_as(desk, name, field_role):
        return f"The people list does not show {name} as a {FIELD_ROLES[field_role].title}"
    return describe_expired(desk, name, field_role, desk.clock.today())
