"""Reading every row of a sheet before complaining, and applying what the officer then says about its problems."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from models.common.progress import counted
from models.common.words import count, listed, quoted
from models.errors import InputError, located
from models.intake.files import UserFile
from models.intake.table import Columns, Row, family, read_table

_QUOTED = re.compile(r"(?<!\w)'.*'(?!\w)")
_SUGGESTION = re.compile(r" ?Did you mean (.*)\?")
_MOST_PLACES_LISTED = 3


class OddValueError(InputError):
    """A value whose meaning the officer can choose from a list."""

    def __init__(
        self, cause: str, remedy: str, choices: Mapping[str, str], column: str = "", value: str = ""
    ) -> None:
        """`column` and `value` are needed only where the value is not that of one of the row's cells."""
        super().__init__(cause, remedy)
        self.choices = choices
        self.column = column
        self.value = value


class RepeatedRowError(InputError):
    """A row that gives other details for something that an earlier row has given."""

    def __init__(self, cause: str, remedy: str, earlier_place: str) -> None:
        super().__init__(cause, remedy)
        self.earlier_place = earlier_place


@dataclass(frozen=True)
class Problem:
    row: Row
    error: InputError
    column: str = ""
    value: str = ""
    """The text at fault. It is empty where the fault is the whole row's."""

    @property
    def choices(self) -> Mapping[str, str]:
        return self.error.choices if isinstance(self.error, OddValueError) else {}

    @property
    def suggestion(self) -> str:
        """The likely meaning: the only choice, or else the one that the error's remedy names."""
        if len(self.choices) == 1:
            return next(iter(self.choices))
        found = _SUGGESTION.search(self.error.remedy)
        return found[1] if found else ""


@dataclass
class Corrections:
    """What the officer has said about one file. The file itself is never changed."""

    meanings: dict[tuple[str, str], str] = field(default_factory=dict)
    """What a value means wherever it stands in a column, by `meaning_key`."""
    anywhere: dict[str, str] = field(default_factory=dict)
    """What a value means in any column, by its casefolded text. A command's options give these."""
    rows: dict[str, dict[str, str]] = field(default_factory=dict)
    """The cells of each row that was corrected, by the row's place."""
    left_out: set[str] = field(default_factory=set)
    """The places of the rows to leave out."""
    skip_faulty: bool = False
    """Leave out every row that has a problem."""
    queries: list[Problem] = field(default_factory=list)
    """The odd values of the last reading that did not stop it, such as a misspelt town."""


_corrections: ContextVar[Corrections | None] = ContextVar("corrections", default=None)


@contextmanager
def correcting(corrections: Corrections) -> Iterator[None]:
    """Apply these corrections to whichever sheet is read inside."""
    token = _corrections.set(corrections)
    try:
        yield
    finally:
        _corrections.reset(token)


def meaning_key(column: str, value: str) -> tuple[str, str]:
    """All the columns of one family, such as a sheet's days, share their meanings."""
    return family(column), value.casefold()


def _kind_of(text: str) -> str:
    """A complaint without its particular value, so that like complaints can be counted together."""
    return _QUOTED.sub("", _SUGGESTION.sub("", text))


def by_cause(problems: Iterable[Problem]) -> list[list[Problem]]:
    groups: dict[str, list[Problem]] = {}
    for problem in problems:
        groups.setdefault(_kind_of(problem.error.cause), []).append(problem)
    return list(groups.values())


def _where(places: Sequence[str]) -> str:
    if len(places) <= _MOST_PLACES_LISTED:
        return listed(places)
    return f"{len(places)} rows, such as {places[0]}"


def describe_group(problems: Sequence[Problem]) -> str:
    """One cause, with how many rows have it, an example, and its other values."""
    first = problems[0]
    where = _where(list(dict.fromkeys(problem.row.place for problem in problems)))
    text = f"{', '.join(filter(None, (where, first.error.field)))}: {first.error.advice}"
    others = Counter(problem.value for problem in problems if problem.value not in ("", first.value))
    if others:
        text += f" Likewise {listed(map(quoted, others), most=12)}."
    return text


