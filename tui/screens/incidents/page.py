"""The list of incidents."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

from textual.app import ComposeResult

from models.common.due import Due
from models.desk import Desk
from models.incidents.doctrine import edition, escalation_rules, planning_rules
from models.incidents.due import find_owed_plan
from models.incidents.incident import Incident, closed_ids, grade, open_incidents
from models.incidents.notifying import warnings_in_force
from models.incidents.out_of_date import is_out_of_date
from models.incidents.versions import plan_in
from models.incidents.weather import forecast_news, weather_news_since
from tui import styles
from tui.framework.base import Page
from tui.screens.incidents.card import IncidentCard
from tui.screens.incidents.forms import DetailsForm
from tui.screens.incidents.glance import at_a_glance
from tui.widgets.actions import Opener, RowAction
from tui.widgets.drawing import Note
from tui.widgets.grid import Column, Grid, Lazy, Line
from tui.widgets.prose import Paragraph, Prose

_COLUMNS = [
    Column("Incident", 17, 2),
    Column("Status", 23),
    Column("Controller", 14, 1),
    Column("Plan", 21, 1),
]


def plan_state(desk: Desk, incident: Incident) -> styles.Words:
    """Name the plan that an incident has, or say when one is due if the plan that it has is not enough."""
    current = plan_in(desk, incident, "current")
    plan = current or plan_in(desk, incident, "waiting")
    plan_name = plan.name.replace("Incident Action Plan", "IAP") if plan else "Log entry"
    as_it_is: styles.Words = plan_name
    if plan and (is_out_of_date(desk, incident, plan) or forecast_news(desk, incident, plan)):
        as_it_is = styles.warn(f"v{plan.number}, OUT OF DATE")
    elif plan and weather_news_since(desk, incident, plan):
        as_it_is = styles.warn(f"v{plan.number}, check weather")
    owed = find_owed_plan(desk, incident)
    if not owed:
        return as_it_is

    now = desk.clock.now()
    has_time_left = owed.deadline is not None and owed.deadline > now
    if has_time_left and (current or owed.unless_contained):
        return as_it_is

    due = Due("", "", at=owed.deadline)
    when = due.when(desk.clock)
    if due.overdue(now):
        return styles.bad(when)
    if not owed.deadline:
        return styles.bad(f"Due {when}")
    return styles.warn(f"Due {when}")


def incident_lines(desk: Desk, incidents: Sequence[Incident]) -> list[Line]:
    """Lay out incidents in two columns under a heading, for the board."""
    if not incidents:
        return []
    lines = [Line(None, [styles.heading("Incidents")])]
    for incident in incidents:
        summary = f"{incident.name}, {grade(desk, incident)}, {incident.status}"
        lines.append(
            Line(incident.id, [summary, styles.joined(styles.quiet("Plan: "), plan_state(desk, incident))])
        )
    return lines


def _incident_cells(desk: Desk, incident_id: str) -> list[styles.Words]:
    incident = desk.store.get(Incident, incident_id)
    if not incident:
        return []
    plan = styles.quiet("None in use") if incident.status == "closed" else plan_state(desk, incident)
    controller = incident.controller or styles.bad("not named")
    status: styles.Words = f"{grade(desk, incident)}, {incident.status}"
    if incident.status == "closed":
        reported = desk.clock.local(incident.reported)
        status = f"Closed. Reported {reported.day} {reported:%b}"
    elif warnings_in_force(desk, incident):
        status = styles.joined(status, styles.bad("WARNING"), between=", ")
    return [incident.name, status, controller, plan]


class IncidentsPage(Page):
    TAB = "incidents"
    SUITS_WINDOW = True
    FINDS = {"incident": "open_card"}
    HELP = (
        "Press n to open an incident; DutyDesk says which plan it needs and by when. Its card then leads through "
        "control, sectors, the plan and its distribution. Closed incidents are listed last."
    )
    BINDINGS = [
        RowAction("enter", "open_card", "open"),
        Opener("n", "new_incident", "new incident"),
        RowAction("L", "log", "read the log", tooltip="Read the duty log"),
    ]

    @classmethod
    def board_lines(cls, desk: Desk) -> Sequence[Line]:
        return incident_lines(desk, open_incidents(desk))

    def body(self) -> ComposeResult:
        self._grid = Grid()
        self._editions = Note(classes="detail")
        self._about = Prose(id="about", focus=False)
        yield self._about
        yield self._grid
        yield self._editions

    def load(self) -> None:
        desk = self.desk
        closed = closed_ids(desk)
        open_ids = [incident.id for incident in open_incidents(desk)]
        cells = cache(partial(_incident_cells, desk))
        lines = Lazy([*open_ids, *closed], cells)

        start_on = self.app.subject or None
        self.app.subject = ""
        columns = [replace(column, title=desk.profile.say(column.title)) for column in _COLUMNS]
        self._grid.show(columns, lines, on=start_on, empty="There are no incidents. Press n to open one.")
        procedures = dict.fromkeys([escalation_rules(desk).procedure, planning_rules(desk).procedure])
        self._editions.show(styles.lines(styles.quiet(edition(desk, each)) for each in procedures))
        self.on_grid_moved()

    def on_grid_moved(self) -> None:
        incident = self.desk.store.get(Incident, self._grid.key or "") if self.is_wide else None
        paragraphs: list[Paragraph] = []
        if incident:
            reported = styles.quiet(f"Reported {self.desk.clock.stamp(incident.reported)}")
            about = [text for text in (incident.location, incident.situation) if text]
            paragraphs = [
                styles.strong(incident.name),
                reported,
                *about,
                "",
                *at_a_glance(self.desk, incident),
            ]
        self._about.show(paragraphs)

    def records(self) -> list[str]:
        return [self._grid.key] if self._grid.key else []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "open_card" or bool(self._grid.lines)

    def action_open_card(self, then: str = "") -> None:
        if incident := self.desk.store.get(Incident, self._grid.key or ""):
            self.open(IncidentCard(incident).then(then))

    def action_new_incident(self) -> None:
        def opened(incident: Incident | None) -> None:
            if incident:
                self._grid.show(_COLUMNS, [Line(incident.id, [])], on=incident.id)
                self.open(IncidentCard(incident))

        self.app.push_screen(DetailsForm(self.desk), opened)
