"""The base of everything stored: a validated, unchanging value with an id and a revision."""

import uuid
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

from sqlalchemy import Table
from sqlmodel import Field, SQLModel

if TYPE_CHECKING:
    from models.store.store import Store

_NAMESPACE = uuid.UUID("6f1d0b52-6a57-4f0e-9d55-0c6a3d7be1a4")


def new_id() -> str:
    return str(uuid.uuid4())


def natural_id(*key: object) -> str:
    """The same id wherever the same thing is recorded, so two desks meet instead of duplicating."""
    return str(uuid.uuid5(_NAMESPACE, "\x1f".join(map(str, key))))


class Record(SQLModel):
    """Each kind of record has one `table=True` subclass, which only declares its table.

    Table classes skip validation, so the rest of the program never holds one.
    """

    model_config = {"frozen": True, "defer_build": True}

    id: str = Field(default_factory=new_id, primary_key=True)
    revision: str = ""
    """The journal entry that last changed it; empty until it is stored."""

    def but(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return type(self)(**{**dict(self), **changes})

    def over(self, stored: "Record | None") -> Self:
        """This value as the next revision of `stored`, if there is one."""
        return self.model_copy(update={"id": stored.id, "revision": stored.revision}) if stored else self

    def logged_under(self) -> str | None:
        """Where a change to it is a decision for the duty log: the id of its incident or team, or empty."""
        return None

    @classmethod
    def table(cls) -> Table:
        table: Table = cls.__subclasses__()[0].__table__  # type: ignore[attr-defined]
        return table

    @classmethod
    def verify(cls, store: "Store", saved: Sequence[Self]) -> None:
        """Raise if these break a rule that spans records. Runs before any change, or undo, commits."""
