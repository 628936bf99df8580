"""One record's card: what can be done to it, where each of those stands, and its story so far."""

from collections.abc import Iterable, Mapping, Sequence

from textual.app import ComposeResult
from textual.binding import Binding

from tui import styles
from tui.framework.base import Panel
from tui.widgets.actions import NAVIGATION
from tui.widgets.grid import Column, Grid, Line
from tui.widgets.prose import Paragraph, Prose

_NARROWEST_TITLE = 15


def item(key: str, action: str, title: str) -> Binding:
    """Make the binding for one line of a card, which is also a key."""
    return Binding(key, action, title, show=False, id=f"card.{action}")


class Card(Panel):
    HELP = "Choose with the arrows and Enter, or press the letter."
    AUTO_FOCUS = "Grid"
    BINDINGS = [
        Binding("enter", "choose", "open", group=NAVIGATION),
        Binding(
            "pagedown", "read(1)", "more", priority=True, tooltip="Scroll the notes down", group=NAVIGATION
        ),
        Binding("pageup", "read(-1)", "Scroll the notes up", show=False, priority=True, group=NAVIGATION),
    ]

    def body(self) -> ComposeResult:
        self._items = Grid(id="items")
        self._notes = Prose(id="notes", focus=False)
        self._offered: Mapping[str, styles.Words] = {}
        self._next = ""
        yield from (self._items, self._notes)

    def show(
        self, items: Mapping[str, styles.Words], notes: Iterable[Paragraph], next_item: str = ""
    ) -> None:
        """Show the actions on offer, which `items` maps to where each stands, above the notes.

        The cursor moves to `next_item` whenever that changes, and otherwise stays where the officer put it.
        """
        bindings = {binding.action: binding for binding in self.BINDINGS if isinstance(binding, Binding)}
        titles = {action: self.desk.profile.say(bindings[action].description) for action in items}
        lines = []
        for action, status in items.items():
            binding = bindings[action]
            lines.append(Line(action, [styles.heading(binding.key), titles[action], status]))
        cursor_key = None
        if next_item and next_item != self._next:
            cursor_key = next_item
        self._next = next_item
        self._offered = items
        title_width = max([_NARROWEST_TITLE, *map(len, titles.values())])
        columns = [Column("", 1), Column("", title_width), Column("", 40, 1)]
        self._items.show(columns, lines, on=cursor_key)
        self._items.styles.height = len(lines)
        self._notes.show(notes)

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
        items = self._items
        if items.size.width and items.lines and (cut := items.cut_cells(items.row)):
            return cut[-1]
        return styles.quiet("Enter opens the marked line, or press its letter.")

    def on_grid_moved(self) -> None:
        self.advise()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "read":
            return self._notes.max_scroll_y > 0
        listed = any(isinstance(each, Binding) and each.id == f"card.{action}" for each in self.BINDINGS)
        return not listed or action in self._offered

    def action_read(self, direction: int) -> None:
        self._notes.scroll_relative(y=direction * max(1, self._notes.size.height - 1), animate=False)

    async def action_choose(self) -> None:
        if self._items.key:
            await self.run_action(self._items.key)
