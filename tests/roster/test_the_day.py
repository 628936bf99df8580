import csv
import random
from datetime import timedelta
from itertools import permutations

import pytest
from python_calamine import CalamineWorkbook

from models.errors import ConflictError, InputError
from models.logbook.checklists import tick
from models.overview.due import due_list
from models.readiness.observations import Observation, record_observation
from models.readiness.outages import Outage, outage_steps
from models.readiness.outlook import load_outlook
from models.readiness.priorities import set_priority
from models.returns import progress
from models.roster import adjusting, solver
from models.roster.calls import call_in, set_contact
from models.roster.candidates import candidates, closest
from models.roster.deciding import confirm_decision, record_decision
from models.roster.picks import pick
from models.roster.placement import next_shift_for
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster, plan_fill
from tests.support.making import DAY, NOW, decide, enrol, moment, pdf_pages, seat_of, seated


def due(desk):
    return {item.text: item.when(desk.clock) for item in due_list(desk)}


def on(desk, role, team="Hume 1"):
    roster = load_roster(desk, DAY)
    return roster, seat_of(roster, role, team)


@pytest.mark.parametrize("seed", range(40))
def test_preferences_choose_only_among_the_best_and_equal_brute_force(seed):
    chance = random.Random(seed)
    pairs = [(seat, who) for seat in range(4) for who in range(6) if chance.random() < 0.8]
    cost = {pair: chance.choice([0, 0, 0, 1]) - 100 for pair in pairs}
    liked = {
        pair: (chance.randrange(4), chance.choice([-1, 0, 1, 2]), chance.choice([-1, 3, 4, 5]))
        for pair in pairs
    }

    def score(chosen):
        met = {wish for pair in chosen for wish in liked[pair][1:]} - {-1}
        return sum(cost[pair] for pair in chosen), -len(met), sum(liked[pair][0] for pair in chosen)

    found = solver.match([(*pair, cost[pair]) for pair in pairs], [liked[pair] for pair in pairs])
    every = ([pair for pair in enumerate(people) if pair in cost] for people in permutations(range(6), 4))
    assert found.optimal and score([pairs[at] for at in found.chosen]) == min(map(score, every))


def test_expertise_and_local_knowledge_are_preferred_but_never_before_travel(desk):
    for name, role, more in (
        ("A", "planning", {}),
        ("B", "planning", {"hazards": ("bushfire",)}),
        ("C", "logistics", {"hazards": ("flood",)}),
        ("D", "logistics", {"knows": ("Hume",)}),
        ("E", "operations", {"hazards": ("bushfire",), "knows": ("Hume",), "home": "Mildura"}),
        ("F", "operations", {}),
    ):
        enrol(desk, name, role, **more)
    decide(desk)
    fill_roster(desk, DAY)
    assert sorted(seated(desk).values()) == ["B", "D", "F"]


def test_the_load_is_shared_over_a_run_of_days(desk):
    for name in "AB":
        enrol(desk, name, "planning")
    days = [DAY + timedelta(step) for step in range(4)]
    for day in days:
        decide(desk, day=day)
        fill_roster(desk, day)
    assert sorted(seated(desk, day)["Hume 1", "planning"] for day in days) == ["A", "A", "B", "B"]


def test_a_priority_area_is_staffed_first(desk):
    enrol(desk, "Only", "IC3", home="")
    decide(desk, "Hume", 105)
    decide(desk, "Gippsland", 45)
    set_priority(desk, DAY, "State", None, ["Gippsland"], "Lee", "")
    fill_roster(desk, DAY)
    assert seated(desk) == {("Gippsland 1", "incident-controller"): "Only"}


def test_a_refill_moves_the_fewest_and_only_as_shown(desk):
    enrol(desk, "Planner", "planning")
    enrol(desk, "Both", "planning", "logistics", home="Wangaratta")
    enrol(desk, "Far ops", "operations", home="Mildura")
    decide(desk)
    fill_roster(desk, DAY)
    enrol(desk, "Near ops", "operations")
    enrol(desk, "Spare", "logistics", home="Mildura")
    set_contact(desk, *on(desk, "planning"), "declined")
    plan = plan_fill(desk, DAY)
    assert [(move.seat.role, move.was.name, move.now.name) for move in plan.moves] == [
        ("planning", "Planner", "Both"),
        ("logistics", "Both", "Spare"),
    ]
    enrol(desk, "Late", "planning", home="Mildura")
    with pytest.raises(ConflictError):
        fill_roster(desk, DAY, shown=plan)
    fill_roster(desk, DAY)
    assert sorted(seated(desk).values()) == ["Both", "Far ops", "Late"]


