"""Whole plans, written by keyboard. Set DUTYDESK_KEEP_PDFS to a folder to keep what they print."""

import os
import re
from datetime import date, datetime
from pathlib import Path

import pytest

from models.incidents.control import SMEACS, teams_that_could_take, transfer_control
from models.incidents.incident import open_incident
from models.roster.staffing import fill_roster
from models.standing import callouts, staffing
from models.standing.rotation import periods, read_commanders, set_rotation
from models.standing.sample import load_sample_pool
from models.standing.team import load_team
from models.teams.naming import form_team
from tests.incidents.test_incidents import png
from tests.support.driver import at
from tests.support.making import DAY, decide, moment, pdf_pages
from tests.support.playing import finish


@pytest.fixture
def print_pages(tmp_path):
    """Saves the open document as a PDF, leaves it, and gives the text of its pages."""
    folder = Path(os.environ.get("DUTYDESK_KEEP_PDFS", tmp_path))

    async def saved(officer, name):
        (folder / f"{name}.pdf").unlink(missing_ok=True)
        await officer.press("p")
        await officer.answer(folder=folder, name=name)
        await officer.press("ctrl+s escape")
        return [" ".join(page.split()) for page in pdf_pages(folder / f"{name}.pdf")]

    return saved


async def add_row(officer, key, **answers):
    await officer.answer(**{key: "a"})
    await officer.answer(**answers)
    await officer.press("ctrl+s")


async def test_two_shifts_of_a_level_3_fire(demo, write, print_pages):
    desk = demo
    decide(desk, fbi=112)
    fill_roster(desk, DAY)
    desk.fixed_time = moment("9 09:00")
    fire = open_incident(
        desk,
        name="Longwood fire",
        number="HUME 041",
        location="Hume Freeway, 4 km north of Longwood",
        region="Hume",
        reported=moment("9 07:00"),
        potential="high",
        consequence="high",
        contain_hours=60,
        major=True,
        level=3,
        controller="Kit Fictional",
        staging="Euroa showgrounds",
    )
    team, boss = next(teams_that_could_take(desk, fire))
    transfer_control(
        desk,
        fire,
        incoming=boss.name,
        at=desk.clock.now(),
        briefing=dict.fromkeys(SMEACS, "nil"),
        imt=team,
        at_centre=True,
        to_operations=True,
        centre="Benalla ICC",
        centre_state="fully operational",
    )
    form_team(desk, "strike-team", "Gippsland", "Pia Fictional")
    async with at(desk) as officer:
        await officer.press("f8 end enter g")
        for name, commander, channel in (("East", "Al Fictional", "240"), ("West", "Bo Fictional", "241")):
            await add_row(
                officer,
                "divisions",
                name=name,
                commander=commander,
                point=f"{name} hall",
                channel=channel,
                task="Hold the freeway",
            )
        for name, channel in (("Ridge", "231"), ("Creek", "232")):
            await add_row(
                officer,
                "sectors",
                name=name,
                commander=f"{name} Fictional",
                division="e",
                phone="0491570006",
                channel=channel,
                task=f"Backburn from {name} Rd",
                escape=f"North on {name} Rd to the oval",
            )
        await officer.press("ctrl+s r")
        await officer.answer(**{list(officer.app.screen.fields)[-2]: "ridge"})
        await add_row(
            officer,
            "resources",
            name="Dozer 4",
            people="2",
            sector="ridge",
            status="en",
            eta="10:30",
            leader="Di Fictional",
            call_sign="Plant 4",
        )
        await officer.press("ctrl+s")
        officer.sees(
            "Sector Ridge Ridge Fictional channel 231",
            "Dozer 4 (en route, ETA 10:30)",
            "1 ordered, 1 en route",
        )

        await officer.press("p enter m")
        await officer.answer(situation="2,400 ha, running south-east.")
        await officer.press("ctrl+j")
        await officer.type("Spotting 2 km ahead.")
        await officer.answer(objective="Keep the fire north of Creightons Creek Rd until 20:00")
        await add_row(officer, "more_objectives", text="Warn Ruffy by 12:00", priority="comm")
        await add_row(officer, "strategies", text="Flank from the burnt ground", priority="life")
        await officer.press("ctrl+s b")
        await officer.answer(
            safety="A south-west change is due at 15:00. Be off the eastern flank by 14:30.",
            escape="Burnt ground, or Longwood oval",
        )
        await add_row(
            officer, "hazards", hazard="Mine shafts", where="Creek", mitigation="Stay on the tracks"
        )
        await officer.answer(
            community_safety="Ruffy is told to leave",
            execution="Tankers work in pairs",
            air="Two bombers from Mangalore",
            administration="Meals at staging",
            command="Report each hour",
        )
        await add_row(officer, "nets", who="Command", channel="220")
        await officer.press("ctrl+s t")
        officer.sees("Fri 9 Jan: FBI 112")
        await officer.answer(weather="43°C, NW 60 km/h", fire_behaviour="Crown fire in forest")
        await officer.press("ctrl+s h")
        await officer.answer(medical="Ring 000, then Command on 220")
        await add_row(
            officer,
            "facilities",
            name="Euroa Health",
            location="Kennedy St",
            contact="03 5550 0100",
            travel="15 min",
        )
        await officer.press("ctrl+s p enter")
        await officer.type(f"{write(png(400, 260), 'map.png')}\n")
        await officer.press("a")
        await officer.answer(despite="y")
        await officer.press("ctrl+s r")
        day = await print_pages(officer, "day")

        await officer.press("x a")
        officer.sees("It will wait, and come into force Fri 9 Jan 20:00")
        await officer.answer(despite="y")
        await officer.press("ctrl+s escape")
        officer.sees("v1 is in force. v2 takes over Fri 9 Jan 20:00")
        await officer.press("n n")
        await officer.answer(
            kind="red",
            text="The wind change is at Seymour now",
            action="Leave the eastern flank. Go to burnt ground",
            until="17:00",
        )
        await officer.press("ctrl+s enter escape p")
        (warning,) = await print_pages(officer, "red flag")
        await officer.press("escape t")
        await print_pages(officer, "sitrep")

        desk.fixed_time = moment("9 20:05")
        await officer.press("p e")
        await officer.type("ridge\n")
        night = await print_pages(officer, "extract")
        await officer.press("escape")
        officer.sees("Plan v2 gives no local weather, despite Red Flag Warning 1")

    cover = day[0]
    assert all(
        each in cover
        for each in (
            "HUME 041",
            "north of Longwood",
            "Fri 9 Jan 20:00",
            "Signature",
            "Longwood oval",
            "Warn Ruffy",
        )
    )
    assert cover.index("south-west change") < cover.index("Keep the fire north")
    assert not any("Revision" in page or "×" in page for page in day)
    ridge = next(page for page in day if "Assignment Sector Ridge" in page)
    assert all(
        each in ridge
        for each in (
            "231",
            "0491 570 006",
            "North on Ridge Rd",
            "Di Fictional",
            "Plant 4",
            "ETA Fri 9 Jan 10:30",
            "Euroa Health",
        )
    )
    assert "Mine shafts" not in ridge
    assert "version 2" in night[0] and "Fri 9 Jan 20:00 to Sat 10 Jan 08:00" in night[0]
    assert all(
        each in warning
        for each in ("RED FLAG WARNING 1", "Leave the eastern flank", "Dozer 4", "Time acknowledged")
    )


