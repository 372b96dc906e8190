"""Count many patterns at once: those that share a word are tested together, with bitmaps over its positions."""

import numpy as np

from stringnet.corpus.grams import LEXEME
from stringnet.corpus.index import TokenIndex
from stringnet.corpus.lexicon import Lexicon
from stringnet.net.search.coverage import bitmap_tests, fill_bitmaps, passing_all
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import inlined, kernel

# Work is measured in tests of one pattern at one position, of which some 30,000 million take a second.
_FILLING = 2500  # the bitmaps, for each position
_STARTING = 2000  # on a word, in positions
_FEW = 8  # patterns, which are found sooner one by one
_BLOCK = 4096  # positions, so that their bitmaps stay in the processor's cache


def count_patterns(index: TokenIndex, grams: Array) -> Array:
    """For each row of zero-padded grams with a word among them: its frequency, and its number of documents."""
    counts, slots = np.zeros((len(grams), 2), np.int32), _anchors(index.lexicon, grams)
    words = grams[np.arange(len(grams)), slots]
    order = np.argsort(words, kind="stable")
    order = order[((index.lexicon.frequency[grams[order]] > 0) | (grams[order] == 0)).all(axis=1)]
    scratch = np.zeros(len(index.lexicon), np.int32)
    for rows in np.split(order, np.flatnonzero(np.diff(words[order])) + 1):
        if len(rows) > _FEW:
            counts[rows] = _around(index, index.occurrences((int(words[rows[0]]),)), grams[rows], slots[rows], scratch)
            continue
        for row in rows.tolist():
            starts = index.occurrences(tuple(filter(None, grams[row].tolist())))
            documents = np.count_nonzero(np.diff(index.documents_at(starts), prepend=-1))
            counts[row] = len(starts), documents
    return counts


def counting_work(lexicon: Lexicon, grams: Array) -> Array:
    """For each row, about what it takes to count it and all the rows before it."""
    words = grams[np.arange(len(grams)), _anchors(lexicon, grams)]
    work, firsts = lexicon.frequency[words], np.unique(words, return_index=True)[1]
    work[firsts] += (work[firsts] + _STARTING) * _FILLING
    return np.cumsum(work)


def _anchors(lexicon: Lexicon, grams: Array) -> Array:
    """In each row, the slot of the word at whose positions it is cheapest to seek: one that is rare, or much shared."""
    sizes, sharing = lexicon.frequency[grams], np.bincount(grams.ravel())[grams]
    cost = sizes + (sizes + _STARTING) * _FILLING // sharing
    return np.where((grams > 0) & (lexicon.level[grams] <= LEXEME), cost, np.iinfo(np.int64).max).argmin(axis=1)


def _around(index: TokenIndex, positions: Array, grams: Array, slots: Array, scratch: Array) -> Array:
    tests, needs = bitmap_tests(grams, slots, index.lexicon.phrase)
    counts, carries = np.zeros((len(grams), 2), np.int32), np.zeros(len(grams), np.uint64)
    is_last = np.diff(index.documents_at(positions), append=-1) != 0
    lasts = np.packbits(np.append(is_last, np.zeros(-len(positions) % 64, np.bool_)), bitorder="little").view(np.uint64)
    for first in range(0, len(positions), _BLOCK):
        bitmaps = fill_bitmaps(index, positions[first : first + _BLOCK], tests, scratch)
        _count(bitmaps, needs, lasts[first // 64 :], np.empty(bitmaps.shape[1], np.uint64), carries, counts)
    return counts


@inlined
def _bits_in(bits: np.uint64) -> int:
    count = 0
    while bits:  # the compiler makes this one instruction
        bits &= bits - np.uint64(1)
        count += 1
    return count


@kernel
def _count(bitmaps: Array, needs: Array, lasts: Array, found: Array, carries: Array, counts: Array) -> None:
    """`lasts` marks each document's last position. Adding ones to the others carries any hit among them up to it."""
    for pattern in range(len(needs)):
        passing_all(bitmaps, needs[pattern], found)
        frequency, documents, carry = 0, 0, carries[pattern]
        for word in range(len(found)):
            bits, others = found[word], ~lasts[word]
            total = (bits & others) + others + carry
            carry = (others & (bits | ~total)) >> np.uint64(63)
            frequency += _bits_in(bits)
            documents += _bits_in((total | bits) & lasts[word])
        carries[pattern] = carry
        counts[pattern, 0] += frequency
        counts[pattern, 1] += documents
