"""Travel on each basis, places, and drivers' hours."""

import gzip
import os
from datetime import timedelta
from pathlib import Path
from statistics import median

import pytest

from models.documents.text import as_text
from models.errors import InputError
from models.geography.drives import Closure, DriveTime
from models.imports.places import read_places, store_places
from models.overview.due import due_list
from models.teams import composition, naming, review
from models.teams.accounting import account_for
from models.teams.breaks import with_breaks
from models.teams.convoy import new_convoy, trip_briefing, trip_of
from models.teams.drive_times import close_road, reopen_road, save_drive_time, times_to_learn
from models.teams.left_behind import still_behind
from models.teams.plan import Leg, Plan
from models.teams.progress import log_progress
from models.teams.relief import relief_of
from models.teams.replanning import save_plan
from models.teams.road import road_of
from models.teams.team import Team
from models.teams.timetable import timetable
from models.teams.tracking import log_mishap, set_status
from models.teams.vehicles import Unit
from tests.bench.distances import errors, published, ratios
from tests.support.driver import at
from tests.support.making import NOW
from tests.support.roads import road_layer

TANKER = Unit(callsign="Tanker 1", type="4.4", drivers=("Al Fictional",), range_km=900)


def plan_of(origin, *legs, unit=TANKER, **more):
    legs = [Leg(to=leg) if isinstance(leg, str) else Leg(**leg) for leg in legs]
    return Plan(origin=origin, depart=NOW, legs=legs, vehicles=[unit], **more)


def table_of(desk, plan):
    return timetable(plan, road_of(desk))


def warnings_of(desk, plan):
    return " | ".join(review.warnings(plan, table_of(desk, plan)))


@pytest.fixture
def roads(desk, run, write):
    run("places", "import", write(gzip.compress(road_layer().encode()), "roads.geojson.gz"))
    return desk


@pytest.mark.parametrize(
    ("start", "end", "km", "minutes"),
    [
        ("Queenscliff", "Sorrento", 205, 180),
        ("Geelong", "Mornington", 145, 120),
        ("Bairnsdale", "Wangaratta", 308, 300),
        ("Horsham", "Balmoral", 80, 60),
        ("Bright", "Omeo", 110, 120),
    ],
)
def test_a_rough_estimate_goes_round_water_and_ranges(desk, start, end, km, minutes):
    (stage,) = table_of(desk, plan_of(start, end)).stages
    assert (stage.basis, stage.km, stage.minutes) == (
        "rough",
        pytest.approx(km, 0.15),
        pytest.approx(minutes, 0.15),
    )
    assert desk.travel().minutes(end, start) == pytest.approx(minutes, 0.15)


def test_there_is_no_drive_to_tasmania(desk):
    assert "there is no ETA" in warnings_of(desk, plan_of("Geelong", "Hobart TAS"))


def test_a_rough_leg_is_not_called_safe_without_a_margin(desk):
    unit = TANKER.model_copy(update={"range_km": 150})
    assert "may be beyond the fuel range" in warnings_of(desk, plan_of("Geelong", "Mornington", unit=unit))
    assert "and could be 2 h 15" in warnings_of(desk, plan_of("Seymour", "Glenrowan"))


def test_a_given_distance_is_doubted_across_water_and_its_time_over_a_range(desk):
    assert "by road it is about" in warnings_of(desk, plan_of("Queenscliff", {"to": "Sorrento", "km": 12}))
    assert "that road takes about" in warnings_of(desk, plan_of("Bright", {"to": "Omeo", "km": 110}))


@pytest.mark.parametrize("name", ["Omeo", "Halls Gap", "Marysville", "Walpole WA", "Bremer Bay WA"])
def test_small_places_are_known(desk, name):
    assert desk.towns.find(name, "VIC")


