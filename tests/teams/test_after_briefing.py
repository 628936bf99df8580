"""What changes on the road put out of date, once a convoy has been planned and briefed."""

from datetime import datetime, timedelta

import pytest

from models.documents.issuing import revision_of
from models.documents.text import as_text
from models.errors import InputError
from models.logbook.checklists import tick
from models.logbook.log import read_log
from models.overview.due import due_list
from models.overview.history import undo_last
from models.teams import review
from models.teams.accounting import account_for, pick_up
from models.teams.breaks import left_to_plan, with_breaks
from models.teams.composition import set_units
from models.teams.convoy import new_convoy, trip_briefing, trip_of, ways_back, with_team
from models.teams.departure import departure_checks, news_for_crews
from models.teams.follow_ups import follow_ups
from models.teams.left_behind import still_behind
from models.teams.naming import form_team, rename_team
from models.teams.plan import Leg, Plan
from models.teams.printed import cards_are_out_of_date, note_cards_printed
from models.teams.progress import log_progress
from models.teams.register_changes import with_teams_following
from models.teams.relief import change_over, relief_of, rest_before_leaving, short_rest
from models.teams.replanning import save_plan
from models.teams.review import dangers
from models.teams.road import road_of
from models.teams.team import Team
from models.teams.timetable import timetable
from models.teams.tracking import leader_without_a_seat, log_mishap, set_leader, set_status
from models.teams.usual import first_plan
from models.teams.vehicles import Unit, read_vehicles, register, save_vehicle
from tests.support.driver import at
from tests.support.making import NOW

UNITS = (
    Unit(callsign="Car 1", type="AO/DO", drivers=("Pat", "Kim"), range_km=450),
    Unit(callsign="Albany 4.4", type="4.4", drivers=("Ann", "Bo"), range_km=450, phone="0491 570 006"),
)


def with_stops(desk, destination, depart=NOW):
    plan = Plan(origin="Albany", depart=depart, legs=(Leg(to=destination, via="Albany Hwy"),), vehicles=UNITS)
    legs, _ = with_breaks(plan, timetable(plan, road_of(desk)))
    return plan.replace(legs=legs, channel="227", report_to="Ops, Gingin oval")


@pytest.fixture
def team(wa):
    key = form_team(wa, kind="strike-team", region="Great Southern", leader="Pat").id

    def stored():
        return wa.store.get(Team, key)

    set_units(wa, stored(), "", UNITS)
    save_plan(wa, stored(), new_convoy(stored(), None, Plan()), with_stops(wa, "Gingin"), False)
    tick(wa, departure_checks(wa, stored(), trip_of(wa, stored()).convoy), "briefing")
    return stored


def test_a_rest_that_is_too_short_does_not_start_a_new_shift(wa, team):
    set_status(wa, team(), "assembled", NOW)
    set_status(wa, team(), "resting", NOW + timedelta(hours=10))
    set_status(wa, team(), "at the incident", NOW + timedelta(hours=11))
    assert relief_of(wa, team()).shift_ends == NOW + timedelta(hours=12)
    assert short_rest(wa, team()).startswith("Its rest was under the site's 9 h")
    set_status(wa, team(), "resting", NOW + timedelta(hours=12))
    set_status(wa, team(), "at the incident", NOW + timedelta(hours=21))
    assert (relief_of(wa, team()).shift_ends, short_rest(wa, team())) == (NOW + timedelta(hours=33), "")


def test_the_way_back_is_the_whole_way():
    breaks = [Leg(to=f"{km} km past A", km=112, estimated=True, on_the_way=True) for km in (112, 224)]
    back = Plan(origin="A", legs=(*breaks, Leg(to="B", km=100))).reversed()
    assert [(leg.to, leg.km) for leg in back.legs] == [("A", 324)]


def test_a_long_trip_rests_until_morning_and_says_why_it_has_no_fuel_stop(wa):
    plan = with_stops(
        wa, "Karratha", wa.clock.at(wa.clock.tomorrow(), wa.site.shift_start) - timedelta(hours=2)
    )
    table = timetable(plan, road_of(wa))
    mornings = [
        wa.clock.time(after.leaves.at)
        for stage, after in zip(table.stages, table.stages[1:], strict=False)
        if stage.leg.stop_minutes > 60
    ]
    assert set(mornings) == {"06:00"}
    assert not [text for text in review.doubts(plan, table) if "midnight" in text]
    assert "Add a leg to a town that has fuel" in next(left_to_plan(plan, table))
    late = with_stops(wa, "Gingin", plan.depart + timedelta(hours=16))
    assert [text for text in review.doubts(late, timetable(late, road_of(wa))) if "midnight" in text]


def test_a_new_leader_on_the_road_is_news_for_the_crews(wa, team):
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    log_mishap(wa, team(), "breakdown", NOW, callsign="Car 1", drops_out=True, leader="Ann")
    assert team().phone == "0491 570 006"
    assert [item for item in due_list(wa) if "brief the crews again. Leader: now Ann, was Pat" in item.text]
    other = form_team(wa, kind="strike-team", region="Great Southern", leader="Pat")
    assert f"{other.name}: Pat is still listed as left behind with Car 1" in [
        item.text for item in due_list(wa)
    ]


def test_a_diversion_is_news_until_it_is_undone(wa, team):
    save_plan(wa, team(), trip_of(wa, team()).convoy, with_stops(wa, "Collie"), False)
    trip = trip_of(wa, team())
    assert news_for_crews(wa, trip).startswith(
        "Destination: now Collie, was Gingin; Report to: now NOT KNOWN"
    )
    assert (
        "The convoy no longer goes to Gingin. The plan still names it under whom to report to"
        in review.warnings(trip.plan, trip.table)
    )
    undo_last(wa.store)
    assert news_for_crews(wa, trip_of(wa, team())) == ""


async def test_diverting_takes_out_the_old_routes_breaks(wa, team):
    async with at(wa) as officer:
        await officer.press("f7 enter c down down end e ctrl+u")
        await officer.type("Collie")
        officer.sees("Albany to Collie")
        await officer.press("ctrl+s")
        officer.sees("The breaks on the way to Gingin are taken out")
        await officer.press("ctrl+s")
    assert [leg.to for leg in trip_of(wa, team()).plan.legs] == ["Collie"]


