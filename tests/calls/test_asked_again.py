"""A doubted confirmation, a late starter whose team moves, and what the papers say of a changed day."""

import pytest

from models.calls.doubts import dropped_out_since_confirming, is_asked_again
from models.calls.recording import drop_out, record_calls
from models.calls.replies import read_replies, record_replies
from models.documents.text import as_text
from models.overview.handover import handover_note
from models.people.availability import Availability, record_availability
from models.readiness.outlook import load_outlook
from models.roster import adjusting
from models.roster.deciding import confirm_decision
from models.roster.empty_hours import hours_before_arrival
from tests.calls.test_late_start import controllers_role
from tests.calls.test_later_word import SATURDAY, staff_saturday
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, forecast, moment
from tests.support.ringing import callee, ring, staff_hume, team_of


@pytest.fixture
def ida(desk):
    """She confirmed Friday and Saturday, and has dropped out of Friday."""
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    drop_out(desk, callee(desk, "Ida"))
    return lambda: callee(desk, "Ida", SATURDAY)


@pytest.mark.parametrize("outcome", ["no-answer", "message-left", "asked"])
def test_a_call_with_no_yes_leaves_a_confirmation_in_doubt(desk, ida, outcome):
    record_calls(desk, [ida()], outcome)
    assert dropped_out_since_confirming(desk, ida())


def test_a_pasted_yes_ends_the_doubt_only_once_a_new_message_was_sent(desk, ida):
    assert not is_asked_again(desk, ida())
    record_calls(desk, [ida()], "asked")
    assert is_asked_again(desk, ida())
    record_replies(desk, read_replies("0491 570 001 yes", [ida()], in_doubt={ida().person.id}))
    assert not dropped_out_since_confirming(desk, ida())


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
