"""The hours that a team's people have lately worked in other teams."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from models.common.words import duration, listed
from models.desk import Desk
from models.teams.team import Team, Tour
from models.teams.vehicles import name_key

_LOOKING_BACK = timedelta(days=3)


def tours_elsewhere(desk: Desk, team: Team) -> list[Tour]:
    """Each recent tour of duty in another team, naming only those who are now in this one."""
    closed_at = Team.table().c.closed_at
    is_recent = closed_at.is_(None) | (closed_at >= team.formed_at - _LOOKING_BACK)
    people = team.people
    tours = []
    for other in desk.store.find(Team, is_recent):
        for tour in other.tours if other.id != team.id else ():
            if names := tuple(name for name in tour.names if name_key(name) in people):
                tours.append(tour.model_copy(update={"names": names}))
    return tours


def with_tours_elsewhere(desk: Desk, team: Team) -> Team:
    """A copy of a team for working out fatigue. It is not for storing."""
    return team.model_copy(update={"tours": (*team.tours, *tours_elsewhere(desk, team))})


def not_rested(desk: Desk, team: Team, start: datetime) -> Iterator[str]:
    """Name those who will not have had the site's rest since a shift in another team."""
    rest_hours = desk.site.rest_hours
    for tour in tours_elsewhere(desk, team):
        if tour.start < start < tour.end + timedelta(hours=rest_hours):
            came_off = (
                f"{listed(tour.names, most=3)} came off a shift in another team {desk.clock.stamp(tour.end)}"
            )
            yield f"{came_off}, and will not have rested {duration(rest_hours * 60)}"
