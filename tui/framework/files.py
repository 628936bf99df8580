"""Choosing a file: type or paste a path, or walk the folders with the arrows."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from models.common.clock import Clock
from models.errors import InputError
from models.intake.text import clean
from tui import styles
from tui.framework.dialogs import Picker
from tui.widgets.grid import Column, Line


class _FolderEntry(NamedTuple):
    name: str
    is_folder: bool
    saved: float
    """When a file was last written, as a timestamp. It is 0 for a folder."""


def _entry_line(folder: Path, entry: _FolderEntry, clock: Clock) -> Line:
    path = folder / entry.name
    name = clean(entry.name)
    if entry.is_folder:
        return Line(path, [styles.heading(f"{name}{os.sep}"), ""])
    saved = datetime.fromtimestamp(entry.saved, UTC)
    return Line(path, [name, styles.quiet(clock.stamp(saved))])


class FilePicker(Picker):
    """A picker that closes with what `read` makes of the chosen file. A file that is refused leaves it open."""

    HELP = (
        "Type or paste a path, or move with the arrows. Enter opens a folder or reads a file. The newest "
        "files come first, and the folder is remembered. Nothing is stored until you accept the preview."
    )

    def __init__(
        self, caption: str, read: Callable[[Path], Any], purpose: str = "", databases: bool = False
    ) -> None:
        """Pickers and forms with one `purpose` remember one folder."""
        super().__init__(caption, [Column("Name", 30, 1), Column("Saved", 21)], [], empty="Nothing matches.")
        self._read = read
        self._folder_key = f"folder:{purpose or caption}"
        self._folder = Path.cwd()
        self._hidden_endings: tuple[str, ...] = (".db-journal", ".sqlite-journal")
        if not databases:
            self._hidden_endings += (".db", ".sqlite")
        self.search.placeholder = "Type or paste a path, or pick below"

    def on_mount(self) -> None:
        remembered = self.desk.store.get_local(self._folder_key)
        if remembered and Path(remembered).is_dir():
            self._folder = Path(remembered)

    def _typed(self) -> tuple[Path, str]:
        """The folder that the typed text points into, and the start of a name in it."""
        text = self.search.value.strip().strip("'\"")
        folder, name = os.path.split(text)
        if name in ("~", ".."):
            folder = text
            name = ""
        with suppress(RuntimeError, OSError, ValueError):
            inside = Path(folder).expanduser()
            for base in (self._folder, Path.cwd()):
                if (base / inside).is_dir():
                    return (base / inside).resolve(), name
            return (self._folder / inside).resolve(), name
        return self._folder, text

    def _entries_matching(self, folder: Path, name: str) -> list[_FolderEntry]:
        """The folder's entries whose names hold `name`. A hidden one is found only by its whole name."""
        found = []
        with suppress(OSError, ValueError), os.scandir(folder) as entries:
            for entry in entries:
                hidden = entry.name.startswith(".") or entry.name.endswith(self._hidden_endings)
                holds_name = name.casefold() in entry.name.casefold()
                if entry.name == name or (holds_name and not hidden):
                    with suppress(OSError):
                        saved = 0 if entry.is_dir() else entry.stat().st_mtime
                        found.append(_FolderEntry(entry.name, entry.is_dir(), saved))
        return found

    def matching(self, text: str) -> Sequence[Line]:
        """List an exact match first, then the files from newest to oldest, and then the folders."""
        folder, name = self._typed()
        entries = self._entries_matching(folder, name)
        entries.sort(key=lambda entry: (entry.name != name, entry.is_folder, -entry.saved, entry.name))
        clock = self.desk.clock
        lines = [_entry_line(folder, entry, clock) for entry in entries]
        if not name and folder.parent != folder:
            lines.append(
                Line(folder.parent, [styles.heading(f"..{os.sep}"), styles.quiet("the folder above")])
            )
        return lines

    def next_step(self) -> styles.Words:
        folder, _name = self._typed()
        return styles.quiet(f"In {clean(str(folder))}")

    async def action_choose(self) -> None:  # type: ignore[override]
        path: Path | None = self.grid.key
        if path is None:
            raise InputError("There is no such file here", "Check the name, or clear it to see the folder.")
        if path.is_dir():
            self._folder = path
            self.search.value = ""
            self.narrow()
            return
        result = await self.app.work(f"Reading {clean(path.name)}", lambda: self._read(path))
        self.desk.store.set_local(self._folder_key, str(path.parent))
        self.dismiss(result)
