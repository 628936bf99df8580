"""Expected values are from the Central Utah Type 3 SOP of 2025."""

import re
from dataclasses import replace
from datetime import date, datetime, timedelta
from zipfile import ZipFile

import pytest

from models.backup.exporting import export_everything
from models.documents.issuing import stamped
from models.documents.text import as_text
from models.errors import InputError
from models.exchange import bundle
from models.exchange.hub import sync
from models.incidents import plan as plans
from models.incidents.control import SMEACS, transfer_control
from models.incidents.documents import notice_document, situation_report
from models.incidents.ics_records import activity_log
from models.incidents.incident import open_incident
from models.incidents.notifying import send_notice
from models.incidents.plan_document import plan_document
from models.incidents.structure import structure_of
from models.intake.withheld import Withheld
from models.logbook.log import add_entry, log_document, read_log
from models.overview.due import due_list
from models.overview.handover import handover_note
from models.overview.history import undo_last
from models.people.availability import set_day
from models.people.person import Person
from models.people.positions import composition
from models.people.qualifications import NotQualifiedError, vocabulary_of
from models.people.register import everyone, remove_people, save_person
from models.standing import callouts, documents, pool, staffing
from models.standing.doctrine import standing_rules
from models.standing.duties import duties
from models.standing.emergencies import Emergency, emergencies, notifications, report_of, save_emergency
from models.standing.rotation import on_call, periods, read_commanders, set_rotation
from models.standing.sample import load_sample_pool
from models.standing.team import load_team
from tests.support.playing import finish
from tests.support.sites import agreed, as_real_people, meet, packed, send

COMMANDERS = ["Avery Holt", "Blake Yazzie", "Casey Lund"]


def utah_time(text):
    return datetime.fromisoformat(f"2025-{text}-06:00")


@pytest.fixture
def ut(site):
    desk = site("Richfield", utah_time("05-20T10:00"), state="UT")
    load_sample_pool(desk, 2025)
    as_real_people(desk)
    start = date(2025, 5, 30)
    set_rotation(desk, start, date(2025, 9, 25), read_commanders(desk, COMMANDERS, start))
    return desk


def team(desk, number=0):
    return load_team(desk, periods(desk)[number].id)


def names(desk, number=0):
    return {key: person.name for key, person in team(desk, number).holders.items()}


def who(desk, name):
    return next(each for each in everyone(desk) if each.name == name)


def due(desk, at=None):
    desk.fixed_time = utah_time(at) if at else desk.fixed_time
    return {item.text: item.at and desk.clock.iso(item.at)[5:16] for item in due_list(desk)}


def put(desk, place, name, **more):
    return staffing.substitute(team(desk), team(desk).places[place], name and who(desk, name), **more)


def order(desk, at="06-03T14:00", ordered=True):
    desk.fixed_time = now = utah_time(at)
    staffing.fill(team(desk))
    details = {
        "name": "Canyon",
        "administrator": "Drew",
        "report_to": "Fillmore",
        "report_at": now + timedelta(hours=6),
    }
    return callouts.decide(team(desk), ordered=ordered, at=now, **details)


def hurt(desk, words=None, **details):
    return save_emergency(
        desk, Emergency(period_id=periods(desk)[0].id, at=desk.clock.now(), **details), words or {}
    )


def test_rotation_gives_the_2025_season(run, tmp_path):
    turns = run(
        "rotation",
        "--start",
        "2025-05-30",
        "--end",
        "2025-09-25",
        "--commander",
        "A",
        "--commander",
        "B",
        "--json",
    ).json
    assert [each["first_day"][5:] for each in turns] == [
        "05-30",
        "06-13",
        "06-27",
        "07-11",
        "07-25",
        "08-08",
        "08-22",
        "09-05",
        "09-19",
    ]
    assert turns[1] == {
        "commander": "B",
        "first_day": "2025-06-13",
        "last_day": "2025-06-26",
        "roster_due": "2025-06-11",
    }
    assert turns[-1] == {
        "commander": "A",
        "first_day": "2025-09-19",
        "last_day": "2025-09-25",
        "roster_due": "2025-09-17",
    }
    assert not (tmp_path / "desk.db").exists()


