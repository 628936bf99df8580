"""Small helpers for writing sentences."""

import re
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_ELLIPSIS = "..."


def count(number: int, noun: str, plural: str = "") -> str:
    if number == 1:
        return f"{number} {noun}"
    plural = plural or f"{noun}s"
    return f"{number} {plural}"


_LONG_LIST = 3


def listed(items: Iterable[str], last: str = "and", most: int = 0) -> str:
    """Join the items as 'a, b and c'. With `most`, a longer list ends in 'and 3 more'.

    Items that hold commas, such as names with the surname first, are parted by semicolons.
    """
    names = list(items)
    spare = 1 if most >= _LONG_LIST else 0  # there, one more name is hardly longer than 'and 1 more'
    if most and len(names) > most + spare:
        names = [*names[:most], f"{len(names) - most} more"]
    if len(names) <= 1:
        return "".join(names)
    between = "; " if any(", " in name for name in names) else ", "
    all_but_last = between.join(names[:-1])
    return f"{all_but_last} {last} {names[-1]}"


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    if hours >= 48:
        return count(hours // 24, "day")
    if not hours:
        return f"{rest} min"
    if not rest:
        return f"{hours} h"
    return f"{hours} h {rest:02d}"


def figure(number: float) -> str:
    """A number as a person writes it, with no exponent or trailing zero."""
    return f"{number:.6f}".rstrip("0").rstrip(".")


def quoted(text: str) -> str:
    """A user's text, short enough to stand in a message."""
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - len(_ELLIPSIS)] + _ELLIPSIS
    return f"'{text}'"


def name_channel(channel: str) -> str:
    """A radio channel as it is said, without doubling a 'ch' that was typed. No channel gives no words."""
    is_named = re.match(r"(?i)ch(an(nel)?)?(\b|\d)", channel)
    return channel if is_named or not channel else f"channel {channel}"
