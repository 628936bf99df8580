"""A plan that changes, or is overtaken by the clock, after its crews were briefed."""

from datetime import timedelta

import pytest

from models.documents.issuing import has_changed_since_issued, revision_of, stamped
from models.documents.text import as_text
from models.errors import InputError
from models.logbook.checklists import tick
from models.logbook.log import read_log
from models.overview.due import due_list
from models.teams.accounting import account_for
from models.teams.breaks import describe_rest
from models.teams.composition import set_units
from models.teams.convoy import trip_briefing, trip_of, ways_back
from models.teams.departure import departure_checks, news_for_crews
from models.teams.follow_ups import follow_ups
from models.teams.left_behind import still_behind
from models.teams.leg_edits import lies_between, put_right
from models.teams.naming import form_team
from models.teams.plan import Leg, Plan
from models.teams.progress import log_progress
from models.teams.relief import (
    change_over,
    plan_relief,
    relief_after_rest,
    relief_of,
    relief_of_the_rest,
    rested_only_at,
)
from models.teams.replanning import save_plan
from models.teams.review import dangers, lesser_warnings, outdated_arrangements, warnings
from models.teams.road import road_of
from models.teams.team import Tour
from models.teams.timetable import timetable
from models.teams.tracking import log_mishap, set_leader, set_status
from models.teams.vehicles import Unit, read_vehicles
from tests.support.driver import at
from tests.support.making import NOW
from tests.teams import test_after_briefing

team = test_after_briefing.team


def paper(desk, team):
    return stamped(desk, trip_briefing(desk, trip_of(desk, team())), 1)


def leave_later(desk, team, **later):
    convoy = trip_of(desk, team()).convoy
    save_plan(
        desk, team(), convoy, convoy.plan.replace(depart=convoy.plan.depart + timedelta(**later)), False
    )
    return [step.text for step in follow_ups(desk, team()).left]


def test_a_briefing_and_its_cards_say_that_their_departure_has_passed(wa, team):
    revision_of(wa, trip_briefing(wa, trip_of(wa, team())), issuing=True)
    assert "has passed" not in as_text(paper(wa, team))
    wa.fixed_time = NOW + timedelta(hours=1)
    late = paper(wa, team)
    assert all("has passed and is not logged" in as_text(each) for each in (late.alone, *late.attachments))
    assert not has_changed_since_issued(wa, trip_briefing(wa, trip_of(wa, team())))
    log_progress(wa, trip_of(wa, team()), 0, wa.fixed_time)
    assert "has passed" not in as_text(paper(wa, team))


def test_a_departure_that_moves_by_over_an_hour_is_news_for_the_destination(wa, team):
    assert leave_later(wa, team, minutes=30) == []
    (first,) = leave_later(wa, team, hours=2)
    assert "your contact at Gingin that the team's ETA is now" in first
    (second,) = leave_later(wa, team, minutes=10)
    assert second != first


def test_a_stop_that_is_added_to_a_saved_route_goes_before_its_destination():
    route = [Leg(to="90 km past Albany", on_the_way=True, km=90), Leg(to="Collie", via="Albany Hwy", km=230)]
    legs, news = put_right("Albany", route, [*route, Leg(to="Kojonup", refuel=True)], 0, "Collie")
    assert [(leg.to, leg.km) for leg in legs] == [("Kojonup", None), ("Collie", None)]
    assert news.startswith("The stop at Kojonup goes before Collie")
    further, _ = put_right("Albany", route, [*route, Leg(to="Perth")], 0, "Collie")
    assert further[-1].to == "Perth"


async def test_a_fuel_stop_is_added_by_keyboard_without_becoming_the_destination(wa, team):
    async with at(wa) as officer:
        await officer.press("f7 enter c tab tab a")
        await officer.answer(to="Northam", stop_minutes="20")
        await officer.press("ctrl+s ctrl+s")
    assert [leg.to for leg in trip_of(wa, team()).plan.legs][-2:] == ["Northam", "Gingin"]


