"""Who is to be told that a crew has moved from one sector or division to another."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from models.desk import Desk
from models.incidents.acknowledging import who_was_briefed
from models.incidents.assigning import teams_at
from models.incidents.incident import Assignment, Incident
from models.incidents.structure import Tasking, label_of, structure_of
from models.intake.text import one_line
from models.logbook.checklists import Step
from models.store.past import Revision, revisions, without_slips
from models.store.record import natural_id


class _Move(NamedTuple):
    crew: str
    left: str
    """The key of the sector or division that it left."""
    revision: Revision[Any]


def _moves(desk: Desk, incident: Incident, history: Sequence[Revision[Incident]]) -> Iterator[_Move]:
    """Each crew's moves out of a sector or a division, oldest first."""
    for was, then in pairwise(history):
        before = {each.name: each.sector for each in was.record.resources} if was.record else {}
        for each in then.record.resources if then.record else ():
            if before.get(each.name, "") not in ("", each.sector):
                yield _Move(each.name, before[each.name], then)
    for team, _ in teams_at(desk, incident):
        assigned = revisions(desk.store, Assignment, [natural_id("assignment", team.id)])
        for old, new in pairwise(without_slips(desk.store, assigned)):
            is_here = old.record and old.record.incident_id == incident.id
            if is_here and old.record and new.record and old.record.sector not in ("", new.record.sector):
                yield _Move(team.name, old.record.sector, new)


def _orders_for_crew(place: Tasking) -> str:
    orders = {"Commander": place.commander, "Channel": place.channel, "Escape route": one_line(place.escape)}
    return ". ".join(f"{label} {value}" for label, value in orders.items() if value)


def moved_crew_steps(
    desk: Desk, incident: Incident, history: Sequence[Revision[Incident]]
) -> dict[str, Step]:
    """A move is news to the crew, which has a new channel and escape route, and to both commanders."""
    latest = {move.crew: move for move in _moves(desk, incident, history)}
    if not latest:
        return {}
    structure = structure_of(desk, incident)
    places = {each.key: each for each in structure.ground}
    steps = {}
    for crew in structure.deployed:
        move = latest.get(crew.name)
        place = places.get(crew.place)
        if not move or not place:
            continue
        text = f"{crew.name} has joined {place.name}"
        notes = {each.commander: "" for each in (place, places.get(move.left)) if each and each.commander}
        briefed = who_was_briefed(desk, incident, text, move.revision.at)
        for name, note in (
            {crew.name: f"{label_of(desk, place)}. {_orders_for_crew(place)}"} | notes
        ).items():
            if name not in briefed:
                key = f"moved {move.revision.change_id} {crew.name} {name}"
                steps[key] = Step(text=text, clause="", tell=name, note=note)
    return steps
