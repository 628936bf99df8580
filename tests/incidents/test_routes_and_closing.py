"""A new escape route reaches its crews at once, and scaling down or closing leaves a true record."""

import pytest

from models.documents.text import as_text
from models.incidents import acknowledging, closing, control, distribution, notifying
from models.incidents import plan as plans
from models.incidents.assigning import assign, assignments
from models.incidents.documents import situation_report
from models.incidents.incident import update_incident
from models.incidents.plan_document import sector_extract
from models.incidents.to_pass_on import changes_to_pass_on, describe_news_to_pass_on
from models.logbook.checklists import tick
from models.overview.history import undo_last
from models.teams.naming import form_team
from tests.incidents.test_later_changes import change_north, warn
from tests.incidents.test_plans import authorise, due, opened, printed
from tests.support.driver import at
from tests.support.making import NOW, enrol, forecast, list_controller, moment

NORTH = {"name": "North", "commander": "Bob", "division": "Ridge", "escape": "Roes Rd"}
RIDGE = {"name": "Ridge", "commander": "Di", "point": "The hall"}
NEWS = "North's escape route is now Mill Track"


@pytest.fixture
def fire(desk):
    fire = opened(desk, level=2, sectors=[NORTH], divisions=[RIDGE])
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7", "sector": fire().sectors[0].id}])
    return fire


def waiting(desk, fire):
    return [(step.tell, step.text) for step in changes_to_pass_on(desk, fire()).left]


async def test_a_new_escape_route_is_due_at_once_and_starts_the_next_notice(desk, fire):
    change_north(desk, fire, escape="Mill Track")
    assert f"tell Bob, Dozer 7 and Di: {NEWS}" in due(desk)
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        officer.sees(NEWS)


def test_whoever_acknowledges_a_notice_of_the_news_is_not_to_be_told_again(desk, fire):
    change_north(desk, fire, escape="Mill Track")
    details = {"text": describe_news_to_pass_on(desk, fire()), "sender": "Kit", "at": NOW}
    notice = notifying.send_notice(desk, fire(), kind="Briefing", recipients=["North", "Dozer 7"], **details)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    assert waiting(desk, fire) == [("Dozer 7", NEWS), ("Di", NEWS)]


def test_a_route_that_is_taken_back_is_news_only_if_someone_was_told_of_it(desk, fire):
    change_north(desk, fire, escape="Mill Track")
    undo_last(desk.store)
    assert waiting(desk, fire) == []
    change_north(desk, fire, escape="Mill Track")
    checklist = changes_to_pass_on(desk, fire())
    tick(desk, checklist, next(iter(checklist.steps)), told="Bob")
    change_north(desk, fire, escape="Roes Rd")
    assert ("Bob", "North's escape route is now Roes Rd") in waiting(desk, fire)


def test_a_warning_to_one_sector_is_for_its_divisions_commander_but_not_the_other_sectors(desk, fire):
    south = {"name": "South", "commander": "Sue", "division": "Ridge"}
    update_incident(desk, fire(), "", sectors=[*fire().sectors, south])
    notice = warn(desk, fire)
    assert acknowledging.unacknowledged_warnings(desk, fire())[notice.name] == [
        "Sector North",
        "Dozer 7",
        "Division Ridge",
    ]


@pytest.mark.parametrize("point", ["", "The oval"])
def test_going_down_from_level_3_does_not_bring_back_the_first_operations_point(desk, fire, point):
    centre = {"centre": "Benalla", "centre_state": "fully operational", "at_centre": True}
    update_incident(desk, fire(), "", level=3, point="Roes Rd gate", **centre)
    control.reclassify(desk, fire(), 2, "Rae", "Commander", True, NOW, point=point)
    assert ("Operations point", point) in fire().places()


def test_a_closed_incident_keeps_the_record_of_who_was_given_the_plan(desk, fire):
    distribution.give(desk, fire(), authorise(desk, fire), "Dozer 7")
    closing.close(desk, fire(), moment("8 18:00"), release_others=True)
    assert [each.name for each in distribution.holders(desk, fire()) if each.copy] == ["Dozer 7"]


async def test_naming_a_new_commander_clears_the_last_ones_phone_in_the_form(desk, fire):
    change_north(desk, fire, phone="0491 570 156")
    async with at(desk) as officer:
        await officer.press("f8 enter g e")
        officer.sees("0491 570 156")
        await officer.answer(commander="Ben")
        officer.sees_no("0491 570 156")


async def test_closing_a_sector_keeps_its_new_escape_route_on_paper_and_on_the_list(desk, fire):
    plan = authorise(desk, fire)
    desk.fixed_time = moment("8 17:00")
    change_north(desk, fire, escape="Mill Track")
    desk.fixed_time = moment("8 17:05")
    update_incident(desk, fire(), "", sectors=[], resources=[{"name": "Dozer 7"}])
    assert {("Bob", NEWS), ("Dozer 7", NEWS)} <= set(waiting(desk, fire))
    north = plan.content.structure.sectors[0]
    extract = " ".join(as_text(sector_extract(desk, fire(), plan, north)).split())
    assert NEWS in extract and "CHANGED since this plan, and now: Mill" in extract
    assert "Roes Rd" not in extract
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        officer.sees(f"Sector North is closed. {NEWS}.", "Dozer 7 and Bob")


def test_a_team_that_is_moved_out_is_still_to_be_told_the_way_out(desk, fire):
    team = form_team(desk, "strike-team", "Hume", "Lee")
    assign(desk, fire(), team, None, fire().sectors[0].id)
    change_north(desk, fire, escape="Mill Track")
    assign(desk, fire(), team, assignments(desk)[team.id], "")
    assert (team.name, NEWS) in waiting(desk, fire)


