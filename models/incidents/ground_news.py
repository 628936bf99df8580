"""Who is to be told that a sector or a division has new orders, or is closed."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any

from models.desk import Desk
from models.incidents.acknowledging import who_was_briefed
from models.incidents.assigning import teams_at
from models.incidents.closed_ground import closed_places
from models.incidents.escape_routes import describe_doubt
from models.incidents.incident import Assignment, Incident
from models.incidents.notifying import notices
from models.incidents.replaced_orders import replacements
from models.incidents.resources import Deployed, resources_at
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.structure_changes import describe_order, lead_of
from models.incidents.versions import plan_in, plans_of
from models.intake.text import one_line
from models.logbook.checklists import Step, Tick
from models.store.past import Revision, as_at, last_written, revisions, without_slips
from models.store.record import natural_id

NEWS = "News"
"""The label under which a tick keeps the words that it passed on."""
ONLY_FOR_DRIVING_OUT = "This is only for driving out of"
_FOR_DRIVING_OUT = ("escape", "channel")
"""The orders that still matter in a place that is closed, or that a crew is leaving."""
_History = Sequence[Revision[Incident]]


def news_subject(incident: Incident) -> str:
    return f"{incident.id} changes"


def _working_there(
    desk: Desk, incident: Incident, place: Tasking, last: Revision[Incident]
) -> list[Deployed]:
    """The resources that were in a sector or division at a revision, and any team that has left it since."""
    names = {each.name for each in (last.record or incident).resources if each.sector == place.key}
    for team, _ in teams_at(desk, incident):
        moves = without_slips(
            desk.store, revisions(desk.store, Assignment, [natural_id("assignment", team.id)])
        )
        for was, then in pairwise(moves):
            if was.record and was.record.sector == place.key and then.position > last.position:
                names.add(team.name)
    return [each for each in resources_at(desk, incident) if each.name in names]


def _released_since(
    desk: Desk, incident: Incident, place: Tasking, change: Revision[Incident]
) -> list[Deployed]:
    """The resources that were working in a place at a change, and have been released since."""
    then = (change.record or incident).resources
    names = {each.name for each in then if each.sector == place.key and each.status != "released"}
    for team, key in teams_at(desk, incident):
        if key == place.key and as_at(desk.store, team, change.at).status != "returning":
            names.add(team.name)
    everyone = resources_at(desk, incident, with_released=True)
    return [each for each in everyone if each.status == "released" and each.name in names]


def _last_replaced(history: _History, order: str) -> dict[str, Revision[Incident]]:
    """By its key, each sector or division in which an order has been replaced, with the revision that did so."""
    return {each.key: each.revision for each in replacements(history, order)}


def _was_told_otherwise(desk: Desk, incident: Incident, news: str, since: datetime) -> bool:
    """Whether anyone has been given another value for the order that this news is about."""
    told = [(notice.at, notice.text) for notice in notices(desk, incident)]
    told += [
        (tick.at, tick.said.get(NEWS, "")) for tick in desk.store.find(Tick, subject=news_subject(incident))
    ]
    start = since.replace(second=0, microsecond=0)
    return any(at >= start and lead_of(news) in text and news not in text for at, text in told)


def _commanders_above(incident: Incident, place: Tasking, then: Revision[Incident]) -> list[str]:
    """Name the commander of a place's division at a revision, if they still command one. A later one has the plan."""
    present = {each.commander for each in incident.divisions}
    divisions = (then.record or incident).divisions
    return [each.commander for each in divisions if each.name == place.division and each.commander in present]


def _commanders_who_lost(
    incident: Incident, sector: Tasking, history: _History, moved: Revision[Incident]
) -> list[str]:
    """Name the commander of the division that a sector has left."""
    before = [each for each in history if each.position < moved.position][-1]
    old = [each.division for each in (before.record or incident).sectors if each.id == sector.key]
    return _commanders_above(incident, sector.model_copy(update={"division": old[0]}), before) if old else []


def _commander_replaced(
    incident: Incident, place: Tasking, history: _History, change: Revision[Incident]
) -> list[str]:
    """Name whoever commanded a place before a change. They take it to be theirs until they hear."""
    before = [each for each in history if each.position < change.position][-1].record or incident
    names = [each.commander for each in before.sectors if each.id == place.key]
    return names + [each.commander for each in before.divisions if each.key == place.key]


def newcomers_with_a_later_plan(
    desk: Desk, incident: Incident, history: _History, change: Revision[Any]
) -> set[str]:
    """The commanders who took their post after a change that a plan has. It is that plan that they are to be given."""
    earlier = (each.record for each in reversed(history) if each.record and each.position <= change.position)
    then = next(earlier, incident)
    posts = {(each.id, each.commander) for each in then.sectors}
    posts |= {(each.key, each.commander) for each in then.divisions}
    ground = structure_of(desk, incident).ground
    in_post_then = {each.commander for each in ground if (each.key, each.commander) in posts}
    newcomers = {each.commander for each in ground} - in_post_then
    if not newcomers:
        return set()
    plans = (plan for plan in plans_of(desk, incident) if plan.authorised_at)
    authorised = (last_written(desk.store, plan.id, ["authorised_at"]) for plan in plans)
    return newcomers if any(each and each.position > change.position for each in authorised) else set()


