"""The sectors and divisions that an incident no longer has, as they last were."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from models.desk import Desk
from models.incidents.incident import Incident
from models.incidents.structure import Tasking, structure_of
from models.intake.text import fold
from models.store.past import Revision, revisions, without_slips


class Closed(NamedTuple):
    place: Tasking
    last_seen: Revision[Incident]
    """The last revision of the incident that had the place."""


def _read_closed_places(desk: Desk, incident: Incident) -> Iterator[Closed]:
    last_seen: dict[str, Revision[Incident]] = {}
    for revision in without_slips(desk.store, revisions(desk.store, Incident, [incident.id])):
        if then := revision.record:
            keys = [*(each.id for each in then.sectors), *(each.key for each in then.divisions)]
            last_seen |= dict.fromkeys(keys, revision)
    for key, revision in last_seen.items():
        if revision.record and not incident.has_place(key):
            present = {fold(each.label) for each in structure_of(desk, incident).ground}
            for place in structure_of(desk, revision.record).ground:
                if place.key == key and fold(place.label) not in present:
                    yield Closed(place, revision)


def closed_places(desk: Desk, incident: Incident) -> list[Closed]:
    """Each sector or division that has been removed. A new name is no removal."""
    key = ("closed places", incident.id, incident.revision)
    return desk.store.cached(key, lambda: list(_read_closed_places(desk, incident)))


def closed_since(desk: Desk, incident: Incident, since: datetime) -> list[Tasking]:
    """Those that were removed after a time."""
    closed = closed_places(desk, incident)
    history = revisions(desk.store, Incident, [incident.id]) if closed else []
    earlier = max((each.position for each in history if each.at <= since), default=-1)
    return [place for place, last_seen in closed if last_seen.position >= earlier]


def as_it_closed(desk: Desk, incident: Incident, place: Tasking) -> Tasking:
    """A closed place with its last orders. Its crews still have to leave by its last escape route."""
    return next((each.place for each in closed_places(desk, incident) if each.place.key == place.key), place)
