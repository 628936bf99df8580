"""Where a person's call stands, in the colour that says how much it matters."""

from models.calls.doubts import dropped_out_since_confirming
from models.calls.listing import Callee
from models.calls.wording import describe_status
from models.desk import Desk
from tui import styles

CHECK_AGAIN = "ring again"


def status_of(desk: Desk, callee: Callee) -> styles.Words:
    if dropped_out_since_confirming(desk, callee):
        return styles.warn(CHECK_AGAIN)
    status = describe_status(desk.clock, callee)
    if callee.was_never_stood_down or (callee.was_never_told and not callee.kind):
        return styles.bad(status)
    if callee.has_declined or callee.caution or (callee.has_news and not callee.attempt):
        return styles.bad(status)
    if callee.kind or callee.leaves_at or any(callee.knowledge.late_start(each) for each in callee.to_do):
        return styles.warn(status)
    return styles.good(status) if callee.to_do else styles.quiet(status)
