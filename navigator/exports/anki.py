"""Cards in the text format that Anki imports: a sentence with gaps, and behind it the answer and the pattern."""

import csv
import io
from html import escape

from navigator.exports.entries import Sheet

_HEADER = "#separator:tab\n#html:true\n#tags:stringnet\n"


def write(sheet: Sheet) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out, delimiter="\t", lineterminator="\n", quoting=csv.QUOTE_ALL)
    for entry in sheet.entries:
        about = [f"<b>{_html(entry.label)}</b>", _html(entry.meaning), _html(entry.note)]
        if not entry.examples:
            writer.writerow([_field(about[0]), _field(*about[1:])])
        for example in entry.examples:
            runs = [(_html(text), is_gap) for text, is_gap in entry.pieces(example)]
            front = "".join("_____" if is_gap else text for text, is_gap in runs)
            answer = "".join(f"<b>{text}</b>" if is_gap else text for text, is_gap in runs)
            back = [answer, *about, f"<small>{_html(example.source)}</small>"]
            writer.writerow([_field(front), _field(*back)])
    return (_HEADER + out.getvalue()).encode()


def _field(*paragraphs: str) -> str:
    return "".join(f"<p>{one}</p>" for one in paragraphs if one)


def _html(text: str) -> str:
    """The text as HTML, also escaping the brackets and braces to which Anki gives a meaning, as in `[sound:…]`."""
    escaped = escape(text).replace("[", "&#91;").replace("{", "&#123;").replace("\\", "&#92;")
    return "<br>".join(escaped.replace("\t", " ").splitlines())
