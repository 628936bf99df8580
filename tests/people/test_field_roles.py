"""Field roles are kept from a people list, found by a search, and checked when someone is given such a post."""

from datetime import date

import pytest

from models.documents.text import as_text
from models.overview.crews import briefing_with_doubts, field_role_advice
from models.people.field_roles import DRIVER, SECTOR_COMMANDER, TEAM_LEADER
from models.people.named import doubt_about_person
from models.people.people_sheet import read_people
from models.people.person import Person, Qualification
from models.people.qualifications import vocabulary_of
from models.people.register import directory, save_person
from models.teams.composition import set_units
from models.teams.convoy import Convoy, trip_of
from models.teams.follow_ups import follow_ups
from models.teams.naming import form_team
from models.teams.plan import Leg, Plan
from models.teams.replanning import save_plan
from models.teams.team import Team
from models.teams.tracking import set_leader, set_status
from models.teams.vehicles import Unit
from tests.support.driver import at
from tests.support.ringing import due_texts


def listed_as(desk, name, role, expires=None):
    save_person(desk, Person(name=name, qualifications=(Qualification(role=role, expires=expires),)))


@pytest.mark.parametrize(
    ("sheet", "kept"),
    [
        (
            "Name,Quals\nJo,STL; Div Comm; Planning\n",
            "Division Commander; Planning; Strike Team Leader",
        ),
        (
            "Name,Sector Commander,Crew Leader,Driver\nJo,Y,trainee,30/6/2027\n",
            "Driver until 2027-06-30; Sector Commander",
        ),
    ],
)
def test_a_sheet_keeps_its_field_roles(desk, tmp_path, sheet, kept):
    path = tmp_path / "people.csv"
    path.write_text(sheet)
    (jo,) = read_people(desk, path).people
    assert vocabulary_of(desk).write(jo.qualifications) == kept


def test_a_search_finds_those_who_hold_a_field_role(desk):
    listed_as(desk, "Jo", TEAM_LEADER)
    listed_as(desk, "Kim", SECTOR_COMMANDER)
    assert [each.name for each in directory(desk).search("STL")] == ["Jo"]


def test_a_role_is_doubted_only_once_the_list_gives_it_to_someone(desk):
    listed_as(desk, "Kim", SECTOR_COMMANDER)
    assert doubt_about_person(desk, "Kim", TEAM_LEADER) == ""
    listed_as(desk, "Jo", TEAM_LEADER)
    assert (
        doubt_about_person(desk, "Kim", TEAM_LEADER)
        == "The people list does not show Kim as a Strike Team Leader"
    )
    assert doubt_about_person(desk, "Jo", TEAM_LEADER) == ""
    assert doubt_about_person(desk, "A stranger", TEAM_LEADER) == ""


async def test_a_teams_card_warns_of_a_leader_whose_qualification_has_expired(desk):
    listed_as(desk, "Jo", TEAM_LEADER, expires=date(2025, 6, 30))
    form_team(desk, "strike-team", "Hume", "Jo")
    async with at(desk) as officer:
        await officer.press("f7 enter")
        officer.sees("Jo's Strike Team Leader qualification expired on 30 Jun 2025")


def test_a_driver_whose_qualification_has_expired_is_due_and_one_who_never_had_it_is_named(desk):
    listed_as(desk, "Bo", DRIVER, expires=date(2025, 6, 30))
    listed_as(desk, "Cy", TEAM_LEADER)
    team = form_team(desk, "strike-team", "Hume", "Cy")
    set_units(desk, team, "", [Unit(callsign="Colac Tanker", type="3.4", drivers=("Bo", "Cy", "A stranger"))])
    assert f"{team.name}: Bo's Driver qualification expired on 30 Jun 2025" in due_texts(desk)
    advice = field_role_advice(desk, desk.store.get(Team, team.id))
    assert list(advice) == [
        "The people list does not show Cy as a Driver",
        "Bo's Driver qualification expired on 30 Jun 2025",
    ]


async def test_the_vehicles_form_names_a_driver_who_is_not_fit_to_go(desk):
    listed_as(desk, "Bo", DRIVER, expires=date(2025, 6, 30))
    team = form_team(desk, "strike-team", "Hume", "Cy")
    set_units(desk, team, "", [Unit(callsign="Colac Tanker", type="3.4", drivers=("Bo",))])
    async with at(desk) as officer:
        await officer.press("f7 enter v")
        officer.sees("Colac Tanker", "Bo's Driver qualification expired on 30 Jun 2025")


def test_a_vehicles_phone_is_doubted_once_its_owner_has_left_the_crew(desk):
    save_person(desk, Person(name="Kate", phone="0491 570 006"))
    team = form_team(desk, "strike-team", "Hume", "Tom")
    for driver, advice in [
        ("Kate", []),
        ("Tom", ["Car's phone is listed as Kate's, who is not in its crew"]),
    ]:
        team = desk.store.get(Team, team.id)
        set_units(desk, team, "", [Unit(callsign="Car", type="3.4", drivers=(driver,), phone="+61491570006")])
        assert list(field_role_advice(desk, desk.store.get(Team, team.id))) == advice


def test_a_cab_card_warns_of_its_own_drivers_and_a_new_leader_at_the_incident_is_passed_on(desk):
    listed_as(desk, "Bo", DRIVER, expires=date(2025, 6, 30))
    team = form_team(desk, "strike-team", "Hume", "Cy")
    units = [Unit(callsign=f"Tanker {name}", type="3.4", drivers=(name,)) for name in ("Bo", "B")]
    set_units(desk, team, "", units)
    team = desk.store.get(Team, team.id)
    plan = Plan(origin="Benalla", legs=(Leg(to="Euroa"),))
    save_plan(desk, team, Convoy(team_id=team.id, number=1, plan=plan), plan, False)
    cards = briefing_with_doubts(desk, trip_of(desk, team)).attachments
    assert ["qualification expired" in as_text(card) for card in cards] == [True, False]

    set_status(desk, desk.store.get(Team, team.id), "at the incident", desk.clock.now())
    set_leader(desk, desk.store.get(Team, team.id), "Mia", "", False)
    waiting = [step.text for step in follow_ups(desk, desk.store.get(Team, team.id)).left]
    assert "Tell the crews, and whoever the team reports to, that Mia now leads" in waiting
