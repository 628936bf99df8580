"""The journal's tables, and the few things that belong to this file alone."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Field, SQLModel


class Change(SQLModel, table=True):
    """One thing that a person did: the unit of undo. Triggers refuse any edit or deletion."""

    seq: int | None = Field(default=None, primary_key=True)
    id: str = Field(unique=True)
    site: str
    who: str
    at: datetime
    summary: str
    undoes: str | None = Field(default=None, index=True)
    final: bool = False
    """It cannot be undone."""
    about: str | None = Field(default=None, index=True)
    """Set where it is a decision, which the duty log shows: the id of its incident or team, or empty."""


class Entry(SQLModel, table=True):
    """What one change did to one record. Triggers refuse any edit or deletion."""

    seq: int | None = Field(default=None, primary_key=True)
    id: str = Field(unique=True)
    change_id: str = Field(foreign_key="change.id", index=True)
    kind: str
    record_id: str = Field(index=True)
    follows: str | None = None
    before: dict[str, Any] | None = Field(default=None, sa_type=JSON)
    """The old values of the fields that changed; null when the record was made."""
    after: dict[str, Any] | None = Field(default=None, sa_type=JSON)
    """Their new values; null when the record was removed."""


class Local(SQLModel, table=True):
    """Not journalled: this site's id, the theme, drafts of forms."""

    key: str = Field(primary_key=True)
    value: Any = Field(sa_type=JSON)
