"""The site's fatigue limits, in elapsed time. They are settings, not doctrine: each agency has its own policy."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from models.common.clock import Clock
from models.common.words import duration
from models.site import Site

NIGHT_ENDS = time(5)
LIMITS = ("shift", "rest", "days", "nights")
"""The names under which `breaches` reports the limits."""


@dataclass(frozen=True)
class Spell:
    """Time on duty."""

    start: datetime
    end: datetime
    what: str = ""
    seat_id: str = ""
    away: bool = False
    is_presumed: bool = False
    """They were taken off the shift, and have yet to be told."""

    def overlaps(self, other: "Spell") -> bool:
        return self.start < other.end and other.start < self.end

    @property
    def minutes(self) -> float:
        return (self.end - self.start).total_seconds() / 60


def without_overlaps(spells: Iterable[Spell]) -> list[Spell]:
    """The spells in order, with those that overlap joined, so that no hour is counted twice."""
    joined: list[Spell] = []
    for spell in sorted(spells, key=lambda each: each.start):
        if joined and spell.start < joined[-1].end:
            joined[-1] = replace(joined[-1], end=max(joined[-1].end, spell.end))
        else:
            joined.append(spell)
    return joined


class Worked(NamedTuple):
    days: frozenset[date]
    nights: frozenset[date]


@lru_cache(maxsize=4096)
def days_and_nights(start: datetime, end: datetime, clock: Clock) -> Worked:
    """The days and nights that a shift counts as.

    A shift belongs to the day that it starts on. A night is any duty between midnight and NIGHT_ENDS.
    """
    first = clock.local(start).date()
    last = clock.local(end).date()
    touched = [first + timedelta(step) for step in range((last - first).days + 1)]
    nights = (day for day in touched if start < clock.at(day, NIGHT_ENDS) and clock.at(day, time()) < end)
    whole_days = (end - start - timedelta(seconds=1)).days + 1
    return Worked(frozenset(touched[:whole_days]), frozenset(nights))


def _longest_run(own: frozenset[date], others: Sequence[frozenset[date]]) -> int:
    """The most days in a row that include one of `own`."""
    every = own.union(*others)
    longest = 0
    for day in own:
        length = 1
        for step in (-1, 1):
            near = day
            while (near := near + timedelta(step)) in every:
                length += 1
        longest = max(longest, length)
    return longest


def breaches(site: Site, clock: Clock, new: Spell, others: Sequence[Spell]) -> dict[str, str]:
    """Each limit that `new` would break, by its name. Spells that overlap it are one shift with it."""
    joined = [new, *(other for other in others if other.overlaps(new))]
    whole = Spell(min(spell.start for spell in joined), max(spell.end for spell in joined))
    found = {}
    if whole.minutes > site.shift_hours * 60:
        found["shift"] = (
            f"a shift of {duration(whole.minutes)}, over the site's {duration(site.shift_hours * 60)}"
        )
    for other in others:
        rest = max(other.start - whole.end, whole.start - other.end).total_seconds() / 60
        is_same_shift = whole.start <= other.start and other.end <= whole.end
        if not is_same_shift and rest < site.rest_hours * 60:
            side = "after" if other.start < whole.start else "before"
            had = duration(rest) if rest > 0 else "no"
            is_under_way = side == "after" and whole.start < clock.now() < whole.end
            when = f" by this shift's start at {clock.time(whole.start)}" if is_under_way else ""
            found["rest"] = (
                f"{had} rest {side} {other.what}{when}, under the site's {duration(site.rest_hours * 60)}"
            )
    own = days_and_nights(new.start, new.end, clock)
    worked = [days_and_nights(other.start, other.end, clock) for other in others]
    days = _longest_run(own.days, [each.days for each in worked])
    if days > site.days_in_a_row:
        found["days"] = f"{days} days in a row, over the site's {site.days_in_a_row}"
    nights = _longest_run(own.nights, [each.nights for each in worked])
    if nights > site.nights_in_a_row:
        found["nights"] = f"{nights} nights in a row, over the site's {site.nights_in_a_row}"
    return found
