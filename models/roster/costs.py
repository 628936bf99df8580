"""Every way to put a person in a seat, and what each costs, as arrays for the solver."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from models.calls.call import Instruction
from models.calls.comparing import knowledge_by_person
from models.readiness.decisions import Imt
from models.roster.driving import would_miss_shift
from models.roster.eligibility import Pool
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.solver import Whole
from models.roster.succession import to_follow, would_join_at

_NONE = -1


class Options(NamedTuple):
    """A table with one row for each person who may take each seat. Each field is a column."""

    seat: Whole
    """An index into the seats being filled."""
    person: Whole
    """An index into the pool's people."""
    travel: Whole
    hours: Whole
    """The hours that the person works in the week either side."""
    expertise_wish: Whole
    """The number of the team's wish for hazard expertise, if this person would meet it. Otherwise -1."""
    local_wish: Whole
    """The number of the team's wish for local knowledge, if this person would meet it. Otherwise -1."""


def _hours_worked(roster: Roster, seat: Seat, start: datetime | None, leaving: set[str]) -> Whole:
    """Each person's hours around a seat's shift, or -1 where they cannot work it from `start`."""
    diary = roster.diary
    pool = roster.pool
    team = seat.team.part(start=start)
    is_joined = start and not to_follow(roster, seat)
    hours = np.full(len(pool.people), _NONE if diary.obstacles_for_anyone(team) else 0)
    for person_id in diary.people_with_entries() & pool.by_id.keys():
        person = pool.by_id[person_id]
        own = seat.team.part(start=would_join_at(roster, seat, person)) if is_joined else team
        can_work = not diary.obstacles(person, own, leaving)
        hours[pool.index[person_id]] = diary.load(person, team, leaving) if can_work else _NONE
    return hours


def _brought(pool: Pool, team: Imt) -> NDArray[np.bool_]:
    """For each person, whether they bring expertise in the team's hazard, and local knowledge (4.4)."""
    brought = np.zeros((len(pool.people), 2), dtype=bool)
    brought[pool.experts[team.hazard], 0] = True
    brought[pool.locals[team.region] + pool.locals[team.icc], 1] = True
    return brought


def _wishes(roster: Roster, leaving: set[str]) -> dict[str, list[int]]:
    """Number each team's two wishes, for expertise and local knowledge (4.4). One that is met already is -1."""
    wishes = {}
    for at, team in enumerate(roster.teams):
        staying = [seat for seat in roster.seats_in(team) if seat.id not in leaving]
        met = roster.has(team, staying)
        wishes[team.id] = [_NONE if is_met else 2 * at + which for which, is_met in enumerate(met)]
    return wishes


def _can_arrive(roster: Roster, seat: Seat, who: Whole) -> NDArray[np.bool_]:
    """Whether each person could reach a shift under way before it finishes.

    Those who have not been rung set out from home, so one answer serves for each town.
    """
    rung = {call.person_id for call in roster.calls}
    people = [roster.pool.people[index] for index in who]
    starts = [person.id if person.id in rung else f"from {person.home}" for person in people]
    one_from = dict(zip(starts, people, strict=True))
    is_in_time = {start: not would_miss_shift(roster, seat, person) for start, person in one_from.items()}
    return np.array([is_in_time[start] for start in starts], dtype=bool)


