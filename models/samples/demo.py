"""The demo: an invented severe day, dated from now, staffed by fictional people."""

from datetime import date, timedelta
from typing import Any

from pydantic import ConfigDict

from models.calls.listing import Callee, call_list
from models.calls.recording import record_calls
from models.contacts.directory import Contact, save_contact
from models.desk import Desk
from models.doctrine.procedure import Data
from models.incidents.control import reclassify
from models.incidents.incident import open_incident
from models.logbook.checklists import tick
from models.logbook.log import add_entry
from models.people.importing import import_people
from models.people.register import sample_sheet
from models.readiness.doctrine import load_doctrine
from models.readiness.feeds.common import Feed
from models.readiness.outlook import load_outlook
from models.readiness.warnings import store_warnings
from models.returns.progress import return_steps
from models.roster.deciding import confirm_decision, record_decision
from models.roster.placement import default_footprint, propose_teams
from models.roster.roster import load_roster, whole_pool
from models.roster.staffing import fill_roster
from models.samples.demo_forecast import FILE, ISSUED_AGO, DemoForecast, start_demo
from models.teams.convoy import new_convoy, trip_of
from models.teams.departure import departure_checks
from models.teams.naming import form_team
from models.teams.plan import Plan
from models.teams.progress import log_progress
from models.teams.replanning import save_plan
from models.teams.requests import Request, save_request
from models.teams.team import Team
from models.teams.vehicles import Unit, import_vehicles, read_vehicles

_VEHICLES_PER_CONVOY = 8


class Decided(Data):
    day: int
    regions: tuple[str, ...]
    centres: dict[str, tuple[str, ...]] = {}
    not_rung: tuple[str, ...] = ()
    """The regions whose people have yet to be rung. Everyone else has confirmed."""


class Travelling(Data):
    region: str
    left: int
    """How many minutes ago the convoy left."""
    logged: int
    """How many points of its trip have been logged."""
    plan: Plan


class Fire(Data):
    ago: int
    """How many minutes ago the fire was reported."""
    incident: dict[str, Any]


class Demo(DemoForecast):
    model_config = ConfigDict(extra="forbid")

    regional_controller: str
    state_controller: str
    decided: tuple[Decided, ...]
    convoys: tuple[Travelling, ...]
    fire: Fire
    warning: dict[str, str]
    request: dict[str, str]
    contacts: tuple[dict[str, str], ...] = ()


def build_demo(desk: Desk) -> None:
    start_demo(desk)
    add_demo_work(desk)


def add_demo_work(desk: Desk) -> None:
    """Add the people, decisions, convoys and fire to a demo that has its forecast."""
    demo = desk.library.load(FILE, Demo)
    doctrine = load_doctrine(desk.library)
    issued = desk.clock.now() - ISSUED_AGO
    with desk.store.change("Loaded the sample day", final=True):
        import_people(desk, sample_sheet(desk))
        for contact in demo.contacts:
            save_contact(desk, Contact.model_validate(contact))
        for decided in demo.decided:
            _decide(desk, demo, decided)
        _send_convoys(desk, demo)
        feed = Feed(doctrine, desk.clock, [])
        feed.warn(demo.warning["title"], demo.warning["where"], demo.warning["text"], issued)
        store_warnings(desk, feed.warnings)
        save_request(desk, Request.model_validate(demo.request | {"at": desk.clock.now()}))
    _open_fire(desk, demo)


def _open_fire(desk: Desk, demo: Demo) -> None:
    reported = desk.clock.now() - timedelta(minutes=demo.fire.ago)
    with desk.store.change("Opened the sample fire, at Level 2", final=True):
        fire = open_incident(desk, reported=reported, **demo.fire.incident)
        reclassify(
            desk,
            fire,
            level=2,
            by=demo.regional_controller,
            rank="Regional Controller",
            consulted=True,
            at=reported + timedelta(hours=1),
        )
    add_entry(desk, "Both farms have been doorknocked", reported + timedelta(hours=2), incident_id=fire.id)


def _send_convoys(desk: Desk, demo: Demo) -> None:
    vehicles = read_vehicles(desk, desk.library.path("samples/vehicles.csv"))
    import_vehicles(desk, vehicles)
    for index, travelling in enumerate(demo.convoys):
        start = index * _VEHICLES_PER_CONVOY
        _send_convoy(desk, travelling, vehicles.units[start : start + _VEHICLES_PER_CONVOY])


def _send_convoy(desk: Desk, travelling: Travelling, units: list[Unit]) -> None:
    depart = desk.clock.now() - timedelta(minutes=travelling.left)
    details = {"composition": "Rural", "units": units, "formed_at": depart - timedelta(hours=1)}
    team = form_team(desk, "strike-team", travelling.region, units[0].drivers[0], **details)
    convoy = new_convoy(team, None, travelling.plan.replace(depart=depart))
    save_plan(desk, team, convoy, convoy.plan, homeward=False)
    checks = departure_checks(desk, team, convoy)
    for step in checks.steps:
        tick(desk, checks, step, at=depart)
    for _ in range(travelling.logged):
        trip = trip_of(desk, desk.store.get(Team, team.id) or team)
        assert trip and trip.ahead[0].at
        log_progress(desk, trip, trip.ahead[0].number, trip.ahead[0].at)


def _is_at_the_centre(callee: Callee) -> bool:
    return any(each.posture == "positioned" and each.start <= callee.now for each in callee.to_do)


def _decide(desk: Desk, demo: Demo, decided: Decided) -> None:
    day = desk.clock.today() + timedelta(decided.day)
    pool = whole_pool(desk)
    for region in decided.regions:
        outlook = load_outlook(desk, day)
        level = outlook.level(region) or 1
        teams = propose_teams(desk, pool, day, region, level, outlook.baseline(region))
        for index, icc in enumerate(decided.centres.get(region, ())):
            teams[index] = teams[index].replace(icc=icc, footprint=default_footprint(region, icc))
        record_decision(desk, outlook, region, level, teams, controller=demo.regional_controller)
    for decision in load_outlook(desk, day).decisions.values():
        confirm_decision(desk, decision, demo.state_controller, desk.clock.now())
    fill_roster(desk, day)
    rung = [each for each in call_list(desk, day) if each.concerns[0].region not in decided.not_rung]
    at_work = [each for each in rung if _is_at_the_centre(each)]
    if at_work:
        record_calls(desk, at_work, "arrived")
    if coming := [each for each in rung if not _is_at_the_centre(each)]:
        record_calls(desk, coming, "confirmed")
    _tick_returns(desk, demo, day)


def _tick_returns(desk: Desk, demo: Demo, day: date) -> None:
    """Tick every step of the return for each region whose roster has no gaps."""
    roster = load_roster(desk, day, with_candidates=False)
    decisions = load_outlook(desk, day).decisions.values()
    checklists = [return_steps(desk, each) for each in decisions if not roster.gaps(each.region)]
    for steps in checklists:
        for key, step in steps.steps.items():
            tick(desk, steps, key, told=step.tell and demo.regional_controller)
