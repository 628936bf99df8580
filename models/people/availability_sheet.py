"""Reading availability from a sheet: a row for each span, or a column for each day."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import partial
from itertools import islice
from pathlib import Path

from models.common.words import count, listed, quoted
from models.desk import Desk
from models.errors import InputError, located
from models.imports.spellings import remembered
from models.intake.files import open_file
from models.intake.review import Review
from models.intake.table import Columns, Row
from models.intake.text import fold
from models.intake.times import has_time, read_day, read_moment, read_moment_after, write_moment
from models.people.availability import Availability, for_day, shifts_of
from models.people.availability_words import (
    NOT_KNOWN,
    afternoon_of,
    hours_in,
    hours_in_comment,
    is_unsure,
    read_answer,
    refuses_nights,
)
from models.people.headings import IDS, NAMES
from models.people.naming_rows import PeopleIndex, as_given, describe_stranger, person_in
from models.people.overturning import without_stale_offers
from models.people.people_sheet import id_in, name_in
from models.people.person import Person

COLUMNS = Columns(
    "a sheet of availability",
    {
        "id": IDS,
        **NAMES,
        "agency": ("organisation", "organization", "org"),
        "day": ("date",),
        "from": ("start", "start time", "start date"),
        "to": ("end", "until", "finish", "end time", "end date"),
        "available": ("availability", "status", "shift"),
        "note": ("notes", "reason", "comment", "comments"),
    },
    needed=(("id", "name", "surname"), ("day", "from", "on")),
)
_TIME_ALONE = re.compile(r"[\d:. apm]{0,8}")
_MOST_DAYS_IN_ROW = 400
_MOST_NAMED = 20
_HALF_A_DAY = timedelta(hours=12)
_DAY_PREFIX = "on:"
"""The key of a day's column is this prefix and then the ISO date."""


@dataclass(frozen=True)
class AvailabilitySheet:
    name: str
    spans: list[Availability]
    notes: list[str]
    headings: dict[str, str]

    @property
    def summary(self) -> str:
        person_ids = {span.person_id for span in self.spans}
        return f"availability for {count(len(person_ids), 'person', 'people')}"


def _check_half_of_day(desk: Desk, start_at: datetime, end_at: datetime, end: str) -> None:
    is_overnight = desk.clock.local(end_at).date() > desk.clock.local(start_at).date()
    if is_overnight and end_at - start_at > _HALF_A_DAY and (afternoon := afternoon_of(end)):
        cause = f"{quoted(end)} could be {afternoon}, or {desk.clock.time(end_at)} the next morning"
        raise InputError(cause, "Write the hours by the 24-hour clock, as 08:00-14:00.")


def span_from(
    desk: Desk, person: Person, start: str, end: str, can: bool, note: str, day: date | None = None
) -> Availability:
    """Read a span from its typed start and end.

    A day with no time runs from the start of its day shift to the end of its night shift.
    """
    clock = desk.clock
    with located(field="start"):
        if has_time(start):
            start_at = read_moment(start, clock, day)
        else:
            start_at, _, _ = shifts_of(desk, read_day(start, clock))
    with located(field="end"):
        if has_time(end):
            end_at = read_moment_after(end, clock, start_at)
            _check_half_of_day(desk, start_at, end_at, end)
        else:
            _, _, end_at = shifts_of(desk, read_day(end, clock))
    only = can and (has_time(start) or has_time(end))
    return Availability(person_id=person.id, start=start_at, end=end_at, available=can, only=only, note=note)


def _start_and_end(row: Row, day: date | None) -> tuple[str, str]:
    """The text of a row's start and end. The start defaults to the row's day, and the end to the start."""
    start = row.cells.get("from") or str(day or "")
    names_no_day = _TIME_ALONE.fullmatch(start.lower()) and (not start or has_time(start))
    if not day and names_no_day:
        raise InputError("The row has no day", "Give it one.")
    if has_time(start) and "to" not in row.cells:
        raise InputError("The row has a start time and no end", "Give it one.")
    return start, row.cells.get("to", start)


def _days_between(desk: Desk, start: str, end: str) -> list[str]:
    """The ISO date of each day from the typed start to the typed end, both included."""
    first_day = read_day(start, desk.clock)
    last_day = read_day(end, desk.clock)
    days = (last_day - first_day).days
    if not 0 <= days <= _MOST_DAYS_IN_ROW:
        raise InputError("The days run backwards, or for over a year", "Check them.")
    return [str(first_day + timedelta(offset)) for offset in range(days + 1)]


def _within_comment(desk: Desk, spans: list[Availability], day: date) -> list[Availability]:
    """Narrow a day's offer to the hours that its comment gives. A comment that leaves none of it is only kept."""
    offers = [span for span in spans if span.available]
    hours = hours_in_comment(offers[0].note) if offers else None
    if not hours:
        return spans
    start, end = offers[0].start, offers[-1].end
    with suppress(InputError):  # the comment's time is no time of day
        if hours[0]:
            start = max(start, read_moment(hours[0], desk.clock, day))
        else:
            end = min(end, read_moment(hours[1], desk.clock, day))
    if end <= start or (start, end) == (offers[0].start, offers[-1].end):
        return spans
    refusals = [span for span in spans if not span.available]
    return [offers[0].replace(start=start, end=end, only=True), *refusals]


