"""Someone who can work only the first part of a shift keeps their role until then, and is seen to need cover."""

import pytest

from models.calls.messages import message_for
from models.calls.recording import drop_out, finish_early, take_back
from models.documents.text import as_text
from models.errors import InputError
from models.overview.handover import handover_note
from models.people.availability import Availability, record_availability, summarise
from models.returns.facts import controller_of
from models.roster.absences import cover_needed, lost_to_absence
from models.roster.picks import empty_seat, pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.calls.test_later_word import SATURDAY, staff_saturday
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, moment, seat_of
from tests.support.ringing import callee, due_texts, kinds, ring, ring_all, staff_hume, team_of

COVER = "Pick cover for Incident Controller in Hume 1 on Fri: Ida can stay only until 16:00"


def controller(desk):
    roster = load_roster(desk, DAY)
    seat = seat_of(roster, "incident-controller")
    return roster.person(seat).name if roster.is_filled(seat) else None


async def test_the_call_list_takes_an_early_finish_the_day_before(desk):
    staff_hume(desk)
    async with at(desk) as officer:
        await officer.press("f5 c v")
        officer.sees("When must Ida leave?")
        await officer.type("4pm\n")
        officer.sees("only until 16:00")
        enrol(desk, "Ivy", "IC3")
        await officer.press("escape enter")
        officer.sees("Who takes over at 16:00", "Ida keeps the role until 16:00")
    fill_roster(desk, DAY)
    assert controller(desk) == "Ida"
    assert not callee(desk, "Ida").kind
    assert COVER in due_texts(desk)
    assert "Ida (Incident Controller) can stay only until 16:00" in the_return(desk)
    desk.fixed_time = moment("9 16:00")
    assert controller(desk) is None


def test_a_later_time_replaces_the_first_and_clearing_the_answer_frees_the_whole_shift(desk):
    staff_hume(desk)
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    finish_early(desk, callee(desk, "Ida"), moment("9 16:00"))
    assert COVER in due_texts(desk)
    take_back(desk, callee(desk, "Ida"))
    assert not desk.store.count(Availability)
    assert (controller(desk), callee(desk, "Ida").kind) == ("Ida", "ask")


@pytest.mark.parametrize("leaves", ["9 08:00", "9 20:00"])
def test_a_time_outside_the_shift_is_refused(desk, leaves):
    staff_hume(desk)
    with pytest.raises(InputError, match="not during what is left of their shift"):
        finish_early(desk, callee(desk, "Ida"), moment(leaves))


def leaves_at_one(desk):
    ida = callee(desk, "Ida").person
    span = Availability(person_id=ida.id, start=moment("9 13:00"), end=moment("9 23:00"), available=False)
    record_availability(desk, [span], "")
    return span


async def test_someone_picked_for_half_a_day_is_not_counted_once_they_have_left(desk):
    staff_hume(desk)
    span = leaves_at_one(desk)
    assert summarise(desk, [span], DAY) == "no 13+"
    async with at(desk) as officer:
        await officer.press("f5 enter")
        officer.sees("not available from 13:00")
        await officer.press("enter")
        officer.sees("They would hold the role until 13:00")
        officer.sees_no("Working remotely")
        await officer.type("Half day\n")
    assert COVER.replace("16:00", "13:00") in due_texts(desk)
    assert "08:00-13:00" in message_for(desk, callee(desk, "Ida"))
    desk.fixed_time = moment("9 14:00")
    assert controller(desk) is None


def test_news_of_an_early_finish_during_the_shift_asks_for_cover_and_not_for_a_refill(desk):
    staff_hume(desk)
    desk.fixed_time = moment("9 11:00")
    ida = callee(desk, "Ida").person
    news = [Availability(person_id=ida.id, start=moment("9 14:00"), end=moment("9 23:00"), available=False)]
    assert lost_to_absence(desk, news) == ""
    assert cover_needed(desk, news) == "Pick cover for Ida (Incident Controller, from 14:00)"


