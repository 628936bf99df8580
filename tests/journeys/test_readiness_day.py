from models.people.register import everyone
from models.readiness.outlook import load_outlook
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from tests.support.driver import at
from tests.support.feed_files import events, warning
from tests.support.making import DAY, decide, enrol, list_controller, moment, pdf_pages, seated

CORE = "IC2 operations aircraft-officer radio-operator planning resources management-support situation-and-analysis"
CORE += " public-information warnings-and-advice logistics"


def staffed(desk):
    desk.save_site(desk.site.replace(region="Hume"))
    list_controller(desk)
    for role in CORE.split():
        enrol(desk, f"First {role}", role)
    decide(desk)
    fill_roster(desk, DAY)


async def test_a_drop_out_at_0600(desk, open_desk):
    staffed(desk)
    enrol(desk, "Spare Boss", "IC2", home="Wangaratta", phone="0491 570 006")
    before = seated(desk)
    async with at(open_desk(moment("9 06:00"))) as officer:
        await officer.press("f5 o")
        officer.sees("Until when?", "Sat 10 Jan 08:00")
        await officer.press("ctrl+s")
        officer.sees(
            "out First IC2: has dropped out",
            "in Spare Boss, 0491 570 006, travel ~35 min",
            "The drop-out is recorded",
        )
        assert seated(desk) == before
        await officer.press("enter c")
        officer.sees("Spare Boss 0491 570 006 not asked")
        await officer.press("y escape")
        officer.sees("Spare Boss confirmed", "11 of 13 roles filled")
    assert seated(desk) == before | {("Hume 1", "incident-controller"): "Spare Boss"}


async def test_a_step_up_to_full_rechecks_all_22_seats(desk, open_desk):
    staffed(desk)
    enrol(desk, "Senior Boss", "IC3")
    async with at(open_desk(moment("9 11:00"))) as officer:
        await officer.press("f5 t u")
        officer.sees(
            "It adds 9 roles",
            "not qualified as Incident Controller at Level 3",
            "Intelligence (was only recommended)",
        )
        await officer.type("Fire at Longwood\nLee Fictional\n")
        officer.sees("Full (Positioned)", "Authorised by Lee Fictional")
        await officer.press("escape")
        officer.sees("10/22 roles, 11 required vacant")
        await officer.press("f enter")
    now = seated(desk)
    assert (now["Hume 1", "incident-controller"], now["Hume 1", "deputy-incident-controller"]) == (
        "Senior Boss",
        "First IC2",
    )
    assert all(now["Hume 1", role] == f"First {role}" for role in CORE.split()[1:])


async def test_the_1700_return_is_due_until_it_is_entered(desk, open_desk, tmp_path):
    staffed(desk)
    async with at(open_desk(moment("8 17:04"))) as officer:
        officer.sees("OVERDUE 4 min IMT return for Friday: Hume not yet entered")
        await officer.press("tab enter enter")
        await officer.type("Morgan Fictional\n\n")
        await officer.press("r p")
        await officer.answer(folder=tmp_path, name="return")
        await officer.press("ctrl+s f2")
        officer.sees("not yet entered")
        await officer.press("s enter enter enter")
        await officer.type("Jo\n\n\nAl\n\n")
        officer.sees("Told Al")
        await officer.press("f2")
        officer.sees("IMT return for Friday: entered")
        officer.sees_no("OVERDUE")
    text = " ".join(pdf_pages(tmp_path / "return.pdf"))
    assert all(
        each in text
        for each in ("Hume, Fri 9 Jan 2026", "3, bushfire", "With Morgan Fictional", "First planning")
    )


async def test_a_column_and_a_role_are_mapped_once(desk, write):
    sheet = write("Who,Tickets\nAl Fictional,Big Boss\n")
    async with at(desk) as officer:
        await officer.press("f6")
        await officer.type(f"i{sheet}\n")
        officer.sees("needs a column headed name", "Its first value is 'Al Fictional'")
        await officer.type("name\nqual\n")
        officer.sees("'Big Boss' is not a role")
        await officer.type("m\n\ninc\n")
        officer.sees("Al Fictional: Incident Controller L3")
        await officer.press("enter down")
        officer.sees("saved today")
        await officer.type(f"i{sheet}\n")
        officer.sees("0 added, 0 changed, 1 the same")
    assert everyone(desk)[0].qualifications[0].level == 3


async def test_the_week_grid_and_a_night_shift(desk):
    staffed(desk)
    enrol(desk, "A Night Owl", "planning")
    async with at(desk) as officer:
        await officer.press("f6 v n g")
        officer.sees("A Night Owl no night")
        await officer.press("f4 d down down down n")
        officer.sees("20:00-08:00", "It follows the baseline")
        await officer.press("ctrl+s f5 f")
    assert [name for (team, _), name in seated(desk).items() if team == "Hume 2"] == ["A Night Owl"]
    assert load_roster(desk, DAY).teams[1].finish == moment("10 08:00")


async def test_a_warning_is_rated_beside_its_text(desk, run, write):
    text = "Gusts of 120 km/h are likely on Friday."
    run("forecast", "import", write(events([], warning("Severe Weather Warning", "North East", text))))
    async with at(desk) as officer:
        officer.sees("Rate: Severe Weather Warning (Hume)", "▲ warning to rate")
        await officer.press("w enter")
        officer.sees(text, "Level 5 Gusts 120 km/h likely")
        assert load_outlook(desk, DAY).assessments["Hume"].span is None
        await officer.press("ctrl+s f2")
        officer.sees_no("Rate:")
    assert load_outlook(desk, DAY).assessments["Hume"].span == (5, 5)
