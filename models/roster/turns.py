"""Naming everyone who holds a role during its shift, in the order in which they hold it."""

from models.roster.acting import acting_in
from models.roster.roster import Roster
from models.roster.seats import Seat


def in_turn(roster: Roster, seat: Seat, occupant: str, with_relieved: bool) -> str:
    """Name a seat's earlier holders, and end with the words for its occupant.

    `with_relieved` includes a first holder who has already handed over.
    """
    clock = roster.diary.clock
    earlier = []
    if holder := roster.first_holder(seat) if with_relieved else roster.handover(seat):
        first, until = holder
        earlier.append((until, f"{first.name} until {clock.time(until)}"))
    acting = acting_in(roster, seat)
    if acting and not acting.obstacle:
        words = f"{acting.person.name} acting {acting.describe_hours(clock, seat.team)}"
        earlier.append((acting.hours.finish, words))
    return ", then ".join([*(words for _, words in sorted(earlier)), occupant])


def describe_holders(roster: Roster, seat: Seat, vacant: str = "vacant") -> str:
    """Everyone who holds a seat, with their hours and place where those are not the team's."""
    person = roster.person(seat)
    if not person or not roster.is_filled(seat):
        return in_turn(roster, seat, vacant, with_relieved=True)
    time = roster.diary.clock.time
    parts = [person.name]
    if remote := roster.seatings[seat.id].remote:
        parts.append(f"remotely at {remote}")
    if late := roster.knowledge_of(person).late_start(roster.instruction(seat), even_once_here=True):
        parts.append(f"from {time(late)}")
    if leaves := roster.leaves_early(seat):
        parts.append(f"until {time(leaves)}")
    return in_turn(roster, seat, ", ".join(parts), with_relieved=True)
