"""When people have said that they can, or cannot, work."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Self

from pydantic import model_validator
from sqlmodel import Field

from models.common.clock import Clock, Moment
from models.desk import Desk
from models.errors import InputError
from models.intake.text import Short
from models.people.person import Person
from models.store.record import Record, new_id

SHIFTS = {"yes": (True, True), "day": (True, False), "night": (False, True), "no": (False, False)}
"""What each answer means: whether the person can work the day shift, and the night shift."""


class Availability(Record):
    table_name = "availability"

    person_id: str = Field(foreign_key="person.id", index=True)
    start: Moment
    end: Moment = Field(index=True)
    available: bool
    only: bool = False
    """The person named these hours, so they are not available for the rest of that day."""
    note: Short = ""

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.end <= self.start:
            raise InputError("This is not after the start", field="end")
        return self


def available(
    spans: Sequence[Availability], start: datetime, end: datetime, clock: Clock
) -> tuple[bool | None, str]:
    """Whether one person's spans let them work all of this time, and if not, why. None if they have not said."""
    spans = [span for span in spans if not any(_is_narrowed_by(span, other) for other in spans)]
    covered_until = start
    for span in sorted(spans, key=lambda span: span.start):
        if not span.available and overlaps(span, start, end):
            reason = f"not available from {clock.time(span.start)}" if span.start > start else "not available"
            return False, f"{reason} ({span.note})" if span.note else reason
        if span.available and span.start <= covered_until:
            covered_until = max(covered_until, span.end)
    if covered_until >= end:
        return True, ""
    for span in spans:
        same_day = clock.local(span.start).date() == clock.local(start).date()
        if span.available and span.only and (same_day or overlaps(span, start, end)):
            return False, f"available only {_hours_of(span, start, end, clock)}"
    return None, ""


def must_leave_at(
    spans: Sequence[Availability], start: datetime, end: datetime, clock: Clock
) -> datetime | None:
    """The first moment between two times at which a person cannot work. It is None if they can work throughout."""
    edges = {edge for span in spans for edge in (span.start, span.end) if start < edge < end}
    for moment in sorted({start, *edges}):
        can_work, _ = available(spans, moment, moment + timedelta(minutes=1), clock)
        if can_work is False:
            return moment
    return None


def _hours_of(span: Availability, start: datetime, end: datetime, clock: Clock) -> str:
    """A span's hours. One that starts during a shift and outlasts it by far is given by its start alone."""
    if start < span.start < end and clock.local(span.end).date() > clock.local(end).date():
        return f"from {clock.time(span.start)}"
    return f"{clock.time(span.start)}-{clock.time(span.end)}"


def overlaps(span: Availability, start: datetime, end: datetime) -> bool:
    return span.start < end and start < span.end


def disagree(one: Availability, other: Availability) -> bool:
    """Whether two spans say different things of the same time. Only two sites' records can."""
    if not overlaps(one, other.start, other.end):
        return False
    have_other_hours = one.only and (one.start, one.end) != (other.start, other.end)
    return (one.available, one.only) != (other.available, other.only) or have_other_hours


def _is_narrowed_by(span: Availability, other: Availability) -> bool:
    """Whether another site has named fewer hours than a span offers. The fewer hours stand."""
    if not (other.only and span.available and disagree(span, other)):
        return False
    return not span.only or (other.end - other.start, other.start) < (span.end - span.start, span.start)


def names_hours_on(span: Availability, day: date, clock: Clock) -> bool:
    return span.only and clock.local(span.start).date() == day


def shifts_of(desk: Desk, day: date) -> tuple[datetime, datetime, datetime]:
    """When the site's day shift starts, when its night shift starts, and when that ends."""
    site = desk.site
    clock = desk.clock
    next_day = day + timedelta(1)
    finish_day = next_day if site.shift_finish <= site.shift_start else day
    night_start = clock.at(finish_day, site.shift_finish)
    return clock.at(day, site.shift_start), night_start, clock.at(next_day, site.shift_start)


def for_day(desk: Desk, person: Person, day: date, answer: str, note: str = "") -> list[Availability]:
    """Make the spans for a day's two shifts from an answer, which is one of the keys of `SHIFTS`."""
    day_start, night_start, night_end = shifts_of(desk, day)
    works_day, works_night = SHIFTS[answer]
    shifts = [(day_start, night_start, works_day), (night_start, night_end, works_night)]
    return [
        Availability(person_id=person.id, start=start, end=end, available=can_work, note=note)
        for start, end, can_work in shifts
        if start < end
    ]


def without(spans: Sequence[Availability], start: datetime, end: datetime) -> list[Availability]:
    """The same spans with this time cut out of them."""
    left = []
    for span in spans:
        if not overlaps(span, start, end):
            left.append(span)
            continue
        if span.start < start:
            left.append(span.replace(end=start))
        if end < span.end:
            left.append(span.replace(start=end, id=new_id(), revision=""))
    return left


