import sqlite3
import struct
import zlib
from contextlib import closing
from datetime import timedelta

import pytest

from models.documents.issuing import save, stamped
from models.errors import ConflictError, InputError
from models.incidents import acknowledging, control, distribution, documents, notifying
from models.incidents import plan as plans
from models.incidents.assigning import assign
from models.incidents.content import differences
from models.incidents.incident import Incident, open_incident, set_status, update_incident
from models.incidents.plan_document import plan_document, sector_extract
from models.logbook.attachments import read_attachment
from models.logbook.checklists import tick
from models.overview.due import due_list
from models.readiness.outlook import load_outlook
from models.roster.staffing import fill_roster
from models.teams.naming import form_team
from tests.support.making import DAY, NOW, decide, enrol, moment, pdf_pages

BRIEFING = dict.fromkeys(control.SMEACS, "nil")


def png(width=4, height=3):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    head = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", head)
        + chunk(b"IDAT", zlib.compress((b"\0" + b"\x80" * width) * height))
        + chunk(b"IEND", b"")
    )


@pytest.fixture
def fire(desk):
    """Gives the incident as it now stands."""
    details = {"potential": "high", "consequence": "high", "contain_hours": 24, "controller": "Kit"}
    key = open_incident(
        desk,
        name="Longwood",
        reported=moment("8 14:00"),
        sectors=[{"name": "North", "channel": "231"}],
        **details,
    ).id
    return lambda: desk.store.get(Incident, key)


def due(desk):
    return {item.text.removeprefix("Longwood: "): item.when(desk.clock) for item in due_list(desk)}


def authorised(desk, fire, by="Kit", next_period=False, significant=False, **changes):
    plans.edit_draft(
        desk,
        plans.start_draft(desk, fire(), next_period),
        **{"objective": "Hold it", "strategies": [{"text": "Flank it"}]} | changes,
    )
    draft = plans.plan_in(desk, fire(), "draft")
    plans.authorise(
        desk,
        fire(),
        draft,
        plans.as_it_stands(desk, fire(), draft),
        by,
        NOW,
        despite=True,
        significant=significant,
    )
    return plans.plans_of(desk, fire())[-1]


@pytest.mark.parametrize(
    ("options", "plan"),
    [
        ("low 3.9", "log-entry"),
        ("low 4", "summary"),
        ("medium 1", "summary"),
        ("high 100", "summary"),
        ("low 1 --consequence medium", "summary"),
        ("medium 1 --consequence low", "summary"),
        ("low 1 --major", "full"),
    ],
)
def test_which_plan_by_when(run, options, plan):
    potential, hours, *more = options.split()
    found = run(
        "incident",
        "open",
        "A",
        "--reported",
        "1420",
        "--potential",
        potential,
        "--contain-hours",
        hours,
        *more,
        "--json",
    ).json
    assert (found["plan"], found["summary_due"]) == (
        plan,
        None if plan == "log-entry" else "2026-01-08T18:20:00+11:00",
    )


@pytest.mark.parametrize(
    ("reported", "summary"),
    [
        ("2025-10-05 00:30", "2025-10-05T05:30:00+11:00"),
        ("2025-04-06T00:30+11:00", "2025-04-06T03:30:00+10:00"),
    ],
)
def test_four_hours_is_elapsed_time(run, reported, summary):
    assert (
        run(
            "incident",
            "open",
            "A",
            "--reported",
            reported,
            "--potential",
            "high",
            "--contain-hours",
            9,
            "--json",
        ).json["summary_due"]
        == summary
    )


@pytest.mark.parametrize(("contained", "asked"), [(None, True), ("8 17:59", False), ("8 18:00", True)])
def test_an_incident_that_outlasts_four_hours_is_asked_for_the_summary(desk, open_desk, contained, asked):
    small = open_incident(
        desk,
        name="Longwood",
        reported=moment("8 14:00"),
        potential="low",
        consequence="low",
        contain_hours=2,
        controller="Kit",
        strategy="Direct attack",
    )
    if contained:
        set_status(desk, small, "contained", moment(contained))
    assert due(open_desk(moment("8 18:10"))).get("outlasted its log entry; IAP Summary (1.4.1)") == (
        "OVERDUE 10 min" if asked else None
    )


