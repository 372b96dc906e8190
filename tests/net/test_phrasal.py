"""Phrasal patterns: their counts, membership and links against brute force."""

from functools import cache

import numpy as np
import pytest
from corpora import phrasal_corpus
from nets import assert_same_net, entries
from phrasal_oracle import NP, PhrasalOracle

from stringnet.corpus.confined import ConfinedIndex
from stringnet.net.counting import count_patterns
from stringnet.net.linking.neighbours import neighbours
from stringnet.net.membership import membership
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.mining import miner
from stringnet.net.options import Options
from stringnet.net.search.resolving import read_pattern, read_query
from stringnet.net.search.results import rank

LIMITS = [
    {"max_length": 5},
    {"max_length": 5, "min_frequency": 3, "function_floor": 12_000},
    {"max_length": 4, "min_frequency": 2},
    {"max_length": 8, "min_frequency": 6},
]


@cache
def case(seed):
    documents = phrasal_corpus(seed, 80 if LIMITS[seed]["max_length"] == 8 else 130)
    return index_documents(documents), PhrasalOracle(documents, **LIMITS[seed])


@pytest.mark.parametrize(
    ("seed", "vertical", "horizontal"),
    [(0, 0.8, 0.8), (0, 0.5, 1), (1, 0.8, 0.8), (1, 0.95, 0.6), (2, 0.8, 0.8), (2, 1, 0.9), (3, 0.8, 0.8)],
)
def test_equals_brute_force(seed, vertical, horizontal, monkeypatch):
    if seed == 1:
        monkeypatch.setattr(miner, "_LEAST_CAPACITY", 1)
        monkeypatch.setattr(miner, "_GUESSED_CAPACITY", 1)
    index, oracle = case(seed)
    expected = oracle.net(vertical, horizontal)
    assert any(NP not in child for key in expected if NP in key for child in expected[key].children)
    assert any(key.count(NP) == 2 for key in expected)
    assert_same_net(entries(index, Options(vertical=vertical, horizontal=horizontal, **LIMITS[seed])), expected)


def test_the_contiguous_net_is_the_same_without_them():
    index, _ = case(0)
    with_them = entries(index, Options(**LIMITS[0]))
    for entry in with_them.values():
        for relation in ("parents", "children", "expansions", "contractions"):
            setattr(entry, relation, {key for key in getattr(entry, relation) if NP not in key})
    without = entries(index, Options(phrasal=False, **LIMITS[0]))
    assert without == {key: entry for key, entry in with_them.items() if NP not in key} != with_them


@pytest.mark.parametrize("seed", [0, 1])
def test_those_outside_the_net_say_why(seed):
    index, oracle = case(seed)
    net, reasons = mine_net(index, Options(**LIMITS[seed]))[0], set()
    frequent = [one for one in oracle.found if NP in one and not oracle.lexical.isdisjoint(one)]
    for grams in [*frequent[::29], *list(filter(oracle.is_mined, frequent))[::7]]:
        pattern = read_pattern(net, " ".join(grams)).pattern
        starts = index.occurrences(pattern)
        found = membership(net, pattern, starts)
        reasons.add(found.reason)
        assert found.frequency == len(oracle.found[grams])
        assert (found.reason == "phrase_rule") == (not oracle.is_mined(grams))
        if found.vertical is not None:
            assert [found.vertical, found.horizontal] == list(map(float, oracle.shares(grams)))
            assert found.number is not None or net.table.find(found.absorbed_by) is not None
        for group in neighbours(net, pattern, starts, np.empty(0)).values():
            assert all(one.frequency == len(index.occurrences(one.pattern)) for one in group)
    assert reasons >= {None, "phrase_rule", "vertical", "horizontal"}


def test_they_are_counted_in_a_subcorpus_and_found_by_a_search():
    index, oracle = case(2)
    net = mine_net(index, Options(vertical=1, horizontal=1, **LIMITS[2]))[0]
    numbers = np.arange(net.table.contiguous, len(net.table))
    counts = count_patterns(ConfinedIndex(index, np.array([False, True, True, False])), net.table.grams_of(numbers))
    keys = [tuple(gram.key for gram in index.lexicon.grams(net.table.pattern(number))) for number in numbers]
    for key, (frequency, documents) in zip(keys, counts.tolist(), strict=True):
        owners = [owner for edges in oracle.found[key] if (owner := oracle.address[edges[0]][0]) in (1, 2)]
        assert (frequency, documents) == (len(owners), len(set(owners))), key
    assert rank(net, read_query(net, " ".join(keys[0]))).numbers[0] == numbers[0]
