import shutil
from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from models.common.clock import Clock
from models.desk import Desk
from models.errors import InputError
from models.people import availability
from models.people.register import everyone
from models.roster.fatigue import Spell, breaches
from models.roster.picks import pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from models.site import Site
from models.teams.naming import form_team
from models.teams.team import Team
from models.teams.tracking import set_status
from tests.support.making import DAY, NOW, decide, enrol, moment, person, seat_of, seated

CLOCK = Clock("Australia/Melbourne")


def shift(start, hours):
    return Spell(moment(start), moment(start) + timedelta(hours=hours))


@pytest.mark.parametrize(
    ("new", "others", "broken"),
    [
        (("9 08:00", 12), [], set()),
        (("9 08:00", 12.5), [], {"shift"}),
        (("9 08:00", 12), [("8 11:00", 12)], set()),
        (("9 08:00", 12), [("8 11:01", 12)], {"rest"}),
        (("9 08:00", 12), [("10 04:59", 4)], {"rest"}),
        (("9 08:00", 12), [(f"{day} 08:00", 12) for day in (5, 6, 7, 8)], set()),
        (("9 08:00", 12), [(f"{day} 08:00", 12) for day in (4, 5, 6, 7, 8)], {"days"}),
        (("9 08:00", 12), [(f"{day} 08:00", 12) for day in (6, 7, 8, 10, 11)], {"days"}),
        (("9 08:00", 12), [(f"{day} 08:00", 12) for day in (3, 4, 5, 6, 7)], set()),
        (("9 20:00", 12), [(f"{day} 20:00", 12) for day in (7, 8)], set()),
        (("9 20:00", 12), [(f"{day} 20:00", 12) for day in (6, 7, 8)], {"nights"}),
        (("9 12:00", 12), [(f"{day} 12:00", 12) for day in (6, 7, 8)], set()),
    ],
)
def test_both_sides_of_each_limit(new, others, broken):
    assert set(breaches(Site(), CLOCK, shift(*new), [shift(*each) for each in others])) == broken


def test_limits_are_in_elapsed_time_over_a_clock_change():
    def spell(start, end):
        return Spell(datetime.fromisoformat(start), datetime.fromisoformat(end))

    assert (
        "13 h"
        in breaches(Site(), CLOCK, spell("2026-04-04T20:00+11:00", "2026-04-05T08:00+10:00"), [])["shift"]
    )
    before, after = (
        spell("2026-10-03T11:00+10:00", "2026-10-03T23:00+10:00"),
        spell("2026-10-04T08:00+11:00", "2026-10-04T20:00+11:00"),
    )
    assert "8 h rest" in breaches(Site(), CLOCK, after, [before])["rest"]


def test_the_fill_keeps_a_limit_and_an_officer_may_break_it_with_a_reason(desk):
    planner = enrol(desk, "Pat", "planning")
    decide(desk, day=date(2026, 1, 8), start=moment("8 14:00"), finish=moment("9 02:00"))
    fill_roster(desk, date(2026, 1, 8))
    decide(desk)
    fill_roster(desk, DAY)
    assert seated(desk) == {}
    roster = load_roster(desk, DAY)
    with pytest.raises(InputError, match="needs a reason: 6 h rest"):
        pick(desk, roster, seat_of(roster, "planning"), planner)
    pick(desk, roster, seat_of(roster, "planning"), planner, reason="Slept at the centre")
    fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    assert roster.is_filled(seat_of(roster, "planning"))


@pytest.mark.parametrize(("released", "free"), [(None, False), ("8 23:30", False), ("8 23:00", True)])
def test_time_on_a_strike_team_counts(desk, released, free):
    enrol(desk, "Pat Lee", "planning")
    set_status(desk, form_team(desk, "strike-team", "Hume", "LEE, Pat"), "assembled", moment("8 16:00"))
    if released:
        set_status(desk, desk.store.find(Team)[0], "released", moment(released))
    decide(desk)
    fill_roster(desk, DAY)
    assert bool(seated(desk)) == free


