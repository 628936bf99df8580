"""Availability as people write it in a sheet's cells: D/N, A/L, RDO, after 1400, or a question mark."""

import re

from models.common.words import quoted
from models.intake.review import OddValueError
from models.intake.text import fold, squash
from models.intake.values import yes_or_no

NOT_KNOWN = "maybe"
_WORDS = {
    "yes": "available avail a all allday any both dn dandn daynight dayandnight dayornight ok",
    "no": "unavailable notavailable unavail u leave onleave al annualleave lsl longserviceleave rdo rosteredoff "
    "dayoff rest sick sl sickleave away holiday holidays",
    "day": "d day days dayshift dayonly daysonly ds",
    "night": "night nights nightshift nightonly nightsonly ns",
    NOT_KNOWN: "maybe tbc tba unsure unknown possibly notsure",
}
_ANSWERS = {word: answer for answer, words in _WORDS.items() for word in words.split()}
_CHOICES = {
    "yes": "yes, day or night",
    "no": "no",
    "day": "day shift",
    "night": "night shift",
    NOT_KNOWN: "not known",
}
_TIME = r"\d[\d:.]* ?(?:[ap]m?|hrs|h)?"
_BETWEEN = re.compile(rf"(?:from )?(?P<start>{_TIME}) ?(?:-|–|to|till|until) ?(?P<end>{_TIME})")
_AFTER = re.compile(rf"(?:after|from|>) ?(?P<start>{_TIME})|(?P<onwards>{_TIME}) ?(?:on|onwards|\+)")
_BEFORE = re.compile(rf"(?:before|until|till|til|to|<) ?(?P<end>{_TIME})")
_SEPARATOR = re.compile(r"\s*(?:[,;&/\n]|\band\b)\s*")
_MUST = r"(?:(?:i )?(?:must|needs? to|ha(?:ve|s) to|will) )?"
_LEAVES = re.compile(
    rf"(?:{_MUST}(?:leave|leaving|finish|go|be (?:gone|away|off|done)) (?:by|at|before)"
    rf"|(?:available )?(?:only )?(?:until|till|til)|not after) ?(?P<end>{_TIME})(?: only)?"
)
_ARRIVES = re.compile(
    rf"(?:(?:can'?t|cannot) (?:start|come|get there) (?:until|till|before)|not (?:until|till|before)"
    rf"|(?:available )?(?:only )?(?:after|from)) ?(?P<start>{_TIME})(?: only)?"
)
_NO_NIGHTS = re.compile(r"\b(no|not) nights?\b|\bdays? (shifts? )?only\b")


def is_unsure(text: str) -> bool:
    return "?" in text or _ANSWERS.get(squash(text)) == NOT_KNOWN


def refuses_nights(comment: str) -> bool:
    return bool(_NO_NIGHTS.search(fold(comment)))


def read_answer(text: str, n_may_be_night: bool = False) -> str:
    """Read a cell as yes, no, day, night or NOT_KNOWN, and refuse a mark that could mean two of them."""
    remedy = "Write yes, no, day or night."
    if is_unsure(text):
        return NOT_KNOWN
    if fold(text) == "x":
        raise OddValueError(f"{quoted(text)} could mean yes or no", remedy, _CHOICES)
    if n_may_be_night and fold(text) == "n":
        raise OddValueError(f"{quoted(text)} could mean no or night", remedy, _CHOICES)
    is_yes = yes_or_no(text)
    if is_yes is not None:
        return "yes" if is_yes else "no"
    if answer := _ANSWERS.get(squash(text)):
        return answer
    remedy = "Write yes, no, day, night, or hours such as 10:00-16:00."
    raise OddValueError(f"{quoted(text)} is not an availability", remedy, _CHOICES)


def _is_plain_time(text: str) -> bool:
    """Whether a time alone says which half of the day it is in. 'After 2' does not."""
    return not re.fullmatch(r"[1-9]|1[0-2]", text.strip())


def hours_in(text: str) -> list[tuple[str, str]]:
    """The start and end of each span of hours in a cell, as written. An open end is empty.

    The list is empty unless the whole cell is hours.
    """
    hours = []
    for part in _SEPARATOR.split(text.lower().strip()):
        if found := _BETWEEN.fullmatch(part):
            hours.append((found["start"], found["end"]))
        elif (found := _AFTER.fullmatch(part)) and _is_plain_time(
            start := found["start"] or found["onwards"]
        ):
            hours.append((start, ""))
        elif (found := _BEFORE.fullmatch(part)) and _is_plain_time(found["end"]):
            hours.append(("", found["end"]))
        else:
            return []
    return hours


def hours_in_comment(comment: str) -> tuple[str, str] | None:
    """The start or the end that a comment such as 'must leave by 4pm' gives, as written. The other is empty.

    It is None unless the comment says that and nothing else, since any more words may name a day or a doubt.
    """
    text = comment.lower().replace("’", "'").strip(" .!")
    if (found := _LEAVES.fullmatch(text)) and _is_plain_time(found["end"]):
        return "", found["end"]
    if (found := _ARRIVES.fullmatch(text)) and _is_plain_time(found["start"]):
        return found["start"], ""
    return None


def afternoon_of(end: str) -> str:
    """Read an end such as the '2' of '8-2' as a time after noon. It is empty if the end cannot be read so."""
    found = re.fullmatch(r"(?P<hour>[1-9]|1[01])(?:[:.](?P<minute>[0-5]\d))?", end.strip())
    return f"{int(found['hour']) + 12}:{found['minute'] or '00'}" if found else ""
