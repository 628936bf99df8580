"""The part of the app that screens rely on. It knows no particular screen: `tui.app` supplies those."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, TypeVar

from textual.binding import Binding
from textual.screen import Screen

from models.common.progress import reporting
from models.desk import Desk
from models.errors import InputError
from tui import styles
from tui.framework.base import Dialog, Framed, Live, Page
from tui.framework.clipboard import copy_and_check
from tui.framework.type_ahead import TypeAhead
from tui.widgets.lanes import WIDE

T = TypeVar("T")
_KEY_NAMES = {"escape": "Esc", "enter": "Enter", "pageup": "PgUp", "pagedown": "PgDn", "tab": "Tab"}


@dataclass(frozen=True)
class Tab:
    """A page's place along the top of the screen."""

    key: str
    title: str
    procedure: str = ""
    """The procedure that a site must follow to have this page. Empty where every site has it."""
    page: str = ""
    """The page's class, as `module:Class`. It is imported when it is first needed, which keeps launch quick."""
    short: str = ""
    """A shorter title, for a window that has no room for every whole one."""


class _KeyRank(NamedTuple):
    """Where a binding comes in a list of keys. False sorts first."""

    is_escape: bool
    is_secondary: bool
    is_inherited: bool


class Shell(TypeAhead):
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (WIDE, "-wide")]

    def __init__(self, desk: Desk, day: date) -> None:
        super().__init__()
        self.desk = desk
        self.day = day
        """The day that the officer is working on. It is carried from page to page, as are the next two."""
        self.region = desk.site.region
        self.subject = ""
        """The id of the record for the next page to put its cursor on."""
        self.then = ""
        """An action for the next page to run, once it has loaded."""
        self.leaving = False
        """The dialogs are being closed one after another, so those that are uncovered need not load."""
        self.marks: list[str] = []
        """Warnings for the top bar, such as SAMPLE DATA."""
        self.painted = False
        """The first frame has reached the terminal."""

    @property
    def tabs(self) -> dict[str, Tab]:
        """The pages that this site has, by name."""
        raise NotImplementedError

    def read_site(self) -> None:
        """Read the site's settings again, and set `marks`."""
        raise NotImplementedError

    def log_dialog(self, about: str, on: str) -> Dialog:
        """The duty log of one incident or team, or of all. The cursor starts `on` the line with that id."""
        raise NotImplementedError

    def history_dialog(self, record_ids: Sequence[str]) -> Dialog:
        """All that has happened to these records."""
        raise NotImplementedError

    def contact_names(self, centres: bool) -> list[str]:
        """The names to suggest in a field that asks for a person, or for a centre."""
        return []

    @property
    def frame(self) -> Framed:
        assert isinstance(self.screen, Framed)
        return self.screen

    def post_display_hook(self) -> None:
        if not self._batch_count:  # Textual holds back what is drawn while it is starting
            self.painted = True

    def page_class(self, name: str) -> type[Page]:
        raise NotImplementedError

    def _page(self, name: str) -> Screen[Any]:
        if not self.is_screen_installed(name):
            self.install_screen(self.page_class(name)(), name)
        return self.get_screen(name)

    async def action_go(self, name: str) -> None:
        """Go to a page, from anywhere. A form that is left open keeps its draft."""
        self.keep_drafts()
        self.leaving = True
        left_undone = ""
        while isinstance(self.screen, Dialog):
            left_undone = left_undone or self.screen.left_undone
            await self.pop_screen()
        self.leaving = False
        if self.screen is not self._page(name):
            if isinstance(self.screen, Page):
                self.screen.before_leaving()
            await self.switch_screen(self._page(name))
        elif isinstance(self.screen, Live):
            self.screen.reload()
        if left_undone and isinstance(self.screen, Live):
            self.screen.say(styles.warn(left_undone))

    def keep_drafts(self) -> None:
        for screen in self.screen_stack:
            if hasattr(screen, "keep_draft"):
                screen.keep_draft()

    def copy_to_clipboard(self, text: str) -> None:
        super().copy_to_clipboard(self.desk.withheld.mask(text))

    def copy_text(self, text: str) -> bool:
        """Copy text by every means there is, and return whether it is known to be on the clipboard."""
        self.copy_to_clipboard(text)
        return not self.is_headless and copy_and_check(self.clipboard)

    async def run_action(self, *args: Any, **kwargs: Any) -> bool:
        """Run an action. An error that the user can put right is shown on the status line."""
        try:
            return await super().run_action(*args, **kwargs)
        except InputError as error:
            self.frame.say(styles.bad(str(error)))
            return True

    async def work(self, doing: str, job: Callable[[], T]) -> T:
        """Do something slow off the screen's thread. Keys typed meanwhile wait their turn."""
        frame = self.frame
        loop = asyncio.get_running_loop()

        def show_progress(text: str) -> None:
            loop.call_soon_threadsafe(frame.say_working, text or doing)

        frame.say_working(doing)
        with reporting(show_progress):
            result = await asyncio.to_thread(job)
        frame.say()
        return result

    def key_pressed(self) -> None:
        if self.screen_stack and isinstance(self.screen, Framed):
            self.screen.forget_news()

    def live_keys(self) -> list[Binding]:
        """The bindings that work now, one for each action: Enter first, then a screen's own, and Esc last."""
        bindings: dict[tuple[int, str], Binding] = {}
        ranks: dict[tuple[int, str], _KeyRank] = {}
        for node, binding, enabled, _ in self.screen.active_bindings.values():
            node_action = (id(node), binding.action)
            if not enabled or binding.system or node_action in bindings:
                continue
            own_actions = [each.action for each in type(node).BINDINGS if isinstance(each, Binding)]
            bindings[node_action] = binding
            ranks[node_action] = _KeyRank(
                is_escape=binding.key == "escape",
                is_secondary=binding.key not in ("enter", "ctrl+s"),
                is_inherited=binding.action not in own_actions,
            )
        in_order = sorted(bindings, key=lambda node_action: ranks[node_action])
        return [bindings[node_action] for node_action in in_order]

    def get_key_display(self, binding: Binding) -> str:
        shown = binding.key_display or _KEY_NAMES.get(binding.key) or super().get_key_display(binding)
        is_function_key = shown[0] == "f" and shown[1:].isdigit()
        return shown.upper() if is_function_key else shown
