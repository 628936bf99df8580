import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlmodel import SQLModel

from models.common.catalogue import catalogue
from models.errors import ConflictError, InputError
from models.overview.history import history, undo, undo_last
from models.people.register import everyone, remove_people, save_person
from models.readiness.outlook import load_outlook
from models.roster.picks import pick
from models.roster.roster import load_roster
from models.roster.staffing import fill_roster
from models.store import database
from tests.store.schema import migrated_schema, schema_of
from tests.support.making import DAY, NOW, decide, enrol, person, seat_of, seated
from tests.support.sites import contents


def test_the_migrations_make_the_tables_that_the_models_declare(desk):
    assert len({kind.table() for kind in catalogue().record_kinds}) == len(catalogue().record_kinds)
    with desk.store.transaction() as connection:
        assert compare_metadata(MigrationContext.configure(connection), SQLModel.metadata) == []
    assert {kind.table().name for kind in catalogue().record_kinds} | {
        "change",
        "entry",
        "local",
        "unsettled",
    } == set(SQLModel.metadata.tables)


def test_a_new_database_has_the_schema_of_a_migrated_one(monkeypatch, open_desk):
    """If this fails after a new migration, run `python -m tests.store.schema`."""
    expected = migrated_schema()
    monkeypatch.delattr(database, "migrate")
    with open_desk().store.transaction() as connection:
        assert sorted(schema_of(connection)) == sorted(expected)


@pytest.mark.parametrize("statement", ["DELETE FROM entry", "UPDATE change SET who = 'x'"])
def test_the_journal_cannot_be_changed(desk, statement):
    with closing(sqlite3.connect(desk.path)) as connection, pytest.raises(sqlite3.IntegrityError):
        connection.execute(statement)


def test_a_change_records_who_and_when_and_times_survive_reopening(desk, open_desk):
    (team,) = decide(desk)
    again = open_desk()
    last = history(again.store)[0]
    assert (last.who, last.at, last.summary) == ("Kim Fictional", NOW, "Decided level 3 for Hume, Fri 9 Jan")
    assert again.clock.iso(load_outlook(again, DAY).teams("Hume")[0].start) == "2026-01-09T08:00:00+11:00"
    assert load_outlook(again, DAY).teams("Hume") == [team]


def test_a_change_that_fails_stores_nothing(desk):
    before = desk.store.version()
    with pytest.raises(InputError, match="already has the id"), desk.store.change("Two with one id"):
        desk.store.save(person("Al", member_id="1"), person("Bo", member_id="1"))
    assert (everyone(desk), desk.store.version()) == ([], before)


def test_undo_retraces_every_step(desk):
    steps = [
        lambda: enrol(desk, "Al", "IC3"),
        lambda: decide(desk, fbi=105),
        lambda: fill_roster(desk, DAY),
        lambda: decide(desk, fbi=45),
        lambda: remove_people(desk, everyone(desk)),
    ]
    states = []
    for step in steps:
        states.append((len(desk.store.mine), contents(desk)))
        step()
    made = len(desk.store.mine)
    for changes, state in reversed(states):
        for _ in range(made - changes):
            undo_last(desk.store)
        made = changes
        assert contents(desk) == state


def test_undo_refuses_a_change_that_others_build_on_and_an_undo_can_be_undone(desk):
    enrol(desk, "Al", "IC3")
    added = desk.store.mine[-1]
    decide(desk)
    fill_roster(desk, DAY)
    with pytest.raises(InputError):
        undo(desk.store, added)
    undo_last(desk.store)
    assert seated(desk) == {}
    assert undo(desk.store, desk.store.mine[-1]).startswith("Put back after an undo: Filled")
    assert list(seated(desk).values()) == ["Al"]


def test_two_desks_do_not_overwrite_each_other(desk, open_desk):
    other, seen = open_desk(), enrol(desk, "Al", "planning")
    save_person(other, seen.replace(phone="1"))
    with pytest.raises(ConflictError, match="another desk"):
        save_person(desk, seen.replace(home="Colac"))
    assert [(each.phone, each.home) for each in everyone(desk)] == [("1", "Benalla")]


def test_two_desks_cannot_take_one_seat_or_one_person(desk, open_desk):
    other, al, bo = open_desk(), enrol(desk, "Al", "planning", "logistics"), enrol(desk, "Bo", "planning")
    decide(desk)
    seen = load_roster(desk, DAY)
    pick(other, seen, seat_of(seen, "planning"), al)
    for role, who in (("planning", bo), ("logistics", al)):
        with pytest.raises(ConflictError):
            pick(desk, seen, seat_of(seen, role), who)
    assert seated(desk) == {("Hume 1", "planning"): "Al"}


def test_undo_leaves_another_desks_change_alone(desk, open_desk):
    enrol(desk, "Mine")
    enrol(open_desk(), "Theirs")
    undo_last(desk.store)
    assert [each.name for each in everyone(desk)] == ["Theirs"]


def test_desks_that_start_and_write_at_once_lose_nothing(open_desk):
    def work(number):
        desk = open_desk()
        for step in range(5):
            enrol(desk, f"{number} {step}")

    with ThreadPoolExecutor(3) as threads:
        list(threads.map(work, range(3)))
    assert len(everyone(open_desk())) == 15


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("UPDATE alembic_version SET version_num = '9999'", "newer DutyDesk"),
        ("DROP TABLE entry", "another program"),
    ],
)
def test_a_database_that_is_not_ours_is_refused_untouched(desk, run, statement, cause):
    with closing(sqlite3.connect(desk.path)) as connection, connection:
        connection.execute(statement)
    before = desk.path.read_bytes()
    assert cause in run("people", "list", code=2).stderr
    assert desk.path.read_bytes() == before
