"""Who has to hear that a convoy is going somewhere else: both places, its relief, and any crew left behind."""

from models.desk import Desk
from models.logbook.checklists import Tick
from models.teams.left_behind import still_behind
from models.teams.plan import Plan
from models.teams.team import Team, note


def note_relief_to_tell(desk: Desk, team: Team, plan: Plan) -> None:
    """A relief that has been asked for is making for where the team was to be."""
    if plan.destination and desk.store.count(Tick, subject=team.relief_subject):
        follow_up = f"Tell the relief that the team is going to {plan.destination}"
        note(
            desk,
            team,
            f"Its relief does not know of the trip to {plan.destination}",
            follow_up=follow_up,
            topic="relief",
        )


def place_topic(place: str) -> str:
    """The topic of every reminder to ring a place, so that the latest replaces the others."""
    return f"place {place}"


def note_places_to_tell(desk: Desk, team: Team, was: str, now: str) -> None:
    for place, news in ((was, "is not coming"), (now, "is coming")):
        if place:
            follow_up = f"Tell {place} that the team {news}"
            note(desk, team, f"The team {news} to {place}", follow_up=follow_up, topic=place_topic(place))


def _way_to_rejoin(plan: Plan) -> str:
    way = f"the team is going to {plan.destination}, on channel {plan.channel or 'not given'}"
    is_stale = "whom to report to" in plan.parts_naming(plan.former_destinations)
    return f"{way}, and reports to {plan.report_to}" if plan.report_to and not is_stale else way


def note_crews_behind(desk: Desk, team: Team, was: Plan, plan: Plan) -> None:
    """A crew that was left behind would drive on by its old cab card, and is at no new briefing."""
    if _way_to_rejoin(was) == _way_to_rejoin(plan):
        return
    for left in still_behind(desk, team):
        callsign = left.unit.callsign
        follow_up = f"Tell {callsign} that {_way_to_rejoin(plan)}"
        note(desk, team, f"{callsign} has an old cab card", follow_up=follow_up, topic=left.topic)
