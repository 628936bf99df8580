"""The checks before a trip, and what has changed since they were made."""

from dataclasses import replace

from models.desk import Desk
from models.logbook.checklists import Checklist, load_changing_checklist
from models.store.past import as_it_was, last_written
from models.teams import rechecks
from models.teams.convoy import Convoy, Trip, new_convoy, trip_of
from models.teams.doctrine import team_rules
from models.teams.plan import Plan
from models.teams.team import Team


def departure_checks(desk: Desk, team: Team, convoy: Convoy | None) -> Checklist:
    """Load a trip's checklist for departure. The first trip's can be started before that trip is planned.

    Until the trip ends, a check is to be made again if what it covered has changed. The checks then stay as they were.
    """
    subject = (convoy or new_convoy(team, None, Plan())).id
    title = f"{team.name}, {'checks for this trip' if convoy and convoy.logged else 'before departure'}"
    steps = team_rules(desk).before_departure
    if convoy and convoy.arrived and (arrival := last_written(desk.store, convoy.id, ["logged"])):
        title = f"{team.name}, as checked for its last trip"
        team = as_it_was(desk.store, team, arrival)
        convoy = as_it_was(desk.store, convoy, arrival)
    says = rechecks.facts_covered(desk.clock, team, convoy.plan if convoy else None)
    checks = load_changing_checklist(desk, [subject], title, steps, says, rechecks.still_covers)
    return replace(checks, about=team.id)


def crews_are_called_out(desk: Desk, team: Team) -> bool:
    """Whether a team is past planning: it has assembled, or a check before its departure has been made."""
    trip = trip_of(desk, team)
    checks = departure_checks(desk, team, trip.convoy if trip else None)
    return team.status != "forming" or bool(checks.ticks or checks.outdated)


def news_for_crews(desk: Desk, trip: Trip) -> str:
    """Say what has changed since the crews were briefed. It is empty if nothing has, or if they never were."""
    if trip.convoy.arrived:
        return ""
    return rechecks.describe_news(departure_checks(desk, trip.team, trip.convoy))
