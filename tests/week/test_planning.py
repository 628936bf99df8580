"""A week's plan against brute force, and against the hard limits as the roster itself checks them."""

import os
import random
from datetime import time, timedelta
from itertools import pairwise

import pytest

from models.calls.listing import call_list
from models.common.progress import CancelledError, Timer
from models.errors import ConflictError
from models.people.availability import Availability, set_day
from models.people.importing import import_people
from models.people.register import sample_sheet
from models.readiness.decisions import Imt
from models.readiness.doctrine import load_doctrine
from models.roster import adjusting
from models.roster.diary import Diary
from models.roster.fatigue import Spell, breaches
from models.roster.picks import pick
from models.roster.roster import Roster, load_roster, pool_of
from models.roster.staffing import fill_roster
from models.week.ahead import has_people_to_spare
from models.week.planning import plan_seats, plan_week, store_plan
from models.week.week import Week, load_week
from tests.support.making import DAY, decide, enrol, forecast, moment, person, seat_of, seated
from tests.support.ringing import kinds, ring_all, staff_hume

RUNS = int(os.environ.get("DUTYDESK_RANDOM_RUNS", "6"))
ROLES = ("incident-controller", "planning", "intelligence")
TOWNS = ("Benalla", "Wodonga")


def on(step):
    return DAY + timedelta(step)


def small_week(desk, chance):
    """Up to nine seats over three to five days, with tight limits, night shifts and earlier duty."""
    site = desk.site.replace(
        days_in_a_row=chance.randint(1, 3),
        nights_in_a_row=chance.randint(1, 2),
        rest_hours=chance.choice([0, 9, 14]),
    )
    people = [
        person(
            f"P{number}",
            *chance.sample(["IC2", "IC3", "planning", "intelligence"], 2),
            home=chance.choice(["Benalla", "Wodonga"]),
        )
        for number in range(chance.randint(2, 3))
    ]
    diary = Diary(site, desk.clock)
    diary.spells[people[0].id] += (
        [Spell(moment("8 08:00"), moment("8 20:00"))] if chance.random() < 0.5 else []
    )
    away = Availability(
        person_id=people[1].id, start=moment("10 00:00"), end=moment("10 12:00"), available=False
    )
    diary.spans = {people[1].id: [away]} if chance.random() < 0.5 else {}
    pool = pool_of(desk, people)
    none = dict.fromkeys(load_doctrine(desk.library).seats.roles, 0)
    rosters = []
    seats = 0
    for step in range(chance.randint(3, 5)):
        teams = []
        for number in range(1, chance.randint(2, 3)):
            roles = chance.sample(ROLES, chance.randint(1, 2))
            if seats + len(roles) > 9:
                break
            seats += len(roles)
            start = desk.clock.at(on(step), time(chance.choice([1, 8, 8, 20])))
            teams.append(
                Imt(
                    decision_id="", day=on(step), region="Hume", number=number, level=chance.randint(3, 5),
                    composition=chance.choice(["core", "full"]), posture=chance.choice(["positioned", "formed"]),
                    icc="Benalla", footprint="Benalla", start=start,
                    finish=start + timedelta(hours=chance.choice([6, 12])),
                    seat_counts={role: number for role, number in none.items() if role not in roles},
                )
            )  # fmt: skip
        rosters.append(Roster(pool, diary, on(step), teams))
    return Week(rosters)


def worth(seats, filled):
    """Each tier's total and then its priorities, and last each tier's earlier days."""
    counts, days = [], []
    for tier in (0, 1, 2):
        own = [seat for seat in filled if seat.priority()[0] == tier]
        counts.append(len(own))
        for priority in sorted({seat.priority() for seat in seats if seat.priority()[0] == tier}):
            counts.append(sum(seat.priority() == priority for seat in own))
        days += [sum(seat.team.day == on(step) for seat in own) for step in range(5)]
    return counts + days


def brute_force(week):
    seats = [seat for _, seat in week.seats()]
    diary = week.diary

    def best(at, taken):
        if at == len(seats):
            return worth(seats, [seat for seat, _ in taken])
        seat = seats[at]
        found = [best(at + 1, taken)]
        for each in week.pool.people:
            own = [other.team for other, who in taken if who is each]
            if week.pool.objection(seat, each) or diary.obstacles(each, seat.team):
                continue
            if any(team.day == seat.team.day or team.overlaps(seat.team) for team in own):
                continue
            others = [*diary.spells[each.id], *(Spell(team.start, team.finish) for team in own)]
            if not breaches(diary.site, diary.clock, Spell(seat.team.start, seat.team.finish), others):
                found.append(best(at + 1, [*taken, (seat, each)]))
        return max(found)

    return best(0, [])


