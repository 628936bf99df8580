"""A task as its marker sees it, and the mark that it is given."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from models.desk import Desk
from models.training.scenario import Task

Verdict = Literal["right", "to discuss", "wrong", "not done"]


@dataclass(frozen=True)
class Mark:
    verdict: Verdict
    did: str
    indicated: str
    source: str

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


def done_if(isdone_if: object) -> Verdict:
    return "right" if isdone_if else "not done"
