"""What the officer is told when news arrives after everyone has confirmed."""

from datetime import timedelta

import pytest

from models.calls.messages import message_for
from models.calls.recording import drop_out, record_calls
from models.errors import ConflictError
from models.logbook.log import add_entry
from models.overview.handover import handover_note
from models.overview.history import history, undo, undo_last
from models.overview.undoing_calls import has_passed_calls
from models.people.availability import Availability, record_availability, set_day, summarise
from models.people.availability_sheet import read_availability
from models.people.register import everyone
from models.roster import adjusting
from models.roster.absences import lost_to_absence
from models.roster.driving import describe_long_drives
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.support.driver import at
from tests.support.making import DAY, enrol, forecast, moment
from tests.support.ringing import callee, due_texts, kinds, redecide, ring, ring_all, staff_hume, team_of

SATURDAY = DAY + timedelta(1)


def staff_saturday(desk):
    forecast(desk, "Hume", SATURDAY, fbi=45)
    redecide(desk, SATURDAY, centres=["Benalla"])
    fill_roster(desk, SATURDAY)
    ring_all(desk)


def section(desk, title):
    (found,) = [each for each in handover_note(desk).sections if each.heading.startswith(title)]
    return found.blocks[0].rows


def spans_from(desk, write, cells):
    return read_availability(desk, write(f"Name,Fri 9/1,Sat 10/1\nOli,{cells}"), everyone(desk)).spans


@pytest.mark.parametrize("earlier", ["Y", "D", "08:00-20:00"])
@pytest.mark.parametrize(("later", "shown"), [("after 1400", "14-08"), ("before 1200", "08-12")])
def test_named_hours_withdraw_an_earlier_offer_for_that_day_alone(desk, write, earlier, later, shown):
    staff_hume(desk, confirmed=True)
    record_availability(desk, spans_from(desk, write, f"{earlier},Y"), "First sheet")
    news = spans_from(desk, write, f"{later},")
    assert lost_to_absence(desk, news) == "The roster loses Oli (Operations, Fri)"
    record_availability(desk, news, "Second sheet")
    stored = desk.store.find(Availability)
    assert (summarise(desk, stored, DAY), summarise(desk, stored, SATURDAY)) == (shown, "yes")
    assert "Hume 1 on Fri has lost its Operations, Oli: fill the role again" in due_texts(desk)


def test_someone_stood_down_and_then_wanted_again_is_told_at_once(desk):
    staff_hume(desk, confirmed=True)
    redecide(desk, level=1, risk="Rain", consequence="None")
    lowering = history(desk.store)[0]
    ring(desk, "Ida", "told")
    undo(desk.store, lowering.id)
    assert due_texts(desk)[0] == "Tell Ida for Fri 9 Jan: stood down, but needed after all (Hume 1)"
    assert message_for(desk, callee(desk, "Ida")).startswith("CHANGE: you are now Incident Controller")
    assert [row[0] for row in section(desk, "To tell of a change")] == ["Ida"]
    assert section(desk, "Latest changes")[0][2] == f"Undid: {lowering.summary}"
    ring(desk, "Ida")
    assert not callee(desk, "Ida").is_recalled


