"""Someone who acts in a role until its late occupant arrives, and the hours of a role that nobody covers."""

from dataclasses import dataclass
from datetime import datetime

from models.desk import Desk
from models.errors import InputError
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.staffing import as_it_stands, keep_time_acted, occupant


@dataclass(frozen=True)
class ActingCandidate:
    person: Person
    minutes: int | None
    """Their drive from home."""
    own_seat: Seat | None
    """Their role in the same team, which they would keep."""
    obstacle: str


def awaited_until(roster: Roster, seat: Seat) -> datetime | None:
    """When a seat's occupant can start, if they are late and that time has yet to come."""
    arrives = roster.late_start(seat) if roster.is_filled(seat) else None
    return arrives if arrives and arrives > roster.diary.clock.now() else None


def _hours_to_act(roster: Roster, seat: Seat) -> Imt:
    if not (arrives := awaited_until(roster, seat)):
        raise InputError(f"Nobody is late as {seat.name}")
    return seat.team.part(start=roster.takes_over_at(seat), finish=arrives)


def acting_candidates(roster: Roster, seat: Seat) -> list[ActingCandidate]:
    """Everyone qualified to act in a late person's role. Team-mates who are free to come first, then the nearest."""
    hours = _hours_to_act(roster, seat)
    found = [
        ActingCandidate(
            fit.person,
            fit.minutes,
            roster.seat_in_team(seat.team, fit.person),
            roster.obstacle_to_acting(seat, fit.person, hours),
        )
        for fit in roster.pool.qualified(seat)
        if fit.person.id != occupant(roster, seat).id
    ]
    return sorted(found, key=lambda each: (bool(each.obstacle), not each.own_seat))


def pick_acting(desk: Desk, seen: Roster, seat: Seat, person: Person) -> str:
    """Roster someone for the hours until a seat's occupant arrives."""
    with desk.store.change("") as change:
        roster, seat = as_it_stands(desk, seen, seat)
        hours = _hours_to_act(roster, seat)
        if obstacle := roster.obstacle_to_acting(seat, person, hours):
            raise InputError(f"{person.name} cannot act in this role: {obstacle}")
        if roster.stored[seat.id].acting_id != person.id:
            keep_time_acted(desk, roster, seat, desk.clock.now())
        desk.store.save(roster.stored[seat.id].replace(acting_id=person.id, acting_until=hours.finish))
        change.summary = f"{person.name} acts as {seat.name} until {desk.clock.time(hours.finish)}"
    return change.summary


def remove_acting(desk: Desk, seen: Roster, seat: Seat) -> str:
    with desk.store.change("") as change:
        roster, seat = as_it_stands(desk, seen, seat)
        if not (acting := roster.acting(seat)):
            raise InputError(f"Nobody is acting as {seat.name}")
        keep_time_acted(desk, roster, seat, desk.clock.now())
        desk.store.save(roster.stored[seat.id].replace(acting_id="", acting_until=None))
        change.summary = f"{acting.person.name} no longer acts as {seat.name}"
    return change.summary


def describe_acting(roster: Roster, seat: Seat) -> str:
    """A sentence on who acts in a seat. It is empty if nobody does."""
    if not (acting := roster.acting(seat)):
        return ""
    name = acting.person.name
    if acting.obstacle:
        return f"{name} can no longer act as {seat.title}: {acting.obstacle}"
    text = f"{name} acts as {seat.title} until {roster.diary.clock.time(acting.hours.finish)}"
    own_seat = roster.seat_in_team(seat.team, acting.person)
    return f"{text}, as well as being {own_seat.title}" if own_seat else text


def hours_before_arrival(roster: Roster, seat: Seat) -> str:
    """The hours in which nobody holds a late person's role, as 'until 10:00'. It is empty if none is to come."""
    time = roster.diary.clock.time
    if not (arrives := awaited_until(roster, seat)):
        return ""
    since = roster.takes_over_at(seat)
    acting = roster.acting(seat)
    if acting and not acting.obstacle:
        since = max(acting.hours.finish, since or acting.hours.finish)
    if not since:
        return f"until {time(arrives)}"
    return f"from {time(since)} to {time(arrives)}" if since < arrives else ""


def part_shift_gaps(roster: Roster, region: str | None = None) -> dict[Seat, str]:
    """The required seats that are filled, but have nobody for some of the hours to come, with those hours."""
    gaps = {}
    for seat in roster.seats(region):
        if not seat.required or not roster.is_filled(seat):
            continue
        hours = [hours_before_arrival(roster, seat)]
        if leaves := roster.leaves_early(seat):
            hours.append(f"from {roster.diary.clock.time(leaves)}")
        if any(hours):
            gaps[seat] = " and ".join(filter(None, hours))
    return gaps
