"""Reading qualifications as people spell them, and writing them back."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from models.clock import Clock
from models.errors import InputError
from models.intake.text import clean, fold
from models.intake.times import read_day
from models.intake.values import nearest
from models.readiness.doctrine import Seats
from models.roster.people import Qualification
from models.words import quoted

_LEVEL = re.compile(r"(?:\b(?:level|lvl|lev|l) ?|(?<=[a-z])|\b)([1-3])\b")
_TITLE = re.compile(r"( (officer|offr|unit leader|unit))+$")
_EXPIRY = re.compile(r"[ (\[]*\b(?:until|expires|expiry|expired|exp)\b[.: ]*([^)\]]+)[)\]]?$", re.IGNORECASE)
_LEARNING = re.compile(r"\b(trainee|in progress|in training|under mentoring|mentee|lapsed|expired|pending)\b")


class NotQualifiedError(InputError):
    """Understood, but it is not a qualification that is held."""


def _key(name: str) -> str:
    return _TITLE.sub("", fold(name)).replace(" ", "")


class Vocabulary:
    def __init__(self, seats: Seats, clock: Clock) -> None:
        self._seats, self._clock = seats, clock
        self._roles = {
            _key(name): key
            for key, role in seats.roles.items()
            for name in (key, role.title, *role.spellings)
        }
        self._read: dict[str, Qualification] = {}

    @staticmethod
    def split(text: str) -> list[str]:
        """The items of a list. A level after a comma belongs to the role before it."""
        text = re.sub(r"(?i),\s*(?=(?:level|lvl|l) ?[1-3]\s*(?:[;,\n]|$))", " ", text)
        return [
            item
            for part in re.split(r"[;\n|]|,(?![^(]*\))|(?<!\d)/|/(?! ?\d)", text)
            if (item := clean(part))
        ]

    def read(self, text: str) -> Qualification:
        if text not in self._read:
            self._read[text] = self._parse(text)
        return self._read[text]

    def _parse(self, text: str) -> Qualification:
        expires: date | None = None
        words = text
        if until := _EXPIRY.search(text):
            expires, words = read_day(until[1], self._clock), text[: until.start()]
        words = fold(words)
        if _LEARNING.search(words):
            raise NotQualifiedError(f"{quoted(text)} is not a qualification that is held")
        levels = _LEVEL.findall(words)
        role = self._roles.get(_key(_LEVEL.sub(" ", words)))
        if role is None or len(levels) > 1:
            guess = nearest(_LEVEL.sub("", words), [role.title for role in self._seats.roles.values()], 70)
            raise InputError(f"{quoted(text)} is not a role", f"Did you mean {guess}?" if guess else "")
        return Qualification(role=role, level=int(levels[0]) if levels else None, expires=expires)

    def read_all(self, text: str) -> tuple[Qualification, ...]:
        return tuple(self.read(item) for item in self.split(text))

    def role_of(self, text: str) -> Qualification | None:
        with suppress(InputError):
            return self.read(text)
        return None

    def write(self, held: Iterable[Qualification]) -> str:
        return "; ".join(
            name_qualification(self._seats, each) + (f" until {each.expires}" if each.expires else "")
            for each in held
        )


def name_qualification(seats: Seats, held: Qualification) -> str:
    title = seats.roles[held.role].title if held.role in seats.roles else held.role
    return f"{title} L{held.level}" if held.level else title
