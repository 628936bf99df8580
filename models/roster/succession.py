"""Whom the next person in a seat would follow, and the hours that they would work."""

from datetime import datetime

from models.people.person import Person
from models.readiness.decisions import Imt
from models.roster.fatigue import Spell
from models.roster.roster import Roster
from models.roster.seats import Seat


def to_follow(roster: Roster, seat: Seat) -> tuple[Person, datetime] | None:
    """Whom a seat's next occupant would follow and from when: someone awaiting cover, or who left as agreed."""
    if handover := roster.handover(seat):
        return handover
    person = roster.person(seat)
    if not person or seat.team.until <= roster.diary.clock.now():
        return None
    if roster.is_kept_on(seat) and (left := roster.left_early_at(seat)):
        return person, left
    return None if roster.leaves_early(seat) else roster.first_holder(seat)


def to_be_relieved(roster: Roster, seat: Seat) -> tuple[Person, datetime] | None:
    """The same for someone who is picked by hand, who can also be cover for an occupant who has yet to leave."""
    if followed := to_follow(roster, seat):
        return followed
    person = roster.person(seat)
    leaves = roster.leaves_early(seat) if roster.is_filled(seat) else None
    return (person, leaves) if person and leaves else None


def would_join_at(roster: Roster, seat: Seat, person: Person | None = None) -> datetime | None:
    """When the hours of someone who was rostered now would begin, if that is after their team's.

    Until the region has a call on record or the seat has lost someone, the officer may only be writing down who is
    at work already. Someone who has been on duty during the shift works one shift, from when they began.
    """
    team = seat.team
    now = roster.diary.clock.now().replace(second=0, microsecond=0)
    if not team.on_duty_from < now < team.until:
        return None
    if team.region not in roster.regions_rung and not roster.problems(seat):
        return None
    so_far = Spell(team.on_duty_from, now)
    own = roster.diary.spells.get(person.id, ()) if person else ()
    began = min((spell.start for spell in own if spell.overlaps(so_far)), default=now)
    return began if began > team.on_duty_from else None


def hours_to_fill(roster: Roster, seat: Seat, person: Person | None = None) -> Imt:
    """A seat's team, with the hours that someone picked for it now would work."""
    relieved = to_be_relieved(roster, seat)
    return seat.team.part(start=relieved[1] if relieved else would_join_at(roster, seat, person))
