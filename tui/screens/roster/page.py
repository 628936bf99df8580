"""Each team's roles by section, filled by one key or by hand."""

import asyncio
from functools import partial

from textual.app import ComposeResult

from models.calls.listing import Callee, callees_on
from models.errors import InputError
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.roster.call_source import ROSTER_CALLS
from models.roster.calls import callee_in
from models.roster.candidates import why
from models.roster.picks import empty_seat, toggle_pin
from models.roster.roster import Roster, load_roster, pool_is_long, pool_is_quick, whole_pool
from models.roster.seats import Seat
from models.roster.staffing import fill_roster, plan_fill
from models.week.on_the_wall import forget_sheet
from tui import styles
from tui.framework.dialogs import Reader, menu
from tui.screens.calls.forms import drop_out_form
from tui.screens.readiness.days import DayPage
from tui.screens.roster.acting import choose_for_seat, drop_out_picker
from tui.screens.roster.advice import next_roster_step
from tui.screens.roster.calls import CallList
from tui.screens.roster.finding import person_finder
from tui.screens.roster.lines import roster_heading, seat_headline, team_lines
from tui.screens.roster.moves import MovesPreview
from tui.screens.roster.requests import RequestsPanel
from tui.screens.roster.team import ImtCard
from tui.widgets.actions import Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.grid import Column
from tui.widgets.lanes import Lanes

_COLUMNS = [
    Column("Section", 12, is_optional=True),
    Column("Role", 26),
    Column("Person", 17, 1),
    Column("Answer, drive time", 24, 3),
]
_MARGINS = 2
_NARROWEST_TEAM = 59


