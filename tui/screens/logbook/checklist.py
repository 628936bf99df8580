"""Any checklist: Enter ticks a step with who and when, or asks who was told."""

from collections.abc import Callable, Sequence
from textwrap import wrap

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from models.common.clock import Clock
from models.desk import Desk
from models.logbook.checklists import Checklist, load_checklist, news_for_same_person, tell_all, tick, untick
from tui import styles
from tui.framework.base import Panel
from tui.framework.dialogs import Reader, menu
from tui.framework.form import Form
from tui.widgets.fields import Question, when
from tui.widgets.grid import Column, Grid, Line, in_rows

_MOST_CHANGES_SHOWN = 8
_FORM_WIDTH = 76
_FORM_ROWS = 10
_MARGINS = 7
"""The cursor's mark, the box, the spaces between the columns, and the scroll bar."""


def _who_and_when(desk: Desk, whom: str) -> list[Question]:
    hint = f"The name of the person you spoke to, who may have answered for {whom}."
    return [
        Question("told", "Who was told", hint, required=True, suggest=[whom], contacts="people"),
        when(desk.clock),
    ]


def told_form(desk: Desk, checklist: Checklist, key: str) -> Form:
    step = checklist.steps[key]
    told = checklist.outdated[key].told if key in checklist.outdated else ""
    return Form(
        checklist.title,
        _who_and_when(desk, step.tell),
        {"at": "now", "told": told if step.clause else step.tell},
        lambda answers: tick(desk, checklist, key, **answers),
        draft=f"{checklist.subject} {key}",
        note=f"{step} ({step.clause})." if step.clause else f"{step}.",
    )


def _words_to_say(checklist: Checklist, keys: Sequence[str]) -> list[str]:
    """Each step's news and its note. A note that several share is given once."""
    steps = [checklist.steps[key] for key in keys]
    return list(
        dict.fromkeys(f"{words.rstrip('.')}." for step in steps for words in (step.text, step.note) if words)
    )


def _as_many_as_fit(checklist: Checklist, keys: Sequence[str]) -> list[str]:
    """The first of these steps, up to what one form can show. News that is not shown must not be ticked."""
    shown = list(keys)
    while sum(len(wrap(words, _FORM_WIDTH)) for words in _words_to_say(checklist, shown)) > _FORM_ROWS:
        shown.pop()
    return shown


def _told_all_form(desk: Desk, checklist: Checklist, keys: Sequence[str]) -> Form:
    whom = checklist.steps[keys[0]].tell
    form = Form(
        f"Tell {whom} all of this",
        _who_and_when(desk, whom),
        {"at": "now", "told": whom},
        lambda answers: tell_all(desk, checklist, keys, **answers),
        note=styles.lines(_words_to_say(checklist, keys)),
    )
    return form.add_class("many-notes")


def _step_lines(checklist: Checklist, key: str, clock: Clock, room: int) -> list[Line]:
    """Lay out a step as its own line, and below it a note and any changes, which the cursor skips."""
    step = checklist.steps[key]
    box = styles.good("[x]") if key in checklist.ticks else styles.warn("[ ]")
    text = styles.joined(step.text, styles.strong(step.phone), between="  ")
    whom = step.tell[:1].upper() + step.tell[1:]
    today = clock.day(clock.today())
    ticked = checklist.note(key, clock).replace(f"{today} ", "")  # a tick made today shows only its time
    note = ". ".join(part for part in (whom, step.note, ticked) if part)
    first, *rest = in_rows(text, room, most=4)
    lines = [Line(key, [box, first, styles.quiet(step.clause)])]
    lines += [
        Line(None, [styles.joined("    ", row)])
        for row in (*rest, *in_rows(styles.quiet(note), room, most=3))
    ]
    changes = checklist.changes(key)
    if len(changes) > _MOST_CHANGES_SHOWN:
        more = len(changes) - _MOST_CHANGES_SHOWN + 1
        changes[_MOST_CHANGES_SHOWN - 1 :] = [f"And {more} more changes. Ctrl+O shows them all."]
    return lines + [Line(None, [styles.warn(f"    {change}")]) for change in changes]


