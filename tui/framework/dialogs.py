"""General dialogs: something to read and accept, and a list to choose from."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Input

from models.intake.text import fold
from tui import styles
from tui.framework.base import Dialog
from tui.widgets.actions import NAVIGATION
from tui.widgets.grid import Column, Grid, Line
from tui.widgets.prose import Paragraph, Prose


class Reader(Dialog):
    """Text to read. With `accept` it is a preview: Enter calls `accept`, and closes with what that returns."""

    BINDINGS = [
        Binding("enter", "accept", "go ahead"),
        Binding("ctrl+s", "accept", "Go ahead, as in a form", show=False),
    ]

    def __init__(
        self,
        caption: str,
        paragraphs: Iterable[Paragraph],
        accept: Callable[[], Any] | None = None,
        step: str = "",
    ) -> None:
        super().__init__(caption)
        self.prose = Prose(paragraphs)
        self._accept = accept
        self._step = step

    def body(self) -> ComposeResult:
        yield self.prose

    def next_step(self) -> styles.Words:
        return self._step or styles.quiet("The arrows scroll. Esc goes back.")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "accept" or self._accept is not None

    async def action_accept(self) -> None:
        assert self._accept
        self.dismiss(await self.app.work("Storing", self._accept))


def _searchable_text(line: Line) -> str:
    """A line's words, folded and each after a space, so that a search can match the start of a word."""
    cells = line.cells() if callable(line.cells) else line.cells
    return " " + fold(" ".join(styles.plain(cell).plain for cell in cells))


class Picker(Dialog):
    """A list narrowed by typing. Closes with the chosen key, or with what `choose` makes of it."""

    HELP = "Type to narrow the list, move with the arrows, and press Enter."
    BINDINGS = [
        Binding("enter", "choose", "choose", priority=True, group=NAVIGATION),
        Binding("down", "move(1)", "Next row", show=False, group=NAVIGATION),
        Binding("up", "move(-1)", "Previous row", show=False, group=NAVIGATION),
        Binding("pagedown", "move(15)", "Page down", show=False, group=NAVIGATION),
        Binding("pageup", "move(-15)", "Page up", show=False, group=NAVIGATION),
    ]

    def __init__(
        self,
        caption: str,
        columns: Sequence[Column],
        lines: Sequence[Line],
        choose: Callable[[Any], Any] = lambda key: key,
        *,
        on: Any = None,
        empty: str = "Nothing matches.",
        explain: Callable[[Any], styles.Words] | None = None,
    ) -> None:
        super().__init__(caption)
        self._columns = columns
        self._lines = lines
        self._choose = choose
        self._on = on
        self._empty = empty
        self._explain = explain
        self.grid = Grid(steered=True)
        self.search = Input(placeholder="Type to narrow the list", compact=True, classes="search")
        self.search.cursor_blink = False

    def body(self) -> ComposeResult:
        yield from (self.search, self.grid)

    def on_mount(self) -> None:
        self.narrow()

    def matching(self, text: str) -> Sequence[Line]:
        """The lines in which each typed word starts a word. Those that begin with the first word come first."""
        words = [f" {word}" for word in fold(text).split()]
        if not words:
            return self._lines
        leading = []
        others = []
        for line in self._lines:
            if line.key is None:
                continue
            searchable = _searchable_text(line)
            if not all(word in searchable for word in words):
                continue
            if searchable.startswith(words[0]):
                leading.append(line)
            else:
                others.append(line)
        return leading + others

    def narrow(self) -> None:
        lines = self.matching(self.search.value)
        empty = "Nothing matches." if self._lines else self._empty
        self.grid.show(self._columns, lines, on=self._on, empty=empty)
        if self.search.value or self._on is None:
            self.grid.go_to(0)
        self.advise()

    def on_input_changed(self) -> None:
        self.narrow()

    def on_grid_moved(self) -> None:
        self.advise()

    def next_step(self) -> styles.Words:
        if self._explain and self.grid.key is not None:
            return self._explain(self.grid.key)
        return ""

    def action_move(self, by: int) -> None:
        self.grid.action_move(by)

    def action_choose(self) -> None:
        if self.grid.key is not None:
            self.dismiss(self._choose(self.grid.key))


def menu(caption: str, choices: Iterable[tuple[Any, str]], on: Any = None) -> Picker:
    return Picker(caption, [Column("", 20, 1)], [Line(key, [label]) for key, label in choices], on=on)


class MultiPicker(Picker):
    """A picker that closes with a list: what `choose` makes of each ticked key, or of the one under the cursor."""

    HELP = f"{Picker.HELP} To take several, tick each with Tab and then press Enter."
    BINDINGS = [Binding("tab", "tick", "tick", priority=True)]

    def __init__(
        self, caption: str, columns: Sequence[Column], lines: Sequence[Line], choose: Callable[[Any], Any]
    ) -> None:
        self._ticked: dict[Any, Any] = {}
        with_ticks = [Line(line.key, partial(self._cells, line)) for line in lines]
        super().__init__(caption, [Column("", 1), *columns], with_ticks, choose)

    def _cells(self, line: Line) -> list[styles.Words]:
        cells = line.cells() if callable(line.cells) else line.cells
        return [styles.good("✓") if line.key in self._ticked else "", *cells]

    def next_step(self) -> styles.Words:
        if self._ticked:
            return f"{len(self._ticked)} ticked. Enter takes them."
        return "Enter takes one. Tab ticks several."

    def action_tick(self) -> None:
        key = self.grid.key
        if key is None:
            return
        if key in self._ticked:
            del self._ticked[key]
        else:
            self._ticked[key] = self._choose(key)
        self.grid.action_move(1)
        self.grid.refresh()
        self.advise()

    def action_choose(self) -> None:
        if self._ticked:
            self.dismiss(list(self._ticked.values()))
        elif self.grid.key is not None:
            self.dismiss([self._choose(self.grid.key)])
