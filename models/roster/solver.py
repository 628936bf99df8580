"""The best matching of seats to people, proved by HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

FIRST_CHOICES = 12
_NONE = -1
Pairing = tuple[int, int, float]
"""A seat, a person, and the whole-number cost of seating them. Only a negative cost is worth taking."""
Preference = tuple[int, int, int]
"""A pairing's lesser cost, and up to two wishes that it would meet, by number; -1 for none."""
Floats = NDArray[np.float64]
Whole = NDArray[np.int64]


@dataclass(frozen=True)
class Matching:
    chosen: list[int]
    """Indexes into the pairings."""
    optimal: bool


class _Programme:
    """Columns of ones, each taken or not. Only those that the dual prices show could help are ever loaded."""

    def __init__(self, cost: Floats, rows: Whole, lower: Floats, upper: Floats) -> None:
        self._cost, self._rows = cost, rows
        self._highs = highspy.Highs()
        for option in (
            ("output_flag", False),
            ("solver", "simplex"),
            ("parallel", "off"),
            ("mip_rel_gap", 0.0),
        ):
            self._highs.setOptionValue(*option)
        nothing = np.array([], dtype=np.int32)
        self._highs.addRows(lower.size, lower, upper, 0, nothing, nothing, np.array([]))
        self._loaded: Whole = np.array([], dtype=np.int64)
        self._taken: Floats = np.array([])
        self.reduced, self.prices, self.optimal = cost.copy(), np.zeros(lower.size), True

    @property
    def chosen(self) -> Whole:
        return np.sort(self._loaded[self._taken > 0.5])

    def load(self, new: Whole) -> None:
        rows = self._rows[new]
        used = rows != _NONE
        starts = np.concatenate(([0], np.cumsum(used.sum(axis=1))[:-1])).astype(np.int32)
        entries, unbounded = rows[used].astype(np.int32), np.full(new.size, highspy.kHighsInf)
        ones = np.ones(entries.size)
        self._highs.addCols(
            new.size, self._cost[new], np.zeros(new.size), unbounded, ones.size, starts, entries, ones
        )
        self._loaded = np.concatenate((self._loaded, new))

    def _run(self) -> float:
        self._highs.run()
        self.optimal &= self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        self._taken = np.array(self._highs.getSolution().col_value)
        return float(self._taken @ self._cost[self._loaded])

    def relax(self, tolerance: float) -> float:
        """Solve with fractions allowed. When no column outside could help, that is the optimum over them all."""
        value = 0.0
        while self.optimal:
            if self._loaded.size:
                value = self._run()
                self.prices = np.array(self._highs.getSolution().row_dual)
                self.reduced = self._cost - np.append(self.prices, 0)[self._rows].sum(axis=1)
            helpful = self.reduced < -tolerance
            helpful[self._loaded] = False
            if not (useful := np.flatnonzero(helpful)).size:
                break
            seats = self._rows[:, 0]
            ranked = useful[np.lexsort((self.reduced[useful], seats[useful]))]
            self.load(
                ranked[np.arange(ranked.size) - np.searchsorted(seats[ranked], seats[ranked]) < FIRST_CHOICES]
            )
        return value

    def make_whole(self, bound: float) -> None:
        """A column whose reduced cost is more than the gap to the bound can be in no better answer."""
        if np.allclose(self._taken, np.round(self._taken), atol=1e-6):
            return
        self._highs.setOptionValue("solver", "choose")
        for _ in range(2):
            size = self._loaded.size
            self._highs.changeColsIntegrality(
                size, np.arange(size, dtype=np.int32), np.ones(size, dtype=np.uint8)
            )
            could = self.reduced <= self._run() - bound - 1 + 1e-4
            could[self._loaded] = False
            if not could.any():
                return
            self.load(np.flatnonzero(could))


def match(pairings: Sequence[Pairing] | Whole, preferences: Sequence[Preference] | Whole = ()) -> Matching:
    """Each seat and each person at most once, at the least total cost. Of the matchings with that cost, the one
    that meets the most wishes, and then has the least lesser cost.

    A matching's linear programme has whole-number corners, so simplex solves it exactly. Its prices then mark out
    every matching that is as good, and the preferences choose among those alone.
    """
    if not len(pairings):
        return Matching([], True)
    table = np.array(pairings, dtype=float)
    rows = table[:, :2].astype(np.int64)
    rows[:, 1] += rows[:, 0].max() + 1
    size = int(rows.max()) + 1
    first = _Programme(table[:, 2], rows, np.full(size, -highspy.kHighsInf), np.ones(size))
    first.relax(0.25)
    if not len(preferences) or not first.optimal or not first.chosen.size:
        return Matching(first.chosen.tolist(), first.optimal)
    equals = np.flatnonzero(first.reduced < 0.25)
    liked = np.array(preferences, dtype=np.int64)[equals]
    wishes = int(liked[:, 1:].max()) + 1
    # An unmet wish is a column of its own, which costs more than all the lesser costs together.
    unmet = np.full((wishes, 4), _NONE)
    unmet[:, 0] = size + np.arange(wishes)
    second = _Programme(
        np.concatenate((liked[:, 0], np.full(wishes, liked[:, 0].max() * first.chosen.size + 1))).astype(
            float
        ),
        np.vstack(
            (np.hstack((rows[equals], np.where(liked[:, 1:] == _NONE, _NONE, liked[:, 1:] + size))), unmet)
        ),
        np.concatenate((np.where(first.prices < -0.25, 1, -highspy.kHighsInf), np.ones(wishes))),
        np.concatenate((np.ones(size), np.full(wishes, highspy.kHighsInf))),
    )
    second.load(np.concatenate((np.searchsorted(equals, first.chosen), equals.size + np.arange(wishes))))
    second.make_whole(second.relax(1e-6))
    if not second.optimal:
        return Matching(first.chosen.tolist(), False)
    return Matching(equals[second.chosen[second.chosen < equals.size]].tolist(), True)
