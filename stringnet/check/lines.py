"""A user's text as sentences to check, and which of its tokens are not English prose and so are left alone."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from stringnet.check.english.dictionary import LISTED, dictionary
from stringnet.check.models.vocabulary import folded
from stringnet.text.documents import Sentence, Token
from stringnet.text.placing import Placed, Span, place_tokens
from stringnet.text.tagger import load_tagger

PHRASE_WORDS = 10
"""A text of one sentence of no more words, which has no capital at its start, is taken as a phrase."""
LONGEST_SENTENCE = 250

_PROSE = re.compile(r"[A-Za-z][a-z]*(?:-[A-Za-z][a-z]*)*|['’][a-z]{0,2}|n['’]t|,")
_CODE = re.compile(r"```.*?(?:```|\Z)|`[^`\n]{1,300}`|</?[a-zA-Z][^<>\n]{0,300}>|[^\s<]*+", re.DOTALL)
_CODE_WORD = re.compile(r"^[`<@#$]|^--?[a-z]|[=\\_{}|]|\w\((?!s\))|\w\[\D|::|->|/.*/|^[.~]?/\w")
_CODE_LINE = re.compile(r"^.*(?:[{};][ \t]*$(?<![a-z];)|\w\(.*\)[:;][ \t]*$| [-+=!]?= ).*$|^[ \t]*(?:\$|>>>) .*$", re.M)
_CLOSERS = frozenset("\"'”’)]")


class Line(NamedTuple):
    """A sentence, as it was written or after some edits."""

    tokens: Sentence
    origins: list[int]
    """For each token its number in the text, or -1 if an edit made it."""
    free: list[bool]
    """Whether each token may be changed."""
    opens: bool
    closes: bool
    """A fragment lacks the start or the end of a sentence."""


class Text(NamedTuple):
    written: str
    tokens: list[Token]
    spans: list[Span]
    lines: list[Line]


def text_of(written: str) -> Text:
    sentences = [part for placed in place_tokens(written) for part in _parts(placed)]
    code = _code_mask(written)
    text = Text(written, [], [], [])
    tagged = load_tagger().tag_lists([[token.word for token in placed.tokens] for placed in sentences])
    for tokens, (_, spans) in zip(tagged, sentences, strict=True):
        words = [token.word for token in tokens]
        english = _is_english(words)
        free = [
            english and bool(_PROSE.fullmatch(word)) and end - start == len(word) and not code[start]
            for word, (start, end) in zip(words, spans, strict=True)
        ]
        last = next((word for word in reversed(words) if word not in _CLOSERS), "")
        closes, short = last[-1:] in (".", "!", "?"), sum(word[0].isalnum() for word in words) <= PHRASE_WORDS
        phrase = words[0].islower() and short and (len(sentences) == 1 or not closes)
        origins = list(range(len(text.tokens), len(text.tokens) + len(tokens)))
        text.lines.append(Line(tokens, origins, free, not phrase, closes))
        text.tokens.extend(tokens)
        text.spans.extend(spans)
    return text


def _parts(placed: Placed) -> Iterator[Placed]:
    """A corpus's sentence does not end before a small letter, but a learner's may."""
    words = [token.word for token in placed.tokens]
    cuts = [
        place + 1
        for place in range(2, len(words) - 2)
        if words[place] == "."
        and words[place + 1].islower()
        and words[place + 1].isalpha()
        and len(words[place - 1]) > 1
        and dictionary().status(folded(words[place - 1])) == LISTED
    ]
    for start, end in pairwise([0, *cuts, len(words)]):
        for first in range(start, end, LONGEST_SENTENCE):
            part = slice(first, min(first + LONGEST_SENTENCE, end))
            yield Placed(placed.tokens[part], placed.spans[part])


def _code_mask(written: str) -> bytearray:
    mask = bytearray(len(written) + 1)
    spans = [found.span() for found in _CODE.finditer(written) if _CODE_WORD.search(found[0][:300])]
    start = 0
    for line in written.split("\n"):
        if len(line) < 120 and _CODE_LINE.match(line) and not line.rstrip().endswith("."):
            spans.append((start, start + len(line)))
        start += len(line) + 1
    for start, end in spans:
        mask[start:end] = b"\1" * (end - start)
    return mask


def _is_english(words: list[str]) -> bool:
    small = [word for word in words if word.isalpha() and word.islower()]
    common = sum(dictionary().rank(word) < 3_000 or (len(word) > 3 and dictionary().status(word) > 0) for word in small)
    return len(small) < 4 or 2 * common >= len(small)
