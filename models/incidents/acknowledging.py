"""Who has acknowledged a notice or a warning, and who has yet to (JSOP 03.03, 6)."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from models.common.words import count, name_channel
from models.desk import Desk
from models.incidents.assigning import teams_as_at
from models.incidents.closed_ground import closed_places
from models.incidents.distribution import people_in_charge
from models.incidents.doctrine import planning_rules
from models.incidents.incident import Incident
from models.incidents.notifying import (
    Notice,
    everyone_to_warn,
    is_in_force,
    is_warning,
    notices,
    reach_of,
    warnings_in_force,
)
from models.incidents.replaced_orders import replacements
from models.incidents.resources import resources_at
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.structure_changes import describe_order
from models.logbook.checklists import Checklist, Step, Tick, load_changing_checklist, load_checklist
from models.store.past import as_at, as_it_was, ids_ever, last_written, revisions, without_slips

IN_CHARGE = "In charge"
"""The label under which an acknowledgement keeps the name of the person who gave it."""
NOBODY_NAMED = "nobody named"
_CHANNEL_IS_NEW_FOR = timedelta(hours=12)


def _knows_channel(desk: Desk, incident: Incident, place: Tasking, since: datetime) -> bool:
    """Whether a commander has been told their present channel, by word of mouth or in a notice."""
    news = describe_order(place, "channel")
    giving_it = {each.id for each in notices(desk, incident) if news in each.text}
    return any(
        place.commander in tick.said.values() and (tick.subject in giving_it or news in tick.said.values())
        for tick in desk.store.find(Tick, about=incident.id)
        if tick.at >= since.replace(second=0, microsecond=0)
    )


def _earlier_channels(desk: Desk, incident: Incident) -> dict[str, str]:
    """By its key, the channel that a place had before a recent change. Its commander has yet to hear of the new one."""

    def load() -> dict[str, str]:
        history = without_slips(desk.store, revisions(desk.store, Incident, [incident.id]))
        since = desk.clock.now() - _CHANNEL_IS_NEW_FOR
        recent = {each.key: each for each in replacements(history, "channel") if each.revision.at > since}
        return {
            place.key: recent[place.key].was
            for place in structure_of(desk, incident).ground
            if place.key in recent
            and not _knows_channel(desk, incident, place, recent[place.key].revision.at)
        }

    return desk.store.cached(("earlier channels", incident.id), load)


def _reach_commander(place: Tasking, earlier_channel: str = "") -> str:
    channel = name_channel(place.channel)
    if earlier_channel:
        channel += f" ({earlier_channel} until told)"
    return ", ".join(filter(None, [place.commander, channel, place.phone]))


def how_to_reach(desk: Desk, incident: Incident) -> dict[str, str]:
    """Who leads each post and resource, with their channel or call sign, and their phone."""
    structure = structure_of(desk, incident)
    details = {
        each.name: [each.leader, each.call_sign, desk.phone(each.phone)]
        for each in resources_at(desk, incident, with_released=True)
    }
    operations = structure.holder("operations")
    details[desk.profile.say("Operations Officer")] = [operations.name, desk.phone(operations.phone)]
    notes = {name: ", ".join(filter(None, parts)) for name, parts in details.items()}
    earlier = _earlier_channels(desk, incident)
    return notes | {
        label_of(desk, each): _reach_commander(each, earlier.get(each.key, "")) for each in structure.ground
    }


def _how_to_reach_since(desk: Desk, incident: Incident, notice: Notice) -> dict[str, str]:
    """The same, with any sector that has closed since a notice went to it. Its commander can still be rung."""
    notes = how_to_reach(desk, incident)
    if notes.keys() >= set(notice.recipients):
        return notes
    issued = last_written(desk.store, notice.id, ["text"])
    return how_to_reach(desk, as_it_was(desk.store, incident, issued)) | notes if issued else notes


def _in_charge_at(desk: Desk, incident: Incident, at: datetime) -> dict[str, str]:
    """Who held each post at an earlier time, and who then led each team."""
    people = people_in_charge(desk, as_at(desk.store, incident, at))
    return people | {team.name: team.leader for team, _ in teams_as_at(desk, incident, at)}


def _with_who_acknowledged(checklist: Checklist) -> Checklist:
    """Name beside each tick the person who gave it, where the post has changed hands since."""
    steps = dict(checklist.steps)
    for name, tick in checklist.ticks.items():
        if tick.said and tick.said != checklist.says.get(name):
            note = f"By {tick.said.get(IN_CHARGE)}, who is no longer in charge of it"
            steps[name] = steps[name].model_copy(update={"note": note})
    return replace(checklist, steps=steps)


def has_changed_hands(checklist: Checklist) -> bool:
    """Whether a post that acknowledged a notice is now held by someone else."""
    now = checklist.says
    return any(tick.said and now.get(name, tick.said) != tick.said for name, tick in checklist.ticks.items())


def _times_reinstated(desk: Desk, notice: Notice) -> int:
    """How often the ending of a warning was undone after a notice had gone out, which may have called it off."""
    history = revisions(desk.store, Notice, [notice.id])
    undone = [
        (ended.position, back.position)
        for ended, back in pairwise(history[1:])
        if ended.record and back.record and ended.record.until
        if not back.record.until or back.record.until > ended.record.until
    ]
    if not undone:
        return 0
    others = revisions(desk.store, Notice, set(ids_ever(desk.store, Notice)) - {notice.id})
    sent = [each.position for each in others if each.record and each.record.incident_id == notice.incident_id]
    return sum(any(start < position < end for position in sent) for start, end in undone)


def _warning_acknowledgements(desk: Desk, incident: Incident, notice: Notice, title: str) -> Checklist:
    """Whoever comes into a warning's area, or takes over a post there, while it is in force has to acknowledge it."""
    is_live = notice.id in {each.id for each in warnings_in_force(desk, incident)}
    end = desk.clock.now() if is_live else notice.until or desk.clock.now()
    warned = reach_of(desk, incident, notice, end)
    names = list(dict.fromkeys([*warned.names, *warned.commanders_above]))
    notes = _how_to_reach_since(desk, incident, notice)
    closed = {label_of(desk, each.place): each.place for each in closed_places(desk, incident)}
    last_commanders = {label: place.commander for label, place in closed.items()}
    notes |= {label: _reach_commander(place) for label, place in closed.items()}
    if is_live:
        people = last_commanders | people_in_charge(desk, incident)
        if notice.to_everyone:
            names += [
                name for name in everyone_to_warn(desk, incident) if name not in warned.renamed.values()
            ]
    else:
        then = _in_charge_at(desk, incident, end)
        people = last_commanders | then
        notes |= {
            name: f"Ask {person}, who held this post as the warning ended"
            for name, person in then.items()
            if person
        }

    steps = {}
    says = {}
    for name in names:
        name_now = warned.renamed.get(name, name)
        note = notes.get(name_now, "")
        if name in warned.names and name not in (*warned.at_the_end, *notice.recipients):
            note = ". ".join(filter(None, ["Was in the warning's area, and has left it", note]))
        if name in warned.divisions_above:
            note = ". ".join(filter(None, ["A sector in this division was warned", note]))
        elif name in warned.places_of_crews:
            note = ". ".join(filter(None, ["One of its crews was warned", note]))
        who = name if name == name_now else f"{name_now} (was {name})"
        steps[name] = Step(
            text=f"{who} has acknowledged", clause=planning_rules(desk).clauses.changes, note=note
        )
        if name_now in people:
            says[name] = {IN_CHARGE: people[name_now] or NOBODY_NAMED}
    editions = [notice.id]
    if times := _times_reinstated(desk, notice):
        editions += [f"{notice.id} again {number}" for number in range(1, times + 1)]
        says = {
            name: facts | {"Put back in force after it was called off": count(times, "time")}
            for name, facts in says.items()
        }
    checklist = load_changing_checklist(desk, editions, title, steps, says)
    return replace(checklist, about=incident.id, is_past=not is_live)


