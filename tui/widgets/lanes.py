"""A grid whose groups of rows stand side by side in a wide window. In a narrow one it is an ordinary grid."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip

from tui import styles
from tui.widgets.actions import NAVIGATION
from tui.widgets.grid import Column, Grid, Line

WIDE = 120
"""From this many columns, a screen puts things side by side."""
_MARGINS = 3
_WIDEST_CARD = 40


class _Part(NamedTuple):
    """What a lane shows on one line of the screen."""

    row: int
    text: Content | None = None
    """A line of a card. It is None where the row is drawn in columns."""
    is_first: bool = True


class Lanes(Grid):
    BINDINGS = [
        Binding("tab", "lane(1)", "The next group", show=False, group=NAVIGATION),
        Binding("shift+tab", "lane(-1)", "The previous group", show=False, group=NAVIGATION),
    ]

    def __init__(self, least_width: int, *, as_cards: bool = False) -> None:
        """Each heading starts a group. `as_cards` stacks a row's cells, and wraps them, in place of columns."""
        super().__init__()
        self._least_width = least_width
        self._as_cards = as_cards
        self._lane_width = 0
        self._laid_out: list[Sequence[_Part | None]] = []
        """The parts on each line of the screen. It is empty while there is only one lane."""

    def _groups(self) -> list[range]:
        starts = [
            row for row, line in enumerate(self.lines) if not row or (line.key is None and not line.is_remark)
        ]
        return [range(start, end) for start, end in zip(starts, [*starts[1:], len(self.lines)], strict=False)]

    def _parts(self, row: int) -> list[_Part | None]:
        line = self.lines[row]
        if not self._as_cards or line.key is None:
            return [_Part(row)]
        name, *rest = map(styles.plain, line.drawn())
        texts = [
            text for cell in (name.stylize("bold"), *rest) for text in cell.wrap(self._lane_width - _MARGINS)
        ]
        return [*(_Part(row, text, not at) for at, text in enumerate(texts)), None]

    def _lay_out(self) -> None:
        groups = self._groups()
        width = (
            self.size.width - 1
        )  # the scroll bar's column is always kept, so that it never moves the lanes
        count = min(len(groups), width // self._least_width) if self.app.size.width >= WIDE else 1
        self._laid_out = []
        if count > 1:
            self._lane_width = min(width // count, _WIDEST_CARD if self._as_cards else width)
            for first in range(0, len(groups), count):
                band = groups[first : first + count]
                lanes = [[part for row in group for part in self._parts(row)] for group in band]
                self._laid_out += [*zip_longest(*lanes), ()]
        self.virtual_size = Size(0, max(1, len(self._laid_out[:-1] or self.lines)) + self._header_height)

    def show(
        self, columns: Sequence[Column], lines: Sequence[Line], *, on: Any = None, empty: str = ""
    ) -> None:
        super().show(columns, lines, on=on, empty=empty)
        self.on_resize()

    def on_resize(self) -> None:
        self._lay_out()
        self._reveal()
        self.refresh()

    def _reveal(self) -> None:
        lines = [
            y
            for y, parts in enumerate(self._laid_out)
            if any(part and part.row == self.row for part in parts)
        ]
        if not lines:
            super()._reveal()
            return
        top = max(0, lines[0] - 1)
        area = Region(0, top, 1, lines[-1] - top + 1 + self._header_height)
        self.scroll_to_region(area, animate=False, force=True, immediate=True)

    def action_lane(self, by: int) -> None:
        if groups := self._groups():
            current = next(at for at, group in enumerate(groups) if self.row in group)
            self.go_to(groups[(current + by) % len(groups)].start)

    def _row_at(self, event: events.Click) -> int | None:
        if not self._laid_out:
            return super()._row_at(event)
        parts = self._parts_at(event.y)
        lane = event.x // self._lane_width
        part = parts[lane] if lane < len(parts) else None
        return part.row if part else None

    def _parts_at(self, y: int) -> Sequence[_Part | None]:
        at = y - self._header_height + self.scroll_offset.y
        return self._laid_out[at] if y >= self._header_height and at < len(self._laid_out) else ()

    def _part_strip(self, part: _Part | None) -> Strip:
        width = self._lane_width
        if not part:
            return self.strip(Content(""), width, self.visual_style)
        if part.text is None:
            return self.row_strip(part.row, width)
        if not self.has_cursor(part.row):
            return self.strip(Content(" ") + part.text, width, self.visual_style)
        marker = Content("▸" if part.is_first else " ")
        return self.strip(marker + part.text, width, self.get_visual_style("grid--cursor"))

    def render_line(self, y: int) -> Strip:
        if not self._laid_out:
            return super().render_line(y)
        if y < self._header_height:
            strips = [self.header_strip(self._lane_width)] * len(self._laid_out[0])
        else:
            strips = [self._part_strip(part) for part in self._parts_at(y)]
        rest = self.size.width - self._lane_width * len(strips)
        return Strip.join([*strips, self.strip(Content(""), rest, self.visual_style)])
