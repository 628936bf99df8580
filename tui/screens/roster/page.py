"""Each team's seats by section, filled by one key or by hand."""

from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from models.errors import InputError
from models.readiness.doctrine import STATE
from models.readiness.outlook import load_outlook
from models.roster.roster import Candidate, Roster, load_roster
from models.roster.seats import Seat
from models.roster.staffing import empty_seat, fill_roster, pick
from models.words import duration
from tui import look
from tui.screens.days import DayPage
from tui.screens.decision import DecisionForm, hours
from tui.screens.dialogs import Picker, menu
from tui.widgets.grid import Column, Grid, Line

_COLUMNS = [
    Column("Section", 12),
    Column("Seat", 27),
    Column("Person", 18, 1),
    Column("Travel, or why", 17, 3),
]
_CANDIDATES = [Column("Name", 18, 1), Column("Home", 13, 1), Column("Travel", 8), Column("Why", 34, 4)]


def _travel(minutes: int | None) -> str:
    return "unknown" if minutes is None else f"~{duration(minutes)}" if minutes else "local"


class RosterPage(DayPage):
    TAB = "roster"
    HELP = (
        "The fill finds the best roster that there is. It seats Incident Controllers first, then required seats, "
        "then recommended ones. Within each, Positioned comes before Formed and Mobile, and then the higher "
        "readiness level. Last, it moves the fewest people and keeps travel least. Picks by hand stay.\n\n"
        "Filling one region leaves the others' people alone. Filling the state shares people out at their best.\n\n"
        "Seats come from Table 9. A recommended seat that is empty is an advisory, not a shortfall. Formed and "
        "Mobile seats need someone within 60 minutes (3.2.2, 5.3.2); travel is an estimate, from the site's "
        "settings. Raise any shortfall with the State Response Controller (4.7)."
    )
    BINDINGS = [
        Binding("f", "fill(False)", "fill", tooltip="Fill this region's seats"),
        Binding("F", "fill(True)", "fill state", tooltip="Fill every region's seats at once"),
        Binding("enter", "pick", "pick", tooltip="Pick someone for this seat by hand"),
        Binding("n", "gap", "next gap", tooltip="Go to the next empty seat"),
        Binding("r", "region", "region", tooltip="Choose the region"),
        Binding("d", "decide", "teams", tooltip="Change the decision: its teams, their centres and postures"),
        Binding("x,delete", "empty", "empty", tooltip="Empty this seat"),
    ]

    def body(self) -> ComposeResult:
        self._roster: Roster | None = None
        self._summary, self._grid = Static(classes="line", markup=False), Grid()
        self._detail = Static(classes="detail", markup=False)
        yield from (self._summary, self._grid, self._detail)

    def load(self) -> None:
        roster = self._roster = load_roster(self.desk, self.app.day)
        clock, region = self.desk.clock, self.in_hand
        lines = []
        for team in (team for team in roster.teams if team.region == region):
            seats = roster.seats_in(team)
            about = f"{team.name}: {team.kind}, {team.icc}, {hours(team, clock)}"
            lines.append(
                Line(None, [look.joined(look.heading(about), f"  {roster.tally(seats).filled}/{len(seats)}")])
            )
            for at, seat in enumerate(seats):
                first = not at or seats[at - 1].section != seat.section
                lines.append(Line(seat.id, partial(self._cells, roster, seat, first)))
        self._grid.show(_COLUMNS, lines, empty="No teams are recorded for this region and day.")
        tally = roster.tally(roster.seats(region))
        count = (look.bad if tally.short else look.good)(str(tally)) if tally.seats else ""
        self._summary.update(
            look.joined(look.strong(f"{region}, {clock.date(roster.day)}"), count, between="   ")
        )
        self.on_grid_moved()

    @staticmethod
    def _cells(roster: Roster, seat: Seat, first: bool) -> list[look.Words]:
        section = look.quiet(seat.section.replace("Information", "Info") if first else "")
        title = look.joined(seat.title, look.quiet(" (F)" if seat.posture != seat.team.posture else ""))
        person = roster.person(seat)
        if not person:
            return [
                section,
                title,
                look.bad("GAP") if seat.required else look.quiet("(recommended)"),
                look.quiet(roster.why_briefly(seat)),
            ]
        if problem := roster.problem(seat):
            return [
                section,
                title,
                look.bad(f"! {person.name}"),
                look.bad("not qualified" if problem.startswith("not") else "too far"),
            ]
        minutes = roster.pool.travel.minutes(person.home, seat.team.icc)
        travel = (look.warn if minutes is None else look.quiet)(_travel(minutes))
        return [
            section,
            title,
            person.name,
            look.joined(travel, look.quiet(", by hand" * roster.seatings[seat.id].by_hand)),
        ]

    @property
    def _seat(self) -> Seat | None:
        return (
            next((seat for seat in self._roster.seats() if seat.id == self._grid.key), None)
            if self._roster
            else None
        )

    def _chosen(self) -> tuple[Roster, Seat]:
        if not self._roster or not (seat := self._seat):
            raise InputError("There are no seats here", "Press d to record the decision and its teams.")
        return self._roster, seat

    def on_grid_moved(self) -> None:
        roster, seat = self._roster, self._seat
        lines: list[look.Words] = []
        if roster and seat:
            person = roster.person(seat)
            need = f"{'required' if seat.required else 'recommended'}, {seat.posture.title()}"
            if person:
                confirm = look.warn(f"confirm {' and '.join(roster.to_confirm(seat))}")
                lines.append(
                    look.joined(
                        look.strong(person.name),
                        person.agency,
                        person.phone,
                        person.home,
                        confirm,
                        between=", ",
                    )
                )
            else:
                lines.append(
                    look.joined(
                        look.strong(seat.name), f": {need} ", look.quiet(f"({self.doctrine.seats.clause})")
                    )
                )
            why = roster.why(seat)
            lines.append(f"{why[:1].upper()}{why[1:]}.")
        self._detail.update(look.lines(lines))

    def next_step(self) -> look.Words:
        if not (roster := self._roster):
            return ""
        tally = roster.tally(roster.seats(self.in_hand))
        if not tally.seats:
            return "Next: d records the decision and its teams, or r chooses another region."
        if not roster.pool.people:
            return "There are no people to seat. F6 adds or imports them."
        if not tally.filled:
            return "Next: f fills the seats."
        gaps = (seat for seat in roster.seats(self.in_hand) if not roster.is_filled(seat))
        if any(each.standing == "free" for seat in gaps for each in roster.candidates(seat)):
            return "Next: f fills the empty seats that it can."
        if tally.short:
            clause = self.doctrine.rules.clauses.shortfall
            return f"Short: n finds each gap, d moves a team. Tell the state of any left ({clause})."
        return "Every required seat is filled. F4, then c, records the state's confirmation."

    async def action_fill(self, state: bool) -> None:
        day, region = self.app.day, None if state else self.in_hand
        self.done(await self.app.work("Filling", lambda: fill_roster(self.desk, day, region)))

    def action_gap(self) -> None:
        roster, _ = self._chosen()
        gaps = [seat for seat in roster.seats(self.in_hand) if not roster.is_filled(seat)]
        empty = {seat.id for seat in [seat for seat in gaps if seat.required] or gaps}
        rows = [at for at, line in enumerate(self._grid.lines) if line.key in empty]
        if not rows:
            self.say("There are no gaps in this region.")
        else:
            self._grid.go_to(next((at for at in rows if at > self._grid.row), rows[0]))

    def action_empty(self) -> None:
        self.done(empty_seat(self.desk, *self._chosen()))

    def action_decide(self) -> None:
        self.open(DecisionForm(self.desk, load_outlook(self.desk, self.app.day), self.in_hand))

    def action_region(self) -> None:
        def label(region: str) -> str:
            tally = self._roster.tally(self._roster.seats(region)) if self._roster else None
            return f"{region:<20}{tally if tally and tally.seats else 'no teams'}"

        def chosen(region: str | None) -> None:
            if region:
                self.app.region, self._grid.row = region, 0
                self.reload()

        regions = [(region, label(region)) for region in (*self.doctrine.regions, STATE)]
        self.app.push_screen(menu("Which region's roster?", regions, self.in_hand), chosen)

    def action_pick(self) -> None:
        roster, seat = self._chosen()

        def cells(each: Candidate) -> list[look.Words]:
            person, minutes = each.fit.person, each.fit.minutes
            row = [
                person.name,
                person.home,
                _travel(minutes),
                each.briefly,
            ]
            if not each.allowed:
                return [look.quiet(text) for text in row]
            return [*row[:3], (look.warn if each.leaves else look.good)(row[3])]

        def explain(each: Candidate) -> look.Words:
            effect = " Picking them empties that seat." if each.leaves else ""
            return f"{each.fit.person.name}: {each.why}.{effect}"

        self.open(
            Picker(
                f"Who sits as {seat.name}, at {seat.team.icc}? Best first",
                _CANDIDATES,
                [Line(each, partial(cells, each)) for each in roster.candidates(seat)],
                lambda each: pick(self.desk, roster, seat, each.fit.person),
                empty="Nobody else is qualified for this seat.",
                explain=explain,
            )
        )