def checks_of(wa, team):
    return departure_checks(wa, team(), trip_of(wa, team()).convoy)


def test_a_new_vehicle_reopens_the_checks_that_cover_it_and_a_lost_one_does_not(wa, team):
    for key in set(checks_of(wa, team).steps) - {"briefing"}:
        tick(wa, checks_of(wa, team), key)
    set_units(wa, team(), "", UNITS[:1])
    assert checks_of(wa, team).progress == "8 of 8 done"
    set_units(wa, team(), "", (UNITS[0], Unit(callsign="Spare", type="4.4", drivers=("Zed",))))
    assert set(checks_of(wa, team).outdated) == {"assembly", "briefing", "next-of-kin", "prestart", "radio"}
    assert news_for_crews(wa, trip_of(wa, team())) == "New to the team: Spare and Zed"


def test_a_fire_call_is_news_for_the_crews(wa, team):
    convoy = trip_of(wa, team()).convoy
    save_plan(wa, team(), convoy, convoy.plan.replace(road_conditions="fire call"), False)
    assert news_for_crews(wa, trip_of(wa, team())) == "Road conditions: now fire call"


async def test_the_departure_form_warns_of_an_old_printout_and_a_vehicle_off_the_road(wa, team):
    revision_of(wa, trip_briefing(wa, trip_of(wa, team())), issuing=True)
    convoy = trip_of(wa, team()).convoy
    save_plan(wa, team(), convoy, convoy.plan.replace(channel="231"), False)
    save_vehicle(wa, UNITS[1].model_copy(update={"off_road": "failed brakes"}))
    doubt = "Albany 4.4 is off the road (failed brakes)"
    assert f"{team().name}: {doubt}" in [item.text for item in due_list(wa)]
    async with at(wa) as officer:
        await officer.press("f7 enter g")
        officer.sees("The briefing has changed since it was printed")
        officer.sees(doubt)


def test_the_way_back_does_not_refuel_at_the_place_that_it_leaves(wa):
    plan = with_stops(wa, "Gingin")
    assert plan.replace(fuel="Top up at Gingin").reversed().fuel == ""
    assert plan.replace(fuel="Fuel cards").reversed().fuel == "Fuel cards"


def correct_in_register(wa, **changes):
    (old,) = register(wa)
    return with_teams_following(wa, lambda: save_vehicle(wa, old.unit.model_copy(update=changes), old))


def test_a_correction_in_the_register_reaches_the_briefing_and_leaves_the_crew(wa, team):
    save_vehicle(wa, UNITS[1])
    summary = correct_in_register(wa, range_km=120, off_road="brakes", drivers=("Zed",))
    assert summary.startswith(f"Changed Albany 4.4. It applies in {team().name} too. ")
    assert f"The crew in {team().name} is NOT changed" in summary
    paper = " ".join(as_text(trip_briefing(wa, trip_of(wa, team()))).split())
    assert "Albany 4.4 is off the road (brakes)" in paper
    assert "Albany 4.4 (120 km)" in paper.partition("beyond the fuel range of")[2]
    assert team().units[1].drivers == ("Ann", "Bo")
    undo_last(wa.store)
    assert team().units == UNITS


async def test_the_departure_form_counts_a_rest_that_leaving_early_cuts_short(wa, team):
    set_status(wa, team(), "assembled", NOW - timedelta(hours=15))
    set_status(wa, team(), "resting", NOW - timedelta(hours=4))
    convoy = trip_of(wa, team()).convoy
    save_plan(wa, team(), convoy, convoy.plan.replace(depart=NOW + timedelta(hours=8)), False)
    trip = trip_of(wa, team())
    assert not [text for text in review.dangers(trip.plan, trip.table) if "duty day" in text]
    async with at(wa) as officer:
        await officer.press("f7 enter g")
        officer.sees("The crew's duty day would be")


@pytest.mark.parametrize(("is_fit", "off_road"), [(False, "Gearbox"), (True, "")])
def test_a_recovered_vehicle_that_is_not_fit_is_marked_in_the_register(wa, team, is_fit, off_road):
    save_vehicle(wa, UNITS[1])
    log_mishap(wa, team(), "breakdown", NOW, what="Gearbox", callsign="Albany 4.4", drops_out=True)
    account_for(wa, still_behind(wa)[0], "recovered", NOW, is_fit=is_fit)
    assert register(wa)[0].unit.off_road == off_road


def test_a_new_leader_who_is_in_no_crew_is_pointed_out(wa, team):
    assert leader_without_a_seat(wa, team()) == ""
    tick(wa, checks_of(wa, team), "next-of-kin")
    set_leader(wa, team(), "Robin", "", False)
    assert (
        leader_without_a_seat(wa, team())
        == "Robin, the leader, is in no vehicle's crew, so DutyDesk assumes that they ride in Car 1"
    )
    assert "next-of-kin" in checks_of(wa, team).outdated


def test_arriving_neither_completes_a_reopened_check_nor_lets_a_later_change_reopen_one(wa, team):
    tick(wa, checks_of(wa, team), "radio")
    set_leader(wa, team(), "Robin", "", False)
    log_progress(wa, trip_of(wa, team()), trip_of(wa, team()).ahead[-1].number, NOW + timedelta(hours=7))
    set_units(wa, team(), "", (*UNITS, Unit(callsign="Spare", type="4.4")))
    checks = checks_of(wa, team)
    assert (set(checks.ticks), set(checks.outdated)) == ({"radio"}, {"briefing"})
    assert news_for_crews(wa, trip_of(wa, team())) == ""


async def test_many_dangers_do_not_push_the_unticked_checks_off_the_departure_form(wa, team):
    convoy = trip_of(wa, team()).convoy
    save_plan(wa, team(), convoy, convoy.plan.replace(legs=(Leg(to="Broome", via="Hwy"),)), False)
    async with at(wa) as officer:
        await officer.press("f7 enter g")
        officer.sees("8 checks before departure not ticked. The briefing is still a draft.")
        officer.sees("at the wheel")