def test_a_name_is_never_silently_taken_from_another_state(desk):
    assert "taken to be the one in SA" in warnings_of(desk, plan_of("Horsham", "Bordertown"))
    assert "taken to be" not in warnings_of(desk, plan_of("Horsham", "Bordertown SA"))
    far = plan_of("Horsham", "Dubbo")
    assert table_of(desk, far).eta is None and "write 'Dubbo NSW'" in warnings_of(desk, far)
    assert table_of(desk, plan_of("Horsham", "Dubbo NSW")).eta
    assert "Albury NSW" in desk.towns.names("VIC")


def test_a_time_zone_that_is_only_assumed_says_so(wa):
    beyond = plan_of("Eucla", {"to": "Gate 4", "km": 150}, {"to": "Ceduna", "km": 340})
    assert "time zone at Gate 4 is only assumed" in warnings_of(wa, beyond)
    assert "assumed" not in warnings_of(wa, plan_of("Albany", {"to": "Gate 4", "km": 150}))


def test_an_estimate_follows_when_an_end_of_its_leg_changes(desk):
    plan = plan_of("Seymour", "Wodonga")
    legs, _ = with_breaks(plan, table_of(desk, plan))
    further = (*legs[:-1], legs[-1].model_copy(update={"to": "Corryong"}))
    assert (
        table_of(desk, plan.replace(legs=further)).total_km
        == table_of(desk, plan_of("Seymour", "Corryong")).total_km
    )


def test_the_road_map_gives_distance_names_and_towns_and_is_slower_where_it_winds(roads):
    (freeway,) = table_of(roads, plan_of("Seymour", "Wangaratta")).stages
    assert (freeway.basis, freeway.km) == ("road", pytest.approx(49 + 43 + 37, abs=3))
    assert freeway.via.startswith("Sample Freeway")
    assert {"Euroa", "Benalla"} <= {each.town.name for each in freeway.drive.towns}
    (back_road,) = table_of(roads, plan_of("Mansfield", "Benalla")).stages
    assert back_road.drive.roads == ("Winding Road",)  # so its gap was bridged
    assert back_road.km / back_road.minutes < 0.7 * freeway.km / freeway.minutes
    assert table_of(roads, plan_of("Mansfield", "Wodonga")).stages[0].km > 150  # not by the footway
    assert table_of(roads, plan_of("Horsham", "Nhill")).stages[0].basis == "rough"


def test_breaks_are_proposed_at_towns(roads):
    plan = plan_of("Mansfield", "Wodonga")
    legs, _ = with_breaks(plan, table_of(roads, plan))
    assert len(legs) > 1 and all(roads.towns.called(leg.to) for leg in legs)
    assert "without a break" not in warnings_of(roads, plan.replace(legs=legs))


def test_a_closed_road_is_gone_round_by_convoys_and_rosters(roads):
    usual = roads.travel().minutes("Euroa", "Benalla")
    save_drive_time(roads, DriveTime(start="Euroa", end="Benalla", minutes=usual))
    close_road(roads, Closure(start="Euroa", end="Benalla", at=NOW))
    assert "goes round a closed road" in warnings_of(roads, plan_of("Euroa", "Benalla"))
    assert "usual way" in warnings_of(roads, plan_of("Seymour", {"to": "Wangaratta", "km": 130}))
    assert roads.travel().minutes("Euroa", "Benalla") > 4 * usual
    close_road(roads, Closure(road="winding rd", at=NOW))
    assert table_of(roads, plan_of("Euroa", "Benalla")).eta is None
    for closure in roads.store.find(Closure):
        reopen_road(roads, closure)
    assert roads.travel().minutes("Euroa", "Benalla") == usual


def test_a_closure_counts_with_no_map(desk):
    close_road(desk, Closure(road="Great Alpine Rd", at=NOW))
    assert "names a closed road" in warnings_of(
        desk, plan_of("Bright", {"to": "Omeo", "via": "Great Alpine Road"})
    )
    assert "Great Alpine Road" not in desk.travel().drive("Bright", "Omeo").roads


