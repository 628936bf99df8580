"""Routes that a warning, an update or the situation reports to be in trouble."""

from datetime import timedelta

import pytest

from models.documents.text import as_text
from models.errors import InputError
from models.geography.drives import Closure
from models.incidents import notifying
from models.incidents.acknowledging import unacknowledged_warnings
from models.incidents.documents import notice_document, situation_report
from models.incidents.escape_routes import describe_doubted_routes, route_checks, routes_in_doubt
from models.incidents.incident import update_incident
from models.incidents.road_words import bad_news_in_notice, is_named_in
from models.incidents.to_pass_on import changes_to_pass_on, describe_news_to_pass_on, untold_by_news
from models.incidents.warning_words import describe_ending, describe_warnings
from models.logbook.checklists import tick
from models.teams.drive_times import close_road, reopen_road
from tests.incidents import test_briefing_ahead
from tests.incidents.test_briefing_ahead import (
    change_bravo,
    send,
)
from tests.incidents.test_plans import authorise, due, printed
from tests.support.driver import at
from tests.support.making import forecast
from tui.framework.form import Form
from tui.widgets.fields import Question

fire = test_briefing_ahead.fire


@pytest.mark.parametrize(
    ("text", "is_named"),
    [("Fire across MILL RD", True), ("Mills Road is cut", True), ("Spotting at the mill", False)],
)
def test_a_road_is_found_however_it_is_shortened(text, is_named):
    assert is_named_in("North on Mill Road", text) == is_named


async def test_the_form_of_a_warning_points_out_the_escape_route_that_it_names(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter n n r")
        officer.sees("Does it cut an escape route? Sector Bravo: North on Mill Road")
        await officer.answer(text="Fire across Mill Rd")
        officer.sees("It names an escape route. Sector Bravo: North on Mill Road")


def test_a_route_that_a_warning_names_is_marked_and_due_until_it_is_changed(desk, fire):
    authorise(desk, fire)
    send(desk, fire, "Red Flag Warning", "Fire has crossed Mill Rd", ["Dozer 7"])
    to_change = "the route for Sector Bravo may be cut. Tell those who use it, and change or check it"
    paper = printed(desk, fire, 1)
    assert "Mill Road (MAY BE CUT:" in paper and "named in Red Flag Warning 1)" in paper
    assert to_change in due(desk)
    update_incident(desk, fire(), "", sectors=[fire().sectors[0].model_copy(update={"escape": "School Rd"})])
    send(desk, fire, "Red Flag Warning", "Bravo's escape route is now School Rd", ["Dozer 7"])
    assert "MAY BE CUT" not in printed(desk, fire, 1) and to_change not in due(desk)


def test_a_summary_with_no_page_for_each_sector_prints_their_escape_routes(desk, fire):
    authorise(desk, fire)
    assert "Bravo: North on Mill Road" in printed(desk, fire, 1)


async def test_a_route_stays_in_doubt_after_the_warning_until_it_is_checked_as_open(desk, fire):
    authorise(desk, fire)
    notifying.end_notice(desk, fire(), send(desk, fire, "Red Flag Warning", "Fire on Mill Rd", ["Dozer 7"]))
    assert "MAY BE CUT" in printed(desk, fire, 1)
    async with at(desk) as officer:
        await officer.press("f8 enter")
        officer.sees("Escape routes MAY BE CUT: Sector Bravo")
        await officer.press("e")
        officer.sees("In Red Flag Warning 1: Fire on Mill Rd")
        await officer.press("enter enter")
        assert "MAY BE CUT" in printed(desk, fire, 1)
        await officer.press("enter down enter")
    assert "MAY BE CUT" not in printed(desk, fire, 1)
    send(desk, fire, "Field Information Update", "Mill Rd is blocked by a tree", ["Dozer 7"])
    assert len(route_checks(desk, fire()).left) == 1


@pytest.mark.parametrize(
    ("text", "action", "is_warning", "news"),
    [
        ("Meals are at Mill Rd. Gate Track is closed", "", False, "Gate Track is closed"),
        *(
            (text, "", False, text)
            for text in (
                "Bridge out on Mill Rd",
                "Fire has reached Mill Rd",
                "No access on Mill Rd",
                "Mill Rd is no longer passable",
                "Mill Rd cannot be used",
                "Mill Rd is not clear",
            )
        ),
        ("The fire is held on Mill Rd. Meet at the fire station on Gate Track", "", False, ""),
        ("Mill Rd is now blocked", "", False, "Mill Rd is now blocked"),
        ("Mill Rd is no longer blocked. Crews are working down Gate Track", "", False, ""),
        ("Wind change", "Leave by Mill Rd", True, ""),
        ("Wind change", "Do not use Mill Rd", True, "Do not use Mill Rd"),
        ("Wind change", "Leave by Gate Track instead of Mill Rd", True, "instead of Mill Rd"),
        ("Wind change", "Instead of Mill Rd, take Gate Track", True, "Instead of Mill Rd"),
        ("Wind change", "Leave by Gate Track, and don't use Mill Rd", True, "don't use Mill Rd"),
        ("Wind change", "Keep off Mill Rd and leave by Gate Track", True, "Keep off Mill Rd"),
        ("Wind change", "Do not use Mill Rd or Gate Track", True, "Do not use Mill Rd or Gate Track"),
        ("Bravo's escape route is now Mill Rd down the hill", "", True, ""),
    ],
)
def test_only_trouble_on_a_road_is_bad_news(text, action, is_warning, news):
    assert bad_news_in_notice(text, action, is_warning) == news


def test_a_crew_that_is_released_is_still_to_be_told_its_new_way_out(desk, fire):
    change_bravo(desk, fire, escape="School Lane")
    update_incident(
        desk, fire(), "", resources=[fire().resources[0].model_copy(update={"status": "released"})]
    )
    assert (
        "Dozer 7 (as it drives out)"
        in untold_by_news(desk, fire())["Bravo's escape route is now School Lane"]
    )


def test_a_warning_that_sends_crews_by_a_road_is_corrected_once_that_is_reported_blocked(desk, fire):
    details = {"sender": "Kit", "recipients": ["Sector Bravo"], "at": desk.clock.now()}
    notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", text="Wind", action="Go by School Lane", **details
    )
    assert "CORRECTION" not in describe_warnings(desk, fire())[0]
    send(desk, fire, "Field Information Update", "School Lane is blocked", ["Dozer 7"])
    assert "to take MAY BE CUT. In Field Information Update 1" in describe_warnings(desk, fire())[0]
    assert "Red Flag Warning 1 gives an order that no longer holds. Replace it with a corrected one" in due(
        desk
    )


