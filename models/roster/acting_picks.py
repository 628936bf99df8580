"""Picking who acts in a late person's role, and taking them off it."""

from dataclasses import dataclass

from models.desk import Desk
from models.errors import InputError
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.acting import acting_in, obstacle_to_acting
from models.roster.driving import late_if_picked
from models.roster.holders import late_holder, rostered_holders
from models.roster.picks import as_it_stands
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.vacating import keep_time_acted


@dataclass(frozen=True)
class ActingCandidate:
    person: Person
    minutes: int | None
    """Their drive from home."""
    own_seat: Seat | None
    """Their role in the same team, which they would keep."""
    obstacle: str
    level: int = 0
    """The level of their qualification, for a role that has levels."""


def _hours_left_to_act(roster: Roster, seat: Seat) -> Imt:
    if not (late := late_holder(roster, seat)):
        raise InputError(f"Nobody is late as {seat.name}")
    hours = seat.team.part(start=late.instruction.start, finish=late.there_from)
    return hours.part(start=roster.diary.clock.now())


def _deputises(own_seat: Seat | None, seat: Seat) -> bool:
    return own_seat is not None and own_seat.title == f"Deputy {seat.title}"


def _too_far(roster: Roster, seat: Seat, person: Person, hours: Imt) -> str:
    arrives = None if roster.seat_in_team(seat.team, person) else late_if_picked(roster, seat, person)
    return (
        f"not there until {roster.diary.clock.time(arrives)}" if arrives and arrives >= hours.finish else ""
    )


def acting_candidates(roster: Roster, seat: Seat) -> list[ActingCandidate]:
    """Everyone qualified to act in a late person's role. Its deputy comes first, then team-mates, then the nearest.

    The role's deputy is listed even if they are not qualified, since the officer will think of them first.
    """
    hours = _hours_left_to_act(roster, seat)
    rostered = {each.person.id for each in rostered_holders(roster, seat)}
    found = [
        ActingCandidate(
            fit.person,
            fit.minutes,
            roster.seat_in_team(seat.team, fit.person),
            obstacle_to_acting(roster, seat, fit.person, hours) or _too_far(roster, seat, fit.person, hours),
            (fit.held.level or 0) if seat.least_level else 0,
        )
        for fit in roster.pool.qualified(seat)
        if fit.person.id not in rostered
    ]
    for own_seat in roster.seats_in(seat.team):
        person = roster.person(own_seat) if _deputises(own_seat, seat) else None
        if person and not roster.pool.fit(seat, person):
            found.append(ActingCandidate(person, None, own_seat, roster.pool.objection(seat, person)))
    return sorted(
        found, key=lambda each: (bool(each.obstacle), not _deputises(each.own_seat, seat), not each.own_seat)
    )


def pick_acting(desk: Desk, seen: Roster, seat: Seat, person: Person) -> str:
    """Roster someone for the hours until a late person arrives, in place of anyone who was to act."""
    with desk.store.change("") as change:
        roster, seat = as_it_stands(desk, seen, seat)
        hours = _hours_left_to_act(roster, seat)
        if obstacle := obstacle_to_acting(roster, seat, person, hours):
            raise InputError(f"{person.name} cannot act in this role: {obstacle}")
        stored = roster.stored[seat.id]
        start = stored.acting_from
        if stored.acting_id != person.id:
            now = desk.clock.now().replace(second=0, microsecond=0)
            keep_time_acted(desk, roster, seat, now)
            start = now if now > seat.team.on_duty_from else None
        desk.store.save(stored.with_acting(person.id, start, hours.finish))
        change.summary = f"{person.name} acts as {seat.name} until {desk.clock.time(hours.finish)}"
    return change.summary


def remove_acting(desk: Desk, seen: Roster, seat: Seat) -> str:
    with desk.store.change("") as change:
        roster, seat = as_it_stands(desk, seen, seat)
        if not (acting := acting_in(roster, seat)):
            raise InputError(f"Nobody is acting as {seat.name}")
        keep_time_acted(desk, roster, seat, desk.clock.now())
        desk.store.save(roster.stored[seat.id].without_acting())
        change.summary = f"{acting.person.name} no longer acts as {seat.name}"
    return change.summary
