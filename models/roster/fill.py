"""The best roster for a set of seats: the fill's priorities, turned into the solver's costs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from models.roster.eligibility import Pool
from models.roster.people import Person
from models.roster.seats import Seat


@dataclass(frozen=True)
class Fill:
    seated: dict[str, Person]
    """By seat id."""
    optimal: bool


def best_fill(
    pool: Pool,
    seats: Sequence[Seat],
    free: Callable[[Seat, Person], bool] = lambda seat, person: True,
    sitting: Mapping[str, str] | None = None,
) -> Fill:
    """Fill by each seat's priority, then move the fewest of those `sitting`, then travel least.

    The sets of seats that can be filled together form a matroid, so any rewards in the priorities' order
    give the strict, first-things-first optimum: no number of lesser seats outweighs a greater one.
    """
    from models.roster.solver import match

    sitting = sitting or {}
    options = [
        (at, fit)
        for at, seat in enumerate(seats)
        for fit in pool.qualified(seat)
        if fit.in_reach and free(seat, fit.person)
    ]
    travel = [pool.travel_cost(fit) for _, fit in options]
    stay = (max(travel, default=0) + 1) * len(seats)
    step = stay * (len(sitting) + 1)
    ranks = sorted({seat.priority for seat in seats}, reverse=True)
    reward = [step * (ranks.index(seat.priority) + 1) for seat in seats]
    index = {person.id: at for at, person in enumerate(pool.people)}
    holder = [sitting.get(seat.id) for seat in seats]
    matching = match(
        [
            (at, index[fit.person.id], minutes - reward[at] - stay * (holder[at] == fit.person.id))
            for (at, fit), minutes in zip(options, travel, strict=True)
        ]
    )
    chosen = (options[at] for at in matching.chosen)
    return Fill({seats[at].id: fit.person for at, fit in chosen}, matching.optimal)
