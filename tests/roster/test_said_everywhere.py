"""A change is said on each screen and paper that would otherwise look settled."""

from datetime import time

import pytest

from models.calls.messages import message_for
from models.calls.recording import drop_out
from models.calls.wording import describe_status
from models.common.due import Due, Harm, in_order
from models.documents.text import as_text
from models.exchange.messages import left_unsaid, write_message
from models.intake.values import nearest
from models.logbook.checklists import tick
from models.logbook.log import add_entry
from models.overview.desks import take_over
from models.overview.handover import handover_note, keep_remarks, own_remarks
from models.people.availability import for_day, record_availability
from models.readiness.outlook import load_outlook
from models.returns.blocks import seat_state
from models.returns.documents import regional_return
from models.returns.progress import changes_since_sent, return_steps
from models.returns.summary import state_summary
from models.roster import adjusting
from models.roster.calls import call_in
from models.roster.deciding import confirm_decision
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from models.week.on_the_wall import note_sheet_printed
from models.week.sheet import wall_roster
from models.week.week import load_week
from tests.calls.test_later_word import SATURDAY, section, staff_saturday
from tests.support.driver import at
from tests.support.making import DAY, enrol, forecast, moment
from tests.support.ringing import callee, due_texts, redecide, ring, staff_hume, team_of


def the_return(desk, day=DAY):
    return " ".join(as_text(regional_return(desk, day, "Hume")).split())


@pytest.mark.parametrize(("answer", "night_at"), [("yes", "Wangaratta"), ("no", "Benalla")])
async def test_a_night_shift_moves_with_its_day_team_or_is_said_to_be_left(desk, answer, night_at):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    async with at(desk) as officer:
        await officer.press("f5 t e")
        await officer.answer(icc="Wang", with_shifts=answer[0])
        await officer.press("ctrl+s")
    assert [team.icc for team in load_outlook(desk, DAY).teams("Hume")] == ["Wangaratta", night_at]
    assert ("No earlier shift is at Benalla" in the_return(desk)) == (answer == "no")


async def test_an_earlier_finish_warns_of_the_gap_before_it_is_saved(desk):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    async with at(desk) as officer:
        await officer.press("f5 t e")
        await officer.answer(finish="18:00")
        officer.sees("No team is on at Benalla from 18:00 to 20:00")


async def test_a_risen_forecast_is_on_the_roster_the_return_and_the_message(desk):
    staff_hume(desk, confirmed=True)
    forecast(desk, "Hume", fbi=105)
    text = the_return(desk)
    assert "for level 3 as decided. The forecast now calls for Full (Positioned), 3 x Core (Formed)" in text
    assert "Variation: None when decided" in text
    assert "The forecast has changed since" in left_unsaid(desk, write_message(desk, DAY, "Hume"))[0]
    async with at(desk) as officer:
        for keys in ("f5", "s"):
            await officer.press(keys)
            officer.sees("The forecast has risen to 5 bushfire; level 3 was decided")


def test_a_message_says_that_its_roles_include_a_night_shift(desk):
    staff_hume(desk)
    assert left_unsaid(desk, write_message(desk, DAY, "Hume")) == []
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    (unsaid,) = left_unsaid(desk, write_message(desk, DAY, "Hume"))
    assert "does not name Hume 2 (night shift), but counts" in unsaid


