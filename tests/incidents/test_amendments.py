"""An amendment, a handover or a warning reaches every plan and paper that it bears on."""

from datetime import date

import pytest

from models.documents.text import as_text
from models.incidents import acknowledging, closing, control, distribution, notifying
from models.incidents import plan as plans
from models.incidents.assigning import assign
from models.incidents.documents import notice_document, situation_report
from models.incidents.handovers import briefing_to_offer, left_to_settle
from models.incidents.incident import Assignment, update_incident
from models.incidents.plan_document import sector_extract
from models.incidents.subject import SUBJECT
from models.incidents.versions import plan_in
from models.logbook.checklists import tick
from models.logbook.log import read_log
from models.overview.history import undo_last
from models.people.person import Person, Qualification
from models.teams.naming import form_team
from models.teams.team import Team
from models.teams.tracking import set_leader, set_status
from tests.incidents.test_later_changes import change_north, warn
from tests.incidents.test_plans import BRIEFING, authorise, due, opened, printed
from tests.support.driver import at
from tests.support.making import NOW, moment

GAS = "Powerlines. Gas main at Pit Rd"


@pytest.fixture
def fire(desk):
    return opened(desk, level=2, sectors=[{"name": "North", "commander": "Bob", "channel": "231"}])


def amend_after_the_night_plan(desk, fire, night_safety="Powerlines"):
    day = authorise(desk, fire, safety="Powerlines")
    authorise(desk, fire, next_period=True, safety=night_safety)
    authorise(desk, fire, copy_of=day, safety=GAS)


def words(document):
    return " ".join(as_text(document).split())


@pytest.mark.parametrize(
    ("night", "drafted"),
    [("Powerlines", GAS), ("Powerlines\nDarkness", f"Darkness\n{GAS}"), ("Fog", f"Fog\n{GAS}")],
)
def test_a_new_version_of_the_night_plan_takes_in_the_days_amendment(desk, fire, night, drafted):
    amend_after_the_night_plan(desk, fire, night)
    draft = plans.start_draft(desk, fire())
    assert (draft.content.safety, draft.content.start) == (drafted, moment("8 20:00"))


def test_a_missed_amendment_is_on_paper_and_is_still_due_once_the_night_plan_is_in_force(desk, fire):
    amend_after_the_night_plan(desk, fire)
    alert = f"OUT OF DATE. It lacks the changes in v1.1 (Safety of personnel). Safety of personnel: {GAS}."
    assert printed(desk, fire, 2).count(alert) == 2  # the cover, and North's own page
    desk.fixed_time = moment("8 20:15")
    assert "the plan in force, v2, lacks the changes in v1.1 (Safety of personnel)" in due(desk)
    authorise(desk, fire)
    assert not [text for text in due(desk) if "lacks" in text]
    assert GAS in printed(desk, fire, 4)


async def test_read_opens_the_plan_in_force_and_authorising_names_an_amendment_left_out(desk, fire):
    amend_after_the_night_plan(desk, fire)
    desk.fixed_time = moment("8 20:15")
    async with at(desk) as officer:
        await officer.press("f8 enter p r")
        officer.sees("version 2")
        plans.edit_draft(desk, plans.start_draft(desk, fire()), safety="Powerlines")
        await officer.press("escape escape p a")
        officer.sees("It leaves out the changes in v1.1")


async def test_a_notice_names_the_plan_in_force_and_gives_every_change_not_yet_told(desk, fire):
    authorise(desk, fire, safety="Powerlines")
    draft = plans.start_draft(desk, fire())
    plans.edit_draft(desk, draft, safety=GAS)
    draft = plan_in(desk, fire(), "draft")
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, "Kit", NOW, despite=True, significant=True)
    authorise(desk, fire, next_period=True)
    desk.fixed_time = moment("8 20:15")
    assert "tell everyone what v3 changes (6)" in due(desk)
    async with at(desk, (160, 48)) as officer:
        await officer.press("f8 enter n n")
        officer.sees(f"v3 is now current. Safety of personnel: {GAS}.")
    notifying.send_notice(
        desk, fire(), kind="Briefing", text=GAS, recipients=["Bob"], sender="Kit", at=desk.clock.now()
    )
    assert notifying.change_untold(desk, fire()) is None


