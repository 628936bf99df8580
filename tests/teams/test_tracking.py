from datetime import datetime

import pytest

from models.documents.issuing import revision_of
from models.documents.text import as_text
from models.errors import InputError
from models.logbook.checklists import tick
from models.overview.crews import briefing_with_doubts
from models.overview.due import due_list
from models.overview.history import undo_last
from models.teams import composition
from models.teams.composition import set_units
from models.teams.convoy import new_convoy, trip_briefing, trip_of, trip_on
from models.teams.doctrine import team_rules
from models.teams.naming import form_team
from models.teams.plan import Plan, read_plan
from models.teams.progress import log_progress
from models.teams.relief import change_over, relief_of
from models.teams.replanning import save_plan
from models.teams.requests import reminders
from models.teams.road import road_of
from models.teams.team import Team
from models.teams.tracking import log_mishap, mishap_steps, set_status, story
from models.teams.usual import vehicles_in_use
from models.teams.vehicles import Unit, import_vehicles, read_vehicles, register
from tests.support.making import PLAN, enrol


def perth(time):
    return datetime.fromisoformat(f"2026-01-09T{time}+08:00")


def units(types):
    return [Unit(callsign=f"V{at}", type=kind) for at, kind in enumerate(types.split(","))]


def latest(desk):
    return desk.store.find(Team, number=1)[0]


def due(desk):
    return {
        item.text.removeprefix("Strike Team Great Southern 001"): item.when(desk.clock)
        for item in due_list(desk)
    }


@pytest.fixture
def convoy(wa, write):
    plan = read_plan(write(PLAN), road_of(wa))[0]
    team = form_team(wa, "strike-team", "Great Southern", "Lee", units=plan.vehicles)
    save_plan(wa, team, new_convoy(team, None, plan), plan, homeward=False)
    return lambda number, time: log_progress(wa, trip_of(wa, latest(wa)), number, perth(time))


@pytest.mark.parametrize(
    ("name", "types"),
    [
        ("Urban", "AO,Pump,Pump,Pump,LT,LT,LT,2.4"),
        ("Urban", "DO,pumps,Pump,Pump,Light Tanker,LT,LT,3.4"),
        ("RUI 1", "CESM,2.4,3.4,4.4,HSR,3.4U,12.2 BWT"),
        ("RUI 2", "AO,Pump,Pump,Pump,LT,LT,LT,12.2"),
        ("Rural", "DO,4.4,4.4,4.4,LT,LT,LT,12.2 BWT"),
        ("Natural hazards", "CESM" + ",General Rescue Vehicle" * 6),
        ("Incident support", "AO,ICV,ICV,12.2 BWT,12.2 BWT,12.2 BWT"),
    ],
)
def test_each_composition_of_clause_5_is_a_whole_strike_team(wa, name, types):
    found = composition.compare(team_rules(wa), name, units(types))
    assert (found.lacks, found.extra, composition.advice(team_rules(wa), "strike-team", units(types))) == (
        "",
        [],
        [],
    )


def test_what_is_short_or_extra_and_a_mix_suggests_a_task_force(wa):
    rules, given = team_rules(wa), units("CESM,Pump,Pump,Pump,LT,4.4,Dozer")
    found = composition.compare(rules, "Urban", given)
    assert found.lacks == "1 x AO/DO, 2 x Light Tanker, 1 x 2.4/3.4"
    assert [unit.type for unit in found.extra] == ["CESM", "4.4", "Dozer"]
    assert "task force" in composition.advice(rules, "strike-team", given)[0]
    assert composition.advice(rules, "task-force", given) == []


@pytest.mark.parametrize(
    "unit",
    [
        Unit(callsign="albany  4.4"),
        Unit(callsign="Other", crew=["TRAN, B"]),
        Unit(callsign="Other", drivers="Lee"),
    ],
)
def test_nothing_and_nobody_is_in_two_active_teams(wa, convoy, unit):
    second = form_team(wa, "strike-team", "Pilbara", "Max")
    with pytest.raises(InputError, match="already in Strike Team Great Southern 001"):
        composition.set_units(wa, second, "", [unit])
    set_status(wa, latest(wa), "released", perth("05:00"))
    composition.set_units(wa, second, "", [unit])
    with pytest.raises(InputError, match="already in Strike Team Pilbara 002"):
        set_status(wa, latest(wa), "forming", perth("05:00"))


def test_only_a_team_from_a_country_region_is_reminded_of_the_deployment_plan(wa):
    asked = [("task-force", "Pilbara"), ("strike-team", "Metropolitan North East"), ("additional", "Pilbara")]
    assert ["Deployment Plan" in " ".join(reminders(wa, *each, "escalation")) for each in asked] == [
        True,
        False,
        False,
    ]


def test_the_eta_follows_the_log_and_an_overdue_convoy_is_due(wa, convoy, open_desk):
    convoy(0, "06:30")
    assert (latest(wa).status, trip_of(wa, latest(wa)).table.eta) == ("en route", perth("10:50"))
    assert due(open_desk(perth("08:42")))[" expected at Kojonup"] == "OVERDUE 12 min"
    with pytest.raises(InputError, match="before the last time logged"):
        convoy(1, "06:00")
    convoy(1, "08:45")
    assert trip_of(wa, latest(wa)).table.eta == perth("11:05")
    convoy(3, "11:00")
    assert latest(wa).status == "at the incident"
    assert not any("expected" in text for text in due(wa))
    undo_last(wa.store)
    assert latest(wa).status == "en route"


