"""Plan numbers rise with time, and whoever a change leaves misinformed is to be told."""

import pytest

from models.documents.text import as_text
from models.incidents import acknowledging, control, distribution, notifying
from models.incidents import plan as plans
from models.incidents.assigning import assign
from models.incidents.documents import situation_report
from models.incidents.incident import set_status, update_incident
from models.incidents.plan_document import plan_document
from models.incidents.to_pass_on import changes_to_pass_on
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_warnings
from models.incidents.weather import news_since_weather
from models.overview.history import undo_last
from models.teams.naming import form_team
from tests.incidents.test_later_changes import change_north, warn
from tests.incidents.test_plans import BRIEFING, authorise, due, opened
from tests.support.driver import at
from tests.support.making import NOW, moment

NORTH = {"name": "North", "commander": "Bob", "division": "Ridge"}
SOUTH = {"name": "South", "commander": "Sue"}


@pytest.fixture
def fire(desk):
    return opened(desk, level=2, sectors=[NORTH, SOUTH], divisions=[{"name": "Ridge", "commander": "Di"}])


def test_plan_numbers_rise_in_the_order_in_which_the_plans_are_in_force(desk, fire):
    day = authorise(desk, fire)
    night = authorise(desk, fire, next_period=True)
    amended = authorise(desk, fire, copy_of=day, safety="Gas")
    amended_again = authorise(desk, fire, copy_of=amended, safety="Gas. Trees")
    new_night = authorise(desk, fire, copy_of=night)
    in_order_of_force = (day, amended, amended_again, night, new_night)
    assert [plan.number for plan in in_order_of_force] == ["1", "1.1", "1.2", "2", "3"]
    assert "version 1.2" in as_text(plan_document(desk, fire(), amended_again))
    distribution.give(desk, fire(), amended, "Sector North")
    [held] = [each.copy for each in distribution.holders(desk, fire()) if each.copy]
    assert distribution.number_of(desk, held) == "1.1"


def test_a_drafts_number_follows_its_period_and_an_unnumbered_plan_keeps_its_version(desk, fire):
    day = authorise(desk, fire)
    authorise(desk, fire, next_period=True)
    draft = plans.start_draft(desk, fire(), copy_of=day)
    assert draft.number == "1.1"
    plans.edit_draft(desk, draft, start=moment("9 08:00"), end=moment("9 20:00"))
    assert plan_in(desk, fire(), "draft").number == "3"
    assert day.replace(printed_number="", version=4).name == "IAP Summary v4"


async def test_a_closed_sectors_commander_is_due_until_told(desk, fire):
    change_north(desk, fire)  # which removes South
    assert "tell Sue: Sector South is closed" in due(desk)
    async with at(desk) as officer:
        await officer.press("f8 enter c enter")
        officer.sees("Sector South is closed")
        await officer.press("enter")
        await officer.answer(told="Sue")
        await officer.press("ctrl+s")
    assert not [text for text in due(desk) if "closed" in text]


def test_a_renamed_sector_and_one_added_by_a_slip_are_not_closed(desk, fire):
    north, south = fire().sectors
    update_incident(desk, fire(), "", sectors=[north, south.model_copy(update={"name": "East"})])
    update_incident(desk, fire(), "", sectors=[*fire().sectors, {"name": "West", "commander": "Wes"}])
    undo_last(desk.store)
    assert not [text for text in due(desk) if "closed" in text]


def test_a_lower_level_is_to_be_passed_on_until_it_is_undone(desk, fire):
    control.reclassify(desk, fire(), 1, "Ann", "Commander", True, NOW)
    [task] = [text for text in due(desk) if "Level 1" in text]
    assert task.endswith("and everyone at the incident: The incident is down to Level 1")
    undo_last(desk.store)
    assert not [text for text in due(desk) if "down to" in text]


@pytest.mark.parametrize(("undone", "is_warned"), [("8 16:20", False), ("8 17:00", True)])
def test_a_move_into_a_warned_sector_counts_unless_it_is_undone_at_once(desk, fire, undone, is_warned):
    notice = warn(desk, fire)
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 4", "sector": fire().sectors[0].id}])
    desk.fixed_time = moment(undone)
    undo_last(desk.store)
    assert ("Dozer 4" in acknowledging.acknowledgements(desk, fire(), notice).steps) == is_warned


