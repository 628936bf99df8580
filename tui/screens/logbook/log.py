"""The duty log: adding an entry from anywhere, and reading, filtering, correcting and printing it."""

from datetime import timedelta
from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding

from models.common.words import count
from models.desk import Desk
from models.errors import InputError
from models.incidents.incident import Incident
from models.incidents.log import read_log_about
from models.intake.times import read_moment_ahead, write_moment
from models.logbook.log import (
    LogEntry,
    LogLine,
    add_entry,
    correct_entry,
    follow_up,
    in_full,
    log_document,
    logged,
    repeat_remark,
)
from models.overview.history import records_in
from models.teams.team import ACTIVE, Team
from tui import styles
from tui.framework.base import Panel
from tui.framework.document import DocumentView
from tui.framework.form import Answers, Form
from tui.widgets.drawing import Note
from tui.widgets.fields import Question, when
from tui.widgets.grid import Column, Grid, Line

_SPANS = {"7": "last 7 days", "1": "last 24 hours", "": "all time"}
_KINDS = {"": "both", "entry": "entries", "decision": "decisions"}


def _incident_names(desk: Desk, also: tuple[str, ...] = (), every: bool = False) -> dict[str, str]:
    """Return by id the names of the open incidents and of those in `also`, or else of `every` incident."""
    rows = desk.store.values(Incident, ("id", "name", "status"))
    return {key: name for key, name, status in rows if every or status != "closed" or key in also}


def _team_names(desk: Desk, also: tuple[str, ...] = (), every: bool = False) -> dict[str, str]:
    """Return by id the names of the active teams and of those in `also`, or else of `every` team."""
    rows = desk.store.values(Team, ("id", "name", "status"))
    return {key: name for key, name, status in rows if every or status in ACTIVE or key in also}


def _awaits_follow_up(entry: LogEntry) -> bool:
    return entry.follow_up is not None and not entry.followed_up


def _entry_questions(desk: Desk, linked_ids: tuple[str, ...]) -> list[Question]:
    """Ask for a log entry. The incident or team in `linked_ids` is offered even if it has finished."""
    clock = desk.clock
    questions = [
        Question("text", "What happened", "Ctrl+S logs it.", required=True),
        when(clock, label="When it happened"),
    ]
    hint = "Type its first letters."
    if incidents := _incident_names(desk, also=linked_ids):
        questions.append(Question("incident_id", "Incident", hint, choices={"": "-", **incidents}))
    if teams := _team_names(desk, also=linked_ids):
        questions.append(Question("team_id", "Team", hint, choices={"": "-", **teams}))
    hint = "It goes on the due list for then."
    questions.append(
        Question("follow_up", "Follow up at", hint, read=lambda text: read_moment_ahead(text, clock))
    )
    return questions


class EntryForm(Form):
    def __init__(self, desk: Desk, entry: LogEntry | None = None, about: str = "") -> None:
        self._entry = entry
        if entry:
            questions = _entry_questions(desk, (entry.incident_id, entry.team_id))
            initial = dict(entry)
            initial["at"] = write_moment(entry.at, desk.clock)
            initial["follow_up"] = write_moment(entry.follow_up, desk.clock) if entry.follow_up else ""
            note = "The earlier text is kept, with who corrected it and when."
            super().__init__("Correct a log entry", questions, initial, note=note, draft=entry.id)
        else:
            questions = _entry_questions(desk, (about,))
            super().__init__("Log entry", questions, {"at": "now", "incident_id": about, "team_id": about})

    def preview(self, answers: Answers) -> styles.Words:
        if self._entry or not (answers["text"] and answers["at"]):
            return super().preview(answers)
        remark = repeat_remark(self.desk, answers["text"], answers["at"])
        return styles.warn(f"{remark}. Esc leaves this one out.") if remark else ""

    def submit(self, answers: Answers) -> str:
        answers["follow_up"] = answers["follow_up"] or None
        if not self._entry:
            return logged(self.desk, add_entry(self.desk, **answers))
        if answers["at"] == self._entry.at.replace(second=0):
            del answers["at"]  # the form shows no seconds, and dropping them is not a correction
        return correct_entry(self.desk, self._entry, **answers)


