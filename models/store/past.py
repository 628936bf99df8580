"""Reading a record as it was at an earlier point in the journal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Generic

from sqlmodel import col, select

from models.store.edits import latest_entries
from models.store.journal import Change, Entry
from models.store.newer import read_record
from models.store.reading import R, Reader
from models.store.record import Record
from models.store.revision_graph import batches, change_id_of, trails

SLIP = timedelta(minutes=15)
"""What is taken back within this time is taken to be a slip of the hand, and never to have happened."""


@dataclass(frozen=True)
class Writing:
    """The journal entry that gave a field its value."""

    entry_id: str
    change_id: str
    position: int
    """The entry's place in this site's journal."""
    who: str
    at: datetime


@dataclass(frozen=True)
class Revision(Generic[R]):
    """A record as one change left it."""

    record_id: str
    change_id: str
    position: int
    at: datetime
    record: R | None
    """None if the change removed it."""


def ids_ever(store: Reader, kind: type[Record]) -> list[str]:
    """The id of every record of a kind, those that have been removed included."""
    query = select(Entry.record_id).where(Entry.kind == kind.table_name).distinct()
    with store.transaction() as connection:
        return list(connection.execute(query).scalars())


def revisions(store: Reader, kind: type[R], record_ids: Iterable[str]) -> list[Revision[R]]:
    """Every state that some records have been in, in the order of this site's journal."""
    found = []
    query = select(Entry.id, Entry.seq, Entry.record_id, Change.at).join(Change)
    with store.transaction() as connection:
        graphs = trails(connection, record_ids)
        for batch in batches(graphs):
            for entry in connection.execute(query.where(col(Entry.record_id).in_(batch))):
                seen = graphs[entry.record_id].seen
                if entry.id not in seen:  # it follows an entry that has yet to arrive
                    continue
                fields = seen[entry.id]
                record = read_record(kind, fields | {"id": entry.record_id}) if fields else None
                found.append(Revision(entry.record_id, change_id_of(entry.id), entry.seq, entry.at, record))
    return sorted(found, key=lambda revision: revision.position)


def without_slips(store: Reader, history: Sequence[Revision[R]]) -> list[Revision[R]]:
    """Leave out of a history each change that was undone at once, together with its undo."""
    times = {each.change_id: each.at for each in history}
    query = select(Change.id, Change.undoes).where(col(Change.undoes).is_not(None))
    undone_by: dict[str, str] = {}
    with store.transaction() as connection:
        for batch in batches(times):
            undone_by |= {
                row.id: row.undoes for row in connection.execute(query.where(col(Change.id).in_(batch)))
            }
    slips: set[str] = set()
    for change_id, at in times.items():
        undone = undone_by.get(change_id, "")
        if undone in times and undone not in slips and at - times[undone] <= SLIP:
            slips |= {undone, change_id}
    return [each for each in history if each.change_id not in slips]


def undone_among(store: Reader, change_ids: Iterable[str]) -> set[str]:
    """Those of these changes that have been undone at some time."""
    with store.transaction() as connection:
        return {
            row.undoes
            for batch in batches(change_ids)
            for row in connection.execute(select(Change.undoes).where(col(Change.undoes).in_(batch)))
        }


def has_existed(store: Reader, record_id: str) -> bool:
    with store.transaction() as connection:
        return connection.execute(select(Entry.id).where(Entry.record_id == record_id)).first() is not None


def last_known(store: Reader, kind: type[R], record_id: str) -> R | None:
    """A record as it is, or as it was before it was removed."""
    if stored := store.get(kind, record_id):
        return stored
    with store.transaction() as connection:
        graph = trails(connection, [record_id]).get(record_id)
    if not graph or graph.kind != kind.table_name or not graph.last_known:
        return None
    return read_record(kind, graph.last_known | {"id": record_id})


def wrote_kind(store: Reader, change_id: str, table_name: str) -> bool:
    """Whether a change wrote any record of a kind."""
    query = select(Entry.id).where(Entry.change_id == change_id, Entry.kind == table_name)
    with store.transaction() as connection:
        return connection.execute(query).first() is not None


def last_written(store: Reader, record_id: str, names: Iterable[str], unless: str = "") -> Writing | None:
    """The latest entry that set any of these fields. Undos are passed over, as are edits of the field `unless`."""
    query = (
        select(Entry, Change)
        .join(Change)
        .where(Entry.record_id == record_id, col(Change.undoes).is_(None))
        .order_by(col(Entry.seq).desc())
    )
    with store.session() as session:
        for entry, change in session.exec(query):
            after = entry.after or {}
            written = after if entry.before is None else entry.before
            is_passed_over = unless in (entry.before or ())
            if any(name in written and after.get(name) for name in names) and not is_passed_over:
                return Writing(entry.id, change.id, entry.seq or 0, change.who, change.at)
    return None


def as_it_was(store: Reader, record: R, writing: Writing) -> R:
    """A record as it stood when something else was written, or as it is now if the journal cannot say."""
    query = (
        select(Entry.id)
        .where(Entry.record_id == record.id, col(Entry.seq) <= writing.position)
        .order_by(col(Entry.seq).desc())
    )
    with store.transaction() as connection:
        entry_id = connection.execute(query).scalar()
        fields = trails(connection, [record.id])[record.id].seen.get(entry_id or "")
    if not fields:
        return record
    return read_record(type(record), fields | {"id": record.id})


def as_at(store: Reader, record: R, at: datetime) -> R:
    """A record as it stood at a time, or as it is now if it is newer than that."""
    query = select(Entry.id, Entry.change_id, Entry.seq).join(Change)
    query = query.where(Entry.record_id == record.id, Change.at <= at).order_by(col(Entry.seq).desc())
    with store.transaction() as connection:
        last = connection.execute(query).first()
    if not last or last.id == record.revision:
        return record
    return as_it_was(store, record, Writing(last.id, last.change_id, last.seq, "", at))


def last_changes(store: Reader, record_ids: Iterable[str]) -> dict[str, tuple[str, datetime]]:
    """The id and the time of the change that last wrote each record. A change that was undone is passed over."""
    undone = select(Change.undoes).where(col(Change.undoes).is_not(None))
    query = select(Entry.record_id, Change.id, Change.at).join(Change).order_by(col(Entry.seq))
    query = query.where(col(Change.undoes).is_(None), col(Change.id).not_in(undone))
    found = {}
    with store.transaction() as connection:
        for batch in batches(record_ids):
            for record_id, change_id, at in connection.execute(query.where(col(Entry.record_id).in_(batch))):
                found[record_id] = (change_id, at)
    return found


def values_written(store: Reader, kind: type[R], change_ids: set[str]) -> dict[str, R]:
    """A record of this kind as each of these changes left it, by the id of each change that wrote one."""
    if not change_ids:
        return {}
    record_ids = ids_ever(store, kind)
    with store.transaction() as connection:
        graphs = trails(connection, record_ids)
    written = {}
    for record_id, graph in graphs.items():
        for entry in graph.links.values():
            if entry.change_id in change_ids and (fields := graph.seen[entry.id]):
                written[entry.change_id] = read_record(kind, fields | {"id": record_id})
    return written


def written_elsewhere(store: Reader, record: Record, site_id: str) -> bool:
    """Whether a site other than this one wrote any of a stored record's latest entries."""
    query = select(Change.site).join(Entry).where(col(Entry.id).in_(latest_entries(record)))
    with store.transaction() as connection:
        return any(site != site_id for site in connection.execute(query).scalars())
