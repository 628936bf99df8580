"""The words under a call list: what to say to the marked person, and how far the ringing has got."""

from collections import Counter
from collections.abc import Iterator, Sequence

from models.calls.absences import reason_given
from models.calls.doubts import dropped_out_since_confirming
from models.calls.listing import Callee
from models.calls.messages import message_for, number_to_ring
from models.calls.wording import describe_all, describe_change
from models.desk import Desk
from tui import styles

PHONE_WIDTH = 13
_TO_DO = {"change": "to tell of a change", "stand-down": "to stand down", "ask": "to answer"}


def about_callee(desk: Desk, callee: Callee, remark: str) -> Iterator[styles.Words]:
    """The lines under the list. `remark` is what else to raise with the person."""
    clock = desk.clock
    person = callee.person
    if callee.attempt and person.phone and person.after_hours:
        yield styles.strong(f"{desk.phone(person.phone)}, or after hours {desk.phone(person.after_hours)}")
    elif len(desk.phone(person.any_phone)) > PHONE_WIDTH:
        yield styles.strong(desk.phone(person.any_phone))
    if callee.was_never_stood_down:
        yield styles.warn(
            "Nobody is recorded as having stood them down. They may have worked the whole shift."
        )
        return
    if callee.caution:
        yield styles.bad(f"Cannot fill the role as it stands: {callee.caution}.")
        yield "Fix the roster at once, and then ring them. Esc goes back to it."
        if callee.source.takes_early_finish:
            yield styles.quiet("If they can work a part of the shift, s or v keeps them for those hours.")
        return
    if callee.has_change:
        yield styles.warn(f"Changed: {describe_change(clock, callee)}.")
        starts_later = callee.to_do and callee.now < callee.to_do[0].start
        for was in callee.outdated if starts_later else ():
            if callee.is_at_work(was) and was.team_id != callee.to_do[0].team_id:
                yield styles.bad(f"They have been on duty since {clock.time(was.start)}. Check their rest.")
    elif callee.kind == "stand-down":
        yield styles.warn(f"Was told: {describe_all(clock, callee.outdated)}.")
        teams = callee.source.teams_that_could_use(desk, callee.day, callee.concerns[0].region)
        if team := teams.get(callee.person.id):
            yield styles.bad(f"{team} has roles to fill, and may need them. Esc, then f, fills it.")
    last = callee.knowledge.last
    if callee.kind:
        yield styles.joined(styles.quiet("Message: "), message_for(desk, callee))
        if remark:
            yield styles.warn(remark)
        elif not number_to_ring(desk, callee):
            yield styles.quiet("The message has no number to ring. Set one in Settings, under F9.")
    elif last and callee.has_declined and last.until:
        reason = reason_given(desk, last) or "no reason given"
        yield f"Said {clock.stamp(last.at)} that they were out until {clock.stamp(last.until)}: {reason}."
    elif last:
        answer = callee.knowledge.heard[-1] if callee.knowledge.heard else last
        yield f"{answer.who or 'This desk'} recorded their answer {clock.stamp(answer.at)}."
        yield describe_all(clock, callee.with_own_hours)
        if dropped := dropped_out_since_confirming(desk, callee):
            yield styles.warn(f"They have since dropped out of {dropped.day:%A}. y confirms them again.")
        elif remark:
            yield styles.warn(remark)


def describe_progress(desk: Desk, callees: Sequence[Callee]) -> str:
    """Count those who have confirmed, and each kind of call that is left."""
    rostered = [callee for callee in callees if callee.to_do]
    agreed = [callee for callee in rostered if not (callee.kind or callee.caution)]
    confirmed = sum(not dropped_out_since_confirming(desk, callee) for callee in agreed)
    # The roster counts roles, and a role that changes hands has more than one person.
    has_part_shifts = any(all(each.is_extra for each in callee.postings) for callee in rostered)
    people = " people" if has_part_shifts else ""
    parts = [f"{confirmed} of {len(rostered)}{people} confirmed" if rostered else "Nobody is rostered"]
    if rostered and any(
        callee.postings and not callee.to_do and not callee.has_declined for callee in callees
    ):
        parts[0] = f"{parts[0]} (finished shifts apart)"
    kinds = Counter(str(callee.kind) for callee in callees)
    parts += [f"{kinds[kind]} {words}" for kind, words in _TO_DO.items() if kinds[kind]]
    return f"{', '.join(parts)}."
