from datetime import date, datetime

import pytest

from models.calls.recording import drop_out
from models.documents.text import as_text
from models.errors import InputError
from models.exchange.messages import receive_message, write_message
from models.logbook.checklists import tick
from models.overview.history import undo_last
from models.people.register import remove_people
from models.readiness.doctrine import TeamKind
from models.readiness.outlook import load_outlook
from models.returns import progress
from models.returns.documents import regional_return
from models.returns.phoned import PhonedTeam, record_phoned_report
from models.returns.summary import state_summary
from models.roster import adjusting, requests
from models.roster.adjusting import add_next_shift
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.support.making import DAY, decide, enrol, forecast, moment, seated
from tests.support.ringing import callee, due_texts, kinds, redecide, ring_all, staff_hume, team_of
from tests.support.sites import send


def words(document):
    return " ".join(as_text(document).split())


def steps(desk):
    return progress.return_steps(desk, load_outlook(desk, DAY).decisions["Hume"])


def send_return(desk):
    for key in steps(desk).steps:
        if key not in steps(desk).ticks:
            tick(desk, steps(desk), key)


def test_a_new_person_makes_the_entry_due_again_and_a_move_makes_every_step_due(desk):
    staff_hume(desk)
    send_return(desk)
    ring_all(desk)
    assert not steps(desk).left
    enrol(desk, "Spare", "planning")
    drop_out(desk, callee(desk, "Pam"))
    fill_roster(desk, DAY)
    change = "Planning, Hume 1: now Spare, was Pam"
    assert list(steps(desk).outdated) == ["entered"]
    assert f"Changed since sent: Hume return for Friday. {change}" in due_texts(desk)
    assert change in words(regional_return(desk, DAY, "Hume"))
    send_return(desk)
    assert not steps(desk).left
    redecide(desk, centres=["Wangaratta"])
    assert len(steps(desk).left) == 3
    undo_last(desk.store)
    assert not steps(desk).left


def test_an_hour_with_no_team_is_said_on_the_night_that_the_clocks_go_back(desk, open_desk):
    april = open_desk(datetime.fromisoformat("2026-04-03T16:00+11:00"))
    day = date(2026, 4, 4)
    forecast(april, "Hume", day, fbi=60)
    redecide(april, day, centres=["Benalla"])
    assert adjusting.add_next_shift(april, team_of(april, day), "Rae").startswith(
        "Added Hume 2 (night shift)"
    )
    gap = "No team is on at Benalla from 07:00 to 08:00 on Sun 5 Apr, as the clocks go back"
    assert gap in words(regional_return(april, day, "Hume"))
    assert gap in due_texts(april)


def test_an_ordinary_night_has_no_gap_until_the_day_shift_finishes_early(desk):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    assert not [text for text in due_texts(desk) if "No team" in text]
    adjusting.adjust(desk, team_of(desk).replace(finish=moment("9 18:00")), "shortened", "Rae", "")
    assert "No team is on at Benalla from 18:00 to 20:00 on Fri 9 Jan" in due_texts(desk)


def test_deactivating_the_day_team_leaves_a_gap_before_its_night_shift(desk, open_desk):
    staff_hume(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    afternoon = open_desk(moment("9 14:00"))
    adjusting.scale_down(afternoon, team_of(afternoon), "Deactivated", "Rae", "Rain", "", moment("9 14:00"))
    assert "No team is on at Benalla from 14:00 to 20:00 on Fri 9 Jan" in due_texts(afternoon)


def phone_in(desk, filled=11, short=1):
    team = PhonedTeam(TeamKind("core", "positioned"), "Benalla", "Nico Fictional")
    report = {"level": 3, "hazard": "bushfire", "teams": [team], "phoned_by": "Rae"}
    return record_phoned_report(desk, DAY, "Hume", filled=filled, short=short, **report)


def test_the_state_invents_no_vacancies_and_takes_a_phoned_report(desk):
    decide(desk)
    summary = words(state_summary(desk, DAY))
    assert "Hume: staffing not reported" in summary and "0 of 13" not in summary and "11 short" not in summary
    tick(desk, progress.summary_steps(desk, load_outlook(desk, DAY)), "given", "Morgan")
    phone_in(desk)
    summary = words(state_summary(desk, DAY))
    assert (
        "11 of 13 roles filled, 1 required and 1 recommended vacant" in summary
        and "Benalla Nico Fictional" in summary
    )
    assert any(text.startswith("Changed since sent: the state summary") for text in due_texts(desk))


@pytest.mark.parametrize(
    ("filled", "short", "complaint"), [(14, 0, "only 13 roles"), (12, 2, "Only 1 of the 13")]
)
def test_a_phoned_report_must_add_up(desk, filled, short, complaint):
    with pytest.raises(InputError, match=complaint):
        phone_in(desk, filled, short)


def test_a_phoned_report_gives_way_to_a_later_message_and_to_the_records(desk, site):
    hume = site("Benalla")
    staff_hume(hume)
    phone_in(desk)
    receive_message(desk, write_message(hume, DAY, "Hume").text)
    assert load_outlook(desk, DAY).reports["Hume"].how == "by message"
    phone_in(desk, filled=10)
    assert load_outlook(desk, DAY).reports["Hume"].filled == 10
    send(hume, desk)
    assert load_outlook(desk, DAY).reports == {}
    assert "Hume 1 Core Positioned Benalla Ida" in words(state_summary(desk, DAY))


def ask_gippsland(desk):
    staff_hume(desk, confirmed=True)
    remove_people(desk, [callee(desk, "Ida").person])
    ring_all(desk)
    requests.request_staff(desk, load_roster(desk, DAY).gaps(), "Gippsland", moment("8 17:30"))
    (request,) = requests.requests_for(desk, DAY, "Hume")
    return request


def test_a_request_is_due_until_someone_is_named_who_is_then_rung(desk):
    request = ask_gippsland(desk)
    waiting = "Awaiting a name from Gippsland for Fri: Incident Controller L2 (Hume 1)"
    assert waiting in due_texts(desk)
    assert "Asked Gippsland, due Thu" in words(regional_return(desk, DAY, "Hume"))
    requests.name_someone(desk, request, "Gip Fictional", "0491 570 156")
    assert seated(desk)["Hume 1", "incident-controller"] == "Gip Fictional"
    assert kinds(desk) == {"Gip Fictional": "ask"} and waiting not in due_texts(desk)
    assert callee(desk, "Gip Fictional").person.qualifications[0].expires == DAY


def test_a_request_for_a_role_that_was_filled_meanwhile_must_be_cancelled(desk):
    request = ask_gippsland(desk)
    enrol(desk, "Local", "IC2")
    fill_roster(desk, DAY)
    assert any(text.startswith("Tell Gippsland that Hume no longer needs") for text in due_texts(desk))
    with pytest.raises(InputError, match="no longer vacant"):
        requests.name_someone(desk, request, "Gip Fictional", "0491 570 156")
    requests.close_request(desk, request, "cancelled")
    assert not any("Gippsland" in text for text in due_texts(desk))


def test_a_team_that_is_added_after_the_return_was_sent_is_one_change(desk):
    staff_hume(desk)
    tick(desk, progress.return_steps(desk, load_outlook(desk, DAY).decisions["Hume"]), "entered")
    add_next_shift(desk, team_of(desk), "Rae Fictional")
    steps = progress.return_steps(desk, load_outlook(desk, DAY).decisions["Hume"])
    assert steps.changes("entered") == ["Hume 2: added, Core (Positioned), Benalla, 20:00-08:00"]
