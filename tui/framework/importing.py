"""Any import: pick the file, say what its odd headings and roles mean, see what it would do, and accept."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from textual.binding import Binding

from models.common.words import quoted
from models.imports.spellings import ROLE, remember, remembered
from models.intake.review import Corrections, ProblemsError, correcting
from models.intake.table import Columns, HeadingError
from models.intake.text import clean, squash
from tui import styles
from tui.framework.base import Dialog, Live
from tui.framework.dialogs import Reader
from tui.framework.files import FilePicker
from tui.framework.form import Answers, Form
from tui.framework.problems import ProblemsDialog, meanings_form
from tui.widgets.fields import Question
from tui.widgets.prose import Item, Paragraph

MOST_LISTED = 300
_MOST_MAPPED = 60
_MAP = object()
"""What a preview closes with when the officer asks to map headings or roles."""
_EXPLAIN = object()
"""What a preview closes with when the officer asks to say what its odd values mean."""
_IGNORE = "(ignore)"
"""The choice for a spelling that is to be ignored. It is stored as an empty meaning."""


class _Spelling(NamedTuple):
    """A heading or a role, as a sheet spells it, that the officer is asked about."""

    of: str
    """The kind of sheet whose heading this is, or `ROLE`."""
    text: str
    choices: Mapping[str, str]
    hint: str


def _as_choice(meaning: str | None) -> str:
    """The form's choice for a remembered meaning. None means that nothing is remembered."""
    if meaning is None:
        return ""
    return meaning or _IGNORE


def _as_meaning(choice: str) -> str | None:
    """The meaning to remember for the form's choice. None forgets the spelling."""
    if not choice:
        return None
    return choice.replace(_IGNORE, "")


def _not_imported(path: Path) -> str:
    return f"{clean(path.name)} was NOT imported, as you left before the last step."


def noted(notes: Sequence[str]) -> Iterable[Paragraph]:
    return (Item("! ", styles.warn(note)) for note in notes[:MOST_LISTED])


class Preview(Reader):
    BINDINGS = [
        Binding("m", "map", "columns", tooltip="Say what a column or role means. It is remembered"),
        Binding(
            "o",
            "explain",
            "correct a value",
            tooltip="Say what an unknown value means, such as a misspelt town",
        ),
    ]
    mappable = False
    has_odd_values = False

    def __init__(self, name: str, paragraphs: Iterable[Paragraph], accept: Callable[[], str]) -> None:
        super().__init__(f"Import {name}", paragraphs, accept)

    def next_step(self) -> styles.Words:
        if self.has_odd_values and self.mappable:
            return (
                "Nothing is stored yet. Enter imports it. m matches a column or role, and o corrects a value."
            )
        if self.has_odd_values:
            return "Nothing is stored yet. Enter imports it; o lets you say what each odd value means."
        if self.mappable:
            return "Nothing is stored yet. Enter imports it; m says what an unknown column or word means."
        return "Nothing is stored yet. Enter imports it."

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "map":
            return self.mappable
        if action == "explain":
            return self.has_odd_values
        return super().check_action(action, parameters)

    def action_map(self) -> None:
        self.dismiss(_MAP)

    def action_explain(self) -> None:
        self.dismiss(_EXPLAIN)


