"""A team sheet or a wall roster stays tracked for as long as someone may be working from it."""

from models.calls.recording import drop_out
from models.people.register import save_person
from models.roster import adjusting
from models.roster.calls import call_in
from models.roster.roster import load_roster
from models.week.on_the_wall import is_sheet_out_of_date, note_printed, note_sheet_printed
from models.week.week import load_week
from tests.calls.test_later_word import SATURDAY
from tests.support.making import DAY, moment
from tests.support.ringing import callee, due_texts, staff_hume, team_of


def test_a_sheet_is_out_of_date_until_its_teams_later_finish(desk):
    staff_hume(desk)
    note_sheet_printed(desk, team_of(desk))
    hours = (moment("9 08:00"), moment("9 23:00"))
    adjusting.move_with_shifts(desk, team_of(desk), [], "Benalla", *hours, "Rae", reason="Wind")
    desk.fixed_time = moment("9 20:05")
    assert is_sheet_out_of_date(desk, team_of(desk))
    desk.fixed_time = moment("9 23:05")
    assert not is_sheet_out_of_date(desk, team_of(desk))


def test_a_new_phone_number_puts_a_sheet_out_of_date(desk):
    staff_hume(desk)
    note_sheet_printed(desk, team_of(desk))
    assert not is_sheet_out_of_date(desk, team_of(desk))
    save_person(desk, callee(desk, "Ida").person.replace(phone="0491 570 157"))
    assert is_sheet_out_of_date(desk, team_of(desk))


def test_a_wall_roster_from_a_later_day_does_not_replace_an_earlier_days(desk):
    staff_hume(desk, confirmed=True)
    note_printed(desk, load_week(desk, DAY, 7, "Hume"))
    drop_out(desk, callee(desk, "Pam"))
    note_printed(desk, load_week(desk, SATURDAY, 7, "Hume"))
    assert "Print Hume's wall roster again: it is out of date for Fri" in due_texts(desk)


def test_a_call_in_puts_a_sheet_out_of_date(desk):
    staff_hume(desk, confirmed=True)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "Quiet", "", desk.clock.now())
    note_sheet_printed(desk, team_of(desk))
    desk.fixed_time = moment("9 13:00")
    call_in(desk, load_roster(desk, DAY), team_of(desk), "Rae", moment("9 13:00"))
    assert is_sheet_out_of_date(desk, team_of(desk))
