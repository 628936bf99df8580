"""The forms that a call can lead to: a drop-out, a time, and saving the messages."""

from collections.abc import Sequence
from datetime import datetime

from models.calls.absences import (
    absences,
    describe_days_lost,
    next_shift_after,
    other_days_lost,
    shift_before,
    usual_absence,
)
from models.calls.call import Outcome
from models.calls.doubts import dropped_out_since_confirming
from models.calls.listing import Callee
from models.calls.outbox import has_address, save_for_email, save_for_sms
from models.calls.recording import drop_out, finish_early, record_calls
from models.calls.wording import describe_time
from models.common.words import count, listed
from models.desk import Desk
from models.documents import issuing
from models.errors import InputError
from models.intake.phones import dialled, is_landline
from models.intake.times import read_moment_after, read_moment_ahead, read_moment_past
from models.people.availability import must_leave_at, spans_between
from tui import styles
from tui.framework.form import Answers, Form
from tui.widgets.fields import YES_NO, Question, as_typed

_FOLDER_PURPOSE = "messages"


class _DropOutForm(Form):
    def __init__(self, desk: Desk, callee: Callee) -> None:
        self._callee = callee
        self._is_over = bool(callee.instructions) and not callee.to_do
        choices = {until.isoformat(): words for until, words in sorted(absences(desk, callee))}
        hint = "The left and right arrows change this time. Ctrl+S records it."
        questions = [
            Question("until", "Not available until", hint, datetime.fromisoformat, choices=choices),
            Question("why", "Why", "Such as sick. It shows with their availability."),
        ]
        initial = {"until": usual_absence(desk, callee).isoformat()}
        if callee.source.takes_early_finish and callee.presumed_at_work:
            hint = "With yes, their hours until now count. With no, the role was empty from their start."
            questions.append(Question("came", "They came to work", hint, choices=YES_NO))
            initial["came"] = as_typed(not callee.knowledge.was_never_reached)
        name = callee.person.name
        caption = (
            f"That shift is over. Did {name} miss it?"
            if self._is_over
            else f"{name} cannot work. Until when?"
        )
        super().__init__(caption, questions, initial)

    def preview(self, answers: Answers) -> styles.Words:
        person = self._callee.person
        lines: list[styles.Words] = [
            f"{person.name} comes off this shift, and every later one until then. No fill will choose them."
        ]
        if self._is_over:
            lines.insert(0, styles.bad(f"This records that {person.name} worked none of that shift."))
            lines.append("If they worked it, press Esc, and record the drop-out on their next shift.")
        elif "came" in answers:
            worked = "is taken to have worked until now" if answers["came"] == "yes" else "never came"
            lines.insert(0, styles.warn(f"{person.name} {worked}. If not, change They came to work."))
            lines.append(
                "If they can stay a while, or come later, press Esc. On the call list, v or s records that."
            )
        elif self._callee.source.takes_early_finish:
            lines.append(
                "If they can work part of it, press Esc. On the call list, s or v records their hours."
            )
        if len(self._callee.to_do) > 1:
            roles = listed(
                f"{each.title} ({describe_time(self.desk.clock, each)})" for each in self._callee.to_do
            )
            lines.append(styles.bad(f"They hold more than one role: {roles}."))
            lines.append("To end only one, go back to the roster and press Enter on that role.")
        if earlier := shift_before(self.desk, self._callee):
            shift = f"{earlier.title}, {describe_time(self.desk.clock, earlier)}"
            lines.insert(1, styles.warn(f"They stay rostered before it, as {shift}."))
        if others := other_days_lost(self.desk, self._callee, answers["until"]):
            lines.append(styles.bad(f"That also leaves vacant {describe_days_lost(others)}."))
        if still := next_shift_after(self.desk, person, answers["until"]):
            shift = f"{still.title}, {self.desk.clock.stamp(still.start)}"
            lines.append(styles.warn(f"They stay rostered as {shift}. Ask whether they can work then."))
        return styles.lines(lines)

    def submit(self, answers: Answers) -> str:
        return drop_out(
            self.desk, self._callee, answers["until"], answers["why"], answers.get("came") != "no"
        )


def drop_out_form(desk: Desk, callee: Callee) -> Form:
    return _DropOutForm(desk, callee)


def time_form(desk: Desk, callee: Callee, outcome: Outcome) -> Form:
    """Ask when to ring someone back, or when they can start."""
    clock = desk.clock
    name = callee.person.name
    if outcome == "ring-back":
        caption = f"When should {name} be rung back?"
        hint = "As 17:30. The call goes on the due list for that time."
        question = Question("until", "Ring back at", hint, lambda text: read_moment_ahead(text, clock), True)
    elif callee.to_do:
        start = callee.to_do[0].start
        caption = f"When can {name} start?"
        hint = f"Type a time. Their shift starts at {clock.time(start)}."
        if said := callee.knowledge.late_start(callee.to_do[0]):
            hint += f" They last said {clock.time(said)}."
        question = Question(
            "until", "Can start at", hint, lambda text: read_moment_after(text, clock, start), True
        )
    else:
        raise InputError(f"{name} has no shift to start")
    return Form(
        caption, [question], {}, lambda answers: record_calls(desk, [callee], outcome, answers["until"])
    )


