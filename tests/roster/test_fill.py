import os
import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.common.clock import Clock
from models.doctrine.library import SHIPPED
from models.errors import InputError
from models.geography.places import Gazetteer
from models.geography.travel import Travel
from models.people.register import SAMPLE_PEOPLE, save_person
from models.readiness.decisions import Imt
from models.roster import solver
from models.roster.candidates import why
from models.roster.diary import Diary
from models.roster.eligibility import Pool
from models.roster.fill import best_fill
from models.roster.picks import pick
from models.roster.roster import Roster, load_roster
from models.roster.seats import seats_of
from models.roster.staffing import fill_roster
from models.site import Site
from tests.support.feed_files import bom, everywhere
from tests.support.making import DAY, decide, enrol, moment, person, seat_of, seated

TRAVEL = Travel(Gazetteer(SHIPPED / "places" / "towns.csv"), "VIC", 80, 1.25)
TOWNS = ["Benalla", "Wangaratta", "Wodonga", "Seymour"]
POSTURES = ["positioned", "formed", "mobile"]
HELD = ["IC2", "IC3", "operations", "intelligence"]
TEAMS = st.tuples(
    st.sampled_from(["core", "full"]), st.sampled_from(POSTURES), st.integers(3, 5), st.sampled_from(TOWNS)
)
PEOPLE = st.tuples(st.sets(st.sampled_from(HELD), min_size=1), st.sampled_from(TOWNS))


def tier_of(seat):
    if seat.role == "incident-controller":
        return 0
    return 1 if seat.required else 2


def score(seats, homes):
    """The published order of priorities, written out apart from the code under test. Greater is better."""
    filled = [(seat, home) for seat, home in zip(seats, homes, strict=True) if home]
    tiers = [(tier_of(seat), seat.team.posture, seat.team.level) for seat, _ in filled]
    counts = [
        tiers.count((tier, posture, level))
        for tier in range(3)
        for posture in POSTURES
        for level in (5, 4, 3)
    ]
    return counts, -sum(TRAVEL.minutes(home, seat.team.icc) for seat, home in filled)


def may_sit(seat, roles, home):
    controllers = {"IC3"} if seat.team.composition == "full" else {"IC2", "IC3"}
    needed = controllers if seat.role == "incident-controller" else {seat.role}
    return needed & roles and (seat.team.posture == "positioned" or TRAVEL.minutes(home, seat.team.icc) <= 60)


def every_roster(seats, people):
    if not seats:
        yield ()
        return
    yield from ((None, *rest) for rest in every_roster(seats[1:], people))
    for at, (roles, home) in enumerate(people):
        if may_sit(seats[0], roles, home):
            yield from ((home, *rest) for rest in every_roster(seats[1:], people[:at] + people[at + 1 :]))


@given(st.lists(TEAMS, min_size=2, max_size=3), st.lists(PEOPLE, min_size=2, max_size=5))
def test_the_fill_equals_brute_force(doctrine, kinds, people):
    common = {"decision_id": "", "day": DAY, "region": "Hume", "footprint": "", "start": moment("9 08:00")}
    teams = [
        Imt(number=n, composition=c, posture=p, level=level, icc=icc, finish=moment("9 20:00"), **common)
        for n, (c, p, level, icc) in enumerate(kinds)
    ]
    roles = ("incident-controller", "operations", "intelligence")
    seats = [seat for team in teams for seat in seats_of(doctrine, team) if seat.role in roles]
    pool = Pool(
        doctrine, [person(str(n), *sorted(held), home=home) for n, (held, home) in enumerate(people)], TRAVEL
    )
    fill = best_fill(Roster(pool, Diary(Site(), Clock("Australia/Melbourne")), DAY, teams), seats)
    assert fill.optimal and len({each.name for each in fill.seated.values()}) == len(fill.seated)
    assert all(
        may_sit(seat, *people[int(fill.seated[seat.id].name)]) for seat in seats if seat.id in fill.seated
    )
    homes = [fill.seated[seat.id].home if seat.id in fill.seated else None for seat in seats]
    assert score(seats, homes) == max(score(seats, each) for each in every_roster(seats, people))


