"""Fixed phrases among free combinations of the same shape."""

import random

import numpy as np
import pytest

from stringnet.net.memory import index_documents, mine_net
from stringnet.net.options import Options
from stringnet.net.phrase_matcher import PhraseMatcher, matcher_arrays
from stringnet.net.search.resolving import read_pattern
from stringnet.reader.highlights import choose
from stringnet.reader.idioms import is_idiom
from stringnet.reader.notability import features
from stringnet.reader.reading import read_text
from stringnet.text.tagsets.claws5 import claws5_token
from stringnet.usage.meanings import senses

PLANTED = {
    "nook/nn1 and/cjc cranny/nn1": 8,
    "on/prp time/nn1": 8,
    "lose/vvb his/dps temper/nn1": 5,
    "lose/vvb her/dps temper/nn1": 5,
    "put/vvb up/avp": 30,
    "put/vvb up/avp with/prp": 10,
}


def sentence(tagged):
    return [claws5_token(word, tag, word) for word, tag in (one.split("/") for one in tagged.split())]


@pytest.fixture(scope="module")
def net():
    rng, nouns = random.Random(0), [f"{one}{other}o/nn1" for one in "bdfg" for other in "lr"]
    links = ["and/cjc", "on/prp", "and/cjc", "near/prp"]
    documents = [
        [sentence(f"{rng.choice(nouns)} {rng.choice(links)} {rng.choice(nouns)}") for _ in range(1000)]
        for _ in range(40)
    ]
    for phrase, count in PLANTED.items():
        for document in documents[:count]:
            document.append(sentence(phrase))
    return mine_net(index_documents(documents), Options(vertical=1, horizontal=1))[0]


@pytest.mark.parametrize(
    ("text", "expected"), [("nook and cranny", True), ("on time", True), ("blo and dro", False), ("on blo", False)]
)
def test_an_idiom_is_frozen_or_listed(net, text, expected):
    found = features(net, np.array([net.table.find(read_pattern(net, text).pattern)]))
    assert is_idiom(found).tolist() == [expected]


def test_a_phrasal_verb_keeps_its_preposition(net):
    reading = read_text(
        net, PhraseMatcher(matcher_arrays(net.lexicon, net.table, net.background)), "They put up with it."
    )
    assert [(one.place, one.length) for one in choose(reading.matches, reading.scores, 0)] == [(1, 3)]


@pytest.mark.parametrize(
    ("text", "listed"),
    [("{lose} [dps] temper", {"lose one's temper"}), ("{put} up [prep]", {"put up"}), ("nook [conj] cranny", set())],
)
def test_slots_are_looked_up_as_a_dictionary_writes_them(net, text, listed):
    assert {sense.phrase for sense in senses(net.lexicon, read_pattern(net, text).pattern)} == listed
