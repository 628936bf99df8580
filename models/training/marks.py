"""A task as its marker sees it, and the mark that it is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any, Literal

from models.common.words import listed
from models.desk import Desk
from models.training.expectations import Found, describe, misses
from models.training.scenario import Task

Verdict = Literal["right", "to discuss", "wrong", "not done"]


@dataclass(frozen=True)
class Mark:
    verdict: Verdict
    did: str
    indicated: str
    source: str
    lesson: Sequence[str] = ()
    """Lines that explain a wrong answer."""
    is_mistaken: bool = False
    """The task was tried, but with other details than it gave. It can still be put right."""

    @property
    def passed(self) -> bool:
        return self.verdict in ("right", "to discuss")


@dataclass(frozen=True)
class Paper:
    """A task, with all that its marker needs."""

    desk: Desk
    task: Task
    region: str
    day: date
    days: Callable[[str], date]
    judgement: dict[str, Any] | None
    set_at: datetime

    def checked(self, mark: Mark, found: Found) -> Mark:
        """Hold a mark to what the task expects. `found` is what the trainee stored for each key that it can."""
        expects = self.task.expects
        if not expects:
            return mark
        mark = replace(
            mark, indicated=f"{mark.indicated.rstrip('.')}. The task gave these details: {describe(expects)}"
        )
        if wrong := list(misses(expects, found, self.desk.clock, self.set_at)):
            did = f"Your record differs from the task. You gave {listed(wrong)}"
            return replace(
                mark, verdict="not done", did=did if mark.passed else f"{did}. {mark.did}", is_mistaken=True
            )
        return mark


def done_if(isdone_if: object) -> Verdict:
    """The argument keeps the name that release 0.1 gave it, as a script may pass it by name."""
    return "right" if isdone_if else "not done"