def test_near_misses_sharing_and_a_remote_seat(desk):
    flyer, far = enrol(desk, "Flyer", "aircraft-officer"), enrol(desk, "Far", "planning", home="Mildura")
    boss = enrol(desk, "Boss", "IC3")
    decide(desk, fbi=75, icc="Benalla")
    fill_roster(desk, DAY)
    assert [(c.person.name, c.remedy) for c in closest(*on(desk, "aircraft-officer", "Hume 2"))] == [
        ("Flyer", "sharing them (4.5)")
    ]
    assert "working from another ICC (4.6)" in closest(*on(desk, "planning", "Hume 2"))[0].remedy
    pick(desk, *on(desk, "aircraft-officer", "Hume 2"), flyer, share=True)
    pick(desk, *on(desk, "planning", "Hume 2"), far, remote="Mildura ICC")
    with pytest.raises(InputError, match="cannot take this role too"):
        pick(desk, *on(desk, "incident-controller", "Hume 2"), boss, share=True)
    fill_roster(desk, DAY)
    roster = load_roster(desk, DAY)
    assert sorted(roster.person(seat).name for seat in roster.seats() if roster.is_filled(seat)) == [
        "Boss",
        "Far",
        "Flyer",
        "Flyer",
    ]


def test_varied_seats_and_an_active_imt_change_what_is_short(desk, doctrine):
    first, second = decide(desk, fbi=75)
    assert len(load_roster(desk, DAY).gaps()) == 22
    adjusting.adjust(
        desk,
        adjusting.varied(doctrine, first, {"aircraft-officer": 0, "radio-operator": 2, "mapping": 1}),
        "varied",
        "Lee",
        "Why",
    )
    adjusting.adjust(desk, second.replace(active_at="Longwood"), "active", "Lee", "Has capacity")
    gaps = [seat.title for seat in load_roster(desk, DAY).gaps()]
    assert len(gaps) == 12 and {"Radio Operator 2", "Mapping"} <= set(gaps) and "Aircraft Officer" not in gaps


def test_a_call_in_runs_a_60_minute_clock(desk, open_desk, doctrine):
    enrol(desk, "Boss", "IC2", home="")
    team = decide(desk, fbi=75)[1]
    adjusting.adjust(
        desk,
        adjusting.varied(doctrine, team, dict.fromkeys(list(doctrine.seats.roles)[1:], 0)),
        "varied",
        "",
        "",
    )
    pick(desk, *on(desk, "incident-controller", "Hume 2"), load_roster(desk, DAY).pool.people[0])
    later = open_desk(moment("9 14:05"))
    roster = load_roster(later, DAY)
    call_in(later, roster, roster.teams[1], "Lee", moment("9 13:00"))
    assert (
        due(later)[f"Hume 2 called in to {team.icc}: {roster.pool.people[0].name} yet to arrive (3.2.2)"]
        == "OVERDUE 5 min"
    )
    set_contact(later, *on(later, "incident-controller", "Hume 2"), "confirmed", arrived=True)
    assert not any("called in" in text for text in due(later))


def test_scaling_down_in_steps_keeps_the_time_worked(desk):
    enrol(desk, "Mapper", "mapping")
    enrol(desk, "Pat", "planning")
    decide(desk, "North West Metro", 105)
    fill_roster(desk, DAY)
    for step, time in (
        ("Down to Core", "9 14:00"),
        ("Down to Formed", "9 16:00"),
        ("Deactivated", "9 18:00"),
    ):
        adjusting.scale_down(desk, load_roster(desk, DAY).teams[0], step, "Lee", "Rain", "SRC", moment(time))
    roster = load_roster(desk, DAY)
    assert (
        roster.seats() == []
        and "Authorised by Lee" in progress.notes_for(desk, DAY, "North West Metro")[-1].text
    )
    assert [roster.diary.spells[each.id][0].minutes / 60 for each in roster.pool.people] == [6, 10]


def test_an_unserviceable_centre_moves_its_teams_and_is_due_until_people_are_told(desk):
    decide(desk)
    outage = Outage(icc="Benalla", since=NOW, why="No power", alternative="Wangaratta")
    adjusting.close_centre(desk, outage, move_teams=True)
    assert load_outlook(desk, DAY).teams("Hume")[0].icc == "Wangaratta"
    assert decide(desk, day=DAY + timedelta(1))[0].icc != "Benalla"
    tick(desk, outage_steps(desk, outage), "region", "Lee")
    assert "Benalla ICC is out: tell the State Response Controller" in due(desk)


def test_an_observation_above_the_forecast_flags_the_decision_and_leaves_the_forecast(desk):
    decide(desk)
    for value, changed in (("30", ""), ("85", "now 3 bushfire with 4 observed, was 3 bushfire")):
        record_observation(desk, Observation(day=DAY, place="North East", key="fbi", value=value, at=NOW))
        outlook = load_outlook(desk, DAY)
        assert (outlook.changed("Hume"), outlook.assessments["Hume"].span) == (changed, (3, 3))