def test_a_drop_out_names_the_next_shift_that_they_still_hold(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    assert drop_out(desk, callee(desk, "Ida")).endswith("They are still rostered for Sat 10 Jan 08:00")


def test_the_handover_gives_every_decided_day(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    assert [row[0] for row in section(desk, "Readiness")] == ["Thu 8 Jan", "Fri 9 Jan", "Sat 10 Jan"]


def test_a_far_icc_warns_of_the_drive_there_and_of_the_rest_before_the_next_shift(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)

    def warnings():
        roster = load_roster(desk, DAY)
        rest = [text for text in due_texts(desk) if "rest after the drive from Mildura" in text]
        return describe_long_drives(roster, roster.seats())[:27], len(rest)

    assert warnings() == ("", 0)
    # Mildura is over five hours from Benalla, which leaves under 9 of the 12 hours between the shifts.
    adjusting.move(desk, team_of(desk), "Mildura", moment("9 08:00"), moment("9 20:00"), by="Rae", why="")
    assert warnings() == ("11 people have a long drive", 1)
    undo_last(desk.store)
    assert warnings() == ("", 0)


def test_a_refused_undo_names_the_later_change(desk):
    staff_hume(desk)
    redecide(desk, centres=["Wangaratta"])
    first = history(desk.store)[0]
    later = adjusting.move(
        desk, team_of(desk), "Wodonga", moment("9 08:00"), moment("9 20:00"), by="Rae", why=""
    )
    with pytest.raises(ConflictError) as refusal:
        undo(desk.store, first.id)
    assert later in refusal.value.cause


async def test_a_new_worst_item_is_never_hidden_above_the_due_list(desk):
    staff_hume(desk, confirmed=True)
    async with at(desk) as officer:
        await officer.press("tab end f6")
        set_day(desk, callee(desk, "Ida").person, DAY, "no")
        await officer.press("f2")
        assert "has lost its Incident Controller" in officer.app.screen.focused.key.text
        await officer.press("f5 c")
        officer.sees("CANNOT FILL ROLE", "10 of 11 confirmed")


def set_time(desk, when):
    desk.fixed_time = moment(when)
    desk.reload()


async def test_a_stand_in_who_cannot_drive_there_in_time_is_not_shown_as_safe(desk):
    staff_hume(desk, confirmed=True)
    enrol(desk, "Far", "IC3", home="Wodonga")
    set_time(desk, "9 07:45")
    drop_out(desk, callee(desk, "Ida"))
    fill_roster(desk, DAY)

    def doubts():
        return [text for text in due_texts(desk) if text.startswith("Ask when")]

    async with at(desk) as officer:
        await officer.press("f5 c")
        officer.sees("From home they would arrive at about 09:")
        await officer.press("y escape")
        officer.sees("may be late")
    # Wodonga is over 100 km from Benalla, and the others confirmed the day before.
    assert [text[:-2] for text in doubts()] == [
        "Ask when Far can start: the drive to Benalla takes until 09:"
    ]
    ring(desk, "Far", "late", moment("9 09:30"))
    assert doubts() == []
    assert "Hume 1 on Fri has no Incident Controller until 09:30" in due_texts(desk)


def test_a_drop_out_puts_the_next_confirmed_shift_in_doubt_until_it_is_confirmed_again(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    doubt = "Check that Ida can still work Sat: they dropped out of Fri"
    assert doubt not in due_texts(desk)
    drop_out(desk, callee(desk, "Ida"))
    assert doubt in due_texts(desk)
    record_calls(desk, [callee(desk, "Ida", SATURDAY)], "confirmed")
    assert doubt not in due_texts(desk)


@pytest.mark.parametrize(
    ("answer", "to_tell"), [("enter", {"Ida": "change", "Oli": "change"}), ("down enter", {})]
)
async def test_undoing_back_through_calls_asks_whether_they_took_place(desk, answer, to_tell):
    staff_hume(desk, confirmed=True)
    adjusting.move(desk, team_of(desk), "Wangaratta", moment("9 08:00"), moment("9 20:00"), by="Rae", why="")
    ring(desk, "Ida")
    ring(desk, "Oli")
    async with at(desk) as officer:
        await officer.press("ctrl+z ctrl+z ctrl+z")
        officer.sees("Was anyone really told of the change that you are about to undo?")
        await officer.press(answer)
    assert (team_of(desk).icc, kinds(desk)) == ("Benalla", to_tell)
    assert not has_passed_calls(desk.store)


def test_nothing_is_asked_about_calls_when_the_undo_has_reached_a_log_entry(desk):
    staff_hume(desk, confirmed=True)
    adjusting.move(desk, team_of(desk), "Wangaratta", moment("9 08:00"), moment("9 20:00"), by="Rae", why="")
    add_entry(desk, "Rang the ICC")
    ring(desk, "Ida")
    undo_last(desk.store)
    assert not has_passed_calls(desk.store)


def test_a_sheet_names_who_is_unsure_who_commented_and_who_may_be_misspelt(desk, write):
    for name in ("Olivia Fictional", "Pamela Fictional", "Lucinda Fictional"):
        enrol(desk, name, "operations")
    rows = "Olivia Fictional,?,\nPamela Fictional,Y,must leave by 3pm Friday\nLucinda Fictionel,Y,\nZed Stranger,Y,"
    unsure, comments, strangers = read_availability(
        desk, write(f"Name,Fri 9/1,Comment\n{rows}"), everyone(desk)
    ).notes
    assert unsure.endswith("so any earlier answer stands. Ask Olivia Fictional.")
    assert comments.endswith("Read them: Pamela Fictional (must leave by 3pm Friday).")
    assert strangers.count("did you mean") == 1
    assert "did you mean Lucinda Fictional?" in strangers


def test_the_handover_names_each_team_and_its_controller(desk):
    staff_hume(desk)
    assert section(desk, "IMTs") == [
        ["Fri 9 Jan", "Hume 1", "Benalla", "08:00-20:00", "Ida (not confirmed). Ring 0491 570 001"]
    ]


async def test_after_midnight_the_night_team_and_the_gap_after_it_are_still_shown(desk):
    staff_hume(desk)
    staff_saturday(desk)
    adjusting.add_next_shift(desk, team_of(desk), "Rae", moment("10 06:00"))
    set_time(desk, "10 02:00")
    async with at(desk) as officer:
        officer.sees("Last night's, until 06:00")
    set_time(desk, "10 06:30")
    assert "No team is on at Benalla from 06:00 to 08:00 on Sat 10 Jan" in due_texts(desk)


def test_undoing_a_decision_whose_team_is_staffed_names_the_fill(desk):
    staff_hume(desk)
    fill, decision = history(desk.store)[:2]
    with pytest.raises(ConflictError) as refusal:
        undo(desk.store, decision.id)
    assert fill.summary in refusal.value.cause
    assert team_of(desk).icc == "Benalla"


def test_history_says_who_came_on_duty(desk):
    desk.save_site(desk.site.replace(officer="Bo Fictional"))
    assert history(desk.store)[0].summary == "Bo Fictional is now on duty"
