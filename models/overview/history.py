"""Reading the journal back, and undoing a change by appending its reverse."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy.orm import aliased
from sqlmodel import Session, col, select

from models.common.catalogue import catalogue
from models.errors import ConflictError, InputError
from models.exchange.validation import has_known_fields
from models.incidents.notifying import Notice
from models.logbook.checklists import Tick
from models.store.journal import Change, Entry
from models.store.kinds import children_of
from models.store.newer import read_record
from models.store.record import Record
from models.store.revision_graph import EntryData, RevisionGraph, batches, links, number_of, trails
from models.store.store import Store, fields_of

NOTICE_STAYS = "The notice stays, because it was heard. To take it back, end it or issue another"
PUT_BACK = "Put back after an undo"

_MOST_SEARCHED_FOR_UNDO = 500


@dataclass(frozen=True)
class Done:
    id: str
    at: datetime
    who: str
    summary: str
    is_undo: bool
    undone: bool
    site: str
    is_final: bool = False
    """A final change, such as a log entry, cannot be undone."""


def history(store: Store, most: int = 500, only: list[str] | None = None) -> list[Done]:
    """The latest changes, newest first."""
    reverse = aliased(Change)
    undone = select(reverse.id).where(reverse.undoes == Change.id).exists()
    query = select(Change, undone).order_by(col(Change.seq).desc()).limit(most)
    if only is not None:
        query = query.where(col(Change.id).in_(only))
    with store.session() as session:
        return [
            Done(
                change.id,
                change.at,
                change.who,
                change.summary,
                bool(change.undoes),
                bool(is_undone),
                change.site,
                change.final,
            )
            for change, is_undone in session.exec(query)
        ]


def own_history(store: Store) -> list[Done]:
    return history(store, only=store.mine[-_MOST_SEARCHED_FOR_UNDO:])


def next_to_undo(store: Store) -> Done:
    """The latest change still in force that this copy of the program made, never another desk's."""
    for done in own_history(store):
        if not done.undone and not done.is_undo:
            return done
    raise InputError(
        "There is nothing to undo since DutyDesk was opened", "F9, then h, can undo earlier changes."
    )


def undo_last(store: Store) -> str:
    return undo(store, next_to_undo(store).id)


def notices_issued(entries: Sequence[EntryData]) -> list[str]:
    """The ids of the notices that a change issued."""
    return [entry.record_id for entry in entries if entry.kind == Notice.table_name and entry.before is None]


def issued_heard_notice(store: Store, entries: Sequence[EntryData]) -> bool:
    """Whether a change issued a notice that someone has acknowledged. Undone, they would go on believing it."""
    return any(store.count(Tick, subject=notice_id) for notice_id in notices_issued(entries))


def undo(store: Store, change_id: str) -> str:
    """Append the reverse of a change to the journal, and return the summary of that reverse."""
    with store.change("", undoes=change_id) as pending, store.session() as session:
        change = session.exec(select(Change).where(Change.id == change_id)).one()
        if change.final:
            raise InputError(
                f"This cannot be undone: {change.summary}", "F9, then h, can undo an earlier change."
            )
        if history(store, only=[change_id])[0].undone:
            raise InputError(f"This has already been undone: {change.summary}")
        pending.summary = _undo_summary(session, change)
        pending.about = change.about  # so that it appears in the same log as the change
        entries = sorted(links(session.connection(), Entry.change_id, [change_id]), key=number_of)
        if issued_heard_notice(store, entries):
            raise InputError(NOTICE_STAYS)
        if len(entries) < change.size or any(entry.withheld for entry in entries):
            raise InputError(
                f"Only part of this has reached this site: {change.summary}", "Undo it where it was made."
            )
        if not all(map(has_known_fields, entries)):
            raise InputError(f"A newer DutyDesk made this: {change.summary}", "Undo it where it was made.")
        by_kind_and_record: dict[str, dict[str, list[EntryData]]] = defaultdict(lambda: defaultdict(list))
        for entry in entries:
            by_kind_and_record[entry.kind][entry.record_id].append(entry)
        removed = {
            kind.table().name: _reverse(store, kind, by_kind_and_record[kind.table().name])
            for kind in catalogue().record_kinds
        }
        _check_nothing_refers_to(store, removed)
    return pending.summary


