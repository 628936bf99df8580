"""The week: people by days, or teams by days."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding

from models.calls.listing import call_list
from models.common.progress import CancelledError, Timer
from models.common.words import count
from models.errors import InputError
from models.readiness.decisions import Imt
from models.readiness.outlook import load_outlook
from models.week.ahead import LOOK_AHEAD_SECONDS, what_if, with_provisional_people
from models.week.on_the_wall import note_printed
from models.week.planning import plan_week
from models.week.repeating import plan_repeat, repeat_team
from models.week.rows import PersonRow, TeamRow, person_rows, team_rows
from models.week.sheet import wall_roster
from models.week.week import MOST_DAYS, Week, load_week
from tui import styles
from tui.framework.base import Dialog, Panel, next_action
from tui.framework.dialogs import menu
from tui.framework.document import DocumentView
from tui.framework.working import Working
from tui.screens.readiness.decision import DecisionForm
from tui.screens.roster.week import cells
from tui.screens.roster.week.changing import change_day
from tui.screens.roster.week.previews import plan_preview, repeat_preview, what_if_reader
from tui.widgets.actions import NAVIGATION
from tui.widgets.drawing import Note
from tui.widgets.grid import Grid, Line

_WHOLE_STATE = "The whole state"


class WeekPanel(Panel):
    HELP = (
        "f plans all seven days together. It fills controllers first, then required roles, then recommended ones, "
        "and the earlier day wins a tie. Next it leaves alone those who have been told. Last it balances continuity, "
        "travel, an even load, expertise and local knowledge. It keeps to the fatigue limits, and pinned people stay."
        "\n\nA person's cell is their role and their team's number. Green means confirmed.\n"
        "↑  the day's forecast has risen above its decision, so its teams may be too few\n"
        "n  night shift\n!  they cannot fill the role as it stands\n"
        "?  provisional: the day is forecast but not decided. The plan keeps people back for it, and asks nobody.\n\n"
        "Hrs is their hours in these seven days, In row their most days in a row, and Off their next whole "
        "day off. Provisional shifts are not counted in these."
    )
    BINDINGS = [
        Binding("enter", "change", "change", tooltip="Change this cell"),
        Binding("f", "plan", "plan", tooltip="Plan the whole week together"),
        Binding(
            "tab",
            "switch_view",
            "view",
            priority=True,
            tooltip="Show people by days, or teams by days",
        ),
        Binding("d", "decide", "Decide this day's level and teams, or decide them again", show=False),
        Binding("t", "repeat_team", "repeat team", tooltip="Same team again tomorrow"),
        Binding("w", "what_if(False)", "what if", tooltip="The shortfall if this day were one level higher"),
        Binding("W", "what_if(True)", "The shortfall if every day were one level higher", show=False),
        Binding("p", "print_week", "print", tooltip="The wall roster, to print or to save as XLSX"),
        Binding("a", "switch_everyone", "everyone", tooltip="List everyone, or only those with a shift"),
        Binding("r", "region", "region", tooltip="Choose a region, or the whole state"),
        Binding("right", "day(1)", "The next day", show=False, group=NAVIGATION),
        Binding("left", "day(-1)", "The previous day", show=False, group=NAVIGATION),
    ]

    def __init__(
        self, first: date, region: str | None, on: date | None = None, by_team: bool = False
    ) -> None:
        super().__init__("Week")
        self._first = first
        self._area = region
        self._by_team = by_team
        self._everyone = False
        self._grid = Grid(cell_columns=range(1, MOST_DAYS + 1))
        self._grid.column = min(max(((on or first) - first).days, 0), MOST_DAYS - 1) + 1
        self._detail = Note(id="week")
        self._rows: dict[Any, PersonRow | TeamRow] = {}
        self._shown_for: object = None
        self._projecting = Timer()
        self._is_projected = False

    def body(self) -> ComposeResult:
        yield from (self._grid, self._detail)

    def load(self) -> None:
        desk = self.desk
        state = (desk.store.version(), desk.clock.today(), self._first, self._area)
        if state == self._shown_for:
            return
        is_first_load = self._shown_for is None
        self._week = load_week(desk, self._first, MOST_DAYS, self._area)
        self._shown_for = state
        self._is_projected = not self._week.provisional
        if is_first_load and not any(roster.seatings for roster in self._week.rosters):
            self._by_team = True  # there are no people to show yet
        self._show()
        self._projecting.cancel()
        if not self._is_projected:
            self._projecting = Timer(LOOK_AHEAD_SECONDS)
            self.run_worker(self._project(self._week, self._projecting))

    async def _project(self, week: Week, timer: Timer) -> None:
        with suppress(CancelledError):
            projected = await asyncio.to_thread(with_provisional_people, week, timer)
            if self._week is week:
                self._week = projected
                self._is_projected = True
                self._show()
                self.advise()

    def on_unmount(self) -> None:
        self._projecting.cancel()

    def on_resize(self) -> None:
        self._grid.refresh()

    def _people_lines(self) -> list[Line]:
        rows = person_rows(self._week, self._everyone)
        rows.sort(key=lambda row: not row.hours)  # those with only provisional shifts, or none, come last
        self._rows = {row.person.id: row for row in rows}
        return [Line(row.person.id, partial(self._person_cells, row)) for row in rows]

    def _person_cells(self, row: PersonRow) -> Sequence[styles.Words]:
        return cells.person_cells(self.desk, self._week, row, self.app.size.width)

    def _team_lines(self) -> list[Line]:
        rows = team_rows(self._week)
        self._rows = {row.key: row for row in rows}
        lines = []
        for at, row in enumerate(rows):
            if not self._area and (not at or rows[at - 1].region != row.region):
                lines.append(Line(None, [styles.heading(row.region)]))
            lines.append(Line(row.key, cells.team_cells(self._week, row, self._is_projected)))
        return lines

    def _show(self) -> None:
        clock = self.desk.clock
        week = self._week
        view = "Teams" if self._by_team else "People"
        self.retitle(
            f"{view}: {self._area or _WHOLE_STATE.lower()}, {clock.day(week.days[0])} to {clock.date(week.days[-1])}"
        )
        if self._by_team:
            self._grid.show(
                cells.team_columns(week), self._team_lines(), empty="No team is decided or forecast."
            )
        else:
            empty = "Nobody is rostered in a team that is still active."
            self._grid.show(cells.people_columns(week), self._people_lines(), empty=empty)
        self.on_grid_moved()

    @property
    def _day(self) -> date:
        return self._first + timedelta(self._grid.column - 1)

    def on_grid_moved(self) -> None:
        row = self._rows.get(self._grid.key)
        if isinstance(row, PersonRow):
            self._detail.show(styles.lines(cells.about_person(self.desk, self._week, row, self._day)))
        elif row:
            self._detail.show(
                styles.lines(cells.about_team(self.desk, self._week, row, self._day, self._is_projected))
            )
        else:
            self._detail.show("")

    def next_step(self) -> styles.Words:
        week = self._week
        decided = [(roster, seat) for roster, seat in week.seats() if not week.is_provisional(seat.team)]
        other = "people" if self._by_team else "teams"
        if not decided:
            return "No team is decided. Enter on a team decides its day; ? marks what is only forecast."
        if week.risen:
            return styles.bad(
                f"{min(week.risen):%A}'s forecast has risen above the decision. d on that day decides again."
            )
        if vacant := sum(seat.required and not roster.is_filled(seat) for roster, seat in decided):
            return f"{count(vacant, 'required role')} vacant: f plans the week, or q on the Roster requests staff."
        short_days = [roster.day for roster in week.rosters if roster.gaps(week.region)]
        if short_days and self._is_projected:
            return styles.warn(
                f"{short_days[0]:%A} is likely to be short. f plans the week, which may mend it."
            )
        callees = [
            each for day in week.days for each in call_list(self.desk, day) if each.is_in(self._area or "")
        ]
        if misinformed := [each for each in callees if each.kind != "ask"]:
            people = count(len(misinformed), "person", "people")
            return next_action(f"tell {people} of changes. The board's due list opens the calls.")
        return f"Every required role is filled. Tab shows the {other}; F1 explains the marks."

    def action_day(self, by: int) -> None:
        """Move the cursor a day. At either end, the week slides."""
        if self._grid.column + by in self._grid.cell_columns:
            self._grid.column += by
            self._grid.refresh()
            self.on_grid_moved()
        else:
            self._first += timedelta(by)
            self.reload()

    def action_switch_view(self) -> None:
        self._by_team = not self._by_team
        self._grid.row = 0
        self._show()

    def action_switch_everyone(self) -> None:
        self._everyone = not self._everyone or self._by_team
        self._by_team = False
        self._show()

    def action_region(self) -> None:
        def chosen(name: str | None) -> None:
            if name:
                self._area = None if name == _WHOLE_STATE else name
                self.reload()

        names = (_WHOLE_STATE, *self._week.pool.doctrine.regions)
        picker = menu("Whose week?", [(name, name) for name in names], self._area or _WHOLE_STATE)
        self.app.push_screen(picker, chosen)

    def _team_in_cell(self) -> Imt | None:
        row = self._rows.get(self._grid.key)
        if isinstance(row, PersonRow):
            return next((seat.team for seat in row.seats.get(self._day, ())), None)
        return row.teams.get(self._day) if row else None

    def _decision_form(self, day: date, region: str) -> Dialog:
        if self.desk.training.hides(day):
            raise InputError("That day's level is yours to judge first", "Press F4.")
        return DecisionForm(self.desk, load_outlook(self.desk, day), region)

    def action_decide(self) -> None:
        team = self._team_in_cell()
        risen = self._week.risen.get(self._day, [])
        region = team.region if team else self._area
        if risen and region not in risen:
            region = risen[0]
        if not region:
            raise InputError("There is no team in this cell", "Move to one, or choose a region with r.")
        self.open(self._decision_form(self._day, region))

    def action_change(self) -> None:
        row = self._rows.get(self._grid.key)
        team = self._team_in_cell()
        if team and self._week.is_provisional(team):
            self.open(self._decision_form(self._day, team.region))
        elif isinstance(row, PersonRow):
            change_day(self, row.person.id, self._day, self._area)
        elif team:
            self.app.day = team.day
            self.app.region = team.region
            self.app.then = f"show_team('{team.id}')"
            self.app.call_later(self.app.action_go, "roster")
        elif region := row.region if row else self._area:
            self.open(self._decision_form(self._day, region))

    def action_repeat_team(self) -> None:
        team = self._team_in_cell()
        if not team or self._week.is_provisional(team):
            raise InputError("There is no decided team in this cell", "Move to one, and press t again.")
        next_day = team.day + timedelta(1)

        def repeat(decided: object) -> None:
            if not decided:
                return
            with self.reporting():
                planned = plan_repeat(self.desk, team)
                if planned.told_otherwise:
                    self.open(repeat_preview(self.desk, planned))
                else:
                    self.done(repeat_team(self.desk, team))

        if team.region in load_outlook(self.desk, next_day).decisions:
            repeat(True)
        else:
            self.app.push_screen(self._decision_form(next_day, team.region), repeat)

    def _work_out(self, caption: str, job: Callable[[Timer], Any], show: Callable[[Any], Dialog]) -> None:
        def finished(result: Any) -> None:
            if isinstance(result, InputError):
                self.say(styles.bad(str(result)))
            elif result:
                self.open(show(result))
            else:
                self.say("Cancelled. Nothing was changed.")

        self.app.push_screen(Working(caption, job), finished)

    def action_plan(self) -> None:
        if not any(self._week.seats()):
            raise InputError(
                "No team is decided or forecast for these days", "Import a forecast, or decide a day."
            )
        job = partial(plan_week, self.desk, self._first, MOST_DAYS, self._area)
        self._work_out("Planning the week", job, partial(plan_preview, self.desk))

    def action_what_if(self, every_day: bool) -> None:
        raised = self._week.days if every_day else [self._day]
        job = partial(what_if, self.desk, self._first, MOST_DAYS, self._area, raised)
        self._work_out("Trying one level higher", job, lambda plans: what_if_reader(self.desk, plans, raised))

    async def action_print_week(self) -> None:
        week = self._week
        if not self._is_projected:
            week = await self.app.work("Looking ahead", partial(with_provisional_people, week))
        self.open(DocumentView(wall_roster(self.desk, week), partial(note_printed, self.desk, week)))