def grouped_notes(remarks: Mapping[str, Iterable[str]]) -> list[str]:
    """Turn remarks, each with the places that it is about, into one note for each cause."""
    kinds: dict[str, list[str]] = {}
    for remark in remarks:
        kinds.setdefault(_kind_of(remark), []).append(remark)
    notes = []
    for first, *others in kinds.values():
        places = dict.fromkeys(place for remark in (first, *others) for place in remarks[remark])
        note = f"{_where(list(places))}: {first}"
        values = [found[0] for remark in others if (found := _QUOTED.search(remark))]
        if values:
            note += f" Likewise {listed(values, most=12)}."
        notes.append(note)
    return notes


class ProblemsError(InputError):
    """Every problem in a sheet. Its own cause and place are those of the first."""

    def __init__(self, file: str, problems: Sequence[Problem]) -> None:
        first = problems[0].error
        super().__init__(first.cause, first.remedy, file=file, place=first.place, field=first.field)
        self.problems = problems

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return super().__str__()
        rows = count(len({problem.row.place for problem in self.problems}), "row")
        lines = [f"  {describe_group(group)}" for group in by_cause(self.problems)]
        return "\n".join([f"{self.file}: {rows} cannot be read, so nothing was stored.", *lines])


def _problem(row: Row, error: InputError, column: str = "") -> Problem:
    """Trace an error to the cell that it quotes, if there is one."""
    if isinstance(error, OddValueError) and error.column:
        return Problem(row, error, error.column, error.value)
    suspects = [column] if column else sorted(row.cells, key=lambda key: key != error.field)
    for key in suspects:
        if key in row.cells and (column or quoted(row.cells[key]) in error.cause):
            return Problem(row, error, key, row.cells[key])
    return Problem(row, error)


class Review:
    """One reading of a sheet. Take each of `rows` inside `checking`, and the problems are raised after the last."""

    def __init__(self, file: UserFile, columns: Columns) -> None:
        self._file = file
        self._corrections = _corrections.get() or Corrections()
        self._corrections.queries = []
        self._problems: list[Problem] = []
        self._faulty: dict[str, None] = {}
        self._left_out: list[str] = []
        self.table: list[Row] = []
        """The sheet's rows, as corrected."""
        for row in read_table(file, columns, keep_faulty=True):
            if row.place in self._corrections.left_out:
                self._left_out.append(row.place)
            else:
                self.table.append(self._corrected(row))

    def _corrected(self, row: Row) -> Row:
        corrections = self._corrections
        if row.place in corrections.rows:
            row = replace(row, cells=corrections.rows[row.place], fault=None)
        if corrections.meanings or corrections.anywhere:
            cells = {}
            for key, text in row.cells.items():
                cells[key] = self.meaning_of(key, text) or corrections.anywhere.get(text.casefold(), text)
            row = replace(row, cells=cells)
        return row

    def meaning_of(self, column: str, value: str) -> str:
        """What the officer has said that a value means in a column, or an empty string."""
        return self._corrections.meanings.get(meaning_key(column, value), "")

    def rows(self) -> Iterator[Row]:
        for row in counted(self.table, "Reading row"):
            if row.fault:
                self._problems.append(Problem(row, row.fault))
                self._faulty[row.place] = None
            else:
                yield row
        self._finish()

    @contextmanager
    def checking(self, row: Row, column: str = "") -> Iterator[None]:
        """Keep an error as one of the sheet's problems, and carry on. `column` is the cell being read."""
        try:
            with located(file=self._file.name, place=row.place):
                yield
        except InputError as error:
            self._problems.append(_problem(row, error, column))
            self._faulty[row.place] = None

    def is_sound(self, row: Row) -> bool:
        return row.place not in self._faulty

    def query(self, row: Row, column: str, error: InputError) -> None:
        """Note an odd value that does not stop the row being read, so that the officer can say what it means."""
        self._corrections.queries.append(_problem(row, error, column))

    def _finish(self) -> None:
        notes = self._file.notes
        is_nothing_left = len(self._faulty) == len(self.table)
        if self._problems and (not self._corrections.skip_faulty or is_nothing_left):
            raise ProblemsError(self._file.name, self._problems)
        if is_nothing_left:
            raise InputError("Every row has been left out", "Choose another file.", file=self._file.name)
        notes += [f"Left out {describe_group(group)}" for group in by_cause(self._problems)]
        if self._left_out:
            notes.append(f"Left out, as you chose: {_where(self._left_out)}.")
