"""One answer for everyone under a heading of the call list."""

from collections.abc import Iterable, Sequence

from models.calls.call import Outcome
from models.calls.listing import Callee
from models.calls.recording import record_calls
from models.common.words import count, listed
from models.desk import Desk
from models.errors import InputError
from tui import styles
from tui.framework.base import Dialog
from tui.framework.dialogs import Picker
from tui.screens.calls.forms import arrival_form
from tui.widgets.grid import Column, Line

_OUTCOMES: dict[Outcome, str] = {
    "asked": "All were sent a message, and have not answered",
    "confirmed": "Yes: all have confirmed, or have been told of their stand-down",
}


def _answer_picker(desk: Desk, heading: str, waiting: list[Callee]) -> Picker:
    reachable = [callee for callee in waiting if callee.person.any_phone or callee.person.email]
    names = listed((callee.person.name for callee in waiting), most=3)
    unreachable = listed((each.person.name for each in waiting if each not in reachable), most=3)
    doubt = styles.warn(f"There is no number for {unreachable}.") if unreachable else ""

    def record(outcome: Outcome) -> str:
        """Someone with no phone or email cannot have been sent a message."""
        if outcome != "asked" or reachable == waiting:
            return record_calls(desk, waiting, outcome)
        if not reachable:
            raise InputError(f"There is no phone number or email for {unreachable}", "Mark each with a.")
        return f"{record_calls(desk, reachable, outcome)}. Left out, with no number: {unreachable}"

    return Picker(
        f"One answer for {count(len(waiting), 'person', 'people')}: {heading}",
        [Column("", 20, 1)],
        [Line(outcome, [words]) for outcome, words in _OUTCOMES.items()],
        record,
        explain=lambda _: styles.joined(f"This is recorded for {names}.", doubt, between=" "),
    )


def _is_awaited(callee: Callee) -> bool:
    """Whether someone should be at their place by now, and is not recorded as there."""
    if not callee.to_do or callee.caution or callee.has_left:
        return False
    shift = callee.to_do[0]
    attends = shift.posture in ("positioned", "called in")
    return attends and shift.start <= callee.now and not callee.knowledge.arrival(shift)


def with_other_hours(members: Sequence[Callee], everyone: Iterable[Callee]) -> list[Callee]:
    """Team-mates with a change to be told, who are under another heading only because their hours differ."""

    def team_of(callee: Callee) -> tuple[str, ...]:
        return next(((each.team_id, each.place, each.posture) for each in callee.to_do), ())

    if not any(callee.kind == "change" for callee in members):
        return []
    mates = (each for each in everyone if each not in members and team_of(each) == team_of(members[0]) != ())
    return [each for each in mates if each.kind == "change"]


def group_dialog(desk: Desk, heading: str, members: Sequence[Callee]) -> Dialog:
    """Ask for the answer of those who need a call. Once nobody does, ask when they arrived."""
    if waiting := [callee for callee in members if callee.kind and not callee.caution]:
        return _answer_picker(desk, heading, waiting)
    if awaited := list(filter(_is_awaited, members)):
        return arrival_form(desk, awaited)
    raise InputError("Nobody under this heading is ready to be rung")
