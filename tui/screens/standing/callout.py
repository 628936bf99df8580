"""A mobilization's card, from the order to the close-out."""

from datetime import timedelta

from models.common.words import count
from models.incidents.incident import Incident
from models.intake.text import fold
from models.standing import callouts, documents
from models.standing.callouts import Callout
from models.standing.duties import Phase, duties, progress
from models.standing.team import load_team
from tui import styles
from tui.framework.card import Card, item
from tui.framework.document import DocumentView
from tui.framework.form import Form
from tui.screens.incidents.card import IncidentCard
from tui.screens.incidents.forms import DetailsForm
from tui.screens.logbook.checklist import ChecklistPanel
from tui.screens.standing import forms
from tui.screens.standing.check_in import CheckInPanel
from tui.screens.standing.duties import DutiesPanel
from tui.screens.standing.roster import RosterPanel
from tui.widgets.fields import when

_Row = tuple[str, str, bool]
"""A line for `Card.offer`: its action, where that stands, and whether it wants doing."""


class _OfCallout(Card):
    """A card about one callout, which loads the callout and its team afresh each time it is shown."""

    def __init__(self, callout: Callout) -> None:
        super().__init__(callout.name)
        self._callout = callout

    def load(self) -> None:
        self._callout = self.desk.store.get(Callout, self._callout.id) or self._callout
        self._team = load_team(self.desk, self._callout.period_id)
        self.about = self._callout.incident_id

    def records(self) -> list[str]:
        return [self._callout.id]


class CalloutCard(_OfCallout):
    HELP = f"{Card.HELP} Ctrl+E, from any screen, starts an incident within an incident."
    BINDINGS = [
        item("d", "details", "Details"),
        item("k", "steps", "First steps"),
        item("r", "roster", "Roster"),
        item("c", "check_in", "Check-in"),
        item("t", "command", "Take command"),
        item("o", "pre_order", "Pre-order"),
        item("b", "before", "Before an IWI"),
        item("n", "contacts", "Contacts"),
        item("u", "duties", "Duties"),
        item("m", "meeting", "Meeting"),
        item("9", "reports", "ICS 209"),
        item("i", "incident", "Incident, plan"),
        item("x", "close_out", "Close-out"),
    ]

    @property
    def _phases(self) -> dict[Phase, str]:
        return {"daily": f"{self._callout.id} {self.desk.clock.today()}", "once": self._callout.id}

    def load(self) -> None:
        super().load()
        callout = self._callout
        self.retitle(f"{callout.name}: {self._team.name}, {callout.stands}")
        if not callout.ordered:
            steps = callouts.first_steps(self._team, callout)
            courtesy_call = ("steps", f"The courtesy call: {steps.progress}", bool(steps.left))
            self.offer([self._details_row(), courtesy_call], [callout.why])
            return
        where = ""
        if callout.report_at:
            where = f"Report to {callout.report_to}, {self.desk.clock.stamp(callout.report_at)}."
        self.offer(self._ordered_rows(), [where, callout.why])

    def _ordered_rows(self) -> list[_Row]:
        """The card's lines for a team that was ordered."""
        team = self._team
        callout = self._callout
        steps = callouts.first_steps(team, callout)
        in_command = self._command_status()
        items_ordered = sum(1 for order in callout.pre_order if order.quantity)
        duties_before = duties(team, "before", callout.id)
        duties_today = duties(team, "daily", self._phases["daily"])
        rows = [
            self._details_row(),
            ("steps", f"Notifying, in-briefing, delegation: {steps.progress}", bool(steps.left)),
            ("roster", f"{team.tally} roles; substitute here", bool(team.gaps or team.briefings.left)),
            self._check_in_row(),
            ("command", in_command or "After the in-briefing and delegation", not in_command),
            ("pre_order", f"{count(items_ordered, 'item')}, to edit and print", False),
            ("before", f"Duties before an emergency: {progress(duties_before)}", False),
            ("contacts", "The emergency contact roster, to print", False),
            ("duties", f"Today's, by role: {progress(duties_today)}", False),
            ("meeting", "The planning meeting's agenda", False),
        ]
        if in_command:
            rows.append(self._reports_row())
        if self.desk.follows("incidents"):
            rows.append(self._incident_row())
        closing = callouts.closing_steps(self.desk, callout)
        if callout.out:
            return [*rows, ("close_out", closing.progress, False)]
        # Once the team is released, only the close-out can still want doing.
        rows = [(action, text, False) for action, text, _ in rows]
        return [*rows, ("close_out", closing.progress, bool(closing.left))]

    def _details_row(self) -> _Row:
        callout = self._callout
        return "details", f"Decided by {callout.administrator}, {self.desk.clock.stamp(callout.at)}", False

    def _check_in_row(self) -> _Row:
        check_ins = callouts.check_ins(self._team, self._callout).values()
        total = len(check_ins)
        ready = sum(1 for each in check_ins if each.ready_at)
        arrived = sum(1 for each in check_ins if each.arrived_at)
        if ready < total:
            ready_by = self._callout.at + timedelta(hours=self._team.rules.ready_hours)
            text = f"{ready} of {total} ready, due {self.desk.clock.time_or_stamp(ready_by)}"
        else:
            text = f"{arrived} of {total} checked in"
        return "check_in", text, arrived < total

    def _command_status(self) -> str:
        """When the team took command and when it must leave. It is empty until the team takes command."""
        clock = self.desk.clock
        command_at = self._callout.command_at
        last_day = self._callout.last_day(self._team.rules)
        if command_at and last_day:
            return f"Since {clock.stamp(command_at)}. Last day {clock.day(last_day)}"
        return ""

    def _reports_row(self) -> _Row:
        reports, _deadlines = callouts.status_reports(self.desk, self._callout)
        if reports.left:
            return "reports", f"{len(reports.left)} to send", True
        return "reports", "None is owed", False

    def _incident_row(self) -> _Row:
        incident = self.desk.store.get(Incident, self._callout.incident_id)
        if not incident:
            return "incident", "Open it, for an action plan", False
        commander = self._team.commander
        if commander and self._callout.command_at and fold(incident.controller) != fold(commander.name):
            return "incident", f"Record the transfer from {incident.controller or 'nobody'}", True
        return "incident", "Its action plan", False

    def action_details(self) -> None:
        self.open(forms.details_form(self.desk, self._callout))

    def action_steps(self) -> None:
        self.open(ChecklistPanel(callouts.first_steps(self._team, self._callout)))

    def action_roster(self) -> None:
        self.open(RosterPanel(self._callout.period_id))

    def action_check_in(self) -> None:
        self.open(CheckInPanel(self._callout))

    def action_command(self) -> None:
        self.open(forms.command_form(self._team, self._callout))

    def action_pre_order(self) -> None:
        def saved(summary: str | None) -> None:
            self.done(summary)
            if summary:
                self.open(DocumentView(documents.pre_order_document(self.desk, self._callout)))

        self.app.push_screen(forms.pre_order_form(self.desk, self._callout), saved)

    def action_before(self) -> None:
        callout = self._callout
        self.open(DutiesPanel(f"Being prepared at {callout.name}", callout.period_id, {"before": callout.id}))

    def action_contacts(self) -> None:
        self.open(DocumentView(documents.contact_roster(self._team, self._callout)))

    def action_duties(self) -> None:
        self.open(DutiesPanel(f"Duties at {self._callout.name}", self._callout.period_id, self._phases))

    def action_meeting(self) -> None:
        self.open(DocumentView(documents.agenda_document(self._team, self._callout)))

    def action_reports(self) -> None:
        checklist, _deadlines = callouts.status_reports(self.desk, self._callout)
        if checklist.steps:
            self.open(ChecklistPanel(checklist))
        else:
            self.say(f"The first is due tomorrow at {self._team.rules.status_report_at:%H:%M}.")

    def action_incident(self) -> None:
        desk = self.desk
        callout = self._callout
        commander = self._team.commander

        def opened(incident: Incident | None) -> None:
            if incident:
                with self.reporting():
                    callouts.update(
                        desk, callout, "opened as an incident, for its plan", incident_id=incident.id
                    )
                self.open(IncidentCard(incident))

        if incident := desk.store.get(Incident, callout.incident_id):
            self.open(IncidentCard(incident))
        else:
            known = {"name": callout.name, "controller": "", "ics_type": "3"}
            if commander and callout.command_at:
                known["controller"] = commander.name
            self.app.push_screen(DetailsForm(desk, known=known), opened)

    def action_close_out(self) -> None:
        self.open(CloseOutCard(self._callout))