@pytest.mark.parametrize("batch", range(RUNS))
def test_small_weeks_match_brute_force(desk, batch):
    for seed in range(batch * 25, batch * 25 + 25):
        week = small_week(desk, random.Random(seed))
        seats = week.open_seats()
        plan = plan_seats(week, seats)
        filled = [seat for seat in seats if plan.after.on(seat.team.day).is_filled(seat)]
        assert len(filled) == sum(len(roster.seatings) for roster in plan.after.rosters), seed
        assert plan.optimal and worth(seats, filled) == brute_force(week), seed


@pytest.mark.parametrize("seed", range(RUNS))
def test_no_plan_breaks_a_hard_limit_or_moves_a_pin(desk, seed):
    chance = random.Random(seed)
    limits = {"days_in_a_row": chance.randint(2, 5), "nights_in_a_row": chance.randint(1, 3)}
    desk.save_site(desk.site.replace(rest_hours=chance.choice([9, 13]), **limits))
    sheet = sample_sheet(desk)
    sheet.people[:] = chance.sample(sheet.people, 110)
    import_people(desk, sheet)
    for step in range(7):
        teams = decide(desk, fbi=chance.choice([45, 75]), day=on(step))
        if chance.random() < 0.6:
            adjusting.add_next_shift(desk, teams[0], "Rae")
    people = load_roster(desk, DAY).pool.people
    unavailable = {(each.id, on(chance.randrange(7))) for each in chance.sample(people, 25)}
    for person_id, day in sorted(unavailable):
        set_day(desk, next(each for each in people if each.id == person_id), day, "no")
    pinned = enrol(desk, "Pinned", "planning", home="Mildura")
    pick(desk, roster := load_roster(desk, on(3)), seat_of(roster, "planning"), pinned)

    plan = plan_week(desk, DAY, 7, "Hume")
    store_plan(desk, plan)
    assert plan.optimal and plan.tally().filled > 60
    assert seated(desk, on(3))["Hume 1", "planning"] == "Pinned"
    shifts = {}
    for step in range(7):
        roster = load_roster(desk, on(step))
        for seat in roster.seats():
            if who := roster.person(seat):
                assert roster.problems(seat) == {} and (who.id, roster.day) not in unavailable
                shifts.setdefault(who.id, []).append(seat.team)
    for own in shifts.values():
        own.sort(key=lambda team: team.start)
        assert all(
            later.start - first.finish >= timedelta(hours=desk.site.rest_hours)
            for first, later in pairwise(own)
        )
        days = {team.day for team in own}
        assert not any(
            {day + timedelta(n) for n in range(limits["days_in_a_row"] + 1)} <= days for day in days
        )


def controllers(desk, days):
    return [seated(desk, on(step)).get(("Hume 1", "incident-controller")) for step in range(days)]


def test_the_only_level_3_controller_is_rested_for_a_catastrophic_day_that_is_not_yet_decided(desk):
    enrol(desk, "Senior", "IC3")
    enrol(desk, "Junior", "IC2", home="Mildura")
    for step in range(5):
        decide(desk, day=on(step), icc="Benalla")
    forecast(desk, "Hume", on(5), fbi=120)
    plan = plan_week(desk, DAY, 6, "Hume")
    store_plan(desk, plan)
    sixth = plan.after.on(on(5))
    assert sixth.person(seat_of(sixth, "incident-controller")).name == "Senior"
    assert None not in controllers(desk, 5) and "Junior" in controllers(desk, 5)
    assert seated(desk, on(5)) == {} and call_list(desk, on(5)) == []


def test_the_earlier_day_wins_a_tie(desk):
    desk.save_site(desk.site.replace(days_in_a_row=2))
    enrol(desk, "Only", "IC2")
    for step in range(3):
        decide(desk, day=on(step))
    store_plan(desk, plan_week(desk, DAY, 3))
    assert controllers(desk, 3) == ["Only", "Only", None]


