"""Each member's readiness, resource order and check-in."""

import re
from datetime import datetime
from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding

from models.errors import InputError
from models.intake.times import read_moment_past, write_moment
from models.standing import callouts
from models.standing.callouts import Callout, CheckIn
from models.standing.team import load_team
from tui import styles
from tui.framework.base import Panel
from tui.framework.form import Answers, Form
from tui.screens.standing.lines import place_title
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line

_COLUMNS = [
    Column("Position", 20, 1),
    Column("Name", 15, 1),
    Column("Phone", 12),
    Column("Ready", 5),
    Column("Order", 9),
    Column("Checked in", 10),
]


def _read_order_number(text: str) -> tuple[str, int]:
    """Split a resource order such as 'O-1' into its prefix and its number."""
    match = re.fullmatch(r"(.*?)(\d{1,6})", text)
    if not match:
        raise InputError("This does not end in a number", "Write it as O-1.")
    prefix, digits = match.groups()
    return prefix, int(digits)


class CheckInPanel(Panel):
    HELP = (
        "Members try to be ready within four hours of the order. Everyone needs a resource order, and checks in "
        "with Plans (IX). r and c take the time now; Enter gives another."
    )
    BINDINGS = [
        Binding("enter", "edit", "edit"),
        Binding("r", "stamp('ready_at')", "ready", tooltip="They are ready now"),
        Binding("c", "stamp('arrived_at')", "checked in", tooltip="They check in now"),
        Binding("o", "number", "order numbers", tooltip="Record consecutive resource orders down the roster"),
    ]

    def __init__(self, callout: Callout) -> None:
        super().__init__(f"Check-in for {callout.name}")
        self._callout = callout
        self._grid = Grid()
        self._check_ins: dict[str, CheckIn] = {}

    def body(self) -> ComposeResult:
        yield self._grid

    def load(self) -> None:
        self._team = load_team(self.desk, self._callout.period_id)
        self._check_ins = callouts.check_ins(self._team, self._callout)
        rows = []
        for index, (place, person) in enumerate(self._team.members):
            check_in = self._check_ins[person.id]
            cells = [
                place_title(place),
                person.name,
                person.phone,
                self._time_cell(check_in.ready_at),
                check_in.order or styles.warn("none"),
                self._time_cell(check_in.arrived_at),
            ]
            rows.append(Line(index, cells))
        self._grid.show(_COLUMNS, rows, empty="Nobody is on the roster. Esc, then r, fills it.")

    def _time_cell(self, at: datetime | None) -> styles.Words:
        return styles.good(self.desk.clock.time(at)) if at else styles.warn("no")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("edit", "stamp", "number") or bool(self._check_ins)

    def next_step(self) -> styles.Words:
        check_ins = self._check_ins.values()
        ready = sum(1 for each in check_ins if each.ready_at)
        ordered = sum(1 for each in check_ins if each.order)
        arrived = sum(1 for each in check_ins if each.arrived_at)
        return f"{ready} of {len(check_ins)} ready, {ordered} with orders, {arrived} checked in."

    def action_stamp(self, key: str) -> None:
        _, person = self._team.members[self._grid.key]
        check_in = self._check_ins[person.id]
        if key == "arrived_at" and not check_in.order:
            self.action_edit(arrived_at="now")
            return
        at = getattr(check_in, key) or self.desk.clock.now()
        callouts.check_in(self._team, self._callout, person, check_in.replace(**{key: at}))
        self._grid.action_move(1)
        self.reload()

    def action_edit(self, arrived_at: str = "") -> None:
        team = self._team
        clock = self.desk.clock
        _, person = team.members[self._grid.key]
        check_in = self._check_ins[person.id]
        read_time = partial(read_moment_past, clock=clock)
        time_labels = {"ready_at": "Ready at", "arrived_at": "Checked in at"}
        questions = [Question("order", "Resource order", "From dispatch, as O-3.")]
        initial = {"order": check_in.order, "arrived_at": arrived_at}
        for key, label in time_labels.items():
            questions.append(Question(key, label, "As 16:40, or now. Empty means not yet.", read_time))
            if at := getattr(check_in, key):
                initial[key] = write_moment(at, clock)

        def save(answers: Answers) -> str:
            times = {key: answers[key] or None for key in time_labels}
            edited = check_in.replace(order=answers["order"], **times)
            return callouts.check_in(team, self._callout, person, edited)

        self.open(Form(f"Check in {person.name}", questions, initial, save))

    def action_number(self) -> None:
        hint = "As dispatch gave it, such as O-1."
        self.open(
            Form(
                "Resource orders",
                [Question("first", "First number", hint, _read_order_number, required=True)],
                {},
                lambda answers: callouts.number_orders(self._team, self._callout, *answers["first"]),
                note="Everyone without one takes the next number, down the roster. Check them against dispatch's.",
            )
        )
