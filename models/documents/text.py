"""A document laid out in columns of characters, for the screen and for plain text."""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal

from models.documents.document import Block, Bullets, Chart, Document, Fields, Picture, Section, Table

WIDTH = 72
NOT_GIVEN = "(not given)"
Tone = Literal["plain", "heading", "label", "alert"]
Line = list[tuple[Tone, str]]


def _cells(text: str) -> int:
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text
    )


def _wrap(text: str, width: int) -> list[str]:
    for letters in range(max(1, width), 0, -1):  # fewer letters fit where some are wide
        lines = textwrap.wrap(text, letters, break_on_hyphens=False) or [""]
        if all(_cells(line) <= width for line in lines):
            break
    return lines


def _columns(cells: Sequence[tuple[Tone, str]], widths: Sequence[int], gap: int = 2) -> Iterator[Line]:
    wrapped = [_wrap(text, width) for (_, text), width in zip(cells, widths, strict=True)]
    for at in range(max(map(len, wrapped))):
        parts = (lines[at] if at < len(lines) else "" for lines in wrapped)
        line: Line = [
            (tone, part + " " * (width - _cells(part) + gap))
            for (tone, _), part, width in zip(cells, parts, widths, strict=True)
        ]
        yield [*line[:-1], (line[-1][0], line[-1][1].rstrip())]


def _table(table: Table, width: int) -> Iterator[Line]:
    columns = list(zip(table.headings, *table.rows, strict=True))
    widths = [max(1, *map(_cells, column)) for column in columns]
    words = [min(14, max([1, *map(_cells, " ".join(column).split())])) for column in columns]
    words = [whole if whole <= 15 else word for whole, word in zip(widths, words, strict=True)]
    room = width - 2 * (len(widths) - 1)
    while sum(widths) > room and max(widths) > 1:
        spare = [at for at in range(len(widths)) if widths[at] > words[at]] or range(len(widths))
        widths[max(spare, key=lambda at: widths[at])] -= 1
    yield from _columns([("label", heading) for heading in table.headings], widths)
    for row in table.rows:
        yield from _columns([("plain", cell) for cell in row], widths)


def _block(block: Block, width: int) -> Iterator[Line]:
    if isinstance(block, str):
        yield from _columns([("plain", block)], [width])
    elif isinstance(block, Table):
        yield from _table(block, width)
    elif isinstance(block, Fields):
        labels = min(24, max([18, *(_cells(label) + 1 for label, _ in block.pairs)]))
        for label, value in block.pairs:
            answer: tuple[Tone, str] = ("plain", value) if value else ("alert", NOT_GIVEN)
            yield from _columns([("label", f"{label}:"), answer], [labels, width - labels - 1], 1)
    elif isinstance(block, Picture):
        yield from _columns([("label", f"[{block.name}: in the PDF]")], [width])
    elif isinstance(block, Chart):
        boxes = [(bool(at) * 2, box) for at, box in enumerate(block.top)]
        boxes += [(4 if at else 2, box) for branch in block.branches for at, box in enumerate(branch)]
        for depth, (title, name) in boxes:
            text = "+- " * bool(depth) + f"{title}: {name or 'vacant'}"
            yield from _columns([("label", ""), ("plain", text)], [depth, width - depth], 0)
    elif isinstance(block, Bullets):
        tone: Tone = "alert" if block.alert else "plain"
        for item in block.items:
            yield from _columns([(tone, "!" if block.alert else "-"), (tone, item)], [1, width - 2], 1)
    else:
        for done, item in block.items:
            yield from _columns([("plain", "[x]" if done else "[_]"), ("plain", item)], [3, width - 4], 1)


def section_lines(section: Section, width: int) -> Iterator[Line]:
    if section.heading:
        yield from _columns([("heading", section.heading.upper())], [width])
    for block in section.blocks:
        if lines := list(_block(block, width)):
            yield from (*lines, [])


def document_lines(document: Document, width: int) -> Iterator[Line]:
    if document.marks:
        yield from _columns([("alert", " - ".join(document.marks))], [width])
    yield from _columns([("heading", document.name)], [width])
    yield from (*_columns([("label", document.issued)], [width]), [])
    for section in document.sections:
        yield from section_lines(section, width)
    yield from _columns([("label", document.source)], [width])


def as_text(document: Document) -> str:
    lines = ("".join(text for _, text in line).rstrip() for line in document_lines(document, WIDTH))
    return "\n".join(lines).rstrip() + "\n"
