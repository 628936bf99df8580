"""A role with nobody for part of its shift is said wherever a vacant one is, and on paper that names its holder."""

import pytest

from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early, take_back
from models.calls.sheet import news_sections
from models.calls.wording import describe_change
from models.documents.text import as_text
from models.exchange.messages import left_unsaid, write_message
from models.overview.handover import handover_note
from models.people.register import save_person
from models.returns.blocks import seats_table
from models.returns.documents import shortfall_notice
from models.returns.progress import state_knows_of, tell_shortfall
from models.returns.summary import state_summary
from models.roster import adjusting
from models.roster.acting_picks import pick_acting
from models.roster.overtime import describe_tired
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from models.roster.staffing import fill_roster, pick
from models.roster.turns import describe_holders
from models.week.on_the_wall import is_sheet_out_of_date, note_sheet_printed
from models.week.sheet import wall_roster
from models.week.week import load_week
from tests.calls.test_late_start import controllers_role, ivy_acts
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, NOW, enrol, moment, person, seated
from tests.support.ringing import CORE, callee, due_texts, kinds, ring, ring_all, staff_hume, team_of
from tui.cli.roster_output import day_json, print_team

GAP = "Hume 1 has no Incident Controller until 10:00"


def ida_is_late(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))


def deputy_acts(desk):
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    ring_all(desk)
    ring(desk, "Ida", "late", moment("9 10:00"))
    pick_acting(desk, *controllers_role(desk), dee)
    ring(desk, "Dee")
    return dee


def words(document):
    return " ".join(as_text(document).split())


def state_knows(desk):
    return state_knows_of(desk, shortfall_of(load_roster(desk, DAY), "Hume"), "Hume")


def test_each_paper_and_the_short_message_name_the_hours_with_nobody(desk):
    ida_is_late(desk)
    assert GAP in " ".join(left_unsaid(desk, write_message(desk, DAY, "Hume")))
    assert "has nobody in 1 required role for part of the shift" in words(shortfall_notice(desk, DAY, "Hume"))
    assert "1 role, for part of the shift" in words(state_summary(desk, DAY))
    assert "Hume 1, Fri: no Incident Controller until 10:00" in words(handover_note(desk))
    wall = words(wall_roster(desk, load_week(desk, DAY, 1, "Hume")))
    assert GAP in wall
    assert "Ida, from 10:00" in wall


async def test_the_state_is_to_be_told_of_those_hours_and_again_if_they_grow(desk):
    ida_is_late(desk)
    assert any("short for some hours: tell the state" in text for text in due_texts(desk))
    async with at(desk) as officer:
        await officer.press("f5 s t")
        officer.sees(GAP)
        await officer.answer(told="Sam")
        await officer.press("ctrl+s")
    assert not any("tell the state" in text for text in due_texts(desk))
    ring(desk, "Ida", "late", moment("9 11:00"))
    assert not state_knows(desk)


def test_the_state_is_to_be_told_of_another_vacant_role_although_the_number_is_the_same(desk):
    staff_hume(desk, confirmed=True)
    drop_out(desk, callee(desk, "Oli"))
    before = len(load_roster(desk, DAY).gaps("Hume"))
    tell_shortfall(desk, DAY, "Hume", before, "Sam", NOW)
    assert state_knows(desk)
    ring(desk, "Oli")
    drop_out(desk, callee(desk, "Ida"))
    assert len(load_roster(desk, DAY).gaps("Hume")) == before
    assert not state_knows(desk)


def test_a_team_sheet_is_out_of_date_after_each_change_to_who_holds_a_role_when(desk):
    staff_hume(desk, confirmed=True)
    ivy = enrol(desk, "Ivy", "IC3")
    for change in (
        lambda: ring(desk, "Ida", "late", moment("9 10:00")),
        lambda: pick_acting(desk, *controllers_role(desk), ivy),
        lambda: finish_early(desk, callee(desk, "Oli"), moment("9 15:00")),
    ):
        note_sheet_printed(desk, team_of(desk))
        assert not is_sheet_out_of_date(desk, team_of(desk))
        change()
        assert is_sheet_out_of_date(desk, team_of(desk))


def test_a_team_sheet_stays_good_when_the_late_person_arrives(desk):
    ivy_acts(desk)
    note_sheet_printed(desk, team_of(desk))
    desk.fixed_time = moment("9 10:00")
    ring(desk, "Ida", "arrived")
    assert not is_sheet_out_of_date(desk, team_of(desk))


