"""A vertical file, as `cwb-encode -x` and Sketch Engine take it."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from typing import Any
from xml.sax.saxutils import escape

from stringnet.text.declaration import fields_of
from stringnet.text.documents import Document, Sentence, Token
from stringnet.text.writers.columns import CACHED_TOKENS, columns, is_plain, multiword_spans, parse_columns

_GLUE = "<g/>\n"
_QUOTE = {'"': "&quot;"}


def write(documents: Iterable[Document], parsed: bool) -> Iterator[str]:
    """The columns are word, tag, lemma and universal tag, and for a `parsed` corpus also head and relation."""
    lines = {tagset: lru_cache(CACHED_TOKENS)(partial(_line, tagset == "claws5")) for tagset in ("claws5", "own")}
    for document in documents:
        yield _opening("doc", fields_of(document))
        for paragraph in document.paragraphs or ():
            yield "<p>\n"
            for sentence in paragraph:
                yield _sentence(sentence, [lines[document.tagset](one[:-1]) for one in sentence], parsed)
            yield "</p>\n"
        yield "</doc>\n"


def encoding_flags(documents: Iterable[Document], parsed: bool) -> str:
    """The flags that declare the file's columns and structures to `cwb-encode`. The documents need no text."""
    names = dict.fromkeys(name for document in documents for name in fields_of(document))
    positional = "-P tag -P lemma -P upos" + " -P head -P deprel" * parsed
    return f"{positional} -S doc:0+{'+'.join(names)} -S p:0 -S s:0 -S mwt:0+written -0 g"


def _sentence(sentence: Sentence, lines: list[str], parsed: bool) -> str:
    if parsed:
        lines = [f"{line[:-1]}\t{parse}\n" for line, parse in zip(lines, parse_columns(sentence), strict=True)]
    for start, end in () if is_plain(sentence) else multiword_spans(sentence):
        opening = _opening("mwt", {"written": sentence[start].word})
        lines[start] = _GLUE * sentence[start].glued + opening + lines[start].removeprefix(_GLUE)
        lines[end - 1] += "</mwt>\n"
    return f"<s>\n{''.join(lines)}</s>\n"


def _line(claws5: bool, fields: tuple[Any, ...]) -> str:
    word, lemma, universal, tag = map(escape, columns(fields, claws5))
    return f"{_GLUE * Token(*fields).glued}{word}\t{tag}\t{lemma}\t{universal}\n"


def _opening(element: str, fields: dict[str, str]) -> str:
    attributes = (f'{name}="{escape(value, _QUOTE)}"' for name, value in fields.items())
    return f"<{element} {' '.join(attributes)}>\n"
