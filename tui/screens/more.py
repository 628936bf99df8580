"""What is not needed every hour: the officer on duty, history, doctrine and settings."""

from textual.app import ComposeResult
from textual.binding import Binding

from models.documents.document import Document
from models.handover import handover_note
from models.history import Done, history, undo
from models.reference import reference
from tui import look
from tui.screens.base import Page
from tui.screens.centres import CentresPanel
from tui.screens.dialogs import Picker, Reader
from tui.screens.document import DocumentView
from tui.screens.form import Answers, Form
from tui.screens.settings import officer_form, settings_form
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line

_ITEMS = {
    "o": ("officer", "Officer on duty", "Say who is at this desk now"),
    "n": ("handover", "Handover note", "What the next duty officer needs to know"),
    "c": ("centres", "Centres", "Mark an ICC unserviceable, or restore it"),
    "h": ("history", "History", "Every change, with who and when; undo any of them"),
    "d": ("doctrine", "Doctrine", "The rules in use, their clauses and versions"),
    "s": ("settings", "Settings", "The site, its profile, and what is estimated"),
    "t": ("app.switch_theme", "Theme", "Switch between light and dark"),
}


class MorePage(Page):
    TAB = "more"
    HELP = "Choose with the arrows and Enter, or press the letter."
    BINDINGS = [
        Binding("enter", "choose", "open"),
        *(
            Binding(key, action, f"{title}: {what.lower()}", show=False)
            for key, (action, title, what) in _ITEMS.items()
        ),
    ]

    def body(self) -> ComposeResult:
        self._grid = Grid()
        yield self._grid

    def load(self) -> None:
        lines = [
            Line(action, [look.heading(key), title, look.quiet(what)])
            for key, (action, title, what) in _ITEMS.items()
            if self.check_action(action, ())
        ]
        self._grid.show([Column("", 2), Column("", 18), Column("", 40, 1)], lines)

    def next_step(self) -> look.Words:
        return look.quiet(f"Records are in {self.desk.path}")

    async def action_choose(self) -> None:
        await self.run_action(self._grid.key)

    def action_officer(self) -> None:
        self.open(officer_form(self.desk))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "centres" or self.desk.follows("readiness")

    def action_centres(self) -> None:
        self.open(CentresPanel())

    def action_handover(self) -> None:
        def show(note: Document | None) -> None:
            if note:
                self.open(DocumentView(note))

        def write(answers: Answers) -> Document:
            self.desk.store.remember("handover remarks", answers["remarks"] or None)
            return handover_note(self.desk, **answers)

        question = Question(
            "remarks", "Anything to add", "The rest is filled in for you. Enter shows the note."
        )
        initial = {"remarks": self.desk.store.recall("handover remarks")}
        self.app.push_screen(Form("Handover note", [question], initial, write), show)

    def action_settings(self) -> None:
        self.open(settings_form(self.desk))

    def action_doctrine(self) -> None:
        text: list[look.Words] = []
        for heading, lines in reference(self.desk):
            text += [look.heading(heading), *lines, ""]
        self.open(Reader("Doctrine", text))

    def action_history(self) -> None:
        clock, store = self.desk.clock, self.desk.store

        def cells(done: Done) -> list[look.Words]:
            return [
                clock.stamp(done.at),
                done.who,
                look.quiet(f"(undone) {done.summary}") if done.undone else done.summary,
            ]

        def confirm(done: Done | None) -> None:
            if done:
                text: list[look.Words] = [done.summary, look.quiet(f"{done.who}, {clock.stamp(done.at)}")]
                self.open(Reader("Undo this change?", text, lambda: undo(store, done.id), "Enter undoes it."))

        picker = Picker(
            "History: the latest changes first. Enter offers to undo one",
            [Column("When", 16), Column("Who", 13, 1), Column("What", 44, 5)],
            [Line(done, cells(done)) for done in history(store)],
            empty="Nothing has been changed yet.",
            explain=lambda done: done.summary,
        )
        self.app.push_screen(picker, confirm)
