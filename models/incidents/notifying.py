"""Telling everyone of a significant change or a danger (JSOP 03.03, 6)."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Field

from models.common.clock import Moment
from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.incidents.distribution import in_the_field, people_in_charge
from models.incidents.doctrine import planning_rules
from models.incidents.incident import Incident
from models.incidents.resources import resources_at
from models.incidents.structure import Tasking, label_of, structure_of
from models.incidents.versions import ActionPlan, plan_in, plans_of
from models.incidents.warned import Warned, warned_by
from models.intake.text import Name, Text, fold
from models.logbook.log import refuse_held_names
from models.store.record import Record

NOW_CURRENT = "is now current"
"""The words with which a notice announces a plan."""
COMES_INTO_FORCE = "comes into force"
"""The words with which a notice announces the next shift's plan, before that starts."""
HAS_ENDED = "has ended. It said:"
"""The words with which a notice calls off an earlier one."""
EVERYONE = "Everyone"


class Notice(Record):
    table_name = "notice"

    incident_id: str = Field(foreign_key="incident.id", index=True)
    number: int
    kind: Name
    text: Text
    action: Text = ""
    until: Moment | None = None
    sender: Name
    recipients: tuple[Name, ...] = Field(sa_type=JSON)
    at: Moment
    version: int = 0
    """The version of the plan in force, whose changes the notice tells of. It is 0 if it tells of no plan."""
    to_everyone: bool = False
    """It went to everyone in the field, so while it is in force it is also for anyone who joins them."""

    @property
    def name(self) -> str:
        return f"{self.kind} {self.number}"

    @property
    def in_full(self) -> str:
        """What has changed and what to do, with no full stop at the end."""
        return ". ".join(part.rstrip(".") for part in (self.text, self.action) if part)

    def logged_under(self) -> str:
        return self.incident_id


def everyone_to_warn(desk: Desk, incident: Incident) -> list[str]:
    """Name the posts in the field, and every resource that is there or on its way."""
    resources = [resource.name for resource in resources_at(desk, incident)]
    return list(dict.fromkeys([*in_the_field(desk, incident), *resources]))


def is_warning(desk: Desk, notice: Notice) -> bool:
    """Whether a notice warns of danger. A site that uses ICS may hold Red Flag Warnings from before it did."""
    return notice.kind in (planning_rules(desk).notices[-1], "Red Flag Warning")


def is_in_force(desk: Desk, notice: Notice) -> bool:
    """A notice that gives no end lasts until it is ended."""
    return not notice.until or desk.clock.now() < notice.until


def warnings_in_force(desk: Desk, incident: Incident) -> list[Notice]:
    if incident.status == "closed":
        return []
    return [each for each in notices(desk, incident) if is_warning(desk, each) and is_in_force(desk, each)]


def reach_of(desk: Desk, incident: Incident, warning: Notice, until: datetime) -> Warned:
    return desk.store.cached(
        ("warned", warning.id),
        lambda: warned_by(desk, incident, warning, warning.recipients, warning.to_everyone, until),
    )


def end_notice(desk: Desk, incident: Incident, notice: Notice) -> str:
    if not is_in_force(desk, notice):
        raise InputError(f"{notice.name} has already ended")
    with desk.store.change(f"Ended {notice.name}, {incident.name}") as change:
        desk.store.save(notice.replace(until=desk.clock.now()))
    return change.summary


def audiences(desk: Desk, incident: Incident) -> dict[str, list[str]]:
    """Those to whom a notice might go: everyone, each sector or division with all in it, or one post or resource.

    The Operations Officer hears whatever a sector or a division is told.
    """
    everyone = everyone_to_warn(desk, incident)
    structure = structure_of(desk, incident)
    groups = {EVERYONE: everyone}
    for place in structure.ground:
        places = (place, *structure.sectors_in(place))
        names = {desk.profile.say("Operations Officer"), *(label_of(desk, each) for each in places)}
        names |= {resource.name for each in places for resource in structure.deployed_in(each)}
        groups[label_of(desk, place)] = [name for name in everyone if name in names]
    return groups | {name: [name] for name in everyone if name not in groups}