def test_dropping_a_fuel_stop_reopens_the_briefing(wa, team):
    def refuel_at_first_stop(refuel):
        convoy = trip_of(wa, team()).convoy
        first, *others = convoy.plan.legs
        legs = (
            first.model_copy(update={"refuel": refuel}),
            *(leg.model_copy(update={"refuel": False}) for leg in others),
        )
        save_plan(wa, team(), convoy, convoy.plan.replace(legs=legs), False)

    refuel_at_first_stop(True)
    tick(wa, departure_checks(wa, team(), trip_of(wa, team()).convoy), "briefing")
    refuel_at_first_stop(False)
    assert news_for_crews(wa, trip_of(wa, team())).startswith("Refuelling: now none")


def test_the_steps_of_a_relief_are_in_the_teams_own_log(wa, team):
    set_status(wa, team(), "assembled", NOW)
    tick(wa, relief_of(wa, team()).steps, "left")
    assert any("Relief has set out" in line.text for line in read_log(wa, team().id))


def test_leaving_two_hours_early_is_news_for_the_destination(wa, team):
    log_progress(wa, trip_of(wa, team()), 0, NOW - timedelta(hours=2))
    assert any("the team's ETA is now" in step.text for step in follow_ups(wa, team()).left)


def test_the_reminder_to_get_a_leaders_number_ends_once_it_is_given(wa, team):
    set_leader(wa, team(), "Pat", "0491 570 156", False)
    set_status(wa, team(), "assembled", NOW - timedelta(hours=2))
    car, tanker = team().units
    change_over(wa, team(), NOW, "Nia", "", [car.model_copy(update={"drivers": ("Nia",)}), tanker])
    reminder = "Get Nia's phone number, under Leader"
    assert reminder in [step.text for step in follow_ups(wa, team()).left]
    set_leader(wa, team(), "Nia", "0491 570 157", False)
    assert reminder not in [step.text for step in follow_ups(wa, team()).left]


@pytest.mark.parametrize("edit", ["add a stop", "divert"])
def test_breaks_that_share_out_a_typed_distance_go_with_the_old_route(edit):
    route = [
        Leg(to="160 km past Sale", km=160),
        Leg(to="320 km past Sale", km=160),
        Leg(to="Wodonga", km=160),
    ]
    seymour = Leg(to="Seymour", km=310, refuel=True)
    edited = [*route, seymour] if edit == "add a stop" else [*route[:-1], seymour]
    legs, _ = put_right("Sale", route, edited, 0)
    assert legs[0] == seymour and not any(leg.is_break for leg in legs)


def test_a_crew_member_who_becomes_a_driver_has_to_be_told(wa, team):
    car, tanker = team().units
    set_units(wa, team(), "", [car.model_copy(update={"crew": ("Eve",)}), tanker])
    set_units(wa, team(), "", [car.model_copy(update={"drivers": ("Eve", "Kim"), "crew": ("Pat",)}), tanker])
    waiting = [step.text for step in follow_ups(wa, team()).left]
    assert "Tell the crew of Car 1 that it is now driven by Eve and Kim" in waiting


def test_a_new_hazard_reopens_the_briefing_and_is_on_each_cab_card(wa, team):
    convoy = trip_of(wa, team()).convoy
    save_plan(wa, team(), convoy, convoy.plan.replace(safety="Trees down"), False)
    assert news_for_crews(wa, trip_of(wa, team())) == "Safety: now Trees down"
    assert all("Trees down" in as_text(card) for card in paper(wa, team).attachments)


async def test_a_relief_that_is_ticked_as_set_out_only_on_arrival_still_counts_its_drive(wa, team):
    set_status(wa, team(), "at the incident", NOW - timedelta(hours=11))
    plan_relief(wa, team(), team().shift_start, "Albany", 120)
    tick(wa, relief_of(wa, team()).steps, "left")
    async with at(wa) as officer:
        await officer.press("f7 enter r o")
        officer.sees(f"counts from {wa.clock.time(NOW - timedelta(hours=2))}, allowing for their drive")


