"""What a new team and its first plan start with, so that nothing usual is typed again."""

import re
from collections.abc import Sequence
from itertools import pairwise

from models.desk import Desk
from models.teams import composition
from models.teams.convoy import earlier_plans
from models.teams.doctrine import team_rules
from models.teams.left_behind import still_behind
from models.teams.plan import Plan
from models.teams.requests import Request
from models.teams.team import Team, active_teams, in_order
from models.teams.vehicles import Unit, name_key, register

_UNKNOWN_MINUTES = 10_000


def _request_details(desk: Desk, team: Team) -> dict[str, str]:
    request = desk.store.get(Request, team.request_id) if team.request_id else None
    if not request:
        return {}
    where = f" for {request.incident}" if request.incident else ""
    mission = f"Meet the request from {request.requesting}{where}: {request.nature}"
    return {"situation": request.incident, "mission": mission, "duration": request.duration}


def _towns_in(desk: Desk, text: str) -> list[str]:
    """The known towns that some words name, with their capitals, as 'Fuel at Swan Hill' does."""
    words = re.findall(r"[\w'-]+", text)
    runs = [*words, *map(" ".join, pairwise(words))]
    return [run for run in runs if run.istitle() and desk.travel().town(run)]


def first_plan(desk: Desk, team: Team, copied: Plan | None = None) -> Plan:
    """A team's first plan: what its request says, its first vehicle's station, and the site's usual arrangements."""
    site = desk.site
    earlier = [] if copied else earlier_plans(desk)
    last = earlier[0][1].plan if earlier else Plan()
    places = [leg.to for leg in last.legs]
    places += [town for town in _towns_in(desk, f"{last.welfare}. {last.fuel}") if town != last.origin]
    for key in last.parts_naming(places):
        if key in ("welfare", "fuel"):  # they were made for that trip
            last = last.replace(**{key: ""})
    plan = copied or Plan()
    homes = [unit.home for unit in team.units if desk.travel().town(unit.home)]
    return plan.replace(
        origin=plan.origin or (homes[0] if homes else ""),
        channel=plan.channel or site.convoy_channel or last.channel,
        fuel=plan.fuel or site.convoy_fuel or last.fuel,
        welfare=plan.welfare or site.convoy_welfare or last.welfare,
        **_request_details(desk, team),
    )


def last_team_like(desk: Desk, team: Team) -> Team | None:
    """The region's latest other team that had vehicles."""
    others = [other for other in in_order(desk.store.find(Team, region=team.region)) if other.id != team.id]
    return next((other for other in reversed(others) if other.units), None)


def vehicles_in_use(desk: Desk, team: Team | None = None) -> dict[str, str]:
    """Where each vehicle is that this team, or a new one, cannot take, by its key."""
    busy = {each.unit.key: "left behind" for each in still_behind(desk)}
    busy |= {each.unit.key: each.unit.off_road for each in register(desk) if each.unit.off_road}
    for other in active_teams(desk):
        if not team or other.id != team.id:
            busy |= {unit.key: f"in {other.name}" for unit in other.units}
    return busy


def filled_units(desk: Desk, team: Team, name: str, units: Sequence[Unit], base: str = "") -> list[Unit]:
    """Add free vehicles until the composition is whole: the leader's own, the last such team's, and then the nearest.

    The first vehicle is the nearest to the town `base`, and the rest are the nearest to that vehicle.
    With no composition, only the last team's vehicles are added.
    """
    rules = team_rules(desk)
    last = last_team_like(desk, team)
    last_keys = [unit.key for unit in last.units] if last else []
    taken = {*vehicles_in_use(desk, team), *(unit.key for unit in units)}
    free = [vehicle.unit for vehicle in register(desk) if vehicle.unit.key not in taken]
    chosen = list(units)

    def rank(unit: Unit) -> tuple[bool, int, bool, int]:
        has_leader = name_key(team.leader) in map(name_key, unit.people)
        order = last_keys.index(unit.key) if unit.key in last_keys else len(last_keys)
        minutes = desk.travel().minutes(unit.home, chosen[0].home if chosen else base)
        return (
            not has_leader,
            order,
            rules.group_of(unit.type) != "leader",
            _UNKNOWN_MINUTES if minutes is None else minutes,
        )

    others = [other for other in active_teams(desk) if other.id != team.id]
    elsewhere = {key for other in others for key in other.people}

    def is_wanted(unit: Unit) -> bool:
        seated = {name_key(name) for each in chosen for name in each.people}
        if any(name_key(name) in seated or name_key(name) in elsewhere for name in unit.people):
            return False
        has_own_car = any(rules.group_of(each.type) == "leader" for each in chosen)
        if rules.group_of(unit.type) == "leader" and name_key(team.leader) in map(name_key, unit.people):
            return not has_own_car
        if name not in rules.compositions:
            return unit.key in last_keys
        before, after = (
            composition.compare(rules, name, each).short.total() for each in (chosen, [*chosen, unit])
        )
        return after < before

    while wanted := [unit for unit in free if is_wanted(unit)]:
        chosen.append(min(wanted, key=rank))
        free.remove(chosen[-1])
    return chosen