@pytest.mark.parametrize(
    ("sheet", "state"),
    [
        ("name,day,available\nPat,9/1/2026,yes", "sure"),
        ("name,day,available\nPat,9/1/2026,no", "out"),
        ("name,day,available\nPat,9/1/2026,night", "out"),
        ("name,day,available\nPat,10/1/2026,no", "to confirm"),
        ("id,from,to,status\n7,7 Jan 2026,9 Jan 2026,Leave", "out"),
        ("id,from,to,status\n007,7 Jan 2026,8 Jan 2026,Leave", "to confirm"),
        ("name,date,start,end\nPat,2026-01-09,0800,2000", "sure"),
        ("name,date,start,end\nPat,2026-01-09,0800,1400", "out"),
        ("name,date,start,end\nPat,2026-01-09,0800,1400\nPat,2026-01-09,1400,2400", "sure"),
        ("name,from,to,available\nPat,2026-01-09 19:00,2026-01-09 21:00,no", "out"),
        ("Name,Thu 8 Jan,Fri 9 Jan\nPat,no,day", "sure"),
        ("Name,Fri 9 Jan\nPat,10:00-20:00", "out"),
        ("name,day,available\nPat,9/1/2026,no\nPat,9/1/2026,yes", "sure"),
    ],
)
def test_availability_by_import(desk, run, write, sheet, state):
    enrol(desk, "Pat", "planning", member_id="007")
    decide(desk)
    run("availability", "import", write(sheet))
    fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    seat = seat_of(roster, "planning")
    if not roster.person(seat):
        assert state == "out"
    elif roster.to_confirm(seat):
        assert state == "to confirm"
    else:
        assert state == "sure"


@pytest.mark.parametrize(
    "sheet",
    [
        "name,day,available\nPat,9/1/2026,x",
        "name,day,available\nPat,9/1/2026,",
        "name,from,to\nPat,0800,1400",
        "name,from,to\nPat,10/1/2026,7/1/2026",
    ],
)
def test_a_doubtful_row_of_availability_is_refused(desk, run, write, sheet):
    enrol(desk, "Pat")
    assert "line 2" in run("availability", "import", write(sheet), code=2).stderr


WEEK = [DAY + timedelta(step) for step in range(5)]
ROLES = st.sets(st.sampled_from(["IC2", "IC3", "planning", "media"]), min_size=1)
PEOPLE = st.lists(
    st.tuples(ROLES, st.sampled_from(["Benalla", "Mildura", ""]), st.sets(st.sampled_from(WEEK), max_size=1)),
    min_size=1,
    max_size=4,
)
DAYS = st.tuples(
    st.sampled_from(["Hume", "Gippsland"]),
    st.sampled_from([45, 75]),
    st.sampled_from([4, 8, 14, 20]),
    st.sampled_from([6, 12, 13]),
)


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(PEOPLE, st.lists(DAYS, min_size=5, max_size=5), st.permutations(WEEK))
def test_no_week_of_fills_in_any_order_breaks_a_hard_rule(desk, tmp_path, people, days, order):
    shutil.copyfile(desk.path, tmp_path / "week.db")
    week = Desk(tmp_path / "week.db", NOW)
    week.library, week.towns = desk.library, desk.towns
    week.save_site(week.site.replace(days_in_a_row=3, nights_in_a_row=2))
    with week.store.change("People"):
        week.store.save(
            *(person(str(at), *sorted(roles), home=home) for at, (roles, home, _) in enumerate(people))
        )
        for each in everyone(week):
            for day in people[int(each.name)][2]:
                availability.set_day(week, each, day, "no")
        for day, (region, fbi, hour, hours) in zip(WEEK, days, strict=True):
            start = moment(f"{day.day} {hour:02d}:00")
            decide(week, region, fbi, day, start=start, finish=start + timedelta(hours=hours))
        for day in order:
            fill_roster(week, day)
    rosters = [load_roster(week, day) for day in WEEK]
    week.close()
    for at, (roles, home, days_off) in enumerate(people):
        seats = [
            seat
            for roster in rosters
            for seat in roster.seats()
            if (who := roster.person(seat)) and who.name == str(at)
        ]
        teams = sorted((seat.team for seat in seats), key=lambda team: team.start)
        for seat in seats:
            assert roles & ({"IC2", "IC3"} if "controller" in seat.role else {seat.role})
            assert (
                seat.posture == "positioned" or not home or desk.travel().minutes(home, seat.team.icc) <= 60
            )
            assert seat.team.finish - seat.team.start <= timedelta(hours=12)
            for off in (moment(f"{day.day} 08:00") for day in days_off):
                assert seat.team.finish <= off or off + timedelta(1) <= seat.team.start
        assert all(later.start - earlier.finish >= timedelta(hours=9) for earlier, later in pairwise(teams))
        worked = {team.day.day for team in teams}
        nights = {
            day
            for day in range(9, 15)
            for team in teams
            if team.start < moment(f"{day} 05:00") and team.finish > moment(f"{day} 00:00")
        }
        assert not any(set(range(day, day + 4)) <= worked for day in worked)
        assert not any(set(range(day, day + 3)) <= nights for day in nights)
