"""A week laid out as people by days, and as teams by days."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from models.people.person import Person
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.roster.diary import LOAD_DAYS
from models.roster.fatigue import days_and_nights, without_overlaps
from models.roster.seats import Seat
from models.week.week import TeamKey, Week, team_keys


@dataclass(frozen=True)
class PersonRow:
    person: Person
    seats: Mapping[date, list[Seat]]
    """Their seats on each day, in any region. Provisional seats are here, but not in the figures below."""
    hours: int
    hours_before: int
    """Their hours in the seven days before the week."""
    days_in_a_row: int
    """Their longest run that touches the week, counting days outside it."""
    next_rest: date | None
    """The first day with no duty in it after a shift, from today on. None if they have no shift to come."""


@dataclass(frozen=True)
class TeamRow:
    key: TeamKey
    teams: Mapping[date, Imt]

    @property
    def region(self) -> str:
        return self.key[0]

    @property
    def title(self) -> str:
        _, icc, is_later_shift, order = self.key
        words = [icc]
        if order:
            words.append(f"({order + 1})")
        if is_later_shift:
            words.append("night")
        return " ".join(words)


def _run_through(day: date, worked: set[date]) -> int:
    length = 1
    for step in (-1, 1):
        near = day + timedelta(step)
        while near in worked:
            length += 1
            near += timedelta(step)
    return length


def _person_row(week: Week, person: Person, seats: Mapping[date, list[Seat]]) -> PersonRow:
    clock = week.diary.clock
    provisional = {seat.id for own in seats.values() for seat in own if week.is_provisional(seat.team)}
    spells = without_overlaps(
        spell for spell in week.diary.spells.get(person.id, ()) if spell.seat_id not in provisional
    )
    worked = {day for spell in spells for day in days_and_nights(spell.start, spell.end, clock).days}
    in_week = worked.intersection(week.days)
    minutes = sum(spell.minutes for spell in spells if clock.local(spell.start).date() in in_week)
    days_before = {week.days[0] - timedelta(step + 1) for step in range(LOAD_DAYS)}
    minutes_before = sum(spell.minutes for spell in spells if clock.local(spell.start).date() in days_before)
    next_rest = min((day for day in in_week if day >= clock.today()), default=None)
    on_duty = worked | {clock.local(spell.end - timedelta(minutes=1)).date() for spell in spells}
    while next_rest and next_rest in on_duty:
        next_rest += timedelta(1)
    longest = max((_run_through(day, worked) for day in in_week), default=0)
    return PersonRow(person, seats, round(minutes / 60), round(minutes_before / 60), longest, next_rest)


def person_rows(week: Week, everyone: bool = False) -> list[PersonRow]:
    """A row for each person who has a seat in the week's scope, or for `everyone`, in the order of their names."""
    seats_of: dict[str, dict[date, list[Seat]]] = defaultdict(lambda: defaultdict(list))
    in_scope = set()
    for roster in week.rosters:
        for seat in roster.seats():
            seating = roster.seatings.get(seat.id)
            if seating and seating.contact != "declined":
                seats_of[seating.person_id][roster.day].append(seat)
                if week.region in (None, seat.team.region):
                    in_scope.add(seating.person_id)
    people = (person for person in week.pool.people if everyone or person.id in in_scope)
    return [_person_row(week, person, dict(seats_of.get(person.id, {}))) for person in people]


def team_rows(week: Week) -> list[TeamRow]:
    """A row for each team, following it from day to day by its ICC."""
    teams: dict[TeamKey, dict[date, Imt]] = defaultdict(dict)
    for roster in week.rosters:
        keys = team_keys(roster.teams)
        for team in roster.teams:
            if week.region in (None, team.region):
                teams[keys[team.id]][roster.day] = team
    regions = [*week.pool.doctrine.regions, STATE]
    first_seen = list(dict.fromkeys(key[:2] for key in teams))
    in_order = sorted(teams, key=lambda key: (regions.index(key[0]), first_seen.index(key[:2]), key[2:]))
    return [TeamRow(key, teams[key]) for key in in_order]