def test_a_reprinted_cab_card_names_no_driver_for_a_leg_that_is_over(wa, team):
    for number in (0, 1):
        log_progress(wa, trip_of(wa, team()), number, NOW + timedelta(hours=number))
    ((_, stops),) = paper(wa, team).attachments[0].tables
    assert [row[-1] for row in stops.rows[:2]] == ["(already driven)", "Kim"]


def test_a_second_stop_also_goes_before_the_destination_of_an_unsaved_plan():
    route = [Leg(to="Bendigo", stop_minutes=20), Leg(to="Myrtleford")]
    legs, _ = put_right("Ararat", route, [*route, Leg(to="Benalla", stop_minutes=20)], 0)
    assert [leg.to for leg in legs] == ["Bendigo", "Benalla", "Myrtleford"]


def test_a_new_destination_puts_the_old_contact_in_doubt_until_it_is_written_again(wa, team):
    def replan(**changes):
        convoy = trip_of(wa, team()).convoy
        save_plan(wa, team(), convoy, convoy.plan.replace(**changes), False)
        return " ".join(as_text(paper(wa, team)).split())

    replan(report_to="Jo Blake")
    assert "NOT KNOWN for Esperance. It was: Jo Blake" in replan(legs=(Leg(to="Esperance"),))
    assert "NOT KNOWN" not in replan(report_to="Jo Blake")


def test_a_driver_who_is_also_listed_as_crew_is_printed_once(wa, team):
    first, *others = team().units
    set_units(
        wa, team(), "", [first.model_copy(update={"drivers": ("Jay",), "crew": ("Jay", "Kay")}), *others]
    )
    assert "Jay, Kay" not in as_text(paper(wa, team).alone) and "Kay" in as_text(paper(wa, team).alone)


def test_a_driver_change_at_the_stop_where_the_convoy_stands_still_needs_a_second_driver(wa, team):
    convoy = trip_of(wa, team()).convoy
    legs = (Leg(to="Kojonup", km=150, stop_minutes=20, change_drivers=True), Leg(to="Perth", km=250))
    save_plan(wa, team(), convoy, convoy.plan.replace(legs=legs), False)
    set_units(
        wa, team(), "", [each.model_copy(update={"drivers": each.drivers[:1]}) for each in team().units]
    )
    for checkpoint, is_warned in enumerate([True, True, False]):
        log_progress(wa, trip_of(wa, team()), checkpoint, NOW)
        trip = trip_of(wa, team())
        assert ("no second driver" in " ".join(dangers(trip.plan, trip.table, ahead_only=True))) == is_warned


def test_someone_who_leaves_a_crew_on_the_road_is_on_the_briefing_until_they_are_home(wa, team):
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    *others, last = team().units
    gone = last.people[-1]
    set_units(wa, team(), "", [*others, last.without(gone)])
    assert f"{gone} has left the team, and is not yet recorded as home" in " ".join(
        as_text(paper(wa, team)).split()
    )


def test_two_rows_for_one_vehicle_name_all_that_keeping_either_would_lose(wa, tmp_path):
    sheet = tmp_path / "trucks.csv"
    sheet.write_text("Call sign,Type,Crew,Phone\nAlbany 1,4.4R,Dan,0491 570 157\nAlbany 1,4.4R,Dan; Mia,\n")
    with pytest.raises(InputError, match=r"for crew, .* 0491 570 157 for phone, where this one has nothing"):
        read_vehicles(wa, sheet)


@pytest.mark.parametrize(
    ("words", "is_warned"),
    [
        ("Swap at each stop; Terang has one driver", True),
        ("Swap, except Terang (no second)", True),
        ("None", False),
    ],
)
def test_an_exception_to_driver_changes_does_not_deny_them(wa, team, words, is_warned):
    plan = trip_of(wa, team()).plan.replace(driver_changes=words, legs=(Leg(to="Gingin"),))
    assert any("no leg has one" in text for text in outdated_arrangements(plan)) == is_warned


