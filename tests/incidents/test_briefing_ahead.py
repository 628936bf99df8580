"""Briefing the next shift's plan before it starts, and who has to hear a notice."""

import pytest

from models.incidents import notifying
from models.incidents.acknowledging import acknowledgements, how_to_reach, unacknowledged_warnings
from models.incidents.incident import update_incident
from models.incidents.overtaken import describe_corrections
from models.logbook.checklists import tick_the_rest
from models.overview.history import undo_last
from models.overview.undoing_calls import has_passed_calls
from tests.incidents.test_plans import authorise, opened
from tests.support.driver import at
from tests.support.making import moment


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


def test_undoing_a_briefing_asks_if_it_was_heard_although_a_crew_has_no_leader(desk, fire):
    briefing = send(desk, fire, "Briefing", "Sector Bravo is closed", ["Sector Bravo", "Dozer 7"])
    tick_the_rest(desk, acknowledgements(desk, fire(), briefing))
    undo_last(desk.store)
    assert has_passed_calls(desk.store)


def change_bravo(desk, fire, **changes):
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update=changes)])


def test_an_old_channel_is_given_only_until_its_commander_has_the_new_one(desk, fire):
    change_bravo(desk, fire, channel="115")
    change_bravo(desk, fire, channel="111")
    assert how_to_reach(desk, fire())["Sector Bravo"] == "Liz, channel 111 (115 until told)"
    briefing = send(desk, fire, "Briefing", "Bravo's channel is now 111", ["Sector Bravo"])
    tick_the_rest(desk, acknowledgements(desk, fire(), briefing))
    assert how_to_reach(desk, fire())["Sector Bravo"] == "Liz, channel 111"


async def test_a_notice_that_is_undone_leaves_nobody_to_tick(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter n n r")
        await officer.answer(text="Wind change")
        await officer.press("ctrl+s ctrl+z")
        officer.sees("Undid: Kit issued Red Flag Warning 1")
        officer.sees_no("Sector Bravo has acknowledged")
        await officer.press("enter escape")
        officer.sees("There are none")


async def test_an_early_briefings_weather_is_doubted_after_a_warning_of_the_wind(desk, fire):
    authorise(desk, fire)
    authorise(desk, fire, next_period=True, weather="SW change at 21:00")
    await brief_next_shift(desk)
    (briefing,) = notifying.notices(desk, fire())
    assert not describe_corrections(desk, fire(), briefing)
    desk.fixed_time = moment("8 18:00")
    send(desk, fire, "Red Flag Warning", "Wind change at 19:30", ["Dozer 7"])
    doubt = "Its weather was given before Red Flag Warning 1: Wind change at 19:30"
    assert doubt in describe_corrections(desk, fire(), briefing)
