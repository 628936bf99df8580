"""A handover's words can be corrected, and a waiting plan shows each part of an amendment that it lacks."""

from datetime import timedelta

import pytest

from models.documents.text import as_text
from models.incidents import closing, control, notifying
from models.incidents import plan as plans
from models.incidents.acknowledging import acknowledgements, unacknowledged_warnings
from models.incidents.documents import notice_document, situation_report
from models.incidents.handovers import (
    briefing_to_offer,
    correct_handover,
    handover_since,
    other_mission,
    safety_news,
)
from models.incidents.incident import set_status, update_incident
from models.incidents.plan_document import sector_extract
from models.incidents.to_pass_on import describe_news_to_pass_on, untold_by_news
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_ending
from models.logbook.checklists import tick
from models.logbook.log import read_log
from tests.incidents.test_amendments import BRIEFING, hand_over
from tests.incidents.test_plans import authorise, due, opened, printed
from tests.support.driver import at


@pytest.fixture
def fire(desk):
    divisions = [{"name": "East", "commander": "Di"}, {"name": "West", "commander": "Kev"}]
    fire = opened(
        desk, sectors=[{"name": "Bravo", "commander": "Liz", "division": "West"}], divisions=divisions
    )
    update_incident(desk, fire(), "", level=2)
    return fire


def test_a_handovers_mission_is_raised_although_the_draft_took_its_objective_from_an_amendment(desk, fire):
    day = authorise(desk, fire)
    night = authorise(desk, fire, next_period=True)
    authorise(desk, fire, copy_of=day, objective="Withdraw")
    desk.fixed_time = night.content.start + timedelta(minutes=10)
    hand_over(desk, fire, mission="Protect the bridge")
    draft = plans.start_draft(desk, fire(), copy_of=night)
    assert draft.content.objective == "Withdraw"
    assert draft.content.objectives[-1].text.endswith("20:10: Protect the bridge")
    without_it = draft.content.model_copy(update={"more_objectives": ()})
    assert other_mission(desk, fire(), night, without_it) == "Protect the bridge"


def test_a_waiting_plan_marks_an_amendments_objective_strategies_and_hospital(desk, fire):
    day = authorise(desk, fire, facilities=[{"name": "Stawell"}])
    authorise(desk, fire, next_period=True)
    amended = {
        "objective": "Withdraw",
        "strategies": [{"text": "Protect life"}],
        "facilities": [{"name": "Ararat"}],
    }
    authorise(desk, fire, copy_of=day, **amended)
    paper = printed(desk, fire, 2)
    assert "CHANGED since this plan, and now: Withdraw" in paper and "Hold it" not in paper
    for new, old in [("Protect life", "Flank it"), ("Ararat", "Stawell")]:
        assert f"NEW since this plan: {new}" in paper and f"NO LONGER APPLIES: {old}" in paper


def test_a_sector_that_changes_division_is_marked_under_both(desk, fire):
    authorise(desk, fire)
    (bravo,) = fire().sectors
    update_incident(desk, fire(), "", sectors=[bravo.model_copy(update={"division": "East"})])
    paper = printed(desk, fire, 1)
    assert "Sector Bravo (MOVED to East)" in paper and "Sector Bravo: Liz (MOVED to East)" in paper
    assert "CHANGED since this plan: it no longer has Sector Bravo." in paper


def test_a_corrected_handover_leaves_its_wrong_words_in_no_plan_or_draft(desk, fire):
    authorise(desk, fire, safety="Falling trees")
    hand_over(desk, fire, situation="80 ha", safety="Command ch 105")
    plans.start_draft(desk, fire())
    handover = handover_since(desk, fire(), None)
    correct_handover(
        desk, fire(), handover, handover.briefing | {"situation": "800 ha", "safety": "Lines down"}
    )
    draft = plan_in(desk, fire(), "draft").content
    assert draft.safety == "Falling trees\nFrom the handover of Thu 8 Jan 16:12: Lines down"
    assert fire().situation == draft.situation == "800 ha"
    assert "Lines down" in printed(desk, fire, 1) and "ch 105" not in printed(desk, fire, 1)


async def test_control_offers_to_correct_the_last_handover(desk, fire):
    hand_over(desk, fire, safety="Command ch 105")
    async with at(desk) as officer:
        await officer.press("f8 enter c")
        officer.sees("Read or correct what Carl was told")
        await officer.press("h")
        await officer.answer(safety="Lines down")
        await officer.press("ctrl+s")
        officer.sees("corrected the handover to Carl (Safety)")
    assert handover_since(desk, fire(), None).briefing["safety"] == "Lines down"


