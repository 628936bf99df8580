"""Who holds which version of the plan (JSOP 03.03, 5)."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import Field

from models.common.clock import Moment
from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.incidents.assigning import teams_at
from models.incidents.closed_ground import closed_places
from models.incidents.doctrine import planning_rules
from models.incidents.incident import Incident
from models.incidents.structure import label_of, structure_of
from models.incidents.versions import ActionPlan, plans_of
from models.intake.text import LONGEST_NAME, Name, Short, fold
from models.store.record import Record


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


def people_in_the_field(desk: Desk, incident: Incident) -> dict[str, str]:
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
    return list(people_in_the_field(desk, incident))


def people_in_charge(desk: Desk, incident: Incident) -> dict[str, str]:
    """Those in the field, and then the other resources, each with its leader."""
    people = people_in_the_field(desk, incident)
    present = [each for each in incident.resources if each.status != "released"]
    return people | {each.name: each.leader for each in present if each.name not in people}


def _person_holding(desk: Desk, incident: Incident, holder: str) -> str:
    """Who takes a copy for a post or a resource. One with nobody in charge goes by its own name."""
    is_resource = any(each.name == holder for each in incident.resources)
    return people_in_charge(desk, incident).get(holder) or (holder if is_resource else "")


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


def _carried_by(person: str, held: Mapping[str, list[Copy]], posts: Container[str]) -> list[Copy]:
    """The copies that someone was given for a post under its old name. `posts` are those that were not renamed."""
    of_old_posts = (copy for key, copies in held.items() if key not in posts for copy in copies)
    return [copy for copy in of_old_posts if fold(copy.person) == fold(person)]


def holders(desk: Desk, incident: Incident) -> list[Holder]:
    """Return everyone who should have the plan, and anyone else who was given it and has not left.

    Once the incident is closed the list is a record, and keeps those who have left the field.
    """
    plans = plans_of(desk, incident)
    current = {plan.mark for plan in plans if plan.status == "current"}
    waiting = {plan.mark for plan in plans if plan.status == "waiting"}
    for_later = {
        plan.mark for plan in plans if plan.status != "current" and plan.content.start > desk.clock.now()
    }
    held = _copies_held(desk, incident)
    people = people_in_charge(desk, incident)
    expected = [*people, *planning_rules(desk).line_of_control]
    names = {fold(name): name for name in expected}
    for key, copies in held.items():
        was_in_the_field = bool(copies[-1].person)  # such a holder is expected until they leave it
        if not was_in_the_field or incident.status == "closed":
            names.setdefault(key, copies[-1].holder)

    closed = {fold(label_of(desk, each.place)) for each in closed_places(desk, incident)}
    for key, name in names.items():
        if people.get(name):
            held[key] = [*_carried_by(people[name], held, {*names, *closed}), *held.get(key, ())]

    everyone = []
    for key, name in names.items():
        in_charge = "" if incident.status == "closed" else fold(people.get(name, ""))
        own = [
            each for each in held.get(key, ()) if not in_charge or fold(each.person) in ("", key, in_charge)
        ]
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
            person=_person_holding(desk, incident, holder),
        )
        desk.store.save(copy)
    return change.summary


def give_to_all(desk: Desk, incident: Incident, plan: ActionPlan) -> str:
    """Record a copy for everyone on the list who does not hold this plan."""
    with desk.store.change("") as change:
        without = [
            each.name
            for each in holders(desk, incident)
            if all(not copy or copy.plan_mark != plan.mark for copy in (each.copy, each.next_copy))
        ]
        if not without:
            raise InputError(f"Everyone has {plan.name} already")
        for name in without:
            give(desk, incident, plan, name)
        change.summary = f"Gave {plan.name} to {listed(without, most=len(without))}, {incident.name}"
    return change.summary


def number_of(desk: Desk, copy: Copy) -> str:
    """The number that is printed on a copy."""
    same_version = desk.store.find(ActionPlan, incident_id=copy.incident_id, version=copy.version)
    given = (plan for plan in same_version if len(same_version) == 1 or plan.mark == copy.plan_mark)
    return next((plan.number for plan in given), str(copy.version))
