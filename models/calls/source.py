"""What a procedure with a roster supplies, so that its people are called and kept up to date."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from models.calls.call import Call, Instruction, Outcome
from models.common.catalogue import catalogue
from models.common.due import Due
from models.desk import Desk
from models.people.person import Person
from models.store.past import Writing


@dataclass(frozen=True)
class Posting:
    """One person in one role, as the roster has it now."""

    key: str
    """The id of the role's place on the roster."""
    person: Person
    instruction: Instruction
    ring_by: datetime | None = None
    """When the person should have confirmed. None means that the due list does not chase their answer."""
    declined: bool = False
    """The person has dropped out, and nobody has replaced them yet."""
    caution: str = ""
    """Why the person may not be able to fill the role, such as a fatigue limit."""
    arrive_by: datetime | None = None
    """When someone who has been called in is due at their place."""
    leaves_at: datetime | None = None
    """When the person must leave, if that is before the finish."""
    is_extra: bool = False
    """They hold the role for part of the shift, and the roster counts it under someone else."""
    team_start: datetime | None = None
    """When their team starts, which is before they do if they are someone's cover."""


@dataclass(frozen=True)
class EarlierAnswer:
    """An answer that release 0.1 recorded, when answers were kept on the roster itself."""

    writing: Writing
    day: date
    person_id: str
    outcome: Outcome
    instruction: Instruction
    at: datetime


class TimeUntold(NamedTuple):
    """The hours that someone worked because they had not been told that their shift had changed."""

    words: str
    needs_rest: bool

    def __str__(self) -> str:
        return f"{self.words}, and now NEEDS REST" if self.needs_rest else self.words


class CallSource(ABC):
    key: str
    """The procedure's key, which its calls are stored under."""
    takes_early_finish = False
    """Whether its roster can keep someone for the first part of a shift."""

    @abstractmethod
    def open_days(self, desk: Desk) -> set[date]:
        """The days whose rosters still have people to ring."""

    def day_for(self, desk: Desk, day: date) -> date:
        """The day under which calls about `day` are kept. A roster that spans days keeps them under its first."""
        return day

    @abstractmethod
    def postings(self, desk: Desk, day: date) -> list[Posting]:
        """Everyone on a day's roster, in the roster's order."""

    @abstractmethod
    def drop_out(self, desk: Desk, call: Call, postings: Iterable[Posting]) -> None:
        """Take the person who declined in `call` out of these postings."""

    @abstractmethod
    def come_back(self, desk: Desk, call: Call, is_slip: bool) -> None:
        """Put the person who declined in `call` back, wherever nobody has replaced them. A slip leaves no trace."""

    @abstractmethod
    def earlier_answers(self, desk: Desk) -> Iterable[EarlierAnswer]:
        """The answers that release 0.1 recorded for rosters that have yet to finish."""

    def stay_longer(self, desk: Desk, day: date, postings: Iterable[Posting], leaves_at: datetime) -> str:
        """Move the handover of someone who has cover, and can now stay later. It returns words for the summary."""
        return ""

    def never_came(self, desk: Desk, call: Call, postings: Iterable[Posting]) -> None:
        """Take back the hours of the person who declined in `call`, and who never began these postings."""
        return

    def keep_time_untold(
        self, desk: Desk, day: date, person: Person, believed: Sequence[Instruction]
    ) -> TimeUntold | None:
        """Count the hours that someone spent on a shift that was no longer theirs, if they spent any."""
        return None

    def team_to_fill(self, desk: Desk, day: date, region: str) -> str:
        """The name of a team with roles to fill, which may need those who are to be stood down."""
        return ""

    def teams_that_could_use(self, desk: Desk, day: date, region: str) -> Mapping[str, str]:
        """By the id of a person who is to be stood down, the name of a team with a role that they could fill."""
        return {}

    @abstractmethod
    def locate(self, item: Due, day: date, region: str, on: str = "") -> Due:
        """Complete a due item, so that opening it leads to this day's call list, at the posting `on` if it can."""


def call_sources(desk: Desk, followed_only: bool = False) -> list[CallSource]:
    subjects = desk.followed_subjects() if followed_only else catalogue().subjects()
    return [subject.calls for subject in subjects if subject.calls]