def cover_ida(desk):
    """At 10:15, Ida says that she must leave at 14:00. Ivy, who is free only from 10:00, is picked."""
    staff_hume(desk, confirmed=True)
    ivy = enrol(desk, "Ivy", "IC3")
    free = Availability(
        person_id=ivy.id, start=moment("9 10:00"), end=moment("9 23:00"), available=True, only=True
    )
    record_availability(desk, [free], "")
    desk.fixed_time = moment("9 10:15")
    finish_early(desk, callee(desk, "Ida"), moment("9 14:00"))
    roster = load_roster(desk, DAY)
    return pick(desk, roster, seat_of(roster, "incident-controller"), ivy)


def test_cover_takes_over_when_the_holder_leaves_and_each_is_told_their_own_hours(desk):
    assert cover_ida(desk).endswith("They take over from Ida at 14:00")
    assert kinds(desk) == {"Ivy": "ask"}
    assert "08:00-14:00" in message_for(desk, callee(desk, "Ida"))
    assert "14:00-20:00" in message_for(desk, callee(desk, "Ivy"))
    ring_all(desk)
    assert not [text for text in due_texts(desk) if "Incident Controller" in text or "Ida" in text]
    assert "Ida is Incident Controller until 14:00" in the_return(desk)
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == "Ida until 14:00, then Ivy"
    desk.fixed_time = moment("9 14:30")
    assert (controller_of(load_roster(desk, DAY), team_of(desk)), kinds(desk)) == ("Ivy", {})
    spells = load_roster(desk, DAY).diary.spells
    for name, hours in {"Ida": ("9 08:00", "9 14:00"), "Ivy": ("9 14:00", "9 20:00")}.items():
        own = spells[callee(desk, name).person.id]
        assert (min(each.start for each in own), max(each.end for each in own)) == tuple(map(moment, hours))


def test_the_cover_is_wanted_at_once_if_the_holder_drops_out(desk):
    cover_ida(desk)
    ring_all(desk)
    drop_out(desk, callee(desk, "Ida"))
    assert kinds(desk) == {"Ivy": "change"}
    assert "10:15-20:00" in message_for(desk, callee(desk, "Ivy"))
    ring(desk, "Ivy", "late", moment("9 11:00"))
    assert controller(desk) == "Ivy"
    assert "Hume 1 on Fri has no Incident Controller from 10:15 to 11:00" in due_texts(desk)


@pytest.mark.parametrize(("size", "section"), [((80, 24), ""), ((160, 48), "Control ")])
async def test_the_roster_shows_who_holds_a_role_above_their_cover(desk, size, section):
    cover_ida(desk)
    async with at(desk, size) as officer:
        await officer.press("f5")
        assert [line for line in officer.lines if line.startswith(" Ida is Incident Controller")]
        officer.sees(f"Ida is Incident Controller until 14:00. Then: ▸{section}Incident Controller Ivy")


def test_a_fill_keeps_a_late_starter_whose_availability_begins_when_they_do(desk):
    staff_hume(desk)
    oli = callee(desk, "Oli").person
    free = Availability(
        person_id=oli.id, start=moment("9 11:00"), end=moment("9 23:00"), available=True, only=True
    )
    record_availability(desk, [free], "")
    ring(desk, "Oli", "late", moment("9 11:00"))
    enrol(desk, "Otto", "operations")
    fill_roster(desk, DAY)
    assert callee(desk, "Oli").to_do[0].role == "operations"


def test_the_holder_stays_until_their_time_if_the_cover_drops_out_and_another_is_picked(desk):
    cover_ida(desk)
    ring_all(desk)
    drop_out(desk, callee(desk, "Ivy"))
    assert not kinds(desk)
    ian = enrol(desk, "Ian", "IC3")
    roster = load_roster(desk, DAY)
    assert pick(desk, roster, seat_of(roster, "incident-controller"), ian).endswith("from Ida at 14:00")


