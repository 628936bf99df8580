from models.people.importing import import_people
from models.people.register import sample_sheet
from models.readiness.outlook import load_outlook
from tests.support.driver import at
from tests.support.feed_files import severe_friday
from tests.support.making import DAY, decide, enrol, forecast, list_controller, seated


async def test_forecast_to_staffed_teams_in_twenty_keystrokes(desk, open_desk, write):
    list_controller(desk)
    import_people(desk, sample_sheet(desk))
    async with at(desk) as officer:
        officer.sees("There is no forecast", "review date passed")
        await officer.press("i")
        await officer.type(write(severe_friday(), "events.json"))
        await officer.press("enter")
        officer.sees("Nothing is stored yet", "Hume 1-3 5")
        await officer.press("enter down down down enter")
        officer.sees("Hume: forecast level 5, bushfire", "Catastrophic rating in Northern Country", "Table 5")
        await officer.press("enter ctrl+s enter f")
        officer.sees("61 of 61 roles filled")
        await officer.press("ctrl+q")
    assert officer.keystrokes <= 20
    assert len(set(seated(desk))) == 61
    async with at(open_desk()) as officer:
        assert "61/61" in next(line for line in officer.lines if "Hume" in line)


async def test_first_run_names_the_site(open_desk):
    async with at(open_desk()) as officer:
        await officer.press("ctrl+s")
        officer.sees("This is needed")
        await officer.type("Benalla [/b] ICC\nKim Fictional\nwa\n\n")
        officer.sees("Benalla [/b] ICC", "13:12", "CLOCK SET")
        officer.sees_no("F3 Forecast")
    assert (open_desk().site.state, open_desk().site.officer) == ("WA", "Kim Fictional")


async def test_first_run_offers_the_demo(open_desk):
    async with at(open_desk()) as officer:
        await officer.press("f2")
    assert officer.app.return_value == "demo"


async def test_the_grid_takes_a_days_figures_in_a_burst_and_refuses_a_slip(desk):
    async with at(desk) as officer:
        await officer.press("f3")
        await officer.type("26\n16\n35\n36\n45\n33\n29\n16\n41\n75\n8o\n")
        officer.sees("Not stored: '8o' is not a number")
    levels = {name: str(each.span) for name, each in load_outlook(desk, DAY).assessments.items()}
    assert [name for name, level in levels.items() if level == "3"] == ["Grampians", "Hume"]
    assert [(f.place, f.source) for f in load_outlook(desk, DAY.replace(day=10)).figures] == [
        ("Central", "Typed by Kim Fictional")
    ]


async def test_a_hazards_level_follows_the_typing_and_a_draft_survives_quitting(desk, open_desk):
    async with at(desk) as officer:
        await officer.press("f3 h down enter down down down down")
        await officer.type("120")
        officer.sees("Level 4-5 Gusts 120 km/h", "Give the likelihood")
        await officer.press("ctrl+q")
    async with at(open_desk()) as officer:
        await officer.press("f3 h down enter")
        officer.sees("draft is back")
        await officer.answer(storm_likelihood="l")
        officer.sees("Level 5 Gusts 120 km/h likely")
        await officer.press("ctrl+s")
    assert load_outlook(desk, DAY).assessments["Eastern Metro"].span == (5, 5)


async def test_a_varied_decision_its_confirmation_and_a_later_forecast(desk, open_desk):
    forecast(desk, "Barwon South West", fbi=75)
    list_controller(desk)
    async with at(desk) as officer:
        await officer.press("enter enter down down down down e")
        await officer.answer(posture="m", icc="colac", start="2000", finish="0800")
        await officer.press("ctrl+s ctrl+s")
        officer.sees("A variation needs its risk", "adds Core (Mobile) and drops Core (Formed)")
        await officer.type("Late change [/b]\nCoastal towns\n")
        officer.sees("2. Core (Mobile), Colac, 20:00-08:00", "Late change [/b]", "Not confirmed")
        await officer.press("d right left")
        officer.sees("2. Core (Mobile) Colac")
        await officer.press("escape")
        await officer.type("cLee Fictional\n\n")
        officer.sees("Confirmed with Lee Fictional, Thu 8 Jan 16:12")
        forecast(open_desk(), "Barwon South West", fbi=105)
        await officer.press("f2")
        officer.sees("Barwon South West Fri has risen to 5 bushfire")


async def test_a_seat_is_picked_by_hand_emptied_and_put_back(desk):
    enrol(desk, "Near", "IC2", home="Geelong")
    enrol(desk, "Far [b]", "IC3", home="Mildura")
    decide(desk, "Barwon South West")
    async with at(desk) as officer:
        await officer.press("f5 enter")
        assert officer.text.index("Near") < officer.text.index("Far [b]")
        await officer.press("down enter")
        officer.sees("from Geelong; pinned")
        await officer.press("x")
        officer.sees("2 qualified, both free")
        await officer.press("ctrl+z")
    assert list(seated(desk).values()) == ["Far [b]"]


async def test_people_are_added_found_and_edited(desk):
    enrol(desk, "Al Other", "media")
    async with at(desk) as officer:
        await officer.press("f6 a")
        await officer.type("Jo Fictional\nIC3; Planing\n")
        officer.sees("Did you mean Planning?")
        await officer.press("backspace backspace backspace")
        await officer.type("ning\nColac")
        await officer.press("ctrl+s")
        await officer.type("/ic3")
        officer.sees("1 of 2 people", "Incident Controller L3; Planning")
        await officer.press("enter enter")
        await officer.answer(home="Ararat")
        await officer.press("ctrl+s")
        officer.sees("Jo Fictional Ararat")


async def test_a_refused_file_leaves_the_picker_open_with_the_cause(desk, write):
    async with at(desk) as officer:
        await officer.type(f"i{write('<html>', 'feed.json')}\n")
        officer.sees("the download failed", "Import a forecast")


async def test_the_demos_shortfall_is_resolved_by_moving_a_team(demo):
    async with at(demo) as officer:
        officer.sees("SAMPLE DATA", "Loddon Mallee short of people")
        await officer.press("right down down f5 n")
        officer.sees("4 required vacant", "Swan Hill")
        await officer.press("d down down down down down e")
        await officer.answer(icc="bend")
        await officer.press("ctrl+s ctrl+s F enter")
        officer.sees("48 of 48 roles filled")


async def test_the_grid_queries_a_level_typed_as_an_fbi_and_a_figure_that_hides_a_higher(desk):
    forecast(desk, "South West", fbi=120)
    async with at(desk) as officer:
        await officer.press("f3" + " down" * 9)
        await officer.type("4\n")
        officer.sees("an FBI, not a level")
        await officer.type("40\n")
        officer.sees("Stored, but check it", "hides a higher figure")
