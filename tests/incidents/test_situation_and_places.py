"""The latest situation stands, and an out-of-date plan marks every place and resource that has changed."""

import pytest

from models.documents.text import as_text
from models.incidents import closing, control, notifying
from models.incidents import plan as plans
from models.incidents.acknowledging import acknowledgements
from models.incidents.documents import notice_document, situation_report
from models.incidents.incident import dated_situation, update_incident
from models.incidents.out_of_date import changes_since, plan_news
from models.incidents.to_pass_on import changes_to_pass_on
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_warnings
from models.logbook.checklists import tick
from models.overview.history import undo_last
from tests.incidents.test_later_changes import change_north, warn
from tests.incidents.test_plans import authorise, due, opened, printed
from tests.support.driver import at
from tests.support.making import moment
from tui.screens.incidents.transfer import TransferForm

SECTORS = [
    {"name": "North", "commander": "Bob", "division": "Ridge"},
    {"name": "South", "commander": "Sue", "division": "Ridge"},
]
RIDGE = {"name": "Ridge", "commander": "Di", "point": "The hall"}
LATER = "400 ha, running NE (written Thu 8 Jan 17:00)"


@pytest.fixture
def fire(desk):
    fire = opened(desk, level=2, sectors=SECTORS, divisions=[RIDGE], staging="The oval")
    dozer = {"name": "Dozer 7", "sector": fire().sectors[0].id, "leader": "Jo"}
    update_incident(desk, fire(), "", resources=[dozer, {"name": "Grader", "status": "en route"}])
    return fire


def fire_grows(desk, fire):
    desk.fixed_time = moment("8 17:00")
    update_incident(desk, fire(), "", situation="400 ha, running NE")


def test_amending_this_shift_while_the_next_waits_keeps_the_latest_situation_and_its_time(desk, fire):
    first = authorise(desk, fire, situation="20 ha")
    fire_grows(desk, fire)
    assert f"The incident's situation is newer than this plan's: {LATER}" in printed(desk, fire, 1)
    authorise(desk, fire, next_period=True)
    desk.fixed_time = moment("8 18:00")
    amendment = authorise(desk, fire, copy_of=first, safety="Powerlines down")
    assert amendment.content.situation == "400 ha, running NE"
    assert dated_situation(desk, fire()) == LATER


def test_a_draft_that_was_started_earlier_does_not_put_its_older_situation_back(desk, fire):
    draft = plans.start_draft(desk, fire())
    plans.edit_draft(desk, draft, situation="20 ha", objective="Hold it", strategies=[{"text": "Flank it"}])
    fire_grows(desk, fire)
    draft = plan_in(desk, fire(), "draft")
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, fire().controller, desk.clock.now(), despite=True)
    assert dated_situation(desk, fire()) == LATER
    assert LATER in printed(desk, fire, 1)


def test_a_situation_that_an_undo_brings_back_keeps_its_own_time(desk, fire):
    fire_grows(desk, fire)
    desk.fixed_time = moment("8 19:00")
    update_incident(desk, fire(), "", situation="Meant for another fire")
    undo_last(desk.store)
    assert dated_situation(desk, fire()) == LATER


def test_a_plan_marks_a_new_staging_area_point_leader_and_sector_in_their_places(desk, fire):
    authorise(desk, fire)
    dozer, grader = fire().resources
    update_incident(
        desk,
        fire(),
        "",
        staging="The airport",
        divisions=[fire().divisions[0].model_copy(update={"point": "The pub"})],
        resources=[dozer.model_copy(update={"sector": fire().sectors[1].id, "leader": "Bo"}), grader],
    )
    text = printed(desk, fire, 1)
    for stale in ("The oval", "The hall", " Jo "):
        assert stale not in text
    for mark in ("The airport (CHANGED)", "Bo (CHANGED)", "Dozer 7 (MOVED to", "Dozer 7 (JOINED)"):
        assert mark in text


def test_a_new_staging_area_is_news_to_those_on_their_way_and_a_new_point_to_its_division(desk, fire):
    point = fire().divisions[0].model_copy(update={"point": "The pub"})
    update_incident(desk, fire(), "", staging="The airport", divisions=[point])
    assert {(step.tell, step.text) for step in changes_to_pass_on(desk, fire()).left} == {
        ("Grader", "The staging area is now The airport"),
        *((name, "Ridge's division point is now The pub") for name in ("Di", "Bob", "Sue")),
    }


