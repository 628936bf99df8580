"""What a task can say that it expects, and comparing that with what the trainee stored."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from models.common.clock import Clock
from models.common.words import listed, quoted
from models.errors import InputError, located
from models.intake.text import fold
from models.intake.times import read_moment_after
from models.intake.values import read_number

EXPECTABLE: dict[str, tuple[str, ...]] = {
    "decide": ("controller",),
    "confirm": ("with",),
    "centre": ("moved_to",),
    "move": ("icc", "start"),
    "team": ("region", "leader", "vehicle"),
    "briefing": ("from", "destination", "leave_by", "arrive_by", "channel", "road_conditions", "least_km"),
    "mishap": ("vehicle",),
    "escalate": ("controller", "centre", "staging"),
    "plan": ("objective",),
    "on-call": ("told",),
    "mobilize": ("administrator", "report_to", "report_at"),
    "emergency": ("location",),
}
"""For each kind of task, the keys of its `expects`."""
_DEADLINES = ("leave_by", "arrive_by")
_TIMES = (*_DEADLINES, "start", "report_at")
_LABELS = {
    "with": "confirmed with",
    "icc": "ICC",
    "told": "the person told",
}
_TIMES_RECORDED = {"leave_by": "departure", "arrive_by": "arrival"}
_FEWEST_LETTERS = 3

Found = Mapping[str, str | int | datetime | None]


def check_expects(kind: str, expects: Mapping[str, str], clock: Clock) -> None:
    allowed = EXPECTABLE.get(kind, ())
    for key, value in expects.items():
        if key not in allowed:
            remedy = f"Use {listed(allowed, 'or')}." if allowed else "Leave 'expects' out."
            raise InputError(f"A task of kind {kind} cannot expect {quoted(key)}", remedy)
        if key in _TIMES:
            with located(field=key):
                read_moment_after(value, clock, clock.now())
        elif key == "least_km":
            with located(field=key):
                read_number(value)


def _label(key: str) -> str:
    return _LABELS.get(key, key.replace("_", " "))


def describe(expects: Mapping[str, str]) -> str:
    return "; ".join(
        f"a route of at least {value} km" if key == "least_km" else f"{_label(key)}: {value}"
        for key, value in expects.items()
    )


def is_filler(text: str) -> bool:
    """Whether an answer only fills its field, as 'x' and 'xxx' do."""
    return len(set(fold(text).replace(" ", ""))) < _FEWEST_LETTERS


def misses(expects: Mapping[str, str], found: Found, clock: Clock, set_at: datetime) -> Iterator[str]:
    """Say what the trainee stored wherever it is not what was expected, without giving the answer away.

    Words match if the stored text has them all. A time with no day is the next one after the task was set.
    """
    for key, wanted in expects.items():
        value = found[key]
        if isinstance(value, datetime):
            moment = read_moment_after(wanted, clock, set_at - timedelta(minutes=1))
            if value > moment or (key not in _DEADLINES and value != moment):
                yield f"{_TIMES_RECORDED.get(key, _label(key))}: {clock.stamp(value)}"
        elif isinstance(value, int):
            if value < read_number(wanted):
                yield f"a route of only {value} km. Type each leg's real distance, or add a town on the way"
        elif not set(fold(wanted).split()) <= set(fold(value or "").split()):
            yield f"{_label(key)}: {value or 'not given'}"
