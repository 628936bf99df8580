"""The answer for one seat, and calling a team in (3.2.2). `models/calls` keeps the calls themselves."""

from datetime import datetime

from models.calls.listing import Callee, callee_of
from models.calls.recording import drop_out, record_calls, take_back
from models.common.words import count, listed
from models.desk import Desk
from models.errors import InputError, located
from models.readiness.decisions import Imt, add_note
from models.roster.call_source import ROSTER_CALLS
from models.roster.holders import rostered_holders
from models.roster.instructions import is_called_in
from models.roster.overtime import Tired, newly_tired, set_limits_aside
from models.roster.picks import as_it_stands, occupant
from models.roster.roster import Roster
from models.roster.seats import Contact, Seat, Seating
from models.roster.turns import holder_of
from models.roster.vacating import release_needless_cover

_MOST_AWAITED_NAMED = 2


def callee_in(desk: Desk, roster: Roster, seat: Seat) -> Callee:
    """The occupant of a seat, as the call list sees them."""
    person = occupant(roster, seat)
    callee = callee_of(desk, ROSTER_CALLS, roster.day, person.id)
    if not callee or not callee.postings:
        raise InputError(f"{person.name} is no longer on the roster")
    return callee


def set_contact(desk: Desk, seen: Roster, seat: Seat, contact: Contact, arrived: bool = False) -> str:
    """Record the answer of a seat's occupant. Declining makes them unavailable for the team's hours.

    The answer is also copied to the stored seating, where scripts that were written for release 0.1 look for it.
    """
    person = occupant(seen, seat)
    word = "has arrived" if arrived else {"": "is not yet asked", "asked": "was asked"}.get(contact, contact)
    with desk.store.change(f"{person.name} {word}: {seat.name}") as change:
        roster, seat = as_it_stands(desk, seen, seat)
        callee = callee_in(desk, roster, seat)
        seating = roster.seatings[seat.id]
        if contact == "declined":
            drop_out(desk, callee, seat.team.finish)
        elif contact:
            if contact == "asked" and seating.contact == "confirmed":
                take_back(desk, callee)
            record_calls(desk, [callee], "arrived" if arrived else contact)
        elif seating.contact:
            take_back(desk, callee)
        arrival = (seating.arrived_at or desk.clock.now()) if arrived else None
        (stored,) = desk.store.find(Seating, id=seat.id)
        desk.store.save(stored.replace(contact=contact, arrived_at=arrival))
    return change.summary


def on_call(roster: Roster, team: Imt) -> list[Seat]:
    """The seats that a call-in brings: those that are not Positioned, and all of them if it is before the start."""
    return [seat for seat in roster.seats_in(team) if seat.posture != "positioned" or is_called_in(seat)]


def _has_someone(roster: Roster, seat: Seat) -> bool:
    return bool(roster.handover(seat)) or roster.is_filled(seat)


def awaited(roster: Roster, team: Imt) -> list[Seat]:
    """After a call-in: each seat whose person has yet to arrive, and every required seat with nobody to come.

    Where a seat is to change hands, its person is the one who holds it first.
    """
    seats = []
    for seat in on_call(roster, team):
        if _has_someone(roster, seat):
            holders = rostered_holders(roster, seat)
            in_turn = holders[0] if roster.handover(seat) else holders[-1]
            if not in_turn.has_arrived:
                seats.append(seat)
        elif seat.required:
            seats.append(seat)
    return seats


def describe_awaited(roster: Roster, team: Imt, coming: str) -> str:
    """Count the people who are still `coming` apart from the roles that have nobody to come."""
    seats = awaited(roster, team)
    people = sum(_has_someone(roster, seat) for seat in seats)
    vacant = len(seats) - people
    if not vacant:
        names = [person.name for seat in seats if (person := holder_of(roster, seat))]
        return f"{listed(names) if 0 < len(names) == people <= _MOST_AWAITED_NAMED else people} {coming}"
    roles = f"{count(vacant, 'required role')} vacant"
    return f"{people} {coming}, and {roles}" if people else roles


def tired_by_call_in(roster: Roster, team: Imt, at: datetime, finish: datetime | None = None) -> Tired:
    return newly_tired(roster, team.replace(called_at=at, finish=finish or team.finish))


def call_in(
    desk: Desk,
    roster: Roster,
    team: Imt,
    by: str,
    at: datetime,
    why: str = "",
    finish: datetime | None = None,
    reason: str = "",
) -> str:
    """Call a team in. Before its start, that lengthens its shift, unless `finish` ends it earlier too.

    A `reason` sets aside the fatigue limits that this breaks. Without one, those people's roles show as vacant.
    """
    if team.called_at or team.ended_at or not on_call(roster, team):
        raise InputError(f"{team.name} has nobody left to call in")
    finish = finish or team.finish
    if at >= finish:
        raise InputError(f"That is after {team.name} finishes", field="at")
    with desk.store.change(f"Called in {team.name} to {team.icc}") as change, located():
        tired = tired_by_call_in(roster, team, at, finish)
        (called,) = desk.store.save(team.replace(called_at=at, finish=finish))
        release_needless_cover(desk, roster, called)
        note = f"{change.summary}, by {by}"
        if why:
            note += f": {why}"
        if finish != team.finish:
            note += f". It now finishes at {desk.clock.time(finish)}"
        if tired and reason:
            note += f". {set_limits_aside(desk, roster, tired, reason)}"
        elif tired:
            change.summary += f". {count(len(tired), 'person is', 'people are')} now over a fatigue limit"
        add_note(desk, team.day, team.region, note, at)
    return change.summary