def test_rest_counts_from_when_someone_leaves_and_not_from_their_teams_finish(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    desk.fixed_time = moment("9 16:00")
    finish_early(desk, callee(desk, "Ida"), moment("9 19:00"))
    with desk.store.change("A long day"):
        desk.store.save(team_of(desk).replace(finish=moment("10 01:00")))
    saturday = load_roster(desk, SATURDAY)
    assert saturday.is_filled(seat_of(saturday, "incident-controller"))
    assert "rest" in saturday.problems(seat_of(saturday, "planning"))


def test_a_late_starter_who_has_not_heard_of_a_change_is_not_confirmed_and_keeps_their_start(desk):
    staff_hume(desk)
    ring(desk, "Ida", "late", moment("9 10:00"))
    with desk.store.change("A shorter day"):
        desk.store.save(team_of(desk).replace(finish=moment("9 19:00")))
    assert "confirmed, from 10:00" not in the_return(desk)
    assert "10:00-19:00 (NOT 20:00 finish)" in message_for(desk, callee(desk, "Ida"))


@pytest.mark.parametrize("spare", [True, False])
def test_a_refill_after_the_cover_drops_out_never_stands_down_the_holder(desk, spare):
    cover_ida(desk)
    drop_out(desk, callee(desk, "Ivy"))
    if spare:
        enrol(desk, "Ian", "IC3")
    fill_roster(desk, DAY)
    expected = "Ida until 14:00, then Ian" if spare else "Ida"
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == expected
    assert (COVER.replace("16:00", "14:00") in due_texts(desk)) != spare


def test_emptying_a_role_takes_off_only_its_cover(desk):
    cover_ida(desk)
    roster = load_roster(desk, DAY)
    empty_seat(desk, roster, seat_of(roster, "incident-controller"))
    assert controller(desk) == "Ida"


def test_the_cover_is_asked_to_come_sooner_when_the_holder_must_leave_sooner(desk):
    cover_ida(desk)
    ring_all(desk)
    finish_early(desk, callee(desk, "Ida"), moment("9 13:00"))
    assert kinds(desk) == {"Ivy": "change"}
    assert "13:00-20:00 (NOT 14:00 start)" in message_for(desk, callee(desk, "Ivy"))
    ring(desk, "Ivy", "late", moment("9 14:00"))
    assert "Hume 1 on Fri has no Incident Controller from 13:00 to 14:00" in due_texts(desk)
    assert "0491 570 001" in the_return(desk)


def test_someone_who_has_been_relieved_is_not_rung_about_their_teams_later_hours(desk):
    cover_ida(desk)
    ring_all(desk)
    desk.fixed_time = moment("9 15:00")
    with desk.store.change("A shorter day"):
        desk.store.save(team_of(desk).replace(finish=moment("9 19:00")))
    assert "Ida" not in kinds(desk) and kinds(desk)["Ivy"] == "change"


def test_a_team_mate_who_becomes_the_cover_works_one_shift(desk):
    staff_hume(desk)
    dee = enrol(desk, "Dee", "IC3")
    fill_roster(desk, DAY)
    desk.fixed_time = moment("9 11:00")
    finish_early(desk, callee(desk, "Ida"), moment("9 15:00"))
    roster = load_roster(desk, DAY)
    assert "which empties Deputy" in pick(desk, roster, seat_of(roster, "incident-controller"), dee)
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == "Ida until 15:00, then Dee"


async def test_the_due_item_opens_on_the_role_that_needs_cover(desk):
    staff_hume(desk, confirmed=True)
    finish_early(desk, callee(desk, "Lou"), moment("9 15:00"))
    async with at(desk) as officer:
        await officer.press("tab")
        for _ in range(5):
            if "▸NOW Pick cover" in officer.text:
                break
            await officer.press("down")
        await officer.press("enter")
        officer.sees("Logistics, Hume 1 needs cover")
        await officer.press("enter")
        officer.sees("Who takes over at 15:00 as Logistics")


def test_a_holder_who_drops_out_before_their_cover_comes_keeps_the_hours_that_they_worked(desk):
    cover_ida(desk)
    ida = callee(desk, "Ida").person
    desk.fixed_time = moment("9 13:00")
    drop_out(desk, callee(desk, "Ida"))
    assert max(spell.end for spell in load_roster(desk, DAY).diary.spells[ida.id]) == moment("9 13:00")


@pytest.mark.parametrize("has_replacement", [True, False])
def test_a_holder_who_has_gone_home_is_not_stood_down_when_their_cover_is_taken_off(desk, has_replacement):
    cover_ida(desk)
    ring_all(desk)
    desk.fixed_time = moment("9 17:00")
    dee = enrol(desk, "Dee", "IC3")
    roster = load_roster(desk, DAY)
    seat = seat_of(roster, "incident-controller")
    if has_replacement:
        pick(desk, roster, seat, dee)
    else:
        empty_seat(desk, roster, seat)
    assert "Ida" not in kinds(desk) and kinds(desk)["Ivy"] == "stand-down"


def test_cover_who_offered_their_own_part_of_the_shift_is_not_asked_if_they_are_free(desk):
    cover_ida(desk)
    ivy = callee(desk, "Ivy").person
    offer = Availability(person_id=ivy.id, start=moment("9 13:00"), end=moment("9 21:00"), available=True)
    record_availability(desk, [offer], "Ivy's afternoon")
    roster = load_roster(desk, DAY)
    assert "availability" not in roster.to_confirm(seat_of(roster, "incident-controller"))


def test_the_return_counts_hours_with_nobody_in_a_required_role_as_a_shortfall(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 10:00"))
    finish_early(desk, callee(desk, "Lou"), moment("9 15:00"))
    text = the_return(desk)
    assert "2 roles empty for part of the shift" in text
    assert "Hume 1 at Benalla: no Incident Controller until 10:00; no Logistics from 15:00" in text
    desk.fixed_time = moment("9 10:30")
    assert "1 role empty for part of the shift" in the_return(desk)


def test_a_fill_finds_cover_who_is_free_only_for_the_hours_that_are_needed(desk):
    cover_ida(desk)
    fay = enrol(desk, "Fay", "IC3")
    free = Availability(
        person_id=fay.id, start=moment("9 14:00"), end=moment("9 23:00"), available=True, only=True
    )
    record_availability(desk, [free], "")
    drop_out(desk, callee(desk, "Ivy"))
    fill_roster(desk, DAY)
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == "Ida until 14:00, then Fay"


def test_someone_replaced_before_their_late_start_is_not_told_to_hand_over(desk):
    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 12:00"))
    desk.fixed_time = moment("9 09:00")
    ivy = enrol(desk, "Ivy", "IC3")
    roster = load_roster(desk, DAY)
    pick(desk, roster, seat_of(roster, "incident-controller"), ivy)
    assert message_for(desk, callee(desk, "Ida")).startswith(
        "STAND DOWN: you are no longer Incident Controller"
    )


async def test_the_call_list_says_why_its_total_is_more_than_the_roles(desk):
    cover_ida(desk)
    async with at(desk) as officer:
        await officer.press("f5 c")
        officer.sees("11 of 12 people confirmed")


def test_the_handover_note_names_vacant_roles_and_gives_the_numbers_to_ring(desk):
    staff_hume(desk, confirmed=True)
    roster = load_roster(desk, DAY)
    empty_seat(desk, roster, seat_of(roster, "logistics"))
    take_back(desk, callee(desk, "Pam"))
    desk.fixed_time = moment("9 07:00")
    note = " ".join(as_text(handover_note(desk)).split())
    assert "Hume 1, Fri: no Logistics." in note
    assert (
        "Pam 0491 570 005 Planning, Benalla ICC, Positioned, not asked" in note
        and note.count("0491 570 011") == 1
    )


def test_a_holder_who_can_stay_after_all_takes_the_whole_shift_back_with_no_exception(desk):
    cover_ida(desk)
    roster = load_roster(desk, DAY)
    empty_seat(desk, roster, seat_of(roster, "incident-controller"))
    take_back(desk, callee(desk, "Ida"))
    assert controller_of(load_roster(desk, DAY), team_of(desk)) == "Ida"
    assert "despite" not in the_return(desk)