def test_a_warning_in_force_is_on_the_sitrep_the_handover_and_each_commanders_page(desk, fire):
    authorise(desk, fire)
    warn(desk, fire)
    sentence = "Red Flag Warning 1 is in force: Trees falling. Stay off the ridge."
    assert sentence in words(situation_report(desk, fire()))
    assert printed(desk, fire, 1).count(sentence) == 2
    (section,) = SUBJECT.handover(desk)
    assert section.blocks[0].items == [f"Longwood: {sentence}"]


def test_the_sitrep_says_that_its_plan_has_ended_and_is_out_of_date(desk, fire):
    authorise(desk, fire)
    change_north(desk, fire, channel="245")
    desk.fixed_time = moment("9 10:00")
    assert "v1, whose period ended Thu 8 Jan 20:00. It is out of date" in words(
        situation_report(desk, fire())
    )


@pytest.mark.parametrize(("takes_over", "missing"), [("8 17:00", ["Sector North"]), ("8 19:00", [])])
def test_a_commander_who_took_over_while_a_warning_was_in_force_is_still_missing_after_it(
    desk, fire, takes_over, missing
):
    details = {"text": "Wind", "sender": "Kit", "at": NOW, "until": moment("8 18:00")}
    notice = notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", recipients=["Sector North"], **details
    )
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    desk.fixed_time = moment(takes_over)
    change_north(desk, fire, commander="Ben")
    desk.fixed_time = moment("8 19:30")
    assert acknowledging.unacknowledged_warnings(desk, fire()).get(notice.name, []) == missing
    paper = words(notice_document(desk, fire(), notice))
    assert "ENDED" in paper and "Sector North (Bob)" in paper
    assert ("Sector North (Ben)" in paper) == bool(missing)


def hand_over(desk, fire, incoming="Carl", **briefed):
    control.transfer_control(
        desk, fire(), incoming=incoming, at=desk.clock.now(), briefing=BRIEFING | briefed
    )


async def test_a_handover_reaches_the_plan_in_force_and_the_next_draft_with_its_time(desk, fire):
    authorise(desk, fire, situation="5 ha", safety="Mill Rd is cut", command="Ch 101")
    hand_over(desk, fire, situation="800 ha", safety="Mill Rd is open", command="Ch 205 replaces Ch 101")
    assert "Safety, from the handover of Thu 8 Jan 16:12: Mill Rd is open." in printed(desk, fire, 1)
    assert briefing_to_offer(desk, fire())["command"] == "Ch 205 replaces Ch 101"
    draft = plans.start_draft(desk, fire()).content
    assert (fire().situation, draft.situation, draft.command) == (
        "800 ha",
        "800 ha",
        "Ch 205 replaces Ch 101",
    )
    assert draft.safety == "Mill Rd is cut\nFrom the handover of Thu 8 Jan 16:12: Mill Rd is open"
    async with at(desk) as officer:
        await officer.press("f8 enter p a")
        officer.sees("A handover's words may contradict the plan's")


def test_the_first_attacks_strategy_gives_way_to_a_handovers_mission_and_then_to_the_plan(desk):
    fire = opened(desk, strategy="Two tankers")
    hand_over(desk, fire, mission="Hold the freeway")
    assert "Control strategy: Hold the freeway (the mission at" in words(situation_report(desk, fire()))
    draft = plans.start_draft(desk, fire())
    assert (draft.content.objective, draft.content.strategies) == ("Hold the freeway", ())
    plans.discard_draft(desk, fire(), draft)
    authorise(desk, fire)
    assert "Control strategy: Flank it" in words(situation_report(desk, fire()))


