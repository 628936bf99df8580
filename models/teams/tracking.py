"""A team's status, its mishaps on the road (10), and advising the duty coordinator (1)."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from models.common.words import duration
from models.desk import Desk
from models.errors import InputError
from models.intake.phones import phone_key
from models.logbook.checklists import Checklist, Step, load_checklist
from models.teams.convoy import trip_of
from models.teams.diversions import note_team_returning, place_topic
from models.teams.doctrine import team_rules
from models.teams.follow_ups import LEADERS_PHONE, note_going_on_without, note_people_out
from models.teams.left_behind import LeftBehind
from models.teams.new_eta import eta_to_pass_on
from models.teams.replanning import note_new_leader
from models.teams.team import ACTIVE, Status, Team, TeamEvent, events_of, note, store_team
from models.teams.vehicles import Unit, name_key
from models.teams.wording import join_present

ON_DUTY = ("assembled", "en route", "at the incident", "returning")


def set_status(desk: Desk, team: Team, status: Status, at: datetime, remark: str = "") -> str:
    """A crew's shift runs from when the team assembles or sets out, until it rests or is released."""
    if status == team.status:
        raise InputError(
            f"It is already {status}", "To correct its time, undo it: F9, then h.", field="status"
        )
    if team.shift_start and at < team.shift_start.replace(second=0):
        raise InputError(f"That is before its shift began, {desk.clock.stamp(team.shift_start)}", field="at")
    shift_start = None
    if status in ON_DUTY:
        shift_start = team.shift_start or at
    closed_at = None if status in ACTIVE else at
    with desk.store.change(f"{team.name} is {status}{desk.clock.if_not_now(at)}") as change:
        changed = team.replace(status=status, shift_start=shift_start, closed_at=closed_at)
        store_team(desk, team, changed, at)
        note(desk, team, join_present(status.capitalize(), remark, between=". "), at)
        if status == "returning":
            note_team_returning(desk, team)
    return change.summary


def set_leader(desk: Desk, team: Team, leader: str, phone: str, local: bool) -> str:
    with desk.store.change(f"{team.name} is led by {leader}") as change:
        changed = store_team(desk, team, team.replace(leader=leader, phone=phone, local=local))
        if leader != team.leader:
            note(desk, team, f"{leader} took over from {team.leader}")
        if phone and not team.phone and desk.store.count(TeamEvent, team_id=team.id, topic=LEADERS_PHONE):
            note(desk, team, f"{leader}'s phone number is now known", topic=LEADERS_PHONE)
        note_new_leader(desk, team, changed)
    return change.summary


def coordinator_advice(desk: Desk, team: Team) -> Checklist:
    clause = team_rules(desk).clauses.local
    steps = {}
    if team.local:
        steps["advised"] = Step(
            text="Duty coordinator advised of the local team", clause=clause, tell="the MDC or RDC"
        )
    return load_checklist(desk, team.id, team.name, steps, team.id)


def carries_leader(desk: Desk, team: Team, unit: Unit) -> bool:
    """The leader is in the vehicle that names them, or else in the one of a leader's type."""
    naming = [each for each in team.units if name_key(team.leader) in map(name_key, each.people)]
    return unit in naming if naming else team_rules(desk).group_of(unit.type) == "leader"


def leader_without_a_seat(desk: Desk, team: Team) -> str:
    """Say that the crews are named, but the leader is in none of them. It is empty otherwise."""
    seated = {name_key(name) for unit in team.units for name in unit.people}
    if not seated or name_key(team.leader) in seated:
        return ""
    assumed = next((unit.callsign for unit in team.units if carries_leader(desk, team, unit)), "")
    text = f"{team.leader}, the leader, is in no vehicle's crew"
    return f"{text}, so DutyDesk assumes that they ride in {assumed}" if assumed else text


def leader_in_an_appliance(desk: Desk, team: Team) -> str:
    """Say that the team has a leader's vehicle, but that its leader is in another. It is empty otherwise."""
    rules = team_rules(desk)
    own = [unit for unit in team.units if rules.group_of(unit.type) == "leader"]
    riding_in = [unit for unit in team.units if carries_leader(desk, team, unit)]
    if not own or not riding_in or riding_in[0] in own:
        return ""
    where = f"rides in {riding_in[0].callsign}, and not in {own[0].callsign}"
    return f"{team.leader}, the leader, {where}. To move them, edit both crews under Vehicles"


def _without_leader(unit: Unit, team: Team) -> Unit:
    """The leader takes their phone with them, so it is no number for the crew that stays."""
    unit = unit.without(team.leader)
    return unit.model_copy(update={"phone": ""}) if phone_key(unit.phone) == phone_key(team.phone) else unit


def _with_leader_in(team: Team, callsign: str) -> Team:
    if all(unit.callsign != callsign for unit in team.units):
        raise InputError(f"{callsign} is not going on", "Choose another vehicle.", field="rides_in")
    units = []
    for each in team.units:
        unit = each.without(team.leader)
        if unit.callsign == callsign:
            unit = unit.model_copy(update={"crew": (*unit.crew, team.leader)})
        units.append(unit)
    return team.replace(units=tuple(units))


