"""Expected values are from JSOP 03.03, QFRS IMS 2.3 and DutyDesk's interpretations of them."""

import pytest

from models.documents.document import Box
from models.documents.text import as_text
from models.errors import InputError
from models.exchange.conflicts.resolving import choose, conflicts
from models.incidents import acknowledging, closing, control, distribution, notifying
from models.incidents import plan as plans
from models.incidents.assigning import assign, teams_at
from models.incidents.chain import from_lists
from models.incidents.documents import notice_document
from models.incidents.incident import Incident, duplicates_of, open_incident, open_incidents, update_incident
from models.incidents.needs import needs_now
from models.incidents.plan_document import plan_document
from models.incidents.stages import stages
from models.incidents.structure import structure_of
from models.incidents.versions import plan_in, plans_of
from models.logbook.checklists import tick
from models.logbook.log import add_entry, in_full, logged, read_log
from models.overview.due import due_list
from models.roster.staffing import fill_roster
from models.teams.naming import form_team
from models.teams.team import Team
from models.teams.tracking import set_status as set_team_status
from tests.support.making import DAY, NOW, decide, enrol, forecast, moment
from tests.support.sites import meet, send

BRIEFING = dict.fromkeys(control.SMEACS, "nil")


def opened(desk, **more):
    details = {"potential": "high", "consequence": "high", "contain_hours": 24, "controller": "Kit"}
    key = open_incident(desk, **{"name": "Longwood", "reported": moment("8 14:00")} | details | more).id
    return lambda: desk.store.get(Incident, key)


@pytest.fixture
def fire(desk):
    return opened(desk, sectors=[{"name": "North", "channel": "231"}])


def authorise(desk, fire, next_period=False, copy_of=None, **changes):
    draft = plans.start_draft(desk, fire(), next_period, copy_of)
    plans.edit_draft(desk, draft, **{"objective": "Hold it", "strategies": [{"text": "Flank it"}]} | changes)
    draft = plan_in(desk, fire(), "draft")
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, fire().controller, desk.clock.now(), despite=True)
    return next(plan for plan in plans_of(desk, fire()) if plan.id == draft.id)


def statuses(desk, fire):
    return {plan.version: plan.status for plan in plans_of(desk, fire())}


def due(desk):
    return [item.text.removeprefix("Longwood: ") for item in due_list(desk)]


def printed(desk, fire, version):
    plan = next(plan for plan in plans_of(desk, fire()) if plan.version == version)
    return " ".join(as_text(plan_document(desk, fire(), plan)).split())


def outline(position):
    below = [outline(each) for each in position.reports]
    return {position.title: below} if below else position.title


def test_a_sectors_channel_is_held_once(desk, fire):
    authorise(desk, fire)
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update={"channel": "245"})])
    assert "changed since plan v1: North's channel" in due(desk)
    second = authorise(desk, fire)
    assert [(net.who, net.channel) for net in second.content.nets] == [("Sector North", "245")]
    assert "231" not in printed(desk, fire, 2).partition("CHANGES FROM")[0]
    assert "245" not in printed(desk, fire, 1)
    assert not any("changed since" in text for text in due(desk))
    with pytest.raises(InputError, match="already has a channel"):
        authorise(desk, fire, nets=[{"who": "sector north", "channel": "9"}])


def test_the_next_shifts_plan_waits_for_its_period(desk, fire):
    first = authorise(desk, fire)
    second = authorise(desk, fire, next_period=True)
    assert (first.content.end, second.content.end) == (moment("8 20:00"), moment("9 08:00"))
    assert statuses(desk, fire) == {1: "current", 2: "waiting"}
    assert "Do not use" not in printed(desk, fire, 1)
    assert "comes into force Thu 8 Jan 20:00. Until then, use version 1" in printed(desk, fire, 2)
    distribution.give(desk, fire(), first, "Sector North")
    assert not any("old plan" in text for text in due(desk))

    desk.fixed_time = moment("8 20:00")
    assert statuses(desk, fire) == {1: "superseded", 2: "current"}
    assert "Do not use this" in printed(desk, fire, 1)
    assert "1 holding an old plan (5.1)" in due(desk)
    authorise(desk, fire, objective="Contain it")
    assert statuses(desk, fire) == {1: "superseded", 2: "superseded", 3: "current"}