class RosterPage(DayPage):
    TAB = "roster"
    HELP = (
        "The fill finds the best roster that there is. It fills controllers first, then required roles, "
        "then recommended ones. Within each, priority areas come first, then Positioned before Formed and Mobile, "
        "then the higher level. After that it moves the fewest people, keeps travel least, and prefers hazard "
        "expertise, local knowledge (4.4) and an even load. It never breaks a fatigue limit, and pinned roles stay."
        "\n\nWhen someone drops out, press o on their role: the moves that would mend it are shown before they are "
        "made. Enter on a vacant role shows others who could fill it, and what it would take to roster each.\n\n"
        "A recommended role that is vacant is an advisory, not a shortfall (Table 9). Formed and Mobile roles need "
        "someone within 60 minutes (3.2.2, 5.3.2); travel is an estimate, from the site's settings."
    )
    BINDINGS = [
        RowAction("f", "fill(False)", "fill", tooltip="Fill this region's roles"),
        RowAction(
            "enter",
            "pick",
            "pick",
            tooltip="Pick someone for this role by hand, or see others who could fill it",
        ),
        RowAction(
            "c", "calls", "calls", tooltip="The call list: who is to be asked, told of a change or stood down"
        ),
        Opener("k", "week", "week", tooltip="The week: people and teams by days, planned together"),
        RowAction(
            "t", "team", "team", tooltip="Call in, step up, add a night shift, scale down or print this team"
        ),
        RowAction("o", "drop_out", "drop-out", tooltip="This person has dropped out: find the fewest moves"),
        RowAction("s", "returns", "return", tooltip="The return, the shortfall notice and the state summary"),
        Opener("slash", "find", "find", key_display="/", tooltip="Find a person on this day's roster"),
        RowAction("q", "requests", "request", tooltip="Ask another region or an agency to fill a vacancy"),
        RowAction("n", "gap", "vacancy", tooltip="Go to the next vacant role"),
        RowAction("r", "region", "region", tooltip="Choose the region"),
        RowAction("F", "fill(True)", "fill state", tooltip="Fill every region's roles at once"),
        RowAction(
            "d", "decide", "decision", tooltip="Change the decision: its teams, their centres and postures"
        ),
        RowAction("p", "pin", "pin", tooltip="Pin this person to the role, or unpin them"),
        RowAction("T", "drive_time", "Correct this person's drive time", show=False),
        RowAction("x,delete", "empty", "empty", tooltip="Take this person off this role"),
    ]

    def body(self) -> ComposeResult:
        self._roster: Roster | None = None
        self._whole = True
        self._summary = Note(classes="summary")
        self._grid = Lanes(_NARROWEST_TEAM)
        self._detail = Note(classes="detail")
        yield from (self._summary, self._grid, self._detail)

    def load(self) -> None:
        is_first_visit = not self.loaded
        # With a long list, even people who have been read take a while to weigh up. So the seats are painted first.
        self._whole = pool_is_quick(self.desk) and not (is_first_visit and pool_is_long(self.desk))
        roster = self._roster = load_roster(self.desk, self.app.day, with_candidates=self._whole)
        if not self._whole:
            self.call_after_refresh(lambda: self.run_worker(self._read_everyone(), exclusive=True))
        region = self.in_hand
        lines = [
            line
            for team in roster.teams_of(region)
            for line in team_lines(self.desk, roster, team, self._whole)
        ]
        self._grid.show(_COLUMNS, lines, empty="No teams are recorded for this region and day.")
        heading = roster_heading(self.desk, roster, region)
        if heading.cell_length > self.app.size.width - _MARGINS:
            heading = roster_heading(self.desk, roster, region, briefly=True)
        self._summary.show(heading)
        self.on_grid_moved()

    async def _read_everyone(self) -> None:
        """Read a long list of people in the background. Only the reasons for each pick and gap wait for it."""
        with self.reporting():
            await asyncio.to_thread(whole_pool, self.desk)
            if self.is_active:
                self.reload()

    @property
    def _seat(self) -> Seat | None:
        seats = self._roster.seats() if self._roster else []
        return next((seat for seat in seats if seat.id == self._grid.key), None)

    def _chosen(self) -> tuple[Roster, Seat]:
        if not self._whole:
            whole_pool(self.desk)
            self.reload()
        if not self._roster or not (seat := self._seat):
            raise InputError("There is no role here", "Press d to record the decision and its teams.")
        return self._roster, seat

    def action_drive_time(self) -> None:
        from tui.screens.places.roads import DriveTimeForm

        roster, seat = self._chosen()
        person = roster.person(seat)
        self.open(DriveTimeForm(self.desk, person.home if person else "", seat.team.icc))

    def _team(self, team_id: str = "") -> Imt:
        wanted = team_id or (self._seat.team.id if self._seat else self._grid.key)
        teams = self._roster.teams if self._roster else []
        if not (team := next((team for team in teams if team.id == wanted), None)):
            raise InputError("There is no team here", "Press d to record the decision and its teams.")
        return team

    def on_grid_moved(self) -> None:
        roster = self._roster
        seat = self._seat
        if not roster or not seat:
            self._detail.show("")
            return
        reason = why(roster, seat) if self._whole else "reading the list of people"
        self._detail.show(styles.lines([seat_headline(roster, seat), f"{reason[:1].upper()}{reason[1:]}."]))

    def next_step(self) -> styles.Words:
        return next_roster_step(self.desk, self._roster, self.in_hand) if self._roster and self._whole else ""

    async def action_fill(self, state: bool) -> None:
        desk = self.desk
        day = self.app.day
        region = None if state else self.in_hand
        plan = await self.app.work("Filling", lambda: plan_fill(desk, day, region))
        if any(move.was for move in plan.moves):
            self.open(MovesPreview(desk, plan))
        else:
            self.done(await self.app.work("Filling", lambda: fill_roster(desk, day, region, plan)))

    async def action_drop_out(self) -> None:
        async def refill(summary: str | None) -> None:
            self.done(summary)
            if summary:
                with self.reporting():
                    await self.action_fill(state=False)

        def ask_until(callee: Callee | None) -> None:
            if callee:
                self.app.push_screen(drop_out_form(self.desk, callee), refill)

        roster, seat = self._chosen()
        callee = callee_in(self.desk, roster, seat)
        if picker := drop_out_picker(self.desk, roster, seat):
            self.app.push_screen(picker, ask_until)
        elif callee.has_declined:
            await self.action_fill(state=False)
        else:
            ask_until(callee)

    def action_find(self) -> None:
        def found(place: tuple[str, str] | None) -> None:
            if not place:
                return
            self.app.region, seat_id = place
            self.reload()
            self.action_show_seat(seat_id)

        self.app.push_screen(person_finder(self.desk, self.app.day), found)

    def action_day(self, by: int) -> None:
        """Yesterday's roster opens at the team that is still on."""
        super().action_day(by)
        if self._roster and self.app.day < self.desk.clock.today():
            now = self.desk.clock.now()
            if still_on := [seat for seat in self._roster.seats(self.in_hand) if seat.team.until > now]:
                self.action_show_seat(still_on[0].id)

    def action_show_seat(self, seat_id: str) -> None:
        """Put the cursor on a role. Someone who is in no role is on the call list."""
        keys = [line.key for line in self._grid.lines]
        if seat_id in keys:
            self._grid.go_to(keys.index(seat_id))
        else:
            self.action_calls()

    def action_week(self, for_warning: bool = False) -> None:
        """Open the week from the day in hand. For a warning about that day, it starts now and shows the teams."""
        from tui.screens.roster.week.panel import WeekPanel

        day = self.app.day
        region = None if self.in_hand == STATE else self.in_hand
        if for_warning:
            first = min(day, self.desk.clock.tomorrow())
            self.open(WeekPanel(first, self.desk.site.region or None, day, by_team=True))
        else:
            self.open(WeekPanel(day, region))

    def action_show_team(self, team_id: str) -> None:
        """Put the cursor on a team's first vacant role, or else on its first."""
        assert self._roster
        seats = sorted(self._roster.seats_in(self._team(team_id)), key=self._roster.is_filled)
        keys = [line.key for line in self._grid.lines]
        wanted = next((seat.id for seat in seats if seat.id in keys), team_id)
        self._grid.go_to(keys.index(wanted))

    def action_requests(self) -> None:
        self.open(RequestsPanel(self.app.day, self.in_hand, self._grid.key or ""))

    def records(self) -> list[str]:
        return [self._grid.key] if self._grid.key else []

    def action_gap(self) -> None:
        roster, _ = self._chosen()
        gaps = roster.gaps(self.in_hand) or [s for s in roster.seats(self.in_hand) if not roster.is_filled(s)]
        rows = [at for at, line in enumerate(self._grid.lines) if line.key in {seat.id for seat in gaps}]
        if not rows:
            self.say("No role is vacant in this region.")
        else:
            self._grid.go_to(next((at for at in rows if at > self._grid.row), rows[0]))

    def action_empty(self) -> None:
        self.done(empty_seat(self.desk, *self._chosen()))

    def action_pin(self) -> None:
        self.done(toggle_pin(self.desk, *self._chosen()))

    def action_team(self, team_id: str = "") -> None:
        self.open(ImtCard(self._team(team_id)))

    def action_calls(self, team_id: str = "") -> None:
        """Open the call list on this seat, or on the most pressing call if there is news or no choice."""
        is_at_top = not any(line.key for line in self._grid.lines[: self._grid.row])
        callees = callees_on(self.desk, ROSTER_CALLS, self.app.day)
        has_news = any(each.has_news and each.is_in(self.in_hand) for each in callees)
        on = "" if is_at_top or has_news else self._grid.key
        self.open(CallList(self.app.day, self.in_hand, team_id, on))

    def action_call_list(self, on: str = "") -> None:
        self.open(CallList(self.app.day, self.in_hand, on=on))

    def action_withdraw_sheet(self, team_id: str) -> None:
        text = ["Its printed sheet still shows the team. Take it down, and tell anyone who was sent it."]
        self.open(
            Reader(
                "Withdraw a team sheet",
                text,
                partial(forget_sheet, self.desk, team_id),
                "Enter records that this is done.",
            )
        )

    def action_region(self) -> None:
        def label(region: str) -> str:
            tally = self._roster.tally(self._roster.seats(region)) if self._roster else None
            return f"{region:<20}{tally if tally and tally.seats else 'no teams'}"

        def chosen(region: str | None) -> None:
            if region:
                self.app.region = region
                self._grid.row = 0
                self.reload()

        regions = [(region, label(region)) for region in (*self.doctrine.regions, STATE)]
        self.app.push_screen(menu("Which region's roster?", regions, self.in_hand), chosen)

    def action_pick(self) -> None:
        if self._seat:
            choose_for_seat(self, *self._chosen())
        else:
            self.action_team()
