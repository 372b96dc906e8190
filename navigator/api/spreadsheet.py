"""Lists as CSV that spreadsheets open correctly, and as Excel workbooks."""

import csv
import io
import re
import tempfile
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from datetime import datetime
from itertools import chain, islice
from typing import Any

from django.http import FileResponse, HttpResponse, HttpResponseBase, StreamingHttpResponse

from navigator.api.schema import JSONRenderer
from navigator.shared.parameters import MAX_CSV_ROWS
from stringnet.usage.results import MAX_LIMIT, Page

ROWS_A_PIECE = MAX_LIMIT
_BYTE_ORDER_MARK = "\ufeff"  # Excel needs it to read UTF-8
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PLAIN = str | int | float | datetime | None
# Nested values that only repeat, or that no cell can hold.
_LEFT_OUT = ("grams", "fillers", "top_variants", "facets", "examples", "against_examples", "gram", "tagged", "fillings")

Rows = Generator[Iterable[object], None, None]


class FileRenderer(JSONRenderer):
    """Lets a request ask for a file. A view that has a list answers with `download`, so only errors are rendered."""

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        renderer_context["response"]["Content-Type"] = JSONRenderer.media_type
        return super().render(data)

    def download(self, rows: Rows, name: str) -> HttpResponseBase:
        raise NotImplementedError


class CSVRenderer(FileRenderer):
    media_type = "text/csv"
    format = "csv"

    def download(self, rows: Rows, name: str) -> HttpResponseBase:
        """A fault in the first two pieces is an ordinary error; a later one breaks the transfer off."""
        kind = f"{self.media_type}; charset=utf-8"
        headers = {"Content-Disposition": f'attachment; filename="{name}.csv"', "Content-Type": kind}
        # The headings and the note of a cut make no piece of their own.
        pieces = iter(lambda: write_rows(islice(rows, ROWS_A_PIECE + 2)), "")
        start = [_BYTE_ORDER_MARK, *islice(pieces, 2)]
        if len(start) == 2:
            return HttpResponse("".join(start), headers=headers)

        def streamed() -> Iterator[str]:
            with closing(rows):  # also if the client leaves
                yield "".join(start)
                yield from pieces

        return StreamingHttpResponse(streamed(), headers=headers)


class XLSXRenderer(FileRenderer):
    media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    format = "xlsx"

    def download(self, rows: Rows, name: str) -> HttpResponseBase:
        from openpyxl import Workbook  # slow to import
        from openpyxl.cell import WriteOnlyCell

        def cell(value: object) -> object:
            if not isinstance(value, str | datetime):
                return value
            text = for_xml(" ".join(str(value).split()))
            if not text.startswith(("=", "#")):
                return text
            marked = WriteOnlyCell(sheet, text)
            marked.data_type = "s"  # neither a formula nor an error
            return marked

        with closing(rows):
            headings = next(rows)  # a refusal comes here, before any file is made
            book = Workbook(write_only=True)
            sheet = book.create_sheet("Results")
            sheet.freeze_panes = "A2"
            for row in chain([headings], rows):
                sheet.append(list(map(cell, row)))
        book.save(file := tempfile.TemporaryFile())  # noqa: SIM115  # the response closes it
        file.seek(0)
        return FileResponse(file, as_attachment=True, filename=f"{name}.xlsx", content_type=self.media_type)


def for_xml(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def list_rows(found: Page, wanted: slice, columns: list[str], metadata: list[str]) -> Rows:
    """The headings, and the `wanted` rows of a list. A last row says so if the file does not hold the whole list.

    `columns` head an empty list, and `metadata` are all the fields that a later row may have.
    """
    rows, size = map(_flattened, found.results), len(range(found.count)[wanted])
    first = list(islice(rows, ROWS_A_PIECE))
    names = [name for row in first for name in row] or [name for name in columns if name not in _LEFT_OUT]
    header = list(dict.fromkeys(names + [f"meta.{field}" for field in metadata if size > len(first)]))
    yield header
    yield from (map(row.get, header) for row in chain(first, rows))
    if found.cut or size == MAX_CSV_ROWS < found.count - wanted.start:
        note = " ".join([f"Cut: this file has {size:,} rows of more.", *getattr(found, "notes", ())])
        yield [note, *[""] * (len(header) - 1)]


def write_rows(rows: Iterable[Iterable[object]]) -> str:
    out = io.StringIO()
    csv.writer(out).writerows(map(_cell, row) for row in rows)
    return out.getvalue()


def _flattened(result: object) -> dict[str, object]:
    """A cell for each field, but one for each link count and each field of metadata."""
    row: dict[str, object] = {}
    for name, value in vars(result).items():
        if name == "example":
            row[name] = value and value.left + value.match + value.right
        elif name == "link_counts":
            row |= value or {}
        elif name == "metadata":
            row |= {f"meta.{field}": text for field, text in value.items()}
        elif name == "tagged" and value:
            row |= {f"tagged_{part}": " ".join(map(str, tokens)) for part, tokens in vars(value).items()}
        elif name not in _LEFT_OUT:
            row[name] = _summed_up(value)
    return row


def _summed_up(value: Any) -> object:
    """Wordings and other evidence go into one cell, as texts with their counts."""
    if isinstance(value, _PLAIN):
        return value
    if isinstance(value, list):
        return "; ".join(str(_summed_up(one)) for one in value)
    if not hasattr(value, "frequency"):
        fields = value if isinstance(value, dict) else vars(value)
        return " / ".join(str(_summed_up(one)) for one in fields.values())
    return f"{getattr(value, 'text', '') or ' … '.join(gram.spelling for gram in value.grams)} ({value.frequency})"


def _cell(value: object) -> object:
    """The value as a cell: text is on one line, and is never taken for a formula."""
    if not isinstance(value, str):
        return value
    text = " ".join(value.split())
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
