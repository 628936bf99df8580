"""A document's tables as CSV or XLSX, in which no cell can become a formula."""

import csv
import io
import re
import unicodedata

from models.documents.document import Document


def inert(cell: str) -> str:
    """A spreadsheet that opens a CSV file runs a cell that starts with one of these."""
    return (
        f"'{cell}"
        if unicodedata.normalize("NFKC", cell).lstrip(" ").startswith(tuple("=+-@\t\r\n"))
        else cell
    )


def _title(document: Document) -> str:
    return " ".join([*(f"{mark}." for mark in document.marks), f"{document.name}.", document.issued])


def as_csv(document: Document) -> bytes:
    """Its tables one after another, each under its heading."""
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
    writer.writerow([inert(_title(document))])
    for heading, table in document.tables:
        writer.writerows(list(map(inert, row)) for row in ([], [heading], table.headings, *table.rows))
    return stream.getvalue().encode("utf-8-sig")  # the mark tells Excel that it is Unicode


def as_xlsx(document: Document) -> bytes:
    """A sheet for each table. Every cell is written as text."""
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True, "num_format": "@"}), book.add_format({"num_format": "@"})
        for at, (heading, table) in enumerate(document.tables, 1):
            sheet = book.add_worksheet(f"{at} {re.sub(r'[^A-Za-z0-9 ]', '', heading)}"[:31].strip())
            sheet.write_string(0, 0, _title(document), text)
            for row, cells in enumerate((table.headings, *table.rows), 2):
                for column, cell in enumerate(cells):
                    sheet.write_string(row, column, cell, bold if row == 2 else text)
            for column, cells in enumerate(zip(table.headings, *table.rows, strict=True)):
                sheet.set_column(column, column, min(60, max(map(len, cells)) + 2))
            sheet.freeze_panes(3, 0)
    return stream.getvalue()
