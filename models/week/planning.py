"""Planning a run of days together, and storing the plan."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from models.common.progress import Timer, report
from models.common.words import count, listed
from models.desk import Desk
from models.errors import ConflictError, InputError
from models.people.availability import Availability
from models.people.person import Person
from models.readiness.feeds import Forecast
from models.roster.dry_run import check_centres, diary_of, forecast_teams
from models.roster.roster import Roster, pool_of
from models.roster.seats import Seat
from models.roster.staffing import Move
from models.roster.tally import Tally
from models.roster.vacating import seating_after, vacate
from models.week.week import Week, days_from, is_unchanged, load_week

_TIERS = ("controller", "other required role", "recommended role")


@dataclass(frozen=True)
class WeekPlan:
    before: Week
    after: Week
    seats: Sequence[Seat]
    """The seats that the plan was free to change."""
    optimal: bool = True
    """The counts are proven the best: no plan fills more, in the order of the priorities."""
    room: dict[int, int] = field(default_factory=dict)
    """Where the counts are not proven, the most further seats that each tier could gain."""

    @property
    def moves(self) -> list[Move]:
        """What storing the plan would change. Provisional teams are never stored."""
        moves = []
        for seat in self.seats:
            roster = self.before.on(seat.team.day)
            person = self.after.on(seat.team.day).person(seat)
            if not self.before.is_provisional(seat.team) and not is_unchanged(roster, seat, person):
                moves.append(Move(seat, roster.person(seat), person))
        return moves

    @property
    def told_moves(self) -> list[Move]:
        """The moves that take someone out of a seat that they have been told of."""
        moves = []
        for move in self.moves:
            roster = self.before.on(move.seat.team.day)
            if is_unchanged(roster, move.seat, move.was) and move.was and roster.was_told(move.seat):
                moves.append(move)
        return moves

    def tally(self, provisional: bool = False) -> Tally:
        """The tally of the decided teams, or of the provisional ones."""
        week = self.after
        tallies = []
        for roster in week.rosters:
            seats = [
                seat for seat in roster.seats(week.region) if week.is_provisional(seat.team) == provisional
            ]
            tallies.append(roster.tally(seats))
        return Tally(*(sum(getattr(each, name) for each in tallies) for name in ("seats", "filled", "short")))

    @property
    def proof(self) -> str:
        """Say whether the counts are proven, and if not, how far they could be from the best."""
        if self.optimal:
            return "The counts are proven best: no plan fills more controller, then required, then recommended roles."
        gains = [count(most, _TIERS[tier]) for tier, most in self.room.items() if most]
        if not gains:
            return "The search stopped early. No plan fills more roles, but one may fill more pressing ones."
        return f"The search stopped early. The best plan fills at most this many more: {listed(gains)}."


def plan_seats(
    week: Week, seats: Sequence[Seat], timer: Timer | None = None, balance: bool = True
) -> WeekPlan:
    """The best plan for some of a week's seats, with its other seats left alone."""
    if not seats or not week.pool.people:
        return WeekPlan(week, week, seats)
    # numpy and HiGHS are slow to import, so launch does not wait for them.
    from models.week.problem import Problem
    from models.week.search import search

    report("Listing who can work each shift")
    try:
        found = search(Problem(week, seats), timer or Timer(), balance)
    finally:
        report("")
    return WeekPlan(week, week.refilled(seats, found.seated), seats, found.is_proven, found.room)


def plan_week(
    desk: Desk, first: date, days: int, region: str | None = None, timer: Timer | None = None
) -> WeekPlan:
    """Work out the best plan for the stored roster, and store nothing."""
    week = load_week(desk, first, days, region)
    if not week.pool.people:
        raise InputError("There are no people to roster", "Add or import them on the People screen.")
    return plan_seats(week, week.open_seats(), timer)


def _is_as_planned(now: Week, plan: WeekPlan) -> bool:
    """Whether nothing that the plan rests on has changed: the teams, who is in them, who was told, and who is free."""
    then = plan.before
    for roster, earlier in zip(now.rosters, then.rosters, strict=True):
        if (roster.teams, roster.seatings) != (earlier.teams, earlier.seatings):
            return False
    if [seat.id for seat in now.open_seats()] != [seat.id for seat in plan.seats]:
        return False
    seated = {}
    for seat in plan.seats:
        if person := plan.after.on(seat.team.day).person(seat):
            if person.id not in now.pool.by_id:
                return False
            seated[seat.id] = person
    after = now.refilled(plan.seats, seated)
    return not any(after.on(seat.team.day).problems(seat) for seat in plan.seats)


def store_plan(desk: Desk, plan: WeekPlan) -> str:
    """Make a plan's moves as one change, or none of them if the roster has changed since it was worked out."""
    week = plan.before
    clock = desk.clock
    span = f"{clock.day(week.days[0])} to {clock.day(week.days[-1])}"
    tally = plan.tally()
    summary = f"Planned {span} for {week.region or 'the state'}: {tally.filled} of {count(tally.seats, 'role')} filled"
    if not plan.optimal:
        summary += " (not proven the best)"
    with desk.store.change(summary):
        if not _is_as_planned(load_week(desk, week.days[0], len(week.days), week.region), plan):
            raise ConflictError(
                "The roster has changed since this plan was worked out", "Plan the week again."
            )
        moves = plan.moves
        for roster in week.rosters:
            vacate(desk, roster, (move.seat for move in moves if move.seat.team.day == roster.day))
        seatings = []
        for move in moves:
            roster = week.on(move.seat.team.day)
            replaces_someone_told = bool(move.was) and roster.was_told(move.seat)
            seatings += seating_after(roster, move.seat, move.now, replaces_someone_told)
        desk.store.save(*seatings)
    return summary


def dry_run_week(
    desk: Desk,
    forecast: Forecast,
    people: Sequence[Person],
    first: date,
    days: int,
    region: str | None = None,
    centres: Sequence[str] = (),
    spans: Sequence[Availability] = (),
    timer: Timer | None = None,
) -> tuple[WeekPlan, dict[date, list[str]]]:
    """The best plan for a forecast's baselines, and each day's warnings. Nothing stored is read or changed."""
    pool = pool_of(desk, people)
    diary = diary_of(desk, spans)
    rosters = []
    warnings = {}
    for day in days_from(first, days):
        teams, warnings[day] = forecast_teams(desk, pool, forecast, day, region, centres)
        rosters.append(Roster(pool, diary, day, teams))
    check_centres(centres, region, max(len(roster.teams) for roster in rosters))
    week = Week(rosters, region)
    return plan_seats(week, week.open_seats(), timer), warnings
