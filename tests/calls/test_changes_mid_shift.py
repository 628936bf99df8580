"""Who is in a role, and what the papers say, when a team changes on the day."""

import pytest

from models.calls.listing import all_callees
from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early
from models.calls.sheet import in_groups
from models.documents.text import as_text
from models.logbook.checklists import tick
from models.overview.handover import handover_note
from models.people.availability import Availability, record_availability
from models.readiness.outlook import load_outlook
from models.returns.documents import call_list, shortfall_notice
from models.returns.progress import earlier_gaps_untold, return_steps, tell_shortfall
from models.roster import adjusting
from models.roster.acting_picks import acting_candidates, pick_acting
from models.roster.calls import call_in
from models.roster.candidates import candidates
from models.roster.deciding import confirm_decision
from models.roster.driving import short_turnaround
from models.roster.empty_hours import hours_before_arrival
from models.roster.picks import empty_seat, pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.calls.test_late_start import controllers_role, ivy_acts
from tests.calls.test_later_word import SATURDAY
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, forecast, moment, seat_of, seated
from tests.support.ringing import callee, due_texts, kinds, redecide, ring, ring_all, staff_hume, team_of


def move_to(desk, icc):
    team = team_of(desk)
    adjusting.move(desk, team, icc, team.start, team.finish, "Rae Fictional")


