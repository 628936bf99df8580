"""Stamping a document with its site, time and revision, and saving it."""

import hashlib
import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from models.desk import Desk
from models.documents.document import Bullets, Document, Section
from models.documents.sheets import as_csv, as_xlsx
from models.documents.text import as_text
from models.errors import InputError
from models.intake.files import write_whole

Rendering = tuple[bytes, list[str]]
"""A file's content, and any warnings for the officer who saves it."""

_MOST_NAME_BYTES = 150
_MOST_NAME_LETTERS = 100


def _pdf(document: Document) -> Rendering:
    from models.documents.pdf import as_pdf

    return as_pdf(document)


FORMATS: dict[str, Callable[[Document], Rendering]] = {
    "pdf": _pdf,
    "txt": lambda document: (as_text(document).encode("utf-8"), []),
    "csv": lambda document: (as_csv(document), []),
    "xlsx": lambda document: (as_xlsx(document), []),
}


def _revision_key(document: Document) -> str:
    return f"revision:{document.title}: {document.series or document.subject}"


def has_changed_since_issued(desk: Desk, document: Document) -> bool:
    """Whether an earlier form of this document was saved or copied from this database."""
    issued = desk.store.get_local(_revision_key(document))
    return bool(issued) and revision_of(desk, document) != issued[0]


def revision_of(desk: Desk, document: Document, *, issuing: bool = False) -> int:
    """Return a document's revision number, which rises when it differs from what last left this desk.

    The new number is stored only when `issuing`, so that reading a document on screen uses none up.
    """
    key = _revision_key(document)
    digest = hashlib.sha256(repr(document).encode()).hexdigest()
    with desk.store.transaction(write=issuing):
        number, last_digest = desk.store.get_local(key) or (0, "")
        if digest != last_digest:
            number += 1
            if issuing:
                desk.store.set_local(key, (number, digest))
    return int(number)


def _issued_line(desk: Desk, revision: int | None, is_preview: bool) -> str:
    clock = desk.clock
    when = f"{clock.date(clock.today())} {clock.time(clock.now())} {clock.local(clock.now()):%Z}"
    if is_preview and revision is not None:
        return f"As at {when}. A copy saved now is revision {revision}."
    issuers = []
    if desk.who:
        issuers.append(desk.who)
    if desk.site.revision and desk.site.name:  # a site that was never saved has only a default name
        issuers.append(desk.site.name)
    line = f"Printed {when}" if revision is None else f"Revision {revision}, issued {when}"
    if issuers:
        line += " by " + ", ".join(issuers)
    return f"{line}."


def _headed_by_cautions(document: Document) -> Document:
    head = [Section("", [Bullets(document.cautions, alert=True)])] if document.cautions else []
    attachments = [_headed_by_cautions(each) for each in document.attachments]
    return replace(document, sections=[*head, *document.sections], attachments=attachments, cautions=())


def stamped(desk: Desk, document: Document, revision: int, is_preview: bool = False) -> Document:
    """Make a document ready to leave this desk: marked, dated, and without any name that is withheld.

    A preview is only read on the screen, so it does not say that it was issued.
    """
    document = desk.withheld.mask_all(_headed_by_cautions(document))
    issued = _issued_line(desk, None if document.has_own_version else revision, is_preview)
    marks = list(document.marks)
    if desk.site.exercise:
        marks.append("EXERCISE")
    if desk.site.sample:
        marks.append("SAMPLE DATA")
    return replace(document, issued=issued, marks=tuple(marks), paper=desk.profile.paper)


def safe_name(text: str) -> str:
    """Reduce some text to a file name of safe letters and length, with single spaces."""
    name = re.sub(r"[^\w .-]+", "", text)
    name = name.encode()[:_MOST_NAME_BYTES].decode(errors="ignore")  # drops a letter that was cut in two
    return " ".join(name[:_MOST_NAME_LETTERS].split())


def file_name(document: Document, revision: int, form: str) -> str:
    name = safe_name(f"{document.title} {document.subject}")
    return f"{name}.{form}" if document.has_own_version else f"{name} rev {revision}.{form}"


def dated_name(desk: Desk, suffix: str) -> str:
    """Name a file after the site and the present time, for one that holds the site's records as they are now."""
    return safe_name(f"{desk.site.name} {desk.clock.local(desk.clock.now()):%Y-%m-%d %H%M}") + suffix


def usual_folder(desk: Desk, purpose: str) -> str:
    from platformdirs import user_documents_path

    last_used = desk.store.get_local(f"folder:{purpose}")
    for folder in (last_used, user_documents_path(), Path.home()):
        if folder and Path(folder).is_dir():
            return str(folder)
    return "."


def place_for(folder: str, name: str, suffix: str) -> Path:
    """Return the path at which to write a file that was named in a form. It is never that of an existing file."""
    if not name.lower().endswith(suffix):
        name += suffix
    try:
        path = Path(folder.strip("'\"")).expanduser() / name
        if path.parent.is_dir():
            return unused(path)
    except (OSError, RuntimeError):
        pass
    raise InputError("There is no such folder", field="folder")


def unused(path: Path) -> Path:
    """Return the path itself if nothing is there, or else the first free one with a number after its name."""
    candidate = path
    number = 1
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem} ({number})")
    return candidate


def save(document: Document, path: Path, form: str) -> list[str]:
    """Write a document whole or not at all, and never over a file of another kind. Return any warnings."""
    content, warnings = FORMATS[form](document)
    if path.is_file() and path.suffix.lower() != f".{form}" and path.stat().st_size:
        raise InputError(f"This exists, and is not a .{form} file", "Choose another name.", file=str(path))
    write_whole(path, content)
    return warnings


def save_copied(desk: Desk, text: str) -> Path:
    """Save text that may not have reached the clipboard, in the usual folder for documents."""
    path = place_for(usual_folder(desk, "documents"), f"Copied at {dated_name(desk, '')}", ".txt")
    write_whole(path, text.encode())
    return path
