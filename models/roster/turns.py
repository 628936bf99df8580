"""Everyone who holds a role during its shift, in the order in which they hold it."""

from collections.abc import Iterator
from datetime import datetime

from models.calls.call import ACCEPTING
from models.people.person import Person
from models.roster.acting import acting_in, acting_now
from models.roster.fatigue import Spell, without_overlaps
from models.roster.holders import Holder, rostered_holders
from models.roster.roster import Roster
from models.roster.seats import Seat


def holders_of(roster: Roster, seat: Seat) -> list[Holder]:
    """A seat's holders in turn, with those who no longer can hold it. Its occupant is last."""
    holders = rostered_holders(roster, seat)
    if acting := acting_in(roster, seat):
        holders.append(acting)
    return sorted(holders, key=lambda each: (each.part == "occupant", each.hours.finish))


def earlier_holders(roster: Roster, seat: Seat) -> list[Holder]:
    """Those who hold a seat before its occupant. Most seats have none, and are answered at once."""
    seating = roster.stored.get(seat.id)
    return holders_of(roster, seat)[:-1] if seating and (seating.relieves_id or seating.acting_id) else []


def yet_to_hand_over(roster: Roster, seat: Seat) -> list[Holder]:
    return [each for each in earlier_holders(roster, seat) if each.hours.finish > roster.diary.clock.now()]


def holder_of(roster: Roster, seat: Seat) -> Person | None:
    """Who is rightly in a seat now: its occupant, whoever acts for them, or whom they have yet to relieve."""
    if acting := acting_now(roster, seat):
        return acting.person
    for holder in yet_to_hand_over(roster, seat):
        if holder.part == "first" and not holder.obstacle:
            return holder.person
    return roster.person(seat) if roster.is_filled(seat) else None


def vacant_from(roster: Roster, seat: Seat) -> datetime | None:
    """When a vacant seat's last holder left or is to leave, if it has one for the first part of its shift."""
    first = next((each for each in earlier_holders(roster, seat) if each.part == "first"), None)
    return first.hours.finish if first and not first.obstacle else roster.left_early_at(seat)


def in_turn(roster: Roster, seat: Seat, occupant: str, with_relieved: bool) -> str:
    """Name a seat's earlier holders, and end with the words for its occupant.

    `with_relieved` includes those who have already handed over.
    """
    turns = []
    for holder in earlier_holders(roster, seat) if with_relieved else yet_to_hand_over(roster, seat):
        never_came = holder.missed_turn(roster.diary.clock.now())
        if not holder.obstacle and not holder.is_too_far and not never_came:
            acting = " acting" if holder.part == "acting" else ""
            turns.append(
                f"{holder.person.name}{acting} {holder.describe_hours(roster.diary.clock, seat.team)}"
            )
    return ", then ".join([*turns, occupant])


def describe_holders(roster: Roster, seat: Seat, vacant: str = "vacant") -> str:
    """Everyone who holds a seat, with their hours and place where those are not the team's."""
    person = roster.person(seat)
    if person and (left := roster.left_early_at(seat)):
        vacant = f"{person.name} until {roster.diary.clock.time(left)}, then {vacant}"
    if not person or not roster.is_filled(seat):
        return in_turn(roster, seat, vacant, with_relieved=True)
    time = roster.diary.clock.time
    parts = [person.name]
    if remote := roster.seatings[seat.id].remote:
        parts.append(f"remotely at {remote}")
    if late := roster.knowledge_of(person).late_start(roster.instruction(seat), even_once_here=True):
        parts.append(f"from {time(late)}")
    elif joined := roster.joined_at(seat):
        parts.append(f"rostered from {time(joined)}")
    if leaves := roster.leaves_early(seat):
        parts.append(f"until {time(leaves)}")
    return in_turn(roster, seat, ", ".join(parts), with_relieved=True)


def describe_loss(seat: Seat, holder: Holder) -> str:
    """Say that an earlier holder can no longer take their turn."""
    return f"{holder.person.name} can no longer {'act as' if holder.part == 'acting' else 'be'} {seat.title}"


def describe_turn(roster: Roster, seat: Seat, holder: Holder) -> str:
    """A sentence on someone who holds a seat before its occupant."""
    if holder.obstacle:
        return f"{describe_loss(seat, holder)}: {holder.obstacle}"
    clock = roster.diary.clock
    is_over = holder.hours.finish <= clock.now()
    if holder.missed_turn(clock.now()):
        why = "was too far away" if holder.heard_at else "was not told"
        was_to = f"{holder.person.name} was to act as {seat.title} {holder.describe_hours(clock, seat.team)}"
        return f"{was_to}, but {why}, and no arrival is recorded"
    if holder.part == "acting":
        verb = "acted as" if is_over else "acts as"
    else:
        verb = "was" if is_over else "is"
    text = f"{holder.person.name} {verb} {seat.title} {holder.describe_hours(clock, seat.team)}"
    own_seat = roster.seat_in_team(seat.team, holder.person) if holder.part == "acting" else None
    if own_seat:
        text += f", as well as being {own_seat.title}"
    if not is_over and not holder.has_confirmed:
        knows_of_it = roster.knowledge_of(holder.person).expects(holder.instruction, clock.now())
        return text if knows_of_it else f"{text}, but has not confirmed"
    return f"{text}, but may not arrive until {clock.time(holder.arrives)}" if holder.arrives else text


def former_holders(roster: Roster, seat: Seat) -> Iterator[tuple[Person, Spell]]:
    """Those who worked in a role and then left it during its shift, each with the time that they were on duty."""
    team = seat.team
    if roster.diary.clock.now() <= team.on_duty_from:
        return
    present = {holder.person.id for holder in holders_of(roster, seat)}
    for person_id in dict.fromkeys(call.person_id for call in roster.calls):
        person = roster.pool.by_id.get(person_id)
        if not person or person_id in present:
            continue
        own = (each for each in roster.diary.spells.get(person_id, ()) if not each.seat_id and not each.away)
        for spell in without_overlaps(own):
            if not team.on_duty_from <= spell.start < team.until or spell.end > roster.diary.clock.now():
                continue
            accepted = [call for call in roster.knowledge_of(person).calls if call.outcome in ACCEPTING]
            last_agreed = [call for call in accepted if call.at < spell.end][-1:]
            roles = {(each.team_id, each.role) for call in last_agreed for each in call.instructions}
            if (team.id, seat.role) in roles:
                yield person, spell
