"""A sheet as a table, in CSV or as an Excel workbook, and as JSON."""

import io
import json
from collections.abc import Sequence
from dataclasses import asdict
from string import ascii_uppercase
from typing import Any

from navigator.api import spreadsheet
from navigator.exports.entries import Sheet

_WIDTHS = {
    **{"pattern": 30, "key": 30, "frequency": 11, "per_million": 12, "note": 30, "example": 80, "source": 30},
    **{"corpus": 14, "year": 7, "headword": 14, "word_class": 11, "section": 18, "label": 30, "meaning": 40},
    **{"meaning_source": 16, "register": 18, "level": 10},
}
"""Of each column in a workbook."""


def rows(sheet: Sheet) -> list[Sequence[str | float]]:
    """The headings, then a row for each example and for each entry without any."""
    cells: list[dict[str, Any]] = [
        vars(entry) | {"pattern": entry.spelt_out, "example": sentence, "source": source, "year": year or ""}
        for entry in sheet.entries
        for sentence, source, year in [(one.sentence, one.source, one.year) for one in entry.examples] or [("", "", 0)]
    ]
    return [list(_WIDTHS), *([row[column] for column in _WIDTHS] for row in cells)]


def write_csv(sheet: Sheet) -> bytes:
    return spreadsheet.write_rows(rows(sheet)).encode("utf-8-sig")


def write_json(sheet: Sheet) -> bytes:
    return json.dumps(asdict(sheet), ensure_ascii=False, indent=1).encode()


def write_workbook(sheet: Sheet) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Alignment, Font

    book = Workbook()
    page = book.worksheets[0]
    page.title, page.freeze_panes = "Patterns", "A2"
    for number, row in enumerate(rows(sheet), 1):
        for column, value in enumerate(row, 1):
            cell = page.cell(number, column, spreadsheet.for_xml(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                cell.data_type = "s"  # also where it starts like a formula
            cell.alignment, cell.font = Alignment(wrap_text=True, vertical="top"), Font(bold=number == 1)
    for letter, width in zip(ascii_uppercase, _WIDTHS.values(), strict=False):
        page.column_dimensions[letter].width = width
    book.save(out := io.BytesIO())
    return out.getvalue()