def without_posts(desk: Desk, incident: Incident, names: Iterable[str]) -> list[str]:
    """Those of these people whom a notice to everyone would miss, such as the commander of a closed sector."""
    reached = {*everyone_to_warn(desk, incident), *people_in_charge(desk, incident).values()}
    return [name for name in dict.fromkeys(names) if name not in reached]


def commanders_above(desk: Desk, incident: Incident, recipients: Sequence[str]) -> list[str]:
    """Name the sectors and divisions that are not among the recipients, but have a sector or a crew that is."""
    structure = structure_of(desk, incident)
    names = []
    for place in structure.ground:
        below = [label_of(desk, sector) for sector in structure.sectors_in(place)]
        below += [crew.name for crew in structure.deployed_in(place)]
        if label_of(desk, place) not in recipients and not set(below).isdisjoint(recipients):
            names.append(label_of(desk, place))
    return names


def with_all_in_their_areas(desk: Desk, incident: Incident, recipients: Sequence[str]) -> list[str]:
    """Everyone whom a warning to these names is for. One to a division or a sector is for all in it."""
    structure = structure_of(desk, incident)
    names = list(recipients)
    for place in structure.ground:  # each division comes before its sectors
        if label_of(desk, place) in names:
            names += [label_of(desk, sector) for sector in structure.sectors_in(place)]
            names += [crew.name for crew in structure.deployed_in(place)]
    return list(dict.fromkeys(names))


def places_reached(desk: Desk, incident: Incident, recipients: Sequence[str]) -> list[Tasking]:
    """The sectors and divisions that are among the recipients, or have a crew that is."""
    structure = structure_of(desk, incident)
    return [
        place
        for place in structure.ground
        if label_of(desk, place) in recipients
        or any(each.name in recipients for each in structure.deployed_in(place))
    ]


def as_known(desk: Desk, incident: Incident, recipients: Sequence[str]) -> tuple[str, ...]:
    """Give each recipient the name of the post or resource that it means, as "Sector Bravo" for "bravo"."""
    known = {fold(each.name): label_of(desk, each) for each in structure_of(desk, incident).ground}
    known |= {fold(name): name for name in everyone_to_warn(desk, incident)}
    return tuple(dict.fromkeys(known.get(fold(name), name) for name in recipients))


def send_notice(desk: Desk, incident: Incident, **details: object) -> Notice:
    with desk.store.change("") as change:
        current = plan_in(desk, incident, "current")
        of_its_kind = [each for each in notices(desk, incident) if each.kind == details.get("kind")]
        defaults = {
            "incident_id": incident.id,
            "number": max((each.number for each in of_its_kind), default=0) + 1,
            "version": current.version if current else 0,
        }
        notice = Notice.model_validate(defaults | details)
        notice = notice.replace(recipients=as_known(desk, incident, notice.recipients))
        if notice.until and notice.until <= notice.at:
            raise InputError(f"That is {desk.clock.stamp(notice.until)}, before it is issued", field="until")
        refuse_held_names(desk, notice.text, "text")
        refuse_held_names(desk, notice.action, "action")
        left_out = set(everyone_to_warn(desk, incident)) - set(notice.recipients)
        when = desk.clock.if_not_now(notice.at)
        change.summary = f"{notice.sender} issued {notice.name}, {incident.name}{when}: {notice.in_full}"
        if left_out:
            change.summary += f". To {listed(notice.recipients, most=len(notice.recipients))}"
        if notice.until:
            change.summary += f". In force until {desk.clock.stamp(notice.until)}"
        return desk.store.save(notice.replace(to_everyone=not left_out))[0]


def notices(desk: Desk, incident: Incident) -> list[Notice]:
    return sorted(
        desk.store.find(Notice, incident_id=incident.id),
        key=lambda notice: (notice.at, notice.number, notice.kind),
    )


def announces_plan(text: str) -> bool:
    return NOW_CURRENT in text or COMES_INTO_FORCE in text


def announces_old_plan(desk: Desk, incident: Incident, notice: Notice) -> bool:
    """Whether a notice calls a plan current that has since been replaced."""
    if is_warning(desk, notice) or not announces_plan(notice.text):
        return False
    return any(
        plan.version == notice.version and plan.status == "superseded" for plan in plans_of(desk, incident)
    )


