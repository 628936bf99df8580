"""The board's due list as rows. An item that is too long for one row runs on to a second."""

from collections.abc import Sequence

from models.common.clock import Clock
from models.common.due import Due
from tui import styles
from tui.widgets.grid import Column, Line, in_rows

_MARGINS = 4
"""The cursor's mark, the space after each column, and the scroll bar."""
_NARROWEST_TEXT = 20


def _when(clock: Clock, item: Due) -> styles.Words:
    if item.done:
        return styles.good(item.when(clock))
    is_pressing = item.overdue(clock.now()) or not item.at
    return (styles.bad if is_pressing else styles.warn)(item.when(clock))


def due_table(clock: Clock, items: Sequence[Due], width: int) -> tuple[list[Column], list[Line]]:
    title = f"Due ({sum(not item.done for item in items)})" if items else "Due"
    when_width = 1 + max([len(title), *(len(item.when(clock)) for item in items)])
    room = max(_NARROWEST_TEXT, width - when_width - _MARGINS)
    lines = []
    for item in items:
        first, *rest = in_rows(item.without_clause, room, most=2)
        lines.append(Line(item, [_when(clock, item), first]))
        lines += [Line(None, [styles.joined(" " * (when_width + 3), row)]) for row in rest]
    return [Column(title, when_width), Column("Most harmful first" if len(items) > 1 else "", 40, 1)], lines
