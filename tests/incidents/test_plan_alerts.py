"""Where on a printed plan each alert goes."""

from datetime import timedelta

import pytest

from models.documents.text import as_text
from models.incidents.closing import close
from models.incidents.escape_routes import (
    report_against,
    route_checks,
    routes_in_doubt,
    routes_in_doubt_for_draft,
)
from models.incidents.handovers import left_to_settle
from models.incidents.incident import update_incident
from models.incidents.notifying import send_notice
from models.incidents.old_places import old_places_in_plan
from models.incidents.plan import as_it_stands, edit_draft, start_draft
from models.incidents.plan_document import sector_extract
from models.incidents.to_pass_on import changes_to_pass_on, describe_news_to_pass_on
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_warnings
from tests.incidents.test_amendments import hand_over
from tests.incidents.test_briefing_ahead import send
from tests.incidents.test_plans import authorise, due, opened, printed
from tests.support.driver import at

ELSEWHERE = "DANGERS ELSEWHERE AT THIS INCIDENT"


@pytest.fixture
def fire(desk):
    sectors = [
        {"name": "Alpha", "commander": "Ann", "channel": "115", "escape": "South on Ridge Road"},
        {"name": "Bravo", "commander": "Liz", "channel": "116", "escape": "North on Mill Road"},
    ]
    fire = opened(desk, sectors=sectors)
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7", "sector": fire().sectors[1].id}])
    return fire


def extract(desk, fire, name):
    plan = plan_in(desk, fire(), "current")
    sector = next(each for each in plan.content.structure.sectors if each.name == name)
    return " ".join(as_text(sector_extract(desk, fire(), plan, sector)).split())


def head_of(page):
    return page.partition("Assignment:")[0]


@pytest.mark.parametrize("warned", ["Sector Bravo", "Dozer 7"])
def test_a_commanders_page_leads_with_their_own_dangers_and_lists_the_others(desk, fire, warned):
    authorise(desk, fire)
    send(desk, fire, "Red Flag Warning", "Fire has crossed Mill Rd", [warned])
    bravo, alpha = extract(desk, fire, "Bravo"), extract(desk, fire, "Alpha")
    assert "Sector Bravo MAY BE CUT" in head_of(bravo) and "Warning 1 is in force" in head_of(bravo)
    assert ELSEWHERE not in bravo
    assert "!" not in head_of(alpha)
    elsewhere = alpha.partition(ELSEWHERE)[2]
    assert "Sector Bravo MAY BE CUT" in elsewhere and "Warning 1 is in force" in elsewhere


def test_a_doubt_about_the_whole_incidents_route_leads_every_page(desk, fire):
    authorise(desk, fire, escape="Out by Station Street")
    send(desk, fire, "Red Flag Warning", "Station St is blocked", ["Sector Bravo"])
    assert "the whole incident MAY BE CUT" in head_of(extract(desk, fire, "Alpha"))


def test_a_doubt_about_the_weather_is_said_once_with_the_weather(desk, fire):
    authorise(desk, fire, weather="Light northerly")
    send(desk, fire, "Field Information Update", "Wind change at 18:00", ["Sector Bravo"])
    page = extract(desk, fire, "Alpha")
    assert "!" not in head_of(page)
    assert (
        "WEATHER AND FIRE BEHAVIOUR ! This plan's weather was written before Field Information Update 1"
        in page
    )
    assert page.count("Wind change") == 1


def test_an_old_channel_in_a_plans_words_is_pointed_out(desk, fire):
    authorise(desk, fire, medical="Call Liz on ch 116", execution="116 houses are at risk")
    alpha, bravo = fire().sectors
    update_incident(desk, fire(), "", sectors=[alpha, bravo.model_copy(update={"channel": "120"})])
    assert "but channel 116 is still named under Medical plan." in printed(desk, fire, 1)


@pytest.fixture
def east(desk, fire):
    sectors = [each.model_copy(update={"division": "East"}) for each in fire().sectors]
    update_incident(desk, fire(), "", sectors=sectors, divisions=[{"name": "East", "commander": "Eve"}])


