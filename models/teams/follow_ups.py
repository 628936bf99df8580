"""What a change to a team leaves to be done for people who are no longer in its plan."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from models.common.words import listed
from models.desk import Desk
from models.logbook.checklists import Checklist, Step, Tick, load_changing_checklist
from models.store.past import last_known, last_written
from models.teams.team import Team, TeamEvent, note
from models.teams.vehicles import Unit, name_key

LEADERS_PHONE = "leader's phone"
"""The topic of the reminder to get a leader's number."""
_DONE = "Done"
_OUT = "Tell the crew of {} that they are out of the team"
_IN = "Tell the crew of {} that they are in the team"
_BACK = "Tell the crew of {} that they are back in the team"
_TELL_OUT = "Tell {} that they are no longer in the crew"
_TELL_IN = "Tell {} that they are in the crew"
_TELL_BACK = "Tell {} that they are back in the crew"
_WITHOUT = "Tell your contact at {} that the team is without {}"
_SEE_HOME = "Check that {} gets home"
_SEAT_OR_SEE_HOME = "Add {} to a vehicle's crew, or check that they get home"


def _taking_back(done: str) -> str:
    """The reminder to put right one that was acted on, now that its change is undone."""
    for said, opposite in (
        (_OUT, _BACK),
        (_BACK, _OUT),
        (_IN, _OUT),
        (_TELL_OUT, _TELL_BACK),
        (_TELL_IN, _TELL_OUT),
    ):
        before, after = said.split("{}")
        if done.startswith(before) and done.endswith(after):
            return (
                f"{opposite.format(done.removeprefix(before).removesuffix(after))}, as the change was undone"
            )
    if told := re.fullmatch("Tell (.+?) that (.+)", done):
        return f"Tell {told[1]} to DISREGARD the message that {told[2]}, as the change was undone"
    return f"No longer wanted, as its change was undone: {done}"


def _is_overtaken(desk: Desk, team: Team, tick: Tick, events: Sequence[TeamEvent]) -> bool:
    """Whether a reminder whose change was undone needs no putting right, as later news has taken its place."""
    undone = last_known(desk.store, TeamEvent, tick.step)
    ticked = last_written(desk.store, tick.id, ["step"])
    if not undone or not ticked:
        return False
    if undone.topic and not team.active:
        return True
    for event in events:
        is_same_matter = event.topic == undone.topic if undone.topic else event.follow_up == tick.said[_DONE]
        noted = last_written(desk.store, event.id, ["team_id"]) if is_same_matter else None
        if noted and noted.position > ticked.position:
            return True
    return False


def follow_ups(desk: Desk, team: Team) -> Checklist:
    """These are DutyDesk's own reminders, so they cite no clause.

    One that was acted on, and whose change was then undone, comes back as a step to put that right.
    """
    columns = TeamEvent.table().c
    events = desk.store.find(TeamEvent, (columns.follow_up != "") | (columns.topic != ""), team_id=team.id)
    events.sort(key=lambda event: event.number)
    subject = f"{team.id} follow-ups"
    ticks = desk.store.find(Tick, subject=subject)
    latest = {event.topic: event.id for event in events} if team.active else {}
    ticked = {tick.step for tick in ticks}
    still_listed = {*latest.values(), *ticked}
    steps = {
        event.id: Step(
            text=event.follow_up,
            clause="",
            note="" if event.id in ticked else f"Since {desk.clock.stamp(event.at)}",
        )
        for event in events
        if event.follow_up and (not event.topic or event.id in still_listed)
    }
    says = {key: {_DONE: step.text} for key, step in steps.items()}
    for tick in ticks:
        if tick.step not in says and _DONE in tick.said and not _is_overtaken(desk, team, tick, events):
            steps[f"after {tick.step}"] = Step(text=_taking_back(tick.said[_DONE]), clause="")
    checklist = load_changing_checklist(desk, [subject], f"{team.name}, to follow up", steps, says)
    return replace(checklist, about=team.id)


def people_not_yet_home(desk: Desk, team: Team) -> list[str]:
    """Those who left a crew away from home, and whom nobody has yet checked on."""
    pattern = re.compile(_SEE_HOME.format("(.+)"))
    return [found[1] for step in follow_ups(desk, team).left if (found := pattern.fullmatch(step.text))]


def describe_follow_ups(waiting: Sequence[Step]) -> str:
    """A vehicle that stayed behind is old news beside whatever has happened since."""
    first, *others = sorted(
        waiting, key=lambda step: bool(re.fullmatch(_WITHOUT.format(".+", ".+"), step.text))
    )
    return f"{first.text}. And {len(others)} more" if others else first.text


