"""The absence that a drop-out or an early finish records: how long it lasts, and which shifts it takes."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta

from models.calls.call import Call, Instruction
from models.calls.listing import Callee, all_callees
from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.intake.text import LONGEST_NAME
from models.people.availability import Availability, shifts_of
from models.people.person import Person
from models.store.record import natural_id

_DAYS_OFFERED = 14


def end_of_night(desk: Desk, day: date) -> datetime:
    _, _, night_end = shifts_of(desk, day)
    return night_end


def shift_in_hand(callee: Callee) -> Instruction:
    if not callee.concerns:
        raise InputError(f"{callee.person.name} is not on the roster")
    return callee.concerns[0]


def usual_absence(desk: Desk, callee: Callee) -> datetime:
    """Until when someone who drops out is taken to be unavailable: the end of that day's night shift."""
    return max(end_of_night(desk, callee.day), shift_in_hand(callee).finish)


def absences(desk: Desk, callee: Callee) -> Iterator[tuple[datetime, str]]:
    """The times until which someone may be unavailable, each with its description. The usual one comes first."""
    clock = desk.clock
    usual = usual_absence(desk, callee)
    yield usual, f"{clock.stamp(usual)}, after {callee.day:%a} night"
    finish = shift_in_hand(callee).finish
    if finish < usual:
        yield finish, f"{clock.stamp(finish)}, this shift only"
    for days in range(_DAYS_OFFERED):
        day = clock.local(usual).date() + timedelta(days)
        end = end_of_night(desk, day)
        if end > usual:
            yield end, f"{clock.stamp(end)}, after {day:%a} night"


def next_shift_after(desk: Desk, person: Person, until: datetime) -> Instruction | None:
    """The first shift for which a person would still be rostered, after an absence that ends at this time."""
    own = [callee for callee in all_callees(desk, followed_only=True) if callee.person.id == person.id]
    later = [each for callee in own for each in callee.to_do if each.start >= until]
    return min(later, key=lambda instruction: instruction.start, default=None)


def shift_before(desk: Desk, callee: Callee) -> Instruction | None:
    """An earlier shift that a person has yet to finish, and that dropping out of this one leaves alone."""
    own = (each for each in all_callees(desk, followed_only=True) if each.person.id == callee.person.id)
    start = shift_in_hand(callee).start
    return next((shift for each in own for shift in each.to_do if shift.finish <= start), None)


def absence_id(call: Call) -> str:
    return natural_id("drop-out", call.id)


def save_absence(desk: Desk, call: Call, start: datetime, end: datetime, why: str) -> None:
    """The absence lies over what the person had said before, so that taking it back restores that."""
    if desk.store.get(Person, call.person_id):
        absence = Availability(
            id=absence_id(call),
            person_id=call.person_id,
            start=start,
            end=end,
            available=False,
            note=why[:LONGEST_NAME],
        )
        desk.store.save(absence)


def remove_absences(desk: Desk, calls: Sequence[Call]) -> None:
    desk.store.remove(*desk.store.find(Availability, id=[absence_id(call) for call in calls]))


def falls_in(instruction: Instruction, start: datetime, end: datetime) -> bool:
    return instruction.start < end and start < instruction.finish


def other_days_lost(desk: Desk, callee: Callee, until: datetime) -> list[Callee]:
    """The person on each other roster that they would leave, by being absent from this shift until a time."""
    start = shift_in_hand(callee).start
    return [
        other
        for other in all_callees(desk, followed_only=True)
        if other.person.id == callee.person.id
        and (other.source, other.day) != (callee.source, callee.day)
        and any(falls_in(each, start, until) for each in other.to_do)
    ]


def describe_days_lost(others: Sequence[Callee]) -> str:
    return listed((f"{other.day:%A}'s {other.to_do[0].title}" for other in others), most=3)


def reason_given(desk: Desk, call: Call) -> str:
    """Why someone dropped out, as it was noted with their absence."""
    absence = desk.store.get(Availability, absence_id(call))
    return absence.note if absence else ""