def test_a_known_time_outranks_the_map_both_ways_and_a_given_distance_outranks_it(roads):
    save_drive_time(roads, DriveTime(start="Benalla", end="Euroa", minutes=75))
    assert roads.travel().timed("euroa", "Benalla ICC") == (75, "known")
    stages = table_of(roads, plan_of("Euroa", "Benalla", {"to": "Euroa", "km": 80})).stages
    assert [(stage.basis, stage.minutes) for stage in stages] == [("known", 75), ("given", 60)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(road_layer().encode())[:-40], "cut short"),
        (road_layer()[:-40], "cut short"),
        (road_layer().replace("145.139", "334512.0"), "WGS 84"),
        ('{"features": []}', "no road lines"),
        ("name,state,lat,lon\nUpside,VIC,37.1,145.2\n", "not in VIC"),
    ],
    ids=range(5),
)
def test_a_bad_file_leaves_the_map_as_it_was(roads, run, write, content, cause):
    assert cause in run("places", "import", write(content, "bad.dat"), code=2).stderr
    assert roads.travel().timed("Euroa", "Benalla")[1] == "road"


def test_localities_are_added_and_known_towns_move_only_if_asked(desk, run, write):
    sheet = write("Locality;Latitude;Longitude\nSAMPLE FLAT;-36,60;146,00\nBenalla;-36,9;146,3\n")
    assert "not moved" in run("places", "import", sheet).stderr
    assert desk.travel().minutes("Sample Flat", "Benalla") < 10
    run("places", "import", sheet, "--move-known")
    assert desk.travel().minutes("Sample Flat", "Benalla") > 30


@pytest.mark.parametrize(
    ("text", "minutes"), [("10h", 600), ("1h30", 90), ("1.5 h", 90), ("45 min", 45), ("20", 20)]
)
def test_a_stop_may_be_given_in_hours(text, minutes):
    assert Leg(to="Gate", stop=text).stop_minutes == minutes


def hops(number, **more):
    return [{"to": f"Gate {index}", "km": 160, "stop_minutes": 10, **more} for index in range(number)]


def test_each_drivers_hours_and_the_duty_day(desk):
    pair = TANKER.model_copy(update={"drivers": ("Al Fictional", "Bo Fictional")})
    assert "wheel" not in warnings_of(desk, plan_of("Gate", *hops(5)))
    assert "Al Fictional would be at the wheel for 12 h" in warnings_of(
        desk, plan_of("Gate", *hops(6), unit=pair)
    )
    shared = warnings_of(desk, plan_of("Gate", *hops(6, change_drivers=True), unit=pair))
    assert "wheel" not in shared and shared.startswith("The crew's duty day would be 12 h 50")


def test_a_long_trip_is_planned_by_days(desk):
    plan = plan_of("Gate", *hops(12, refuel=True))
    legs, proposals = with_breaks(plan, table_of(desk, plan))
    assert proposals == ["A rest of 9 h at Gate 4", "A rest of 9 h at Gate 9"]
    assert warnings_of(desk, plan.replace(legs=legs)) == ""


@pytest.fixture
def team(desk):
    """A team that left Seymour for Benalla 13 hours ago. Call it for the team as it now is."""
    formed = naming.form_team(desk, "strike-team", "Hume", "Lee Fictional")
    car = Unit(callsign="Car 1", type="AO/DO", drivers=("Lee Fictional", "Cy Fictional"))
    composition.set_units(desk, formed, "", [car, TANKER])

    def latest():
        return desk.store.get(Team, formed.id)

    left = NOW - timedelta(hours=13)
    plan = plan_of("Seymour", "Benalla").replace(depart=left)
    save_plan(desk, latest(), new_convoy(formed, None, plan), plan, homeward=False)
    log_progress(desk, trip_of(desk, latest()), 0, left)
    log_progress(desk, trip_of(desk, latest()), 1, left + timedelta(minutes=150))
    return latest