class ChecklistPanel(Panel):
    HELP = "Each tick is stored at once, with who and when. The number is the clause that asks for the step."
    BINDINGS = [
        Binding("enter,space", "toggle_step", "tick", tooltip="Tick this step, or untick it"),
        Binding(
            "a", "tell_all", "one call", show=False, tooltip="Tell this person all of their news in one call"
        ),
        Binding(
            "ctrl+o",
            "read_changes",
            "read changes",
            tooltip="Read all that has changed since this was ticked",
        ),
    ]

    def __init__(
        self,
        checklist: Checklist,
        source: str = "",
        reload: Callable[[], Checklist] | None = None,
        message: styles.Words = "",
    ) -> None:
        """`reload` reads the checklist afresh. It is needed only where a change can make a ticked step due again.

        `message` stays above the steps. It is what a caller has to pass on.
        """
        super().__init__(checklist.title)
        assert reload or not checklist.says, "without `reload`, a tick would not keep what it passed on"
        self._checklist = checklist
        self._source = source
        self._reload = reload
        self._message = message
        self._grid = Grid()
        self._order: list[str] = []
        """The steps as they were first shown. News has no order of its own, so what is still untold comes first."""
        self._moved_to: str | None = None
        """The step to which the cursor went by itself after a tick."""

    def body(self) -> ComposeResult:
        if self._message:
            yield Static(styles.plain(self._message), classes="detail")
        yield self._grid

    def load(self) -> None:
        before = self._checklist
        if self._reload:
            checklist = self._reload()
        else:
            checklist = load_checklist(self.desk, before.subject, before.title, before.steps, before.about)
        self._checklist = checklist
        clause_width = max([len("Clause"), *(len(step.clause) for step in checklist.steps.values())])
        has_clauses = any(step.clause for step in checklist.steps.values())
        room = self.app.size.width - _MARGINS - (clause_width + 1 if has_clauses else 0)
        lines = []
        if not self._order:
            is_news = not any(step.clause for step in checklist.steps.values())
            self._order = sorted(checklist.steps, key=lambda key: is_news and key in checklist.ticks)
        keys = [key for key in dict.fromkeys([*self._order, *checklist.steps]) if key in checklist.steps]
        for key in keys:
            lines += _step_lines(checklist, key, self.desk.clock, room)

        just_opened = not self._grid.lines
        just_ticked = self._grid.key in checklist.ticks and self._grid.key not in before.ticks
        move_to = None
        if just_opened or just_ticked:
            here = keys.index(self._grid.key) if just_ticked else 0
            move_to = next((key for key in (*keys[here:], *keys) if key not in checklist.ticks), None)
            self._moved_to = move_to if just_ticked else None

        columns = [Column("", 3), Column(self._source, 56, 1)]
        if has_clauses:
            columns.append(Column("Clause", clause_width))
        self._grid.show(columns, lines, on=move_to)

    def next_step(self) -> styles.Words:
        advice = f"{self._checklist.progress}."
        if not self._checklist.left:
            advice += " Esc goes back."
        if self._grid.key in self._checklist.ticks:
            advice += " Enter would untick this step."
        elif self._grid.key in self._checklist.steps:
            asks = self._checklist.steps[self._grid.key].tell
            if self._grid.key == self._moved_to:
                advice += " The cursor has moved on by itself."
            advice += " Enter asks who was told." if asks else " Enter ticks this step."
            if news := self._news_for_one_call:
                advice += f" Press a to pass on {len(news)} things to {asks}."
        return advice

    def on_grid_moved(self) -> None:
        self.advise()
        self.refresh_bindings()

    @property
    def _news_for_one_call(self) -> list[str]:
        """The steps for the marked person, where there are several."""
        key = self._grid.key
        keys = news_for_same_person(self._checklist, key) if key in self._checklist.steps else []
        keys = _as_many_as_fit(self._checklist, keys)
        return keys if len(keys) > 1 and key in keys else []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        key = self._grid.key
        step = self._checklist.steps.get(key)
        if action == "read_changes":
            return bool(step and self._checklist.changes(key))
        return action != "tell_all" or bool(step and step.tell and key not in self._checklist.ticks)

    def action_read_changes(self) -> None:
        key = self._grid.key
        self.open(Reader(self._checklist.steps[key].text, self._checklist.changes(key)))

    def action_tell_all(self) -> None:
        if news := self._news_for_one_call:
            self.open(_told_all_form(self.desk, self._checklist, news))
        else:
            self.action_toggle_step()

    def action_toggle_step(self) -> None:
        checklist = self._checklist
        key = self._grid.key
        if key is None:
            return

        def untick_if_chosen(choice: str | None) -> None:
            if choice:
                with self.reporting():
                    self.done(untick(self.desk, checklist, key))

        if key in checklist.ticks and not checklist.left:  # one Enter too many would untick the last step
            choices = [("", "No, leave it ticked"), ("untick", "Untick it")]
            self.app.push_screen(menu("Every step is done. Untick this one?", choices), untick_if_chosen)
        elif key in checklist.ticks:
            self.done(untick(self.desk, checklist, key))
        elif checklist.steps[key].tell:
            self.open(told_form(self.desk, checklist, key))
        else:
            tick(self.desk, checklist, key)
            self.reload()
