"""Lists as CSV that spreadsheets open correctly."""

import csv
import io
from typing import Any

from rest_framework.renderers import BaseRenderer, JSONRenderer

from navigator.features.parameters import Data

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
# Nested values that only repeat, or that no cell can hold.
_LEFT_OUT = ("grams", "fillers", "top_variants", "facets", "examples", "gram")


class CSVRenderer(BaseRenderer):
    media_type = "text/csv"
    format = "csv"

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        response, view = renderer_context["response"], renderer_context["view"]
        if "results" not in data:
            response["Content-Type"] = JSONRenderer.media_type
            return JSONRenderer().render(data)
        response["Content-Disposition"] = f'attachment; filename="{view.file_name()}.csv"'
        return write_csv(data, view.columns()).encode("utf-8-sig")  # Excel needs the mark to read UTF-8


def write_csv(answer: Data, columns: list[str]) -> str:
    """`columns` head an empty list. A last row says so if the file does not hold the whole list."""
    rows = list(map(_flattened, answer["results"]))
    header = list(dict.fromkeys(name for row in rows for name in row)) or [c for c in columns if c not in _LEFT_OUT]
    cut = answer["cut"] or answer.get("truncated")
    last = {header[0]: " ".join([f"Cut: this file has {len(rows):,} rows of more.", *answer.get("notes", ())])}
    return write_rows([*rows, last] if cut else rows, header)


def write_rows(rows: list[Data], header: list[str]) -> str:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(map(_cell, header))
    writer.writerows([_cell(row.get(name)) for name in header] for row in rows)
    return out.getvalue()


def _flattened(result: Data) -> Data:
    row = {}
    for name, value in result.items():
        if name == "example":
            row[name] = value and value["left"] + value["match"] + value["right"]
        elif name == "link_counts":
            row |= value or {}
        elif name == "metadata":
            row |= {f"meta.{field}": text for field, text in value.items()}
        elif name not in _LEFT_OUT:
            row[name] = _summed_up(value)
    return row


def _summed_up(value: Any) -> object:
    """Wordings and other evidence go into one cell, as texts with their counts."""
    if isinstance(value, list):
        return "; ".join(str(_summed_up(one)) for one in value)
    if not isinstance(value, dict):
        return value
    if "frequency" not in value:
        return " / ".join(str(_summed_up(one)) for one in value.values())
    return f"{value.get('text') or ' … '.join(gram['spelling'] for gram in value['grams'])} ({value['frequency']})"


def _cell(value: object) -> object:
    """Text stays text: on one line, and never a formula."""
    if not isinstance(value, str):
        return value
    text = " ".join(value.split())
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
