"""Reading from an incident's history when a sector's or a division's order was replaced."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from models.incidents.incident import Incident
from models.store.past import Revision


class Replaced(NamedTuple):
    key: str
    """The key of the sector or division."""
    was: str
    revision: Revision[Incident]


def replacements(history: Sequence[Revision[Incident]], order: str) -> Iterator[Replaced]:
    """Each change to an order that had been given, such as a channel, oldest first.

    A sector's first division is such a change too, as its commander then answers to someone new.
    """
    before: dict[str, str] = {}
    for revision in history:
        if then := revision.record:
            now = {each.id: getattr(each, order, "") for each in then.sectors}
            now |= {each.key: getattr(each, order, "") for each in then.divisions}
            for key, value in now.items():
                was_given = before.get(key) or (order == "division" and key in before)
                if was_given and before[key] != value:
                    yield Replaced(key, before[key], revision)
            before = now
