"""What is not needed every hour: the officer on duty, history, doctrine and settings."""

from textual.app import ComposeResult
from textual.binding import Binding

from models.documents.document import Document
from models.overview.handover import handover_note, keep_remarks, own_remarks
from models.overview.reference import reference
from tui import styles
from tui.framework.base import Page
from tui.framework.dialogs import Reader
from tui.framework.document import DocumentView
from tui.framework.form import Answers, Form
from tui.screens.overview.history import HistoryPicker
from tui.screens.overview.settings import officer_form, settings_form
from tui.screens.readiness.centres import CentresPanel
from tui.widgets.actions import NAVIGATION, Opener
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line

_REMARK_LINES = 8
# By its key, each item's action, its title, and what it is for.
_ITEMS = {
    "o": ("officer", "Officer on duty", "Say who is at this desk now"),
    "L": ("log", "Duty log", "Read, search, correct and print it"),
    "n": ("handover", "Handover note", "What the next duty officer needs to know"),
    "p": ("contacts", "Contacts", "Controllers, commanders and centres, with their numbers"),
    "x": ("exchange", "Exchange", "Records to and from other sites, and conflicts"),
    "f": ("sources", "Forecast sources", "Where the forecast is fetched from, and how often"),
    "m": ("roads", "Roads and maps", "Closed roads, known drive times, and your own maps"),
    "c": ("centres", "Centres", "Mark an ICC unserviceable, or restore it"),
    "h": ("history", "History", "Every change, with who and when; undo any of them"),
    "r": ("training", "Training", "Scenarios and drills, apart from live records"),
    "b": ("safekeeping", "Backups", "Back up, restore, check, or export everything"),
    "d": ("doctrine", "Doctrine", "The rules in use, their clauses and versions"),
    "s": ("settings", "Settings", "The site, its profile, and what is estimated"),
    "t": ("app.switch_theme", "Theme", "Switch between light and dark"),
}


def _opener(key: str, action: str, title: str, what: str) -> Opener:
    in_lower_case = what[0].lower() + what[1:]
    return Opener(key, action, f"{title}: {in_lower_case}", show=False)


class MorePage(Page):
    TAB = "more"
    HELP = "Choose with the arrows and Enter, or press the letter."
    BINDINGS = [
        Binding("enter", "choose", "open", group=NAVIGATION),
        *(_opener(key, action, title, what) for key, (action, title, what) in _ITEMS.items()),
    ]

    def body(self) -> ComposeResult:
        self._grid = Grid()
        yield self._grid

    def load(self) -> None:
        lines = [
            Line(action, [styles.heading(key), title, styles.quiet(what)])
            for key, (action, title, what) in _ITEMS.items()
            if self.check_action(action, ())
        ]
        self._grid.show([Column("", 2), Column("", 18), Column("", 40, 1)], lines)

    def next_step(self) -> styles.Words:
        return styles.quiet(f"Records are in {self.desk.path}")

    async def action_choose(self) -> None:
        await self.run_action(self._grid.key)

    def action_officer(self) -> None:
        self.open(officer_form(self.desk))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("centres", "sources") or self.desk.follows("readiness")

    def action_training(self) -> None:
        self.app.exit("training")

    def action_exchange(self) -> None:
        from tui.screens.exchange.card import ExchangeCard

        self.open(ExchangeCard())

    def action_safekeeping(self) -> None:
        from tui.screens.backup.card import BackupCard

        self.open(BackupCard())

    def action_conflicts(self) -> None:
        from tui.screens.exchange.conflicts import ConflictsPanel

        self.open(ConflictsPanel(self.app.subject))

    def action_contacts(self) -> None:
        from tui.screens.contacts.panel import ContactsPanel

        self.open(ContactsPanel())

    def action_sources(self) -> None:
        from tui.screens.readiness.fetch import FetchPanel

        self.open(FetchPanel())

    def action_roads(self) -> None:
        from tui.screens.places.roads import RoadsPanel

        self.open(RoadsPanel())

    def action_centres(self) -> None:
        self.open(CentresPanel())

    def action_handover(self) -> None:
        def show(note: Document | None) -> None:
            if note:
                view = DocumentView(note)
                self.app.push_screen(view, lambda _: ask_who_takes_over(view.was_issued))

        def ask_who_takes_over(was_issued: bool) -> None:
            if was_issued:
                self.action_officer()

        def write(answers: Answers) -> Document:
            keep_remarks(self.desk, list(answers.values()))
            return handover_note(self.desk)

        hint = "The rest is filled in for you. Ctrl+S shows the note."
        questions = [Question("0", "Anything to add", hint)]
        questions += [Question(str(index), "", hint) for index in range(1, _REMARK_LINES)]
        initial = {str(index): line for index, line in enumerate(own_remarks(self.desk))}
        self.app.push_screen(Form("Handover note", questions, initial, write), show)

    def action_settings(self) -> None:
        self.open(settings_form(self.desk))

    def action_doctrine(self) -> None:
        text: list[styles.Words] = []
        for heading, lines in reference(self.desk):
            text += [styles.heading(heading), *lines, ""]
        self.open(Reader("Doctrine", text))

    def action_history(self) -> None:
        self.open(HistoryPicker(self.desk))
