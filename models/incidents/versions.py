"""An incident's plans as records, and which of them is in force."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, Literal, Self

from sqlalchemy import JSON, String
from sqlmodel import Field

from models.common.clock import Moment
from models.desk import Desk
from models.errors import InputError
from models.incidents.content import (
    Content,
)
from models.incidents.incident import Incident
from models.incidents.needs import PLAN_NAMES
from models.intake.text import Short
from models.store.record import Record
from models.store.store import Store

_STATUSES = ("draft", "waiting", "current", "superseded")


_LISTING_ORDER = ("superseded", "current", "waiting", "draft")


def _without_phones(value: Any) -> Any:
    """Leave out phone numbers, which a site that was sent no contact details does not have."""
    if isinstance(value, dict):
        return {key: _without_phones(part) for key, part in value.items() if key != "phone"}
    if isinstance(value, list):
        return [_without_phones(part) for part in value]
    return value


class ActionPlan(Record):
    table_name = "plan"

    incident_id: str = Field(foreign_key="incident.id", index=True)
    version: int
    """Its place in the order in which the incident's plans were authorised. People know it by its `number`."""
    status: Literal["draft", "waiting", "current", "superseded"] = Field(default="draft", sa_type=String)
    """A waiting plan is authorised for a later period. `plans_of` gives it as current once that period starts."""
    content: Content = Field(sa_type=JSON)
    """A database trigger refuses any change to the content once the plan is authorised."""
    authorised_by: Short = ""
    authorised_at: Moment | None = None
    significant: bool = False
    """This version changes the one before in a way that everyone must be told of (JSOP 03.03, 6)."""
    printed_number: str = ""
    """What `next_number` gave it. It is empty in a plan that is known by its version."""

    merge_as_whole = True

    def merge_priority(self, group: str) -> int:
        return self.status != "draft"

    @property
    def mark(self) -> str:
        """A short digest of the plan, which differs between any two plans that say different things."""
        said = _without_phones(self.content.model_dump(mode="json"))
        as_json = json.dumps(said, separators=(",", ":"), ensure_ascii=False)
        return hashlib.sha256(f"{self.id} {as_json}".encode()).hexdigest()[:16]

    def immutable_part(self) -> object:
        if self.status == "draft":
            return None
        return (self.incident_id, self.version, self.content, self.authorised_by, self.authorised_at)

    def supersedes(self, other: Self) -> bool:
        is_further_on = _STATUSES.index(self.status) > _STATUSES.index(other.status)
        return is_further_on and other.status != "draft" and self.immutable_part() == other.immutable_part()

    def constraint_key(self) -> object:
        return self.status == "current"

    @classmethod
    def verify(cls, store: Store, saved: Sequence[Self]) -> None:
        for plan in saved:
            if plan.constraint_key() and store.count(cls, incident_id=plan.incident_id, status="current") > 1:
                raise InputError("The incident already has a current plan")

    @property
    def number(self) -> str:
        return self.printed_number or str(self.version)

    @property
    def name(self) -> str:
        return f"{self.title} v{self.number}"

    @property
    def title(self) -> str:
        return PLAN_NAMES["summary" if self.content.kind == "summary" else "full"]

    @property
    def in_force_from(self) -> datetime:
        return max(self.content.start, self.authorised_at or self.content.start)

    def has_ended(self, now: datetime) -> bool:
        """Whether it is still the current plan, although its period is over."""
        return self.status == "current" and self.content.end <= now

    def logged_under(self) -> str | None:
        return None if self.status == "draft" else self.incident_id


def _with_status_now(stored: Sequence[ActionPlan], now: datetime) -> Iterator[ActionPlan]:
    """Bring each waiting plan into force as its period starts, in place of those that were in force before."""
    started = [plan for plan in stored if plan.status == "waiting" and plan.content.start <= now]
    changeover = max((plan.content.start for plan in started), default=None)
    for plan in stored:
        status = plan.status
        if plan in started:
            status = "current" if plan.content.start == changeover else "superseded"
        elif status == "current" and changeover and (plan.authorised_at or changeover) < changeover:
            status = "superseded"
        yield plan.model_copy(update={"status": status})


def plans_of(desk: Desk, incident: Incident) -> list[ActionPlan]:
    """Return an incident's plans as they are now: those superseded, the current one, any waiting, and the draft."""
    stored = desk.store.find(ActionPlan, incident_id=incident.id)
    plans = _with_status_now(stored, desk.clock.now())
    return sorted(plans, key=lambda plan: (_LISTING_ORDER.index(plan.status), plan.version, plan.id))


def plan_in(desk: Desk, incident: Incident, status: str) -> ActionPlan | None:
    found = [plan for plan in plans_of(desk, incident) if plan.status == status]
    return found[-1] if found else None


def plan_before(desk: Desk, incident: Incident, plan: ActionPlan) -> ActionPlan | None:
    """The plan that another takes over from: the one that is in force last before it is."""
    now = desk.clock.now()

    def turn(each: ActionPlan) -> tuple[datetime, int]:
        starts = max(each.content.start, now) if each.status == "draft" else each.in_force_from
        return starts, each.version

    earlier = [
        each for each in plans_of(desk, incident) if each.status != "draft" and turn(each) < turn(plan)
    ]
    return max(earlier, key=turn, default=None)


def next_version(desk: Desk, incident: Incident) -> int:
    authorised = [plan.version for plan in plans_of(desk, incident) if plan.status != "draft"]
    return max(authorised, default=0) + 1


def _number_parts(plan: ActionPlan) -> tuple[int, int]:
    """The parts of a plan's number, before and after its point."""
    whole, _, point = plan.number.partition(".")
    if whole.isdecimal() and (point.isdecimal() or not point):
        return int(whole), int(point or 0)
    return plan.version, 0


def next_number(desk: Desk, incident: Incident, draft: ActionPlan) -> str:
    """The number for a draft, chosen so that the numbers rise in the order in which the plans are in force.

    While a later shift's v2 waits, an amendment of this shift's v1 is v1.1.
    """
    authorised = [plan for plan in plans_of(desk, incident) if plan.status != "draft"]
    numbers = [_number_parts(plan) for plan in authorised]
    waits = draft.content.start > desk.clock.now()
    has_successor = any(
        plan.status == "waiting" and (not waits or plan.content.start >= draft.content.end)
        for plan in authorised
    )
    if not has_successor:
        return str(max((whole for whole, _ in numbers), default=0) + 1)
    earlier = plan_before(desk, incident, draft)
    amended = _number_parts(earlier)[0] if earlier else 0
    last_point = max((point for whole, point in numbers if whole == amended), default=0)
    return f"{amended}.{last_point + 1}"


def numbered(desk: Desk, incident: Incident, draft: ActionPlan) -> ActionPlan:
    """A draft with the version and the number that it would take if it were authorised now."""
    draft = draft.replace(version=next_version(desk, incident))
    return draft.replace(printed_number=next_number(desk, incident, draft))
