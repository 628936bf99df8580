"""A roster as JSON, or as lines of text."""

from collections.abc import Mapping
from typing import Any

from models.readiness.decisions import Imt
from models.readiness.doctrine import STATE
from models.roster.candidates import why
from models.roster.doubts import yet_to_answer
from models.roster.empty_hours import gaps_in
from models.roster.roster import Roster
from models.roster.seats import Seat
from models.roster.turns import describe_holders
from tui.cli.output import (
    say,
)


def _is_confirmed(roster: Roster, seat: Seat) -> bool:
    return bool(roster.confirmed([seat])) and not yet_to_answer(roster, seat)


def _seat_json(roster: Roster, seat: Seat, empty_hours: Mapping[Seat, str]) -> dict[str, Any]:
    seating = roster.seatings.get(seat.id)
    person = roster.person(seat) if seating and seating.contact != "declined" else None
    return {
        "role": seat.role,
        "required": seat.required,
        "posture": seat.posture,
        "person": person and {"id": person.member_id or None, "name": person.name},
        "why": why(roster, seat),
        "confirm": roster.to_confirm(seat),
        "confirmed": _is_confirmed(roster, seat),
        "problems": list(roster.problems(seat).values()),
        "holders": describe_holders(roster, seat),
        "nobody": empty_hours.get(seat, ""),
    }


def team_json(roster: Roster, team: Imt) -> dict[str, Any]:
    empty_hours = gaps_in(roster, roster.seats_in(team))
    return {
        "region": None if team.region == STATE else team.region,
        "composition": team.composition,
        "posture": team.posture,
        "name": team.name,
        "icc": team.icc,
        "start": roster.diary.clock.iso(team.on_duty_from),
        "finish": roster.diary.clock.iso(team.finish),
        "seats": [_seat_json(roster, seat, empty_hours) for seat in roster.seats_in(team)],
    }


def live_teams(roster: Roster, region: str | None) -> list[Imt]:
    return [team for team in roster.teams if region in (None, team.region) and not team.ended_at]


def day_json(roster: Roster, region: str | None, optimal: bool, warnings: list[str]) -> dict[str, Any]:
    seats = roster.seats(region)
    tally = roster.tally(seats)
    return {
        "day": str(roster.day),
        "filled": tally.filled,
        "short": tally.short,
        "confirmed": sum(_is_confirmed(roster, seat) for seat in seats),
        "optimal": optimal,
        "warnings": warnings,
        "teams": [team_json(roster, team) for team in live_teams(roster, region)],
    }


def _holder_name(roster: Roster, seat: Seat) -> str:
    if person := roster.person(seat):
        return describe_holders(roster, seat, vacant="VACANT" if roster.left_early_at(seat) else person.name)
    if seat.required:
        return "VACANT"
    return "(recommended)"


def print_team(roster: Roster, team: Imt) -> None:
    clock = roster.diary.clock
    say(f"{team.title(clock)}: {team.kind} at {team.icc}, {team.hours(clock)}")
    for seat in roster.seats_in(team):
        say(f"  {seat.title:<27} {_holder_name(roster, seat):<22} {why(roster, seat)}")
    for seat, hours in gaps_in(roster, roster.seats_in(team)).items():
        say(f"  NOBODY is {seat.title} {hours}.")
