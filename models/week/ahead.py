"""Looking ahead: the shortfalls that the coming days will have, and those that a higher level would bring."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import date, timedelta
from weakref import WeakKeyDictionary

from models.common.due import Due, Harm
from models.common.progress import Timer
from models.common.words import count, listed
from models.desk import Desk
from models.people.availability import Availability
from models.people.person import Person
from models.readiness.decisions import Imt, ReadinessDecision
from models.readiness.doctrine import STATE
from models.readiness.figures import Figure
from models.readiness.outages import Outage
from models.readiness.outlook import load_outlook
from models.readiness.priorities import Priority
from models.readiness.reports import Report
from models.roster.roster import load_roster
from models.roster.seats import Duty, Seat, Seating
from models.site import Site
from models.teams.team import Team
from models.week.planning import WeekPlan, plan_seats
from models.week.week import MOST_DAYS, Week, days_from, load_week

LOOK_AHEAD_SECONDS = 10.0
_BEARING_ON_IT = (
    Imt,
    ReadinessDecision,
    Seating,
    Duty,
    Person,
    Availability,
    Figure,
    Outage,
    Priority,
    Report,
    Team,
    Site,
)
_known: WeakKeyDictionary[Desk, tuple[object, list[Due]]] = WeakKeyDictionary()


def describe_shortfall(gaps: Sequence[Seat], most_named: int = 2) -> str:
    """Name vacant required roles, as '1 Level 3 controller and 2 Planning'. Controllers are always named."""
    levels = Counter(seat.least_level for seat in gaps if seat.least_level)
    parts = [
        count(number, f"Level {level} controller") for level, number in sorted(levels.items(), reverse=True)
    ]
    others = Counter(seat.title for seat in gaps if not seat.least_level)
    if len(others) + len(parts) <= most_named:
        parts += [count(number, f"{title} role") for title, number in others.items()]
    elif others:
        parts.append(count(others.total(), "other required role" if parts else "required role"))
    return listed(parts)


def project(week: Week, timer: Timer | None = None, balance: bool = True) -> WeekPlan:
    """The best that a week's vacant and provisional seats can be filled, without moving anyone who is rostered."""
    return plan_seats(week, week.vacant_seats(), timer or Timer(LOOK_AHEAD_SECONDS), balance)


def with_provisional_people(week: Week, timer: Timer | None = None) -> Week:
    """The stored week, with the people who would best fill its provisional teams."""
    if not week.provisional:
        return week
    after = project(week, timer).after
    seats = [seat for _, seat in week.seats() if week.is_provisional(seat.team)]
    people = {seat.id: after.on(seat.team.day).person(seat) for seat in seats}
    return week.refilled(seats, {key: person for key, person in people.items() if person})


def has_best_counts(week: Week) -> bool:
    """Whether it is proven that no plan fills more of a stored week's decided roles, tier by tier."""
    best = plan_seats(week, week.open_seats(), Timer(LOOK_AHEAD_SECONDS), balance=False)

    def counts(each: Week) -> list[int]:
        filled = [
            seat
            for roster, seat in each.seats()
            if roster.is_filled(seat) and not each.is_provisional(seat.team)
        ]
        return [sum(seat.tier == tier for seat in filled) for tier in range(3)]

    return best.optimal and counts(best.after) == counts(week)


def what_if(
    desk: Desk,
    first: date,
    days: int,
    region: str | None,
    raised: Collection[date],
    timer: Timer | None = None,
) -> tuple[WeekPlan, WeekPlan]:
    """The best plans as things stand, and with the `raised` days one level higher. Nothing is stored."""
    plans = []
    for higher in ((), raised):
        week = load_week(desk, first, days, region, higher)
        plans.append(plan_seats(week, week.open_seats(), timer, balance=False))
    return plans[0], plans[1]


