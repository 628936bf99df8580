"""The one table: columns that share the width, text that ends in an ellipsis, and only visible rows drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.geometry import Region, Size
from textual.message import Message
from textual.strip import Strip

from tui import styles
from tui.widgets.actions import NAVIGATION
from tui.widgets.drawing import Lines

_MOST_HEADINGS_REVEALED = 3
_DOUBLE_CLICK = 2


@dataclass(frozen=True)
class Column:
    title: str
    width: int
    grow: int = 0
    """The column's share of any spare width."""
    is_optional: bool = False
    """The column is left out where there is no room for every column."""


@dataclass(frozen=True)
class Line:
    key: Any
    """What the row stands for. None makes it a heading, which spans the columns and takes no cursor."""
    cells: Sequence[styles.Words] | Callable[[], Sequence[styles.Words]]
    is_remark: bool = False
    """It is drawn as a heading is, but starts no group of rows."""

    def drawn(self) -> Sequence[styles.Words]:
        return self.cells() if callable(self.cells) else self.cells


def in_rows(words: styles.Words, width: int, most: int) -> list[Content]:
    """Split words among rows at their spaces. The last of `most` rows takes all that is left, however long."""
    rest = styles.plain(words)
    rows: list[Content] = []
    while rest.cell_length > width and len(rows) < most - 1:
        space = rest.truncate(width + 1).plain.rfind(" ")
        if space <= 0:
            break
        rows.append(rest[:space])
        rest = rest[space + 1 :]
    return [*rows, rest]


class Lazy(Sequence[Line]):
    """Rows that are made only when they are looked at, for a list of any length."""

    def __init__(self, keys: Sequence[Any], cells: Callable[[Any], Sequence[styles.Words]]) -> None:
        self.keys = keys
        self._cells = cells

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, at: Any) -> Any:
        key = self.keys[at]
        return Line(key, partial(self._cells, key))