def acknowledgements(desk: Desk, incident: Incident, notice: Notice) -> Checklist:
    title = f"{notice.name}, {incident.name}"
    if is_warning(desk, notice):
        return _warning_acknowledgements(desk, incident, notice, title)
    clause = planning_rules(desk).clauses.changes
    notes = _how_to_reach_since(desk, incident, notice)
    people = people_in_charge(desk, incident)
    for place, _ in closed_places(desk, incident):
        notes.setdefault(label_of(desk, place), f"Now closed. {_reach_commander(place)}")
        notes.setdefault(place.commander, f"Commanded {label_of(desk, place)}. {_reach_commander(place)}")
    steps = {
        name: Step(text=f"{name} has acknowledged", clause=clause, note=notes.get(name, ""))
        for name in notice.recipients
    }
    says = {name: {IN_CHARGE: people[name]} for name in notice.recipients if people.get(name)}
    return _with_who_acknowledged(
        replace(load_checklist(desk, notice.id, title, steps, incident.id), says=says)
    )


def still_to_chase(desk: Desk, incident: Incident, notice: Notice) -> Checklist:
    """A notice's acknowledgements, without anyone who missed an ended warning and has been heard from since.

    That takes a later warning, or a notice about this one. A routine briefing may be ticked for everyone at once.
    """
    checklist = acknowledgements(desk, incident, notice)
    ended = notice.until
    if not ended or not checklist.left or is_in_force(desk, notice) or not is_warning(desk, notice):
        return checklist
    heard_from = {
        (name, tick.said.get(IN_CHARGE, NOBODY_NAMED))
        for later in notices(desk, incident)
        if later.id != notice.id and later.at >= ended.replace(second=0, microsecond=0)
        if is_warning(desk, later) or re.search(rf"{re.escape(notice.name)}\b", later.text)
        for name, tick in acknowledgements(desk, incident, later).ticks.items()
    }
    steps = {
        name: step
        for name, step in checklist.steps.items()
        if name in checklist.ticks
        or (name, checklist.says.get(name, {}).get(IN_CHARGE, NOBODY_NAMED)) not in heard_from
    }
    return replace(checklist, steps=steps)