def test_a_warning_to_a_sector_says_that_it_is_for_its_divisions_commander(desk, fire):
    warn(desk, fire)
    (sentence,) = describe_warnings(desk, fire())
    assert "and the commander of Division Ridge" in sentence


def test_the_first_transfer_at_a_higher_level_is_told_with_that_level(desk, fire):
    def hand_to(name):
        briefing = dict.fromkeys(control.SMEACS, "nil")
        control.transfer_control(desk, fire(), incoming=name, at=desk.clock.now(), briefing=briefing)
        return control.latest_telling(desk, fire()).title

    assert hand_to("Fay") == "Fay controls Longwood, at Level 2"
    assert hand_to("Gil") == "Gil controls Longwood"


async def test_a_briefing_is_not_acknowledged_by_all_once_a_post_changes_hands(desk, fire):
    details = {"text": "Wind change at 19:00", "sender": "Kit", "at": desk.clock.now()}
    notice = notifying.send_notice(desk, fire(), kind="Briefing", recipients=["North"], **details)
    tick(desk, acknowledgements(desk, fire(), notice), "Sector North")
    change_north(desk, fire, commander="Ben")
    async with at(desk) as officer:
        await officer.press("f8 enter n")
        officer.sees("new post holder", "A post has changed hands since Briefing 1")


def left_to_tell(desk, fire):
    return [(step.tell, step.text) for step in changes_to_pass_on(desk, fire()).left]


def test_the_operations_point_that_comes_back_below_level_3_is_news_and_is_briefed(desk, fire):
    centre = {"centre": "Benalla ICC", "centre_state": "fully operational", "at_centre": True}
    update_incident(desk, fire(), "", level=3, **centre)
    plan = authorise(desk, fire)
    control.reclassify(desk, fire(), 2, "Rae", "Commander", True, desk.clock.now(), point="The pub")
    news = "The operations point is now The pub"
    assert [name for name, text in left_to_tell(desk, fire) if text == news] == ["Di", "Bob", "Sue"]
    assert news in [change.sentence for change in changes_since(desk, fire(), plan)]


def test_a_crew_that_was_told_of_a_new_route_is_to_be_told_again_under_a_new_leader(desk, fire):
    north, south = fire().sectors
    for route in ("Roes Rd", "Mill Track"):
        update_incident(desk, fire(), "", sectors=[north.model_copy(update={"escape": route}), south])
    for key in changes_to_pass_on(desk, fire()).steps:
        tick(desk, changes_to_pass_on(desk, fire()), key, told="them")
    assert left_to_tell(desk, fire) == []
    dozer, grader = fire().resources
    update_incident(desk, fire(), "", resources=[dozer.model_copy(update={"leader": "Zed"}), grader])
    assert left_to_tell(desk, fire) == [("Dozer 7", "North's escape route is now Mill Track")]


def test_a_sector_that_changes_division_is_news_to_the_commander_who_loses_it(desk, fire):
    north, south = fire().sectors
    divisions = [*fire().divisions, {"name": "Flat", "commander": "Flo"}]
    sectors = [north.model_copy(update={"division": "Flat"}), south]
    update_incident(desk, fire(), "", divisions=divisions, sectors=sectors)
    assert [name for name, _ in left_to_tell(desk, fire)] == ["Bob", "Flo", "Di"]


def test_an_ended_warning_names_whoever_held_the_post_then(desk, fire):
    warning = warn(desk, fire)
    desk.fixed_time = moment("8 17:00")
    notifying.end_notice(desk, fire(), warning)
    desk.fixed_time = moment("8 18:00")
    north, south = fire().sectors
    update_incident(desk, fire(), "", sectors=[north.model_copy(update={"commander": "Ben"}), south])
    assert "Sector North (ring Bob)" in closing.unanswered(desk, fire())
    assert any(text.startswith("check on Sector North (ring Bob)") for text in due(desk))


