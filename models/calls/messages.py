"""A ready text message for a person or a team. It fits one SMS: 160 characters of the plain GSM alphabet."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from models.calls.call import Instruction
from models.calls.comparing import Kind
from models.calls.listing import Callee, callees_on
from models.calls.wording import describe_time
from models.contacts.directory import centre_phone
from models.desk import Desk

LONGEST = 160
_NOT_PLAIN = re.compile(r"[^A-Za-z0-9 .,:;?!'\"()/&+#%*=<>@$_-]")
_LOOK_ALIKES = str.maketrans(
    {
        "’": "'",
        "‘": "'",
        "–": "-",
        "—": "-",
        "[": "(",
        "]": ")",
        "ø": "o",
        "Ø": "O",
        "ł": "l",
        "Ł": "L",
        "ß": "ss",
    }
)
_DUTIES = {
    "positioned": "{role} at {place}",
    "formed": "on call as {role} for {place}",
    "mobile": "on call as {role}, Mobile IMT, for {place}",
    "called in": "CALLED IN as {role} to {place}",
    "on call": "on call as {role}",
    "mobilized": "mobilized as {role}, report to {place}",
}
_BRIEF_DUTIES = _DUTIES | {
    "formed": "on call, {role}, {place}",
    "mobile": "on call (Mobile), {role}, {place}",
}
_AT_THE_ICC = ("positioned", "called in")
_NAME_WIDTHS = (120, 28, 20, 14, 8)
_LONGEST_NUMBER = 30
_JUST_ON_CALL = "just on call"
_COME_NOW = ". If YES, come now"


def plain(text: str) -> str:
    """Reduce text to characters that every phone shows, and that each count as one in an SMS."""
    decomposed = unicodedata.normalize("NFKD", text.translate(_LOOK_ALIKES))
    return " ".join(_NOT_PLAIN.sub("", decomposed).split())


def number_to_ring(desk: Desk, callee: Callee) -> str:
    """This site's own number, or else that of the person's ICC in the contacts. It is empty if neither is known."""
    if desk.site.phone or not callee.concerns:
        return desk.site.phone
    return centre_phone(desk, callee.concerns[0].place)


def _duty(desk: Desk, instruction: Instruction, width: int, brief: bool) -> str:
    pattern = (_BRIEF_DUTIES if brief else _DUTIES)[instruction.posture]
    duty = pattern.format(role=plain(instruction.title)[:width], place=plain(instruction.place)[:width])
    return f"{duty}, {describe_time(desk.clock, instruction)}"


def _sentence(kind: Kind, duties: str, number: str, brief: bool) -> str:
    if kind == "stand-down":
        return f"STAND DOWN: you are no longer {duties}. Reply OK. Questions: {number}"
    ending = f"YES/NO? {number}" if brief else f"Reply YES or NO, or ring {number}"
    if kind == "change":
        return f"CHANGE: you are now {duties}. {ending}"
    return f"Can you be {duties}? {ending}"


def _change_sentences(duties: str, number: str) -> list[str]:
    """A change with the full ending, and then with the brief one."""
    return [_sentence("change", duties, number, brief) for brief in (False, True)]


def _wordings(desk: Desk, kind: Kind, instructions: Sequence[Instruction], number: str) -> Iterator[str]:
    """The ways to put a message, from the fullest to the shortest."""
    for brief in (False, True):
        duties = "; and ".join(_duty(desk, each, _NAME_WIDTHS[0], brief) for each in instructions)
        yield _sentence(kind, duties, number, brief)
    if len(instructions) == 2 and instructions[0].place == instructions[1].place:
        first, second = instructions
        hours = f"{desk.clock.time(second.start)}-{desk.clock.time(second.finish)}"
        duties = f"{_duty(desk, first, _NAME_WIDTHS[0], brief=True)}; and {plain(second.title)} {hours}"
        yield _sentence(kind, duties, number, brief=True)
    for width in _NAME_WIDTHS:
        duties = _duty(desk, instructions[0], width, brief=True)
        if len(instructions) > 1:
            duties += f" +{len(instructions) - 1} more, ring us"
        yield _sentence(kind, duties, number, brief=True)


def _name_apart(desk: Desk, named: Instruction, other: Instruction) -> str:
    """A role's title, with its hours if the person's other role has the same title or is in another shift."""
    is_same_shift = named.start < other.finish and other.start < named.finish
    if named.title != other.title and is_same_shift:
        return plain(named.title)
    return f"{plain(named.title)} {desk.clock.time(named.start)}-{desk.clock.time(named.finish)}"


def _change_to_one_role(desk: Desk, callee: Callee) -> str:
    """The change for someone with several roles, of which only one has changed. It is empty for anyone else."""
    told, wanted = callee.differences
    if len(wanted) == len(callee.to_do) or len(told) > 1 or len(wanted) > 1:
        return ""
    if not wanted:
        kept = _duty(desk, callee.own_part(callee.to_do[0]), _NAME_WIDTHS[0], brief=False)
        return f"only {kept}. No longer {_name_apart(desk, told[0], callee.to_do[0])}"
    duty = _duty(desk, callee.own_part(wanted[0]), _NAME_WIDTHS[0], brief=False)
    unchanged = next(each for each in callee.to_do if each not in wanted)
    text = f"{duty}. Still {_name_apart(desk, unchanged, wanted[0])} too"
    return text if told else f"ALSO {text}"


def _no_longer_so(desk: Desk, callee: Callee, was: Instruction, now: Instruction) -> list[str]:
    """The place, start and finish that someone was told, where they have changed. Their own hours are compared."""
    time = desk.clock.time
    old_start = time(callee.knowledge.late_start(was) or was.start)
    old_finish = time(min(was.finish, callee.leaves_at or was.finish))
    wrong = [plain(was.place)] if was.place and was.place != now.place else []
    if wrong and was.role != now.role:
        wrong.insert(0, plain(was.title))
    if was.posture not in _AT_THE_ICC and now.posture == "positioned":
        wrong.insert(0, _JUST_ON_CALL)
    if old_start not in (time(now.start), time(callee.to_do[0].start)):
        wrong.append(f"{old_start} start")
    if old_finish != time(now.finish):
        wrong.append(f"{old_finish} finish")
    return wrong


def _with_role_ended(
    desk: Desk, callee: Callee, instructions: Sequence[Instruction], number: str
) -> Iterator[str]:
    """The ways to tell someone with two roles that one has ended, and that the other has changed."""
    if len(callee.outdated) != 2 or len(instructions) != 1:
        return
    (now,) = instructions
    kept, ended = sorted(callee.outdated, key=lambda each: each.role != now.role)
    wrong = _no_longer_so(desk, callee, kept, now)
    duty = _duty(desk, now, _NAME_WIDTHS[0], brief=True)
    for most in range(len(wrong), -1, -1):
        remark = f"NOT {' or '.join([plain(ended.title), *wrong[:most]])}"
        yield _sentence("change", f"{duty} ({remark})", number, brief=True)


def _pointed_wordings(
    desk: Desk, callee: Callee, instructions: Sequence[Instruction], number: str
) -> Iterator[str]:
    """The ways to put a change that is easily missed. They are tried before the usual wordings."""
    if len(instructions) == 1 and callee.arrive_by and callee.arrive_by > callee.now:
        duty = _duty(desk, instructions[0], _NAME_WIDTHS[0], brief=False)
        be_there = f". Be there by {desk.clock.time(callee.arrive_by)}"
        told = [each for each in callee.outdated if each.posture == instructions[0].posture]
        if len(told) == 1 and (wrong := _no_longer_so(desk, callee, told[0], instructions[0])):
            yield from _change_sentences(f"{duty} (NOT {' or '.join(wrong)}){be_there}", number)
        yield from _change_sentences(f"{duty}{be_there}", number)
    if len(instructions) == 1 and callee.is_recalled:
        duty = f"{_duty(desk, instructions[0], _NAME_WIDTHS[0], brief=False)} (needed after all)"
        yield from _change_sentences(duty, number)
    if duty := _change_to_one_role(desk, callee):
        yield from _change_sentences(duty, number)
    yield from _with_role_ended(desk, callee, instructions, number)
    if len(callee.outdated) != 1 or len(instructions) != 1:
        return
    (was,), (now,) = callee.outdated, instructions
    if was.posture in _AT_THE_ICC and was.start <= callee.now and now.posture == "formed":
        duty = _duty(desk, now, _NAME_WIDTHS[0], brief=True)
        yield _sentence("change", f"free to leave, but {duty}", number, brief=True)
    duty = _duty(desk, now, _NAME_WIDTHS[0], brief=False)
    is_new_role_later = (
        was.role != now.role and was.place == now.place and callee.now < now.start < was.finish
    )
    if is_new_role_later and was.posture in _AT_THE_ICC and callee.is_at_work(was):
        yield from _change_sentences(f"{duty}. Stay on meanwhile", number)
        return
    wrong = _no_longer_so(desk, callee, was, now)
    between = ", NOT " if _JUST_ON_CALL in wrong else " or "
    remarks = [f"NOT {between.join(wrong[:most])}" for most in range(len(wrong), 0, -1)]
    if not wrong and was.finish != callee.to_do[0].finish:
        remarks = ["your team has a new finish"]
    for remark in remarks:
        yield from _change_sentences(f"{duty} ({remark})", number)


def _replacement_on_the_way(desk: Desk, callee: Callee, was: Instruction) -> str:
    """The name of whoever has been given the role of someone who is at work, and has yet to arrive."""
    if was.posture not in _AT_THE_ICC or not callee.is_at_work(was):
        return ""
    for other in callees_on(desk, callee.source, callee.day):
        for each in other.to_do:
            is_same_role = (each.team_id, each.role, each.place) == (was.team_id, was.role, was.place)
            if is_same_role and not other.is_at_work(each):
                return other.person.name
    return ""


def _handing_over(
    desk: Desk, callee: Callee, instructions: Sequence[Instruction], number: str
) -> Iterator[str]:
    """The way to stand down someone who is at work, so that their role is not left empty meanwhile."""
    if len(instructions) == 1 and (name := _replacement_on_the_way(desk, callee, instructions[0])):
        role = plain(instructions[0].title)
        yield f"STAND DOWN as {role} once you have handed over to {plain(name)}. Reply OK. Questions: {number}"


def _is_wanted_at_once(callee: Callee) -> bool:
    """Whether someone is to be asked to a shift that is under way, at a place where they are not yet at work."""
    if callee.kind not in ("ask", "change") or not callee.to_do:
        return False
    first = callee.with_own_hours[0]
    at_the_place = (
        each for each in callee.concerns if each.place == first.place and each.posture in _AT_THE_ICC
    )
    is_under_way = first.posture == "positioned" and first.start < callee.now
    return is_under_way and not any(map(callee.is_at_work, at_the_place))


def _compose(desk: Desk, callee: Callee, instructions: Sequence[Instruction]) -> str:
    mark = "" if desk.site.live else "EXERCISE "
    number = plain(number_to_ring(desk, callee) or desk.site.name)[:_LONGEST_NUMBER] or "the duty officer"
    text = ""
    kind: Kind = "change" if callee.is_recalled else callee.kind or "ask"
    pointed: Iterable[str] = ()
    if kind == "change":
        pointed = _pointed_wordings(desk, callee, instructions, number)
    elif kind == "stand-down" and instructions == callee.outdated:
        pointed = _handing_over(desk, callee, instructions, number)
    ending = _COME_NOW if _is_wanted_at_once(callee) else ""
    for wording in (*pointed, *_wordings(desk, kind, instructions, number)):
        text = mark + wording + ending
        if len(text) <= LONGEST:
            break
    return text[:LONGEST]


def _subject_of(callee: Callee) -> list[Instruction]:
    """What a message is about. Someone who starts late or leaves early is given their own hours."""
    return callee.outdated if callee.kind == "stand-down" else callee.with_own_hours


def message_for(desk: Desk, callee: Callee) -> str:
    """The message for one person. It is empty if they have nothing to do and nothing to be told."""
    instructions = _subject_of(callee)
    return _compose(desk, callee, instructions) if instructions else ""


def team_message(desk: Desk, callee: Callee) -> str:
    """A person's message with their team in place of their role, so that it suits their team-mates too.

    It is empty for someone who has several roles or a new one, as only their own message says enough.
    """
    instructions = _subject_of(callee)
    if len(instructions) != 1:
        return ""
    (instruction,) = instructions
    if callee.kind == "change" and [each.role for each in callee.outdated] != [instruction.role]:
        return ""
    return _compose(desk, callee, [instruction.model_copy(update={"title": f"part of {instruction.team}"})])
