"""What each kind of change does to the call list, the roster and the due list."""

from datetime import time, timedelta

import pytest

from models.calls.recording import drop_out, record_calls, take_back
from models.errors import InputError
from models.overview.board import working_day
from models.overview.due import due_list
from models.overview.history import undo_last
from models.people.availability import Availability, set_day
from models.people.register import remove_people
from models.returns.progress import notes_for
from models.roster import adjusting
from models.roster.calls import call_in
from models.roster.picks import toggle_pin
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.support.making import DAY, NOW, enrol, forecast, moment, seat_of, seated
from tests.support.ringing import (
    CORE,
    callee,
    due_texts,
    kinds,
    redecide,
    ring,
    ring_all,
    staff_hume,
    team_of,
)
from tests.support.sites import agreed, meet, send

SATURDAY = DAY + timedelta(1)


def confirmed(desk):
    roster = load_roster(desk, DAY)
    return roster.confirmed(roster.seats())


@pytest.mark.parametrize("change", [{"centres": ["Wangaratta"]}, {"start": time(6)}])
def test_a_moved_team_is_no_longer_confirmed_until_it_is_moved_back(desk, change):
    staff_hume(desk, confirmed=True)
    assert (kinds(desk), confirmed(desk)) == ({}, 11)
    redecide(desk, **change)
    assert (kinds(desk), confirmed(desk)) == (dict.fromkeys(CORE, "change"), 0)
    assert due_texts(desk)[0].startswith("Tell 11 people for Fri 9 Jan: new ")
    undo_last(desk.store)
    assert (kinds(desk), confirmed(desk)) == ({}, 11)


def test_someone_told_of_a_move_that_is_then_reversed_must_be_told_again(desk):
    staff_hume(desk, confirmed=True)
    redecide(desk, centres=["Wangaratta"])
    ring(desk, "Ida")
    ring(desk, "Oli", "message-left")
    ring(desk, "Pam", "no-answer")
    redecide(desk, centres=["Benalla"])
    assert kinds(desk) == {"Ida": "change", "Oli": "change"}


def lower_the_level(desk):
    redecide(desk, level=1, risk="Rain", consequence="None")


def deactivate(desk):
    adjusting.scale_down(desk, team_of(desk), "Deactivated", "Rae", "Rain", "", NOW)


@pytest.mark.parametrize("end", [lower_the_level, deactivate])
def test_only_those_who_may_turn_up_are_stood_down(desk, open_desk, end):
    staff_hume(desk)
    ring(desk, "Ida")
    ring(desk, "Oli", "message-left")
    ring(desk, "Pam", "no-answer")
    end(desk)
    assert kinds(desk) == {"Ida": "stand-down", "Oli": "stand-down"}
    ring(desk, "Ida", "told")
    ring(desk, "Oli", "message-left")
    assert kinds(open_desk(moment("9 19:59"))) == {"Oli": "stand-down"}
    assert kinds(open_desk(moment("9 20:00"))) == {}


def test_someone_removed_from_the_people_is_still_stood_down_by_name_and_number(desk):
    staff_hume(desk, confirmed=True)
    remove_people(desk, [callee(desk, "Ida").person])
    assert (kinds(desk), callee(desk, "Ida").person.phone) == ({"Ida": "stand-down"}, "0491 570 001")


def test_pinning_keeps_a_confirmation_and_does_not_store_it(desk):
    staff_hume(desk, confirmed=True)
    roster = load_roster(desk, DAY)
    toggle_pin(desk, roster, seat_of(roster, "planning"))
    assert confirmed(desk) == 11
    assert {each.contact for each in load_roster(desk, DAY).stored.values()} == {""}


def test_a_call_keeps_what_the_officer_read_out_though_another_desk_changed_it(desk, open_desk):
    staff_hume(desk)
    on_screen = callee(desk, "Ida")
    redecide(open_desk(), centres=["Wangaratta"])
    record_calls(desk, [on_screen], "confirmed")
    assert kinds(desk)["Ida"] == "change"


def test_another_sites_move_meets_this_sites_confirmations_with_no_conflict(desk, site):
    state = site("State")
    staff_hume(desk)
    send(desk, state)
    ring_all(desk)
    redecide(state, centres=["Wangaratta"])
    meet(desk, state)
    assert agreed(desk, state) == []
    assert kinds(desk) == kinds(state) == dict.fromkeys(CORE, "change")


def test_a_controller_who_is_sick_at_0600_is_not_rostered_that_night(desk, open_desk):
    staff_hume(desk, confirmed=True)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    morning = open_desk(moment("9 06:00"))
    drop_out(morning, callee(morning, "Ida"))
    fill_roster(morning, DAY)
    assert "Ida" not in seated(morning).values()
    assert kinds(morning) == {}


