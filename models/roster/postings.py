"""Everyone who is to work in an IMT on a day, with what they are to be told."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time, timedelta

from models.calls.comparing import knowledge_by_person
from models.calls.listing import person_as_last_known
from models.calls.source import Posting
from models.desk import Desk
from models.people.availability import must_leave_at
from models.roster.acting import acting_in
from models.roster.holders import rostered_holders
from models.roster.instructions import is_called_in
from models.roster.roster import Roster, due_in, load_roster
from models.roster.seats import Seat

FIRST_PART = " first part"
"""Follows a seat's id in the key of the posting of someone who is to be relieved."""
ACTING = " acting"
"""Follows a seat's id in the key of the posting of someone who acts until a late starter arrives."""


def _first_part(roster: Roster, seat: Seat, lead: timedelta) -> Iterator[Posting]:
    """The posting of someone who holds a seat until their cover takes over. They know when they must leave.

    Once they have left, it stays as they last heard it, so that no later change to the team calls them.
    """
    holder = roster.first_holder(seat)
    if not holder:
        return
    first, until = holder
    now = roster.diary.clock.now()
    turn = rostered_holders(roster, seat)[0]
    instructions = [turn.instruction]
    if until <= now:
        heard = roster.knowledge_of(first).outdated([], seat.team.on_duty_from)
        instructions = [each for each in heard if (each.team_id, each.role) == (seat.team.id, seat.role)]
    for each in instructions:
        key = f"{seat.id}{FIRST_PART}"
        arrive_by = due_in(roster, seat.team) if is_called_in(seat) and now < until else None
        yield Posting(
            key,
            first,
            each,
            each.start - lead,
            caution=turn.obstacle,
            arrive_by=arrive_by,
            leaves_at=until,
            is_extra=True,
        )


def _acting_part(roster: Roster, seat: Seat) -> Iterator[Posting]:
    """The posting of someone who acts in a seat until its late occupant arrives. They are rung at once."""
    now = roster.diary.clock.now()
    acting = acting_in(roster, seat)
    if acting and (acting.heard_at or now < acting.hours.finish):
        key = f"{seat.id}{ACTING}"
        leaves_at = acting.hours.finish if acting.hours.finish < acting.instruction.finish else None
        yield Posting(
            key,
            acting.person,
            acting.instruction,
            now,
            caution=acting.obstacle,
            leaves_at=leaves_at,
            is_extra=True,
        )


def _gone_home(desk: Desk, roster: Roster, posted: set[str]) -> Iterator[Posting]:
    """The postings of those who worked until they had to leave, and whom no seat names any longer.

    They stay as they last heard them, so that nobody who has already left is listed to be stood down.
    """
    diary = roster.diary
    now = desk.clock.now()
    for person_id, knowledge in knowledge_by_person(roster.calls).items():
        if person_id in posted or person_id not in diary.spans:
            continue
        worked = diary.spells.get(person_id, ())
        for each in knowledge.outdated([], desk.clock.at(roster.day, time())):
            left = must_leave_at(diary.spans[person_id], each.start, min(now, each.finish), desk.clock)
            if left and any(spell.start < left <= spell.end for spell in worked):
                person = person_as_last_known(desk, person_id)
                yield Posting(f"{person_id}{FIRST_PART}", person, each, leaves_at=left, is_extra=True)


def postings_on(desk: Desk, day: date) -> list[Posting]:
    roster = load_roster(desk, day, with_candidates=False)
    lead = timedelta(hours=desk.site.call_lead_hours)
    postings = []
    for seat in roster.seats():
        if person := roster.person(seat):
            seating = roster.seatings[seat.id]
            instruction = roster.instruction(seat)
            declined = seating.contact == "declined"
            # Someone who replaces another is rung at once.
            ring_by = desk.clock.now() if seating.stand_in else instruction.start - lead
            caution = "" if declined else "; ".join(roster.problems(seat).values())
            arrive_by = due_in(roster, seat.team) if is_called_in(seat) else None
            if arrive_by and (joined := roster.joined_at(seat)):
                arrive_by = joined + timedelta(minutes=roster.pool.doctrine.rules.reach.minutes)
            elif arrive_by and (takeover := roster.takes_over_at(seat)):
                arrive_by = max(arrive_by, takeover)
            leaves_at = roster.leaves_early(seat) or roster.left_early_at(seat)
            posting = Posting(seat.id, person, instruction, ring_by, declined, caution, arrive_by, leaves_at)
            postings.append(replace(posting, team_start=seat.team.on_duty_from))
        postings += _first_part(roster, seat, lead)
        postings += _acting_part(roster, seat)
    return [*postings, *_gone_home(desk, roster, {posting.person.id for posting in postings})]
