"""A form's field that takes one of a few answers."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.message import Message
from textual.widget import Widget

from models.common.words import quoted
from models.intake.text import fold
from tui import styles
from tui.widgets.actions import NAVIGATION

if TYPE_CHECKING:
    from tui.framework.shell import Shell

_TYPING_PAUSE_SECONDS = 1.5
"""After a pause this long, a letter typed at a choice starts a new search."""
_MOST_LISTED = 5
_SHORTEST_WORD = 3
"""Fewer letters than this are taken for a stray key, and not for an answer."""


class Edited(Message):
    pass


class Choice(Widget, can_focus=True):
    app: "Shell"
    BINDINGS = [
        Binding("right,space", "step(1)", "choose", key_display="←→", group=NAVIGATION),
        Binding("left", "step(-1)", "Previous choice", show=False, group=NAVIGATION),
        Binding("backspace,delete", "clear", "Clear the choice", show=False),
    ]

    def __init__(self, choices: Mapping[str, str], value: str) -> None:
        super().__init__()
        self.choices = choices
        self.value = value if value in choices else next(iter(choices))
        self._typed = ""
        self._typed_at = 0.0
        self._value_before_typing = self.value
        self._unmatched = ""

    def take_unmatched(self) -> str:
        """Return a word that was typed here and matched no choice, and forget it."""
        typed, self._unmatched = self._unmatched, ""
        return typed

    def _choose(self, value: str) -> None:
        self.value = value
        self._unmatched = ""
        self.refresh()
        self.post_message(Edited())

    def action_step(self, by: int) -> None:
        values = list(self.choices)
        self._choose(values[(values.index(self.value) + by) % len(values)])

    def action_clear(self) -> None:
        if "" in self.choices:
            self._choose("")

    def _first_starting_with(self, text: str, values: Sequence[str]) -> str | None:
        """The first of these values whose label starts with the text, or failing that has words that do."""
        if not (start := fold(text)):
            return None
        labels = {value: fold(self.choices[value]) for value in values}
        by_start = (value for value, label in labels.items() if label.startswith(start))
        has_words = re.compile(".*".join(rf"\b{re.escape(word)}" for word in start.split()))
        by_word = (value for value, label in labels.items() if has_words.search(label))
        return next(chain(by_start, by_word), None)

    def on_key(self, event: events.Key) -> None:
        """Typing picks the choice that starts that way; the same letter again picks the next."""
        if not event.is_printable or not event.character:
            return
        still_typing = event.time - self._typed_at < _TYPING_PAUSE_SECONDS
        so_far = self._typed if still_typing else ""
        if event.key == "space" and not so_far:
            return
        event.stop()
        typed = so_far + event.character
        self._typed = typed
        self._typed_at = event.time

        values = list(self.choices)
        next_index = values.index(self.value) + 1
        values_from_next = values[next_index:] + values[:next_index]
        if so_far:
            found = self._first_starting_with(typed, values)
        else:
            self._value_before_typing = self.value
            found = self._first_starting_with(typed, values_from_next)
        if found is None and so_far == event.character:
            self._typed = so_far
            found = self._first_starting_with(so_far, values_from_next)

        if found is None:
            self._choose(self._value_before_typing)
            if len(typed) >= _SHORTEST_WORD:
                self._unmatched = typed
            self.app.frame.say(
                styles.warn(f"No choice starts with {quoted(typed)}. The arrows show them all.")
            )
        else:
            self._choose(found)

    def _inline(self) -> list[Content]:
        """Every choice's label, to be shown side by side, or none if they do not all fit."""
        items = []
        for value, label in self.choices.items():
            if value == self.value:
                items.append(styles.strong(f"[{label}]"))
            else:
                items.append(styles.quiet(f" {label} "))
        if sum(item.cell_length for item in items) > self.size.width:
            return []
        return items

    @property
    def hidden_choices(self) -> list[str]:
        """The labels, if they are few enough to list but too long to stand side by side."""
        labels = [label for value, label in self.choices.items() if value]
        return labels if len(labels) <= _MOST_LISTED and not self._inline() else []

    def on_click(self, event: events.Click) -> None:
        edge = 0
        for value, item in zip(self.choices, self._inline(), strict=False):
            edge += item.cell_length
            if event.x < edge:
                self._choose(value)
                return
        self.action_step(1)

    def render(self) -> Content:
        if items := self._inline():
            return styles.joined(*items)
        place = f" {sum(label != '-' for label in self.choices.values())} choices ←→"
        label = styles.plain(self.choices[self.value]).truncate(max(4, self.size.width - 16), ellipsis=True)
        return styles.joined(styles.joined("[", label, "]").stylize("bold"), styles.quiet(place))
