"""A briefing never passes on an order that has since been changed, and an old one is not chased."""

import pytest

from models.errors import InputError
from models.incidents import acknowledging, closing, distribution, notifying
from models.incidents import plan as plans
from models.incidents.briefing import describe_untold_change
from models.incidents.documents import notice_document, situation_report
from models.incidents.incident import update_incident
from models.incidents.plan_document import sector_extract
from models.incidents.structure import structure_of
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_warnings
from models.logbook.checklists import tick
from models.overview.history import next_to_undo, undo
from tests.calls.test_later_word import set_time
from tests.incidents.test_amendments import hand_over, words
from tests.incidents.test_later_changes import change_north, warn
from tests.incidents.test_plans import authorise, due, opened
from tests.support.driver import at
from tests.support.making import enrol

NORTH = {"name": "North", "commander": "Bob", "channel": "231", "escape": "West to the highway"}


@pytest.fixture
def fire(desk):
    return opened(desk, level=2, sectors=[NORTH])


def authorise_significant(desk, fire, next_period=False, copy_of=None):
    draft = plans.start_draft(desk, fire(), next_period, copy_of)
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, "Kit", desk.clock.now(), despite=True, significant=True)


def drafted(desk, fire):
    return describe_untold_change(desk, fire(), notifying.change_untold(desk, fire()))


def brief(desk, fire, text=""):
    details = {"text": text or drafted(desk, fire), "sender": "Kit", "at": desk.clock.now()}
    return notifying.send_notice(desk, fire(), kind="Briefing", recipients=["Sector North"], **details)


def cut_the_road_after_the_night_plan(desk, fire):
    day = authorise(desk, fire)
    authorise_significant(desk, fire, next_period=True)
    change_north(desk, fire, channel="245", escape="East. The highway is cut")
    authorise_significant(desk, fire, copy_of=day)


def test_a_night_plan_that_is_out_of_date_is_not_briefed_as_a_return_to_the_old_escape_route(desk, fire):
    cut_the_road_after_the_night_plan(desk, fire)
    brief(desk, fire)
    set_time(desk, "8 20:10")
    text = drafted(desk, fire)
    assert "North's escape route is now East. The highway is cut." in text
    assert "West to the highway" not in text
    assert "channel is now 231" not in text
    assert "changed since plan v2: North's escape route; also North's channel" in due(desk)


async def test_a_right_briefing_is_not_doubted_because_the_night_plan_is_out_of_date(desk, fire):
    cut_the_road_after_the_night_plan(desk, fire)
    distribution.give(desk, fire(), plan_in(desk, fire(), "waiting"), "Sector North")
    async with at(desk) as officer:
        await officer.press("f8 enter w")
        officer.sees("v2 is out of date")
        await officer.press("escape n n")
        officer.sees("v1.1 is now current")
        officer.sees_no("out of date")


def test_a_briefing_that_was_overtaken_stays_off_the_due_list_and_is_marked_on_paper(desk, fire):
    authorise(desk, fire)
    authorise_significant(desk, fire)
    first = brief(desk, fire)
    set_time(desk, "8 17:00")
    authorise_significant(desk, fire)
    second = brief(desk, fire)
    authorise(desk, fire)
    assert notifying.notices_to_chase(desk, fire()) == [second]
    assert "OUT OF DATE" in notice_document(desk, fire(), first).marks


async def test_an_update_that_is_withdrawn_is_no_longer_due(desk, fire):
    brief(desk, fire, "Meals at 18:00")
    assert "1 to acknowledge Briefing 1" in due(desk)
    async with at(desk) as officer:
        await officer.press("f8 enter n e down down enter")
        officer.sees("ended", "ENDED")
    assert "1 to acknowledge Briefing 1" not in " ".join(due(desk))


def test_the_sitrep_names_those_who_have_not_acknowledged_a_warning(desk, fire):
    warn(desk, fire)
    assert "Yet to acknowledge Red Flag Warning 1: Sector North." in words(situation_report(desk, fire()))


def with_south(desk, fire, **changes):
    tankers = [{"name": f"Tanker {number}", "sector": "south"} for number in range(1, 8)]
    south = {"id": "south", "name": "South", "commander": "Val"}
    update_incident(desk, fire(), "", **{"sectors": [*fire().sectors, south], "resources": tankers} | changes)


def extract(desk, fire, name):
    plan = plan_in(desk, fire(), "current")
    (page,) = [each for each in plan.content.structure.ground if each.name == name]
    return words(sector_extract(desk, fire(), plan, page))


def test_a_warning_to_one_sector_says_so_on_another_sectors_page(desk, fire):
    with_south(desk, fire)
    authorise(desk, fire)
    warn(desk, fire)
    assert "Red Flag Warning 1 is in force, only for Sector North: Trees" in extract(desk, fire, "South")


def test_a_sectors_page_never_leaves_out_its_own_change(desk, fire):
    with_south(desk, fire)
    authorise(desk, fire)
    last = fire().resources[-1].model_copy(update={"sector": fire().sectors[0].id})
    update_incident(desk, fire(), "", resources=[last])
    assert "Since it was authorised: Tanker 7 has joined North." in extract(desk, fire, "North")


def test_a_renamed_sector_keeps_its_crews_and_its_copy_of_the_plan(desk, fire):
    with_south(desk, fire)
    distribution.give(desk, fire(), authorise(desk, fire), "Sector South")
    north, south = fire().sectors
    update_incident(desk, fire(), "", sectors=[north, south.model_copy(update={"name": "Creek"})])
    assert "Since it was authorised: Sector South is now called Creek. " in extract(desk, fire, "South")
    assert "has left" not in extract(desk, fire, "South")
    (holder,) = [each for each in distribution.holders(desk, fire()) if each.name == "Sector Creek"]
    assert holder.copy.version == 1


