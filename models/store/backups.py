"""Copies of the database, made through SQLite so that each is whole even while a desk is writing."""

import re
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from models.errors import DamageError, InputError, StoreError
from models.intake.files import replacing
from models.store import database

EVERY = timedelta(hours=1)
LATEST_KEPT, DAYS_KEPT, OTHERS_KEPT = 3, 7, 5
_PAGES_A_STEP = 2000
_NAME = re.compile(r"\d{4}-\d\d-\d\dT[\d-]+Z-[a-z-]+\.db")


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """Never creates the file. It may finish rolling back a write that was cut off, as any reader must."""
    try:
        with closing(
            sqlite3.connect(f"{path.resolve().as_uri()}?mode=rw", timeout=database.WAIT_SECONDS, uri=True)
        ) as file:
            yield file
    except sqlite3.Error as error:
        raise database.explain(error, path) or database.damaged(path, str(error)) from None


def is_sound(file: sqlite3.Connection) -> bool:
    return file.execute("PRAGMA quick_check").fetchall() == [("ok",)]


def _pour(source: sqlite3.Connection, target: sqlite3.Connection, pages: int = -1) -> None:
    moved = time.monotonic()

    def stepped(status: int, *_: int) -> None:
        """Left alone, the backup waits for a lock for ever."""
        nonlocal moved
        if status not in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            moved = time.monotonic()
        elif time.monotonic() - moved > database.WAIT_SECONDS:
            raise StoreError("Another program is holding the database", "Close it, and try again.")

    source.backup(target, pages=pages, progress=stepped)


def copy(path: Path, target: Path) -> None:
    """In steps, so that desks can write meanwhile. A damaged copy never takes the place of a good one."""
    with reading(path) as source, replacing(target) as part, reading(part) as made:
        source.execute("SELECT 1 FROM sqlite_master").fetchone()
        for file in (source, made):
            file.execute("PRAGMA cache_size = 64")  # each page is read once
        try:
            _pour(source, made, _PAGES_A_STEP)
            sound = is_sound(made)
        except sqlite3.Error as error:
            if not error.sqlite_errorname.startswith("SQLITE_CORRUPT"):
                raise database.explain(error, target) or error from None
            sound = False
        if not sound:
            raise database.damaged(path, "it was not backed up")


def folder_of(path: Path) -> Path:
    return path.parent / f"{path.stem}-backups"


def kept(path: Path) -> list[Path]:
    """The latest first. A damaged database that was set aside is not among them."""
    found = (each for each in folder_of(path).glob("*.db") if _NAME.fullmatch(each.name))
    return sorted((each for each in found if not each.stem.endswith("damaged")), reverse=True)


def taken_at(backup: Path) -> datetime:
    return datetime.strptime(backup.name[:19], "%Y-%m-%dT%H-%M-%S").replace(tzinfo=UTC)


def _new_name(path: Path, why: str, now: datetime) -> Path:
    try:
        folder_of(path).mkdir(0o700, exist_ok=True)
    except OSError as error:
        raise StoreError(
            f"No backup can be made ({error.strerror})",
            "Check the folder and its free space.",
            file=str(folder_of(path)),
        ) from None
    return folder_of(path) / f"{now:%Y-%m-%dT%H-%M-%S-%f}Z-{why}.db"


def take(path: Path, why: str, now: datetime | None = None) -> Path:
    """Then it keeps the latest few automatic ones, the last of each recent day's, and a few of each other kind."""
    copy(path, made := _new_name(path, why, now or datetime.now(UTC)))
    alike = [each for each in kept(path) if each.stem.endswith(f"Z-{why}")]
    wanted = {made, *alike[:OTHERS_KEPT]}
    if why == "automatic":
        by_day = {each.name[:10]: each for each in reversed(alike)}
        wanted = {made, *alike[:LATEST_KEPT], *sorted(by_day.values())[-DAYS_KEPT:]}
    cut_off = (
        each for each in folder_of(path).glob(".dutydesk-*") if time.time() - each.stat().st_mtime > 3600
    )
    with suppress(OSError):
        for each in (*set(alike) - wanted, *cut_off):
            each.unlink()
    return made


def is_due(path: Path, now: datetime | None = None) -> bool:
    """It has changed since the last backup, and that is an hour old. One from a clock that ran ahead is ignored."""
    now = now or datetime.now(UTC)
    last = next((each for each in kept(path) if taken_at(each) <= now), None)
    return not last or (
        now - taken_at(last) >= EVERY and path.stat().st_mtime > taken_at(last).timestamp() - 1
    )


def put_back(source: Path, path: Path) -> Path:
    """Gives where the database as it was has been kept. Other open desks see the restored records."""
    try:
        before = take(path, "before-restore")
    except DamageError:
        return _replace_damaged(source, path)
    with reading(source) as incoming, reading(path) as live:
        _pour(incoming, live)
    return before


def _replace_damaged(source: Path, path: Path) -> Path:
    aside = _new_name(path, "damaged", datetime.now(UTC))
    with replacing(aside) as part:
        shutil.copyfile(path, part)
    journal = path.with_name(f"{path.name}-journal")
    try:
        if journal.exists():  # it would be played over the new file
            journal.replace(aside.with_name(f"{aside.name}-journal"))
    except OSError as error:
        raise InputError(
            f"Its journal cannot be moved ({error.strerror})", "Close every desk first."
        ) from None
    copy(source, path)
    return aside