def test_a_drop_out_until_tomorrow_leaves_tomorrows_roster_and_a_slip_restores_it_all(desk):
    staff_hume(desk)
    set_day(desk, callee(desk, "Ida").person, DAY, "yes")
    forecast(desk, "Hume", SATURDAY, fbi=45)
    redecide(desk, SATURDAY)
    fill_roster(desk, SATURDAY)
    ring_all(desk)
    availability = desk.store.find(Availability)
    drop_out(desk, callee(desk, "Ida"), moment("11 08:00"))
    assert [seat.role for seat in load_roster(desk, SATURDAY).gaps()] == ["incident-controller"]
    assert kinds(desk) == {}
    take_back(desk, callee(desk, "Ida"))
    assert load_roster(desk, SATURDAY).gaps() == load_roster(desk, DAY).gaps() == []
    assert (kinds(desk), desk.store.find(Availability)) == ({}, availability)
    assert notes_for(desk, DAY, "Hume") == notes_for(desk, SATURDAY, "Hume") == []


@pytest.mark.parametrize(
    ("at", "notes"),
    [
        ("8 16:13", []),
        ("8 19:00", ["Pam dropped out as Planning, Hume 1", "Pam is back as Planning, Hume 1"]),
    ],
)
def test_a_slip_leaves_no_note_and_a_real_change_of_mind_leaves_two(desk, open_desk, at, notes):
    staff_hume(desk, confirmed=True)
    drop_out(desk, callee(desk, "Pam"))
    later = open_desk(moment(at))
    ring(later, "Pam")
    assert [note.text for note in notes_for(later, DAY, "Hume")] == notes
    assert confirmed(later) == 11


def test_unanswered_calls_are_due_two_hours_before_and_a_ring_back_at_its_time(desk, open_desk):
    staff_hume(desk)
    ring(desk, "Ida")
    ring(desk, "Oli", "no-answer")
    ring(desk, "Pam", "ring-back", moment("8 17:30"))
    deadlines = {item.text: item.at for item in due_list(desk)}
    assert deadlines["Ring 9 people for Fri 9 Jan, not yet confirmed (Hume 1)"] == moment("9 06:00")
    assert deadlines["Ring back Pam for Fri 9 Jan (Hume 1)"] == moment("8 17:30")
    assert due_texts(open_desk(moment("9 06:00")))[:2] == [
        "Ring back Pam for today (Hume 1)",
        "Ring 9 people for today, not yet confirmed (Hume 1)",
    ]


def test_a_late_start_is_a_confirmation_that_stays_in_sight(desk):
    staff_hume(desk)
    with pytest.raises(InputError, match="not during their shift"):
        ring(desk, "Ida", "late", moment("9 21:00"))
    ring(desk, "Ida", "late", moment("9 10:00"))
    assert "Ida" not in kinds(desk)
    assert "Hume 1 on Fri has no Incident Controller until 10:00" in due_texts(desk)


@pytest.mark.parametrize(
    ("terms", "filled"),
    [({}, 0), ({"finish": moment("9 18:00")}, 11), ({"reason": "Fire at Longwood"}, 11)],
)
def test_calling_a_team_in_early_lengthens_its_shift(desk, open_desk, terms, filled):
    staff_hume(desk)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "", "", NOW)
    ring_all(desk)
    early = open_desk(moment("9 06:00"))
    call_in(early, load_roster(early, DAY), team_of(early), "Rae", moment("9 06:00"), **terms)
    roster = load_roster(early, DAY)
    assert roster.tally(roster.seats()).filled == filled
    if not filled:
        assert roster.problems(seat_of(roster, "planning")) == {
            "shift": "a shift of 14 h, over the site's 12 h"
        }
    assert kinds(early) == dict.fromkeys(CORE, "change")


def test_a_step_up_stands_down_a_controller_who_is_replaced(desk):
    staff_hume(desk)
    remove_people(desk, [callee(desk, "Ida").person])
    enrol(desk, "Junior", "IC2")
    fill_roster(desk, DAY)
    ring_all(desk)
    enrol(desk, "Senior", "IC3", home="Wodonga")
    enrol(desk, "Deputy", "deputy-incident-controller")
    fill_roster(desk, DAY)
    ring_all(desk)
    adjusting.adjust(desk, adjusting.stepped_up(team_of(desk)), "stepped up", "Rae", "")
    fill_roster(desk, DAY)
    assert kinds(desk) == {"Senior": "ask", "Junior": "stand-down"}


def test_a_forecast_that_has_risen_above_the_decision_comes_first(demo):
    forecast(demo, "Hume", SATURDAY, fbi=20)
    redecide(demo, SATURDAY, level=1)
    forecast(demo, "Hume", SATURDAY, fbi=80)
    assert len(due_texts(demo)) > 8
    assert due_texts(demo)[0] == "Hume Sat has risen to 4 bushfire; decided level 1 (7.5)"


def test_like_items_share_a_line(demo, open_desk):
    for region in ("Grampians", "Gippsland"):
        forecast(demo, region, fbi=150)
        team = load_roster(demo, DAY).teams_of(region)[0]
        adjusting.adjust(demo, team.replace(start=moment("9 09:00")), "moved", "Rae", "")
    assert "Tell people of changes for Fri 9 Jan: 22 in Grampians 1 and 13 in Gippsland 1" in due_texts(demo)


@pytest.mark.parametrize(("at", "day"), [("8 16:12", 9), ("9 06:00", 9), ("9 19:59", 9), ("9 20:00", 10)])
def test_the_screens_open_on_today_while_a_team_is_on_shift(desk, open_desk, at, day):
    staff_hume(desk)
    assert working_day(open_desk(moment(at))).day == day
