"""When those who are waiting for a convoy have to hear of a new ETA."""

from datetime import timedelta

from models.desk import Desk
from models.store.past import as_it_was, last_written
from models.teams.convoy import Convoy, Trip, trip_on
from models.teams.diversions import place_topic
from models.teams.follow_ups import follow_ups
from models.teams.team import Team, TeamEvent

LATE_ENOUGH_TO_TELL = timedelta(hours=1)
_NEW_ETA = "that the team's ETA is now"


def _reminder(trip: Trip) -> str:
    eta = trip.table.when(trip.table.checkpoints[-1])
    contact = f"your contact at {trip.plan.destination}"
    whom = f"the crews, and {contact}," if trip.convoy.logged else contact
    return f"Tell {whom} {_NEW_ETA} {eta}"


def eta_to_pass_on_after_replanning(desk: Desk, was: Trip, now: Trip) -> str:
    """A reminder to pass on the ETA of a new plan for the same place, if it is over an hour from the one expected.

    It also replaces a reminder that is still waiting with another ETA. It is empty otherwise.
    """
    if not was.table.eta or not now.table.eta or was.table.eta == now.table.eta or now.convoy.arrived:
        return ""
    is_waiting = any(_NEW_ETA in step.text for step in follow_ups(desk, now.team).left)
    return _reminder(now) if is_waiting or abs(now.table.eta - was.table.eta) > LATE_ENOUGH_TO_TELL else ""


def _last_reminder(desk: Desk, team: Team, convoy: Convoy) -> TeamEvent | None:
    """The latest reminder of this trip that gave an ETA."""
    events = desk.store.find(TeamEvent, team_id=team.id, topic=place_topic(convoy.plan.destination))
    left_at = min(convoy.logged.values())
    own = [event for event in events if _NEW_ETA in event.follow_up and event.at >= left_at]
    return max(own, key=lambda event: event.number, default=None)


def eta_to_pass_on(desk: Desk, team: Team, convoy: Convoy) -> str:
    """A reminder to pass on a convoy's ETA, once it is far from the planned one or the last that was passed on.

    It also replaces a reminder that is still waiting with another ETA. It is empty otherwise.
    """
    if not convoy.logged or convoy.arrived:
        return ""
    trip = trip_on(desk, team, convoy)
    if not (eta := trip.table.eta):
        return ""
    text = _reminder(trip)
    last = _last_reminder(desk, team, convoy)
    if last and any(step.text == last.follow_up for step in follow_ups(desk, team).left):
        return text if text != last.follow_up else ""
    writing = last_written(desk.store, last.id, ["team_id"]) if last else None
    as_known = as_it_was(desk.store, convoy, writing) if writing else convoy.replace(logged={}, delay=0)
    expected = trip_on(desk, team, as_known).table.eta
    return text if expected and abs(eta - expected) > LATE_ENOUGH_TO_TELL else ""