def log_mishap(
    desk: Desk,
    team: Team,
    kind: str,
    at: datetime,
    *,
    what: str = "",
    callsign: str = "",
    drops_out: bool = False,
    delay: int = 0,
    leader: str = "",
    rides_in: str = "",
    leader_leaves: bool = False,
) -> TeamEvent:
    """`rides_in` is the vehicle that the leader moves to, if they go on while their own stays behind.

    `leader_leaves` takes the old leader out of their crew.
    """
    headline = team_rules(desk).mishaps[kind].title
    trip = trip_of(desk, team)
    if drops_out and not callsign:
        raise InputError("Say which vehicle stays behind", field="callsign")
    if callsign:
        headline += f": {callsign}"
    sentences = [headline, what.rstrip(".")]
    staying = [unit for unit in team.units if drops_out and unit.callsign == callsign]
    if staying and not leader and carries_leader(desk, team, staying[0]):
        raise InputError(
            f"{callsign} is the leader's vehicle",
            f"Say who leads now. If {team.leader} goes on in another vehicle, give that name.",
            field="leader",
        )
    changed = team.replace(units=tuple(unit for unit in team.units if unit not in staying))
    if staying:
        sentences.append("It stays behind")
    has_shared_phone = False
    if leader and name_key(leader) == name_key(team.leader):
        has_shared_phone = any(
            unit.phone and phone_key(unit.phone) == phone_key(team.phone) for unit in staying
        )
        staying = [_without_leader(unit, team) for unit in staying]
        if rides_in:
            changed = _with_leader_in(changed, rides_in)
            sentences.append(f"{team.leader} goes on in {rides_in}")
    elif leader:
        changed = changed.replace(leader=leader, phone=changed.phone_of_vehicle_with(leader))
        sentences.append(f"{leader} took over from {team.leader}")
    is_aboard = name_key(team.leader) in changed.people and name_key(leader) != name_key(team.leader)
    taken_out = [team.leader] if leader_leaves and is_aboard else []
    if taken_out:
        changed = changed.replace(units=tuple(_without_leader(unit, team) for unit in changed.units))
    if delay:
        sentences.append(f"Delay of {duration(delay)}")
    summary = [f"{team.name}: {headline}{desk.clock.if_not_now(at)}", *filter(None, sentences[1:])]
    with desk.store.change(". ".join(summary)):
        note_new_leader(desk, team, store_team(desk, team, changed, at))
        desk.store.save(*(LeftBehind(team_id=team.id, unit=unit, where=what, at=at) for unit in staying))
        note_people_out(desk, team, (), taken_out)
        if changed.leader != team.leader and changed.phone:
            number = desk.phone(changed.phone)
            follow_up = f"Check that {changed.leader} answers {number}, which is their vehicle's number"
            note(
                desk,
                team,
                "The new leader has their vehicle's number",
                at,
                follow_up=follow_up,
                topic=LEADERS_PHONE,
            )
        if has_shared_phone:
            phone = f"the phone {desk.phone(team.phone)}"
            follow_up = f"Check whether {phone} went on with {team.leader}, or stayed with {callsign}"
            note(
                desk,
                team,
                f"{callsign} had the leader's number",
                at,
                follow_up=follow_up,
                topic="leader's phone",
            )
        if staying and trip and trip.under_way and not trip.convoy.homeward:
            note_going_on_without(desk, team, callsign, trip.plan.destination, at)
        if trip and trip.under_way:
            (convoy,) = desk.store.save(trip.convoy.replace(delay=trip.convoy.delay + delay))
            if delay and (follow_up := eta_to_pass_on(desk, team, convoy)):
                topic = place_topic(trip.plan.destination)
                note(desk, team, "The ETA is later", at, follow_up=follow_up, topic=topic)
        return note(desk, team, join_present(*sentences, between=". "), at, kind)


def mishap_steps(desk: Desk, team: Team, event: TeamEvent) -> Checklist:
    if mishap := team_rules(desk).mishaps.get(event.mishap):
        name = mishap.title
        steps = mishap.steps
    else:  # the doctrine in use does not have this kind of mishap
        name = event.mishap
        steps = {}
    title = f"{name} at {desk.clock.time_or_stamp(event.at)}, {team.name}"
    return load_checklist(desk, event.id, title, steps, team.id)


class _StoryLine(NamedTuple):
    at: datetime
    text: str


def story(desk: Desk, team: Team) -> list[tuple[datetime, str]]:
    """List the team's events, and who was told of each, latest first."""
    checklists = [coordinator_advice(desk, team)]
    checklists += [steps for _, steps in mishaps_of(desk, team)]
    lines = [_StoryLine(event.at, event.text) for event in events_of(desk, team)]
    for checklist in checklists:
        for key, tick in checklist.ticks.items():
            if tick.told:
                lines.append(_StoryLine(tick.at, f"Told {tick.told} ({checklist.steps[key].tell})"))
    lines.sort(key=lambda line: line.at)
    return [(line.at, line.text) for line in reversed(lines)]


def mishaps_of(desk: Desk, team: Team) -> Sequence[tuple[TeamEvent, Checklist]]:
    events = desk.store.find(TeamEvent, TeamEvent.table().c.mishap != "", team_id=team.id)
    return [
        (event, mishap_steps(desk, team, event)) for event in sorted(events, key=lambda event: event.number)
    ]
