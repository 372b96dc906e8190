"""GDEX: scores for how good a sentence is as an example for a learner."""

import numpy as np

from stringnet.corpus.index import TokenIndex
from stringnet.corpus.lines import traits
from stringnet.corpus.lines.concordance import sentence_bounds
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import kernel


def rate(index: TokenIndex, positions: Array) -> Array:
    """How good the sentence around each position is for a learner: complete, short, common words, inoffensive."""
    scores = np.empty(len(positions), np.float32)
    _rate(index.layout.tokens, index.traits, positions, scores)
    return scores


@kernel
def _rate(tokens: Array, of_type: Array, positions: Array, scores: Array) -> None:
    for number in range(len(positions)):
        first, end = sentence_bounds(tokens, np.int64(positions[number]))
        words = quotes = seen = 0
        cost = 0.0
        for position in range(first, end):
            bits = of_type[tokens[position]]
            if bits & traits.WORD and words == 0:
                cost += 3.0 * (bits & traits.CAPITAL == 0) + 1.0 * (bits & traits.LINKER != 0)
            elif bits & traits.CAPITAL:
                cost += 0.3
            cost += 0.4 * (bits & traits.UNCOMMON != 0) + 0.6 * (bits & traits.RARE != 0)
            cost += 0.3 * (bits & traits.COMMA != 0) + 1.0 * (bits & traits.CLUTTER != 0)
            cost += 100.0 * (bits & traits.OFFENSIVE != 0)
            # Stutters: "I I think".
            cost += 2.0 * (position > first and tokens[position] == tokens[position - 1])
            words += bits & traits.WORD
            quotes += bits & traits.QUOTE != 0
            seen |= bits
        last = end - 1
        while last > first and of_type[tokens[last]] & traits.QUOTE:
            last -= 1
        cost += 3.0 * (of_type[tokens[last]] & traits.FINAL == 0) + 3.0 * (seen & traits.VERB == 0)
        cost += 0.2 * quotes + 1.0 * (quotes % 2)
        scores[number] = -(cost + 0.6 * max(0, 8 - words) + 0.2 * max(0, words - 15))
