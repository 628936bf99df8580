"""Keeping the leading zeros that a spreadsheet shows but does not store, as in a member number of 0412.

The spreadsheet library gives only the stored number, so such cells are turned into text before it reads them.
"""

import io
import re
import zipfile

_FORMAT = re.compile(rb"<numFmt\b[^>]*>")
_XLSX_CELL = re.compile(rb'<c r="(\w+)" s="(\d+)"(?: t="n")?><v>(\d{1,15})(?:\.0)?</v></c>')
_ODS_CELL = re.compile(
    rb'(<table:table-cell\b[^>]*?)office:value-type="float"([^>]*>\s*<text:p>0\d[\d ]*</text:p>)'
)


def _attribute(name: bytes, tag: bytes) -> bytes:
    return found[1] if (found := re.search(rb"\b" + name + rb'="([^"]*)"', tag)) else b""


def _padded_styles(styles: bytes) -> dict[bytes, bytes]:
    """Each cell style whose format is all zeros, with that format."""
    codes = {
        _attribute(b"numFmtId", tag): _attribute(b"formatCode", tag).replace(b"\\", b"")
        for tag in _FORMAT.findall(styles)
    }
    cells = re.findall(rb"<xf\b[^>]*>", styles.partition(b"<cellXfs")[2].partition(b"</cellXfs>")[0])
    found = {b"%d" % at: codes.get(_attribute(b"numFmtId", tag), b"") for at, tag in enumerate(cells)}
    return {style: code for style, code in found.items() if re.fullmatch(rb"0[0# ]+", code)}


def _as_shown(cell: re.Match[bytes], styles: dict[bytes, bytes]) -> bytes:
    code = styles.get(cell[2], b"").replace(b"#", b"0")
    if len(cell[3]) >= code.count(b"0"):
        return cell[0]
    digits = iter(cell[3].zfill(code.count(b"0")))
    shown = bytes(next(digits) if mark == ord("0") else mark for mark in code)
    return b'<c r="%s" t="inlineStr"><is><t>%s</t></is></c>' % (cell[1], shown)


def with_zeros(content: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        styles = _padded_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in names else {}
        if not styles and "content.xml" not in names:
            return content
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as copy:
            for name in dict.fromkeys(names):
                part = archive.read(name)
                if name == "content.xml":
                    part = _ODS_CELL.sub(_as_text, part)
                elif name.startswith("xl/worksheets/"):
                    part = _XLSX_CELL.sub(lambda cell: _as_shown(cell, styles), part)
                copy.writestr(name, part)
    return stream.getvalue()


def _as_text(cell: re.Match[bytes]) -> bytes:
    return re.sub(rb' office:value="[^"]*"', b"", cell[1] + b'office:value-type="string"' + cell[2])
