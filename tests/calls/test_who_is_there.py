"""A role counts as held only by someone who has been told of it, can hold it, and has had time to come."""

import pytest

from models.calls.recording import drop_out, finish_early, take_back
from models.calls.wording import describe_status
from models.people.register import save_person
from models.returns.handover import readiness_handover
from models.returns.progress import last_telling, tell_shortfall
from models.roster import adjusting
from models.roster.acting import obstacle_to_acting
from models.roster.acting_picks import pick_acting
from models.roster.calls import awaited, call_in, describe_awaited
from models.roster.fatigue import Spell, without_overlaps
from models.roster.picks import empty_seat, pick
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from models.roster.staffing import fill_roster
from models.roster.turns import describe_holders
from tests.calls.test_late_start import controllers_role
from tests.calls.test_part_shifts_everywhere import deputy_acts, deputy_is_picked, ida_is_late
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, NOW, enrol, moment, person, seat_of, seated
from tests.support.ringing import CORE, callee, due_texts, kinds, ring, ring_all, staff_hume, team_of
from tui.cli.roster_output import day_json


def ida_hands_over_to_cal(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    pick(desk, *controllers_role(desk), enrol(desk, "Cal", "IC3"))
    ring(desk, "Cal")


async def test_someone_can_act_for_a_late_person_who_is_later_to_be_relieved(desk):
    ida_hands_over_to_cal(desk)
    ring(desk, "Ida", "late", moment("9 11:00"))
    enrol(desk, "Ivy", "IC3")
    async with at(desk) as officer:
        await officer.press("f5 enter")
        officer.sees("Ida can start only at 11:00")
        await officer.press("enter enter")
        officer.sees("Ivy (not confirmed) acts until 11:00")
    assert (
        describe_holders(*controllers_role(desk))
        == "Ivy acting until 11:00, then Ida from 11:00 to 14:00, then Cal"
    )
    assert not shortfall_of(load_roster(desk, DAY))
    ring(desk, "Ivy")
    ring(desk, "Ida", "late", moment("9 09:00"))
    assert callee(desk, "Ivy").kind == "change" and callee(desk, "Ivy").to_do[0].finish == moment("9 09:00")


async def test_a_first_holder_who_is_no_longer_qualified_leaves_their_hours_empty(desk):
    ida_hands_over_to_cal(desk)
    save_person(desk, callee(desk, "Ida").person.replace(qualifications=()))
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [
        "Hume 1 has no Incident Controller until 14:00"
    ]
    async with at(desk) as officer:
        await officer.press("f5 enter")
        officer.sees("Take Ida off, and ask Cal to work their hours too")
        await officer.press("enter")
    assert kinds(desk) == {"Ida": "stand-down", "Cal": "change"}
    assert callee(desk, "Cal").to_do[0].start == moment("9 08:00")


def test_the_return_speaks_of_a_finished_turn_as_past(desk):
    ida_hands_over_to_cal(desk)
    desk.fixed_time = moment("9 15:00")
    assert "Ida was Incident Controller until 14:00" in the_return(desk)


async def test_cover_who_was_never_told_leaves_the_role_empty_from_the_handover(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    pick(desk, *controllers_role(desk), enrol(desk, "Cal", "IC3"))
    desk.fixed_time = moment("9 14:30")
    gap = "has no Incident Controller until Cal is told"
    assert f"Hume 1 on Fri {gap}" in due_texts(desk)
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [f"Hume 1 {gap}"]
    async with at(desk) as officer:
        officer.sees("Ring Cal now")
    ring(desk, "Cal")
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [
        "Hume 1 has no Incident Controller from 14:00 to about 14:45"
    ]


def test_a_role_whose_person_was_never_asked_is_empty_once_the_rest_have_started(desk):
    staff_hume(desk)
    desk.fixed_time = moment("9 09:00")
    assert not shortfall_of(load_roster(desk, DAY)), "a site that records no calls has no gaps"
    for name in CORE.keys() - {"Oli"}:
        ring(desk, name, "arrived")
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == ["Hume 1 has no Operations until Oli is told"]


def test_the_state_is_to_be_told_of_a_night_shifts_shortfall_after_midnight(desk):
    staff_hume(desk, confirmed=True)
    adjusting.add_next_shift(desk, team_of(desk), "Rae Fictional")
    desk.fixed_time = moment("10 02:00")
    due = "Tell the state of the shortfall in Hume 2, whose Fri shift is still on (4.7)"
    assert due in due_texts(desk)
    assert "IMT return for Friday: Hume to confirm with the State Response Controller" in due_texts(desk)
    desk.fixed_time = moment("10 08:30")
    assert due not in due_texts(desk)


def test_the_commands_json_waits_for_everyone_who_holds_a_role_to_confirm(desk):
    ida_is_late(desk)
    pick_acting(desk, *controllers_role(desk), enrol(desk, "Ivy", "IC3"))
    assert day_json(load_roster(desk, DAY), "Hume", True, [])["confirmed"] == 10
    ring(desk, "Ivy")
    assert day_json(load_roster(desk, DAY), "Hume", True, [])["confirmed"] == 11


def test_a_deputy_who_was_never_told_to_act_does_not_count_once_the_shift_has_started(desk):
    deputy_is_picked(desk)
    desk.fixed_time = moment("9 08:30")
    assert "Hume 1 on Fri has no Incident Controller until Dee is told" in due_texts(desk)
    assert "as well as being Deputy Incident Controller, but has not confirmed" in the_return(desk)
    ring(desk, "Dee")
    assert not shortfall_of(load_roster(desk, DAY))


async def test_a_replacement_in_the_afternoon_is_not_said_to_follow_the_mornings_acting(desk):
    deputy_acts(desk)
    enrol(desk, "Jo", "IC3", home="Seymour")
    desk.fixed_time = moment("9 14:30")
    drop_out(desk, callee(desk, "Ida"))
    async with at(desk) as officer:
        await officer.press("f5 f")
        officer.sees("meanwhile Dee is there, as Deputy Incident Controller")
        await officer.press("enter")
    assert describe_holders(*controllers_role(desk)) == "Jo, rostered from 14:30"
    assert "Dee acted as Incident Controller, Hume 1 until 10:00" in the_return(desk)
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [
        "Hume 1 has no Incident Controller until Jo is told"
    ]


def test_a_night_shift_that_nobody_rang_has_nobody_and_is_not_rung_first_near_its_end(desk):
    staff_hume(desk, confirmed=True)
    adjusting.add_next_shift(desk, team_of(desk), "Rae Fictional")
    enrol(desk, "Nia", "logistics")
    fill_roster(desk, DAY)
    desk.fixed_time = moment("10 06:00")
    due = due_texts(desk)
    assert any(text.endswith("10 roles short. 1 more is rostered, but not told") for text in due)
    ring_nia = "Ring Nia for Fri 9 Jan, not yet confirmed (Hume 2). The shift ends at 08:00"
    assert due.index(ring_nia) > due.index(
        "IMT return for Friday: Hume to confirm with the State Response Controller"
    )


@pytest.mark.parametrize(
    ("icc", "start", "is_empty"), [("Wodonga", "08:00", True), ("Benalla", "09:00", False)]
)
def test_an_untold_change_empties_a_role_only_if_its_person_will_not_be_there(desk, icc, start, is_empty):
    staff_hume(desk, confirmed=True)
    adjusting.move(desk, team_of(desk), icc, moment(f"9 {start}"), moment("9 20:00"), "Rae Fictional")
    desk.fixed_time = moment("9 09:30")
    assert len(shortfall_of(load_roster(desk, DAY)).in_part) == (11 if is_empty else 0)
    assert (
        "Wodonga, rostered but not yet told: Incident Controller; Operations;" in the_return(desk)
    ) == is_empty


def test_a_new_finish_leaves_the_gap_before_a_late_arrival(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 11:00")
    pick(desk, *controllers_role(desk), enrol(desk, "Cal", "IC3", home="Wodonga"))
    ring(desk, "Cal")
    [gap] = shortfall_of(load_roster(desk, DAY)).empty_hours
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 08:00"), moment("9 18:00"), "Rae Fictional")
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [gap]


async def test_a_fill_can_be_kept_to_the_vacancies(desk):
    staff_hume(desk, confirmed=True)
    save_person(
        desk,
        callee(desk, "Lou").person.replace(qualifications=person("Lou", "logistics", "IC3").qualifications),
    )
    drop_out(desk, callee(desk, "Ida"))
    async with at(desk) as officer:
        await officer.press("f5 f")
        officer.sees("Lou: moves to Incident Controller", "v move nobody")
        await officer.press("v")
        officer.sees("nobody else moves")
        await officer.press("enter")
    assert seated(desk)["Hume 1", "logistics"] == "Lou"


def test_the_return_says_that_someone_who_has_arrived_is_untold_of_a_change(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 08:00")
    ring(desk, "Ida", "arrived")
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 08:00"), moment("9 18:00"), "Rae Fictional")
    assert "arrived 08:00, NOT TOLD of a change" in the_return(desk)


def test_taking_back_an_early_finish_leaves_the_person_confirmed_and_at_work(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 12:00")
    finish_early(desk, callee(desk, "Oli"), moment("9 16:00"))
    take_back(desk, callee(desk, "Oli"))
    assert not kinds(desk) and not shortfall_of(load_roster(desk, DAY))


def test_someone_who_left_with_no_cover_is_shown_to_have_worked_until_then(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    desk.fixed_time = moment("9 15:00")
    assert describe_holders(*controllers_role(desk)) == "Ida until 14:00, then vacant"
    assert "no Incident Controller from 14:00" in the_return(desk)
    assert "worked until 14:00, then VACANT" in the_return(desk)


def test_a_night_shortfall_that_was_reported_is_not_due_again_for_a_finished_teams_vacancy(desk):
    staff_hume(desk, confirmed=True)
    adjusting.add_next_shift(desk, team_of(desk), "Rae Fictional")
    tell_shortfall(desk, DAY, "Hume", 11, "Morgan", NOW)
    drop_out(desk, callee(desk, "Oli"))
    desk.fixed_time = moment("10 02:00")
    assert not any(text.startswith("Tell the state") for text in due_texts(desk))


def test_someone_told_late_of_a_move_to_the_night_shift_was_on_duty_until_then(desk):
    staff_hume(desk, confirmed=True)
    adjusting.add_next_shift(desk, team_of(desk), "Rae Fictional")
    lou = callee(desk, "Lou").person
    empty_seat(desk, roster := load_roster(desk, DAY), seat_of(roster, "logistics"))
    pick(desk, roster := load_roster(desk, DAY), seat_of(roster, "logistics", "Hume 2"), lou)
    desk.fixed_time = moment("9 14:30")
    assert ring(desk, "Lou").endswith("Lou counts as on duty from 08:00 to 14:30, and now NEEDS REST")
    assert "5 h 30 rest" in callee(desk, "Lou").caution


def test_a_team_is_filled_before_standing_down_someone_who_could_take_its_empty_role(desk):
    staff_hume(desk, confirmed=True)
    empty_seat(desk, *controllers_role(desk))
    assert "Fill Hume 1 for Fri first, then stand down anyone left over" in due_texts(desk)
    save_person(desk, callee(desk, "Ida").person.replace(qualifications=()))
    assert "Stand down Ida for Fri 9 Jan (Hume 1)" in due_texts(desk)


def test_a_fill_does_not_move_a_deputy_who_is_acting_controller(desk):
    deputy_acts(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae Fictional")
    fill_roster(desk, DAY)
    assert seated(desk)["Hume 1", "deputy-incident-controller"] == "Dee"
    assert describe_holders(*controllers_role(desk)).startswith("Dee acting until 10:00")


def test_the_handover_note_gives_the_controllers_number(desk):
    staff_hume(desk, confirmed=True)
    (table, *_) = next(each for each in readiness_handover(desk) if each.heading.startswith("IMTs")).blocks
    assert table.rows[0][-1] == "Ida. Ring 0491 570 001"


def test_someone_too_far_away_to_act_is_not_reported_afterwards_as_having_acted(desk):
    ida_is_late(desk)
    desk.fixed_time = moment("9 09:30")
    pick_acting(desk, *controllers_role(desk), enrol(desk, "Ivy", "IC3", home="Wodonga"))
    ring(desk, "Ivy")
    desk.fixed_time = moment("10 07:00")
    paper = the_return(desk)
    assert "Ivy was to act as Incident Controller" in paper and "Ivy acted" not in paper
    assert "earlier in the shift: no Incident Controller until 10:00" in paper


def test_someone_who_acted_leaves_no_shortfall_behind(desk):
    deputy_acts(desk)
    desk.fixed_time = moment("10 07:00")
    paper = the_return(desk)
    assert "Dee acted as Incident Controller until 10:00" in paper
    assert "earlier in the shift" not in paper and "Never recorded" not in paper


def test_a_late_starter_is_counted_only_for_their_own_hours(desk):
    ida_is_late(desk)
    roster, seat = controllers_role(desk)
    assert roster.diary.load(callee(desk, "Ida").person, seat.team) == 10


def test_hours_on_record_twice_count_once():
    morning = Spell(moment("9 08:00"), moment("9 10:15"))
    whole = Spell(moment("9 08:00"), moment("9 15:00"))
    night = Spell(moment("9 15:00"), moment("9 20:00"))
    assert without_overlaps([night, whole, morning]) == [whole, night]


@pytest.mark.parametrize("was_told", [True, False])
def test_a_stand_down_that_was_never_passed_on_is_still_reported_next_day(desk, was_told):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 10:00")
    empty_seat(desk, *controllers_role(desk))
    if was_told:
        ring(desk, "Ida", "told")
    desk.fixed_time = moment("10 07:00")
    status = describe_status(desk.clock, callee(desk, "Ida"))
    assert status == ("stood down" if was_told else "NEVER STOOD DOWN")
    words = "may have worked the whole shift: Ida"
    assert (words in the_return(desk)) != was_told
    assert (words in str(list(readiness_handover(desk)))) != was_told


@pytest.mark.parametrize("cover", ["stays", "drops out", "is taken off"])
def test_someone_who_handed_over_as_agreed_is_not_said_next_day_to_have_been_stood_down(desk, cover):
    ida_hands_over_to_cal(desk)
    if cover == "drops out":
        drop_out(desk, callee(desk, "Cal"), moment("9 20:00"))
        assert "no Incident Controller from 14:00" in the_return(desk)
    elif cover == "is taken off":
        desk.fixed_time = moment("9 15:00")
        empty_seat(desk, *controllers_role(desk))
        ring(desk, "Cal", "told")
    desk.fixed_time = moment("10 07:00")
    assert "Never recorded" not in the_return(desk) and callee(desk, "Ida").postings


def test_a_call_in_waits_for_a_roles_first_holder_and_gives_their_cover_their_own_time(desk):
    ida_hands_over_to_cal(desk)
    with desk.store.change("Formed"):
        desk.store.save(team_of(desk).replace(posture="formed"))
    desk.fixed_time = moment("9 09:00")
    call_in(desk, load_roster(desk, DAY), team_of(desk), "Rae", desk.clock.now())
    assert callee(desk, "Ida").arrive_by == moment("9 10:00")
    assert callee(desk, "Cal").arrive_by == moment("9 14:00")
    drop_out(desk, callee(desk, "Cal"), moment("9 20:00"))
    roster, seat = controllers_role(desk)
    assert seat in awaited(roster, seat.team) and "vacant" not in describe_awaited(roster, seat.team, "due")
    ring(desk, "Ida", "arrived")
    roster, seat = controllers_role(desk)
    assert seat not in awaited(roster, seat.team)


def test_the_reason_for_a_part_shift_is_still_printed_once_its_cover_is_picked(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    ida = callee(desk, "Ida").person
    empty_seat(desk, *controllers_role(desk))
    pick(desk, *controllers_role(desk), ida, reason="Only one in reach")
    pick(desk, *controllers_role(desk), enrol(desk, "Cal", "IC3"))
    assert "Only one in reach" in the_return(desk)


def test_a_team_that_is_rung_after_its_start_was_empty_from_the_start_and_the_return_keeps_that(desk):
    staff_hume(desk)
    roster = load_roster(desk, DAY)
    empty_seat(desk, roster, seat_of(roster, "logistics"))
    tell_shortfall(desk, DAY, "Hume", 1, "State duty officer", NOW)
    desk.fixed_time = moment("9 08:30")
    ring(desk, "Ida")
    assert "no Incident Controller until about 08:45" in the_return(desk)
    desk.fixed_time = moment("9 10:00")
    assert "earlier in the shift: no Incident Controller until about 08:45" in the_return(desk)
    assert "NOT of the earlier gap in Incident Controller" in last_telling(desk, DAY, "Hume")


def test_a_called_in_team_that_nobody_rang_is_a_shortfall_once_it_is_overdue(desk):
    staff_hume(desk)
    with desk.store.change("Formed"):
        desk.store.save(team_of(desk).replace(posture="formed"))
    ring_all(desk)
    desk.fixed_time = moment("9 09:00")
    call_in(desk, load_roster(desk, DAY), team_of(desk), "Rae", desk.clock.now())
    assert "11 not recorded as arrived" in the_return(desk) and "not yet told" not in the_return(desk)
    desk.fixed_time = moment("9 10:30")
    assert "rostered but not yet told: Incident Controller" in the_return(desk)


def test_a_controller_who_was_never_told_is_still_a_shortfall_next_day(desk):
    staff_hume(desk)
    for name in CORE.keys() - {"Ida"}:
        ring(desk, name)
    desk.fixed_time = moment("10 07:00")
    paper = the_return(desk)
    assert "Shortfall: Roles were empty earlier" in paper
    assert "rostered but never recorded as told: Incident Controller (Ida)" in paper


def test_a_deputy_who_loses_their_own_role_can_still_act_and_is_to_be_stood_down_afterwards(desk):
    deputy_acts(desk)
    desk.fixed_time = moment("9 09:00")
    roster = load_roster(desk, DAY)
    empty_seat(desk, roster, seat_of(roster, "deputy-incident-controller"))
    roster, seat = controllers_role(desk)
    assert not obstacle_to_acting(
        roster, seat, callee(desk, "Dee").person, seat.team.part(start=desk.clock.now())
    )
    desk.fixed_time = moment("10 07:00")
    assert "may have worked the whole shift: Dee" in the_return(desk)


async def test_telling_the_state_names_the_vacant_roles_beside_the_part_shifts(desk):
    ida_is_late(desk)
    roster = load_roster(desk, DAY)
    empty_seat(desk, roster, seat_of(roster, "logistics"))
    async with at(desk) as officer:
        await officer.press("s t")
        officer.sees("Hume 1 has no Logistics", "no Incident Controller until 10:00")


def test_someone_who_can_come_after_all_is_told_that_their_role_has_gone(desk):
    staff_hume(desk, confirmed=True)
    drop_out(desk, callee(desk, "Ida"), moment("9 20:00"))
    pick(desk, *controllers_role(desk), enrol(desk, "Cal", "IC3"))
    assert ring(desk, "Ida") == "Ida is available again, but someone else has their role. Tell them so"


def test_the_handover_note_gives_a_gap_that_has_passed(desk):
    ida_is_late(desk)
    desk.fixed_time = moment("9 12:00")
    assert "earlier, it had no Incident Controller until 10:00" in str(list(readiness_handover(desk)))
