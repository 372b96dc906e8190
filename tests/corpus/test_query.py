"""The evaluator against brute force, on seeded random queries."""

import pytest
from corpora import tokens
from random_queries import ATTRIBUTES, Queries, corpus, in_documents, values

from stringnet.corpus.grams import FORM, TAG
from stringnet.corpus.index import MARGIN
from stringnet.corpus.query import evaluator, scanning, tree
from stringnet.corpus.query.program import TooCostlyError
from stringnet.corpus.query.token_lists import Matcher
from stringnet.corpus.query.tree import ANY, Structure, one_of, sequence
from stringnet.corpus.vocabulary import Encoder
from stringnet.errors import UserError
from stringnet.net.memory import index_documents

_SCOPES = (Structure.SENTENCE, Structure.DOCUMENT, Structure.CORPUS) * 2 + (Structure.PHRASE,)


@pytest.mark.parametrize("seed", range(8))
def test_shortest_matches_equal_brute_force(seed, monkeypatch):
    _, index, oracle = corpus(seed % 3)
    monkeypatch.setattr(scanning, "_BATCH", 37)
    monkeypatch.setattr(evaluator, "_BATCH", 5)
    for cost in ("_POSTING_COST", "_START_COST", "_MERGE_COST", "_LIST_COST"):
        monkeypatch.setattr(evaluator, cost, 10 if seed % 2 else 0.01)
    queries, found = Queries(seed), 0
    for number in range(60):
        query = tree.Within(_SCOPES[number % len(_SCOPES)], queries.whole())
        expected = oracle.shortest(query)
        assert evaluator.find(index, query, documents=in_documents).spans() == expected, query
        found += bool(expected)
    assert found > 15


@pytest.mark.parametrize("seed", range(2))
def test_lists_of_tokens_match_as_regular_expressions_do(seed):
    documents, _, oracle = corpus(seed)
    encoder, maker = Encoder(), Queries(seed, plain_tests=True)
    encoder.add(documents)
    queries = [maker.whole() for _ in range(90)]
    matcher = Matcher(queries, ATTRIBUTES)
    found = dict(matcher.find([list(values(token).values()) for token in encoder.types], encoder.stream))
    assert len(found) > 30
    for number, query in enumerate(queries):
        spans = found[number].spans() if number in found else ()
        assert [(start + MARGIN, length) for start, length in spans] == oracle.first_ways(query), query


def test_a_pattern_is_a_query():
    _, index, oracle = corpus(0)
    pattern = index.lexicon.find(FORM, "the")[0], index.lexicon.find(TAG, "nn1")[0]
    expected = oracle.shortest(sequence(one_of("lemma", "the"), one_of("tag", "nn1")))
    assert expected
    assert evaluator.find(index, tree.pattern_query(pattern, index.lexicon)).spans() == expected
    labelled = evaluator.find(
        index, sequence(tree.HasGram(pattern[0]), tree.Label("x", tree.HasGram(pattern[1]))), parts="x"
    )
    assert labelled.parts["x"].spans() == [(start + 1, 1) for start, _ in expected]


def test_hits_are_filtered_by_what_is_near():
    _, index, oracle = corpus(1)
    hits = evaluator.find(index, one_of("word", "of"))
    expected = [
        any(
            other.sentence == word.sentence
            and other.values["lemma"] == "dog"
            and -2 <= other.position - word.position <= 1
            for other in oracle.words
        )
        for word in oracle.words
        if word.values["word"] == "of"
    ]
    assert len(set(expected)) == 2
    assert evaluator.near(index, hits, one_of("lemma", "dog"), 2, 1).tolist() == expected


def test_what_costs_too_much_is_refused(monkeypatch):
    _, index, _ = corpus(0)
    with pytest.raises(UserError, match="over 2,000 parts"):
        evaluator.find(index, tree.Repeat(tree.Repeat(ANY, 1000, 1000), 1000, 1000))
    with pytest.raises(UserError, match="matches everywhere"):
        evaluator.find(index, tree.Repeat(ANY, 0, 3))
    monkeypatch.setattr(evaluator, "_FREE_STEPS", 100)
    with pytest.raises(TooCostlyError):
        evaluator.find(
            index,
            tree.Within(
                Structure.CORPUS, sequence(tree.Repeat(ANY, 1, None), one_of("word", "("), ANY, one_of("word", "("))
            ),
        )


def test_a_regular_expression_that_backtracks_without_end_is_stopped(monkeypatch):
    monkeypatch.setattr("stringnet.corpus.attributes.REGEX_SECONDS", 0.05)
    index = index_documents([[tokens(f"{'a' * 39}!:nn1 {'b' * 50}:nn1")]])
    with pytest.raises(UserError, match="would take too long"):
        evaluator.find(index, tree.Regex("word", "(a|aa)+(a|aa)+"))
    assert len(evaluator.find(index, tree.Regex("word", "b*"))) == 1