def _built_on(store: Store, record_id: str) -> ConflictError:
    latest = revisions(store, [record_id])[0]
    return ConflictError(
        f"A later change builds on this one. It is: {latest.summary}",
        "Undo that first, or change things back on their own screen.",
    )


def _check_nothing_refers_to(store: Store, removed_by_table: dict[str, list[str]]) -> None:
    for table_name, record_ids in removed_by_table.items():
        for kind, field in children_of(table_name):
            for batch in batches(record_ids):
                if referring := store.find(kind, kind.table().c[field].in_(batch)):
                    raise _built_on(store, referring[0].id)


def _undo_summary(session: Session, change: Change) -> str:
    """Word the reverse of a change as undone or put back, followed by the summary of the original change.

    Each undo names the change that it undoes, so those ids lead back to the original. Reversing an odd number of
    undos puts the original back in force.
    """
    original = change
    undo_ids: set[str] = set()
    while original.undoes and original.id not in undo_ids:  # a damaged journal must not loop for ever
        undo_ids.add(original.id)
        earlier = session.exec(select(Change).where(Change.id == original.undoes)).first()
        if earlier is None:  # it has not reached this site, and `undo` goes on to refuse
            break
        original = earlier
    verb = PUT_BACK if len(undo_ids) % 2 else "Undid"
    return f"{verb}: {original.summary}"


def _reverse(store: Store, kind: type[Record], entries_by_record: dict[str, list[EntryData]]) -> list[str]:
    """Put the records of one kind back as they were, and return the ids of those that this removes."""
    stored = store.by_id(kind, entries_by_record)
    with store.transaction() as connection:
        graphs = trails(connection, entries_by_record)
    restored = []
    removed = []
    for record_id, entries in entries_by_record.items():
        graph = graphs[record_id]
        current = stored.get(record_id)
        if not _is_as_left_by(entries[-1], graph, kind, current):
            raise _built_on(store, record_id)
        first = entries[0]
        if first.before is not None:
            earlier_fields = (graph.seen[first.id] or {}) | first.before
            restored.append(read_record(kind, earlier_fields | {"id": record_id}).as_revision_of(current))
        elif current and not _also_made_elsewhere(first, graph):
            removed.append(current)
    store.remove(*removed)
    store.save(*restored)
    return [record.id for record in removed]


def _is_as_left_by(
    entry: EntryData, graph: RevisionGraph, kind: type[Record], current: Record | None
) -> bool:
    """Whether the stored record, or its absence, is just what this journal entry left."""
    if entry.id not in graph.seen:
        return False
    after = graph.seen[entry.id]
    current_fields = current and fields_of(current)
    fields_left = after and fields_of(read_record(kind, after))
    return current_fields == fields_left


def _also_made_elsewhere(creation: EntryData, graph: RevisionGraph) -> bool:
    """Whether another site made the same record on its own. If so, the record outlasts the undo."""
    roots = [entry for entry in graph.links.values() if not entry.follows]
    return not creation.follows and len(roots) > 1


@dataclass(frozen=True)
class Revision:
    at: datetime
    who: str
    summary: str
    kind: str
    record_id: str
    before: dict[str, Any] | None
    after: dict[str, Any] | None


def _changed_values(entry: Entry) -> dict[str, Any] | None:
    """The new values of the fields that an entry changed. Its `after` may hold unchanged fields as well."""
    if entry.after is None or entry.before is None:
        return entry.after
    return {name: value for name, value in entry.after.items() if name in entry.before}


def revisions(store: Store, record_ids: Sequence[str]) -> list[Revision]:
    """All that has happened to these records, latest first."""
    query = (
        select(Entry, Change)
        .join(Change)
        .where(col(Entry.record_id).in_(record_ids))
        .order_by(col(Entry.seq).desc())
    )
    with store.session() as session:
        return [
            Revision(
                change.at,
                change.who,
                change.summary,
                entry.kind,
                entry.record_id,
                entry.before,
                _changed_values(entry),
            )
            for entry, change in session.exec(query)
        ]


def records_in(store: Store, change_id: str, most: int = 50) -> list[str]:
    with store.session() as session:
        return list(session.exec(select(Entry.record_id).where(Entry.change_id == change_id).limit(most)))
