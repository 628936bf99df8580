"""The demo: an invented severe day, dated from now, staffed by fictional people."""

from datetime import timedelta

from models.desk import Desk
from models.doctrine.procedure import Data
from models.readiness.doctrine import load_doctrine
from models.readiness.figures import Given, Origin, gather
from models.readiness.outlook import load_outlook
from models.roster.deciding import confirm_decision, record_decision
from models.roster.placement import default_footprint, propose_teams
from models.roster.register import everyone, import_people, sample_sheet
from models.roster.roster import pool_of
from models.roster.staffing import fill_roster


class Decided(Data):
    day: int
    regions: tuple[str, ...]
    centres: dict[str, tuple[str, ...]] = {}


class Demo(Data):
    site: str
    officer: str
    regional_controller: str
    state_controller: str
    fbi: dict[str, tuple[str, ...]]
    other: tuple[dict[str, str], ...]
    decided: tuple[Decided, ...]


def build_demo(desk: Desk) -> None:
    demo = desk.library.load("samples/demo.yaml", Demo)
    desk.save_site(desk.site.but(name=demo.site, officer=demo.officer, sample=True))
    today, doctrine = desk.clock.today(), load_doctrine(desk.library)
    origin = Origin("Invented sample", desk.clock.now() - timedelta(minutes=12))
    given = [
        Given(today + timedelta(step), district, {"fbi": fbi}, origin)
        for district, figures in demo.fbi.items()
        for step, fbi in enumerate(figures)
    ]
    for row in map(dict, demo.other):
        given.append(Given(today + timedelta(int(row.pop("day"))), row.pop("place"), row, origin))
    with desk.store.change("Loaded the sample day", final=True):
        desk.store.save(*gather(given, doctrine))
        import_people(desk, sample_sheet(desk))
        for decided in demo.decided:
            _decide(desk, demo, decided)


def _decide(desk: Desk, demo: Demo, decided: Decided) -> None:
    day, pool = desk.clock.today() + timedelta(decided.day), pool_of(desk, everyone(desk))
    for region in decided.regions:
        outlook = load_outlook(desk, day)
        level = outlook.level(region) or 1
        teams = propose_teams(desk, pool, day, region, level, outlook.baseline(region))
        for at, icc in enumerate(decided.centres.get(region, ())):
            teams[at] = teams[at].but(icc=icc, footprint=default_footprint(region, icc))
        record_decision(desk, outlook, region, level, teams, controller=demo.regional_controller)
    for decision in load_outlook(desk, day).decisions.values():
        confirm_decision(desk, decision, demo.state_controller, desk.clock.now())
    fill_roster(desk, day)
