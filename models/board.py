"""What the board shows: each region's days, its seats, and what is due."""

from dataclasses import dataclass
from datetime import date, timedelta

from models.desk import Desk
from models.due import Due, in_order
from models.exchange.watch import exchange_due, only_ours
from models.incidents.watch import incidents_due
from models.log import log_due
from models.readiness.decisions import Imt
from models.readiness.outlook import Outlook, load_outlook
from models.returns.due import readiness_due
from models.roster.roster import Roster, load_roster
from models.standing.watch import standing_due
from models.teams.watch import teams_due

DAYS_SHOWN = 4


@dataclass(frozen=True)
class Day:
    outlook: Outlook
    roster: Roster


def working_day(desk: Desk) -> date:
    """Where the screens open: today while a team is at work in the morning, and otherwise tomorrow."""
    clock = desk.clock
    morning = clock.local(clock.now()).hour < 12
    return clock.today() if morning and desk.store.count(Imt, day=clock.today()) else clock.tomorrow()


def load_days(desk: Desk, first: date) -> list[Day]:
    with desk.store.transaction():
        days = (first + timedelta(step) for step in range(DAYS_SHOWN))
        return [Day(load_outlook(desk, day), load_roster(desk, day, with_candidates=False)) for day in days]


def due_list(desk: Desk) -> list[Due]:
    items: list[Due] = []
    if desk.follows("readiness"):
        items += readiness_due(desk)
    if desk.follows("strike-teams"):
        items += teams_due(desk)
    if desk.follows("incidents"):
        items += incidents_due(desk)
    if desk.follows("standing-teams"):
        items += standing_due(desk)
    items += log_due(desk)
    items = items if desk.site.others_due else only_ours(desk, items)
    return in_order([*exchange_due(desk), *items], desk.clock.now())
