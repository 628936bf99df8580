"""Telling everyone of a significant change or a danger, and who has acknowledged it (JSOP 03.03, 6)."""

from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from sqlalchemy import JSON
from sqlmodel import Field

from models.common.clock import Moment
from models.common.words import count
from models.desk import Desk
from models.errors import InputError
from models.incidents.assigning import teams_as_at
from models.incidents.content import Content
from models.incidents.distribution import in_the_field, people_in_charge
from models.incidents.doctrine import planning_rules
from models.incidents.incident import Incident
from models.incidents.resources import resources_at
from models.incidents.structure import label_of, structure_of
from models.incidents.versions import ActionPlan, plan_in, plans_of
from models.incidents.warned import warned_by
from models.intake.text import Name, Text
from models.logbook.checklists import Checklist, Step, load_changing_checklist, load_checklist
from models.logbook.log import refuse_held_names
from models.store.past import as_at, ids_ever, revisions
from models.store.record import Record

IN_CHARGE = "In charge"
"""The label under which an acknowledgement keeps the name of the person who gave it."""
NOBODY_NAMED = "nobody named"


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


def news_since_weather(desk: Desk, incident: Incident, earlier: ActionPlan, draft: Content) -> list[str]:
    """Name the warnings and the forecast that came after an earlier plan, if a draft keeps its local weather."""
    if not draft.weather or draft.weather != earlier.content.weather or not earlier.authorised_at:
        return []
    since = earlier.authorised_at.replace(second=0)
    news = [each.name for each in notices(desk, incident) if is_warning(desk, each) and each.at >= since]
    if set(draft.forecast) - set(earlier.content.forecast):
        news.append("the latest forecast")
    return news


def end_notice(desk: Desk, incident: Incident, notice: Notice) -> str:
    if not is_in_force(desk, notice):
        raise InputError(f"{notice.name} has already ended")
    with desk.store.change(f"Ended {notice.name}, {incident.name}") as change:
        desk.store.save(notice.replace(until=desk.clock.now()))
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
    operations = structure.holder("operations")
    details[desk.profile.say("Operations Officer")] = [operations.name, desk.phone(operations.phone)]
    for each in structure.ground:
        channel = f"channel {each.channel}" if each.channel else ""
        details[label_of(desk, each)] = [each.commander, channel, each.phone]
    return {name: ", ".join(filter(None, parts)) for name, parts in details.items()}


def _in_charge_at(desk: Desk, incident: Incident, at: datetime) -> dict[str, str]:
    """Who held each post at an earlier time, and who then led each team."""
    people = people_in_charge(desk, as_at(desk.store, incident, at))
    return people | {team.name: team.leader for team, _ in teams_as_at(desk, incident, at)}


def _with_who_acknowledged(checklist: Checklist) -> Checklist:
    """Name beside each tick the person who gave it, where the post has changed hands since."""
    steps = dict(checklist.steps)
    for name, tick in checklist.ticks.items():
        if tick.said and tick.said != checklist.says.get(name):
            note = f"By {tick.said.get(IN_CHARGE)}, who has since left this post"
            steps[name] = steps[name].model_copy(update={"note": note})
    return replace(checklist, steps=steps)


def _times_reinstated(desk: Desk, notice: Notice) -> int:
    """How often the ending of a warning was undone after a notice had gone out, which may have called it off."""
    history = revisions(desk.store, Notice, [notice.id])
    undone = [
        (ended.position, back.position)
        for ended, back in pairwise(history[1:])
        if ended.record and back.record and ended.record.until
        if not back.record.until or back.record.until > ended.record.until
    ]
    if not undone:
        return 0
    others = revisions(desk.store, Notice, set(ids_ever(desk.store, Notice)) - {notice.id})
    sent = [each.position for each in others if each.record and each.record.incident_id == notice.incident_id]
    return sum(any(start < position < end for position in sent) for start, end in undone)