@pytest.mark.parametrize(
    ("start", "end", "name", "says"),
    [
        ("2025-05-31", "2025-09-25", "A", "--start: Sat 31 May 2025 is not a Friday"),
        ("2025-05-30", "2025-05-29", "A", "--end: This is before the start"),
        ("2025-05-30", "2125-09-25", "A", "Check the year"),
        ("2025-05-30", "2025-09-25", " ", "--commander: A commander's name is missing"),
    ],
)
def test_a_bad_rotation_is_refused(run, start, end, name, says):
    assert says in run("rotation", "--start", start, "--end", end, "--commander", name, code=2).stderr


def test_the_ten_core_seats_and_a_sites_own_qualification(ut):
    rules = composition(ut)
    core = [rules.positions[place.position].qualified_by[0] for place in rules.places.values() if place.core]
    assert core == ["ICT3", "SOF3", "OPS3", "TFLD", "TFLD", "PIO3", "LSC3", "PSC3", "FSC3", "COML"]
    ut.save_site(ut.site.replace(local_qualifications={"information": "Forest PAO", "safety": "Anyone"}))
    save_person(ut, Person(name="Pat", qualifications=vocabulary_of(ut).read_all("forest pao")))
    staffing.fill(team(ut))
    assert (names(ut)["information"], names(ut)["safety"]) == ("Pat", "Dana Ortiz")


@pytest.mark.parametrize("text", ["ICT3(T)", "DIVS T", "tfld-t", "PSC3 trainee"])
def test_a_trainees_mark_is_no_qualification(ut, text):
    with pytest.raises(NotQualifiedError):
        vocabulary_of(ut).read(text)


def test_codes_are_imported_from_a_matrix(run, write):
    run("init", "--site", "Richfield", "--state", "UT")
    run("people", "import", write("Name,ICT3,OPS3,TFLD\nPat,x,T,7/4/2030\n"))
    assert run("people", "list", "--json").json[0]["qualifications"] == [
        {"role": "ict3", "level": None, "expires": None},
        {"role": "tfld", "level": None, "expires": "2030-07-04"},
    ]


def test_everyone_qualified_can_be_entered_at_once(ut):
    for name, held in (("Pat", "ICT3; TFLD"), ("Sam", "DIVS")):
        save_person(ut, Person(name=name, qualifications=vocabulary_of(ut).read_all(held)))
    assert pool.enter_all_qualified(ut, pool.load_pool(ut, 2025)) == "Added 1 applicant to the 2025 pool"
    assert pool.load_pool(ut, 2025).applicants[who(ut, "Pat").id].qualified == ("commander", "division")


def test_the_seasons_dates_are_due_until_the_rotation_begins(ut):
    dates = [at[:5] for text, at in due(ut, "03-01T09:00").items() if not text.startswith(("Roster", "Ring"))]
    assert dates == ["03-31", "04-30", "05-05", "05-15", "05-25"]
    late, following = (text for text in due(ut, "05-30T09:00") if not text.startswith("Ring"))
    assert late.startswith("May 30 roster late")
    assert following.startswith("Roster for Fri Jun 13 to dispatch")


def test_the_handover_note_has_who_is_on_call_who_is_out_and_an_open_emergency(ut):
    order(ut)
    emergency = hurt(ut, {"patients": "Robin Fictional"})
    note = handover_note(ut)
    (section,) = (each for each in note.sections if each.heading == "Standing teams")
    text = as_text(replace(note, sections=[section]))
    for words in ("Avery Holt", "Blake Yazzie", "Canyon", emergency.name, "Dispatch lacks the roster"):
        assert words in text
    assert "Casey Lund" not in text, "only the period on call and the next are handed over"
    assert "Robin Fictional" not in as_text(note)


