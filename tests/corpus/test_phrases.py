"""Patterns with `[np]` and gaps, against brute force and against the same query in CQL."""

import re
from random import Random

import numpy as np
import pytest
from corpora import marked, random_corpus, spans_of, tokens, with_random_phrases
from oracle import grams_of

from stringnet.corpus import index as index_module
from stringnet.corpus.confined import ConfinedIndex
from stringnet.corpus.documents import DocumentTable
from stringnet.corpus.grams import TAG
from stringnet.corpus.query import evaluator, tree
from stringnet.corpus.query.cql_search import NO_PHRASES, pattern_cql, search
from stringnet.errors import UserError
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.options import Options
from stringnet.net.search.resolving import read_pattern, read_query

NO_DOCUMENTS = DocumentTable([{}] * 4, list("abcd"), [""] * 4)


def ways(sentence, keys, at):
    """Every list of the slots' edges with which the grams match from a place."""
    if not keys:
        return [[at]]
    if keys[0] == "…":
        lengths = range(1, len(sentence) - at + 1)
    elif keys[0] == "[np]":
        lengths = [length for start, length in spans_of(sentence).items() if start == at]
    else:
        lengths = [1] if at < len(sentence) and keys[0] in grams_of(sentence[at]).values() else []
    return [[at, *rest] for length in lengths for rest in ways(sentence, keys[1:], at + length)]


def brute_force(documents, keys):
    """For each place where a shortest match ends, the document and the edges of the one that starts last."""
    found, position = {}, index_module.MARGIN
    for number, document in enumerate(documents):
        for sentence in document:
            for start in range(len(sentence)):
                if edges := min(ways(sentence, keys, start), key=lambda one: (one[-1], one), default=None):
                    found[position + edges[-1]] = number, [position + edge for edge in edges]
            position += len(sentence) + 1
    return list(found.values())


def random_pattern(index, rng):
    lexicon, at = index.lexicon, rng.randrange(index_module.MARGIN, len(index) - 2 * index_module.MARGIN)
    pattern = [int(index.grams_at(np.array([at + step]), rng.randrange(4))[0]) for step in range(rng.randint(1, 3))]
    for _ in range(rng.randint(1, 2)):
        pattern.insert(rng.randint(0, len(pattern)), lexicon.phrase)
    for _ in range(rng.choice([0, 0, 1, 2])):
        pattern.insert(rng.randint(1, len(pattern) - 1), lexicon.gap)
    return tuple(pattern) if all(pattern) else random_pattern(index, rng)


@pytest.mark.parametrize("seed", range(2))
def test_matches_equal_brute_force_and_cql(seed, monkeypatch):
    monkeypatch.setattr(index_module, "_WALKED", 7)
    monkeypatch.setattr(index_module, "_SENTENCE", 1000 * seed)  # start from the words after a gap always, or never
    documents = with_random_phrases(random_corpus(seed, sentences=40), seed)
    index, rng, occurring = index_documents(documents), Random(seed), 0
    part = ConfinedIndex(index, np.array([True, False, True, False]))
    assert part.lexicon.frequency[index.lexicon.phrase] == sum(
        len(spans_of(one)) for one in documents[0] + documents[2]
    )
    for _ in range(50):
        pattern = random_pattern(index, rng)
        expected = brute_force(documents, [gram.key for gram in index.lexicon.grams(pattern)])
        starts, hits = index.occurrences(pattern), index.hits(pattern)
        assert index.slot_edges(pattern, starts).tolist() == [edges for _, edges in expected], pattern
        assert hits.spans() == [(edges[0], edges[-1] - edges[0]) for _, edges in expected]
        assert part.hits(pattern).starts.tolist() == [edges[0] for number, edges in expected if number % 2 == 0]
        assert search(index, NO_DOCUMENTS, pattern_cql(index, pattern)).hits.ends.tolist() == hits.ends.tolist()
        assert evaluator.preceded(index, hits.of_length(hits.ends, 0), tree.pattern_query(pattern, index.lexicon)).all()
        occurring += bool(expected)
    assert occurring > 20


@pytest.fixture(scope="module")
def net():
    sentence = tokens("give:vvb the:at0 dog:nn1 a:at0 big:aj0 ,:pun old:aj0 bone:nn1 now:av0")
    return mine_net(index_documents([[marked(sentence, [(1, 2), (3, 5)])] * 5]), Options())[0]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("<np> []* </np>", [(1, 2), (3, 5)]),
        ('<np> "a"', [(3, 1)]),
        ("[] </np> <np> []", [(2, 2)]),
        ('<np> []+ "bone" </np> "now"', [(3, 6)]),
        ('[] [class="det"] within np', []),
        ('[tag="aj0"] []+ [tag="nn1"] within np', [(4, 4)]),
    ],
)
def test_noun_phrases_are_a_structure_of_cql(net, query, expected):
    hits = search(net.index, DocumentTable([{}], ["a"], [""]), query).hits
    assert [(start - index_module.MARGIN, length) for start, length in hits.spans()][: len(hits) // 5] == expected


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("give [np] [noun-phrase] now", "give/verb [np] [np] now/adv"),
        ("give … now", "give/verb … now/adv"),
        ("... give...now ...", "give/verb … now/adv"),
        ("give ..., … bone", "give/verb … bone/noun"),
    ],
)
def test_phrases_and_gaps_are_typed(net, typed, key):
    pattern = read_pattern(net, typed).pattern
    assert (net.lexicon.key(pattern), net.frequency(pattern)) == (key, 5)


def test_a_gap_is_no_alternative_and_no_query(net):
    with pytest.raises(UserError, match="alternatives"):
        read_query(net, "give a|… now")
    with pytest.raises(UserError, match="only punctuation"):
        read_query(net, "…")


def test_a_corpus_without_noun_phrases_says_so():
    net = mine_net(index_documents([[tokens("a:at0 dog:nn1")] * 5]), Options())[0]
    assert search(net.index, DocumentTable([{}], ["a"], [""]), "<np> []").notes == [NO_PHRASES]
    with pytest.raises(UserError, match=re.escape(NO_PHRASES)):
        read_query(net, "a [np]")


def test_a_tag_spelt_np_keeps_its_name():
    sentence = [token._replace(tag="NP") for token in tokens("a:at0 dog:nn1")]
    net = mine_net(index_documents([[marked(sentence, [(1, 1)])] * 5]), Options())[0]
    assert read_pattern(net, "a [np]").grams[1].level == TAG
    assert net.lexicon.key(read_pattern(net, "a [noun-phrase]").pattern) == "a/det [noun-phrase]"
