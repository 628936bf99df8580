"""A region's return for a day: each step from confirming it to entering it and telling people."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta

from models.common.words import count, listed
from models.documents.document import Document
from models.intake.times import read_moment, write_moment
from models.intake.values import read_choice
from models.logbook.checklists import Checklist
from models.readiness.doctrine import STATE
from models.readiness.outlook import Outlook, load_outlook
from models.readiness.priorities import set_priority
from models.readiness.reports import meaning
from models.returns import documents, progress
from models.returns.blocks import describe_rise
from models.returns.facts import staffing_is_unknown
from models.returns.phoned import withdraw_phoned_report
from models.returns.shortfalls import to_read_out
from models.returns.summary import state_summary
from models.roster.deciding import note_state_controller, usual_controller, usual_state_controller
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from tui import styles
from tui.framework.card import Card, item
from tui.framework.document import DocumentView
from tui.framework.form import Answers, Form
from tui.screens.logbook.checklist import ChecklistPanel
from tui.screens.returns.confirmation import confirmation_form
from tui.screens.returns.phoned import PhonedReportForm
from tui.widgets.fields import Question, as_typed, each_of, when
from tui.widgets.prose import Item, Paragraph

_Row = tuple[str, str, bool]
"""A line of the card: its action, its text, and whether it wants doing."""


class ReturnCard(Card):
    HELP = (
        f"{Card.HELP} DutyDesk does not send the return: it stays due until you tick that it is in the agency's "
        "system, which Settings names (7.2). A change to what it said makes it due again (7.5), "
        "and the changes are listed here."
    )
    BINDINGS = [
        item("n", "notice", "Shortfall"),
        item("t", "tell_state", "Tell the state"),
        item("c", "confirm", "Confirm"),
        item("r", "regional", "Return"),
        item("k", "steps", "Send and notify"),
        item("m", "message", "Short message"),
        item("o", "phoned", "Phoned report"),
        item("w", "withdraw", "Withdraw it"),
        item("s", "summary", "State summary"),
        item("g", "summary_given", "Summary given"),
        item("p", "priority", "Priority areas"),
        item("d", "deadline", "Deadline"),
    ]

    def __init__(self, day: date, region: str) -> None:
        super().__init__("Return")
        self._day, self._area = day, region

    def load(self) -> None:
        desk = self.desk
        self._outlook = load_outlook(desk, self._day)
        roster = load_roster(desk, self._day, with_candidates=False)
        self._is_unknown = staffing_is_unknown(desk, roster, self._area)
        self._shortfall = shortfall_of(roster, self._area)
        self._priority = next((each for each in roster.priorities if each.region == self._area), None)
        self._moved = progress.moved_deadline(desk, self._day)
        self.retitle(f"IMT return for {self._area}, {desk.clock.date(self._day)}")
        rows = [*self._phoned_rows(), *self._shortfall_rows(), *self._return_rows(), *self._day_rows()]
        self.offer(rows, self._story())

    def _phoned_rows(self) -> Iterator[_Row]:
        if self._area in (STATE, self.desk.site.region):
            return
        report = self._outlook.reports.get(self._area)
        if report and report.phoned_by:
            yield "phoned", f"From {report.phoned_by}, {self.desk.clock.stamp(report.at)}", False
            yield "withdraw", "Go back to the records that this site holds", False
        else:
            is_unheard = self._is_unknown or self._area not in self._outlook.decisions
            yield "phoned", "Type in its level, teams and staffing", is_unheard and not report

    def _shortfall_rows(self) -> Iterator[_Row]:
        if self._area in self._outlook.reports:
            return
        untold = progress.earlier_gaps_untold(self.desk, self._day, self._area)
        if not self._shortfall:
            if untold:
                roles = listed((seat.title for seat in untold), most=1)
                is_due = any(seat.least_level for seat in untold)
                yield "tell_state", f"Not told of the earlier gap in {roles}", is_due
            return
        if self._is_unknown:
            yield "tell_state", "Only if it is certain that nobody can be rostered", False
            return
        if self._shortfall.in_part:
            yield "notice", f"{self._shortfall}. Read the notice", False
        else:
            vacant = count(len(self._shortfall.vacant), "required role")
            yield "notice", f"{vacant} vacant. Read or print the notice", False
        if progress.state_knows_of(self.desk, self._shortfall, self._area):
            told = progress.last_telling(self.desk, self._day, self._area)
            yield "tell_state", told, any(seat.least_level for seat in untold)
        else:
            clause = self._outlook.doctrine.rules.clauses.shortfall
            yield "tell_state", f"Record who was told of it ({clause})", True

    def _return_rows(self) -> Iterator[_Row]:
        decision = self._outlook.decisions.get(self._area)
        if not decision:
            return
        if decision.confirmed_at:
            yield (
                "confirm",
                f"With {decision.confirmed_with}, {self.desk.clock.stamp(decision.confirmed_at)}",
                False,
            )
        else:
            clause = self._outlook.doctrine.rules.clauses.confirmation
            lead = (
                "It has changed. Ring"
                if progress.earlier_confirmation(self.desk, decision)
                else "Not yet. Ring"
            )
            yield "confirm", f"{lead} the State Response Controller ({clause})", True
        yield "regional", "Read it, or save it as PDF, text or a spreadsheet", False
        yield "message", "For SMS or radio, where nothing else gets through", False
        steps = progress.return_steps(self.desk, decision)
        system = self.desk.site.record_system
        entered = f"Entered in {system}" if "entered" in steps.ticks else f"Not yet entered in {system}"
        if "entered" in steps.outdated:
            entered = "Changed since it was entered"
        yield "steps", f"{entered}; {steps.progress}", bool(steps.left)

    def _day_rows(self) -> Iterator[_Row]:
        desk = self.desk
        rules = self._outlook.doctrine.rules
        summary_due = desk.clock.stamp(progress.summary_due(desk, self._day))
        whose = "The state desk sends it, by" if desk.site.region else "Due"
        yield "summary", f"{whose} {summary_due} ({rules.state_summary.clause})", False
        if self._area == STATE:
            given = progress.summary_steps(desk, self._outlook)
            status = "Changed since it was given" if given.outdated else given.progress
            yield "summary_given", status, bool(given.left)
        yield "priority", str(self._priority or "None"), False
        deadline = desk.clock.stamp(progress.return_due(desk, self._day))
        if self._moved:
            deadline += f", as moved by {self._moved.moved_by}"
        yield "deadline", f"{deadline} ({rules.regional_return.clause})", False

    def _story(self) -> Iterator[Paragraph]:
        decision = self._outlook.decisions.get(self._area)
        if report := self._outlook.reports.get(self._area):
            yield f"{report.how.capitalize()}: {meaning(self.desk, report)}."
        elif not decision:
            yield styles.warn("Nothing is decided yet. F4, then d, records the decision.")
        elif self._is_unknown:
            yield styles.warn("Staffing not reported: nobody is rostered in this site's records.")
        if rise := describe_rise(self._outlook, self._area):
            yield styles.bad(f"{rise}. F4, then d, decides again.")
        elif changed := self._outlook.changed(self._area):
            yield styles.warn(f"Changed since the decision: {changed}. F4, then d, reviews it.")
        sent = [progress.return_steps(self.desk, decision)] if decision else []
        if self._area == STATE:
            sent.append(progress.summary_steps(self.desk, self._outlook))
        for checklist in sent:
            for change in progress.changes_since_sent(checklist):
                yield Item(styles.warn("Changed  "), change)
        for note in reversed(progress.notes_for(self.desk, self._day, self._area)):
            yield Item(styles.quiet(f"{self.desk.clock.stamp(note.at)}  "), note.text)

    def _view(self, make: Callable[..., Document], *region: str) -> None:
        self.open(DocumentView(make(self.desk, self._day, *region)))

    def action_notice(self) -> None:
        self._view(documents.shortfall_notice, self._area)

    def action_regional(self) -> None:
        self._view(documents.regional_return, self._area)

    def action_message(self) -> None:
        from tui.screens.exchange.thin import MessageView

        self.open(MessageView(self.desk, self._day, self._area))

    def action_summary(self) -> None:
        self._view(state_summary)

    def action_confirm(self) -> None:
        self.open(confirmation_form(self.desk, self._outlook.decisions[self._area]))

    def _open_steps(self, load: Callable[[Outlook], Checklist]) -> None:
        def reload() -> Checklist:
            return load(load_outlook(self.desk, self._day))

        self.open(ChecklistPanel(reload(), self._outlook.doctrine.rules.procedure.cite, reload))

    def action_steps(self) -> None:
        shown = self._outlook.decisions[self._area]
        self._open_steps(
            lambda outlook: progress.return_steps(self.desk, outlook.decisions.get(self._area, shown))
        )

    def action_summary_given(self) -> None:
        self._open_steps(lambda outlook: progress.summary_steps(self.desk, outlook))

    def action_phoned(self) -> None:
        self.open(PhonedReportForm(self.desk, self._day, self._area))

    def action_withdraw(self) -> None:
        self.done(withdraw_phoned_report(self.desk, self._day, self._area))

    def action_tell_state(self) -> None:
        desk = self.desk
        vacant = len(self._shortfall.vacant)
        size = count(vacant + len(self._shortfall.in_part), "role")
        state = f"is {size} short" if self._shortfall else "was short earlier"

        def save(answers: Answers) -> str:
            summary = progress.tell_shortfall(desk, self._day, self._area, vacant, **answers)
            note_state_controller(desk, answers["told"])
            return summary

        self.open(
            Form(
                f"{self._area} {state} on {desk.clock.day(self._day)}",
                [
                    Question(
                        "told",
                        "Who was told",
                        "The State Response Controller, by name.",
                        required=True,
                        contacts="people",
                    ),
                    when(desk.clock),
                ],
                {"told": usual_state_controller(desk), "at": "now"},
                save,
                note=to_read_out(load_roster(desk, self._day, with_candidates=False), self._area),
            )
        )

    def action_priority(self) -> None:
        doctrine = self._outlook.doctrine
        old = self._priority
        if self._area == STATE:
            areas = doctrine.regions
            hint = f"Regions ({doctrine.rules.clauses.state_priority})"
        else:
            areas = doctrine.centres(self._area)
            hint = f"Of this region's ICCs ({doctrine.rules.clauses.regional_priority})"
        read = each_of(lambda text: read_choice(text, areas, "one of the areas"))
        questions = [
            Question(
                "areas",
                "Priority areas",
                f"{hint}, with commas between. Empty clears them.",
                read,
                suggest=areas,
            ),
            Question("set_by", "Set by", required=True, contacts="people"),
            Question("why", "Why"),
        ]
        initial = (
            {key: as_typed(value) for key, value in old}
            if old
            else {"set_by": usual_controller(self.desk, self._area)}
        )
        self.open(
            Form(
                f"Priority areas of {self._area}, {self.desk.clock.day(self._day)}",
                questions,
                initial,
                lambda answers: set_priority(self.desk, self._day, self._area, old, **answers),
                note=f"The fill staffs their teams first. Choose from: {', '.join(areas)}.",
            )
        )

    def action_deadline(self) -> None:
        desk = self.desk
        eve = self._day - timedelta(1)
        questions = [
            Question(
                "at",
                "Returns are due at",
                f"A time on {desk.clock.day(eve)}, or a day and time.",
                lambda text: read_moment(text, desk.clock, eve),
                True,
            ),
            Question(
                "moved_by",
                "On the word of",
                "The State Response Controller, by name.",
                required=True,
                contacts="people",
            ),
        ]
        initial = {
            "at": write_moment(progress.return_due(desk, self._day), desk.clock, eve),
            "moved_by": usual_state_controller(desk),
        }
        caption = f"Move the deadline for {desk.clock.day(self._day)}"
        self.open(
            Form(
                caption,
                questions,
                initial,
                lambda answers: progress.move_deadline(desk, self._day, self._moved, **answers),
            )
        )
