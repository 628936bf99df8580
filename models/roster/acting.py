"""Someone who acts in a role until its late occupant arrives, and the hours of a role that nobody covers."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from models.calls.call import Instruction
from models.common.clock import Clock
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.driving import (
    arrival_from_home,
    first_holder_arrival,
    late_arrival_of,
    likely_late_arrival,
)
from models.roster.instructions import instruction_for
from models.roster.roster import Roster
from models.roster.seats import Seat


@dataclass(frozen=True)
class Acting:
    person: Person
    instruction: Instruction
    """What they are asked to do, which is all the hours until the late person arrives."""
    hours: Imt
    """The part of that which they can work, as they too may start late or leave early."""
    arrives: datetime | None
    """When they would reach the ICC from home, if they heard too late to be there for those hours."""
    has_confirmed: bool
    obstacle: str
    """Why they can no longer act. It is empty while they can."""

    @property
    def there_from(self) -> datetime:
        return self.arrives or self.hours.on_duty_from

    def describe_hours(self, clock: Clock, team: Imt) -> str:
        """Their hours, as 'until 10:00'. The start is given if it is not the team's."""
        until = clock.time(self.hours.finish)
        if self.hours.on_duty_from == team.on_duty_from:
            return f"until {until}"
        return f"from {clock.time(self.hours.on_duty_from)} to {until}"


class _Gap(NamedTuple):
    start: datetime
    end: datetime
    is_estimate: bool
    """Its end rests on a drive from home, and not on anyone's word."""


def awaited_until(roster: Roster, seat: Seat) -> datetime | None:
    """When a seat's occupant will be there, if they are late and that time has yet to come.

    It is the time that they gave, or else the end of their drive, if they heard too late to make the start.
    """
    if not roster.is_filled(seat):
        return None
    now = roster.diary.clock.now()
    if start := roster.late_start(seat):
        return start if start > now else None
    has_heard = roster.seatings[seat.id].contact and roster.first_heard(seat)
    return likely_late_arrival(roster, seat, now) if has_heard else None


def obstacle_to_acting(roster: Roster, seat: Seat, person: Person, hours: Imt) -> str:
    """Why a person cannot act in a seat for these hours. A team-mate can, while they are on duty."""
    pool = roster.pool
    if person.inactive or not pool.fit(seat, person):
        return pool.objection(seat, person)
    own_seat = roster.seat_in_team(seat.team, person)
    if not own_seat:
        obstacles = roster.diary.obstacles(person, hours, {seat.id})
        return pool.objection(seat, person) or "; ".join(obstacles.values())
    own = roster.hours_in(own_seat, person)
    time = roster.diary.clock.time
    if own.on_duty_from > hours.on_duty_from:
        return f"cannot start until {time(own.on_duty_from)}"
    if own.finish < hours.finish:
        return f"must leave at {time(own.finish)}"
    is_occupant = roster.seatings[own_seat.id].person_id == person.id
    return "; ".join(roster.problems(own_seat).values()) if is_occupant else ""


def _hours_wanted(roster: Roster, seat: Seat, agreed: Imt) -> Imt | None:
    """The part of the agreed hours for which someone is still wanted to act. It is None if there is no such part.

    It ends when the occupant can now start.
    Once they confirm with no late start, it is only until they could have driven in.
    """
    seating = roster.seatings[seat.id]
    takeover = roster.takes_over_at(seat)
    is_for_occupant = not takeover or takeover < agreed.finish
    is_on_the_way = seating.contact == "confirmed" and not (roster.late_start(seat) or seating.arrived_at)
    if is_for_occupant and (start := roster.late_start(seat)) and agreed.on_duty_from < start < agreed.finish:
        return agreed.part(finish=start)
    if not is_for_occupant or not is_on_the_way:
        return agreed
    back_at = roster.first_heard(seat) or agreed.on_duty_from
    if seat.posture == "positioned":
        back_at = arrival_from_home(roster, roster.pool.by_id[seating.person_id], seat.team, back_at)
    return agreed.part(finish=back_at) if back_at > agreed.on_duty_from else None


def _hours_offered(roster: Roster, person: Person, asked: Imt, instruction: Instruction) -> Imt:
    """The part of the hours asked of someone that they have said they can work."""
    hours = asked.part(start=roster.knowledge_of(person).late_start(instruction))
    if own_seat := roster.seat_in_team(asked, person):
        own = roster.hours_in(own_seat, person)
        hours = hours.part(start=own.on_duty_from, finish=own.finish)
    return roster.diary.until_leaving(person.id, hours)