def test_a_warning_just_before_a_plan_is_no_newer_than_its_weather(desk, fire):
    warn(desk, fire)
    plan = authorise(desk, fire, weather="SW change at 18:00")
    assert news_since_weather(desk, fire(), plan, plan.content) == []
    warn(desk, fire)
    assert news_since_weather(desk, fire(), plan, plan.content) == ["Red Flag Warning 2"]


async def test_picking_a_division_addresses_a_notice_to_all_in_it(desk, fire):
    north, south = fire().sectors
    resources = [{"name": "Dozer 4", "sector": north.id}, {"name": "Tanker 9", "sector": south.id}]
    update_incident(desk, fire(), "", resources=resources)
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        officer.sees("[Everyone]")
        await officer.answer(text="Trees falling", audience="Division")
        await officer.press("ctrl+s")
    [notice] = notifying.notices(desk, fire())
    assert notice.recipients == ("Division Ridge", "Sector North", "Dozer 4")


async def test_the_card_updates_the_situation_for_the_sitrep_and_the_transfer_shows_it_whole(desk, fire):
    situation = "Running south-east towards the Hume Freeway, spotting 500 m ahead of the head"
    async with at(desk) as officer:
        await officer.press("f8 enter u")
        await officer.type(situation)
        await officer.press("ctrl+s")
        officer.sees("Last written Thu 8 Jan 16:12")
        await officer.press("c t")
        await officer.answer(mission="Hold it")
        officer.sees(situation)
    assert situation in words(situation_report(desk, fire()))


async def test_a_long_line_on_a_card_runs_on_without_the_cursor(desk, fire):
    authorise(desk, fire)
    renamed = [each.model_copy(update={"escape": "By the river"}) for each in fire().sectors]
    update_incident(desk, fire(), "", sectors=renamed)
    async with at(desk) as officer:
        await officer.press("f8 enter home")
        officer.sees("Changed since plan v1: North's escape route and South's escape route")


def words(document):
    return " ".join(as_text(document).split())


def test_a_closed_sector_is_news_to_its_division_and_to_its_crews(desk, fire):
    north, south = fire().sectors
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7", "sector": north.id}])
    team = form_team(desk, "strike-team", "Hume", "Lee")
    assign(desk, fire(), team, None, north.id)
    update_incident(desk, fire(), "", sectors=[south])
    assert [step.tell for step in changes_to_pass_on(desk, fire()).left] == [
        "Bob",
        "Di",
        team.name,
        "Dozer 7",
    ]
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 7", "sector": south.id}])
    assert [step.tell for step in changes_to_pass_on(desk, fire()).left] == [
        "Bob",
        "Di",
        team.name,
        "Dozer 7",
        "Dozer 7",  # again, as it has joined another sector
        "Sue",
    ]
    assert ["no sector" in step.note for step in changes_to_pass_on(desk, fire()).left] == [
        False,
        False,
        True,
        False,
        False,
        False,
    ]


def test_a_commanders_page_never_gives_an_old_escape_route_or_a_closed_task_unmarked(desk, fire):
    north, south = fire().sectors
    north = north.model_copy(update={"escape": "Kelly Rd"})
    update_incident(desk, fire(), "", sectors=[north, south.model_copy(update={"task": "Black out"})])
    plan = authorise(desk, fire)
    update_incident(desk, fire(), "", sectors=[north.model_copy(update={"escape": "Dam Track"})])
    paper = words(plan_document(desk, fire(), plan))
    assert "CHANGED since this plan, and now: Dam Track" in paper and "Kelly Rd" not in paper
    assert "CLOSED since this plan. Its task was: Black out" in paper
    assert paper.count("CLOSED since") == 2  # the table of sectors, and its own page


def test_a_hazard_from_a_handover_is_due_until_a_plan_has_it(desk, fire):
    authorise(desk, fire, safety="Powerlines")
    desk.fixed_time = moment("8 17:00")
    briefing = BRIEFING | {"safety": "Trees on Dam Track"}
    control.transfer_control(desk, fire(), incoming="Lou", at=desk.clock.now(), briefing=briefing)
    assert "amend the plan with what the handover said of safety: Trees on Dam Track" in due(desk)
    authorise(desk, fire)
    assert not [text for text in due(desk) if "handover" in text]


