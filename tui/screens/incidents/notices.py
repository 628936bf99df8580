"""An incident's warnings and updates, with their acknowledgements."""

from functools import partial

from textual.binding import Binding

from models.errors import InputError
from models.incidents import acknowledging, notifying
from models.incidents.amendments import missed_amendments
from models.incidents.doctrine import planning_rules
from models.incidents.documents import notice_document
from models.incidents.incident import Incident
from models.incidents.notifying import Notice
from models.incidents.overtaken import corrections_to, describe_corrections, is_only_doubted
from models.incidents.warning_words import describe_ending
from models.logbook.checklists import Checklist, tick_the_rest
from tui import styles
from tui.framework.base import next_action
from tui.framework.dialogs import menu
from tui.framework.document import DocumentView
from tui.screens.incidents.distribution import IncidentListPanel
from tui.screens.incidents.notice_form import notice_form
from tui.screens.logbook.checklist import ChecklistPanel
from tui.widgets.grid import Column, Line


class _BriefedPanel(ChecklistPanel):
    """A briefing can be given to a whole room. A warning is acknowledged one by one, and has no such key."""

    BINDINGS = [Binding("g", "tick_the_rest", "all", tooltip="Everyone listed has acknowledged it")]

    def action_tick_the_rest(self) -> None:
        if not self._checklist.left:
            raise InputError("Everyone has acknowledged it already")
        tick_the_rest(self.desk, self._checklist)
        self.done(f"Everyone has acknowledged {self._checklist.title}")


class NoticesPanel(IncidentListPanel):
    HELP = (
        "A significant change goes out as a briefing, Field Information Update or Red Flag Warning. "
        "It is due until everyone has acknowledged it."
    )
    BINDINGS = [
        Binding("n,a", "new_notice", "new notice"),
        Binding("w", "brief_waiting", "next shift's", tooltip="Brief the next shift's plan before it starts"),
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
        unanswered = acknowledging.unacknowledged_warnings(self.desk, self.incident)
        for notice in sorted(
            latest_first, key=lambda each: (each not in in_force, each.name not in unanswered)
        ):
            checklist = acknowledging.acknowledgements(self.desk, self.incident, notice)
            is_live = notice in chased and self.incident.status != "closed"
            if not checklist.left and is_live and acknowledging.has_changed_hands(checklist):
                progress = styles.warn("new post holder")
            elif not checklist.left:
                progress = styles.good("by all")
            elif (
                self.incident.status == "closed"
                or not acknowledging.still_to_chase(self.desk, self.incident, notice).left
            ):
                progress = styles.quiet(f"{len(checklist.left)} did not")
            elif notice in chased:
                left = acknowledging.still_to_chase(self.desk, self.incident, notice).left
                progress = styles.bad(
                    f"{len(left)} {'not yet' if notifying.is_in_force(self.desk, notice) else 'to check on'}"
                )
            else:
                progress = styles.quiet("superseded" if notifying.is_in_force(self.desk, notice) else "ended")
            text = styles.joined(self._state_of(notice, notice in in_force), notice.text)
            lines.append(Line(notice, [notice.name, progress, text]))
        columns = [Column("Notice", 27), Column("Acknowledged", 15), Column("What has changed", 32, 1)]
        listed_before = {line.key.id for line in self.grid.lines if line.key}
        newest = next((line.key for line in lines if line.key.id not in listed_before), None)
        self.grid.show(columns, lines, on=newest, empty="There are none. Press n to issue one.")

    def _state_of(self, notice: Notice, is_live_warning: bool) -> styles.Words:
        if is_live_warning:
            is_stale = corrections_to(self.desk, self.incident, notice)
            if is_only_doubted(self.desk, self.incident, notice):
                return styles.bad("IN FORCE (CHECK IT) ")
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
        if self.incident.status == "closed":
            return ""
        if chased and acknowledging.has_changed_hands(
            acknowledging.acknowledgements(self.desk, self.incident, chased[-1])
        ):
            return styles.warn(
                f"A post has changed hands since {chased[-1].name}. Brief whoever holds it now."
            )
        if waiting := notifying.waiting_to_be_briefed(self.desk, self.incident):
            return f"w briefs {waiting.name}, which starts {self.desk.clock.stamp(waiting.content.start)}."
        return ""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("acknowledge", "print_notice"):
            return bool(self.grid.lines)
        if action == "brief_waiting":
            return bool(self.loaded and notifying.waiting_to_be_briefed(self.desk, self.incident))
        if action == "end_warning":
            is_open = self.incident.status != "closed"
            return is_open and any(
                notifying.is_in_force(self.desk, line.key) for line in self.grid.lines if line.key
            )
        return True

    def _acknowledgements(self, notice: Notice) -> Checklist:
        """An undo or another desk can change the incident or the notice while its checklist is open."""
        self.reread_incident()
        if stored := self.desk.store.get(Notice, notice.id):
            return acknowledging.acknowledgements(self.desk, self.incident, stored)
        return Checklist(notice.id, notice.name, steps={}, ticks={})  # its issuing was undone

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
            ("replace", "The danger goes on: replace it with a corrected warning"),
        ]
        self.app.push_screen(menu(f"End {warning.name}?", choices), partial(self._end_warning, warning))

    def _end_warning(self, warning: Notice, choice: str | None) -> None:
        if choice == "replace":
            told = acknowledging.to_warn_again(self.desk, self.incident, warning)
            form = notice_form(self.desk, self.incident, warning.text, told, replacing=warning)
            self.app.push_screen(form, self._acknowledge)
        if choice not in ("tell", "end"):
            return
        with self.reporting():
            told = acknowledging.everyone_reached(self.desk, self.incident, warning)
            self.done(notifying.end_notice(self.desk, self.incident, warning))
            if choice == "tell":
                form = notice_form(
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
        self.app.push_screen(notice_form(self.desk, self.incident), self._acknowledge)

    def action_brief_waiting(self) -> None:
        waiting = notifying.waiting_to_be_briefed(self.desk, self.incident)
        if waiting and (missed := next(missed_amendments(self.desk, self.incident, waiting), None)):
            raise InputError(
                f"{waiting.name} lacks the later changes in v{missed.number}",
                "Authorise a new version first.",
            )
        self.app.push_screen(notice_form(self.desk, self.incident, waiting=waiting), self._acknowledge)