def test_a_closed_incidents_report_names_every_resource_that_is_not_yet_released(desk, fire):
    team = form_team(desk, "strike-team", "Hume", "Lee")
    assign(desk, fire(), team, None, "")
    closing.close(desk, fire(), moment("8 18:00"))
    assert f"{team.name} and Dozer 7." in as_text(situation_report(desk, fire()))


def test_undoing_a_slip_does_not_bring_back_a_call_that_was_made(desk, fire):
    change_north(desk, fire, escape="Mill Track")
    checklist = changes_to_pass_on(desk, fire())
    tick(desk, checklist, next(iter(checklist.steps)), told="Bob")
    change_north(desk, fire, escape="A slip")
    undo_last(desk.store)
    team = form_team(desk, "strike-team", "Hume", "Lee")
    assign(desk, fire(), team, None, "")
    assign(desk, fire(), team, assignments(desk)[team.id], fire().sectors[0].id)
    undo_last(desk.store)
    assert waiting(desk, fire) == [("Dozer 7", NEWS), ("Di", NEWS)]


def test_a_new_channel_is_to_be_passed_on_and_is_marked_on_the_plan(desk, fire):
    change_north(desk, fire, channel="111")
    authorise(desk, fire)
    change_north(desk, fire, channel="115", commander="Ben")
    assert ("Dozer 7", "North's channel is now 115") in waiting(desk, fire)
    paper = printed(desk, fire, 1)
    assert "Channel: 115 (CHANGED)" in paper and "Sector North: Ben (CHANGED)" in paper


def test_the_night_plans_safety_box_gives_the_days_amendment_and_not_the_withdrawn_words(desk, fire):
    day = authorise(desk, fire, safety="Escape north by the highway")
    authorise(desk, fire, next_period=True)
    authorise(desk, fire, copy_of=day, safety="The highway is closed")
    paper = printed(desk, fire, 2)
    assert "Safety of personnel: CHANGED since this plan, and now: The highway is closed" in paper
    assert "Escape north" not in paper


async def test_empty_regions_give_their_room_to_a_long_due_list(desk, fire):
    change_north(desk, fire, escape="Mill Track")
    async with at(desk) as officer:
        officer.sees("↓ other regions", "the centre is not yet established")


def test_a_sectors_commander_is_to_be_told_that_their_division_has_closed(desk, fire):
    north = fire().sectors[0].model_copy(update={"division": ""})
    update_incident(desk, fire(), "", sectors=[north], divisions=[])
    assert waiting(desk, fire) == [("Di", "Division Ridge is closed"), ("Bob", "North is now in no division")]


def test_a_divisions_new_commander_is_not_given_old_news(desk, fire):
    update_incident(desk, fire(), "", sectors=[], resources=[])
    update_incident(desk, fire(), "", divisions=[fire().divisions[0].model_copy(update={"commander": "Ned"})])
    assert waiting(desk, fire) == [("Bob", "Sector North is closed"), ("Di", "Ridge's commander is now Ned")]


def test_a_containment_time_from_before_an_escalation_is_not_put_in_the_plan(desk, fire):
    assert plans.start_draft(desk, fire()).content.duration.startswith("Containment is expected by")
    undo_last(desk.store)
    control.reclassify(desk, fire(), 3, "Rae", "Commander", True, NOW)
    assert not plans.start_draft(desk, fire()).content.duration


async def test_one_enter_too_many_does_not_untick_the_last_acknowledgement(desk, fire):
    warn(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter n enter enter enter enter enter")
        officer.sees("Untick this one?")
        await officer.press("enter")
    assert not acknowledging.unacknowledged_warnings(desk, fire())


@pytest.mark.parametrize("has_ended", [False, True])
def test_closing_a_sector_does_not_excuse_its_new_commander_from_a_warning(desk, fire, has_ended):
    notice = warn(desk, fire)
    for name in ("Sector North", "Dozer 7", "Division Ridge"):
        tick(desk, acknowledging.acknowledgements(desk, fire(), notice), name)
    desk.fixed_time = moment("8 17:00")
    change_north(desk, fire, commander="Ned")
    desk.fixed_time = moment("8 18:00")
    update_incident(desk, fire(), "", sectors=[], resources=[{"name": "Dozer 7"}])
    desk.fixed_time = moment("8 19:00")
    if has_ended:
        notifying.end_notice(desk, fire(), notice)
    assert acknowledging.unacknowledged_warnings(desk, fire()) == {notice.name: ["Sector North"]}
    assert "Division Ridge" in acknowledging.acknowledgements(desk, fire(), notice).ticks


def test_a_new_task_is_marked_on_its_commanders_page(desk, fire):
    change_north(desk, fire, task="Hold the flank")
    authorise(desk, fire)
    change_north(desk, fire, task="Withdraw")
    paper = printed(desk, fire, 1)
    assert "TASK CHANGED since this plan, and now: Withdraw" in paper and "Hold the flank" not in paper


async def test_a_regional_site_with_much_due_sees_other_regions_only_when_it_goes_to_them(desk, fire):
    desk.save_site(desk.site.replace(region="Hume"))
    enrol(desk, "Ida", "IC3")
    forecast(desk, "Hume", fbi=45)
    list_controller(desk)
    change_north(desk, fire, escape="Mill Track")
    async with at(desk) as officer:
        officer.sees("↓ other regions")
        officer.sees_no("Barwon")
        await officer.press("down")
        officer.sees("▸Barwon")
        await officer.press("up")
        officer.sees_no("Barwon")
