"""An incident's warnings and updates, with their acknowledgements."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from textual.binding import Binding

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.incidents import acknowledging, notifying
from models.incidents.amendments import NEWER_FORECAST, missed_amendments
from models.incidents.briefing import describe_first_plan, describe_untold_change
from models.incidents.doctrine import planning_rules
from models.incidents.documents import notice_document
from models.incidents.incident import Incident
from models.incidents.notifying import EVERYONE, NOW_CURRENT, Notice
from models.incidents.out_of_date import is_out_of_date
from models.incidents.overtaken import corrections_to, describe_corrections
from models.incidents.to_pass_on import describe_news_to_pass_on, ground_news_untold
from models.incidents.warning_words import describe_ending
from models.intake.times import read_moment_ahead
from models.intake.typed import split_names, write_names
from models.logbook.checklists import Checklist, tick_the_rest
from tui import styles
from tui.framework.base import next_action
from tui.framework.dialogs import menu
from tui.framework.document import DocumentView
from tui.framework.form import Answers, Form
from tui.screens.incidents.distribution import IncidentListPanel
from tui.screens.logbook.checklist import ChecklistPanel
from tui.widgets.fields import YES_NO, Question, when
from tui.widgets.grid import Column, Line


def _audience_of(audiences: Mapping[str, Sequence[str]], typed: str) -> str:
    """The audience whose names are exactly those typed, or an empty string."""
    return next((key for key, names in audiences.items() if names and write_names(names) == typed), "")


class _NoticeForm(Form):
    """Once the drafted words about a plan are deleted, the notice no longer counts as telling of that plan.

    Choosing a warning deletes them, since a warning is about a danger.
    """

    def __init__(
        self,
        incident: Incident,
        questions: Sequence[Question],
        initial: Answers,
        save: Callable[[Answers], Notice],
        note: styles.Words,
        also_known: Sequence[str] = (),
    ) -> None:
        """`also_known` are recipients that DutyDesk itself offered, such as a sector that has since closed."""
        super().__init__(f"A warning or update, {incident.name}", questions, initial, save, note=note)
        self._incident = incident
        self._also_known = also_known

    def react(self, key: str, before: Any) -> Mapping[str, Any]:
        if key in ("audience", "recipients"):
            return self._match_audience(key)
        if (
            key == "text"
            and "tells_of_plan" in self.raw
            and NOW_CURRENT in before
            and NOW_CURRENT not in self.raw[key]
        ):
            return {"tells_of_plan": "no"}
        is_warning = key == "kind" and self.raw[key] == planning_rules(self.desk).notices[-1]
        if is_warning and NOW_CURRENT in self.raw["text"] and self.raw["text"] == self._initial["text"]:
            cleared = {"text": "", "tells_of_plan": "no"}
            return {name: value for name, value in cleared.items() if name in self.raw}
        return {}

    def _match_audience(self, key: str) -> Mapping[str, Any]:
        """Keep the audience that is picked, and the names that are typed, in step."""
        audiences = notifying.audiences(self.desk, self._incident)
        if key == "recipients":
            return {"audience": _audience_of(audiences, self.raw[key])}
        names = audiences.get(self.raw[key])
        return {"recipients": write_names(names)} if names else {}

    def _about_recipients(self, typed: Sequence[str]) -> Iterator[styles.Words]:
        """Say who gets it, and name anyone whom the incident does not know."""
        recipients = notifying.as_known(self.desk, self._incident, typed)
        everyone = notifying.everyone_to_warn(self.desk, self._incident)
        if unknown := [name for name in recipients if name not in (*everyone, *self._also_known)]:
            yield styles.bad(f"Not at this incident: {listed(unknown)}. Check the spelling.")
        if not recipients or set(everyone) <= set(recipients):
            yield f"To: {listed(recipients)}." if recipients else ""
        else:
            yield styles.warn(f"Only to {listed(recipients)}.")
        if self.raw["kind"] == planning_rules(self.desk).notices[-1]:
            if self.raw["text"] and self.raw["text"] == self._initial["text"]:
                yield styles.bad(
                    "Its words were filled in from earlier news. Check that they name this danger."
                )
            above = notifying.divisions_above(self.desk, self._incident, recipients)
            if live := notifying.warnings_in_force(self.desk, self._incident):
                names = listed((each.name for each in live), most=2)
                yield styles.warn(f"Still in force: {names}. If this replaces it, end it afterwards, with e.")
            yield f"The commander of {listed(above)} is to acknowledge it too." if above else ""

    def preview(self, answers: Answers) -> styles.Words:
        text: styles.Words = ""
        if NEWER_FORECAST in self.raw["text"]:
            text = styles.bad("It has two forecasts. Delete the one that no longer holds.")
        lines = [super().preview(answers), text, *self._about_recipients(answers["recipients"])]
        return styles.lines(filter(None, lines))


def _notice_form(desk: Desk, incident: Incident, text: str = "", to: Sequence[str] = ()) -> Form:
    """With no `text`, it starts from any significant change to the plan that nobody has been told of.

    With no `to`, it is for everyone.
    """
    kinds = planning_rules(desk).notices
    audiences = notifying.audiences(desk, incident)
    questions = [
        Question(
            "kind",
            "As a",
            f"{listed(kinds, 'or')}. Type its first letter.",
            choices={kind: kind for kind in kinds},
        ),
        Question("text", "What has changed", "The conditions, and the hazard.", required=True, is_long=True),
        Question("action", "What to do"),
        Question(
            "until",
            "Until",
            "If it is empty, a warning is in force until you end it.",
            read=lambda typed: read_moment_ahead(typed, desk.clock),
        ),
        Question(
            "audience",
            "It is for",
            "← and → pick everyone, a division, a sector or one resource. That fills in To.",
            choices={name: name for name in audiences} | {"": "Those named under To"},
        ),
        Question(
            "recipients",
            "To",
            "With semicolons between. A warning to a division or sector is for all in it.",
            read=split_names,
            required=True,
        ),
        Question("sender", "From", required=True),
        when(desk.clock),
    ]
    untold_names = [] if text else [step.tell for step in ground_news_untold(desk, incident)]
    untold = None if text else notifying.change_untold(desk, incident)
    if untold:
        hint = (
            "Everyone has to be told what the new plan changes. That stays due unless this notice tells them."
        )
        questions.append(Question("tells_of_plan", f"Announces plan v{untold.number}", hint, choices=YES_NO))
    names = to or [*audiences[EVERYONE], *notifying.without_posts(desk, incident, untold_names)]
    recipients = write_names(names) if names else ""
    drafted = describe_untold_change(desk, incident, untold)
    initial = {
        "tells_of_plan": "yes" if drafted else "no",
        "text": text
        or describe_news_to_pass_on(desk, incident, after=drafted or describe_first_plan(desk, incident)),
        "audience": _audience_of(audiences, recipients),
        "recipients": recipients,
        "sender": incident.controller,
        "at": "now",
    }

    def save(answers: Answers) -> Notice:
        details = answers | {"until": answers["until"] or None}
        del details["audience"]
        if details.pop("tells_of_plan", "") == "no" or text:
            details["version"] = 0
        return notifying.send_notice(desk, incident, **details)

    note: styles.Words = ""
    if untold and is_out_of_date(desk, incident, untold):
        remedy = (
            "This briefing gives the corrections. Also have" if drafted else "Before you brief from it, have"
        )
        note = styles.bad(f"Plan v{untold.number} is out of date. {remedy} a new version authorised.")
    return _NoticeForm(incident, questions, initial, save, note, names)


class _BriefedPanel(ChecklistPanel):
    """A briefing can be given to a whole room. A warning is acknowledged one by one, and has no such key."""

    BINDINGS = [Binding("g", "tick_the_rest", "all", tooltip="Everyone listed has acknowledged it")]

    def action_tick_the_rest(self) -> None:
        if not self._checklist.left:
            raise InputError("Everyone has acknowledged it already")
        self.done(tick_the_rest(self.desk, self._checklist))


class NoticesPanel(IncidentListPanel):
    HELP = (
        "A significant change goes out as a briefing, Field Information Update or Red Flag Warning. "
        "It is due until everyone has acknowledged it."
    )
    BINDINGS = [
        Binding("n,a", "new_notice", "new notice"),
        Binding("enter", "acknowledge", "acknowledgements"),
        Binding("p", "print_notice", "read, print"),
        Binding(
            "e",
            "end_warning",
            "end it",
            tooltip="End a warning whose danger has passed, or withdraw an update",
        ),
    ]

    def __init__(self, incident: Incident) -> None:
        super().__init__("Warnings and updates", incident)

    def load(self) -> None:
        self.reread_incident()
        lines = []
        in_force = notifying.warnings_in_force(self.desk, self.incident)
        chased = notifying.notices_to_chase(self.desk, self.incident)
        latest_first = reversed(notifying.notices(self.desk, self.incident))
        for notice in sorted(latest_first, key=lambda each: each not in in_force):
            checklist = acknowledging.acknowledgements(self.desk, self.incident, notice)
            is_live = notice in chased and self.incident.status != "closed"
            if not checklist.left and is_live and acknowledging.has_changed_hands(checklist):
                progress = styles.warn("brief again")
            elif not checklist.left:
                progress = styles.good("by all")
            elif (
                self.incident.status == "closed"
                or not acknowledging.still_to_chase(self.desk, self.incident, notice).left
            ):
                progress = styles.quiet(f"{len(checklist.left)} did not")
            elif notice in chased:
                progress = styles.bad(f"{len(checklist.left)} not yet")
            else:
                progress = styles.quiet("superseded" if notifying.is_in_force(self.desk, notice) else "ended")
            text = styles.joined(self._state_of(notice, notice in in_force), notice.text)
            lines.append(Line(notice, [notice.name, progress, text]))
        columns = [Column("Notice", 27), Column("Acknowledged", 13), Column("What has changed", 34, 1)]
        listed_before = {line.key.id for line in self.grid.lines if line.key}
        newest = next((line.key for line in lines if line.key.id not in listed_before), None)
        self.grid.show(columns, lines, on=newest, empty="There are none. Press n to issue one.")

    def _state_of(self, notice: Notice, is_live_warning: bool) -> styles.Words:
        if is_live_warning:
            is_stale = corrections_to(self.desk, self.incident, notice)
            return styles.bad("IN FORCE, OUT OF DATE " if is_stale else "IN FORCE ")
        if notifying.is_warning(self.desk, notice) or not notifying.is_in_force(self.desk, notice):
            return styles.quiet("ENDED ")
        if not describe_corrections(self.desk, self.incident, notice):
            return ""
        has_wrong_orders = corrections_to(self.desk, self.incident, notice)
        return styles.bad("OUT OF DATE ") if has_wrong_orders else styles.quiet("OUT OF DATE ")

    def next_step(self) -> styles.Words:
        untold = notifying.change_untold(self.desk, self.incident)
        if untold and (missed := next(missed_amendments(self.desk, self.incident, untold), None)):
            return styles.warn(
                f"{untold.name} lacks the later changes in v{missed.number}. Authorise a new version, then brief it."
            )
        if untold:
            return next_action(f"n tells everyone what {untold.name} changes.")
        chased = notifying.notices_to_chase(self.desk, self.incident)
        if self.incident.status == "closed" or not chased:
            return ""
        if acknowledging.has_changed_hands(
            acknowledging.acknowledgements(self.desk, self.incident, chased[-1])
        ):
            return styles.warn(
                f"A post has changed hands since {chased[-1].name}. Brief whoever holds it now."
            )
        return ""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("acknowledge", "print_notice"):
            return bool(self.grid.lines)
        if action == "end_warning":
            is_open = self.incident.status != "closed"
            return is_open and any(
                notifying.is_in_force(self.desk, line.key) for line in self.grid.lines if line.key
            )
        return True

    def _acknowledgements(self, notice: Notice) -> Checklist:
        """An undo or another desk can change the incident or the notice while its checklist is open."""
        self.reread_incident()
        return acknowledging.acknowledgements(
            self.desk, self.incident, self.desk.store.get(Notice, notice.id) or notice
        )

    def _acknowledge(self, notice: Notice | None) -> None:
        if notice:
            corrections = describe_corrections(self.desk, self.incident, notice)
            reload = partial(self._acknowledgements, notice)
            panel = ChecklistPanel if notifying.is_warning(self.desk, notice) else _BriefedPanel
            self.open(
                panel(
                    reload(),
                    "" if self.desk.profile.uses_ics else planning_rules(self.desk).procedure.cite,
                    reload,
                    styles.bad(corrections) if corrections else "",
                )
            )

    def action_end_warning(self) -> None:
        warning = self.grid.key
        if not notifying.is_in_force(self.desk, warning):
            raise InputError(f"{warning.name} has already ended")
        choices = [
            ("keep", "No, it is still in force"),
            ("tell", "End it, and tell those who were given it"),
            ("end", "End it"),
        ]
        self.app.push_screen(menu(f"End {warning.name}?", choices), partial(self._end_warning, warning))

    def _end_warning(self, warning: Notice, choice: str | None) -> None:
        if choice not in ("tell", "end"):
            return
        with self.reporting():
            told = acknowledging.everyone_reached(self.desk, self.incident, warning)
            self.done(notifying.end_notice(self.desk, self.incident, warning))
            if choice == "tell":
                form = _notice_form(
                    self.desk,
                    self.incident,
                    describe_ending(self.desk, self.incident, warning),
                    told,
                )
                self.app.push_screen(form, self._acknowledge)

    def action_acknowledge(self) -> None:
        self._acknowledge(self.grid.key)

    def action_print_notice(self) -> None:
        self.open(DocumentView(notice_document(self.desk, self.incident, self.grid.key)))

    def action_new_notice(self) -> None:
        self.app.push_screen(_notice_form(self.desk, self.incident), self._acknowledge)
