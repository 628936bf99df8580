"""A form's questions, and the widgets that answer them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import time
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.screen import Screen
from textual.suggester import SuggestFromList
from textual.widget import Widget
from textual.widgets import Input, Static

from models.common.clock import Clock
from models.common.words import figure, quoted
from models.errors import InputError, located
from models.intake.text import clean, clean_lines
from models.intake.times import read_moment_past
from tui import styles
from tui.widgets.choice import Choice, Edited
from tui.widgets.grid import Column, Grid, Line

if TYPE_CHECKING:
    from tui.framework.base import Dialog
    from tui.widgets.long_text import LongInput

Row = dict[str, Any]
_FEWEST_LIST_LINES = 4
_BLANK = "_" * 12
"""What an empty field shows, so that several in a row do not look like one."""
YES_NO = {"no": "no", "yes": "yes"}


@dataclass(frozen=True)
class Rows:
    """A question whose answer is a list, each row of it edited in a form of its own."""

    noun: str
    columns: Sequence[Column]
    cells: Callable[[Row, int], Sequence[styles.Words]]
    """Gives the cells to show for a row, from the row and its index in the list."""
    form: Callable[[Row | None], "Dialog"]
    """The form for a row, or for a new one. It closes with the row, or with a list of new rows."""
    ordered: bool = False


@dataclass(frozen=True)
class Question:
    key: str
    label: str
    hint: str = ""
    read: Callable[[str], Any] = clean
    required: bool = False
    choices: Mapping[str, str] | None = None
    explain: Mapping[str, str] | None = None
    """What each choice means, shown while it is chosen."""
    suggest: Sequence[str] = ()
    rows: Rows | None = None
    section: str = ""
    secret: bool = False
    """A secret answer is masked, taken exactly as typed, and never kept in a draft."""
    contacts: Literal["", "people", "centres"] = ""
    """Which of the site's contacts the field suggests, after any names in `suggest`."""
    is_long: bool = False
    """The answer may run to several lines, and keeps its line breaks."""

    def answer(self, raw: Any) -> Any:
        with located(field=self.key):
            if self.rows or self.secret:
                return raw
            if text := clean(raw):
                return clean_lines(raw) if self.is_long else self.read(text)
            if self.required:
                raise InputError("This is needed")
            return ""