def test_the_plan_in_force_can_change_while_the_next_one_waits(desk, fire):
    first = authorise(desk, fire)
    authorise(desk, fire, next_period=True)
    authorise(desk, fire, copy_of=first, objective="Protect the town")
    assert statuses(desk, fire) == {1: "superseded", 2: "waiting", 3: "current"}
    assert "the next shift's plan, v2, lacks the changes in v1.1 (Objective)" in due(desk)
    authorise(desk, fire, objective="Protect the town")
    assert statuses(desk, fire) == {1: "superseded", 2: "superseded", 3: "current", 4: "waiting"}


def test_two_sites_that_each_authorise_the_next_shift_are_asked_to_choose(desk, fire, site):
    other = site("Other")
    authorise(desk, fire)
    meet(desk, other)
    authorise(desk, fire, next_period=True, objective="Ours")
    authorise(other, fire, next_period=True, objective="Theirs")
    meet(desk, other)
    assert [each.kind for each in conflicts(desk)] == ["two-plans"]
    desk.fixed_time = moment("8 21:00")
    choose(desk, conflicts(desk), 0)
    assert sorted(plan.status for plan in plans_of(desk, fire())) == ["current", "superseded", "superseded"]


def test_the_plan_takes_the_forecast_for_its_period_and_region(desk):
    fire = opened(desk, region="Hume")
    forecast(desk, "Hume", fbi="112")
    authorise(desk, fire)
    authorise(desk, fire, next_period=True)
    assert "Thu 8 Jan: no forecast is stored for Hume" in printed(desk, fire, 1)
    assert "Fri 9 Jan: FBI 112" in printed(desk, fire, 2)


def test_divisions_are_under_one_head_of_operations_and_sectors_under_their_division(desk, open_desk):
    for name, role in (("Boss", "IC2"), ("Opal", "operations"), ("Pat", "planning"), ("Rue", "resources")):
        enrol(desk, name, role)
    decide(desk)
    fill_roster(desk, DAY)
    sectors = [
        {"name": name, "division": division} for name, division in (("A", "East"), ("B", "East"), ("C", ""))
    ]
    fire = opened(desk, level=2, divisions=[{"name": "East"}, {"name": "West"}], sectors=sectors)
    later = open_desk(moment("9 09:00"))
    ((team, boss),) = control.teams_that_could_take(later, fire())
    control.transfer_control(
        later,
        fire(),
        incoming=boss.name,
        at=moment("9 09:00"),
        briefing=BRIEFING,
        imt=team,
        to_operations=True,
    )
    tree = structure_of(later, fire()).tree
    operations, planning, *_ = tree.reports
    assert outline(operations) == {
        "Operations Officer": [{"Division East": ["Sector A", "Sector B"]}, "Division West", "Sector C"]
    }
    assert (tree.name, operations.name, planning.name) == ("Boss", "Kit", "Pat")
    assert ("Assisting Operations", "Opal") in [(each.title, each.name) for each in operations.staff]
    assert "Rue" in [each.name for each in planning.reports]
    assert not any(each.reports for each in planning.reports)


def test_a_plan_stored_as_lists_is_drawn_as_the_same_tree():
    branches = [
        [("Operations Officer", "Kit")],
        [("Operations: Division East", "Al"), ("Sector A", ""), ("Sector B", "")],
    ]
    tree = from_lists([("Incident Controller", "Lou")], branches)
    assert outline(tree) == {
        "Incident Controller": [{"Operations Officer": [{"Division East": ["Sector A", "Sector B"]}]}]
    }


def test_a_wide_chart_is_split_without_losing_or_moving_a_post():
    def pairs(box):
        return {(box.title, each.title) for each in box.reports}.union(*map(pairs, box.reports))

    whole = Box(
        "top",
        reports=[Box(f"{at}", reports=[Box(f"{at}.{below}") for below in range(at)]) for at in range(10)],
    )
    parts = whole.in_parts(7)
    assert all(part.width <= 7 for part in parts)
    assert set().union(*map(pairs, parts)) == pairs(whole)


def test_escalating_reopens_the_assessment_and_asks_for_a_new_sitrep(desk):
    fire = opened(desk, potential="low", consequence="low", contain_hours=1, strategy="Direct attack")
    assert needs_now(desk, fire()).plan == "log-entry"
    control.reclassify(desk, fire(), 2, "Lee", "Commander", True, NOW)
    assert needs_now(desk, fire()).plan == "summary"
    assert "assess it again, now that it is Level 2" in due(desk)
    made = control.transfer_control(
        desk,
        fire(),
        incoming="Lou",
        at=NOW,
        briefing=BRIEFING,
        at_centre=True,
        centre="Benalla",
        centre_state="fully operational",
    )
    for key in ("centre", "personnel"):
        tick(desk, control.telling(desk, fire(), made), key, told="Someone")
    assert not control.latest_telling(desk, fire()).left
    control.reclassify(desk, fire(), 3, "Lee", "Commander", True, NOW)
    assert [step.clause for step in control.latest_telling(desk, fire()).left] == ["3.4(f)", "3.4(f)"]
    assert not any("3.3" in stage.text for stage in stages(desk, fire()))


