"""Logging a convoy's way along its trip, and what that does to its team's status and shift."""

from datetime import datetime, timedelta

from models.desk import Desk
from models.errors import InputError
from models.teams.convoy import Convoy, Trip
from models.teams.diversions import note_team_released, place_topic
from models.teams.new_eta import eta_to_pass_on
from models.teams.team import Status, note, store_team
from models.teams.timetable import Checkpoint
from models.teams.wording import join_present


def describe(point: Checkpoint) -> str:
    verb = "Arrived at" if point.arriving else "Left"
    return f"{verb} {point.place}"


def _team_status(convoy: Convoy) -> Status:
    if convoy.homeward:
        return "released" if convoy.arrived else "returning"
    return "at the incident" if convoy.arrived else "en route"


def _time_set_out(trip: Trip, number: int, at: datetime) -> datetime:
    """A convoy that is first logged past its start is taken to have left as planned, or by `at` at the latest."""
    if number and not trip.convoy.logged and trip.plan.depart:
        return min(at, trip.plan.depart)
    return at


def _rest_before(desk: Desk, trip: Trip, point: Checkpoint, at: datetime) -> datetime | None:
    """When the crew stopped, if it is now leaving after a whole rest, and so starting a new shift."""
    arrived = trip.convoy.logged.get(point.number - 1)
    if arrived and not point.arriving and at - arrived >= timedelta(hours=max(1, desk.site.rest_hours)):
        return arrived
    return None


def log_progress(desk: Desk, trip: Trip, number: int, at: datetime, remark: str = "") -> str:
    team = trip.team
    convoy = trip.convoy
    point = trip.table.checkpoints[number]
    if not team.active:
        raise InputError(f"{team.name} is {team.status}", "Change its status first.")
    if convoy.logged:
        last = max(convoy.logged.values())
        if at < last.replace(second=0):
            raise InputError(f"That is before the last time logged, {desk.clock.stamp(last)}", field="at")

    convoy = convoy.replace(logged=convoy.logged | {number: at}, delay=0)
    status = _team_status(convoy)
    released = status == "released"
    closed_at = at if released else None
    shift_start = team.shift_start or _time_set_out(trip, number, at)
    event = describe(point)
    if released:
        event += ". Released"
    with desk.store.change(f"{team.name}: {describe(point)} at {desk.clock.time_or_stamp(at)}") as change:
        desk.store.save(convoy)
        if rest_began := _rest_before(desk, trip, point, at):
            team = store_team(desk, team, team.replace(shift_start=None), rest_began)
            shift_start = at
        store_team(desk, team, team.replace(status=status, closed_at=closed_at, shift_start=shift_start), at)
        follow_up = eta_to_pass_on(desk, team, convoy)
        topic = place_topic(trip.plan.destination) if follow_up or convoy.arrived else ""
        note(desk, team, join_present(event, remark, between=". "), at, follow_up=follow_up, topic=topic)
        if released:
            note_team_released(desk, team)
            change.summary += ", and is released"
    return change.summary