async def test_a_drop_out_by_a_team_mate_who_acts_says_that_the_team_loses_its_controller(desk):
    deputy_acts(desk)
    async with at(desk) as officer:
        await officer.press("f5 down o")
        officer.sees("They hold more than one role")
        await officer.press("ctrl+s")
        officer.sees("Hume 1 still has no Incident Controller until 10:00", "The drop-out is recorded")


def test_a_message_names_the_old_place_and_only_the_persons_own_old_hours(desk):
    ida_is_late(desk)
    adjusting.move(desk, team_of(desk), "Wangaratta", moment("9 09:00"), moment("9 21:00"), "Rae")
    assert "10:00-21:00 (NOT Benalla ICC or 20:00 finish)" in message_for(desk, callee(desk, "Ida"))
    assert "(NOT Benalla ICC or 08:00 start" in message_for(desk, callee(desk, "Oli"))


async def test_moving_a_team_says_that_its_footprint_moves_too(desk):
    staff_hume(desk)
    async with at(desk) as officer:
        await officer.press("f5 t e")
        await officer.answer(icc="Wang")
        officer.sees("Its footprint becomes Wangaratta ICC area")


def ivy_covers(desk):
    """Ida must leave at 15:00, and Ivy is to take over. Dee, the deputy, is a controller too."""
    staff_hume(desk)
    enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    ring_all(desk)
    finish_early(desk, callee(desk, "Ida"), moment("9 15:00"))
    ivy = enrol(desk, "Ivy", "IC3")
    pick(desk, *controllers_role(desk), ivy)


def test_a_teams_new_hours_are_not_given_as_those_of_someone_who_works_only_a_part(desk):
    ivy_covers(desk)
    ring(desk, "Oli", "late", moment("9 11:00"))
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 09:00"), moment("9 21:00"), "Rae")
    assert describe_change(desk.clock, callee(desk, "Ida")) == (
        "starts at 09:00, not 08:00; the team finishes at 21:00, but they still finish at 15:00"
    )
    assert "but they still start at 11:00" in describe_change(desk.clock, callee(desk, "Oli"))
    assert "09:00-15:00" in words(handover_note(desk))


async def test_the_board_names_the_cover_who_has_not_confirmed(desk):
    ivy_covers(desk)
    async with at(desk) as officer:
        officer.sees("To 15:00: Ida", "controller Ivy has not confirmed")


async def test_when_the_cover_drops_out_the_deputy_is_named_and_the_cover_is_not_offered(desk):
    ivy_covers(desk)
    desk.fixed_time = moment("9 12:30")
    async with at(desk) as officer:
        await officer.press("f5 o ctrl+s")
        officer.sees("Enter on the role can move Dee")
    summary = fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    assert f"Filled {roster.tally(roster.seats()).filled} of" in summary
    notice = words(shortfall_notice(desk, DAY, "Hume"))
    assert "Dee" in notice
    assert "not available from 15:00" not in notice


def test_a_deputy_who_is_to_take_over_later_is_told_to_stay_on(desk):
    ivy_covers(desk)
    desk.fixed_time = moment("9 12:30")
    pick(desk, *controllers_role(desk), callee(desk, "Dee").person)
    assert "15:00-20:00. Stay on until then" in message_for(desk, callee(desk, "Dee"))


def team_moves_an_hour_before_its_start(desk):
    """Everyone lives at Benalla, which is over an hour from Seymour."""
    desk.fixed_time = moment("9 07:45")
    adjusting.move(desk, team_of(desk), "Seymour", moment("9 08:00"), moment("9 20:00"), "Rae")


def test_a_team_mate_who_acts_counts_only_once_they_could_have_driven_in(desk):
    dee = deputy_acts(desk)
    team_moves_an_hour_before_its_start(desk)
    ring(desk, dee.name)
    assert any(
        text.startswith("Hume 1 on Fri has no Incident Controller until about") for text in due_texts(desk)
    )


def test_someone_who_is_to_be_relieved_is_shown_as_untold_and_then_as_late(desk):
    ivy_covers(desk)
    team_moves_an_hour_before_its_start(desk)
    roster, seat = controllers_role(desk)
    rows = seats_table(desk, roster, [seat.team]).rows
    assert rows[0][-1] == "NOT TOLD of a change, ONLY UNTIL 15:00"
    ring(desk, "Ida")
    assert "no Incident Controller until about" in " ".join(shortfall_of(load_roster(desk, DAY)).empty_hours)
    assert any(text.startswith("Ask when Ida can start") for text in due_texts(desk))


