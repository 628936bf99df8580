"""A document laid out in columns of characters, for the screen and for plain text."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Literal

from models.documents.document import (
    Blanks,
    Block,
    Box,
    Bullets,
    Chart,
    Document,
    Fields,
    Headline,
    Picture,
    Section,
    Table,
    Ticks,
)

WIDTH = 72
NOT_GIVEN = "(not given)"
Tone = Literal["plain", "heading", "label", "alert"]
Line = list[tuple[Tone, str]]

_COLUMN_GAP = 2
_WIDEST_UNWRAPPED_COLUMN = 15
_LONGEST_UNBROKEN_WORD = 14
_NARROWEST_LABEL = 18
_WIDEST_LABEL = 28
_CHART_INDENT = 2
_LONGEST_ORDINARY_WORD = 12


def _letter_width(letter: str) -> int:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in ("W", "F"):  # wide or full-width
        return 2
    return 1


def _display_width(text: str) -> int:
    """Count the terminal cells that some text takes up."""
    return sum(map(_letter_width, text))


def _wrap(text: str, width: int) -> list[str]:
    return [line for paragraph in text.split("\n") for line in _wrap_paragraph(paragraph, width)]


def _wrap_paragraph(text: str, width: int) -> list[str]:
    for letters in range(max(1, width), 0, -1):  # fewer letters fit where some are wide
        lines = textwrap.wrap(text, letters, break_on_hyphens=False) or [""]
        if all(_display_width(line) <= width for line in lines):
            break
    return lines


def _columns(
    cells: Sequence[tuple[Tone, str]], widths: Sequence[int], gap: int = _COLUMN_GAP
) -> Iterator[Line]:
    """Lay out one row of cells side by side, wrapping each to its width over as many lines as it needs."""
    tones = [tone for tone, _ in cells]
    wrapped = [_wrap(text, width) for (_, text), width in zip(cells, widths, strict=True)]
    for texts in zip_longest(*wrapped, fillvalue=""):
        padded = []
        for text, width in zip(texts, widths, strict=True):
            padding = width - _display_width(text) + gap
            padded.append(text + " " * padding)
        padded[-1] = padded[-1].rstrip()
        yield list(zip(tones, padded, strict=True))


def _full_width(column: Sequence[str]) -> int:
    return max(1, *(_display_width(line) for cell in column for line in cell.split("\n")))


def _longest_word(column: Sequence[str]) -> int:
    return max([1, *map(_display_width, " ".join(column).split())])


def _least_width(column: Sequence[str]) -> int:
    """Return the width below which a column reads badly: all of a narrow column, or a wide one's longest word."""
    full_width = _full_width(column)
    if full_width <= _WIDEST_UNWRAPPED_COLUMN:
        return full_width
    return min(_LONGEST_UNBROKEN_WORD, _longest_word(column))


def _column_widths(table: Table, width: int) -> list[int]:
    """Narrow a table's widest column until the table fits, sparing for as long as possible those at their least."""
    columns = list(zip(table.headings, *table.rows, strict=True))
    widths = [_full_width(column) for column in columns]
    least_widths = [_least_width(column) for column in columns]
    longest_words = [min(_LONGEST_UNBROKEN_WORD, _longest_word(column)) for column in columns]
    indexes = range(len(columns))
    room = width - _COLUMN_GAP * (len(columns) - 1)
    while sum(widths) > room and max(widths) > 1:
        with_slack = [index for index in indexes if widths[index] > least_widths[index]]
        between_words = [index for index in indexes if widths[index] > longest_words[index]]
        widest = max(with_slack or between_words or indexes, key=lambda index: widths[index])
        widths[widest] -= 1
    return widths


def _has_too_many_columns(table: Table, width: int) -> bool:
    """Whether ordinary words would have to be broken to fit a table's columns side by side."""
    needed = _COLUMN_GAP * (len(table.headings) - 1)
    for column in zip(table.headings, *table.rows, strict=True):
        needed += min(_LONGEST_ORDINARY_WORD, _longest_word(column))
    return needed > width


def _stacked_lines(table: Table, width: int) -> Iterator[Line]:
    """Give each row as its first cell, with its other cells beneath it, one to a line."""
    for first, *others in table.rows:
        yield from _paragraph("plain", first, width)
        for heading, cell in zip(table.headings[1:], others, strict=True):
            if cell:
                label = f"  {heading}:"
                yield from _columns(
                    [("label", label), ("plain", cell)], [len(label), width - len(label) - 1], gap=1
                )