def test_a_mishap_moves_the_eta_and_is_due_until_the_centre_is_told(wa, convoy):
    convoy(0, "06:00")
    event = log_mishap(
        wa, latest(wa), "serious-crash", perth("07:00"), callsign="Albany 4.4", drops_out=True, delay=25
    )
    assert (trip_of(wa, latest(wa)).table.eta, latest(wa).units) == (perth("10:45"), ())
    assert latest(wa).tours[0].names == ("A Reid", "B Tran")
    assert any(text.startswith("Tell ComCen/MOC/ROC") for text in due(wa))
    tick(wa, mishap_steps(wa, latest(wa), event), "centre", "Jo", perth("07:05"))
    (still_to_tell,) = [text for text in due(wa) if text.startswith("Tell")]
    assert "the team is without Albany 4.4" in still_to_tell
    assert story(wa, latest(wa))[0] == (perth("07:05"), "Told Jo (ComCen/MOC/ROC)")


def test_relief_is_timed_back_from_the_shifts_end_and_a_changeover_starts_a_new_shift(wa, convoy):
    convoy(0, "06:00")
    relief = relief_of(wa, latest(wa))
    assert (relief.ask_by, relief.leave_by, relief.shift_ends) == (
        perth("11:40"),
        perth("13:40"),
        perth("18:00"),
    )
    assert [label for label, _ in relief.coordinators] == ["Volunteer crews"]
    tick(wa, relief.steps, "asked", "Jo")
    assert ": relief must leave" in due(wa)
    change_over(
        wa, latest(wa), perth("17:30"), "Max", "", [Unit(callsign="Albany 4.4", drivers="C Wu", career=True)]
    )
    relief, (tour,) = relief_of(wa, latest(wa)), latest(wa).tours
    assert (wa.clock.stamp(relief.shift_ends), relief.steps.ticks) == ("Sat 10 Jan 05:30", {})
    assert "Communications Centre Supervisor" in relief.coordinators[0][1]
    assert (tour.names, tour.start, tour.end) == (("Lee", "A Reid", "B Tran"), perth("06:00"), perth("17:30"))


def test_the_revision_rises_only_when_an_issued_briefing_changes(wa, convoy):
    def issue():
        return revision_of(wa, trip_briefing(wa, trip_of(wa, latest(wa))), issuing=True)

    assert (issue(), issue()) == (1, 1)
    composition.set_units(wa, latest(wa), "", units("LT"))
    assert (issue(), issue()) == (2, 2)


def test_the_register_is_imported_updated_and_refuses_a_bad_row(run, write):
    run("vehicles", "import", write("Call Sign;Type;Drivers;Range\nAlbany 4.4;4,4;A Reid, B Tran;450 km\n"))
    assert (
        "0 added, 1 changed"
        in run("vehicles", "import", write("callsign,type,staffing\nALBANY 4.4,4.4,Career\n")).stdout
    )
    assert (
        "line 3" in run("vehicles", "import", write("callsign,type,range\nA,LT,1\nB,LT,far\n"), code=2).stderr
    )
    (found,) = run("vehicles", "list", "--json").json
    assert (found["drivers"], found["range_km"], found["career"]) == (["A Reid", "B Tran"], 450, True)


def test_a_resigned_driver_and_a_vehicle_in_the_workshop_are_not_sent(desk, write):
    sheet = (
        "callsign,type,drivers,status\nOxley,3.4C,Al,Off road - workshop\nMoyhu,2.4,Bo Fictional,Available\n"
    )
    import_vehicles(desk, read_vehicles(desk, write(sheet, "vehicles.csv")))
    enrol(desk, "Bo Fictional", "planning", inactive="resigned")
    team = form_team(desk, "strike-team", "Hume", "Cy Fictional")
    assert vehicles_in_use(desk, team) == {"oxley": "Off road - workshop"}
    set_units(desk, team, "", [register(desk)[0].unit])
    assert f"{team.name}: Bo Fictional is no longer active (resigned)" in [
        item.text for item in due_list(desk)
    ]
    team = desk.store.get(Team, team.id)
    paper = as_text(briefing_with_doubts(desk, trip_on(desk, team, new_convoy(team, None, Plan()))))
    assert "Bo Fictional is no longer active (resigned)" in paper


def test_a_vehicle_type_in_full_width_digits_is_the_usual_type(desk, write):
    import_vehicles(desk, read_vehicles(desk, write("Call sign,Type\nEuroa Tanker,３．４", "vehicles.csv")))
    assert [vehicle.unit.type for vehicle in register(desk)] == ["3.4"]


def test_a_row_that_is_repeated_in_other_capitals_is_one_vehicle(desk, write):
    sheet = write("Call sign,Type\nEuroa Tanker,3.4\neuroa tanker,3.4", "vehicles.csv")
    import_vehicles(desk, read_vehicles(desk, sheet))
    assert [vehicle.unit.callsign for vehicle in register(desk)] == ["Euroa Tanker"]


def test_outside_western_australia_the_steps_on_the_road_name_no_centre_of_that_state(desk):
    mishaps = team_rules(desk).mishaps
    assert (
        mishaps["leader"].briefly
        == "The next most senior member calls the communications centre for direction."
    )
    assert {each.steps["centre"].tell for each in mishaps.values()} == {"the communications centre"}
