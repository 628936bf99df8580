"""A document as a PDF. Its text goes to Typst as JSON data, so nothing in it can act as markup."""

import json
import re
from dataclasses import asdict
from typing import Any

import typst

from models.doctrine.library import SHIPPED
from models.documents.document import Block, Document
from models.words import listed

_TEMPLATE = SHIPPED / "templates" / "document.typ"
_EACH_LETTER = b"""#set document(date: datetime(year: 2000, month: 1, day: 1))
#for letter in json(bytes(sys.inputs.letters)) { par(letter) }"""


def _block(block: Block) -> dict[str, Any]:
    if isinstance(block, str):
        return {"kind": "text", "text": block}
    return {"kind": type(block).__name__.lower(), **asdict(block)}


def _part(document: Document) -> dict[str, Any]:
    sections = [
        {"heading": each.heading, "blocks": list(map(_block, each.blocks))} for each in document.sections
    ]
    return {
        "title": document.title,
        "subject": document.subject,
        "pages": document.pages,
        "sections": sections,
    }


def _unprintable(letters: list[str], system_fonts: bool) -> list[str]:
    """Typst draws a missing glyph as a box and says nothing, except when asked for an archival PDF."""

    def prints(some: list[str]) -> bool:
        try:
            compiler.compile(format="pdf", pdf_standards="a-2b", sys_inputs={"letters": json.dumps(some)})
        except typst.TypstError:
            return False
        return True

    if not letters:
        return []
    compiler = typst.Compiler(_EACH_LETTER, ignore_system_fonts=not system_fonts)
    return [] if prints(letters) else [letter for letter in letters if not prints([letter])]


def as_pdf(document: Document) -> tuple[bytes, list[str]]:
    """The file, and any warnings. The computer's own fonts are tried only for letters that ours lack."""
    shared = {key: getattr(document, key) for key in ("name", "source", "marks", "issued", "paper")}
    data = json.dumps(
        shared | {"parts": list(map(_part, (document, *document.attachments)))}, ensure_ascii=False
    )
    unusual = _unprintable(sorted(set(re.findall(r"[^\x00-\x7f]", data))), system_fonts=False)
    lacking = _unprintable(unusual, system_fonts=True)
    data = data.translate({ord(letter): f"[U+{ord(letter):04X}]" for letter in lacking})
    content = typst.compile(
        _TEMPLATE.read_bytes(), sys_inputs={"document": data}, ignore_system_fonts=not unusual
    )
    named = listed((f"{letter} (U+{ord(letter):04X})" for letter in lacking), most=8)
    return content, [
        f"No font here has a glyph for {named}, so its code is printed instead."
    ] if lacking else []
