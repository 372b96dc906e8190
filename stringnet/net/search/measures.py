"""The scores that a search can sort by."""

import numpy as np

from stringnet.corpus.grams import MAX_LENGTH
from stringnet.net.loaded import LoadedNet
from stringnet.numeric.arrays import Array

_SHARE = 0.7
_SCARCITY = 10.0  # as in the weight of "few documents"


def normalised_mi(net: LoadedNet, numbers: Array) -> Array:
    """MI over the best MI among these patterns of the same length, as in Wible and Tsao (2010)."""
    mi, length = net.table.mi_of(numbers), net.word_index.length_of(numbers)
    best = np.full(MAX_LENGTH + 1, -np.inf, np.float32)
    np.maximum.at(best, length, mi)
    # Where even the best is negative, dividing would turn the order round.
    return mi / np.where(best > 0, best, 1)[length]


def weighted_mi(net: LoadedNet, numbers: Array) -> Array:
    return normalised_mi(net, numbers) * np.log2(1 + net.table.documents_of(numbers), dtype=np.float32)


def relevance(net: LoadedNet, numbers: Array) -> Array:
    """Rough relevance. A search refines it for the best patterns."""
    return net.word_index.relevance_of(numbers) + typicality(net, numbers)


def typicality(net: LoadedNet, numbers: Array) -> Array:
    """What relevance gains in a subcorpus: by more than its share of a pattern, and by the evidence that is left."""
    if net is net.whole:
        return np.zeros(len(numbers), np.float32)
    here, anywhere = (
        np.sqrt(table.frequency_of(numbers) * table.documents_of(numbers).astype(np.float32), dtype=np.float32)
        for table in (net.table, net.whole.table)
    )
    share = np.float32(net.lexicon.words / net.whole.lexicon.words)
    return _SHARE * np.log2(here / anywhere / share) - _SCARCITY * (here**-0.5 - anywhere**-0.5)


def frequency(net: LoadedNet, numbers: Array) -> Array:
    return net.table.frequency_of(numbers)


def log_dice(net: LoadedNet, numbers: Array) -> Array:
    """Rychlý's logDice, with the mean frequency of all the grams in place of that of two words."""
    mean = net.lexicon.frequency[net.table.grams_of(numbers)].sum(axis=1) / net.word_index.length_of(numbers)
    return 14 + np.log2(net.table.frequency_of(numbers) / mean)


SORTS = {
    "relevance": relevance,
    "mi": normalised_mi,
    "weighted-mi": weighted_mi,
    "frequency": frequency,
    "logdice": log_dice,
}
DEFAULT_SORT = "relevance"