def test_a_shift_in_one_team_still_counts_in_the_next(wa, team):
    set_status(wa, team(), "assembled", NOW - timedelta(hours=10))
    set_status(wa, team(), "released", NOW - timedelta(minutes=15))
    second = form_team(wa, kind="strike-team", region="Great Southern", leader="Ann")
    assert f"{second.name}: Ann came off a shift in another team" in " ".join(
        item.text for item in due_list(wa)
    )
    set_status(wa, second, "assembled", NOW)
    assert relief_of(wa, wa.store.get(Team, second.id)).shift_ends == NOW + timedelta(hours=2)


def test_someone_who_stayed_through_a_changeover_keeps_their_whole_tour(wa, team):
    start = NOW - timedelta(hours=20)
    set_status(wa, team(), "assembled", start)
    relieved = UNITS[1].model_copy(update={"drivers": ("Cy",)})
    change_over(wa, team(), NOW - timedelta(hours=8), "Pat", "", (UNITS[0], relieved))
    set_status(wa, team(), "released", NOW)
    assert {tour.names: tour.start for tour in team().tours if tour.end == NOW} == {
        ("Pat", "Kim"): start,
        ("Cy",): NOW - timedelta(hours=8),
    }


def test_a_new_assembly_area_or_route_reopens_the_checks_that_gave_it(wa, team):
    tick(wa, checks_of(wa, team), "assembly")
    convoy = trip_of(wa, team()).convoy
    legs = (Leg(to="Northam", via="Hwy"), convoy.plan.legs[-1])
    save_plan(wa, team(), convoy, convoy.plan.replace(assembly="The yard", legs=legs), False)
    assert set(checks_of(wa, team).outdated) == {"assembly", "briefing"}
    news = news_for_crews(wa, trip_of(wa, team()))
    assert "Towns on the way: now Northam" in news and "Assembly area: now The yard" in news


def test_a_break_that_was_named_after_the_old_start_is_a_warning_on_paper(wa):
    plan = Plan(origin="Sale", legs=(Leg(to="98 km past Ballarat", on_the_way=True), Leg(to="Wodonga")))
    warnings = list(review.warnings(plan, timetable(plan, road_of(wa))))
    assert (
        "The break at 98 km past Ballarat was planned for another route. Remove it, or name a town"
        in warnings
    )


@pytest.mark.parametrize(("leader", "first"), [("Lee", "Sale Car"), ("Pat", "Mildura Car")])
async def test_fill_starts_from_the_leaders_vehicle_or_else_from_the_teams_region(desk, leader, first):
    for town, driver in (("Mildura", "Pat"), ("Sale", "Kim")):
        save_vehicle(desk, Unit(callsign=f"{town} Car", type="AO/DO", home=town, drivers=(driver,)))
    form_team(desk, "strike-team", "Gippsland", leader)
    async with at(desk) as officer:
        await officer.press("f7 enter v right down f ctrl+s")
    (team,) = desk.store.find(Team)
    assert [unit.callsign for unit in team.units] == [first]


async def test_the_t_card_board_and_the_register_say_what_keeps_a_vehicle_or_a_team(desk):
    for unit in UNITS:
        save_vehicle(desk, unit)
    team = form_team(desk, "strike-team", "Hume", "Pat")
    set_units(desk, team, "", UNITS)
    save_vehicle(desk, UNITS[1].model_copy(update={"off_road": "clutch"}), register(desk)[0])
    async with at(desk) as officer:
        await officer.press("f7")
        officer.sees("Albany 4.4 is off the road")
        await officer.press("v")
        officer.sees(f"In {team.name}.")


def warned(desk, plan):
    return list(review.warnings(plan, timetable(plan, road_of(desk))))


@pytest.mark.parametrize(("destination", "is_detour"), [("Gingin", False), ("Collie", True)])
def test_a_stop_that_is_far_off_the_way_is_named(wa, destination, is_detour):
    legs = tuple(Leg(to=town) for town in ("Williams", "Armadale", destination))
    found = warned(wa, Plan(origin="Albany", legs=legs))
    assert any(text.startswith("Going by Armadale adds") for text in found) == is_detour


@pytest.mark.parametrize(("words", "is_doubted"), [("Swap at Kojonup", True), ("None planned", False)])
def test_driver_changes_in_words_alone_are_doubted(wa, words, is_doubted):
    plan = Plan(origin="Albany", legs=(Leg(to="Kojonup"), Leg(to="Gingin")), driver_changes=words)
    assert any("no leg has one" in text for text in warned(wa, plan)) == is_doubted


@pytest.mark.parametrize(("departs", "is_doubted"), [("06:00", False), ("09:00", True), ("05:00", True)])
def test_an_assembly_time_is_doubted_once_the_departure_has_moved_from_it(wa, departs, is_doubted):
    depart = datetime.fromisoformat(f"2026-01-09T{departs}+08:00")
    plan = Plan(origin="Albany", depart=depart, legs=(Leg(to="Kojonup"),), assembly="The station, 05:30")
    assert (f"The assembly is at 05:30, but the convoy leaves at {departs}" in warned(wa, plan)) == is_doubted


def test_words_about_a_stop_that_is_taken_out_are_named(wa):
    was = Plan(origin="Albany", legs=(Leg(to="Kojonup"), Leg(to="Gingin")), fuel="Cards at Kojonup")
    now = was.replace(legs=was.legs[1:]).following(was)
    assert "The convoy no longer goes to Kojonup. The plan still names it under fuel" in warned(wa, now)
    assert now.reversed().fuel == ""


async def test_a_time_typed_as_the_place_to_leave_from_is_refused(wa, team):
    async with at(wa) as officer:
        await officer.press("f7 enter c")
        await officer.answer(origin="09:00")
        await officer.press("ctrl+s")
        officer.sees("is a time")
    assert trip_of(wa, team()).plan.origin == "Albany"


def test_a_crew_that_rests_before_its_shift_ends_needs_no_relief(wa, team):
    legs = (Leg(to="Lake Grace", stop_minutes=16 * 60), Leg(to="Esperance"))
    trip = trip_of(wa, team())
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=legs), False)
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    assert (relief_of(wa, team()).rests_at, relief_of(wa, team()).ask_by) == ("Lake Grace", None)
    (only,) = [item.text for item in due_list(wa) if "relief" in item.text or "shift ends" in item.text]
    assert only.endswith("ask for any relief of the shift after its rest at Lake Grace")
    driving = sum(stage.minutes for stage in trip_of(wa, team()).table.stages)
    assert relief_of(wa, team()).minutes == round(driving + 9 * 60)


