"""Instructions and answers in an officer's words."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from models.calls.call import Call, Instruction
from models.calls.listing import Callee
from models.common.clock import Clock
from models.common.words import listed

KINDS = {"ask": "Ask", "change": "Tell of a change", "stand-down": "Stand down"}
_NOT_TRIED = {"ask": "not asked", "change": "CHANGED, not told", "stand-down": "TO STAND DOWN"}
_ATTEMPTS = {
    "asked": "asked",
    "message-left": "message left",
    "no-answer": "no answer",
    "ring-back": "ring back",
}
_BRIEF_ATTEMPTS = _ATTEMPTS | {"asked": "msg sent", "message-left": "msg left", "ring-back": "ring {}"}
_MOST_TERMS_NAMED = 3
_ATTENDING = "now needed in person"
_ON_CALL = "now on call"
_CALLED_OUT = ("called in", "mobilized")
_LONGEST_SHIFT = timedelta(hours=36)


def describe_time(clock: Clock, instruction: Instruction) -> str:
    """An instruction's day and hours, or its first and last days if it is longer than a shift."""
    first_day = clock.day(clock.local(instruction.start).date())
    if instruction.posture == "mobilized":
        return clock.stamp(instruction.start)
    if instruction.finish - instruction.start > _LONGEST_SHIFT:
        last_minute = instruction.finish - timedelta(minutes=1)
        return f"{first_day} to {clock.day(clock.local(last_minute).date())}"
    return f"{first_day} {clock.time(instruction.start)}-{clock.time(instruction.finish)}"


def describe_instruction(clock: Clock, instruction: Instruction) -> str:
    parts = (
        instruction.title,
        instruction.place,
        instruction.posture.capitalize(),
        describe_time(clock, instruction),
    )
    return ", ".join(part for part in parts if part)


def describe_all(clock: Clock, instructions: Sequence[Instruction]) -> str:
    return "; and ".join(describe_instruction(clock, instruction) for instruction in instructions)


def _describe_differences(clock: Clock, callee: Callee, was: Instruction, now: Instruction) -> str:
    """Someone who starts late or leaves early hears of their own hours, and not only of their team's."""
    pairs = [(now.title, was.title), (now.place, was.place)]
    differences = [f"{new}, not {old}" for new, old in pairs if new != old and new and old]
    if now.posture == "called in" != was.posture:
        differences.append("now to attend")
    elif now.posture != was.posture:
        differences.append(f"now {now.posture.capitalize()} (was {was.posture.capitalize()})")
    for verb, edge in (("starts", "start"), ("finishes", "finish")):
        new, old, own, own_before = (
            clock.time(getattr(each, edge)) for each in (now, was, callee.own_part(now), callee.own_part(was))
        )
        if edge == "start" and now.posture == "called in" != was.posture:
            differences.append(f"called in at {new}")
        elif own != own_before:
            differences.append(f"{verb} at {own}, not {own_before}")
        elif new == own != old:
            differences.append(f"the team now {verb} at {new}, as they do")
        elif new != old:
            differences.append(f"the team {verb} at {new}, but they still {edge} at {own}")
    return "; ".join(differences) or f"they were told {describe_instruction(clock, was)}"


def describe_change(clock: Clock, callee: Callee) -> str:
    """Say what has changed since the person was told, as 'Wangaratta ICC, not Benalla ICC'."""
    if callee.is_recalled:
        return "they were stood down, and are needed after all"
    if len(callee.outdated) == len(callee.to_do) == 1:
        return _describe_differences(clock, callee, callee.outdated[0], callee.to_do[0])
    told, wanted = callee.differences
    parts = []
    for now in wanted:
        if was := next((each for each in told if each.role == now.role), None):
            told.remove(was)
            parts.append(f"as {now.title}, {_describe_differences(clock, callee, was, now)}")
        else:
            parts.append(f"they are also {now.title}, {describe_time(clock, now)}")
    parts += [f"they are no longer {was.title}, {describe_time(clock, was)}" for was in told]
    return "; ".join(parts)


