from datetime import timedelta

import pytest

from models.errors import ConflictError, InputError
from models.exchange.conflicts.resolving import alike, choose, conflicts
from models.incidents import plan as plans
from models.incidents.control import SMEACS, transfer_control, transfers
from models.incidents.distribution import give, holders
from models.incidents.incident import open_incident, open_incidents, update_incident
from models.overview.due import due_list
from models.overview.history import undo_last
from models.people.importing import import_people
from models.people.register import everyone, remove_people, sample_sheet, save_person
from models.readiness.feeds import read_forecast
from models.readiness.forecasts import import_forecast
from models.readiness.outlook import load_outlook
from models.roster.calls import set_contact
from models.roster.deciding import confirm_decision
from models.roster.picks import pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from models.teams.naming import form_team
from models.teams.team import active_teams
from models.teams.tracking import set_status
from tests.support.making import DAY, NOW, decide, enrol, forecast, seat_of, seated
from tests.support.sites import agreed, as_real_people, meet, send, side_of


@pytest.fixture
def a(site):
    return site("Benalla")


@pytest.fixture
def b(site):
    return site("Ballarat")


def change(desk, **fields):
    save_person(desk, everyone(desk)[0].replace(**fields))


def only(*desks):
    meet(*desks)
    (conflict,) = agreed(*desks)
    return conflict


def settle(chooser, other, site):
    conflict = only(chooser, other)
    choose(chooser, [conflict], site and side_of(conflict, site))
    meet(chooser, other)
    assert agreed(chooser, other) == []


def test_different_fields_merge(a, b):
    enrol(a, "Al")
    meet(a, b)
    change(a, phone="1")
    change(b, home="Colac")
    meet(a, b)
    assert agreed(a, b) == []
    assert [(each.phone, each.home) for each in everyone(b)] == [("1", "Colac")]


@pytest.mark.parametrize("years", [-20, 0, 20])
def test_one_field_is_shown_from_both_sides_whatever_the_clocks_say(a, site, years):
    b = site("Ballarat", NOW + timedelta(365 * years))
    enrol(a, "Al")
    meet(a, b)
    change(b, phone="0")
    send(b, a)
    change(a, phone="after")
    meet(a, b)
    assert (agreed(a, b), everyone(b)[0].phone) == ([], "after")
    change(a, phone="1")
    change(b, phone="2")
    conflict = only(a, b)
    assert {(s.site, s.who, s.at, s.values["phone"]) for s in conflict.sides} == {
        ("Benalla", "Officer at Benalla", NOW, "1"),
        ("Ballarat", "Officer at Ballarat", b.clock.now(), "2"),
    }
    assert any(each.text.startswith("Conflict: Al: phone") for each in due_list(a))
    settle(a, b, "Ballarat")
    assert everyone(a)[0].phone == "2"


def test_an_ordinary_edit_or_undo_settles_nothing_and_opposite_choices_conflict_again(a, b):
    enrol(a, "Al")
    meet(a, b)
    change(a, phone="1")
    change(b, phone="2")
    stale, hidden = only(a, b), {"1", "2"} - {everyone(a)[0].phone}
    change(a, home="Colac")
    undo_last(a.store)
    change(a, phone="3")
    assert everyone(a)[0].phone == "3"
    conflict = only(a, b)
    assert {side.values["phone"] for side in conflict.sides} == {"3", *hidden}
    with pytest.raises(ConflictError):
        choose(a, [stale], 0)
    choose(a, [conflict], 0)
    choose(b, conflicts(b), 1)
    assert {side.values["phone"] for side in only(a, b).sides} == {"3", *hidden}


@pytest.mark.parametrize(("winner", "left"), [("Benalla", []), ("Ballarat", ["Al"])])
def test_removed_at_one_site_and_changed_at_another(a, b, winner, left):
    enrol(a, "Al", "IC3")
    decide(a)
    fill_roster(a, DAY)
    meet(a, b)
    remove_people(a, everyone(a))
    change(b, phone="2")
    assert only(a, b).kind == "removed" and len(everyone(a)) == 1
    settle(a, b, winner)
    assert [each.name for each in everyone(b)] == list(seated(b).values()) == left


@pytest.mark.parametrize(("winner", "left"), [("Benalla", []), ("Ballarat", ["Al"])])
def test_removed_at_one_site_and_seated_at_another(a, b, winner, left):
    enrol(a, "Al", "IC3")
    decide(a)
    meet(a, b)
    remove_people(a, everyone(a))
    fill_roster(b, DAY)
    settle(b, a, winner)
    assert list(seated(a).values()) == left


def test_a_confirmation_never_passes_to_someone_else_in_the_seat(a, b):
    enrol(a, "Al", "planning")
    decide(a)
    fill_roster(a, DAY)
    bo = enrol(a, "Bo", "planning")
    meet(a, b)
    pick(a, roster := load_roster(a, DAY), seat_of(roster, "planning"), bo)
    set_contact(b, roster := load_roster(b, DAY), seat_of(roster, "planning"), "confirmed")
    assert {(s.values["person"], s.values["contact"]) for s in only(a, b).sides} == {
        ("Bo", ""),
        ("Al", "confirmed"),
    }