def new_order_steps(desk: Desk, incident: Incident, history: _History, order: str) -> dict[str, Step]:
    """A new order or commander for a place cannot wait for a new plan. It is news to those who work there.

    It stays so once they are moved or the place is closed, as they still have to drive out.
    A change that was undone at once is news only if someone had been told of it.
    """
    with_slips = _last_replaced(history, order)
    if not with_slips:
        return {}
    kept = without_slips(desk.store, history)
    lasting = _last_replaced(kept, order)
    first_slip = min((each.at for each in history if each not in kept), default=None)
    structure = structure_of(desk, incident)
    steps = {}
    closed = [each.place for each in closed_places(desk, incident)] if order in _FOR_DRIVING_OUT else []
    for place in (*structure.ground, *closed):
        text = describe_order(place, order)
        revision = lasting.get(place.key)
        if first_slip and _was_told_otherwise(desk, incident, text, first_slip):
            revision = with_slips.get(place.key)
        if not revision:
            continue
        crews = [*_working_there(desk, incident, place, revision), *structure.deployed_in(place)]
        if order == "escape":
            crews += _released_since(desk, incident, place, revision)
        elif order in ("division", "task"):  # the crews take those from their sector's commander
            crews = []
        elif order == "commander":  # a crew that has left reports to someone else
            crews = structure.deployed_in(place)
        names = [
            place.commander,
            *(each.name for each in crews),
            *_commanders_above(incident, place, revision),
            *(
                each.commander
                for each in structure.sectors_in(place)
                if order in ("point", "commander", "channel")
            ),
        ]
        if order == "division":
            names += _commanders_who_lost(incident, place, history, revision)
        elif order == "commander":
            names += _commander_replaced(incident, place, history, revision)
        briefed = who_was_briefed(desk, incident, text, revision.at, revision.position)
        if order == "commander":
            briefed.add(place.commander)
        if order not in _FOR_DRIVING_OUT:
            replaced = _commander_replaced(incident, place, history, revision) if order == "commander" else []
            briefed |= newcomers_with_a_later_plan(desk, incident, history, revision) - set(replaced)
        leaving = {each.name for each in crews if each.place != place.key or each.status == "released"}
        for name in names:
            if name and name not in briefed:
                note = f"{ONLY_FOR_DRIVING_OUT} {place.name}" if name in leaving or place in closed else ""
                if order == "escape" and (doubt := describe_doubt(desk, incident, place.key, place.escape)):
                    note = ". ".join(filter(None, [doubt, note]))
                steps[f"{order} {place.key} {revision.change_id} {name}"] = Step(
                    text=text, clause="", tell=name, note=note
                )
    return steps


def new_sector_steps(desk: Desk, incident: Incident, history: _History) -> dict[str, Step]:
    """A sector that the plan in force lacks is news to the commander of its division."""
    plan = plan_in(desk, incident, "current")
    if not plan or not plan.content.structure.tree:
        return {}
    planned = {each.key for each in plan.content.structure.sectors}
    steps = {}
    for place in structure_of(desk, incident).sectors:
        with_it = [each for each in history if each.record and each.record.has_place(place.key)]
        if place.key in planned or not with_it:
            continue
        opening = with_it[0]
        text = f"{label_of(desk, place)} is new"
        briefed = who_was_briefed(desk, incident, text, opening.at, opening.position)
        for name in _commanders_above(incident, place, opening):
            if name and name not in briefed:
                step = Step(text=text, clause="", tell=name, note="It is in their division")
                steps[f"new {place.key} {opening.change_id} {name}"] = step
    return steps


def closed_ground_steps(desk: Desk, incident: Incident) -> dict[str, Step]:
    """A closure is news to the place's commander, to their division's, and to whatever was working there."""
    steps = {}
    for place, revision in closed_places(desk, incident):
        text = f"{label_of(desk, place)} is closed"
        briefed = who_was_briefed(desk, incident, text, revision.at, revision.position)
        above = _commanders_above(incident, place, revision)
        doubt = describe_doubt(desk, incident, place.key, place.escape)
        way_out = doubt and f"Its way out, {one_line(place.escape).rstrip('.')}, {doubt}"
        for name in [each for each in (place.commander, *above) if each and each not in briefed]:
            note = "They no longer command it" if name == place.commander else "It was in their division"
            note = ". ".join(filter(None, [way_out, note]))
            steps[f"{place.key} {revision.change_id} {name}"] = Step(
                text=text, clause="", tell=name, note=note
            )
        for each in _working_there(desk, incident, place, revision):
            if each.name in briefed:
                continue
            note = "" if each.place else "It is in no sector now. Give it one under Resources"
            note = ". ".join(filter(None, [way_out, note]))
            step = Step(text=text, clause="", tell=each.name, note=note)
            steps[f"{place.key} {revision.change_id} {each.name}"] = step
    return steps