def test_a_briefing_on_a_replaced_plan_is_marked_and_then_overtaken_by_the_next(desk, fire):
    def brief(text, **more):
        everyone = notifying.everyone_to_warn(desk, fire())
        details = {"kind": "Briefing", "sender": "Kit", "at": desk.clock.now(), "recipients": everyone}
        notifying.send_notice(desk, fire(), text=text, **details, **more)

    authorise(desk, fire)
    brief("IAP Summary v1 is now current")
    desk.fixed_time = moment("8 17:00")
    authorise(desk, fire)
    assert "3 never acknowledged Briefing 1, which is out of date. Brief them on the plan in force" in due(
        desk
    )
    brief("Work to v2", version=0)
    assert [text for text in due(desk) if "Briefing" in text] == ["3 to acknowledge Briefing 2"]


def test_the_next_draft_takes_a_newer_situation_and_doubts_a_copied_one(desk, fire):
    authorise(desk, fire, situation="5 ha")
    draft = plans.start_draft(desk, fire(), next_period=True)
    assert plans.copied_situation(desk, fire(), draft) == "Its situation is still that of v1. Check it"
    plans.discard_draft(desk, fire(), draft)
    update_incident(desk, fire(), "", situation="900 ha")
    assert plans.start_draft(desk, fire(), next_period=True).content.situation == "900 ha"


def test_a_closed_incidents_waiting_plan_never_comes_into_force(desk, fire):
    authorise(desk, fire)
    night = authorise(desk, fire, next_period=True)
    set_status(desk, fire(), "closed", NOW)
    assert "comes into force" not in words(plan_document(desk, fire(), night))