def _changed_terms(callee: Callee) -> list[str]:
    if len(callee.outdated) != len(callee.to_do):
        has_other_roles = {each.role for each in callee.outdated} != {each.role for each in callee.to_do}
        return ["role" if has_other_roles else "shifts"]
    changed = []
    for was, now in zip(callee.outdated, callee.to_do, strict=True):
        if now.posture != was.posture and now.posture in _CALLED_OUT:
            return [now.posture]
        terms = {
            "place": (was.place, now.place),
            "hours": ((was.start, was.finish), (now.start, now.finish)),
            "role": (was.role, now.role),
        }
        changed += [name for name, (old, new) in terms.items() if old != new]
        if was.posture != now.posture:
            changed.append(_ATTENDING if now.posture == "positioned" else _ON_CALL)
    return list(dict.fromkeys(changed))


def what_changed(callees: Sequence[Callee]) -> str:
    """Name, in a few words, what has changed for these people: joined by "or", unless it is the same for all."""
    by_person = [_changed_terms(callee) for callee in callees]
    changed = list(dict.fromkeys(term for terms in by_person for term in terms))
    if called_out := [term for term in changed if term in _CALLED_OUT]:
        return called_out[0]
    is_same_for_all = all(len(terms) == len(changed) for terms in by_person)
    if not is_same_for_all and len(changed) > _MOST_TERMS_NAMED:
        return "their role, place or hours have changed"
    joiner = "and" if is_same_for_all else "or"
    new = [term for term in changed if term not in (_ATTENDING, _ON_CALL)]
    parts = [f"new {listed(new, joiner)}"] if new else []
    return f", {joiner} ".join([*parts, *(term for term in changed if term not in new)])


def _describe_attempt(clock: Clock, call: Call, kind: str | None) -> str:
    at = clock.local(call.until or call.at)
    when = f"{at:%a}" if at.date() < clock.today() else clock.time(at)
    if kind == "change":  # they still hold the old instructions, which matters more than the time of the try
        return f"CHANGE: {_BRIEF_ATTEMPTS[call.outcome].format(when)}"
    if kind == "stand-down" and call.outcome == "asked":
        return f"message sent {when}"
    return f"{_ATTEMPTS[call.outcome]} {when}"


def describe_late_start(clock: Clock, start: datetime) -> str:
    return f"late, from {clock.time(start)}" if clock.now() < start else f"was due {clock.time(start)}"


def describe_status(clock: Clock, callee: Callee) -> str:
    """Where a person's call stands, in a few words."""
    if callee.attempt:
        return _describe_attempt(clock, callee.attempt, callee.kind)
    if callee.kind and not callee.is_barred:
        return "BACK ON, not told" if callee.is_recalled else _NOT_TRIED[callee.kind]
    if callee.has_declined:
        return "declined"
    if callee.was_never_stood_down:
        return "NEVER STOOD DOWN"
    if callee.leaves_at and callee.has_left:
        return f"left {clock.time(callee.leaves_at)}"
    if callee.caution:
        return "CANNOT FILL ROLE"
    if callee.was_never_told:
        return "CHANGE NEVER TOLD"
    if not callee.instructions:
        return "stood down" if callee.knowledge.heard else "off the roster"
    instruction = (callee.to_do or callee.instructions)[0]
    late_start = callee.knowledge.late_start(instruction)
    if callee.leaves_at and late_start:
        return f"only {clock.time(late_start)}-{clock.time(callee.leaves_at)}"
    if callee.leaves_at:
        return f"only until {clock.time(callee.leaves_at)}"
    if arrived_at := callee.knowledge.arrival(instruction):
        return f"here {clock.time(arrived_at)}"
    if late_start:
        return describe_late_start(clock, late_start)
    return "confirmed" if callee.knowledge.has_accepted(instruction) else "shift over"
