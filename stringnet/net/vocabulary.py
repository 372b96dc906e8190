"""Number the distinct tokens of a corpus, and the grams that they match."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from stringnet.net.arrays import Array
from stringnet.net.grams import CLASS, FORM, LEXEME, TAG, Gram, normalise
from stringnet.text.documents import Paragraph, Token
from stringnet.text.tagset import BREAK

# A type is a distinct token. These two stand in the token stream after each sentence, and are breaks.
SENTENCE_END, PARAGRAPH_END = 0, 1
END_TYPES = 2


class TypeRow(NamedTuple):
    word: str
    glued: bool
    form: int
    lexeme: int
    tag: int
    word_class: int
    frequency: int


class GramRow(NamedTuple):
    level: int
    spelling: str
    word_class: str
    frequency: int
    content: bool


class Encoder:
    """Turns sentences into a stream of type numbers that are local to this encoder."""

    def __init__(self) -> None:
        self._numbers: dict[Token, int] = {}
        self._stream: list[int] = []

    def __len__(self) -> int:
        return len(self._stream)

    def add(self, paragraphs: Iterable[Paragraph]) -> None:
        numbers, stream = self._numbers, self._stream
        for paragraph in paragraphs:
            for sentence in paragraph:
                stream.extend([numbers.setdefault(token, len(numbers) + END_TYPES) for token in sentence])
                stream.append(SENTENCE_END)
            if paragraph:
                stream[-1] = PARAGRAPH_END

    @property
    def types(self) -> list[Token]:
        return list(self._numbers)

    @property
    def stream(self) -> Array:
        return np.array(self._stream, np.int32)


def number_types(counts: Mapping[Token, int]) -> tuple[list[Token], list[TypeRow], list[GramRow]]:
    """Number types and grams, commonest first, which keeps the miner's busiest counters close together.

    The rows are indexed by number. Gram 0 is "none", and the returned tokens start at type `END_TYPES`.
    """
    tokens = sorted(counts, key=lambda token: (-counts[token], token))
    tag_classes = _tag_classes(counts)
    matched = [_grams_of(token, tag_classes) for token in tokens]
    frequency: Counter[Gram] = Counter()
    as_content: Counter[Gram] = Counter()
    for token, grams in zip(tokens, matched, strict=True):
        count = counts[token]
        for gram in grams:
            if gram:
                frequency[gram] += count
                if token.content and gram.level <= LEXEME:
                    as_content[gram] += count

    ordered = sorted(frequency, key=lambda gram: (-frequency[gram], gram))
    numbers: dict[Gram | None, int] = {gram: number for number, gram in enumerate(ordered, 1)}
    numbers[None] = 0
    gram_rows = [GramRow(CLASS, "", BREAK, 0, False)]
    gram_rows += [GramRow(*gram, frequency[gram], 2 * as_content[gram] > frequency[gram]) for gram in ordered]
    type_rows = [TypeRow("", False, 0, 0, 0, 0, 0)] * END_TYPES
    type_rows += [
        TypeRow(token.word, token.glued, numbers[form], numbers[lexeme], numbers[tag], numbers[kind], counts[token])
        for token, (form, lexeme, tag, kind) in zip(tokens, matched, strict=True)
    ]
    return tokens, type_rows, gram_rows


def _tag_classes(counts: Mapping[Token, int]) -> dict[str, str]:
    """A tag of a foreign tag set may occur in several classes; it broadens to its commonest."""
    pairs: Counter[tuple[str, str]] = Counter()
    for token, count in counts.items():
        if token.tag and token.word_class != BREAK:
            pairs[normalise(token.tag), token.word_class] += count
    return dict(sorted(pairs, key=lambda pair: (pairs[pair], pair)))


def _grams_of(token: Token, tag_classes: Mapping[str, str]) -> tuple[Gram | None, ...]:
    if token.word_class == BREAK:
        return (None,) * 4
    tag = normalise(token.tag)
    return (
        Gram(FORM, normalise(token.word), token.word_class),
        Gram(LEXEME, normalise(token.lemma), token.word_class),
        Gram(TAG, tag, tag_classes[tag]) if tag else None,
        Gram(CLASS, token.word_class, token.word_class),
    )