def _content(span: Availability) -> tuple[object, ...]:
    """What a span says, without the id and revision of its record."""
    return (span.start, span.end, span.available, span.only, span.note)


def overlay(spans: Sequence[Availability], new: Sequence[Availability]) -> list[Availability]:
    """Lay one person's new spans over their old ones. Where two cover the same time, the later given wins."""
    result = list(spans)
    for span in new:
        if _content(span) not in map(_content, result):
            result = [*without(result, span.start, span.end), span]
    return result


def _days_named_by(desk: Desk, span: Availability) -> tuple[datetime, datetime]:
    """From the first day shift to the last night shift of the days for which a span names hours."""
    day = desk.clock.local(span.start).date()
    start, _, end = shifts_of(desk, day)
    while end < span.end:
        day += timedelta(1)
        _, _, end = shifts_of(desk, day)
    return start, end


def with_later_word(
    desk: Desk, spans: Sequence[Availability], new: Sequence[Availability]
) -> list[Availability]:
    """One person's spans once these new ones are given. Named hours withdraw any other offer for their day."""
    result = overlay(spans, new)
    given = {_content(span) for span in new}
    for named in [span for span in result if span.only and _content(span) in given]:
        start, end = _days_named_by(desk, named)
        next_day = desk.clock.local(end).date()
        offers = [
            span
            for span in result
            if span.available
            and not (span.only and _content(span) in given)
            and not names_hours_on(span, next_day, desk.clock)
        ]
        result = [span for span in result if span not in offers] + without(offers, start, end)
    return result


def by_person(spans: Sequence[Availability]) -> dict[str, list[Availability]]:
    found: dict[str, list[Availability]] = {}
    for span in spans:
        found.setdefault(span.person_id, []).append(span)
    return found


def spans_between(desk: Desk, start: datetime, end: datetime) -> dict[str, list[Availability]]:
    table = Availability.table()
    return by_person(desk.store.find(Availability, table.c.end > start, table.c.start < end))


def _replace_spans(desk: Desk, old: Sequence[Availability], new: Sequence[Availability]) -> None:
    """Store the new spans in place of the old, writing only those that differ."""
    stored = {span.id: span for span in old}
    kept_ids = {span.id for span in new}
    desk.store.remove(*(span for span in old if span.id not in kept_ids))
    desk.store.save(*(span for span in new if stored.get(span.id) != span))


def record_availability(desk: Desk, spans: Sequence[Availability], summary: str) -> str:
    with desk.store.change(summary):
        if spans:
            first = min(span.start for span in spans) - timedelta(1)
            last = max(span.end for span in spans) + timedelta(2)
            stored = spans_between(desk, first, last)
            old: list[Availability] = []
            new: list[Availability] = []
            for person_id, given in by_person(spans).items():
                theirs = stored.get(person_id, [])
                old += theirs
                new += with_later_word(desk, theirs, given)
            _replace_spans(desk, old, new)
    return summary


def clear_day(desk: Desk, person: Person, day: date) -> None:
    start, _, end = shifts_of(desk, day)
    with desk.store.change(f"Cleared {person.name}'s availability for {desk.clock.day(day)}"):
        old = desk.store.find(Availability, person_id=person.id)
        # Hours named for this day are removed whole, even if they start before its day shift.
        others = [span for span in old if not (names_hours_on(span, day, desk.clock) and span.end <= end)]
        _replace_spans(desk, old, without(others, start, end))


def set_day(desk: Desk, person: Person, day: date, answer: str) -> str:
    summary = f"Set {person.name}'s availability for {desk.clock.day(day)} to '{answer}'"
    with desk.store.change(summary):
        clear_day(desk, person, day)
        return record_availability(desk, for_day(desk, person, day, answer), summary)


def summarise(desk: Desk, spans: Sequence[Availability], day: date) -> str:
    """Sum up one person's day in a word, or in hours such as '10-16'. It is empty where nothing is known."""
    clock = desk.clock
    day_start, night_start, night_end = shifts_of(desk, day)
    works_day, _ = available(spans, day_start, night_start, clock)
    works_night, _ = available(spans, night_start, night_end, clock)
    named = [span for span in spans if span.available and names_hours_on(span, day, clock)]
    named.sort(key=lambda span: span.start)
    offers_part_of_day = any(span.start < night_start for span in named) and not works_day
    if (works_day or works_night) and not offers_part_of_day:
        for word, shifts in SHIFTS.items():
            if shifts == (works_day, works_night):
                return word
    if named:
        first_hour = clock.time(named[0].start)[:2]
        last_hour = clock.time(named[-1].end)[:2]
        return f"{first_hour}-{last_hour}"
    if works_day is False and works_night is False:
        leaves = must_leave_at(spans, day_start, night_start, clock)
        return f"no {clock.time(leaves)[:2]}+" if leaves and leaves > day_start else "no"
    if works_day is None and works_night is None:
        return ""
    return "part"