def _replaced_at(desk: Desk, incident: Incident, notice: Notice) -> datetime:
    """When the first plan came into force after a notice had gone out."""
    starts = [plan.in_force_from for plan in plans_of(desk, incident) if plan.status != "draft"]
    return min((start for start in starts if start > notice.at), default=notice.at).replace(second=0)


def notices_to_chase(desk: Desk, incident: Incident) -> list[Notice]:
    """The notices that everyone should acknowledge. Every warning is one of them.

    Any other notice is not, once it has ended or a later one has gone out under a plan that replaced its own.
    """
    sent = notices(desk, incident)
    plans = {plan.version: plan for plan in plans_of(desk, incident) if plan.status != "draft"}

    def is_under_later_plan(notice: Notice, later: Notice) -> bool:
        """A briefing on the next shift's plan stands beside this shift's notices, until that plan starts."""
        if not notice.version or later.version in (0, notice.version):
            return False
        own, other = plans.get(notice.version), plans.get(later.version)
        if not own or not other:
            return True
        return own.status == "superseded" and other.status != "waiting"

    def is_overtaken(at: int, notice: Notice) -> bool:
        later = sent[at + 1 :]
        if any(is_under_later_plan(notice, each) for each in later):
            return True
        return announces_old_plan(desk, incident, notice) and any(
            each.to_everyone
            and not is_warning(desk, each)
            and each.at >= _replaced_at(desk, incident, notice)
            for each in later
        )

    return [
        notice
        for at, notice in enumerate(sent)
        if is_warning(desk, notice) or (is_in_force(desk, notice) and not is_overtaken(at, notice))
    ]


def untold_plans(desk: Desk, incident: Incident) -> list[ActionPlan]:
    """The plans that made a significant change, and since which no notice has gone out, in their order of force."""
    now = desk.clock.now()
    started = [
        plan
        for plan in plans_of(desk, incident)
        if plan.status == "current" or (plan.status == "superseded" and plan.in_force_from <= now)
    ]
    started.sort(key=lambda plan: (plan.in_force_from, plan.version))
    sent = notices(desk, incident)

    def was_told(at: int, plan: ActionPlan) -> bool:
        later_versions = {each.version for each in started[at + 1 :]}
        since = plan.in_force_from.replace(second=0)
        return any(
            each.version == plan.version or (each.version in later_versions and each.at >= since)
            for each in sent
        )

    return [plan for at, plan in enumerate(started) if plan.significant and not was_told(at, plan)]


def change_untold(desk: Desk, incident: Incident) -> ActionPlan | None:
    """Return the plan in force, if it or one before it made a significant change that nobody has been told of.

    A plan whose period has ended is not briefed. Its changes wait for the next one.
    """
    untold = untold_plans(desk, incident)
    if not untold or incident.status == "closed":
        return None
    plan = plan_in(desk, incident, "current") or untold[-1]
    return None if plan.has_ended(desk.clock.now()) else plan


def waiting_to_be_briefed(desk: Desk, incident: Incident) -> ActionPlan | None:
    """The next shift's plan, if no notice has announced it."""
    waiting = plan_in(desk, incident, "waiting") if incident.status != "closed" else None
    is_briefed = waiting and any(each.version == waiting.version for each in notices(desk, incident))
    return None if is_briefed else waiting


def replace_warning(desk: Desk, incident: Incident, old: Notice, **details: Any) -> Notice:
    """Issue a warning in place of one that is in force, so that there is no moment with neither."""
    if not is_in_force(desk, old):
        raise InputError(f"{old.name} has already ended")
    if (details.get("text"), details.get("action"), details.get("until")) == (
        old.text,
        old.action,
        old.until,
    ):
        raise InputError(
            f"This says the same as {old.name}", "Correct it, or add that it is still right.", field="action"
        )
    with desk.store.change("") as change:
        new = send_notice(desk, incident, **details)
        # It ends as the new one is issued, so that acknowledging the new one answers for both.
        desk.store.save(old.replace(until=max(old.at, min(new.at, desk.clock.now()))))
        change.summary = f"{incident.name}: {new.name} replaces {old.name}. {new.in_full}"
        change.about = incident.id
    return new
