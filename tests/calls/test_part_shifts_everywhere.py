"""A role with nobody for part of its shift is said wherever a vacant one is, and on paper that names its holder."""

from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early
from models.calls.sheet import news_sections
from models.calls.wording import describe_change
from models.documents.text import as_text
from models.exchange.messages import left_unsaid, write_message
from models.overview.handover import handover_note
from models.returns.blocks import seats_table
from models.returns.documents import shortfall_notice
from models.returns.progress import state_knows_of, tell_shortfall
from models.returns.summary import state_summary
from models.roster import adjusting
from models.roster.acting_picks import pick_acting
from models.roster.overtime import describe_tired
from models.roster.picks import pick
from models.roster.roster import load_roster
from models.roster.shortfall import shortfall_of
from models.roster.staffing import fill_roster
from models.week.on_the_wall import is_sheet_out_of_date, note_sheet_printed
from models.week.sheet import wall_roster
from models.week.week import load_week
from tests.calls.test_late_start import controllers_role, ivy_acts
from tests.support.driver import at
from tests.support.making import DAY, NOW, enrol, moment
from tests.support.ringing import callee, due_texts, ring, ring_all, staff_hume, team_of
from tui.cli.roster_output import print_team

GAP = "Hume 1 has no Incident Controller until 10:00"


def ida_is_late(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))


def deputy_is_picked(desk):
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    ring_all(desk)
    ring(desk, "Ida", "late", moment("9 10:00"))
    pick_acting(desk, *controllers_role(desk), dee)
    return dee


def deputy_acts(desk):
    dee = deputy_is_picked(desk)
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
    assert "1 role empty for part of the shift" in words(state_summary(desk, DAY))
    assert "Hume 1, Fri: no Incident Controller until 10:00" in words(handover_note(desk))
    wall = words(wall_roster(desk, load_week(desk, DAY, 1, "Hume")))
    assert GAP in wall
    assert "Ida, from 10:00" in wall


async def test_the_state_is_to_be_told_of_those_hours_and_again_if_they_grow(desk):
    ida_is_late(desk)
    assert any("has a role empty for a time: tell the state" in text for text in due_texts(desk))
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
        officer.sees(
            "After this fill, Hume 1 has no Incident Controller until 10:00", "The drop-out is recorded"
        )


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
        officer.sees("Ida until 15:00", "controller Ivy has not confirmed")


async def test_when_the_cover_drops_out_the_deputy_is_named_and_the_cover_is_not_offered(desk):
    ivy_covers(desk)
    desk.fixed_time = moment("9 12:30")
    async with at(desk) as officer:
        await officer.press("f5 o down enter ctrl+s")
        officer.sees("Enter on the role can move Dee")
    summary = fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    assert f"Nobody else is free. {roster.tally(roster.seats()).filled} of" in summary
    notice = words(shortfall_notice(desk, DAY, "Hume"))
    assert "Dee" in notice
    assert "not available from 15:00" not in notice


def test_a_deputy_who_is_to_take_over_later_is_told_to_stay_on(desk):
    ivy_covers(desk)
    desk.fixed_time = moment("9 12:30")
    pick(desk, *controllers_role(desk), callee(desk, "Dee").person)
    assert "15:00-20:00. Stay on meanwhile" in message_for(desk, callee(desk, "Dee"))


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
    assert (
        "limit: a shift of 15 h, over the site's 12 h; for Incident Controller, a shift of 13 h"
        in describe_tired(tired, False)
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
