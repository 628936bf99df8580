"""An incident has one situation, the latest. No copy of an older plan may put an earlier one in its place."""

from datetime import datetime, timedelta

from models.desk import Desk
from models.incidents.content import Content
from models.incidents.incident import Incident, dated_situation, situation_written
from models.incidents.versions import ActionPlan
from models.intake.text import LONGEST_TEXT, fold, one_line
from models.store.past import last_written, revisions

_FRESH_FOR = timedelta(hours=1)


def situation_of(content: Content) -> str:
    """A plan's situation as its incident holds it."""
    return one_line(content.situation)[:LONGEST_TEXT]


def with_situation(incident: Incident, content: Content) -> Content:
    """Take the incident's situation into a copy of a plan."""
    if fold(incident.situation) in ("", fold(situation_of(content))):
        return content
    return content.model_copy(update={"situation": incident.situation})


def situation_since(desk: Desk, incident: Incident, plan: ActionPlan) -> str:
    """The incident's situation with its time, if it was written after a plan's or a draft's. It is empty otherwise."""
    if fold(incident.situation) in ("", fold(situation_of(plan.content))):
        return ""
    written = last_written(desk.store, incident.id, ["situation"])
    planned_at = 0
    words = None
    for revision in revisions(desk.store, ActionPlan, [plan.id]):
        if revision.record and revision.record.content.situation != words:
            planned_at = revision.position
            words = revision.record.content.situation
    return dated_situation(desk, incident) if written and written.position > planned_at else ""


def written_long_before(desk: Desk, incident: Incident, plan: ActionPlan) -> datetime | None:
    """When a plan's situation was written, if it was already old when the plan was authorised."""
    if not plan.authorised_at or fold(incident.situation) != fold(situation_of(plan.content)):
        return None
    written = situation_written(desk, incident)
    return written if written and plan.authorised_at - written > _FRESH_FOR else None
