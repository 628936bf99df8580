"""Finding the listed person whom a name typed into an incident's record means."""

from models.desk import Desk
from models.people.person import Person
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