def test_a_diversion_clears_the_whole_drives_roads_from_the_legs_that_were_cut_from_it():
    roads = "Hume Fwy, Murray Valley Hwy"
    before = [Leg(to="Euroa", via=roads, stop_minutes=10), Leg(to="Corryong", via=roads)]
    legs, news = put_right("Colac", before, [before[0], Leg(to="Mansfield", via="Maroondah Hwy")], 0)
    assert [leg.via for leg in legs] == ["", "Maroondah Hwy"] and news == "Give the roads to Euroa."


def test_a_new_leaders_number_is_to_be_checked_when_it_is_only_their_vehicles(wa, team):
    *others, last = team().units
    set_units(wa, team(), "", [*others, last.model_copy(update={"phone": "0491 570 157"})])
    log_mishap(wa, team(), "leader", NOW, leader=last.people[0])
    assert any(
        "answers 0491 570 157, which is their vehicle's" in each.text for each in follow_ups(wa, team()).left
    )


def test_the_roads_to_a_stop_are_given_to_the_breaks_on_the_way_there():
    pause = {"stop_minutes": 15, "km": 90}
    route = [Leg(to="90 km past Albany", **pause), Leg(to="Kojonup"), Leg(to="Collie")]
    edited = [route[0], Leg(to="Kojonup", via="Albany Hwy"), route[2]]
    legs, _ = put_right("Albany", route, edited, 0)
    assert [leg.via for leg in legs] == ["Albany Hwy", "Albany Hwy", ""]


def test_members_are_told_of_the_assembly_again_when_the_departure_moves(wa, team):
    tick(wa, departure_checks(wa, team(), trip_of(wa, team()).convoy), "assembly")
    assert "assembly" in departure_checks(wa, team(), trip_of(wa, team()).convoy).ticks
    leave_later(wa, team, hours=2)
    assert "assembly" in departure_checks(wa, team(), trip_of(wa, team()).convoy).outdated


def replan(desk, team, **changes):
    convoy = trip_of(desk, team()).convoy
    save_plan(desk, team(), convoy, convoy.plan.replace(**changes), False)
    return trip_of(desk, team())


def test_a_crew_that_will_reach_its_rest_needs_no_relief_before_it_has_left(wa, team):
    replan(wa, team, legs=(Leg(to="Perth", stop_minutes=720), Leg(to="Geraldton")))
    set_status(wa, team(), "assembled", NOW)
    relief = relief_of(wa, team())
    assert (relief.rests_at, relief.ask_by) == ("Perth", None)
    wa.fixed_time = NOW + timedelta(hours=10)  # it has still not left, and can no longer be there in time
    assert not relief_of(wa, team()).rests_at


def test_a_diversion_puts_the_situation_and_the_mission_in_doubt(wa, team):
    first = replan(wa, team, situation="Yanchep fire", mission="Protect assets.").plan.destination
    replan(wa, team, legs=(Leg(to="Collie"),))
    plan = replan(wa, team, legs=(Leg(to="Harvey"),)).plan
    assert plan.mission == f"Protect assets (written for {first})"
    assert any("mission" in text and "situation" in text for text in outdated_arrangements(plan))


def test_a_rest_away_from_the_beds_or_soon_after_another_is_pointed_out(wa, team):
    legs = (Leg(to="Kojonup", stop_minutes=720), Leg(to="Williams", stop_minutes=20), Leg(to="Perth"))
    trip = replan(wa, team, legs=legs, welfare="Beds at the Williams motel")
    warned = list(lesser_warnings(trip.plan, trip.table))
    assert "The rest is at Kojonup, but the welfare arrangements name Williams" in warned
    trip = replan(wa, team, legs=(legs[0], Leg(to="Williams", stop_minutes=720), legs[2]))
    (warning,) = (text for text in lesser_warnings(trip.plan, trip.table) if text.startswith("The rest"))
    assert warning.startswith("The rest at Williams is only") and warning.endswith("the one at Kojonup")


def duty_warnings(desk, team):
    trip = trip_of(desk, team())
    return [text for text in dangers(trip.plan, trip.table) if "duty day" in text]


