"""A readiness level, which is a range wherever the forecast leaves it open."""

import re
from collections.abc import Iterable
from typing import Annotated, NamedTuple

from pydantic import PlainValidator

LEVELS = (1, 2, 3, 4, 5)
FIRST_WITH_TEAMS = 3


class Span(NamedTuple):
    low: int
    high: int

    def __str__(self) -> str:
        return str(self.low) if self.low == self.high else f"{self.low}-{self.high}"

    @property
    def levels(self) -> range:
        return range(self.low, self.high + 1)


def read_span(text: object) -> Span:
    found = re.fullmatch(r"([1-5])(?:-([1-5]))?", str(text))
    if not found or found[1] > (found[2] or found[1]):
        raise ValueError(f"'{text}' is not a level from 1 to 5, or a range such as 3-4")
    return Span(int(found[1]), int(found[2] or found[1]))


def greatest(spans: Iterable[Span]) -> Span | None:
    """The greatest lowest and the greatest highest (2.5). With nothing forecast there is no level."""
    given = list(spans)
    return Span(max(span.low for span in given), max(span.high for span in given)) if given else None


Level = Annotated[Span, PlainValidator(read_span)]
