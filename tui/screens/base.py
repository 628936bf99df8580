"""What every screen shares: its frame, its status line, and errors that are shown instead of raised."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.screen import ModalScreen, Screen
from textual.widget import Widget
from textual.widgets import Static

from models.desk import Desk
from models.errors import InputError
from tui import look
from tui.widgets.bars import KeyBar, TabBar, TopBar
from tui.widgets.drawing import Note

if TYPE_CHECKING:
    from tui.app import DutyDesk


class Framed(Screen[Any]):
    app: "DutyDesk"
    HELP = ""
    loaded = True
    about = ""
    """The id of the incident or team that it shows, which a log entry made here is linked to."""

    def __init__(self) -> None:
        super().__init__()
        self._status = Note(id="status")
        self._keys = KeyBar()
        self._guide = Note(id="guide")
        self._said: look.Words = ""

    @property
    def desk(self) -> Desk:
        return self.app.desk

    def compose(self) -> ComposeResult:
        yield from (TopBar(), self.second_line(), self._guide)
        with Vertical(id="body"):
            yield from self.body()
        yield from (self._status, self._keys)

    def second_line(self) -> Widget:
        raise NotImplementedError

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def explanation(self) -> str:
        return self.HELP

    def next_step(self) -> look.Words:
        """What the status line says when there is no news."""
        return ""

    def say(self, words: look.Words = "") -> None:
        """Show news until the next key."""
        self._said = words
        self.advise()

    def advise(self) -> None:
        step, guidance = look.plain(self.next_step() if self.loaded else ""), self.app.guidance()
        if guidance and step.plain.startswith("Next:"):  # an exercise says what comes next
            step = look.plain("")
        both = (
            self._said and step.plain.startswith("Next:") and not look.plain(self._said).plain.endswith("…")
        )
        self._status.show(
            look.joined(self._said, step, between=" ") if both else look.plain(self._said or step)
        )
        self._keys.refresh()
        self._guide.display = bool(guidance)
        self._guide.show(guidance)

    def forget_news(self) -> None:
        if self._said:
            self.say()

    def done(self, summary: look.Words | None) -> None:
        """Report a change that was stored, or nothing if the dialog that would have made it was closed."""
        if summary and isinstance(summary, str):
            self.say(look.good(summary if summary.endswith(".") else f"{summary}."))
        elif summary:
            self.say(summary)

    def copy(self, text: str) -> None:
        self.app.copy_to_clipboard(text)
        self.done("Sent to the terminal's clipboard")

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.say(look.bad(str(error)))

    def on_screen_resume(self) -> None:
        self.query("TopBar").refresh()  # its clock stood still while it was covered

    def on_descendant_focus(self) -> None:
        self.advise()


class Live(Framed):
    """A screen that reads everything afresh in `load`, whenever any desk has changed anything."""

    loaded = False
    BINDINGS = [
        Binding("l", "app.log_entry", "log", tooltip="Add to the duty log"),
        Binding("L", "log", "Read the duty log", show=False),
        Binding("H", "record_history", "The history of this record", show=False),
    ]

    _then = ""

    def then(self, action: str) -> Self:
        """Runs one of its actions, once it has loaded."""
        self._then = action
        return self

    def records(self) -> list[str]:
        """The ids of the records under the cursor."""
        return [self.about] if self.about else []

    def action_record_history(self) -> None:
        from tui.screens.history import record_history

        self.open(record_history(self.desk, self.records()))

    def action_log(self, on: str = "") -> None:
        from tui.screens.log import LogPanel

        self.open(LogPanel(self.about, on))

    def load(self) -> None:
        raise NotImplementedError

    def reload(self) -> None:
        with self.reporting():
            self.app.read_site()
            self.load()
            self.loaded = True
        self.query("TopBar, TabBar").refresh()
        if self.is_active and (then := self._then or self.app.then):
            self.app.then = self._then = ""
            self.call_later(self.run_action, then)
        self.advise()

    def on_screen_resume(self) -> None:
        if not self.app.leaving:
            self.reload()

    def done(self, summary: look.Words | None) -> None:
        super().done(summary)
        if self.is_active:
            self.reload()

    def open(self, dialog: "Dialog") -> None:
        self.app.push_screen(dialog, self.done)


class Page(Live):
    """One of the screens along the top."""

    TAB = ""
    OPENERS: tuple[str, ...] = ()
    """The actions that need no row to be chosen, so that the palette can run them from any screen."""
    BINDINGS = [Binding("escape", "app.go('board')", "Back to the board", show=False)]

    def second_line(self) -> Widget:
        return TabBar(self.TAB)


class Dialog(Framed, ModalScreen[Any]):
    """A step that is finished or left before the pages are reached again. Leaving it gives None."""

    BINDINGS = [Binding("escape", "leave", "back")]

    def __init__(self, caption: str) -> None:
        super().__init__()
        self.caption = caption

    def second_line(self) -> Widget:
        return Static(look.plain(self.caption), id="title")

    def on_mount(self) -> None:
        self.advise()

    def action_leave(self) -> None:
        self.dismiss(None)


class Panel(Live, Dialog):
    """A dialog that stays open while changes are made from it."""

    BINDINGS = [Binding("ctrl+z", "app.undo", "Undo your last change", show=False)]

    def retitle(self, caption: look.Words) -> None:
        self.query_one("#title", Static).update(look.plain(caption))