def test_a_handovers_news_stands_beside_the_plans_words_and_heads_the_report(desk, fire):
    authorise(desk, fire, command="Channel 101", safety="Wind change at 18:00")
    desk.fixed_time = moment("8 18:30")
    briefing = dict.fromkeys(control.SMEACS, "nil") | {"command": "Channel 105", "safety": "Powerlines down"}
    control.transfer_control(desk, fire(), incoming="Fay", at=desk.clock.now(), briefing=briefing)
    assert "Channel 101 SINCE THIS PLAN, at the handover of Thu 8 Jan 18:30: Channel 105" in printed(
        desk, fire, 1
    )
    report = as_text(situation_report(desk, fire()))
    assert report.index("Powerlines down") < report.index("Wind change at 18:00")


def test_a_plan_dates_a_situation_that_was_old_when_it_was_authorised(desk, fire):
    fire_grows(desk, fire)
    desk.fixed_time = moment("8 19:00")
    authorise(desk, fire)
    assert LATER in printed(desk, fire, 1)


async def test_a_safety_message_is_dropped_only_with_a_yes(desk, fire):
    first = authorise(desk, fire, safety="Mine shafts")
    plans.edit_draft(desk, plans.start_draft(desk, fire(), copy_of=first), safety="Powerlines down")
    async with at(desk) as officer:
        await officer.press("f8 enter p a")
        await officer.answer(despite="y")
        await officer.press("ctrl+s")
        officer.sees("It drops a safety message")
        assert plan_in(desk, fire(), "draft")
        await officer.press("y ctrl+s")
    assert plan_in(desk, fire(), "current").content.safety == "Powerlines down"


def test_the_summary_of_changes_counts_those_that_it_does_not_name(desk, fire):
    authorise(desk, fire)
    sectors = [
        each.model_copy(update={"commander": f"New {each.name}", "task": "Hold", "channel": "99"})
        for each in fire().sectors
    ]
    update_incident(desk, fire(), "", sectors=sectors)
    assert plan_news(desk, fire()).endswith("3 more")


def change_sector(desk, fire, **changes):
    north, south = fire().sectors
    update_incident(desk, fire(), "", sectors=[north.model_copy(update=changes), south])


async def test_a_briefing_whose_escape_route_has_changed_again_gives_the_present_one(desk, fire):
    change_sector(desk, fire, escape="First Rd")
    details = {"text": "North's escape route is now First Rd.", "sender": "Kit", "at": desk.clock.now()}
    notice = notifying.send_notice(desk, fire(), kind="Briefing", recipients=["North"], **details)
    assert "OUT OF DATE" not in as_text(notice_document(desk, fire(), notice))
    change_sector(desk, fire, escape="Second Rd")
    assert "1 to acknowledge Briefing 1, which needs correcting first" in due(desk)
    assert "now Second Rd" in " ".join(as_text(notice_document(desk, fire(), notice)).split())
    async with at(desk) as officer:
        await officer.press("f8 enter n")
        officer.sees("OUT OF DATE")
        await officer.press("enter")
        officer.sees("Since it was issued: North's escape route is now Second Rd")


def test_a_commander_is_reached_on_the_old_channel_to_be_told_of_the_new(desk, fire):
    change_sector(desk, fire, channel="111")
    change_sector(desk, fire, channel="115")
    assert changes_to_pass_on(desk, fire()).left[0].note == "Sector North, channel 115 (111 until told)"


def test_a_crew_that_changes_sector_is_news_to_it_and_to_both_commanders(desk, fire):
    dozer, grader = fire().resources
    update_incident(
        desk, fire(), "", resources=[dozer.model_copy(update={"sector": fire().sectors[1].id}), grader]
    )
    assert left_to_tell(desk, fire) == [
        (name, "Dozer 7 has joined South") for name in ("Dozer 7", "Sue", "Bob")
    ]


def test_a_warning_says_that_its_sector_has_closed(desk, fire):
    warn(desk, fire)
    update_incident(desk, fire(), "", sectors=fire().sectors[1:], resources=[])
    assert "Sector North (closed)" in describe_warnings(desk, fire())[0]


async def test_the_handover_form_points_out_a_place_that_has_moved(desk, fire):
    authorise(desk, fire, administration="Meals at the oval")
    update_incident(desk, fire(), "", staging="The airport")
    async with at(desk) as officer:
        await officer.app.push_screen(TransferForm(desk, fire()))
        await officer.answer(incoming="Fay", **dict.fromkeys(set(control.SMEACS) - {"administration"}, "nil"))
        officer.sees("The oval is no longer the staging area")