async def test_an_ended_plan_calls_for_the_next_periods_and_not_for_a_new_version(desk, fire):
    authorise(desk, fire)
    change_north(desk, fire, channel="245")
    desk.fixed_time = moment("9 09:00")
    assert not [text for text in due(desk) if "changed since" in text]
    async with at(desk) as officer:
        await officer.press("f8 enter p")
        officer.sees("Its period ended Thu 8 Jan 20:00. Press x")
        await officer.press("n a")
        officer.sees("Its period ended Thu 8 Jan 20:00. Change that")


def test_a_team_whose_sector_is_removed_is_not_reported_as_staged(desk, fire):
    team = form_team(desk, "strike-team", "Hume", "Lee")
    assign(desk, fire(), team, None, fire().sectors[0].id)
    set_status(desk, desk.store.get(Team, team.id), "at the incident", NOW)
    summary = update_incident(desk, fire(), "sectors", sectors=[{"name": "South"}])
    assert summary.endswith(f"Now in no sector: {team.name}")
    assert "staged" not in words(situation_report(desk, fire()))


def test_a_controller_is_found_under_a_surname_first_and_may_have_resigned(desk):
    with desk.store.change("Added Eve"):
        desk.store.save(Person(name="Ng, Eve", inactive="resigned"))
    assert control.doubt_about_controller(desk, "Eve Ng", 3) == "Eve Ng is no longer active (resigned)"


@pytest.mark.parametrize(
    ("level", "expires", "doubt"),
    [
        (3, date(2025, 12, 31), "Lee's controller qualification expired on 31 Dec 2025"),
        (2, None, "The people list does not show Lee as a Level 3 controller"),
        (3, date(2026, 1, 8), ""),
    ],
)
def test_a_controller_is_checked_against_the_people_list(desk, level, expires, doubt):
    held = Qualification(role="incident-controller", level=level, expires=expires)
    with desk.store.change("Added Lee"):
        desk.store.save(Person(name="Lee", qualifications=(held,)))
    assert control.doubt_about_controller(desk, "Lee", 3) == doubt
    assert control.doubt_about_controller(desk, "A stranger", 3) == ""


def test_a_new_leader_outdates_the_plan_and_a_team_that_has_left_holds_no_old_one(desk, fire):
    team = form_team(desk, "strike-team", "Hume", "Lee")
    assign(desk, fire(), team, None, "")
    distribution.give(desk, fire(), authorise(desk, fire), team.name)
    set_leader(desk, desk.store.get(Team, team.id), "Max", "", False)
    assert f"changed since plan v1: {team.name}'s leader" in due(desk)
    (assignment,) = desk.store.find(Assignment)
    assign(desk, fire(), desk.store.get(Team, team.id), assignment, None)
    authorise(desk, fire)
    assert not [text for text in due(desk) if "old plan" in text]


def test_undoing_a_close_is_in_the_incidents_own_log(desk, fire):
    assign(desk, fire(), form_team(desk, "strike-team", "Hume", "Lee"), None, "")
    closing.close(desk, fire(), NOW, teams_then="released")
    undo_last(desk.store)
    assert read_log(desk, fire().id)[-1].text.startswith("Undid: Longwood is closed")


def test_an_open_draft_does_not_hide_that_the_plan_is_out_of_date(desk, fire):
    authorise(desk, fire)
    plans.start_draft(desk, fire())
    reminder = "plan v1 is out of date, and v2 is only a draft"
    assert reminder not in due(desk)
    change_north(desk, fire, channel="245")
    assert reminder in due(desk)


def test_a_commanders_page_says_whose_each_escape_route_is_and_the_banner_gives_a_new_one(desk, fire):
    change_north(desk, fire, escape="Mill Rd")
    plan = authorise(desk, fire, escape="The freeway", command="Command on 201")
    change_north(desk, fire, escape="Pine Rd only")
    extract = words(sector_extract(desk, fire(), plan, plan.content.structure.sectors[0]))
    assert "Yours: CHANGED since this plan" in extract and "Mill Rd" not in extract
    assert "For the whole incident: The freeway" in extract
    assert "North's escape route is now Pine Rd only." in extract
    assert "Command on 201" in extract
    closing.close(desk, fire(), NOW)
    assert "The incident is closed, so this plan is no longer in use." in printed(desk, fire, 1)