@pytest.mark.parametrize(
    ("level", "rank", "refusal"),
    [
        (2, "senior urban officer", ""),
        (2, "Senior Rural Operations Officer", ""),
        (2, "Station Officer", r"3\.3\(a\)"),
        (3, "Senior Urban Officer", r"3\.4\(a\)"),
        (3, "Assistant Commissioner", ""),
    ],
)
def test_who_may_reclassify_in_queensland(desk, fire, level, rank, refusal):
    desk.save_site(desk.site.replace(state="QLD"))
    update_incident(desk, fire(), "", level=level - 1)
    if refusal:
        with pytest.raises(InputError, match=refusal):
            control.reclassify(desk, fire(), level, "Lee", rank, True, NOW)
    else:
        control.reclassify(desk, fire(), level, "Lee", rank, True, NOW)
    assert fire().level == level - bool(refusal)


def test_elsewhere_the_ranks_are_the_sites_own_and_the_controller_is_consulted(desk, fire):
    desk.save_site(desk.site.replace(level_2_ranks="Commander, District Officer"))
    for level, rank, consulted, refusal in (
        (2, "Senior Urban Officer", True, "a site setting"),
        (2, "Commander", False, r"3\.3\(b\)"),
        (3, "Commander", True, "one level"),
    ):
        with pytest.raises(InputError, match=refusal):
            control.reclassify(desk, fire(), level, "Lee", rank, consulted, NOW)


def test_control_passes_to_a_centre_only_when_it_is_ready(desk, fire):
    def transfer(name, state, briefing=BRIEFING):
        return control.transfer_control(
            desk,
            fire(),
            incoming=name,
            at=NOW,
            briefing=briefing,
            at_centre=True,
            to_operations=fire().level == 2,
            centre="Benalla",
            centre_state=state,
        )

    update_incident(desk, fire(), "", level=2, point="The lookout")
    with pytest.raises(InputError, match=r"3\.2\(f\)"):
        transfer("Lou", "requested")
    with pytest.raises(InputError, match="needs its Safety"):
        transfer("Lou", "established", BRIEFING | {"safety": ""})
    made = transfer("Lou", "established")
    assert (fire().controller, fire().operations_officer, dict(fire().places())["Operations point"]) == (
        "Lou",
        "Kit",
        "The lookout",
    )
    assert [step.clause for step in control.telling(desk, fire(), made).left] == ["3.3(h)"] * 2
    update_incident(desk, fire(), "", level=3, divisions=[{"name": "East", "point": "The hall"}])
    with pytest.raises(InputError, match=r"3\.4\(d\)"):
        transfer("Max", "established")
    assert (
        "Operations point" not in dict(fire().places())
        and dict(fire().places())["Division point, East"] == "The hall"
    )


def test_two_desks_cannot_both_take_control_and_a_transfer_cannot_be_backdated(desk, fire, open_desk):
    seen = fire()
    control.transfer_control(open_desk(), seen, incoming="Lou", at=NOW, briefing=BRIEFING)
    with pytest.raises(ConflictError):
        control.transfer_control(desk, seen, incoming="Max", at=NOW, briefing=BRIEFING)
    with pytest.raises(InputError, match="before"):
        control.transfer_control(desk, fire(), incoming="Max", at=moment("8 15:00"), briefing=BRIEFING)
    assert [(each.outgoing, each.incoming) for each in control.transfers(desk, fire())] == [("Kit", "Lou")]


def test_a_readiness_team_takes_an_incident_and_the_region_loses_it_until_it_closes(desk, fire, open_desk):
    enrol(desk, "Boss", "IC2")
    enrol(desk, "Pat", "planning")
    decide(desk)
    fill_roster(desk, DAY)
    later = open_desk(moment("9 09:00"))
    ((team, boss),) = control.teams_that_could_take(later, fire())
    control.transfer_control(
        later, fire(), incoming=boss.name, at=moment("9 09:00"), briefing=BRIEFING, imt=team
    )
    assert "Readiness has lost Hume 1 to Longwood: decide again" in due(later)
    chart = documents.structure_of(later, fire())
    assert chart.top[0] == ("Incident Controller", "Boss") and any(
        ("Planning", "Pat") in posts for posts in chart.branches
    )
    assert [each.lost for each in decide(later)] == [True, False]
    set_status(later, fire(), "closed", moment("9 09:00"))
    assert not any(each.lost for each in load_outlook(later, DAY).teams("Hume"))


def test_only_the_current_controller_authorises(desk, fire):
    control.transfer_control(desk, fire(), incoming="Lou", at=NOW, briefing=BRIEFING)
    with pytest.raises(InputError, match=r"Only Lou, the Incident Controller, can authorise this \(4\.1\)"):
        authorised(desk, fire, by="Kit")


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE plan SET status = 'current'",
        "UPDATE plan SET content = '{}'",
        "UPDATE plan SET status = 'draft'",
        "DELETE FROM plan",
    ],
)
def test_the_database_keeps_one_plan_current_and_authorised_plans_frozen(desk, fire, statement):
    authorised(desk, fire)
    authorised(desk, fire, objective="Contain it")
    assert [each.status for each in plans.plans_of(desk, fire())] == ["superseded", "current"]
    with closing(sqlite3.connect(desk.path)) as connection, pytest.raises(sqlite3.IntegrityError):
        connection.execute(statement)


