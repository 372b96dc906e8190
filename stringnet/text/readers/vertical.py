"""Vertical files: a word, its tag and its lemma on each line, between lines of markup."""

import csv
import html
import itertools
import re
from collections.abc import Iterator

from stringnet.text.annotated import Annotated
from stringnet.text.documents import Document
from stringnet.text.readers import limits, tagged
from stringnet.text.readers.report import UnreadableError
from stringnet.text.readers.source import Source
from stringnet.text.readers.spacing import with_spacing

DOCUMENT_ELEMENTS = frozenset({"doc", "text"})
PARAGRAPH_ELEMENTS = frozenset({"p", "head"})
# Blank lines further apart than this, on average, part paragraphs or texts and not sentences.
LONGEST_MEAN_SENTENCE = 150

_MARKUP = re.compile(r"<(/?)([\w:.-]*+)([^\t]*)>")
_ATTRIBUTE = re.compile(r"""(?<!\S)([\w:.-]++)\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s"']++))""")
_ENTITY = re.compile(r"&#?\w{1,10};")
_HEADER = re.compile(r"(?:word|token|form)\s*\t\s*(?:tag|x?pos|c5)(?:\s*\t\s*lemma\b.*)?", re.IGNORECASE)
_QUOTED_ROW = re.compile(r'"[^\t]+"\t"[^\t]+"(?:\t|$)')
_FINAL = re.compile(r"[.!?]+")
_CLOSING = re.compile(r"[)\]”’»]|''")


def read(source: Source) -> Iterator[Document]:
    return tagged.documents(source, _events(source))


def is_markup(line: str) -> bool:
    """A token may look like markup too, but its line has tabs."""
    return bool(_MARKUP.fullmatch(line.strip()))


class _Layout:
    """What the start of a file shows of its conventions."""

    def __init__(self, head: str) -> None:
        lines = [line.strip() for line in head.rstrip().split("\n")]
        elements = {markup[2].lower() for markup in map(_MARKUP.fullmatch, lines) if markup}
        words = sum("\t" in line for line in lines)
        blanks = sum("\t" in line and not following for line, following in itertools.pairwise(lines))
        # One blank line at the end closes a sentence; more are just trailing space.
        blanks += head.removeprefix(head.rstrip()) == "\n\n"
        self.has_glue = "g" in elements
        # Such a file is XML, and escapes its words. Elsewhere "&amp;" is a word as it stands.
        self.has_sentences = "s" in elements
        self.marks_sentences = self.has_sentences or 0 < words <= blanks * LONGEST_MEAN_SENTENCE


def _events(source: Source) -> Iterator[tagged.Event]:
    layout = _Layout(source.head)
    sentence: list[Annotated] = []
    glued = ended = has_words = False
    fields: dict[str, str] = {}
    outer = ""

    def finished() -> Iterator[list[Annotated]]:
        nonlocal sentence, ended
        if sentence:
            yield sentence if layout.has_glue else with_spacing(sentence)
        sentence, ended = [], False

    for number, line in source.lines(limits.TAGGED_LINE_CHARACTERS):
        content = line.strip()
        if markup := _MARKUP.fullmatch(content):
            closes, element = bool(markup[1]), markup[2].lower()
            glued |= element == "g"
            if element == "s" or element in PARAGRAPH_ELEMENTS or element in DOCUMENT_ELEMENTS:
                yield from finished()
            if element in PARAGRAPH_ELEMENTS:
                yield tagged.Boundary.PARAGRAPH
            elif element in DOCUMENT_ELEMENTS:
                # A <text> inside a <doc>, or the reverse, shares the outer one's attributes.
                if outer in ("", element):
                    outer, fields = ("", {}) if closes else (element, _attributes(markup[3]))
                yield fields if closes else fields | _attributes(markup[3])
        elif not content:
            if not layout.has_sentences:
                yield from finished()
        elif (content.startswith("#") and "\t" not in content) or (not has_words and _HEADER.fullmatch(content)):
            continue
        else:
            try:
                token = _token(line, layout.has_sentences)
            except UnreadableError as error:
                # The words on either side were not neighbours.
                yield from finished()
                source.bad_line(number, error)
                continue
            if len(sentence) >= limits.SENTENCE_TOKENS or (ended and not _closes(token, sentence)):
                yield from finished()
            sentence.append(token._replace(glued=True) if glued and sentence else token)
            ended |= not layout.marks_sentences and _is_final(token)
            glued, has_words = False, True
    yield from finished()


def _token(line: str, escaped: bool) -> Annotated:
    cells = line.split("\t")
    if _QUOTED_ROW.match(line):
        cells = next(csv.reader([line], delimiter="\t"))
    # Columns that were lined up by hand have several tabs between them.
    filled = [cell for cell in cells if cell.strip()]
    cells = filled[:3] if len(filled) >= 3 else cells[:3]
    if escaped and "&" in line:
        cells = list(map(_unescaped, cells))
    word, tag, lemma, *_ = *map(tagged.cell, cells), "", ""
    if not word or not tag:
        raise UnreadableError("expected a word, a tag and a lemma, separated by tabs")
    return Annotated(word, lemma, xpos=tag)


def _attributes(text: str) -> dict[str, str]:
    return {name: _unescaped("".join(value)) for name, *value in _ATTRIBUTE.findall(text.removesuffix("/"))}


def _unescaped(text: str) -> str:
    """Only whole entities: `html.unescape` alone would spoil the "&copy=1" of an address."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _is_final(token: Annotated) -> bool:
    return token.xpos.upper() in ("SENT", ".") or bool(_FINAL.fullmatch(token.word))


def _closes(token: Annotated, sentence: list[Annotated]) -> bool:
    """Whether a mark after the final stop still belongs to the sentence."""
    if token.word == '"' and token.xpos not in ("``", "''"):
        return sum(earlier.word == '"' for earlier in sentence) % 2 == 1
    return token.xpos == "''" or _is_final(token) or bool(_CLOSING.fullmatch(token.word))
