"""The people who are rostered in one role: its occupant, and anyone whom they relieve part-way through the shift."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from models.calls.call import Instruction
from models.common.clock import Clock
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.driving import late_arrival, likely_late_arrival
from models.roster.instructions import instruction_for, with_finish_as_told
from models.roster.roster import Roster
from models.roster.seats import Seat

Part = Literal["first", "acting", "occupant"]
"""The first holder works until the occupant takes over. Someone acts while either of those is late."""


@dataclass(frozen=True)
class Holder:
    """One person's turn in a role."""

    person: Person
    part: Part
    instruction: Instruction
    """What they are asked to do."""
    hours: Imt
    """The part of that which they can work, as they may start late or leave early."""
    has_confirmed: bool
    heard_at: datetime | None
    """When they first heard where and when to start."""
    has_arrived: bool = False
    arrives: datetime | None = None
    """When they would reach the ICC from home, if that is too late for their hours and has yet to come."""
    expected: datetime | None = None
    """For someone who acts, that arrival as it was expected when they were rung. It stays once it has passed."""
    is_too_far: bool = False
    """Whether they would reach the ICC from home only after their hours end. It stays so once those have passed."""
    obstacle: str = ""
    """Why they can no longer hold the role. It is empty while they can."""
    is_cover: bool = False
    """Whether they take over from someone who leaves early."""

    @property
    def late_start(self) -> datetime | None:
        """When they have said that they can start, if that is later than they were asked to."""
        start = self.hours.on_duty_from
        return start if start > self.instruction.start else None

    @property
    def is_estimated_late(self) -> bool:
        """Whether their drive counts. It does once they have heard, and at once for someone who acts or covers."""
        return bool(self.arrives and (self.heard_at or self.part == "acting" or self.is_cover))

    def missed_turn(self, now: datetime) -> bool:
        """Whether a turn to act is over, and its person never heard of it, or heard too late to come."""
        could_not_act = self.is_too_far or (self.part == "acting" and not self.heard_at)
        return could_not_act and self.hours.finish <= now

    @property
    def there_from(self) -> datetime:
        return self.arrives if self.arrives and self.is_estimated_late else self.hours.on_duty_from

    def describe_hours(self, clock: Clock, team: Imt, ended: datetime | None = None) -> str:
        """Their hours, as 'until 10:00'. The start is given if it is not the team's."""
        until = clock.time(ended or self.hours.finish)
        if self.hours.on_duty_from == team.on_duty_from:
            return f"until {until}"
        return f"from {clock.time(self.hours.on_duty_from)} to {until}"


def as_they_answered(
    roster: Roster, person: Person, part: Part, instruction: Instruction, hours: Imt
) -> Holder:
    """A holder with what their calls say, before their drive or any obstacle is thought of."""
    knowledge = roster.knowledge_of(person)
    return Holder(
        person,
        part,
        instruction,
        hours,
        has_confirmed=knowledge.has_accepted(instruction),
        heard_at=knowledge.first_heard(instruction),
        has_arrived=bool(knowledge.arrival(instruction)),
    )


def _first_holder(roster: Roster, seat: Seat) -> Holder | None:
    if not (found := roster.first_holder(seat)):
        return None
    person, until = found
    now = roster.diary.clock.now()
    whole_shift = instruction_for(roster.pool.doctrine, seat)
    instruction = with_finish_as_told(whole_shift, roster.knowledge_of(person), until)
    holder = as_they_answered(roster, person, "first", instruction, roster.hours_in(seat, person))
    if until <= now:
        return holder
    if not roster.pool.fit(seat, person):
        return replace(holder, obstacle=roster.pool.objection(seat, person))
    if not roster.knowledge_of(person).calls:  # nobody rang them before their cover was picked
        holder = replace(holder, has_confirmed=seat.team.on_duty_from <= now)
        if holder.has_confirmed:
            return holder
    arrival = None if seat.team.called_at else late_arrival(roster, seat, person, instruction, now)
    return replace(holder, arrives=arrival and min(arrival, until))


def _occupant(roster: Roster, seat: Seat) -> Holder | None:
    if not (person := roster.person(seat)):
        return None
    seating = roster.seatings[seat.id]
    return Holder(
        person,
        "occupant",
        roster.instruction(seat),
        roster.hours_of_occupant(seat).part(finish=roster.leaves_early(seat)),
        has_confirmed=seating.contact == "confirmed",
        heard_at=roster.first_heard(seat),
        has_arrived=bool(seating.arrived_at),
        arrives=likely_late_arrival(roster, seat, roster.diary.clock.now()),
        obstacle="; ".join(roster.problems(seat).values()),
        is_cover=bool(roster.handover(seat)),
    )


def rostered_holders(roster: Roster, seat: Seat) -> list[Holder]:
    """A seat's first holder, if it has one, and then its occupant."""
    return [holder for holder in (_first_holder(roster, seat), _occupant(roster, seat)) if holder]


def late_holder(roster: Roster, seat: Seat) -> Holder | None:
    """The first of those who is late, by their own word or after their drive, and whose time has yet to come."""
    now = roster.diary.clock.now()
    for holder in rostered_holders(roster, seat):
        if not holder.obstacle and max(now, holder.instruction.start) < holder.there_from:
            return holder
    return None


def late_arrival_of(roster: Roster, seat: Seat, person: Person) -> datetime | None:
    """When someone who is rostered in a seat would reach the ICC from home, if that is late."""
    return next(
        (each.arrives for each in rostered_holders(roster, seat) if each.person.id == person.id), None
    )
