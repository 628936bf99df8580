"""Reading and changing records. Every change is journalled in the transaction that makes it."""

import secrets
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Any, TypeVar, cast

from sqlalchemy import ColumnElement, Connection, bindparam, delete, func, insert, update
from sqlalchemy.exc import DBAPIError
from sqlmodel import Session, col, select

from models.errors import ConflictError
from models.progress import counted
from models.store import backups, database
from models.store.journal import Change, Entry, Local, Unsettled
from models.store.lineage import Fields, batches, trails
from models.store.merging import merge
from models.store.record import Record, new_id
from models.store.settling import Settling, row_of

R = TypeVar("R", bound=Record)
T = TypeVar("T")
_ARRIVALS = "coalesce((SELECT value FROM local WHERE key = 'arrivals'), 0)"
_VERSION = f"SELECT coalesce((SELECT max(seq) FROM change), 0) + {_ARRIVALS}"
_LAST_OF_KIND = f"SELECT (SELECT id FROM entry WHERE kind = ? ORDER BY seq DESC LIMIT 1), {_ARRIVALS}"


@dataclass
class Pending:
    """The change under way. Its summary may be rewritten once the outcome is known."""

    summary: str
    undoes: str | None = None
    final: bool = False
    id: str = ""
    size: int = 0
    unsettled: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    about: str | None = None
    saved: dict[type[Record], list[Any]] = field(default_factory=lambda: defaultdict(list))


class _Thread(threading.local):
    connection: Connection | None = None
    pending: Pending | None = None
    writing = False


