"""A team's vehicles, set against a recommended composition (5)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from models.common.words import count, listed
from models.desk import Desk
from models.intake.phones import phone_key
from models.store.past import revisions
from models.teams.departure import crews_are_called_out
from models.teams.doctrine import TeamRules
from models.teams.follow_ups import (
    note_crews_back,
    note_crews_out,
    note_new_drivers,
    note_people_in,
    note_people_out,
)
from models.teams.team import Team, note, store_team
from models.teams.vehicles import Unit, name_key


@dataclass(frozen=True)
class Comparison:
    short: Counter[tuple[str, ...]]
    """How many more vehicles are wanted, for each set of types that can fill a place."""
    extra: list[Unit]

    @property
    def lacks(self) -> str:
        return ", ".join(f"{number} x {'/'.join(types)}" for types, number in self.short.items())


def compare(rules: TeamRules, composition: str, units: Sequence[Unit]) -> Comparison:
    if composition not in rules.compositions:
        return Comparison(Counter(), [])
    places: list[tuple[str, ...]] = []
    for slot in rules.compositions[composition]:
        places += [slot.of] * slot.count
    occupants: dict[int, Unit] = {}

    def find_place(unit: Unit, tried: set[int]) -> bool:
        """Give a vehicle a place, moving earlier ones along if need be, since a site's alternatives may overlap."""
        for index, types in enumerate(places):
            if index not in tried and rules.type_of(unit.type) in types:
                tried.add(index)
                if index not in occupants or find_place(occupants[index], tried):
                    occupants[index] = unit
                    return True
        return False

    extra = []
    for unit in units:
        if not find_place(unit, set()):
            extra.append(unit)
    short = Counter(types for index, types in enumerate(places) if index not in occupants)
    return Comparison(short, extra)


def advice(rules: TeamRules, kind: str, units: Sequence[Unit]) -> list[str]:
    found = []
    groups = {rules.group_of(unit.type) for unit in units}
    mixed = sorted(group for group in groups if group and group != "leader")
    if kind == "strike-team" and len(mixed) > 1:
        found.append(
            f"A mix of {listed(mixed)} is a task force ({rules.clauses.kinds}; our interpretation). Rename it"
        )
    if units and "leader" not in groups:
        found.append(
            f"The leader needs a separate vehicle, such as a command vehicle (clause {rules.clauses.call_sign})"
        )
    if unknown := [unit.callsign for unit in units if not rules.type_of(unit.type)]:
        found.append(f"The type of {listed(unknown, most=2)} is not known")
    return found


def retyping_advice(rules: TeamRules, comparison: Comparison) -> str:
    """Say how a leader's vehicle of some other type can fill the composition's place for one."""
    places = [types for types in comparison.short if rules.group_of(types[0]) == "leader"]
    spare = [unit for unit in comparison.extra if rules.group_of(unit.type) == "leader"]
    if not places or not spare:
        return ""
    return (
        f"To count {spare[0].callsign} as the leader's vehicle, change its type to {listed(places[0], 'or')}."
    )


def _callsigns_not_in(units: Sequence[Unit], others: Sequence[Unit]) -> list[str]:
    callsigns = {unit.key: unit.callsign for unit in units}
    other_keys = {unit.key for unit in others}
    return [callsign for key, callsign in callsigns.items() if key not in other_keys]


def _with_leaders_phone(desk: Desk, team: Team) -> Team:
    """Until a leader gives a number, they are reached on that of their vehicle, unless it was an earlier leader's."""
    if team.phone or not (phone := team.phone_of_vehicle_with(team.leader)):
        return team
    earlier = (each.record for each in revisions(desk.store, Team, [team.id]) if each.record)
    others = {phone_key(each.phone) for each in earlier if name_key(each.leader) != name_key(team.leader)}
    return team if phone_key(phone) in others else team.replace(phone=phone)


def _taken_out(team: Team, units: Sequence[Unit]) -> list[str]:
    """Name those who leave the crew of a vehicle that stays in the team, and join no other."""
    staying = {unit.key for unit in units}
    seated = {name_key(name) for unit in units for name in unit.people} | {name_key(team.leader)}
    names = (name for unit in team.units if unit.key in staying for name in unit.people)
    return [name for name in names if name_key(name) not in seated]


def set_units(desk: Desk, team: Team, composition: str, units: Sequence[Unit]) -> str:
    was_called_out = crews_are_called_out(desk, team)
    summary = f"{team.name} now has {count(len(units), 'vehicle')}"
    if units and {unit.key for unit in units} == {unit.key for unit in team.units}:
        is_reordered = [unit.key for unit in units] != [unit.key for unit in team.units]
        summary = f"Changed the {'order' if is_reordered else 'crews or details'} of {team.name}'s vehicles"
    with desk.store.change(summary) as change:
        store_team(
            desk, team, _with_leaders_phone(desk, team.replace(composition=composition, units=tuple(units)))
        )
        if joined := _callsigns_not_in(units, team.units):
            note(desk, team, f"Joined the team: {listed(joined, most=20)}")
            if team.units:
                change.summary += f", with {listed(joined, most=3)}"
            note_crews_back(desk, team, joined, is_called_out=was_called_out and bool(team.units))
        if left := _callsigns_not_in(team.units, units):
            if was_called_out:
                note_crews_out(desk, team, left)
            else:
                note(desk, team, f"Left the team: {listed(left, most=20)}")
            change.summary += f", without {listed(left, most=3)}"
        for old in team.units:
            new = next((unit for unit in units if unit.key == old.key), old)
            if new.people != old.people:
                note(desk, team, f"{new.callsign} now carries {listed(new.people, most=20) or 'nobody'}")
        taken_out = _taken_out(team, units)
        staying = (unit for unit in units if unit.key in {old.key for old in team.units})
        if new_people := [
            name for unit in staying for name in unit.people if name_key(name) not in team.people
        ]:
            change.summary += f". Now in a crew: {listed(new_people, most=3)}"
        if taken_out:
            change.summary += f". No longer in a crew: {listed(taken_out, most=3)}"
        if was_called_out:
            note_new_drivers(desk, team, units)
        if was_called_out and team.status in ("forming", "assembled"):
            note_people_in(desk, team, units)
        note_people_out(desk, team, units, taken_out if was_called_out else [])
    return change.summary
