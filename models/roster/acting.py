"""Someone who acts in a role until a late person arrives."""

from dataclasses import replace

from models.calls.call import Instruction
from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.driving import late_arrival
from models.roster.holders import Holder, as_they_answered, late_arrival_of, rostered_holders
from models.roster.instructions import instruction_for
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.whereabouts import arrival_at


def _with_time_already_worked(roster: Roster, person: Person, seat: Seat, hours: Imt) -> Imt:
    """Someone who has left a role during this shift, and then acts in another, works one shift and not two."""
    diary = roster.diary
    starts = (spell.start for spell in diary.spells.get(person.id, ()) if not diary.is_in_seat(spell))
    began = min(
        (start for start in starts if seat.team.on_duty_from <= start < hours.on_duty_from), default=None
    )
    return seat.team.part(start=began, finish=hours.finish) if began else hours


def obstacle_to_acting(roster: Roster, seat: Seat, person: Person, hours: Imt) -> str:
    """Why a person cannot act in a seat for these hours. A team-mate can, while they are on duty."""
    pool = roster.pool
    if person.inactive or not pool.fit(seat, person):
        return pool.objection(seat, person)
    own_seat = roster.seat_in_team(seat.team, person)
    if not own_seat:
        obstacles = roster.diary.obstacles(
            person, _with_time_already_worked(roster, person, seat, hours), {seat.id}
        )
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

    It ends when the late person can now start.
    Once they confirm with no late start, it is only until they could have driven in.
    """
    late = [each for each in rostered_holders(roster, seat) if each.instruction.start < agreed.finish][-1]
    if late.late_start:
        return agreed.part(finish=late.late_start)
    if not late.has_confirmed or late.has_arrived:
        return agreed
    back_at = late.heard_at or agreed.on_duty_from
    if seat.posture == "positioned":
        back_at = arrival_at(roster, late.person, seat.team.icc, back_at)
    return agreed.part(finish=back_at) if back_at > agreed.on_duty_from else None


def _hours_offered(roster: Roster, person: Person, asked: Imt, instruction: Instruction) -> Imt:
    """The part of the hours asked of someone that they have said they can work."""
    hours = asked.part(start=roster.knowledge_of(person).late_start(instruction))
    if own_seat := roster.seat_in_team(asked, person):
        own = roster.hours_in(own_seat, person)
        hours = hours.part(start=own.on_duty_from, finish=own.finish)
    return roster.diary.until_leaving(person.id, hours)


def _as_it_was_worked(roster: Roster, person: Person, instruction: Instruction) -> Instruction:
    """A turn that is over stays at the place that its person was told, although the team has moved since."""
    calls = (call for call in reversed(roster.knowledge_of(person).calls) if call.at < instruction.finish)
    told = (each for call in calls for each in call.instructions)
    turn = (instruction.team_id, instruction.role)
    place = next((each.place for each in told if (each.team_id, each.role) == turn), instruction.place)
    return instruction.model_copy(update={"place": place})


def acting_in(roster: Roster, seat: Seat) -> Holder | None:
    """Who is to act in a seat until its late occupant arrives."""
    seating = roster.seatings.get(seat.id)
    person = roster.pool.by_id.get(seating.acting_id) if seating else None
    agreed = roster.diary.hours_acting(seating, seat.team) if seating and person else None
    asked = _hours_wanted(roster, seat, agreed) if agreed else None
    if not person or not asked:
        return None
    now = roster.diary.clock.now()
    instruction = instruction_for(roster.pool.doctrine, seat).model_copy(
        update={"start": asked.on_duty_from, "finish": asked.finish}
    )
    if asked.finish <= now:
        instruction = _as_it_was_worked(roster, person, instruction)
    hours = _hours_offered(roster, person, asked, instruction)
    if own_seat := roster.seat_in_team(seat.team, person):
        arrival = late_arrival_of(roster, own_seat, person)
    else:
        arrival = late_arrival(roster, seat, person, instruction, now)
    holder = as_they_answered(roster, person, "acting", instruction, hours)
    if hours.finish <= now and not (holder.heard_at and holder.heard_at < hours.finish):
        return replace(holder, heard_at=None, has_confirmed=False)  # a later call was about something else
    from_home = None if own_seat else late_arrival(roster, seat, person, instruction, holder.heard_at or now)
    return replace(
        holder,
        expected=from_home,
        is_too_far=bool(from_home and from_home >= hours.finish),
        arrives=arrival if arrival and arrival > hours.on_duty_from else None,
        obstacle=obstacle_to_acting(roster, seat, person, hours) if hours.finish > now else "",
    )


def acting_now(roster: Roster, seat: Seat) -> Holder | None:
    """Who is acting in a seat at this moment, or will be when its shift starts."""
    acting = acting_in(roster, seat)
    moment = max(roster.diary.clock.now(), seat.team.on_duty_from)
    is_there = acting and not acting.obstacle and acting.there_from <= moment < acting.hours.finish
    return acting if is_there else None
