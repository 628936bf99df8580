"""Reading qualifications as people spell them, and writing them back."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date

from models.common.clock import Clock
from models.common.words import quoted
from models.desk import Desk
from models.errors import InputError
from models.intake.text import clean, fold, squash
from models.intake.times import read_expiry
from models.intake.values import nearest
from models.people.field_roles import FIELD_ROLES, FieldRole
from models.people.person import Qualification
from models.people.positions import composition
from models.readiness.doctrine import Role, Seats, load_doctrine

_LEVEL = re.compile(r"(?:\b(?:level|lvl|lev|l) ?|(?<=[a-z])|\b)([1-3])\b")
_TITLE = re.compile(r"( (officer|offr|off|unit leader|unit|qualified|current|endorsed))+$")
_EXPIRY = re.compile(r"[ (\[]*\b(?:until|expires|expiry|expired|exp)\b[.: ]*([^)\]]+)[)\]]?$", re.IGNORECASE)
_LEARNING = re.compile(
    r"\b(trainee|in ?progress|in training|training|enrolled|"
    r"not (yet )?(qualified|competent|current|endorsed)|suspended|under mentoring|mentee|lapsed|expired|pending)\b"
)
_COMMA_BEFORE_LEVEL = re.compile(r"(?i),\s*(?=(?:level|lvl|l) ?[1-3]\s*(?:[;,\n]|$))")
# A comma inside brackets and a slash inside a date separate nothing.
_SEPARATOR = re.compile(r"[;\n|]|,(?![^(]*\))|(?<!\d)/|/(?! ?\d)")
_GUESS_SIMILARITY = 70


class NotQualifiedError(InputError):
    """The text is understood, but does not name a qualification that is held, as with a trainee's."""


class IgnoredError(NotQualifiedError):
    """The officer has said to ignore this spelling, as it is no role of ours."""


def is_learning(text: str) -> bool:
    return bool(_LEARNING.search(fold(text)))


def _role_key(name: str) -> str:
    return _TITLE.sub("", fold(name)).replace(" ", "")


class Vocabulary:
    def __init__(
        self,
        seats: Seats,
        clock: Clock,
        mapped: Mapping[str, str] | None = None,
        codes: Mapping[str, Iterable[str]] | None = None,
    ) -> None:
        """Index the spellings of the seats' roles, the field roles and any `codes`: a standing team's qualifications.

        `mapped` holds the officer's own spellings, by their squashed text; an empty meaning is 'ignore'.
        """
        self._seats = seats
        self._clock = clock
        self._mapped = mapped or {}
        self.controller = seats.controller.role
        self.unusual: dict[str, str] = {}
        """Each spelling read so far that is not one of ours, mapped or not."""
        self.codes = {squash(code): code for code in codes or ()}
        self._code_by_spelling: dict[str, str] = {}
        for code, spellings in (codes or {}).items():
            for spelling in (code, *spellings):
                self._code_by_spelling[squash(spelling)] = squash(code)
        self._role_by_spelling: dict[str, str] = {}
        self.titles = [role.title for role in seats.roles.values()]
        self.titles += [role.title for role in FIELD_ROLES.values()]
        # The seats' roles go last, so that a spelling in the site's doctrine outranks a field role's.
        roles: dict[str, FieldRole | Role] = {**FIELD_ROLES, **seats.roles}
        for key, role in roles.items():
            for spelling in (key, role.title, *role.spellings):
                self._role_by_spelling[_role_key(spelling)] = key
        self._cache: dict[str, Qualification] = {}

    @staticmethod
    def split(text: str) -> list[str]:
        """Split a list of qualifications into its items. A level after a comma belongs to the role before it."""
        text = _COMMA_BEFORE_LEVEL.sub(" ", text)
        items = [clean(part) for part in _SEPARATOR.split(text)]
        return [item for item in items if item]

    def read(self, text: str) -> Qualification:
        if text not in self._cache:
            self._cache[text] = self._parse(text)
        return self._cache[text]

    def _parse(self, text: str) -> Qualification:
        name, expires = self._split_expiry(text)
        spelling = clean(name)
        words = fold(name)
        if is_learning(words) or self._is_trainee_code(words):
            raise NotQualifiedError(
                f"{quoted(text)} does not count, as the person is not yet or no longer qualified"
            )
        meaning = self._mapped.get(squash(spelling))
        if meaning is not None:
            self.unusual[spelling] = ""
            words = fold(meaning)
            if not words:
                raise IgnoredError(f"{quoted(text)} is ignored")
        if code := self._code_by_spelling.get(squash(words)):
            return Qualification(role=code, expires=expires)
        levels = _LEVEL.findall(words)
        role = self._role_by_spelling.get(_role_key(_LEVEL.sub(" ", words)))
        if role is None or len(levels) > 1:
            self.unusual[spelling] = ""
            raise InputError(f"{quoted(text)} is not a role that DutyDesk rosters", self._suggestion(words))
        level = int(levels[0]) if levels else None
        return Qualification(role=role, level=level, expires=expires)

    def _split_expiry(self, text: str) -> tuple[str, date | None]:
        """Separate a qualification's name from an ending such as 'until 30/6/2027'."""
        match = _EXPIRY.search(text)
        if not match:
            return text, None
        return text[: match.start()], read_expiry(match[1], self._clock)

    def _is_trainee_code(self, words: str) -> bool:
        """Whether the words are a code with the trainee's mark after it, as in 'TFLD (T)'."""
        return words.endswith(" t") and squash(words.removesuffix(" t")) in self._code_by_spelling

    def _suggestion(self, words: str) -> str:
        guess = nearest(words, self.codes.values(), _GUESS_SIMILARITY)
        if not guess:
            guess = nearest(_LEVEL.sub("", words), self.titles, _GUESS_SIMILARITY)
        return (
            f"Did you mean {guess}?" if guess else "DutyDesk keeps only IMT roles and the main field roles."
        )

    def read_all(self, text: str) -> tuple[Qualification, ...]:
        return tuple(self.read(item) for item in self.split(text))

    def role_of(self, text: str) -> Qualification | None:
        with suppress(InputError):
            return self.read(text)
        return None

    def every(self) -> list[str]:
        """The name of each qualification that a seat can ask for, and then of each field role."""
        rule = self._seats.controller
        held = [Qualification(role=rule.role, level=level) for level in (rule.full_level, rule.core_level)]
        held += [Qualification(role=role) for role in self._seats.roles | FIELD_ROLES if role != rule.role]
        return [*self.codes.values(), *(name_qualification(self._seats, each) for each in held)]

    def write(self, held: Iterable[Qualification]) -> str:
        items = []
        for qualification in held:
            text = self.codes.get(qualification.role) or name_qualification(self._seats, qualification)
            if qualification.expires:
                text += f" until {qualification.expires}"
            items.append(text)
        return "; ".join(items)


def vocabulary_of(desk: Desk, mapped: Mapping[str, str] | None = None) -> Vocabulary:
    codes = composition(desk).qualifications if desk.follows("standing-teams") else None
    return Vocabulary(load_doctrine(desk.library).seats, desk.clock, mapped, codes)


def name_qualification(seats: Seats, held: Qualification) -> str:
    role = seats.roles.get(held.role) or FIELD_ROLES.get(held.role)
    title = role.title if role else held.role
    return f"{title} L{held.level}" if held.level else title
