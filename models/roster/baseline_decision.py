"""Recording a decision with its level's baseline teams, from a few words and no form."""

from collections.abc import Sequence
from datetime import date, time

from models.common.words import count
from models.desk import Desk
from models.errors import InputError, located
from models.intake.values import read_choice
from models.people.availability import shifts_of
from models.readiness.baseline import name_teams
from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.readiness.outlook import Outlook, load_outlook
from models.roster.deciding import record_decision
from models.roster.placement import moved_to, propose_teams
from models.roster.roster import whole_pool


def describe_open_levels(outlook: Outlook, region: str) -> str:
    """Say what each level of an open range calls for."""
    choices = outlook.open_levels(region)
    return "; ".join(f"level {level}: {name_teams(kinds)}" for level, kinds in choices.items())


def _forecast_level(outlook: Outlook, region: str) -> int:
    if region == STATE:
        return outlook.level(STATE) or 1
    span = outlook.assessments[region].span
    if not span:
        raise InputError(f"There is no forecast for {region} on that day", "Give the level.", field="level")
    if outlook.open_levels(region):
        raise InputError(
            f"The forecast gives level {span}, which leaves the teams open ({describe_open_levels(outlook, region)})",
            "Give the level.",
            field="level",
        )
    return span.low


def _placed(outlook: Outlook, teams: Sequence[Imt], centres: Sequence[str]) -> list[Imt]:
    """Put the first-shift teams at these ICCs, in order. A night shift goes with the team that it follows."""
    first_shift = [team for team in teams if team.counts_against_baseline]
    if len(centres) > len(first_shift):
        raise InputError(
            f"This level has {count(len(first_shift), 'team')}, and {count(len(centres), 'ICC')} were named",
            "Name at most one ICC for each team.",
            field="icc",
        )
    new_centres = {}
    vacated: dict[str, str] = {}
    for team, text in zip(first_shift, centres, strict=False):
        with located(field="icc"):
            known = dict.fromkeys([*outlook.doctrine.centres(team.region), *outlook.doctrine.centres(STATE)])
            new_centres[team.id] = read_choice(text, known, "a Level 3 ICC")
        vacated.setdefault(team.icc, new_centres[team.id])
    for team in teams:
        if team.next_shift and team.icc in vacated:
            new_centres[team.id] = vacated[team.icc]
    return [moved_to(team, new_centres[team.id]) if team.id in new_centres else team for team in teams]


def _starting_at(desk: Desk, teams: Sequence[Imt], start: time) -> list[Imt]:
    """Move the teams' shifts, keeping their lengths. A night shift moves as far as the team that it follows."""
    moved = []
    for team in teams:
        leader = team
        if team.next_shift:
            leader = next((other for other in teams if other.finish == team.start), team)
        if team.lost or leader.ended_at or leader.next_shift:
            moved.append(team)
            continue
        by = desk.clock.at(team.day, start) - leader.start
        moved.append(team.replace(start=team.start + by, finish=team.finish + by))
    return moved


def decide_baseline(
    desk: Desk,
    day: date,
    region: str,
    controller: str,
    *,
    level: int | None = None,
    centres: Sequence[str] = (),
    start: time | None = None,
    risk: str = "",
    consequence: str = "",
) -> str:
    """Record a region's decision, or change it and keep the teams that it still calls for."""
    if not controller.strip():
        raise InputError("A decision needs the name of the controller who made it", field="controller")
    outlook = load_outlook(desk, day)
    level = level or _forecast_level(outlook, region)
    old = outlook.decisions.get(region)
    if old and old.variation and old.level == level:  # the same variation keeps its reasons
        risk = risk or old.risk
        consequence = consequence or old.consequence
    kinds = outlook.baseline(region, level)
    teams = propose_teams(desk, whole_pool(desk), day, region, level, kinds, outlook.teams(region))
    teams = _placed(outlook, teams, centres)
    if start:  # a new team then works a whole shift, and not only what is left of today's
        recorded = {team.id for team in outlook.teams(region)}
        usual_start, _, _ = shifts_of(desk, day)
        teams = [team if team.id in recorded else team.replace(start=usual_start) for team in teams]
        teams = _starting_at(desk, teams, start)
    return record_decision(
        desk, outlook, region, level, teams, controller=controller, risk=risk, consequence=consequence
    )
