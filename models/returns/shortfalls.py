"""A region's shortfalls in words: the required roles that are empty, or were earlier in the shift."""

from collections.abc import Iterator, Mapping

from models.common.words import listed
from models.readiness.decisions import Imt
from models.roster.empty_hours import (
    gaps_gone,
    gaps_in,
    is_waiting_to_be_told,
    last_held_until,
)
from models.roster.never_told import describe_never_told
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.turns import vacant_from

_MOST_UNTOLD_NAMED = 2
_MOST_READ_OUT = 11
"""The required roles of a Core team."""


def _vacancy(roster: Roster, seat: Seat) -> str:
    left = vacant_from(roster, seat) or last_held_until(roster, seat)
    return f"no {seat.title} from {roster.diary.clock.time(left)}" if left else f"no {seat.title}"


def _empty_for_hours(hours_by_seat: Mapping[Seat, str], most: int | None = None) -> list[str]:
    """Roles that are empty for the same hours are named together."""
    titles: dict[str, list[str]] = {}
    for seat, hours in hours_by_seat.items():
        titles.setdefault(hours, []).append(seat.title)
    return [f"no {listed(own, 'or', most=most or len(own))} {hours}" for hours, own in titles.items()]


def _earlier_shortfalls(roster: Roster, team: Imt) -> Iterator[str]:
    """The required roles that a team lacked in hours that have passed."""
    where = f"{team.name} at {team.icc}"
    required = [seat for seat in roster.seats_in(team) if seat.required]
    if earlier := _empty_for_hours(gaps_gone(roster, team)):
        yield f"{team.name}, earlier in the shift: {'; '.join(earlier)}"
    held = {key for key, seating in roster.seatings.items() if seating.contact != "declined"}
    vacant = [seat.title for seat in required if seat.id not in held]
    if team.ended_at and team.on_duty_from < team.ended_at and 0 < len(vacant) < len(required):
        ended = roster.diary.clock.time(team.ended_at)
        yield f"{where}, vacant when it was deactivated at {ended}: {'; '.join(vacant)}"
    yield from (f"{where}, {text}" for text in describe_never_told(roster, team))


def to_read_out(roster: Roster, region: str) -> str:
    """A region's vacant roles and empty hours, as they would be given by phone."""
    sentences = []
    for team in roster.teams_of(region):
        seats = [] if team.ended_at else roster.seats_in(team)
        vacant = [seat.title for seat in seats if seat.required and not roster.is_filled(seat)]
        lacks = [f"no {listed(vacant, 'or', most=_MOST_READ_OUT)}"] if vacant else []
        lacks += _empty_for_hours(gaps_in(roster, seats), most=_MOST_READ_OUT)
        if lacks:
            sentences.append(f"{team.name} has {'; '.join(lacks)}.")
        if earlier := _empty_for_hours(gaps_gone(roster, team), most=_MOST_READ_OUT):
            sentences.append(f"Earlier, {team.name} had {'; '.join(earlier)}.")
    return " ".join(sentences)


def earlier_shortfalls(roster: Roster, region: str) -> Iterator[str]:
    for team in roster.teams_of(region):
        yield from _earlier_shortfalls(roster, team)


def shortfalls(roster: Roster, region: str) -> Iterator[str]:
    """The required roles that each of a region's teams lacks, for all of its shift or for a part."""
    vacant = roster.gaps(region)
    for team in roster.teams_of(region):
        where = f"{team.name} at {team.icc}"
        in_part = gaps_in(roster, [] if team.ended_at else roster.seats_in(team))
        untold = [seat for seat in in_part if is_waiting_to_be_told(roster, seat)]
        if len(untold) <= _MOST_UNTOLD_NAMED:
            untold = []
        lacking = [_vacancy(roster, seat) for seat in vacant if seat.team is team]
        lacking += _empty_for_hours({seat: hours for seat, hours in in_part.items() if seat not in untold})
        if lacking:
            yield f"{where}: {'; '.join(lacking)}"
        yield from _earlier_shortfalls(roster, team)
        if untold:
            yield f"{where}, rostered but not yet told: {'; '.join(seat.title for seat in untold)}"