def has_people_to_spare(week: Week) -> bool:
    """Whether every vacant required role can have a person of its own for the week, taking the first who fits.

    If so, there is no shortfall, and the solver and its memory are not needed. If not, there may still be none.
    """
    pool = week.pool
    vacant = {seat.id for seat in week.vacant_seats()}
    taken: set[int] = set()

    def can_take(seat: Seat, index: int) -> bool:
        person = pool.people[index]
        return not pool.objection(seat, person) and not week.diary.obstacles(person, seat.team, vacant)

    gaps = [seat for roster in week.rosters for seat in roster.gaps(week.region)]
    for seat in sorted(gaps, key=lambda seat: (seat.posture == "positioned", -seat.least_level)):
        free = (index for index in pool.holders(seat) if index not in taken and can_take(seat, index))
        chosen = next(free, None)
        if chosen is None or seat.id not in vacant:
            return False
        taken.add(chosen)
    return True


def _has_open_demand(desk: Desk, day: date) -> bool:
    """Whether a day has a role still to fill that the due list does not already chase. It reads no list of people."""
    outlook = load_outlook(desk, day)
    own = desk.site.region
    undecided = {*outlook.doctrine.regions, STATE} - outlook.decisions.keys() - outlook.reports.keys()
    if any(outlook.baseline(region) for region in undecided if own in ("", region)):
        return True
    return day > desk.clock.tomorrow() and bool(
        load_roster(desk, day, with_candidates=False).gaps(own or None)
    )


def _gaps_to_warn_of(desk: Desk, plan: WeekPlan, day: date) -> list[Seat]:
    """A desk that hears from other sites may hold none of a region's people, so it warns only where it has some."""
    week = plan.after
    gaps = week.on(day).gaps(week.region)
    if day == desk.clock.tomorrow():  # its decided teams are chased with its return
        gaps = [seat for seat in gaps if week.is_provisional(seat.team)]
    reported = load_outlook(desk, day).reports
    gaps = [seat for seat in gaps if seat.team.region not in reported]
    if week.region or not desk.store.get_local("arrivals"):
        return gaps
    staffed = {seat.team.region for roster, seat in plan.before.seats() if seat.id in roster.stored}
    return [seat for seat in gaps if seat.team.region in (*staffed, STATE)]


def _shortfalls_ahead(desk: Desk, timer: Timer | None) -> Iterator[Due]:
    dates = days_from(desk.clock.tomorrow(), MOST_DAYS)
    if desk.training.hidden_days or not desk.follows("readiness") or not desk.store.count(Person):
        return
    if not any(_has_open_demand(desk, day) for day in dates):
        return
    week = load_week(desk, dates[0], len(dates), desk.site.region or None)
    if has_people_to_spare(week):
        return
    plan = project(week, timer, balance=False)
    for day in dates:
        if gaps := _gaps_to_warn_of(desk, plan, day):
            regions = list(dict.fromkeys(seat.team.region for seat in gaps))
            verb = "will" if plan.optimal else "may"
            text = f"{day:%A} {verb} be short of {describe_shortfall(gaps, most_named=1)} ({listed(regions, most=2)})"
            lacks_controller = any(seat.least_level for seat in gaps)
            harm = Harm.TEAM_AT_RISK if lacks_controller or day <= dates[0] + timedelta(1) else Harm.ORDINARY
            yield Due(text, "roster", day, regions[0], then="week(True)", harm=harm)


def _stamp(desk: Desk) -> object:
    return desk.store.stamp(*_BEARING_ON_IT), desk.clock.today(), desk.training.hidden_days


def known_shortfalls(desk: Desk) -> tuple[list[Due], bool]:
    """The warnings as they were last worked out, and whether nothing that bears on them has changed since."""
    stamp, items = _known.get(desk, (None, []))
    return items, stamp == _stamp(desk)


def shortfalls_ahead(desk: Desk, timer: Timer | None = None) -> list[Due]:
    """Warn of each of the next seven days whose required roles cannot all be filled, given who is rostered now.

    It runs the solver, so the board asks for it in the background.
    """
    items, is_current = known_shortfalls(desk)
    if not is_current:
        stamp = _stamp(desk)
        items = list(_shortfalls_ahead(desk, timer))
        _known[desk] = (stamp, items)
    return items