def acting_in(roster: Roster, seat: Seat) -> Acting | None:
    """Who is to act in a seat until its late occupant arrives."""
    seating = roster.seatings.get(seat.id)
    person = roster.pool.by_id.get(seating.acting_id) if seating else None
    agreed = roster.diary.hours_acting(seating, seat.team) if seating and person else None
    asked = _hours_wanted(roster, seat, agreed) if agreed else None
    if not person or not asked:
        return None
    now = roster.diary.clock.now()
    knowledge = roster.knowledge_of(person)
    instruction = instruction_for(roster.pool.doctrine, seat).model_copy(
        update={"start": asked.on_duty_from, "finish": asked.finish}
    )
    hours = _hours_offered(roster, person, asked, instruction)
    arrival = None
    if own_seat := roster.seat_in_team(seat.team, person):
        arrival = late_arrival_of(roster, own_seat, person, now)
    elif seat.posture == "positioned" and not (
        knowledge.arrival(instruction) or knowledge.late_start(instruction)
    ):
        arrival = arrival_from_home(roster, person, hours, knowledge.first_heard(instruction) or now)
    return Acting(
        person,
        instruction,
        hours,
        arrives=arrival if arrival and arrival > max(now, hours.on_duty_from) else None,
        has_confirmed=knowledge.has_accepted(instruction),
        obstacle=obstacle_to_acting(roster, seat, person, hours) if hours.finish > now else "",
    )


def acting_now(roster: Roster, seat: Seat) -> Acting | None:
    """Who is acting in a seat at this moment, or will be when its shift starts."""
    acting = acting_in(roster, seat)
    moment = max(roster.diary.clock.now(), seat.team.on_duty_from)
    is_there = acting and not acting.obstacle and acting.there_from <= moment < acting.hours.finish
    return acting if is_there else None


def holder_of(roster: Roster, seat: Seat) -> Person | None:
    """Who is rightly in a seat now: its occupant, whoever acts for them, or whom they have yet to relieve."""
    if acting := acting_now(roster, seat):
        return acting.person
    if handover := roster.handover(seat):
        return handover[0]
    return roster.person(seat) if roster.is_filled(seat) else None


def describe_acting(roster: Roster, seat: Seat) -> str:
    """A sentence on who acts in a seat. It is empty if nobody does."""
    if not (acting := acting_in(roster, seat)):
        return ""
    name = acting.person.name
    if acting.obstacle:
        return f"{name} can no longer act as {seat.title}: {acting.obstacle}"
    clock = roster.diary.clock
    text = f"{name} acts as {seat.title} {acting.describe_hours(clock, seat.team)}"
    if acting.arrives:
        return f"{text}, but may not arrive until {clock.time(acting.arrives)}"
    own_seat = roster.seat_in_team(seat.team, acting.person)
    return f"{text}, as well as being {own_seat.title}" if own_seat else text


def _first_holder_awaited(roster: Roster, seat: Seat) -> list[_Gap]:
    """The hours before the arrival of someone who works the first part of a shift, if they are late."""
    if not (handover := roster.handover(seat)):
        return []
    first, until = handover
    start = seat.team.on_duty_from
    knowledge = roster.knowledge_of(first)
    instruction = instruction_for(roster.pool.doctrine, seat)
    if said := knowledge.late_start(instruction):
        gap = _Gap(start, min(said, until), is_estimate=False)
    elif knowledge.calls and (arrival := first_holder_arrival(roster, seat, roster.diary.clock.now())):
        gap = _Gap(start, arrival, is_estimate=True)
    else:
        return []
    acting = acting_in(roster, seat)
    if acting and not acting.obstacle and acting.there_from < gap.end:
        return [gap._replace(end=acting.there_from)]
    return [gap]


def _occupant_awaited(roster: Roster, seat: Seat) -> list[_Gap]:
    if not (arrives := awaited_until(roster, seat)):
        return []
    since = roster.takes_over_at(seat) or seat.team.on_duty_from
    if not roster.late_start(seat):
        since = max(since, roster.first_heard(seat) or since)
    is_estimate = not roster.late_start(seat)
    acting = acting_in(roster, seat)
    if not acting or acting.obstacle or acting.there_from >= acting.hours.finish:
        return [_Gap(since, arrives, is_estimate)]
    before = _Gap(
        max(since, acting.instruction.start),
        min(acting.there_from, arrives),
        is_estimate or bool(acting.arrives),
    )
    return [before, _Gap(max(since, acting.hours.finish), arrives, is_estimate)]


def _gaps_to_come(roster: Roster, seat: Seat) -> list[_Gap]:
    gaps = [*_first_holder_awaited(roster, seat), *_occupant_awaited(roster, seat)]
    return [gap for gap in gaps if max(gap.start, roster.diary.clock.now()) < gap.end]


def empty_spans(roster: Roster, seat: Seat) -> list[tuple[datetime, datetime]]:
    """The start and end of each spell, yet to finish, in which nobody holds a late person's role."""
    return [(gap.start, gap.end) for gap in _gaps_to_come(roster, seat)]


def hours_before_arrival(roster: Roster, seat: Seat) -> str:
    """The hours in which nobody holds a late person's role, as 'until 10:00'. It is empty if none is to come."""
    time = roster.diary.clock.time
    spells = []
    for start, end, is_estimate in _gaps_to_come(roster, seat):
        until = f"about {time(end)}" if is_estimate else time(end)
        spells.append(
            f"until {until}" if start == seat.team.on_duty_from else f"from {time(start)} to {until}"
        )
    return " and ".join(spells)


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
