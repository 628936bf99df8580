"""People who join, miss or leave a shift that is under way, and the hours that they are given."""

import pytest

from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early
from models.calls.replies import read_replies
from models.calls.wording import describe_status
from models.documents.text import as_text
from models.errors import InputError
from models.overview.handover import handover_note
from models.people.availability import Availability, record_availability
from models.returns.blocks import exceptions_made
from models.roster import adjusting
from models.roster.acting_picks import pick_acting
from models.roster.calls import call_in
from models.roster.empty_hours import hours_before_arrival, hours_gone_empty
from models.roster.picks import empty_seat, pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.calls.test_changes_mid_shift import move_to
from tests.calls.test_late_start import controllers_role
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, moment
from tests.support.ringing import CORE, callee, due_texts, kinds, ring, ring_all, staff_hume, team_of


def jo_replaces_ida_at_one(desk):
    staff_hume(desk, confirmed=True)
    jo = enrol(desk, "Jo", "IC3", phone="0491 570 157")
    morning = {"start": moment("9 06:00"), "end": moment("9 12:00"), "available": False}
    record_availability(desk, [Availability(person_id=jo.id, **morning)], "Away")
    desk.fixed_time = moment("9 13:00")
    drop_out(desk, callee(desk, "Ida"))
    desk.fixed_time = moment("9 13:10")
    fill_roster(desk, DAY)
    return jo


def test_a_replacement_is_asked_for_judged_on_and_credited_with_only_the_hours_left(desk):
    jo = jo_replaces_ida_at_one(desk)
    assert "13:10-20:00" in message_for(desk, callee(desk, "Jo"))
    ring(desk, "Jo")
    assert hours_before_arrival(*controllers_role(desk)) == "from 13:00 to about 13:25"
    (spell,) = load_roster(desk, DAY).diary.spells[jo.id]
    assert (spell.start, spell.end) == (moment("9 13:10"), moment("9 20:00"))
    desk.fixed_time = moment("9 13:40")
    ring(desk, "Jo", "arrived")
    desk.fixed_time = moment("9 15:00")
    paper = the_return(desk)
    assert "no Incident Controller from 13:00 to about 13:40" in paper
    assert "arrived 13:40, rostered from 13:10" in paper


def test_a_replacement_who_never_answered_has_worked_no_hours(desk):
    jo = jo_replaces_ida_at_one(desk)
    ring(desk, "Jo", "no-answer")
    desk.fixed_time = moment("9 14:00")
    empty_seat(desk, *controllers_role(desk))
    assert not load_roster(desk, DAY).diary.spells.get(jo.id)


def test_a_roster_that_is_first_written_down_during_its_shift_has_the_whole_shift(desk):
    desk.fixed_time = moment("9 09:00")
    staff_hume(desk)
    assert "08:00-20:00" in message_for(desk, callee(desk, "Ida"))


@pytest.mark.parametrize("has_cover", [False, True])
def test_someone_who_leaves_early_is_neither_rung_about_a_later_finish_nor_over_its_limit(desk, has_cover):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    if has_cover:
        pick(desk, *controllers_role(desk), enrol(desk, "Jo", "IC3"))
    hours = (moment("9 08:00"), moment("9 23:00"))
    adjusting.move_with_shifts(desk, team_of(desk), [], "Benalla", *hours, "Rae", reason="Wind")
    assert kinds(desk)["Oli"] == "change" and "Ida" not in kinds(desk)
    finish_early(desk, callee(desk, "Oli"), moment("9 15:00"))
    (over,) = exceptions_made(load_roster(desk, DAY), team_of(desk))
    assert "Air" in over and "Oli" not in over
    desk.fixed_time = moment("9 14:30")
    assert describe_status(desk.clock, callee(desk, "Ida")) == "left 14:00"


def test_a_move_leaves_the_role_of_someone_who_joined_earlier_empty_only_for_their_drives(desk):
    jo_replaces_ida_at_one(desk)
    ring(desk, "Jo")
    desk.fixed_time = moment("9 16:00")
    move_to(desk, "Wodonga")
    ring(desk, "Jo")
    desk.fixed_time = moment("9 19:00")
    assert "no Incident Controller from 13:00 to about 13:25 and from 16:00 to about 17:" in the_return(desk)


