"""The site's time. Moments are held and compared in UTC, and turned to local time only to be shown."""

import os
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cache
from typing import Annotated

import pendulum
from pydantic import AfterValidator

from models.common.words import quoted
from models.errors import InputError


def _in_utc(moment: datetime) -> datetime:
    if not moment.tzinfo:
        raise ValueError("A stored time needs its offset")
    if not 1900 < moment.year < 2300:
        raise ValueError("This time is centuries away")
    return moment.astimezone(UTC)


Moment = Annotated[datetime, AfterValidator(_in_utc)]
"""A record's time. One instant has one spelling, so the journal can tell whether it has changed."""


def set_time() -> datetime | None:
    """The moment that DUTYDESK_NOW holds the clock at, if any."""
    text = os.environ.get("DUTYDESK_NOW", "").strip()
    if not text:
        return None
    try:
        moment = datetime.fromisoformat(text)
        if moment.tzinfo and 1970 < moment.year < 2200:
            return moment.astimezone(UTC)
    except ValueError:
        pass
    raise InputError(
        f"{quoted(text)} is not a time with an offset",
        "Write it as 2026-01-08T16:12+11:00, or unset it.",
        place="DUTYDESK_NOW",
    )


@cache
def _zone(name: str) -> tzinfo:
    """A zone is kept, since making one reads its file, and a screen converts hundreds of times."""
    return pendulum.timezone(name)


@dataclass(frozen=True)
class Clock:
    zone: str
    month_first: bool = False
    fixed: datetime | None = None

    def now(self) -> datetime:
        return self.fixed or datetime.now(UTC).replace(microsecond=0)

    def today(self) -> date:
        return self.local(self.now()).date()

    def tomorrow(self) -> date:
        return self.today() + timedelta(1)

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(_zone(self.zone))

    def moments(self, day: date, at: time) -> list[datetime]:
        """The moments at which the wall clock reads this time: none in a skipped hour, two in a repeated one."""
        wall = datetime.combine(day, at)
        zone = _zone(self.zone)
        candidates = {wall.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1)}
        return sorted(moment for moment in candidates if self.local(moment).replace(tzinfo=None) == wall)

    def at(self, day: date, at: time) -> datetime:
        """The one moment for a local day and time, chosen without asking even where the clocks change.

        Use it for times that nobody typed. For a typed time, use `moments` and ask which is meant.
        """
        return datetime.combine(day, at, _zone(self.zone)).astimezone(UTC)

    def iso(self, moment: datetime) -> str:
        return self.local(moment).isoformat(timespec="seconds")

    def day(self, day: date) -> str:
        if self.month_first:
            return f"{day:%a %b} {day.day}"
        return f"{day:%a} {day.day} {day:%b}"

    def date(self, day: date) -> str:
        return f"{self.day(day)} {day.year}"

    def time(self, moment: datetime) -> str:
        return f"{self.local(moment):%H:%M}"

    def stamp(self, moment: datetime) -> str:
        """The day and time, with the year only when it is not this one."""
        day = self.local(moment).date()
        if day.year == self.today().year:
            return f"{self.day(day)} {self.time(moment)}"
        return f"{self.date(day)} {self.time(moment)}"

    def time_or_stamp(self, moment: datetime) -> str:
        """A time alone if it is today's, and otherwise with its day."""
        return self.time(moment) if self.local(moment).date() == self.today() else self.stamp(moment)

    def if_not_now(self, moment: datetime) -> str:
        """Words to end a change's summary with, so that an event that is entered late keeps its own time."""
        if abs(self.now() - moment) < timedelta(minutes=2):
            return ""
        return f", at {self.time_or_stamp(moment)}"