async def test_replacing_a_sectors_warning_does_not_widen_it_to_its_division(desk, fire, east):
    send(desk, fire, "Red Flag Warning", "Trees falling", ["Sector Alpha"])
    async with at(desk) as officer:
        await officer.press("f8 enter n e down down down enter")
        await officer.answer(action="Withdraw")
        await officer.press("ctrl+s")
    (warning,) = describe_warnings(desk, fire())
    assert warning.startswith("Red Flag Warning 2")
    assert "only for Sector Alpha and the commander of Division East:" in warning


async def test_a_warnings_form_names_all_who_are_in_a_division(desk, fire, east):
    update_incident(desk, fire(), "", sectors=[*fire().sectors, {"name": "Charlie"}])
    async with at(desk) as officer:
        await officer.press("f8 enter n n r")
        await officer.answer(text="Trees falling", recipients="East")
        officer.sees("Only to Division East, Sector Alpha, Sector Bravo and Dozer 7.")


def test_a_draft_that_has_changed_a_doubted_route_is_not_doubted(desk, fire):
    plan = authorise(desk, fire, medical="By Hospital Rd")
    update_incident(desk, fire(), "", situation="Hospital Rd is cut")
    assert routes_in_doubt_for_draft(desk, fire(), plan.content) == ["the medical plan"]
    assert not routes_in_doubt_for_draft(desk, fire(), plan.content.model_copy(update={"medical": "By air"}))


def test_a_new_route_by_a_road_that_was_reported_cut_is_doubted(desk, fire):
    update_incident(desk, fire(), "", situation="Ridge Rd is cut")
    assert report_against(desk, fire(), "By Ridge Rd", "By Mill Rd").words == "Ridge Rd is cut"
    assert not report_against(desk, fire(), "South by Ridge Rd", "By Ridge Rd")


def test_an_operations_point_that_division_points_replace_is_found_in_the_medical_plan(desk, fire):
    update_incident(
        desk,
        fire(),
        "",
        level=2,
        at_centre=True,
        centre="Benalla",
        centre_state="established",
        point="Mill Hall",
    )
    plan = authorise(desk, fire, medical="Meet the ambulance at Mill Hall")
    update_incident(desk, fire(), "", level=3, divisions=[{"name": "North", "point": "Ridge Oval"}])
    assert old_places_in_plan(desk, fire(), plan.content) == [
        "The operations point is no longer Mill Hall, which is still named under Medical plan"
    ]


def test_an_old_command_channel_is_found_in_the_medical_plan(desk, fire):
    authorise(desk, fire, command="Command on channel 101", medical="Call Ops on channel 101")
    plan = authorise(desk, fire, command="Command on channel 105")
    assert old_places_in_plan(desk, fire(), plan.content) == [
        "Command is no longer on channel 101, which is still named under Medical plan"
    ]


def test_a_draft_follows_the_hours_to_contain_unless_its_duration_was_typed(desk, fire):
    def expected(hours):
        return f"Containment is expected by {desk.clock.stamp(fire().reported + timedelta(hours=hours))}"

    update_incident(desk, fire(), "", contain_hours=8)
    assert authorise(desk, fire).content.duration == expected(8)
    update_incident(desk, fire(), "", contain_hours=60)
    draft = start_draft(desk, fire(), next_period=True)
    assert draft.content.duration == expected(60)
    update_incident(desk, fire(), "", contain_hours=70)
    assert as_it_stands(desk, fire(), draft).duration == expected(70)
    edit_draft(desk, draft, duration="Containment is expected by the weekend")
    assert as_it_stands(desk, fire(), plan_in(desk, fire(), "draft")).duration.endswith("the weekend")


def test_a_strategy_that_a_handover_replaced_is_queried_until_it_is_changed(desk, fire):
    earlier = authorise(desk, fire, strategies=[{"text": "Direct attack"}], execution="")
    hand_over(desk, fire, execution="Asset protection")
    draft = start_draft(desk, fire())
    remark = "Its strategy is still the old one. The last handover said: Asset protection"
    assert remark in left_to_settle(desk, fire(), earlier, draft.content)
    edit_draft(desk, draft, strategies=[{"text": "Protect assets"}])
    assert remark not in left_to_settle(desk, fire(), earlier, plan_in(desk, fire(), "draft").content)