async def test_a_drop_out_puts_the_next_days_confirmation_in_doubt_on_the_roster_and_the_return(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    drop_out(desk, callee(desk, "Ida"))
    assert "after a drop-out from an earlier shift: Ida" in the_return(desk, SATURDAY)
    async with at(desk) as officer:
        await officer.press("right f5")
        officer.sees("ring again")
        officer.sees("Ring Ida again")


async def test_a_comment_on_availability_is_shown_when_the_person_is_rung(desk):
    staff_hume(desk)
    spans = for_day(desk, callee(desk, "Ida").person, DAY, "yes", "must leave by 4pm")
    record_availability(desk, spans, "Imported")
    async with at(desk) as officer:
        for keys in ("f5", "c"):
            await officer.press(keys)
            officer.sees("must leave by 4pm")


def test_a_text_about_a_new_start_names_the_old_one(desk):
    staff_hume(desk, confirmed=True)
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 20:00"), moment("10 08:00"), by="Rae")
    assert "20:00-08:00 (NOT 08:00 start or 20:00 finish)" in message_for(desk, callee(desk, "Ida"))


def test_handover_remarks_keep_their_author(desk):
    writer = desk.who
    keep_remarks(desk, ["Kit is sick"])
    desk.save_site(desk.site.replace(officer="Theo"))
    assert (desk.who, own_remarks(desk)) == ("Theo", [])
    assert f"Written Thu 8 Jan 16:12 by {writer}." in as_text(handover_note(desk))


def test_the_return_as_text_breaks_no_word(desk):
    staff_hume(desk, confirmed=True)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    people = the_return(desk).rpartition("PEOPLE")[2]
    assert (people.count("Intelligence"), people.count("(recommended)")) == (2, 4)


def teams_now(desk):
    teams = load_outlook(desk, DAY).teams("Hume")
    return [(team.number, str(team.kind), team.hours(desk.clock), bool(team.ended_at)) for team in teams]


def test_a_deactivated_team_does_not_count_when_the_forecast_rises_again(desk):
    staff_hume(desk)
    desk.fixed_time = moment("9 11:05")
    adjusting.scale_down(desk, team_of(desk), "Deactivated", "Rae", "Quiet", "", desk.clock.now())
    forecast(desk, "Hume", fbi=75)
    redecide(desk)
    assert teams_now(desk) == [
        (1, "Core (Positioned)", "08:00-20:00", True),
        (2, "Core (Positioned)", "11:15-20:00", False),
        (3, "Core (Formed)", "11:15-20:00", False),
    ]
    assert "Variation: None" in the_return(desk)


def test_scaling_down_below_the_baseline_is_a_variation_on_paper(desk):
    staff_hume(desk)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "Eased", "", desk.clock.now())
    variation = (
        "The teams no longer match the baseline. "
        "Since the decision, the region has gained Core (Formed) and has lost Core (Positioned)"
    )
    assert f"Variation: {variation}" in the_return(desk)
    assert f"Hume: {variation}" in " ".join(as_text(state_summary(desk, DAY)).split())


def test_a_new_team_does_not_take_the_number_of_one_that_the_notes_tell_of(desk):
    staff_hume(desk)
    forecast(desk, "Hume", fbi=75)
    redecide(desk, centres=["Benalla", "Wodonga"])
    second = load_outlook(desk, DAY).teams("Hume")[1]
    adjusting.move(desk, second, "Seymour", second.start, second.finish, by="Rae")
    for fbi in (45, 75):
        forecast(desk, "Hume", fbi=fbi)
        redecide(desk)
    assert [number for number, *_ in teams_now(desk)] == [1, 3]
    assert "Hume 2 at Seymour was removed by a new decision" in the_return(desk)


def test_those_on_shift_are_told_that_they_may_leave_when_their_team_goes_on_call(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 15:30")
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "Eased", "", desk.clock.now())
    assert "you are now free to leave, but on call" in message_for(desk, callee(desk, "Ida"))


def test_the_handover_does_not_ask_for_a_call_to_someone_who_cannot_fill_their_role(desk):
    staff_hume(desk, confirmed=True)
    record_availability(desk, for_day(desk, callee(desk, "Ida").person, DAY, "day"), "Days only")
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 20:00"), moment("10 08:00"), by="Rae")
    statuses = {row[0]: row[-1] for row in section(desk, "To tell")}
    assert statuses["Ida"] == "Fix the roster before ringing"
    assert statuses["Oli"] == "CHANGED, not told"


@pytest.mark.parametrize("outcome", ["asked", "message-left", "told"])
def test_someone_who_was_sent_a_stand_down_is_told_when_they_are_needed_again(desk, outcome):
    staff_hume(desk, confirmed=True)
    forecast(desk, "Hume", fbi=15)
    redecide(desk)
    assert "Hume 1 at Benalla was removed by a new decision" in the_return(desk)
    ring(desk, "Ida", outcome)
    forecast(desk, "Hume", fbi=45)
    redecide(desk, centres=["Benalla"])
    fill_roster(desk, DAY)
    assert describe_status(desk.clock, callee(desk, "Ida")) == "BACK ON, not told"
    roster = load_roster(desk, DAY)
    assert seat_state(desk, roster, roster.seats()[0]) == "stood down, and NOT TOLD that they are back on"


def test_a_team_added_with_a_start_works_a_whole_shift(desk):
    staff_hume(desk)
    desk.fixed_time = moment("9 17:00")
    forecast(desk, "Hume", fbi=75)
    redecide(desk, start=time(20))
    assert teams_now(desk)[1][2] == "20:00-08:00"


def test_a_changed_return_stays_due_through_the_next_day(desk):
    staff_hume(desk)
    tick(desk, return_steps(desk, load_outlook(desk, DAY).decisions["Hume"]), "entered")
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    for when, is_due in (("10 06:00", True), ("10 20:30", True), ("11 06:00", False)):
        desk.fixed_time = moment(when)
        assert any("Hume return for Friday" in text for text in due_texts(desk)) == is_due


def test_a_vacant_role_is_not_counted_as_someone_on_the_road(desk):
    staff_hume(desk)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "Eased", "", desk.clock.now())
    drop_out(desk, callee(desk, "Max"))
    desk.fixed_time = moment("9 14:00")
    call_in(desk, load_roster(desk, DAY), team_of(desk), by="Rae", why="", at=desk.clock.now())
    assert any("10 yet to arrive, and 1 required role vacant" in text for text in due_texts(desk))


