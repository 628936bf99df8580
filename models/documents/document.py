"""A document's structure. It holds plain text only, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Fields:
    pairs: Sequence[tuple[str, str]]
    """An empty value is shown as not given, and printed as a line to write on."""


@dataclass(frozen=True)
class Signature(Fields):
    """Who prepared or approved a document. On paper, each has a line to sign on."""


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
    """An organisation chart, which shows who reports to whom. Each box is a title and a name."""

    top: Sequence[tuple[str, str]]
    branches: Sequence[Sequence[tuple[str, str]]]


@dataclass(frozen=True)
class Box:
    """One post in an organisation chart, with the posts that report to it. As a block, it is the whole chart."""

    title: str
    name: str = ""
    staff: Sequence["Box"] = ()
    """Deputies and advisers, who are drawn to one side."""
    reports: Sequence["Box"] = ()

    @property
    def width(self) -> int:
        """How many boxes stand side by side at the foot of its chart."""
        return max(1, sum(each.width for each in self.reports))

    def in_parts(self, widest: int) -> list["Box"]:
        """Split a chart that is too wide for a page. Each branch then follows as a chart of its own."""
        if self.width <= widest and not any(each.staff for each in self.reports):
            return [self]
        heads = [Box(each.title, each.name) for each in self.reports]
        parts = [replace(self, reports=heads[:widest])]
        parts += [
            Box(self.title, self.name, reports=heads[at : at + widest])
            for at in range(widest, len(heads), widest)
        ]
        for branch in self.reports:
            if branch.reports or branch.staff:
                parts += branch.in_parts(widest)
        return parts


@dataclass(frozen=True)
class Blanks:
    """A table of a form, ruled in full, with empty rows to write in after those that are filled."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    spare: int = 0


@dataclass(frozen=True)
class Picture:
    name: str
    form: str
    """The file's format: png, jpg or pdf."""
    content: bytes = field(repr=False)
    pages: int = 1
    fills_page: bool = False
    """It is printed as large as a page allows, and on its side if it is wide."""


@dataclass(frozen=True)
class Headline:
    """What the reader needs first. It is printed large, in a box."""

    pairs: Sequence[tuple[str, str]]
    details: Sequence[tuple[str, str]] = ()
    """Further facts for the same box, in ordinary type."""
    level: int = 0
    """A readiness level, whose colour the first value takes."""
    is_stacked: bool = False
    """The values are sentences, so each has the box's whole width."""
    is_small: bool = False
    """The values are a little larger than ordinary type, as they may run to several lines."""


Spot = tuple[float, float]
"""A place on a sketch, as shares of its width from the left and from the top."""


@dataclass(frozen=True)
class Sketch:
    """A drawing that adds nothing to the words beside it, so plain text leaves it out."""

    height: float
    """As a share of its width."""
    line: Sequence[Spot] = ()
    labels: Sequence[tuple[Spot, str]] = ()
    areas: Sequence[tuple[int, Sequence[Spot]]] = ()
    """Each is a readiness level and an outline."""
    caption: str = ""


Block = str | Fields | Table | Bullets | Ticks | Chart | Picture | Headline | Box | Blanks


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence[Block]
    sketch: Sketch | None = None
    """It is printed beside the last block."""
    keep_together: bool = False
    """The section is not split over two pages, unless it is longer than one."""
    new_page: bool = False
    printed_as: Sequence["Section"] = ()
    """These take its place on paper. Text and spreadsheets keep it whole."""


@dataclass(frozen=True)
class Document:
    title: str
    subject: str
    sections: Sequence[Section]
    source: str = ""
    """The procedure that the document follows."""
    marks: Sequence[str] = ()
    """Warnings, such as DRAFT, that are printed on every page."""
    pages: int = 0
    """The number of pages to aim for, or 0 for any. The type shrinks a little to fit, but nothing is ever cut."""
    attachments: Sequence["Document"] = ()
    """Other documents that are printed after this one, each starting on a new page."""
    issued: str = ""
    """The line that gives the document's revision, and who issued it and when."""
    paper: str = "a4"
    landscape: bool = field(default=False, repr=False)
    is_card: bool = False
    """As an attachment, it is printed several to a sheet, to be cut out."""
    series: str = field(default="", repr=False)
    """What its revisions are counted under, where its subject can change from one to the next."""
    has_own_version: bool = field(default=False, repr=False)
    """The document bears its own version number, so it is given no revision number as well."""
    cautions: Sequence[str] = field(default=(), repr=False)
    """Alerts that come only of the time at which it is printed. They head the document, and make no new revision."""

    @property
    def name(self) -> str:
        return f"{self.title}: {self.subject}"

    @property
    def alone(self) -> "Document":
        """This document without its attachments."""
        return replace(self, attachments=())

    @property
    def tables(self) -> list[tuple[str, Table]]:
        """Every table in the document, each with its section's heading."""
        tables = []
        for section in self.sections:
            for block in section.blocks:
                if isinstance(block, Table | Blanks):
                    tables.append((section.heading, Table(block.headings, block.rows)))
        return tables


def bullets(items: Sequence[str], alert: bool = False) -> list[Block]:
    """A list, or no block at all where there are no items."""
    return [Bullets(items, alert)] if items else []
