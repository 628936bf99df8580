"""Advice about the drive to a shift. The fatigue limits count only time on duty, so it bars nobody."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from models.calls.call import Instruction
from models.common.words import count, duration, listed
from models.desk import Desk
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.instructions import centre_of
from models.roster.roster import Roster, load_roster
from models.roster.seats import Seat
from models.roster.succession import hours_to_fill
from models.roster.whereabouts import arrival_at

_AMPLE_NOTICE = timedelta(hours=10)
"""With this much notice, nobody's drive is worked out."""


def _attending(roster: Roster, seats: Sequence[Seat], or_called_in: bool = False) -> list[Seat]:
    """The filled seats whose people must be at the ICC."""
    return [
        seat
        for seat in seats
        if roster.is_filled(seat)
        and (seat.posture == "positioned" or (or_called_in and seat.team.called_at))
        and not (roster.seatings[seat.id].remote or roster.seatings[seat.id].shared)
    ]


def long_drives(roster: Roster, seats: Sequence[Seat]) -> dict[str, int]:
    """By seat id, each drive from home that is longer than the site allows without a break, in minutes."""
    drives = {}
    for seat in _attending(roster, seats):
        person = roster.person(seat)
        minutes = roster.pool.travel.minutes(person.home, seat.team.icc) if person else None
        if minutes and minutes > roster.diary.site.stint_minutes:
            drives[seat.id] = minutes
    return drives


def describe_long_drives(roster: Roster, seats: Sequence[Seat]) -> str:
    drives = long_drives(roster, seats)
    if not drives:
        return ""
    who = count(len(drives), "person has", "people have")
    return f"{who} a long drive from home, of up to {duration(max(drives.values()))}."


def late_if_picked(roster: Roster, seat: Seat, person: Person) -> datetime | None:
    """When someone who set out now could be at a seat's ICC, if that is after they are needed."""
    now = roster.diary.clock.now()
    if seat.posture != "positioned" or seat.team.finish <= now:
        return None
    arrives = arrival_at(roster, person, seat.team.icc, now)
    return arrives if arrives > max(now, hours_to_fill(roster, seat).start) else None


def would_miss_shift(roster: Roster, seat: Seat, person: Person) -> bool:
    """Whether someone who set out now would reach a seat's ICC only once its shift had finished."""
    arrives = late_if_picked(roster, seat, person)
    return arrives is not None and arrives >= seat.team.finish


def late_arrival(
    roster: Roster, seat: Seat, person: Person, instruction: Instruction, now: datetime
) -> datetime | None:
    """When someone would reach the ICC, if they heard of an instruction too late to be there for its start.

    Someone who has not heard yet is taken to hear now. It is None once they have said when they can start there,
    or have arrived, or that time has passed.
    """
    if seat.posture != "positioned" or instruction.start - now > _AMPLE_NOTICE:
        return None
    knowledge = roster.knowledge_of(person)
    heard_at = knowledge.first_heard(instruction) or now
    had_notice = instruction.start - heard_at > _AMPLE_NOTICE
    late_start = knowledge.late_start(instruction)
    has_given_time = late_start and knowledge.gave_late_start_for(instruction.place)
    if had_notice or has_given_time or knowledge.arrival(instruction):
        return None
    arrival = arrival_at(roster, person, centre_of(instruction) or seat.team.icc, heard_at)
    return arrival if max(late_start or instruction.start, now) < arrival else None


def likely_late_arrival(roster: Roster, seat: Seat, now: datetime) -> datetime | None:
    """The late arrival of a seat's occupant. A team that is called in has a clock of its own."""
    person = roster.person(seat)
    if not person or seat.team.called_at or not _attending(roster, [seat]):
        return None
    return late_arrival(roster, seat, person, roster.instruction(seat), now)


def short_turnaround(desk: Desk, roster: Roster, team: Imt) -> str:
    """Say who would have too little rest, once they had driven from the ICC where they work the day before."""
    day_before = load_roster(desk, team.day - timedelta(1), with_candidates=False)
    earlier_teams = {
        day_before.seatings[seat.id].person_id: seat.team
        for seat in _attending(day_before, day_before.seats(), or_called_in=True)
        if seat.team.icc != team.icc
    }
    rests = {}
    for seat in _attending(roster, roster.seats_in(team)):
        person = roster.person(seat)
        if person and (earlier := earlier_teams.get(person.id)):
            between = (team.on_duty_from - earlier.until).total_seconds() / 60
            rest = between - (roster.pool.travel.minutes(earlier.icc, team.icc) or 0)
            if rest < desk.site.rest_hours * 60:
                rests[person.name] = (rest, earlier.icc)
    if not rests:
        return ""
    least, origin = min(rests.values())
    who = listed(rests, most=1)
    return f"Only {duration(max(0, least))} rest after the drive from {origin}: {who}, {team.name} on {team.day:%a}"
