"""A relief's own drive and arrival, and the people whom a change leaves outside the plan."""

from datetime import timedelta

import pytest

from models.logbook.checklists import tick
from models.overview.due import due_list
from models.overview.history import undo_last
from models.teams.accounting import account_for
from models.teams.composition import set_units
from models.teams.convoy import new_convoy, trip_of, ways_back
from models.teams.due import t_card
from models.teams.follow_ups import follow_ups
from models.teams.left_behind import still_behind
from models.teams.naming import form_team
from models.teams.plan import Leg, Plan
from models.teams.printed import note_cards_printed
from models.teams.progress import log_progress
from models.teams.register_changes import with_teams_following
from models.teams.relief import plan_relief, relief_of, switch_resting
from models.teams.replanning import save_plan
from models.teams.team import Team
from models.teams.tracking import leader_in_an_appliance, log_mishap, set_status
from models.teams.usual import filled_units
from models.teams.vehicles import Unit, register, save_vehicle
from tests.support.driver import at
from tests.support.making import NOW, enrol
from tests.teams.test_after_briefing import UNITS, team

__all__ = ["team"]


def due(desk):
    return " | ".join(item.text for item in due_list(desk))


def arrive(wa, team, hours_later):
    """The crew sets out at 13:12, so its shift ends at 01:12. Its relief takes five hours to come."""
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    wa.fixed_time = NOW + timedelta(hours=hours_later)
    wa.reload()
    trip = trip_of(wa, team())
    log_progress(wa, trip, trip.ahead[-1].number, NOW + timedelta(hours=6))
    plan_relief(wa, team(), NOW, "Albany", 300)


async def test_a_relief_that_sets_out_late_is_said_to_arrive_late(wa, team):
    arrive(wa, team, hours_later=9)
    tick(wa, relief_of(wa, team()).steps, "left")
    assert "relief arrives about Fri 9 Jan 03:12, 2 h after the shift ends" in due(wa)
    async with at(wa) as officer:
        await officer.press("f7 enter r")
        officer.sees("2 h after the shift ends")


async def test_a_relief_crews_shift_counts_its_drive_and_the_relieved_stay_due(wa, team):
    arrive(wa, team, hours_later=12)
    async with at(wa) as officer:
        await officer.press("f7 enter r o")
        await officer.answer(leader="Sam")
        officer.sees("counts from Thu 8 Jan 20:12, allowing for their drive")
        officer.app.screen.fields["units"].raw = []
        await officer.press("ctrl+s")
    assert relief_of(wa, team()).shift_ends == NOW + timedelta(hours=12 - 5 + 12)
    assert "Arrange rest and transport for the 4 people relieved" in due(wa)


async def test_a_crew_taken_out_after_the_briefing_is_due_to_be_told_until_that_is_ticked(wa, team):
    set_units(wa, team(), "", UNITS[:1])
    assert "Tell the crew of Albany 4.4 that they are out of the team" in due(wa)
    async with at(wa) as officer:
        await officer.press("f7 enter f enter")
    assert "Tell the crew" not in due(wa)


def test_a_crew_taken_out_while_the_team_is_only_being_planned_needs_no_call(wa):
    formed = form_team(wa, kind="strike-team", region="Great Southern", leader="Pat")
    set_units(wa, formed, "", UNITS)
    set_units(wa, wa.store.get(Team, formed.id), "", UNITS[:1])
    assert "Tell the crew" not in due(wa)


def test_a_diversion_is_due_to_be_told_to_both_places_unless_it_is_undone(wa, team):
    trip = trip_of(wa, team())
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=(Leg(to="Collie"),)), False)
    assert "Tell your contact at Gingin that the team is not coming" in due(wa)
    assert "Tell your contact at Collie that the team is coming" in due(wa)
    undo_last(wa.store)
    assert "Tell Gingin" not in due(wa)


async def test_the_trip_home_says_when_its_printed_briefing_has_changed(wa, team):
    arrive(wa, team, hours_later=7)
    last = trip_of(wa, team()).convoy
    home = last.plan.reversed().replace(depart=NOW + timedelta(hours=20))
    save_plan(wa, team(), new_convoy(team(), last, home, homeward=True), home, True)
    async with at(wa) as officer:
        await officer.press("f7 enter b c escape")
        officer.sees_no("Changed since it was printed")
        await officer.press("c")
        await officer.answer(depart="tomorrow 11:00")
        await officer.press("ctrl+s")
        officer.sees("Changed since it was printed")


async def test_a_leader_who_moves_to_an_appliance_is_named_once_and_remarked_on_after_their_car_rejoins(
    wa, team
):
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    async with at(wa) as officer:
        await officer.press("f7 enter m enter")
        await officer.answer(callsign="Car", drops_out="y", rides_in="Alb")
        await officer.press("ctrl+s escape x")
        await officer.answer(outcome="has")
        await officer.press("ctrl+s")
    assert leader_in_an_appliance(wa, team()) == (
        "Pat, the leader, rides in Albany 4.4, and not in Car 1. To move them, edit both crews under Vehicles"
    )


