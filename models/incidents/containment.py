"""A plan's expected duration, where DutyDesk wrote it from the incident's hours to contain."""

from datetime import datetime, timedelta

from models.desk import Desk
from models.incidents.content import Content
from models.incidents.incident import Incident
from models.store.past import revisions

_CONTAINED_BY = "Containment is expected by"


def _expected_at(incident: Incident) -> datetime:
    return incident.reported + timedelta(hours=incident.contain_hours)


def _sentence(desk: Desk, incident: Incident) -> str:
    return f"{_CONTAINED_BY} {desk.clock.stamp(_expected_at(incident))}"


def first_duration(desk: Desk, incident: Incident) -> str:
    """The duration for a first plan. An estimate that has passed, or was made for a lower level, is not carried."""
    holds = _expected_at(incident) > desk.clock.now() and not incident.to_reassess
    return _sentence(desk, incident) if holds else ""


def duration_now(desk: Desk, incident: Incident, draft: Content) -> str:
    """A draft's duration, brought up to the latest estimate. Words that an officer wrote are left alone."""
    if not draft.duration.startswith(_CONTAINED_BY):
        return draft.duration
    if incident.contained_at:
        contained = f"It was contained {desk.clock.stamp(incident.contained_at)}"
        return contained if incident.status != "going" else ""
    history = (each.record for each in revisions(desk.store, Incident, [incident.id]))
    if not any(draft.duration == _sentence(desk, each) for each in history if each):
        return draft.duration
    has_passed = _expected_at(incident) <= max(desk.clock.now(), draft.start)
    return "" if has_passed else _sentence(desk, incident)