def _day_spans(
    desk: Desk, row: Row, person: Person, day: date, cell: str, n_may_be_night: bool
) -> list[Availability]:
    """The spans that one cell gives for a day."""
    note = row.cells.get("note", "")
    day_start, _, night_end = shifts_of(desk, day)
    if hours := hours_in(cell):
        start_of_day = write_moment(day_start, desk.clock)
        end_of_night = write_moment(night_end, desk.clock)
        return [
            span_from(desk, person, start or start_of_day, end or end_of_night, True, note, day)
            for start, end in hours
        ]
    answer = read_answer(cell, n_may_be_night)
    if answer == NOT_KNOWN:
        return []
    if answer == "yes" and refuses_nights(note):
        answer = "day"
    spans = for_day(desk, person, day, answer, note)
    return _within_comment(desk, spans, day) if answer in ("yes", "day") else spans


def _spans_in(
    desk: Desk, review: Review, row: Row, person: Person, n_may_be_night: bool
) -> Iterator[Availability]:
    cells = row.cells
    days = {key: key.removeprefix(_DAY_PREFIX) for key in cells if key.startswith(_DAY_PREFIX)}
    day = read_day(cells["day"], desk.clock) if "day" in cells else None
    if "available" in row.columns and "available" not in cells and (day or "from" in cells):
        raise InputError("The row does not say whether they are available", "Write yes, no, day or night.")
    available_cell = cells.get("available", "yes")
    if "from" in cells or "to" in cells:
        start, end = _start_and_end(row, day)
        answer = read_answer(available_cell, n_may_be_night)
        if answer in ("yes", "no"):
            yield span_from(desk, person, start, end, answer == "yes", cells.get("note", ""), day)
        else:
            for each_day in _days_between(desk, start, end):
                yield from _day_spans(desk, row, person, date.fromisoformat(each_day), answer, False)
    elif day:
        days["available"] = str(day)
    elif "available" in cells:
        raise InputError("The row has no day", "Give it one.")
    for key, iso_day in days.items():
        with review.checking(row, key), located(field=iso_day):
            yield from _day_spans(
                desk, row, person, date.fromisoformat(iso_day), cells.get(key, "yes"), n_may_be_night
            )


def _day_column(desk: Desk, heading: str) -> str | None:
    """The key for a column whose heading is a date, or None for any other column."""
    if not re.search(r"\d", heading):
        return None
    try:
        return f"{_DAY_PREFIX}{read_day(heading, desk.clock)}"
    except InputError:
        return None


def _uses_d_for_day(rows: Sequence[Row]) -> bool:
    """Whether any answer is 'D'. In such a sheet an 'N' may mean night rather than no."""
    return any(fold(cell) == "d" for row in rows for cell in _answers_in(row))


def _answers_in(row: Row) -> list[str]:
    return [cell for key, cell in row.cells.items() if key.startswith((_DAY_PREFIX, "available"))]


def _who(row: Row) -> str:
    return name_in(row) or id_in(row)


def _assumptions(rows: Sequence[Row]) -> Iterator[str]:
    if unsure := [(row, cell) for row in rows for cell in _answers_in(row) if is_unsure(cell)]:
        which = f"{count(len(unsure), 'answer')}, such as {quoted(unsure[0][1])},"
        names = listed(dict.fromkeys(_who(row) for row, _ in unsure), most=_MOST_NAMED)
        yield f"{which} may be yes or no. Nothing is stored for those days, so any earlier answer stands. Ask {names}."
    if days_only := sum(refuses_nights(row.cells.get("note", "")) for row in rows):
        asking = count(days_only, "comment asks", "comments ask")
        yield f"{asking} for no nights. In those rows, yes is taken as the day shift only."


def _comments_to_read(spans: Sequence[Availability], people: Sequence[Person]) -> Iterator[str]:
    """Quote the comments of those who offer to work, since a comment may take back part of the offer."""
    names = {person.id: person.name for person in people}
    hours: dict[str, None] = {}
    comments: dict[str, None] = {}
    for span in spans:
        if span.available and span.note and not refuses_nights(span.note):
            gives_hours = span.only and hours_in_comment(span.note)
            (hours if gives_hours else comments)[f"{names[span.person_id]} ({span.note})"] = None
    if hours:
        yield f"These comments limit each day of their row to those hours: {listed(hours, most=_MOST_NAMED)}."
    if comments:
        yield f"These comments are kept, but do not limit the roster. Read them: {listed(comments, most=_MOST_NAMED)}."


def read_availability(desk: Desk, path: Path, people: Sequence[Person]) -> AvailabilitySheet:
    file = open_file(path)
    index = PeopleIndex(people)
    columns = replace(COLUMNS, others=partial(_day_column, desk), mapped=remembered(desk, COLUMNS.what))
    review = Review(file, columns)
    n_may_be_night = _uses_d_for_day(review.table)
    spans: list[Availability] = []
    strangers: dict[str, Row] = {}
    for row in review.rows():
        with review.checking(row):
            if person := person_in(review, index, row):
                own = list(_spans_in(desk, review, row, person, n_may_be_night))
                if review.is_sound(row):
                    spans += own
            else:
                strangers.setdefault(as_given(row), row)
    if not spans and strangers:
        raise InputError("Nobody in it is on the list of people", "Import the people first.", file=file.name)
    spans, overturned = without_stale_offers(desk, spans, file.saved, {each.id: each.name for each in people})
    notes = [*overturned, *file.notes, *_assumptions(review.table), *_comments_to_read(spans, people)]
    if strangers:
        described = [
            describe_stranger(review, row, people) for row in islice(strangers.values(), _MOST_NAMED)
        ]
        names = listed([*described, *list(strangers)[_MOST_NAMED:]], most=_MOST_NAMED)
        notes.append(f"Not on the list of people, and left out: {names}.")
    return AvailabilitySheet(file.name, spans, notes, file.unusual)
