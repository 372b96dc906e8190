"""The tagged and XML formats, their names, and how a file's own is told."""

import re
from collections.abc import Callable, Iterator

from stringnet.text import conversion
from stringnet.text.documents import Document
from stringnet.text.readers import conllu, vertical
from stringnet.text.readers.source import Source

READERS: dict[str, Callable[[Source], Iterator[Document]]] = {"conllu": conllu.read, "vertical": vertical.read}
ALIASES = {"conll-u": "conllu", "conll": "conllu", "vrt": "vertical", "vert": "vertical"}
SUFFIXES = {".conllu": "conllu", ".vrt": "vertical", ".vert": "vertical", ".vertical": "vertical"}

_CONLLU_LINE = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]*){9}")
_VERTICAL_LINE = re.compile(r"[^\t]{1,100}\t *([^\t ]{1,20}) *(?:\t.*)?")


def detect(source: Source) -> str | None:
    """The format's name, or None for a file that is neither tagged text nor XML."""
    if source.suffix in SUFFIXES:
        return SUFFIXES[source.suffix]
    lines = [line for line in map(str.strip, source.head.split("\n")) if line][:500]
    rows = [line for line in lines if not vertical.is_markup(line) and ("\t" in line or line[0] != "#")]
    if _mostly([bool(_CONLLU_LINE.fullmatch(row)) for row in rows if row[0] != "#"]):
        return "conllu"
    columns = list(map(_VERTICAL_LINE.fullmatch, rows))
    if _mostly(list(map(bool, columns))) and _are_tags([match[1] for match in columns if match]):
        return "vertical"
    return None


def _mostly(votes: list[bool]) -> bool:
    return 2 * sum(votes) > len(votes)


def _are_tags(cells: list[str]) -> bool:
    """Unknown tags, which the reader will name, are told from a list of words by their capitals or repeats."""
    repeated = len(cells) > 3 * len(set(cells))
    return conversion.guess_tagset(cells) != "other" or repeated or _mostly([cell.isupper() for cell in cells])
