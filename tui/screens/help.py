"""Help and the list of commands, both built from the keys that really work on the screen beneath."""

from typing import TYPE_CHECKING

from textual.binding import Binding

from tui import look
from tui.screens.dialogs import Picker, Reader
from tui.widgets.grid import Column, Line
from tui.widgets.prose import Item

if TYPE_CHECKING:
    from tui.app import DutyDesk

# Editing and scrolling keys that come with Textual's own widgets, and that need no telling.
_UNREMARKABLE = (
    "cursor_",
    "delete_",
    "scroll_",
    "page_",
    "select_all",
    "home",
    "end",
    "cut",
    "copy",
    "paste",
)
_MOVING = ("move", "page", "step", "app.focus", "commands", "read", "day")


def _meaning(binding: Binding) -> str:
    text = binding.tooltip or binding.description
    return text[:1].upper() + text[1:]


def _keys(app: "DutyDesk") -> list[Binding]:
    found = [
        b
        for b in app.live_keys()
        if b.description and not b.action.startswith((*_UNREMARKABLE, "screen.copy"))
    ]
    return sorted(found, key=lambda binding: not binding.show)


class Help(Reader):
    def __init__(self, app: "DutyDesk") -> None:
        keys = [Item(look.heading(f"{app.get_key_display(b):<11}"), _meaning(b)) for b in _keys(app)]
        super().__init__("Help", [*app.frame.HELP.split("\n"), "", look.strong("Keys (^ is Ctrl)"), *keys])


class Commands(Picker):
    def __init__(self, app: "DutyDesk") -> None:
        lines = [
            Line(binding.key, [_meaning(binding), look.heading(app.get_key_display(binding))])
            for binding in _keys(app)
            if not binding.action.startswith(_MOVING)
        ]
        super().__init__("Commands", [Column("", 40, 1), Column("", 10)], lines)
