"""The app: its pages, the keys that work everywhere, and noticing another desk's changes."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from textual.binding import Binding

from models.contacts.directory import suggested_names
from models.desk import Desk
from models.errors import InputError
from models.overview.board import working_day
from models.overview.desks import OpenDesk
from models.people.person import Person
from tui import styles
from tui.forecast_link import ForecastLink
from tui.framework.base import Dialog, Framed, Live, Page
from tui.framework.shell import Shell, Tab
from tui.hub_link import HubLink
from tui.lifecycle import Lifecycle
from tui.screens.pages import TABS, load_page
from tui.widgets.actions import NAVIGATION

WATCH_SECONDS = 2
_AFTER_THE_KEY_SECONDS = 0.1


class _ShownState(NamedTuple):
    """All that can make the screen out of date without a key being pressed."""

    store_version: int
    minute: str
    hub_news: str
    hub_busy: bool
    backup_failed: bool
    fetches_ended: int


class DutyDesk(Shell):
    TITLE = "DutyDesk"
    CSS_PATH = Path(__file__).with_name("styles.tcss")
    ENABLE_COMMAND_PALETTE = False
    BINDINGS = [
        *(
            Binding(tab.key, f"go('{name}')", f"Go to {tab.title}", show=False, priority=True)
            for name, tab in TABS.items()
        ),
        Binding("ctrl+z", "undo", "Undo your last change", show=False),
        Binding("ctrl+l", "log_entry", "Add to the duty log", show=False, priority=True),
        Binding("ctrl+e", "emergency", "Start an incident within an incident", show=False, priority=True),
        Binding("ctrl+t", "switch_theme", "Switch between light and dark", show=False, priority=True),
        Binding("ctrl+y", "save_copied", "Save what you last copied as a file", show=False, priority=True),
        Binding("f1", "help", "Help", show=False, priority=True),
        Binding(
            "ctrl+p",
            "commands",
            "Find an action, person, team or incident",
            show=False,
            priority=True,
            group=NAVIGATION,
        ),
        Binding("ctrl+q", "quit", "Quit", show=False, priority=True),
    ]

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, working_day(desk))
        self.animation_level = "none"
        for theme in styles.THEMES:
            self.register_theme(theme)
        self.theme = "light" if desk.store.get_local("theme") == "light" else "dark"
        self.hub = HubLink(desk)
        self.forecast_link = ForecastLink(desk)
        self._seen: _ShownState | None = None
        self._version = 0
        self._minute_checked = ""
        self._lifecycle = Lifecycle(self)
        self._open_desk: OpenDesk | None = None
        desk.is_app = True
        if desk.site.live:
            desk.officer = desk.who  # it stays the same when another desk names its own
        self.read_site()

    async def on_mount(self) -> None:
        await self.open_first()
        self.set_interval(WATCH_SECONDS, self._watch)
        if self.is_headless:
            self.painted = True
        else:
            self._lifecycle.start()
        if self.desk.site.live and self.desk.site.revision:
            self._open_desk = OpenDesk(self.desk)
            if self._open_desk.is_unsure_of_officer:
                self._open_desk.note_key()
                self.ask_who_is_on_duty()
        _address, sync_every_minute = self.hub.settings
        if sync_every_minute:
            self.hub.start()

    def on_unmount(self) -> None:
        self.hub.close()
        self.forecast_link.stop()
        if self._open_desk:
            with suppress(InputError):
                self._open_desk.leave()

    def ask_who_is_on_duty(self) -> None:
        from tui.screens.overview.settings import officer_form

        self.push_screen(officer_form(self.desk), self.frame.done)

    def key_pressed(self) -> None:
        super().key_pressed()
        if self._open_desk and self._open_desk.note_key():
            self.set_timer(_AFTER_THE_KEY_SECONDS, self.ask_who_is_on_duty)

    async def open_first(self) -> None:
        await self.push_screen(self._page("board"))
        if not self.desk.site.revision:
            from tui.screens.overview.settings import FirstRun

            self.push_screen(FirstRun(self.desk), self.frame.done)

    @property
    def tabs(self) -> dict[str, Tab]:
        return {
            name: tab for name, tab in TABS.items() if not tab.procedure or self.desk.follows(tab.procedure)
        }

    def _state(self, resting: bool = False) -> _ShownState:
        """Read the present state. While `resting`, the database is asked only if it may have been written to."""
        store = self.desk.store
        if not (resting and store.untouched()):
            self._version = store.version()
        return _ShownState(
            self._version,
            self.desk.clock.time(self.desk.clock.now()),
            self.hub.said,
            self.hub.busy,
            self._lifecycle.backup_failed,
            self.forecast_link.fetches_ended,
        )

    def read_site(self) -> None:
        self._seen = self._state()
        self.desk.reload()
        self.marks = self._top_bar_marks()

    def _top_bar_marks(self) -> list[str]:
        desk = self.desk
        if desk.site.exercise:
            return ["EXERCISE"]
        marks = []
        if desk.site.sample:
            marks.append("SAMPLE DATA")
        elif desk.store.count(Person, sample=True):
            marks.append("SAMPLE PEOPLE")
        if desk.fixed_time:
            marks.append("CLOCK SET")
        if self.forecast_link.is_waiting:
            marks.append("FORECAST WAITING")
        elif self.forecast_link.failure:
            marks.append("FETCH FAILING")
        if self.hub.failed:
            marks.append("SYNC FAILING" if self.hub.is_folder else "HUB FAILING")
        if self._lifecycle.backup_failed:
            marks.append("BACKUP FAILING")
        return marks

    def _watch(self) -> None:
        """Repaint only when the minute or the database has changed. The timer can still fire while quitting."""
        if not self.is_running or not self.screen_stack or not isinstance(self.screen, Framed):
            return
        with self.frame.reporting():
            self.desk.training.keep_time()
            state = self._state(resting=True)
            if state.minute != self._minute_checked:
                self._minute_checked = state.minute
                self.forecast_link.start_if_due()
            if state == self._seen:
                return
            if isinstance(self.screen, Live):
                self.screen.reload()
            else:
                self._seen = state
                self.screen.query("TopBar").refresh()

    def page_class(self, name: str) -> type[Page]:
        return load_page(name)

    def log_dialog(self, about: str, on: str) -> Dialog:
        from tui.screens.logbook.log import LogPanel

        return LogPanel(about, on)

    def history_dialog(self, record_ids: Sequence[str]) -> Dialog:
        from tui.screens.overview.history import record_history

        return record_history(self.desk, record_ids)

    def contact_names(self, centres: bool) -> list[str]:
        return suggested_names(self.desk, centres)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "emergency":
            return self.desk.follows("standing-teams")
        if action == "save_copied":
            return bool(self.clipboard)
        if action == "go":
            page_name = parameters[0]
            return page_name in self.tabs and bool(self.desk.site.revision)
        return True

    def action_undo(self) -> None:
        from models.overview.history import undo_last
        from models.overview.undoing_calls import has_passed_calls
        from tui.screens.overview.history import ask_about_undone_calls

        if has_passed_calls(self.desk.store):
            self.push_screen(ask_about_undone_calls(self.desk), self.frame.done)
        else:
            with self.desk.following_officer():
                summary = undo_last(self.desk.store)
            self.frame.done(summary)

    def action_log_entry(self) -> None:
        from tui.screens.logbook.log import EntryForm

        if not isinstance(self.screen, EntryForm) and self.desk.site.revision:
            self.push_screen(EntryForm(self.desk, about=self._record_in_view()), self.frame.done)

    def _record_in_view(self) -> str:
        """The id of the incident or team on the topmost screen that shows one, or an empty string."""
        for screen in reversed(self.screen_stack):
            if isinstance(screen, Framed) and screen.about:
                return screen.about
        return ""

    def action_emergency(self) -> None:
        from models.standing.emergencies import Emergency
        from tui.screens.standing.emergency import EmergencyCard, EmergencyForm

        async def open_card(emergency: Emergency | None) -> None:
            if emergency:
                await self.push_screen(EmergencyCard(emergency).then("calls"))

        if not isinstance(self.screen, EmergencyForm):
            self.push_screen(EmergencyForm(self.desk), open_card)

    def action_save_copied(self) -> None:
        from models.documents.issuing import save_copied

        self.frame.done(f"Saved {save_copied(self.desk, self.clipboard)}")

    def action_switch_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"
        self.desk.store.set_local("theme", self.theme)

    def action_help(self) -> None:
        from tui.screens.overview.help import Help

        if isinstance(self.screen, Help):
            self.pop_screen()
        else:
            self.push_screen(Help(self))

    def action_commands(self) -> None:
        from tui.screens.overview.palette import Palette, Wanted

        async def chosen(wanted: Wanted | None) -> None:
            if wanted:
                await wanted.carry_out(self)

        if not isinstance(self.screen, Palette):
            self.push_screen(Palette(self), chosen)

    async def action_quit(self) -> None:
        self.keep_drafts()
        self.exit()

    @property
    def failure(self) -> Exception | None:
        return self._exception

    def _handle_exception(self, error: Exception) -> None:
        """Keep the drafts, and stop Textual printing a traceback, whose local values hold people's details."""
        with suppress(Exception):
            self.keep_drafts()
        super()._handle_exception(error)
        self._exit_renderables.clear()
