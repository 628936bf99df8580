"""What people still believe, when a change to their team was never passed on."""

import pytest

from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early
from models.calls.wording import describe_change, describe_status
from models.overview.board import working_day
from models.overview.history import undo_last
from models.overview.undoing_calls import has_passed_calls, undo_last_keeping_calls
from models.people.register import save_person
from models.returns.handover import readiness_handover
from models.roster import adjusting
from models.roster.call_source import ROSTER_CALLS
from models.roster.picks import empty_seat, pick
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from models.roster.staffing import fill_roster, plan_fill
from tests.calls.test_late_start import controllers_role
from tests.calls.test_who_is_there import ida_hands_over_to_cal
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, forecast, moment
from tests.support.ringing import (
    CORE,
    callee,
    due_texts,
    kinds,
    redecide,
    ring,
    ring_all,
    staff_hume,
    team_of,
)


def extend_untold(desk):
    """The team confirmed 08:00 to 18:00, and it is now 19:00, an hour before its new finish."""
    staff_hume(desk)
    with desk.store.change("Shortened the shift"):
        desk.store.save(team_of(desk).replace(finish=moment("9 18:00")))
    ring_all(desk)
    with desk.store.change("Extended the shift"):
        desk.store.save(team_of(desk).replace(finish=moment("9 20:00")))
    desk.fixed_time = moment("9 19:00")


def stand_the_team_down(desk):
    forecast(desk, "Hume", fbi=5)
    redecide(desk)
    assert set(kinds(desk).values()) == {"stand-down"}


def test_an_untold_extension_is_still_a_change_after_the_old_finish(desk):
    extend_untold(desk)
    ida = callee(desk, "Ida")
    assert describe_status(desk.clock, ida) == "CHANGED, not told"
    assert describe_change(desk.clock, ida) == "finishes at 20:00, not 18:00"
    ring(desk, "Ida")
    assert kinds(desk) == {name: "change" for name in CORE if name != "Ida"}


def test_the_handover_note_counts_a_teams_untold_roles_and_names_its_controllers(desk):
    extend_untold(desk)
    note = str(list(readiness_handover(desk)))
    assert "10 roles are empty until their people are told" in note
    assert "no Incident Controller until Ida is told" in note and "no Logistics" not in note


def test_the_morning_opens_on_today_until_its_people_are_stood_down(desk):
    staff_hume(desk, confirmed=True)
    stand_the_team_down(desk)
    desk.fixed_time = moment("9 06:00")
    assert working_day(desk) == DAY
    ring_all(desk, "told")
    assert working_day(desk) > DAY


def test_a_team_that_is_wanted_again_gets_back_those_who_were_never_stood_down(desk):
    staff_hume(desk)
    pick(desk, *controllers_role(desk), enrol(desk, "Far", "IC3", home="Wangaratta"))
    ring_all(desk)
    stand_the_team_down(desk)
    forecast(desk, "Hume", fbi=45)
    redecide(desk, centres=["Benalla"])
    fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    assert roster.person(roster.seats()[0]).name == "Far"
    assert callee(desk, "Far").kind is None


async def test_leaving_an_import_for_another_page_says_that_nothing_was_imported(desk, tmp_path):
    sheet = tmp_path / "crew.csv"
    sheet.write_text("Name,Quals\nJo,Planning\n")
    async with at(desk) as officer:
        await officer.press("f6 i")
        await officer.type(str(sheet))
        await officer.press("enter f3")
        officer.sees("crew.csv was NOT imported")


def test_a_finished_shift_keeps_the_hours_that_nobody_was_told_to_stay_for(desk):
    extend_untold(desk)
    ring(desk, "Oli")
    desk.fixed_time = moment("10 06:30")
    untold = "last told that they finish at 18:00, and never told to stay longer: Incident Controller (Ida);"
    untold += " Aircraft Officer ("
    assert untold in the_return(desk) and untold in str(list(readiness_handover(desk)))
    statuses = [describe_status(desk.clock, callee(desk, name)) for name in ("Ida", "Oli")]
    assert statuses == ["CHANGE NEVER TOLD", "confirmed"]


def test_nobody_is_told_to_ring_someone_who_cannot_fill_their_role(desk):
    staff_hume(desk)
    for name in CORE.keys() - {"Ida"}:
        ring(desk, name)
    save_person(desk, callee(desk, "Ida").person.replace(inactive="suspended"))
    desk.fixed_time = moment("9 06:30")
    note = list(readiness_handover(desk))
    assert "To ask now" not in [section.heading for section in note]
    assert "do not ask Ida to be Incident Controller" in str(note)
    assert describe_status(desk.clock, callee(desk, "Ida")) == "CANNOT FILL ROLE"
    due = due_texts(desk)
    assert not [text for text in due if text.startswith("Ring Ida")]
    assert [text for text in due if "Incident Controller" in text]


def test_only_those_who_could_take_an_empty_role_are_said_to_be_needed(desk):
    staff_hume(desk, confirmed=True)
    for role in ("planning", "logistics", "resources"):
        roster = load_roster(desk, DAY)
        empty_seat(desk, roster, next(seat for seat in roster.seats() if seat.role == role))
    for name in ("Pam", "Lou"):
        save_person(desk, callee(desk, name).person.replace(qualifications=()))
    assert ROSTER_CALLS.teams_that_could_use(desk, DAY, "Hume") == {callee(desk, "Res").person.id: "Hume 1"}
    assert "Stand down 3 people for Fri 9 Jan (Hume 1). Hume 1 may need Res" in due_texts(desk)


