"""A change to a person's record costs the shifts to come, and leaves those that were worked as they were."""

from datetime import date, timedelta

import pytest

from models.calls.recording import finish_early
from models.people.person import Qualification
from models.people.register import save_person
from models.returns.facts import staffing
from models.returns.progress import state_knows_of, tell_shortfall
from models.roster import adjusting
from models.roster.absences import lost_to_changes
from models.roster.candidates import candidates
from models.roster.picks import empty_seat, pick
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from models.roster.turns import describe_holders
from tests.calls.test_late_start import controllers_role
from tests.calls.test_who_is_there import ida_hands_over_to_cal
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, moment
from tests.support.ringing import callee, ring_all, staff_hume, team_of

EXPIRED = Qualification(role="incident-controller", level=3, expires=date(2026, 1, 8))
CHANGES = [{"inactive": "resigned"}, {"qualifications": ()}, {"qualifications": (EXPIRED,)}]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize(("changed_at", "is_short"), [("9 12:00", True), ("10 07:00", False)])
def test_a_return_is_short_only_of_someone_who_was_lost_before_the_finish(desk, change, changed_at, is_short):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment(changed_at)
    save_person(desk, callee(desk, "Ida").person.replace(**change))
    desk.fixed_time = moment("11 07:00")
    assert ("VACANT" in the_return(desk)) == is_short


def test_someone_who_handed_over_and_then_resigned_still_worked_their_hours(desk):
    ida_hands_over_to_cal(desk)
    ida = callee(desk, "Ida").person
    desk.fixed_time = moment("10 07:00")
    save_person(desk, ida.replace(inactive="resigned"))
    assert describe_holders(*controllers_role(desk)).startswith("Ida until 14:00, then Cal")


@pytest.mark.parametrize("change", CHANGES)
def test_an_import_names_whoever_it_would_take_off_a_coming_shift(desk, change):
    staff_hume(desk, confirmed=True)
    ida = callee(desk, "Ida").person
    assert lost_to_changes(desk, [ida.replace(**change)]) == "The roster loses Ida (Incident Controller, Fri)"
    assert not lost_to_changes(desk, [ida.replace(phone="0491 570 313")])


def test_cover_who_cannot_drive_in_by_the_handover_is_said_to_be_late_when_picked(desk):
    staff_hume(desk, confirmed=True)
    far = enrol(desk, "Tom", "IC3", home="Portland")
    desk.fixed_time = moment("9 12:00")
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    roster, seat = controllers_role(desk)
    tom = next(each for each in candidates(roster, seat) if each.person.id == far.id)
    assert tom.briefly.startswith("free, but not there until 1")
    assert "at 14:00, but cannot be there until about 1" in pick(desk, roster, seat, far)
    (hours,) = shortfall_of(load_roster(desk, DAY)).empty_hours
    assert hours.startswith("Hume 1 has no Incident Controller from 14:00 to about 1")


async def test_after_midnight_the_roster_points_to_the_night_team(desk):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    desk.fixed_time = moment("10 02:00")
    async with at(desk) as officer:
        await officer.press("f5")
        officer.sees("Sat 10 Jan", "Night team: press ←")
        await officer.press("left")
        officer.sees_no("Night team: press")
        await officer.press("t")
        officer.sees("Hume 2 (night shift): Core (Positioned), Benalla, Fri 9 Jan 20:00-08:00", "Call list")


async def test_the_state_is_told_of_a_night_shift_as_a_later_shift(desk):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    async with at(desk) as officer:
        await officer.press("f5 s c")
        officer.sees("Level 3: Core (Positioned). For the next shift: Core (Positioned).")


def move_to(desk, icc, at):
    desk.fixed_time = moment(at)
    adjusting.move(desk, team_of(desk), icc, moment("9 08:00"), moment("9 20:00"), by="Rae")
    ring_all(desk)
    return shortfall_of(load_roster(desk, DAY)).empty_hours


def test_a_team_that_is_moved_during_its_shift_drives_from_its_icc_and_not_from_home(desk):
    staff_hume(desk, confirmed=True)
    save_person(desk, callee(desk, "Ida").person.replace(home="Shepparton"))
    drive = timedelta(minutes=desk.travel().minutes("Benalla", "Shepparton"))
    until = desk.clock.time(moment("9 11:00") + drive)
    team = team_of(desk)
    warning = adjusting.late_after_moving(
        load_roster(desk, DAY), team, "Shepparton", team.start, moment("9 11:00")
    )
    assert warning.startswith("The drive from Benalla is about")
    assert f"Hume 1 has no Incident Controller from 11:00 to about {until}" in move_to(
        desk, "Shepparton", "9 11:00"
    )


@pytest.mark.parametrize(("back_at", "there_at"), [("9 11:00", ""), ("9 11:10", "11:20")])
def test_a_team_that_is_called_back_has_only_as_far_to_go_as_it_has_driven(desk, back_at, there_at):
    staff_hume(desk, confirmed=True)
    move_to(desk, "Shepparton", "9 11:00")
    assert {text[-5:] for text in move_to(desk, "Benalla", back_at)} == {there_at} - {""}
    desk.fixed_time = moment("10 09:00")
    assert ("earlier in the shift" in the_return(desk)) == bool(there_at)


def test_a_team_that_was_stood_down_keeps_its_vacancy_on_the_return_and_is_not_called_untold(desk):
    staff_hume(desk)
    roster = load_roster(desk, DAY)
    empty_seat(desk, roster, next(seat for seat in roster.seats() if seat.role == "planning"))
    ring_all(desk)
    desk.fixed_time = moment("9 14:00")
    with desk.store.change("Deactivated"):
        desk.store.save(team_of(desk).replace(ended_at=desk.clock.now()))
    ring_all(desk)
    desk.fixed_time = moment("10 10:00")
    paper = the_return(desk)
    assert "vacant when it was deactivated at 14:00: Planning" in paper and "stood down" in paper
    assert "never recorded as told" not in paper and "NOT TOLD" not in paper


def test_the_return_says_where_a_team_that_never_heard_of_its_move_would_have_gone(desk):
    staff_hume(desk, confirmed=True)
    adjusting.move(desk, team_of(desk), "Shepparton", moment("9 08:00"), moment("9 20:00"), by="Rae")
    desk.fixed_time = moment("10 10:00")
    assert "Incident Controller (Ida, who was told Benalla ICC)" in the_return(desk)


def test_someone_who_leaves_at_the_time_that_they_gave_changes_nothing_that_was_reported(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 16:00"))
    tell_shortfall(desk, DAY, "Hume", 0, "Chris", desk.clock.now())
    sent = staffing(load_roster(desk, DAY), "Hume")
    desk.fixed_time = moment("9 17:00")
    roster = load_roster(desk, DAY)
    assert staffing(roster, "Hume") == sent
    assert shortfall_of(roster).vacant and state_knows_of(desk, shortfall_of(roster), "Hume")


def test_a_call_in_that_nobody_was_told_of_is_a_shortfall_on_the_return(desk):
    staff_hume(desk)
    with desk.store.change("On call"):
        desk.store.save(team_of(desk).replace(posture="formed"))
    ring_all(desk)
    with desk.store.change("Called in"):
        desk.store.save(team_of(desk).replace(called_at=moment("9 13:00")))
    desk.fixed_time = moment("10 17:00")
    assert "never recorded as told of the call-in: Incident Controller (Ida)" in the_return(desk)
