"""A sheet that is imported in the wrong place, or that misspells a town which was put right before."""

from models.people.importing import plan_people
from models.people.people_sheet import read_people
from tests.support.driver import at
from tests.support.making import enrol


async def test_a_list_of_people_that_is_imported_as_a_forecast_is_sent_to_its_own_page(desk, write):
    sheet = write("Name,Quals\nJo,Planning\n")
    async with at(desk) as officer:
        await officer.press("f3 i")
        await officer.type(str(sheet))
        await officer.press("enter")
        officer.sees("People and their availability are imported under F6")


def test_the_preview_says_that_a_stored_town_is_kept_in_place_of_a_misspelt_one(desk, write):
    enrol(desk, "Kim King", "planning", home="Traralgon")
    merge = plan_people(desk, read_people(desk, write("Name,Quals,Town\nKim King,Planning,Taralgon\n")))
    assert (
        "The sheet's town looks misspelt, so the stored one is kept for Kim King (Traralgon)."
        in merge.warnings
    )
