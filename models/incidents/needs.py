"""Which plan an incident needs, and by when (JSOP 03.03, 1)."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from models.desk import Desk
from models.incidents.doctrine import Planning, cited, planning_rules
from models.incidents.incident import Incident

PlanKind = Literal["log-entry", "summary", "full"]
_TYPES_WITHOUT_A_TEAM = (4, 5)
PLAN_NAMES: dict[str, str] = {
    "log-entry": "log entry",
    "summary": "IAP Summary",
    "full": "Incident Action Plan",
}


@dataclass(frozen=True)
class Needs:
    """The least plan that an incident needs, when its Summary is due, and the reason in words."""

    plan: PlanKind
    summary_due: datetime | None
    why: str
    outlasted_log_entry: bool = False
    """A log entry would have done, but the incident was not contained in the time that one allows."""


def plan_needed(rules: Planning, incident: Incident, now: datetime | None = None) -> Needs:
    """Decide from an incident's assessment which plan it needs.

    If `now` is given, an incident that has outlasted the time that a log entry allows also needs a Summary.
    """
    clauses = rules.clauses
    due = incident.reported + timedelta(hours=rules.hours)
    hours = f"{rules.hours:g} hours"
    if incident.major:
        why = f"a major emergency ({clauses.full})"
        return Needs("full", due, why)

    reasons = []
    if incident.level > 1:
        reasons.append(f"a Level {incident.level} incident (DutyDesk's interpretation)")
    if incident.potential != "low":
        reasons.append(f"{incident.potential} potential")
    if incident.consequence != "low":
        reasons.append(f"{incident.consequence} consequence")
    outlasted_log_entry = False
    if incident.contain_hours >= rules.hours:
        reasons.append(f"not expected to be contained in under {hours}")
    elif now and (incident.contained_at or now) >= due:
        outlasted_log_entry = not reasons  # with any other reason, a log entry was never enough
        reasons.append(f"not contained in {hours}")
    if reasons:
        why = f"{', '.join(reasons)} ({clauses.summary})"
        return Needs("summary", due, why, outlasted_log_entry)

    why = f"low potential and consequence, and under {hours} to contain ({clauses.log_entry})"
    return Needs("log-entry", None, why)


def needs_at(desk: Desk, incident: Incident, now: datetime | None) -> Needs:
    """Decide which plan an incident needs at this site. Under ICS no deadline runs from the report."""
    rules = planning_rules(desk)
    if not desk.profile.uses_ics:
        return plan_needed(rules, incident, now)
    if incident.ics_type in _TYPES_WITHOUT_A_TEAM:
        return Needs("log-entry", None, f"a Type {incident.ics_type} incident (DutyDesk's interpretation)")
    plan = "full" if incident.ics_type else plan_needed(rules, incident).plan
    return Needs(plan, None, f"a written plan for each operational period{cited(rules.clauses.shift_plan)}")


def needs_now(desk: Desk, incident: Incident) -> Needs:
    return needs_at(desk, incident, desk.clock.now())
