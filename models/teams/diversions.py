"""Who has to hear that a convoy is going somewhere else: both places, its relief, and any crew left behind."""

from models.common.words import name_channel
from models.desk import Desk
from models.logbook.checklists import Tick
from models.store.past import as_it_was, last_written
from models.teams.left_behind import LeftBehind, still_behind
from models.teams.plan import Plan
from models.teams.team import Team, note
from models.teams.wording import join_present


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


def note_places_to_tell(desk: Desk, team: Team, was: str, now: str, old_contact: str = "") -> None:
    for place, news in ((was, "is not coming"), (now, "is coming")):
        if place:
            follow_up = f"Tell your contact at {place} that the team {news}"
            if old_contact and place == was:
                follow_up += f". It was to report to {old_contact}"
            note(
                desk,
                team,
                f"The team {'no longer goes' if place == was else 'now goes'} to {place}",
                follow_up=follow_up,
                topic=place_topic(place),
            )


def _way_to_rejoin(plan: Plan) -> str:
    channel = name_channel(plan.channel or "not given")
    way = f"the team's destination is {plan.destination}, on {channel}"
    return f"{way}, and it reports to {plan.report_to}" if plan.present_contact else way


def _new_leader(desk: Desk, team: Team, left: LeftBehind) -> str:
    """Say who leads the team, if that has changed since a crew was left behind."""
    leaving = last_written(desk.store, left.id, ["team_id"])
    if not leaving or as_it_was(desk.store, team, leaving).leader == team.leader:
        return ""
    return join_present(f"{team.leader} now leads", desk.phone(team.phone), between=", on ")


def tell_crews_behind(desk: Desk, team: Team, plan: Plan | None) -> None:
    """A crew that was left behind would drive on by its old cab card, and is at no new briefing.

    Each reminder has all of the team's news, because it replaces the last.
    """
    for left in still_behind(desk, team):
        way = _way_to_rejoin(plan) if plan else ""
        if not (news := join_present(way, _new_leader(desk, team, left), between=", and that ")):
            continue
        callsign = left.unit.callsign
        text = f"The plan changed while {callsign} was left behind"
        note(desk, team, text, follow_up=f"Tell {callsign} that {news}", topic=left.topic)


def note_crews_behind(desk: Desk, team: Team, was: Plan, plan: Plan) -> None:
    if _way_to_rejoin(was) != _way_to_rejoin(plan):
        tell_crews_behind(desk, team, plan)


def note_team_returning(desk: Desk, team: Team) -> None:
    for left in still_behind(desk, team):
        callsign = left.unit.callsign
        follow_up = f"Tell {callsign} that the team is returning home"
        note(desk, team, f"{callsign} is still behind", follow_up=follow_up, topic=left.topic)


def note_team_released(desk: Desk, team: Team) -> None:
    """This reminder has no topic, because those that have one lapse when a team is released."""
    for left in still_behind(desk, team):
        callsign = left.unit.callsign
        follow_up = f"Tell {callsign} that the rest of the team is home, and is released"
        note(desk, team, f"{callsign} is still behind", follow_up=follow_up)
