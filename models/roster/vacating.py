"""What is stored when a seat changes hands: its new seating, and the hours of whoever leaves it."""

from collections.abc import Iterable
from datetime import datetime

from models.calls.comparing import Knowledge
from models.desk import Desk
from models.people.person import Person
from models.readiness.decisions import Imt, add_note
from models.roster.acting import acting_in
from models.roster.roster import Roster
from models.roster.seats import LEAVES_EARLY, Duty, Seat, Seating, seats_of
from models.roster.succession import to_follow, would_join_at


def seating_for(seat: Seat, person: Person) -> Seating:
    return Seating(id=seat.id, imt_id=seat.team.id, role=seat.role, person_id=person.id)


def keeping_who_acts(roster: Roster, seat: Seat, seating: Seating) -> Seating:
    """Keep whoever acts in a seat when it is given to someone else, who may be no sooner to arrive."""
    acting = acting_in(roster, seat)
    if not acting or acting.hours.finish <= roster.diary.clock.now():
        return seating
    stored = roster.stored[seat.id]
    if stored.acting_id == seating.person_id:
        return seating
    return seating.with_acting(stored.acting_id, stored.acting_from, stored.acting_until)


def seating_after(roster: Roster, seat: Seat, person: Person | None, stand_in: bool = False) -> list[Seating]:
    """What to store once a seat has been vacated for a person, or for nobody.

    Someone who was waiting to be relieved keeps their part of the shift, whatever becomes of their cover.
    """
    if not person:
        handover = roster.handover(seat)
        if not handover:
            return []
        seating = seating_for(seat, handover[0]).replace(excused=(LEAVES_EARLY,))
    elif followed := to_follow(roster, seat):
        first, until = followed
        seating = seating_for(seat, person).replace(
            stand_in=stand_in, takes_over_at=until, relieves_id=first.id
        )
    else:
        start = would_join_at(roster, seat, person)
        seating = seating_for(seat, person).replace(stand_in=stand_in, takes_over_at=start)
    return [keeping_who_acts(roster, seat, seating)]


def keep_time_acted(desk: Desk, roster: Roster, seat: Seat, at: datetime) -> None:
    """Note for the return the hours of whoever is ceasing to act in a seat, and count them towards fatigue.

    A team-mate's hours are counted already, in their own role.
    """
    acting = acting_in(roster, seat)
    if not acting or not acting.has_confirmed or at <= acting.there_from:
        return
    team = seat.team
    start = acting.hours.on_duty_from
    end = min(acting.hours.finish, at)
    text = f"{acting.person.name} acted as {seat.name} {acting.describe_hours(desk.clock, team, end)}"
    add_note(desk, team.day, team.region, text)
    if not roster.seat_in_team(team, acting.person):
        desk.store.save(
            Duty(person_id=acting.person.id, start=start, end=end, what=f"{team.name} on {team.day:%a}")
        )


def _never_came(roster: Roster, seat: Seat) -> bool:
    """Whether a seat's occupant cannot have begun: every try missed them, or they were sent for and never rung."""
    knowledge = roster.knowledge_of(roster.pool.by_id[roster.seatings[seat.id].person_id])
    if any(call.instructions for call in knowledge.calls):
        return knowledge.was_never_reached
    return bool(roster.joined_at(seat)) and seat.team.region in roster.regions_rung


def _began_at(roster: Roster, seat: Seat, leaves_at: datetime) -> datetime:
    """When a seat's occupant was to start, by their word before any drop-out that they are now making."""
    calls = roster.knowledge_of(roster.pool.by_id[roster.seatings[seat.id].person_id]).calls
    before = Knowledge(call for call in calls if call.outcome != "declined" or call.at < leaves_at)
    instruction = roster.instruction(seat)
    if late_start := before.late_start(instruction, even_once_here=True):
        return min(late_start, before.arrival(instruction) or late_start)
    return roster.takes_over_at(seat) or seat.team.on_duty_from


def keep_time_worked(desk: Desk, roster: Roster, seats: Iterable[Seat], at: datetime) -> None:
    """Record the time worked by those who are leaving these seats.

    Whoever leaves during a shift is taken to have worked it so far, which errs towards rest.
    Only someone who is known not to have heard of it is not.
    """
    for seat in seats:
        seating = roster.seatings.get(seat.id)
        team = seat.team
        if not seating or not team.on_duty_from < at < team.until:
            continue
        what = f"{team.name} on {team.day:%a}"
        start = _began_at(roster, seat, at)
        if seating.contact != "declined" and start < at and not _never_came(roster, seat):
            end = min(at, roster.left_early_at(seat) or at)
            desk.store.save(Duty(person_id=seating.person_id, start=start, end=end, what=what))
        if holder := roster.first_holder(seat):
            first, until = holder
            desk.store.save(Duty(person_id=first.id, start=team.on_duty_from, end=min(until, at), what=what))


def vacate(desk: Desk, roster: Roster, seats: Iterable[Seat]) -> None:
    taken = [seat for seat in seats if seat.id in roster.seatings]
    keep_time_worked(desk, roster, taken, desk.clock.now())
    for seat in taken:
        if (person := roster.person(seat)) and (left := roster.left_early_at(seat)):
            text = f"{person.name} worked as {seat.name} until {desk.clock.time(left)}"
            add_note(desk, seat.team.day, seat.team.region, text)
    desk.store.remove(*(roster.seatings[seat.id] for seat in taken))


def reseat(desk: Desk, roster: Roster, vacated: Iterable[Seat], seatings: Iterable[Seating]) -> None:
    """Store the new seatings for seats that were vacated, and the hours of anyone who then no longer acts in one."""
    still_acting = {each.id for each in desk.store.save(*seatings) if each.acting_id}
    for seat in vacated:
        if seat.id not in still_acting:
            keep_time_acted(desk, roster, seat, desk.clock.now())


def _seating_of_who_acts(roster: Roster, seat: Seat) -> list[Seating]:
    """A seating for whoever acts in a seat, to hold it outright. A team-mate has their own role to keep."""
    acting = acting_in(roster, seat)
    if not acting or roster.seat_in_team(seat.team, acting.person):
        return []
    start = acting.instruction.start
    joins_at = start if start > seat.team.on_duty_from else None
    return [seating_for(seat, acting.person).replace(takes_over_at=joins_at)]


def release_needless_cover(desk: Desk, roster: Roster, changed: Imt) -> None:
    """Release each occupant who would start only after the team's new finish, as cover or as a late starter.

    The role stays with whoever has it until then. `roster` is as it was before the team changed.
    """
    kept = {seat.id for seat in seats_of(roster.pool.doctrine, changed)}
    seats = [seat for seat in roster.seats(changed.region) if seat.id in kept]
    for seat in seats:
        if (handover := roster.handover(seat)) and handover[1] >= changed.finish:
            seatings = seating_after(roster, seat, None)
        elif (late_start := roster.late_start(seat)) and late_start >= changed.finish:
            seatings = seating_after(roster, seat, None) or _seating_of_who_acts(roster, seat)
        else:
            continue
        vacate(desk, roster, [seat])
        if any(each.person_id == roster.stored[seat.id].acting_id for each in seatings):
            desk.store.save(*seatings)  # their turn goes on, so it is not noted as over
        else:
            reseat(desk, roster, [seat], seatings)
