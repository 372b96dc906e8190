"""How much of a pattern's MI is only grammar.

`on the [nn1]` has a high MI wherever it stands, and says nothing about the word before it. So patterns are also
measured against a corpus in which each gram depends on its neighbour's *symbol*: a function word is its own
symbol, as `[np]` is, and a content word has that of its tag. What is left of the MI is what belongs to the phrase.
"""

import numpy as np

from stringnet.corpus.grams import CLASS, FORM, LEXEME, TAG
from stringnet.corpus.index import TokenIndex
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import kernel

_FUNCTION_WORDS = 500
_TAGS = 300
_SAMPLED_TOKENS = 8_000_000
_LEAST_MI = -1.0  # bits; odd neighbours are mostly slips of the tagger, and must not look like idioms


def grammar_arrays(index: TokenIndex) -> dict[str, Array]:
    """`symbols`: for each gram its symbol, and that of its tag alone. `symbol_mi`: of each symbol before each."""
    lexicon = index.lexicon
    level = lexicon.level
    named = np.concatenate(
        [
            np.flatnonzero(level == CLASS),
            np.flatnonzero(level == TAG)[:_TAGS],
            np.flatnonzero((level <= LEXEME) & ~lexicon.content)[:_FUNCTION_WORDS],
            [lexicon.phrase],
        ]
    )
    own = np.zeros(len(lexicon), np.int16)
    own[named] = np.arange(len(named))
    of_tag = np.where(level >= TAG, own, np.where(level == FORM, own[lexicon.usual[:, TAG]], 0))
    of_tag = np.where(of_tag > 0, of_tag, own[lexicon.word_class])

    pairs = np.zeros((len(named), len(named)), np.int64)
    step, type_symbols = len(index) // _SAMPLED_TOKENS + 1, own[lexicon.type_grams]
    for first, types in index.chunks(overlap=1):
        _count_pairs(types[-first % step :], step, type_symbols, pairs)
    sampled = np.arange(1, len(index) - 1, step, dtype=np.int32)
    starts = sampled[index.phrases_at(sampled) > 0]
    ends = starts + index.phrases_at(starts)
    pairs[:, -1] = np.bincount(type_symbols[index.types_at(starts - 1)].ravel(), minlength=len(named))
    pairs[-1] = np.bincount(type_symbols[index.types_at(ends)].ravel(), minlength=len(named))
    pairs[-1, -1], pairs[0, -1], pairs[-1, 0] = np.count_nonzero(index.phrases_at(ends)), 0, 0
    frequency = lexicon.frequency[named].astype(np.float64)
    expected = np.outer(frequency, frequency) / lexicon.words / step
    return {
        "symbols": np.column_stack([np.where(own > 0, own, of_tag), of_tag]).astype(np.int16),
        "symbol_mi": np.maximum(np.log2((pairs + 0.5) / (expected + 0.5)), _LEAST_MI).astype(np.float32),
    }


@kernel
def _count_pairs(types: Array, step: int, type_symbols: Array, pairs: Array) -> None:
    for position in range(0, len(types) - 1, step):
        for left in type_symbols[types[position]]:
            for level in range(4 if left else 0):
                pairs[left, type_symbols[types[position + 1], level]] += 1
