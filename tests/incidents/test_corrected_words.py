"""A handover's words can be corrected, and a waiting plan shows each part of an amendment that it lacks."""

from datetime import timedelta

import pytest

from models.incidents import plan as plans
from models.incidents.handovers import correct_handover, handover_since, other_mission
from models.incidents.incident import update_incident
from models.incidents.versions import plan_in
from tests.incidents.test_amendments import hand_over
from tests.incidents.test_plans import authorise, opened, printed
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
    assert other_mission(desk, fire(), night, draft.content) == "Protect the bridge"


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