def test_a_turn_that_was_never_told_is_not_confirmed_or_worked_by_a_call_about_the_night(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    ivy = enrol(desk, "Ivy", "IC3", phone="0491 570 156")
    pick_acting(desk, *controllers_role(desk), ivy)
    desk.fixed_time = moment("9 11:00")
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    fill_roster(desk, DAY)
    ring(desk, "Ivy")
    assert "Ivy was to act as Incident Controller until 10:00, but was not told" in the_return(desk)
    assert [each.start for each in load_roster(desk, DAY).diary.spells[ivy.id]] == [moment("9 20:00")]


async def test_a_drop_out_or_a_pick_for_a_finished_shift_says_that_it_rewrites_it(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("10 09:00")
    async with at(desk) as officer:
        await officer.press("f5 left left o")
        officer.sees("That shift is over. Did Ida miss it?", "Ida worked none of that shift")
        await officer.press("escape enter")
        officer.sees("That shift is over. Who worked it as Incident Controller")


async def test_cover_for_someone_who_drops_out_during_the_shift_takes_over_then(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 16:00"))
    jo = enrol(desk, "Jo", "IC3", phone="0491 570 157")
    pick(desk, *controllers_role(desk), jo)
    ring(desk, "Jo")
    desk.fixed_time = moment("9 13:00")
    async with at(desk) as officer:
        await officer.press("f5 o")
        officer.sees("Who has dropped out as Incident Controller", "from 16:00 to 20:00")
        await officer.press("enter")
        officer.sees("Ida cannot work")
        await officer.press("ctrl+s")
    assert "13:00-20:00" in message_for(desk, callee(desk, "Jo"))
    ring(desk, "Jo")
    assert [each.start for each in load_roster(desk, DAY).diary.spells[jo.id]] == [moment("9 13:00")]
    assert "Ida dropped out as Incident Controller, Hume 1, at 13:00" in the_return(desk)
    assert hours_before_arrival(*controllers_role(desk)) == "from 13:00 to about 13:15"


async def test_a_whole_teams_arrival_can_be_recorded_later_at_its_own_time(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 10:00")
    async with at(desk) as officer:
        await officer.press("f5 c g")
        await officer.answer(until="07:50")
        await officer.press("ctrl+s home w")
        await officer.answer(until="08:20")
        await officer.press("ctrl+s")
    paper = the_return(desk)
    assert (paper.count("arrived 07:50"), paper.count("arrived 08:20")) == (10, 1)


def test_someone_who_was_called_in_and_never_arrived_is_on_the_next_days_handover_note(desk):
    staff_hume(desk, confirmed=True)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "Quiet", "", desk.clock.now())
    desk.fixed_time = moment("9 13:00")
    call_in(desk, load_roster(desk, DAY), team_of(desk), "Rae", moment("9 13:00"))
    for name in CORE.keys() - {"Lou"}:
        ring(desk, name, "arrived")
    desk.fixed_time = moment("10 07:00")
    assert "NEVER RECORDED AS ARRIVED: Logistics (Lou)" in " ".join(as_text(handover_note(desk)).split())


async def test_someone_who_never_came_has_no_hours_and_their_role_was_empty_from_the_start(desk):
    staff_hume(desk, confirmed=True)
    enrol(desk, "Jo", "IC3", phone="0491 570 157")
    desk.fixed_time = moment("9 09:30")
    async with at(desk) as officer:
        await officer.press("f5 o")
        officer.sees("Ida is taken to have worked until now")
        await officer.answer(came="no")
        await officer.press("ctrl+s enter")
    ring(desk, "Jo")
    assert hours_before_arrival(*controllers_role(desk)) == "until about 09:45"
    paper = the_return(desk)
    assert "Ida never came to work as Incident Controller" in paper and "on duty 08:00" not in paper


def test_a_pasted_no_to_a_longer_shift_does_not_take_someone_off_work(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 12:00")
    hours = (moment("9 08:00"), moment("9 23:00"))
    adjusting.move_with_shifts(desk, team_of(desk), [], "Benalla", *hours, "Rae", reason="Wind")
    (reply,) = read_replies("0491 570 001 NO", [callee(desk, "Ida")])
    assert reply.answer is None and "is at work" in reply.remark
    desk.fixed_time = moment("10 07:00")
    assert "were rostered despite" in " ".join(as_text(handover_note(desk)).split())


def test_someone_who_was_stood_down_after_their_start_only_may_have_worked(desk):
    staff_hume(desk, confirmed=True)
    pick(desk, *controllers_role(desk), enrol(desk, "Jo", "IC3"))
    desk.fixed_time = moment("9 09:30")
    ring(desk, "Ida", "told")
    assert "taken off, but not told until 09:30: may have worked from 08:00" in the_return(desk)


def test_a_later_return_has_the_drive_of_someone_who_then_handed_over(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 15:00"))
    pick(desk, *controllers_role(desk), enrol(desk, "Jo", "IC3"))
    desk.fixed_time = moment("9 12:00")
    move_to(desk, "Wodonga")
    ring_all(desk)
    desk.fixed_time = moment("9 19:00")
    assert hours_gone_empty(*controllers_role(desk)).startswith("from 12:00 to about 13:")


async def test_telling_the_state_of_a_missing_controller_stays_due_once_the_gap_has_passed(desk):
    jo_replaces_ida_at_one(desk)
    ring(desk, "Jo")
    desk.fixed_time = moment("9 16:00")
    assert any("had no controller for a time: tell the state" in text for text in due_texts(desk))
    async with at(desk) as officer:
        await officer.press("f5 s t")
        officer.sees("Hume was short earlier", "had no Incident Controller from 13:00 to about 13:25")
        await officer.answer(told="Sam")
        await officer.press("ctrl+s")
    assert not any("tell the state" in text for text in due_texts(desk))


def test_a_replacement_from_an_unknown_home_is_to_be_checked_on_until_they_arrive(desk):
    staff_hume(desk, confirmed=True)
    enrol(desk, "Tess", "IC3", home="", phone="0491 570 157")
    desk.fixed_time = moment("9 09:30")
    drop_out(desk, callee(desk, "Ida"))
    fill_roster(desk, DAY)
    ring(desk, "Tess")
    assert hours_before_arrival(*controllers_role(desk)) == "from 09:30 to about 10:30"
    desk.fixed_time = moment("9 11:00")
    check = "Check that Tess has reached Benalla: their home is not known"
    assert check in due_texts(desk)
    ring(desk, "Tess", "arrived")
    assert check not in due_texts(desk)


async def test_one_answer_to_a_change_takes_in_a_team_mate_with_other_hours(desk):
    jo_replaces_ida_at_one(desk)
    ring(desk, "Jo")
    move_to(desk, "Wodonga")
    async with at(desk) as officer:
        await officer.press("f5 c g")
        officer.sees("One answer for 11 people: Hume 1, whatever their hours")
        await officer.press("down enter")
    assert not kinds(desk)


def test_someone_who_never_heard_of_a_move_back_is_not_said_to_have_been_taken_off(desk):
    staff_hume(desk)
    adjusting.move(desk, team_of(desk), "Wodonga", moment("9 10:00"), moment("9 22:00"), "Rae")
    ring_all(desk)
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 08:00"), moment("9 20:00"), "Rae")
    for name in CORE.keys() - {"Oli"}:
        ring(desk, name)
    desk.fixed_time = moment("10 09:00")
    paper = the_return(desk)
    assert "never told of an earlier finish: Oli (told Wodonga ICC, 10:00-22:00)" in paper
    assert "stood down" not in paper and "no Operations until 10:00" not in paper


def test_a_role_that_is_vacant_after_a_drop_out_says_from_when(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 14:00")
    drop_out(desk, callee(desk, "Oli"))
    assert "no Operations from 14:00" in the_return(desk)


def test_a_no_show_that_was_a_slip_leaves_no_note(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 09:30")
    drop_out(desk, callee(desk, "Ida"), came=False)
    assert "never came" in the_return(desk)
    ring(desk, "Ida")
    assert "never came" not in the_return(desk)


@pytest.mark.parametrize("arrived", ["8 13:40", "9 13:40"])
def test_an_arrival_on_the_day_before_or_in_the_future_is_refused(desk, arrived):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 13:00")
    with pytest.raises(InputError, match="not a time at which they can have arrived"):
        ring(desk, "Ida", "arrived", moment(arrived))


def test_deactivating_a_team_keeps_its_gaps_and_its_peoples_own_hours(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Oli", "late", moment("9 11:00"))
    finish_early(desk, callee(desk, "Pam"), moment("9 13:00"))
    desk.fixed_time = moment("9 15:00")
    adjusting.scale_down(desk, team_of(desk), "Deactivated", "Rae", "Rain", "", desk.clock.now())
    assert "Pam" not in kinds(desk)
    ring_all(desk)
    for now in ("9 16:00", "10 09:00"):
        desk.fixed_time = moment(now)
        assert "no Operations until 11:00; no Planning from 13:00 to 15:00" in the_return(desk)
    spells = load_roster(desk, DAY).diary.spells
    for name, hours in {"Oli": ("9 11:00", "9 15:00"), "Pam": ("9 08:00", "9 13:00")}.items():
        own = spells[callee(desk, name).person.id]
        assert (min(each.start for each in own), max(each.end for each in own)) == tuple(map(moment, hours))


def test_a_late_starter_who_drops_out_before_their_start_has_worked_no_hours(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    desk.fixed_time = moment("9 09:00")
    drop_out(desk, callee(desk, "Ida"))
    assert not load_roster(desk, DAY).diary.spells.get(callee(desk, "Ida").person.id)