def as_typed(value: object) -> str:
    """A stored value, as it would be typed into its field."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(map(str, value))
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, int | float):
        return figure(value)
    return str(value or "")


def each_of(read: Callable[[str], Any]) -> Callable[[str], tuple[Any, ...]]:
    """Make a reader of a list with commas or semicolons between. It reads each item with `read`, and drops repeats."""

    def read_list(text: str) -> tuple[Any, ...]:
        parts = text.replace(";", ",").split(",")
        values = [read(part) for part in parts if part.strip()]
        return tuple(dict.fromkeys(values))

    return read_list


def when(clock: Clock, key: str = "at", label: str = "When", hint: str = "") -> Question:
    """Make a question that asks for the time of something that has happened."""
    return Question(
        key, label, f"As 16:40, or now.{hint}", lambda text: read_moment_past(text, clock), required=True
    )


class RowList(Grid):
    MARKS_EMPTY_FOCUS = True
    BINDINGS = [
        Binding("e,space", "edit", "edit"),
        Binding("a", "add", "add"),
        Binding("x,delete", "remove", "remove"),
        Binding("minus,shift+up", "shift(-1)", "order", key_display="-+", tooltip="Move it earlier or later"),
        Binding("plus,equals_sign,shift+down", "shift(1)", show=False),
    ]

    def __init__(self, rows: Rows, value: list[Row]) -> None:
        super().__init__()
        self.rows = rows
        self._value = value

    def on_mount(self) -> None:
        self.value = self._value

    @property
    def value(self) -> list[Row]:
        return self._value

    @value.setter
    def value(self, rows: list[Row]) -> None:
        self._value = rows
        lines = [Line(at, partial(self.rows.cells, row, at)) for at, row in enumerate(rows)]
        self.show(
            self.rows.columns, lines, empty=f"No {self.rows.noun} yet. Move down to here, and a adds one."
        )
        self.refresh(layout=True)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return min(self.virtual_size.height, max(_FEWEST_LIST_LINES, viewport.height // 2 - 2))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "shift":
            return self.rows.ordered and len(self.value) > 1
        return bool(self.value) or action not in ("edit", "remove")

    def action_move(self, by: int) -> None:
        """Move the cursor. A single step past either end of the list goes to the neighbouring field."""
        steps_off_end = abs(by) == 1 and not 0 <= self.row + by < len(self.value)
        if not steps_off_end:
            super().action_move(by)
        elif by > 0:
            step_down_from(self.screen)
        else:
            step_up_from(self.screen)

    def put(self, rows: list[Row], cursor: int) -> None:
        self.value = rows
        self.go_to(cursor)
        self.post_message(Edited())

    def take(self, dialog: "Dialog", at: int) -> None:
        def keep(result: Row | list[Row] | None) -> None:
            if result is not None:
                rows = result if isinstance(result, list) else [result]
                self.put([*self.value[:at], *rows, *self.value[at + 1 :]], at)

        self.app.push_screen(dialog, keep)

    def action_add(self) -> None:
        self.take(self.rows.form(None), len(self.value))

    def action_edit(self) -> None:
        self.take(self.rows.form(self.value[self.row]), self.row)

    def action_remove(self) -> None:
        self.put([row for at, row in enumerate(self.value) if at != self.row], self.row)

    def action_shift(self, by: int) -> None:
        rows = list(self.value)
        to = self.row + by
        if 0 <= to < len(rows):
            rows.insert(to, rows.pop(self.row))
            self.put(rows, to)


def step_down_from(screen: Screen[Any]) -> None:
    """Go to the field below. From the last one the cursor stays, where Tab would go round to the first."""
    if screen.focus_chain[-1:] != [screen.focused]:
        screen.focus_next()


def step_up_from(screen: Screen[Any]) -> None:
    """Go to the field above, if there is one. In a list, the row that is next above the cursor is its last."""
    if screen.focus_chain[:1] == [screen.focused]:
        return
    above = screen.focus_previous()
    if isinstance(above, RowList) and above.value:
        above.go_to(len(above.value) - 1)


class Field(Widget):
    """A label, the widget that takes the answer, and any error beside it."""

    def __init__(self, question: Question, raw: Any) -> None:
        super().__init__()
        self.question = question
        self.widget: Input | Choice | RowList | LongInput
        if question.rows:
            self.widget = RowList(question.rows, raw or [])
        elif question.choices:
            self.widget = Choice(question.choices, raw or "")
        elif question.is_long:
            from tui.widgets import long_text  # Textual's editor is slow to import

            self.widget = long_text.LongInput(raw or "", _BLANK)
        else:
            suggester = None
            if question.suggest:
                suggester = SuggestFromList(question.suggest, case_sensitive=False)
            self.widget = Input(
                raw or "", _BLANK, compact=True, suggester=suggester, password=question.secret
            )
            self.widget.cursor_blink = False
        self._error = Static(classes="error", markup=False)

    def compose(self) -> ComposeResult:
        if self.question.section:
            yield Static(styles.heading(self.question.section), classes="section")
        text = self.question.label
        if self.question.required:
            text += " *"
        label = Static(styles.plain(text), classes="label")
        if self.question.rows:
            yield from (label, self.widget)
        else:
            yield Horizontal(label, self.widget)
        yield self._error

    def on_descendant_focus(self) -> None:
        self.query(".label").add_class("current")

    def on_descendant_blur(self) -> None:
        self.query(".label").remove_class("current")
        if isinstance(self.widget, Input):  # a long answer is left showing its start
            self.widget.scroll_to(x=0, animate=False, immediate=True, force=True)

    @property
    def raw(self) -> Any:
        return self.widget.value

    @raw.setter
    def raw(self, value: Any) -> None:
        self.widget.value = value
        if isinstance(self.widget, Choice):
            self.widget.take_unmatched()
        self.widget.refresh()

    def query_unmatched_choice(self) -> bool:
        """If a typed answer matched no choice, say so once, since the field still holds its old answer."""
        if not isinstance(self.widget, Choice) or not (typed := self.widget.take_unmatched()):
            return False
        kept = self.widget.choices[self.widget.value]
        outcome = "leave it empty" if kept == "-" else f"keep {kept}"
        self.show_error(f"{quoted(typed)} is not a choice. Use ← and →, or save again to {outcome}.")
        return True

    def show_error(self, text: str) -> None:
        if text or self._error.display:
            self._error.update(styles.bad(text))
            self._error.display = bool(text)


class FieldList(Vertical):
    """A form's fields. However much room the notes below leave it, the cursor stays in view."""

    def __init__(self, fields: Iterable[Field]) -> None:
        super().__init__(*fields, id="fields")

    def on_resize(self) -> None:
        room_under_label = max(_FEWEST_LIST_LINES, self.size.height - 1)
        for rows in self.query(RowList):
            rows.styles.max_height = room_under_label
        self.call_after_refresh(self.show_cursor)

    def on_grid_moved(self) -> None:
        self.call_after_refresh(self.show_cursor)

    def show_cursor(self) -> None:
        for field in self.query(Field):
            if field.widget.has_focus:
                whole = field if field.outer_size.height <= self.size.height else field.widget
                self.scroll_to_widget(whole, animate=False, immediate=True)