class CloseOutCard(_OfCallout):
    BINDINGS = [
        item("w", "write", "Write it up"),
        item("k", "steps", "Steps"),
        item("p", "document", "Print"),
        item("x", "release", "Release"),
    ]

    def load(self) -> None:
        super().load()
        callout = self._callout
        rules = self._team.rules.close_out
        self.retitle(f"Close-out of {callout.name}")
        steps = callouts.closing_steps(self.desk, callout)
        unwritten = set(rules.sections) - callout.follow_ups.keys()
        written = f"{len(callout.attendees)} of {len(rules.attendees)} groups attend; "
        written += f"{len(rules.sections) - len(unwritten)} of {len(rules.sections)} sections' follow-ups"
        released = "Ends the assignment"
        if callout.released_at:
            released = self.desk.clock.stamp(callout.released_at)
        rows = [
            ("write", written, not callout.attendees),
            ("steps", f"Agenda, evaluation, fire package: {steps.progress}", bool(steps.left)),
            ("document", "Attendees and follow-up items, for the host unit", False),
            ("release", released, callout.out),
        ]
        self.offer(rows, [styles.quiet("A step that is left at release stays on the due list.")])

    def action_write(self) -> None:
        self.open(forms.close_out_form(self._team, self._callout))

    def action_steps(self) -> None:
        self.open(ChecklistPanel(callouts.closing_steps(self.desk, self._callout)))

    def action_document(self) -> None:
        self.open(DocumentView(documents.close_out_document(self._team, self._callout)))

    def action_release(self) -> None:
        team = self._team
        callout = self._callout
        self.open(
            Form(
                f"Release {team.name} from {callout.name}",
                [when(self.desk.clock)],
                {"at": "now"},
                lambda answers: callouts.release(team, callout, **answers),
            )
        )