def test_someone_who_is_to_be_relieved_and_starts_late_leaves_a_gap(desk):
    ivy_covers(desk)
    ring(desk, "Ida", "late", moment("9 10:00"))
    assert shortfall_of(load_roster(desk, DAY)).empty_hours == [GAP]


def test_new_hours_that_end_an_acting_role_say_both_in_the_message(desk):
    deputy_acts(desk)
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 10:00"), moment("9 22:00"), "Rae")
    assert "(NOT Incident Controller or 08:00 start" in message_for(desk, callee(desk, "Dee"))


def test_the_printed_roster_of_the_command_gives_part_shifts(desk, capsys):
    ida_is_late(desk)
    roster = load_roster(desk, DAY)
    print_team(roster, team_of(desk))
    printed = capsys.readouterr().out
    assert "Ida, from 10:00" in printed
    assert "NOBODY is Incident Controller until 10:00" in printed


def test_a_longer_shift_is_warned_of_by_the_hours_that_most_would_work(desk):
    ida_is_late(desk)
    roster = load_roster(desk, DAY)
    tired = adjusting.tired_by_moving(roster, team_of(desk), "Benalla", moment("9 08:00"), moment("9 23:00"))
    assert "limit: a shift of 15 h, over the site's 12 h; for 1, a shift of 13 h" in describe_tired(
        tired, False
    )


def test_someone_who_stops_acting_and_must_leave_early_is_sent_their_own_hours(desk):
    deputy_acts(desk)
    finish_early(desk, callee(desk, "Dee"), moment("9 15:00"))
    ring(desk, "Ida")
    assert "08:00-15:00. No longer Incident Controller" in message_for(desk, callee(desk, "Dee"))


def test_someone_who_can_no_longer_act_is_due_to_be_taken_off_and_told(desk):
    ivy = ivy_acts(desk)
    with desk.store.change("Ivy has left"):
        desk.store.save(ivy.replace(inactive="resigned"))
    assert any(text.startswith("Ivy can no longer act as Incident Controller") for text in due_texts(desk))


def test_the_handover_moves_when_the_first_holder_can_stay_later(desk):
    ivy_covers(desk)
    ring(desk, "Ivy", "late", moment("9 17:00"))
    finish_early(desk, callee(desk, "Ida"), moment("9 17:00"))
    roster, seat = controllers_role(desk)
    assert roster.takes_over_at(seat) == moment("9 17:00")
    assert not shortfall_of(roster).in_part
    assert "17:00-20:00" in message_for(desk, callee(desk, "Ivy"))


def test_someone_who_has_gone_home_is_not_handed_over_as_one_to_tell_of_new_hours(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Oli"), moment("9 10:00"))
    desk.fixed_time = moment("9 15:00")
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 08:00"), moment("9 19:00"), "Rae")
    assert not list(news_sections(desk.clock, [callee(desk, "Oli")]))
    assert list(news_sections(desk.clock, [callee(desk, "Ida")]))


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
        officer.sees("Not told: Cal")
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
    due = "Tell the state of the shortfall in Hume 2, still on from Fri (4.7)"
    assert due in due_texts(desk)
    assert "IMT return for Friday: Hume awaiting the State Response Controller" in due_texts(desk)
    desk.fixed_time = moment("10 08:30")
    assert due not in due_texts(desk)


def test_the_commands_json_waits_for_everyone_who_holds_a_role_to_confirm(desk):
    ida_is_late(desk)
    pick_acting(desk, *controllers_role(desk), enrol(desk, "Ivy", "IC3"))
    assert day_json(load_roster(desk, DAY), "Hume", True, [])["confirmed"] == 10
    ring(desk, "Ivy")
    assert day_json(load_roster(desk, DAY), "Hume", True, [])["confirmed"] == 11


def test_a_deputy_who_was_never_told_to_act_does_not_count_once_the_shift_has_started(desk):
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    ring_all(desk)
    ring(desk, "Ida", "late", moment("9 10:00"))
    pick_acting(desk, *controllers_role(desk), dee)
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
        officer.sees("there Dee, Deputy Incident Controller")
        await officer.press("enter")
    assert describe_holders(*controllers_role(desk)) == "Jo"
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
        "IMT return for Friday: Hume awaiting the State Response Controller"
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
