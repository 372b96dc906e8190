"""A gap-fill worksheet with its key, to print."""

import random
from itertools import chain, zip_longest
from typing import NamedTuple

from navigator.exports.entries import Entry, Sheet
from navigator.shared.parameters import Data


class Question(NamedTuple):
    entry: Entry
    source: str
    pieces: list[tuple[str, bool]]


def worksheet(sheet: Sheet) -> Data:
    """The context of its template. One sentence of each pattern comes before the second of any."""
    by_entry = [
        [Question(entry, one.source, entry.pieces(one)) for one in entry.examples if one.match]
        for entry in sheet.entries
        if not entry.is_headword
    ]
    random.Random(sheet.title).shuffle(by_entry)
    questions = list(filter(None, chain(*zip_longest(*by_entry))))
    bank = sorted({text.lower() for one in questions for text, is_gap in one.pieces if is_gap})
    return {"title": sheet.title, "questions": questions, "bank": bank}