def test_a_site_with_no_standing_team_hands_none_over(desk):
    assert "Standing teams" not in as_text(handover_note(desk))


def test_the_fill_takes_the_local_pool_then_the_rest_of_it_then_outsiders(ut):
    save_person(ut, Person(name="Aaron Outsider", qualifications=vocabulary_of(ut).read_all("SOF3; GISS")))
    for expected in ("Dana Ortiz", "Eli Sorensen", "Aaron Outsider"):
        staffing.fill(team(ut))
        assert names(ut)["safety"] == expected
        put(ut, "safety", None, declined=True)
    assert "Nobody qualified is free for Safety" in staffing.fill(team(ut))
    assert "gis" not in names(ut)


def test_the_fill_passes_over_the_unavailable_and_a_team_that_is_still_out(ut):
    set_day(ut, who(ut, "Dana Ortiz"), date(2025, 6, 11), "no")
    order(ut, "06-10T09:00")
    assert names(ut)["safety"] == "Eli Sorensen"
    staffing.fill(team(ut, 1))
    assert names(ut, 1)["safety"] == "Dana Ortiz"
    assert not set(names(ut).values()) & set(names(ut, 1).values())


def test_the_minute_after_midnight_is_the_incoming_commanders(ut):
    for at, first in (("06-12T23:59", date(2025, 5, 30)), ("06-13T00:00", date(2025, 6, 13))):
        ut.fixed_time = utah_time(at)
        assert on_call(ut).first_day == first


def test_a_late_roster_makes_the_fmo_the_contact(ut):
    assert (
        due(ut, "05-28T23:59")["Roster for Fri May 30 to dispatch (IX): Avery Holt's team"] == "05-28T23:59"
    )
    assert "May 30 roster late: contact FMO Robin Ames 435-555-0190" in due(ut, "05-29T00:00")
    staffing.send_roster(team(ut), "Dispatch", ut.clock.now())
    assert team(ut).contact == "Avery Holt 435-555-0110"


def test_substituting_a_commander_changes_one_period_and_leaves_reminders(ut):
    staffing.fill(team(ut))
    staffing.send_roster(team(ut), "Dispatch", ut.clock.now())
    put(ut, "commander", "Blake Yazzie")
    assert [names(ut, n)["commander"] for n in range(9)] == ["Blake Yazzie", *(COMMANDERS * 3)[1:]]
    assert "Blake Yazzie replaces Avery Holt" in as_text(documents.roster_document(team(ut)))
    assert {
        "Give dispatch the updated roster for Fri May 30 (X)",
        "Brief Blake Yazzie: Incident Commander, in place of Avery Holt (X)",
    } <= due(ut).keys()
    undo_last(ut.store)
    assert (names(ut)["commander"], team(ut).changed) == ("Avery Holt", False)


def test_a_new_rotation_keeps_earlier_periods_and_never_drops_a_team_that_was_ordered(ut):
    order(ut)
    set_rotation(ut, date(2025, 6, 20), date(2025, 7, 3), [who(ut, "Casey Lund")])
    assert [each.last_day for each in periods(ut)] == [date(2025, 6, 12), date(2025, 6, 19), date(2025, 7, 3)]
    with pytest.raises(InputError, match="already been called on"):
        set_rotation(ut, date(2025, 5, 23), date(2025, 7, 3), [who(ut, "Casey Lund")])


