"""The home screen: regions by days, who is rostered and confirmed, and what is due."""

from datetime import date

from textual.app import ComposeResult
from textual.binding import Binding

from models.common.catalogue import catalogue
from models.common.due import Due
from models.common.words import listed
from models.exchange.due import reported
from models.exchange.sites import sites_heard
from models.overview.board import DAYS_SHOWN, Day, load_days
from models.readiness.doctrine import STATE, edition_in_use
from models.readiness.figures import Figure
from tui import styles
from tui.screens.overview.board_cells import board_columns, level_cell, region_advice, staffing_cells
from tui.screens.overview.due_table import due_table
from tui.screens.overview.fetch_line import fetch_lines
from tui.screens.overview.getting_started import first_steps, step_lines
from tui.screens.overview.look_ahead import LookAhead
from tui.screens.overview.region_teams import TEAM_COLUMNS, region_headline, team_lines
from tui.screens.readiness.days import DayPage
from tui.widgets.actions import NAVIGATION, Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.grid import Column, Grid, Line

_MARKS = {
    "✓": "decided",
    "!": "changed since decided",
    "»": "reported",
    "≠": "in conflict",
    "?": "incomplete",
    "~": "stale",
    "▲": "warning to rate",
}
_READINESS_ACTIONS = ("day", "fetch", "import_forecast", "warnings", "returns", "week")
_PAINT_CHECK_SECONDS = 0.005
_TALL = 34
"""From this many lines, there is room for one region's teams as well as for every region's levels."""
_REGIONS_WHEN_CRAMPED = 3
_FEW_DUE_ITEMS = 3
_BESIDE_MAP = 80
_WIDEST_MAP = 66
_MAP_MARGINS = 3
_WITHOUT_READINESS = (
    "Above is what is out or on call, and below is what is due. Tab moves between the two, and Enter opens a line. "
    "The line at the foot gives an item in full, with its clause."
)


