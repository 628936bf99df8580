"""What happens after a plan or a warning went out reaches the log, the papers and the due list."""

from datetime import date

import pytest

from models.documents.text import as_text
from models.incidents import acknowledging, closing, distribution, notifying
from models.incidents import plan as plans
from models.incidents.assigning import assign, assignments
from models.incidents.briefing import describe_untold_change
from models.incidents.documents import notice_document, situation_report
from models.incidents.handovers import briefing_to_offer
from models.incidents.incident import set_status as close_as
from models.incidents.incident import update_incident
from models.incidents.log import read_log_about
from models.incidents.versions import plan_in
from models.logbook.checklists import tick
from models.overview.handover import handover_note
from models.overview.history import undo_last
from models.people.person import Person
from models.teams.naming import form_team
from models.teams.team import Team
from models.teams.tracking import set_status
from tests.incidents.test_later_changes import change_north, warn
from tests.incidents.test_plans import authorise, due, opened, printed
from tests.support.driver import at
from tests.support.making import NOW, forecast, moment


@pytest.fixture
def fire(desk):
    return opened(desk, level=2, region="Hume", sectors=[{"name": "North", "commander": "Bob"}])


def words(document):
    return " ".join(as_text(document).split())


def send(desk, fire, leader="Lee"):
    team = form_team(desk, "strike-team", "Hume", leader)
    assign(desk, fire(), team, None, fire().sectors[0].id)
    return lambda: desk.store.get(Team, team.id)


def test_the_incidents_log_has_what_became_of_a_team_only_while_it_was_assigned(desk, fire):
    stays, leaves = send(desk, fire), send(desk, fire, "Max")
    assign(desk, fire(), leaves(), assignments(desk)[leaves().id], None)
    for team in (stays, leaves):
        set_status(desk, team(), "released", NOW)
    logged = [line.text for line in read_log_about(desk, fire().id)]
    assert [text for text in logged if "released" in text] == [f"{stays().name} is released"]
    assert not [text for text in logged if text.startswith("Formed")]


@pytest.mark.parametrize(("joins", "is_missing"), [("8 17:00", True), ("8 19:00", False)])
def test_whoever_joined_while_a_warning_was_in_force_is_still_missing_after_it(desk, fire, joins, is_missing):
    details = {"text": "Wind", "sender": "Kit", "at": NOW, "until": moment("8 18:00")}
    notice = notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", recipients=["Sector North"], **details
    )
    desk.fixed_time = moment(joins)
    team = send(desk, fire)
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 4"}])
    desk.fixed_time = moment("8 19:30")
    late = [team().name, "Dozer 4"] if is_missing else []
    assert acknowledging.unacknowledged_warnings(desk, fire())[notice.name] == ["Sector North", *late]


def test_a_forecast_that_changes_after_the_plan_is_due_and_on_paper_until_a_new_version(desk, fire):
    today = date(2026, 1, 8)
    forecast(desk, "North East", today, fbi=30)
    authorise(desk, fire)
    assert not [text for text in due(desk) if "since plan" in text]
    forecast(desk, "North East", today, fbi=101)
    assert "the forecast has changed since plan v1" in due(desk)
    assert "The forecast has changed since this plan was written. Thu 8 Jan: FBI 101" in printed(
        desk, fire, 1
    )
    authorise(desk, fire)
    assert not [text for text in due(desk) if "since plan" in text]


async def test_authorising_doubts_weather_that_was_written_before_a_warning(desk, fire):
    authorise(desk, fire, weather="NW 20 km/h all day")
    warn(desk, fire)
    plans.start_draft(desk, fire())
    async with at(desk) as officer:
        await officer.press("f8 enter p a")
        officer.sees("Its weather was written before Red Flag Warning 1")


