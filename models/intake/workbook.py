"""A spreadsheet's cells as the text that a person would have typed."""

import io
import re
import zipfile
from datetime import datetime, time

from models.errors import InputError
from models.intake.zeros import with_zeros
from models.words import figure

LARGEST_UNPACKED = 300_000_000
# The spreadsheet library reads a failed formula as an empty cell, which would pass for "not given".
_FAILED_CELL = re.compile(rb'<c\b(?=[^>]*\bt="e")[^>]*\br="(\w+)"|calcext:value-type="error"')


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return figure(cell)
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    return str(cell)


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError("The spreadsheet is too large once unpacked", "Save only the rows needed.")
        for name in archive.namelist():
            is_sheet = name.startswith("xl/worksheets/") or name == "content.xml"
            if is_sheet and (failed := _FAILED_CELL.search(archive.read(name))):
                raise InputError(
                    "A formula shows an error in place of a value",
                    "Mend or clear that cell.",
                    place=f"cell {failed[1].decode()}" if failed[1] else "",
                )


def read_workbook(content: bytes) -> dict[str, list[tuple[str, list[str]]]]:
    """Each visible sheet's rows that hold anything, with where each is."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        if content.startswith(b"PK"):
            _check_archive(content)
            content = with_zeros(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib and calamine each have their own
        raise InputError(
            "This is not a spreadsheet, or it is damaged or has a password", "Save it again as XLSX or CSV."
        ) from error
    return {
        name: [
            (f"sheet {name} row {at}" if len(names) > 1 else f"row {at}", [_text(cell) for cell in cells])
            for at, cells in enumerate(rows, 1)
            if any(str(cell).strip() for cell in cells)
        ]
        for name, rows in sheets.items()
    }
