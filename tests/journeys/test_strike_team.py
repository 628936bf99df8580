from models.teams.composition import set_units
from models.teams.naming import form_team
from models.teams.team import Team, active_teams
from models.teams.tracking import set_status
from models.teams.vehicles import register
from tests.support.driver import at
from tests.support.making import pdf_pages
from tests.support.roads import road_layer


async def test_from_no_team_to_a_saved_pdf(wa, tmp_path):
    async with at(wa) as officer:
        officer.sees("No team is out")
        await officer.press("f7 n down")
        await officer.type("great\nLee [/b] Fictional")
        officer.sees("Strike Team Great Southern 001", "Strike Team Leader Great Southern 001")
        await officer.press("ctrl+s enter")
        await officer.type("rur\naAlbany 4.4\n4\nNguyễn An, B Tran\n\n450")
        await officer.press("ctrl+s")
        await officer.type("nAlbany Car\ncesm\nLee [/b] Fictional, C Wu\n\n600")
        await officer.press("ctrl+s minus")
        officer.sees("Short: 2 x 2.4/3.4/4.4, 3 x Light Tanker, 1 x 12.2 BWT", "1 Albany Car")
        await officer.press("ctrl+s enter")
        await officer.type("Albany\n0600\naCollie\nAlbany Hwy")
        officer.sees("a rough estimate")
        await officer.type("\n320")
        await officer.press("ctrl+s")
        officer.sees("4 h of driving without a break")
        await officer.type("b\nn\n227\nFuel cards\nLunch packs")
        officer.sees("ETA Fri 9 Jan 2026 10:10 AWST. Complete.")
        await officer.press("ctrl+s enter r" + " enter" * 3)
        officer.sees("EXECUTION", "Section 4 of 8")
        await officer.press("escape p")
        await officer.answer(folder=tmp_path, name="brief")
        await officer.press("ctrl+s")
        officer.sees("Saved")
    pages = pdf_pages(tmp_path / "brief.pdf")
    text = " ".join(pages[:-1])
    for expected in (
        "Strike Team Great Southern 001",
        "06:00 Albany",
        "10:10 Collie",
        "160 km past Albany",
        "Nguyễn An",
        "Lee [/b] Fictional",
        "227",
        "Fuel cards",
        "Lunch packs",
        "Normal road",
    ):
        assert expected in text
    assert "DRAFT" not in text and text.index("Albany Car") < text.index("Albany 4.4")
    assert [page.count("Cab card") for page in pages] == [0, 2]


async def test_a_request_becomes_a_local_team_whose_coordinator_is_advised(wa):
    async with at(wa) as officer:
        await officer.press("f7 r")
        await officer.type("t\nTankers and a dozer\ntwo days\n\nsouth west\npil")
        officer.sees("follow its Regional Deployment Plan")
        await officer.press("ctrl+s enter enter")
        await officer.answer(leader="Lee Fictional", local="y")
        await officer.press("ctrl+s")
        officer.sees("Task Force Pilbara 001", "Advise the duty coordinator")
        await officer.type("\nJo Fictional\n\n")
        officer.sees("Told Jo Fictional (the MDC or RDC)")
        await officer.press("escape")
        officer.sees_no("Requested")


async def test_an_overdue_convoy_breaks_down_arrives_is_relieved_and_plans_the_way_home(demo):
    async with at(demo) as officer:
        officer.sees("OVERDUE 12 min Strike Team Grampians 002 expected at Bendigo")
        await officer.press("tab enter m enter")
        officer.sees("clause 10", "Leader contacts the affected crew")
        await officer.answer(delay=30)
        await officer.press("ctrl+s enter enter")
        await officer.type("Jo Fictional\n\n")
        await officer.press("escape")
        officer.sees("Log 'Arrived at Bendigo', due Thu 16:30", "Told Jo Fictional")
        await officer.press("g left ctrl+s")
        officer.sees("At the incident", "Arrived at Shepparton")
        await officer.press("r o")
        await officer.answer(leader="New Leader", units="e")
        await officer.answer(drivers="New Leader, New Driver")
        await officer.press("ctrl+s ctrl+s")
        officer.sees("your agency's own system", "Fri 9 Jan 02:27", "those on duty longest")
        await officer.press("escape h enter ctrl+s")
        officer.sees("Shepparton to Ballarat", "Draft, lacking", "0 of 8 done")
    assert [team.leader for team in active_teams(demo) if team.number == 2] == ["New Leader"]


async def test_from_launch_to_a_complete_pdf_in_80_keys(desk, run, write, tmp_path):
    types = ["AO/DO", "4.4", "4.4", "3.4", "LT", "LT", "LT", "BWT", "Pump"]
    rows = [f"Unit {n},{kind},Seymour,600,Ann {n}; Bob {n}" for n, kind in enumerate(types)]
    run("vehicles", "import", write("\n".join(["callsign,type,station,range_km,drivers", *rows])))
    run("places", "import", write(road_layer(), "roads.geojson"))
    desk.store.set_local("folder:documents", str(tmp_path))
    async with at(desk) as officer:
        keys = "f7 n down h enter L e e space F o x ctrl+s enter r u r enter f ctrl+s enter"
        keys += " 0 6 0 0 enter a W o d o n g a ctrl+s b enter n enter 2 2 7 enter"
        await officer.press(keys + " C a r d s enter P a c k s")
        officer.sees("Complete.")
        await officer.press("ctrl+s enter p ctrl+s")
        officer.sees("Saved")
        assert officer.keystrokes <= 80
    (saved,) = tmp_path.glob("*.pdf")
    text = " ".join(pdf_pages(saved))
    assert "DRAFT" not in text and "Sample Freeway" in text and text.count("Cab card") == 8


async def test_the_next_team_reuses_the_last_ones_vehicles_and_ticks_another(desk, run, write):
    run("vehicles", "import", write("callsign,type\nA 1,AO/DO\nB 1,4.4\nC 1,LT\nD 1,LT\nE 1,Pump"))
    first = form_team(desk, "strike-team", "Hume", "Lee Fictional")
    set_units(desk, first, "", [vehicle.unit for vehicle in register(desk)[1::-1]])
    set_status(desk, desk.store.get(Team, first.id), "released", desk.clock.now())
    form_team(desk, "strike-team", "Hume", "Mo Fictional")
    async with at(desk) as officer:
        await officer.press("f7 enter v f a tab down tab enter ctrl+s")
    assert [unit.callsign for unit in active_teams(desk)[0].units] == ["B 1", "A 1", "C 1", "E 1"]