def test_initials_suggest_the_district_that_they_stand_for():
    assert (
        nearest("W&S Gippsland", ["East Gippsland", "West and South Gippsland"]) == "West and South Gippsland"
    )


async def test_a_later_start_warns_of_the_gap_after_the_night_shift_before_it_is_saved(desk):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    staff_saturday(desk)
    async with at(desk) as officer:
        await officer.press("f5 right t e")
        await officer.answer(start="10:00")
        officer.sees("No team is on at Benalla from 08:00 to 10:00 on Sat 10 Jan")


def test_a_morning_gap_says_that_the_next_day_is_only_assumed(desk):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 10:00"), moment("9 20:00"), by="Rae")
    assert "on Sat 10 Jan, if that day is decided with the same 10:00 start" in the_return(desk)


async def test_the_week_shows_a_shift_that_was_worked_before_its_team_was_stood_down(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    desk.fixed_time = moment("9 17:30")
    forecast(desk, "Hume", fbi=15)
    redecide(desk)
    async with at(desk) as officer:
        officer.app.day = DAY
        await officer.press("k")
        await officer.finish_work()
        officer.sees("on duty 08:00-17:30")


async def test_a_place_that_is_no_choice_stops_the_first_save(desk):
    staff_hume(desk)
    async with at(desk) as officer:
        await officer.press("f5 t e")
        await officer.answer(icc="Traralgon")
        await officer.press("down ctrl+s")
        officer.sees("is not a choice", "save again to keep Benalla")


async def test_a_teams_card_says_that_its_printed_sheet_has_changed(desk):
    staff_hume(desk)
    note_sheet_printed(desk, team_of(desk))
    ring(desk, "Ida")
    async with at(desk) as officer:
        await officer.press("f5 t")
        officer.sees_no("Changed since it was printed")
        await officer.press("e")
        await officer.answer(icc="Wang")
        await officer.press("ctrl+s f5 t")
        officer.sees("Changed since it was printed")
    assert "Print Hume 1's team sheet for Fri again: it is out of date" in due_texts(desk)


async def test_an_old_forecast_is_said_although_the_day_is_decided(desk):
    staff_hume(desk)
    desk.fixed_time = moment("9 18:30")
    assert "Friday's forecast is 26 hours old: get the latest" in due_texts(desk)
    assert "The forecast is 26 hours old" in the_return(desk)
    async with at(desk) as officer:
        officer.sees("✓~")


async def test_undoing_a_change_of_officer_puts_the_last_one_back(desk):
    take_over(desk, "Pat")
    take_over(desk, "Alex")
    async with at(desk) as officer:
        await officer.press("ctrl+z")
        assert (desk.who, add_entry(desk, "Rang the state").who) == ("Pat", "Pat")


async def test_one_teams_call_list_says_so_and_counts_the_calls_outside_it(desk):
    staff_hume(desk, confirmed=True)
    enrol(desk, "Nia Night", "IC2")
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    fill_roster(desk, DAY)
    async with at(desk) as officer:
        await officer.press("f5 t c")
        officer.sees("Hume 1 only", "Outside this team, 1 to ring")
        officer.sees_no("Everyone knows")


async def test_a_fall_in_the_forecast_is_said_on_the_return_its_card_and_the_roster(desk):
    staff_hume(desk, confirmed=True)
    forecast(desk, "Hume", fbi=10)
    assert "for level 3 as decided. The forecast now calls for no IMT" in the_return(desk)
    async with at(desk) as officer:
        await officer.press("f5")
        officer.sees("Changed since the decision")
        await officer.press("s")
        officer.sees("Changed since the decision")


def test_a_return_that_was_sent_early_is_due_again_as_soon_as_it_changes(desk):
    desk.fixed_time = moment("6 15:00")
    staff_hume(desk)
    tick(desk, return_steps(desk, load_outlook(desk, DAY).decisions["Hume"]), "entered")
    assert not [text for text in due_texts(desk) if "Changed since sent" in text]
    forecast(desk, "Hume", fbi=105)
    redecide(desk)
    assert any(text.startswith("Changed since sent: Hume return for Friday") for text in due_texts(desk))


def test_remarks_that_are_saved_again_unchanged_keep_their_time(desk):
    keep_remarks(desk, ["All done"])
    desk.fixed_time = moment("8 23:00")
    keep_remarks(desk, ["All done", ""])
    assert "Written Thu 8 Jan 16:12" in as_text(handover_note(desk))


def test_the_wall_roster_stars_someone_who_has_since_dropped_out_of_an_earlier_shift(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    drop_out(desk, callee(desk, "Ida"), moment("9 20:00"), "sick")
    sheet = wall_roster(desk, load_week(desk, SATURDAY, 1, "Hume"))
    assert [row[1] for row in sheet.sections[-1].blocks[0].rows if row[1].endswith("*")] == ["Ida *"]


def test_the_check_on_someone_who_dropped_out_outlasts_the_start_of_their_next_shift(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    drop_out(desk, callee(desk, "Ida"), moment("9 20:00"), "sick")
    desk.fixed_time = moment("10 08:05")
    assert "Check that Ida can still work Sat: they dropped out of Fri" in due_texts(desk)


async def test_undoing_a_move_that_was_reported_asks_and_leaves_the_return_due_again(desk):
    def report():
        confirm_decision(desk, load_outlook(desk, DAY).decisions["Hume"], "Sid", desk.clock.now())
        tick(desk, return_steps(desk, load_outlook(desk, DAY).decisions["Hume"]), "entered")

    staff_hume(desk)
    report()
    team = team_of(desk)
    adjusting.move(desk, team, "Wangaratta", team.start, team.finish, "Rae")
    report()
    async with at(desk) as officer:
        await officer.press("ctrl+z ctrl+z ctrl+z")
        officer.sees("Was anyone really told")
        await officer.press("enter")
    assert team_of(desk).icc == "Benalla"
    assert load_outlook(desk, DAY).decisions["Hume"].confirmed_at is None
    assert any(text.startswith("Changed since sent: Hume return for Friday") for text in due_texts(desk))


async def test_a_people_sheet_keeps_a_corrected_home_and_names_the_shift_that_a_leaver_loses(desk, write):
    staff_hume(desk)
    path = write("Id,Name,Roles,Home,Status\n1,Ida,IC2,Benlala,Resigned", "people.csv")
    async with at(desk) as officer:
        await officer.press("f6 i")
        await officer.type(f"{path}\n")
        officer.sees("The roster loses Ida (Incident Controller, Fri)")
        officer.sees_no("→ Benlala")


async def test_the_sheet_of_a_team_that_is_stood_down_is_due_until_it_is_withdrawn(desk):
    staff_hume(desk)
    note_sheet_printed(desk, team_of(desk))
    forecast(desk, "Hume", fbi=10)
    redecide(desk, level=2)
    text = "Withdraw Hume 1's team sheet for Fri: the team is stood down"
    async with at(desk) as officer:
        await officer.press("tab " + "down " * due_texts(desk).index(text) + "enter enter")
    assert text not in due_texts(desk)


def test_a_return_lists_only_what_changed_since_it_was_last_entered(desk):
    def steps():
        return return_steps(desk, load_outlook(desk, DAY).decisions["Hume"])

    desk.fixed_time = moment("6 15:00")
    staff_hume(desk)
    for key in steps().steps:
        tick(desk, steps(), key, "Ron")
    team = team_of(desk)
    adjusting.move(desk, team, "Wangaratta", team.start, team.finish, "Rae")
    tick(desk, steps(), "entered")
    assert "IMT return for Friday: Hume to notify the regional teams of the change" in due_texts(desk)
    drop_out(desk, callee(desk, "Ida"), moment("9 20:00"), "sick")
    assert changes_since_sent(steps()) == ["Incident Controller, Hume 1: now vacant, was Ida"]


def test_an_item_that_can_wait_for_hours_comes_after_one_that_is_due_now():
    later = Due("Later", "", at=moment("9 06:00"), harm=Harm.TEAM_AT_RISK)
    soon = Due("Soon", "", at=moment("8 17:00"), harm=Harm.TEAM_AT_RISK)
    ranked = in_order([later, Due("Now", ""), soon], moment("8 16:00"))
    assert [item.text for item in ranked] == ["Soon", "Now", "Later"]


def test_an_old_rating_beside_a_fresh_index_is_named(desk):
    forecast(desk, "North East", rating="high")
    desk.fixed_time = moment("9 18:30")
    forecast(desk, "North East", fbi=45)
    desk.save_site(desk.site.replace(region="Hume"))
    assert (
        "Friday's forecast is 26 hours old in part (High rating, in North East): get the latest"
        in due_texts(desk)
    )


def test_an_old_figure_among_fresh_ones_is_named_by_its_district(desk):
    forecast(desk, "North East", fbi=45)
    desk.fixed_time = moment("9 18:30")
    forecast(desk, "Northern Country", fbi=45)
    desk.save_site(desk.site.replace(region="Hume"))
    assert "Friday's forecast is 26 hours old in North East: get the latest" in due_texts(desk)


async def test_the_boards_headline_gives_a_forecast_that_has_risen_above_the_decision(desk):
    staff_hume(desk)
    forecast(desk, "Hume", fbi=80)
    async with at(desk) as officer:
        officer.sees("LEVEL 3 BUSHFIRE", "Risen to 4: review")