def red_flag(desk, fire):
    everyone = notifying.everyone_to_warn(desk, fire())
    return notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", text="Wind change", sender="Kit", recipients=everyone, at=NOW
    )


def test_every_resource_is_warned_even_one_that_joins_later(desk, fire):
    resources = [{"name": "Dozer 1", "status": "en route"}, {"name": "Grader", "status": "released"}]
    update_incident(desk, fire(), "", resources=resources)
    notice = red_flag(desk, fire)
    assert notice.recipients == ("Sector North", "Dozer 1")
    update_incident(desk, fire(), "", resources=[*resources, {"name": "Tanker 9", "status": "staged"}])
    assert "3 to acknowledge Red Flag Warning 1" in due(desk)
    assert "Tanker 9" in as_text(notice_document(desk, fire(), notice))


def command_north(desk, fire, name):
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update={"commander": name})])


def test_a_new_commander_needs_the_plan_and_the_warning_that_the_last_one_had(desk, fire):
    command_north(desk, fire, "Lee")
    distribution.give(desk, fire(), authorise(desk, fire), "Sector North")
    notice = red_flag(desk, fire)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    owed = {"give the plan to Sector North", "1 to acknowledge Red Flag Warning 1"}
    assert not owed & set(due(desk))
    command_north(desk, fire, "Max")
    assert owed <= set(due(desk))
    distribution.give(desk, fire(), plan_in(desk, fire(), "current"), "Sector North")
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    assert not owed & set(due(desk))


def test_a_resource_that_joins_a_sector_puts_the_plan_out_of_date_but_its_arrival_does_not(desk, fire):
    dozer = {"name": "Dozer 1", "sector": fire().sectors[0].id, "status": "en route"}
    authorise(desk, fire)
    update_incident(desk, fire(), "", resources=[dozer])
    assert "changed since plan v1: North's resources" in due(desk)
    authorise(desk, fire)
    update_incident(desk, fire(), "", resources=[dozer | {"status": "assigned"}])
    assert not any("changed since" in text for text in due(desk))


def test_closing_asks_about_missing_acknowledgements_and_leaves_its_teams_due(desk, fire):
    team = form_team(desk, "strike-team", "Hume", "Al")
    set_team_status(desk, team, "at the incident", NOW)
    assign(desk, fire(), team, None, "")
    red_flag(desk, fire)
    with pytest.raises(InputError, match="Sector North and Strike Team Hume 001 did not acknowledge"):
        closing.close(desk, fire(), NOW)
    closing.close(desk, fire(), NOW, accounted_for="All at staging")
    assert "All at staging" in read_log(desk, fire().id)[-1].text
    prompt = "Release or reassign Strike Team Hume 001: Longwood is closed"
    assert prompt in due(desk)
    set_team_status(desk, desk.store.get(Team, team.id), "resting", NOW)
    assert prompt not in due(desk)


def test_the_incident_that_is_kept_takes_its_duplicates_log_and_teams(desk, fire, site):
    other = site("Other")
    theirs = opened(other, resources=[{"name": "Dozer 1"}])
    add_entry(other, "A line is down", incident_id=theirs().id)
    assign(other, theirs(), form_team(other, "strike-team", "Hume", "Al"), None, "")
    send(other, desk)
    (conflict,) = conflicts(desk)
    choose(desk, [conflict], conflict.records.index(fire().id))
    (kept,) = open_incidents(desk)
    assert kept.id == fire().id
    assert "A line is down" in [
        line.text for line in read_log(desk, kept.id, also=duplicates_of(desk, kept.id))
    ]
    assert (len(teams_at(desk, kept)), kept.resources[0].name) == (1, "Dozer 1")


def test_a_time_from_another_zone_is_marked_and_a_repeated_entry_draws_a_remark(desk, fire, site):
    perth = site("Perth", state="WA")
    send(desk, perth)
    assert in_full(perth, read_log(perth)[0]).endswith("reported Thu 8 Jan 14:00 [its times are AEDT]")
    assert in_full(desk, read_log(desk)[0]).endswith("14:00")
    assert "already" not in logged(desk, add_entry(desk, "Tanker 4 is at the gate"))
    assert "already logged for 16:12" in logged(desk, add_entry(desk, "tanker 4 is at the gate."))