def test_losing_the_leaders_vehicle_reopens_its_check_and_the_briefing(wa, team):
    tick(wa, departure_checks(wa, team(), trip_of(wa, team()).convoy), "vehicle")
    log_mishap(
        wa, team(), "breakdown", NOW, callsign="Car 1", drops_out=True, leader="Pat", rides_in="Albany 4.4"
    )
    assert set(departure_checks(wa, team(), trip_of(wa, team()).convoy).outdated) == {"vehicle", "briefing"}


async def test_removing_a_stop_takes_out_the_breaks_on_the_way_to_it(wa, team):
    trip = trip_of(wa, team())
    plan = trip.plan.replace(legs=(Leg(to="Southern Cross", via="Hyden"), Leg(to="Coolgardie")))
    legs, _ = with_breaks(plan, timetable(plan, road_of(wa)))
    save_plan(wa, team(), trip.convoy, plan.replace(legs=legs), False)
    to_the_stop = [leg.to for leg in legs].index("Southern Cross")
    assert to_the_stop > 0
    async with at(wa) as officer:
        await officer.press("f7 enter c enter enter " + "down " * to_the_stop + "x ctrl+s")
    assert [leg.to for leg in trip_of(wa, team()).plan.legs] == ["Coolgardie"]


async def test_an_open_checklist_follows_an_undo(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, callsign="Car 1", drops_out=True, leader="Ann")
    async with at(wa) as officer:
        await officer.press("f7 down enter k")
        officer.sees("now Ann")
        await officer.press("ctrl+z")
        officer.sees_no("now Ann")


def test_nothing_is_proposed_or_warned_of_for_a_leg_that_is_behind_the_convoy(wa):
    plan = Plan(origin="Albany", depart=NOW, legs=(Leg(to="Williams", stop_minutes=20), Leg(to="Narrogin")))
    assert with_breaks(plan, timetable(plan, road_of(wa)))[1]
    table = timetable(plan, road_of(wa), {0: NOW, 2: NOW + timedelta(hours=4)})
    assert with_breaks(plan, table) == (plan.legs, [])
    assert not [text for text in review.warnings(plan, table) if "without a break" in text]


def test_some_of_a_crew_can_be_collected_while_the_rest_stay_listed(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, callsign="Albany 4.4", drops_out=True)
    with pytest.raises(InputError, match="Name those who were collected"):
        pick_up(wa, still_behind(wa)[0], ["Zed"], NOW)
    pick_up(wa, still_behind(wa)[0], ["ann"], NOW)
    assert [list(each.unit.people) for each in still_behind(wa)] == [["Bo"]]


def test_a_crew_that_rejoins_after_a_changeover_keeps_its_own_start(wa, team):
    set_status(wa, team(), "assembled", NOW)
    log_mishap(wa, team(), "breakdown", NOW + timedelta(hours=1), callsign="Albany 4.4", drops_out=True)
    fresh = UNITS[0].model_copy(update={"drivers": ("Zed",)})
    change_over(wa, team(), NOW + timedelta(hours=11), "Zed", "", [fresh])
    account_for(wa, still_behind(wa)[0], "rejoined", NOW + timedelta(hours=11.5))
    assert relief_of(wa, team()).shift_ends == NOW + timedelta(hours=12)


async def test_cab_cards_go_out_of_date_on_the_road_for_a_lost_vehicle_but_not_for_a_delay(wa, team):
    note_cards_printed(wa, trip_of(wa, team()))
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    log_mishap(wa, team(), "breakdown", NOW, delay=30)
    assert not cards_are_out_of_date(wa, trip_of(wa, team()))
    log_mishap(wa, team(), "breakdown", NOW, callsign="Albany 4.4", drops_out=True)
    async with at(wa) as officer:
        await officer.press("f7 down enter")
        officer.sees("The cards in the cabs are out of date (vehicles and drivers)")


async def test_naming_a_break_counts_the_later_ones_from_that_town(wa, team):
    async with at(wa) as officer:
        await officer.press("f7 enter c enter enter e")
        await officer.answer(to="Kojonup")
        await officer.press("ctrl+s ctrl+s")
    first, second, *_ = trip_of(wa, team()).plan.legs
    assert (first.to, second.to) == ("Kojonup", f"{second.km:.0f} km past Kojonup")


async def test_a_crew_that_will_sleep_on_arrival_is_not_chased_for_relief_until_it_is_diverted(wa, team):
    def due():
        return [item.text.partition(": ")[2] for item in due_list(wa)]

    log_progress(wa, trip_of(wa, team()), 0, NOW)
    assert "ask for relief (clause 12), or say that the crew will rest" in due()
    async with at(wa) as officer:
        await officer.press("f7 enter r n")
        officer.sees("No relief is needed")
    assert not any("ask for relief" in text for text in due())
    assert "set it to resting" in due()

    trip = trip_of(wa, team())
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=(Leg(to="Collie"),)), False)
    assert "ask for relief (clause 12), or say that the crew will rest" in due()


async def test_a_crew_cannot_rest_at_a_place_that_it_reaches_after_its_shift(wa, team):
    trip = trip_of(wa, team())
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=(Leg(to="Karratha"),)), False)
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    async with at(wa) as officer:
        await officer.press("f7 enter r n")
        officer.sees("before it arrives")
    assert not relief_of(wa, team()).will_rest


@pytest.mark.parametrize("is_diverted", [False, True])
def test_a_crew_that_rejoins_is_to_be_told_only_what_changed_meanwhile(wa, team, is_diverted):
    log_mishap(wa, team(), "breakdown", NOW, what="Flat tyre", callsign="Albany 4.4", drops_out=True)
    if is_diverted:
        diverted = with_stops(wa, "Collie").replace(channel="231")
        save_plan(wa, team(), trip_of(wa, team()).convoy, diverted, False)
    account_for(wa, still_behind(wa)[0], "rejoined", NOW)
    told = [step.text for step in follow_ups(wa, team()).left if "crew of Albany 4.4" in step.text]
    news = "Tell the crew of Albany 4.4 that the team is going to Collie and the channel is 231"
    assert told == ([news] if is_diverted else [])


