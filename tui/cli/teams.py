"""Commands for strike teams, their vehicles and their convoys."""

from pathlib import Path
from typing import Any

import click

from models.common.clock import Clock
from models.common.words import count
from models.desk import Desk
from models.documents.issuing import save, stamped
from models.documents.text import as_text
from models.errors import InputError, located
from models.teams import naming, review
from models.teams.breaks import with_breaks
from models.teams.briefing import briefing, not_given
from models.teams.convoy import numbers_to_ring
from models.teams.doctrine import edition, team_rules
from models.teams.plan import read_plan
from models.teams.register_changes import with_teams_following
from models.teams.road import road_of
from models.teams.team import KINDS, Kind, Team, in_order
from models.teams.timetable import Stage, timetable
from models.teams.vehicles import import_vehicles, read_vehicles, register
from tui.cli.output import FILE, correcting_options, json_option, print_json, say, warn


def _team_json(desk: Desk, team: Team) -> dict[str, Any]:
    keys = ("name", "call_sign", "leader", "kind", "region", "interstate", "number", "status", "former_names")
    return {key: getattr(team, key) for key in keys} | {
        "formed_at": desk.clock.iso(team.formed_at),
        "vehicles": [unit.callsign for unit in team.units],
    }


@click.group()
def team() -> None:
    """Strike teams and task forces."""


def _read_region(desk: Desk, text: str, may_be_new: bool) -> str:
    try:
        with located(place="--region"):
            return naming.read_region(desk, text, may_be_new)
    except InputError as error:
        error.remedy += " To add a region, use --new-region."
        raise


@team.command()
@click.option("--kind", required=True, type=click.Choice(KINDS, case_sensitive=False))
@click.option("--region", metavar="NAME", help="The region that forms it.")
@click.option("--interstate", is_flag=True, help="In place of a region.")
@click.option("--leader", required=True, metavar="NAME")
@click.option("--new-region", is_flag=True, help="Add the region, if it is not one that this site knows.")
@json_option
@click.pass_obj
def form(
    desk: Desk, kind: Kind, region: str | None, interstate: bool, leader: str, new_region: bool, as_json: bool
) -> None:
    """Name a team. Its vehicles can follow later."""
    if (region is None) != interstate:
        raise InputError(
            "A team is either a region's or interstate", "Give one of --region and --interstate."
        )
    known = naming.regions(desk)
    if region is not None:
        region = _read_region(desk, region, new_region)
    formed = naming.form_team(desk, kind, region, leader)
    if region and region not in known:
        warn([f"{region} is a new region for this site"])
    warn(naming.naming_warnings(desk, formed))
    if as_json:
        print_json(_team_json(desk, formed))
    else:
        adapted = naming.adapted(desk)
        say(formed.name, f"{formed.leader} is {formed.call_sign}")
        if adapted:
            say(f"The naming is {adapted}.")


@team.command("list")
@click.option("--search", default="", metavar="TEXT", help="By name, former name, person or vehicle.")
@json_option
@click.pass_obj
def list_teams(desk: Desk, search: str, as_json: bool) -> None:
    """List every team, oldest first."""
    found = [each for each in in_order(desk.store.find(Team)) if each.matches(search)]
    if as_json:
        print_json([_team_json(desk, each) for each in found])
    else:
        for each in found:
            say(f"{each.name:<42} {each.status:<16} {each.leader}")
        say(count(len(found), "team"))


@click.group()
def vehicles() -> None:
    """The register of vehicles and crews."""


@vehicles.command("import")
@click.argument("file", type=FILE)
@correcting_options
@click.pass_obj
def import_(desk: Desk, file: Path) -> None:
    """Store a sheet of vehicles. Importing again updates without duplicating."""
    sheet = read_vehicles(desk, file)
    warn(sheet.notes, sheet.name)
    say(with_teams_following(desk, lambda: import_vehicles(desk, sheet)))


@vehicles.command("list")
@json_option
@click.pass_obj
def list_vehicles(desk: Desk, as_json: bool) -> None:
    """List the register."""
    units = [vehicle.unit for vehicle in register(desk)]
    if as_json:
        print_json([unit.model_dump() for unit in units])
    else:
        for unit in units:
            crew = f"OFF THE ROAD: {unit.off_road}" if unit.off_road else ", ".join(unit.people)
            say(f"{unit.callsign:<26} {unit.type:<15} {crew}")
        say(count(len(units), "vehicle"))


@click.group()
def convoy() -> None:
    """Convoy briefings."""


def _leg_json(desk: Desk, stage: Stage) -> dict[str, Any]:
    return {
        "to": stage.leg.to,
        "km": stage.km,
        "minutes": stage.minutes and round(stage.minutes),
        "estimated": stage.estimated,
        "basis": stage.basis,
        "via": stage.via,
        "towns": [each.town.name for each in stage.drive.towns] if stage.estimated and stage.drive else [],
        "timezone": stage.arrives.zone,
        "leaves": stage.leaves.at and desk.clock.iso(stage.leaves.at),
        "arrives": stage.arrives.at and desk.clock.iso(stage.arrives.at),
    }


@convoy.command()
@click.argument("file", type=FILE, metavar="PLAN.yaml")
@click.option("--pdf", type=FILE, metavar="FILE", help="Write the briefing, and a card for each cab.")
@click.option("--no-cards", is_flag=True, help="Leave the cab cards out of the PDF.")
@json_option
@click.pass_obj
def brief(desk: Desk, file: Path, pdf: Path | None, no_cards: bool, as_json: bool) -> None:
    """A convoy briefing for a plan. Stores nothing."""
    road = road_of(desk)
    rules = team_rules(desk)
    plan, notes = read_plan(file, road)
    table = timetable(plan, road)
    document = stamped(
        desk, briefing(rules, plan, table, edition(desk), numbers=numbers_to_ring(desk)), plan.revision
    )
    if no_cards:
        document = document.alone
    lacking = review.missing(rules, plan, table)
    _legs_with_breaks, proposals = with_breaks(plan, table)
    warnings = [*notes, *review.warnings(plan, table)]
    if pdf:
        warnings += save(document, pdf, "pdf")
    if lacking:
        warn([f"It is a draft, and lacks: {'; '.join(lacking)}"], file.name)
    warn(warnings, file.name)
    doubts = list(review.doubts(plan, table))
    warn(doubts, file.name)
    if not as_json:
        say(f"Wrote {pdf}" if pdf else as_text(document))
        for proposal in proposals:
            say(f"Proposed: {proposal}")
        return
    print_json(
        {
            "eta": table.eta and desk.clock.iso(table.eta),
            "eta_local": table.eta and Clock(table.stages[-1].arrives.zone).iso(table.eta),
            "missing": lacking,
            "warnings": warnings,
            "doubts": doubts,
            "not_given": not_given(plan),
            "proposals": proposals,
            "legs": [_leg_json(desk, stage) for stage in table.stages],
        }
    )
