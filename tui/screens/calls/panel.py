"""The call list: everyone on a roster, and everyone to stand down, with their number and their answer."""

from collections.abc import Iterator
from datetime import date, datetime
from itertools import chain

from textual.app import ComposeResult
from textual.binding import Binding

from models.calls.call import Outcome
from models.calls.doubts import dropped_out_since_confirming
from models.calls.due import IN_COMMAND
from models.calls.listing import Callee, call_list, callees_on
from models.calls.messages import message_for, number_to_ring, team_message
from models.calls.recording import record_calls, take_back
from models.calls.sheet import call_document, in_groups
from models.calls.source import CallSource
from models.common.words import count, listed
from models.documents.document import Document
from models.errors import InputError
from tui import styles
from tui.framework.base import Dialog, Panel
from tui.framework.dialogs import Picker, Reader
from tui.framework.document import DocumentView
from tui.screens.calls.detail import PHONE_WIDTH, about_callee, describe_progress
from tui.screens.calls.forms import MessagesForm, arrival_form, drop_out_form, early_finish_form, time_form
from tui.screens.calls.groups import group_dialog, with_other_hours
from tui.screens.calls.replies import RepliesDialog
from tui.screens.calls.status import CHECK_AGAIN, status_of
from tui.widgets.drawing import Note
from tui.widgets.grid import Column, Grid, Line, in_rows

_COLUMNS = [
    Column("Role", 26, 1),
    Column("Name", 17, 1),
    Column("Phone", PHONE_WIDTH, 1),
    Column("Answer", 18, 1),
]
_ROWS_ALWAYS_IN_VIEW = 8
_MARGINS = 3
_OUTCOMES = [
    Binding("y", "answer('confirmed')", "yes", tooltip="Confirmed, or told of the stand-down"),
    Binding("n", "answer('declined')", "no", tooltip="Declined, or dropped out"),
    Binding("u", "answer('no-answer')", "no answer", tooltip="No answer"),
    Binding("m", "answer('message-left')", "message left", show=False, tooltip="Message left"),
    Binding("b", "answer('ring-back')", "ring back", show=False, tooltip="Ring back at a time"),
    Binding("s", "answer('late')", "starts late", show=False, tooltip="Can start only later"),
    Binding("v", "finish_early", "leaves early", show=False, tooltip="Must leave before the finish"),
    Binding("a", "answer('asked')", "asked", show=False, tooltip="Asked, and yet to answer"),
    Binding("h", "answer('arrived')", "here", show=False, tooltip="Has arrived"),
    Binding("w", "arrived_earlier", "came earlier", show=False, tooltip="Arrived at an earlier time"),
    Binding("x,delete", "clear", "clear", show=False, tooltip="Clear their answer"),
]
_OTHER_ACTIONS = [
    Binding("c", "copy_message", "copy", tooltip="Copy this person's message"),
    Binding("e", "save_messages", "save all", tooltip="Save everyone's messages, for bulk SMS or email"),
    Binding("r", "replies", "replies", tooltip="Paste replies, to mark many people at once"),
    Binding(
        "t", "copy_team_message", "team message", show=False, tooltip="Copy one message for the whole team"
    ),
    Binding("g", "mark_group", "group", show=False, tooltip="Give everyone under this heading one answer"),
    Binding("p", "print_list", "print", show=False, tooltip="Print the call list"),
]


def _is_wanted_now(callee: Callee) -> bool:
    return bool(callee.kind) and any(each.start <= callee.now for each in callee.to_do)


def _urgency(callee: Callee) -> tuple[bool, bool, bool, bool, datetime]:
    """The key that orders the calls that are due: a shift under way, a controller, news, and the earliest shift."""
    is_to_lead = any(each.role in IN_COMMAND for each in callee.to_do)
    start = callee.concerns[0].start
    return not callee.is_due, not _is_wanted_now(callee), not is_to_lead, not callee.has_news, start