class Grid(Lines, can_focus=True, inherit_bindings=False):
    COMPONENT_CLASSES = {"grid--header", "grid--cursor"}
    MARKS_EMPTY_FOCUS = False
    """Whether it shows a cursor even with no lines, as one field among several must."""
    BINDINGS = [
        Binding("up", "move(-1)", "Previous row", show=False, group=NAVIGATION),
        Binding("down", "move(1)", "Next row", show=False, group=NAVIGATION),
        Binding("pageup", "page(-1)", "Page up", show=False, group=NAVIGATION),
        Binding("pagedown", "page(1)", "Page down", show=False, group=NAVIGATION),
        Binding("home", "move(-1000000)", "First row", show=False, group=NAVIGATION),
        Binding("end", "move(1000000)", "Last row", show=False, group=NAVIGATION),
    ]

    @dataclass
    class Moved(Message):
        grid: "Grid"

    def __init__(
        self, *, id: str | None = None, cell_columns: range = range(0), steered: bool = False
    ) -> None:
        """`cell_columns` take a cell cursor. A `steered` grid is moved from a search box and takes no focus."""
        super().__init__(id=id)
        self.can_focus = not steered
        self._steered = steered
        self.columns: Sequence[Column] = ()
        self.lines: Sequence[Line] = ()
        self.empty = ""
        self.row = 0
        self.cell_columns = cell_columns
        self.column = cell_columns.start

    @property
    def key(self) -> Any:
        return self.lines[self.row].key if self.lines else None

    @property
    def _header_height(self) -> int:
        has_titles = any(column.title for column in self.columns)
        return 1 if has_titles else 0

    def show(
        self, columns: Sequence[Column], lines: Sequence[Line], *, on: Any = None, empty: str = ""
    ) -> None:
        """Replace the rows. The cursor goes to the key `on`, or else stays with its row."""
        wanted = self.key if on is None else on
        self.columns = columns
        self.lines = lines
        self.empty = empty
        self.virtual_size = Size(0, max(len(lines), 1) + self._header_height)
        keys = lines.keys if isinstance(lines, Lazy) else [line.key for line in lines]
        row = self.row
        if wanted is not None and wanted in keys:
            row = keys.index(wanted)
        self._place(row, 1)

    def go_to(self, row: int, step: int = 1) -> None:
        self._place(row, step)
        self.post_message(self.Moved(self))

    def _place(self, row: int, step: int) -> None:
        """Put the cursor on the row, or on the nearest that is not a heading, looking first the way of `step`."""
        last = len(self.lines) - 1
        row = max(0, min(row, last))
        onward = range(row, last + 1)
        back = range(row, -1, -1)
        candidates = chain(onward, back) if step > 0 else chain(back, onward)
        for candidate in candidates:
            if candidate <= last and self.lines[candidate].key is not None:
                row = candidate
                break
        self.row = row
        self._reveal()
        self.refresh()

    def _reveal(self) -> None:
        """Scroll the cursor's row into view, with any headings just above it, and the last row with its notes."""
        top = self.row
        while top and self.row - top < _MOST_HEADINGS_REVEALED and self.lines[top - 1].key is None:
            top -= 1
        if self.size.height:
            height = self.row - top + 1 + self._header_height
            if all(line.key is None for line in islice(self.lines, self.row + 1, None)):
                height = max(height, min(height + len(self.lines) - self.row - 1, self.size.height))
            area = Region(0, top, 1, height)
            self.scroll_to_region(area, animate=False, force=True, immediate=True)

    def show_what_follows(self) -> None:
        """Scroll so that the rows after the cursor are in view too, as far as there is room."""
        self.scroll_end(animate=False, force=True, immediate=True)
        self._reveal()

    def on_resize(self) -> None:
        self._reveal()

    def on_focus(self) -> None:
        self.post_message(self.Moved(self))

    def action_move(self, by: int) -> None:
        self.go_to(self.row + by, by)

    def action_page(self, direction: int) -> None:
        self.action_move(direction * max(1, self.size.height - 2))

    def _widths(self, width: int) -> dict[int, int]:
        """The width of each column that is shown, by its number."""
        shown = dict(enumerate(self.columns))
        if sum(column.width + 1 for column in self.columns) >= width:
            shown = {at: column for at, column in shown.items() if not column.is_optional}
        spare = width - sum(column.width + 1 for column in shown.values()) - 1
        shares = sum(column.grow for column in shown.values()) or 1
        return {at: max(1, column.width + spare * column.grow // shares) for at, column in shown.items()}

    def cut_cells(self, row: int) -> list[Content]:
        """The cells of a row that are too long for their columns, whole."""
        cells = self.lines[row].drawn()
        rooms = self._rooms(len(cells), self.scrollable_content_region.width)
        whole = {column: styles.plain(cells[column]) for column in rooms}
        return [text for column, text in whole.items() if text.cell_length > rooms[column]]

    def _rooms(self, cell_count: int, width: int) -> dict[int, int]:
        """The room for each cell that is shown, by its column. The last cell of a short row takes the rest."""
        widths = self._widths(width)
        rooms = {column: room for column, room in widths.items() if column < cell_count}
        if cell_count - 1 in rooms:
            rooms[cell_count - 1] += sum(later + 1 for at, later in widths.items() if at >= cell_count)
        return rooms

    def _row_at(self, event: events.Click) -> int | None:
        row = event.y - self._header_height + self.scroll_offset.y
        return row if event.y >= self._header_height and row < len(self.lines) else None

    def on_click(self, event: events.Click) -> None:
        row = self._row_at(event)
        if row is None or self.lines[row].key is None:
            return
        edge = 1
        for at, width in self._widths(self.scrollable_content_region.width).items():
            if edge <= event.x <= edge + width and at in self.cell_columns:
                self.column = at
            edge += width + 1
        self.go_to(row)
        if event.chain == _DOUBLE_CLICK:
            self.app.simulate_key("enter")

    def cell(self, words: styles.Words, width: int, current: bool) -> Content:
        content = styles.plain(words).truncate(width, ellipsis=True, pad=True)
        return styles.under_cursor(content) if current else content

    def has_cursor(self, row: int) -> bool:
        shows_cursor = self.has_focus or self._steered
        return row == self.row and shows_cursor and self.lines[row].key is not None

    def header_strip(self, width: int) -> Strip:
        titles = self._join_cells([column.title for column in self.columns], width, None)
        return self.strip(Content(" ") + titles, width, self.get_visual_style("grid--header"))

    def row_strip(self, row: int, width: int) -> Strip:
        line = self.lines[row]
        if line.key is None:
            return self._across(styles.joined(*line.drawn()[:1]), width)
        if not self.has_cursor(row):
            return self.strip(
                Content(" ") + self._join_cells(line.drawn(), width, None), width, self.visual_style
            )
        cells = self._join_cells(line.drawn(), width, self.column if self.cell_columns else None)
        return self.strip(Content("▸") + cells, width, self.get_visual_style("grid--cursor"))

    def _across(self, words: styles.Words, width: int) -> Strip:
        """A line that spans the columns."""
        return self.strip(Content(" ") + self.cell(words, max(1, width - 2), False), width, self.visual_style)

    def render_line(self, y: int) -> Strip:
        width = max(1, self.scrollable_content_region.width)
        row = y - self._header_height + self.scroll_offset.y
        if y < self._header_height:
            return self.header_strip(width)
        if row < len(self.lines):
            return self.row_strip(row, width)
        if row == 0 and self.empty and self.has_focus and self.MARKS_EMPTY_FOCUS:
            words = Content("▸") + self.cell(self.empty, max(1, width - 2), True)
            return self.strip(words, width, self.get_visual_style("grid--cursor"))
        return self._across(styles.quiet(self.empty) if row == 0 else "", width)

    def _join_cells(self, cells: Sequence[styles.Words], width: int, cursor_column: int | None) -> Content:
        """Fit each cell to its column, with a space between."""
        rooms = self._rooms(len(cells), width)
        return Content(" ").join(
            self.cell(cells[at], room, at == cursor_column) for at, room in rooms.items()
        )