def test_an_authorised_plan_keeps_its_structure_and_the_next_period_shows_its_differences(desk, fire):
    first = authorised(desk, fire)
    assert [(net.who, net.channel) for net in first.content.nets] == [("Sector North", "231")]
    assign(desk, fire(), form_team(desk, "strike-team", "Hume", "Al"), None, fire().sectors[0].id)
    assert plans.as_it_stands(desk, fire(), first).structure.sectors[0].resources == ()
    second = authorised(desk, fire, next_period=True, objective="Contain it")
    assert (second.content.start, second.content.end) == (
        first.content.end,
        first.content.end + timedelta(hours=12),
    )
    changed = {label: now for label, _, now in differences(first.content, second.content, desk.clock)}
    assert set(changed) == {"Period starts", "Period ends", "Objective", "Sectors"}
    assert "Strike Team Hume 001" in changed["Sectors"][0]


def test_old_copies_and_missing_acknowledgements_stay_due(desk, fire):
    assert due(desk)["IAP Summary (1.4.1)"] == "18:00 in 1 h 48"
    distribution.give(desk, fire(), authorised(desk, fire), "Sector North")
    second = authorised(desk, fire, significant=True, objective="Contain it")
    assert {"1 holding an old plan (5.1)", "tell everyone what v2 changes (6)"} <= set(due(desk))
    distribution.give(desk, fire(), second, "sector north")
    notice = notifying.send_notice(
        desk, fire(), kind="Red Flag Warning", text="Wind change", sender="Kit", recipients=["A", "B"], at=NOW
    )
    tick(desk, acknowledging.acknowledgements(desk, fire(), notice), "A")
    assert [text for text in due(desk) if "IMT return" not in text] == [
        "1 to acknowledge Red Flag Warning 1",
        "plan v2 gives no local weather, despite Red Flag Warning 1",
        "Red Flag Warning 1 is in force until you end it",
        "the next period's plan (1.4.3)",
    ]


def test_each_document_prints_with_its_attachments_and_marks(desk, fire, write, tmp_path):
    def printed(document):
        save(stamped(desk, document, 1), tmp_path / "out.pdf", "pdf")
        return pdf_pages(tmp_path / "out.pdf")

    first = authorised(desk, fire)
    assert "Level 1, going" in printed(documents.situation_report(desk, fire()))[0]
    draft = plans.start_draft(desk, fire())
    for path in (write(png(), "map.png"), tmp_path / "out.pdf"):
        name, attachment = read_attachment(path)
        plans.edit_draft(
            desk,
            draft,
            attachment,
            kind="full",
            attached=[*draft.content.attached, {"id": attachment.id, "name": name, "is_map": "png" in name}],
        )
        draft = plans.plan_in(desk, fire(), "draft")
    pages = printed(plan_document(desk, fire(), draft))
    assert (
        all("DRAFT" in page for page in pages)
        and "map.png" not in pages[-3]
        and "Level 1, going" in pages[-1] + pages[-2]
    )
    plans.authorise(desk, fire(), draft, plans.as_it_stands(desk, fire(), draft), "kit", NOW, despite=True)
    old = plans.plans_of(desk, fire())[0]
    assert all(
        "SUPERSEDED" in page
        for page in printed(sector_extract(desk, fire(), old, first.content.structure.sectors[0]))
    )


@pytest.mark.parametrize("content", [png()[:40], b"%PDF-1.7 nothing", b"GIF89a"])
def test_a_map_that_cannot_be_printed_is_refused(write, content):
    with pytest.raises(InputError, match=r"damaged|not a PNG"):
        read_attachment(write(content, "map"))


def test_the_report_follows_the_authorised_situation_and_a_notice_cannot_lapse_before_it_is_issued(
    desk, fire
):
    authorised(desk, fire, situation="400 ha")
    assert fire().situation == "400 ha"
    assert "give the plan to Sector North" in due(desk)
    with pytest.raises(InputError, match="before it is issued"):
        notifying.send_notice(
            desk,
            fire(),
            kind="Briefing",
            text="x",
            sender="Kit",
            recipients=["A"],
            at=NOW,
            until=moment("8 15:00"),
        )


def test_a_containment_time_that_has_passed_is_not_filled_in(fire, open_desk):
    assert plans.start_draft(open_desk(moment("9 14:01")), fire()).content.duration == ""
