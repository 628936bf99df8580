"""The least-cost matching of seats to people, proved by HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np

FIRST_CHOICES = 12
Pairing = tuple[int, int, float]
"""A seat, a person, and the cost of seating them. Only a negative cost is worth taking."""


@dataclass(frozen=True)
class Matching:
    chosen: list[int]
    """Indexes into the pairings."""
    optimal: bool


def match(pairings: Sequence[Pairing]) -> Matching:
    """Each seat and each person at most once, at the least total cost.

    A matching's linear programme has whole-number corners, so simplex solves it exactly. It starts from
    each seat's cheapest few pairings and adds any that the dual prices show could help; when none can,
    the answer is optimal over all of them.
    """
    if not pairings:
        return Matching([], True)
    table = np.array(pairings, dtype=float)
    seats, cost = table[:, 0].astype(np.int32), table[:, 2]
    people = table[:, 1].astype(np.int32) + seats.max() + 1
    rows = int(people.max()) + 1
    solver = highspy.Highs()
    for option, value in (("output_flag", False), ("solver", "simplex"), ("parallel", "off")):
        solver.setOptionValue(option, value)
    nothing = np.array([], dtype=np.int32)
    solver.addRows(rows, np.full(rows, -highspy.kHighsInf), np.ones(rows), 0, nothing, nothing, np.array([]))
    columns = np.array([], dtype=np.int64)
    reduced, optimal, taken = cost.copy(), True, np.array([])
    while (useful := np.flatnonzero(reduced < -0.25)).size and optimal:
        ranked = useful[np.lexsort((reduced[useful], seats[useful]))]
        place = np.arange(ranked.size) - np.searchsorted(seats[ranked], seats[ranked])
        new = ranked[place < FIRST_CHOICES]
        size = new.size
        solver.addCols(
            size,
            cost[new],
            np.zeros(size),
            np.full(size, highspy.kHighsInf),
            2 * size,
            np.arange(0, 2 * size, 2, dtype=np.int32),
            np.column_stack((seats[new], people[new])).ravel().astype(np.int32),
            np.ones(2 * size),
        )
        columns = np.concatenate((columns, new))
        solver.run()
        optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        solution = solver.getSolution()
        prices, taken = np.array(solution.row_dual), np.array(solution.col_value)
        reduced = cost - prices[seats] - prices[people]
        reduced[columns] = 0
    return Matching(sorted(columns[taken > 0.5].tolist()), optimal)