@pytest.mark.parametrize("has_rested", [False, True])
def test_a_crew_that_rejoins_next_day_does_not_hide_the_main_crews_relief(wa, team, has_rested):
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    log_mishap(wa, team(), "breakdown", NOW + timedelta(hours=1), callsign="Albany 4.4", drops_out=True)
    set_status(wa, team(), "resting", NOW + timedelta(hours=7))
    morning = NOW + timedelta(hours=18)
    wa.fixed_time = morning
    wa.reload()
    set_status(wa, team(), "at the incident", morning)
    account_for(wa, still_behind(wa)[0], "rejoined", morning, has_rested=has_rested)
    assert "ask for relief" in due(wa)
    assert ("the shift of Ann and Bo ends" in due(wa)) != has_rested


def test_a_planned_trip_home_does_not_hide_an_overdue_shift_on_the_board(wa, team):
    arrive(wa, team, hours_later=13)
    last = trip_of(wa, team()).convoy
    home = last.plan.reversed().replace(depart=NOW + timedelta(hours=24))
    save_plan(wa, team(), new_convoy(team(), last, home, homeward=True), home, True)
    assert t_card(wa, team(), trip_of(wa, team())).text.startswith("OVERDUE: shift ended")


async def test_a_short_rest_is_said_before_the_team_is_put_back_to_work(wa, team):
    arrive(wa, team, hours_later=14)
    set_status(wa, team(), "resting", NOW + timedelta(hours=7))
    async with at(wa) as officer:
        await officer.press("f7 enter s")
        await officer.answer(status="at")
        officer.sees("Its rest was under the site's 9 h")


def test_the_fill_takes_the_leaders_own_car_whatever_the_composition_lists(wa):
    save_vehicle(wa, Unit(callsign="Car 9", type="Command vehicle", drivers=("Pat",)))
    formed = form_team(wa, kind="strike-team", region="Great Southern", leader="Pat")
    assert [unit.callsign for unit in filled_units(wa, formed, "Rural", [])] == ["Car 9"]


def move_on_to(wa, team, place):
    plan = Plan(origin="Gingin", depart=wa.clock.now(), legs=(Leg(to=place),))
    save_plan(wa, team(), new_convoy(team(), trip_of(wa, team()).convoy, plan), plan, False)


def test_a_second_trip_keeps_where_the_relief_comes_from_and_the_relief_is_due_to_be_told(wa, team):
    arrive(wa, team, hours_later=7)
    plan_relief(wa, team(), NOW, "", None)
    tick(wa, relief_of(wa, team()).steps, "left")
    move_on_to(wa, team, "Muchea")
    relief = relief_of(wa, team())
    assert (relief.origin, relief.minutes > 4 * 60) == ("Albany", True)
    assert "Tell the relief that the team is going to Muchea" in due(wa)


def test_after_a_second_trip_only_the_way_to_where_it_first_set_out_releases_the_team(wa, team):
    arrive(wa, team, hours_later=7)
    move_on_to(wa, team, "Muchea")
    ways = [
        (each.plan.destination, each.homeward)
        for each, _ in ways_back(wa, team(), trip_of(wa, team()).convoy)
    ]
    assert ways == [("Albany", True), ("Gingin", False)]


@pytest.mark.parametrize("was_told", [True, False])
def test_a_crew_that_is_put_back_is_due_to_hear_so_only_if_it_heard_that_it_was_out(wa, team, was_told):
    set_units(wa, team(), "", UNITS[:1])
    if was_told:
        reminders = follow_ups(wa, team())
        tick(wa, reminders, next(iter(reminders.steps)))
    set_units(wa, team(), "", UNITS)
    expected = ["Tell the crew of Albany 4.4 that they are back in the team"] if was_told else []
    assert [step.text for step in follow_ups(wa, team()).left] == expected


async def test_choices_that_do_not_fit_side_by_side_are_listed_at_the_foot(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, callsign="Albany 4.4", drops_out=True)
    async with at(wa) as officer:
        await officer.press("f7 up enter")
        officer.sees("The arrows choose: has rejoined the team; is recovered")


async def test_a_diversion_that_was_phoned_through_and_then_undone_is_due_to_be_taken_back(wa, team):
    trip = trip_of(wa, team())
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=(Leg(to="Collie"),)), False)
    async with at(wa) as officer:
        await officer.press("f7 enter f enter escape ctrl+z ctrl+z")
        officer.sees("Was anyone really told")
        await officer.press("enter")
    assert trip_of(wa, team()).plan.destination == "Gingin"
    assert "Tell your contact at Gingin to DISREGARD the message that the team is not coming" in due(wa)


