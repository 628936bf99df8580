"""Who is to be told that a crew has moved from one sector or division to another, or is released."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any, NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.incidents.acknowledging import who_was_briefed
from models.incidents.assigning import teams_at
from models.incidents.escape_routes import describe_doubt
from models.incidents.ground_news import newcomers_with_a_later_plan
from models.incidents.incident import Assignment, Incident
from models.incidents.notifying import warnings_in_force
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.structure_changes import describe_order
from models.incidents.versions import plans_of
from models.intake.text import one_line
from models.logbook.checklists import Step
from models.store.past import Revision, revisions, without_slips
from models.store.record import natural_id
from models.teams.team import Team

_GONE = ("returning", "released")


class _Move(NamedTuple):
    crew: str
    left: str
    """The key of the sector or division that it left. It is empty if it was in none."""
    revision: Revision[Any]


def _moves(desk: Desk, incident: Incident, history: Sequence[Revision[Incident]]) -> Iterator[_Move]:
    """Each crew's moves, oldest first. Its first sector or division is a move only once there is a plan."""
    planned_at = min(
        (plan.authorised_at for plan in plans_of(desk, incident) if plan.authorised_at), default=None
    )

    def is_move(left: str, joined: str, at: datetime) -> bool:
        return left != joined and bool(left or (planned_at and planned_at < at))

    for was, then in pairwise(history):
        before = {each.name: each.sector for each in was.record.resources} if was.record else {}
        for each in then.record.resources if then.record else ():
            if each.name in before and is_move(before[each.name], each.sector, then.at):
                yield _Move(each.name, before[each.name], then)
    for team, _ in teams_at(desk, incident):
        assigned = revisions(desk.store, Assignment, [natural_id("assignment", team.id)])
        for old, new in pairwise(without_slips(desk.store, assigned)):
            is_here = old.record and old.record.incident_id == incident.id
            if (
                is_here
                and old.record
                and new.record
                and is_move(old.record.sector, new.record.sector, new.at)
            ):
                yield _Move(team.name, old.record.sector, new)


def _orders_for_crew(place: Tasking) -> str:
    orders = {"Commander": place.commander, "Channel": place.channel, "Escape route": one_line(place.escape)}
    return ". ".join(f"{label} {value}" for label, value in orders.items() if value)


def orders_of_division(desk: Desk, division: Tasking) -> str:
    orders = {"Commander": division.commander, "Channel": division.channel, "Point": division.point}
    return ". ".join(
        [label_of(desk, division), *(f"{label} {value}" for label, value in orders.items() if value)]
    )


def orders_on_changing_division(desk: Desk, incident: Incident, news: str) -> str:
    """What a sector's commander needs to know of its division, if the news is that it is in another."""
    structure = structure_of(desk, incident)
    names = {each.division for each in structure.sectors if news == describe_order(each, "division")}
    return next((orders_of_division(desk, each) for each in structure.divisions if each.name in names), "")


def orders_on_joining(desk: Desk, incident: Incident, crew: str, news: str) -> str:
    """What a crew needs to know of its place, if the news is that it has joined it."""
    structure = structure_of(desk, incident)
    for place in structure.ground:
        if news in (f"{crew} has joined {place.name}", f"{crew} is back in {place.name}"):
            return f"{label_of(desk, place)}. {_orders_for_crew(place)}".rstrip(". ")
    return ""


def with_warnings_to_check(desk: Desk, incident: Incident, orders: str) -> str:
    """A crew's new orders, with any doubt about their route. A warning may say in its own words that it is cut."""
    if "Escape route" not in orders:
        return orders
    for place in structure_of(desk, incident).ground:
        is_theirs = orders.startswith(f"{label_of(desk, place)}.")
        if is_theirs and (doubt := describe_doubt(desk, incident, place.key, place.escape)):
            return f"{orders}. That route {doubt}"
    live = listed(each.name for each in warnings_in_force(desk, incident))
    return f"{orders}. With {live} in force, check that this route is still open" if live else orders


def moved_crew_steps(
    desk: Desk, incident: Incident, history: Sequence[Revision[Incident]]
) -> dict[str, Step]:
    """A move is news to the crew, which has a new channel and escape route, and to both commanders.

    So is being taken out of a sector for no other. A closure has steps of its own.
    """
    latest = {move.crew: move for move in _moves(desk, incident, history)}
    if not latest:
        return {}
    structure = structure_of(desk, incident)
    places = {each.key: each for each in structure.ground}
    steps = {}
    for crew in structure.deployed:
        move = latest.get(crew.name)
        place = places.get(crew.place)
        left = places.get(move.left) if move else None
        if move and place:
            text = f"{crew.name} has joined {place.name}"
            notes = {place.commander: ""} if place.commander else {}
            if left and left.commander:
                notes.setdefault(left.commander, f"It has left {left.name}")
            if left and left.division != place.division:
                above = (each for each in structure.divisions if each.name in (left.division, place.division))
                notes = {
                    each.commander: "That crew has changed division" for each in above if each.commander
                } | notes
        elif move and left:
            text = f"{crew.name} is no longer assigned to {left.name}"
            notes = {left.commander: ""} if left.commander else {}
        else:
            continue
        briefed = who_was_briefed(desk, incident, text, move.revision.at, move.revision.position)
        briefed |= newcomers_with_a_later_plan(desk, incident, history, move.revision)
        orders = with_warnings_to_check(desk, incident, orders_on_joining(desk, incident, crew.name, text))
        for name, note in ({crew.name: orders} | notes).items():
            if name not in briefed:
                key = f"moved {move.revision.change_id} {crew.name} {name}"
                steps[key] = Step(text=text, clause="", tell=name, note=note)
    return steps


def _releases(desk: Desk, incident: Incident, history: Sequence[Revision[Incident]]) -> Iterator[_Move]:
    """Each release of a resource that is not a strike team, oldest first."""
    for was, then in pairwise(history):
        before = {each.name: each for each in was.record.resources} if was.record else {}
        for each in then.record.resources if then.record else ():
            if each.status == "released" and each.name in before and before[each.name].status != "released":
                yield _Move(each.name, before[each.name].sector, then)


def _teams_gone(desk: Desk, incident: Incident) -> Iterator[_Move]:
    """The strike teams that were sent home from a sector or division."""
    for assignment in desk.store.find(Assignment, incident_id=incident.id):
        changes = without_slips(desk.store, revisions(desk.store, Team, [assignment.team_id]))
        leaving = [
            then
            for was, then in pairwise(changes)
            if was.record and then.record and was.record.status not in _GONE and then.record.status in _GONE
        ]
        team = changes[-1].record if changes else None
        if team and leaving and team.status in _GONE:
            yield _Move(team.name, assignment.sector, leaving[-1])


def released_crew_steps(
    desk: Desk, incident: Incident, history: Sequence[Revision[Incident]]
) -> dict[str, Step]:
    """A release is news to the crew and to its commander. A strike team's own card sees to its crews."""
    released = {each.name for each in incident.resources if each.status == "released"}
    latest = {move.crew: move for move in _releases(desk, incident, history) if move.crew in released}
    latest |= {move.crew: move for move in _teams_gone(desk, incident)}
    commanders = {each.key: each.commander for each in structure_of(desk, incident).ground} if latest else {}
    steps = {}
    for crew, left, revision in latest.values():
        text = f"{crew} is released"
        briefed = who_was_briefed(desk, incident, text, revision.at, revision.position)
        for name in (crew if crew in released else "", commanders.get(left, "")):
            if name and name not in briefed:
                steps[f"released {revision.change_id} {crew} {name}"] = Step(text=text, clause="", tell=name)
    return steps