async def test_ending_a_warning_asks_first_and_then_drafts_the_notice(desk, fire):
    warn(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter n e enter")
        assert notifying.warnings_in_force(desk, fire())
        await officer.press("e down enter")
        officer.sees("Red Flag Warning 1 has ended.")
    assert not notifying.warnings_in_force(desk, fire())


def test_the_sitrep_and_the_handover_date_the_situation_and_place_each_team(desk, fire):
    update_incident(desk, fire(), "", situation="40 ha")
    team = send(desk, fire)
    desk.fixed_time = moment("8 22:00")
    update_incident(desk, fire(), "", staging="Euroa oval")
    assert "40 ha (written Thu 8 Jan 16:12)" in words(situation_report(desk, fire()))
    note = handover_note(desk)
    (resources,) = [each for each in note.sections if each.heading == "Resources at incidents"]
    assert resources.blocks[0].rows == [["Longwood", team().name, "Sector North", "ordered, ETA not known"]]


def test_another_resource_can_be_given_the_plan_and_goes_from_the_list_when_released(desk, fire):
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 4"}])
    distribution.give(desk, fire(), authorise(desk, fire), "Dozer 4")
    authorise(desk, fire)
    assert [each.name for each in distribution.holders(desk, fire()) if each.old] == ["Dozer 4"]
    update_incident(desk, fire(), "", resources=[{"name": "Dozer 4", "status": "released"}])
    assert "Dozer 4" not in [each.name for each in distribution.holders(desk, fire())]


def test_a_handover_starts_from_the_plans_own_execution(desk, fire):
    authorise(desk, fire, execution="Dozers lead from the south")
    assert briefing_to_offer(desk, fire())["execution"] == "Dozers lead from the south"


async def test_naming_a_commander_who_has_resigned_says_so(desk, fire):
    with desk.store.change("Added Eve"):
        desk.store.save(Person(name="Eve Ng", inactive="resigned"))
    async with at(desk) as officer:
        await officer.press("f8 enter g e")
        await officer.answer(commander="Eve Ng")
        await officer.press("ctrl+s ctrl+s")
        officer.sees("Eve Ng is no longer active (resigned)")


def test_a_resources_new_leader_has_to_acknowledge_a_warning_in_force(desk, fire):
    dozer = {"name": "Dozer 7", "sector": fire().sectors[0].id}
    update_incident(desk, fire(), "", resources=[dozer | {"leader": "Doug"}])
    notice = warn(desk, fire)
    for name in ("Sector North", "Dozer 7"):
        tick(desk, acknowledging.acknowledgements(desk, fire(), notice), name)
    assert acknowledging.unacknowledged_warnings(desk, fire()) == {}
    update_incident(desk, fire(), "", resources=[dozer | {"leader": "Rick"}])
    assert acknowledging.unacknowledged_warnings(desk, fire()) == {notice.name: ["Dozer 7"]}


async def test_a_warning_in_force_and_a_stale_plan_show_in_the_list_and_on_the_card(desk, fire):
    authorise(desk, fire)
    forecast(desk, "North East", date(2026, 1, 8), fbi=101)
    warn(desk, fire)
    assert "Red Flag Warning 1 is in force until you end it" in due(desk)
    async with at(desk) as officer:
        await officer.press("f8")
        officer.sees("Level 2, going, WARNING", "v1, OUT OF DATE")
        await officer.press("enter")
        officer.sees(
            "The forecast has changed since plan v1", "Red Flag Warning 1 is in force: Trees falling"
        )


async def test_a_briefing_gives_a_new_command_channel_and_names_the_other_changes(desk, fire):
    authorise(desk, fire, command="Ch 101", weather="NW 25")
    draft = plans.start_draft(desk, fire())
    plans.edit_draft(desk, draft, command="Ch 202", weather="", medical="Ring 000")
    draft = plan_in(desk, fire(), "draft")
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, "Kit", NOW, despite=True, significant=True)
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        assert officer.app.screen.raw["text"] == (
            "IAP Summary v2 is now current. Command: Ch 202. Local weather: none is given for this period. "
            "Medical plan: Ring 000. See the plan for its other changes: forecast and warnings."
        )


def test_once_the_incident_is_closed_no_paper_says_that_anything_is_in_force(desk, fire):
    authorise(desk, fire)
    authorise(desk, fire)
    notice = warn(desk, fire)
    close_as(desk, fire(), "closed", NOW)
    assert "is in force" not in printed(desk, fire, 1)
    assert "ENDED" in notice_document(desk, fire(), notice).marks


def test_an_out_of_date_plan_gives_a_sectors_new_commander(desk, fire):
    authorise(desk, fire)
    change_north(desk, fire, commander="Ben")
    assert "North's commander is now Ben, and was Bob." in printed(desk, fire, 1)


async def test_a_line_of_the_card_that_is_cut_off_is_given_whole_at_the_foot(desk):
    fire = opened(desk, sectors=[{"name": "North", "commander": "Bob"}])
    authorise(desk, fire)
    authorise(desk, fire, next_period=True)
    change_north(desk, fire, commander="Ben")
    async with at(desk) as officer:
        await officer.press("f8 enter")
        await officer.settle()
        officer.sees("The next shift's v2 is out of", "date too")


def tanker_in(desk, fire, sector, **more):
    update_incident(desk, fire(), "", resources=[{"name": "Tanker 9", "sector": sector, **more}])


@pytest.mark.parametrize("change", ["renamed", "moved", "released"])
def test_nothing_but_an_acknowledgement_takes_a_crew_off_a_warning(desk, fire, change):
    north = fire().sectors[0].id
    tanker_in(desk, fire, north)
    notice = warn(desk, fire)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    if change == "renamed":
        change_north(desk, fire, name="East")
    elif change == "moved":
        tanker_in(desk, fire, "")
    else:
        tanker_in(desk, fire, north, status="released")
    assert acknowledging.unacknowledged_warnings(desk, fire()) == {notice.name: ["Tanker 9"]}


def test_a_warning_follows_its_sector_under_a_new_name(desk, fire):
    notice = warn(desk, fire)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    change_north(desk, fire, name="East", commander="Ben")
    tanker_in(desk, fire, fire().sectors[0].id)
    left = acknowledging.acknowledgements(desk, fire(), notice).left
    assert [step.text for step in left] == [
        "Sector East (was Sector North) has acknowledged",
        "Tanker 9 has acknowledged",
    ]


