"""A region's vacancies, and the requests to other regions and agencies to fill them."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Literal

from textual.app import ComposeResult
from textual.binding import Binding

from models.common.words import count
from models.contacts.directory import all_contacts
from models.errors import InputError
from models.intake.phones import read_phone
from models.intake.times import read_moment_ahead, write_moment
from models.readiness.doctrine import STATE
from models.roster import requests
from models.roster.requests import StaffRequest
from models.roster.roster import load_roster
from models.roster.seats import Seat
from tui import styles
from tui.framework.base import Panel
from tui.framework.form import Answers, Form
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line

_COLUMNS = [Column("Role", 26, 1), Column("Team", 12, 1), Column("Request", 37, 1)]
_USUAL_WAIT = timedelta(hours=1)


class RequestsPanel(Panel):
    HELP = (
        "A shortfall is raised with the State Response Controller (4.7), who may ask another region or an agency for "
        "people (5.1). Record each request here. It stays on the due list until someone is named, or it is closed. "
        "DutyDesk itself sends nothing."
    )
    BINDINGS = [
        Binding("enter", "choose", "next step"),
        Binding("a", "ask", "ask", tooltip="Record a request for this role, or for every vacant role"),
        Binding("n", "close_request('refused')", "nobody", tooltip="They have nobody to send"),
        Binding(
            "x,delete", "close_request('cancelled')", "cancel", tooltip="They were told that it is not needed"
        ),
    ]

    def __init__(self, day: date, region: str, on: str = "") -> None:
        super().__init__("Requests")
        self._day = day
        self._area = region
        self._start_on = on
        self._grid = Grid()
        self._rows: dict[str, Seat | StaffRequest] = {}

    def body(self) -> ComposeResult:
        yield self._grid

    def load(self) -> None:
        self._roster = load_roster(self.desk, self._day, with_candidates=False)
        self.retitle(f"Requests for staff: {self._area}, {self.desk.clock.date(self._day)}")
        made = requests.requests_for(self.desk, self._day, self._area)
        made.sort(key=lambda request: request.status != "open")
        asked = {request.seat_id for request in made if request.status == "open"}
        vacant = [seat for seat in self._roster.seats(self._area) if not self._roster.is_filled(seat)]
        self._unasked = [seat for seat in vacant if seat.id not in asked]
        self._rows = {request.id: request for request in made if request.status == "open"}
        self._rows |= {seat.id: seat for seat in self._unasked}
        self._rows |= {request.id: request for request in made}
        on = None if self._grid.lines else self._start_on
        self._grid.show(
            _COLUMNS, list(self._lines()), on=on, empty="No role is vacant, and nothing was requested."
        )

    def _lines(self) -> Iterator[Line]:
        for key, row in self._rows.items():
            if isinstance(row, StaffRequest):
                style = styles.warn if row.status == "open" else styles.quiet
                yield Line(
                    key, [row.title, row.team, style(requests.describe_request(self.desk, self._roster, row))]
                )
            elif row.required:
                yield Line(key, [row.title, row.team.name, styles.bad("Vacant, and not requested")])
            else:
                yield Line(key, [row.title, row.team.name, styles.quiet("Vacant, but only recommended")])

    @property
    def _open_request(self) -> StaffRequest | None:
        row = self._rows.get(self._grid.key)
        return row if isinstance(row, StaffRequest) and row.status == "open" else None

    def on_grid_moved(self) -> None:
        self.advise()

    def next_step(self) -> styles.Words:
        request = self._open_request
        if request and requests.vacancy_of(self._roster, request):
            return f"Enter records whom {request.to} has named, and rosters them."
        if request:
            return f"The role is no longer vacant. Tell {request.to}, and then press x."
        if isinstance(self._rows.get(self._grid.key), Seat):
            return "Enter records a request to another region or an agency."
        return ""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "close_request":
            return bool(self._open_request)
        return action not in ("choose", "ask") or bool(self._rows)

    def action_choose(self) -> None:
        if request := self._open_request:
            self.open(self._naming_form(request))
        else:
            self.action_ask()

    def action_close_request(self, status: Literal["refused", "cancelled"]) -> None:
        if request := self._open_request:
            self.done(requests.close_request(self.desk, request, status))

    def action_ask(self) -> None:
        desk = self.desk
        clock = desk.clock
        row = self._rows[self._grid.key]
        seat = row if isinstance(row, Seat) else requests.vacancy_of(self._roster, row)
        if not seat:
            raise InputError("That role is no longer vacant")
        shortfall = [each for each in self._unasked if each.required]
        choices = {"one": "this role"}
        if shortfall and shortfall != [seat]:
            choices["all"] = f"the whole shortfall ({count(len(shortfall), 'role')})"
        regions = [region for region in (*self._roster.pool.doctrine.regions, STATE) if region != self._area]
        agencies = dict.fromkeys(contact.agency for contact in all_contacts(desk) if contact.agency)
        questions = [
            Question(
                "to", "Region or agency", "Who was asked.", required=True, suggest=[*regions, *agencies]
            ),
            Question("which", "For", choices=choices),
            Question("spoke_to", "Spoke to", contacts="people"),
            Question(
                "answer_by", "To answer by", "As 17:30.", lambda text: read_moment_ahead(text, clock), True
            ),
        ]

        def save(answers: Answers) -> str:
            seats = shortfall if answers.pop("which") == "all" else [seat]
            return requests.request_staff(desk, seats, **answers)

        initial = {"answer_by": write_moment(clock.now() + _USUAL_WAIT, clock, clock.today())}
        self.open(Form(f"Request {seat.name}, {clock.day(self._day)}", questions, initial, save))

    def _naming_form(self, request: StaffRequest) -> Form:
        towns = self.desk.towns.names(self.desk.site.state)
        questions = [
            Question("name", "Name", required=True),
            Question("phone", "Phone", required=True, read=read_phone),
            Question("agency", "Agency"),
            Question("home", "Home town", "Or the town where they will stay.", suggest=towns),
            Question("remote", "Working remotely at", "Only if they will not be with the team."),
            Question("reason", "Reason", "Only to set aside a fatigue limit, or their unavailability."),
        ]
        return Form(
            f"Whom has {request.to} named as {request.title}, {request.team}?",
            questions,
            {},
            lambda answers: requests.name_someone(self.desk, request, **answers),
            note=f"They go on the roster and the call list. {request.to} vouches for their qualification.",
        )
