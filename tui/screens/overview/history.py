"""Every change, with a way to undo one; and all that has happened to one record."""

from collections.abc import Iterator, Sequence
from functools import cache

from textual.binding import Binding

from models.desk import Desk
from models.documents.values import shown
from models.errors import InputError
from models.exchange.describing import last_known, title
from models.overview.history import (
    Done,
    Revision,
    history,
    next_to_undo,
    records_in,
    revisions,
    undo,
    undo_last,
)
from models.overview.undoing_calls import is_notice_next, tellings_to_put_back, undo_last_keeping_calls
from tui import styles
from tui.framework.dialogs import Picker, Reader
from tui.widgets.grid import Column, Line
from tui.widgets.prose import Item, Paragraph

_LONGEST_VALUE = 300
_MOST_REVISIONS = 300


def _story(desk: Desk, record_ids: Sequence[str]) -> Iterator[Paragraph]:
    """Tell what has happened to these records, latest first, under a heading for each change."""

    @cache
    def title_of(record_id: str) -> str:
        return title(desk, last_known(desk, record_id))

    previous_change = None
    for revision in revisions(desk.store, record_ids)[:_MOST_REVISIONS]:
        change = (revision.at, revision.summary)
        if change != previous_change:
            yield ""
            yield styles.joined(styles.heading(desk.clock.stamp(revision.at)), revision.who, between="  ")
            yield styles.strong(revision.summary)
        previous_change = change
        if len(record_ids) > 1:
            name = title_of(revision.record_id)
            yield styles.heading(f" {name[0].upper()}{name[1:]}")
        yield from _field_changes(desk, revision)


def _field_changes(desk: Desk, revision: Revision) -> Iterator[Paragraph]:
    if revision.after is None:
        yield f"  The {revision.kind.replace('_', ' ')} was removed."
        return
    for name, value in revision.after.items():
        if name.endswith(("_id", "data")):  # links and files' contents mean nothing to a reader
            continue
        label = styles.quiet(f"  {name.replace('_', ' ')}: ")
        new = shown(desk.clock, value)[:_LONGEST_VALUE]
        if revision.before:
            old = shown(desk.clock, revision.before.get(name))[:_LONGEST_VALUE]
            yield Item(label, f"{old or 'nothing'} → {new or 'nothing'}")
        elif value:
            yield Item(label, new)


def record_history(desk: Desk, record_ids: Sequence[str]) -> Reader:
    story = list(_story(desk, record_ids))
    if not story:
        raise InputError("There is no record here", "History, under More, has every change.")
    return Reader("The history of this record, latest first", story[1:])


class HistoryPicker(Picker):
    BINDINGS = [
        Binding("ctrl+o", "records", "its records", tooltip="The history of the records that it changed")
    ]

    def __init__(self, desk: Desk) -> None:
        sites = desk.site_names()

        def cells(done: Done) -> list[styles.Words]:
            who: styles.Words = done.who
            if done.site != desk.store.site_id:
                who = styles.warn(sites.get(done.site, done.who))
            what: styles.Words = done.summary
            if done.undone:
                what = styles.quiet(f"(undone) {done.summary}")
            return [desk.clock.stamp(done.at), who, what]

        super().__init__(
            "History: the latest changes first. Enter offers to undo one",
            [Column("When", 16), Column("Who", 13, 1), Column("What", 44, 5)],
            [Line(done, cells(done)) for done in history(desk.store)],
            empty="Nothing has been changed yet.",
            explain=lambda done: done.summary,
        )

    def action_records(self) -> None:
        if done := self.grid.key:
            self.app.push_screen(record_history(self.desk, records_in(self.desk.store, done.id)))

    def action_choose(self) -> None:
        def undone(summary: str | None) -> None:
            if summary:
                self.dismiss(summary)

        if done := self.grid.key:
            text: list[styles.Words] = [
                done.summary,
                styles.quiet(f"{done.who}, {self.desk.clock.stamp(done.at)}"),
            ]
            confirm = Reader("Undo this change?", text, lambda: _undo(self.desk, done.id), "Enter undoes it.")
            self.app.push_screen(confirm, undone)


def _undo(desk: Desk, change_id: str) -> str:
    with desk.following_officer():
        return undo(desk.store, change_id)


def ask_about_undone_calls(desk: Desk) -> Picker:
    """Before an undo reaches the change that some calls were about, ask whether those calls took place."""
    store = desk.store
    change = next_to_undo(store).summary
    keep = "Undo the change, and list who must be told again"
    if is_notice_next(store):
        keep = "Keep the notice, and their acknowledgements"
    lines = [
        Line("keep", [f"Yes, they were told. {keep}"]),
        Line("drop", ["No, that was recorded by mistake. Undo the change"]),
    ]

    about = f"The change: {change}. Esc leaves it as it is."
    undone = tellings_to_put_back(store)

    def explain(answer: str) -> str:
        if answer != "keep" or undone < 2:
            return about
        return f"Your last {undone} undos took back who was told. Yes restores all of that. {about}"

    def go_on(answer: str) -> str:
        with desk.following_officer():
            return undo_last_keeping_calls(store) if answer == "keep" else undo_last(store)

    return Picker(
        "Was anyone really told of the change that you are about to undo?",
        [Column("", 20, 1)],
        lines,
        go_on,
        explain=explain,
    )
