"""The best roster for a set of seats: the fill's priorities, turned into the solver's costs."""

from collections.abc import Sequence
from dataclasses import dataclass

from models.roster.eligibility import brings
from models.roster.people import Person
from models.roster.roster import Roster
from models.roster.seats import Seat


@dataclass(frozen=True)
class Fill:
    seated: dict[str, Person]
    """By seat id."""
    optimal: bool


def best_fill(roster: Roster, seats: Sequence[Seat]) -> Fill:
    """Fill these seats afresh, leaving the roster's others alone: by each seat's priority, then with the fewest
    moves, the least travel, the most teams with expertise and local knowledge, and the least loaded people.

    The sets of seats that can be filled together form a matroid, so any rewards in the priorities' order
    give the strict, first-things-first optimum: no number of lesser seats outweighs a greater one.
    """
    from models.roster.solver import match

    pool, diary, leaving = roster.pool, roster.diary, {seat.id for seat in seats}
    loads: dict[tuple[object, ...], int | None] = {}

    def load(seat: Seat, person: Person) -> int | None:
        """None where they cannot work those hours."""
        if (key := (seat.team.start, seat.team.finish, person.id)) not in loads:
            blocked = diary.obstacles(person, seat.team, leaving)
            loads[key] = None if blocked else diary.load(person, seat.team, leaving)
        return loads[key]

    options = [
        (at, fit, hours)
        for at, seat in enumerate(seats)
        for fit in pool.qualified(seat)
        if fit.in_reach and (hours := load(seat, fit.person)) is not None
    ]
    holder = [roster.seatings[seat.id].person_id if roster.is_filled(seat) else None for seat in seats]
    travel = [pool.travel_cost(fit) for _, fit, _ in options]
    stay = (max(travel, default=0) + 1) * len(seats)
    step = stay * (sum(map(bool, holder)) + 1)
    priorities = [roster.priority(seat) for seat in seats]
    ranks = sorted(set(priorities), reverse=True)
    reward = [step * (ranks.index(priority) + 1) for priority in priorities]
    index = {person.id: at for at, person in enumerate(pool.people)}
    pairings = [
        (at, index[fit.person.id], minutes - reward[at] - stay * (holder[at] == fit.person.id))
        for (at, fit, _), minutes in zip(options, travel, strict=True)
    ]
    preferences = []
    if pool.has_experts or pool.has_locals or any(loads.values()):
        wishes = _wishes(roster, leaving)
        for at, fit, hours in options:
            (expert, local), (first, second) = brings(seats[at].team, fit.person), wishes[seats[at].team.id]
            preferences.append((hours, first if expert else -1, second if local else -1))
    matching = match(pairings, preferences)
    chosen = (options[at] for at in matching.chosen)
    return Fill({seats[at].id: fit.person for at, fit, _ in chosen}, matching.optimal)


def _wishes(roster: Roster, leaving: set[str]) -> dict[str, list[int]]:
    """Each team's two wishes (4.4) by number, or -1 where someone who stays meets it already."""
    wishes = {}
    for at, team in enumerate(roster.teams):
        met = roster.has(team, [seat for seat in roster.seats_in(team) if seat.id not in leaving])
        wishes[team.id] = [-1 if has else 2 * at + which for which, has in enumerate(met)]
    return wishes