def test_trainees_come_in_order_beside_a_trainer_until_signed_off(ut):
    with pytest.raises(InputError, match="beside a qualified trainer"):
        put(ut, "plans-trainee", "Val Jensen", reason="Please")
    staffing.fill(team(ut))
    assert names(ut)["plans-trainee"] == "Val Jensen"
    assert "Val Jensen has no trainer, and stands down" in put(
        ut,
        "plans",
        "Quinn Salas" if "Quinn Salas" not in names(ut).values() else "Reese Tanner",
        reason="Nobody else",
    )
    said = pool.sign_off(
        ut, pool.load_pool(ut, 2025), who(ut, "Val Jensen"), "plans", "PSC3", date(2025, 5, 19), "Noel"
    )
    assert said == "Signed off Val Jensen as PSC3, committed until Wed May 19 2027"
    now = pool.load_pool(ut, 2025)
    assert [each.name for each in now.trainees("plans")] == ["Wren Adair"]
    assert who(ut, "Val Jensen") in now.qualified("plans")
    assert [bool(pool.commitments(ut, year)) for year in (2027, 2028)] == [True, False]


def test_a_trainee_out_of_turn_or_not_local_needs_a_reason(ut):
    put(ut, "plans", "Noel Vigil")
    with pytest.raises(InputError, match="comes after Val Jensen"):
        put(ut, "plans-trainee", "Wren Adair")
    pool.move_trainee(ut, pool.load_pool(ut, 2025), "plans", who(ut, "Wren Adair"), -1)
    put(ut, "plans-trainee", "Wren Adair")
    pool.apply(ut, pool.load_pool(ut, 2025), who(ut, "Val Jensen"), {"finance": "trainee"}, local=False)
    staffing.fill(team(ut))
    with pytest.raises(InputError, match="the IC and AA must agree"):
        put(ut, "finance-trainee", "Val Jensen")


def test_one_person_given_two_places_by_two_sites_is_on_the_due_list(ut, site):
    meet(ut, other := site("Moab", ut.fixed_time, state="UT"))
    put(ut, "operations", "Gale Nielsen")
    put(other, "division", "Gale Nielsen")
    meet(ut, other)
    assert "Gale Nielsen, Operations for Fri May 30: is also Division 1" in due(ut)


def test_removing_a_person_empties_their_place(ut):
    remove_people(ut, [who(ut, "Avery Holt")])
    assert team(ut).commander is None
    undo_last(ut.store)
    assert names(ut) == {"commander": "Avery Holt"}


def test_not_ordering_the_team_owes_a_courtesy_call(ut):
    made = order(ut, ordered=False)
    assert [text for text in due(ut) if "Canyon" in text] == [
        "Canyon: courtesy call to the on-call commander (IV)"
    ]
    finish(ut, callouts.first_steps(team(ut), made))
    assert not [text for text in due(ut) if "Canyon" in text]


def test_a_mobilizations_clocks(ut):
    made, crew = order(ut), team(ut)
    assert due(ut)["Canyon: 16 not yet ready to mobilize (IX)"] == "06-03T18:00"
    with pytest.raises(InputError, match="needs a resource order"):
        callouts.check_in(
            crew,
            made,
            crew.commander,
            callouts.check_ins(crew, made)[crew.commander.id].replace(arrived_at=made.at),
        )
    with pytest.raises(InputError, match="in-briefing"):
        callouts.take_command(crew, made, made.at, date(2025, 6, 4))
    finish(ut, callouts.first_steps(crew, made))
    callouts.take_command(crew, made, utah_time("06-03T20:00"), date(2025, 6, 4))
    found = due(ut, "06-05T09:00")
    assert found["Canyon: 14-day limit ends Tue Jun 17 (App. A)"] == "06-17T23:59"
    assert [at for text, at in found.items() if "ICS 209" in text] == ["06-04T18:00", "06-05T18:00"]


def test_the_team_in_command_is_its_incidents_structure_and_tour(ut):
    fire = open_incident(
        ut, name="Canyon", reported=ut.clock.now(), potential="high", consequence="high", contain_hours=99
    )
    made = order(ut)
    finish(ut, callouts.first_steps(team(ut), made))
    callouts.take_command(team(ut), made, made.at, date(2025, 6, 4))
    assert due(ut)["Canyon: a written plan (App. B)"] is None
    draft = plans.start_draft(ut, fire)
    assert "Tue Jun 17" in draft.content.tour
    text = as_text(plan_document(ut, fire, draft))
    assert "Dana Ortiz" in text and "Harper Tso" in text


