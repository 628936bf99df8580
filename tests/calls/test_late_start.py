"""Someone can act in a role until its late occupant arrives, and the hours that nobody covers are a shortfall."""

import pytest

from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early
from models.calls.wording import describe_status
from models.documents.text import as_text
from models.errors import InputError
from models.overview.handover import handover_note
from models.overview.history import undo_last
from models.people.availability import Availability, record_availability
from models.returns.facts import controller_of, describe_controller, staffing
from models.roster.acting_picks import acting_candidates, pick_acting, remove_acting
from models.roster.doubts import count_confirmed
from models.roster.fatigue import without_overlaps
from models.roster.picks import pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from models.roster.turns import holder_of
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, moment, seat_of
from tests.support.ringing import callee, due_texts, kinds, ring, ring_all, staff_hume, team_of

GAP = "Hume 1 on Fri has no Incident Controller until 10:00"


def controllers_role(desk):
    roster = load_roster(desk, DAY)
    return roster, seat_of(roster, "incident-controller")


def ivy_acts(desk):
    """Ida can start only at 10:00. Ivy, who has no other role, acts until then and has confirmed."""
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    ivy = enrol(desk, "Ivy", "IC3")
    pick_acting(desk, *controllers_role(desk), ivy)
    ring(desk, "Ivy")
    return ivy