@pytest.mark.parametrize(("fuel", "carries"), [("Fuel cards", True), ("Fill up at Katanning", False)])
def test_fuel_that_names_a_town_is_not_carried_into_another_teams_plan(wa, team, fuel, carries):
    save_plan(wa, team(), trip_of(wa, team()).convoy, with_stops(wa, "Gingin").replace(fuel=fuel), False)
    other = form_team(wa, kind="strike-team", region="Great Southern", leader="Max")
    assert first_plan(wa, other).fuel == (fuel if carries else "")


def test_a_rename_keeps_the_briefings_revisions_and_is_to_be_passed_on(wa, team):
    assert revision_of(wa, trip_briefing(wa, trip_of(wa, team())), issuing=True) == 1
    note_cards_printed(wa, trip_of(wa, team()))
    rename_team(wa, team(), "task-force", "Great Southern")
    assert revision_of(wa, trip_briefing(wa, trip_of(wa, team()))) == 2
    assert cards_are_out_of_date(wa, trip_of(wa, team()))
    [step] = follow_ups(wa, team()).left
    assert step.text.endswith("the new call sign, Task Force Leader Great Southern 001")


def test_a_crew_that_is_still_behind_is_to_be_told_of_a_diversion(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, what="Flat tyre", callsign="Albany 4.4", drops_out=True)
    save_plan(wa, team(), trip_of(wa, team()).convoy, with_stops(wa, "Collie"), False)
    told = [step.text for step in follow_ups(wa, team()).left]
    assert "Tell Albany 4.4 that the team's destination is Collie, on channel 227" in told


def test_a_new_crew_with_the_last_crews_phone_number_is_queried(wa, team):
    set_status(wa, team(), "assembled", NOW)
    units = [unit.model_copy(update={"drivers": (f"New {number}",)}) for number, unit in enumerate(UNITS)]
    change_over(wa, team(), NOW + timedelta(hours=11), "New 0", "", units)
    assert "Check the phone number of Albany 4.4" in [step.text for step in follow_ups(wa, team()).left]


def test_a_resting_crew_is_told_when_its_rest_is_whole(wa, team):
    set_status(wa, team(), "assembled", NOW - timedelta(hours=20))
    set_status(wa, team(), "resting", NOW - timedelta(hours=6))
    advice = rest_before_leaving(wa, team(), trip_of(wa, team()))
    assert advice.startswith(f"The crews are not rested until {wa.clock.stamp(NOW + timedelta(hours=3))}")
    texts = " | ".join(item.text for item in due_list(wa))
    assert "planned to leave before its rest ends" in texts and "to leave Albany" not in texts


def test_a_second_diversion_replaces_the_news_of_the_first_and_release_ends_it(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, what="Flat tyre", callsign="Albany 4.4", drops_out=True)
    for town in ("Collie", "Narrogin"):
        save_plan(wa, team(), trip_of(wa, team()).convoy, with_stops(wa, town), False)
    assert [step.text for step in follow_ups(wa, team()).left] == [
        "Tell your contact at Gingin that the team is not coming. It was to report to Ops, Gingin oval",
        "Tell Albany 4.4 that the team's destination is Narrogin, on channel 227",
        "Tell your contact at Collie that the team is not coming",
        "Tell your contact at Narrogin that the team is coming",
    ]
    account_for(wa, still_behind(wa)[0], "recovered", NOW)
    assert len(follow_ups(wa, team()).left) == 3
    set_status(wa, team(), "released", NOW)
    assert not follow_ups(wa, team()).left


def test_cards_printed_at_the_desk_do_not_reach_a_convoy_that_has_not_been_briefed_again(wa, team):
    note_cards_printed(wa, trip_of(wa, team()))
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    save_plan(wa, team(), trip_of(wa, team()).convoy, with_stops(wa, "Collie"), False)
    note_cards_printed(wa, trip_of(wa, team()))
    assert cards_are_out_of_date(wa, trip_of(wa, team()))


async def test_a_late_departure_asks_whether_the_crews_have_waited_since_the_assembly(wa, team):
    plan = with_stops(wa, "Gingin").replace(assembly="Albany station 08:00")
    save_plan(wa, team(), trip_of(wa, team()).convoy, plan, False)
    async with at(wa) as officer:
        await officer.press("f7 enter g")
        officer.sees("If the crews have waited since then, first set the status to assembled")


def test_a_late_departure_is_due_to_be_passed_on_until_the_team_arrives(wa, team):
    log_progress(wa, trip_of(wa, team()), 0, NOW + timedelta(hours=3))
    trip = trip_of(wa, team())
    [step] = follow_ups(wa, team()).left
    assert (
        step.text
        == f"Tell the crews, and your contact at Gingin, that the team's ETA is now {trip.table.when(trip.ahead[-1])}"
    )
    log_progress(wa, trip, trip.ahead[-1].number, trip.table.eta)
    assert not follow_ups(wa, team()).left


@pytest.mark.parametrize(("leaves_after", "needs_relief"), [(11, False), (18, True)])
def test_a_trip_home_ends_the_need_for_relief_only_if_it_starts_within_the_shift(
    wa, team, leaves_after, needs_relief
):
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    trip = trip_of(wa, team())
    log_progress(wa, trip, trip.ahead[-1].number, trip.table.eta)
    home = trip.plan.reversed().replace(depart=NOW + timedelta(hours=leaves_after))
    save_plan(wa, team(), new_convoy(team(), trip.convoy, home, homeward=True), home, True)
    assert any("ask for relief" in item.text for item in due_list(wa)) == needs_relief


def test_a_relief_that_should_have_come_is_chased(wa, team):
    set_status(wa, team(), "assembled", NOW)
    tick(wa, relief_of(wa, team()).steps, "left")
    wa.fixed_time = relief_of(wa, team()).arrives + timedelta(minutes=30)
    assert any("and no changeover is recorded" in item.text for item in due_list(wa))


