"""The note for the next duty officer: what is due, what stands, and what has lately been done."""

import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import groupby
from typing import NamedTuple

from models.calls.listing import call_list
from models.calls.sheet import news_sections
from models.common.catalogue import catalogue
from models.desk import Desk
from models.documents.document import Block, Bullets, Document, Section, Table
from models.overview.due import due_list_with
from models.overview.history import PUT_BACK, Done, history
from models.week.ahead import shortfalls_ahead

LATELY = timedelta(hours=12)
MOST_CHANGES = 30
_ROUTINE = re.compile(r"^(Gave|Ticked|Asked|Stood down|Changed the draft)\b|\b(confirmed|arrived), for ")
"""Finds the kind of a change that is made many times over."""


class _Remarks(NamedTuple):
    written: float = 0
    """In seconds since the epoch."""
    lines: Sequence[str] = ()
    who: str = ""


def _stored_remarks(desk: Desk) -> _Remarks:
    return _Remarks(*desk.store.get_local("handover remarks") or ())


def remarks_of(desk: Desk) -> list[str]:
    """The outgoing officer's remarks, which are kept until the next officer's shift is over."""
    remarks = _stored_remarks(desk)
    age_seconds = desk.clock.now().timestamp() - remarks.written
    return list(remarks.lines) if age_seconds < LATELY.total_seconds() else []


def own_remarks(desk: Desk) -> list[str]:
    """The kept remarks, unless another officer wrote them."""
    return remarks_of(desk) if _stored_remarks(desk).who in ("", desk.who) else []


def keep_remarks(desk: Desk, lines: Sequence[str]) -> None:
    """Remarks that are saved again as they were keep the time at which they were written."""
    written = [line for line in lines if line]
    if written and written == own_remarks(desk):
        return
    remarks = _Remarks(desk.clock.now().timestamp(), written, desk.who)
    desk.store.set_local("handover remarks", tuple(remarks))


def _remarks_section(desk: Desk, lines: Sequence[str]) -> Section:
    remarks = _stored_remarks(desk)
    written = desk.clock.stamp(datetime.fromtimestamp(remarks.written, UTC))
    by = f" by {remarks.who}" if remarks.who else ""
    return Section("Remarks", [Bullets(lines), f"Written {written}{by}."])


def handover_note(desk: Desk) -> Document:
    clock = desk.clock
    sections = []
    if remarks := remarks_of(desk):
        sections.append(_remarks_section(desk, remarks))
    sections.append(_due_section(desk))
    sections += news_sections(clock, call_list(desk))
    shared, *procedures = catalogue().subjects()
    for subject in (*procedures, shared):
        sections += subject.handover(desk)
    if changes := _changes_section(desk):
        sections.append(changes)
    return Document("Handover note", f"{desk.site.name}, {clock.date(clock.today())}", sections)


def _due_section(desk: Desk) -> Section:
    rows = []
    for item in due_list_with(desk, shortfalls_ahead(desk)):
        if not item.done:
            when = desk.clock.stamp(item.at) if item.at else "Now"
            rows.append([f"OVERDUE, {when}" if item.overdue(desk.clock.now()) else when, item.text])
    if not rows:
        return Section("Due", ["Nothing."])
    return Section("Due", [Table(["When", "What"], rows)])


def _routine_kind(done: Done) -> str:
    found = _ROUTINE.search(done.summary)
    is_undo = done.summary.startswith("Undid")
    return found.group() if found and not is_undo else ""


def _as_first_done(done: Done) -> str:
    """A change that was undone and put back reads as the change itself. Older journals call that "Redid"."""
    return done.summary.removeprefix(f"{PUT_BACK}: ").removeprefix("Redid: ")


def _with_runs_joined(changes: Sequence[Done]) -> Iterator[tuple[Done, str]]:
    """Each change with its words. A run of ticks, calls or plans given out takes one line."""
    for kind, group in groupby(changes, key=_routine_kind):
        run = list(group)
        if kind and len(run) > 2:
            yield run[0], f"{_as_first_done(run[0])} (and {len(run) - 1} more like it)"
        else:
            yield from ((done, _as_first_done(done)) for done in run)


def _changes_section(desk: Desk) -> Section | None:
    clock = desk.clock
    in_force = [done for done in history(desk.store) if not done.undone]
    recent = [done for done in in_force if clock.now() - done.at < LATELY]
    if not recent:
        return None
    rows = [[clock.time_or_stamp(done.at), done.who, text] for done, text in _with_runs_joined(recent)]
    blocks: list[Block] = [Table(["When", "Who", "What"], rows[:MOST_CHANGES])]
    if len(rows) > MOST_CHANGES:
        blocks.append("History has the earlier ones.")
    return Section("Latest changes, in the last 12 hours", blocks)