def test_trouble_in_the_situation_marks_an_escape_route_and_the_ambulances_even_once_written_over(desk, fire):
    authorise(desk, fire, medical="Meet the ambulance by Oval Rd")
    update_incident(desk, fire(), "", situation="400 ha. Mill Rd and Oval Rd are blocked")
    desk.fixed_time = desk.clock.now() + timedelta(hours=1)
    update_incident(desk, fire(), "", situation="500 ha")
    assert printed(desk, fire, 1).count("(MAY") == 2
    assert "the route for Sector Bravo and the medical plan may be cut" in " ".join(due(desk))


async def test_a_new_route_by_a_blocked_road_is_doubted_wherever_it_is_given_out(desk, fire):
    update_incident(desk, fire(), "", situation="Pipeline Rd is blocked")
    change_bravo(desk, fire, escape="North on Pipeline Rd")
    briefing = send(desk, fire, "Briefing", describe_news_to_pass_on(desk, fire()), ["Dozer 7"])
    for paper in (notice_document(desk, fire(), briefing), situation_report(desk, fire())):
        assert "The route for Sector Bravo MAY BE CUT" in " ".join(as_text(paper).split())
    assert all("MAY BE CUT" in step.note for step in changes_to_pass_on(desk, fire()).left)
    async with at(desk) as officer:
        await officer.press("f8 enter n n")
        officer.sees("Earlier news says that the route for Sector Bravo MAY BE CUT")