def test_a_crew_left_behind_hears_whom_to_report_to_only_once_that_is_corrected(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, what="Flat tyre", callsign="Albany 4.4", drops_out=True)
    for report_to in ("Ops, Gingin oval", "Lee, Collie hall"):
        save_plan(
            wa,
            team(),
            trip_of(wa, team()).convoy,
            with_stops(wa, "Collie").replace(report_to=report_to),
            False,
        )
        [news] = [step.text for step in follow_ups(wa, team()).left if "Albany 4.4" in step.text]
        assert (report_to in news) == ("Collie" in report_to)


def test_cards_printed_for_another_departure_stay_out_of_date_on_the_road(wa, team):
    note_cards_printed(wa, trip_of(wa, team()))
    later = NOW + timedelta(hours=8)
    save_plan(
        wa, team(), trip_of(wa, team()).convoy, trip_of(wa, team()).convoy.plan.replace(depart=later), False
    )
    log_progress(wa, trip_of(wa, team()), 0, later)
    assert cards_are_out_of_date(wa, trip_of(wa, team()))


def test_the_paper_says_whose_long_day_it_is_when_most_of_the_crew_is_fresh(wa, team):
    set_status(wa, team(), "assembled", NOW - timedelta(hours=11))
    units = [
        UNITS[0].model_copy(update={"drivers": ("Max", "Kim")}),
        UNITS[1].model_copy(update={"drivers": ("Di",)}),
    ]
    change_over(wa, team(), NOW, "Max", "", units)
    trip = trip_of(wa, team())
    assert any(
        text.startswith("The duty day of Kim would") for text in review.warnings(trip.plan, trip.table)
    )


def news_for_those_behind(desk, team):
    return [step.text for step in follow_ups(desk, team()).left if step.text.startswith("Tell Albany 4.4")]


def test_the_trip_home_replaces_the_news_for_a_crew_that_is_behind(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, what="Flat tyre", callsign="Albany 4.4", drops_out=True)
    save_plan(wa, team(), trip_of(wa, team()).convoy, with_stops(wa, "Collie"), False)
    outward = trip_of(wa, team()).convoy
    home = new_convoy(team(), outward, outward.plan.reversed(), homeward=True)
    save_plan(wa, team(), home, home.plan, True)
    [news] = news_for_those_behind(wa, team)
    assert news.startswith("Tell Albany 4.4 that the team's destination is Albany")
    set_status(wa, team(), "returning", NOW)
    assert news_for_those_behind(wa, team) == ["Tell Albany 4.4 that the team is returning home"]


def test_a_crew_that_is_behind_is_to_be_told_of_a_new_leader_even_after_a_diversion(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, what="Flat tyre", callsign="Albany 4.4", drops_out=True)
    set_leader(wa, team(), "Kim", "0491 570 110", False)
    assert news_for_those_behind(wa, team)[0].endswith("and that Kim now leads, on 0491 570 110")
    save_plan(wa, team(), trip_of(wa, team()).convoy, with_stops(wa, "Collie"), False)
    [news] = news_for_those_behind(wa, team)
    assert "destination is Collie" in news and "Kim now leads" in news


def test_someone_collected_from_the_roadside_stays_listed_until_they_are_placed(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, what="Flat tyre", callsign="Albany 4.4", drops_out=True)
    pick_up(wa, still_behind(wa)[0], ["Bo"], NOW)
    texts = [step.text for step in follow_ups(wa, team()).left]
    assert texts == ["Add Bo to a vehicle's crew, or check that they get home"]


def test_the_hours_of_someone_who_stayed_on_are_not_given_as_the_whole_crews(wa, team):
    set_status(wa, team(), "assembled", NOW - timedelta(hours=16))
    units = [UNITS[0].model_copy(update={"drivers": ("Neo", "Kim")})]
    change_over(wa, team(), NOW - timedelta(hours=8), "Neo", "", units)
    assert [item.text for item in due_list(wa) if "ask for relief for the others" in item.text]
    set_status(wa, team(), "resting", NOW - timedelta(hours=2))
    trip = trip_of(wa, team())
    assert any(text.startswith("The duty day of Kim") for text in review.dangers(trip.plan, trip.table))


def test_a_new_departure_asks_for_the_assembly_to_be_checked(wa, team):
    plan = with_stops(wa, "Gingin").replace(assembly="Albany station 15:45")
    save_plan(wa, team(), trip_of(wa, team()).convoy, plan, False)
    later = plan.replace(depart=NOW + timedelta(hours=1))
    summary = save_plan(wa, team(), trip_of(wa, team()).convoy, later, False)
    assert summary.endswith("Check the assembly, which is still 'Albany station 15:45'")


async def test_resetting_a_form_can_be_undone(wa, team):
    async with at(wa) as officer:
        await officer.press("f7 enter c")
        await officer.answer(channel="231", fuel="Cards in each cab")
        await officer.press("ctrl+r")
        assert "Cards in each cab" not in officer.text
        await officer.press("ctrl+z")
        officer.sees("Cards in each cab", "231")


async def test_a_vehicles_later_row_can_be_kept_in_place_of_the_first(wa, tmp_path):
    sheet = tmp_path / "vehicles.csv"
    sheet.write_text("callsign,type,range_km\nNapier LT,LT,400\nNapier LT,LT,550\n", encoding="utf-8")
    async with at(wa) as officer:
        await officer.press("f7 v i")
        await officer.type(f"{sheet}\n")
        officer.sees("k keeps this row and leaves out")
        await officer.press("k enter")
    assert [vehicle.unit.range_km for vehicle in register(wa)] == [550]


def test_the_rest_of_the_crews_hours_are_not_hidden_behind_those_of_someone_who_stayed_on(wa, team):
    set_status(wa, team(), "assembled", NOW - timedelta(hours=22))
    units = [UNITS[0].model_copy(update={"drivers": ("Neo", "Kim")})]
    change_over(wa, team(), NOW - timedelta(hours=16), "Neo", "", units)
    set_status(wa, team(), "resting", NOW - timedelta(hours=6))
    trip = trip_of(wa, team())
    subjects = [text.partition(" would be ")[0] for text in review.dangers(trip.plan, trip.table)]
    assert {"Everyone else's duty day", "The duty day of Kim"} <= set(subjects)