async def test_closing_names_a_crew_that_never_came_and_the_last_sitrep_chases_nobody(desk, fire):
    update_incident(desk, fire(), "", resources=[{"name": "Tatong Tanker", "status": "en route"}])
    warn(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter s")
        officer.sees_no("Not yet arrived")
        await officer.answer(status="closed")
        officer.sees("Not yet arrived: Tatong Tanker")
    closing.close(desk, fire(), desk.clock.now(), accounted_for="All rang in")
    assert "Yet to acknowledge" not in words(situation_report(desk, fire()))


def test_changes_that_were_never_briefed_stay_due_after_their_plan_has_ended(desk, fire):
    authorise(desk, fire)
    authorise_significant(desk, fire)
    set_time(desk, "8 20:30")
    assert "v2's changes were never briefed. Brief them with the next plan" in due(desk)


async def test_choosing_a_warning_clears_the_drafted_briefing(desk, fire):
    authorise(desk, fire)
    authorise_significant(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        officer.sees("is now current")
        await officer.press("r")
        officer.sees_no("is now current")


async def test_the_end_of_a_warning_is_told_to_those_who_had_it(desk, fire):
    with_south(desk, fire)
    warn(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter n e down enter ctrl+s")
    ending = notifying.notices(desk, fire())
    (told,) = [each for each in ending if each.kind == "Briefing"]
    assert (told.recipients, told.text) == (
        ("Sector North",),
        "Red Flag Warning 1 has ended. It said: Trees falling. That no longer applies.",
    )


def test_a_warning_to_a_division_is_for_its_sectors_and_their_crews_under_any_name(desk, fire):
    with_south(desk, fire, divisions=[{"name": "Hills", "commander": "Dave"}])
    north, south = fire().sectors
    update_incident(desk, fire(), "", sectors=[north, south.model_copy(update={"division": "Hills"})])
    details = {"kind": "Red Flag Warning", "text": "Spot fires", "sender": "Kit", "at": desk.clock.now()}
    notifying.send_notice(desk, fire(), recipients=["Division Hills"], **details)
    (missing,) = acknowledging.unacknowledged_warnings(desk, fire()).values()
    assert missing == ["Division Hills", "Sector South", *(f"Tanker {number}" for number in range(1, 8))]
    update_incident(desk, fire(), "", sectors=[north, fire().sectors[1].model_copy(update={"name": "Creek"})])
    [banner] = describe_warnings(desk, fire())
    assert "for Division Hills, Sector Creek, Tanker 1, " in banner and "and Tanker 7" in banner


async def test_a_misspelt_recipient_is_pointed_out_before_the_notice_goes(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        await officer.answer(recipients="north; Sector Suoth")
        officer.sees("Not at this incident: Sector Suoth.")


def test_a_new_control_strategy_outdates_the_plan_and_goes_into_the_next_draft(desk, fire):
    authorise(desk, fire)
    assert "OUT OF DATE" not in extract(desk, fire, "North")
    update_incident(desk, fire(), "", strategy="Fall back to Tatong Rd")
    assert "changed since plan v1: the control strategy" in due(desk)
    assert "The control strategy is now Fall back to Tatong Rd." in extract(desk, fire, "North")
    authorise_significant(desk, fire)
    assert fire().strategy == "Fall back to Tatong Rd"
    assert "OUT OF DATE" not in extract(desk, fire, "North")


def test_no_undo_removes_a_warning_that_stands_acknowledged(desk, fire):
    warning = warn(desk, fire)
    issue = next_to_undo(desk.store)
    tick(desk, acknowledging.acknowledgements(desk, fire(), warning), "Sector North")
    with pytest.raises(InputError, match="because it was heard"):
        undo(desk.store, issue.id)
    assert notifying.warnings_in_force(desk, fire()) == [warning]


def test_a_later_plan_does_not_repeat_a_containment_time_that_has_passed(desk, fire):
    assert authorise(desk, fire).content.duration.startswith("Containment is expected by")
    set_time(desk, "12 08:30")
    assert plans.start_draft(desk, fire(), next_period=True).content.duration == ""


def test_a_briefing_gives_the_escape_route_that_the_replaced_night_plan_had_wrong(desk, fire):
    cut_the_road_after_the_night_plan(desk, fire)
    brief(desk, fire)
    set_time(desk, "8 20:10")
    brief(desk, fire)
    authorise_significant(desk, fire)
    assert "North's escape route is now East. The highway is cut." in drafted(desk, fire)


async def test_the_card_counts_those_missing_from_every_warning_in_force(desk, fire):
    with_south(desk, fire, resources=[])
    warn(desk, fire)
    details = {"kind": "Red Flag Warning", "text": "Gas", "sender": "Kit", "at": desk.clock.now()}
    notifying.send_notice(desk, fire(), recipients=["Sector South"], **details)
    async with at(desk) as officer:
        await officer.press("f8 enter")
        officer.sees("2 yet to acknowledge 2 warnings in force")


def test_a_commanders_number_is_found_when_the_list_has_the_surname_first(desk, fire):
    enrol(desk, "WATTLE, Jo", "operations", phone="0491 570 006")
    change_north(desk, fire, commander="Jo Wattle")
    assert structure_of(desk, fire()).sectors[0].phone == "0491 570 006"


def test_a_briefing_gives_what_a_later_handover_said_of_safety(desk, fire):
    authorise(desk, fire)
    authorise_significant(desk, fire)
    set_time(desk, "8 17:00")
    hand_over(desk, fire, safety="Falling trees on Greta Rd", command="Command channel 200")
    assert "Falling trees on Greta Rd" in drafted(desk, fire) and "channel 200" in drafted(desk, fire)
