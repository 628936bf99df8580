"""The best roster for a forecast's baselines, worked out without storing anything."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from models.desk import Desk
from models.errors import InputError
from models.intake.values import read_choice
from models.people.availability import Availability, by_person, overlay
from models.people.person import Person
from models.readiness.advice import doubts
from models.readiness.assessment import assess_day
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.readiness.feeds import Forecast
from models.readiness.outlook import Outlook
from models.roster.diary import Diary
from models.roster.eligibility import Pool
from models.roster.fill import best_fill
from models.roster.placement import default_footprint, propose_teams
from models.roster.roster import Roster, pool_of
from models.roster.vacating import seating_for


@dataclass(frozen=True)
class DryRun:
    roster: Roster
    optimal: bool
    warnings: list[str]


def baseline_teams(desk: Desk, pool: Pool, outlook: Outlook, region: str) -> list[Imt]:
    """The teams that a region's forecast calls for, at the ICCs and hours that would be suggested."""
    level = outlook.level(region) or 1
    proposed = propose_teams(
        desk, pool, outlook.day, region, level, outlook.baseline(region), is_dry_run=True
    )
    return [team.replace(hazard=outlook.hazard(region, level)) for team in proposed]


def forecast_teams(
    desk: Desk, pool: Pool, forecast: Forecast, day: date, region: str | None, centres: Sequence[str]
) -> tuple[list[Imt], list[str]]:
    """The baseline teams of one region or of the state, and a warning for each level that is in doubt."""
    doctrine = pool.doctrine
    outlook = Outlook(doctrine, day, assess_day(doctrine, day, forecast.figures), {})
    regions = [region] if region else doctrine.regions
    teams: list[Imt] = []
    for name in regions if region else [*regions, STATE]:
        teams += baseline_teams(desk, pool, outlook, name)
    for at, text in enumerate(centres[: len(teams)] if region else ()):
        icc = read_choice(text, doctrine.centres(teams[at].region), f"a centre in {region}")
        teams[at] = teams[at].replace(icc=icc, footprint=default_footprint(teams[at].region, icc))
    warnings = [doubt for name in regions for doubt in doubts(doctrine, outlook.assessments[name])]
    if not region and (most := outlook.state_mobile(highest=True)) > outlook.state_mobile():
        warnings.append(f"State: the highest levels would bring the Mobile IMTs to {most}")
    return teams, warnings


def check_centres(centres: Sequence[str], region: str | None, most_teams: int) -> None:
    if centres and (not region or len(centres) > most_teams):
        raise InputError(
            "There are more centres than teams to place", "Name a region, and one centre a team."
        )


def diary_of(desk: Desk, spans: Sequence[Availability]) -> Diary:
    """A diary that holds only this availability."""
    return Diary(desk.site, desk.clock, {key: overlay((), own) for key, own in by_person(spans).items()})


def dry_run_fill(
    desk: Desk,
    forecast: Forecast,
    people: Sequence[Person],
    day: date,
    region: str | None = None,
    centres: Sequence[str] = (),
    spans: Sequence[Availability] = (),
) -> DryRun:
    pool = pool_of(desk, people)
    teams, warnings = forecast_teams(desk, pool, forecast, day, region, centres)
    check_centres(centres, region, len(teams))
    diary = diary_of(desk, spans)
    empty = Roster(pool, diary, day, teams)
    seats = empty.seats()
    fill = best_fill(empty, seats)
    seatings = [seating_for(seat, fill.seated[seat.id]) for seat in seats if seat.id in fill.seated]
    return DryRun(Roster(pool, diary, day, teams, seatings), fill.optimal, warnings)
