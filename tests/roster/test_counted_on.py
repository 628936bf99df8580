"""Nobody is shown as sure to come while there is a reason to ring them."""

from models.calls.recording import drop_out
from models.documents.text import as_text
from models.readiness.figures import Figure
from models.returns.summary import state_summary
from models.roster import adjusting
from models.roster.roster import load_roster
from tests.calls.test_later_word import SATURDAY, section, staff_saturday
from tests.support.driver import at
from tests.support.making import DAY, forecast, moment
from tests.support.ringing import callee, ring, staff_hume, team_of


def flat(document):
    return " ".join(as_text(document).split())


async def test_someone_to_check_again_is_not_counted_as_confirmed_anywhere(desk):
    staff_hume(desk, confirmed=True)
    staff_saturday(desk)
    roster = load_roster(desk, SATURDAY)
    rostered = roster.tally(roster.seats("Hume")).filled
    drop_out(desk, callee(desk, "Ida"))

    assert f"{rostered - 1} of the {rostered} whose names" in flat(state_summary(desk, SATURDAY))
    assert section(desk, "Readiness")[-1][-1] == f"1 to check again, {rostered - 1} confirmed"
    async with at(desk) as officer:
        await officer.press("right")
        officer.sees(f"{rostered - 1}/{rostered}", "Hume 1's controller has not confirmed")
        await officer.press("f5")
        officer.sees(f"{rostered - 1} confirmed")
        await officer.press("c")
        officer.sees(f"{rostered - 1} of {rostered} confirmed")
        await officer.press("escape f6 slash i d a enter")
        officer.sees("check again")


def test_paper_marks_a_controller_until_they_confirm(desk):
    staff_hume(desk)
    assert section(desk, "IMTs today")[0][-1] == "Ida (not confirmed)"
    (teams,) = [each for each in state_summary(desk, DAY).sections if each.heading == "Teams"]
    assert teams.blocks[0].rows[0][3] == "Ida (not confirmed)"
    ring(desk, "Ida")
    assert section(desk, "IMTs today")[0][-1] == "Ida"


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