def test_the_pre_order_and_the_agenda(ut):
    made = order(ut)
    assert [each.quantity for each in made.pre_order] == [2, 2, 1, 4, 1, 1, 1, 2, 6, 1, 1, 4, 15, 1, 1, 1, 1]
    (_, agenda), *_ = documents.agenda_document(team(ut), made).tables
    speakers = "Plans Plans Plans Operations Plans Safety Logistics Finance Information Plans Agency Incident"
    assert [row[1].split()[0] for row in agenda.rows] == speakers.split()


STAFF = "commander plans logistics operations finance information"


@pytest.mark.parametrize(
    ("severity", "night", "roles"),
    [
        ("green", False, "safety medical"),
        ("green", True, "medical safety"),
        *((each, False, f"safety medical {STAFF} aviation") for each in ("yellow", "red", "unknown")),
        *((each, True, f"medical safety {STAFF}") for each in ("yellow", "red", "unknown")),
        *(("purple", night, "safety commander logistics security plans") for night in (False, True)),
    ],
)
def test_who_is_notified(ut, severity, night, roles):
    staffing.fill(team(ut))
    put(ut, "aviation", "Casey Lund", reason="A pilot")
    calls = notifications(team(ut), hurt(ut, severity=severity, night=night))
    on_the_team = {key: step for key, step in calls.steps.items() if step.clause == "App. D"}
    assert [key.split()[0] for key in on_the_team] == roles.split()
    assert all(step.phone.startswith("435-555") for step in on_the_team.values())


def test_a_vacant_roles_calls_and_duties_go_to_the_commander(ut):
    it = hurt(ut, severity="green")
    assert [str(step) for step in notifications(team(ut), it).steps.values()] == [
        "Safety: vacant, so Avery Holt, 435-555-0110"
    ]
    holders = {holder.role: holder.names for holder, _ in duties(team(ut), "during", it.id)}
    assert (holders["liaison"], holders["dispatch"]) == ("vacant, so Avery Holt", "")


@pytest.mark.parametrize(
    ("kind", "owed"), [("injury", None), ("entrapment", "05-21T10:00"), ("fatality", "05-21T10:00")]
)
def test_the_24_hour_report(ut, kind, owed):
    hurt(ut, kind=kind, severity="red")
    assert due(ut).get(f"Red {kind}: 24-hour report to NICC (App. D)") == owed
    assert due_list(ut)[0].text.startswith("Red")


def leaks(desk):
    return "Zeb" in repr(bundle.unseal(packed(desk), b"").links) + repr(
        bundle.unseal(packed(desk), b"").heads
    )


def test_names_are_held_until_both_approve(ut, site):
    it, other = hurt(ut, {"complaint": "Zeb was hit by a snag"}), site("Moab", ut.fixed_time, state="UT")

    def printed():
        return as_text(documents.emergency_document(team(ut), it))

    assert "Zeb" not in printed()
    it = save_emergency(
        ut,
        it,
        {"patients": "Zeb Núñez", "identifiers": "Crew 7", "transport": "Crew-7 drives NUNEZ"},
        commander_approval="Avery",
    )
    assert "[withheld] was hit by a snag" in printed() and "[withheld] drives [withheld]" in printed()
    for text in ("zeb nunez is in the ambulance", "Núñez, Zeb is stable", "Nunez's wife rang"):
        with pytest.raises(InputError, match="names a patient"):
            add_entry(ut, text)
    assert not leaks(ut)
    send(ut, other)
    with pytest.raises(InputError, match="not at this site"):
        save_emergency(other, emergencies(other)[0], {}, administrator_approval="Drew")
    it = save_emergency(ut, it, {}, administrator_approval="Drew")
    meet(ut, other)
    assert leaks(ut) and "Zeb Núñez" in printed() and agreed(ut, other) == []
    assert report_of(other, emergencies(other)[0])["patients"] == "Zeb Núñez"
    add_entry(ut, "Zeb Núñez is in the hospital")
    it = save_emergency(ut, it, {"patients": "Zeb Núñez; Yan Second"})
    assert not it.approved and "Second" not in printed() + repr(bundle.unseal(packed(ut), b"").links)


