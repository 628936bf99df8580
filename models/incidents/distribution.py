"""Who holds which version of the plan, and telling everyone of a significant change (JSOP 03.03, 5 and 6)."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import JSON
from sqlmodel import Field

from models.common.clock import Moment
from models.desk import Desk
from models.errors import InputError
from models.incidents.doctrine import planning_rules
from models.incidents.incident import Incident, teams_at
from models.incidents.resources import resources_at
from models.incidents.structure import label_of, structure_of
from models.incidents.versions import ActionPlan, plan_in, plans_of
from models.intake.text import LONGEST_NAME, Name, Short, Text, fold
from models.logbook.checklists import Checklist, Step, load_changing_checklist, load_checklist
from models.logbook.log import refuse_held_names
from models.store.past import as_at
from models.store.record import Record

IN_CHARGE = "In charge"
"""The label under which an acknowledgement keeps the name of the person who gave it."""


class Copy(Record):
    table_name = "copy"

    incident_id: str = Field(foreign_key="incident.id", index=True)
    holder: Name
    version: int
    """The version of the plan that was given, or 0 to record that the holder has left."""
    plan_mark: str = ""
    """The `mark` of the plan that was given. Its version is not enough, as two sites can each authorise a v2."""
    at: Moment
    serial: int
    person: Short = ""
    """Who held the post, or led the team, when the plan was given. Whoever takes over needs a copy too."""

    def logged_under(self) -> str:
        return self.incident_id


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

    def logged_under(self) -> str:
        return self.incident_id


@dataclass(frozen=True)
class Holder:
    name: str
    copy: Copy | None
    """Their copy for the present period."""
    old: bool
    next_copy: Copy | None = None
    """Their copy for a period that has yet to start."""
    next_is_old: bool = False

    @property
    def has_old_plan(self) -> bool:
        return self.old or self.next_is_old


def _people_in_the_field(desk: Desk, incident: Incident) -> dict[str, str]:
    """The posts and teams on the ground, each with the person who holds or leads it."""
    structure = structure_of(desk, incident)
    people = {}
    if officer := structure.holder("operations").name:
        people[desk.profile.say("Operations Officer")] = officer
    people |= {label_of(desk, each): each.commander for each in (*structure.divisions, *structure.sectors)}
    people |= {team.name: team.leader for team, _ in teams_at(desk, incident) if team.status != "returning"}
    return {name[:LONGEST_NAME]: person for name, person in people.items()}


def in_the_field(desk: Desk, incident: Incident) -> list[str]:
    """Name the posts and teams on the ground, each of which should have the plan."""
    return list(_people_in_the_field(desk, incident))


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


def describe_warnings(desk: Desk, incident: Incident, lasting_past: datetime | None = None) -> list[str]:
    """A sentence for each warning in force, without those that end by the time `lasting_past`."""
    sentences = []
    for warning in warnings_in_force(desk, incident):
        if warning.until and lasting_past and warning.until <= lasting_past:
            continue
        until = f" until {desk.clock.stamp(warning.until)}" if warning.until else ""
        says = ". ".join(part.rstrip(".") for part in (warning.text, warning.action) if part)
        sentences.append(f"{warning.name} is in force{until}: {says}.")
    return sentences


def end_notice(desk: Desk, incident: Incident, notice: Notice) -> str:
    if not is_in_force(desk, notice):
        raise InputError(f"{notice.name} has already ended")
    with desk.store.change(f"Ended {notice.name}, {incident.name}") as change:
        desk.store.save(notice.replace(until=desk.clock.now()))
    return change.summary


def _copies_held(desk: Desk, incident: Incident) -> dict[str, list[Copy]]:
    """Return the copies of each holder who has not left, oldest first, by the holder's folded name."""
    held: dict[str, list[Copy]] = {}
    for copy in sorted(desk.store.find(Copy, incident_id=incident.id), key=lambda copy: copy.serial):
        if copy.version:
            held.setdefault(fold(copy.holder), []).append(copy)
        else:
            held.pop(fold(copy.holder), None)
    return held


def _best_of(copies: Sequence[Copy], in_use: Container[str]) -> Copy | None:
    """The copy of a plan that is in use, or else the last that was given."""
    return max(copies, key=lambda copy: (copy.plan_mark in in_use, copy.serial), default=None)


def holders(desk: Desk, incident: Incident) -> list[Holder]:
    """Return everyone who should have the plan, and anyone else who was given it and has not left."""
    plans = plans_of(desk, incident)
    current = {plan.mark for plan in plans if plan.status == "current"}
    waiting = {plan.mark for plan in plans if plan.status == "waiting"}
    for_later = {
        plan.mark for plan in plans if plan.status != "current" and plan.content.start > desk.clock.now()
    }
    held = _copies_held(desk, incident)
    people = _people_in_the_field(desk, incident)
    expected = [*people, *planning_rules(desk).line_of_control]
    names = {fold(name): name for name in expected}
    for key, copies in held.items():
        was_in_the_field = bool(copies[-1].person)  # such a holder is expected until they leave it
        if not was_in_the_field:
            names.setdefault(key, copies[-1].holder)

    everyone = []
    for key, name in names.items():
        in_charge = fold(people.get(name, ""))
        own = [each for each in held.get(key, ()) if not in_charge or fold(each.person) in ("", in_charge)]
        copy = _best_of([each for each in own if each.plan_mark not in for_later], current)
        next_copy = _best_of([each for each in own if each.plan_mark in for_later], waiting)
        is_old = bool(current and copy and copy.plan_mark not in current)
        next_is_old = bool(next_copy and next_copy.plan_mark not in waiting)
        everyone.append(Holder(name, copy, is_old, next_copy, next_is_old))
    return everyone


