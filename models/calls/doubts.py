"""A confirmation that a later drop-out has put in doubt."""

from datetime import time, timedelta

from models.calls.call import ACCEPTING, MESSAGES, Call
from models.calls.listing import Callee
from models.desk import Desk
from models.store.past import last_written

_SOON_AFTER = timedelta(hours=24)
"""A shift that starts within this time of the end of an absence is checked again."""


def recent_drop_outs(desk: Desk) -> list[Call]:
    columns = Call.table().c
    since = desk.clock.at(desk.clock.today(), time.min) - _SOON_AFTER
    return desk.store.cached(
        ("drop-outs", since), lambda: desk.store.find(Call, columns.until >= since, outcome="declined")
    )


def _position(desk: Desk, call: Call) -> int:
    """A call's place in this site's journal, which orders calls about different days."""
    writing = last_written(desk.store, call.id, ("outcome",))
    return writing.position if writing else 0


def _had_confirmed(desk: Desk, declined: Call) -> bool:
    earlier = desk.store.find(Call, person_id=declined.person_id, day=declined.day, outcome=list(ACCEPTING))
    return any(call.mark in declined.follows for call in earlier)


def dropped_out_since_confirming(desk: Desk, callee: Callee) -> Call | None:
    """The drop-out from an earlier shift that came after the person confirmed this one, if there is one."""
    confirmation = next(
        (call for call in reversed(callee.knowledge.in_force) if call.outcome in ACCEPTING), None
    )
    if callee.kind or not confirmation or not callee.to_do:
        return None
    start = callee.to_do[0].start
    for call in recent_drop_outs(desk):
        if call.person_id != callee.person.id or call.day >= callee.day or not call.until:
            continue
        is_soon_after = call.until <= start <= call.until + _SOON_AFTER
        if (
            is_soon_after
            and _had_confirmed(desk, call)
            and _position(desk, call) > _position(desk, confirmation)
        ):
            return call
    return None


def is_asked_again(desk: Desk, callee: Callee) -> bool:
    """Whether someone whose confirmation is in doubt has since been sent a message, which a yes would answer."""
    last = callee.knowledge.last
    return bool(last and last.outcome in MESSAGES and dropped_out_since_confirming(desk, callee))


def describe_doubt(callee: Callee, dropped: Call) -> str:
    return f"Check that {callee.person.name} can still work {callee.day:%a}: they dropped out of {dropped.day:%a}"
