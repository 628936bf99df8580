"""Someone who can work only the first part of a shift keeps their role until then, and is seen to need cover."""

import pytest

from models.calls.messages import message_for
from models.calls.recording import finish_early, take_back
from models.errors import InputError
from models.people.availability import Availability, record_availability, summarise
from models.roster.absences import cover_needed, lost_to_absence
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, moment, seat_of
from tests.support.ringing import callee, due_texts, staff_hume

COVER = "Pick cover for Incident Controller in Hume 1: Ida can stay only until 16:00"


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
        officer.sees("Picked now, they replace Ida for the whole shift")
    fill_roster(desk, DAY)
    assert controller(desk) == "Ida"
    assert not callee(desk, "Ida").kind
    assert COVER in due_texts(desk)
    assert "Incident Controller can stay only until 16:00" in the_return(desk)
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