def plan_home(desk, team, depart):
    last = trip_of(desk, team).convoy
    plan = last.plan.reversed().replace(depart=depart)
    save_plan(desk, team, new_convoy(team, last, plan), plan, homeward=True)


def test_the_shift_just_worked_counts_until_the_crew_has_rested(desk, team):
    before = relief_of(desk, team()).minutes
    plan_home(desk, team(), NOW)
    assert "including 13 h on duty before leaving" in warnings_of(desk, trip_of(desk, team()).plan)
    assert relief_of(desk, team()).minutes == before
    set_status(desk, team(), "resting", NOW)
    for hours, is_tired in ((8, True), (9, False)):
        trip = trip_of(desk, team())
        save_plan(
            desk, team(), trip.convoy, trip.convoy.plan.replace(depart=NOW + timedelta(hours=hours)), True
        )
        assert ("duty day" in warnings_of(desk, trip_of(desk, team()).plan)) == is_tired


def test_a_logged_drive_is_offered_and_learnt(desk, team):
    (offer,) = times_to_learn(desk)
    save_drive_time(desk, offer)
    assert (desk.travel().timed("Benalla", "Seymour"), times_to_learn(desk)) == ((150, "known"), [])


def test_a_crew_left_behind_stays_due_after_its_team_is_released(desk, team):
    log_mishap(desk, team(), "breakdown", NOW, what="Near Euroa", callsign="Tanker 1", drops_out=True)
    set_status(desk, team(), "released", NOW)
    assert any("Tanker 1 with Al Fictional, Near Euroa" in item.text for item in due_list(desk))
    account_for(desk, still_behind(desk)[0], "recovered", NOW)
    assert not any("Tanker 1 with" in item.text for item in due_list(desk))


def test_leaving_the_leaders_vehicle_asks_who_leads(desk, team):
    with pytest.raises(InputError, match="leader's vehicle"):
        log_mishap(desk, team(), "breakdown", NOW, callsign="Car 1", drops_out=True)
    log_mishap(desk, team(), "breakdown", NOW, callsign="Car 1", drops_out=True, leader="Al Fictional")
    account_for(desk, still_behind(desk)[0], "rejoined", NOW)
    assert (team().leader, [unit.callsign for unit in team().units]) == (
        "Al Fictional",
        ["Tanker 1", "Car 1"],
    )


async def test_a_leader_who_goes_on_is_given_a_seat_and_the_briefing_names_the_crew_left(desk, team):
    async with at(desk) as officer:
        await officer.press("f7 enter m enter")
        await officer.answer(what="Near Euroa", callsign="Car", drops_out="y", leader="Lee Fictional")
        await officer.press("ctrl+s")
        officer.sees("Say which vehicle Lee Fictional goes on in")
        await officer.answer(rides_in="Car")
        await officer.press("ctrl+s")
        officer.sees("Car 1 is not going on")
        await officer.press("right ctrl+s")
    assert [unit.people for unit in team().units] == [["Al Fictional", "Lee Fictional"]]
    printed = " ".join(as_text(trip_briefing(desk, trip_of(desk, team()))).split())
    assert "Left behind, and not yet recovered: Car 1 with Cy Fictional, Near Euroa." in printed


GEO = Path(os.environ.get("DUTYDESK_REAL_FEEDS", "none")).parent / "geo"


@pytest.mark.skipif(
    not (GEO / "distances.csv").exists(), reason="The published distances are not beside the feeds"
)
def test_against_published_distances(desk):
    assert min(ratios(desk, published(GEO))["minutes"].values()) >= 0.75
    store_places(desk, read_places(desk, GEO / "roads-au-osm.geojson.gz"))
    by_road = ratios(desk, published(GEO))
    assert median(errors(by_road["km"])) < 0.03
    assert median(errors(by_road["minutes"])) < 0.10
