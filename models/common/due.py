"""The one shape in which every subject reports a deadline, or something that needs attention now."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from enum import IntEnum

from models.common.clock import Clock
from models.common.words import duration, listed

_CAN_WAIT = timedelta(hours=3)
_UNDER_WAY = ("incidents", "teams")
_CLAUSE = re.compile(r" \((?:\d{1,2}(?:\.\d+)*(?:\([a-z]+\))*|[IVX]+)\)")
_CLAUSE_IN_A_LINE = re.compile(rf"{_CLAUSE.pattern}$| \(\d+\.\d+\)(?=:)")


class Harm(IntEnum):
    """What comes of leaving an item undone. The ranking is DutyDesk's own, and not doctrine."""

    PAPERWORK = 0
    ORDINARY = 1
    TEAM_AT_RISK = 2
    """A team may be short, or a level may be too low."""
    TEAM_WILL_FAIL = 3
    """People will not be where they are needed, or are unaccounted for."""
    UNPREPARED = 4
    """A region has fewer teams than it now needs."""


@dataclass(frozen=True)
class Due:
    text: str
    screen: str
    """The page on which the item is dealt with. `day` and `subject` say what to open there."""
    day: date | None = None
    subject: str = ""
    at: datetime | None = None
    """The deadline, or None for something that wants attention now and has no deadline."""
    done: bool = False
    then: str = ""
    """The page's action that opens the item."""
    urgent: bool = False
    """An urgent item is listed above even those that are overdue."""
    harm: Harm = Harm.ORDINARY
    group: str = ""
    """Like items that have one group are listed as one line: the group's words, and then each item's `label`."""
    label: str = ""

    @property
    def without_clause(self) -> str:
        """The text for a line of a list, where a clause's bare number would be a riddle."""
        return _CLAUSE_IN_A_LINE.sub("", self.text)

    @property
    def cites_clause(self) -> bool:
        return bool(_CLAUSE.search(self.text))

    def overdue(self, now: datetime) -> bool:
        return self.at is not None and self.at < now and not self.done

    def when(self, clock: Clock) -> str:
        if self.at is None:
            return "NOW"
        minutes = (self.at - clock.now()).total_seconds() / 60
        if self.done:
            return "done"
        if minutes < 0:
            return f"OVERDUE {duration(-minutes)}"
        return f"{clock.time(self.at)} in {duration(minutes)}"


def in_order(items: list[Due], now: datetime) -> list[Due]:
    """Rank items by their harm, and then by their time. Those that can wait for hours come after the rest.

    Among items of equal harm that are due now, work that is under way, such as an incident, comes first.
    """

    def rank(item: Due) -> tuple[bool, bool, bool, int, datetime, bool, datetime]:
        at = item.at or now
        is_under_way = item.screen in _UNDER_WAY
        return (
            item.done,
            not item.urgent,
            at - now > _CAN_WAIT,
            -item.harm,
            max(at, now),
            not is_under_way,
            at,
        )

    return sorted(items, key=rank)


def grouped(items: list[Due]) -> list[Due]:
    """Join like items of equal harm into one line. It takes the place, and the deadline, of the first of them."""
    lines: dict[object, list[Due]] = {}
    for index, item in enumerate(items):
        key = (item.group, item.harm) if item.group else index
        lines.setdefault(key, []).append(item)
    joined = []
    for first, *others in lines.values():
        if others:
            labels = listed(dict.fromkeys(item.label for item in (first, *others)))
            first = replace(first, text=f"{first.group}: {labels}")
        joined.append(first)
    return joined