def test_time_lost_on_the_road_counts_towards_the_duty_day(wa, team):
    legs = (Leg(to="Kojonup", km=160, stop_minutes=20), Leg(to="Perth", km=240))
    trip = replan(wa, team, legs=legs)
    save_plan(wa, team(), trip.convoy, trip.convoy.plan, homeward=True)
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    assert not duty_warnings(wa, team)
    wa.fixed_time = NOW + timedelta(hours=10)
    log_progress(wa, trip_of(wa, team()), 2, wa.fixed_time)  # 240 km at 80 km/h are still to drive
    assert "would be 13 h by Perth" in duty_warnings(wa, team)[0]
    assert any("before it arrives" in item.text for item in due_list(wa))


@pytest.mark.parametrize(("planned", "taken", "is_too_long"), [(10, 8, True), (0.5, 10, False)])
def test_a_stop_is_a_rest_by_how_long_it_really_was(wa, team, planned, taken, is_too_long):
    legs = (Leg(to="Kojonup", km=160, stop_minutes=int(planned * 60)), Leg(to="Perth", km=240))
    replan(wa, team, legs=legs)
    for number, hours in enumerate((0, 2, 2 + taken)):
        wa.fixed_time = NOW + timedelta(hours=hours)
        log_progress(wa, trip_of(wa, team()), number, wa.fixed_time)
    assert bool(duty_warnings(wa, team)) == is_too_long


def test_the_way_home_keeps_the_roads_before_a_break():
    pause = Leg(to="79 km past Ballarat", via="Western Hwy", km=79, stop_minutes=10, on_the_way=True)
    plan = Plan(origin="Ballarat", legs=(pause, Leg(to="Halls Gap", via="Grampians Rd")))
    assert [leg.via for leg in plan.reversed().legs] == ["Grampians Rd, Western Hwy"]


@pytest.mark.parametrize(
    ("km", "reason"),
    [
        (420, "is needed only because Ned would drive over 10 h"),
        (520, "keeps the crews within the site's longest"),
    ],
)
def test_a_proposed_rest_names_the_limit_that_calls_for_it(wa, km, reason):
    legs = (Leg(to="Perth", km=km, stop_minutes=10), Leg(to="Geraldton", km=km))
    vehicles = (Unit(callsign="Tanker", drivers=("Ned",)),)
    plan = Plan(origin="Albany", depart=NOW, legs=legs, vehicles=vehicles)
    assert reason in describe_rest(plan, timetable(plan, road_of(wa)), "A rest")


def test_recovering_a_crew_that_was_left_behind_does_not_restart_the_others_rest(wa, team):
    set_status(wa, team(), "assembled", NOW)
    log_mishap(wa, team(), "breakdown", NOW, callsign="Albany 4.4", drops_out=True)
    set_status(wa, team(), "resting", NOW + timedelta(hours=1))
    trip = replan(wa, team, depart=NOW + timedelta(hours=9))
    wa.fixed_time = NOW + timedelta(hours=6)
    account_for(wa, still_behind(wa)[0], "recovered", wa.fixed_time)
    assert rested_only_at(wa, team(), trip) == NOW + timedelta(hours=10)  # 9 h after the rest began


def set_out_for_home(desk, team):
    log_progress(desk, trip_of(desk, team()), trip_of(desk, team()).table.checkpoints[-1].number, NOW)
    ((home, _),) = ways_back(desk, team(), trip_of(desk, team()).convoy)
    save_plan(desk, team(), home, home.plan.replace(depart=NOW), True)
    log_progress(desk, trip_of(desk, team()), 0, NOW)


async def divert_to(officer, place):
    await officer.press("f7 enter c down down end e ctrl+u")
    await officer.type(place)
    await officer.press("ctrl+s")


async def test_a_team_that_is_diverted_on_its_way_home_is_not_released_where_it_arrives(wa, team):
    set_out_for_home(wa, team)
    async with at(wa) as officer:
        await divert_to(officer, "Collie")
        officer.sees("Home is Albany, so this is no longer the trip home")
        await officer.press("ctrl+s")
    assert team().status == "en route"
    log_progress(wa, trip_of(wa, team()), trip_of(wa, team()).table.checkpoints[-1].number, NOW)
    assert team().status == "at the incident"
    assert ways_back(wa, team(), trip_of(wa, team()).convoy)[0][1] == "The way home: Collie to Albany"


