"""Everyone whom a warning has applied to at any time while it was in force.

It is read from the journal, so that moving a crew or renaming a sector afterwards takes nobody off the list.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from models.desk import Desk
from models.incidents.incident import Assignment, Incident
from models.incidents.structure import label_of, structure_of
from models.store.past import Revision, as_at, ids_ever, last_written, revisions, without_slips
from models.store.record import Record
from models.teams.team import Team


class _State(NamedTuple):
    at: datetime
    incident: Incident
    assignments: list[Assignment]


@dataclass
class Warned:
    names: list[str] = field(default_factory=list)
    """The posts and resources. A sector or a division keeps the name that it had when it was first warned."""
    renamed: dict[str, str] = field(default_factory=dict)
    """The latest name of each sector or division that has had another since, by its name in `names`."""
    at_the_end: set[str] = field(default_factory=set)
    """Those of `names` that the warning still applied to at its end, or applies to now."""
    divisions_above: list[str] = field(default_factory=list)
    """The divisions that are not warned as a whole, but whose commanders have a sector that is."""
    places_of_crews: list[str] = field(default_factory=list)
    """The sectors and divisions that are not warned as a whole, but whose commanders have a crew that is."""

    @property
    def commanders_above(self) -> list[str]:
        return list(dict.fromkeys([*self.divisions_above, *self.places_of_crews]))


def _states(desk: Desk, incident: Incident, issued: Revision[Record], until: datetime) -> Iterator[_State]:
    """The incident and its teams' places when a warning was issued, and after each change until its end."""
    store = desk.store
    history: list[Revision[Any]] = [
        *revisions(store, Incident, [incident.id]),
        *revisions(store, Assignment, ids_ever(store, Assignment)),
    ]
    history = without_slips(store, sorted(history, key=lambda each: each.position))
    latest = {each.record_id: each.record for each in history if each.position < issued.position}

    def state(at: datetime) -> _State:
        then = latest.get(incident.id)
        own = [
            each
            for each in latest.values()
            if isinstance(each, Assignment) and each.incident_id == incident.id
        ]
        return _State(at, then if isinstance(then, Incident) else incident, own)

    yield state(issued.at)
    # Within the instant of its ending, the journal's order decides.
    ending = last_written(store, issued.record_id, ["until"])
    last = ending.position if ending and ending.at == until and ending.position > issued.position else None
    for revision in history:
        if last and revision.position > last:
            return
        if revision.position > issued.position and revision.at <= until:
            latest[revision.record_id] = revision.record
            if (after := state(revision.at)).incident.status == "closed":
                return
            yield after


def _placed(desk: Desk, state: _State) -> Iterator[tuple[str, str]]:
    """Each resource that was at the incident or on its way, with the key of its sector or division."""
    teams = desk.store.by_id(Team, {each.team_id for each in state.assignments})
    for assignment in state.assignments:
        if team := teams.get(assignment.team_id):
            then = as_at(desk.store, team, state.at)
            if then.active and then.status != "returning":
                yield team.name, assignment.sector
    yield from ((each.name, each.sector) for each in state.incident.resources if each.status != "released")


def warned_by(
    desk: Desk,
    incident: Incident,
    notice: Record,
    recipients: Collection[str],
    to_everyone: bool,
    until: datetime,
) -> Warned:
    """Follow a warning to `recipients` from its issue until a time. A division's sectors are warned with it."""
    issued = revisions(desk.store, type(notice), [notice.id])[0]
    warned = Warned(list(recipients))
    first_labels: dict[str, str] = {}
    last_places: dict[str, str] = {}
    above: dict[str, str] = {}
    with_crews: dict[str, str] = {}
    for number, state in enumerate(_states(desk, incident, issued, until)):
        structure = structure_of(desk, state.incident)
        labels = {each.key: label_of(desk, each) for each in structure.ground}
        for place in structure.ground:
            is_named = labels[place.key] in recipients and not number
            if to_everyone or is_named or place.key in first_labels:
                for each in (place, *structure.sectors_in(place)):
                    first_labels.setdefault(each.key, labels[each.key])
        places = {first_labels[key]: label for key, label in labels.items() if key in first_labels}
        # Closing a sector moves nobody, so its people are where they were until they are given another.
        closed = [first for key, first in first_labels.items() if key not in labels]
        resources = []
        for name, key in _placed(desk, state):
            last_place = last_places.get(name, "")
            is_stranded = key not in labels and last_place in first_labels and last_place not in labels
            last_places[name] = last_place if is_stranded else key
            if to_everyone or last_places[name] in first_labels:
                resources.append(name)
            elif name in recipients and key in labels:
                with_crews[key] = labels[key]
        warned.names += [name for name in (*places, *resources) if name not in warned.names]
        warned.renamed = {first: label for first, label in places.items() if first != label}
        warned.at_the_end = {*places, *closed, *resources}
        for division in structure.divisions:
            if any(sector.key in first_labels for sector in structure.sectors_in(division)):
                above[division.key] = labels[division.key]
    warned.divisions_above = [label for key, label in above.items() if key not in first_labels]
    warned.places_of_crews = [label for key, label in with_crews.items() if key not in first_labels]
    return warned