def test_a_relief_that_is_on_its_way_is_due_to_be_called_off_if_the_crew_will_rest(wa, team):
    arrive(wa, team, hours_later=9)
    tick(wa, relief_of(wa, team()).steps, "left")
    switch_resting(wa, team(), relief_of(wa, team()))
    assert "Tell the IMT and the relief that it is not needed" in due(wa)
    assert "relief arrives" not in due(wa)


def test_a_vehicle_that_goes_off_the_road_before_the_trip_home_is_due(wa, team):
    arrive(wa, team, hours_later=7)
    last = trip_of(wa, team()).convoy
    save_plan(wa, team(), new_convoy(team(), last, last.plan.reversed(), True), last.plan.reversed(), True)
    save_vehicle(wa, UNITS[1].model_copy(update={"off_road": "flat battery"}))
    assert "flat battery" in due(wa)


async def test_diverting_again_after_an_undo_replaces_the_reminders_to_take_it_back(wa, team):
    def divert():
        trip = trip_of(wa, team())
        save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=(Leg(to="Collie"),)), False)

    divert()
    async with at(wa) as officer:
        await officer.press("f7 enter f enter escape ctrl+z ctrl+z enter")
    assert "DISREGARD" in due(wa)
    divert()
    assert "DISREGARD" not in due(wa)
    assert "Tell your contact at Gingin that the team is not coming" in due(wa)


def test_cab_cards_for_a_diversion_that_was_undone_are_due_to_be_replaced(wa, team):
    trip = trip_of(wa, team())
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=(Leg(to="Collie"),)), False)
    note_cards_printed(wa, trip_of(wa, team()))
    assert "cab cards" not in due(wa)
    save_plan(wa, team(), trip_of(wa, team()).convoy, trip.plan, False)
    assert "The last cab cards go to Collie, but the team is going to Gingin" in due(wa)


async def test_a_crew_that_joins_after_the_call_out_is_to_be_told_and_told_again_if_that_is_undone(wa, team):
    set_units(wa, team(), "", [*UNITS, Unit(callsign="Denmark 1.4", type="1.4")])
    assert "Tell the crew of Denmark 1.4 that they are in the team" in due(wa)
    async with at(wa) as officer:
        await officer.press("f7 enter f enter escape ctrl+z ctrl+z enter")
    assert "Tell the crew of Denmark 1.4 that they are out of the team" in due(wa)


async def test_the_card_says_when_the_convoy_left_long_after_its_printed_time(wa, team):
    note_cards_printed(wa, trip_of(wa, team()))
    wa.fixed_time = trip_of(wa, team()).plan.depart + timedelta(hours=3)
    wa.reload()
    log_progress(wa, trip_of(wa, team()), 0, wa.clock.now())
    async with at(wa) as officer:
        await officer.press("f7 enter")
        officer.sees("The printed times are wrong: it left 3 h later")


def test_a_new_driver_is_to_be_told_unless_they_are_taken_out_again_first(wa, team):
    first, *others = team().units
    set_units(wa, team(), "", [first.model_copy(update={"drivers": (*first.drivers, "Zed")}), *others])
    assert "Tell Zed that they are in the crew" in due(wa)
    set_units(wa, team(), "", [first, *others])
    assert "Zed" not in due(wa)


async def test_a_new_leaders_number_comes_from_the_list_of_people(wa, team):
    enrol(wa, "Val Wren", "planning", phone="0491 570 159")
    async with at(wa) as officer:
        await officer.press("f7 enter e")
        await officer.answer(leader="Val Wren")
        await officer.press("ctrl+s")
    assert wa.phone(team().phone) == "0491 570 159"


def test_a_reliefs_estimated_drive_has_ten_minutes_break_for_each_two_hours(wa, team):
    plan_relief(wa, team(), NOW, "Esperance", None)
    drive = wa.travel(kmh=wa.site.convoy_kmh).minutes("Esperance", "Gingin")
    assert drive > 240 and relief_of(wa, team()).minutes == drive + (drive - 1) // 120 * 10


def test_a_crew_that_is_still_behind_is_to_be_told_when_the_team_gets_home(wa, team):
    trip = trip_of(wa, team())
    save_plan(wa, team(), trip.convoy, trip.plan, True)
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    log_mishap(wa, team(), "breakdown", NOW, callsign="Albany 4.4", drops_out=True)
    trip = trip_of(wa, team())
    log_progress(wa, trip, trip.ahead[-1].number, NOW)
    assert "Tell Albany 4.4 that the rest of the team is home, and is released" in due(wa)


def test_a_new_driver_in_the_register_is_said_not_to_reach_the_team(wa, team):
    unit = team().units[0]
    save_vehicle(wa, unit)
    changed = unit.model_copy(update={"drivers": ("Val",)})
    summary = with_teams_following(wa, lambda: save_vehicle(wa, changed, register(wa)[0]))
    assert f"The crew in {team().name} is NOT changed" in summary and "Val" not in team().units[0].drivers