async def test_ctrl_u_clears_the_whole_of_a_wrapped_line(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter u")
        await officer.type("The bridge on Kelly Road is out, so nobody is to cross it until we say so")
        await officer.press("ctrl+u")
        await officer.type("Quiet\n")
    assert fire().situation == "Quiet"


def test_a_warning_names_a_crew_that_has_moved_into_its_area_and_outlives_its_end_on_the_sitrep(desk, fire):
    notice = warn(desk, fire)
    update_incident(desk, fire(), "", resources=[{"name": "Tanker 3", "sector": fire().sectors[0].id}])
    assert "for Sector North, Tanker 3 and the commander" in describe_warnings(desk, fire())[0]
    notifying.end_notice(desk, fire(), notice)
    report = words(situation_report(desk, fire()))
    assert (
        "Never acknowledged Red Flag Warning 1, now ended: Sector North (ring Bob), Tanker 3 and Division Ridge"
        in report
    )
    assert due(desk)[0].startswith(
        "check on Sector North (ring Bob), Tanker 3 and Division Ridge (ring Di), who never"
    )


async def test_authorising_quotes_a_hazard_that_was_typed_over_and_refuses_a_period_that_has_ended(
    desk, fire
):
    authorise(desk, fire, safety="Mine shafts\nSnakes")
    plans.edit_draft(desk, plans.start_draft(desk, fire()), safety="Snakes. Powerlines")
    desk.fixed_time = moment("8 21:00")
    async with at(desk) as officer:
        await officer.press("f8 enter p a")
        officer.sees("Its safety no longer says: Mine shafts.")
        await officer.answer(despite="y")
        await officer.press("ctrl+s")
        officer.sees("Its period had ended by then")
    assert plan_in(desk, fire(), "draft")


async def test_two_forecasts_in_a_draft_are_flagged_on_the_weather_line(desk, fire):
    day = authorise(desk, fire, weather="NW")
    authorise(desk, fire, next_period=True, weather="SW at 22:00")
    authorise(desk, fire, copy_of=day, weather="SW at 18:30")
    async with at(desk) as officer:
        await officer.press("f8 enter p n")
        assert [line.split()[1] for line in officer.lines if "old and new wording" in line] == ["Weather"]
        await officer.press("i")
        officer.sees("version 1.1")


def test_a_night_plan_drops_a_containment_time_that_is_before_its_start(desk):
    fire = opened(desk, contain_hours=5)
    assert authorise(desk, fire).content.duration == "Containment is expected by Thu 8 Jan 19:00"
    assert plans.start_draft(desk, fire(), next_period=True).content.duration == ""


async def test_a_new_hazard_is_checked_against_the_escape_routes_and_reaches_the_sitrep(desk, fire):
    change_north(desk, fire, escape="Mill Rd north")
    authorise(desk, fire, safety="Mine shafts")
    plans.edit_draft(desk, plans.start_draft(desk, fire()), safety="Mine shafts\nPowerlines on Mill Rd")
    async with at(desk) as officer:
        await officer.press("f8 enter p a")
        officer.sees("Check any new hazard against these escape routes: North, Mill Rd north.")
        await officer.answer(despite="y")
        await officer.press("ctrl+s")
    assert "Powerlines on Mill Rd" in words(situation_report(desk, fire()))


def test_the_operations_officer_hears_what_a_sector_is_told(desk, fire):
    update_incident(desk, fire(), "", operations_officer="Eve")
    assert notifying.audiences(desk, fire())["Sector South"] == ["Operations Officer", "Sector South"]


def test_a_briefing_still_names_the_commander_of_a_sector_that_has_closed(desk, fire):
    details = {"kind": "Briefing", "text": "Powerlines", "sender": "Kit", "at": NOW}
    notice = notifying.send_notice(desk, fire(), recipients=["Sector South"], **details)
    desk.fixed_time = moment("8 17:00")
    change_north(desk, fire)  # which removes South
    assert acknowledging.acknowledgements(desk, fire(), notice).steps["Sector South"].note == "Sue"


async def test_someone_told_of_a_closure_that_is_undone_is_to_be_told_that_it_is_open(desk, fire):
    change_north(desk, fire)  # which removes South
    async with at(desk) as officer:
        await officer.press("f8 enter c w enter")
        await officer.type("Sue\n\n")
        officer.sees("Told Sue 'Sector South is closed'")
        await officer.press("ctrl+z ctrl+z")
        officer.sees("Was anyone really told")
        await officer.press("enter")
    assert "tell Sue: Sector South is open after all" in due(desk)


def test_the_sitrep_has_a_hazard_that_the_plan_in_force_missed(desk, fire):
    day = authorise(desk, fire, safety="Powerlines", objective="Hold at Mill Rd by 2000")
    night = plans.start_draft(desk, fire(), next_period=True)
    assert plans.copied_objective(desk, fire(), night).startswith("Its objective, with its time, is still")
    plans.discard_draft(desk, fire(), night)
    authorise(desk, fire, next_period=True)
    authorise(desk, fire, copy_of=day, safety="Bridge down")
    desk.fixed_time = moment("8 20:30")
    assert "Bridge down" in words(situation_report(desk, fire()))


def test_a_closed_sector_keeps_its_contact_on_a_warning(desk, fire):
    notice = warn(desk, fire)
    update_incident(desk, fire(), "", sectors=fire().sectors[1:])
    assert acknowledging.acknowledgements(desk, fire(), notice).steps["Sector North"].note == "Bob"


def test_an_assessment_that_was_owed_at_level_3_is_still_owed_at_level_2(desk, fire):
    for level in (3, 2):
        control.reclassify(desk, fire(), level, "Ann", "Commander", True, NOW)
    assert "assess it again, now that it is Level 2" in due(desk)


async def test_the_form_says_which_sector_saving_would_close(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter g")
        assert "Saving closes" not in officer.text
        await officer.press("x")
        officer.sees("Saving closes Sector North.")


async def test_closing_names_those_who_were_told_of_the_incidents_level(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter s")
        await officer.answer(status="closed")
        await officer.press("ctrl+s")
        assert fire().status == "closed"
        officer.sees("that it is closed")
        await officer.press("c enter")
        officer.sees("The incident is closed")
    assert "Tell the communication centre and everyone at the incident that Longwood is closed" in due(desk)
    desk.fixed_time = moment("9 17:00")
    assert not [text for text in due(desk) if "is closed" in text]


def test_an_incidents_item_comes_before_a_missing_forecast_of_equal_harm(desk, fire):
    change_north(desk, fire)
    desk.fixed_time = moment("8 23:00")
    texts = due(desk)
    forecast_at = next(at for at, text in enumerate(texts) if "with no forecast" in text)
    assert texts.index("tell Sue: Sector South is closed") < forecast_at