def test_the_deadline_can_be_moved_and_an_adjustment_makes_an_entered_return_due_again(desk):
    desk.save_site(desk.site.replace(region="Hume"))
    (team,) = decide(desk)
    progress.move_deadline(desk, DAY, None, moment("8 18:30"), "Morgan")
    waiting = "IMT return for Friday (7.2): Hume not yet entered in Fireweb"
    assert due(desk)[waiting] == "18:30 in 2 h 18"
    confirm_decision(desk, load_outlook(desk, DAY).decisions["Hume"], "Morgan", NOW)
    tick(desk, progress.return_steps(desk, load_outlook(desk, DAY).decisions["Hume"]), "entered")
    assert waiting not in due(desk)
    adjusting.adjust(desk, adjusting.stepped_up(team), "stepped up", "Lee", "Fire")
    (again,) = (text for text in due(desk) if "Changed since sent" in text)
    assert "Hume 1: now Full (Positioned), Benalla, 08:00-20:00. It was Core (Positioned)" in again
    assert (
        due(desk)[again]
        == due(desk)["IMT return for Friday (7.2): Hume to confirm with the State Response Controller"]
        == "NOW"
    )


def test_a_shortfall_is_due_until_the_state_is_told_and_again_if_it_grows(desk):
    decide(desk)
    progress.tell_shortfall(desk, DAY, "Hume", 11, "Morgan", NOW)
    assert not any("short" in text for text in due(desk))
    decide(desk, fbi=75)
    assert any("Hume short of people" in text for text in due(desk))


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("return", ["Loddon Mallee 3", "Swan Hill", "Morgan Sample", "VACANT"]),
        ("summary", ["not decided", "DRAFT", "Loddon Mallee 3 at Swan Hill"]),
        ("shortfall", ["To the State Response Controller", "What is needed"]),
        ("calls", ["not asked", "03 5550"]),
        ("handover", ["Strike Team Grampians 002", "undecided"]),
    ],
)
def test_each_report_as_text_and_pdf(demo, run, tmp_path, kind, expected):
    text = " ".join(run("report", kind, "--region", "Loddon Mallee").stdout.split())
    run("report", kind, "--region", "Loddon Mallee", "--out", tmp_path / "out.pdf")
    printed = " ".join(pdf_pages(tmp_path / "out.pdf"))
    assert "SAMPLE DATA" in text and "Revision 1" in printed
    assert [each for each in expected if each not in printed] == []
    assert [word for each in expected for word in each.split() if word not in text] == []


def test_no_cell_can_become_a_formula(desk, run, tmp_path):
    names = ["=1+1", "+61 4", "-2", "@SUM(A1)", "＝1"]
    for name, role in zip(names, ("IC2", "planning", "logistics", "operations", "resources"), strict=True):
        enrol(desk, name, role)
    decide(desk)
    fill_roster(desk, DAY)
    for form in ("csv", "xlsx"):
        run("report", "calls", "--region", "Hume", "--out", tmp_path / f"out.{form}")
    cells = {
        cell
        for row in csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines())
        for cell in row
    }
    assert {f"'{name}" for name in names} <= cells
    rows = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()
    assert set(names) <= {cell for row in rows for cell in row}


def test_a_refill_leaves_a_worked_shift_alone_and_a_drop_outs_hours_still_count(desk, open_desk):
    for name in "AB":
        enrol(desk, name, "planning")
    enrol(desk, "Both", "planning", "logistics", home="Mildura")
    (day,) = decide(desk)
    record_decision(desk, load_outlook(desk, DAY), "Hume", 3, [day, next_shift_for(desk, day, [day])])
    decide(desk, day=DAY + timedelta(1))
    fill_roster(desk, DAY)
    before, late = seated(desk), open_desk(moment("10 05:00"))
    night = before.pop(("Hume 2", "planning"))
    set_contact(late, *on(late, "planning", "Hume 2"), "declined")
    fill_roster(late, DAY)
    # By 05:00, the day shift's Planning Officer has had the site's 9 hours of rest.
    assert seated(late) == before | {("Hume 2", "planning"): before["Hume 1", "planning"]}
    saturday = load_roster(late, DAY + timedelta(1))
    (found,) = (
        each for each in candidates(saturday, seat_of(saturday, "planning")) if each.person.name == night
    )
    assert "3 h rest" in found.why


def test_the_only_controller_goes_to_the_day_shift_although_the_night_shift_is_nearer(desk):
    enrol(desk, "Ida", "IC3", home="Wangaratta")
    (day,) = decide(desk)
    night = next_shift_for(desk, day, [day]).replace(icc="Wangaratta")
    record_decision(desk, load_outlook(desk, DAY), "Hume", 3, [day.replace(icc="Benalla"), night])
    fill_roster(desk, DAY)
    assert seated(desk) == {("Hume 1", "incident-controller"): "Ida"}