def test_a_medical_route_that_only_the_next_shifts_plan_still_has_is_named_as_that_plans(desk, fire):
    authorise(desk, fire, medical="By Midland Hwy")
    authorise(desk, fire, next_period=True, medical="By Oval Rd")
    update_incident(desk, fire(), "", situation="Oval Rd is blocked")
    assert routes_in_doubt(desk, fire()) == ["the medical plan in the next shift's v2"]


def test_a_place_that_has_moved_is_marked_wherever_a_warning_or_a_plan_still_names_it(desk, fire):
    update_incident(desk, fire(), "", staging="Longwood Oval")
    authorise(desk, fire, medical="Ambulance waits at Longwood Oval")
    warning = send(desk, fire, "Red Flag Warning", "Wind change. Meet at Longwood Oval", ["Dozer 7"])
    assert "no longer" not in as_text(notice_document(desk, fire(), warning))
    update_incident(desk, fire(), "", staging="Euroa Saleyards")
    paper = " ".join(as_text(notice_document(desk, fire(), warning)).split())
    assert "It names Longwood Oval, which is no longer the staging area" in paper
    (head,) = describe_warnings(desk, fire())
    assert "Meet at Longwood Oval. CHECK with Kit" in head and "Euroa" not in head
    assert "no longer Longwood Oval, which is still named under Medical" in " ".join(
        printed(desk, fire, 1).split()
    )


def test_a_crew_that_joins_a_sector_hears_that_its_route_may_be_cut_with_no_warning_in_force(desk, fire):
    authorise(desk, fire)
    update_incident(desk, fire(), "", situation="Mill Rd is blocked by a tree")
    joined = [*fire().resources, {"name": "Tanker 1"}]
    update_incident(desk, fire(), "", resources=joined)
    moved = [each.model_copy(update={"sector": fire().sectors[0].id}) for each in fire().resources]
    desk.fixed_time += timedelta(hours=1)
    update_incident(desk, fire(), "", resources=moved)
    assert "That route MAY BE CUT" in describe_news_to_pass_on(desk, fire())


async def test_a_warnings_form_lists_its_own_route_however_much_else_is_in_force(desk, fire):
    others = [{"name": name, "commander": name, "escape": "Gate Track"} for name in ("Charlie", "Delta")]
    update_incident(desk, fire(), "", sectors=[*fire().sectors, *others])
    for text in ("Gate Track is cut", "Wind change"):
        send(desk, fire, "Red Flag Warning", text, ["Dozer 7"])
    async with at(desk) as officer:
        await officer.press("f8 enter n n r")
        await officer.answer(recipients="Sector Bravo")
        officer.sees("Does it cut an escape route? Sector Bravo: North on Mill Road")


def test_an_order_to_keep_off_a_road_is_not_corrected_by_later_news_of_that_road(desk, fire):
    details = {"kind": "Red Flag Warning", "sender": "Kit", "recipients": ["Dozer 7"], "at": desk.clock.now()}
    first = notifying.send_notice(
        desk, fire(), text="Wind", action="Use Gate Track, not by Mill Rd", **details
    )
    assert routes_in_doubt(desk, fire())
    notifying.send_notice(desk, fire(), text="Mill Rd is cut", **details)
    assert "OUT OF DATE" not in as_text(notice_document(desk, fire(), first))


def test_two_roads_to_one_town_are_told_apart():
    assert not is_named_in("Birregurra-Forrest Rd north", "Colac-Forrest Road is closed")
    assert is_named_in("Birregurra-Forrest Rd north", "Forrest Road is closed")
    assert is_named_in("Birregurra-Forrest Rd north", "Forrest-Birregurra Road is closed")
    assert is_named_in("Birregurra-Forrest Rd north", "Birregurra Forrest Road is closed")


def test_the_check_of_a_route_quotes_any_word_that_it_has_reopened(desk, fire):
    update_incident(desk, fire(), "", situation="Mill Rd is closed")
    desk.fixed_time += timedelta(hours=1)
    update_incident(desk, fire(), "", situation="Mill Rd has reopened")
    (step,) = route_checks(desk, fire()).left
    assert step.note.endswith("Mill Rd is closed. Also reported: Mill Rd has reopened")


