"""Nobody is shown as sure to come while there is a reason to ring them."""

from datetime import timedelta

from models.calls.messages import message_for
from models.calls.recording import drop_out
from models.common.words import listed
from models.documents.text import as_text
from models.overview.handover import handover_note
from models.people.availability import Availability, for_day, record_availability, set_day
from models.people.person import Qualification
from models.people.register import save_person
from models.readiness.figures import Figure
from models.readiness.outlook import load_outlook
from models.returns.summary import state_summary
from models.roster import adjusting
from models.roster.calls import call_in
from models.roster.candidates import candidates
from models.roster.deciding import confirm_decision
from models.roster.picks import empty_seat, pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster, plan_fill
from tests.calls.test_later_word import SATURDAY, section, set_time, staff_saturday
from tests.roster.test_said_everywhere import the_return
from tests.support.driver import at
from tests.support.making import DAY, enrol, forecast, moment
from tests.support.ringing import callee, due_texts, redecide, ring, ring_all, staff_hume, team_of


def flat(document):
    return " ".join(as_text(document).split())


async def test_someone_to_check_again_is_not_counted_as_confirmed_anywhere(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    roster = load_roster(desk, SATURDAY)
    rostered = roster.tally(roster.seats("Hume")).filled
    drop_out(desk, callee(desk, "Ida"))

    assert f"{rostered - 1} of the {rostered} whose names" in flat(state_summary(desk, SATURDAY))
    assert section(desk, "Readiness")[-1][-1] == f"1 to ring again, {rostered - 1} confirmed"
    async with at(desk) as officer:
        await officer.press("right")
        officer.sees(f"{rostered - 1}/{rostered}", "Hume 1's controller Ida has not confirmed")
        await officer.press("f5")
        officer.sees(f"{rostered - 1} confirmed")
        await officer.press("c")
        officer.sees(f"{rostered - 1} of {rostered} confirmed")
        await officer.press("escape f6 slash i d a enter")
        officer.sees("ring again")


def test_paper_marks_a_controller_until_they_confirm(desk):
    staff_hume(desk)
    assert section(desk, "IMTs today")[0][-1] == "Ida (not confirmed). Ring 0491 570 001"
    (teams,) = [each for each in state_summary(desk, DAY).sections if each.heading == "Teams"]
    assert teams.blocks[0].rows[0][3] == "Ida (not confirmed)"
    ring(desk, "Ida")
    assert section(desk, "IMTs today")[0][-1] == "Ida. Ring 0491 570 001"


def test_a_move_back_is_news_from_the_time_that_it_is_told(desk):
    def move_and_ring(icc, when):
        desk.fixed_time = moment(when)
        team = team_of(desk)
        adjusting.move(desk, team, icc, team.start, team.finish, "Rae")
        ring(desk, "Ida")

    staff_hume(desk, confirmed=True)
    move_and_ring("Wangaratta", "8 19:00")
    move_and_ring("Benalla", "9 07:40")
    roster = load_roster(desk, DAY)
    assert roster.first_heard(roster.seats("Hume")[0]) == moment("9 07:40")


def test_a_ring_round_takes_one_line_of_the_handover(desk):
    staff_hume(desk)
    for name in ("Ida", "Oli", "Pam"):
        ring(desk, name)
    changes = " ".join(what for _, _, what in section(desk, "Latest changes"))
    assert changes.count("confirmed, for") == 1
    assert "(and 2 more like it)" in changes


async def test_an_fbi_typed_again_unchanged_is_dated_now(desk):
    forecast(desk, "Hume", fbi=45)
    desk.fixed_time = moment("8 21:30")
    async with at(desk) as officer:
        await officer.press("f3")
        grid = officer.pilot.app.screen.query_one("FigureGrid")
        grid.go_to([line.key for line in grid.lines].index("Hume"))
        await officer.press("4 5 enter")
    (figure,) = desk.store.find(Figure, day=DAY, place="Hume")
    assert (figure.rows[0]["fbi"], figure.issued) == ("45", moment("8 21:30"))


async def test_a_working_team_is_kept_on_past_the_limit_only_with_a_reason(desk):
    staff_hume(desk, confirmed=True)
    set_time(desk, "9 17:00")
    async with at(desk) as officer:
        await officer.press("f5 t e")
        await officer.answer(finish="21:00")
        officer.sees("11 people would break a fatigue limit")
        await officer.press("ctrl+s")
        assert team_of(desk).finish == moment("9 20:00")
        await officer.answer(reason="The night crew is late")
        await officer.press("ctrl+s")
    roster = load_roster(desk, DAY)
    assert (team_of(desk).finish, roster.tally(roster.seats()).filled) == (moment("9 21:00"), 11)
    assert "11 people are kept on over a fatigue limit: The night crew is late" in the_return(desk)
    team = team_of(desk)
    assert len(adjusting.tired_by_moving(roster, team, team.icc, team.start, moment("9 23:00"))) == 11


def test_a_fill_does_not_empty_a_working_team_whose_shift_is_too_long(desk):
    staff_hume(desk, confirmed=True)
    set_time(desk, "9 17:00")
    team = team_of(desk)
    adjusting.move(desk, team, team.icc, team.start, moment("9 21:00"), "Rae")
    assert plan_fill(desk, DAY).moves == []


async def test_a_team_that_is_decided_again_is_filled_before_anyone_is_stood_down(desk):
    staff_hume(desk, confirmed=True)
    redecide(desk, level=1, risk="Rain", consequence="None")
    assert "Stand down 11 people for Fri 9 Jan (Hume 1)" in due_texts(desk)
    redecide(desk, level=3, centres=["Benalla"])
    name = team_of(desk).name
    assert f"Fill {name} for Fri first, then stand down anyone left over" in due_texts(desk)
    assert not [text for text in due_texts(desk) if text.startswith("Stand down")]
    async with at(desk) as officer:
        await officer.press("f4")
        officer.sees(f"F5, then f, fills {name}")
        await officer.press("f5 c")
        officer.sees("has roles to fill, and may need them")


async def test_a_call_in_says_when_to_be_there_and_how_to_mark_arrivals(desk):
    staff_hume(desk)
    adjusting.scale_down(desk, team_of(desk), "Down to Formed", "Rae", "", "", desk.clock.now())
    ring_all(desk)
    set_time(desk, "9 13:00")
    call_in(desk, load_roster(desk, DAY), team_of(desk), "Rae", moment("9 13:00"))
    assert "Be there by 14:00" in message_for(desk, callee(desk, "Ida"))
    ring_all(desk)
    async with at(desk) as officer:
        await officer.press("f5 c")
        officer.sees("h marks each person as they arrive", "11 due by 14:00")


def test_a_long_drop_out_names_the_later_shift_that_it_empties(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    summary = drop_out(desk, callee(desk, "Oli"), moment("11 08:00"))
    assert summary.endswith("Also vacant: Saturday's Operations")


def test_a_late_start_outlasts_agreeing_to_a_new_finish_until_it_is_taken_back(desk):
    def late_start():
        roster = load_roster(desk, DAY)
        return roster.late_start(roster.seats("Hume")[0])

    staff_hume(desk, confirmed=True)
    ring(desk, "Ida", "late", moment("9 11:00"))
    team = team_of(desk)
    adjusting.move(desk, team, team.icc, team.start, moment("9 19:00"), "Rae")
    ring(desk, "Ida")
    assert late_start() == moment("9 11:00")
    assert "Ida" in the_return(desk).partition("confirmed, from 11:00")[0][-60:]
    ring(desk, "Ida")
    assert late_start() is None


async def test_a_later_finish_says_what_it_costs_the_next_day_and_the_handover_has_the_reason(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    set_time(desk, "9 17:30")
    async with at(desk) as officer:
        await officer.press("f5 t e")
        await officer.answer(finish="23:00", reason="Going fire")
        officer.sees_no("could then not work")
        await officer.answer(finish="23:30")
        officer.sees("Ida (Incident Controller)", "and 9 more could then not work Saturday: 8 h 30 rest")
        await officer.press("ctrl+s")
    note = flat(handover_note(desk))
    assert note.count("rostered despite a shift over the site's limit. The reason: Going fire") == 1


def test_someone_at_work_who_must_leave_early_hands_over_before_they_go(desk):
    staff_hume(desk, confirmed=True)
    enrol(desk, "Nell", "operations")
    set_time(desk, "9 11:00")
    hours = {"start": moment("9 08:00"), "end": moment("9 15:00"), "available": True, "only": True}
    record_availability(desk, [Availability(person_id=callee(desk, "Oli").person.id, **hours)], "Sheet")
    assert "Pick cover for Operations in Hume 1 on Fri: Oli can stay only until 15:00" in due_texts(desk)
    assert "confirmed, ONLY UNTIL 15:00" in the_return(desk)
    assert plan_fill(desk, DAY).moves == []
    set_time(desk, "9 15:00")
    fill_roster(desk, DAY)
    assert "once you have handed over to Nell" in message_for(desk, callee(desk, "Oli"))
    ring(desk, "Nell", "arrived")
    assert message_for(desk, callee(desk, "Oli")).startswith("STAND DOWN: you are no longer")


async def test_the_day_that_was_typed_stays_in_hand_after_its_last_district(desk):
    staff_hume(desk)
    async with at(desk) as officer:
        await officer.press("f3")
        await officer.type("120\n" * 9)
        officer.sees("You are now entering Sat 10 Jan")
        forecast(desk, "Hume", fbi=120)
        await officer.press("f2 s")
        officer.sees("F4, then d, decides again")
        await officer.press("f4 d")
        officer.sees("Decision: Hume, Fri 9 Jan")


async def test_undoing_back_past_a_fill_does_not_restore_the_states_older_confirmation(desk):
    def confirm():
        confirm_decision(desk, load_outlook(desk, DAY).decisions["Hume"], "Sid", desk.clock.now())

    staff_hume(desk)
    enrol(desk, "Dee", "deputy-incident-controller")
    confirm()
    team = team_of(desk)
    adjusting.move(desk, team, "Wangaratta", team.start, team.finish, "Rae")
    fill_roster(desk, DAY)
    confirm()
    async with at(desk) as officer:
        await officer.press("ctrl+z ctrl+z ctrl+z")
        officer.sees("Was anyone really told")
        await officer.press("enter")
    assert team_of(desk).icc == "Benalla"
    assert load_outlook(desk, DAY).decisions["Hume"].confirmed_at is None


def test_a_night_shift_is_a_new_request_to_someone_stood_down_from_the_day_and_stays_due_if_short(desk):
    staff_hume(desk, confirmed=True)
    roster = load_roster(desk, DAY)
    (seat,) = [each for each in roster.seats() if each.role == "logistics"]
    lou = roster.person(seat)
    empty_seat(desk, roster, seat)
    ring(desk, "Lou")
    adjusting.add_next_shift(desk, team_of(desk), "Rae")
    roster = load_roster(desk, DAY)
    (night,) = [each for each in roster.seats() if each.role == "logistics" and each.team.next_shift]
    pick(desk, roster, night, lou)
    assert message_for(desk, callee(desk, "Lou")).startswith("Can you be")
    set_time(desk, "10 07:00")
    assert (
        "Hume 2 (night shift) is still on, and 10 roles short. 1 more is rostered, but not told"
        in due_texts(desk)
    )


async def test_a_longer_shift_keeps_a_working_controller_until_the_end_of_the_hours_that_they_offered(desk):
    staff_hume(desk, confirmed=True)
    record_availability(desk, for_day(desk, callee(desk, "Ida").person, DAY, "day"), "Sheet")
    set_time(desk, "9 14:30")
    async with at(desk) as officer:
        await officer.press("f5 t e")
        await officer.answer(finish="23:30", reason="Going fire")
        officer.sees("Ida (Incident Controller) can stay only until 20:00")
        await officer.press("ctrl+s")
    assert plan_fill(desk, DAY).moves == []
    assert "(NOT 20:00 finish)" in message_for(desk, callee(desk, "Oli"))
    set_time(desk, "9 20:00")
    assert "Hume 1 on Fri has lost its Incident Controller, Ida: fill the role again" in due_texts(desk)


def test_a_stand_in_who_never_came_is_stood_down_with_no_handover(desk):
    staff_hume(desk, confirmed=True)
    nell = enrol(desk, "Nell", "operations")
    oli = callee(desk, "Oli").person
    set_time(desk, "9 14:30")
    for person in (nell, oli):
        roster = load_roster(desk, DAY)
        pick(desk, roster, next(seat for seat in roster.seats() if seat.role == "operations"), person)
        ring(desk, person.name)
        if person is nell:
            assert any(text.startswith("Ask when Nell can start") for text in due_texts(desk))
    assert message_for(desk, callee(desk, "Nell")).startswith("STAND DOWN: you are no longer")


def test_names_with_the_surname_first_can_be_counted():
    assert listed(["Yas Yew", "JARRAH, Jon", "KNOLL, Kit"]) == "Yas Yew; JARRAH, Jon and KNOLL, Kit"


def test_the_handover_names_those_who_expect_to_work_and_no_longer_can(desk):
    staff_hume(desk, confirmed=True)
    ida = callee(desk, "Ida").person
    with desk.store.change("Ida's qualification lapsed"):
        desk.store.save(ida.replace(qualifications=()))
    assert "Ida (0491 570 001) expects to be Incident Controller, but cannot" in flat(handover_note(desk))


def test_the_return_keeps_a_change_of_level_that_came_after_the_state_confirmed(desk):
    staff_hume(desk)
    confirm_decision(desk, load_outlook(desk, DAY).decisions["Hume"], "Sid", desk.clock.now())
    forecast(desk, "Hume", fbi=75)
    redecide(desk, centres=["Benalla", "Seymour"])
    assert "The level was changed from 3 to 4" in the_return(desk)
    assert "Hume 2 at Seymour was added by a new decision" in the_return(desk)


async def test_a_forecasts_preview_says_that_it_overtakes_a_decision(desk, write):
    staff_hume(desk)
    desk.fixed_time = moment("8 18:00")
    with desk.store.change("The typed figure is cleared"):
        desk.store.remove(*desk.store.find(Figure))
    async with at(desk) as officer:
        await officer.press("i")
        path = write(f"day,region,fbi\n{DAY},Hume,101\n")
        await officer.type(f"{path}\n")
        await officer.finish_work()
        officer.sees("Hume is decided at level 3 for Friday, and this gives level 5")


async def test_a_later_day_says_that_tomorrow_is_still_to_be_decided(desk):
    desk.save_site(desk.site.replace(region="Hume"))
    for day in (DAY, DAY + timedelta(1)):
        forecast(desk, "Hume", fbi=45, day=day)
    async with at(desk) as officer:
        await officer.press("f4 right")
        officer.sees("This is Saturday. Friday is not decided yet")
        await officer.press("left")
        officer.sees("Enter records the decision")


def test_the_controller_is_the_last_to_be_offered_for_a_lesser_role(desk):
    staff_hume(desk)
    ida = callee(desk, "Ida").person
    save_person(desk, ida.replace(qualifications=(*ida.qualifications, Qualification(role="planning"))))
    una = enrol(desk, "Una", "planning")
    set_day(desk, una, DAY, "no")
    roster = load_roster(desk, DAY)
    planning = next(seat for seat in roster.seats() if seat.role == "planning")
    assert [each.person.name for each in candidates(roster, planning)] == ["Una", "Ida"]
