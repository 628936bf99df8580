"""Whatever overtakes a plan or a notice is marked on its paper, and is due to be told to those who hold it."""

from datetime import timedelta

import pytest

from models.common.words import name_channel
from models.incidents import closing, notifying
from models.incidents import plan as plans
from models.incidents.acknowledging import acknowledgements
from models.incidents.assigning import assign
from models.incidents.briefing import describe_first_plan, describe_untold_change
from models.incidents.content import differences
from models.incidents.control import latest_telling
from models.incidents.distribution import give_to_all, holders
from models.incidents.documents import notice_document, situation_report
from models.incidents.incident import update_incident
from models.incidents.overtaken import corrections_to
from models.incidents.stages import stages
from models.incidents.subject import SUBJECT
from models.incidents.to_pass_on import changes_to_pass_on, describe_news_to_pass_on
from models.incidents.versions import plan_in
from models.incidents.warning_words import describe_warnings
from models.incidents.weather import weather_doubts
from models.logbook.checklists import tick
from models.overview.history import next_to_undo
from models.teams.team import Team
from models.teams.tracking import set_status
from tests.calls.test_part_shifts_everywhere import words
from tests.incidents.test_amendments import form_team, hand_over
from tests.incidents.test_later_changes import change_north
from tests.incidents.test_plans import authorise, opened, printed
from tests.support.driver import at
from tests.support.making import NOW, enrol, moment
from tests.support.ringing import due_texts


@pytest.fixture
def fire(desk):
    north = {"name": "North", "commander": "Bob", "division": "Ridge", "task": "Hold the flank"}
    fire = opened(desk, level=2, sectors=[north], divisions=[{"name": "Ridge", "commander": "Di"}])
    dozer = {"name": "Dozer 7", "sector": fire().sectors[0].id, "leader": "Jo"}
    update_incident(desk, fire(), "", resources=[dozer])
    return fire


def brief(desk, fire, text):
    return notifying.send_notice(
        desk, fire(), kind="Briefing", text=text, recipients=["Sector North"], sender="Kit", at=NOW
    )


def team_in_north(desk, fire):
    team = form_team(desk, "strike-team", "Hume", "Lee")
    assign(desk, fire(), team, None, fire().sectors[0].id)
    return desk.store.get(Team, team.id)


async def test_a_resting_team_is_called_resting_on_the_sitrep_the_plan_and_the_card(desk, fire):
    team = team_in_north(desk, fire)
    authorise(desk, fire)
    set_status(desk, team, "resting", NOW)
    assert f"{team.name}: resting" in words(situation_report(desk, fire()))
    plan = printed(desk, fire, 1)
    assert "resting (CHANGED)" in plan and "ETA not known" not in plan
    async with at(desk) as officer:
        await officer.press("f8 enter")
        officer.sees("1 assigned, 1 resting")
        officer.sees_no("staged")


def test_a_new_task_is_for_its_commanders_and_is_quoted_in_the_old_plan(desk, fire):
    authorise(desk, fire)
    desk.fixed_time = moment("8 17:00")
    change_north(desk, fire, task="Withdraw to the gate")
    news = "North's task is now Withdraw to the gate"
    assert [(step.tell, step.text) for step in changes_to_pass_on(desk, fire()).left] == [
        ("Bob", news),
        ("Di", news),
    ]
    assert describe_news_to_pass_on(desk, fire()) == f"{news}."
    assert news in printed(desk, fire, 1)


@pytest.mark.parametrize(
    ("said", "correction"),
    [
        ("North's task is now Backburn at 11:00.", "North's task is now Hold the flank"),
        ("North's task is now Hold the flank and the road.", "North's task is now Hold the flank"),
        ("North's commander is now Gus, and was Al.", "North's commander is now Bob"),
        ("Dozer 7's leader is now Al.", "Dozer 7's leader is now Jo"),
        ("Dozer 7 has joined South.", "Dozer 7 has joined North"),
        ("Dozer 7 is no longer assigned to North.", "Dozer 7 is back in North"),
        ("Sector North is closed.", "Sector North is open after all"),
        ("The incident is now Level 3.", "The incident is now Level 2"),
    ],
)
def test_a_notice_is_out_of_date_once_anything_that_it_gave_as_news_has_changed(desk, fire, said, correction):
    paper = words(notice_document(desk, fire(), brief(desk, fire, said)))
    assert f"OUT OF DATE. Since it was issued: {correction}." in paper
    assert not corrections_to(desk, fire(), brief(desk, fire, f"{correction}. Take care."))