def arrival_form(desk: Desk, callees: Sequence[Callee]) -> Form:
    who = callees[0].person.name if len(callees) == 1 else count(len(callees), "person", "people")
    question = Question(
        "until", "Arrived at", "As 13:40.", lambda text: read_moment_past(text, desk.clock), True
    )
    return Form(
        f"When did {who} arrive?",
        [question],
        {},
        lambda answers: record_calls(desk, callees, "arrived", answers["until"]),
        note=f"This is recorded for {listed(each.person.name for each in callees)}."
        if len(callees) > 1
        else "",
    )


def _time_on_record(desk: Desk, callee: Callee) -> str:
    """When a person's availability says that they must leave, if it does and that is yet to be agreed."""
    shift = callee.to_do[0]
    spans = spans_between(desk, shift.start, shift.finish).get(callee.person.id, ())
    leaves = must_leave_at(spans, shift.start, shift.finish, desk.clock)
    return desk.clock.time(leaves) if leaves and leaves > shift.start and not callee.leaves_at else ""


def early_finish_form(desk: Desk, callee: Callee) -> Form:
    clock = desk.clock
    name = callee.person.name
    if not callee.to_do:
        raise InputError(f"{name} has no shift to leave early")
    shift = callee.to_do[0]
    hint = f"A time before their shift finishes, which is at {clock.time(shift.finish)}."
    question = Question(
        "until", "Must leave at", hint, lambda text: read_moment_after(text, clock, shift.start), True
    )
    note = (
        f"{name} is confirmed until then, and the due list asks you to pick their cover. "
        "To replace them for the whole shift, press Esc and then n."
    )
    if callee.leaves_at and all(posting.is_extra for posting in callee.postings):
        note = f"{name} now leaves at {clock.time(callee.leaves_at)}. Any cover takes over at the time that you give."
    return Form(
        f"When must {name} leave?",
        [question],
        {"until": _time_on_record(desk, callee)},
        lambda answers: finish_early(desk, callee, answers["until"]),
        note=note,
    )


def _has_only_landline(callee: Callee) -> bool:
    return is_landline(dialled(callee.person.any_phone))


class MessagesForm(Form):
    """Saves the messages of everyone who has yet to be told something."""

    def __init__(self, desk: Desk, callees: Sequence[Callee]) -> None:
        waiting = [callee for callee in callees if callee.kind or dropped_out_since_confirming(desk, callee)]
        self._held_back = [callee for callee in waiting if callee.caution]
        self._waiting = [callee for callee in waiting if not callee.caution]
        if not self._waiting:
            raise InputError("Nobody on this list is ready for a message")
        questions = [
            Question(
                "form",
                "Save as",
                choices={"sms": "CSV for bulk SMS", "email": "email files"},
                explain={
                    "sms": "One file, with a phone number and a message on each row.",
                    "email": "A folder with an email for each person. Each has a calendar entry.",
                },
            ),
            Question("folder", "Folder", required=True),
            Question("name", "File name", required=True),
            Question(
                "mark",
                "Mark them as asked",
                "A reply is then matched to this message, even if the roster changes before it comes.",
                choices={"yes": "yes", "no": "no"},
            ),
        ]
        initial = {
            "folder": issuing.usual_folder(desk, _FOLDER_PURPOSE),
            "name": f"Messages {issuing.dated_name(desk, '')}",
        }
        super().__init__("Save the messages, for another program to send", questions, initial)

    def preview(self, answers: Answers) -> styles.Words:
        lines: list[styles.Words] = [
            f"{count(len(self._waiting), 'message')}. DutyDesk itself sends nothing."
        ]
        if answers["form"] == "email":
            lacking = [each.person.name for each in self._waiting if not has_address(each)]
            if lacking:
                lines.append(
                    styles.warn(f"No email address, so To is left empty: {listed(lacking, most=3)}.")
                )
        elif landlines := [each.person.name for each in self._waiting if _has_only_landline(each)]:
            lines.append(
                styles.warn(f"Only a landline, so not marked as asked: {listed(landlines, most=3)}.")
            )
        if self._held_back:
            names = listed((each.person.name for each in self._held_back), most=3)
            lines.append(styles.warn(f"Left out, because they cannot fill their role as it stands: {names}."))
        return styles.lines(lines)

    def submit(self, answers: Answers) -> str:
        desk = self.desk
        if answers["form"] == "sms":
            path = issuing.place_for(answers["folder"], answers["name"], ".csv")
            saved = save_for_sms(desk, self._waiting, path)
        else:
            path = issuing.place_for(answers["folder"], answers["name"], "")
            saved = save_for_email(desk, self._waiting, path)
        desk.store.set_local(f"folder:{_FOLDER_PURPOSE}", str(path.parent.resolve()))
        reached = [each for each in saved if answers["form"] != "sms" or not _has_only_landline(each)]
        if answers["mark"] == "yes" and reached:
            record_calls(desk, reached, "asked")
        summary = f"Saved {count(len(saved), 'message')} in {path.resolve()}"
        if left_out := [each.person.name for each in self._waiting if each not in saved]:
            summary += f". No phone number for {listed(left_out, most=3)}"
        return summary
