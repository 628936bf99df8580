"""A sheet's problems, by cause, with the ways to mend each without leaving the screen."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.binding import Binding

from models.common.words import count, quoted
from models.errors import InputError
from models.intake.review import Corrections, Problem, RepeatedRowError, by_cause, describe_group, meaning_key
from tui import styles
from tui.framework.base import Dialog
from tui.framework.form import Answers, Form
from tui.widgets.drawing import Note
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line

_MOST_VALUES_ASKED = 60


def meanings_form(problems: Sequence[Problem], corrections: Corrections) -> Form:
    """Ask once what each odd value means. A likely match is filled in. It closes with True."""
    by_value: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        if problem.value:
            by_value.setdefault(meaning_key(problem.column, problem.value), []).append(problem)
    keys = list(by_value)[:_MOST_VALUES_ASKED]
    questions = []
    initial = {}
    for index, key in enumerate(keys):
        first = by_value[key][0]
        hint = (
            f"{first.error.cause}. It is in {count(len(by_value[key]), 'cell')}, first on {first.row.place}."
        )
        choices = {"": "-", **first.choices} if first.choices else None
        if choices and not first.suggestion:
            hint = f"Nothing is chosen until you press →. {hint}"
        elif choices:
            hint = f"If that is not who or what it means, press ←. {hint}"
        questions.append(Question(str(index), f"{quoted(first.value)} means", hint, choices=choices))
        initial[str(index)] = first.suggestion

    def save(answers: Answers) -> bool:
        if not any(answers.values()):
            raise InputError("Nothing is filled in", "Type a meaning, or choose one with →.", field="0")
        corrections.meanings |= {keys[int(index)]: meaning for index, meaning in answers.items() if meaning}
        return True

    note = styles.quiet(
        "Each answer is used wherever the value stands in this file. Leave any that you cannot say."
    )
    return Form("What do these mean?", questions, initial, save, note=note, draft=f"meanings {keys}")


def row_form(problem: Problem, corrections: Corrections) -> Form:
    """Let the officer retype a row's cells. It closes with True."""
    row = problem.row
    keys = sorted(row.columns, key=lambda key: (key != problem.column, key not in row.cells, key))
    questions = [Question(key, key.rpartition(":")[2].replace("_", " ").capitalize()) for key in keys]
    initial = {key: "; ".join(cell.splitlines()) for key, cell in row.cells.items()}

    def save(answers: Answers) -> bool:
        kept = {
            key: row.cells[key] if text == initial.get(key) else text for key, text in answers.items() if text
        }
        corrections.rows[row.place] = kept
        return True

    note = styles.lines([styles.warn(problem.error.advice), styles.quiet("The file itself is not changed.")])
    return Form(f"Correct {row.place}", questions, initial, save, note=note, draft=f"row {row}")


class ProblemsDialog(Dialog):
    """It closes with True once `corrections` has something new, so that the file can be read again."""

    HELP = (
        "These rows cannot be read as they are. Say what an odd value means, correct a row, or leave the rows out. "
        "Nothing is stored until every problem is dealt with and you accept the preview. The file is never changed."
    )
    BINDINGS = [
        Binding("enter", "mend", "correct it", tooltip="Say what the values mean, or correct the first row"),
        Binding("c", "correct", "correct row", tooltip="Correct the first row with this problem"),
        Binding("x,delete", "leave_out", "leave rows out", tooltip="Leave out every row with this problem"),
        Binding("k", "keep_later", "keep this row", tooltip="Keep this row, and leave out the earlier one"),
    ]

    def __init__(self, name: str, problems: Sequence[Problem], corrections: Corrections) -> None:
        self._groups = by_cause(problems)
        super().__init__(f"{name} has {count(len(self._groups), 'problem')} to settle before it is imported")
        self._corrections = corrections
        self._grid = Grid()
        self._detail = Note(id="problem")

    def body(self) -> ComposeResult:
        yield from (self._grid, self._detail)

    def on_mount(self) -> None:
        lines = []
        for index, group in enumerate(self._groups):
            rows = len({problem.row.place for problem in group})
            lines.append(Line(index, [f"{rows:>4}", group[0].error.cause]))
        self._grid.show([Column("Rows", 4), Column("Problem, by its first example", 40, 1)], lines)
        self.on_grid_moved()

    @property
    def _group(self) -> list[Problem]:
        return self._groups[self._grid.row]

    @property
    def _earlier_place(self) -> str:
        """The row that the first of these rows repeats. It is empty for any other problem."""
        error = self._group[0].error
        return error.earlier_place if isinstance(error, RepeatedRowError) else ""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "keep_later" or bool(self._earlier_place)

    def on_grid_moved(self) -> None:
        example = ", ".join(self._group[0].row.cells.values()).replace("\n", "; ")
        self._detail.show(
            styles.lines([describe_group(self._group), styles.quiet(f"The first row: {example}")])
        )
        self.advise()

    def next_step(self) -> styles.Words:
        if earlier := self._earlier_place:
            return f"k keeps this row and leaves out {earlier}. x leaves out this row. Nothing is stored yet."
        if self._group[0].value:
            return "Enter says what it means, once for all its rows. Nothing is stored yet."
        return "Enter corrects the first row, and x leaves them all out. Nothing is stored yet."

    def _ask(self, form: Form) -> None:
        def answered(saved: bool | None) -> None:
            if saved:
                self.dismiss(True)

        self.app.push_screen(form, answered)

    def action_mend(self) -> None:
        if self._group[0].value:
            self._ask(meanings_form(self._group, self._corrections))
        else:
            self.action_correct()

    def action_correct(self) -> None:
        self._ask(row_form(self._group[0], self._corrections))

    def action_leave_out(self) -> None:
        self._corrections.left_out |= {problem.row.place for problem in self._group}
        self.dismiss(True)

    def action_keep_later(self) -> None:
        self._corrections.left_out.add(self._earlier_place)
        self.dismiss(True)
