"""The fatigue limits that a change to a whole team's hours would break, and setting them aside with a reason."""

from models.common.words import count
from models.desk import Desk
from models.readiness.decisions import Imt
from models.roster.fatigue import LIMITS
from models.roster.roster import Roster
from models.roster.seats import Seat

Tired = dict[Seat, dict[str, str]]
"""The limits that are broken, by seat and then by the limit's name."""


def _limits_broken(roster: Roster, team: Imt) -> Tired:
    """The limits that a team's people would break in its hours, whether or not they have been set aside."""
    teams = [team if each.id == team.id else each for each in roster.teams]
    seatings = [seating.replace(excused=()) for seating in roster.stored.values()]
    strict = Roster(roster.pool, roster.diary, roster.day, teams, seatings, roster.priorities, roster.calls)
    return {
        seat: {kind: text for kind, text in strict.problems(seat).items() if kind in LIMITS}
        for seat in strict.seats_in(team)
    }


def newly_tired(roster: Roster, changed: Imt) -> Tired:
    """The limits that a change to a team breaks anew. A reason for 13 hours is no reason for 16."""
    (stored,) = [team for team in roster.teams if team.id == changed.id]
    before = {seat.id: limits for seat, limits in _limits_broken(roster, stored).items()}
    tired = {}
    for seat, limits in _limits_broken(roster, changed).items():
        if new := {kind: text for kind, text in limits.items() if before.get(seat.id, {}).get(kind) != text}:
            tired[seat] = new
    return tired


def describe_tired(tired: Tired, has_reason: bool) -> str:
    example = next(text for limits in tired.values() for text in limits.values())
    remedy = "Your reason sets that aside." if has_reason else "Shorten it, or give a reason."
    return f"{count(len(tired), 'person', 'people')} would break a fatigue limit: {example}. {remedy}"


def set_limits_aside(desk: Desk, roster: Roster, tired: Tired, reason: str) -> str:
    """Keep these people in their roles, and return the words for the day's notes."""
    for seat, limits in tired.items():
        seating = roster.stored[seat.id]
        excused = tuple(dict.fromkeys([*seating.excused, *limits]))
        desk.store.save(seating.replace(excused=excused, reason=reason))
    return f"{count(len(tired), 'person is', 'people are')} over a fatigue limit, set aside: {reason}"