def who_has_not(desk: Desk, incident: Incident, notice: Notice, checklist: Checklist) -> list[str]:
    """Name the posts that have not acknowledged a warning, each with the person to ask.

    While it is in force, only a new holder is named. Once it has ended, it is whoever held the post then,
    and whoever held it as the warning was issued, if they never acknowledged it either.
    """
    has_ended = not is_in_force(desk, notice)
    at_issue = _in_charge_at(desk, incident, notice.at) if has_ended and checklist.left else {}
    names = []
    for name in checklist.steps:
        if name in checklist.ticks:
            continue
        person = checklist.says.get(name, {}).get(IN_CHARGE, NOBODY_NAMED)
        before = (
            checklist.outdated[name].said.get(IN_CHARGE, person) if name in checklist.outdated else person
        )
        if has_ended and person != NOBODY_NAMED:
            first = "" if name in checklist.outdated else at_issue.get(name, "")
            also = f", and {first}, who held it at first" if first not in ("", person) else ""
            names.append(f"{name} (ring {person}{also})")
        else:
            names.append(name if before == person else f"{name} (now {person})")
    return names


def unacknowledged_warnings(
    desk: Desk, incident: Incident, name_leaders: bool = False
) -> dict[str, list[str]]:
    """Those who have not acknowledged each warning of danger, by the warning's name.

    With `name_leaders`, each post is given as `who_has_not` names it.
    """
    missing = {}
    for notice in notices(desk, incident):
        if is_warning(desk, notice):
            checklist = still_to_chase(desk, incident, notice)
            left = [name for name in checklist.steps if name not in checklist.ticks]
            missing[notice.name] = who_has_not(desk, incident, notice, checklist) if name_leaders else left
    return {warning: names for warning, names in missing.items() if names}


def everyone_reached(desk: Desk, incident: Incident, notice: Notice) -> list[str]:
    """Those who are to be told that a notice has ended: everyone that it was for, by their present names."""
    if not is_warning(desk, notice):
        return list(notice.recipients)
    warned = reach_of(desk, incident, notice, desk.clock.now())
    names = acknowledgements(desk, incident, notice).steps
    return list(dict.fromkeys(warned.renamed.get(name, name) for name in names))


def to_warn_again(desk: Desk, incident: Incident, warning: Notice) -> list[str]:
    """Those whom a warning's replacement is for. To name a commander who was only told of it would warn their area."""
    if not is_warning(desk, warning):
        return list(warning.recipients)
    warned = reach_of(desk, incident, warning, desk.clock.now())
    only_told = set(warned.commanders_above) - {warned.renamed.get(name, name) for name in warned.names}
    return [name for name in everyone_reached(desk, incident, warning) if name not in only_told]


def who_was_briefed(
    desk: Desk, incident: Incident, news: str, since: datetime, position: int = 0
) -> set[str]:
    """The posts, resources and people that have acknowledged a notice which gave this news word for word.

    `position` is the change's place in the journal, which tells whether a notice of the same minute came after it.
    """
    names: set[str] = set()
    in_charge = people_in_charge(desk, incident)
    for notice in notices(desk, incident):
        if notice.at >= since.replace(second=0, microsecond=0) and news in notice.text:
            issued = last_written(desk.store, notice.id, ["text"])
            if issued and issued.position < position:
                continue
            for name, tick in acknowledgements(desk, incident, notice).ticks.items():
                person = tick.said.get(IN_CHARGE, name)
                has_new_leader = IN_CHARGE in tick.said and in_charge.get(name, "") not in ("", person)
                names |= {person} if has_new_leader else {name, person}
    return names