class LogPanel(Panel):
    HELP = (
        "Entries that officers wrote, and in grey the decisions made elsewhere in DutyDesk, latest first. An entry "
        "is never removed: a correction keeps the earlier text. A name is a record of who acted, not a login."
    )
    BINDINGS = [
        Binding("enter", "correct", "correct"),
        Binding("slash", "filter_lines", "search, filter", key_display="/"),
        Binding("p", "print_log", "print"),
        Binding("d", "followed_up", "followed up"),
    ]

    def __init__(self, about: str = "", on: str = "") -> None:
        super().__init__("Duty log")
        self.about = about
        self._start_on = on
        self._filter = {"words": "", "days": "" if about else "7", "kind": ""}
        self._grid = Grid()
        self._detail = Note(id="preview")
        self._shown: dict[str, LogLine] = {}

    def body(self) -> ComposeResult:
        yield self._grid
        yield self._detail

    def load(self) -> None:
        self._names = _incident_names(self.desk, every=True) | _team_names(self.desk, every=True)
        newest_before = next(reversed(self._shown), None)
        self._shown = {line.id: line for line in self._filtered_lines()}
        self._subject = self._describe_filter()
        self.retitle(f"Duty log: {self._subject}")
        lines = [Line(line.id, partial(self._cells, line)) for line in reversed(self._shown.values())]

        move_to = None
        if self._start_on:
            move_to = self._start_on
            self._start_on = ""
        elif lines and lines[0].key != newest_before:
            move_to = lines[0].key
        columns = [Column("When", 16), Column("Who", 12, 1), Column("What", 46, 6)]
        self._grid.show(columns, lines, on=move_to, empty="Nothing is logged. Press l to add an entry.")
        self.on_grid_moved()

    def _filtered_lines(self) -> list[LogLine]:
        since = None
        if days := self._filter["days"]:
            since = self.desk.clock.now() - timedelta(days=int(days))
        lines = []
        for line in read_log_about(self.desk, self.about, since):
            kind = "entry" if line.entry else "decision"
            if line.matches(self._filter["words"]) and self._filter["kind"] in ("", kind):
                lines.append(line)
        return lines

    def _describe_filter(self) -> str:
        parts = []
        if name := self._names.get(self.about, self.desk.site.name):
            parts.append(name)
        parts.append(_SPANS[self._filter["days"]])
        if kind := self._filter["kind"]:
            parts.append(_KINDS[kind])
        if words := self._filter["words"]:
            parts.append(f"'{words}'")
        return ", ".join(parts)

    def _cells(self, line: LogLine) -> list[styles.Words]:
        stamp = self.desk.clock.stamp(line.at)
        if not line.entry:
            return [styles.quiet(text) for text in (stamp, line.who, line.with_zone)]
        marks = ""
        if _awaits_follow_up(line.entry):
            marks += "(follow up) "
        if line.entry.earlier:
            marks += "(corrected) "
        return [stamp, line.who, styles.joined(styles.warn(marks), line.with_zone)]

    def _line_under_cursor(self) -> LogLine | None:
        return self._shown.get(self._grid.key)

    def on_grid_moved(self) -> None:
        text: styles.Words = ""
        if line := self._line_under_cursor():
            facts = [f"Entered {self.desk.clock.stamp(line.entered_at)}", line.who, line.site]
            facts += [self._names.get(key, "") for key in line.about]
            byline = ", ".join(fact for fact in facts if fact)
            text = styles.lines([styles.quiet(byline), in_full(self.desk, line)])
        self._detail.show(styles.plain(text))
        self.advise()

    def next_step(self) -> styles.Words:
        return f"{count(len(self._shown), 'line')}."

    def records(self) -> list[str]:
        line = self._line_under_cursor()
        if not line:
            return []
        if line.entry:
            return [line.id]
        return records_in(self.desk.store, line.id)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "followed_up":
            line = self._line_under_cursor()
            return bool(line and line.entry and _awaits_follow_up(line.entry))
        return action != "log"

    def _entry(self) -> LogEntry:
        line = self._line_under_cursor()
        if not line or not line.entry:
            raise InputError("Only a written entry can be corrected", "Press l to add one.")
        return line.entry

    def action_correct(self) -> None:
        self.open(EntryForm(self.desk, self._entry()))

    def action_followed_up(self) -> None:
        self.done(follow_up(self.desk, self._entry()))

    def action_print_log(self) -> None:
        self.open(DocumentView(log_document(self.desk, list(self._shown.values()), self._subject)))

    def action_filter_lines(self) -> None:
        questions = [
            Question(
                "words", "With the words", "Earlier texts and names are searched too. Ctrl+S applies it."
            ),
            Question(
                "about", "Incident or team", "Type its first letters.", choices={"": "any", **self._names}
            ),
            Question("days", "From", choices=_SPANS),
            Question("kind", "Show", choices=_KINDS),
        ]

        def apply(answers: Answers) -> str:
            self.about = answers.pop("about")
            self._filter = answers
            return ""

        self.open(Form("Search and filter the log", questions, self._filter | {"about": self.about}, apply))
