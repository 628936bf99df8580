"""Conflicts of meaning over people: one person listed twice, or rostered in two seats at once."""

from collections.abc import Hashable, Iterator
from datetime import timedelta
from functools import partial
from itertools import combinations
from typing import Any

from models.calls.call import Call
from models.desk import Desk
from models.exchange.conflicts.model import Conflict, side
from models.exchange.conflicts.pairs import both_ways, conflict_key, pairs_sharing
from models.exchange.conflicts.ruling import Ruling
from models.exchange.describing import title, values_of
from models.intake.phones import phone_key
from models.intake.text import fold
from models.people.availability import Availability, by_person, disagree
from models.people.person import Person, id_key
from models.readiness.decisions import Imt
from models.roster.picks import empty_seat
from models.roster.roster import load_roster
from models.roster.seats import Seating, sitting_twice
from models.store.kinds import children_of
from models.store.record import Record, natural_id

_IDENTIFYING_FIELDS = ("id", "name", "member_id", "agency", "phone")
_SHOWN_FIELDS = ["name", "member_id", "agency", "home", "phone", "qualifications"]


def _identities(row: Any) -> Iterator[Hashable]:
    """The keys by which two rows of `_IDENTIFYING_FIELDS` look like one person."""
    _, name, member_id, agency, phone = row
    if member_id:
        yield (id_key(member_id), fold(agency))
    if phone:
        yield ("phone", name.casefold(), phone_key(phone) or phone)


def _twins(desk: Desk) -> list[tuple[Person, Person]]:
    """The pairs of people who look like one person, and whom no officer has ruled to be two."""
    rows = sorted(desk.store.values(Person, _IDENTIFYING_FIELDS))
    id_pairs = [(one.id, other.id) for one, other in pairs_sharing(rows, _identities)]
    ruling_ids = {pair: natural_id("ruling", conflict_key("twins", *pair)) for pair in id_pairs}
    ruled = desk.store.by_id(Ruling, ruling_ids.values())
    people = desk.store.by_id(Person, {person_id for pair in id_pairs for person_id in pair})
    twins = []
    for (one_id, other_id), ruling_id in ruling_ids.items():
        if ruling_id not in ruled:
            twins.append((people[one_id], people[other_id]))
    return twins


def _join_people(desk: Desk, kept: Person, dropped: Person) -> None:
    """Move all that refers to one person over to the other, and remove the one that is dropped."""
    store = desk.store
    to_move: list[Record] = []
    for kind, _ in children_of(Person.table().name):
        to_move += store.find(kind, person_id=dropped.id)
    to_move += store.find(Call, person_id=dropped.id)
    for record in to_move:
        store.overrule(type(record), record.id, {"person_id": kept.id})
    store.overrule(Person, dropped.id, None)


def _listed_twice(desk: Desk, one: Person, other: Person) -> Conflict:
    sides = []
    for kept, dropped in both_ways(one, other):
        values = values_of(desk, kept, _SHOWN_FIELDS)
        choose = partial(_join_people, desk, kept, dropped)
        sides.append(side(desk, kept, values, "One person: keep these details", choose))
    if fold(one.name) == fold(other.name):
        text = f"{one.name} is listed twice"
    else:
        text = f"{one.name} and {other.name} both have the id {one.member_id}"
    return Conflict(
        key=conflict_key("twins", one.id, other.id),
        kind="person-twice",
        text=text,
        sides=sides,
        note="Roles and availability go to the one that is kept.",
        both="They are two people",
        records=[one.id, other.id],
    )


def _vacate(desk: Desk, team: Imt, seating: Seating) -> None:
    roster = load_roster(desk, team.day, with_candidates=False)
    for seat in roster.seats_in(team):
        if seat.id == seating.id:
            empty_seat(desk, roster, seat)
            return
    desk.store.remove(seating)


def _double_booked(desk: Desk, teams: dict[str, Imt], one: Seating, other: Seating) -> Conflict:
    sides = []
    for kept, dropped in both_ways(one, other):
        team = teams[kept.imt_id]
        roster = load_roster(desk, team.day, with_candidates=False)
        values = {
            "seat": title(desk, kept),
            "at": f"{team.icc}, {team.hours(desk.clock)}",
            "call": roster.seatings.get(kept.id, kept).contact or "not asked",
        }
        choose = partial(_vacate, desk, teams[dropped.imt_id], dropped)
        sides.append(side(desk, kept, values, "Keep them here, and empty the other role", choose))
    first = teams[one.imt_id]
    second = teams[other.imt_id]
    who = title(desk, desk.store.get(Person, one.person_id))
    return Conflict(
        key=conflict_key("seats", one.id, other.id),
        kind="double-booked",
        text=f"{who} is rostered in both {first.name} and {second.name}, {desk.clock.day(first.day)}",
        sides=sides,
        note="They cannot be in both.",
        records=[one.id, other.id],
    )


def _span_words(desk: Desk, span: Availability) -> str:
    hours = f"{desk.clock.stamp(span.start)} to {desk.clock.time(span.end)}"
    if not span.available:
        return f"not available {hours}"
    return f"available only {hours}" if span.only else f"available {hours}"


def _availability_clashes(desk: Desk) -> Iterator[Conflict]:
    coming = desk.store.find(Availability, Availability.table().c.end > desk.clock.now())
    coming.sort(key=lambda span: span.id)
    for person_id, spans in by_person(coming).items():
        for one, other in combinations(spans, 2):
            if not disagree(one, other):
                continue
            who = title(desk, desk.store.get(Person, person_id))
            day = desk.clock.day(desk.clock.local(max(one.start, other.start)).date())
            sides = [
                side(
                    desk,
                    kept,
                    {"says": _span_words(desk, kept)},
                    "Keep this",
                    partial(desk.store.remove, dropped),
                )
                for kept, dropped in both_ways(one, other)
            ]
            yield Conflict(
                key=conflict_key("availability", one.id, other.id),
                kind="availability",
                text=f"Two sites differ on when {who} is available, {day}",
                sides=sides,
                note="The fewer hours stand until you choose.",
                records=[one.id, other.id],
            )


def people_clashes(desk: Desk) -> Iterator[Conflict]:
    yield from _availability_clashes(desk)
    twins = _twins(desk)
    for one, other in twins:
        yield _listed_twice(desk, one, other)

    # Twins with the same name count as one person, so a seat for each of them is a double booking.
    same_person = {other.id: one.id for one, other in twins if fold(one.name) == fold(other.name)}
    yesterday = desk.clock.today() - timedelta(days=1)
    teams = {team.id: team for team in desk.store.find(Imt, Imt.table().c.day >= yesterday)}
    overlapping = sitting_twice(desk.store, teams, lambda person_id: same_person.get(person_id, person_id))
    seat_pairs = [sorted(pair, key=lambda seating: seating.id) for pair in overlapping]
    seat_pairs.sort(key=lambda pair: [seating.id for seating in pair])
    for one_seat, other_seat in seat_pairs:
        yield _double_booked(desk, teams, one_seat, other_seat)
