"""The formats, their names, and how a file's own is told."""

import re
from collections.abc import Callable, Iterator

from stringnet.errors import UserError
from stringnet.text import conversion
from stringnet.text.documents import Document
from stringnet.text.readers import conllu, jsonl, plain, vertical
from stringnet.text.readers.fields import quoted
from stringnet.text.readers.report import UnreadableError
from stringnet.text.readers.source import Source

READERS: dict[str, Callable[[Source], Iterator[Document]]] = {
    "text": plain.read,
    "jsonl": jsonl.read,
    "conllu": conllu.read,
    "vertical": vertical.read,
}
FORMATS = tuple(READERS)
ALIASES = {
    "txt": "text", "plain": "text", "ndjson": "jsonl", "jsonlines": "jsonl", "json": "jsonl", "conll-u": "conllu",
    "conll": "conllu", "vrt": "vertical", "vert": "vertical",
}  # fmt: skip
# Any other extension says too little: .txt, .conll and .tsv are each used for several formats.
SUFFIXES = {
    ".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl", ".conllu": "conllu", ".vrt": "vertical",
    ".vert": "vertical", ".vertical": "vertical",
}  # fmt: skip

_CONLLU_LINE = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]*){9}")
_VERTICAL_LINE = re.compile(r"[^\t]{1,100}\t *([^\t ]{1,20}) *(?:\t.*)?")
_MARKUP_START = re.compile(r"\s*(?:<\?xml|<!doctype|<html|<TEI|<bncDoc|\{\\rtf)", re.IGNORECASE)
_WORD_AND_TAG = re.compile(r"\S[_/](?:[A-Z][A-Z0-9$-]{1,7}|[.,:])$")


def named(name: str) -> str:
    """The format that a user means."""
    key = name.strip().lower().removeprefix(".")
    key = ALIASES.get(key, key)
    if key not in READERS:
        raise UserError(f"Unknown format {quoted(name)}. Choose one of: {', '.join(FORMATS)}.")
    return key


def detect(source: Source) -> str:
    if source.suffix in SUFFIXES:
        return SUFFIXES[source.suffix]
    lines = [line for line in map(str.strip, source.head.split("\n")) if line][:500]
    if re.match(r'\s*\[\s*\{\s*"', source.head) or _mostly([bool(re.match(r'\{\s*"', line)) for line in lines]):
        return "jsonl"
    rows = [line for line in lines if not vertical.is_markup(line) and ("\t" in line or line[0] != "#")]
    if _mostly([bool(_CONLLU_LINE.fullmatch(row)) for row in rows if row[0] != "#"]):
        return "conllu"
    columns = list(map(_VERTICAL_LINE.fullmatch, rows))
    if _mostly(list(map(bool, columns))) and _are_tags([match[1] for match in columns if match]):
        return "vertical"
    if kind := _other_kind(source):
        raise UnreadableError(f"{kind}, which is not a supported format; --format text reads it as it stands")
    return "text"


def _mostly(votes: list[bool]) -> bool:
    return 2 * sum(votes) > len(votes)


def _are_tags(cells: list[str]) -> bool:
    """Unknown tags, which the reader will name, are told from a list of words by their capitals or repeats."""
    repeated = len(cells) > 3 * len(set(cells))
    return conversion.guess_tagset(cells) != "other" or repeated or _mostly([cell.isupper() for cell in cells])


def _other_kind(source: Source) -> str | None:
    """Text that is not prose, and would fill the net with its own syntax."""
    if source.suffix in (".html", ".htm", ".xml", ".xhtml") or _MARKUP_START.match(source.head):
        return "HTML, XML or RTF"
    if source.suffix in (".csv", ".tsv"):
        return "a table"
    words = source.head[:2000].split()
    if len(words) >= 5 and _mostly([bool(_WORD_AND_TAG.search(word)) for word in words]):
        return "word_TAG text"
    return None