async def test_a_team_that_is_turned_back_is_on_its_way_home(wa, team):
    log_progress(wa, trip_of(wa, team()), 1, NOW)
    async with at(wa) as officer:
        await divert_to(officer, "Albany")
        officer.sees("This is now the trip home")
        await officer.press("ctrl+s")
    assert team().status == "returning"


async def test_every_leg_of_a_long_trip_can_be_read_and_the_cursor_stays_in_view(wa, team):
    legs = trip_of(wa, team()).plan.legs
    async with at(wa) as officer:
        await officer.press("f7 enter c down down end")
        officer.sees(*(leg.to for leg in legs), "▸Gingin")


def test_whoever_expects_a_team_is_to_be_told_of_a_vehicle_that_stays_behind(wa, team):
    reminder = "Tell your contact at Gingin that the team is without Albany 4.4"
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    log_mishap(wa, team(), "breakdown", NOW, callsign="Albany 4.4", drops_out=True)
    assert reminder in [step.text for step in follow_ups(wa, team()).left]
    account_for(wa, still_behind(wa, team())[0], "rejoined", NOW)
    assert reminder not in [step.text for step in follow_ups(wa, team()).left]


def test_a_cab_card_that_is_printed_at_a_stop_says_when_to_leave_it(wa, team):
    first = trip_of(wa, team()).plan.legs[0]
    log_progress(wa, trip_of(wa, team()), 1, NOW)
    log_mishap(wa, team(), "breakdown", NOW, delay=90)
    leaves = wa.clock.time(NOW + timedelta(minutes=first.stop_minutes + 90))
    card = " ".join(as_text(paper(wa, team).attachments[0]).split())
    assert f"Leave {first.to} at Thu {leaves}" in card


def test_one_tired_crew_does_not_hide_the_relief_of_the_others(wa, team):
    log_progress(wa, trip_of(wa, team()), trip_of(wa, team()).table.checkpoints[-1].number, NOW)
    morning = NOW + timedelta(hours=14)
    late_tour = Tour(names=("Ann", "Bo"), start=NOW, end=morning - timedelta(hours=6))
    with wa.store.change("A new shift"):
        wa.store.save(team().replace(shift_start=morning, tours=(late_tour,)))
    wa.fixed_time = morning
    relief = relief_of(wa, team())
    assert relief.shift_ends == NOW + timedelta(hours=12)
    assert relief_of_the_rest(wa, team(), relief).shift_ends == morning + timedelta(hours=12)
    assert any("Ann and Bo" in item.text for item in due_list(wa))


def test_a_stop_that_is_over_is_printed_as_long_as_it_was(wa, team):
    first = trip_of(wa, team()).plan.legs[0]
    log_progress(wa, trip_of(wa, team()), 1, NOW)
    log_progress(wa, trip_of(wa, team()), 2, NOW + timedelta(minutes=47))
    assert "47 min" in as_text(paper(wa, team).attachments[0]) and first.stop_minutes != 47


def test_the_relief_of_a_diverted_team_stops_for_as_long_as_the_team(wa, team):
    convoy = trip_of(wa, team()).convoy
    legs = (Leg(to="Kojonup", stop_minutes=90), Leg(to="Gingin"))
    save_plan(wa, team(), convoy, convoy.plan.replace(legs=legs), False)
    log_progress(wa, trip_of(wa, team()), 1, NOW)
    convoy = trip_of(wa, team()).convoy
    save_plan(wa, team(), convoy, convoy.plan.replace(legs=(legs[0], Leg(to="Collie"))), False)
    direct = wa.travel(kmh=wa.site.convoy_kmh).minutes("Albany", "Collie")
    assert relief_of(wa, team()).minutes == direct + 90


