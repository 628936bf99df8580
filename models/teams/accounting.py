"""Accounting for a vehicle and crew that were left on the road: they rejoin, or are recovered or collected."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from models.common.words import duration, listed
from models.desk import Desk
from models.errors import InputError
from models.intake.text import LONGEST_NAME
from models.store.past import as_it_was, last_written
from models.teams.convoy import latest_convoy
from models.teams.follow_ups import note_no_longer_without, note_people_collected
from models.teams.left_behind import OUTCOMES, LeftBehind, Outcome
from models.teams.team import Team, Tour, note, store_team
from models.teams.vehicles import name_key, register, save_vehicle
from models.teams.wording import join_present


def _take_off_the_road(desk: Desk, left: LeftBehind) -> bool:
    """Mark a vehicle in the register, and say whether it is there."""
    vehicle = next((each for each in register(desk) if each.unit.key == left.unit.key), None)
    if vehicle and not vehicle.unit.off_road:
        why = (left.where or "It was left behind")[:LONGEST_NAME]
        save_vehicle(desk, vehicle.unit.model_copy(update={"off_road": why}), vehicle)
    return bool(vehicle)


def _with_wait(team: Team, left: LeftBehind, names: Sequence[str], until: datetime) -> Team:
    """Waiting by the road is time on duty."""
    if not names or until <= left.at:
        return team
    return team.replace(tours=(*team.tours, Tour(names=tuple(names), start=left.at, end=until)))


def _with_rejoined(team: Team, left: LeftBehind, at: datetime) -> Team:
    """A crew that rejoins has been on duty all along, even if the rest of the team has been relieved or has rested."""
    starts = {}
    for name in left.unit.people:
        ended_there = [tour.start for tour in team.tours if tour.end == left.at and name in tour.names]
        starts[name_key(name)] = min(ended_there, default=left.at)
    changed = team.replace(units=(*team.units, left.unit))
    if team.shift_start:
        earlier = {key: start for key, start in starts.items() if start < team.shift_start}
        return changed.replace(unrelieved=team.unrelieved | earlier)
    return _with_wait(changed, left, left.unit.people, at)


def _news_for(desk: Desk, team: Team, left: LeftBehind) -> str:
    """A reminder to tell a crew that rejoins what changed while it was behind. It is empty if nothing did."""
    leaving = last_written(desk.store, left.id, ["team_id"])
    if not leaving:
        return ""
    news = []
    if trip := latest_convoy(desk, team):
        started = last_written(desk.store, trip.id, ["team_id"])
        is_new_trip = started and started.position > leaving.position
        was = as_it_was(desk.store, trip, leaving).plan
        if not trip.arrived and (is_new_trip or was.destination != trip.plan.destination):
            news.append(f"the team is going to {trip.plan.destination}")
        if was.channel != trip.plan.channel:
            news.append(f"the channel is {trip.plan.channel or 'not given'}")
    if as_it_was(desk.store, team, leaving).leader != team.leader:
        news.append(f"{team.leader} is the leader")
    return f"Tell the crew of {left.unit.callsign} that {listed(news)}" if news else ""


def account_for(
    desk: Desk,
    left: LeftBehind,
    outcome: Outcome,
    at: datetime,
    remark: str = "",
    is_fit: bool = True,
    has_rested: bool = False,
) -> str:
    """A recovered vehicle that is not fit to send again is marked off the road in the register.

    `has_rested` says that a crew which rejoins had a whole rest while it was behind, and so starts a new shift.
    """
    team = desk.store.get(Team, left.team_id)
    if not outcome:
        raise InputError("Say what has become of it", field="outcome")
    if at < left.at.replace(second=0):
        raise InputError(f"That is before it was left, {desk.clock.stamp(left.at)}", field="at")
    if outcome == "rejoined" and not (team and team.active):
        raise InputError("The team is no longer out", "Record it as recovered.", field="outcome")
    if has_rested and at - left.at < timedelta(hours=desk.site.rest_hours):
        rest = duration(desk.site.rest_hours * 60)
        raise InputError(f"It has been behind for less than a whole rest, {rest}", field="has_rested")
    what = f"{left.unit.callsign} {OUTCOMES[outcome]}"
    with desk.store.change(what + desk.clock.if_not_now(at)) as change:
        desk.store.save(left.replace(outcome=outcome))
        if outcome == "recovered" and not is_fit and _take_off_the_road(desk, left):
            change.summary += ". It is marked off the road"
        if outcome == "recovered" and left.unit.people:
            change.summary += f". That accounts for {listed(left.unit.people)}"
        if outcome == "rejoined":
            change.summary += ". It is now last in the order of travel"
        if team:
            if outcome == "rejoined" and has_rested:
                changed = team.replace(units=(*team.units, left.unit))
            elif outcome == "rejoined":
                changed = _with_rejoined(team, left, at)
            else:
                changed = _with_wait(team, left, left.unit.people, at)
            store_team(desk, team, changed, at)
            if outcome == "rejoined":
                note_no_longer_without(desk, team, left.unit.callsign)
            follow_up = _news_for(desk, team, left) if outcome == "rejoined" else ""
            note(
                desk,
                team,
                join_present(what, remark, between=". "),
                at,
                follow_up=follow_up,
                topic=left.topic,
            )
    return change.summary


def pick_up(desk: Desk, left: LeftBehind, names: Sequence[str], at: datetime, remark: str = "") -> str:
    """Record that some of the crew have been collected, while the vehicle and anyone else stay behind."""
    keys = {name_key(name) for name in names}
    waiting = {name_key(name) for name in left.unit.people}
    if not names or not keys <= waiting:
        raise InputError(
            "Name those who were collected",
            f"Waiting: {listed(left.unit.people) or 'nobody'}.",
            field="names",
        )
    unit = left.unit
    for name in names:
        unit = unit.without(name)
    what = f"Collected from {unit.callsign}: {listed(names)}"
    with desk.store.change(what + desk.clock.if_not_now(at)) as change:
        desk.store.save(left.replace(unit=unit))
        if team := desk.store.get(Team, left.team_id):
            store_team(desk, team, _with_wait(team, left, names, at), at)
            note(desk, team, join_present(what, remark, between=". "), at)
            note_people_collected(desk, team, names, at)
    return change.summary
