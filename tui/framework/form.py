"""The one form: errors beside their fields, a live preview, and a draft that survives a crash."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.timer import Timer
from textual.widgets import Input

from models.errors import InputError, located
from models.intake.text import one_line
from tui import styles
from tui.framework.base import Dialog
from tui.framework.dialogs import Reader
from tui.widgets.actions import NAVIGATION
from tui.widgets.choice import Choice, Edited
from tui.widgets.drawing import Preview
from tui.widgets.fields import Field, FieldList, Question, Row, Rows, step_down_from, step_up_from
from tui.widgets.grid import Column

Answers = dict[str, Any]
DRAFT_DELAY = 0.4
_MOST_CHARACTERS_ECHOED = 280


@dataclass(frozen=True)
class Slow:
    """What `submit` gives when the storing takes a while."""

    doing: str
    job: Callable[[], Any]


class Form(Dialog):
    HELP = (
        "Enter and the arrows move between fields, and Enter on the last one saves. A star marks what is "
        "needed. Where a grey suggestion appears, the right arrow takes it. If you leave, or the program "
        "stops, what you typed is kept as a draft. Ctrl+O shows all of the notes under a form."
    )
    AUTO_FOCUS = "Input, Choice, RowList, LongInput"
    BINDINGS = [
        Binding("ctrl+s", "submit", "save"),
        Binding("enter", "advance", "next", priority=True),
        Binding("ctrl+r", "discard", "reset all", tooltip="Put the whole form back as it was"),
        Binding("ctrl+o", "read_notes", "Read all of the notes", show=False, priority=True),
        Binding("down", "field_below", "Next field", show=False, group=NAVIGATION),
        Binding("up", "field_above", "Previous field", show=False, group=NAVIGATION),
    ]

    def __init__(
        self,
        caption: str,
        questions: Sequence[Question],
        initial: Mapping[str, Any],
        submit: Callable[[Answers], Any] | None = None,
        *,
        draft: str = "",
        note: styles.Words = "",
    ) -> None:
        """`submit` stores the answers, and what it returns is the dialog's result."""
        super().__init__(caption)
        self._questions = questions
        self._given = initial
        self._submit = submit
        self._draft_name = draft or caption
        self._draft_key = ""
        """Each officer at each desk has their own draft."""
        self._note = note
        self._first = ""
        self._timer: Timer | None = None
        self._closed_form = False
        self._before_reset: dict[str, Any] = {}
        """What was typed when the form was last reset, until something else is typed."""
        self._preview = Preview()
        self.fields: dict[str, Field] = {}

    def submit(self, answers: Answers) -> Any:
        assert self._submit
        return self._submit(answers)

    def preview(self, answers: Answers) -> styles.Words:
        """Describe what the answers so far come to, for the space under the fields."""
        return self._note

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        """Return new values for other fields, now that the field `key` has changed from `before`."""
        return {}

    def _for_this_site(self, question: Question) -> Question:
        suggest = question.suggest
        if question.contacts:
            suggest = [*suggest, *self.app.contact_names(centres=question.contacts == "centres")]
        return replace(question, label=self.desk.profile.say(question.label), suggest=suggest)

    def body(self) -> ComposeResult:
        self._questions = [self._for_this_site(question) for question in self._questions]
        # A field is made only to learn what it holds at first: a choice with no value takes its first option.
        self._initial = {
            question.key: Field(question, self._given.get(question.key)).raw for question in self._questions
        }
        self._draft_key = f"draft:{self._draft_name}:{self.desk.name}:{self.desk.who}"
        self._restored = self.desk.store.get_local(self._draft_key) or self._take_shared_draft()
        values = self._initial | self._restored
        self.fields = {question.key: Field(question, values[question.key]) for question in self._questions}
        self._last = self.raw
        yield FieldList(self.fields.values())
        yield self._preview

    def _take_shared_draft(self) -> dict[str, Any]:
        """Release 0.1 kept one draft for all desks. Whoever opens its form first takes it."""
        store = self.desk.store
        draft: dict[str, Any] = store.get_local(f"draft:{self._draft_name}") or {}
        if draft:
            store.set_local(self._draft_key, draft)
            store.set_local(f"draft:{self._draft_name}", None)
        return draft

    def starting_on(self, key: str) -> Self:
        self._first = key
        return self

    def on_mount(self) -> None:
        if self._first:
            self.set_focus(self.fields[self._first].widget)
        self._show_preview()
        if self._restored:
            self.say(styles.warn("Your unsaved draft is back. Ctrl+R discards it."))

    @property
    def raw(self) -> dict[str, Any]:
        return {key: field.raw for key, field in self.fields.items()}

    @property
    def _changes(self) -> dict[str, Any]:
        """The values that have been edited, less any secret.

        A draft holds only these, so it never puts back a value that another desk has since changed.
        """
        return {
            key: value
            for key, value in self.raw.items()
            if value != self._initial[key] and not self.fields[key].question.secret
        }

    @property
    def _current(self) -> Field | None:
        return next((field for field in self.fields.values() if field.widget is self.focused), None)

    def next_step(self) -> styles.Words:
        """Show the focused field's hint, or the end of its text where that is too long for the field."""
        field = self._current
        if not field:
            return ""
        question = field.question
        widget = field.widget
        if isinstance(widget, Input) and not question.secret and len(widget.value) > widget.size.width > 0:
            return widget.value[-_MOST_CHARACTERS_ECHOED:]
        hint = (question.explain or {}).get(str(field.raw), question.hint)
        if question.is_long and field.raw and question.key not in self._changes:
            return styles.quiet(f"Typing replaces this. To add to it, press → first. {hint}")
        if question.rows and question.key in self._changes:
            return styles.joined(styles.warn("Not saved until Ctrl+S."), styles.quiet(hint), between=" ")
        if isinstance(widget, Choice) and not hint and widget.hidden_choices:
            return styles.quiet(f"The arrows choose: {'; '.join(widget.hidden_choices)}.")
        return styles.quiet(hint)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "discard" or bool(self.fields and self._changes)

    def on_input_changed(self, _: Input.Changed) -> None:
        self._edited()

    def on_text_area_changed(self) -> None:
        self._edited()

    def on_edited(self, _: Edited) -> None:
        self._edited()

    def _edited(self) -> None:
        changed = [key for key, value in self.raw.items() if value != self._last[key]]
        if not changed:
            return
        self._before_reset = {}
        for key in changed:
            self.fields[key].show_error("")
            with self.reporting():
                for other, value in self.react(key, self._last[key]).items():
                    self.fields[other].raw = value
        self._last = self.raw
        self.query("RowList").refresh()
        self._show_preview()
        self.advise()
        if not self._timer:
            self._timer = self.set_timer(DRAFT_DELAY, self.keep_draft)

    def so_far(self) -> tuple[Answers, list[str]]:
        """Return the answers, with an empty one for each field that cannot be read, and why each cannot."""
        answers: Answers = {}
        wrong = []
        for key, field in self.fields.items():
            answers[key] = ""
            if field.raw == "":
                continue
            try:
                answers[key] = field.question.answer(field.raw)
            except InputError as error:
                wrong.append(f"{field.question.label}: {error.cause}")
        return answers, wrong

    def _show_preview(self) -> None:
        answers, wrong = self.so_far()
        try:
            with located():
                words = self.preview(answers)
        except InputError as error:
            words = styles.warn(error.advice)
        if words and wrong:
            words = styles.lines([styles.bad(f"{wrong[0]}. The lines below leave that field out."), words])
        self._preview.show(styles.plain(words))
        self._preview.display = bool(words)

    def action_read_notes(self) -> None:
        if self._preview.display:
            self.app.push_screen(Reader("The notes under the form", self._preview.lines))

    def _check(self, field: Field) -> bool:
        try:
            field.question.answer(field.raw)
        except InputError as error:
            field.show_error(error.advice)
            return False
        return True

    def on_descendant_blur(self, event: events.DescendantBlur) -> None:
        for field in self.fields.values():
            if field.widget is event.widget and field.raw:
                self._check(field)

    def keep_draft(self) -> None:
        self._timer = None
        if self._draft_key and not self._closed_form:
            with self.reporting():
                self.desk.store.set_local(self._draft_key, self._changes or None)

    def action_field_below(self) -> None:
        step_down_from(self)

    def action_field_above(self) -> None:
        step_up_from(self)

    def action_no_undo(self) -> None:
        """A form has stored nothing, so only its reset can be undone."""
        if not self._before_reset:
            self.say("Nothing here is stored yet. Ctrl+R puts the whole form back as it was.")
            return
        self._fill_in(self._before_reset)
        self._before_reset = {}
        self.say("What you typed is back.")

    def _fill_in(self, values: Mapping[str, Any]) -> None:
        for key, value in values.items():
            self.fields[key].raw = value
            self.fields[key].show_error("")
        self._last = self.raw
        self.keep_draft()
        self._show_preview()

    def action_discard(self) -> None:
        self._before_reset = self._changes
        self._restored = {}
        self._fill_in(self._initial)
        self.say("The form is back as it was. Ctrl+Z brings back what you typed.")

    async def action_advance(self) -> None:
        if self._current is list(self.fields.values())[-1]:
            await self.action_submit()
        elif not self._current or not self._current.raw or self._check(self._current):
            self.focus_next()

    async def action_submit(self) -> None:
        self._edited()
        fields = self.fields.values()
        if wrong := [field for field in fields if not self._check(field) or field.query_unmatched_choice()]:
            wrong[0].widget.focus()
            return
        try:
            with located():
                answers = {key: field.question.answer(field.raw) for key, field in self.fields.items()}
                result = self.submit(answers)
                if isinstance(result, Slow):
                    result = await self.app.work(result.doing, result.job)
        except InputError as error:
            self._show_submit_error(error)
            return
        self._closed_form = True
        with self.reporting():
            self.desk.store.set_local(self._draft_key, None)
        self.dismiss(result)

    def _show_submit_error(self, error: InputError) -> None:
        """Show an error beside the field that it names, or else on the status line."""
        key, _, _path_within = error.field.partition(".")
        if field := self.fields.get(key):
            field.show_error(error.advice)
            field.widget.focus()
            self.call_after_refresh(field.scroll_visible, animate=False)
        else:
            self.say(styles.bad(str(error)))

    def action_leave(self) -> None:
        self.keep_draft()
        below = self.app.screen_stack[-2]
        self._closed_form = True
        self.dismiss(None)
        if self._changes and hasattr(below, "say"):
            below.say(styles.warn("Not saved. What you typed is kept as a draft."))


def rows_of(
    key: str,
    label: str,
    noun: str,
    questions: Callable[[], Sequence[Question]],
    columns: Mapping[str, Column],
    hint: str = "",
    row_form: type[Form] = Form,
) -> Question:
    """Make a question whose answer is a list, each row of which holds plain answers to `questions`.

    `columns` are the answers to show in the list, by their questions' keys.
    """

    def cells(row: Row, _: int) -> list[styles.Words]:
        choices = {question.key: question.choices or {} for question in questions()}
        shown: list[styles.Words] = []
        for name in columns:
            value = row.get(name, "")
            shown.append(one_line(choices[name].get(value, value)))
        return shown

    def form(row: Row | None) -> Form:
        caption = f"Change the {noun}" if row else f"New {noun}"
        initial = row or {}
        return row_form(
            caption, questions(), initial, lambda answers: initial | answers, draft=f"{caption} {row}"
        )

    rows = Rows(label.lower(), list(columns.values()), cells, form, ordered=True)
    return Question(key, label, hint or "a adds one, and e changes one.", rows=rows)
