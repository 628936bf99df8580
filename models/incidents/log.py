"""An incident's log: its own lines, and what became of each strike team while it was assigned there."""

from datetime import datetime

from models.desk import Desk
from models.incidents.incident import Assignment, Incident, duplicates_of
from models.logbook.log import LogLine, read_log
from models.store.past import ids_ever, revisions
from models.teams.team import Team


def _team_changes(desk: Desk, incident_id: str) -> dict[str, str]:
    """The changes that gave one of the incident's teams a new status, leader or vehicles, each with the team's id."""
    placings = revisions(desk.store, Assignment, ids_ever(desk.store, Assignment))
    team_of = {
        each.record_id: each.record.team_id
        for each in placings
        if each.record and each.record.incident_id == incident_id
    }
    placings = [each for each in placings if each.record_id in team_of]

    def was_assigned(team_id: str, position: int) -> bool:
        earlier = [
            each for each in placings if team_of[each.record_id] == team_id and each.position < position
        ]
        assignment = earlier[-1].record if earlier else None
        return assignment is not None and assignment.incident_id == incident_id

    changes = {}
    last_state: dict[str, object] = {}
    for revision in revisions(desk.store, Team, team_of.values()):
        if team := revision.record:
            state = (team.status, team.leader, {unit.key for unit in team.units})
            if state != last_state.get(team.id) and was_assigned(team.id, revision.position):
                changes[revision.change_id] = team.id
            last_state[team.id] = state
    return changes


def read_log_about(desk: Desk, about: str, since: datetime | None = None) -> list[LogLine]:
    """Read the log of an incident or a team, by its id, or the whole log if that is empty."""
    if not about or not desk.store.get(Incident, about):
        return read_log(desk, about, since)
    changes = _team_changes(desk, about)
    teams = set(changes.values())
    lines = read_log(desk, about, since, [*duplicates_of(desk, about), *teams])
    return [line for line in lines if line.entry or line.id in changes or teams.isdisjoint(line.about)]
