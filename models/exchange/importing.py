"""Taking a changeset into the journal. A large one goes in a batch of changes at a time."""

import gc
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from sqlalchemy import func
from sqlmodel import col, select

from models.common.progress import report
from models.common.words import count, duration
from models.desk import Desk
from models.exchange import bundle
from models.exchange.changeset import ChangeData, Changeset, Label
from models.exchange.conflicts.resolving import conflicts
from models.exchange.journalling import journal_changes, try_set_aside_again
from models.exchange.packing import holdings
from models.exchange.ranges import Holdings
from models.exchange.set_aside import SetAside, changes_set_aside
from models.exchange.sites import AHEAD, note_news
from models.exchange.validation import validate_changeset
from models.exchange.wire import Packed
from models.store import backups
from models.store.journal import Entry, Unsettled
from models.store.record import Record

BATCH_ENTRIES = 2000
"""About how many entries go in with one hold of the database's lock."""
_PAUSE_SECONDS = 0.15
"""A desk that is waiting to write asks again at least this often."""
UNVERIFIED = "The sender is unverified: no group key is set, so anyone could have made this."


@dataclass
class Arrival:
    """What importing one changeset did."""

    label: Label
    new: list[ChangeData]
    """The changes of which anything was new here."""
    known: int
    """The number of changes that were already here."""
    changed: list[tuple[Record | None, Record | None]]
    """Each record that changed, as it was and as it is."""
    conflicts: list[str] = field(default_factory=list)
    """The text of each conflict that the import opened."""
    warnings: list[str] = field(default_factory=list)
    set_aside: list[SetAside] = field(default_factory=list)
    """The changes that this site cannot accept, and had not been sent before."""
    unlisted: Counter[tuple[str, str]] = field(default_factory=Counter)
    """The records of a large import that are not in `changed`, counted by table name and what happened to them."""

    def add(self, batch: "Arrival") -> None:
        self.new += batch.new
        self.known += batch.known
        self.set_aside += batch.set_aside
        if not self.changed and len(batch.changed) <= BATCH_ENTRIES:
            self.changed = batch.changed
            return
        for table_name, counts in batch.tally.items():
            self.unlisted.update({(table_name, what): number for what, number in counts.items()})

    @property
    def tally(self) -> dict[str, Counter[str]]:
        """The numbers of records added, changed and removed, by table name."""
        found: dict[str, Counter[str]] = defaultdict(Counter)
        for old, new in self.changed:
            if old and new:
                found[old.table().name]["changed"] += 1
            elif new:
                found[new.table().name]["added"] += 1
            else:
                assert old
                found[old.table().name]["removed"] += 1
        for (table_name, what), number in self.unlisted.items():
            found[table_name][what] += number
        return found

    @property
    def summary(self) -> str:
        if not self.new and not self.set_aside:
            return f"Nothing new from {self.label.name}"
        text = f"Imported {count(len(self.new), 'change')} from {self.label.name}"
        if self.set_aside:
            text += f", and set {len(self.set_aside)} aside"
        if self.conflicts:
            text += f", with {count(len(self.conflicts), 'new conflict')}"
        return text


def _take_in_batch(desk: Desk, batch: Changeset, by: str) -> Arrival:
    validate_changeset(desk, batch)
    store = desk.store
    with store.transaction(write=True):
        taken = journal_changes(desk, batch)
        note_news(desk, batch, by)
        store.set_local("arrivals", (store.get_local("arrivals") or 0) + 1)
    already_here = len(batch.heads) - len(taken.new) - taken.refused
    return Arrival(batch.label, taken.new, already_here, taken.changed, set_aside=taken.set_aside)


def take_in(desk: Desk, parcel: Changeset, by: str) -> Arrival:
    """Validate a changeset, journal it and merge its records, in one transaction. `by` says how it came."""
    with desk.store.transaction(write=True):
        arrival = _take_in_batch(desk, parcel, by)
        if arrival.changed:
            desk.catch_up()
    return arrival


