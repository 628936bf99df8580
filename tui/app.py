"""The app: its pages, the keys that work everywhere, and noticing another desk's changes."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from textual.binding import Binding
from textual.screen import Screen

from models.board import working_day
from models.desk import Desk
from models.errors import InputError
from models.progress import reporting
from models.roster.people import Person
from tui import look
from tui.hub_link import HubLink
from tui.screens.base import Dialog, Framed, Live, Page
from tui.type_ahead import TypeAhead
from tui.upkeep import Upkeep

T = TypeVar("T")
WATCH_SECONDS = 2
_KEY_NAMES = {"escape": "Esc", "enter": "Enter", "pageup": "PgUp", "pagedown": "PgDn", "tab": "Tab"}


@dataclass(frozen=True)
class Tab:
    key: str
    title: str
    procedure: str = ""


TABS = {
    "board": Tab("f2", "Board"),
    "forecast": Tab("f3", "Forecast", "readiness"),
    "readiness": Tab("f4", "Readiness", "readiness"),
    "roster": Tab("f5", "Roster", "readiness"),
    "people": Tab("f6", "People"),
    "teams": Tab("f7", "Teams", "strike-teams"),
    "incidents": Tab("f8", "Incidents", "incidents"),
    "more": Tab("f9", "More"),
    "standing": Tab("f12", "On call", "standing-teams"),
}


class DutyDesk(TypeAhead):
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
        Binding("f1", "help", "Help", show=False, priority=True),
        Binding("ctrl+p", "commands", "Find an action, person, team or incident", show=False, priority=True),
        Binding("ctrl+q", "quit", "Quit", show=False, priority=True),
    ]

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.animation_level = "none"
        for theme in look.THEMES:
            self.register_theme(theme)
        self.theme = "light" if desk.store.recall("theme") == "light" else "dark"
        # Where the officer is working, carried from page to page.
        self.day: date = working_day(desk)
        self.region = desk.site.region
        self.subject = ""
        self.leaving = False
        """Screens that are only being passed on the way out need not load."""
        self.then = ""
        """An action for the next page to run, once it has loaded."""
        self.marks: list[str] = []
        self.hub = HubLink(desk)
        self._seen: object = None
        self._version = 0
        self.painted = False
        self._upkeep = Upkeep(self)
        self.read_site()

    async def on_mount(self) -> None:
        await self.open_first()
        self.set_interval(WATCH_SECONDS, self._watch)
        self.painted |= self.is_headless
        if not self.is_headless:
            self._upkeep.start()
        if self.hub.settings[1]:
            self.hub.start()

    def post_display_hook(self) -> None:
        self.painted |= not self._batch_count  # Textual holds back what is drawn while it is starting

    def on_unmount(self) -> None:
        self.hub.close()

    def guidance(self) -> str:
        """In an exercise, what to do next."""
        return ""

    def keep_time(self) -> None:
        """In an exercise, moves its clock on."""

    def judge_form(self, day: date) -> Dialog:
        """In an exercise, asks for a level while its recommendation is hidden."""
        raise NotImplementedError

    async def open_first(self) -> None:
        await self.push_screen(self._page("board"))
        if not self.desk.site.revision:
            from tui.screens.settings import FirstRun

            self.push_screen(FirstRun(self.desk), self.frame.done)

    @property
    def frame(self) -> Framed:
        assert isinstance(self.screen, Framed)
        return self.screen

    @property
    def tabs(self) -> dict[str, Tab]:
        return {
            name: tab for name, tab in TABS.items() if not tab.procedure or self.desk.follows(tab.procedure)
        }

    def _state(self, resting: bool = False) -> object:
        store = self.desk.store
        self._version = self._version if resting and store.untouched() else store.version()
        return (
            self._version,
            self.desk.clock.time(self.desk.clock.now()),
            self.hub.said,
            self.hub.busy,
            self._upkeep.backup_failed,
        )

    def read_site(self) -> None:
        desk = self.desk
        self._seen = self._state()
        desk.reload()
        sample = (
            "SAMPLE DATA"
            if desk.site.sample
            else "SAMPLE PEOPLE" * bool(desk.store.count(Person, sample=True))
        )
        self.marks = [mark for mark in (sample, "CLOCK SET" if desk.fixed_time else "") if mark]
        self.marks += ["HUB FAILING"] * self.hub.failed + ["BACKUP FAILING"] * self._upkeep.backup_failed
        if desk.site.exercise:
            self.marks = ["EXERCISE"]

    def _watch(self) -> None:
        """Repaint only when the minute or the database has changed."""
        if not self.screen_stack or not isinstance(self.screen, Framed):
            return
        with self.frame.reporting():
            self.keep_time()
            if (state := self._state(resting=True)) == self._seen:
                return
            if isinstance(self.screen, Live):
                self.screen.reload()
            else:
                self._seen = state
                self.screen.query("TopBar").refresh()

    def page_class(self, name: str) -> type[Page]:
        found: type[Page] = getattr(import_module(f"tui.screens.{name}"), f"{name.title()}Page")
        return found

    def _page(self, name: str) -> Screen[Any]:
        if not self.is_screen_installed(name):
            self.install_screen(self.page_class(name)(), name)
        return self.get_screen(name)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "emergency":
            return self.desk.follows("standing-teams")
        return action != "go" or (parameters[0] in self.tabs and bool(self.desk.site.revision))

    async def action_go(self, name: str) -> None:
        """From anywhere. A form that is left open keeps its draft."""
        self.keep_drafts()
        self.leaving = True
        while isinstance(self.screen, Dialog):
            await self.pop_screen()
        self.leaving = False
        if self.screen is not self._page(name):
            await self.switch_screen(self._page(name))
        elif isinstance(self.screen, Live):
            self.screen.reload()

    async def run_action(self, *args: Any, **kwargs: Any) -> bool:
        try:
            return await super().run_action(*args, **kwargs)
        except InputError as error:
            self.frame.say(look.bad(str(error)))
            return True

    async def work(self, doing: str, job: Callable[[], T]) -> T:
        """Do something slow off the screen's thread. Keys typed meanwhile wait their turn."""
        frame = self.frame
        frame.say(f"{doing}…")
        loop = asyncio.get_running_loop()
        with reporting(lambda text: loop.call_soon_threadsafe(frame.say, f"{text or doing}…")):
            result = await asyncio.to_thread(job)
        frame.say()
        return result

    def key_pressed(self) -> None:
        if self.screen_stack and isinstance(self.screen, Framed):
            self.screen.forget_news()

    def live_keys(self) -> list[Binding]:
        """The bindings that work now, one for each action: Enter first, then a screen's own, and Esc last."""
        found: dict[tuple[int, str], tuple[bool, bool, bool, Binding]] = {}
        for node, binding, enabled, _ in self.screen.active_bindings.values():
            if enabled and not binding.system:
                own = [each.action for each in type(node).BINDINGS if isinstance(each, Binding)]
                rank = (
                    binding.key == "escape",
                    binding.key not in ("enter", "ctrl+s"),
                    binding.action not in own,
                )
                found.setdefault((id(node), binding.action), (*rank, binding))
        return [each[-1] for each in sorted(found.values(), key=lambda each: each[:-1])]

    def get_key_display(self, binding: Binding) -> str:
        shown = binding.key_display or _KEY_NAMES.get(binding.key) or super().get_key_display(binding)
        return shown.upper() if shown[0] == "f" and shown[1:].isdigit() else shown

    def action_undo(self) -> None:
        from models.history import undo_last

        self.frame.done(undo_last(self.desk.store))

    def action_log_entry(self) -> None:
        from tui.screens.log import EntryForm

        if not isinstance(self.screen, EntryForm) and self.desk.site.revision:
            about = [
                screen.about for screen in self.screen_stack if isinstance(screen, Framed) and screen.about
            ]
            self.push_screen(EntryForm(self.desk, about=about[-1] if about else ""), self.frame.done)

    def action_emergency(self) -> None:
        from tui.screens.standing.emergency import EmergencyCard, EmergencyForm

        if not isinstance(self.screen, EmergencyForm):
            self.push_screen(
                EmergencyForm(self.desk),
                lambda made: made and self.push_screen(EmergencyCard(made).then("calls")),
            )

    def action_switch_theme(self) -> None:
        self.theme = "light" if self.theme == "dark" else "dark"
        self.desk.store.remember("theme", self.theme)

    def action_help(self) -> None:
        from tui.screens.help import Help

        self.pop_screen() if isinstance(self.screen, Help) else self.push_screen(Help(self))

    def action_commands(self) -> None:
        from tui.screens.palette import Palette, Wanted

        async def chosen(wanted: Wanted | None) -> None:
            if wanted:
                await wanted.carry_out(self)

        if not isinstance(self.screen, Palette):
            self.push_screen(Palette(self), chosen)

    def keep_drafts(self) -> None:
        for screen in self.screen_stack:
            if hasattr(screen, "keep_draft"):
                screen.keep_draft()

    async def action_quit(self) -> None:
        self.keep_drafts()
        self.exit()

    @property
    def failure(self) -> Exception | None:
        return self._exception

    def _handle_exception(self, error: Exception) -> None:
        """Textual would print a traceback with every local value, and so people's details."""
        with suppress(Exception):
            self.keep_drafts()
        super()._handle_exception(error)
        self._exit_renderables.clear()