def test_a_first_holder_who_drops_out_is_on_the_return(desk):
    ida_hands_over_to_cal(desk)
    desk.fixed_time = moment("9 10:30")
    drop_out(desk, callee(desk, "Ida"))
    assert "Ida dropped out as Incident Controller, Hume 1, at 10:30" in the_return(desk)


def test_someone_who_has_left_as_agreed_is_on_the_return_and_is_not_to_be_stood_down(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Pam"), moment("9 16:00"))
    enrol(desk, "Dev", "planning")
    desk.fixed_time = moment("9 16:30")
    assert plan_fill(desk, DAY).people_released == 0
    fill_roster(desk, DAY)
    assert "Pam worked as Planning, Hume 1 until 16:00" in the_return(desk)
    assert message_for(desk, callee(desk, "Dev")).endswith("If YES, come now")
    desk.fixed_time = moment("10 07:00")
    assert "never recorded as told: Planning (Dev)" in str(list(readiness_handover(desk)))


def test_someone_who_is_at_work_is_not_asked_to_come(desk):
    extend_untold(desk)
    assert "come now" not in message_for(desk, callee(desk, "Ida"))


def test_cover_who_came_late_is_not_said_to_have_taken_over_on_time(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    desk.fixed_time = moment("9 13:45")
    pick(desk, *controllers_role(desk), enrol(desk, "Cal", "IC3", home="Wodonga"))
    ring(desk, "Cal")
    desk.fixed_time = moment("9 17:00")
    assert "was due to take over at 14:00" in the_return(desk)


def test_someone_who_was_stood_down_is_not_recalled_while_they_cannot_work(desk):
    staff_hume(desk, confirmed=True)
    pam = callee(desk, "Pam").person
    roster = load_roster(desk, DAY)
    (seat,) = [seat for seat in roster.seats() if seat.role == "planning"]
    empty_seat(desk, roster, seat)
    ring(desk, "Pam", "told")
    pick(desk, load_roster(desk, DAY), seat, pam)
    assert describe_status(desk.clock, callee(desk, "Pam")) == "BACK ON, not told"
    save_person(desk, pam.replace(inactive="suspended"))
    assert describe_status(desk.clock, callee(desk, "Pam")) == "CANNOT FILL ROLE"
    assert not [text for text in due_texts(desk) if "needed after all" in text]
    assert plan_fill(desk, DAY).people_released == 0


def take_ida_off_untold(desk):
    staff_hume(desk, confirmed=True)
    empty_seat(desk, *controllers_role(desk))
    return callee(desk, "Ida").person


@pytest.mark.parametrize(("told_at", "needs_rest"), [("9 07:00", False), ("9 13:00", True), (None, True)])
def test_someone_who_was_not_stood_down_in_time_is_not_free_for_the_night(desk, told_at, needs_rest):
    ida = take_ida_off_untold(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    if told_at:
        desk.fixed_time = moment(told_at)
        ring(desk, "Ida")
    desk.fixed_time = moment("9 13:00")
    roster = load_roster(desk, DAY)
    night = next(team for team in roster.teams if team.next_shift)
    assert (
        roster.diary.obstacles(ida, night).get("rest", "").startswith("7 h rest after Hume 1") == needs_rest
    )


def test_the_return_keeps_the_hours_before_a_start_that_someone_was_never_told_of(desk):
    staff_hume(desk)
    with desk.store.change("A later start"):
        desk.store.save(team_of(desk).replace(start=moment("9 10:00"), posture="formed"))
    ring_all(desk)
    with desk.store.change("The earlier start"):
        desk.store.save(team_of(desk).replace(start=moment("9 08:00")))
    ring(desk, "Oli")
    desk.fixed_time = moment("9 13:00")
    ring(desk, "Ida")
    paper = the_return(desk)
    assert "no Incident Controller until 10:00, as Ida was not told of the earlier start" in paper
    assert "Oli was not told" not in paper


def test_the_next_officer_hears_of_a_shift_that_finished_short_and_who_may_have_worked_it(desk):
    staff_hume(desk, confirmed=True)
    save_person(desk, callee(desk, "Ida").person.replace(inactive="suspended"))
    desk.fixed_time = moment("9 21:00")
    note = str(list(readiness_handover(desk)))
    assert "finished at 20:00 with these roles empty: Incident Controller" in note
    assert "could not fill their role, but had confirmed and may have worked it: Ida" in note


def test_someone_who_was_only_left_a_message_holds_no_role_until_they_answer(desk):
    staff_hume(desk)
    for name in CORE.keys() - {"Ida"}:
        ring(desk, name)
    ring(desk, "Ida", "message-left")
    desk.fixed_time = moment("9 09:30")
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [
        "Hume 1 has no Incident Controller until Ida is told"
    ]
    ring(desk, "Ida")
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [
        "Hume 1 has no Incident Controller until about 09:45"
    ]


def test_the_handover_note_names_a_return_that_was_never_finished(desk):
    staff_hume(desk, confirmed=True)
    desk.save_site(desk.site.replace(region="Hume"))
    desk.fixed_time = moment("11 07:00")
    unfinished = "return, in its latest form, was not confirmed with the state or ticked as entered"
    assert unfinished in str(list(readiness_handover(desk)))


def test_undoing_past_a_stand_down_during_the_shift_asks_whether_it_was_told(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 11:00")
    empty_seat(desk, *controllers_role(desk))
    ring(desk, "Ida")
    undo_last(desk.store)
    assert has_passed_calls(desk.store)
    undo_last_keeping_calls(desk.store)
    assert describe_status(desk.clock, callee(desk, "Ida")) == "BACK ON, not told"