def test_names_stay_off_the_hub(ut, site, hub):
    hurt(ut, {"patients": "Zeb Núñez"})
    other = site("Moab", ut.fixed_time, state="UT")
    sync(ut, hub)
    sync(other, hub)
    assert len(emergencies(other)) == 1 and b"Zeb" not in other.path.read_bytes()


def test_a_bundle_without_contacts_has_no_number(ut):
    order(ut)
    finish(ut, notifications(team(ut), hurt(ut)))
    parcel = bundle.unseal(packed(ut, without=frozenset({"contacts"})), b"")
    assert "435-555" not in repr(parcel.links) + repr(parcel.heads)


@pytest.mark.parametrize(("state", "printed"), [("UT", True), ("VIC", False)])
def test_the_conduct_statement_and_ics_terms_are_in_the_plan(site, state, printed):
    desk = site("Centre", state=state)
    fire = open_incident(
        desk, name="Fire", reported=desk.clock.now(), potential="high", consequence="high", contain_hours=9
    )
    text = as_text(plan_document(desk, fire, plans.start_draft(desk, fire)))
    assert ("harassment" in text, "Incident Commander" in text, "Controller" not in text) == (printed,) * 3


def test_the_replacement_guide(ut):
    cases = {each.item: each for each in standing_rules(ut).replacement.cases}
    own = cases["Employee's personal property"]
    assert "SF-91" in cases["Government vehicle, accident or damage"].form
    assert cases["Durable or accountable, cache (NFES)"].form == "OF-289, then OF-315"
    assert "AD-382" in own.form and "home unit" in own.approver


def test_every_duty_fits_a_line_at_80_columns(ut):
    for phase in ("once", "daily", "before", "during"):
        assert (
            max(len(step.text) for _, each in duties(team(ut), phase, "x") for step in each.steps.values())
            <= 65
        )


def in_command(desk):
    fire = open_incident(
        desk,
        name="Canyon",
        reported=desk.clock.now(),
        potential="high",
        consequence="high",
        contain_hours=99,
        controller="Avery Holt",
    )
    made = order(desk)
    finish(desk, callouts.first_steps(team(desk), made))
    callouts.take_command(team(desk), made, made.at, date(2025, 6, 4))
    return fire, callouts.callouts(desk)[0]


def test_the_rosters_division_supervisors_are_the_incidents_and_follow_a_substitution(ut):
    fire, _ = in_command(ut)
    seats = [
        key for key, place in team(ut).places.items() if place.position == "division" and not place.beside
    ]

    def supervisors():
        return [(each.name, each.commander) for each in structure_of(ut, fire).divisions]

    assert supervisors() == [("A", names(ut)[seats[0]]), ("B", names(ut)[seats[1]])]
    put(ut, seats[0], None)
    assert [commander for _, commander in supervisors()] == [names(ut)[seats[1]]]


def test_a_team_is_not_released_while_it_commands_an_open_fire(ut):
    fire, callout = in_command(ut)
    with pytest.raises(InputError, match="Avery Holt still commands Canyon, which is going"):
        callouts.release(team(ut), callout, ut.clock.now())
    transfer_control(ut, fire, incoming="Local IC", at=ut.clock.now(), briefing=dict.fromkeys(SMEACS, "nil"))
    assert "is released" in callouts.release(team(ut), callout, ut.clock.now())


