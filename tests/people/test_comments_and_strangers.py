"""A comment that plainly gives hours limits the offer, and a misspelt name can be put right on screen."""

import os
from datetime import timedelta

import pytest

from models.errors import InputError
from models.people.availability import Availability, record_availability, set_day, summarise
from models.people.availability_sheet import read_availability
from models.people.register import everyone
from models.teams.vehicles import read_vehicles
from tests.support.driver import at
from tests.support.making import DAY, enrol, moment


@pytest.mark.parametrize(
    ("answer", "comment", "shown"),
    [
        ("yes", "must leave by 4pm", "08-16"),
        ("day", "Have to finish at 15:30.", "08-15"),
        ("yes", "only until 1400", "08-14"),
        ("day", "Can’t start until 10am", "10-20"),
        ("day", "not before 11:00", "11-20"),
        ("day", "must leave by 10pm", "day"),
        ("yes", "must leave by 4", "yes"),
        ("yes", "must leave by 4pm on Saturday", "yes"),
        ("yes", "must leave by 4pm?", "yes"),
        ("yes", "until 99:00", "yes"),
        ("no", "until 4pm", "no"),
    ],
)
def test_a_comment_limits_the_hours_only_where_it_plainly_gives_them(desk, write, answer, comment, shown):
    enrol(desk, "Sam Fictional", "planning")
    path = write(f"name,Fri 9 Jan,comment\nSam Fictional,{answer},{comment}\n")
    sheet = read_availability(desk, path, everyone(desk))
    assert summarise(desk, sheet.spans, DAY) == shown
    assert ("limit each day of their row" in " ".join(sheet.notes)) == ("-" in shown)


async def test_a_suggested_name_can_be_accepted_in_the_preview(desk, write):
    enrol(desk, "Ida Fictional", "planning")
    samantha = enrol(desk, "Samantha Fictional", "planning")
    path = write("name,Fri 9 Jan\nIda Fictional,yes\nSamanta Fictional,no\n")
    async with at(desk) as officer:
        await officer.press("f6 v i")
        await officer.type(f"{path}\n")
        await officer.finish_work()
        officer.sees("did you mean Samantha Fictional?")
        await officer.press("o ctrl+s")
        await officer.finish_work()
        officer.sees("availability for 2 people")
        await officer.press("enter")
        await officer.finish_work()
    assert {span.available for span in desk.store.find(Availability, person_id=samantha.id)} == {False}


def test_a_misspelt_station_is_queried_and_a_brigade_that_is_no_town_is_not(desk, write):
    path = write("callsign,type,station\nTanker 1,LT,Wangarata\nTanker 2,LT,District HQ\n")
    notes = read_vehicles(desk, path).notes
    assert [note for note in notes if "town" in note] == [
        "line 2: 'Wangarata' is not a known town. Did you mean Wangaratta?"
    ]


@pytest.mark.parametrize(
    ("saved", "answer", "note"),
    [
        ("8 15:00", "no", "have since said that they cannot"),
        ("8 17:00", "yes", "Check that it is their latest"),
    ],
)
def test_a_sheet_overturns_a_no_only_if_it_is_newer_and_says_so_either_way(desk, write, saved, answer, note):
    sam = enrol(desk, "Sam Fictional", "planning")
    set_day(desk, sam, DAY, "no")
    path = write("name,Fri 9 Jan,Sat 10 Jan\nSam Fictional,yes,day\n")
    os.utime(path, (moment(saved).timestamp(),) * 2)
    sheet = read_availability(desk, path, everyone(desk))
    record_availability(desk, sheet.spans, "")
    stored = desk.store.find(Availability)
    assert [summarise(desk, stored, day) for day in (DAY, DAY + timedelta(1))] == [answer, "day"]
    assert note in sheet.notes[0] and sheet.notes[0].endswith("Sam Fictional (Fri).")


@pytest.mark.parametrize("hours", ["8-2", "9-5", "10-4", "8:30-2:30", "8am-2"])
def test_hours_that_could_end_by_day_or_by_night_are_asked_about(desk, write, hours):
    enrol(desk, "Sam Fictional", "planning")
    with pytest.raises(InputError, match="the next morning"):
        read_availability(desk, write(f"name,Fri 9 Jan\nSam Fictional,{hours}\n"), everyone(desk))


@pytest.mark.parametrize(("hours", "long"), [("8-2pm", 6), ("8-11", 3), ("20-8", 12), ("08:00-02:00", 18)])
def test_hours_that_say_their_half_of_the_day_are_taken(desk, write, hours, long):
    enrol(desk, "Sam Fictional", "planning")
    [span] = read_availability(desk, write(f"name,Fri 9 Jan\nSam Fictional,{hours}\n"), everyone(desk)).spans
    assert span.end - span.start == timedelta(hours=long)
