"""A text's grams, types and tokens as rows."""

from collections.abc import Iterator, Sequence

import numpy as np

from stringnet.net.arrays import Array
from stringnet.net.grams import LEVEL_NAMES, Gram
from stringnet.net.vocabulary import GramRow, TypeRow
from stringnet.store import copying
from stringnet.store.copying import bigint, integer
from stringnet.store.models import Text
from stringnet.store.tables import execute, table

_TOKENS_A_ROW = 1 << 16
_TOKENS_A_READ = 1 << 22


def write_lexicon(text: Text, types: Sequence[TypeRow], grams: Sequence[GramRow]) -> None:
    def gram_lines() -> Iterator[str]:
        for number, (level, spelling, word_class, frequency, content) in enumerate(grams):
            gram = Gram(level, spelling, word_class)
            strings = "\t".join((LEVEL_NAMES[level], spelling, word_class, gram.key, gram.text))
            yield f"{owner}\t{number}\t{frequency}\t{content}\t{strings}"

    def type_lines() -> Iterator[str]:
        for number, (word, glued, form, lexeme, tag, word_class, frequency) in enumerate(types):
            yield f"{owner}\t{number}\t{form}\t{lexeme}\t{tag}\t{word_class}\t{frequency}\t{glued}\t{word}"

    owner = text.pk
    copying.copy_lines(table(text, "grams"), gram_lines())
    copying.copy_lines(table(text, "types"), type_lines())


def read_lexicon(text: Text) -> tuple[list[TypeRow], list[GramRow]]:
    types = execute(f"SELECT word, glued, form, lexeme, tag, class, frequency FROM {table(text, 'types')} ORDER BY id")
    grams = execute(
        f"SELECT array_position(%s, level) - 1, spelling, class, frequency, content FROM {table(text, 'grams')} "
        "ORDER BY id",
        [list(LEVEL_NAMES)],
    )
    return list(map(TypeRow._make, types)), list(map(GramRow._make, grams))


def write_tokens(text: Text, start: int, tokens: Array) -> None:
    copying.copy_in(
        table(text, "tokens"),
        (
            (bigint(text.pk), integer(start + skip), tokens[skip : skip + _TOKENS_A_ROW].astype("<i4").tobytes())
            for skip in range(0, len(tokens), _TOKENS_A_ROW)
        ),
    )


def read_tokens(text: Text) -> Array:
    name = table(text, "tokens")
    ((total,),) = execute(f"SELECT sum(length(types)) / 4 FROM {name}")
    tokens = np.empty(total, np.int32)
    for first in range(0, total, _TOKENS_A_READ):
        query = f"SELECT start, types FROM {name} WHERE start >= %s AND start < %s"
        for field, types in copying.copy_out(query, [first, first + _TOKENS_A_READ]):
            start = copying.read_integer(field)
            tokens[start : start + len(types) // 4] = np.frombuffer(types, "<i4")
    return tokens
