"""What a change to a team leaves to be done for people who are no longer in its plan."""

from models.desk import Desk
from models.logbook.checklists import Checklist, Step, load_checklist
from models.teams.team import Team, TeamEvent


def follow_ups(desk: Desk, team: Team) -> Checklist:
    """These are DutyDesk's own reminders, so they cite no clause."""
    events = desk.store.find(TeamEvent, TeamEvent.table().c.follow_up != "", team_id=team.id)
    steps = {
        event.id: Step(text=event.follow_up, clause="", note=f"Since {desk.clock.stamp(event.at)}")
        for event in sorted(events, key=lambda event: event.number)
    }
    return load_checklist(desk, f"{team.id} follow-ups", f"{team.name}, to follow up", steps, team.id)
