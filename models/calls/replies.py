"""Reading pasted replies, such as "0491 570 006 YES", and recording them.

Only a plain yes or no is taken. Anything more, such as "yes but not until 10", is left for the officer to read.
"""

import re
from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from models.calls.call import MESSAGES, Instruction
from models.calls.comparing import terms_of
from models.calls.listing import Callee, callee_of
from models.calls.recording import drop_out, new_call
from models.common.words import count
from models.desk import Desk
from models.errors import InputError
from models.intake.phones import find_numbers, phone_key, phone_keys
from models.intake.text import clean, fold

Answer = Literal["yes", "no"]
MOST_LINES = 2000
REPEAT = "a repeat"
_YES = {"yes", "y", "yep", "yeah", "yup", "ok", "okay", "confirm", "confirmed"}
_NO = {"no", "n", "nope", "decline", "declined", "unable", "unavailable"}
_POLITE = {"thanks", "thx", "ta", "cheers", "sorry", "please", "from", "reply", "received"}
_DATE = r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}"
_TIME = r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m\b)?"
_STAMP = re.compile(rf"(?<![\d-])(?:(?:{_DATE})(?:[ ,T]+{_TIME})?|{_TIME})", re.IGNORECASE)
_FULL_STAMP = re.compile(rf"(?:{_DATE})[ ,T]+{_TIME}\W*$", re.IGNORECASE)
_DOUBTFUL_MARKS = "?👎❌"


@dataclass(frozen=True)
class Reply:
    line: str
    callee: Callee | None = None
    answer: Answer | None = None
    """What will be recorded. None means that nothing will be, for the reason in `remark`."""
    remark: str = ""


def _without_stamps(line: str) -> str:
    """Drop the times that an SMS service puts around a reply. A time among the reply's own words stays."""
    line = _FULL_STAMP.sub("", line)
    answer = next((word for word in re.finditer(r"[A-Za-z]+", line) if word[0].lower() in _YES | _NO), None)
    split_at = answer.start() if answer else len(line)
    return _STAMP.sub(" | ", line[:split_at]) + line[split_at:]


def _answer_in(text: str, callee: Callee) -> Answer | None:
    if any(mark in text for mark in _DOUBTFUL_MARKS):
        return None
    names = set(fold(callee.person.name).split()) - _YES - _NO
    words = set(fold(text).split()) - _POLITE - names
    if words and words <= _YES:
        return "yes"
    if words and words <= _NO:
        return "no"
    return None


def _replied_to(callee: Callee) -> Sequence[Instruction]:
    """What a reply answers: the last message that the person was sent, or else what the roster says now."""
    heard = callee.knowledge.heard
    if heard and heard[-1].outcome in MESSAGES:
        return heard[-1].instructions
    return callee.instructions


def _judge(line: str, callee: Callee, answer: Answer | None, is_in_doubt: bool) -> Reply:
    if not answer:
        return Reply(line, callee, None, "not a plain yes or no: read it")
    if not callee.kind and not callee.to_do:
        return Reply(line, callee, None, "not on the roster")
    if answer == "no":
        if callee.kind == "stand-down":
            return Reply(line, callee, None, "no to a stand-down: ring them")
        if callee.kind == "change" and any(map(callee.is_at_work, callee.outdated)):
            return Reply(line, callee, None, "no to a change, but is at work: ring them, and see v")
        return Reply(line, callee, "no", "declines, and is out until after the night shift")
    if is_in_doubt:
        return Reply(line, callee, "yes", "confirms again")
    if not callee.kind:
        return Reply(
            line, callee, None, "no message to them awaits an answer: see their row, where y confirms"
        )
    if terms_of(_replied_to(callee), callee.now) != terms_of(callee.instructions, callee.now):
        return Reply(line, callee, "yes", "yes to an older message, so stays on the list")
    if callee.kind != "ask" and not callee.attempt:
        return Reply(line, callee, None, "no message about the change is recorded as sent: mark them by hand")
    return Reply(line, callee, "yes", "stood down" if callee.kind == "stand-down" else "confirms")


def _read_line(line: str, by_phone: dict[str, list[Callee]], in_doubt: Container[str]) -> Reply:
    text = _without_stamps(line)
    numbers = find_numbers(text)
    if not numbers:
        return Reply(line, remark="no phone number")
    for number in numbers:
        if owners := by_phone.get(phone_key(number)):
            if len(owners) > 1:
                return Reply(line, remark=f"{len(owners)} people share this number")
            for each in numbers:
                text = text.replace(each, " ")
            return _judge(line, owners[0], _answer_in(text, owners[0]), owners[0].person.id in in_doubt)
    return Reply(line, remark="nobody on this list has this number")


def read_replies(
    text: str, callees: Sequence[Callee], other_days: Sequence[Callee] = (), in_doubt: Container[str] = ()
) -> list[Reply]:
    """Match each line to a person by its phone number. Where one person's lines differ, none is taken.

    Nor is a line from someone who is in `other_days` with a message unanswered there, as it could answer either.
    `in_doubt` has the ids of those who had confirmed, and have been asked to confirm again.
    """
    lines = [line for line in map(clean, text.splitlines()) if line]
    if len(lines) > MOST_LINES:
        raise InputError(f"There are more than {MOST_LINES} lines", "Paste fewer at a time.")
    by_phone = defaultdict(list)
    for callee in callees:
        for key in phone_keys(callee.person.phone) | phone_keys(callee.person.after_hours):
            by_phone[key].append(callee)
    replies = [_read_line(line, by_phone, in_doubt) for line in lines]

    remarks_of = defaultdict(set)
    for reply in replies:
        if reply.callee:
            remarks_of[reply.callee.person.id].add(reply.remark)
    awaited = {each.person.id for each in other_days if each.attempt and each.attempt.outcome != "no-answer"}
    checked = []
    seen = set()
    for reply in replies:
        if reply.callee and reply.answer:
            person_id = reply.callee.person.id
            if person_id in awaited:
                reply = replace(
                    reply, answer=None, remark="also has a message about another day: check which"
                )
            elif len(remarks_of[person_id]) > 1:
                reply = replace(reply, answer=None, remark="their replies differ: read them")
            elif person_id in seen:
                reply = replace(reply, answer=None, remark=REPEAT)
            seen.add(person_id)
        checked.append(reply)
    return checked


def record_replies(desk: Desk, replies: Sequence[Reply]) -> str:
    taken = [(reply.callee, reply.answer) for reply in replies if reply.callee and reply.answer]
    if not taken:
        raise InputError("No line can be recorded", "The list below gives the reason for each.")
    noes = sum(answer == "no" for _, answer in taken)
    summary = f"Recorded {count(len(taken), 'reply', 'replies')}: {len(taken) - noes} yes, {noes} no"
    with desk.store.change(summary):
        for callee, answer in taken:
            if answer == "no":
                drop_out(desk, callee_of(desk, callee.source, callee.day, callee.person.id) or callee)
                continue
            instructions = _replied_to(callee)
            desk.store.save(new_call(desk, callee, "confirmed" if instructions else "told", instructions))
    if left := len(replies) - len(taken):
        summary += f". {count(left, 'line')} not taken"
    return summary
