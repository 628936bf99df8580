"""Briefing the next shift's plan before it starts, and who and what a warning bears on."""

from datetime import timedelta

import pytest

from models.incidents import notifying
from models.incidents.acknowledging import acknowledgements, how_to_reach, unacknowledged_warnings
from models.incidents.escape_routes import route_checks
from models.incidents.incident import update_incident
from models.incidents.overtaken import describe_corrections
from models.incidents.road_reports import bad_news_in_notice, is_named_in
from models.incidents.to_pass_on import untold_by_news
from models.incidents.warning_words import describe_warnings
from models.logbook.checklists import tick_the_rest
from models.overview.history import undo_last
from models.overview.undoing_calls import has_passed_calls
from tests.incidents.test_plans import authorise, due, opened, printed
from tests.support.driver import at


@pytest.fixture
def fire(desk):
    fire = opened(desk, sectors=[{"name": "Bravo", "commander": "Liz", "escape": "North on Mill Road"}])
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7", "sector": fire().sectors[0].id}])
    return fire


def send(desk, fire, kind, text, to):
    details = {"sender": "Kit", "recipients": to, "at": desk.clock.now()}
    return notifying.send_notice(desk, fire(), kind=kind, text=text, **details)


async def brief_next_shift(desk):
    async with at(desk) as officer:
        await officer.press("f8 enter n")
        officer.sees("w briefs IAP Summary v2, which starts Thu 8 Jan 20:00")
        await officer.press("w ctrl+s")


async def test_a_plan_that_was_briefed_before_its_shift_is_not_due_again_when_it_starts(desk, fire):
    authorise(desk, fire)
    night = authorise(desk, fire, next_period=True, objective="Withdraw")
    update = send(desk, fire, "Field Information Update", "Meals at 18:00", ["Dozer 7"])
    await brief_next_shift(desk)
    _, briefing = sorted(notifying.notices(desk, fire()), key=lambda each: each.version)
    assert briefing.text.startswith("IAP Summary v2 comes into force Thu 8 Jan 20:00.")
    assert "Withdraw" in briefing.text and briefing.version == night.version
    assert {each.id for each in notifying.notices_to_chase(desk, fire())} == {update.id, briefing.id}
    desk.fixed_time = night.content.start
    assert not notifying.change_untold(desk, fire())


async def test_an_early_briefing_is_out_of_date_once_its_plan_is_replaced(desk, fire):
    authorise(desk, fire)
    night = authorise(desk, fire, next_period=True)
    await brief_next_shift(desk)
    authorise(desk, fire, copy_of=night, objective="Withdraw")
    (briefing,) = notifying.notices(desk, fire())
    assert "The plan that it announces has been replaced" in describe_corrections(desk, fire(), briefing)
    assert notifying.waiting_to_be_briefed(desk, fire()).number == "3"


def test_a_warning_to_one_crew_is_for_its_commander_too(desk, fire):
    send(desk, fire, "Red Flag Warning", "Tree down", ["Dozer 7"])
    assert unacknowledged_warnings(desk, fire()) == {"Red Flag Warning 1": ["Dozer 7", "Sector Bravo"]}


@pytest.mark.parametrize(
    ("text", "is_named"),
    [("Fire across MILL RD", True), ("Mill Road is cut", True), ("Spotting at the mill", False)],
)
def test_a_road_is_found_however_it_is_shortened(text, is_named):
    assert is_named_in("North on Mill Road", text) == is_named


async def test_the_form_of_a_warning_points_out_the_escape_route_that_it_names(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter n n r")
        officer.sees("Does it cut an escape route? Sector Bravo: North on Mill Road")
        await officer.answer(text="Fire across Mill Rd")
        officer.sees("It names an escape route. Sector Bravo: North on Mill Road")


def test_a_route_that_a_warning_names_is_marked_and_due_until_it_is_changed(desk, fire):
    authorise(desk, fire)
    send(desk, fire, "Red Flag Warning", "Fire has crossed Mill Rd", ["Dozer 7"])
    to_change = "the route for Sector Bravo may be cut. Change it, or check that it is open"
    paper = printed(desk, fire, 1)
    assert "Mill Road (MAY BE CUT:" in paper and "named in Red Flag Warning 1)" in paper
    assert to_change in due(desk)
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update={"escape": "School Rd"})])
    send(desk, fire, "Red Flag Warning", "Bravo's escape route is now School Rd", ["Dozer 7"])
    assert "MAY BE CUT" not in printed(desk, fire, 1) and to_change not in due(desk)