def test_a_plans_hazards_are_in_the_sitrep_and_the_next_handover_and_are_then_no_news(desk, fire):
    hazard = {"hazard": "Bridge down", "where": "Police Rd", "mitigation": "Do not use it"}
    authorise(desk, fire, safety="Lines down.", hazards=[hazard])
    briefed = "Lines down. Bridge down at Police Rd: Do not use it"
    assert briefing_to_offer(desk, fire())["safety"] == briefed
    assert briefed in " ".join(as_text(situation_report(desk, fire())).split())
    hand_over(desk, fire, safety=briefed)
    assert not safety_news(desk, fire())


@pytest.mark.parametrize(("status", "is_due"), [("assigned", True), ("released", False)])
def test_a_contained_fire_needs_its_next_plan_while_a_crew_is_assigned(desk, fire, status, is_due):
    authorise(desk, fire)
    dozer = {"name": "Dozer 7", "sector": fire().sectors[0].id, "status": status}
    update_incident(desk, fire(), "", resources=[dozer], status="contained")
    assert any(text.startswith("the next period's plan") for text in due(desk)) == is_due


def test_a_new_sector_is_printed_in_the_old_plan_and_is_news_to_its_divisions_commander(desk, fire):
    authorise(desk, fire)
    charlie = {
        "name": "Charlie",
        "commander": "Cy",
        "division": "East",
        "escape": "Mill Lane",
        "task": "Mop up",
    }
    update_incident(desk, fire(), "", sectors=[*fire().sectors, charlie])
    plan = plan_in(desk, fire(), "current")
    east = plan.content.structure.divisions[0]
    extract = " ".join(as_text(sector_extract(desk, fire(), plan, east)).split())
    assert "Charlie: Mill Lane" in extract and "NEW since this plan" in extract
    assert untold_by_news(desk, fire()) == {"Sector Charlie is new": ["Di"]}


def test_whoever_acknowledges_a_warnings_ending_is_no_longer_chased_about_it(desk, fire):
    def issue(kind, text="Wind change"):
        recipients = ["Division East", "Division West"]
        return notifying.send_notice(
            desk,
            fire(),
            kind=kind,
            sender="Rae",
            text=text,
            recipients=recipients,
            at=desk.clock.now(),
        )

    notifying.end_notice(desk, fire(), issue("Red Flag Warning"))
    tick(
        desk,
        acknowledgements(desk, fire(), issue("Briefing", "Red Flag Warning 1 has ended")),
        "Division East",
    )
    tick(desk, acknowledgements(desk, fire(), issue("Briefing")), "Division West")
    (missing,) = unacknowledged_warnings(desk, fire()).values()
    assert "Division West" in missing and "Division East" not in missing


def test_a_warning_with_an_old_escape_route_is_corrected_wherever_it_is_quoted(desk, fire):
    def set_route(route):
        update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update={"escape": route})])

    set_route("North")
    text = "Bravo's escape route is now North."
    warning = notifying.send_notice(
        desk,
        fire(),
        kind="Red Flag Warning",
        sender="Rae",
        text=text,
        recipients=["Sector Bravo"],
        at=desk.clock.now(),
    )
    set_route("South")
    authorise(desk, fire)
    assert "CORRECTION: Bravo's escape route is now South. As it was issued, and OUT OF DATE" in printed(
        desk, fire, 1
    )
    assert "Red Flag Warning 1 gives an order that no longer holds. Replace it with a corrected one" in due(
        desk
    )
    assert "North" not in describe_ending(desk, fire(), warning)


@pytest.mark.parametrize(("minutes_late", "situation"), [(30, "Breakout"), (0, "All quiet")])
def test_a_handover_that_is_recorded_late_keeps_a_newer_situation(desk, fire, minutes_late, situation):
    desk.fixed_time = desk.clock.now() + timedelta(hours=2)
    update_incident(desk, fire(), "", situation="Breakout")
    at = desk.clock.now() - timedelta(minutes=minutes_late)
    control.transfer_control(
        desk, fire(), incoming="Lou", at=at, briefing=BRIEFING | {"situation": "All quiet"}
    )
    assert fire().situation == situation


def test_closing_logs_a_transfer_of_control_that_nobody_was_told_of(desk, fire):
    hand_over(desk, fire)
    summary = closing.close(desk, fire(), desk.clock.now())
    assert "Not recorded as told to" in summary and "Carl controls Longwood" in summary


def test_a_crew_whose_sector_is_closed_is_due_to_be_given_another(desk, fire):
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7", "sector": "", "status": "assigned"}])
    assert "give a sector to Dozer 7, or stage or release them" in due(desk)


