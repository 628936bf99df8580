"""A form's field for text of several lines."""

from textual import events
from textual.binding import Binding
from textual.widgets import TextArea

_PAGE_KEYS = ("f6", "f7")


class LongInput(TextArea, inherit_bindings=False):
    """It behaves as a one-line field does: Enter moves on, and so do the arrows at its first and last lines."""

    BINDINGS = [
        Binding("ctrl+j", "new_line", "new line"),
        *(each for each in TextArea.BINDINGS if isinstance(each, Binding) and each.key not in _PAGE_KEYS),
    ]

    def __init__(self, text: str, placeholder: str = "") -> None:
        super().__init__(text, compact=True, highlight_cursor_line=False, placeholder=placeholder)
        self.cursor_blink = False

    @property
    def value(self) -> str:
        return self.text

    @value.setter
    def value(self, text: str) -> None:
        self.text = text

    def on_focus(self, _: events.Focus) -> None:
        self.select_all()

    def on_blur(self, _: events.Blur) -> None:
        self.move_cursor((0, 0))

    def action_new_line(self) -> None:
        self.move_cursor(self.cursor_location)  # drops the selection, which the line would otherwise replace
        self.insert("\n")

    def action_delete_to_start_of_line(self) -> None:
        """Delete to the start of the line as it was typed, and not of the row that it has wrapped on to."""
        row, column = self.cursor_location
        if not self.selection.is_empty:
            self.delete(*self.selection)
        elif column:
            self.delete((row, 0), (row, column))

    def action_cursor_up(self, select: bool = False) -> None:
        is_passing_through = not self.selection.is_empty
        if not select and (is_passing_through or self.navigator.is_first_wrapped_line(self.cursor_location)):
            self.screen.focus_previous()
        else:
            super().action_cursor_up(select)

    def action_cursor_down(self, select: bool = False) -> None:
        if not select and self.navigator.is_last_wrapped_line(self.cursor_location):
            self.screen.focus_next()
        else:
            super().action_cursor_down(select)
