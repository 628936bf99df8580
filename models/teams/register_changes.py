"""Passing a correction in the register on to the teams that have their own copy of the vehicle."""

from collections.abc import Callable

from models.common.words import listed
from models.desk import Desk
from models.teams.team import active_teams, store_team
from models.teams.vehicles import Unit, register

_OF_THE_VEHICLE = ("type", "range_km", "off_road")
"""A team's crew is its own, so only these follow the register."""


def _corrected(unit: Unit, was: Unit | None, now: Unit | None) -> Unit:
    if not was or not now:
        return unit
    changed = {key: getattr(now, key) for key in _OF_THE_VEHICLE if getattr(now, key) != getattr(was, key)}
    return unit.model_copy(update=changed)


def with_teams_following(desk: Desk, change_register: Callable[[], str]) -> str:
    """Make a change to the register, and with it correct the type, range and status of those vehicles in teams."""
    with desk.store.change("") as change:
        before = {each.unit.key: each.unit for each in register(desk)}
        change.summary = change_register()
        after = {each.unit.key: each.unit for each in register(desk)}
        corrected = []
        for team in active_teams(desk):
            units = tuple(_corrected(unit, before.get(unit.key), after.get(unit.key)) for unit in team.units)
            if units != team.units:
                corrected.append(store_team(desk, team, team.replace(units=units)).name)
        if corrected:
            change.summary += f". It applies in {listed(corrected, most=2)} too"
        recrewed = {key for key in before.keys() & after.keys() if before[key].people != after[key].people}
        keeping = [
            team.name
            for team in active_teams(desk)
            if any(unit.key in recrewed and unit.people != after[unit.key].people for unit in team.units)
        ]
        if keeping:
            change.summary += (
                f". The crew in {listed(keeping, most=2)} is NOT changed: use Vehicles on its card"
            )
    return change.summary