def test_a_correction_after_the_next_plan_reaches_that_plan_its_commanders_the_log_and_the_next_draft(
    desk, fire
):
    authorise(desk, fire, command="Ch 101")
    hand_over(desk, fire, command="Ch 202")
    authorise(desk, fire)
    desk.fixed_time = desk.clock.now() + timedelta(hours=1)
    handover = handover_since(desk, fire(), None)
    correct_handover(desk, fire(), handover, handover.briefing | {"command": "Ch 220"})
    news = "Command, communications, from the handover of Thu 8 Jan 16:12, as CORRECTED: Ch 220"
    assert news in printed(desk, fire, 2)
    assert set(untold_by_news(desk, fire())[news]) == {"Di", "Kev", "Liz"}
    assert read_log(desk, fire().id)[-1].text.endswith("Command, communications: Ch 220")
    command = plans.start_draft(desk, fire()).content.command
    assert command == "Ch 101\nFrom the handover of Thu 8 Jan 16:12: Ch 220"


def test_a_plan_that_is_written_after_containment_does_not_expect_it(desk, fire):
    update_incident(desk, fire(), "", contain_hours=48)
    assert authorise(desk, fire).content.duration.startswith("Containment is expected")
    set_status(desk, fire(), "contained", desk.clock.now())
    assert plans.start_draft(desk, fire()).content.duration == "It was contained Thu 8 Jan 16:12"


async def test_a_crews_new_leader_is_not_given_the_last_leaders_phone(desk, fire):
    tanker = {"name": "Tanker 1", "leader": "Lou", "phone": "0491 572 549", "status": "staged"}
    update_incident(desk, fire(), "", resources=[tanker])
    async with at(desk) as officer:
        await officer.press("f8 enter r e")
        await officer.answer(leader="Ola")
        await officer.press("ctrl+s ctrl+s")
    assert [(each.leader, each.phone) for each in fire().resources] == [("Ola", "")]


async def test_authorising_says_that_the_medical_plan_names_the_old_staging_area(desk, fire):
    update_incident(desk, fire(), "", staging="Olinda Reserve")
    authorise(desk, fire, medical="Ambulance at Olinda Reserve")
    update_incident(desk, fire(), "", staging="Monbulk oval")
    async with at(desk) as officer:
        await officer.press("f8 enter p n a")
        officer.sees("The staging area is no longer Olinda Reserve, which is still named under Medical plan")


def test_a_crews_new_escape_route_is_to_be_checked_against_a_warning_in_force(desk, fire):
    bravo = fire().sectors[0].model_copy(update={"escape": "North"})
    update_incident(desk, fire(), "", sectors=[bravo], resources=[{"name": "Dozer 7"}])
    authorise(desk, fire)
    details = {"sender": "Rae", "recipients": ["Sector Bravo"], "at": desk.clock.now()}
    notifying.send_notice(desk, fire(), kind="Red Flag Warning", text="North is cut", **details)
    desk.fixed_time = desk.clock.now() + timedelta(hours=1)
    update_incident(desk, fire(), "", resources=[fire().resources[0].model_copy(update={"sector": bravo.id})])
    drafted = describe_news_to_pass_on(desk, fire())
    assert (
        "Escape route North. With Red Flag Warning 1 in force, check that this route is still open."
        in drafted
    )
    briefing = notifying.send_notice(desk, fire(), kind="Briefing", text=drafted, **details)
    paper = " ".join(as_text(notice_document(desk, fire(), briefing)).split())
    assert "North is cut" in paper and "OUT OF DATE" not in paper


def test_a_contained_fire_that_goes_again_is_news(desk, fire):
    for status in ("contained", "going"):
        assert not untold_by_news(desk, fire())
        set_status(desk, fire(), status, desk.clock.now())
    assert list(untold_by_news(desk, fire())) == ["The incident is no longer contained"]


def test_a_plan_quotes_the_weather_in_one_sectors_warning_without_its_order(desk, fire):
    authorise(desk, fire)
    desk.fixed_time = desk.clock.now() + timedelta(hours=1)
    details = {"sender": "Rae", "recipients": ["Sector Bravo"], "at": desk.clock.now(), "action": "Withdraw"}
    warning = notifying.send_notice(desk, fire(), kind="Red Flag Warning", text="Wind change", **details)
    notifying.end_notice(desk, fire(), warning)
    paper = printed(desk, fire, 1)
    assert "This plan gives no local weather. See Red Flag Warning 1" in paper
    assert "Wind change" in paper and "Withdraw" not in paper