def test_someone_taken_out_of_a_crew_away_from_home_stays_listed_until_they_are_put_back(wa, team):
    set_status(wa, team(), "at the incident", NOW)
    summary = set_units(wa, team(), "", [UNITS[0], UNITS[1].without("Bo")])
    assert summary.endswith("No longer in a crew: Bo")
    assert [step.text for step in follow_ups(wa, team()).left] == ["Check that Bo gets home"]
    set_units(wa, team(), "", UNITS)
    assert not follow_ups(wa, team()).left


def test_a_number_that_the_leader_shared_with_a_vehicle_left_behind_is_queried(wa, team):
    set_units(wa, team(), "", [UNITS[0].model_copy(update={"phone": "0491 570 110"}), UNITS[1]])
    details = {"callsign": "Car 1", "drops_out": True, "leader": "Pat", "rides_in": "Albany 4.4"}
    log_mishap(wa, team(), "breakdown", NOW, **details)
    [step] = follow_ups(wa, team()).left
    assert step.text == "Check whether the phone 0491 570 110 went on with Pat, or stayed with Car 1"


def test_a_finished_trips_briefing_keeps_the_crews_that_made_it(wa, team):
    trip = trip_of(wa, team())
    log_progress(wa, trip, trip.table.checkpoints[-1].number, NOW + timedelta(hours=7))
    units = [unit.model_copy(update={"drivers": (f"New {number}",)}) for number, unit in enumerate(UNITS)]
    change_over(wa, team(), NOW + timedelta(hours=11), "New 0", "", units)
    paper = as_text(trip_briefing(wa, trip_of(wa, team())))
    assert "Pat" in paper and "New 0" not in paper


def test_a_town_in_another_country_is_not_offered_as_the_spelling_of_a_home(wa, tmp_path):
    sheet = tmp_path / "vehicles.csv"
    sheet.write_text("callsign,type,home\nRedmond 1,4.4 Broadacre,Redmond\n", encoding="utf-8")
    assert not [note for note in read_vehicles(wa, sheet).notes if "mean Redmond" in note or "type" in note]


async def test_removing_a_stop_clears_the_roads_and_distance_of_the_leg_that_began_there(wa, team):
    legs = (Leg(to="Kojonup", via="Albany Hwy", km=158), Leg(to="Darkan", via="Coalfields Rd", km=95))
    save_plan(wa, team(), trip_of(wa, team()).convoy, Plan(origin="Albany", depart=NOW, legs=legs), False)
    async with at(wa) as officer:
        await officer.press("f7 enter c down down x")
        officer.sees("The leg to Darkan has a new start")
        await officer.press("ctrl+s")
    assert trip_of(wa, team()).plan.legs == (Leg(to="Darkan"),)


def test_after_a_diversion_the_relief_and_the_way_home_are_direct(wa, team):
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    legs = (Leg(to="Darkan", km=253), Leg(to="Manjimup", km=170))
    save_plan(wa, team(), trip_of(wa, team()).convoy, Plan(origin="Albany", depart=NOW, legs=legs), False)
    set_status(wa, team(), "at the incident", NOW)
    assert (
        relief_of(wa, team()).minutes == wa.travel(kmh=wa.site.convoy_kmh).minutes("Albany", "Manjimup") + 10
    )
    (direct, _), (retraced, _) = ways_back(wa, team(), trip_of(wa, team()).convoy)
    assert [leg.to for leg in direct.plan.legs] == ["Albany"] and direct.homeward and retraced.homeward


async def test_the_leaders_form_says_that_a_replaced_leader_stays_in_their_crew(wa, team):
    async with at(wa) as officer:
        await officer.press("f7 enter e")
        officer.sees("If replaced, Pat stays in the crew of Car 1")


async def test_a_leader_who_cannot_go_on_leaves_the_crew_and_is_to_be_seen_home(wa, team):
    set_status(wa, team(), "en route", NOW)
    assert "Pat" in team().units[0].drivers
    async with at(wa) as officer:
        await officer.press("f7 enter m")
        await officer.type("Leader")
        await officer.press("enter")
        await officer.answer(what="Ill", leader="Bo")
        await officer.press("ctrl+s")
    assert team().leader == "Bo" and "Pat" not in team().people.values()
    assert "Check that Pat gets home" in [step.text for step in follow_ups(wa, team()).left]


def test_a_crew_that_rejoins_during_the_teams_rest_is_named_as_the_one_that_is_not_rested(wa, team):
    set_status(wa, team(), "en route", NOW)
    log_mishap(wa, team(), "breakdown", NOW + timedelta(hours=1), callsign="Albany 4.4", drops_out=True)
    set_status(wa, team(), "resting", NOW + timedelta(hours=6))
    account_for(wa, still_behind(wa, team())[0], "rejoined", NOW + timedelta(hours=10))
    set_status(wa, team(), "at the incident", NOW + timedelta(hours=16))
    assert short_rest(wa, team()).startswith("Ann and Bo rested for under the site's 9 h")


def test_cards_for_a_diversion_are_good_once_it_is_briefed_and_bad_once_it_is_taken_back(wa, team):
    def send_to(destination):
        trip = trip_of(wa, team())
        legs = (*trip.plan.legs[:1], Leg(to=destination, via="Coalfields Hwy, Albany Hwy"))
        save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=legs), False)

    note_cards_printed(wa, trip_of(wa, team()))
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    send_to("Collie")
    note_cards_printed(wa, trip_of(wa, team()))
    tick(wa, departure_checks(wa, team(), trip_of(wa, team()).convoy), "briefing")
    assert not cards_are_out_of_date(wa, trip_of(wa, team()))
    paper = " ".join(as_text(trip_briefing(wa, trip_of(wa, team())).attachments[0]).split())
    assert "Via Albany Hwy, Coalfields Hwy, Albany Hwy." in paper
    send_to("Gingin")
    assert cards_are_out_of_date(wa, trip_of(wa, team()))


@pytest.mark.parametrize(
    ("assembly", "is_doubted"),
    [("Albany station 0530", True), ("Oval at 0530hrs", True), ("1215 Albany Hwy", False)],
)
def test_an_assembly_time_in_four_digits_is_checked_against_the_departure(wa, assembly, is_doubted):
    plan = with_stops(wa, "Gingin").replace(assembly=assembly)
    assert any(review.assembly_warnings(plan, timetable(plan, road_of(wa)))) == is_doubted


