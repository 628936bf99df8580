"""Briefing the next shift's plan before it starts, and who and what a warning bears on."""

import pytest

from models.incidents import notifying
from models.incidents.acknowledging import unacknowledged_warnings
from models.incidents.escape_routes import EscapeRoute
from models.incidents.incident import update_incident
from models.incidents.overtaken import describe_corrections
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
    assert EscapeRoute("Sector Bravo", "North on Mill Road").is_named_in(text) == is_named


async def test_the_form_of_a_warning_points_out_the_escape_route_that_it_names(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter n n r")
        officer.sees("Does it cut an escape route? Sector Bravo: North on Mill Road")
        await officer.answer(text="Fire across Mill Rd")
        officer.sees("It names an escape route. Sector Bravo: North on Mill Road")


def test_a_route_that_a_warning_names_is_marked_and_due_until_it_is_changed(desk, fire):
    authorise(desk, fire)
    send(desk, fire, "Red Flag Warning", "Fire has crossed Mill Rd", ["Dozer 7"])
    to_change = "a warning names the escape route of Sector Bravo. Change it if it is cut"
    paper = printed(desk, fire, 1)
    assert "Mill Road (MAY BE CUT:" in paper and "named in Red Flag Warning 1)" in paper
    assert to_change in due(desk)
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update={"escape": "School Rd"})])
    send(desk, fire, "Red Flag Warning", "Bravo's escape route is now School Rd", ["Dozer 7"])
    assert "MAY BE CUT" not in printed(desk, fire, 1) and to_change not in due(desk)


def test_a_summary_with_no_page_for_each_sector_prints_their_escape_routes(desk, fire):
    authorise(desk, fire)
    assert "Bravo: North on Mill Road" in printed(desk, fire, 1)