@pytest.mark.parametrize(
    ("severity", "kind", "is_called"),
    [
        ("green", "injury", False),
        ("yellow", "injury", False),
        ("red", "injury", True),
        ("unknown", "injury", True),
        ("purple", "other", True),
        ("green", "fatality", True),
    ],
)
def test_the_agency_administrator_is_told_of_a_serious_injury_or_a_fatality(ut, severity, kind, is_called):
    made = order(ut)
    emergency = Emergency(
        period_id=made.period_id, callout_id=made.id, at=made.at, severity=severity, kind=kind
    )
    steps = [step for step in notifications(team(ut), emergency).steps.values() if step.clause == "II"]
    assert [step.text for step in steps] == (
        [f"Agency Administrator: {made.administrator}"] if is_called else []
    )


def test_a_new_commander_does_not_rewrite_a_period_that_has_begun(ut):
    ut.fixed_time = utah_time("07-01T10:00")
    start = date(2025, 5, 30)
    with pytest.raises(InputError, match="already begun under another commander"):
        set_rotation(ut, start, date(2025, 9, 25), read_commanders(ut, COMMANDERS[::-1], start))
    assert team(ut).commander.name == "Avery Holt"


def test_a_patients_and_a_crews_names_are_in_no_output_until_they_are_approved(ut, site, run, tmp_path):
    fire, callout = in_command(ut)
    now = ut.clock.now()
    add_entry(ut, "KOWALCZYK of Lone Peak is down", incident_id=fire.id)
    warning = {"kind": "Safety alert", "sender": "Avery Holt", "recipients": ["All"], "at": now}
    notice = send_notice(ut, fire, text="A snag hit Jake, near E-412", **warning)
    plans.edit_draft(ut, plans.start_draft(ut, fire), safety="Learn from Jake's accident")
    add_entry(ut, "The wind will turn at 15:00")
    words = {"patients": "Jake Kowalczyk Jr.", "identifiers": "Lone Peak Hotshots; Engine 412"}
    emergency = save_emergency(
        ut, Emergency(period_id=callout.period_id, callout_id=callout.id, at=now), words
    )
    for text in ("Kowalczyk is stable", "jake is stable", "Lone Peak stood down", "engine412 is back"):
        with pytest.raises(InputError, match="not yet approved"):
            add_entry(ut, text)
        with pytest.raises(InputError, match="not yet approved"):
            send_notice(ut, fire, text="Take care", action=text, **warning)

    def outputs():
        papers = [
            handover_note(ut),
            log_document(ut, read_log(ut), "All"),
            notice_document(ut, fire, notice),
            plan_document(ut, fire, plans.plan_in(ut, fire, "draft")),
            activity_log(ut, fire),
            situation_report(ut, fire),
            documents.emergency_document(team(ut), emergency),
        ]
        texts = [as_text(stamped(ut, paper, 1)) for paper in papers]
        texts.append(repr(bundle.unseal(packed(ut), b"")))
        export_everything(ut, tmp_path / "all.zip")
        with ZipFile(tmp_path / "all.zip") as archive:
            texts.append(b"".join(map(archive.read, archive.namelist())).decode())
        texts += [run("--db", ut.path, "log", "list", *flags).stdout for flags in ([], ["--json"])]
        # A record's id may hold "e-412" by chance, but never with a capital.
        return [re.findall(r"(?i:jake|kowalczyk|lone peak)|E-412", text) for text in texts]

    assert [found for found in outputs() if found] == []
    other = site("Other", now, state="UT")
    send(ut, other)
    assert "The wind will turn at 15:00" in [line.text for line in read_log(other)]
    emergency = save_emergency(
        ut, emergency, {}, commander_approval="Avery Holt", administrator_approval="Drew"
    )
    assert all(outputs())
    send(ut, other)
    assert "KOWALCZYK of Lone Peak is down" in [line.text for line in read_log(other)]


def test_a_namesakes_whole_name_and_everyday_words_are_not_masked():
    withheld = Withheld(["Will Ortíz-Green Jr."], namesakes=["Dana Ortiz"])
    text = "Dana Ortiz will drive Will Ortiz, green to Jr. High"
    assert withheld.mask(text) == "Dana Ortiz will drive [withheld], green to Jr. High"
