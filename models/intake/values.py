"""Reading a typed number, yes or no, or one of several choices."""

import re
from collections.abc import Iterable, Mapping

from models.common.words import figure, listed, quoted
from models.errors import InputError
from models.intake.text import clean, fold, squash

_YES = {"yes", "y", "true", "t", "1", "x", "on", "✓", "✔", "☑"}
_NO = {"no", "n", "false", "f", "0", "off", "none", "nil", "✗", "✘", "☐"}
_NOT_GIVEN = {"", "-", "–", "—", "n/a", "na", "null"}
_LOOSE_LIKENESS = 80
"""A search that asks for no more than this likeness also accepts a name by its first word alone."""


def is_blank(text: str) -> bool:
    """Say whether the text is empty, or is a mark such as 'n/a' that people put in an empty cell."""
    return clean(text).casefold() in _NOT_GIVEN


def yes_or_no(text: str) -> bool | None:
    word = clean(text).casefold()
    if word in _YES:
        return True
    if word in _NO:
        return False
    return None


def read_yes_no(text: str) -> bool:
    answer = yes_or_no(text)
    if answer is None:
        raise InputError(f"{quoted(text)} is not yes or no", "Write yes or no.")
    return answer


def _without_thousands_marks(digits: str) -> str:
    if re.fullmatch(r"[1-9]\d{0,2}([, ']\d{3})+(\.\d+)?", digits):  # 1,234.5
        return re.sub(r"[, ']", "", digits)
    if re.fullmatch(r"[1-9]\d{0,2}([. ]\d{3})+,\d+", digits):  # 1.234,5
        return re.sub(r"[. ]", "", digits)
    return digits


def read_number(
    text: str, *, least: float = 0, most: float = 1e9, whole: bool = False, unit: str = ""
) -> float:
    digits = clean(text).casefold().removesuffix(unit.casefold()).strip().replace("−", "-")
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits) and float(digits) * 1000 <= most:
        raise InputError(f"{quoted(text)} could be a decimal or thousands", "Write it without the point.")
    digits = _without_thousands_marks(digits).replace(",", ".")
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?", digits):
        raise InputError(f"{quoted(text)} is not a number", f"Write one figure, in {unit or 'digits'}.")
    number = float(digits) + 0.0  # adding zero turns -0.0 into 0.0
    if not least <= number <= most:
        raise InputError(f"{quoted(text)} is out of range", f"Use {figure(least)} to {figure(most)}.")
    if whole and not number.is_integer():
        raise InputError(f"{quoted(text)} is not a whole number", "Write a whole number.")
    return number


def _is_short_for(text: str, name: str) -> bool:
    """Whether each of several words starts the same word of a name, as in W&S Gippsland."""
    typed, whole = fold(text).split(), fold(name).split()
    return len(typed) == len(whole) > 1 and all(map(str.startswith, whole, typed))


def nearest(text: str, names: Iterable[str], likeness: int = 75) -> str | None:
    """Return the name that was probably meant. It is only ever suggested, never assumed."""
    from rapidfuzz import fuzz, process

    names = list(names)
    if (
        likeness <= _LOOSE_LIKENESS
        and len(shortened := [name for name in names if _is_short_for(text, name)]) == 1
    ):
        return shortened[0]
    first_word, _, other_words = fold(text).partition(" ")
    is_short = " " not in other_words  # one word in three is too little to go by
    if len(first_word) > 2 and is_short and likeness <= _LOOSE_LIKENESS:
        same_start = [name for name in names if fold(name).startswith(first_word)]
        if len(same_start) == 1:
            return same_start[0]
    best = process.extractOne(text, names, scorer=fuzz.ratio, processor=squash, score_cutoff=likeness)
    if not best:
        return None
    name, _score, _index = best
    return name


def read_choice(
    text: str, choices: Iterable[str], what: str = "a choice", aliases: Mapping[str, str] | None = None
) -> str:
    names = list(choices)
    spellings = dict(aliases or {})
    spellings.update({name: name for name in names})
    for spelling, name in spellings.items():
        if squash(spelling) == squash(text):
            return name
    guess = nearest(text, names)
    remedy = f"Did you mean {guess}?" if guess else f"Use {listed(names, 'or', most=12)}."
    raise InputError(f"{quoted(clean(text))} is not {what}", remedy)


_HOURS_AND_MINUTES = re.compile(
    r"(?P<hours>\d+(?:\.\d+)?) ?(?:h|hr|hrs|hours?|:) ?(?P<minutes>\d+)? ?(?:m|min|mins|minutes)?"
)


def read_minutes(text: str, most: int) -> int:
    """Read a length of time as whole minutes. It may be written as 45, 45 min, 10h, 1.5 h, 1h30 or 1:30."""
    words = text.strip().lower()
    if found := _HOURS_AND_MINUTES.fullmatch(words):
        words = str(round(float(found["hours"]) * 60) + int(found["minutes"] or 0))
    words = re.sub(r"(?<=\d) ?(m|mins|minutes)$", "", words)
    return int(read_number(words, most=most, whole=True, unit="min"))