def give(
    desk: Desk, incident: Incident, plan: ActionPlan | None, holder: str, at: datetime | None = None
) -> str:
    """Record that a holder was given a plan or, if `plan` is None, that they have left and hold none."""
    what = f"Gave {plan.name} to {holder}" if plan else f"{holder} no longer holds a plan"
    with desk.store.change(
        f"{what}, {incident.name}{desk.clock.if_not_now(at or desk.clock.now())}"
    ) as change:
        if plan and plan.status == "draft":
            raise InputError("A draft is not given out", "Have it authorised first.")
        copy = Copy(
            incident_id=incident.id,
            holder=holder,
            version=plan.version if plan else 0,
            plan_mark=plan.mark if plan else "",
            at=at or desk.clock.now(),
            serial=desk.store.count(Copy, incident_id=incident.id),
            person=_people_in_the_field(desk, incident).get(holder, ""),
        )
        desk.store.save(copy)
    return change.summary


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
        if notice.until and notice.until <= notice.at:
            raise InputError(f"That is {desk.clock.stamp(notice.until)}, before it is issued", field="until")
        refuse_held_names(desk, notice.text, "text")
        refuse_held_names(desk, notice.action, "action")
        left_out = set(everyone_to_warn(desk, incident)) - set(notice.recipients)
        when = desk.clock.if_not_now(notice.at)
        change.summary = f"{notice.sender} issued {notice.name}, {incident.name}{when}: {notice.text}"
        return desk.store.save(notice.replace(to_everyone=not left_out))[0]


def notices(desk: Desk, incident: Incident) -> list[Notice]:
    return sorted(
        desk.store.find(Notice, incident_id=incident.id),
        key=lambda notice: (notice.at, notice.number, notice.kind),
    )


def _how_to_reach(desk: Desk, incident: Incident) -> dict[str, str]:
    """Who leads each post and resource, with their channel or call sign, and their phone."""
    structure = structure_of(desk, incident)
    details = {
        each.name: [each.leader, each.call_sign, desk.phone(each.phone)] for each in structure.deployed
    }
    for each in structure.ground:
        channel = f"channel {each.channel}" if each.channel else ""
        details[label_of(desk, each)] = [each.commander, channel, each.phone]
    return {name: ", ".join(filter(None, parts)) for name, parts in details.items()}


def _in_charge_at(desk: Desk, incident: Incident, at: datetime) -> dict[str, str]:
    """Who held each post at an earlier time, and who then led each of the teams that are still here."""
    people = _people_in_the_field(desk, as_at(desk.store, incident, at))
    for team, _ in teams_at(desk, incident):
        if team.name in people:
            people[team.name] = as_at(desk.store, team, at).leader
    return people


def acknowledgements(desk: Desk, incident: Incident, notice: Notice) -> Checklist:
    """Whoever takes over a post while a warning of danger is in force has to acknowledge it too."""
    clause = planning_rules(desk).clauses.changes
    title = f"{notice.name}, {incident.name}"
    is_live_warning = notice.id in {each.id for each in warnings_in_force(desk, incident)}
    names = list(notice.recipients)
    notes = _how_to_reach(desk, incident)
    people = {}
    if is_live_warning:
        people = _people_in_the_field(desk, incident)
        if notice.to_everyone:
            names += everyone_to_warn(desk, incident)
    elif is_warning(desk, notice):
        people = _in_charge_at(desk, incident, notice.until or desk.clock.now())
        notes |= {name: f"{person} held this post when it ended" for name, person in people.items() if person}
    steps = {
        name: Step(text=f"{name} has acknowledged", clause=clause, note=notes.get(name, "")) for name in names
    }
    if not people:
        return load_checklist(desk, notice.id, title, steps, incident.id)
    says = {name: {IN_CHARGE: people[name]} for name in names if people.get(name)}
    return replace(load_changing_checklist(desk, [notice.id], title, steps, says), about=incident.id)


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
    """Return the plan in force, if it or one before it made a significant change that nobody has been told of."""
    untold = untold_plans(desk, incident)
    if not untold:
        return None
    return plan_in(desk, incident, "current") or untold[-1]


def unacknowledged_warnings(desk: Desk, incident: Incident) -> dict[str, list[str]]:
    """Those who have not acknowledged each warning of danger, by the warning's name."""
    missing = {}
    for notice in notices(desk, incident):
        if is_warning(desk, notice):
            checklist = acknowledgements(desk, incident, notice)
            missing[notice.name] = [name for name in checklist.steps if name not in checklist.ticks]
    return {warning: names for warning, names in missing.items() if names}