def _drop_waiting(desk: Desk, team: Team, earlier: str) -> bool:
    """Drop a reminder that has yet to be acted on, and say whether there was one."""
    checklist = follow_ups(desk, team)
    waiting = [
        key for key, step in checklist.steps.items() if step.text == earlier and key not in checklist.ticks
    ]
    desk.store.save(*(event.replace(follow_up="") for event in desk.store.find(TeamEvent, id=waiting)))
    return bool(waiting)


def note_crews_out(desk: Desk, team: Team, callsigns: Iterable[str]) -> None:
    """A crew that has yet to hear that it was put back in already believes that it is out."""
    for callsign in callsigns:
        knows = any(_drop_waiting(desk, team, words.format(callsign)) for words in (_BACK, _IN))
        note(desk, team, f"Left the team: {callsign}", follow_up="" if knows else _OUT.format(callsign))


def note_crews_back(desk: Desk, team: Team, callsigns: Iterable[str], is_called_out: bool = False) -> None:
    """Only a crew that was told that it was out has to hear that it is back.

    Once the team `is_called_out`, a crew that is new to it has to hear that it is in.
    """
    for callsign in callsigns:
        out = _OUT.format(callsign)
        if _drop_waiting(desk, team, out):
            continue
        if desk.store.count(TeamEvent, team_id=team.id, follow_up=out):
            note(desk, team, f"{callsign} had been told that it was out", follow_up=_BACK.format(callsign))
        elif is_called_out:
            note(
                desk,
                team,
                f"{callsign} was added after the other crews were called out",
                follow_up=_IN.format(callsign),
            )


def note_going_on_without(desk: Desk, team: Team, callsign: str, destination: str, at: datetime) -> None:
    text = f"The team goes on without {callsign}"
    note(
        desk,
        team,
        text,
        at,
        follow_up=_WITHOUT.format(destination, callsign),
        topic=f"without {name_key(callsign)}",
    )


def note_no_longer_without(desk: Desk, team: Team, callsign: str) -> None:
    for step in follow_ups(desk, team).left:
        if re.fullmatch(_WITHOUT.format(".+", re.escape(callsign)), step.text):
            _drop_waiting(desk, team, step.text)


def note_people_out(desk: Desk, team: Team, units: Sequence[Unit], taken_out: Sequence[str]) -> None:
    """Whoever is taken out of a crew stays listed until someone sees to them, or they are put in a crew again."""
    words = _TELL_OUT if team.status in ("forming", "assembled") else _SEE_HOME
    for name in taken_out:
        never_knew = _drop_waiting(desk, team, _TELL_IN.format(name))
        note(desk, team, f"{name} is no longer in a crew", follow_up="" if never_knew else words.format(name))
    joined = [name for unit in units for name in unit.people if name_key(name) not in team.people]
    for name in joined:
        for earlier in (_TELL_OUT, _SEE_HOME, _SEAT_OR_SEE_HOME):
            _drop_waiting(desk, team, earlier.format(name))


def note_people_in(desk: Desk, team: Team, units: Sequence[Unit]) -> None:
    """Whoever joins the crew of a vehicle that is already called out has to hear so, unless they think so already."""
    called_out = {unit.key for unit in team.units}
    waiting = {step.text for step in follow_ups(desk, team).left}
    for name in (name for unit in units if unit.key in called_out for name in unit.people):
        if name_key(name) not in team.people and _TELL_OUT.format(name) not in waiting:
            note(desk, team, f"{name} is now in a crew", follow_up=_TELL_IN.format(name))


def note_people_collected(desk: Desk, team: Team, names: Sequence[str], at: datetime) -> None:
    for name in names:
        note(desk, team, f"{name} is in no crew", at, follow_up=_SEAT_OR_SEE_HOME.format(name))


def note_new_drivers(desk: Desk, team: Team, units: Sequence[Unit]) -> None:
    """Someone who was already in the team, and is now to drive, has to hear so. So has whoever they replace."""
    before = {unit.key: unit for unit in team.units}
    for unit in units:
        old = before.get(unit.key, unit)
        were_drivers = set(map(name_key, old.drivers))
        if any(name_key(name) in team.people.keys() - were_drivers for name in unit.drivers):
            drivers = listed(unit.drivers)
            follow_up = f"Tell the crew of {unit.callsign} that it is now driven by {drivers}"
            note(
                desk,
                team,
                f"{unit.callsign} has a new driver",
                follow_up=follow_up,
                topic=f"drivers {unit.key}",
            )