def test_the_same_list_and_forecast_at_two_sites_meet_without_conflict(a, b, write):
    for desk, name in ((a, "one.csv"), (b, "two.csv")):
        import_people(desk, sample_sheet(desk))
        as_real_people(desk)
        import_forecast(desk, read_forecast(desk, write("day,region,fbi\n2026-01-09,Hume,82", name)))
    people = len(everyone(a))
    meet(a, b)
    assert (agreed(a, b), len(everyone(a))) == ([], people)


def test_a_later_issue_replaces_an_earlier_but_typed_figures_are_both_considered(a, b, write):
    for desk, row in ((a, "45,2026-01-08 16:00"), (b, "105,2026-01-08 05:00")):
        import_forecast(desk, read_forecast(desk, write(f"day,region,fbi,issued\n2026-01-09,Hume,{row}")))
    meet(a, b)
    assert (agreed(a, b), load_outlook(b, DAY).level("Hume")) == ([], 3)
    forecast(a, "Hume", fbi=20)
    forecast(b, "Hume", fbi=75)
    only(a, b)
    assert load_outlook(a, DAY).level("Hume") == 4
    settle(a, b, "Benalla")
    assert load_outlook(b, DAY).level("Hume") == 1


def about_the_decision(desk):
    (conflict,) = (each for each in conflicts(desk) if "forecast" not in each.text)
    return conflict


@pytest.mark.parametrize(("winner", "level", "teams"), [("Benalla", 4, 2), ("Ballarat", 5, 4)])
def test_a_day_decided_twice_is_one_conflict_and_the_higher_stands_in(a, b, winner, level, teams):
    for desk, fbi in ((a, 75), (b, 105)):
        import_people(desk, sample_sheet(desk))
        as_real_people(desk)
        decide(desk, fbi=fbi)
        fill_roster(desk, DAY)
    own = seated({"Benalla": a, "Ballarat": b}[winner])
    meet(a, b)
    agreed(a, b)
    assert (load_outlook(a, DAY).level("Hume"), len(load_roster(a, DAY).seats())) == (5, 61)
    choose(a, [conflict := about_the_decision(a)], side_of(conflict, winner))
    meet(a, b)
    assert [each.text for each in agreed(a, b) if "forecast" not in each.text] == []
    assert (load_outlook(b, DAY).level("Hume"), len(load_outlook(b, DAY).imts), seated(b)) == (
        level,
        teams,
        own,
    )


@pytest.mark.parametrize(("first", "then"), [(75, 105), (105, 45)])
def test_choosing_the_confirmed_decision_puts_its_teams_back(a, b, first, then):
    import_people(a, sample_sheet(a))
    as_real_people(a)
    before = decide(a, fbi=first)
    fill_roster(a, DAY)
    meet(a, b)
    confirm_decision(b, load_outlook(b, DAY).decisions["Hume"], "State", NOW)
    roster = seated(b)
    decide(a, fbi=then)
    settle(a, b, "Ballarat")
    assert [(t.kind, t.level) for t in load_outlook(a, DAY).teams("Hume")] == [
        (t.kind, t.level) for t in before
    ]
    assert seated(a) == roster


def test_each_side_shows_its_own_teams_and_opposite_choices_hide_none(a, b):
    decide(a, fbi=75)
    meet(a, b)
    full = decide(a, fbi=105)
    decide(b, fbi=45)
    meet(a, b)
    for _ in range(2):
        (conflict,) = (each for each in agreed(a, b) if "decision" in each.text)
        shown = {side.site: side.values["teams"] for side in conflict.sides}
        assert "Full" in shown["Benalla"] and "Full" not in shown["Ballarat"]
        assert [team.kind for team in load_outlook(b, DAY).teams("Hume")] == [team.kind for team in full]
        for desk in (a, b):
            choose(desk, [conflict], side_of(conflict, desk.site.name))
        assert [team.composition for team in load_outlook(b, DAY).teams("Hume")] == ["core"]
        meet(a, b)


def test_two_fills_of_one_roster_are_settled_at_once(a, b):
    decide(a)
    meet(a, b)
    for desk in (a, b):
        for role in ("planning", "logistics", "IC3"):
            enrol(desk, f"{desk.site.name} {role}", role)
        fill_roster(desk, DAY)
    meet(a, b)
    like = alike(a, conflicts(a)[0])
    assert len(like) == 3
    choose(a, like, side_of(like[0], "Ballarat"))
    assert (conflicts(a), {name.split()[0] for name in seated(a).values()}) == ([], {"Ballarat"})


def test_one_person_on_two_rosters(a, b):
    for desk, region in ((a, "Hume"), (b, "Grampians")):
        enrol(desk, "Al", "IC3", member_id="0412")
        decide(desk, region)
        fill_roster(desk, DAY)
    assert only(a, b).kind == "double-booked"
    roster = load_roster(a, DAY)
    assert roster.tally(roster.seats()).filled == 0
    pick(a, roster, seat_of(roster, "planning"), enrol(a, "Bo", "planning"))  # other work goes on
    settle(a, b, "Ballarat")
    assert seated(a) == {("Grampians 1", "incident-controller"): "Al", ("Hume 1", "planning"): "Bo"}


