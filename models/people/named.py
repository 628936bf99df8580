"""Finding the listed person whom a typed name means, and what the list says against their being given a post."""

from models.desk import Desk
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


def _roles_on_the_list(desk: Desk) -> set[str]:
    def load() -> set[str]:
        return {held.role for person in everyone(desk) for held in person.qualifications}

    return desk.store.cached_for(Person, "roles that anyone holds", load)


def doubt_about_person(desk: Desk, name: str, field_role: str = "") -> str:
    """Say if the people list shows that someone is no longer active, or lacks a field role.

    It is advice only. It is empty for a namesake, and a role is not doubted if the list gives it to nobody.
    """
    people = people_called(desk, name) if name else []
    if len(people) != 1:
        return ""
    if people[0].inactive:
        return f"{name} is no longer active ({people[0].inactive})"
    held = [each for each in people[0].qualifications if each.role == field_role]
    if not field_role or any(each.holds_on(desk.clock.today()) for each in held):
        return ""
    title = FIELD_ROLES[field_role].title
    if expired := max((each.expires for each in held if each.expires), default=None):
        return f"{name}'s {title} qualification expired on {expired.day} {expired:%b %Y}"
    is_recorded = field_role in _roles_on_the_list(desk)
    return f"The people list does not show {name} as a {title}" if is_recorded else ""