def test_a_late_starter_whose_team_then_moves_has_to_drive_too(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    desk.fixed_time = moment("9 12:00")
    move_to(desk, "Wodonga")
    ring(desk, "Ida")
    assert hours_before_arrival(*controllers_role(desk)).startswith("from 12:00 to about 13:")
    desk.fixed_time = moment("9 15:00")
    assert "no Incident Controller until 10:00 and from 12:00 to about 13:" in the_return(desk)


def test_a_return_that_changed_after_it_was_confirmed_says_so(desk):
    staff_hume(desk)
    assert "Confirmed with state: Not yet" in the_return(desk)
    confirm_decision(desk, load_outlook(desk, DAY).decisions["Hume"], "Sam", desk.clock.now())
    move_to(desk, "Wodonga")
    assert "Not since it changed. It was last confirmed Thu 8 Jan 16:12" in the_return(desk)


def test_a_total_fire_ban_is_on_the_return_and_the_handover_note(desk):
    staff_hume(desk)
    assert "Total fire ban:" not in the_return(desk)
    forecast(desk, "Hume", fbi=45, total_fire_ban="yes")
    assert "Total fire ban: Hume" in the_return(desk)
    assert "Friday has a total fire ban in Hume." in as_text(handover_note(desk))


async def test_an_early_finish_starts_from_the_time_in_the_persons_availability(desk):
    staff_hume(desk)
    away = {"start": moment("9 16:00"), "end": moment("9 23:00"), "available": False}
    record_availability(desk, [Availability(person_id=callee(desk, "Ida").person.id, **away)], "Away")
    async with at(desk) as officer:
        await officer.press("f5 c home v")
        officer.sees("When must Ida leave?", "Must leave at * 16:00")


def test_a_start_that_is_brought_forward_still_needs_the_drive_once_it_is_confirmed(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 06:00")
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 06:00"), moment("9 18:00"), "Rae Fictional")
    ring(desk, "Ida")
    assert hours_before_arrival(*controllers_role(desk)) == "until about 06:15"


def test_a_turn_that_was_acted_stays_so_when_the_team_later_moves(desk):
    ivy_acts(desk)
    desk.fixed_time = moment("9 14:00")
    move_to(desk, "Wodonga")
    assert "Ivy acted as Incident Controller until 10:00" in the_return(desk)


def test_a_later_return_gives_the_time_in_which_someone_who_acted_was_driving_in(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 13:00"))
    ivy = enrol(desk, "Ivy", "IC3", phone="0491 570 156")
    desk.fixed_time = moment("9 09:30")
    roster = load_roster(desk, DAY)
    pick_acting(desk, roster, seat_of(roster, "incident-controller"), ivy)
    ring(desk, "Ivy")
    desk.fixed_time = moment("9 14:00")
    assert "no Incident Controller until about 09:45" in the_return(desk)


@pytest.fixture
def late_in_the_day(desk):
    """Ida drops out at 19:00, an hour before the finish. Mo lives hours away, and Dee is her deputy."""
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3", phone="0491 570 156")
    fill_roster(desk, DAY)
    ring_all(desk)
    mo = enrol(desk, "Mo", "IC3", home="Mildura", phone="0491 570 157")
    desk.fixed_time = moment("9 19:00")
    drop_out(desk, callee(desk, "Ida"))
    return dee, mo


def test_a_fill_sends_for_nobody_who_cannot_arrive_before_the_finish(desk, late_in_the_day):
    fill_roster(desk, DAY)
    assert "Mo" not in seated(desk).values()
    roster = load_roster(desk, DAY)
    last = candidates(roster, seat_of(roster, "incident-controller"))
    assert [each.briefly for each in last if each.person.name == "Mo"] == ["cannot arrive before the finish"]


def test_someone_can_act_until_the_finish(desk, late_in_the_day):
    dee, mo = late_in_the_day
    roster = load_roster(desk, DAY)
    pick(desk, roster, seat_of(roster, "incident-controller"), mo)
    ring(desk, "Mo")
    pick_acting(desk, *controllers_role(desk), dee)
    assert kinds(desk) == {"Dee": "change"}
    ring(desk, "Dee")
    assert hours_before_arrival(*controllers_role(desk)) == ""


def test_the_papers_keep_a_finished_shifts_first_controller_and_its_gap(desk, late_in_the_day):
    enrol(desk, "Nat", "IC3", phone="0491 570 158")
    fill_roster(desk, DAY)
    ring(desk, "Nat", "late", moment("9 19:30"))
    desk.fixed_time = moment("10 09:00")
    assert "Incident Controller Ida 0491 570 001 on duty 08:00-19:00" in the_return(desk)
    assert "earlier, it had no Incident Controller" in " ".join(as_text(handover_note(desk)).split())


@pytest.mark.parametrize("outcome", ["message-left", "no-answer"])
def test_someone_not_reached_when_their_team_ends_is_not_stood_down_and_counts_as_on_duty(desk, outcome):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 15:00")
    adjusting.adjust(
        desk, team_of(desk).replace(ended_at=desk.fixed_time), "deactivated", "Rae Fictional", "Cool"
    )
    ring(desk, "Ida", outcome)
    ring(desk, "Oli")
    assert "570 001 NOT STOOD DOWN" in the_return(desk) and "570 002 stood down" in the_return(desk)
    desk.fixed_time = moment("10 07:00")
    spells = load_roster(desk, SATURDAY).diary.spells
    ends = [max(each.end for each in spells[callee(desk, name).person.id]) for name in ("Ida", "Oli")]
    assert ends == [moment("9 20:00"), moment("9 15:00")]


def test_someone_who_is_asked_and_stood_down_in_one_minute_has_worked_no_hours(desk):
    staff_hume(desk)
    desk.fixed_time = moment("9 11:00")
    ring(desk, "Ida")
    empty_seat(desk, *controllers_role(desk))
    assert "on duty" not in ring(desk, "Ida")


@pytest.mark.parametrize("how", ["by hand", "by the fill"])
def test_cover_that_is_found_after_someone_has_left_follows_on_from_when_they_did(desk, how):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Oli"), moment("9 15:00"))
    jo = enrol(desk, "Jo", "operations", phone="0491 570 156")
    desk.fixed_time = moment("9 16:00")
    if how == "by hand":
        pick(desk, roster := load_roster(desk, DAY), seat_of(roster, "operations"), jo)
    else:
        fill_roster(desk, DAY)
    assert "15:00-20:00" in message_for(desk, callee(desk, "Jo"))
    ring(desk, "Jo")
    desk.fixed_time = moment("9 21:00")
    assert "no Operations from 15:00 to about 16:15" in the_return(desk)
    spells = load_roster(desk, SATURDAY).diary.spells[callee(desk, "Oli").person.id]
    assert max(each.end for each in spells) == moment("9 15:00")


@pytest.fixture
def long_day(desk):
    """At 16:30 the shift is made 15 and a half hours, with a reason. Ida leaves at 20:00, and Dee is her deputy."""
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3", phone="0491 570 156")
    fill_roster(desk, DAY)
    ring_all(desk)
    desk.fixed_time = moment("9 16:30")
    team = team_of(desk)
    adjusting.move_with_shifts(
        desk, team, [], team.icc, team.start, moment("9 23:30"), "Rae", reason="Going fire"
    )
    ring_all(desk)
    finish_early(desk, callee(desk, "Ida"), moment("9 20:00"))
    pick(desk, roster := load_roster(desk, DAY), seat_of(roster, "incident-controller"), dee)


def test_a_deputy_who_is_picked_as_cover_keeps_the_reason_for_their_long_shift(desk, long_day):
    roster, seat = controllers_role(desk)
    assert roster.is_filled(seat) and roster.seatings[seat.id].reason == "Going fire"
    assert "then left the role" not in the_return(desk)


def test_another_cover_is_judged_on_the_covers_hours_once_those_have_begun(desk, long_day):
    enrol(desk, "Ben", "IC3")
    desk.fixed_time = moment("9 20:30")
    assert {each.person.name: each.status for each in candidates(*controllers_role(desk))}["Ben"] == "free"


def test_someone_who_cannot_arrive_in_time_to_act_is_not_offered_as_free(desk, late_in_the_day):
    dee, _ = late_in_the_day
    pick(desk, *controllers_role(desk), enrol(desk, "Nat", "IC3", home="Wodonga"))
    ring(desk, "Nat")
    obstacles = {each.person.name: each.obstacle for each in acting_candidates(*controllers_role(desk))}
    assert obstacles["Mo"].startswith("not there until") and not obstacles[dee.name]


def test_telling_the_state_of_one_gap_does_not_tell_it_of_a_later_one(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    tell_shortfall(desk, DAY, "Hume", 0, "Sam", desk.clock.now())
    desk.fixed_time = moment("9 12:00")
    assert not earlier_gaps_untold(desk, DAY, "Hume")
    move_to(desk, "Wodonga")
    ring(desk, "Ida")
    desk.fixed_time = moment("9 15:00")
    assert "Incident Controller" in [seat.title for seat in earlier_gaps_untold(desk, DAY, "Hume")]


def test_the_papers_of_a_deactivated_day_say_why_they_list_nobody(desk):
    staff_hume(desk, confirmed=True)
    with desk.store.change("Deactivated"):
        desk.store.save(team_of(desk).replace(ended_at=moment("9 12:00")))
    desk.fixed_time = moment("9 13:00")
    assert "Roles: None now, after deactivation" in the_return(desk)
    assert "No team is active." in as_text(call_list(desk, load_roster(desk, DAY), "Hume"))


def test_a_fill_keeps_those_who_were_kept_on_over_a_limit(desk):
    staff_hume(desk, confirmed=True)
    hours = (moment("9 10:00"), moment("9 23:30"))
    adjusting.move_with_shifts(desk, team_of(desk), [], "Benalla", *hours, "Rae", reason="Wind")
    assert fill_roster(desk, DAY).startswith("Filled 11 of 13")
    roster = load_roster(desk, DAY)
    assert not roster.gaps("Hume")


def test_a_new_name_on_the_return_does_not_hide_that_the_regional_teams_are_untold(desk):
    def steps():
        return return_steps(desk, load_outlook(desk, DAY).decisions["Hume"])

    staff_hume(desk, confirmed=True)
    for key in steps().steps:
        tick(desk, steps(), key, told="Sam")
    desk.fixed_time = moment("8 18:00")
    move_to(desk, "Wodonga")
    tick(desk, steps(), "entered")
    drop_out(desk, callee(desk, "Pam"))
    (text,) = (each for each in due_texts(desk) if each.startswith("Notify Hume's regional teams"))
    assert "Wodonga" in text


@pytest.mark.parametrize("finish", ["9 16:00", "9 15:00"])
def test_an_earlier_finish_stands_down_the_cover_and_keeps_whoever_is_on_duty(desk, finish):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 16:00"))
    pick(desk, *controllers_role(desk), enrol(desk, "Jo", "IC3"))
    ring(desk, "Jo")
    desk.fixed_time = moment("9 14:00")
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 08:00"), moment(finish), "Rae")
    roster, seat = controllers_role(desk)
    assert roster.is_filled(seat) and roster.person(seat).name == "Ida"
    assert kinds(desk)["Jo"] == "stand-down" and kinds(desk).get("Ida") != "stand-down"
    assert "no Incident Controller" not in the_return(desk) and "left the role" not in the_return(desk)


@pytest.fixture
def a_team_is_left(desk):
    """Hume 1 is deactivated at 12:00. Hume 2 has the same hours, and nobody in it."""
    staff_hume(desk, confirmed=True)
    first = team_of(desk)
    desk.fixed_time = moment("9 12:00")
    adjusting.scale_down(desk, first, "Deactivated", "Rae", "Rain", "", desk.clock.now())
    redecide(desk, centres=["Wangaratta"])
    second = load_outlook(desk, DAY).teams("Hume")[1]
    adjusting.move(desk, second, "Wangaratta", first.start, first.finish, "Rae Fictional")


def test_the_people_of_a_deactivated_team_are_free_for_another(desk, a_team_is_left):
    roster = load_roster(desk, DAY)
    (ida,) = candidates(roster, seat_of(roster, "incident-controller", "Hume 2"))
    assert (ida.status, ida.leaves) == ("free", [])
    assert fill_roster(desk, DAY).startswith("Filled 11 of 13 roles")


def test_a_deactivated_team_keeps_the_names_of_those_who_went_on_to_another(desk, a_team_is_left):
    fill_roster(desk, DAY)
    assert "Ida 0491 570 001 NOT STOOD DOWN" in the_return(desk)
    ring_all(desk)
    paper = the_return(desk)
    assert "Ida 0491 570 001 went on to Hume 2" in paper
    assert "NOT STOOD DOWN" not in paper and "vacant when it was deactivated" not in paper


def finish_at(desk, time):
    team = team_of(desk)
    adjusting.move(desk, team, team.icc, team.start, moment(time), "Rae Fictional")


def test_whoever_acts_keeps_the_role_if_the_team_now_finishes_before_the_late_person_can_start(desk):
    ivy_acts(desk)
    desk.fixed_time = moment("9 08:30")
    finish_at(desk, "9 09:30")
    assert (kinds(desk)["Ivy"], kinds(desk)["Ida"]) == ("change", "stand-down")
    assert "08:00-09:30" in message_for(desk, callee(desk, "Ivy"))
    ring_all(desk)
    assert "Shortfall: None" in the_return(desk) and "Ida counts as on duty" not in the_return(desk)


def test_a_role_is_vacant_if_the_team_now_finishes_before_its_late_person_can_start(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 14:00"))
    finish_at(desk, "9 14:00")
    assert kinds(desk)["Ida"] == "stand-down"
    assert "Shortfall: 1 role vacant" in the_return(desk)


def drop_the_team(desk):
    forecast(desk, "Hume", fbi=10)
    redecide(desk)


def test_a_team_that_is_needed_again_keeps_those_who_were_never_stood_down(desk):
    staff_hume(desk, confirmed=True)
    drop_the_team(desk)
    enrol(desk, "Abe", "IC3", phone="0491 570 156")  # as near as Ida, and with fewer hours
    desk.fixed_time = moment("9 09:30")
    forecast(desk, "Hume", fbi=45)
    redecide(desk, centres=["Benalla"])
    fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    assert roster.person(roster.seats()[0]).name == "Ida"
    assert "stand-down" not in kinds(desk).values()


def test_the_return_does_not_say_that_someone_left_who_was_never_stood_down(desk):
    staff_hume(desk, confirmed=True)
    pick(desk, *controllers_role(desk), enrol(desk, "Ivy", "IC3"))
    desk.fixed_time = moment("9 17:05")
    paper = the_return(desk)
    assert "taken off, but NOT STOOD" in paper and "left the role" not in paper


@pytest.mark.parametrize(("keys", "filled"), [("", 0), ("right", 11)])
async def test_going_down_to_formed_far_from_home_says_who_is_lost_and_can_keep_them(desk, keys, filled):
    staff_hume(desk)
    move_to(desk, "Mildura")
    ring_all(desk)
    desk.fixed_time = moment("9 12:00")
    async with at(desk) as officer:
        await officer.press("f5 t d")
        officer.sees(
            "As Formed, it LOSES Incident Controller, Operations and 9 more, unless they wait nearby"
        )
        await officer.press(f"down {keys}")
        await officer.answer(why="Cool change")
        await officer.press("ctrl+s")
    roster = load_roster(desk, DAY)
    assert (team_of(desk).posture, roster.tally(roster.seats()).filled) == ("formed", filled)
    assert ("They wait within 60 min of Mildura" in the_return(desk)) == bool(filled)
    move_to(desk, "Swan Hill")
    assert not any(load_roster(desk, DAY).is_filled(seat) for seat in load_roster(desk, DAY).seats())


def test_a_gap_begins_with_the_shift_for_someone_who_missed_the_day_befores_move(desk):
    staff_hume(desk, confirmed=True)
    move_to(desk, "Wodonga")
    ring(desk, "Ida", "no-answer")
    desk.fixed_time = moment("9 08:30")
    ring(desk, "Ida")
    assert hours_before_arrival(*controllers_role(desk)).startswith("until about 09:")


def test_the_hours_before_a_formed_controller_heard_that_they_were_on_call_stay_on_the_return(desk):
    staff_hume(desk)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "Cool", "", desk.clock.now())
    ring(desk, "Ida", "no-answer")
    desk.fixed_time = moment("9 08:30")
    ring(desk, "Ida")
    desk.fixed_time = moment("9 09:00")
    assert "no Incident Controller until about 08:30" in the_return(desk)
    assert earlier_gaps_untold(desk, DAY, "Hume")


def test_the_return_says_that_a_message_was_about_a_change(desk):
    staff_hume(desk, confirmed=True)
    finish_at(desk, "9 18:00")
    ring(desk, "Ida", "message-left")
    assert "asked, but a CHANGE" in the_return(desk)


async def test_deactivating_a_team_does_not_count_one_that_has_finished(desk):
    staff_hume(desk)
    forecast(desk, "Hume", fbi=74)
    redecide(desk)
    finish_at(desk, "9 23:00")
    assert len(load_outlook(desk, DAY).teams("Hume")) > 1
    desk.fixed_time = moment("9 21:00")
    async with at(desk) as officer:
        await officer.press("f5 t d left")
        officer.sees("That leaves no IMT, not counting any night shift")


def test_a_total_fire_ban_that_is_declared_after_the_return_makes_it_due_again(desk):
    staff_hume(desk, confirmed=True)
    tick(desk, return_steps(desk, load_outlook(desk, DAY).decisions["Hume"]), "entered")
    forecast(desk, "Hume", fbi=45, total_fire_ban="yes")
    assert "Changed since sent: Hume return for Friday. Total fire ban: added, Hume" in due_texts(desk)


def test_a_later_return_names_a_role_whose_person_never_heard_that_they_were_back_on(desk):
    staff_hume(desk, confirmed=True)
    roster, seat = controllers_role(desk)
    empty_seat(desk, roster, seat)
    ring(desk, "Ida")
    fill_roster(desk, DAY)
    desk.fixed_time = moment("10 06:30")
    assert "stood down and never told that they were back on: Incident Controller (Ida)" in the_return(desk)


def test_the_return_says_who_is_yet_to_be_stood_down_and_who_to_be_recalled(desk):
    staff_hume(desk, confirmed=True)
    roster, seat = controllers_role(desk)
    empty_seat(desk, roster, seat)
    assert "told that they are stood down from Hume 1 at Benalla ICC: Ida" in the_return(desk)
    ring(desk, "Ida")
    fill_roster(desk, DAY)
    assert "told that they are needed after all in Hume 1 at Benalla ICC: Ida" in the_return(desk)


def test_those_to_stand_down_are_listed_team_by_team(desk):
    staff_hume(desk, confirmed=True)
    drop_the_team(desk)
    assert list(in_groups(desk.clock, all_callees(desk, DAY))) == ["To stand down: Hume 1, Benalla ICC"]


def test_a_shortfall_notice_does_not_say_cannot_of_a_role_that_a_fill_would_fill(desk):
    staff_hume(desk)
    empty_seat(desk, *controllers_role(desk))
    notice = " ".join(as_text(shortfall_notice(desk, DAY, "Hume")).split())
    assert "Hume has yet to fill 1 required role" in notice and "would leave none vacant" in notice
    fill_roster(desk, DAY)
    drop_out(desk, callee(desk, "Ida"))
    assert "Hume cannot fill 1 required role" in " ".join(
        as_text(shortfall_notice(desk, DAY, "Hume")).split()
    )


def test_the_drive_from_a_team_that_was_called_in_counts_against_the_nights_rest(desk):
    staff_hume(desk)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "Cool", "", desk.clock.now())
    adjusting.move(desk, team_of(desk), "Benalla", moment("9 11:00"), moment("9 23:00"), "Rae Fictional")
    desk.fixed_time = moment("9 14:00")
    call_in(desk, load_roster(desk, DAY), team_of(desk), "Rae", desk.clock.now())
    forecast(desk, "Hume", day=SATURDAY, fbi=45)
    redecide(desk, SATURDAY, centres=["Wangaratta"])
    fill_roster(desk, SATURDAY)
    assert "rest after the drive from Benalla" in short_turnaround(
        desk, load_roster(desk, SATURDAY), team_of(desk, SATURDAY)
    )


def test_a_change_of_hours_alone_is_due_as_just_that(desk):
    staff_hume(desk, confirmed=True)
    tick(desk, return_steps(desk, load_outlook(desk, DAY).decisions["Hume"]), "entered")
    finish_at(desk, "9 18:00")
    assert (
        "Changed since sent: Hume return for Friday. Hume 1: now 08:00-18:00, was 08:00-20:00"
        in due_texts(desk)
    )
