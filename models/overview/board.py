"""What the board shows: each region's days and their rosters."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from models.calls.call import Call
from models.desk import Desk
from models.readiness.decisions import Imt
from models.readiness.outlook import Outlook, load_outlook
from models.roster.roster import Roster, load_roster

DAYS_SHOWN = 4
_NOON = 12


@dataclass(frozen=True)
class Day:
    desk: Desk
    outlook: Outlook

    @property
    def has_levels(self) -> bool:
        outlook = self.outlook
        return bool(outlook.hidden or outlook.levels() or outlook.decisions or outlook.reports)

    @cached_property
    def roster(self) -> Roster:
        return load_roster(self.desk, self.outlook.day, with_candidates=False)


def _has_people_to_tell(desk: Desk, day: date) -> bool:
    if not desk.store.count(Call, day=day):
        return False
    # The board's first paint does not otherwise wait for the call list's modules.
    from models.calls.listing import callees_on
    from models.roster.call_source import ROSTER_CALLS

    return any(each.has_news for each in callees_on(desk, ROSTER_CALLS, day))


def working_day(desk: Desk) -> date:
    """The day that the screens open on.

    It is today while one of the site's teams is on shift, and on the morning of a day with teams or with people
    to stand down. Otherwise it is tomorrow.
    """
    clock = desk.clock
    now = clock.now()
    today = clock.today()
    is_morning = clock.local(now).hour < _NOON
    for team in desk.store.find(Imt, day=[today - timedelta(1), today]):
        is_ours = desk.site.region in ("", team.region)
        is_on_shift = team.on_duty_from <= now < team.until
        if (is_ours and is_on_shift) or (is_morning and team.day == today):
            return today
    return today if is_morning and _has_people_to_tell(desk, today) else clock.tomorrow()


def load_days(desk: Desk, first: date) -> list[Day]:
    with desk.store.transaction():
        days = (first + timedelta(step) for step in range(DAYS_SHOWN))
        return [Day(desk, load_outlook(desk, day)) for day in days]