def test_a_wind_change_in_the_days_amendment_reaches_the_night_plan(desk, fire):
    day = authorise(desk, fire, weather="NW 40")
    authorise(desk, fire, next_period=True, weather="SW 30")
    authorise(desk, fire, copy_of=day, weather="Gusts of 70 all night")
    later = "WRITTEN LATER, BUT FOR THE SHIFT BEFORE (v1.1, until Thu 8 Jan 20:00). Check which holds: "
    later += "Gusts of 70 all night"
    assert f"It lacks the changes in v1.1 (Local weather). Local weather: {later}." in printed(desk, fire, 2)
    assert "CHANGES FROM VERSION 3" not in printed(desk, fire, 2)
    draft = plans.start_draft(desk, fire()).content
    assert draft.weather == f"SW 30\n{later}"
    assert "later words from the shift before" in left_to_settle(desk, fire(), None, draft)[0]


@pytest.mark.parametrize(("typed", "is_due"), [("", False), ("Lunch is at the oval", True)])
async def test_a_notice_about_something_else_leaves_the_plans_change_due(desk, fire, typed, is_due):
    authorise(desk, fire)
    draft = plans.start_draft(desk, fire())
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, "Kit", NOW, despite=True, significant=True)
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        await officer.answer(text=typed)
        await officer.press("ctrl+s")
    assert len(notifying.notices(desk, fire())) == 1
    assert ("tell everyone what v2 changes (6)" in due(desk)) == is_due


def test_each_kind_of_notice_has_its_own_numbers(desk, fire):
    warn(desk, fire)
    notifying.send_notice(
        desk, fire(), kind="Briefing", text="Lunch", recipients=["Bob"], sender="Kit", at=NOW
    )
    assert warn(desk, fire).name == "Red Flag Warning 2"


def test_a_team_that_joins_a_sector_has_to_acknowledge_that_sectors_warning(desk, fire):
    update_incident(desk, fire(), "", sectors=[*fire().sectors, {"name": "South"}])
    tick(desk, acknowledging.acknowledgements(desk, fire(), warn(desk, fire)), "Sector North")
    teams = [form_team(desk, "strike-team", "Hume", leader) for leader in ("Lee", "Max")]
    for team, sector in zip(teams, fire().sectors, strict=True):
        assign(desk, fire(), team, None, sector.id)
    assert acknowledging.unacknowledged_warnings(desk, fire()) == {"Red Flag Warning 1": [teams[0].name]}


def brief(desk, fire):
    details = {"kind": "Briefing", "text": "The plan", "sender": "Kit", "at": NOW}
    return notifying.send_notice(desk, fire(), recipients=["Sector North"], **details)


def test_a_briefings_acknowledgement_is_not_credited_to_a_later_commander(desk, fire):
    notice = brief(desk, fire)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    change_north(desk, fire, commander="Ben")
    step = acknowledging.acknowledgements(desk, fire(), notice).steps["Sector North"]
    assert step.note == "By Bob, who is no longer in charge of it"


def test_a_briefing_on_a_replaced_plan_is_chased_only_until_its_successor_is_briefed(desk, fire):
    authorise(desk, fire)
    brief(desk, fire)
    authorise(desk, fire)
    assert "1 to acknowledge Briefing 1" in due(desk)
    brief(desk, fire)
    assert [text for text in due(desk) if "acknowledge" in text] == ["1 to acknowledge Briefing 2"]


async def test_the_notice_form_says_that_the_plan_is_out_of_date_while_a_draft_is_open(desk, fire):
    authorise(desk, fire)
    draft = plans.start_draft(desk, fire())
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, "Kit", NOW, despite=True, significant=True)
    change_north(desk, fire, channel="245")
    plans.start_draft(desk, fire())
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        officer.sees("Plan v2 is out of date.", "North's channel is now 245")
