"""The rosters of a run of days, with the teams that undecided days are likely to need."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property

from models.common.words import listed
from models.desk import Desk
from models.errors import InputError
from models.people.person import Person
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.readiness.levels import FIRST_WITH_TEAMS, LEVELS
from models.readiness.outlook import Outlook, load_outlook
from models.roster.diary import Diary, load_diary
from models.roster.dry_run import baseline_teams
from models.roster.eligibility import Pool
from models.roster.fatigue import LIMITS
from models.roster.placement import propose_teams
from models.roster.roster import Roster, load_roster, whole_pool
from models.roster.seats import Seat
from models.roster.vacating import seating_for
from models.store.record import natural_id

MOST_DAYS = 7
TeamKey = tuple[str, str, bool, int]
"""What makes a team the same each day: region, ICC, whether it is a later shift, and its order there."""


def team_keys(teams: Sequence[Imt]) -> dict[str, TeamKey]:
    """The key of each of one day's teams, by the team's id."""
    keys: dict[str, TeamKey] = {}
    for team in teams:
        place = (team.region, team.icc, team.next_shift)
        keys[team.id] = (*place, sum(key[:3] == place for key in keys.values()))
    return keys


@dataclass(frozen=True)
class Week:
    rosters: Sequence[Roster]
    """One for each day. They share a pool of people and a diary."""
    region: str | None = None
    """The region whose seats are planned, or None for the whole state."""
    provisional: frozenset[str] = frozenset()
    """The ids of the teams that are likely, but not decided. They are never stored, so nobody is asked."""
    now: datetime | None = None
    """The time, by which some shifts are under way or over. None in a dry run, where no shift has begun."""
    day_before: Roster | None = None
    risen: Mapping[date, list[str]] = field(default_factory=dict)
    """For each day, the regions whose forecast now calls for more than was decided. Their teams are the old ones."""

    @property
    def pool(self) -> Pool:
        return self.rosters[0].pool

    @property
    def diary(self) -> Diary:
        return self.rosters[0].diary

    @property
    def days(self) -> list[date]:
        return [roster.day for roster in self.rosters]

    def on(self, day: date) -> Roster:
        return self.rosters[(day - self.rosters[0].day).days]

    def seats(self) -> Iterator[tuple[Roster, Seat]]:
        """The seats in the week's scope, earliest day first."""
        for roster in self.rosters:
            for seat in roster.seats(self.region):
                yield roster, seat

    def is_provisional(self, team: Imt) -> bool:
        return team.id in self.provisional

    def rise_warnings(self) -> list[str]:
        return [
            f"{day:%A}'s forecast has risen above the decision for {listed(regions, most=2)}"
            for day, regions in self.risen.items()
        ]

    @cached_property
    def _worked(self) -> set[str]:
        """The ids of the teams that had people in them, and whose shift is over."""
        seated = (seat.team for roster, seat in self.seats() if seat.id in roster.seatings)
        return {team.id for team in seated if self.now and team.finish <= self.now}

    def _is_held(self, roster: Roster, seat: Seat) -> bool:
        """Whether the officer or the clock has fixed a seat's occupant."""
        if seat.id not in roster.seatings:
            return False
        is_under_way = self.now is not None and seat.team.on_duty_from <= self.now
        return roster.is_held(seat) or is_under_way

    def open_seats(self) -> list[Seat]:
        """The seats that a plan may change: all but those that are pinned, under way or worked.

        A pinned person who is over a fatigue limit stays if moving their unpinned shifts would mend that.
        """
        every = [(roster, seat) for roster, seat in self.seats() if seat.team.id not in self._worked]
        movable = {seat.id for roster, seat in every if not self._is_held(roster, seat)}
        seats = []
        for roster, seat in every:
            if seat.id in movable or not self._can_stay(roster, seat, movable):
                seats.append(seat)
        return seats

    def _can_stay(self, roster: Roster, seat: Seat, movable: set[str]) -> bool:
        problems = roster.problems(seat)
        person = roster.person(seat)
        if not problems:
            return True
        if not person or not problems.keys() <= set(LIMITS):
            return False
        left = self.diary.obstacles(person, seat.team, movable | {seat.id}, looking_back=True)
        return left.keys() <= set(roster.seatings[seat.id].excused)

    def vacant_seats(self) -> list[Seat]:
        """The seats that could be filled without moving anyone."""
        return [seat for seat in self.open_seats() if not self.on(seat.team.day).is_filled(seat)]

    def refilled(self, seats: Sequence[Seat], seated: Mapping[str, Person]) -> "Week":
        """The week as it would be with these seats filled afresh. `seated` gives their people, by seat id."""
        leaving = {seat.id for seat in seats}
        filled = [(seat, seated[seat.id]) for seat in seats if seat.id in seated]
        diary = self.diary.with_seatings(leaving, filled)
        rosters = []
        for roster in self.rosters:
            seatings = {key: each for key, each in roster.stored.items() if key not in leaving}
            for seat, person in filled:
                if seat.team.day == roster.day:
                    stays = is_unchanged(roster, seat, person)
                    seatings[seat.id] = roster.stored[seat.id] if stays else seating_for(seat, person)
            rosters.append(
                Roster(
                    self.pool,
                    diary,
                    roster.day,
                    roster.teams,
                    seatings.values(),
                    roster.priorities,
                    roster.calls,
                )
            )
        return replace(self, rosters=rosters)


