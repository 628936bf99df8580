"""A week of availability: people down the side, days across."""

from collections.abc import Sequence
from datetime import date, time, timedelta
from functools import partial

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from models.people import availability
from models.people.availability_sheet import COLUMNS, AvailabilitySheet, read_availability, span_from
from models.people.person import Person
from models.people.register import everyone
from models.roster.absences import cover_needed, lost_to_absence
from models.roster.diary import Diary, load_diary
from tui import styles
from tui.framework.base import Panel
from tui.framework.form import Answers, Form
from tui.framework.importing import MOST_LISTED, Importer, Preview, noted
from tui.widgets.actions import NAVIGATION
from tui.widgets.fields import Question
from tui.widgets.grid import Column, Grid, Line

DAYS = 7
_REFILL = "F5, then f, refills it"
_ANSWER_STYLES = {"": styles.quiet, "yes": styles.good, "no": styles.bad}


class AvailabilityPanel(Panel):
    HELP = (
        "Each cell runs from the start of that day's day shift to the end of its night shift, by the site's hours. "
        "Press y for both shifts, d for the day only, g for the night only, or n for neither; the cursor then moves "
        "on. Enter takes any span of time. A dot means that nothing is known: that person counts as available, and "
        "is marked to confirm. A star marks a day on which they are on duty.\n\n"
        "To shorten the list, search on the People screen first."
    )
    BINDINGS = [
        Binding("y", "say_so('yes')", "yes"),
        Binding("n", "say_so('no')", "no"),
        Binding("d", "say_so('day')", "day", tooltip="Available for the day shift only"),
        Binding("g", "say_so('night')", "night", tooltip="Available for the night shift only"),
        Binding("x,delete,backspace", "clear", "clear"),
        Binding("enter", "span", "times", tooltip="Give any span of time"),
        Binding("i", "import_sheet", "import", tooltip="Import a sheet of availability"),
        Binding("right", "day(1)", "The next day", show=False, group=NAVIGATION),
        Binding("left", "day(-1)", "The previous day", show=False, group=NAVIGATION),
    ]

    def __init__(self, people: Sequence[Person], on: Person) -> None:
        super().__init__("Availability")
        self._people = people
        self._start_on = on
        self._days_ahead = 0
        self._grid = Grid(cell_columns=range(1, DAYS + 1))
        self._diary: Diary | None = None

    def body(self) -> ComposeResult:
        yield self._grid
        yield Static(
            styles.quiet("* on duty  · not known  '14-20' free 14:00 to 20:00  'no 14+' not after 14:00"),
            classes="line",
        )

    @property
    def _days(self) -> list[date]:
        return [self.desk.clock.today() + timedelta(self._days_ahead + step) for step in range(DAYS)]

    @property
    def _day(self) -> date:
        return self._days[self._grid.column - 1]

    def load(self) -> None:
        days = self._days
        first_load = self._diary is None
        self._diary = load_diary(self.desk, days[0], days[-1], self._people)
        columns = [Column("Name", 20, 3), *(Column(f"{day:%a} {day.day}", 7, 1) for day in days)]
        lines = [Line(person, partial(self._cells, self._diary, person)) for person in self._people]
        self._grid.show(columns, lines, on=self._start_on if first_load else None)

    def _cells(self, diary: Diary, person: Person) -> list[styles.Words]:
        cells: list[styles.Words] = [person.name]
        working = {self.desk.clock.local(spell.start).date() for spell in diary.spells.get(person.id, ())}
        for day in self._days:
            word = availability.summarise(self.desk, diary.spans.get(person.id, ()), day)
            style = _ANSWER_STYLES.get(word, styles.warn)
            parts = [style(word or "·")]
            if day in working:
                parts.append(styles.heading("*"))
            cells.append(styles.joined(*parts))
        return cells

    def on_grid_moved(self) -> None:
        self.advise()

    def next_step(self) -> styles.Words:
        person = self._grid.key
        if not self._diary or not person:
            return ""
        return f"{person.name}, {self.desk.clock.day(self._day)}: {self._describe_day(self._diary, person)}."

    def _describe_day(self, diary: Diary, person: Person) -> str:
        """A person's named hours, notes and duties on the chosen day, or else the word in its cell."""
        clock = self.desk.clock
        spans = diary.spans.get(person.id, ())
        midnight = clock.at(self._day, time())
        _, _, night_end = availability.shifts_of(self.desk, self._day)
        details = []
        for span in spans:
            if midnight <= span.start < night_end and (span.only or span.note):
                status = "available" if span.available else "not available"
                hours = f"{clock.time(span.start)} to {clock.local(span.end):%a} {clock.time(span.end)}"
                details.append(f"{status} {hours} ({span.note})" if span.note else f"{status} {hours}")
        for spell in diary.spells.get(person.id, ()):
            if clock.local(spell.start).date() == self._day:
                details.append(spell.what)
        return (
            "; ".join(dict.fromkeys(details))
            or availability.summarise(self.desk, spans, self._day)
            or "nothing known"
        )

    def action_day(self, by: int) -> None:
        if self._grid.column + by in self._grid.cell_columns:
            self._grid.column += by
        else:
            self._days_ahead += by
        self.reload()

    def action_say_so(self, answer: str) -> None:
        person = self._grid.key
        loss = lost_to_absence(self.desk, availability.for_day(self.desk, person, self._day, answer))
        availability.set_day(self.desk, person, self._day, answer)
        self.action_day(1)
        if loss:
            self.say(styles.bad(f"{loss}. {_REFILL}"))

    def _record(self, spans: Sequence[availability.Availability], summary: str) -> str:
        loss = lost_to_absence(self.desk, spans)
        cover = cover_needed(self.desk, spans)
        availability.record_availability(self.desk, spans, summary)
        news = [summary, f"{loss}. {_REFILL}" if loss else "", cover]
        return ". ".join(filter(None, news))

    def action_clear(self) -> None:
        availability.clear_day(self.desk, self._grid.key, self._day)
        self.reload()

    def action_span(self) -> None:
        desk = self.desk
        person = self._grid.key
        day = self._day
        questions = [
            Question(
                "can",
                "Available",
                "Hours given as available mean only those hours.",
                choices={"no": "no", "yes": "yes"},
            ),
            Question("start", "From", f"A time on {desk.clock.day(day)}, or a day, or both.", required=True),
            Question(
                "end", "To", "A time, or a day (to the end of its night shift), or both.", required=True
            ),
            Question("note", "Note"),
        ]

        def save(answers: Answers) -> str:
            span = span_from(
                desk, person, answers["start"], answers["end"], answers["can"] == "yes", answers["note"], day
            )
            times = f"{desk.clock.stamp(span.start)} to {desk.clock.stamp(span.end)}"
            status = "available" if span.available else "not available"
            return self._record([span], f"{person.name} is {status} {times}")

        caption = f"Availability of {person.name}"
        self.open(Form(caption, questions, {"start": str(day)}, save, draft=person.id + str(day)))

    def action_import_sheet(self) -> None:
        desk = self.desk
        stamp = desk.clock.stamp
        names = {person.id: person.name for person in everyone(desk)}

        def describe(span: availability.Availability) -> styles.Words:
            answer = styles.good("yes ") if span.available else styles.bad("no  ")
            return styles.joined(answer, f"{names[span.person_id]}: {stamp(span.start)} to {stamp(span.end)}")

        def preview(sheet: AvailabilitySheet) -> Preview:
            heading = styles.strong(f"It gives {sheet.summary}.")
            rows = [describe(span) for span in sheet.spans[:MOST_LISTED]]
            store = partial(self._record, sheet.spans, f"Imported {sheet.summary}")
            costs = (lost_to_absence(desk, sheet.spans), cover_needed(desk, sheet.spans))
            remedies = (" After the import, f on the roster replaces them.", "")
            losses = [
                styles.bad(f"{cost}.{remedy}") for cost, remedy in zip(costs, remedies, strict=True) if cost
            ]
            return Preview(sheet.name, [heading, *losses, *noted(sheet.notes), "", *rows], store)

        caption = "Import availability: a row for each span, or a column for each day"
        read = partial(read_availability, desk, people=everyone(desk))
        Importer(self, caption, COLUMNS, read, preview).start()
