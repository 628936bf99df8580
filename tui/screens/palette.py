"""The palette: any action of any page, and any person, team or incident."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from textual.binding import Binding

from models.finding import find
from tui import look
from tui.screens.base import Page
from tui.screens.dialogs import Picker
from tui.screens.help import keys_of, meaning
from tui.widgets.grid import Column, Line

if TYPE_CHECKING:
    from tui.app import DutyDesk

_MOVING = ("move", "page", "step", "app.focus", "commands", "read", "day", "down", "across", "back", "choose")
_OPENED_ON = {
    "person": ("people", ""),
    "team": ("teams", "open_team('{}')"),
    "incident": ("incidents", "open_card"),
}


@dataclass(frozen=True)
class Wanted:
    key: str = ""
    """One to press on the screen beneath."""
    page: str = ""
    action: str = ""
    subject: str = ""
    advice: str = ""

    async def carry_out(self, app: "DutyDesk") -> None:
        if self.key:
            app.simulate_key(self.key)
            return
        app.subject, app.then = self.subject, self.action
        await app.action_go(self.page)
        app.frame.say(self.advice)


def _elsewhere(app: "DutyDesk", shown: set[str]) -> Iterator[Line]:
    """An action that works on a row is never run on one that the officer has not seen."""
    for name, tab in app.tabs.items():
        page = app.page_class(name)
        own = (
            each
            for kind in page.__mro__
            if Page in kind.__mro__[1:]
            for each in vars(kind).get("BINDINGS", ())
        )
        for binding in own if type(app.screen) is not page else ():
            if (
                isinstance(binding, Binding)
                and binding.description
                and not binding.action.startswith(_MOVING)
            ):
                text, key = (
                    meaning(binding),
                    app.get_key_display(binding.with_key(binding.key.split(",")[0], binding.key_display)),
                )
                opens = binding.action in page.OPENERS
                if text not in shown and (opens or binding in page.BINDINGS):
                    shown.add(text)
                    advice = "" if opens else f"{text}: press {key} here, with the cursor on the right row."
                    wanted = Wanted(page=name, action=binding.action * opens, advice=advice)
                    yield Line(wanted, [text, look.quiet(f"{tab.title}, {key}")])


class Palette(Picker):
    HELP = "Type the start of any words. It finds the actions of every page, and people, teams and incidents."

    def __init__(self, app: "DutyDesk") -> None:
        here = [binding for binding in keys_of(app) if not binding.action.startswith(_MOVING)]
        lines = [
            Line(Wanted(each.key), [meaning(each), look.heading(app.get_key_display(each))]) for each in here
        ]
        self._on_pages = bool(app.desk.site.revision) and any(
            isinstance(each, Page) for each in app.screen_stack
        )
        lines += _elsewhere(app, set(map(meaning, here))) if self._on_pages else ()
        super().__init__(
            "Find an action, person, team or incident", [Column("", 60, 1), Column("", 16)], lines
        )

    def matching(self, text: str) -> Sequence[Line]:
        lines = list(super().matching(text))
        for each in find(self.desk, text) if self._on_pages else ():
            page, action = _OPENED_ON[noun := each.kind.table_name]
            if page in self.app.tabs:
                wanted = Wanted(page=page, action=action.format(each.id), subject=each.id)
                lines.append(
                    Line(
                        wanted,
                        [look.joined(each.name, look.quiet(each.about), between="  "), look.quiet(noun)],
                    )
                )
        return lines