@pytest.mark.skipif(
    "DUTYDESK_ASSIGN100" not in os.environ, reason="DUTYDESK_ASSIGN100 does not name the file"
)
def test_the_solver_finds_the_published_optimum_of_assign100():
    size, *costs = map(int, Path(os.environ["DUTYDESK_ASSIGN100"]).read_text(encoding="ascii").split())
    found = solver.match([(at // size, at % size, cost - 10**6) for at, cost in enumerate(costs)])
    assert (found.optimal, len(found.chosen), sum(costs[at] for at in found.chosen)) == (True, 100, 305)


def test_the_solver_looks_beyond_each_seats_first_choices():
    size = solver.FIRST_CHOICES * 3
    found = solver.match([(seat, who, who - 1000) for seat in range(size) for who in range(size)])
    assert len(found.chosen) == size


def test_a_scarce_specialist_is_not_used_up_on_an_earlier_seat(desk):
    enrol(desk, "Both", "operations", "logistics")
    enrol(desk, "Far", "operations", home="Mildura")
    decide(desk)
    fill_roster(desk, DAY)
    assert seated(desk) == {("Hume 1", "operations"): "Far", ("Hume 1", "logistics"): "Both"}


def test_picks_by_hand_stay_and_a_second_fill_changes_nothing(desk):
    far = enrol(desk, "Far", "planning", home="Mildura")
    enrol(desk, "Near", "planning")
    decide(desk)
    roster = load_roster(desk, DAY)
    pick(desk, roster, seat_of(roster, "planning"), far)
    version = desk.store.version()
    fill_roster(desk, DAY)
    assert (seated(desk), desk.store.version()) == ({("Hume 1", "planning"): "Far"}, version)


def test_nobody_is_picked_unqualified_or_out_of_reach(desk):
    level_2, far = enrol(desk, "Two", "IC2"), enrol(desk, "Far", "IC3", home="Mildura")
    decide(desk, fbi=105, icc="Benalla")
    roster = load_roster(desk, DAY)
    with pytest.raises(InputError, match="not qualified as Incident Controller at Level 3"):
        pick(desk, roster, seat_of(roster, "incident-controller"), level_2)
    with pytest.raises(InputError, match="allows 60 min"):
        pick(desk, roster, seat_of(roster, "incident-controller", "Hume 2"), far)


def test_a_seat_stops_counting_when_its_person_loses_the_qualification(desk):
    planner = enrol(desk, "Pat", "planning")
    decide(desk)
    fill_roster(desk, DAY)
    save_person(desk, planner.replace(qualifications=()))
    roster = load_roster(desk, DAY)
    assert roster.tally(roster.seats()).filled == 0
    assert "not qualified" in why(roster, seat_of(roster, "planning"))


def test_the_fill_command_says_why_each_gap_is_one(run, write, tmp_path):
    people = write(
        "id,name,home,qualifications\n0412,Sam Fictional,,IC3;Intelligence\n7,Lee Fictional,Benalla,IC2;Intel\n",
        "p.csv",
    )
    sheet = write("day,region,fbi\n2026-01-09,Hume,82\n")
    found = run("fill", sheet, "--people", people, "--day", DAY, "--region", "hume", "--json").json
    assert (found["day"], found["filled"], found["optimal"], found["warnings"]) == ("2026-01-09", 2, True, [])
    assert [(team["composition"], team["posture"]) for team in found["teams"]] == [
        ("core", "positioned"),
        ("core", "formed"),
    ]
    assert {team["seats"][0]["person"]["id"] for team in found["teams"]} == {"0412", "7"}
    gap = next(seat for seat in found["teams"][0]["seats"] if seat["role"] == "intelligence")
    assert (gap["required"], gap["person"], gap["why"]) == (
        False,
        None,
        "2 qualified, both rostered elsewhere",
    )
    assert not (tmp_path / "desk.db").exists()


def test_the_fill_warns_of_missing_incomplete_and_open_levels(run, write):
    sheet = write("day,district,rating\n2026-01-09,North East,Extreme\n")
    warnings = "|".join(
        run("fill", sheet, "--people", SAMPLE_PEOPLE, "--day", DAY, "--json").json["warnings"]
    )
    for expected in ("Gippsland: no forecast", "Hume: incomplete", "Hume: level 3-4 is open"):
        assert expected in warnings


def test_the_whole_state_gets_the_same_roster_whatever_the_order_of_the_list(run, write):
    lines = SAMPLE_PEOPLE.read_text(encoding="utf-8").splitlines()
    shuffled = write("\n".join(lines[:2] + random.Random(1).sample(lines[2:], len(lines) - 2)), "p.csv")
    sheet = write(bom({"2026-01-09": everywhere(120)}))
    first, second = (
        run("fill", sheet, "--people", file, "--day", DAY, "--json").json
        for file in (SAMPLE_PEOPLE, shuffled)
    )
    assert first == second
    assert sum(len(team["seats"]) for team in first["teams"]) == 358
    assert [team["posture"] for team in first["teams"] if team["region"] is None] == ["mobile", "mobile"]
    ids = [seat["person"]["id"] for team in first["teams"] for seat in team["seats"] if seat["person"]]
    assert len(ids) == len(set(ids)) == first["filled"]