class Store:
    def __init__(self, path: Path, now: Callable[[], datetime], who: Callable[[], str]) -> None:
        self.path = path
        self._now, self._who = now, who
        self._engine = database.open_engine(path)
        self._thread = _Thread()
        self._cache: tuple[object, dict[object, Any]] = (None, {})
        self._kept: dict[str, tuple[object, Any]] = {}
        self._written = 0.0
        self._run, self._numbers = secrets.token_hex(8), count(1)
        self.mine: list[str] = []
        """The changes that this copy of the program has made, oldest first."""
        with self.transaction() as connection:
            current = database.is_current(connection, path)
            empty = not database.table_names(connection)
        if not current:
            if not empty:
                backups.take(path, "before-upgrade")
            with self.transaction(write=True) as connection:
                database.migrate(connection)
                if not self.recall("site"):
                    self.remember("site", new_id())
        self.site_id: str = self.recall("site")
        self.opened_at = self.version()

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def transaction(self, write: bool = False) -> Iterator[Connection]:
        """One consistent view of the file. A writer takes the lock before it reads."""
        if self._thread.connection:
            yield self._thread.connection
            return
        try:
            with self._engine.connect() as connection:
                connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
                if write:
                    connection.exec_driver_sql("PRAGMA defer_foreign_keys = ON")
                self._thread.connection, self._thread.writing = connection, write
                yield connection
                # Not connection.commit(): when that fails, SQLite's transaction is left open.
                connection.exec_driver_sql("COMMIT")
        except DBAPIError as error:
            raise database.explain(error.orig, self.path) or error from None
        finally:
            self._thread.connection, self._thread.writing = None, False

    @contextmanager
    def session(self) -> Iterator[Session]:
        """For reading the journal."""
        with self.transaction() as connection, Session(connection) as session:
            yield session

    @contextmanager
    def change(self, summary: str, *, undoes: str | None = None, final: bool = False) -> Iterator[Pending]:
        """All that is saved or removed inside is stored whole or not at all, and undone together."""
        if outer := self._thread.pending:
            outer.final |= final
            yield Pending(summary)
            return
        pending = self._thread.pending = Pending(summary, undoes, final)
        try:
            with self.transaction(write=True) as connection:
                yield pending
                if pending.unsettled:
                    Settling(connection, pending.unsettled)
                for kind, saved in pending.saved.items():
                    kind.verify(self, saved)
                if pending.size:
                    names = ("id", "summary", "undoes", "final", "about", "size")
                    made = {name: getattr(pending, name) for name in names}
                    stamp = {"site": self.site_id, "who": self._who(), "at": self._now()}
                    connection.execute(insert(Change), made | stamp)
        finally:
            self._thread.pending = None
        if pending.size:
            self.mine.append(pending.id)

    def find(self, kind: type[R], *where: ColumnElement[bool], **equal: Any) -> list[R]:
        """Records by field. A list, set or tuple means any one of its values."""
        table = kind.table()
        query = table.select().where(*where)
        for name, value in equal.items():
            many = isinstance(value, list | set | tuple)
            query = query.where(table.c[name].in_(value) if many else table.c[name] == value)
        with self.transaction() as connection:
            names, make = table.c.keys(), kind.__pydantic_validator__.validate_python
            try:
                return [make(dict(zip(names, row, strict=True))) for row in connection.execute(query).all()]
            except ValueError:  # its message would quote the record
                raise database.damaged(self.path, f"a {kind.table_name} record cannot be read") from None

    def get(self, kind: type[R], id: str) -> R | None:
        return next(iter(self.find(kind, id=id)), None)

    def by_id(self, kind: type[R], ids: Iterable[str]) -> dict[str, R]:
        return {record.id: record for batch in batches(ids) for record in self.find(kind, id=batch)}

    def count(self, kind: type[Record], **equal: Any) -> int:
        with self.transaction() as connection:
            query = select(func.count()).select_from(kind.table()).filter_by(**equal)
            return int(connection.execute(query).scalar_one())

    def distinct(self, kind: type[Record], name: str, **equal: Any) -> set[Any]:
        with self.transaction() as connection:
            query = select(kind.table().c[name]).filter_by(**equal).distinct()
            return set(connection.execute(query).scalars())

    def values(self, kind: type[Record], names: Sequence[str], *where: ColumnElement[bool]) -> list[Any]:
        """Some fields of many records, without the cost of making each."""
        table = kind.table()
        with self.transaction() as connection:
            return list(
                connection.execute(table.select().with_only_columns(*table.c[tuple(names)]).where(*where))
            )

    def cached(self, key: object, make: Callable[[], T]) -> T:
        """What `make` reads, kept until any desk changes anything or the minute turns. Never within a change."""
        with self.transaction():
            if self._thread.writing:
                return make()
            state, (was, kept) = (self.version(), self._now().replace(second=0, microsecond=0)), self._cache
            if state != was:
                self._cache = (state, kept := {})
            if key not in kept:
                kept[key] = make()
            found: T = kept[key]
            return found

    def is_kept(self, kind: type[Record], key: str, *also: object) -> bool:
        """Whether `cached_for` would answer at once."""
        return self._kept.get(key, (None,))[0] == self._state_of(kind, also)

    def _state_of(self, kind: type[Record], also: tuple[object, ...]) -> object:
        with self.transaction() as connection:
            return (*connection.exec_driver_sql(_LAST_OF_KIND, (kind.table_name,)).one(), *also)

    def cached_for(self, kind: type[Record], key: str, make: Callable[[], T], *also: object) -> T:
        """What `make` reads of one kind of record, kept until one of them changes, or anything in `also`."""
        with self.transaction():
            state = self._state_of(kind, also)
            was, kept = self._kept.get(key, (None, None))
            if state != was:
                kept = make()
                if not self._thread.writing:
                    self._kept[key] = state, kept
            return cast(T, kept)

    def untouched(self) -> bool:
        """The file has not been written to since this was last asked, nor for a while: FAT's times are coarse."""
        with suppress(OSError):
            was, self._written = self._written, self.path.stat().st_mtime
            return was == self._written and time.time() - was > 5
        return False

    def version(self) -> int:
        """Grows whenever any desk changes anything, or takes anything in from another site."""
        with (
            self.transaction() as connection
        ):  # asked many times for every screen, so it goes without the compiler
            return int(connection.exec_driver_sql(_VERSION).scalar_one())

    def length(self) -> int:
        """The number of changes in the journal."""
        with self.transaction() as connection:
            return connection.execute(select(func.max(Change.seq))).scalar() or 0

    def disputed(self) -> set[str]:
        """The ids of the records that two sites have changed differently."""
        with self.transaction() as connection:
            return {
                key
                for key, spares in connection.execute(select(Unsettled.record_id, Unsettled.spares))
                if spares
            }

    def save(self, *records: R) -> list[R]:
        """Store records of one kind. One that has changed since it was read is refused."""
        return self._write(records, keep=True)

    def remove(self, *records: Record) -> None:
        self._write(records, keep=False)

    def _write(self, records: Sequence[R], keep: bool) -> list[R]:
        pending, connection = self._thread.pending, self._thread.connection
        assert pending and connection, "records are written inside Store.change"
        if not records:
            return []
        kind, table, ids = type(records[0]), records[0].table(), [record.id for record in records]
        stored, disputed = self.by_id(kind, ids), self._unsettled(ids)
        gone = trails(connection, (key for key in ids if key not in stored))
        results, entries, inserts = [], [], []
        updates: dict[tuple[str, ...], list[dict[str, Any]]] = defaultdict(list)
        for record in counted(records, "Storing record"):
            old = stored.get(record.id)
            if (old.revision if old else "") != record.revision:
                raise self._conflict(record.id)
            before, after = fields_of(old) if old else None, fields_of(record) if keep else None
            if before == after:
                results.append(record)
                continue
            follows = latest_entries(old) if old else gone[record.id].heads if record.id in gone else []
            if before and after:
                before = {name: value for name, value in before.items() if value != after[name]}
                after = (
                    after if follows[1:] or record.id in disputed else {name: after[name] for name in before}
                )
            entries.append(
                self._entry(table.name, record.id, follows, before, after, disputed.get(record.id))
            )
            results.append(record := record.model_copy(update={"revision": entries[-1]["id"]}))
            if not pending.about and (about := record.logged_under()) is not None:
                pending.about = about
            if keep and not (old and old.claim() == record.claim()):
                pending.saved[kind].append(record)
            if keep and before:
                row = row_of(record)
                updates[tuple(before)].append(
                    {name: row[name] for name in (*before, "revision")} | {"_id": record.id}
                )
            elif keep:
                inserts.append(row_of(record))
        for statement, rows in (
            (
                delete(table).where(table.c.id == bindparam("_id")),
                [] if keep else [{"_id": i} for i in stored],
            ),
            *((update(table).where(table.c.id == bindparam("_id")), alike) for alike in updates.values()),
            (insert(table), inserts),
            (insert(Entry), entries),
        ):
            if rows:
                connection.execute(statement, rows)
        return results

    def _entry(
        self,
        kind: str,
        key: str,
        follows: list[str],
        before: Fields | None,
        after: Fields | None,
        spares: Any,
    ) -> dict[str, Any]:
        pending = self._thread.pending
        assert pending
        pending.id = pending.id or f"{self._run}.{next(self._numbers)}"
        pending.size += 1
        where = {
            "id": f"{pending.id}.{pending.size}",
            "change_id": pending.id,
            "kind": kind,
            "record_id": key,
        }
        return where | {"follows": follows, "before": before, "after": after, "spares": spares or None}

    def _unsettled(self, ids: list[str]) -> dict[str, dict[str, list[str]]]:
        """What changes to these must spare. They, and any that wait for them, are settled again at the end."""
        pending, connection, found = self._thread.pending, self._thread.connection, {}
        assert pending and connection
        for batch in batches(ids):
            related = col(Unsettled.record_id).in_(batch) | col(Unsettled.needs).in_(batch)
            for row in connection.execute(select(Unsettled).where(related)):
                pending.unsettled[row.kind].add(row.record_id)
                found[row.record_id] = row.spares
        return found

    def overrule(
        self, kind: type[Record], key: str, values: Fields | None, settled: Iterable[str] = ()
    ) -> None:
        """An officer's choice: these values, or with None its removal, ending the disputes over the `settled`
        groups. The record may be one that is not in its table."""
        pending, connection = self._thread.pending, self._thread.connection
        assert pending and connection, "records are written inside Store.change"
        lineage, name = trails(connection, [key])[key], kind.table().name
        merged = merge(kind, key, lineage)
        now = fields_of(merged.record) if merged.record else lineage.last_known or {}
        after = None if values is None else fields_of(kind(**now | values))
        before = now if values is None else {part: now[part] for part in values} if merged.record else None
        spares = {group: ids for group, ids in merged.spares.items() if group not in settled and after}
        connection.execute(insert(Entry), self._entry(name, key, lineage.heads, before, after, spares))
        pending.unsettled[name].add(key)

    def _conflict(self, record_id: str) -> ConflictError:
        query = select(Change).join(Entry).where(Entry.record_id == record_id).order_by(col(Entry.seq).desc())
        with self.session() as session:
            last = session.exec(query).first()
            by = f" ({last.who or 'no officer named'}: {last.summary})" if last else ""
        return ConflictError(f"This was changed at another desk{by}", "Open it again to see the change.")

    def recall(self, key: str) -> Any:
        with self.transaction() as connection:
            return connection.execute(select(Local.value).where(Local.key == key)).scalar()

    def remember(self, key: str, value: Any) -> None:
        """Keep something outside the journal; None forgets it."""
        with self.transaction(write=True) as connection:
            connection.execute(delete(Local).where(col(Local.key) == key))
            if value is not None:
                connection.execute(insert(Local), {"key": key, "value": value})


def fields_of(record: Record) -> dict[str, Any]:
    """A record as the journal holds it."""
    return record.model_dump(mode="json", exclude={"id", "revision"})


def latest_entries(record: Record) -> list[str]:
    return record.revision.rstrip("+").split("+")