def warn_with_orders(desk, fire):
    details = {"kind": "Red Flag Warning", "sender": "Kit", "recipients": ["Dozer 7"], "at": desk.clock.now()}
    warning = notifying.send_notice(
        desk, fire(), text="Trees down on Mill Rd", action="Report to Liz", **details
    )
    change_bravo(desk, fire, commander="Mia")
    return warning


def test_the_ending_of_a_warning_does_not_send_anyone_by_a_doubted_route(desk, fire):
    ending = describe_ending(desk, fire(), warn_with_orders(desk, fire))
    assert "escape routes" not in ending and "The route for Sector Bravo MAY STILL BE CUT" in ending


async def test_a_warning_that_names_a_replaced_commander_is_replaced_in_one_step(desk, fire):
    warn_with_orders(desk, fire)
    async with at(desk) as officer:
        await officer.press("f8 enter n e down down down enter")
        officer.sees("Check the old warning: It names Liz, but Bravo's commander is now Mia")
        assert len(notifying.warnings_in_force(desk, fire())) == 1
        await officer.answer(action="Report to Mia")
        await officer.press("ctrl+s")
    (live,) = notifying.warnings_in_force(desk, fire())
    assert (live.name, live.in_full) == ("Red Flag Warning 2", "Trees down on Mill Rd. Report to Mia")


def test_a_divisions_new_channel_is_news_to_the_commanders_of_its_sectors(desk, fire):
    sectors = [fire().sectors[0].model_copy(update={"division": "North"})]
    update_incident(
        desk, fire(), "", sectors=sectors, divisions=[{"name": "North", "commander": "Al", "channel": "121"}]
    )
    update_incident(desk, fire(), "", divisions=[fire().divisions[0].model_copy(update={"channel": "125"})])
    assert "Liz" in untold_by_news(desk, fire())["North's channel is now 125"]


async def test_notes_that_do_not_fit_under_a_form_say_so_and_can_be_read(desk):
    notes = "\n".join(f"Caution {number}" for number in range(12))
    async with at(desk) as officer:
        await officer.app.push_screen(Form("Try", [Question("name", "Name")], {}, note=notes))
        await officer.press("a")
        officer.sees("There is more: Ctrl+O")
        officer.sees_no("Caution 11")
        await officer.press("ctrl+o")
        officer.sees("Caution 11")


def test_the_crews_of_a_sector_that_closes_hear_that_their_way_out_may_be_cut(desk, fire):
    update_incident(desk, fire(), "", situation="Bridge out on Mill Rd")
    desk.fixed_time += timedelta(hours=13)
    resources = [each.model_copy(update={"sector": "", "phone": "0491 570 157"}) for each in fire().resources]
    update_incident(desk, fire(), "", sectors=[], resources=resources)
    assert routes_in_doubt(desk, fire()) == ["Sector Bravo (closed)"]
    notes = {step.tell: step.note for step in changes_to_pass_on(desk, fire()).left}
    assert all("North on Mill Road, MAY BE CUT" in notes[name] for name in ("Liz", "Dozer 7"))
    assert "0491 570 157" in notes["Dozer 7"]
    desk.fixed_time += timedelta(hours=13)
    assert not routes_in_doubt(desk, fire())
    assert all("MAY BE CUT" in step.note for step in changes_to_pass_on(desk, fire()).left)


def test_a_warning_is_not_replaced_by_the_same_words(desk, fire):
    old = warn_with_orders(desk, fire)
    with pytest.raises(InputError, match="says the same as Red Flag Warning 1"):
        notifying.replace_warning(desk, fire(), old, text=old.text, action=old.action, until=None)


def test_a_division_that_is_made_as_a_warning_ends_is_not_chased_for_it(desk, fire):
    warning = send(desk, fire, "Red Flag Warning", "Wind change", ["Sector Bravo"])
    desk.fixed_time += timedelta(hours=1)
    notifying.end_notice(desk, fire(), warning)
    sectors = [fire().sectors[0].model_copy(update={"division": "North"})]
    update_incident(desk, fire(), "", sectors=sectors, divisions=[{"name": "North", "commander": "Al"}])
    assert "Division North" not in unacknowledged_warnings(desk, fire())["Red Flag Warning 1"]


