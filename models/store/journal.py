"""The journal's tables, and the few things that belong to this file alone."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Field, SQLModel


class Change(SQLModel, table=True):
    """One thing that a person did: the unit of undo. Triggers refuse any edit or deletion."""

    seq: int | None = Field(default=None, primary_key=True)
    id: str = Field(unique=True)
    """A random name for the run of the program that made it, a dot, and its number in that run. So a copied or
    restored database never makes an id twice."""
    site: str
    who: str
    at: datetime = Field(index=True)
    summary: str
    undoes: str | None = Field(default=None, index=True)
    final: bool = False
    """It cannot be undone."""
    about: str | None = Field(default=None, index=True)
    """Set where it is a decision, which the duty log shows: the id of its incident or team, or empty."""
    size: int = 0
    """How many entries it has. A narrowed bundle may bring only some of them."""


class Entry(SQLModel, table=True):
    """What one change did to one record. Triggers refuse deletion, and any edit but filling in what was withheld."""

    seq: int | None = Field(default=None, primary_key=True)
    id: str = Field(unique=True)
    """Its change's id, a dot, and its number in the change."""
    change_id: str = Field(foreign_key="change.id", index=True)
    kind: str = Field(index=True)
    record_id: str = Field(index=True)
    follows: list[str] = Field(default=[], sa_type=JSON)
    """The record's latest entries when it was made: more than one where sites had changed it apart."""
    before: dict[str, Any] | None = Field(default=None, sa_type=JSON)
    """The old values of the fields that changed; null when the record was made."""
    after: dict[str, Any] | None = Field(default=None, sa_type=JSON)
    """Their new values, or all values where sites had changed it apart; null when the record was removed."""
    spares: dict[str, list[str]] | None = Field(default=None, sa_type=JSON)
    """By group of fields, the rival entries that it leaves in dispute."""
    withheld: bool = False
    """It came without its contact details."""


class Unsettled(SQLModel, table=True):
    """Worked out from the journal: a record that is in dispute, or is waiting for something."""

    record_id: str = Field(primary_key=True)
    kind: str
    spares: dict[str, list[str]] = Field(sa_type=JSON)
    """What an ordinary change to it must spare; empty where nothing is in dispute."""
    aside: list[str] = Field(sa_type=JSON)
    """The records that are kept out of their tables until its dispute is settled."""
    needs: str = Field(index=True)
    """The id of a record that it refers to, and that is not here."""
    waiting: int
    """How many of its entries follow one that has not arrived."""


class Local(SQLModel, table=True):
    """Not journalled: this site's id, the theme, drafts of forms."""

    key: str = Field(primary_key=True)
    value: Any = Field(sa_type=JSON)
