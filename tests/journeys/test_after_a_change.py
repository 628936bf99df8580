"""Whatever a change puts out of date says so."""

from datetime import timedelta

import pytest

from models.common.due import Due
from models.incidents import plan as plans
from models.incidents.content import escape_gap
from models.incidents.incident import open_incidents, update_incident
from models.incidents.out_of_date import plan_out_of_date
from models.incidents.versions import plan_in
from models.people.importing import import_people
from models.people.register import sample_sheet
from models.readiness.outlook import load_outlook
from models.roster.adjusting import late_after_moving, move
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from models.teams.vehicles import Unit
from tests.support.driver import at
from tests.support.making import DAY, decide, enrol, forecast, list_controller
from tests.support.sites import meet
from tests.support.walkthroughs import follow, steps_under


async def test_a_shift_that_is_too_long_needs_a_reason_and_nobody_over_the_limit_is_confirmed(desk):
    import_people(desk, sample_sheet(desk))
    list_controller(desk)
    decide(desk, fbi=45)
    fill_roster(desk, DAY)
    async with at(desk) as officer:
        await officer.press("down down down f5 t e")
        officer.sees_no("fatigue limit")
        await officer.answer(start="07:30")
        officer.sees("would break a fatigue limit", "12 h 30")
        await officer.press("ctrl+s")
        officer.sees("This breaks a fatigue limit")
        (team,) = load_outlook(desk, DAY).imts
        move(desk, team, team.icc, team.start - timedelta(minutes=30), team.finish, "Robin")
        await officer.press("f5 c y")
        officer.sees("cannot fill this role")
        officer.sees_no("Message:")


async def test_a_team_that_two_sites_moved_is_marked_until_it_is_settled(site):
    region, state = site("Benalla", region="Hume"), site("State")
    forecast(region, "Hume", fbi=45)
    decide(region, fbi=45, icc="Benalla")
    meet(region, state)
    for desk, icc in ((region, "Wangaratta"), (state, "Seymour")):
        (team,) = load_outlook(desk, DAY).imts
        move(desk, team, icc, team.start, team.finish, "Robin")
    meet(region, state)
    async with at(region) as officer:
        officer.sees("fire ≠", "Sites disagree about this team", "NOW Conflict")
        assert (
            "Conflict"
            in officer.lines[next(at for at, line in enumerate(officer.lines) if "Due (" in line) + 1]
        )
        await officer.press("f5")
        officer.sees("Sites disagree about Hume 1")


def test_a_waiting_plan_does_not_hide_old_orders_in_the_plan_in_force(demo):
    def set_channel(channel):
        sectors = [{"name": "Alpha", "channel": channel, "escape": "The oval"}, {"name": "Bravo"}]
        update_incident(demo, open_incidents(demo)[0], "sectors", sectors=sectors)
        return open_incidents(demo)[0]

    def authorise(fire, **how):
        plans.edit_draft(
            demo, plans.start_draft(demo, fire, **how), objective="Hold", strategies=[{"text": "Direct"}]
        )
        draft = plan_in(demo, fire, "draft")
        content = plans.as_it_stands(demo, fire, draft)
        plans.authorise(demo, fire, draft, content, fire.controller, demo.clock.now(), despite=True)
        return content

    fire = set_channel("111")
    assert escape_gap(authorise(fire)) == "No escape route is given for Bravo"
    authorise(fire, next_period=True)
    fire = set_channel("119")
    assert plan_out_of_date(demo, fire).endswith("Alpha's channel. The next shift's v2 is out of date too")
    authorise(fire)  # this amends only the waiting plan
    assert plan_out_of_date(demo, fire) == "Changed since plan v1, which is in force: Alpha's channel"
    demo.fixed_time += timedelta(hours=5)
    assert plan_out_of_date(demo, fire) == ""


async def test_a_new_departure_time_outdates_the_printed_briefing(demo, tmp_path):
    demo.store.set_local("folder:documents", str(tmp_path))
    async with at(demo) as officer:
        for keys, _ in steps_under("A strike team leader briefs a convoy"):
            await follow(officer, keys)
        await officer.press("t ctrl+s escape")
        officer.sees_no("Changed since it was printed")
        await officer.press("c")
        await officer.answer(depart="tomorrow 06:45")
        await officer.press("ctrl+s")
        officer.sees(
            "Changed since it was printed", "departure changed from Fri 9 Jan 06:00 to Fri 9 Jan 06:45"
        )


def test_a_move_at_dawn_says_who_cannot_drive_there_in_time(desk):
    enrol(desk, "Al", "planning", home="Benalla")
    decide(desk, fbi=45, icc="Benalla")
    fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    (team,) = roster.teams
    said = [
        late_after_moving(roster, team, "Wodonga", team.start, team.start - timedelta(minutes=minutes))
        for minutes in (30, 180)
    ]
    assert "cannot reach Wodonga by the start" in said[0] and said[1] == ""


def test_tba_is_nobody():
    unit = Unit(callsign="Sale 3.4", drivers=("Al Fictional", "TBA"), crew=("tbc", "N/A"))
    assert (unit.people, unit.second_driver) == (["Al Fictional"], False)


async def test_a_phone_number_needs_digits(desk):
    async with at(desk) as officer:
        await officer.press("f7 n")
        await officer.answer(leader="Lee Fictional", phone="ask Bob")
        await officer.press("ctrl+s")
        officer.sees("'ask Bob' is not a phone number")


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        ("Longwood: IAP Summary (3.3(c))", "Longwood: IAP Summary"),
        ("Canyon: make the calls (II)", "Canyon: make the calls"),
        ("Fire (2): 3 holding an old plan (5)", "Fire (2): 3 holding an old plan"),
        ("Sunday will be short of 2 roles (Hume)", "Sunday will be short of 2 roles (Hume)"),
    ],
)
def test_the_due_list_leaves_a_clause_to_the_line_below(text, listed):
    assert Due(text, "board").without_clause == listed