class BoardPage(DayPage):
    TAB = "board"
    HELP = (
        "Each cell is a region's readiness level for a day: the decided level if there is one, and otherwise "
        "what the forecast gives. A range means that the forecast leaves it open, and 'none' means that there "
        "is no forecast, which is never a low level. The counts are for the day that the cursor is on. "
        "Rostered is how many roles have a person. Confirmed is how many of those people have agreed to the role, "
        "place and hours as they now are. The due list puts the most harmful first.\n\n"
        "✓ decided\n! the forecast has changed, or a team is lost, since the decision (7.5)\n"
        "? only some districts are forecast\n~ the forecast is older than the site allows\n"
        "» reported by a short message or by phone\n"
        "≠ two sites disagree, and the higher level is shown until someone chooses\n"
        "▲ a weather warning is yet to be rated, so the level may be too low\n\n"
        "The day's work runs left to right along the top: forecast, readiness level, roster. "
        "A window of 120 columns or more adds a map."
    )
    AUTO_FOCUS = "#regions"
    SUITS_WINDOW = True
    BINDINGS = [
        RowAction("enter", "open", "open", tooltip="Open the region's day, or the item that is due"),
        Binding(
            "tab", "app.focus_next", "due list", tooltip="Move to and from the due list", group=NAVIGATION
        ),
        Binding("g", "fetch", "get forecast", tooltip="Get the latest forecast and warnings"),
        RowAction("s", "returns", "return", tooltip="The return, the shortfall notice and the state summary"),
        Binding("k", "week", "week", tooltip="The week: people and teams by days, planned together"),
        Opener("x", "exchange", "Exchange records with other sites", show=False),
    ]

    def body(self) -> ComposeResult:
        self._days: list[Day] = []
        self._regions = Grid(id="regions", cell_columns=range(1, DAYS_SHOWN + 1))
        self._legend = Note(classes="line")
        self._due = Grid(id="due")
        self._edition = Note(classes="line")
        self._teams = Grid(id="teams")
        self._news = Note(id="news")
        self._look_ahead = LookAhead(self, self._show_due)
        self._pages: dict[str, str] = {}
        """The page that opens each line of the work under way."""
        self._headline = Note(classes="line")
        self._imts = Grid(id="imts")
        self._imts.can_focus = False
        self._gives_way_to_due = False
        """Whether the regions' rows are cut short because much is due."""
        self._steps: dict[str, bool] = {}
        self._first_steps = Note(id="first-steps")
        self._map = Note(id="map")
        yield from (self._map, self._first_steps, self._headline, self._imts, self._regions, self._legend)
        yield from (self._teams, self._news, self._due, self._edition)

    def explanation(self) -> str:
        return self.HELP if self.desk.follows("readiness") else _WITHOUT_READINESS

    def action_exchange(self) -> None:
        from tui.screens.exchange.card import ExchangeCard

        self.open(ExchangeCard())

    def _show_news(self) -> None:
        """Show what the regions have reported, and how old each other site's news is."""
        desk = self.desk
        lines = fetch_lines(desk) if self._days else []
        if self._days and (reports := reported(desk, self.app.day)):
            lines.append(styles.plain(reports))
        if heard := sites_heard(desk):
            ages = []
            for site in heard:
                style = styles.bad if site.stale(desk) else styles.plain
                ages.append(style(f"{site.name} {site.age(desk)}"))
            lead = (
                f"News (x) from {len(heard)} sites, oldest first: " if len(heard) > 2 else "Age of news (x): "
            )
            lines.append(styles.joined(styles.quiet(lead), styles.joined(*ages, between=", ")))
        self._news.show(styles.lines(lines))
        self._news.display = bool(lines)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in _READINESS_ACTIONS or self.desk.follows("readiness")

    def load(self) -> None:
        desk = self.desk
        readiness = desk.follows("readiness")
        for widget in (self._regions, self._legend, self._edition):
            widget.display = readiness
        self._teams.display = not readiness
        self._map.display = readiness and self.is_wide
        self._map.styles.width = self._map_width
        self._steps = first_steps(desk)
        self._first_steps.show(styles.lines(step_lines(self._steps)))
        self._first_steps.display = bool(self._steps)
        self._headline.display = self._imts.display = bool(self._leading_region)
        self._days = load_days(desk, self.window()[0]) if readiness else []
        if readiness:
            self._show_regions()
            self._edition.show(styles.quiet(edition_in_use(desk)))
        else:
            self._show_work()
            self._show_news()
        if not (self.focused and self.focused.display):
            next(grid for grid in (self._regions, self._teams, self._due) if grid.display).focus()
        if self.app.painted:
            self._show_due()
        else:  # at launch the levels and seats are painted first
            self._due.show([Column("Due", 17, 1)], [], empty="Working it out…")
            self.call_after_refresh(self._once_painted)

    def on_screen_suspend(self) -> None:
        self._look_ahead.cancel()

    def on_unmount(self) -> None:
        self._look_ahead.cancel()

    async def action_week(self) -> None:
        self.app.then = "week"
        await self.app.action_go("roster")

    def _once_painted(self) -> None:
        if self.app.painted:
            self.reload()
        else:
            self.set_timer(_PAINT_CHECK_SECONDS, self._once_painted)

    def _show_due(self) -> None:
        from models.overview.due import due_list_with

        items = due_list_with(self.desk, self._look_ahead.warnings())
        columns, lines = due_table(self.desk.clock, items, self._due.size.width or self.app.size.width)
        needs_room = len(items) > 1 and self.app.size.height < _TALL
        self._first_steps.show(styles.lines(step_lines(self._steps, briefly=needs_room)))
        self._first_steps.styles.margin = (0, 0, 0 if needs_room else 1, 0)
        was_first = [line.key.text for line in self._due.lines[:1] if line.key]
        has_new_first = was_first != [line.key.text for line in lines[:1]]
        self._due.show(columns, lines, empty="Nothing is due.")
        can_spare_rows = bool(self._leading_region) or not any(day.has_levels for day in self._days)
        gives_way = len(items) > _FEW_DUE_ITEMS and can_spare_rows
        if self._days and gives_way != self._gives_way_to_due:
            self._gives_way_to_due = gives_way
            self._show_regions()
        if self.focused is not self._due or has_new_first:
            self._due.go_to(0)

    def _show_work(self) -> None:
        """In place of the regions, list what each procedure has under way. The last page's lines come first."""
        lines: list[Line] = []
        self._pages = {}
        for name, tab in reversed(self.app.tabs.items()):
            if tab.procedure:
                own = self.app.page_class(name).board_lines(self.desk)
                self._pages |= {line.key: name for line in own}
                lines += own
        columns = [Column("", 40, 1), Column("", 36, 2)]
        self._teams.show(columns, lines, empty="No team is out, and no incident is open.")
        self._teams.styles.height = max(1, len(lines))

    @property
    def _day(self) -> Day | None:
        return next((day for day in self._days if day.outlook.day == self.app.day), None)

    @property
    def _leading_region(self) -> str:
        """The region whose teams head the board: the site's own, or in a tall window the one under the cursor."""
        if not self.desk.follows("readiness") or self._first_steps.display:
            return ""
        if self.desk.site.region in self.doctrine.regions:
            return self.desk.site.region
        return self.in_hand if self.app.size.height >= _TALL else ""

    def _show_leading_region(self) -> None:
        region = self._leading_region
        if not region or not self._day:
            return
        lines = team_lines(self._day, region)
        has_teams = lines[0].key is not None
        self._headline.show(region_headline(self._day, region))
        self._imts.show(TEAM_COLUMNS if has_teams else [], lines)
        height = len(lines) + has_teams
        if region != self.desk.site.region:  # the regions below must not jump as the cursor moves among them
            most_teams = max(len(self._day.roster.teams_of(each)) for each in self._region_names())
            height = 1 + max(len(lines), most_teams)
        self._imts.styles.height = height

    @property
    def _map_width(self) -> int:
        return max(1, min(_WIDEST_MAP, self.app.size.width - _BESIDE_MAP))

    def _show_map(self) -> None:
        if self._map.display and self._day and self.app.painted:
            from tui.screens.overview.map import side_lines

            self._map.show(
                styles.lines(side_lines(self.app, self._day.outlook, self._map_width - _MAP_MARGINS))
            )

    def _region_names(self) -> list[str]:
        """The regions, with the site's own first."""
        return sorted((*self.doctrine.regions, STATE), key=lambda region: region != self.desk.site.region)

    @property
    def _is_cramped(self) -> bool:
        return bool(self._leading_region or self._gives_way_to_due) and self.app.size.height < _TALL

    def _fit_regions(self) -> None:
        """While much is due, a regional site sees only its own row, until the cursor leaves it."""
        rows = len(self._regions.lines)
        if self._is_cramped:
            is_own_row_enough = self._gives_way_to_due and self.in_hand == self.desk.site.region
            rows = 1 if is_own_row_enough else _REGIONS_WHEN_CRAMPED
        self._regions.styles.height = 1 + rows

    def _show_regions(self) -> None:
        days = self.window()
        assert self._day
        levels = {
            region: [level_cell(self.desk, day.outlook, region) for day in self._days]
            for region in self._region_names()
        }
        width = self.app.size.width - (self._map_width if self._map.display else 0)
        columns = board_columns([self._short_title(day) for day in days], list(levels.values()), width)
        room = columns[-2].width + 1 + columns[-1].width
        lines = []
        marks_used: set[str] = set()
        for region, cells in levels.items():
            for cell in cells:
                marks_used.update(mark for mark in _MARKS if mark in cell.plain)
            title = "State Mobile IMTs" if region == STATE else region
            lines.append(Line(region, [title, *cells, *staffing_cells(self._day, region, room)]))
        self._regions.column = days.index(self.app.day) + 1
        self._regions.show(columns, lines, on=self.in_hand)
        self._fit_regions()
        self._show_leading_region()
        self._show_map()
        self._show_news()
        legend = [f"{mark} {what}" for mark, what in _MARKS.items() if mark in marks_used]
        if self._is_cramped:
            legend.append("↓ other regions")
        counted = f"The counts are for {self.app.day:%A}"
        if len("  ".join([counted, *legend])) < width:
            legend.insert(0, counted)
        self._legend.show(styles.quiet("  ".join(legend)))

    def _short_title(self, day: date) -> str:
        return "Today" if day == self.desk.clock.today() else f"{day:%a} {day.day}"

    def on_grid_moved(self, event: Grid.Moved) -> None:
        if event.grid is self._regions and self._days:
            self.app.region = self._regions.key
            day = self.window()[self._regions.column - 1]  # the first column holds the region's name
            if day != self.app.day:
                self.app.day = day
                self._show_regions()
            else:
                self._fit_regions()
                self._show_leading_region()
        self.advise()

    def action_day(self, by: int) -> None:
        """Move to the next or previous day. The days are loaded again only if that day is not already shown."""
        days = self.window()
        day_at_edge = days[0] if by < 0 else days[-1]
        if day_at_edge == self.app.day or not self._days:
            super().action_day(by)
        else:
            self.app.day = days[days.index(self.app.day) + by]
            self._show_regions()
            self.advise()

    def next_step(self) -> styles.Words:
        if self.focused is self._due and self._due.key:
            return self._due_in_full(self._due.key)
        if day := self._day:
            return region_advice(day, self.in_hand)
        if self._teams.key:
            return "Enter opens it."
        ways = [
            f"{tab.key.upper()} for {tab.title.lower()}" for tab in self.app.tabs.values() if tab.procedure
        ]
        if not ways:
            return "Press F9 for settings."
        return f"Press {listed(ways, 'or')}."

    def _due_in_full(self, item: Due) -> styles.Words:
        """An item's whole text, and the procedure whose clauses it cites."""
        tab = self.app.tabs.get(item.screen)
        sources = [each.source for each in catalogue().procedures if tab and each.key == tab.procedure]
        if item.screen == "forecast" and not self.desk.store.count(Figure):
            return f"{item.text}. A site that makes no return can turn readiness off: F9, then s."
        if not item.cites_clause:
            return item.text
        return styles.joined(item.text, *(styles.quiet(f"See {source}.") for source in sources), between="  ")

    async def action_open(self) -> None:
        app = self.app
        if self.focused is self._teams:
            if key := self._teams.key:
                page = self._pages[key]
                app.subject = key
                app.then = app.page_class(page).opening_action(key)
                await app.action_go(page)
        elif self.focused is self._due and self._due.key:
            item: Due = self._due.key
            if item.day:
                app.day = item.day
                app.region = item.subject
            else:
                app.subject = item.subject
            app.then = item.then
            await app.action_go(item.screen)
        elif self._days:
            await app.action_go("readiness")
