"""No label is cut off, on any screen, in the smallest window or a large one. Users' own text may be."""

import re

import pytest

from models.roster.staffing import fill_roster
from tests.support.crawl import crawl, with_everything
from tests.support.driver import at
from tests.support.making import DAY, decide, enrol, forecast
from tests.support.sites import meet
from tui.framework.bars import TabBar
from tui.framework.card import Card
from tui.screens.training.exercise import ExerciseApp, LobbyApp
from tui.widgets.grid import Grid

pytestmark = pytest.mark.parametrize("size", [(80, 24), (160, 48)])
OUR_OWN = re.compile(
    r"(Deputy )?Incident Controller|Situation and Analysis|Modelling and Predictions|Warnings and Advice"
    r"|(Barwon South West|North West Metro|Loddon Mallee)( \d)?"
    r"|(\d\. )?(Night: )?(Core|Full) \(\w+\)|Community information and warnings|Life, and relief of suffering"
    r"|confirmed, ~\d+ min"
)
"""The longest of the names that DutyDesk itself puts in a list's cells."""


def cut_off(officer):
    screen = officer.app.screen
    labels = [
        label.visual.plain
        for label in screen.query("Field .label")
        if 0 < label.size.width < label.visual.cell_length
    ]
    labels += [
        line.visual.plain for line in screen.query(".line") if 0 < line.size.width < line.visual.cell_length
    ]
    if screen.query(TabBar):
        for tab in officer.app.tabs.values():
            whole = [f"{tab.key.upper()} {title}" for title in (tab.title, tab.short) if title]
            if not any(label in officer.text for label in whole):
                labels.append(tab.title)
    for grid in screen.query(Grid):
        if grid.size.width and grid._header_height:
            header = grid.render_line(0).text
            shown = [column.title for column in grid.columns if not column.is_optional]
            labels += [title for title in shown if title not in header]
        if grid.size.width:
            rows = [row for row in range(min(len(grid.lines), 60)) if grid.lines[row].key is not None]
            labels += [
                cell.plain for row in rows for cell in grid.cut_cells(row) if OUR_OWN.fullmatch(cell.plain)
            ]
    if isinstance(screen, Card):
        titles = [str(line.drawn()[1]) for line in screen.query_one("#items").lines if line.key]
        labels += [title for title in titles if title not in officer.text]
    return labels


async def test_every_screen_of_a_busy_site(demo, size):
    found = {}

    async def visit(kind):
        if labels := cut_off(officer):
            found[kind] = labels

    async with at(with_everything(demo), size) as officer:
        seen = await crawl(officer, visit)
    assert (len(seen) > 100, found) == (True, {})


async def walk(desk, size, *steps):
    """Each step is keys to press, or `+` and text to type, with a phrase that shows it arrived."""
    async with at(desk, size) as officer:
        for keys, phrase in steps:
            if keys.startswith("+"):
                await officer.type(keys[1:])
            else:
                await officer.press(keys)
            officer.sees(phrase)
            assert cut_off(officer) == [], keys


async def test_training(school, start, size):
    lobby = [("", "First tour"), ("m", "Pat Fictional"), ("escape c", "Pat Fictional"), ("escape d", "Drill")]
    await walk(LobbyApp(school), size, *lobby)
    await walk(
        ExerciseApp(school, "1-first-tour", start("1-first-tour")),
        size,
        ("enter f3 7 4 enter f4 enter", "level"),
        ("4 ctrl+s enter", "Choose the teams"),
        ("escape ctrl+g", "First tour"),
        ("d enter", "Training record"),
    )


async def test_a_conflict(site, size):
    region, state = site("Benalla", region="Hume"), site("State")
    forecast(region, "Hume", fbi=105)
    meet(region, state)
    decide(region, fbi=105, icc="Benalla")
    decide(state, fbi=105, icc="Wodonga")
    meet(region, state)
    await walk(state, size, ("", "≠"), ("tab enter", "Officer at Benalla"))


async def test_import_previews(desk, write, size):
    people = write("Name,Roles,Home\nAl Fictional,Planning,Benala\nBo Fictional,Juggler,Euroa", "people.csv")
    figures = write("day,region,fbi\n2026-01-09,Hume,82", "forecast.csv")
    vehicles = write("Call sign,Type\nEuroa 3.4,3.4", "vehicles.csv")
    for keys, path, phrase in (
        ("f6 i", people, "Juggler"),
        ("i", figures, "Hume"),
        ("f7 v i", vehicles, "Euroa"),
    ):
        await walk(desk, size, (keys, ""), (f"+{path}\n", phrase))


async def test_a_rosters_heading_with_a_long_shortfall(desk, size):
    desk.save_site(desk.site.replace(region="Barwon South West"))
    enrol(desk, "Ida", "IC3", home="Geelong")
    decide(desk, "Barwon South West", fbi=105)
    fill_roster(desk, DAY)
    await walk(desk, size, ("f5", "0 confirmed"))