def test_news_of_a_road_that_each_handover_repeats_is_checked_once(desk, fire):
    for incoming in ("Carl", "Dee"):
        hand_over(desk, fire, incoming, situation="Fire has crossed Mill Rd")
    assert len(route_checks(desk, fire()).steps) == 1


def test_a_commander_who_takes_control_at_the_centre_is_to_be_replaced(desk, fire):
    update_incident(desk, fire(), "", level=2, at_centre=True, centre="Benalla", centre_state="established")
    assert not any("still a commander" in text for text in due(desk))
    update_incident(desk, fire(), "", controller="Ann")
    assert any("Ann is the controller, and is still a commander" in text for text in due(desk))


def test_a_channel_that_only_a_handover_replaced_is_found_in_the_medical_plan(desk, fire):
    authorise(desk, fire, command="Command on channel 101", medical="Call Ops on channel 101")
    hand_over(desk, fire, command="Command channel 110 from now")
    assert "Command is no longer on channel 101, which is still named under Medical plan" in printed(
        desk, fire, 1
    )


def test_danger_at_the_staging_area_is_flagged(desk, fire):
    update_incident(desk, fire(), "", staging="Gellibrand oval")
    send(desk, fire, "Red Flag Warning", "Gellibrand oval is under ember attack", ["Sector Bravo"])
    assert routes_in_doubt(desk, fire()) == ["the staging area"]


def test_closing_an_incident_names_the_routes_that_are_still_in_doubt(desk, fire):
    send(desk, fire, "Field Information Update", "Mill Rd is blocked", ["Sector Bravo"])
    summary = close(desk, fire(), desk.clock.now())
    assert "Tell those driving out that the route for Sector Bravo MAY BE CUT" in summary


def test_a_sector_that_joins_a_division_is_given_its_commander_channel_and_point(desk, fire):
    east = {"name": "East", "commander": "Eve", "channel": "120", "point": "Ridge Hall"}
    update_incident(desk, fire(), "", level=3, divisions=[east])
    sectors = [each.model_copy(update={"division": "East"}) for each in fire().sectors]
    update_incident(desk, fire(), "", sectors=sectors)
    orders = "Division East. Commander Eve. Channel 120. Point Ridge Hall"
    assert describe_news_to_pass_on(desk, fire()).count(orders) == 1
    assert any(orders in step.note for step in changes_to_pass_on(desk, fire()).left if step.tell == "Ann")


def test_a_commander_who_never_acknowledged_a_warning_is_checked_on_after_being_replaced(desk, fire):
    now = desk.clock.now()
    details = {"kind": "Red Flag Warning", "text": "Wind change", "until": now + timedelta(hours=3)}
    send_notice(desk, fire(), **details, recipients=["Sector Alpha"], sender="Kit", at=now)
    desk.fixed_time = now + timedelta(hours=1)
    alpha, bravo = fire().sectors
    update_incident(desk, fire(), "", sectors=[alpha.model_copy(update={"commander": "Nina"}), bravo])
    desk.fixed_time = now + timedelta(hours=4)
    assert any("Sector Alpha (ring Nina, and Ann, who held it at first)" in text for text in due(desk))


def test_an_old_plan_does_not_await_a_resource_that_has_arrived_and_been_placed(desk, fire):
    tanker = {"name": "Tanker 2", "status": "en route", "eta": desk.clock.now() + timedelta(hours=1)}
    update_incident(desk, fire(), "", resources=[tanker])
    authorise(desk, fire)
    placed = fire().resources[0].model_copy(update={"status": "assigned", "sector": fire().sectors[0].id})
    update_incident(desk, fire(), "", resources=[placed])
    desk.fixed_time = desk.clock.now() + timedelta(hours=2)
    paper = printed(desk, fire, 1)
    assert "MOVED to Sector" in paper and "PASSED" not in paper