def test_a_team_that_never_assembled_is_released_when_the_others_return(desk, fire):
    team = team_in_north(desk, fire)
    assert closing.close(desk, fire(), NOW, "returning").count(f"Now released: {team.name}") == 1
    assert desk.store.get(Team, team.id).shift_start is None


async def test_a_sector_that_is_only_in_the_forms_list_is_said_to_be_unsaved(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter g a")
        await officer.type("South")
        await officer.press("ctrl+s")
        officer.sees("Not saved until Ctrl+S.")


async def test_a_notices_audience_is_found_by_the_sectors_own_name(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter n n down down down down")
        await officer.type("north")
        officer.sees("Only to Sector North and Dozer 7")


def warn_of(desk, fire, text):
    details = {"recipients": ["Sector North"], "sender": "Kit", "until": moment("8 18:30")}
    return notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", text=text, at=desk.clock.now(), **details
    )


def test_a_wind_change_warning_casts_doubt_on_the_weather_of_each_plan_written_before_it(desk, fire):
    authorise(desk, fire, weather="NW 15 all day")
    night = authorise(desk, fire, next_period=True, weather="NW 15 all night")
    desk.fixed_time = moment("8 18:00")
    warn_of(desk, fire, "Trees falling at the fire front")
    assert not weather_doubts(desk, fire())
    warn_of(desk, fire, "SW change 60km/h")
    desk.fixed_time = moment("8 19:00")
    assert weather_doubts(desk, fire()) == [
        f"Plan v{number}'s weather was written before Red Flag Warning 2" for number in (1, 2)
    ]
    assert "This plan's weather was written before Red Flag Warning 2, Thu 8 Jan 18:00: SW change" in printed(
        desk, fire, 1
    )
    with desk.store.change("Marked it significant"):
        desk.store.save(night.replace(significant=True))
    desk.fixed_time = night.content.start
    briefing = describe_untold_change(desk, fire(), plan_in(desk, fire(), "current"))
    assert "SW change 60km/h" in briefing and "NW 15" not in briefing
    authorise(desk, fire, weather="SW 40")
    assert not weather_doubts(desk, fire())


def test_a_release_is_for_the_crew_and_its_commander(desk, fire):
    team = team_in_north(desk, fire)
    desk.fixed_time = moment("8 17:00")
    update_incident(
        desk, fire(), "", resources=[fire().resources[0].model_copy(update={"status": "released"})]
    )
    set_status(desk, team, "released", desk.clock.now())
    assert [(step.tell, step.text) for step in changes_to_pass_on(desk, fire()).left] == [
        ("Dozer 7", "Dozer 7 is released"),
        ("Bob", "Dozer 7 is released"),
        ("Bob", f"{team.name} is released"),
    ]


def test_a_plan_that_has_ended_is_not_due_to_be_given_out(desk, fire):
    plan = authorise(desk, fire)
    assert any("give the plan" in text for text in due_texts(desk))
    desk.fixed_time = plan.content.end + timedelta(hours=1)
    assert not any("give the plan" in text for text in due_texts(desk))


def test_an_amendment_that_keeps_the_old_weather_keeps_the_doubt(desk, fire):
    authorise(desk, fire, weather="NW 35")
    desk.fixed_time = moment("8 17:00")
    warn_of(desk, fire, "SW wind change at 18:00")
    desk.fixed_time = moment("8 17:30")
    authorise(desk, fire, safety="Watch the east flank")
    desk.fixed_time = moment("8 19:40")
    assert weather_doubts(desk, fire()) == ["Plan v2's weather was written before Red Flag Warning 1"]
    assert "This plan's weather was written before Red Flag Warning 1" in printed(desk, fire, 2)


def test_a_crew_whose_sector_closes_stays_in_the_warnings_area_until_it_is_given_another(desk, fire):
    desk.fixed_time = moment("8 17:00")
    warning = warn_of(desk, fire, "Trees falling")
    desk.fixed_time = moment("8 17:30")
    update_incident(desk, fire(), "", sectors=[{"name": "South"}])
    assert "Dozer 7" in describe_warnings(desk, fire())[0]
    assert "has left it" not in acknowledgements(desk, fire(), warning).steps["Dozer 7"].note
    desk.fixed_time = moment("8 18:00")
    update_incident(
        desk, fire(), "", resources=[fire().resources[0].model_copy(update={"sector": fire().sectors[0].id})]
    )
    assert "has left it" in acknowledgements(desk, fire(), warning).steps["Dozer 7"].note


def test_a_sectors_new_division_is_its_only_difference(desk, fire):
    divisions = [{"name": "West", "channel": "1"}, {"name": "East", "channel": "2"}]
    update_incident(
        desk, fire(), "", divisions=divisions, sectors=[{"name": "Bravo", "division": "West", "channel": "3"}]
    )
    first = authorise(desk, fire)
    change_north(desk, fire, division="East")
    assert differences(first.content, authorise(desk, fire).content, desk.clock) == [
        ("Sectors", ["Bravo (West): channel 3"], ["Bravo (East): channel 3"])
    ]


async def test_one_key_gives_the_plan_to_everyone_listed(desk, fire):
    authorise(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter w g g")
        officer.sees("Everyone has IAP Summary v1 already")
    assert all(holder.copy for holder in holders(desk, fire()))


def test_each_commanders_page_has_the_command_channel(desk, fire):
    authorise(desk, fire, command="Command ch 101")
    first_page = printed(desk, fire, 1).index("Assignment: Division Ridge")
    assert printed(desk, fire, 1)[first_page:].count("Command ch 101") == 2


def test_a_draft_moved_on_from_an_ended_period_loses_that_periods_weather_and_tour(desk, fire):
    first = authorise(desk, fire, weather="SW 40 easing", tour="2000-0800")
    draft = plans.start_draft(desk, fire())
    desk.fixed_time = first.content.end + timedelta(minutes=30)
    summary = plans.edit_draft(
        desk, draft, start=first.content.end, end=first.content.end + timedelta(hours=12)
    )
    assert "Cleared, as they were the last period's" in summary
    content = plan_in(desk, fire(), "draft").content
    assert (content.weather, content.tour) == ("", "")


def test_a_handovers_hazard_and_mission_are_for_every_commander_and_are_marked_in_the_plan(desk, fire):
    authorise(desk, fire)
    desk.fixed_time = moment("8 17:00")
    hand_over(desk, fire, safety="Bridge out", mission="Defensive only")
    assert [step.tell for step in changes_to_pass_on(desk, fire()).left] == ["Di", "Bob"]
    notice = describe_news_to_pass_on(desk, fire())
    assert "Bridge out" in notice and "Defensive only" in notice
    assert "SINCE THIS PLAN, at the handover of Thu 8 Jan 17:00: Defensive only" in printed(desk, fire, 1)


def test_whoever_was_given_a_wrong_route_is_marked_as_holding_it(desk, fire):
    change_north(desk, fire, escape="Quarry Rd")
    desk.fixed_time = moment("8 17:00")
    change_north(desk, fire, escape="Wrong Rd")
    checklist = changes_to_pass_on(desk, fire())
    tick(desk, checklist, next(key for key, step in checklist.steps.items() if step.tell == "Bob"), "Bob")
    change_north(desk, fire, escape="Quarry Rd")
    notes = {step.tell: step.note for step in changes_to_pass_on(desk, fire()).left}
    assert notes["Bob"].startswith("WAS TOLD Wrong Rd") and "WAS TOLD" not in notes["Di"]


async def test_control_has_a_line_for_the_operations_point(desk, fire):
    update_incident(desk, fire(), "", at_centre=True, centre="Benalla", centre_state="established")
    async with at(desk) as officer:
        await officer.press("f8 enter c p")
        await officer.type("The hall")
        await officer.press("ctrl+s")
        officer.sees("p Operations point The hall")


def test_a_briefing_of_the_same_minute_does_not_stand_for_a_later_correction(desk, fire):
    change_north(desk, fire, escape="Ridge Tk")
    desk.fixed_time = moment("8 17:00")
    details = {"kind": "Briefing", "sender": "Kit", "at": desk.clock.now()}
    everyone = notifying.everyone_to_warn(desk, fire())
    notice = notifying.send_notice(
        desk, fire(), text="North's escape route is now Ridge Tk.", recipients=everyone, **details
    )
    for name in everyone:
        tick(desk, acknowledgements(desk, fire(), notice), name)
    change_north(desk, fire, escape="Creek Tk")
    checklist = changes_to_pass_on(desk, fire())
    tick(desk, checklist, next(key for key, step in checklist.steps.items() if step.tell == "Bob"), "Bob")
    change_north(desk, fire, escape="Ridge Tk")
    assert "Bob" in [step.tell for step in changes_to_pass_on(desk, fire()).left]
    assert "Ridge Tk" in describe_news_to_pass_on(desk, fire(), after="Other news.")


def test_a_new_commander_or_operations_officer_is_news_to_those_above_and_below(desk, fire):
    update_incident(desk, fire(), "", operations_officer="Oz")
    desk.fixed_time = moment("8 17:00")
    change_north(desk, fire, commander="Nina")
    update_incident(desk, fire(), "", operations_officer="Ola")
    assert [(step.tell, step.text) for step in changes_to_pass_on(desk, fire()).left] == [
        ("Dozer 7", "North's commander is now Nina"),
        ("Di", "North's commander is now Nina"),
        ("Bob", "North's commander is now Nina"),
        ("Di", "The Operations Officer is now Ola"),
        ("Oz", "The Operations Officer is now Ola"),
    ]


def test_old_ticks_do_not_say_that_all_were_told_once_the_level_has_fallen(desk, fire):
    hand_over(desk, fire)
    telling = latest_telling(desk, fire())
    for key in telling.steps:
        tick(desk, telling, key, "Rae")
    assert any(stage.text.startswith("All were told") for stage in stages(desk, fire()))
    for level, time in ((3, "8 17:00"), (2, "8 19:00")):
        desk.fixed_time = moment(time)
        update_incident(desk, fire(), "", level=level)
    texts = [stage.text for stage in stages(desk, fire())]
    assert "down to Level 2" in texts[0] and not any(text.startswith("All were told") for text in texts)


def give_north_new_orders(desk, fire):
    change_north(desk, fire, escape="Mill Track", channel="7")
    desk.fixed_time = moment("8 17:00")
    change_north(desk, fire, escape="Quarry Road", channel="9")


async def test_one_call_passes_on_all_of_a_persons_news_and_is_undone_as_one(desk, fire):
    give_north_new_orders(desk, fire)

    def untold():
        return [step.tell for step in changes_to_pass_on(desk, fire()).left]

    assert untold().count("Bob") == 2
    async with at(desk) as officer:
        await officer.press("f8 enter c w")
        officer.sees("Press a to pass on 2 things to Bob")
        await officer.press("a")
        officer.sees("escape route is now Quarry Road", "channel is now 9")
        await officer.press("ctrl+s")
        assert sorted(untold()) == ["Di", "Di", "Dozer 7", "Dozer 7"]
        await officer.press("ctrl+z")
        assert untold().count("Bob") == 2


def test_closing_logs_the_news_that_nobody_passed_on(desk, fire):
    give_north_new_orders(desk, fire)
    summary = closing.close(desk, fire(), desk.clock.now())
    assert "Not recorded as told to Bob, Dozer 7 and Di: North's escape route is now Quarry Road" in summary


async def test_the_card_names_a_resource_that_is_overdue(desk, fire):
    grader = {"name": "Grader 2", "status": "en route", "eta": moment("8 16:30")}
    update_incident(desk, fire(), "", resources=[grader])
    authorise(desk, fire)
    assert "PASSED" not in printed(desk, fire, 1)
    desk.fixed_time = moment("8 17:00")
    assert "16:30, which has PASSED" in " ".join(printed(desk, fire, 1).split())
    async with at(desk) as officer:
        await officer.press("f8 enter")
        officer.sees("OVERDUE: Grader 2")


async def test_one_call_ticks_only_the_news_that_its_form_shows(desk, fire):
    give_north_new_orders(desk, fire)
    desk.fixed_time = moment("8 18:00")
    task = "Hold the flank and then go on. " * 12 + "Stop at the dam"
    change_north(desk, fire, task=task, escape="Up the long road and over. " * 7, channel="11")
    async with at(desk) as officer:
        await officer.press("f8 enter c w a")
        officer.sees("Up the long road", "Stop at the dam")
        officer.sees_no("channel is now 11")
        await officer.press("ctrl+s")
    left = [step.text for step in changes_to_pass_on(desk, fire()).left if step.tell == "Bob"]
    assert left == ["North's channel is now 11"]


async def test_a_draft_that_is_open_takes_in_a_handover(desk, fire):
    authorise(desk, fire, safety="Falling trees", command="Ch 100")
    plans.start_draft(desk, fire())
    briefing = dict.fromkeys(["mission", "execution", "administration"], "nil")
    async with at(desk) as officer:
        await officer.press("f8 enter c t")
        await officer.answer(
            incoming="Carl",
            centre="Euroa",
            centre_state="established",
            situation="900 ha",
            safety="Bridge out",
            command="Ch 200",
            **briefing,
        )
        await officer.press("ctrl+s")
        officer.sees("Carl controls Longwood")
    draft = plan_in(desk, fire(), "draft").content
    assert draft.safety.startswith("Falling trees") and draft.safety.endswith("Bridge out")
    assert draft.command.endswith("Ch 200") and draft.situation == "900 ha"


async def test_a_plan_that_leaves_out_a_handovers_hazard_needs_a_yes(desk, fire):
    authorise(desk, fire, safety="Falling trees")
    plans.start_draft(desk, fire())
    hand_over(desk, fire, safety="Bridge out")  # as at another site, which has no draft
    async with at(desk) as officer:
        await officer.press("f8 enter p a")
        officer.sees("It leaves out what the last handover said of safety: Bridge out")
        await officer.answer(despite="yes")
        await officer.press("ctrl+s")
        officer.sees("It drops a safety message")
    assert plan_in(desk, fire(), "draft")


@pytest.mark.parametrize("change", ["move", "release"])
async def test_a_crew_that_was_told_of_a_change_is_told_again_when_it_is_undone(desk, fire, change):
    update_incident(desk, fire(), "", sectors=[*fire().sectors, {"name": "South", "commander": "Sam"}])
    new = {"sector": fire().sectors[1].id} if change == "move" else {"status": "released"}
    update_incident(desk, fire(), "Changed", resources=[fire().resources[0].model_copy(update=new)])
    async with at(desk) as officer:
        await officer.press("f8 enter c w enter ctrl+s ctrl+z ctrl+z enter")
    news = "Dozer 7 has joined North" if change == "move" else "Dozer 7 is not released after all"
    checklist = changes_to_pass_on(desk, fire())
    assert [(step.tell, step.text) for step in checklist.left] == [("Dozer 7", news)]
    if change == "move":
        assert checklist.left[0].note.startswith("Sector North. Commander Bob")
        assert "For Dozer 7: Sector North. Commander Bob" in describe_news_to_pass_on(desk, fire())
    tick(desk, checklist, next(iter(checklist.steps)), "Jo")
    assert not changes_to_pass_on(desk, fire()).left


async def test_the_first_briefing_is_drafted_from_the_plan(desk, fire):
    authorise(desk, fire, safety="Falling trees")
    async with at(desk) as officer:
        await officer.press("f8 enter n n ctrl+s")
    (notice,) = notifying.notices(desk, fire())
    assert notice.text.startswith("IAP Summary v1 is now current.")
    assert notice.text.endswith("Safety of personnel: Falling trees.")
    assert describe_first_plan(desk, fire()) == ""
    assert "OUT OF DATE" not in notice_document(desk, fire(), notice).marks
    change_north(desk, fire, escape="Mill Track")
    assert "OUT OF DATE" in notice_document(desk, fire(), notice).marks


async def test_the_log_has_a_warnings_order_and_only_a_briefing_is_acknowledged_all_at_once(desk, fire):
    details = {"action": "Leave by 17:00", "until": moment("8 19:00"), "sender": "Kit", "at": NOW}
    warning = notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", text="Wind", recipients=["Sector North"], **details
    )
    logged = next_to_undo(desk.store).summary
    assert "Wind. Leave by 17:00. To Sector North. In force until Thu 8 Jan 19:00" in logged
    briefing = brief(desk, fire, "Lunch is late")
    async with at(desk) as officer:
        await officer.press("f8 enter n enter g escape down enter g")
    assert acknowledgements(desk, fire(), warning).left
    assert not acknowledgements(desk, fire(), briefing).left


def test_a_commander_who_has_resigned_is_due(desk, fire):
    enrol(desk, "Bob", "operations", inactive="resigned")
    assert any("Bob is no longer active (resigned), but is a commander" in text for text in due_texts(desk))


def test_a_closed_sectors_news_is_only_what_its_crews_need_to_drive_out(desk, fire):
    give_north_new_orders(desk, fire)
    change_north(desk, fire, task="Black out the edge")
    update_incident(desk, fire(), "", sectors=[])
    steps = [step for step in changes_to_pass_on(desk, fire()).left if step.tell == "Bob"]
    assert [(step.text, step.note) for step in steps[1:]] == [
        ("North's escape route is now Quarry Road", "This is only for driving out of North"),
        ("North's channel is now 9", "This is only for driving out of North"),
    ]


def test_a_closed_incident_keeps_the_copy_of_someone_who_was_later_replaced(desk, fire):
    authorise(desk, fire)
    give_to_all(desk, fire(), plan_in(desk, fire(), "current"))
    change_north(desk, fire, commander="Nina")
    closing.close(desk, fire(), desk.clock.now())
    assert all(each.copy for each in holders(desk, fire()))


async def test_a_first_notice_that_is_a_warning_does_not_start_with_the_plans_words(desk, fire):
    authorise(desk, fire, safety="Falling trees")
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        officer.sees("is now current")
        await officer.answer(kind="Red Flag Warning")
        officer.sees_no("is now current")


def test_a_wind_change_under_what_to_do_puts_the_plans_weather_in_doubt(desk, fire):
    authorise(desk, fire, weather="NW 30, no change expected")
    details = {"kind": "Briefing", "recipients": ["Sector North"], "sender": "Kit", "at": NOW}
    notifying.send_notice(desk, fire(), text="Conditions", action="Wind change, pull back", **details)
    assert weather_doubts(desk, fire()) == ["Plan v1's weather was written before Briefing 1"]


def test_a_wind_change_in_the_situation_stays_beside_weather_that_a_new_version_copies(desk, fire):
    authorise(desk, fire, weather="NW 30, no change expected", situation="5 ha in a light wind")
    assert not weather_doubts(desk, fire())
    update_incident(desk, fire(), "", situation="300 ha. SW wind change at 16:30")
    authorise(desk, fire)
    assert weather_doubts(desk, fire()) == ["Plan v2's weather was written before the latest situation"]
    authorise(desk, fire, weather="SW 60")
    assert not weather_doubts(desk, fire())


def test_a_notice_that_gave_a_moved_crew_its_orders_is_overtaken_when_those_change(desk, fire):
    south = {"name": "South", "commander": "Sam", "escape": "Ridge Rd"}
    update_incident(desk, fire(), "", sectors=[*fire().sectors, south])
    north, south = fire().sectors
    update_incident(desk, fire(), "", resources=[fire().resources[0].model_copy(update={"sector": south.id})])
    notice = brief(desk, fire, describe_news_to_pass_on(desk, fire()))
    assert not corrections_to(desk, fire(), notice)
    update_incident(desk, fire(), "", sectors=[north, south.model_copy(update={"escape": "Creek Rd"})])
    assert corrections_to(desk, fire(), notice) == [
        "For Dozer 7: Sector South. Commander Sam. Escape route Creek Rd"
    ]


def test_a_notice_is_out_of_date_once_the_plan_that_it_announces_has_ended(desk, fire):
    authorise(desk, fire)
    plan = plan_in(desk, fire(), "current")
    brief(desk, fire, f"{plan.name} {notifying.NOW_CURRENT}.")
    (notice,) = notifying.notices(desk, fire())
    assert "OUT OF DATE" not in words(notice_document(desk, fire(), notice))
    desk.fixed_time = plan.content.end
    assert "The plan that it announces ended at" in words(notice_document(desk, fire(), notice))


def test_the_commander_who_loses_a_crew_is_told_that_it_has_left(desk, fire):
    update_incident(desk, fire(), "", sectors=[*fire().sectors, {"name": "South", "commander": "Sue"}])
    authorise(desk, fire)
    (dozer,) = fire().resources
    update_incident(desk, fire(), "", resources=[dozer.model_copy(update={"sector": fire().sectors[1].id})])
    notes = {
        step.tell: step.note
        for step in changes_to_pass_on(desk, fire()).steps.values()
        if "joined" in step.text
    }
    assert notes["Bob"] == "It has left North. Sector North" and "left" not in notes["Sue"]


def test_a_notice_with_a_replaced_route_stays_out_of_date_once_the_incident_is_closed(desk, fire):
    change_north(desk, fire, escape="Quarry Road")
    brief(desk, fire, "North's escape route is now Quarry Road.")
    change_north(desk, fire, escape="Mill Lane")
    update_incident(desk, fire(), "closed", status="closed")
    (notice,) = notifying.notices(desk, fire())
    assert corrections_to(desk, fire(), notice) == ["North's escape route is now Mill Lane"]


def test_a_plan_with_no_weather_quotes_a_recent_notice_of_it(desk, fire):
    brief(desk, fire, "SW wind change at 19:00.")
    authorise(desk, fire, weather="", fire_behaviour="")
    assert weather_doubts(desk, fire()) == ["Plan v1 gives no local weather, despite Briefing 1"]
    assert "This plan gives no local weather. See Briefing 1" in printed(desk, fire, 1)


def test_the_handover_note_lists_every_change_that_is_yet_to_be_passed_on(desk, fire):
    change_north(desk, fire, escape="Quarry Road", channel="ch 1")
    authorise(desk, fire)
    change_north(desk, fire, escape="Mill Lane", channel="ch 2")
    (section,) = [each for each in SUBJECT.handover(desk) if each.heading == "Changes yet to be passed on"]
    assert [row[1:] for row in section.blocks[0].rows] == [
        ["North's escape route is now Mill Lane", "Bob, Dozer 7, Di"],
        ["North's channel is now ch 2", "Bob, Dozer 7, Di"],
    ]


@pytest.mark.parametrize(
    ("typed", "said"),
    [("111", "channel 111"), ("ch 111", "ch 111"), ("CH12", "CH12"), ("Charlie", "channel Charlie")],
)
def test_a_channel_is_called_one_only_once(typed, said):
    assert name_channel(typed) == said


async def test_the_up_arrow_enters_the_list_above_at_its_last_row(desk, fire):
    update_incident(desk, fire(), "", sectors=[*fire().sectors, {"name": "South"}])
    async with at(desk) as officer:
        await officer.press("f8 enter g tab up e")
        officer.sees_no("Bob")
        officer.sees("South")


@pytest.mark.parametrize("has_new_route", [True, False])
def test_closing_neither_puts_a_notice_out_of_date_nor_puts_it_right(desk, fire, has_new_route):
    plan = authorise(desk, fire)
    notice = brief(desk, fire, f"{plan.name} {notifying.NOW_CURRENT}.")
    if has_new_route:
        (north,) = fire().sectors
        update_incident(desk, fire(), "", sectors=[north.model_copy(update={"escape": "Creek Rd"})])
    closing.close(desk, fire(), desk.clock.now())
    assert ("OUT OF DATE" in words(notice_document(desk, fire(), notice))) == has_new_route
