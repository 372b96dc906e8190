"""The oracle against cases small enough to work out by reasoning."""

import math
from fractions import Fraction

import pytest

from stringnet.text.documents import Token
from tests.corpora import count_words, random_corpus, tokens
from tests.oracle import Oracle, split_key


def corpus(*counted):
    """One document for each pair of a count and a sentence."""
    return [[tokens(sentence)] * count for count, sentence in counted]


def test_a_pattern_gives_way_to_a_narrower_or_longer_one():
    rest = "point:nn1 of:prf view:nn1"
    net = Oracle(corpus((5, f"my:dps {rest}"), (5, f"her:dps {rest}"))).net()
    assert set(net) == {f"{owner} point/noun of/prep view/noun" for owner in ("my/det", "her/det", "[dps]")}
    entry = net["[dps] point/noun of/prep view/noun"]
    assert (entry.frequency, entry.documents, entry.vertical, entry.horizontal) == (10, 2, Fraction(1, 2), 0)
    assert entry.mi == pytest.approx(math.log2((10 / 40) / (10 / 40) ** 4))
    assert entry.children == {"my/det point/noun of/prep view/noun", "her/det point/noun of/prep view/noun"}


def test_a_share_at_the_threshold_is_not_above_it():
    oracle = Oracle(corpus((7, "red:aj0 dog:nn1"), (3, "old:aj0 dog:nn1")))
    assert oracle.net(vertical=0.7)["[aj0] dog/noun"].vertical == Fraction(7, 10)
    assert "[aj0] dog/noun" not in oracle.net(vertical=0.69)


def test_a_narrower_pattern_counts_by_its_own_frequency():
    shared = [(4, "put:vvd up:avp"), (1, "took:vvd:take up:avp")]
    assert Oracle(corpus(*shared)).net()["[vvd] up/adv"].vertical == 0
    assert Oracle(corpus(*shared, (1, "put:vvn up:avp"))).net()["[vvd] up/adv"].vertical == Fraction(4, 5)


def test_only_patterns_without_a_content_word_need_the_floor():
    documents = corpus((5, "was:vbd:be in:prp"), (5, "took:vvd:take up:avp"))
    assert "was/verb in/prep" in Oracle(documents, function_floor=250_000).net()
    assert set(Oracle(documents, function_floor=250_001).net()) == {"took/verb up/adv"}


def test_parents_broaden_two_slots_when_one_gives_none():
    net = Oracle(corpus((5, "my:dps old:aj0 dog:nn1"), (5, "her:dps old:aj0 road:nn1"))).net()
    assert net["my/det old/adj dog/noun"].parents == {"[dps] old/adj [nn1]"}


def test_a_rarer_pattern_is_no_parent():
    documents = corpus((6, "saw:vvd:see it:pnp"), (4, "saw:vvb:saw it:pnp"), (3, "sees:vvz:see it:pnp"))
    net = Oracle(documents).net()
    assert net["{see/verb} it/pron"].frequency == 9
    assert net["saw/verb it/pron"].parents == {"[verb] it/pron"}


def test_contractions_drop_from_both_sides_when_one_gives_none():
    net = Oracle(corpus((5, "the:at0 old:aj0 dog:nn1 took:vvd:take"), (5, "old:aj0 dog:nn1"))).net()
    assert net["the/det old/adj dog/noun took/verb"].contractions == {"old/adj dog/noun"}
    assert net["old/adj dog/noun"].expansions == {"the/det old/adj dog/noun took/verb"}


def test_occurrences_overlap_and_stop_at_breaks():
    oracle = Oracle(corpus((1, "very:av0 very:av0 Very:av0 ,:pun very:av0 old:aj0"), (1, "very:av0")))
    assert oracle.words == 6
    assert oracle.occurrences("very/adv [adv]") == [(0, 0, 0), (0, 0, 1)]
    assert oracle.fillers("very/adv very/adv", 1) == {"very/adv": 2, "old/adj": 1}


def test_keys_are_escaped_and_tags_are_told_from_classes():
    oracle = Oracle([[[Token("Ad hoc", "adj", "ad hoc", "adj", True), Token("km/h", "", "km/h", "noun", True)]]])
    assert oracle.occurrences(r"ad\ hoc/adj {km\/h/noun}") == oracle.occurrences("[tag:adj] [noun]") == [(0, 0, 0)]


def test_random_corpora_reach_every_length_and_both_fallbacks():
    lengths, slots_broadened, drops_both = set(), set(), False
    for seed in range(3):
        documents = random_corpus(seed)
        oracle = Oracle(documents)
        assert oracle.words == count_words(documents)
        for key, entry in oracle.net().items():
            grams = split_key(key)
            lengths.add(len(grams))
            for parent in entry.parents:
                slots_broadened.add(sum(a != b for a, b in zip(grams, split_key(parent), strict=True)))
            drops_both |= any(not key.startswith(part) and not key.endswith(part) for part in entry.contractions)
    assert lengths == set(range(2, 9))
    assert slots_broadened == {1, 2}
    assert drops_both