def test_those_who_were_told_stay_unless_a_role_would_go_vacant(desk):
    staff_hume(desk, confirmed=True)
    enrol(desk, "Expert", "planning", hazards=("bushfire",), knows=("Hume",))
    decide(desk, day=on(1))
    store_plan(desk, plan_week(desk, DAY, 2))
    assert call_list(desk, DAY) == []
    assert seated(desk, on(1))["Hume 1", "planning"] == "Expert"

    ring_all(desk)
    desk.save_site(desk.site.replace(days_in_a_row=2))
    forecast(desk, "Hume", on(2), fbi=120)
    enrol(desk, "Relief", "IC2", home="Wodonga")
    plan = plan_week(desk, DAY, 3)
    assert "Ida" in [move.was.name for move in plan.told_moves]
    store_plan(desk, plan)
    assert kinds(desk)["Relief"] == "ask"


def test_a_shift_under_way_stays(desk, open_desk):
    enrol(desk, "Far", "planning", home="Mildura")
    decide(desk)
    fill_roster(desk, DAY)
    enrol(desk, "Near", "planning")
    assert plan_week(open_desk(moment("9 09:00")), DAY, 2).moves == []
    assert [move.now.name for move in plan_week(desk, DAY, 2).moves] == ["Near"]


def test_the_load_is_shared_in_runs_and_a_little_travel_does_not_outrank_that(desk):
    for name, home in (("Near", "Benalla"), ("Next door", "Glenrowan")):
        enrol(desk, name, "IC2", home=home)
    for step in range(6):
        decide(desk, day=on(step), icc="Benalla", seat_counts={})
    store_plan(desk, plan_week(desk, DAY, 6))
    worked = controllers(desk, 6)
    assert None not in worked and max(map(worked.count, worked)) <= 4
    assert sum(one != other for one, other in pairwise(worked)) <= 2


@pytest.fixture
def hot_week(desk):
    sheet = sample_sheet(desk)
    sheet.people[:] = sheet.people[::3]
    import_people(desk, sheet)
    for step in range(7):
        decide(desk, fbi=75, day=on(step))
    return desk


def test_the_same_input_gives_the_same_plan_and_planning_again_moves_nobody(hot_week):
    plans = [plan_week(hot_week, DAY, 7) for _ in range(2)]
    assert [(m.seat.id, m.now) for m in plans[0].moves] == [(m.seat.id, m.now) for m in plans[1].moves] != []
    store_plan(hot_week, plans[0])
    assert plan_week(hot_week, DAY, 7).moves == []


def test_at_its_time_limit_it_gives_a_sound_plan_and_a_true_bound(hot_week):
    best = plan_week(hot_week, DAY, 7)
    hurried = plan_week(hot_week, DAY, 7, timer=Timer(0))
    assert not hurried.optimal and "at most this many more" in hurried.proof
    assert (
        0
        < hurried.tally().filled
        <= best.tally().filled
        <= hurried.tally().filled + sum(hurried.room.values())
    )
    assert store_plan(hot_week, hurried).endswith("(not proven the best)")


def test_a_cancelled_plan_gives_nothing(hot_week):
    (timer := Timer()).cancel()
    with pytest.raises(CancelledError):
        plan_week(hot_week, DAY, 7, timer=timer)


def test_a_plan_is_refused_once_someone_in_it_cannot_work(hot_week):
    plan = plan_week(hot_week, DAY, 7)
    move = plan.moves[0]
    set_day(hot_week, move.now, move.seat.team.day, "no")
    with pytest.raises(ConflictError):
        store_plan(hot_week, plan)
    assert not any(roster.seatings for roster in load_week(hot_week, DAY).rosters)


def test_the_quick_check_for_spare_people_never_hides_a_shortfall(desk):
    verdicts = set()
    for seed in range(40):
        week = small_week(desk, random.Random(seed))
        spare = [person(f"S{number}", "IC3", "planning") for number in range(seed % 12)]
        pool = pool_of(desk, [*week.pool.people, *spare])
        week = Week([Roster(pool, week.diary, each.day, each.teams) for each in week.rosters], week.region)
        best = plan_seats(week, week.vacant_seats(), balance=False).after
        verdicts.add((has_people_to_spare(week), any(roster.gaps() for roster in best.rosters)))
    assert verdicts == {(True, False), (False, False), (False, True)}
