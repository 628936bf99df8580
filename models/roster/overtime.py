"""The fatigue limits that a change to a whole team's hours would break, and setting them aside with a reason."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta

from models.common.words import count, listed
from models.desk import Desk
from models.intake.text import LONGEST_TEXT
from models.readiness.decisions import Imt
from models.roster.fatigue import LIMITS
from models.roster.roster import Roster, load_roster
from models.roster.seats import TOO_FAR, Seat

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
    """Give the commonest cause first, as someone who starts late works fewer hours than the rest."""
    (example, _), *others = Counter(
        text for limits in tired.values() for text in limits.values()
    ).most_common()
    if others:
        text, _ = others[0]
        roles = listed((seat.title for seat, limits in tired.items() if text in limits.values()), most=2)
        example += f"; for {roles}, {text}"
    remedy = "With your reason, they stay rostered." if has_reason else "Shorten it, or give a reason."
    return f"{count(len(tired), 'person', 'people')} would break a fatigue limit: {example}. {remedy}"


def set_limits_aside(desk: Desk, roster: Roster, tired: Tired, reason: str) -> str:
    """Keep these people in their roles, and return the words for the day's notes."""
    for seat, limits in tired.items():
        seating = roster.stored[seat.id]
        excused = tuple(dict.fromkeys([*seating.excused, *limits]))
        has_other_reason = set(seating.excused) - set(limits) and seating.reason != reason
        reasons = f"{seating.reason}; {reason}" if has_other_reason else reason
        desk.store.save(seating.replace(excused=excused, reason=reasons[:LONGEST_TEXT]))
    return f"{count(len(tired), 'person is', 'people are')} kept on over a fatigue limit: {reason}"


def lost_next_day(desk: Desk, roster: Roster, changed: Imt) -> str:
    """Say who would have too little rest for the next day's shift, once a team's hours had changed."""
    tomorrow = load_roster(desk, changed.day + timedelta(1), with_candidates=False)
    staying = [
        (replace(seat, team=changed), person)
        for seat in roster.seats_in(changed)
        if (person := roster.person(seat)) and roster.seatings[seat.id].contact != "declined"
    ]
    diary = tomorrow.diary.with_seatings({seat.id for seat, _ in staying}, staying)
    after = Roster(
        tomorrow.pool, diary, tomorrow.day, tomorrow.teams, tomorrow.stored.values(), calls=tomorrow.calls
    )
    lost = [seat for seat in after.seats() if tomorrow.is_filled(seat) and not after.is_filled(seat)]
    if not lost:
        return ""
    cause = next(iter(after.problems(lost[0]).values()))
    who = [f"{person.name} ({seat.title})" for seat in lost if (person := tomorrow.person(seat))]
    return f"{listed(who, most=2)} could then not work {tomorrow.day:%A}: {cause}."


def exceptions_in_force(roster: Roster, seat: Seat) -> tuple[str, ...]:
    """The limits that are set aside for a seat's occupant, less any fatigue limit that they are now within."""
    exceptions = roster.seatings[seat.id].exceptions
    if seat.posture == "positioned":
        exceptions = tuple(kind for kind in exceptions if kind != TOO_FAR)
    person = roster.person(seat)
    if not person or not set(LIMITS) & set(exceptions) or "unavailable" in exceptions:
        return exceptions
    hours = roster.diary.until_leaving(person.id, roster.hours_of_occupant(seat))
    broken = roster.diary.obstacles(person, hours, {seat.id})
    return tuple(kind for kind in exceptions if kind not in LIMITS or kind in broken)