def test_a_plan_says_that_its_forecast_is_stale_and_that_whom_it_says_to_call_has_gone(desk, fire):
    desk.save_site(desk.site.replace(region="Hume", stale_hours=1))
    forecast(desk, "Hume", day=desk.clock.today(), fbi=88)
    authorise(desk, fire, medical="Call Liz")
    assert "STALE" not in printed(desk, fire, 1)
    desk.fixed_time += timedelta(hours=2)
    change_bravo(desk, fire, commander="Mia")
    paper = " ".join(printed(desk, fire, 1).split())
    assert "STALE: it was issued Thu 8 Jan 16:12" in paper
    assert "Liz is no longer" in paper and "but is still named under Medical" in paper


async def test_a_card_whose_warnings_push_its_sectors_out_of_view_can_be_read_whole(desk, fire):
    for number in range(4):
        send(
            desk,
            fire,
            "Red Flag Warning",
            f"Wind change {number}, and spotting well ahead of the fire",
            ["Dozer 7"],
        )
    async with at(desk) as officer:
        await officer.press("f8 enter")
        officer.sees("^o read all")
        officer.sees_no("Sector Bravo Liz")
        await officer.press("ctrl+o")
        officer.sees("Wind change 0", "Sector Bravo Liz")


def test_a_plan_whose_period_has_ended_still_doubts_its_weather(desk, fire):
    plan = authorise(desk, fire, weather="Calm")
    desk.fixed_time += timedelta(minutes=5)
    send(desk, fire, "Red Flag Warning", "SW wind of 60 km/h", ["Dozer 7"])
    desk.fixed_time = plan.content.end + timedelta(hours=1)
    assert "This plan's weather was written before" in " ".join(printed(desk, fire, 1).split())


def test_a_medical_route_that_an_amendment_changed_is_no_longer_doubted_in_the_next_shifts_plan(desk, fire):
    day = authorise(desk, fire, medical="Hospital by Gate Track")
    authorise(desk, fire, next_period=True)
    update_incident(desk, fire(), "", situation="Gate Track is closed")
    assert routes_in_doubt(desk, fire()) == ["the medical plan"]
    authorise(desk, fire, copy_of=day, medical="Hospital by School Rd")
    assert not routes_in_doubt(desk, fire())


def test_a_new_version_that_still_names_a_moved_place_is_still_marked(desk, fire):
    update_incident(desk, fire(), "", staging="Longwood Oval")
    authorise(desk, fire, medical="Ambulance waits at Longwood Oval")
    update_incident(desk, fire(), "", staging="Euroa Saleyards")
    authorise(desk, fire, medical="Ambulance waits at Longwood Oval")
    assert "no longer Longwood Oval, which is still named" in " ".join(printed(desk, fire, 2).split())


def test_several_reports_on_one_route_take_one_line_at_the_head_of_a_paper(desk, fire):
    for text in ("Mill Rd is blocked", "Fire has crossed Mill Rd"):
        desk.fixed_time += timedelta(minutes=5)
        send(desk, fire, "Field Information Update", text, ["Dozer 7"])
    assert describe_doubted_routes(desk, fire()) == [
        "The route for Sector Bravo MAY BE CUT. In Field Information Update 2: Fire has crossed Mill Rd. "
        "Also reported in Field Information Update 1."
    ]


@pytest.mark.parametrize("words", ["Mill Road bridge has burnt out", "Mill Rd is burnt", "Mill Rd is shut"])
def test_a_burnt_bridge_is_trouble_on_its_road(desk, fire, words):
    update_incident(desk, fire(), "", situation=words)
    assert routes_in_doubt(desk, fire()) == ["Sector Bravo"]


async def test_the_situations_form_says_whether_a_route_that_it_names_will_be_marked(desk, fire):
    async with at(desk) as officer:
        await officer.press("f8 enter u")
        await officer.answer(situation="Mill Rd is no good")
        officer.sees("It names the route for Sector Bravo, which will NOT be marked")
        await officer.answer(situation="Mill Rd is cut")
        officer.sees("It reports trouble on the route for Sector Bravo")
        officer.sees_no("NOT be marked")


