"""Who is to be told that the staging area, a point or the Operations Officer has changed."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from models.desk import Desk
from models.incidents.acknowledging import who_was_briefed
from models.incidents.assigning import teams_as_at
from models.incidents.incident import Incident
from models.incidents.resources import resources_at
from models.incidents.structure import structure_of
from models.incidents.structure_changes import describe_post
from models.logbook.checklists import Step
from models.store.past import Revision

_History = Sequence[Revision[Incident]]


def _last_move(
    history: _History, has_moved: Callable[[Incident, Incident], bool]
) -> Revision[Incident] | None:
    moves = [
        then
        for was, then in pairwise(history)
        if was.record and then.record and has_moved(was.record, then.record)
    ]
    return moves[-1] if moves else None


def staging_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """A staging area that has moved is news to whatever had been ordered by then, and is not yet at work."""
    moved = _last_move(history, lambda was, then: was.staging not in ("", then.staging))
    if not moved:
        return {}
    text = f"The staging area is now {incident.staging or 'closed'}"
    names = {each.name for each in (moved.record or incident).resources}
    names |= {team.name for team, _ in teams_as_at(desk, incident, moved.at)}
    names -= who_was_briefed(desk, incident, text, moved.at, moved.position)
    return {
        f"staging {moved.change_id} {each.name}": Step(text=text, clause="", tell=each.name)
        for each in resources_at(desk, incident)
        if each.name in names and each.status != "assigned"
    }


def _has_new_point(was: Incident, then: Incident) -> bool:
    if not then.point or then.has_given_up_point:
        return False
    return was.has_given_up_point or was.point not in ("", then.point)


def point_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """A new control or operations point is news to the Operations Officer, and to the commanders who report to it."""
    moved = _last_move(history, _has_new_point)
    if not moved or not incident.point or incident.has_given_up_point:
        return {}
    text = f"The {'operations' if incident.at_centre else 'control'} point is now {incident.point}"
    then = moved.record or incident
    structure = structure_of(desk, incident)
    officer = structure.holder("operations").name
    present = {officer, *(each.commander for each in structure.ground)}
    names = [
        officer,
        *(each.commander for each in then.divisions),
        *(each.commander for each in then.sectors),
    ]
    briefed = who_was_briefed(desk, incident, text, moved.at, moved.position)
    return {
        f"point {moved.change_id} {name}": Step(text=text, clause="", tell=name)
        for name in names
        if name and name in present and name not in briefed
    }


def operations_officer_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """A new Operations Officer is news to the commanders who report to that post, and to whoever held it."""
    changed = _last_move(
        history, lambda was, then: was.operations_officer not in ("", then.operations_officer)
    )
    if not changed or not incident.operations_officer:
        return {}
    structure = structure_of(desk, incident)
    officer = structure.holder("operations")
    text = describe_post(officer.title, officer.name)
    then = changed.record or incident
    were_there = {each.commander for each in then.sectors} | {each.commander for each in then.divisions}
    knows = {"", officer.name, *who_was_briefed(desk, incident, text, changed.at, changed.position)}
    names = [
        place.commander for place in structure.ground if not place.division and place.commander in were_there
    ]
    before = [each.record for each in history if each.record and each.position < changed.position]
    names += [each.operations_officer for each in before[-1:] if each.operations_officer != then.controller]
    return {
        f"operations {changed.change_id} {name}": Step(text=text, clause="", tell=name)
        for name in names
        if name not in knows
    }
