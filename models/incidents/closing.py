"""Closing an incident so that nobody drops out of sight."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Literal

from models.common.words import count, listed
from models.desk import Desk
from models.errors import InputError
from models.incidents.acknowledging import unacknowledged_warnings
from models.incidents.assigning import assign, assignments, teams_at
from models.incidents.control import latest_telling
from models.incidents.escape_routes import routes_in_doubt
from models.incidents.incident import Assignment, Incident, set_status
from models.incidents.resources import resources_at
from models.incidents.to_pass_on import untold_by_news
from models.intake.text import fold
from models.store.past import last_known, last_written
from models.store.record import natural_id
from models.teams.team import Status, Team
from models.teams.tracking import set_status as set_team_status

TeamsThen = Literal["", "resting", "returning", "released"]
_NEVER_TOLD = ". Not recorded as told to "
_MOST_LOGGED = 100


def unanswered(desk: Desk, incident: Incident, most: int = 4) -> str:
    """Say who has not acknowledged a warning. It is empty if everyone has."""
    missing = unacknowledged_warnings(desk, incident, name_leaders=True)
    return "; ".join(
        f"{listed(names, most=most)} did not acknowledge {warning}" for warning, names in missing.items()
    )


def still_there(incident: Incident) -> list[str]:
    """Name the resources, other than strike teams, that have not been released."""
    return [each.name for each in incident.resources if each.status != "released"]


def untold_at_closing(desk: Desk, incident: Incident) -> dict[str, list[str]]:
    """Each change that has yet to be passed on, the last transfer of control included, with who is to hear it."""
    untold = untold_by_news(desk, incident)
    if (telling := latest_telling(desk, incident)) and telling.left:
        untold[telling.title] = [step.tell for step in telling.left]
    return untold


def _never_told(desk: Desk, incident: Incident) -> str:
    """Say who has yet to hear of each change. Closing ends those reminders, so the log keeps them."""
    return "".join(
        f"{_NEVER_TOLD}{listed(names, most=_MOST_LOGGED)}: {news}"
        for news, names in untold_at_closing(desk, incident).items()
    )


def in_brief(summary: str) -> str:
    """A closing's summary for the screen, which has no room for all that was never passed on."""
    brief, *untold = summary.split(_NEVER_TOLD)
    return (
        f"{brief}. The log lists {count(len(untold), 'change')} that not everyone was told of"
        if untold
        else brief
    )


def _status_after_closing(team: Team, chosen: Status) -> Status:
    """A team that never assembled has nothing to rest or return from."""
    return "released" if team.status == "forming" else chosen


def close(
    desk: Desk,
    incident: Incident,
    at: datetime,
    teams_then: TeamsThen = "",
    accounted_for: str = "",
    release_others: bool = False,
) -> str:
    """Close an incident, and give its strike teams a new status if one is chosen.

    Where a warning has not been acknowledged, `accounted_for` must say how those people are known to be safe.
    """
    missing = unanswered(desk, incident)
    if missing and not accounted_for:
        raise InputError(
            missing, "Tick them off, or say how you know that they are safe.", field="accounted_for"
        )
    in_full = unanswered(desk, incident, most=_MOST_LOGGED)
    never_told = _never_told(desk, incident)
    doubted = listed(routes_in_doubt(desk, incident), most=_MOST_LOGGED)
    teams = [team for team, _ in teams_at(desk, incident)]
    with desk.store.change("") as change:
        change.summary = set_status(desk, incident, "closed", at)
        if missing:
            change.summary += f". {in_full}. How they are known to be safe: {accounted_for}"
        if teams and teams_then:
            now = defaultdict(list)
            for team in teams:
                status = _status_after_closing(team, teams_then)
                if team.status != status:
                    set_team_status(desk, team, status, at, f"{incident.name} is closed")
                now[status].append(team.name)
            change.summary += "".join(f". Now {status}: {listed(names)}" for status, names in now.items())
        elif teams:
            change.summary += f". Release or reassign {listed(team.name for team in teams)}"
        others = listed(still_there(incident))
        if others and release_others:
            closed = desk.store.get(Incident, incident.id) or incident
            released = [each.model_copy(update={"status": "released"}) for each in closed.resources]
            desk.store.save(closed.replace(resources=released))
            change.summary += f". Released: {others}"
        elif others:
            change.summary += f". Not yet released: {others}"
        if doubted:
            change.summary += f". Tell those driving out that the route for {doubted} MAY BE CUT"
        change.summary += never_told
    return change.summary


def close_as_duplicate(desk: Desk, duplicate: Incident, kept: Incident) -> str:
    """Close the second record of one incident. The kept record takes its teams and resources, and shows its log."""
    store = desk.store
    with store.change(f"Closed a duplicate of {kept.name}") as change:
        teams = teams_at(desk, duplicate)
        set_status(
            desk, duplicate.replace(duplicate_of=kept.id), "closed", max(duplicate.reported, desk.clock.now())
        )
        for team, _ in teams:
            assign(desk, kept, team, None, "")
        known = {fold(resource.name) for resource in kept.resources}
        others = [
            each.model_copy(update={"sector": ""})
            for each in duplicate.resources
            if fold(each.name) not in known
        ]
        store.save(kept.replace(resources=(*kept.resources, *others)))
    return change.summary


def teams_left_over(desk: Desk) -> Iterator[tuple[Team, Incident]]:
    """The teams whose incident has closed, and that have been given no other incident or status since."""
    store = desk.store
    teams = store.find(Team, status=("forming", "assembled", "en route", "at the incident"))
    assigned = assignments(desk) if teams else {}
    for team in teams:
        last = (
            None if team.id in assigned else last_known(store, Assignment, natural_id("assignment", team.id))
        )
        incident = store.get(Incident, last.incident_id) if last else None
        if not incident or incident.status != "closed":
            continue
        closing = last_written(store, incident.id, ["status"])
        moving = last_written(store, team.id, ["status"])
        if closing and moving and closing.position > moving.position:
            yield team, incident


def resources_left_over(desk: Desk) -> Iterator[tuple[list[str], Incident]]:
    """The resources that are still ordered, on their way or at work, though their incident has closed.

    Release 0.1 kept no status, so its incidents leave nothing over. Nor does a duplicate, whose resources moved.
    """
    columns = Incident.table().c
    rows = desk.store.values(Incident, ["id", "resources", "duplicate_of"], columns.status == "closed")
    for row in rows:
        names = [each["name"] for each in row.resources if each.get("status") not in (None, "released")]
        if names and not row.duplicate_of and (incident := desk.store.get(Incident, row.id)):
            yield names, incident


def never_arrived(desk: Desk, incident: Incident) -> str:
    """Say which resources are still on their way. It is empty if none is."""
    coming = [each.name for each in resources_at(desk, incident) if not each.has_arrived]
    return (
        f"Not yet arrived: {listed(coming, most=4)}. Find out where they are before you close"
        if coming
        else ""
    )


def not_yet_released(desk: Desk, closed: Incident) -> list[str]:
    """Name the strike teams and other resources that a closed incident has left over."""
    teams = [team.name for team, incident in teams_left_over(desk) if incident.id == closed.id]
    return [*teams, *still_there(closed)]
