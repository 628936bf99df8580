"""What every screen shares: its frame, its status line, and errors that are shown instead of raised."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.geometry import Size
from textual.screen import ModalScreen, Screen
from textual.widget import Widget
from textual.widgets import Static

from models.desk import Desk
from models.errors import InputError
from tui import styles
from tui.framework.bars import KeyBar, TabBar, TopBar
from tui.widgets.actions import Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.grid import Line
from tui.widgets.lanes import WIDE

if TYPE_CHECKING:
    from tui.framework.shell import Shell


class NextAction(str):
    """A status line that names the next thing to do. It stays beside any news, but gives way to an exercise."""


def next_action(text: str) -> NextAction:
    return NextAction(f"Next: {text}")


class Framed(Screen[Any]):
    app: "Shell"
    HELP = ""
    loaded = True
    about = ""
    """The id of the incident or team that the screen shows. A log entry made here is linked to it."""

    def __init__(self) -> None:
        super().__init__()
        self._status = Note(id="status")
        self._keys = KeyBar()
        self._guide = Note(id="guide")
        self._said: styles.Words = ""
        self._working = False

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

    def next_step(self) -> styles.Words:
        """What the status line says when there is no news."""
        return ""

    def say(self, words: styles.Words = "") -> None:
        """Show news until the next key."""
        self._said = words
        self._working = False
        self.advise()

    def say_working(self, doing: str) -> None:
        """Show what a slow job is doing, and nothing beside it."""
        self._said = f"{doing}…"
        self._working = True
        self.advise()

    def _status_line(self, guidance: str) -> styles.Words:
        step = self.next_step() if self.loaded else ""
        if not isinstance(step, NextAction):
            return self._said or step
        if guidance or self._working:
            return self._said
        return styles.joined(self._said, step, between=" ")

    def advise(self) -> None:
        """Bring the status line, the key bar and an exercise's guidance up to date."""
        guidance = self.desk.training.guidance()
        self._status.show(self._status_line(guidance))
        self._keys.refresh()
        self._guide.display = bool(guidance)
        self._guide.show(guidance)

    def forget_news(self) -> None:
        if self._said:
            self.say()

    def done(self, summary: styles.Words | None) -> None:
        """Report a change that was stored, or nothing if the dialog that would have made it was closed."""
        if summary and isinstance(summary, str):
            self.say(styles.good(summary if summary.endswith(".") else f"{summary}."))
        elif summary:
            self.say(summary)

    @property
    def is_wide(self) -> bool:
        return self.app.size.width >= WIDE

    def copy(self, text: str, what: str = "it", remark: styles.Words = "") -> None:
        """Copy text. Where there is no telling whether that worked, offer it as a file too."""
        if self.app.copy_text(text):
            news = styles.good(f"Copied {what}.")
        else:
            news = styles.warn(
                f"Asked the terminal to copy {what}. If it will not paste, Ctrl+Y saves it as a file."
            )
        self.say(styles.joined(news, remark, between=" "))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.say(styles.bad(str(error)))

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
    _loaded_for: Size | None = None
    """The window's size when the screen was last loaded."""
    SUITS_WINDOW = False
    """What the screen shows depends on the window's size, so it is loaded again when that changes."""

    def on_resize(self) -> None:
        if self.SUITS_WINDOW and self.loaded and self.is_active and self._loaded_for != self.app.size:
            self.reload()

    def then(self, action: str) -> Self:
        """Have the screen run one of its actions once it has loaded."""
        self._then = action
        return self

    def records(self) -> list[str]:
        """The ids of the records under the cursor."""
        return [self.about] if self.about else []

    def action_record_history(self) -> None:
        self.open(self.app.history_dialog(self.records()))

    def action_log(self, on: str = "") -> None:
        self.open(self.app.log_dialog(self.about, on))

    def load(self) -> None:
        raise NotImplementedError

    def reload(self) -> None:
        with self.reporting():
            self.app.read_site()
            self._loaded_for = self.app.size
            self.load()
            self.loaded = True
        self.query(TopBar).refresh()
        self.query(TabBar).refresh(layout=True)
        action = self._then or self.app.then
        if self.is_active and action:
            self._then = ""
            self.app.then = ""
            self.call_later(self.run_action, action)
        self.advise()

    def on_screen_resume(self) -> None:
        if not self.app.leaving:
            self.reload()

    def done(self, summary: styles.Words | None) -> None:
        super().done(summary)
        if self.is_active:
            self.reload()

    def open(self, dialog: "Dialog") -> None:
        self.app.push_screen(dialog, self.done)


class Page(Live):
    """One of the screens along the top."""

    TAB = ""
    FINDS: Mapping[str, str] = {}
    """By table name, the records that the palette opens on this page, each with the action to run. {} is its id."""
    BINDINGS = [Binding("escape", "app.go('board')", "Back to the board", show=False)]

    def second_line(self) -> Widget:
        return TabBar(self.TAB)

    def before_leaving(self) -> None:
        """Settle anything that the next page depends on, such as the day in hand."""

    @classmethod
    def palette_actions(cls) -> list[Opener | RowAction]:
        """The actions that the palette offers from other screens."""
        return [binding for binding in cls.BINDINGS if isinstance(binding, Opener | RowAction)]

    @classmethod
    def board_lines(cls, desk: Desk) -> Sequence[Line]:
        """What is under way here, in two columns, for the board of a site that does not follow readiness."""
        return []

    @classmethod
    def opening_action(cls, key: str) -> str:
        """The action that opens the line of `board_lines` with this key."""
        return "open_card"


class Dialog(Framed, ModalScreen[Any]):
    """A step that is finished or left before the pages are reached again. Leaving it gives None."""

    BINDINGS = [Binding("escape", "leave", "back"), Binding("ctrl+z", "no_undo", show=False)]
    left_undone = ""
    """What to say if the officer goes straight to a page, since they may think that the step was finished."""

    def __init__(self, caption: str) -> None:
        super().__init__()
        self.caption = caption

    def second_line(self) -> Widget:
        return Static(styles.plain(self.caption), id="title")

    def on_mount(self) -> None:
        self.advise()

    def action_leave(self) -> None:
        self.dismiss(None)

    def action_no_undo(self) -> None:
        self.say(styles.warn("Nothing was undone. Press Esc to leave this screen, and then Ctrl+Z."))


class Panel(Live, Dialog):
    """A dialog that stays open while changes are made from it."""

    BINDINGS = [Binding("ctrl+z", "app.undo", "Undo your last change", show=False)]

    def retitle(self, caption: styles.Words) -> None:
        self.query_one("#title", Static).update(styles.plain(caption))
