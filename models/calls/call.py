"""The record of one call: who was rung, what they were told, and how it ended."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Literal, NamedTuple

from sqlalchemy import JSON, String
from sqlmodel import Field

from models.common.clock import Moment
from models.doctrine.procedure import Data
from models.store.record import Record, natural_id

Posture = Literal["positioned", "formed", "mobile", "called in", "on call", "mobilized"]
Outcome = Literal[
    "confirmed", "late", "arrived", "declined", "told", "asked", "message-left", "ring-back", "no-answer"
]
ACCEPTING: tuple[Outcome, ...] = ("confirmed", "late", "arrived")
"""The outcomes in which the person agreed to what they were told."""
MESSAGES: tuple[Outcome, ...] = ("asked", "message-left")
"""The outcomes in which a message has gone out, and has yet to be answered."""
CONCLUSIVE: tuple[Outcome, ...] = (*ACCEPTING, "declined", "told")
"""The outcomes after which it is certain what the person believes. `told` answers a stand-down."""


class Terms(NamedTuple):
    """The parts of an instruction that a person acts on. They need no call if only their team's name changes."""

    role: str
    place: str
    posture: Posture
    start: datetime
    finish: datetime


class Instruction(Data):
    """Where one person is to be, as what, and when."""

    team_id: str
    team: str
    region: str = ""
    role: str
    title: str
    """The role's name, as people say it."""
    place: str
    posture: Posture
    start: Moment
    finish: Moment

    @property
    def terms(self) -> Terms:
        return Terms(self.role, self.place, self.posture, self.start, self.finish)


def unfinished(instructions: Iterable[Instruction], now: datetime) -> list[Instruction]:
    return [instruction for instruction in instructions if instruction.finish > now]


def call_id(mark: str) -> str:
    return natural_id("call", mark)


class Call(Record):
    """One call or message. It is never edited: a later call supersedes it.

    It has no foreign keys, so it outlasts the person's role, their team and even their own record. That is how
    someone who was taken off the roster is still listed to be stood down.
    """

    table_name = "call"

    mark: str
    """A name that no other call has. The id is made from it, because a mark takes far fewer bytes to send."""
    source: str
    """The key of the procedure whose roster the call was about."""
    day: date = Field(index=True)
    region: str = ""
    person_id: str = Field(index=True)
    outcome: Outcome = Field(sa_type=String)
    instructions: tuple[Instruction, ...] = Field(default=(), sa_type=JSON)
    """All that the person was to do that day, as this call put it. It is empty for a stand-down or a drop-out."""
    ends: Moment | None = Field(default=None, index=True)
    """When the last of the instructions finishes, after which the call no longer matters."""
    until: Moment | None = None
    """When to ring back, when a late starter can start, or when someone who declined is available again.

    For someone who confirmed, it is when they must leave, if that is before their finish.
    For someone who arrived, it is when they did, if that was recorded later.
    """
    follows: tuple[str, ...] = Field(default=(), sa_type=JSON)
    """The marks of the person's earlier calls for the day. They order calls without trusting any site's clock."""
    who: str = ""
    at: Moment

    merge_as_whole = True
    merge_groups = (("person_id",),)
    # Two sites that each adopt one earlier answer make the same call, and may differ in these details.
    ignored_in_conflicts = frozenset({"instructions", "ends", "follows"})