async def test_a_breaks_form_gives_the_arrival_that_the_list_does(wa, team):
    table = trip_of(wa, team()).table
    async with at(wa) as officer:
        await officer.press("f7 enter c")
        officer.app.screen.fields["legs"].widget.focus()
        await officer.press("down e")
        officer.sees(f"arriving {table.when(table.stages[1].arrives)}")


def test_a_copied_plan_keeps_the_warning_about_an_old_destination_that_it_still_names(wa):
    plan = with_stops(wa, "Gingin").replace(former_destinations=("Collie", "Perth"), welfare="Beds at Collie")
    assert plan.copied().former_destinations == ("Collie",)


async def test_a_forming_team_is_reminded_to_start_its_shift_once_its_assembly_time_comes(wa, team):
    convoy = trip_of(wa, team()).convoy
    assembly = f"Albany station, {wa.clock.time(NOW + timedelta(hours=1))}"
    save_plan(
        wa, team(), convoy, convoy.plan.replace(depart=NOW + timedelta(hours=2), assembly=assembly), False
    )
    trip = trip_of(wa, team())
    assert not list(review.assembly_reminders(trip.plan, trip.table))
    wa.fixed_time = NOW + timedelta(hours=1)
    async with at(wa) as officer:
        await officer.press("f7 enter")
        officer.sees("Set its status to assembled")


async def test_removing_a_break_leaves_the_next_where_it_was(wa, team):
    first, second, *_ = trip_of(wa, team()).plan.legs
    async with at(wa) as officer:
        await officer.press("f7 enter c enter enter x ctrl+s")
    kept = trip_of(wa, team()).plan.legs[0]
    assert (kept.to, kept.km) == (second.to, first.km + second.km)


def test_the_duty_log_says_that_a_vehicle_stayed_behind_and_where(wa, team):
    log_mishap(wa, team(), "breakdown", NOW, callsign="Albany 4.4", what="Tyre, at Kojonup", drops_out=True)
    assert read_log(wa, team().id)[-1].text.endswith("Albany 4.4. Tyre, at Kojonup. It stays behind")


def test_an_eta_that_slips_on_the_road_replaces_a_waiting_reminder_and_follows_one_that_was_done(wa, team):
    def waiting():
        return [step.text for step in follow_ups(wa, team()).left if "ETA" in step.text]

    def delay_by(minutes):
        log_mishap(wa, team(), "breakdown", NOW, delay=minutes)
        trip = trip_of(wa, team())
        return [
            f"Tell the crews, and your contact at Gingin, that the team's ETA is now {trip.table.when(trip.ahead[-1])}"
        ]

    log_progress(wa, trip_of(wa, team()), 0, NOW)
    delay_by(45)
    assert not waiting()
    for minutes in (45, 10):
        assert delay_by(minutes) == waiting()
    checklist = follow_ups(wa, team())
    tick(wa, checklist, next(key for key, step in checklist.steps.items() if "ETA" in step.text))
    delay_by(45)
    assert not waiting()
    assert delay_by(45) == waiting()


async def test_naming_a_break_on_a_leg_of_given_length_keeps_both_parts_roads_and_distances(wa, team):
    trip = trip_of(wa, team())
    legs = (
        Leg(to="150 km past Albany", km=150, via="Albany Hwy"),
        Leg(to="Gingin", km=350, via="Albany Hwy"),
    )
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=legs), False)
    async with at(wa) as officer:
        await officer.press("f7 enter c enter enter e")
        await officer.answer(to="Kojonup")
        await officer.press("ctrl+s ctrl+s")
    named = [(leg.to, leg.km, leg.via) for leg in trip_of(wa, team()).plan.legs]
    assert named == [("Kojonup", 150, "Albany Hwy"), ("Gingin", 350, "Albany Hwy")]


def test_refuelling_at_no_named_place_is_a_danger(wa, team):
    trip = trip_of(wa, team())
    legs = (Leg(to="250 km past Albany", km=250, refuel=True), Leg(to="Gingin", km=250))
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=legs), False)
    trip = trip_of(wa, team())
    warning = "The refuelling at 250 km past Albany is by the road. Name a place that has fuel"
    assert warning in dangers(trip.plan, trip.table)


def test_a_crew_that_reaches_its_rest_after_its_shift_is_not_overdue_all_night(wa, team):
    trip = trip_of(wa, team())
    legs = (Leg(to="Kojonup", stop_minutes=720), Leg(to="Gingin"))
    save_plan(wa, team(), trip.convoy, trip.plan.replace(legs=legs), False)
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    wa.fixed_time = NOW + timedelta(hours=13)
    log_progress(wa, trip_of(wa, team()), 1, wa.fixed_time)
    relief = relief_of(wa, team())
    assert relief.shift_ends < wa.fixed_time and relief.rests_at == "Kojonup"
    assert not any("shift ends" in item.text for item in due_list(wa))


def test_a_vehicle_that_goes_off_the_road_on_the_way_is_due(wa, team):
    log_progress(wa, trip_of(wa, team()), 0, NOW)
    car, *others = team().units
    with wa.store.change("Brakes"):
        wa.store.save(team().replace(units=(car.model_copy(update={"off_road": "Brakes"}), *others)))
    assert any(car.callsign in item.text and "Brakes" in item.text for item in due_list(wa))


@pytest.mark.parametrize(("hours_before", "is_set_aside"), [(3, True), (24, False)])
def test_a_planned_start_of_duty_gives_way_to_an_earlier_call_out(wa, team, hours_before, is_set_aside):
    planned = NOW + timedelta(hours=24)
    called_out = planned - timedelta(hours=hours_before)
    plan = trip_of(wa, team()).plan.replace(depart=planned + timedelta(hours=6), on_duty_since=planned)
    since = with_team(plan, team().replace(shift_start=called_out), 9).on_duty_since
    assert since == (called_out if is_set_aside else planned)


def test_tomorrow_is_counted_from_today_in_the_start_of_duty(wa):
    plan = Plan.model_validate(
        {"depart": "tomorrow 14:00", "on_duty_since": "tomorrow 08:00"}, context=road_of(wa)
    )
    assert plan.depart - plan.on_duty_since == timedelta(hours=6)
