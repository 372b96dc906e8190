"""The formats, their names, and how a file's own is told."""

import re
from collections.abc import Callable, Iterator

from stringnet.errors import UserError
from stringnet.text.documents import Document
from stringnet.text.readers import jsonl, plain, tagged_formats
from stringnet.text.readers.fields import quoted
from stringnet.text.readers.report import UnreadableError
from stringnet.text.readers.source import Source

READERS: dict[str, Callable[[Source], Iterator[Document]]] = {
    "text": plain.read,
    "jsonl": jsonl.read,
    **tagged_formats.READERS,
}
FORMATS = tuple(READERS)
ALIASES = {
    "txt": "text", "plain": "text", "ndjson": "jsonl", "jsonlines": "jsonl", "json": "jsonl", **tagged_formats.ALIASES,
}  # fmt: skip
SUFFIXES = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl"}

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
    if tagged := tagged_formats.detect(source):
        return tagged
    if kind := _other_kind(source):
        raise UnreadableError(f"{kind}, which is not a supported format; --format text reads it as it stands")
    return "text"


def _mostly(votes: list[bool]) -> bool:
    return 2 * sum(votes) > len(votes)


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
