"""Recording how a call ended, a drop-out, and taking an answer back."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import takewhile

from models.calls.absences import (
    describe_days_lost,
    falls_in,
    next_shift_after,
    other_days_lost,
    remove_absences,
    save_absence,
    shift_in_hand,
    usual_absence,
)
from models.calls.call import ACCEPTING, Call, Instruction, Outcome, call_id
from models.calls.listing import Callee, all_callees, callee_of
from models.calls.source import TimeUntold
from models.common.words import count, listed
from models.desk import Desk
from models.errors import InputError
from models.people.availability import Availability, record_availability
from models.people.person import Person
from models.store.past import SLIP

_EARLIEST_ARRIVAL = timedelta(hours=6)
"""How long before their start someone may be recorded as having arrived."""
_SUMMARIES: dict[Outcome, str] = {
    "confirmed": "{who} confirmed",
    "late": "{who} can start only at {until}",
    "arrived": "{who} arrived",
    "told": "Stood down {who}",
    "asked": "Asked {who}",
    "message-left": "Left a message for {who}",
    "ring-back": "Ring {who} back at {until}",
    "no-answer": "No answer from {who}",
}


def call_to(
    desk: Desk, source: str, day: date, person: Person, outcome: Outcome, instructions: Sequence[Instruction]
) -> Call:
    """A call that is made now, and follows every other to this person about this day. It is not yet stored."""
    earlier = desk.store.find(Call, person_id=person.id, day=day, source=source)
    mark = desk.store.new_mark()
    return Call(
        id=call_id(mark),
        mark=mark,
        source=source,
        day=day,
        person_id=person.id,
        outcome=outcome,
        instructions=tuple(instructions),
        ends=max((instruction.finish for instruction in instructions), default=None),
        follows=tuple(sorted(call.mark for call in earlier)),
        who=desk.who,
        at=desk.clock.now(),
    )


def new_call(
    desk: Desk,
    callee: Callee,
    outcome: Outcome,
    instructions: Sequence[Instruction],
    until: datetime | None = None,
) -> Call:
    call = call_to(desk, callee.source.key, callee.day, callee.person, outcome, instructions)
    return call.replace(region=callee.concerns[0].region if callee.concerns else "", until=until)


def _fitting_outcome(callee: Callee, outcome: Outcome) -> Outcome:
    """Check that an outcome suits the call. Someone who confirms a stand-down has been told of it."""
    name = callee.person.name
    is_rostered = bool(callee.instructions) and callee.kind != "stand-down"
    if outcome == "told" and callee.kind != "stand-down" and is_rostered:
        raise InputError(
            f"{name} is on the roster, not stood down", "Record whether they confirmed or declined."
        )
    if is_rostered or outcome == "told":
        return outcome
    if callee.kind != "stand-down":
        raise InputError(f"{name} is not on the roster, and has nothing to be told")
    if outcome in ("late", "arrived"):
        raise InputError(f"{name} is no longer on the roster", "Stand them down, or roster them again.")
    return "told" if outcome == "confirmed" else outcome


def _check_time(desk: Desk, callee: Callee, outcome: Outcome, until: datetime | None) -> None:
    if outcome == "arrived" and until:
        start = callee.instructions[0].start
        if not start - _EARLIEST_ARRIVAL <= until <= desk.clock.now():
            cause = f"{desk.clock.stamp(until)} is not a time at which they can have arrived for this shift"
            raise InputError(cause, f"It starts {desk.clock.stamp(start)}.", field="until")
    if outcome not in ("late", "ring-back"):
        return
    if not until:
        raise InputError("This needs a time", field="until")
    if outcome == "late" and not any(each.start < until < each.finish for each in callee.instructions):
        first = callee.instructions[0]
        hours = f"{desk.clock.stamp(first.start)} to {desk.clock.stamp(first.finish)}"
        raise InputError(f"That is not during their shift, {hours}", field="until")


def _no_longer_late(callees: Sequence[Callee]) -> Iterator[str]:
    """Name those whose late start is taken back by confirming the same shift again."""
    for callee in callees:
        if not callee.kind and any(callee.knowledge.late_start(each) for each in callee.to_do):
            yield callee.person.name


def _keep_time_untold(desk: Desk, callees: Sequence[Callee]) -> Iterator[TimeUntold]:
    """Store the hours of each person who was at a shift that they had been taken off."""
    for callee in callees:
        accepted = (each for each in callee.outdated if callee.knowledge.has_accepted(each))
        believed = [callee.own_part(each) for each in accepted]
        if believed and (worked := callee.source.keep_time_untold(desk, callee.day, callee.person, believed)):
            yield worked


def record_calls(
    desk: Desk, callees: Sequence[Callee], outcome: Outcome, until: datetime | None = None
) -> str:
    """Record one outcome for each of these people. Use `drop_out` for someone who declines.

    Each call keeps the instructions that the officer was looking at. So if another desk changed the roster during
    the call, the person goes straight back on the list.
    """
    with desk.store.change("") as change:
        recorded = outcome
        calls = []
        for callee in callees:
            if callee.has_declined and not callee.kind and outcome in (*ACCEPTING, "asked"):
                callee = come_back(desk, callee)
            recorded = _fitting_outcome(callee, outcome)
            _check_time(desk, callee, recorded, until)
            calls.append(new_call(desk, callee, recorded, callee.instructions, until))
        desk.store.save(*calls)
        who = callees[0].person.name if len(callees) == 1 else count(len(callees), "person", "people")
        teams = {each.concerns[0].team for each in callees if each.concerns}
        if len(callees) > 1 and len(teams) == 1:
            who += f" in {teams.pop()}"
        time = desk.clock.time(until) if until else ""
        is_stand_down = recorded == "asked" and not any(each.instructions for each in callees)
        words = "Sent the stand-down to {who}" if is_stand_down else _SUMMARIES[recorded]
        change.summary = f"{words.format(who=who, until=time)}, for {desk.clock.day(callees[0].day)}"
        if recorded == "told" and outcome != "told" and callees[0].has_declined and len(callees) == 1:
            change.summary = f"{who} is available again, but someone else has their role. Tell them so"
        if recorded in (*ACCEPTING, "told") and (worked := list(_keep_time_untold(desk, callees))):
            change.summary += f". {max(worked, key=lambda each: each.needs_rest)}"
            if others := len(worked) - 1:
                change.summary += f". The hours of {others} more count towards fatigue too"
        if recorded == "confirmed" and (names := listed(_no_longer_late(callees), most=3)):
            change.summary += f". No longer late: {names}"
    return change.summary


def _decline(desk: Desk, callee: Callee, start: datetime, until: datetime) -> Call:
    (call,) = desk.store.save(new_call(desk, callee, "declined", (), until))
    lost = [
        each for each in callee.postings if not each.declined and falls_in(each.instruction, start, until)
    ]
    callee.source.drop_out(desk, call, lost)
    return call


def drop_out(
    desk: Desk, callee: Callee, until: datetime | None = None, why: str = "", came: bool = True
) -> str:
    """Record that someone cannot work from this shift until a time. They leave every roster in between.

    Without `came`, they worked none of a shift that is under way.
    """
    person = callee.person
    shift = shift_in_hand(callee)
    until = until or usual_absence(desk, callee)
    if until <= shift.start:
        raise InputError(f"That is before their shift starts, {desk.clock.stamp(shift.start)}", field="until")
    titles = listed(
        dict.fromkeys([shift.title, *(each.title for each in callee.to_do if each.team == shift.team)]), "or"
    )
    summary = f"{person.name} cannot be {titles}, {shift.team}, and is out until {desk.clock.stamp(until)}"
    with desk.store.change(summary) as change:
        current = callee_of(desk, callee.source, callee.day, person.id) or callee
        other_days = other_days_lost(desk, callee, until)
        call = _decline(desk, current, shift.start, until)
        if not came:
            callee.source.never_came(desk, call, current.presumed_at_work)
        for other in other_days:
            _decline(desk, other, shift.start, until)
        starts = [each.team_start for each in callee.postings if each.instruction == shift]
        since = min([shift.start, *filter(None, starts)])  # cover is not free for the hours before, either
        save_absence(desk, call, since, until, why or f"dropped out of {shift.team}")
        if other_days:
            change.summary += f". Also vacant: {describe_days_lost(other_days)}"
        if still := next_shift_after(desk, person, until):
            change.summary += f". They are still rostered for {desk.clock.stamp(still.start)}"
    return change.summary


def finish_early(desk: Desk, callee: Callee, leaves_at: datetime) -> str:
    """Record that someone has confirmed, but must leave before the finish. They keep their role until then."""
    clock = desk.clock
    person = callee.person
    if not callee.to_do or not callee.source.takes_early_finish:
        raise InputError(f"{person.name} has no shift to leave early")
    shift = callee.to_do[0]
    if not max(shift.start, clock.now()) < leaves_at < shift.finish:
        hours = f"{clock.stamp(shift.start)} to {clock.stamp(shift.finish)}"
        cause = f"{clock.stamp(leaves_at)} is not during what is left of their shift, {hours}"
        raise InputError(cause, "Write the time as 14:00 or 2pm.", field="until")
    summary = f"{person.name} can stay only until {clock.time(leaves_at)}, for {clock.day(callee.day)}"
    with desk.store.change(summary) as change:
        if moved := callee.source.stay_longer(desk, callee.day, callee.postings, leaves_at):
            change.summary += f". {moved}"
        remove_absences(desk, [each for each in callee.knowledge.calls if each.outcome == "confirmed"])
        (call,) = desk.store.save(new_call(desk, callee, "confirmed", callee.instructions, leaves_at))
        save_absence(
            desk,
            call,
            leaves_at,
            usual_absence(desk, callee),
            f"must leave at {clock.time(leaves_at)} on {clock.local(leaves_at):%a}",
        )
    return change.summary


def _erase_drop_out(desk: Desk, call: Call) -> None:
    """Remove a drop-out, on its own day and on any others that it covered."""
    sources = {
        callee.source.key: callee.source for callee in all_callees(desk) if callee.person.id == call.person_id
    }
    together = desk.store.find(
        Call, person_id=call.person_id, outcome="declined", at=call.at, until=call.until
    )
    remove_absences(desk, together)
    for each in together:
        desk.store.remove(each)
        if source := sources.get(each.source):
            source.come_back(desk, each, is_slip=True)


def come_back(desk: Desk, callee: Callee) -> Callee:
    """Reverse a drop-out, and give the person as they then stand."""
    declines = [call for call in callee.knowledge.in_force if call.outcome == "declined"]
    was_slip = bool(declines) and desk.clock.now() - declines[-1].at <= SLIP
    if was_slip:
        _erase_drop_out(desk, declines[-1])
    else:
        call = declines[-1] if declines else new_call(desk, callee, "declined", ())
        callee.source.come_back(desk, call, is_slip=False)
    current = callee_of(desk, callee.source, callee.day, callee.person.id) or callee
    if not was_slip or current.caution:
        spans = [
            Availability(person_id=callee.person.id, start=each.start, end=each.finish, available=True)
            for each in current.instructions
        ]
        record_availability(desk, spans, "")
    return current


def take_back(desk: Desk, callee: Callee) -> str:
    """Clear a person's answer. What they were told before the roster last changed is kept.

    An early finish that followed an earlier answer is cleared alone, so that they are still known to be there.
    """
    name = callee.person.name
    with desk.store.change(f"Cleared {name}'s answer for {desk.clock.day(callee.day)}") as change:
        if callee.has_declined:
            come_back(desk, callee)
            return change.summary
        current = {instruction.terms for instruction in callee.instructions}
        cleared = []
        for call in reversed(callee.knowledge.calls):
            if {instruction.terms for instruction in call.instructions} != current:
                break
            cleared.append(call)
        if not cleared:
            raise InputError(f"{name} has given no answer to clear")
        if len(cleared) > 1 and cleared[0].outcome == "confirmed" and cleared[0].until:
            cleared = list(takewhile(lambda call: call.outcome == "confirmed" and call.until, cleared))
            change.summary = f"{name} no longer leaves early, {desk.clock.day(callee.day)}"
        remove_absences(desk, [call for call in cleared if call.outcome == "confirmed"])
        desk.store.remove(*cleared)
    return change.summary
