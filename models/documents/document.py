"""A document's structure. It holds plain text only, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Fields:
    pairs: Sequence[tuple[str, str]]
    """An empty value is shown as not given, and printed as a line to write on."""


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    alert: bool = False


@dataclass(frozen=True)
class Ticks:
    items: Sequence[tuple[bool, str]]


@dataclass(frozen=True)
class Chart:
    """Who reports to whom. Each box is a title and a name."""

    top: Sequence[tuple[str, str]]
    branches: Sequence[Sequence[tuple[str, str]]]


@dataclass(frozen=True)
class Picture:
    name: str
    form: str
    """png, jpg or pdf."""
    content: bytes = field(repr=False)
    pages: int = 1


Block = str | Fields | Table | Bullets | Ticks | Chart | Picture


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    title: str
    subject: str
    sections: Sequence[Section]
    source: str = ""
    """The procedure that it follows."""
    marks: Sequence[str] = ()
    """Such as DRAFT, on every page."""
    pages: int = 0
    """The type shrinks a little to fit this many. Nothing is ever cut to fit."""
    attachments: Sequence["Document"] = ()
    """Printed after it, each from a new page."""
    issued: str = ""
    """Who issued it, when, and its revision."""
    paper: str = "a4"

    @property
    def name(self) -> str:
        return f"{self.title}: {self.subject}"

    @property
    def alone(self) -> "Document":
        return replace(self, attachments=())

    @property
    def tables(self) -> list[tuple[str, Table]]:
        return [(s.heading, block) for s in self.sections for block in s.blocks if isinstance(block, Table)]