async def test_a_shift_of_a_type_3_fire_has_no_australian_word_clause_or_deadline(site, print_pages):
    desk = site("Richfield", datetime.fromisoformat("2025-06-03T14:00-06:00"), state="UT")
    load_sample_pool(desk, 2025)
    start = date(2025, 5, 30)
    set_rotation(desk, start, date(2025, 9, 25), read_commanders(desk, ["Avery Holt"], start))
    staffing.fill(load_team(desk, periods(desk)[0].id))
    team = load_team(desk, periods(desk)[0].id)
    now = desk.clock.now()
    callout = callouts.decide(
        team,
        name="Canyon",
        ordered=True,
        at=now,
        administrator="Drew Fictional",
        report_to="Fillmore",
        report_at=now,
    )
    finish(desk, callouts.first_steps(team, callout))
    callouts.take_command(team, callout, now, date(2025, 6, 4))
    seen = []
    async with at(desk) as officer:

        async def press(keys):
            for key in keys.split():
                await officer.press(key)
                seen.append(officer.text)

        await officer.press("f12 home enter i")
        await officer.answer(
            contain_hours="72",
            point="Fillmore High School",
            location="Chalk Creek Canyon",
            number="UT-FIF-000123",
        )
        await press("ctrl+s")
        officer.sees("Canyon: Type 3, going", "Division A", "Division B")
        await press("c t escape y escape escape g e")
        await officer.answer(
            channel="TAC 1", task="Build line from DP 1 to DP 2", escape="Down the dozer line to the meadow"
        )
        await press("ctrl+s ctrl+s r")
        await add_row(
            officer,
            "resources",
            name="Engine 631",
            people="4",
            sector="division a",
            status="as",
            leader="Lee Fictional",
            agency="BLM",
            order="E-1",
        )
        await press("ctrl+s p enter m")
        await officer.answer(situation="300 acres in timber", objective="Keep the fire east of FR 100")
        await add_row(officer, "strategies", text="Go direct where it is safe")
        await press("ctrl+s b")
        await officer.answer(safety="Post lookouts", escape="The black")
        await add_row(officer, "hazards", hazard="Snags", mitigation="Flag and avoid")
        await add_row(
            officer,
            "nets",
            who="All divisions",
            channel="CMD 2",
            use="Command",
            receive="168.100",
            transmit="170.450 T110.9",
        )
        await press("ctrl+s t escape s escape h")
        await add_row(officer, "facilities", name="Fillmore Hospital", travel="25 min by road")
        await press("ctrl+s a")
        await officer.answer(despite="y")
        await press("ctrl+s r")
        plan = await print_pages(officer, "ics plan")
        await press("escape w escape n n escape escape t")
        worksheet = await print_pages(officer, "ics 209")
        await press("f enter")
        check_in = await print_pages(officer, "ics 211")
        await press("f down enter")
        activity = await print_pages(officer, "ics 214")
        await press("escape f8 f2")

    titles = [re.search(r"\(ICS ([^)]+)\) 1\. Incident Name", page) for page in plan]
    assert [found[1] for found in titles if found] == [
        "202",
        "203",
        "204",
        "204",
        "205",
        "206 WF",
        "208",
        "215A",
    ]
    supervisor = next(person for place, person in team.members if place.position == "division")
    assert all(
        each in plan[3] for each in ("Division A", supervisor.name, "Engine 631", "DP 1", "the meadow")
    )
    assert (
        "Engine 631 E-1 Tue Jun 3 14:00" in check_in[0]
        and "approved" in activity[0]
        and "Type 3" in worksheet[0]
    )
    pages = [*plan, *worksheet, *check_in, *activity]
    assert all("not the official forms" in page for page in pages)
    australian = (
        r"JSOP|QFRS|[Ll]evel \d|[Ss]ector|uthoris|ontroller|entre|Red Flag|borrowed|IAP Summary|\(\d\.\d"
    )
    assert [
        found for text in (*seen, *pages) for found in re.findall(f".{{0,30}}(?:{australian}).{{0,20}}", text)
    ] == []