def list_options(roster: Roster, seats: Sequence[Seat], leaving: set[str] | None = None) -> Options:
    """Everyone who is qualified, in reach and free for each seat, nearest first.

    `leaving` holds the ids of all the seats that are being filled afresh, if there are more than these.
    """
    pool = roster.pool
    leaving = leaving or {seat.id for seat in seats}
    wishes = _wishes(roster, leaving)
    homes, home_of = np.unique([person.home for person in pool.people], return_inverse=True)
    # Each of these holds a value for every person. Many seats share a place, a shift or a need.
    travel_to, hours_around, brought_to = {}, {}, {}
    holders_of = {}
    rows = []
    for at, seat in enumerate(seats):
        team = seat.team
        place = (team.icc, seat.posture == "positioned")
        followed = to_follow(roster, seat)
        start = followed[1] if followed else would_join_at(roster, seat)
        shift = (team.on_duty_from, team.finish, start, bool(followed))
        need = (team.hazard, team.region, team.icc)
        if place not in travel_to:
            travel_to[place] = np.array([pool.cost_from(seat, str(home)) for home in homes])[home_of]
        if shift not in hours_around:
            hours_around[shift] = _hours_worked(roster, seat, start, leaving)
        if need not in brought_to:
            brought_to[need] = _brought(pool, team)
        travel = travel_to[place]
        hours = hours_around[shift]
        role = (seat.role, seat.least_level)
        if role not in holders_of:
            holders_of[role] = np.array(pool.holders(seat), dtype=np.int64)
        who = holders_of[role]
        who = who[(travel[who] != _NONE) & (hours[who] != _NONE)]
        if team.on_duty_from <= roster.diary.clock.now() < team.finish:
            who = who[_can_arrive(roster, seat, who)]
        who = who[np.argsort(travel[who], kind="stable")]
        wishes_met = np.where(brought_to[need][who], wishes[team.id], _NONE)
        rows.append(np.column_stack((np.full(who.size, at), who, travel[who], hours[who], wishes_met)))
    return Options(*np.vstack(rows).T)


def _still_expecting(roster: Roster) -> list[tuple[Instruction, str]]:
    """What the people of removed teams agreed to, each with their id, if they have heard nothing else since."""
    team_ids = {team.id for team in roster.teams if not team.ended_at}
    return [
        (instruction, person_id)
        for person_id, knowledge in knowledge_by_person(roster.calls).items()
        for call in knowledge.heard
        for instruction in call.instructions
        if instruction.team_id not in team_ids and knowledge.has_accepted(instruction)
    ]


def _who_expects(expecting: Sequence[tuple[Instruction, str]], wanted: Instruction) -> list[str]:
    """The ids of those who expect this role and place in some of these hours. Any with the same terms are first."""
    alike = [
        (told.terms != wanted.terms, person_id)
        for told, person_id in expecting
        if (told.role, told.place) == (wanted.role, wanted.place)
        and told.start < wanted.finish
        and wanted.start < told.finish
    ]
    return [person_id for _, person_id in sorted(alike)]


def present_holders(roster: Roster, seats: Sequence[Seat]) -> Whole:
    """For each seat, the index of the person who rightly fills it now, or -1.

    An empty seat counts as held by someone who confirmed its role and place in a team that was then removed.
    """
    index = roster.pool.index
    expecting = _still_expecting(roster)
    seated = {roster.seatings[seat.id].person_id for seat in roster.seats() if seat.id in roster.seatings}
    holders = np.full(len(seats), _NONE)
    for at, seat in enumerate(seats):
        if roster.is_filled(seat):
            holders[at] = index[roster.seatings[seat.id].person_id]
        elif expecting:
            free = [each for each in _who_expects(expecting, roster.instruction(seat)) if each not in seated]
            if free:
                holders[at] = index.get(free[0], _NONE)
                seated.add(free[0])
    return holders


def pairings_of(roster: Roster, seats: Sequence[Seat], options: Options) -> Whole:
    """Each option's seat, person and cost. The cost is travel, less a reward for filling and one for not moving.

    Keeping one person in place outweighs all travel, and filling one seat outweighs all moves. The sets of seats
    that can be filled together form a matroid, so any rewards in the priorities' order give the strict optimum:
    the fill never gives up a greater seat to fill lesser ones, however many.
    """
    holders = present_holders(roster, seats)
    staying_reward = (int(options.travel.max(initial=0)) + 1) * len(seats)
    rank_reward = staying_reward * (np.count_nonzero(holders != _NONE) + 1)
    priorities = [roster.priority(seat) for seat in seats]
    least_first = sorted(set(priorities), reverse=True)
    filling_reward = np.array([rank_reward * (least_first.index(priority) + 1) for priority in priorities])
    stays = holders[options.seat] == options.person
    cost = options.travel - filling_reward[options.seat] - np.where(stays, staying_reward, 0)
    return np.column_stack((options.seat, options.person, cost))


def preferences_of(roster: Roster, options: Options) -> Whole | tuple[()]:
    """What chooses between rosters of equal cost. It is empty where there is nothing to prefer."""
    if roster.pool.has_experts or roster.pool.has_locals or options.hours.any():
        return np.column_stack((options.hours, options.expertise_wish, options.local_wish))
    return ()