async def test_enter_on_a_late_persons_role_picks_who_acts_until_they_arrive(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    enrol(desk, "Ivy", "IC3")
    assert GAP in due_texts(desk)
    async with at(desk) as officer:
        officer.sees("None until 10:00")
        await officer.press("f5 enter")
        officer.sees("Ida can start only at 10:00", "Replace Ida for the whole shift")
        await officer.press("enter")
        officer.sees("Who acts as Incident Controller until 10:00?", "Ivy would act only until then")
        await officer.press("enter")
        officer.sees("Ivy (not confirmed) acts until 10:00. Then:")
    assert GAP not in due_texts(desk)
    assert kinds(desk) == {"Ivy": "ask"}
    assert "Incident Controller at Benalla ICC, Fri 9 Jan 08:00-10:00" in message_for(
        desk, callee(desk, "Ivy")
    )
    assert "not confirmed, ACTING UNTIL 10:00" in the_return(desk)
    assert "for part of the shift" not in the_return(desk)


def test_whoever_acts_holds_the_role_for_those_hours_and_is_given_no_other(desk):
    ivy_acts(desk)
    fill_roster(desk, DAY)
    assert not kinds(desk)
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == "Ivy acting until 10:00, then Ida"
    for time, name in (("9 09:00", "Ivy"), ("9 10:00", "Ida")):
        desk.fixed_time = moment(time)
        roster, seat = controllers_role(desk)
        assert holder_of(roster, seat).name == name
    assert not kinds(desk)


def test_a_deputy_acts_and_keeps_their_own_role(desk):
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    ring_all(desk)
    ring(desk, "Ida", "late", moment("9 10:00"))
    enrol(desk, "Abe", "IC3")
    assert [each.person.name for each in acting_candidates(*controllers_role(desk))] == ["Dee", "Abe"]
    pick_acting(desk, *controllers_role(desk), dee)
    assert kinds(desk) == {"Dee": "change"}
    assert "ALSO Incident Controller at Benalla ICC, Fri 9 Jan 08:00-10:00" in message_for(
        desk, callee(desk, "Dee")
    )
    roster = load_roster(desk, DAY)
    assert roster.is_filled(seat_of(roster, "deputy-incident-controller"))
    assert "Dee acts as Incident Controller until 10:00, as well as being Deputy" in the_return(desk)


def test_a_still_later_start_leaves_the_new_hours_uncovered(desk):
    ivy = ivy_acts(desk)
    ring(desk, "Ida", "late", moment("9 11:30"))
    assert "Hume 1 on Fri has no Incident Controller from 10:00 to 11:30" in due_texts(desk)
    pick_acting(desk, *controllers_role(desk), ivy)
    assert kinds(desk) == {"Ivy": "change"}


def test_whoever_acts_is_stood_down_if_the_late_person_can_come_on_time(desk):
    ivy_acts(desk)
    ring(desk, "Ida")
    assert kinds(desk) == {"Ivy": "stand-down"}


def test_taking_off_whoever_acts_stands_them_down_and_keeps_their_hours(desk):
    ivy = ivy_acts(desk)
    desk.fixed_time = moment("9 09:00")
    remove_acting(desk, *controllers_role(desk))
    assert kinds(desk) == {"Ivy": "stand-down"} and GAP in due_texts(desk)
    assert [spell.minutes for spell in without_overlaps(load_roster(desk, DAY).diary.spells[ivy.id])] == [60]


def test_the_gap_is_back_when_whoever_acts_drops_out(desk):
    ivy_acts(desk)
    drop_out(desk, callee(desk, "Ivy"))
    assert GAP in due_texts(desk) and not kinds(desk)


def test_the_gap_is_back_when_whoever_acts_is_no_longer_available(desk):
    ivy = ivy_acts(desk)
    away = Availability(person_id=ivy.id, start=moment("9 06:00"), end=moment("9 12:00"), available=False)
    record_availability(desk, [away], "")
    assert GAP in due_texts(desk)
    assert "Ivy can no longer act as Incident Controller" in the_return(desk)
    with pytest.raises(InputError, match="Ivy cannot act in this role"):
        pick_acting(desk, *controllers_role(desk), ivy)


def test_cover_for_the_end_of_the_shift_leaves_the_first_hours_as_they_were(desk):
    ivy_acts(desk)
    finish_early(desk, callee(desk, "Ida"), moment("9 16:00"))
    assert "no Incident Controller from 16:00" in the_return(desk)
    assert describe_status(desk.clock, callee(desk, "Ida")) == "only 10:00-16:00"
    dee = enrol(desk, "Dee", "IC3")
    desk.fixed_time = moment("9 09:00")
    pick(desk, *controllers_role(desk), dee)
    assert "Ivy acted as" not in the_return(desk)
    ring(desk, "Dee")
    assert not kinds(desk)
    assert callee(desk, "Ivy").to_do


def test_the_hours_before_whoever_acts_can_start_are_uncovered(desk):
    ivy_acts(desk)
    ring(desk, "Ivy", "late", moment("9 09:00"))
    assert "Hume 1 on Fri has no Incident Controller until 09:00" in due_texts(desk)
    assert "confirmed, ACTING FROM 09:00 TO 10:00" in the_return(desk)
    assert "1 role empty for part of the shift" in the_return(desk)


async def test_someone_picked_to_act_during_the_shift_is_not_there_until_they_have_driven_in(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 08:30")
    ring(desk, "Ida", "late", moment("9 13:00"))
    pick_acting(desk, *controllers_role(desk), enrol(desk, "Ivy", "IC3"))
    async with at(desk) as officer:
        officer.sees("Ring Ivy now")
        await officer.press("f5 c")
        officer.sees("From home they would arrive at about 08:45")
        await officer.press("y")
    assert "Hume 1 on Fri has no Incident Controller until about 08:45" in due_texts(desk)
    desk.fixed_time = moment("9 08:45")
    assert holder_of(*controllers_role(desk)).name == "Ivy"


def test_a_deputy_who_acts_and_must_leave_early_holds_the_role_until_then(desk):
    dee_acts(desk, "9 13:00")
    desk.fixed_time = moment("9 09:30")
    finish_early(desk, callee(desk, "Dee"), moment("9 11:00"))
    assert holder_of(*controllers_role(desk)).name == "Dee" and not callee(desk, "Dee").caution
    assert "Hume 1 on Fri has no Incident Controller from 11:00 to 13:00" in due_texts(desk)
    desk.fixed_time = moment("9 11:00")
    pick_acting(desk, *controllers_role(desk), enrol(desk, "Pat", "IC3"))
    assert "Dee acted as Incident Controller, Hume 1 until 11:00" in the_return(desk)


def test_three_holders_of_one_role_are_named_in_the_order_in_which_they_hold_it(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Ida"), moment("9 12:00"))
    cover = enrol(desk, "Cal", "IC3")
    pick(desk, *controllers_role(desk), cover)
    ring(desk, "Cal", "late", moment("9 14:00"))
    pick_acting(desk, *controllers_role(desk), enrol(desk, "Ivy", "IC3"))
    in_turn = "Ida until 12:00, then Ivy acting from 12:00 to 14:00, then Cal"
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == in_turn
    assert "takes over at 12:00" not in the_return(desk)


def test_confirming_again_says_that_it_takes_back_a_late_start(desk):
    ivy_acts(desk)
    assert ring(desk, "Ida").endswith("No longer late: Ida")


async def test_someone_with_two_roles_is_told_of_the_one_that_has_changed(desk):
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    ring_all(desk)
    for time in ("9 11:00", "9 13:00"):
        ring_all(desk)
        ring(desk, "Ida", "late", moment(time))
        pick_acting(desk, *controllers_role(desk), dee)
    async with at(desk) as officer:
        await officer.press("f5 c")
        officer.sees(
            "as Incident Controller, finishes at 13:00, not 11:00",
            "08:00-13:00. Still Deputy Incident Controller too",
        )
    ring_all(desk)
    remove_acting(desk, *controllers_role(desk))
    assert message_for(desk, callee(desk, "Dee")).count("08:00-20:00. No longer Incident Controller") == 1


def test_a_late_start_changes_what_the_return_says_and_arriving_does_not(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 14:00"))
    said = staffing(load_roster(desk, DAY), "Hume")
    assert said["Incident Controller, Hume 1"] == "Ida, from 14:00"
    desk.fixed_time = moment("9 14:00")
    ring(desk, "Ida", "arrived")
    assert staffing(load_roster(desk, DAY), "Hume") == said


def test_a_role_is_not_counted_as_confirmed_until_whoever_acts_in_it_has_answered(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    pick_acting(desk, *controllers_role(desk), enrol(desk, "Ivy", "IC3"))
    roster = load_roster(desk, DAY)
    assert count_confirmed(desk, roster, roster.seats("Hume")) == 10


async def test_whoever_acts_goes_on_when_the_late_person_is_replaced_by_someone_still_on_the_way(desk):
    ivy = ivy_acts(desk)
    away = Availability(person_id=ivy.id, start=moment("9 10:00"), end=moment("9 23:00"), available=False)
    record_availability(desk, [away], "")
    enrol(desk, "Kim", "IC3", home="Wodonga")
    desk.fixed_time = moment("9 09:30")
    drop_out(desk, callee(desk, "Ida"))
    async with at(desk) as officer:
        await officer.press("f5 f")
        officer.sees("acts Ivy, until 10:00")
        await officer.press("enter")
    ring_all(desk)
    assert holder_of(*controllers_role(desk)).name == "Ivy"
    assert any(
        text.startswith("Hume 1 on Fri has no Incident Controller from 10:00 to about")
        for text in due_texts(desk)
    )


async def test_cover_who_cannot_drive_in_by_the_handover_leaves_a_gap(desk):
    staff_hume(desk, confirmed=True)
    desk.fixed_time = moment("9 16:50")
    finish_early(desk, callee(desk, "Ida"), moment("9 17:00"))
    pick(desk, *controllers_role(desk), enrol(desk, "Oli Orr", "IC3"))
    ring(desk, "Oli Orr")
    assert "no Incident Controller from 17:00 to about 17:05" in the_return(desk)
    desk.fixed_time = moment("9 17:02")
    async with at(desk) as officer:
        officer.sees("None until 17:05")


def dee_acts(desk, until):
    """Ida can start only at a time, and her deputy Dee acts until then and has confirmed."""
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    ring_all(desk)
    ring(desk, "Ida", "late", moment(until))
    pick_acting(desk, *controllers_role(desk), dee)
    ring(desk, "Dee")


def test_a_deputy_goes_on_acting_when_cover_is_picked_for_the_end_of_their_own_shift(desk):
    dee_acts(desk, "9 11:00")
    finish_early(desk, callee(desk, "Dee"), moment("9 17:00"))
    cover = enrol(desk, "Cal", "IC3")
    roster = load_roster(desk, DAY)
    pick(desk, roster, seat_of(roster, "deputy-incident-controller"), cover)
    assert holder_of(*controllers_role(desk)).name == "Dee"
    assert kinds(desk) == {"Cal": "ask"} and not callee(desk, "Dee").caution


def test_a_late_controller_who_can_come_after_all_is_acted_for_until_they_have_driven_in(desk):
    dee_acts(desk, "9 15:00")
    desk.fixed_time = moment("9 10:30")
    ring(desk, "Ida")
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == "Dee acting until 10:45, then Ida"
    assert kinds(desk) == {"Dee": "change"}
    desk.fixed_time = moment("9 11:00")
    assert holder_of(*controllers_role(desk)).name == "Ida"
    assert "acted until 10:45" in the_return(desk)


def test_paper_that_names_a_late_controller_gives_the_hours_with_nobody(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 15:00"))
    assert describe_controller(desk, load_roster(desk, DAY), team_of(desk)) == "Ida. NOBODY until 15:00"


def test_the_handover_note_does_not_count_an_undo_among_the_answers_before_it(desk):
    staff_hume(desk)
    for name in ("Ida", "Oli", "Pam"):
        ring(desk, name)
    undo_last(desk.store)
    note = " ".join(as_text(handover_note(desk)).split())
    assert (
        "Undid: Pam confirmed, for Fri 9 Jan" in note
        and "Undid: Pam confirmed, for Fri 9 Jan (and" not in note
    )


def test_whoever_acts_is_told_of_shorter_hours_when_the_late_person_can_come_sooner(desk):
    ivy_acts(desk)
    ring(desk, "Ida", "late", moment("9 09:00"))
    assert kinds(desk) == {"Ivy": "change"}
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == "Ivy acting until 09:00, then Ida"