def describe_set_aside(changes: Sequence[SetAside]) -> list[str]:
    if not changes:
        return []
    return [
        f"{count(len(changes), 'change')} cannot be accepted here, such as {changes[0]}. "
        "It is kept and passed on, and is tried again after an upgrade or at the next exchange."
    ]


def waiting(desk: Desk) -> int:
    """The number of records that cannot be shown, or brought up to date, until something else arrives."""
    with desk.store.transaction() as connection:
        parent_is_journalled = select(Entry.id).where(Entry.record_id == Unsettled.needs).exists()
        lacks_a_parent = (col(Unsettled.needs) != "") & ~parent_is_journalled
        lacks_an_entry = col(Unsettled.waiting) > 0
        query = select(func.count()).where(lacks_an_entry | lacks_a_parent)
        return int(connection.execute(query).scalar_one())


class _PreviewedError(Exception):
    """Raised to roll back the transaction of a preview."""


def _warnings(desk: Desk, label: Label, is_sealed: bool) -> list[str]:
    """What the officer should know about a bundle that has just been taken in."""
    warnings = []
    if not is_sealed:
        warnings.append(UNVERIFIED)
    ahead = label.moment - desk.clock.now()
    if ahead > AHEAD:
        minutes = ahead.total_seconds() / 60
        warnings.append(f"{label.name}'s clock is at least {duration(minutes)} ahead of this one.")
    if held_back := waiting(desk):
        warnings.append(
            f"{count(held_back, 'record')} must wait for people or earlier changes that have not arrived. "
            "Ask for a bundle of everything."
        )
    here = holdings(desk).add(each.change.id for each in changes_set_aside(desk))
    if lacking := Holdings(label.holds).beyond(here):
        warnings.append(
            f"{label.name} holds {count(lacking, 'change')} that this site lacks, in whole or in part."
        )
    return warnings


def _import(desk: Desk, packed: Packed, is_sealed: bool) -> Arrival:
    already_open = {conflict.key for conflict in conflicts(desk)}
    arrival = Arrival(packed.label, [], 0, [])
    entries_read = 0
    for batch in packed.batches(BATCH_ENTRIES):
        if entries_read:
            report(f"Importing, {100 * entries_read // packed.size}% done")
            gc.collect()  # the app collects seldom, and each batch leaves cycles behind
            time.sleep(_PAUSE_SECONDS)
        arrival.add(_take_in_batch(desk, batch, "bundle"))
        entries_read += len(batch.links)
    with desk.store.transaction(write=True):
        try_set_aside_again(desk)
        desk.catch_up()
    arrival.conflicts = [conflict.text for conflict in conflicts(desk) if conflict.key not in already_open]
    arrival.warnings = describe_set_aside(arrival.set_aside) + _warnings(desk, packed.label, is_sealed)
    return arrival


def _preview_on_a_copy(desk: Desk, packed: Packed, is_sealed: bool) -> Arrival:
    with (
        tempfile.TemporaryDirectory(prefix="dutydesk-") as folder,
        closing(Desk(Path(folder) / "preview.db", desk.fixed_time)) as copy,
    ):
        backups.copy(desk.path, copy.path)
        copy.library = desk.library
        return _import(copy, packed, is_sealed)


def import_bundle(desk: Desk, content: bytes, preview: bool = False) -> Arrival:
    """Import a bundle. A preview does the whole import, and then rolls it back.

    A large bundle goes in by batches, between which other desks can write. If it is interrupted, the same bundle
    can be imported again. Its preview works on a copy of the database.
    """
    key = bundle.group_key(desk)
    packed = Packed(bundle.opened(content, key))
    if packed.size > BATCH_ENTRIES:
        for _ in packed.batches(BATCH_ENTRIES):  # a fault in its layout is found before anything is stored
            pass
        run = _preview_on_a_copy if preview else _import
        arrival = run(desk, packed, bool(key))
    else:
        with suppress(_PreviewedError), desk.store.transaction(write=True):
            arrival = _import(desk, packed, bool(key))
            if preview:
                raise _PreviewedError
    desk.reload()
    return arrival
