"""What fills `[np]` and a gap, against brute force."""

from collections import Counter
from functools import cache

import numpy as np
import pytest
from corpora import marked, phrasal_corpus, spans_of, tokens
from nets import linked
from oracle import grams_of, split_key

from stringnet.corpus.grams import FORM, LEXEME
from stringnet.net.linking.linker import RELATIONS
from stringnet.net.memory import index_documents
from stringnet.net.options import Options
from stringnet.net.search.resolving import read_pattern
from stringnet.text.tagsets.claws5 import BREAK
from stringnet.usage.pattern import places
from stringnet.usage.pattern.directions import Wanted, direction_list
from stringnet.usage.pattern.joint import joint_list, open_frame
from stringnet.usage.pattern.links import pattern_detail
from stringnet.usage.pattern.places import has_run, has_wording, phrase_heads
from stringnet.usage.pattern.related import related_list
from stringnet.usage.pattern.slots import filler_list

ALL = slice(None)


@cache
def case(seed):
    documents = phrasal_corpus(seed)
    net, read_links = linked(index_documents(documents), Options(max_length=5))
    keys = [net.lexicon.key(net.table.pattern(number)) for number in range(net.table.contiguous, len(net.table))]
    return [sentence for document in documents for sentence in document], net, read_links, keys[:: len(keys) // 12]


def ways(sentence, grams, at):
    """Every way to match from there on, as the tokens of each place, the shortest gaps first."""
    if not grams:
        yield []
        return
    if grams[0] == "…":
        sizes = range(1, len(sentence) - at + 1)
    elif grams[0] == "[np]":
        sizes = filter(None, [spans_of(sentence).get(at)])
    else:
        sizes = [1 for one in sentence[at : at + 1] if one.word_class != BREAK and grams[0] in grams_of(one).values()]
    for size in sizes:
        yield from ([sentence[at : at + size], *rest] for rest in ways(sentence, grams[1:], at + size))


def matches(sentences, key):
    for sentence in sentences:
        firsts = {at: next(ways(sentence, split_key(key), at), None) for at in range(len(sentence))}
        yield from {at + sum(map(len, way)): way for at, way in firsts.items() if way}.values()


def head(phrase):
    """The phrases of these corpora have no preposition."""
    return next((one for one in phrase[::-1] if one.word_class == "noun"), phrase[-1])


def word(gram, filler):
    """By which a filler is counted."""
    token = head(filler)
    level = "form" if (gram, token.word_class) == ("[np]", "pron") else "lexeme"
    return None if token.word_class == BREAK else grams_of(token)[level]


def selected(net, examples):
    """How many lines the filters of a count leave."""
    pattern = read_pattern(net, examples["key"]).pattern
    starts = net.index.occurrences(pattern)
    if "filler" in examples:
        return has_run(net.index, pattern, starts, int(examples["slot"]), examples["filler"].split("\t")).sum()
    return has_wording(
        net.index, pattern, starts, read_pattern(net, examples.get("wording", examples["key"])).pattern
    ).sum()


@pytest.mark.parametrize("seed", [0, 1])
def test_fillers_equal_brute_force(seed):
    sentences, net, _, keys = case(seed)
    gapped = [key.replace("[np]", "…", 1) for key in keys]
    for key in keys + gapped:
        found, typed = list(matches(sentences, key)), read_pattern(net, key)
        for slot, gram in enumerate(split_key(key)):
            runs, words = (
                list(filler_list(net, typed, slot, level, ALL, as_written=True).results) for level in (FORM, LEXEME)
            )
            if gram[0] in "[…":
                spelt = Counter(tuple(one.word.lower() for one in way[slot]) for way in found)
                listed = Counter()
                for one in runs:
                    listed[tuple(part.spelling for part in one.grams)] += one.frequency
                assert listed == spelt, (key, slot)
            if gram[0] == "[":
                heads = Counter(filter(None, (word(gram, way[slot]) for way in found)))
                assert {one.key: one.frequency for one in words} == heads, (key, slot)
            anything = list(filler_list(net, typed, slot, LEXEME, slice(2), as_written=False).results)
            for one in runs[:2] + words[-2:] + anything:
                assert selected(net, one.examples) == one.frequency, (key, slot, one)


def test_joint_fillers_are_the_heads():
    sentences, net, _, keys = case(0)
    for key in keys:
        found = joint_list(net, open_frame(net, read_pattern(net, key), []), ALL, by_attraction=True)
        rows = [tuple(word(split_key(key)[slot], way[slot]) for slot in found.slots) for way in matches(sentences, key)]
        expected = Counter(row for row in rows if all(row))
        assert sorted(one.frequency for one in found.results) == sorted(expected.values()), key
        assert all(selected(net, one.examples) == one.frequency for one in found.results)


def test_a_phrasal_pattern_and_those_that_spell_it_out_lead_to_each_other():
    _, net, read_links, keys = case(0)
    spelt_out = 0
    for key in keys:
        links = list(direction_list(net, read_links, read_pattern(net, key), Wanted(RELATIONS), ALL).results)
        for child in (one for one in links if one.relation == "children" and len(one.grams) > len(split_key(key))):
            assert split_key(key)[child.slot] == "[np]"
            parents = direction_list(net, read_links, read_pattern(net, child.key), Wanted(["parents"]), ALL).results
            assert key in [one.key for one in parents]
            spelt_out += 1
        gapped = pattern_detail(net, read_links, read_pattern(net, key.replace("[np]", "…", 1)), 200)
        assert (gapped.reason, gapped.mi) == ("gap", None)
        assert key in [one.key for one in gapped.nearest["children"]]
    assert spelt_out


def test_a_phrasal_pattern_is_related_by_its_heads_and_is_the_parent_of_what_is_too_long():
    frames = [("take:vvb", "into:prp account:nn1"), ("bear:vvb", "in:prp mind:nn1")]
    phrases = ["the:at0 dax:nn1", "all:dt0 these:dt0 wugs:nn2:wug", "zibs:nn2:zib"]
    sentences = [
        marked(tokens(f"{before} {phrase} {after}"), [(1, len(phrase.split()))])
        for before, after in frames
        for phrase in phrases * 6
    ]
    net, read_links = linked(index_documents([sentences]), Options(max_length=4))
    (found,) = related_list(net, open_frame(net, read_pattern(net, "take [np] into account"), []), ALL).results
    assert (found.text, found.shared) == ("bear [np] in mind", 3)
    spelt_out = pattern_detail(net, read_links, read_pattern(net, "take all these wugs into account"), 9)
    assert [one.text for one in spelt_out.nearest["parents"]] == ["take [np] into account"]


def test_each_link_has_its_own_count():
    _, net, read_links, keys = case(1)
    contiguous = [net.lexicon.key(net.table.pattern(number)) for number in range(0, net.table.contiguous, 97)[:12]]
    for key in [*keys[:6], *contiguous, *(one.rpartition(" ")[0] for one in keys[:6] + contiguous)]:
        for one in direction_list(net, read_links, read_pattern(net, key), Wanted(RELATIONS, each=6), ALL).results:
            assert one.frequency == len(net.index.occurrences(read_pattern(net, one.key).pattern)), (key, one.key)


def test_a_slow_gap_gets_only_members(monkeypatch):
    _, net, read_links, keys = case(0)
    typed = read_pattern(net, keys[0].replace("[np]", "…", 1))

    def membership():
        return {one.in_net for one in direction_list(net, read_links, typed, Wanted(RELATIONS), ALL).results}

    assert membership() == {True, False}
    monkeypatch.setattr(places, "MAX_WALKS", 1)
    assert membership() == {True}


def test_heads():
    heads = {
        "the:at0 cost:nn1 of:prf living:nn1": "cost",
        "some:dt0 of:prf the:at0 main:aj0 factors:nn2": "factors",
        "all:dt0 of:prf them:pnp": "them",
        "Ann:np0 's:pos bus:nn1 ticket:nn1": "ticket",
        "the:at0 poor:aj0": "poor",
    }
    index = index_documents([[marked(tokens(text), [(0, len(text.split()))]) for text in heads]])
    starts = np.flatnonzero(index.phrases_at(np.arange(len(index))))
    assert [index.lexicon.written[one] for one in index.types_at(phrase_heads(index, starts))] == list(heads.values())
