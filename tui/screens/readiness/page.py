"""The readiness page: the list of regions and their levels, and the actions on the region in hand."""

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical

from models.calls.listing import callees_on
from models.common.words import count
from models.errors import InputError
from models.readiness.decisions import decision_id
from models.readiness.doctrine import STATE, edition_in_use
from models.readiness.outlook import Outlook, load_outlook
from models.roster.call_source import ROSTER_CALLS
from tui import styles
from tui.framework.base import next_action
from tui.screens.readiness.days import DayPage
from tui.screens.readiness.detail import describe_region
from tui.screens.readiness.observation import ObservationForm
from tui.screens.returns.confirmation import confirmation_form
from tui.widgets.actions import NAVIGATION, Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.grid import Column, Grid, Line
from tui.widgets.prose import Prose


def _decision_mark(outlook: Outlook, region: str) -> styles.Words:
    if outlook.changed(region):
        return styles.bad("!")
    if region in outlook.decisions:
        return styles.good("✓")
    return ""


def _region_line(outlook: Outlook, region: str) -> Line:
    if report := outlook.reports.get(region):
        return Line(region, [region, styles.joined(styles.level_badge(report.level), styles.good("»"))])
    decision = outlook.decisions.get(region)
    level = decision.level if decision else outlook.assessments[region].span
    badge = styles.level_badge(level, outlook.hidden)
    return Line(region, [region, styles.joined(badge, _decision_mark(outlook, region))])


def _state_line(outlook: Outlook) -> Line:
    teams = outlook.state_mobile_range if outlook.levels() else "-"
    return Line(STATE, ["State Mobile IMTs", styles.joined(f"{teams:^5}", _decision_mark(outlook, STATE))])


class ReadinessPage(DayPage):
    TAB = "readiness"
    HELP = (
        "DutyDesk advises, and the Regional Controller decides (2.3). The level is that of the region's highest "
        "hazard (2.5). Each reason shows the level that it gives alone, and its table. Where the procedure "
        "leaves a point open, DutyDesk's interpretation is marked as one.\n\n"
        "A decision that departs from the baseline needs its risk and consequence recorded (2.7, 7.2.2). Every "
        "decision is confirmed with the State Response Controller, and again after any change (7.5).\n\n"
        "The last row is the state's own Mobile IMTs (Table 7). Doctrine, under More, lists every rule."
    )
    BINDINGS = [
        RowAction("enter", "next", "next step", tooltip="Record the decision, or go on to its roster"),
        Opener("d", "decide", "decide", tooltip="Record or change the decision and its teams"),
        RowAction(
            "c", "confirm", "confirm", tooltip="Record confirmation with the State Response Controller"
        ),
        Opener("s", "returns", "return", tooltip="The return, priority areas, and the state summary"),
        RowAction("o", "observe", "observed", tooltip="Record an observed condition against the forecast"),
        Binding(
            "pagedown,space",
            "read(1)",
            "more",
            priority=True,
            tooltip="Scroll the reasons down",
            group=NAVIGATION,
        ),
        Binding("pageup", "read(-1)", "Scroll the reasons up", show=False, priority=True, group=NAVIGATION),
    ]

    def body(self) -> ComposeResult:
        self._outlook: Outlook | None = None
        self._regions = Grid(id="regions")
        self._prose = Prose(focus=False)
        self._edition = Note(id="edition")
        yield Horizontal(Vertical(self._regions, self._edition, id="side"), self._prose)

    def load(self) -> None:
        outlook = load_outlook(self.desk, self.app.day)
        self._outlook = outlook
        lines = [_region_line(outlook, region) for region in self.doctrine.regions]
        lines.append(_state_line(outlook))
        columns = [Column(self.desk.clock.date(outlook.day), 17), Column("Level", 6)]
        self._regions.show(columns, lines, on=self.in_hand)
        self._edition.show(styles.quiet(edition_in_use(self.desk)))
        self._prose.show(describe_region(self.desk, outlook, self.in_hand))

    def on_grid_moved(self) -> None:
        if self._outlook:
            self.app.region = self._regions.key
            self._prose.show(describe_region(self.desk, self._outlook, self.in_hand))
            self.advise()

    def next_step(self) -> styles.Words:
        if not self._outlook:
            return ""
        outlook = self._outlook
        region = self.in_hand
        decision = outlook.decisions.get(region)
        if outlook.hidden:
            return next_action("Enter asks for your answer.")
        if region in outlook.reports:
            return "The region has reported by message or phone. d records a decision here in its place."
        if not decision and outlook.level(region) is None:
            return "There is no forecast. Press i to import one, or F3 to type it."
        if not decision and self._is_past_undecided_tomorrow():
            tomorrow = self.desk.clock.tomorrow()
            return styles.warn(
                f"This is {outlook.day:%A}. {tomorrow:%A} is not decided yet, and is due first: ← goes back."
            )
        if not decision or outlook.changed(region):
            return next_action("Enter records the decision.")
        if untold := self._how_many_misinformed():
            if team := ROSTER_CALLS.team_to_fill(self.desk, outlook.day, region):
                return next_action(f"F5, then f, fills {team}. Do that before you ring anyone.")
            people = count(untold, "person was", "people were")
            return next_action(f"{people} told something that has changed. F5, then c, lists them.")
        steps = []
        if outlook.teams(region):
            steps.append("Enter goes on to the roster")
        if not decision.confirmed_at:
            steps.append("c records the state's confirmation")
        if not steps:
            return "Decided and confirmed. s opens the return."
        return next_action("; ".join(steps) + ".")

    def _is_past_undecided_tomorrow(self) -> bool:
        """Typing several days' forecast leaves the last of them in hand, and not the one that is due."""
        tomorrow = self.desk.clock.tomorrow()
        if self.app.day <= tomorrow:
            return False
        outlook = load_outlook(self.desk, tomorrow)
        is_settled = self.in_hand in outlook.decisions or self.in_hand in outlook.reports
        return not is_settled and bool(outlook.baseline(self.in_hand))

    def _how_many_misinformed(self) -> int:
        callees = callees_on(self.desk, ROSTER_CALLS, self.app.day)
        return sum(each.has_news and each.is_in(self.in_hand) for each in callees)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "read" or self._prose.max_scroll_y > 0

    def action_read(self, direction: int) -> None:
        self._prose.scroll_relative(y=direction * (self._prose.size.height - 2), animate=False)

    def _is_ready_to_roster(self) -> bool:
        outlook = self._outlook
        if not outlook or outlook.hidden:
            return False
        return bool(outlook.teams(self.in_hand)) and not outlook.changed(self.in_hand)

    async def action_next(self) -> None:
        if self._is_ready_to_roster():
            await self.app.action_go("roster")
        else:
            self.action_decide()

    def records(self) -> list[str]:
        teams = self._outlook.teams(self.in_hand) if self._outlook else []
        return [decision_id(self.app.day, self.in_hand), *(team.id for team in teams)]

    def action_observe(self) -> None:
        today = self.desk.clock.today()
        if self.in_hand == STATE:
            raise InputError("An observation belongs to a region", "Choose one first.")
        self.app.day = min(self.app.day, today)
        self.open(ObservationForm(self.desk, load_outlook(self.desk, self.app.day), self.in_hand))

    def action_confirm(self) -> None:
        decision = self._outlook.decisions.get(self.in_hand) if self._outlook else None
        if not decision:
            raise InputError("There is no decision to confirm", "Press d to record it.")
        self.open(confirmation_form(self.desk, decision))