def test_a_summary_with_no_page_for_each_sector_prints_their_escape_routes(desk, fire):
    authorise(desk, fire)
    assert "Bravo: North on Mill Road" in printed(desk, fire, 1)


async def test_a_route_stays_in_doubt_after_the_warning_until_it_is_checked_as_open(desk, fire):
    authorise(desk, fire)
    notifying.end_notice(desk, fire(), send(desk, fire, "Red Flag Warning", "Fire on Mill Rd", ["Dozer 7"]))
    assert "MAY BE CUT" in printed(desk, fire, 1)
    async with at(desk) as officer:
        await officer.press("f8 enter")
        officer.sees("Escape routes MAY BE CUT: Sector Bravo")
        await officer.press("e")
        officer.sees("In Red Flag Warning 1: Fire on Mill Rd")
        await officer.press("enter")
    assert "MAY BE CUT" not in printed(desk, fire, 1)
    send(desk, fire, "Field Information Update", "Mill Rd is blocked by a tree", ["Dozer 7"])
    assert len(route_checks(desk, fire()).left) == 1


@pytest.mark.parametrize(
    ("text", "action", "is_warning", "news"),
    [
        ("Meals are at Mill Rd. Gate Track is closed", "", False, "Gate Track is closed"),
        ("Mill Rd is now blocked", "", False, "Mill Rd is now blocked"),
        ("Mill Rd is no longer blocked. Crews are working down Gate Track", "", False, ""),
        ("Wind change", "Leave by Mill Rd", True, ""),
        ("Wind change", "Do not use Mill Rd", True, "Do not use Mill Rd"),
        ("Bravo's escape route is now Mill Rd down the hill", "", True, ""),
    ],
)
def test_only_trouble_on_a_road_is_bad_news(text, action, is_warning, news):
    assert bad_news_in_notice(text, action, is_warning) == news


def test_undoing_a_briefing_asks_if_it_was_heard_although_a_crew_has_no_leader(desk, fire):
    briefing = send(desk, fire, "Briefing", "Sector Bravo is closed", ["Sector Bravo", "Dozer 7"])
    tick_the_rest(desk, acknowledgements(desk, fire(), briefing))
    undo_last(desk.store)
    assert has_passed_calls(desk.store)


def change_bravo(desk, fire, **changes):
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update=changes)])


def test_a_crew_that_is_released_is_still_to_be_told_its_new_way_out(desk, fire):
    change_bravo(desk, fire, escape="School Lane")
    update_incident(
        desk, fire(), "", resources=[fire().resources[0].model_copy(update={"status": "released"})]
    )
    assert (
        "Dozer 7 (for the drive out)"
        in untold_by_news(desk, fire())["Bravo's escape route is now School Lane"]
    )


def test_a_warning_that_sends_crews_by_a_road_is_corrected_once_that_is_reported_blocked(desk, fire):
    details = {"sender": "Kit", "recipients": ["Sector Bravo"], "at": desk.clock.now()}
    notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", text="Wind", action="Go by School Lane", **details
    )
    assert "CORRECTION" not in describe_warnings(desk, fire())[0]
    send(desk, fire, "Field Information Update", "School Lane is blocked", ["Dozer 7"])
    assert "to take MAY BE CUT. In Field Information Update 1" in describe_warnings(desk, fire())[0]
    assert "Red Flag Warning 1 gives an order that no longer holds. End it, and issue another" in due(desk)


def test_an_old_channel_is_given_only_until_its_commander_has_the_new_one(desk, fire):
    change_bravo(desk, fire, channel="115")
    change_bravo(desk, fire, channel="111")
    assert how_to_reach(desk, fire())["Sector Bravo"] == "Liz, channel 111 (115 until told)"
    briefing = send(desk, fire, "Briefing", "Bravo's channel is now 111", ["Sector Bravo"])
    tick_the_rest(desk, acknowledgements(desk, fire(), briefing))
    assert how_to_reach(desk, fire())["Sector Bravo"] == "Liz, channel 111"


def test_trouble_in_the_situation_marks_an_escape_route_and_the_ambulances_even_once_written_over(desk, fire):
    authorise(desk, fire, medical="Meet the ambulance by Oval Rd")
    update_incident(desk, fire(), "", situation="400 ha. Mill Rd and Oval Rd are blocked")
    desk.fixed_time = desk.clock.now() + timedelta(hours=1)
    update_incident(desk, fire(), "", situation="500 ha")
    assert printed(desk, fire, 1).count("(MAY") == 2
    assert "the route for Sector Bravo and the medical plan may be cut" in " ".join(due(desk))
