"""Confirmed roles that a drop-out from an earlier shift has put in doubt."""

from collections.abc import Sequence

from models.calls.call import Call
from models.calls.doubts import dropped_out_since_confirming, recent_drop_outs
from models.calls.listing import callee_of
from models.desk import Desk
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.call_source import ROSTER_CALLS
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.turns import yet_to_hand_over


def drop_out_since_confirming(desk: Desk, roster: Roster, seat: Seat) -> Call | None:
    seating = roster.seatings.get(seat.id)
    if not seating or all(call.person_id != seating.person_id for call in recent_drop_outs(desk)):
        return None
    callee = callee_of(desk, ROSTER_CALLS, roster.day, seating.person_id)
    return dropped_out_since_confirming(desk, callee) if callee else None


def _in_doubt(desk: Desk, roster: Roster, seats: Sequence[Seat]) -> list[Seat]:
    dropped_out = {call.person_id for call in recent_drop_outs(desk)}
    theirs = [seat for seat in seats if (person := roster.person(seat)) and person.id in dropped_out]
    return [seat for seat in theirs if drop_out_since_confirming(desk, roster, seat)]


def yet_to_answer(roster: Roster, seat: Seat) -> Person | None:
    """Whoever is to hold a seat before its occupant does, and has not confirmed."""
    return next((each.person for each in yet_to_hand_over(roster, seat) if not each.has_confirmed), None)


def count_confirmed(desk: Desk, roster: Roster, seats: Sequence[Seat]) -> int:
    """How many of these seats are confirmed.

    A seat is not, if its person has since dropped out of an earlier shift, or if an earlier holder has not answered.
    """
    doubtful = {*_in_doubt(desk, roster, seats), *(seat for seat in seats if yet_to_answer(roster, seat))}
    return roster.confirmed(seats) - roster.confirmed(list(doubtful))


def _controllers_seat(roster: Roster, team: Imt) -> Seat | None:
    """A team's first controller's seat that is filled."""
    return next((seat for seat in roster.seats_in(team) if seat.least_level and roster.is_filled(seat)), None)


def has_unconfirmed_controller(desk: Desk, roster: Roster, team: Imt) -> bool:
    """Whether a team's Incident Controller is rostered, but cannot yet be counted on to come."""
    seat = _controllers_seat(roster, team)
    return seat is not None and not count_confirmed(desk, roster, [seat])


def controller_to_ring(roster: Roster, team: Imt) -> str:
    """Name whoever has yet to confirm as a team's controller: an earlier holder, or else the role's occupant."""
    seat = _controllers_seat(roster, team)
    person = (yet_to_answer(roster, seat) or roster.person(seat)) if seat else None
    return person.name if person else ""


def names_to_check_again(desk: Desk, roster: Roster, region: str) -> list[str]:
    """Name those in a region's teams who confirmed, and then dropped out of an earlier shift."""
    seats = _in_doubt(desk, roster, roster.seats(region))
    return list(dict.fromkeys(person.name for seat in seats if (person := roster.person(seat))))
