"""What a regional site, a new site and a wide window are shown."""

import pytest

from models.documents.issuing import save, stamped
from models.geography.shapes import encloses
from models.people.importing import import_people
from models.people.register import sample_sheet
from models.readiness.state_map import load_map
from models.readiness.whereabouts import FILE, Tables
from models.returns.blocks import said_once
from models.returns.documents import regional_return
from models.roster.staffing import fill_roster
from tests.support.driver import at
from tests.support.making import DAY, decide, enrol, forecast, list_controller, pdf_pages
from tui.framework import clipboard

WIDE = (160, 48)


@pytest.fixture
def hume(desk):
    desk.save_site(desk.site.replace(region="Hume"))
    import_people(desk, sample_sheet(desk))
    forecast(desk, "North East", fbi=105, total_fire_ban="yes")
    decide(desk, fbi=105)
    fill_roster(desk, DAY)
    return desk


def line_with(officer, text):
    return next(line for line in officer.lines if text in line)


def style_at(officer, row_text, text):
    line = line_with(officer, row_text)
    return officer.app.screen.get_style_at(line.index(text), officer.lines.index(line))


async def test_a_regional_board_leads_with_its_own_teams(hume):
    async with at(hume) as officer:
        assert "LEVEL 5 BUSHFIRE" in officer.lines[2] and "Total fire ban in North East" in officer.lines[2]
        officer.sees("1. Full, Positioned 08:00 Benalla", "22/22 0/22", "4. Core, Formed", "Due (")
        officer.sees("F2 Board F3 Forecast")
        level = style_at(officer, "▸Hume", "5")
        assert (level.bgcolor.name, bool(level.reverse)) == ("#c62828", False)
        await officer.press("f3")
        assert style_at(officer, "North East", "105").bgcolor.name == "#c62828"


async def test_a_wide_roster_has_teams_side_by_side_until_the_window_narrows(hume):
    async with at(hume, WIDE) as officer:
        officer.sees("Levels, Fri 9 Jan (a schematic)")
        assert sum(line[90:].count("◆") for line in officer.lines) == 4 + 1  # the teams, and the key
        await officer.press("f5 tab")
        assert "Hume 2:" in line_with(officer, "Hume 1:")
        assert line_with(officer, "▸").index("▸") > 70
        await officer.pilot.resize_terminal(80, 24)
        await officer.settle()
        assert not any("Hume 1:" in line and "Hume 2:" in line for line in officer.lines)
        assert "Incident Controller" in line_with(officer, "▸")


async def test_wide_lists_have_columns_by_status_and_a_detail_pane(demo):
    async with at(demo, WIDE) as officer:
        await officer.press("f7")
        assert "En route" in line_with(officer, "Requested")
        await officer.press("tab enter")
        officer.sees("Call sign Strike Team Leader Gippsland 001")
        await officer.press("f6")
        officer.sees("Phone Agency Qualifications", "Not on any coming roster")
        await officer.press("f8")
        officer.sees("Reported Thu 8 Jan")


async def test_a_new_site_is_led_through_people_forecast_and_contacts(desk):
    async with at(desk) as officer:
        officer.sees("1 Bring in your people", "2 Get the forecast", "3 List the controllers")
        enrol(desk, "Al", "planning")
        forecast(desk, "Hume", fbi=20)
        await officer.press("f2")
        officer.sees("✓ Bring in your people", "✓ Get the forecast", "3 List the controllers")
        list_controller(desk)
        await officer.press("f2")
        officer.sees_no("To set up this site")


async def test_a_copy_that_cannot_be_checked_is_offered_as_a_file(hume, tmp_path):
    hume.store.set_local("folder:documents", str(tmp_path))
    async with at(hume) as officer:
        await officer.press("s r c")
        officer.sees("Asked the terminal to copy it")
        officer.sees_no("Copied")
        await officer.press("ctrl+y")
    (saved,) = tmp_path.glob("Copied*.txt")
    assert "Level 5, bushfire" in saved.read_text(encoding="utf-8")


@pytest.mark.parametrize(("pasted", "is_known"), [("a\r\nb", True), ("older text", False)])
def test_a_copy_is_known_only_if_it_reads_back(monkeypatch, pasted, is_known):
    monkeypatch.delenv("SSH_CONNECTION", raising=False)
    monkeypatch.setattr("pyperclip.copy", lambda text: None)
    monkeypatch.setattr("pyperclip.paste", lambda: pasted)
    assert clipboard.copy_and_check("a\nb") == is_known


def test_the_schematic_puts_nine_in_ten_listed_towns_in_their_own_region(desk):
    drawn = load_map(desk)
    inside = []
    for region, names in desk.library.load(FILE, Tables).towns.items():
        for town in filter(None, (desk.towns.find(name, "VIC") for name in names)):
            inside.append(encloses(drawn.outlines[region][0], drawn.projection.spot((town.lon, town.lat))))
    assert len(inside) > 150 and sum(inside) > 0.9 * len(inside)


def test_the_printed_return_leads_with_its_level_and_splits_no_team(hume, tmp_path):
    document = regional_return(hume, DAY, "Hume")
    save(stamped(hume, document, 1), path := tmp_path / "return.pdf", "pdf")
    pages = pdf_pages(path)
    assert pages[0].index("Level 5, bushfire") < pages[0].index("Decision")
    (people,) = (table for heading, table in document.tables if heading == "People")
    for team in ("Hume 1", "Hume 2", "Hume 3", "Hume 4"):
        (page,) = (page for page in pages if f"{team} at" in page)
        assert all(row[2] in page for row in people.rows if row[0] == team)


def test_a_repeated_remark_is_said_once():
    remarks = [("Hume 1", "No expert"), ("Hume 2", "Late"), ("Hume 3", "No expert")]
    assert said_once(remarks) == ["Hume 1 and Hume 3: No expert", "Hume 2: Late"]