def is_unchanged(roster: Roster, seat: Seat, person: Person | None) -> bool:
    """Whether a seat already holds this person, or for None, nobody."""
    seating = roster.stored.get(seat.id)
    if not seating or not person:
        return not seating and not person
    return seating.person_id == person.id and seating.contact != "declined"


def days_from(first: date, number: int) -> list[date]:
    if not 1 <= number <= MOST_DAYS:
        raise InputError(f"A plan covers 1 to {MOST_DAYS} days", field="days")
    return [first + timedelta(step) for step in range(number)]


def _one_level_higher(desk: Desk, pool: Pool, outlook: Outlook, region: str) -> list[Imt]:
    """A region's teams at the next level up. Those that it has are kept, with their people."""
    existing = outlook.teams(region)
    level = outlook.level(region)
    if region == STATE or level is None or level == LEVELS[-1]:
        return existing if region in outlook.decisions else baseline_teams(desk, pool, outlook, region)
    forecast = outlook.assessments[region].span
    if forecast and outlook.teams_lacking(region):
        level = max(level, forecast.low)
    higher = max(level + 1, FIRST_WITH_TEAMS)  # the procedure does not tell levels 1 and 2 apart
    higher = min(higher, LEVELS[-1])
    kinds = outlook.baseline(region, higher)
    active = [team for team in existing if not team.ended_at]
    proposed = propose_teams(desk, pool, outlook.day, region, higher, kinds, active)
    hazard = outlook.hazard(region, higher)
    kept = {team.id for team in proposed}
    return [team.replace(hazard=team.hazard or hazard) for team in proposed] + [
        team for team in existing if team.id not in kept
    ]


def _teams_for(desk: Desk, pool: Pool, outlook: Outlook, region: str, is_raised: bool) -> list[Imt]:
    if region in outlook.reports:  # it is staffed at another site
        return outlook.teams(region)
    if is_raised:
        return _one_level_higher(desk, pool, outlook, region)
    if region in outlook.decisions or outlook.day < desk.clock.today():
        return outlook.teams(region)
    likely = baseline_teams(desk, pool, outlook, region)
    return [team for team in likely if team.finish > desk.clock.now()]


def _risen_regions(outlook: Outlook, regions: Sequence[str]) -> list[str]:
    return [name for name in regions if name not in outlook.reports and outlook.teams_lacking(name)]


def load_week(
    desk: Desk, first: date, days: int = MOST_DAYS, region: str | None = None, raised: Collection[date] = ()
) -> Week:
    """Read a run of days. On the `raised` days, each region is taken to be one level higher than it is."""
    rosters = []
    provisional = set()
    risen = {}
    with desk.store.transaction():
        pool = whole_pool(desk)
        dates = days_from(first, days)
        diary = load_diary(desk, first, dates[-1], pool.people)
        for day in dates:
            outlook = load_outlook(desk, day)
            stored = load_roster(desk, day, with_candidates=False)
            teams = [team for team in stored.teams if region not in (None, team.region)]
            names = [region] if region else [*outlook.doctrine.regions, STATE]
            if day >= desk.clock.today() and (regions := _risen_regions(outlook, names)):
                risen[day] = regions
            for name in names:
                for team in _teams_for(desk, pool, outlook, name, day in raised):
                    if not team.revision:
                        team = team.replace(id=natural_id("provisional", day, name, team.number))
                        provisional.add(team.id)
                    teams.append(team)
            rosters.append(
                Roster(pool, diary, day, teams, stored.stored.values(), stored.priorities, stored.calls)
            )
        day_before = load_roster(desk, first - timedelta(1), with_candidates=False)
    return Week(rosters, region, frozenset(provisional), desk.clock.now(), day_before, risen)
