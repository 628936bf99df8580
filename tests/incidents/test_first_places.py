"""A sector's first division and a crew's first sector are news, and so is only the right escape route."""

from datetime import timedelta

import pytest

from models.incidents import closing
from models.incidents import plan as plans
from models.incidents.incident import update_incident
from models.incidents.stages import stages
from models.incidents.to_pass_on import changes_to_pass_on, untold_by_news
from models.logbook.checklists import tick
from models.overview.history import next_to_undo, undo
from tests.incidents.test_plans import authorise, opened, printed
from tests.support.driver import at
from tests.support.making import NOW


@pytest.fixture
def fire(desk):
    sectors = [
        {"name": "Alpha", "commander": "Al", "escape": "Mill Lane"},
        {"name": "Bravo", "commander": "Bea", "escape": "Midland Hwy"},
    ]
    fire = opened(desk, sectors=sectors, divisions=[{"name": "East", "commander": "Di"}])
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7"}])
    return fire


def later(desk):
    desk.fixed_time = desk.clock.now() + timedelta(hours=1)


def change_alpha(desk, fire, **changes):
    later(desk)
    alpha, bravo = fire().sectors
    update_incident(desk, fire(), "", sectors=[alpha.model_copy(update=changes), bravo])


def send_dozer(desk, fire, sector):
    later(desk)
    (dozer,) = fire().resources
    update_incident(
        desk, fire(), "", resources=[dozer.model_copy(update={"sector": fire().sectors[sector].id})]
    )


def test_a_sectors_first_division_is_news_to_both_commanders(desk, fire):
    change_alpha(desk, fire, division="East")
    assert untold_by_news(desk, fire()) == {"Alpha's division is now East": ["Al", "Di"]}


@pytest.mark.parametrize(
    ("has_plan", "untold"), [(False, {}), (True, {"Dozer 7 has joined Alpha": ["Dozer 7", "Al"]})]
)
def test_a_waiting_crews_first_sector_is_news_once_there_is_a_plan(desk, fire, has_plan, untold):
    if has_plan:
        authorise(desk, fire)
    send_dozer(desk, fire, 0)
    assert untold_by_news(desk, fire()) == untold


def test_the_route_of_a_sector_that_a_crew_has_left_is_marked_as_only_for_driving_out(desk, fire):
    send_dozer(desk, fire, 0)
    change_alpha(desk, fire, escape="Samaria Rd")
    send_dozer(desk, fire, 1)
    told = "Tell Al and Dozer 7 (as it drives out): Alpha's escape route is now Samaria Rd"
    assert stages(desk, fire())[0].text.startswith(told)


def test_the_screen_counts_the_changes_that_closing_leaves_untold(desk, fire):
    change_alpha(desk, fire, escape="Samaria Rd", division="East")
    summary = closing.close(desk, fire(), NOW + timedelta(hours=1))
    assert "Samaria Rd" in summary
    assert closing.in_brief(summary).endswith("The log lists 2 changes that not everyone was told of")


def test_taking_a_crew_back_to_staging_is_news_to_it_and_its_commander(desk, fire):
    send_dozer(desk, fire, 1)
    later(desk)
    (dozer,) = fire().resources
    update_incident(desk, fire(), "", resources=[dozer.model_copy(update={"sector": "", "status": "staged"})])
    assert untold_by_news(desk, fire()) == {"Dozer 7 is no longer assigned to Bravo": ["Dozer 7", "Bea"]}


def test_an_earlier_change_is_no_news_to_a_new_commander_once_a_plan_has_it(desk, fire):
    change_alpha(desk, fire, division="East")
    change_alpha(desk, fire, commander="Ivy")
    assert untold_by_news(desk, fire())["Alpha's division is now East"] == ["Ivy", "Di"]
    authorise(desk, fire)
    assert untold_by_news(desk, fire())["Alpha's division is now East"] == ["Di"]


def test_a_new_phone_number_is_marked_in_the_plan_that_prints_the_old_one(desk, fire):
    change_alpha(desk, fire, phone="0491 570 313")
    authorise(desk, fire)
    change_alpha(desk, fire, phone="+61 491 570 313")
    assert "OUT OF DATE" not in printed(desk, fire, 1)
    change_alpha(desk, fire, phone="0491 579 888")
    paper = printed(desk, fire, 1)
    assert "Al has a new phone number" in paper and "0491 579 888 (CHANGED)" in paper
    assert "570 313" not in paper


async def test_undo_on_a_document_says_that_nothing_was_undone(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter t ctrl+z")
        officer.sees("Nothing was undone")


def tell_everyone(desk, fire):
    for key in list(changes_to_pass_on(desk, fire()).steps):
        checklist = changes_to_pass_on(desk, fire())
        if key not in checklist.ticks:
            tick(desk, checklist, key, told="Someone", at=desk.clock.now())


def test_a_crew_that_was_put_right_after_an_undo_stays_so_once_it_is_released(desk, fire):
    send_dozer(desk, fire, 0)
    change_alpha(desk, fire, escape="Samaria Rd")
    change = next_to_undo(desk.store)
    tell_everyone(desk, fire)
    undo(desk.store, change.id)
    assert untold_by_news(desk, fire()) == {"Alpha's escape route is now Mill Lane": ["Al", "Dozer 7"]}
    tell_everyone(desk, fire)
    later(desk)
    (dozer,) = fire().resources
    update_incident(desk, fire(), "", resources=[dozer.model_copy(update={"status": "released"})])
    assert list(untold_by_news(desk, fire())) == ["Dozer 7 is released"]


def test_a_safety_message_that_came_from_an_amendment_is_to_be_checked_in_the_next_period(desk, fire):
    day = authorise(desk, fire, safety="Falling trees")
    night = authorise(desk, fire, next_period=True)
    authorise(desk, fire, copy_of=day, safety="Wind change at 19:15")
    desk.fixed_time = night.content.end + timedelta(minutes=30)
    draft = plans.start_draft(desk, fire(), next_period=True)
    assert (
        plans.copied_safety(desk, fire(), draft)
        == "Its safety message is still that of an earlier shift. Check it"
    )


def test_a_sectors_new_division_is_marked_where_its_page_says_whom_it_reports_to(desk, fire):
    update_incident(desk, fire(), "", level=2)
    authorise(desk, fire)
    assert "(CHANGED)" not in printed(desk, fire, 1)
    change_alpha(desk, fire, division="East")
    assert "Division East: Di (CHANGED)" in printed(desk, fire, 1)
