"""Undoing a change that people were told of. The record of the telling is undone first, but it did take place."""

from collections.abc import Mapping, Sequence
from itertools import takewhile

from models.calls.call import Call
from models.logbook.checklists import Tick
from models.overview.history import (
    NOTICE_STAYS,
    Done,
    issued_heard_notice,
    next_to_undo,
    notices_issued,
    own_history,
    undo,
)
from models.readiness.decisions import DayNote, ReadinessDecision
from models.roster.seats import Duty
from models.store.journal import Entry
from models.store.revision_graph import EntryData, links
from models.store.store import Store

_CONFIRMATION_FIELDS = {"confirmed_at", "confirmed_with"}


def _entries_of(store: Store, change_id: str) -> list[EntryData]:
    with store.transaction() as connection:
        return list(links(connection, Entry.change_id, [change_id]))


def _reports_shortfall(entry: EntryData, values: Mapping[str, object] | None) -> bool:
    return entry.kind == DayNote.table_name and bool((values or {}).get("short"))


def _is_telling(entries: Sequence[EntryData]) -> bool:
    """Whether a change is about what someone was told: a call, a tick that passed facts on, or a confirmation."""
    return _is_confirmation(entries) or any(
        entry.kind == Call.table_name
        or _reports_shortfall(entry, entry.after)
        or (entry.kind == Tick.table_name and (entry.after or {}).get("said"))
        for entry in entries
    )


def _is_confirmation(entries: Sequence[EntryData]) -> bool:
    return bool(entries) and all(
        entry.before and entry.before.keys() <= _CONFIRMATION_FIELDS for entry in entries
    )


def _takes_back_telling(entries: Sequence[EntryData]) -> bool:
    """Whether an undo removed calls, or ticks that had passed facts on, and did nothing else.

    A call may have stored the hours that its person had worked, which go with it. Ticks that were made together
    count if any of them passed facts on.
    """
    if entries and all(entry.kind == Tick.table_name for entry in entries):
        return any((entry.before or {}).get("said") for entry in entries)
    return any(entry.kind != Duty.table_name for entry in entries) and all(
        (entry.kind in (Call.table_name, Duty.table_name) and entry.after is None)
        or _reports_shortfall(entry, entry.before)
        or (entry.kind == Tick.table_name and (entry.before or {}).get("said"))
        for entry in entries
    )


def _undos_on_the_way(store: Store) -> tuple[list[Done], list[str]]:
    """The latest undos of calls and ticks, and the ids of the decisions whose confirmation was undone on the way.

    The state still believes what it last confirmed, however many other changes have been undone since.
    """
    undos = []
    decision_ids = []
    is_unbroken = True
    for done in takewhile(lambda each: each.is_undo, own_history(store)):
        entries = _entries_of(store, done.id)
        if _is_confirmation(entries):
            decision_ids += [entry.record_id for entry in entries]
        elif is_unbroken and _takes_back_telling(entries):
            undos.append(done)
        else:
            is_unbroken = False
    return undos, decision_ids


def has_passed_calls(store: Store) -> bool:
    """Whether the next undo reaches an earlier change, after passing back through what people were told."""
    upcoming = next_to_undo(store)
    entries = _entries_of(store, upcoming.id)
    if upcoming.is_final or _is_telling(entries):
        return False
    undos, decision_ids = _undos_on_the_way(store)
    restores_confirmation = any(
        entry.record_id in decision_ids and (entry.before or {}).get("confirmed_at") for entry in entries
    )
    return bool(undos) or restores_confirmation


def tellings_to_put_back(store: Store) -> int:
    """How many undone calls and ticks `undo_last_keeping_calls` would put back."""
    undos, _ = _undos_on_the_way(store)
    return len(undos)


def is_notice_next(store: Store) -> bool:
    """Whether the next undo would take back the issuing of a notice."""
    return bool(notices_issued(_entries_of(store, next_to_undo(store).id)))


def undo_last_keeping_calls(store: Store) -> str:
    """Put back the calls and ticks that were undone on the way to a change, and then undo that change.

    A decision is left unconfirmed, since the state last agreed to what is now undone.
    """
    undos, decision_ids = _undos_on_the_way(store)
    entries = _entries_of(store, next_to_undo(store).id)
    for done in undos:
        undo(store, done.id)
    if issued_heard_notice(store, entries):
        return NOTICE_STAYS
    summary = f"{undo(store, entries[0].change_id)}. What people were told is kept"
    if confirmed := [each for each in store.find(ReadinessDecision, id=decision_ids) if each.confirmed_at]:
        with store.change("To be confirmed with the state again, after an undo"):
            store.save(*(each.replace(confirmed_with="", confirmed_at=None) for each in confirmed))
        summary += ". Confirm it with the state again"
    return summary
