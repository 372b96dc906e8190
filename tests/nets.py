"""Build nets in memory, without the store, and put them in the oracle's terms."""

from collections import Counter
from fractions import Fraction

import numpy as np
from oracle import Entry

from stringnet.net.index import MARGIN, TokenIndex, index_arrays
from stringnet.net.lexicon import Lexicon, lexicon_arrays
from stringnet.net.linking import INVERSE, RELATIONS, invert, link_range
from stringnet.net.mining import Miner, plan_shards
from stringnet.net.table import COLUMNS, PatternTable, hash_cells
from stringnet.net.vocabulary import END_TYPES, PARAGRAPH_END, Encoder, number_types


def make_index(documents):
    encoder, starts = Encoder(), []
    for sentences in documents:
        starts.append(MARGIN + len(encoder))
        encoder.add([sentences])
    tokens, types, grams = number_types(Counter(t for sentences in documents for s in sentences for t in s))
    numbers = {token: number for number, token in enumerate(tokens, END_TYPES)}
    renumber = np.array([*range(END_TYPES), *(numbers[token] for token in encoder.types)], np.int32)
    stream = np.pad(renumber[encoder.stream], MARGIN, constant_values=PARAGRAPH_END)
    arrays = lexicon_arrays(types, grams)
    return TokenIndex(arrays | index_arrays(Lexicon(arrays), stream, np.array(starts, np.int32)))


def make_table(index, options, shards=3):
    """The pattern table, and the readings that linking needs."""
    miner = Miner(index, options)
    mined = [part for first, end, _ in plan_shards(miner.weights, shards) for part in miner.mine_range(first, end)]
    arrays = {column: np.concatenate([getattr(part, column) for part in mined]) for column in COLUMNS}
    firsts = np.cumsum([0] + [len(part.grams) for part in mined])
    readings = np.concatenate([part.readings + np.int32([n, 0, 0, 0]) for part, n in zip(mined, firsts, strict=False)])
    return PatternTable(arrays | {"cells": hash_cells(arrays["grams"])}), readings


def entries(index, options):
    table, readings = make_table(index, options)
    keys = [index.lexicon.key(table.pattern(number)) for number in range(len(table))]
    assert len(set(keys)) == len(keys)
    found = {}
    for number, key in enumerate(keys):
        frequency = int(table.frequency[number])
        shares = (Fraction(int(share[number]), frequency) for share in (table.vertical, table.horizontal))
        found[key] = Entry(frequency, int(table.documents[number]), float(table.mi[number]), *shares)
    for relation, links in link_range(index.lexicon, table, 0, len(table), readings).items():
        assert len(np.unique(links, axis=0)) == len(links)
        for name, pairs in ((RELATIONS[relation], links), (RELATIONS[INVERSE[relation]], invert(links))):
            for source, target in pairs.tolist():
                getattr(found[keys[source]], name).add(keys[target])
    return found


def assert_same_net(found, expected):
    assert found.keys() == expected.keys()
    for key, entry in expected.items():
        assert abs(found[key].mi - entry.mi) < 1e-4, key
        assert vars(found[key]) == vars(entry) | {"mi": found[key].mi}, key