def _table_lines(table: Table, width: int) -> Iterator[Line]:
    if table.rows and _has_too_many_columns(table, width):
        yield from _stacked_lines(table, width)
        return
    widths = _column_widths(table, width)
    yield from _columns([("label", heading) for heading in table.headings], widths)
    for row in table.rows:
        yield from _columns([("plain", cell) for cell in row], widths)


def _paragraph(tone: Tone, text: str, width: int) -> Iterator[Line]:
    return _columns([(tone, text)], [width])


def _list_item(tone: Tone, marker: str, text: str, width: int) -> Iterator[Line]:
    return _columns([(tone, marker), (tone, text)], [len(marker), width - len(marker) - 1], gap=1)


def _field_lines(fields: Fields, width: int) -> Iterator[Line]:
    longest_label = max((_display_width(f"{label}:") for label, _ in fields.pairs), default=0)
    label_width = min(_WIDEST_LABEL, max(_NARROWEST_LABEL, longest_label))
    for label, value in fields.pairs:
        answer: tuple[Tone, str] = ("plain", value) if value else ("alert", NOT_GIVEN)
        yield from _columns(
            [("label", f"{label}:" if label else ""), answer], [label_width, width - label_width - 1], gap=1
        )


def _box_lines(box: tuple[str, str], depth: int, width: int) -> Iterator[Line]:
    title, name = box
    text = f"{title}: {name or 'vacant'}"
    if depth:
        text = f"+- {text}"
    indent = depth * _CHART_INDENT
    return _columns([("label", ""), ("plain", text)], [indent, width - indent], gap=0)


def _chart_lines(chart: Chart, width: int) -> Iterator[Line]:
    """Draw a chart as an outline. The first box of the top, and of each branch, leads those that follow it."""
    for index, box in enumerate(chart.top):
        depth = 0 if index == 0 else 1
        yield from _box_lines(box, depth, width)
    for branch in chart.branches:
        for index, box in enumerate(branch):
            depth = 1 if index == 0 else 2
            yield from _box_lines(box, depth, width)


def _tree_lines(box: Box, depth: int, width: int) -> Iterator[Line]:
    yield from _box_lines((box.title, box.name), depth, width)
    for below in (*box.staff, *box.reports):
        yield from _tree_lines(below, depth + 1, width)


def _bullet_lines(bullets: Bullets, width: int) -> Iterator[Line]:
    for item in bullets.items:
        if bullets.alert:
            yield from _list_item("alert", "!", item, width)
        else:
            yield from _list_item("plain", "-", item, width)


def _tick_lines(ticks: Ticks, width: int) -> Iterator[Line]:
    for done, item in ticks.items:
        box = "[x]" if done else "[_]"
        yield from _list_item("plain", box, item, width)


def _block_lines(block: Block, width: int) -> Iterator[Line]:
    if isinstance(block, str):
        return _paragraph("plain", block, width)
    if isinstance(block, Table):
        return _table_lines(block, width)
    if isinstance(block, Blanks):
        return _table_lines(Table(block.headings, block.rows), width)
    if isinstance(block, Box):
        return _tree_lines(block, 0, width)
    if isinstance(block, Fields):
        return _field_lines(block, width)
    if isinstance(block, Headline):
        return _field_lines(Fields([*block.pairs, *block.details]), width)
    if isinstance(block, Picture):
        return _paragraph("label", f"[{block.name}: in the PDF]", width)
    if isinstance(block, Chart):
        return _chart_lines(block, width)
    if isinstance(block, Bullets):
        return _bullet_lines(block, width)
    return _tick_lines(block, width)


def section_lines(section: Section, width: int) -> Iterator[Line]:
    if section.heading:
        yield from _paragraph("heading", section.heading.upper(), width)
    for block in section.blocks:
        if lines := list(_block_lines(block, width)):
            yield from lines
            yield []


def document_lines(document: Document, width: int) -> Iterator[Line]:
    if document.marks:
        yield from _paragraph("alert", " - ".join(document.marks), width)
    yield from _paragraph("heading", document.name, width)
    yield from _paragraph("label", document.issued, width)
    yield []
    for section in document.sections:
        for part in section.printed_as or [section]:
            yield from section_lines(part, width)
    yield from _paragraph("label", document.source, width)


def as_text(document: Document) -> str:
    lines = []
    for line in document_lines(document, WIDTH):
        lines.append("".join(text for _tone, text in line).rstrip())
    return "\n".join(lines).rstrip() + "\n"
