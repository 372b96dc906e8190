"""A text's grams, types and tokens as rows."""

from collections.abc import Sequence

import numpy as np

from stringnet.net.arrays import Array
from stringnet.net.grams import LEVEL_NAMES, Gram
from stringnet.net.vocabulary import GramRow, TypeRow
from stringnet.store import copying
from stringnet.store.copying import bigint, boolean, integer
from stringnet.store.models import Text
from stringnet.store.tables import execute, table

_TOKENS_A_ROW = 1 << 16
_TOKENS_A_READ = 1 << 22


def write_lexicon(text: Text, types: Sequence[TypeRow], grams: Sequence[GramRow]) -> None:
    owner = bigint(text.pk)

    def gram_fields(number: int, row: GramRow) -> list[bytes]:
        gram = Gram(row.level, row.spelling, row.word_class)
        strings = (LEVEL_NAMES[row.level], row.spelling, row.word_class, gram.key, gram.text)
        return [owner, integer(number), integer(row.frequency), boolean(row.content), *map(str.encode, strings)]

    def type_fields(number: int, row: TypeRow) -> list[bytes]:
        numbers = (number, row.form, row.lexeme, row.tag, row.word_class, row.frequency)
        return [owner, *map(integer, numbers), boolean(row.glued), row.word.encode()]

    copying.copy_in(table(text, "grams"), (gram_fields(*pair) for pair in enumerate(grams)))
    copying.copy_in(table(text, "types"), (type_fields(*pair) for pair in enumerate(types)))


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
