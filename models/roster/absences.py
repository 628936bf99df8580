"""What new word of people's availability would cost the rosters that have yet to finish."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from models.common.words import listed
from models.desk import Desk
from models.people.availability import Availability, available, by_person, with_later_word
from models.people.person import Person
from models.roster.call_source import ROSTER_CALLS
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat


class _Shift(NamedTuple):
    roster: Roster
    seat: Seat
    person: Person


def _coming_shifts(desk: Desk) -> Iterator[_Shift]:
    """Each rostered role in a shift that has yet to finish."""
    for day in sorted(ROSTER_CALLS.open_days(desk)):
        roster = load_roster(desk, day, with_candidates=False)
        for seat in roster.seats():
            person = roster.person(seat)
            if person and seat.team.finish > desk.clock.now():
                yield _Shift(roster, seat, person)


def _describe(shifts: Iterable[_Shift]) -> str:
    lost = [
        f"{person.name} ({seat.title}, {roster.day:%a})"
        for roster, seat, person in shifts
        if roster.is_filled(seat)
    ]
    return f"The roster loses {listed(lost, most=3)}" if lost else ""


def _cut_short(desk: Desk, spans: Sequence[Availability]) -> Iterator[tuple[_Shift, datetime | None]]:
    """The shifts that these spans stop someone working in full, each with any time until which they keep the role."""
    given = by_person(spans)
    for shift in _coming_shifts(desk):
        roster, seat, person = shift
        if person.id not in given or "unavailable" in roster.seatings[seat.id].excused:
            continue
        afterwards = with_later_word(desk, roster.diary.spans.get(person.id, ()), given[person.id])
        can_work, _ = available(afterwards, seat.team.on_duty_from, seat.team.finish, desk.clock)
        if can_work is False:
            yield shift, roster.leaves_early(seat, afterwards)


def lost_to_absence(desk: Desk, spans: Sequence[Availability]) -> str:
    """Name the rostered people who could no longer work their shift. It is empty if there are none."""
    return _describe(shift for shift, stays_until in _cut_short(desk, spans) if not stays_until)


def cover_needed(desk: Desk, spans: Sequence[Availability]) -> str:
    """Name the rostered people who would keep their role only until they must leave. It is empty if there are none."""
    leaving = [
        f"{shift.person.name} ({shift.seat.title}, from {desk.clock.time(stays_until)})"
        for shift, stays_until in _cut_short(desk, spans)
        if stays_until
    ]
    return f"Pick cover for {listed(leaving, most=3)}" if leaving else ""


def lost_to_changes(desk: Desk, changed: Iterable[Person]) -> str:
    """Name the rostered people who could no longer fill their roles, if they were stored as given here."""
    afterwards = {person.id: person for person in changed}

    def is_lost(roster: Roster, seat: Seat, person: Person) -> bool:
        seating = roster.seatings[seat.id]
        is_remote = bool(seating.remote or seating.shared)
        return person.id in afterwards and bool(roster.pool.objection(seat, afterwards[person.id], is_remote))

    return _describe(shift for shift in _coming_shifts(desk) if is_lost(*shift)) if afterwards else ""
