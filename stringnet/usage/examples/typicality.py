"""The collocates in an example, from which its pattern's meaning can be guessed."""

import numpy as np

from stringnet.corpus.context.surroundings import WINDOW, neighbours
from stringnet.corpus.grams import LEXEME
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import TokenIndex
from stringnet.numeric.arrays import Array

_LEAST_DOCUMENTS = 3  # in which a word must stand near the pattern
_CHANCE_BITS, _MOST_BITS = 2.0, 4.0


def collocates(index: TokenIndex, hits: Hits, sizes: Array) -> tuple[Array, Array]:
    """For each hit the lexeme near it that is most typical of its pattern, and by how many bits; else two zeros.

    The hits are samples of several patterns, end to end, of these `sizes`. A word that touches a hit is left out,
    since it may make a longer phrase of it.
    """
    lexicon, rows = index.lexicon, np.repeat(np.arange(len(sizes)), sizes)
    words = np.delete(lexicon.type_grams[neighbours(index, hits), LEXEME], [0, WINDOW], axis=1)
    owners, columns = np.nonzero(lexicon.content[words])
    pairs = rows[owners] << 32 | words[owners, columns]
    order = np.argsort(pairs, kind="stable")
    owners, columns, is_first = owners[order], columns[order], np.diff(pairs[order], prepend=-1) != 0
    which = np.cumsum(is_first) - 1
    seen = np.bincount(which, is_first | (np.diff(index.documents_at(hits.starts)[owners], prepend=-1) != 0))[which]
    expected = lexicon.frequency[words[owners, columns]] * sizes[rows[owners]] * words.shape[1] / lexicon.words
    bits = np.zeros(words.shape)
    bits[owners, columns] = (np.log2(seen / expected) - _CHANCE_BITS).clip(0, _MOST_BITS) * (seen >= _LEAST_DOCUMENTS)
    best = np.arange(len(hits)), bits.argmax(axis=1)
    return words[best] * (bits[best] > 0), bits[best]
