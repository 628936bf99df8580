"""The one table reader: CSV, TSV, XLSX, ODS or a YAML list, told apart by content."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from models.errors import InputError, located
from models.intake.files import UserFile
from models.intake.text import clean, fold, squash
from models.intake.values import is_blank, nearest
from models.intake.workbook import read_workbook
from models.intake.yaml_reader import YamlDocument
from models.words import listed, quoted

HEADER_WITHIN = 30
Line = tuple[str, list[str]]


@dataclass(frozen=True)
class Row:
    place: str
    cells: dict[str, str]
    """By column key. A blank cell is absent."""


@dataclass(frozen=True)
class Columns:
    what: str
    spellings: Mapping[str, Sequence[str]]
    """Each column's key, with the other headings that mean it."""
    needed: Sequence[Sequence[str]]
    """A header has at least one key from each of these."""
    refuse_misspelt: bool = False

    @cached_property
    def _keys(self) -> dict[str, str]:
        others = {squash(name): key for key, names in self.spellings.items() for name in names}
        return others | {squash(key): key for key in self.spellings}

    def key(self, heading: str) -> str | None:
        return self._keys.get(squash(heading))

    def guess(self, heading: str, present: Sequence[str | None]) -> str | None:
        """The column that an unknown heading looks like, of those that the sheet lacks."""
        absent = [key for key in self.spellings if key not in present]
        by_word = (key for word in fold(heading).split() if (key := self.key(word)) in absent)
        return next(by_word, None) or nearest(heading, absent, 80)

    def lacking(self, headings: Iterable[str]) -> list[str]:
        keys = {self.key(heading) for heading in headings}
        return [listed(group, "or") for group in self.needed if not keys.intersection(group)]


def read_table(file: UserFile, columns: Columns) -> list[Row]:
    with located(file=file.name):
        if file.is_workbook:
            sheets = read_workbook(file.content)
        elif re.match(r"(\s*(#.*|---.*|%YAML.*)\n)*\s*(-\s|\[\s*[{\]])", file.text):
            return list(_yaml_rows(file, columns))
        else:
            sheets = {"": _delimited(file.text, columns)}
        rows: list[Row] = []
        headers = {name: _find_header(lines, columns) for name, lines in sheets.items()}
        if all(at is None for at in headers.values()):
            raise _no_header([line for lines in sheets.values() for line in lines[:HEADER_WITHIN]], columns)
        for name, at in headers.items():
            if at is not None:
                rows += _rows(sheets[name][at:], columns, file.notes)
            elif sheets[name]:
                file.notes.append(f"Sheet {quoted(name)} was not read: it has no header that fits.")
        if not rows:
            raise InputError("There are no rows under the header", "Add the rows and save it again.")
        return rows


def _split(text: str, delimiter: str) -> Iterator[Line]:
    # Spaces after a closing quote are untidy, not damage; an unclosed quote would swallow later rows.
    text = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield f"line {start}", cells
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            "A quotation mark is out of place or never closed", "Mend the quotes.", place=f"line {start}"
        ) from None


def _delimited(text: str, columns: Columns) -> list[Line]:
    def known_headings(delimiter: str) -> int:
        lines = (
            line.split(delimiter) for line in islice(filter(str.strip, io.StringIO(text)), HEADER_WITHIN)
        )
        return max((sum(bool(columns.key(cell[:80])) for cell in cells) for cells in lines), default=0)

    return list(_split(text, max(",;\t|", key=known_headings)))


def _find_header(lines: list[Line], columns: Columns) -> int | None:
    return next((at for at, line in enumerate(lines[:HEADER_WITHIN]) if not columns.lacking(line[1])), None)


def _no_header(lines: list[Line], columns: Columns) -> InputError:
    place, cells = min(lines, key=lambda line: len(columns.lacking(line[1])), default=("", []))
    return InputError(
        f"This is not {columns.what}: it needs a column headed {', and one headed '.join(columns.lacking(cells))}",
        "Add the heading, or choose another file.",
        place=place,
    )


def _keys(headings: Sequence[str], columns: Columns, notes: list[str]) -> list[str | None]:
    keys = [columns.key(heading) for heading in headings]
    for heading, key in zip(map(clean, headings), keys, strict=True):
        if key and keys.count(key) > 1:
            raise InputError(f"Two columns both mean {key}", "Remove or rename one.")
        if key or not heading:
            continue
        if columns.refuse_misspelt and (guess := columns.guess(heading, keys)):
            raise InputError(f"The column {quoted(heading)} is not known", f"Did you mean {guess}?")
        if (note := f"The column {quoted(heading)} is not known and was not read.") not in notes:
            notes.append(note)
    return keys


def _row(place: str, keys: Sequence[str | None], cells: Sequence[str]) -> Row:
    # A line break inside a cell parts the items of a list.
    pairs = zip(keys, cells, strict=False)
    return Row(place, {key: _lines(cell) for key, cell in pairs if key and not is_blank(cell)})


def _lines(cell: str) -> str:
    return "\n".join(filter(None, map(clean, cell.splitlines())))


def _rows(lines: list[Line], columns: Columns, notes: list[str]) -> Iterator[Row]:
    place, headings = lines[0]
    with located(place=place):
        keys = _keys(headings, columns, notes)
    width = max(at for at, heading in enumerate(headings) if heading.strip()) + 1
    for place, cells in lines[1:]:
        if cells == headings or (cells[0].startswith("#") and not any(cells[1:])):
            continue
        if extra := [cell for cell in cells[width:] if cell.strip()]:
            raise InputError(
                f"{quoted(clean(extra[0]))} is beyond the last heading",
                "Put quotes around a cell that holds a comma, or add the heading.",
                place=place,
            )
        if (row := _row(place, keys, cells)).cells:
            yield row


def _yaml_rows(file: UserFile, columns: Columns) -> Iterator[Row]:
    document = YamlDocument(file.text)
    if not isinstance(document.value, list) or not document.value:
        raise InputError(f"This is not {columns.what}: it lists no rows", "Add the rows and save it again.")
    for at, item in enumerate(document.value):
        with located(place=document.place(at)):
            if not isinstance(item, dict):
                raise InputError("This row is not a mapping", "Write it as column: value pairs.")
            cells = [value if isinstance(value, list) else [value or ""] for value in item.values()]
            if not all(isinstance(part, str) for cell in cells for part in cell):
                raise InputError("A value in this row is nested", "Give each column plain text.")
            keys = _keys(list(item), columns, file.notes)
            yield _row(document.place(at), keys, ["\n".join(cell) for cell in cells])
