"""What new word of people's availability would cost the rosters that have yet to finish."""

from collections.abc import Collection, Iterable, Iterator, Sequence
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


def lost_to_absence(desk: Desk, spans: Sequence[Availability]) -> str:
    """Name the rostered people who could no longer work their shift. It is empty if there are none."""
    given = by_person(spans)

    def is_lost(roster: Roster, seat: Seat, person: Person) -> bool:
        afterwards = with_later_word(desk, roster.diary.spans.get(person.id, ()), given[person.id])
        can_work, _ = available(afterwards, seat.team.on_duty_from, seat.team.finish, desk.clock)
        return can_work is False and "unavailable" not in roster.seatings[seat.id].excused

    return _describe(shift for shift in _coming_shifts(desk) if shift.person.id in given and is_lost(*shift))


def lost_to_leaving(desk: Desk, leavers: Collection[str]) -> str:
    """Name the rostered people among those, by id, who are to be made inactive. It is empty if there are none."""
    return _describe(shift for shift in _coming_shifts(desk) if shift.person.id in leavers)
