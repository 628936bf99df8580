"""One record's card: what can be done to it, where each of those stands, and its story so far."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil

from textual.app import ComposeResult
from textual.binding import Binding

from tui import styles
from tui.framework.base import Panel
from tui.framework.dialogs import Reader
from tui.widgets.actions import NAVIGATION
from tui.widgets.grid import Column, Grid, Line, in_rows
from tui.widgets.prose import Item, Paragraph, Prose

_NARROWEST_TITLE = 15
_MARGINS = 5
"""The cursor's mark, the letter, and the space after each column."""
_RUN_ON_INDENT = 3
_MOST_RUN_ON_ROWS = 2
_ROWS_NOT_FOR_ITEMS = 10
"""The frame, and a few rows of the notes."""
_NOTES_SHARE_WHEN_WIDE = 0.45
"""As styles.tcss has it."""


def item(key: str, action: str, title: str) -> Binding:
    """Make the binding for one line of a card, which is also a key."""
    return Binding(key, action, title, show=False, id=f"card.{action}")


class Card(Panel):
    HELP = "Choose with the arrows and Enter, or press the letter."
    AUTO_FOCUS = "Grid"
    SUITS_WINDOW = True
    BINDINGS = [
        Binding("enter", "choose", "open", group=NAVIGATION),
        Binding(
            "pagedown", "read(1)", "more", priority=True, tooltip="Scroll the notes down", group=NAVIGATION
        ),
        Binding(
            "ctrl+o",
            "read_all",
            "read all",
            tooltip="Read the notes and any line that is cut off",
            group=NAVIGATION,
        ),
        Binding("pageup", "read(-1)", "Scroll the notes up", show=False, priority=True, group=NAVIGATION),
    ]

    def body(self) -> ComposeResult:
        self._items = Grid(id="items")
        self._notes = Prose(id="notes", focus=False)
        self._offered: Mapping[str, styles.Words] = {}
        self._in_full: list[Paragraph] = []
        self._next = ""
        self._cut_off: set[str] = set()
        """The actions whose status is too long for the rows that it has."""
        yield from (self._items, self._notes)

    @property
    def _width_of_items(self) -> int:
        width = self.app.size.width
        return width - ceil(width * _NOTES_SHARE_WHEN_WIDE) if self.is_wide else width

    def show(
        self, items: Mapping[str, styles.Words], notes: Iterable[Paragraph], next_item: str = ""
    ) -> None:
        """Show the actions on offer, which `items` maps to where each stands, above the notes.

        The cursor moves to `next_item` whenever that changes, and otherwise stays where the officer put it.
        """
        bindings = {binding.action: binding for binding in self.BINDINGS if isinstance(binding, Binding)}
        titles = {action: self.desk.profile.say(bindings[action].description) for action in items}
        title_width = max([_NARROWEST_TITLE, *map(len, titles.values())])
        room = self._width_of_items - title_width - _MARGINS
        spare_rows = self.app.size.height - _ROWS_NOT_FOR_ITEMS - len(items)
        lines = []
        self._cut_off = set()
        for action, status in items.items():
            first, *rest = in_rows(status, room, most=1 + max(0, min(spare_rows, _MOST_RUN_ON_ROWS)))
            lines.append(Line(action, [styles.heading(bindings[action].key), titles[action], first]))
            lines += [Line(None, [styles.joined(" " * (title_width + _RUN_ON_INDENT), row)]) for row in rest]
            spare_rows -= len(rest)
            if [first, *rest][-1].cell_length > room:
                self._cut_off.add(action)
        cursor_key = None
        if next_item and next_item != self._next:
            cursor_key = next_item
        self._next = next_item
        self._offered = items
        columns = [Column("", 1), Column("", title_width), Column("", 40, 1)]
        self._items.show(columns, lines, on=cursor_key)
        self._items.styles.height = len(lines)
        notes = list(notes)
        self._notes.show(notes)
        cut_off = [
            Item(f"{titles[action]}  ", status) for action, status in items.items() if action in self._cut_off
        ]
        self._in_full = [*cut_off, "", *notes] if cut_off else notes

    def offer(
        self, rows: Sequence[tuple[str, str, bool]], notes: Iterable[Paragraph], first: str = ""
    ) -> None:
        """Show rows of an action, where it stands, and whether it wants doing.

        Those that want doing are highlighted, and the cursor goes to `first`, or else to the first of them.
        """
        items = {action: styles.warn(status) if wanted else status for action, status, wanted in rows}
        first_wanted = next((action for action, _, wanted in rows if wanted), "")
        self.show(items, notes, first or first_wanted)

    def next_step(self) -> styles.Words:
        """Give the marked line in full if it is cut off."""
        if self._items.key in self._cut_off:
            return self._offered[self._items.key]
        return styles.quiet("Enter opens the marked line, or press its letter.")

    def on_grid_moved(self) -> None:
        self.advise()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "read":
            return self._notes.max_scroll_y > 0
        if action == "read_all":
            return bool(self._cut_off) or self._notes.max_scroll_y > 0
        listed = any(isinstance(each, Binding) and each.id == f"card.{action}" for each in self.BINDINGS)
        return not listed or action in self._offered

    def action_read(self, direction: int) -> None:
        self._notes.scroll_relative(y=direction * max(1, self._notes.size.height - 1), animate=False)

    def action_read_all(self) -> None:
        self.app.push_screen(Reader(self.caption, self._in_full))

    async def action_choose(self) -> None:
        if self._items.key:
            await self.run_action(self._items.key)