@dataclass(frozen=True)
class Importer:
    screen: Live
    caption: str
    columns: Columns
    read: Callable[[Path], Any]
    """Reads a file into a sheet, which has `headings` to map, and may have `roles`."""
    preview: Callable[[Any], Preview]
    roles: Sequence[str] = ()
    """What a role may be mapped to."""
    question: Callable[[Any], Form | None] = lambda sheet: None
    """Gives a form that must be answered before a sheet is previewed, if it needs one."""
    other_sheets: str = ""
    """Says where other kinds of sheet go, to an officer who may have picked one."""
    _corrections: dict[Path, Corrections] = field(default_factory=dict)

    def start(self) -> None:
        self.screen.app.push_screen(FilePicker(self.caption, self._read_sheet), self._show)

    def _read_sheet(self, path: Path) -> tuple[Path, Any]:
        """Return the path with its sheet, or with an error that the officer can mend on screen."""
        try:
            with correcting(self._corrections.setdefault(path, Corrections())):
                return path, self.read(path)
        except ProblemsError as error:
            return path, error
        except HeadingError as error:
            if not error.headings:
                raise
            return path, error

    def _read_again_after(self, path: Path, dialog: Dialog, even_if_left: bool = False) -> None:
        async def read_again(saved: bool | None) -> None:
            with self.screen.reporting():
                if saved or even_if_left:
                    self._show(await self.screen.app.work("Reading", lambda: self._read_sheet(path)))

        dialog.left_undone = _not_imported(path)
        self.screen.app.push_screen(dialog, read_again)

    def _show(self, found: tuple[Path, Any] | None) -> None:
        if not found:
            return
        path, sheet = found
        if isinstance(sheet, HeadingError):
            advice = f"{sheet.cause}. Say what the columns mean, or press Esc. {self.other_sheets}"
            self._map(path, sheet.headings, (), advice.strip())
        elif isinstance(sheet, ProblemsError):
            self._read_again_after(path, ProblemsDialog(sheet.file, sheet.problems, self._corrections[path]))
        else:
            self._ask_then_preview(path, sheet)

    def _ask_then_preview(self, path: Path, sheet: Any) -> None:
        def answered(saved: bool | None) -> None:
            if saved:
                self._ask_then_preview(path, sheet)

        with self.screen.reporting():
            if form := self.question(sheet):
                form.left_undone = _not_imported(path)
                self.screen.app.push_screen(form, answered)
            else:
                self._preview(path, sheet)

    def _preview(self, path: Path, sheet: Any) -> None:
        roles = getattr(sheet, "roles", ())
        corrections = self._corrections[path]

        def closed(result: Any) -> None:
            if result is _MAP:
                self._map(path, sheet.headings, roles, "")
            elif result is _EXPLAIN:
                self._read_again_after(
                    path, meanings_form(corrections.queries, corrections), even_if_left=True
                )
            else:
                self.screen.done(result)

        preview = self.preview(sheet)
        preview.left_undone = _not_imported(path)
        preview.mappable = bool(sheet.headings or roles)
        preview.has_odd_values = bool(corrections.queries)
        self.screen.app.push_screen(preview, closed)

    def _spellings(self, headings: Mapping[str, str], roles: Sequence[str]) -> list[_Spelling]:
        column_choices = self._column_choices()
        role_choices = {role: role for role in self.roles}
        spellings = []
        for text, first_value in list(headings.items())[:_MOST_MAPPED]:
            hint = f"Its first value is {quoted(first_value)}."
            spellings.append(_Spelling(self.columns.what, text, column_choices, hint))
        for text in roles[:_MOST_MAPPED]:
            spellings.append(_Spelling(ROLE, text, role_choices, ""))
        return spellings

    def _column_choices(self) -> dict[str, str]:
        choices = {key: key.replace("_", " ") for key in self.columns.spellings}
        return choices | {f"role:{role}": f"ticks for {role}" for role in self.roles}

    def _default_label(self, spelling: _Spelling) -> str:
        """Name what a spelling is taken to mean while nothing is remembered for it."""
        if spelling.of == self.columns.what and (own_key := self.columns.own_key(spelling.text)):
            return spelling.choices.get(own_key, own_key)
        return "not known"

    def _questions(self, spellings: Sequence[_Spelling]) -> list[Question]:
        """Make a question for each spelling, whose key is the spelling's index."""
        questions = []
        for index, spelling in enumerate(spellings):
            section = ""
            if index == 0 or spellings[index - 1].of != spelling.of:
                section = "Roles" if spelling.of == ROLE else "Columns"
            choices = {"": self._default_label(spelling), _IGNORE: "ignore it", **spelling.choices}
            hint = f"{quoted(spelling.text)}. {spelling.hint} Type a choice's first letters."
            questions.append(Question(str(index), spelling.text, hint, choices=choices, section=section))
        return questions

    def _map(self, path: Path, headings: Mapping[str, str], roles: Sequence[str], why: str) -> None:
        """Ask what the headings and roles mean, and then read the file again.

        `why` is the reason that the file could not be read, if it could not. Leaving the form then ends the import.
        """
        desk = self.screen.desk
        spellings = self._spellings(headings, roles)
        known = {of: remembered(desk, of) for of in (self.columns.what, ROLE)}
        initial = {
            str(index): _as_choice(known[spelling.of].get(squash(spelling.text)))
            for index, spelling in enumerate(spellings)
        }

        def save(answers: Answers) -> bool:
            meanings = {}
            for key, choice in answers.items():
                if choice != initial[key]:
                    spelling = spellings[int(key)]
                    meanings[spelling.of, spelling.text] = _as_meaning(choice)
            remember(desk, meanings)
            return True

        note = styles.joined(
            styles.warn(why), styles.quiet("What you choose is remembered for later imports."), between="\n"
        )
        texts = [spelling.text for spelling in spellings]
        caption = f"What do these mean, in {path.name}?"
        form = Form(caption, self._questions(spellings), initial, save, note=note, draft=f"map {texts}")
        self._read_again_after(path, form, even_if_left=not why)