class CallsPanel(Panel):
    HELP = (
        "DutyDesk keeps what each person was told. When the roster changes, for any reason, those who were told "
        "something else come back on this list: to be told of the change, or to be stood down.\n\n"
        "Mark each answer as you ring round, and the cursor moves to the next person who needs a call. Enter lists "
        "every answer. Under the list is a message that fits one SMS. DutyDesk itself sends nothing."
    )
    BINDINGS = [Binding("enter", "choose", "pick an answer"), *_OUTCOMES, *_OTHER_ACTIONS]

    def __init__(
        self, source: CallSource, day: date, region: str = "", team_id: str = "", on: str = ""
    ) -> None:
        """`on` is the key of a posting to start on. Without it, the cursor starts on the most pressing call."""
        super().__init__("Call list")
        self._source = source
        self._day = day
        self._area = region
        self._team_id = team_id
        self._start_on = on
        self._grid = Grid()
        self._detail = Note(id="call")
        self._others_to_ring = 0
        self._groups: dict[str, list[Callee]] = {}
        self._callees: dict[str, Callee] = {}
        """Everyone listed, by person id, in the list's order."""

    def body(self) -> ComposeResult:
        yield from (self._grid, self._detail)

    def load(self) -> None:
        clock = self.desk.clock
        everyone = callees_on(self.desk, self._source, self._day)
        self._groups = in_groups(clock, (each for each in everyone if each.is_in(self._area, self._team_id)))
        self._callees = {each.person.id: each for members in self._groups.values() for each in members}
        self._others_to_ring = sum(
            bool(each.kind) and each.is_in(self._area) and each.person.id not in self._callees
            for each in everyone
        )
        self.retitle(f"Call list: {', '.join(filter(None, (self._whose_list(), clock.date(self._day))))}")
        on = None if self._grid.lines else self._first_to_show()
        self._grid.show(_COLUMNS, list(self._lines()), on=on, empty="Nobody is rostered yet.")
        if on and self._grid.row > _ROWS_ALWAYS_IN_VIEW:
            self.call_after_refresh(self._grid.show_what_follows)
        self.on_grid_moved()

    def _whose_list(self) -> str:
        teams = (each for callee in self._callees.values() for each in callee.concerns)
        return next(
            (f"{each.team} only" for each in teams if each.team_id == self._team_id != ""), self._area
        )

    def _first_to_show(self) -> str | None:
        callees = self._callees.values()
        in_role = [each for each in callees if self._start_on and each.has_part_in(self._start_on)]
        chosen = sorted(in_role, key=lambda each: not each.kind)
        waiting = sorted((each for each in callees if each.kind), key=_urgency)
        doubtful = (each for each in callees if self.doubt_about(each))
        return next((each.person.id for each in chain(chosen, waiting, doubtful)), None)

    def _lines(self) -> Iterator[Line]:
        for heading, members in self._groups.items():
            whole = styles.joined(styles.heading(heading), self.heading_note(members))
            yield from (Line(None, [row]) for row in in_rows(whole, self.app.size.width - _MARGINS, most=2))
            for callee in members:
                person = callee.person
                name = styles.bad(f"! {person.name}") if callee.caution else person.name
                phone = self.desk.phone(person.any_phone) or styles.warn("no number")
                doubt = self.doubt_about(callee)
                status = styles.warn(doubt) if doubt else status_of(self.desk, callee)
                yield Line(person.id, [callee.concerns[0].title, name, phone, status])

    def heading_note(self, members: list[Callee]) -> str:
        """What to add to the heading over these people."""
        return ""

    def doubt_about(self, callee: Callee) -> str:
        """In a few words, why someone who has confirmed should be rung again. It is empty if they need not be."""
        return CHECK_AGAIN if dropped_out_since_confirming(self.desk, callee) else ""

    def remark_on(self, callee: Callee) -> str:
        """What else to raise with this person during the call."""
        return ""

    def last_word(self) -> str:
        """What to say once nobody on the list needs a call."""
        return "Everyone knows where to be."

    def on_grid_moved(self) -> None:
        callee = self._callees.get(self._grid.key)
        self._detail.show(
            styles.lines(about_callee(self.desk, callee, self.remark_on(callee))) if callee else ""
        )

    def next_step(self) -> styles.Words:
        callees = self._callees.values()
        if not callees:
            if other := next(
                (each for each in call_list(self.desk) if each.day != self._day and each.is_in(self._area)),
                None,
            ):
                return (
                    f"Nobody is rostered for this day. {other.day:%A} has people to ring: see the board, F2."
                )
            return "Nobody is rostered yet. Esc, then f, fills the roles."
        instructions = [posting.instruction for callee in callees for posting in callee.postings]
        is_over = instructions and all(each.finish <= self.desk.clock.now() for each in instructions)
        if is_over and not any(callee.kind for callee in callees):
            return "These shifts have finished, so there is nobody to ring."
        return f"{describe_progress(self.desk, list(callees))} {self._advice()}".strip()

    def _advice(self) -> str:
        callees = self._callees.values()
        if vacated := sum(callee.has_declined and bool(callee.postings) for callee in callees):
            return f"{vacated} declined: Esc, then f, refills."
        if unable := sum(
            any(each.caution and not each.is_extra for each in one.postings) for one in callees if one.caution
        ):
            return f"{unable} cannot fill their role: Esc, then f, refills."
        if lost := [callee.person.name for callee in callees if callee.caution]:
            return f"{lost[0]} can no longer hold a role for part of the shift: Esc, then Enter on it."
        if doubts := {callee.person.name: doubt for callee in callees if (doubt := self.doubt_about(callee))}:
            if CHECK_AGAIN not in doubts.values():
                return f"{listed(doubts, most=1)} {next(iter(doubts.values()))}: s or h records when."
            return f"Ring {listed(doubts, most=1)} again."
        if any(callee.arrive_by and not callee.kind for callee in callees):
            return "h marks each person as they arrive."
        if any(callee.kind for callee in callees):
            return ""
        if self._others_to_ring:
            return f"Outside this team, {self._others_to_ring} to ring: F5, then c."
        if missed := sum(callee.was_never_told or callee.was_never_stood_down for callee in callees):
            return f"{missed} never heard of a change to a shift that is now over."
        return self.last_word()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        own = {binding.action.partition("(")[0] for binding in (*_OUTCOMES, *_OTHER_ACTIONS)} | {"choose"}
        if action == "finish_early" and not self._source.takes_early_finish:
            return False
        return action not in own or bool(self._callees)

    def records(self) -> list[str]:
        callee = self._callees.get(self._grid.key)
        return [call.id for call in callee.knowledge.calls] if callee else []

    @property
    def _callee(self) -> Callee:
        return self._callees[self._grid.key]

    def _move_on(self, summary: str | None, outcome: Outcome) -> None:
        """Go to the next person who needs a call, or while arrivals are being marked, simply to the next person."""
        if not summary:
            return
        lines = self._grid.lines
        rows = [*range(self._grid.row + 1, len(lines)), *range(self._grid.row)]
        for row in rows:
            other = self._callees.get(lines[row].key)
            if other and (
                other.kind or outcome == "arrived" or dropped_out_since_confirming(self.desk, other)
            ):
                self._grid.go_to(row)
                break
        self.done(summary)

    def _move_past(self, members: list[Callee], summary: str | None) -> None:
        if summary:
            ids = {each.person.id for each in members}
            rows = [row for row, line in enumerate(self._grid.lines) if line.key in ids]
            self._grid.go_to(max(rows, default=self._grid.row))
            self._move_on(summary, "asked")

    def action_answer(self, outcome: Outcome) -> None:
        callee = self._callee
        form: Dialog
        if outcome == "confirmed" and callee.caution:
            raise InputError(
                f"{callee.person.name} cannot fill this role: {callee.caution}",
                "On the roster, fill it again or pick them by hand with a reason.",
            )
        if outcome == "declined":
            if callee.has_declined:
                raise InputError(f"{callee.person.name} has already declined")
            form = drop_out_form(self.desk, callee)
        elif outcome in ("late", "ring-back"):
            form = time_form(self.desk, callee, outcome)
        else:
            self._move_on(record_calls(self.desk, [callee], outcome), outcome)
            return
        self._ask(form, outcome)

    def _ask(self, form: Dialog, outcome: Outcome) -> None:
        """Move on from a call that was waiting. Stay on someone who rang in with a change."""
        if self._callee.kind:
            self.app.push_screen(form, lambda summary: self._move_on(summary, outcome))
        else:
            self.open(form)

    def action_finish_early(self) -> None:
        self._ask(early_finish_form(self.desk, self._callee), "confirmed")

    def action_arrived_earlier(self) -> None:
        self.open(arrival_form(self.desk, [self._callee]))

    def action_clear(self) -> None:
        self.done(take_back(self.desk, self._callee))

    def action_choose(self) -> None:
        async def chosen(action: str | None) -> None:
            if action:
                await self.app.run_action(action, self)

        lines = [
            Line(binding.action, [binding.tooltip, styles.heading(binding.key[0])])
            for binding in (*_OUTCOMES, *_OTHER_ACTIONS)
            if self.check_action(binding.action, ())
        ]
        caption = f"{self._callee.person.name}: how did the call end?"
        self.app.push_screen(Picker(caption, [Column("", 50), Column("Key", 3, 1)], lines), chosen)

    def _copy(self, text: str, whose: str) -> None:
        remark: styles.Words = ""
        if not number_to_ring(self.desk, self._callee):
            remark = styles.warn("It has no number to ring: set one in Settings.")
        self.copy(text, f"the message for {whose}", remark)

    def action_copy_message(self) -> None:
        message = message_for(self.desk, self._callee)
        if not message:
            raise InputError(f"{self._callee.person.name} has nothing to be told")
        self._copy(message, f"{self._callee.person.name}. Once it is sent, a marks them as asked")

    def action_copy_team_message(self) -> None:
        desk = self.desk
        message = team_message(desk, self._callee)
        if not message or not self._callee.kind:
            raise InputError("No team message suits this person", "Press c for their own.")
        suited = [
            each for each in self._callees.values() if each.kind and team_message(desk, each) == message
        ]
        suited = [each for each in suited if not each.caution]
        if not suited:
            raise InputError(
                "Nobody in this team can fill their role as it stands", "Look at the roster first."
            )
        people = count(len(suited), "person", "people")
        self._copy(message, people)
        numbers = [f"{each.person.name}, {each.person.any_phone or 'no number'}" for each in suited]
        self.open(
            Reader(
                f"Copied one message for {people}",
                [message, "", styles.heading("Send it to"), *numbers],
                lambda: record_calls(desk, suited, "asked"),
                "Once it is sent, Enter marks them all as asked. Esc marks nobody.",
            )
        )

    def action_mark_group(self) -> None:
        heading, members = next(each for each in self._groups.items() if self._callee in each[1])
        if others := with_other_hours(members, self._callees.values()):
            heading, members = f"{members[0].to_do[0].team}, whatever their hours", [*members, *others]
        dialog = group_dialog(self.desk, heading, members)
        self.app.push_screen(dialog, lambda summary: self._move_past(members, summary))

    def action_save_messages(self) -> None:
        self.open(MessagesForm(self.desk, list(self._callees.values())))

    def action_replies(self) -> None:
        self.open(RepliesDialog(self.desk, self._source, self._day))

    def document(self) -> Document:
        return call_document(self.desk.clock, self._day, list(self._callees.values()))

    def action_print_list(self) -> None:
        self.open(DocumentView(self.document()))