def test_one_person_spelt_two_ways_is_joined_with_their_seat(a, b):
    enrol(a, "Al Reid", "IC3", member_id="7")
    enrol(b, "Alan Reid", "IC3", member_id="7")
    decide(b)
    fill_roster(b, DAY)
    settle(a, b, "Benalla")
    assert [each.name for each in everyone(b)] == list(seated(b).values()) == ["Al Reid"]


@pytest.mark.parametrize(("winner", "numbers"), [("Benalla", {"Al": 1, "Bo": 2}), (None, {"Al": 1, "Bo": 1})])
def test_a_number_issued_twice_renames_nothing_until_an_officer_chooses(a, b, winner, numbers):
    form_team(a, "strike-team", "Hume", "Al")
    form_team(b, "strike-team", "Hume", "Bo")
    assert only(a, b).kind == "team-number"
    assert [team.name for team in active_teams(a)] == ["Strike Team Hume 001"] * 2
    settle(a, b, winner)
    assert {team.leader: team.number for team in active_teams(b)} == numbers


def test_blocks_of_numbers_do_not_clash_and_one_leader_in_two_teams_stops_no_tracking(a, site):
    b = site("Ballarat", numbers="100-199")
    for desk in (a, b):
        team = form_team(desk, "strike-team", "Hume", "Al")
    assert only(a, b).kind == "two-teams"
    set_status(b, team, "assembled", NOW)
    settle(a, b, None)


@pytest.fixture
def fire(a, b):
    grades = {"potential": "high", "consequence": "high", "contain_hours": 9}
    open_incident(a, name="Longwood", reported=NOW - timedelta(hours=1), controller="Kit", **grades)
    meet(a, b)
    return lambda desk: open_incidents(desk)[0]


def test_two_controllers(a, b, fire):
    for desk, name in ((a, "Al"), (b, "Bo")):
        transfer_control(desk, fire(desk), incoming=name, at=NOW, briefing=dict.fromkeys(SMEACS, "nil"))
    assert only(a, b).kind == "controller"
    settle(b, a, "Benalla")
    assert fire(b).controller == transfers(b, fire(b))[-1].incoming == "Al"


def test_changes_that_make_sense_only_apart_are_a_conflict(a, b, fire):
    update_incident(a, fire(a), "centre", centre="Hall", centre_state="requested")
    meet(a, b)
    update_incident(a, fire(a), "centre", centre_state="established")
    update_incident(b, fire(b), "centre", centre="")
    settle(b, a, "Benalla")
    assert (fire(b).centre, fire(b).centre_state) == ("Hall", "established")


def draft(desk, fire, objective):
    plan = plans.plan_in(desk, fire(desk), "draft") or plans.start_draft(desk, fire(desk))
    plans.edit_draft(desk, plan, objective=objective, strategies=[{"text": "Direct"}])
    return plans.plan_in(desk, fire(desk), "draft")


def authorise(desk, fire, objective):
    plan = draft(desk, fire, objective)
    plans.authorise(
        desk, fire(desk), plan, plans.as_it_stands(desk, fire(desk), plan), "Kit", NOW, despite=True
    )


@pytest.mark.parametrize("one_draft", [False, True])
def test_two_authorised_plans(a, b, fire, one_draft):
    if one_draft:
        draft(a, fire, "Undecided")
        meet(a, b)
    authorise(a, fire, "Hold the highway")
    authorise(b, fire, "Hold the river")
    give(b, fire(b), plans.plan_in(b, fire(b), "current"), "Sector North")
    assert {side.values["objective"] for side in only(a, b).sides} == {"Hold the highway", "Hold the river"}
    settle(b, a, "Benalla")
    assert plans.plan_in(b, fire(b), "current").content.objective == "Hold the highway"
    assert [each.name for each in holders(b, fire(b)) if each.old] == ["Sector North"]


def test_a_draft_is_never_chosen_over_its_authorised_self(a, b, fire):
    draft(a, fire, "Undecided")
    meet(a, b)
    authorise(a, fire, "Hold the highway")
    draft(b, fire, "Hold the river")
    conflict = only(a, b)
    assert plans.plan_in(b, fire(b), "current").content.objective == "Hold the highway"
    with pytest.raises(InputError, match="authorised one must stand"):
        choose(b, [conflict], side_of(conflict, "Ballarat"))


def test_one_incident_opened_twice(a, b, fire):
    open_incident(b, name="LONGWOOD", reported=NOW, potential="low", consequence="low", contain_hours=1)
    settle(a, b, "Benalla")
    assert [each.controller for each in open_incidents(b)] == ["Kit"]


def test_a_site_can_keep_other_sites_deadlines_off_its_due_list(b, fire):
    assert any("Longwood" in each.text for each in due_list(b))
    b.save_site(b.site.replace(others_due=False))
    assert not any("Longwood" in each.text for each in due_list(b))