@pytest.mark.parametrize(("first", "row"), [("Doug", "Tanker 9 (Doug)"), ("", "Tanker 9")])
def test_the_paper_keeps_the_acknowledgement_of_the_leader_before(desk, fire, first, row):
    tanker_in(desk, fire, fire().sectors[0].id, leader=first)
    notice = warn(desk, fire)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Tanker 9")
    tanker_in(desk, fire, fire().sectors[0].id, leader="Rex")
    rows = notice_document(desk, fire(), notice).sections[-1].blocks[0].rows
    assert [each[:2] for each in rows[1:]] == [[row, "Thu 8 Jan 16:12"], ["Tanker 9 (Rex)", ""]]
    assert "Tanker 9 (now Rex) did not acknowledge" in closing.unanswered(desk, fire())


def test_a_plan_that_has_ended_is_not_due_to_be_briefed(desk, fire):
    authorise(desk, fire)
    draft = plans.start_draft(desk, fire())
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, "Kit", NOW, despite=True, significant=True)
    assert notifying.change_untold(desk, fire()).version == 2
    desk.fixed_time = moment("8 20:30")
    assert notifying.change_untold(desk, fire()) is None


@pytest.mark.parametrize(("was_called_off", "missing"), [(True, ["Sector North"]), (False, [])])
def test_a_warning_put_back_after_it_was_called_off_is_to_be_acknowledged_again(
    desk, fire, was_called_off, missing
):
    notice = warn(desk, fire)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    notifying.end_notice(desk, fire(), notice)
    if was_called_off:
        notifying.send_notice(
            desk, fire(), kind="Briefing", text="Ended", recipients=["Sector North"], sender="Kit", at=NOW
        )
        undo_last(desk.store)
    undo_last(desk.store)
    assert acknowledging.unacknowledged_warnings(desk, fire()).get(notice.name, []) == missing


async def test_the_next_periods_draft_says_that_its_local_weather_was_cleared(desk, fire):
    forecast(desk, "North East", date(2026, 1, 8), fbi=60)
    authorise(desk, fire, weather="NW 25")
    async with at(desk) as officer:
        await officer.press("f8 enter p x")
        officer.sees("It has no local weather, although v1 had")


async def test_control_names_a_new_operations_officer_and_the_plan_is_then_out_of_date(desk, fire):
    update_incident(desk, fire(), "", operations_officer="Ola")
    authorise(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter c o")
        await officer.answer(operations_officer="Nat")
        await officer.press("ctrl+s")
    assert "The Operations Officer is now Nat." in printed(desk, fire, 1)


def test_a_doubt_about_the_controller_is_on_the_due_list(desk, fire):
    with desk.store.change("Added Kit"):
        desk.store.save(Person(name="Kit", inactive="resigned"))
    assert "Kit is no longer active (resigned)" in due(desk)


def test_a_warning_to_a_sectors_bare_name_is_a_warning_to_that_sector(desk, fire):
    details = {"kind": "Red Flag Warning", "text": "Wind", "sender": "Kit", "at": NOW}
    notice = notifying.send_notice(desk, fire(), recipients=["north", "The police"], **details)
    tanker_in(desk, fire, fire().sectors[0].id)
    assert acknowledging.unacknowledged_warnings(desk, fire())[notice.name] == [
        "Sector North",
        "The police",
        "Tanker 9",
    ]


async def test_a_warning_that_was_heard_is_not_undone(desk, fire):
    notice = warn(desk, fire)
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "Sector North")
    async with at(desk) as officer:
        await officer.press("ctrl+z ctrl+z enter")
        officer.sees("The notice stays")
    assert [each.id for each in notifying.warnings_in_force(desk, fire())] == [notice.id]


def test_a_handover_and_the_next_briefing_have_the_amendment_that_the_night_plan_missed(desk, fire):
    day = authorise(desk, fire, safety="Trees")
    authorise(desk, fire, next_period=True)
    authorise(desk, fire, copy_of=day, safety="Trees. Powerline down")
    desk.fixed_time = moment("8 20:10")
    assert briefing_to_offer(desk, fire())["safety"] == "Trees. Powerline down"
    draft = plans.start_draft(desk, fire())
    shown = plans.as_it_stands(desk, fire(), draft)
    plans.authorise(desk, fire(), draft, shown, "Kit", desk.clock.now(), despite=True, significant=True)
    assert "Powerline down" in describe_untold_change(desk, fire(), notifying.change_untold(desk, fire()))


def test_a_resource_that_is_late_is_due(desk, fire):
    tanker_in(desk, fire, "", status="en route", eta=moment("8 17:00"))
    assert "Tanker 9 has not arrived" not in due(desk)
    desk.fixed_time = moment("8 17:05")
    assert "Tanker 9 has not arrived" in due(desk)