@pytest.mark.parametrize(
    ("place", "is_between"), [("Kojonup", True), ("Geraldton", False), ("Nowhere", False)]
)
def test_a_fuel_stop_is_known_to_lie_on_the_way(wa, place, is_between):
    assert lies_between(road_of(wa), "Albany", place, "Gingin") == is_between


@pytest.mark.parametrize(("welfare", "is_asked"), [("Lunch", True), ("Motel booked", False)])
def test_an_overnight_rest_asks_where_the_crews_sleep(wa, welfare, is_asked):
    legs = (Leg(to="Kojonup", stop_minutes=600), Leg(to="Gingin"))
    plan = Plan(origin="Albany", depart=NOW, legs=legs, welfare=welfare)
    found = " ".join(warnings(plan, timetable(plan, road_of(wa))))
    assert ("do not say where the crews sleep at Kojonup" in found) == is_asked


def test_a_leaders_site_is_told_how_to_stop_the_reminders_of_an_imt_return(desk):
    desk.save_site(desk.site.replace(region="Hume"))
    assert not any("turns readiness off" in item.text for item in due_list(desk))
    form_team(desk, kind="strike-team", region="Hume", leader="Pat")
    assert any("F9 then s turns readiness off" in item.text for item in due_list(desk))


async def test_a_fuel_stop_goes_between_the_two_stops_that_it_lies_between(wa, team):
    convoy = trip_of(wa, team()).convoy
    legs = (Leg(to="Collie", stop_minutes=20), Leg(to="Gingin"))
    save_plan(wa, team(), convoy, convoy.plan.replace(legs=legs), False)
    async with at(wa) as officer:
        await officer.press("f7 enter c down down a")
        await officer.answer(to="Kojonup", stop_minutes="20")
        officer.sees("Albany to Kojonup")
        await officer.press("ctrl+s")
        officer.sees("The stop at Kojonup goes before Collie")
        await officer.press("ctrl+s")
    assert [leg.to for leg in trip_of(wa, team()).plan.legs] == ["Kojonup", "Collie", "Gingin"]


@pytest.mark.parametrize("part", ["duties", "duration", "demobilisation"])
def test_every_part_of_a_plan_is_checked_for_an_old_destination(part):
    plan = Plan(former_destinations=("Mildura",), **{part: "As Mildura ICC directs"})
    assert list(outdated_arrangements(plan)) == [
        f"The convoy no longer goes to Mildura. The plan still names it under {part}"
    ]


def test_the_relief_of_the_shift_after_a_planned_rest_is_timed_before_that_rest_ends(wa, team):
    convoy = trip_of(wa, team()).convoy
    legs = (Leg(to="Kojonup", drive_minutes=120, stop_minutes=720), Leg(to="Gingin", drive_minutes=240))
    save_plan(wa, team(), convoy, convoy.plan.replace(legs=legs), False)
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    relief = relief_of(wa, team())
    after = relief_after_rest(wa, trip_of(wa, team()), relief)
    assert after.shift_ends == NOW + timedelta(hours=2 + 12 + 12)
    assert after.leave_by == after.shift_ends - timedelta(minutes=relief.minutes)
    assert [item.at for item in due_list(wa) if "the shift after its rest" in item.text] == [after.ask_by]


def test_a_new_leader_is_not_given_the_last_leaders_number_from_their_vehicle(wa, team):
    set_leader(wa, team(), "Ann", "0491 570 006", False)
    set_leader(wa, team(), "Bo", "", False)
    set_units(wa, team(), "", test_after_briefing.UNITS)
    assert (team().leader, team().phone) == ("Bo", "")


@pytest.mark.parametrize(("words", "is_doubted"), [("none", True), ("None, except at Kojonup", False)])
def test_words_that_deny_the_driver_changes_in_the_legs_are_doubted(words, is_doubted):
    plan = Plan(legs=(Leg(to="Kojonup", change_drivers=True), Leg(to="Gingin")), driver_changes=words)
    assert any("Go by the legs" in text for text in outdated_arrangements(plan)) == is_doubted