def test_a_new_route_that_is_then_doubted_is_never_passed_on_without_its_doubt(desk, fire):
    change_bravo(desk, fire, escape="South on Ridge Road")
    send(desk, fire, "Field Information Update", "Ridge Rd is blocked", ["Dozer 7"])
    (news,) = untold_by_news(desk, fire())
    assert news.endswith("South on Ridge Road, which MAY BE CUT")
    assert any("South on Ridge Road, which MAY BE CUT" in text for text in due(desk))


@pytest.mark.parametrize(
    ("route", "news"),
    [
        ("Hume Fwy south to Benalla", "Hume Freeway closed at Glenrowan"),
        ("East on Ocean Drive", "Trees down on Ocean Dr"),
        ("The C523 to Wangaratta", "C523 is blocked"),
        ("Booth Rd to Glenrowan oval", "Spot fires at Glenrowan Oval"),
    ],
)
def test_any_kind_of_road_and_the_place_where_it_ends_can_be_doubted(desk, fire, route, news):
    change_bravo(desk, fire, escape=route)
    send(desk, fire, "Red Flag Warning", news, ["Dozer 7"])
    assert routes_in_doubt(desk, fire()) == ["Sector Bravo"]


@pytest.mark.parametrize("news", ["Wind change. Shelter at Glenrowan oval", "Glenrowan Rd is closed"])
def test_a_refuge_is_not_doubted_by_a_mere_mention_or_by_its_towns_road(desk, fire, news):
    change_bravo(desk, fire, escape="Booth Rd to Glenrowan oval")
    send(desk, fire, "Red Flag Warning", news, ["Dozer 7"])
    assert routes_in_doubt(desk, fire()) == []


def test_a_road_that_closes_again_in_the_same_words_is_doubted_again(desk, fire):
    update_incident(desk, fire(), "", situation="Mill Rd is closed")
    checks = route_checks(desk, fire())
    tick(desk, checks, next(iter(checks.steps)))
    update_incident(desk, fire(), "", staging="Mill Hall")
    assert routes_in_doubt(desk, fire()) == []
    update_incident(desk, fire(), "", situation="Flare-up this morning. Mill Rd is closed")
    assert routes_in_doubt(desk, fire()) == ["Sector Bravo"]


def test_a_road_that_the_site_has_marked_closed_is_doubted_until_it_is_opened(desk, fire):
    close_road(desk, Closure(road="Mill Rd", why="Bridge burnt", at=desk.clock.now()))
    assert routes_in_doubt(desk, fire()) == ["Sector Bravo"]
    reopen_road(desk, desk.store.find(Closure)[0])
    assert routes_in_doubt(desk, fire()) == []


@pytest.mark.parametrize(("hazard", "doubted"), [("Powerlines down", ["Sector Bravo"]), ("Snakes", [])])
def test_a_plans_hazard_on_a_route_puts_it_in_doubt(desk, fire, hazard, doubted):
    authorise(desk, fire, hazards=[{"hazard": hazard, "where": "Mill Rd", "mitigation": "Take care"}])
    assert routes_in_doubt(desk, fire()) == doubted


def test_a_warning_that_sends_crews_to_a_refuge_which_their_route_has_dropped_is_to_be_checked(desk, fire):
    change_bravo(desk, fire, escape="Deptford Rd to Clifton school")
    details = {"kind": "Red Flag Warning", "text": "Wind change", "action": "Withdraw to Clifton school"}
    notifying.send_notice(
        desk, fire(), **details, recipients=["Sector Bravo"], sender="Kit", at=desk.clock.now()
    )
    assert "CHECK" not in describe_warnings(desk, fire())[0]
    change_bravo(desk, fire, escape="Howitt Track to Sarsfield oval")
    assert (
        "It names part of an old route, but Bravo's escape route is now Howitt"
        in describe_warnings(desk, fire())[0]
    )
