"""The T-card board: open requests, and every team under its status."""

from collections.abc import Sequence
from itertools import groupby

from textual.app import ComposeResult

from models.common.words import count
from models.desk import Desk
from models.overview.crews import t_cards_with_trouble
from models.teams.doctrine import edition
from models.teams.due import TCard
from models.teams.left_behind import LeftBehind, still_behind
from models.teams.requests import Request, open_requests
from models.teams.team import Team, in_order
from tui import styles
from tui.framework.base import Page
from tui.framework.dialogs import Picker
from tui.screens.places.roads import RoadsPanel
from tui.screens.teams.card import TeamCard
from tui.screens.teams.forming import FormTeam
from tui.screens.teams.requests import RequestCard, RequestForm
from tui.screens.teams.road import recovery_form
from tui.screens.teams.vehicles import RegisterPanel
from tui.widgets.actions import Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.grid import Column, Line
from tui.widgets.lanes import Lanes

COLUMNS = [Column("", 40, 1), Column("", 36, 2)]
_NARROWEST_CARD = 26


def _leader_and_size(team: Team) -> str:
    size = [count(len(team.units), "vehicle"), count(len(team.people), "person", "people")]
    return ", ".join(part for part in (team.leader, team.phone, *size) if part)


def t_card_lines(cards: list[TCard]) -> list[Line]:
    lines = []
    for status, group in groupby(cards, key=lambda card: card.team.status):
        lines.append(Line(None, [styles.heading(status.capitalize())]))
        for card in group:
            style = styles.bad if card.late else styles.plain
            cells: list[styles.Words] = [card.team.name, style(card.text)]
            lines.append(Line(card.team.id, [*cells, styles.quiet(_leader_and_size(card.team))]))
    return lines


def _left_behind_lines(behind: Sequence[LeftBehind]) -> list[Line]:
    lines = [
        Line(each.id, [styles.bad(each.unit.callsign), each.where or "place not given"]) for each in behind
    ]
    return [Line(None, [styles.heading("Left behind")]), *lines] if lines else []


def _request_lines(requests: list[Request]) -> list[Line]:
    if not requests:
        return []
    lines = [Line(None, [styles.heading("Requested")])]
    for request in requests:
        lines.append(Line(request.id, [request.title, f"asked of {request.supporting}, {request.duration}"]))
    return lines


class TeamsPage(Page):
    TAB = "teams"
    FINDS = {"team": "open_team('{}')"}
    HELP = (
        "Each strike team and task force is listed under its status, as on a T-card board. Released and cancelled "
        "teams stay for two days; / finds any team, by a former name too.\n\n"
        "Press n to name a team. Its card then leads through vehicles, convoy, briefing and checklist."
    )
    BINDINGS = [
        RowAction("enter", "open_card", "open", tooltip="Open the team's card, or the request"),
        Opener("n", "new_team", "new team", tooltip="Form and name a strike team or task force"),
        Opener("r", "request", "request", tooltip="Record a request for a team or for additional resources"),
        Opener("v", "vehicles", "vehicles", tooltip="The register of vehicles and crews"),
        Opener("m", "roads", "roads", tooltip="Closed roads, known drive times, and your own maps"),
        Opener("slash", "find", "find", key_display="/", tooltip="Find any team, past or present"),
    ]

    @classmethod
    def board_lines(cls, desk: Desk) -> Sequence[Line]:
        active = [card for card in t_cards_with_trouble(desk) if card.team.active]
        return [*_left_behind_lines(still_behind(desk)), *t_card_lines(active)]

    def body(self) -> ComposeResult:
        self._rows: dict[str, Team | Request | LeftBehind] = {}
        self._grid = Lanes(_NARROWEST_CARD, as_cards=True)
        self._detail = Note(classes="detail")
        self._edition = Note(classes="line")
        yield from (self._grid, self._edition, self._detail)

    def load(self) -> None:
        requests = open_requests(self.desk)
        cards = t_cards_with_trouble(self.desk)
        self._rows = {request.id: request for request in requests}
        behind = still_behind(self.desk)
        self._rows.update({each.id: each for each in behind})
        self._rows.update({card.team.id: card.team for card in cards})
        # Another screen may have asked for the cursor to be put on a team or request. That is done only once.
        selected = self.app.subject or None
        self.app.subject = ""
        if behind and not selected and not self._grid.key:
            active = sorted((card for card in cards if card.team.active), key=lambda card: not card.late)
            selected = next((card.team.id for card in active), None)
        lines = [*_left_behind_lines(behind), *_request_lines(requests), *t_card_lines(cards)]
        self._grid.show(COLUMNS, lines, on=selected, empty="There are no teams.")
        self._edition.show(styles.quiet(edition(self.desk)))
        self.on_grid_moved()

    def on_grid_moved(self) -> None:
        row = self._rows.get(self._grid.key)
        lines: list[styles.Words] = []
        if isinstance(row, Team):
            lines = [styles.strong(row.call_sign), _leader_and_size(row)]
        elif isinstance(row, LeftBehind):
            lines = [styles.strong(f"Left behind {self.desk.clock.stamp(row.at)}"), str(row)]
        elif row:
            lines = [styles.strong(row.title), row.nature]
        self._detail.show(styles.lines(lines))

    def next_step(self) -> styles.Words:
        if self._rows:
            return ""
        return "Press n to name a team, or v to list your vehicles first."

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "open_card" or bool(self._rows)

    def _open_team(self, team: Team | None) -> None:
        if team:
            self._grid.show(COLUMNS, [Line(team.id, [])], on=team.id)
            self.open(TeamCard(team))

    def action_open_card(self) -> None:
        row = self._rows.get(self._grid.key)
        if isinstance(row, Request):
            self.app.push_screen(RequestCard(row), self._open_team)
        elif isinstance(row, LeftBehind):
            self.open(recovery_form(self.desk, [row]))
        else:
            self._open_team(row)

    def action_open_team(self, team_id: str) -> None:
        self._open_team(self.desk.store.get(Team, team_id))

    def records(self) -> list[str]:
        return [self._grid.key] if self._grid.key else []

    def action_new_team(self) -> None:
        self.app.push_screen(FormTeam(self.desk), self._open_team)

    def action_request(self) -> None:
        self.open(RequestForm(self.desk))

    def action_vehicles(self) -> None:
        self.open(RegisterPanel())

    def action_roads(self) -> None:
        self.open(RoadsPanel())

    def action_find(self) -> None:
        latest_first = in_order(self.desk.store.find(Team))[::-1]
        self.app.push_screen(TeamFinder(latest_first), self._open_team)


class TeamFinder(Picker):
    def __init__(self, teams: list[Team]) -> None:
        super().__init__(
            "Find a team by name, former name, person or vehicle",
            [Column("Team", 40, 1), Column("Leader", 18, 1), Column("Status", 15)],
            [Line(team, [team.name, team.leader, team.status]) for team in teams],
            empty="No team has been formed.",
            explain=self._team_history,
        )

    def _team_history(self, team: Team) -> str:
        parts = [f"Formed {self.desk.clock.stamp(team.formed_at)}"]
        parts += [f"was {name}" for name in team.former_names]
        return "; ".join(parts)

    def matching(self, text: str) -> list[Line]:
        return [line for line in self._lines if line.key.matches(text)]
