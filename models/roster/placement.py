"""Suggesting a centre and hours for each team. The choice is the Regional Controller's (2.4, 3.3)."""

from collections import Counter
from collections.abc import Sequence, Set
from datetime import date, datetime, timedelta

from models.desk import Desk
from models.people.availability import shifts_of
from models.readiness.decisions import Imt, ReadinessDecision, decision_id, numbers_in_notes
from models.readiness.doctrine import STATE, TeamKind
from models.readiness.outages import outages
from models.roster.eligibility import Pool
from models.roster.seats import seats_of
from models.store.record import new_id

_QUARTER_HOUR = timedelta(minutes=15)


def default_footprint(region: str, icc: str) -> str:
    return "Statewide" if region == STATE else f"{icc} ICC area"


def moved_to(team: Imt, icc: str) -> Imt:
    """A team at another ICC. Its footprint goes with it, unless an officer has written one."""
    if team.footprint == default_footprint(team.region, team.icc):
        team = team.replace(footprint=default_footprint(team.region, icc))
    return team.replace(icc=icc)


def reach(pool: Pool, team: Imt) -> str:
    """Say how well a team's centre could be staffed, before anyone is seated anywhere."""
    seats = seats_of(pool.doctrine, team)
    near = sum(any(fit.in_reach for fit in pool.qualified(seat)) for seat in seats)
    return f"{near} of {len(seats)} roles have someone qualified within reach of {team.icc}"


def _is_of_kind(team: Imt, kind: TeamKind) -> bool:
    return team.kind == kind


def _has_posture_of(team: Imt, kind: TeamKind) -> bool:
    return team.posture == kind.posture


def propose_teams(
    desk: Desk,
    pool: Pool,
    day: date,
    region: str,
    level: int,
    kinds: Sequence[TeamKind],
    existing: Sequence[Imt] = (),
    is_dry_run: bool = False,
) -> list[Imt]:
    """Teams of these kinds. Existing teams are kept where they can be, so their people stay seated.

    A dry run takes no account of what is recorded for the day.
    """
    spare = [team for team in existing if team.counts_against_baseline]
    later = [team for team in existing if team.lost or team.ended_at or (team.next_shift and kinds)]
    kept: dict[int, Imt] = {}
    for matches in (_is_of_kind, _has_posture_of):
        for at, kind in enumerate(kinds):
            team = next((team for team in spare if matches(team, kind)), None)
            if team and at not in kept:
                spare.remove(team)
                waived = team.aircraft_waived and kind.composition == "core"
                kept[at] = team.replace(composition=kind.composition, aircraft_waived=waived, level=level)
    for at, kind in enumerate(kinds):
        if at not in kept:
            kept[at] = new_team(desk, pool, day, region, level, kind, [*kept.values(), *later], is_dry_run)
    return [*(kept[at] for at in range(len(kinds))), *later]


def _unused_number(teams: Sequence[Imt], retired: Set[int]) -> int:
    """`retired` holds the numbers that the day's notes tell of, so that no team inherits a removed one's history."""
    used = {team.number for team in teams} | retired
    return min(set(range(1, len(used) + 2)) - used)


def _suggested_hours(desk: Desk, day: date, region: str) -> tuple[datetime, datetime]:
    """The site's day shift. A team that is added to a decided day during that shift starts at the next quarter hour."""
    start, finish, _ = shifts_of(desk, day)
    now = desk.clock.now()
    soonest = now + (start - now) % _QUARTER_HOUR
    if start < soonest < finish and desk.store.get(ReadinessDecision, decision_id(day, region)):
        return soonest, finish
    return start, finish


def next_shift_for(desk: Desk, team: Imt, others: Sequence[Imt]) -> Imt:
    """The same team again, from its finish until its start comes round, or for as long as a shift may be."""
    again = desk.clock.at(team.day + timedelta(1), desk.clock.local(team.start).time())
    longest = team.finish + timedelta(hours=desk.site.shift_hours)
    finish = min(again, longest) if again > team.finish else longest
    fresh = {
        "id": new_id(),
        "revision": "",
        "number": _unused_number(others, numbers_in_notes(desk, team.day, team.region)),
        "called_at": None,
        "ended_at": None,
        "taken_by": "",
        "active_at": "",
    }
    return team.replace(**fresh, next_shift=True, start=team.finish, finish=finish)


def _seats_out_of_reach(pool: Pool, team: Imt, teams_there: int) -> int:
    """How many of a team's seats have nobody in reach, once each team already at its centre has taken one."""
    lacking = 0
    for seat in seats_of(pool.doctrine, team):
        if seat.posture != "positioned":
            qualified = pool.qualified(seat)
            in_reach = sum(fit.in_reach for fit in qualified)
            # A centre is not passed over for a role that nobody holds anywhere.
            if in_reach <= teams_there < len(qualified):
                lacking += 1
    return lacking


def new_team(
    desk: Desk,
    pool: Pool,
    day: date,
    region: str,
    level: int,
    kind: TeamKind,
    others: Sequence[Imt],
    is_dry_run: bool = False,
) -> Imt:
    """A team on the site's day shift, at the least used centre that has people in reach for the most seats."""
    teams_at = Counter(team.icc for team in others if not team.next_shift and not team.ended_at)
    closed = outages(desk)
    centres = pool.doctrine.centres(region)
    usable = [icc for icc in centres if icc not in closed] or [closed[centres[0]].alternative]
    start, finish = shifts_of(desk, day)[:2] if is_dry_run else _suggested_hours(desk, day, region)
    number = _unused_number(others, set() if is_dry_run else numbers_in_notes(desk, day, region))
    tried = []
    for icc in sorted(usable, key=lambda icc: teams_at[icc]):
        team = Imt(
            decision_id=decision_id(day, region),
            day=day,
            region=region,
            number=number,
            level=level,
            composition=kind.composition,
            posture=kind.posture,
            icc=icc,
            footprint=default_footprint(region, icc),
            start=start,
            finish=finish,
        )
        lacking = _seats_out_of_reach(pool, team, teams_at[icc])
        if not lacking:
            return team
        tried.append((lacking, team))
    _, best = min(tried, key=lambda pair: pair[0])
    return best
