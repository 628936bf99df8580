"""Where someone sets out from, and when they would arrive, going by what they have been told."""

from datetime import datetime, timedelta
from typing import NamedTuple

from models.calls.call import ACCEPTING, Instruction
from models.people.person import Person
from models.roster.instructions import centre_of
from models.roster.roster import Roster

_ACROSS_TOWN = timedelta(minutes=15)
"""The least time that it takes to come in, even from the ICC's own town."""


class Whereabouts(NamedTuple):
    icc: str = ""
    """The ICC at which they were last at work. It is empty for someone who has yet to reach one."""
    left_at: datetime | None = None
    """When they were sent on from there, if they are still on the way."""


def _arrival(roster: Roster, person: Person, where: Whereabouts, icc: str, sets_out: datetime) -> datetime:
    if where.icc == icc:  # anyone on the way to another ICC turns round
        return sets_out + (sets_out - (where.left_at or sets_out))
    minutes = roster.pool.travel.minutes(where.icc or person.home, icc)
    if minutes is None:  # they are taken to be as far away as anyone who counts as within reach
        minutes = roster.pool.doctrine.rules.reach.minutes
    return sets_out + max(timedelta(minutes=minutes), _ACROSS_TOWN)


def whereabouts(roster: Roster, person: Person, at: datetime) -> Whereabouts:
    """Follow a person through the day's calls, up to a time."""
    where = Whereabouts()
    going: Instruction | None = None
    arrives = at

    def having_driven(until: datetime) -> Whereabouts:
        if not going or until < max(arrives, going.start):
            return where
        return Whereabouts(centre_of(going)) if until < going.finish else Whereabouts()

    for call in roster.knowledge_of(person).calls:
        if call.at > at or call.outcome in ("no-answer", "message-left"):
            continue
        where = having_driven(call.at)
        told = next((each for each in call.instructions if centre_of(each)), None)
        if not told:
            where = Whereabouts()
        elif call.outcome == "arrived":
            where, arrives = Whereabouts(centre_of(told)), call.until or call.at
        elif call.outcome == "late" and call.until:
            where, arrives = Whereabouts(), call.until
        elif not going or going.place != told.place:
            arrives = _arrival(roster, person, where, centre_of(told), call.at)
            where = Whereabouts(where.icc, where.left_at or call.at)
        elif told.start < going.start and not where.icc:  # they had no reason to set out yet
            arrives = min(going.start, _arrival(roster, person, where, centre_of(told), call.at))
        going = told
    return having_driven(at)


def arrival_at(roster: Roster, person: Person, icc: str, sets_out: datetime) -> datetime:
    """When someone would reach an ICC: from the one where they are at work, or else from home."""
    return _arrival(roster, person, whereabouts(roster, person, sets_out), icc, sets_out)


def first_arrival(roster: Roster, person: Person, instruction: Instruction) -> datetime | None:
    """When someone would have begun these hours at the first ICC that they were told, if that was another one."""
    reached = (call for call in roster.knowledge_of(person).calls if call.outcome in ACCEPTING)
    for call in reached:
        for told in call.instructions:
            if (told.team_id, told.start) == (instruction.team_id, instruction.start) and centre_of(told):
                arrives = arrival_at(roster, person, centre_of(told), call.at)
                return max(told.start, arrives) if told.place != instruction.place else None
    return None