def _warning_acknowledgements(desk: Desk, incident: Incident, notice: Notice, title: str) -> Checklist:
    """Whoever comes into a warning's area, or takes over a post there, while it is in force has to acknowledge it."""
    is_live = notice.id in {each.id for each in warnings_in_force(desk, incident)}
    end = desk.clock.now() if is_live else notice.until or desk.clock.now()
    warned = desk.store.cached(
        ("warned", notice.id),
        lambda: warned_by(desk, incident, notice, notice.recipients, notice.to_everyone, end),
    )
    names = list(warned.names)
    notes = _how_to_reach(desk, incident)
    if is_live:
        people = people_in_charge(desk, incident)
        if notice.to_everyone:
            names += [
                name for name in everyone_to_warn(desk, incident) if name not in warned.renamed.values()
            ]
    else:
        people = _in_charge_at(desk, incident, end)
        notes |= {name: f"{person} held this post when it ended" for name, person in people.items() if person}

    steps = {}
    says = {}
    for name in names:
        name_now = warned.renamed.get(name, name)
        note = notes.get(name_now, "")
        if name in warned.names and name not in (*warned.at_the_end, *notice.recipients):
            note = ". ".join(filter(None, ["Was in the warning's area, and has left it", note]))
        who = name if name == name_now else f"{name_now} (was {name})"
        steps[name] = Step(
            text=f"{who} has acknowledged", clause=planning_rules(desk).clauses.changes, note=note
        )
        if name_now in people:
            says[name] = {IN_CHARGE: people[name_now] or NOBODY_NAMED}
    editions = [notice.id]
    if times := _times_reinstated(desk, notice):
        editions += [f"{notice.id} again {number}" for number in range(1, times + 1)]
        says = {
            name: facts | {"Put back in force after it was called off": count(times, "time")}
            for name, facts in says.items()
        }
    return replace(load_changing_checklist(desk, editions, title, steps, says), about=incident.id)


def acknowledgements(desk: Desk, incident: Incident, notice: Notice) -> Checklist:
    title = f"{notice.name}, {incident.name}"
    if is_warning(desk, notice):
        return _warning_acknowledgements(desk, incident, notice, title)
    clause = planning_rules(desk).clauses.changes
    notes = _how_to_reach(desk, incident)
    people = people_in_charge(desk, incident)
    steps = {
        name: Step(text=f"{name} has acknowledged", clause=clause, note=notes.get(name, ""))
        for name in notice.recipients
    }
    says = {name: {IN_CHARGE: people[name]} for name in notice.recipients if people.get(name)}
    return _with_who_acknowledged(
        replace(load_checklist(desk, notice.id, title, steps, incident.id), says=says)
    )


def notices_to_chase(desk: Desk, incident: Incident) -> list[Notice]:
    """The notices that everyone should acknowledge. A briefing on a replaced plan gives way to one on its successor."""
    sent = notices(desk, incident)
    current = plan_in(desk, incident, "current")
    if not current or all(each.version != current.version for each in sent):
        return sent
    return [each for each in sent if is_warning(desk, each) or each.version in (0, current.version)]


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


def _with_new_leader(checklist: Checklist, name: str) -> str:
    before = checklist.outdated[name].said.get(IN_CHARGE) if name in checklist.outdated else None
    now = checklist.says.get(name, {}).get(IN_CHARGE)
    return f"{name} ({now}, who took over)" if before and now and before != now else name


def unacknowledged_warnings(
    desk: Desk, incident: Incident, name_leaders: bool = False
) -> dict[str, list[str]]:
    """Those who have not acknowledged each warning of danger, by the warning's name.

    With `name_leaders`, a post whose last holder did acknowledge is given with the name of its new one.
    """
    missing = {}
    for notice in notices(desk, incident):
        if is_warning(desk, notice):
            checklist = acknowledgements(desk, incident, notice)
            left = [name for name in checklist.steps if name not in checklist.ticks]
            missing[notice.name] = (
                [_with_new_leader(checklist, name) for name in left] if name_leaders else left
            )
    return {warning: names for warning, names in missing.items() if names}
