"""Changing the stored roster: the fill, a pick by hand, and emptying a seat."""

from datetime import date

from models.desk import Desk
from models.errors import ConflictError, InputError
from models.roster.fill import best_fill
from models.roster.people import Person
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat, Seating
from models.words import count


def seating_for(seat: Seat, person: Person, by_hand: bool = False) -> Seating:
    return Seating(id=seat.id, imt_id=seat.team.id, role=seat.role, person_id=person.id, by_hand=by_hand)


def fill_roster(desk: Desk, day: date, region: str | None = None) -> str:
    """Fill one region's seats, or the state's. Picks by hand stay, and so do other regions' people."""
    with desk.store.change("") as change:
        roster = load_roster(desk, day)
        scope = roster.seats(region)
        if not scope:
            raise InputError("There are no teams to fill", "Record a decision first.")
        if not roster.pool.people:
            raise InputError("There are no people to seat", "Add or import them on the People screen.")
        seats = [seat for seat in scope if not (roster.is_filled(seat) and roster.seatings[seat.id].by_hand)]
        open_ids = {seat.id for seat in seats}
        sitting = {seat.id: roster.seatings[seat.id].person_id for seat in seats if roster.is_filled(seat)}
        fill = best_fill(
            roster.pool,
            seats,
            lambda seat, person: all(other.id in open_ids for other in roster.commitments(seat, person)),
            sitting,
        )
        stored = {key: roster.seatings[key] for key in sorted(open_ids) if key in roster.seatings}
        desk.store.remove(*(seating for key, seating in stored.items() if key not in fill.seated))
        desk.store.save(
            *(seating_for(s, fill.seated[s.id]).over(stored.get(s.id)) for s in seats if s.id in fill.seated)
        )
        moved = sum(key not in fill.seated or fill.seated[key].id != held for key, held in sitting.items())
        filled = len(scope) - len(seats) + len(fill.seated)
        change.summary = (
            f"Filled {filled} of {count(len(scope), 'seat')} for {region or 'the state'}, {desk.clock.day(day)}"
            + (f", moving {count(moved, 'person', 'people')}" if moved else "")
            + ("" if fill.optimal else " (not proven the best)")
        )
    return change.summary


def _as_it_stands(desk: Desk, seen: Roster, seat: Seat) -> tuple[Roster, Seat]:
    roster = load_roster(desk, seen.day)
    current = next((each for each in roster.seats() if each.id == seat.id), None)
    if current is None or roster.seatings.get(seat.id) != seen.seatings.get(seat.id):
        raise ConflictError("That seat was changed at another desk", "Look at it again.")
    return roster, current


def pick(desk: Desk, seen: Roster, seat: Seat, person: Person) -> str:
    """Seat someone by hand, moving them from the seat that the officer saw them in."""
    with desk.store.change(f"Seated {person.name} as {seat.name}") as change:
        shown = [other.id for other in seen.commitments(seat, person)]
        roster, seat = _as_it_stands(desk, seen, seat)
        candidate = next((c for c in roster.candidates(seat) if c.fit.person.id == person.id), None)
        if not candidate or not candidate.allowed:
            why = candidate.why if candidate else roster.pool.objection(seat, person) or "not available"
            raise InputError(f"{person.name} cannot take this seat: {why}")
        if candidate.leaves:
            if candidate.leaves.id not in shown:
                raise ConflictError(f"Another desk has just seated {person.name} as {candidate.leaves.name}")
            desk.store.remove(roster.seatings[candidate.leaves.id])
            change.summary += f", which empties {candidate.leaves.name}"
        desk.store.save(seating_for(seat, person, by_hand=True).over(roster.seatings.get(seat.id)))
    return change.summary


def empty_seat(desk: Desk, seen: Roster, seat: Seat) -> str:
    person = seen.person(seat)
    if person is None:
        raise InputError("That seat is already empty")
    with desk.store.change(f"Took {person.name} out of {seat.name}") as change:
        desk.store.remove(seen.seatings[seat.id])
    return change.summary
