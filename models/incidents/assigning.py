"""Which strike teams are assigned to an incident, now and at an earlier time."""

from collections.abc import Sequence
from datetime import datetime

from models.desk import Desk
from models.incidents.incident import Assignment, Incident
from models.store.past import as_at, ids_ever, revisions
from models.store.record import natural_id
from models.teams.team import Team, active_teams, note


def assignments(desk: Desk) -> dict[str, Assignment]:
    """Return every assignment at this site, by its team's id."""
    return {assignment.team_id: assignment for assignment in desk.store.find(Assignment)}


def teams_at(desk: Desk, incident: Incident) -> Sequence[tuple[Team, str]]:
    """Return the active strike teams at an incident, each with its sector's id."""
    by_team = assignments(desk)
    teams = []
    for team in active_teams(desk):
        assignment = by_team.get(team.id)
        if assignment and assignment.incident_id == incident.id:
            teams.append((team, assignment.sector))
    return teams


def assign(desk: Desk, incident: Incident, team: Team, seen: Assignment | None, sector: str | None) -> str:
    """Assign a team to an incident, or take it off.

    `sector` is a sector's id or a division's key, or empty for the incident as a whole, or None to take the team off.
    `seen` is the team's assignment as the officer last saw it.
    """
    destinations = {each.id: f"{each.name}, {incident.name}" for each in incident.sectors}
    destinations |= {each.key: f"{each.name}, {incident.name}" for each in incident.divisions}
    what = (
        f"Taken off {incident.name}"
        if sector is None
        else f"Assigned to {destinations.get(sector, incident.name)}"
    )
    with desk.store.change(f"{team.name}: {what[0].lower()}{what[1:]}") as change:
        if sector is not None:
            assignment = Assignment(
                id=natural_id("assignment", team.id), team_id=team.id, incident_id=incident.id, sector=sector
            )
            desk.store.save(assignment.as_revision_of(seen))
        elif seen:
            desk.store.remove(seen)
        note(desk, team, what)
    return change.summary


def teams_as_at(desk: Desk, incident: Incident, at: datetime) -> list[tuple[Team, str]]:
    """Return the strike teams that were active at an incident at an earlier time, as they then were."""
    latest = {}
    for revision in revisions(desk.store, Assignment, ids_ever(desk.store, Assignment)):
        if revision.at <= at:
            latest[revision.record_id] = revision.record
    sectors = {
        each.team_id: each.sector for each in latest.values() if each and each.incident_id == incident.id
    }
    teams = [as_at(desk.store, team, at) for team in desk.store.by_id(Team, set(sectors)).values()]
    return [(team, sectors[team.id]) for team in teams if team.active]
