"""Facts about slots that are planted in sentences of made-up words."""

import random

import pytest
from corpora import tokens
from nets import linked
from oracle import g_squared

from stringnet.net.linking.linker import RELATIONS
from stringnet.net.memory import index_documents
from stringnet.net.options import Options
from stringnet.net.search.resolving import read_pattern
from stringnet.usage.pattern.dependencies import dependency_list
from stringnet.usage.pattern.directions import Wanted, direction_list
from stringnet.usage.pattern.joint import open_frame
from stringnet.usage.pattern.related import related_list
from stringnet.usage.results import label


def planted(*counted):
    """A net of sentences in which `a|b` is a choice, amid noise."""
    rng = random.Random(1)
    noise = [(400, "the:at0 " + "|".join(f"n{n}:nn1" for n in range(40)) + " fell:vvd in:prp a:at0 pit:nn1|well:nn1")]
    sentences = [
        tokens(" ".join(rng.choice(item.split("|")) for item in sentence.split()))
        for count, sentence in [*counted, *noise]
        for _ in range(count)
    ]
    rng.shuffle(sentences)
    return linked(index_documents([sentences]), Options(max_length=6))


def test_agreement_appears_and_independent_slots_do_not():
    start, adverbs = "it:pnp is:vbz:be|was:vbd:be the:at0", "now:av0|then:av0"
    net, _ = planted(
        (40, f"{start} dax:nn1|wug:nn1 that:cjt blicks:vvz|gorps:vvz {adverbs}"),
        (25, f"{start} daxes:nn2|wugs:nn2 that:cjt blick:vvb|gorp:vvb {adverbs}"),
    )
    (found,) = dependency_list(net, read_pattern(net, "it {be} the [noun] that [verb] [adv]"), slice(None)).results
    assert (found.slots, found.strength) == ([3, 5], pytest.approx(1))
    pairings = {
        label(one.grams, named=False): (one.frequency, one.expected, one.log_likelihood) for one in found.pairings
    }
    assert pairings == {
        "[nn1] [vvz]": pytest.approx((40, 40 * 40 / 65, g_squared(40, 40, 40, 65)), abs=1e-4),
        "[nn2] [vvb]": pytest.approx((25, 25 * 25 / 65, g_squared(25, 25, 25, 65)), abs=1e-4),
    }


def test_a_related_construction_has_the_same_fillers():
    fillers = "zib:aj0|zob:aj0|zub:aj0 dax:nn1|wug:nn1"
    net, _ = planted(
        (90, f"blick:vvb {fillers} on:prp"),
        (90, f"under:prp {fillers} of:prf"),
        (90, "near:prp red:aj0|old:aj0|big:aj0 dax:nn1|wug:nn1 of:prf"),
    )
    frame = open_frame(net, read_pattern(net, "blick [adj] [noun] on"), [1, 2])
    first, *others = related_list(net, frame, slice(None)).results
    assert first.text == "under [aj0] [nn1] of"
    assert (first.shared, sum(one.frequency for one in first.evidence)) == (6, 90)
    assert 0.8 < first.similarity < (90 / 120) ** 0.5
    assert not any("blick" in one.key for one in others)


def test_the_telling_links_lead():
    owners, after = "my:dps|his:dps", "zib:aj0|zob:aj0 dax:nn1|wug:nn1"
    net, read_links = planted(
        (60, f"we:pnp|they:pnp gorp:vvb|gorped:vvd:gorp {owners} trail:nn1 through:prp|.:pun the:at0 {after}"),
        (20, f"we:pnp|they:pnp wend:vvb|wended:vvd:wend {owners} trail:nn1 the:at0|.:pun {after}"),
        (500, "we:pnp|they:pnp gorp:vvb|gorped:vvd:gorp|blick:vvb his:dps|the:at0 dax:nn1|wug:nn1 .:pun"),
    )

    def links(text, relation):
        found = direction_list(net, read_links, read_pattern(net, text), Wanted(RELATIONS), slice(None)).results
        return [
            (one.slot if one.side is None else one.side, one.text, one.kind)
            for one in found
            if one.relation == relation
        ]

    children = links("[verb] [dps] trail", "children")
    assert children[:2] == [(0, "{wend} [dps] trail", "telling"), (0, "{gorp} [dps] trail", "telling")]
    assert {kind for slot, _, kind in children if slot == 1} == {"pronoun"}
    assert {kind for *_, kind in links("{gorp} [dps] trail", "children")} == {"inflection", "pronoun"}

    expansions = links("[verb] [dps] trail", "expansions")
    assert {kind for side, _, kind in expansions if side == "left"} == {"grammar"}
    assert next(one for one in expansions if one[0] == "right")[1].startswith("[verb] [dps] trail through")
    assert ("right", "[verb] [dps] trail the", "fragment") in expansions
    assert links("{gorp} [dps] trail", "contractions") == [
        (None, "[dps] trail", "telling"),
        (None, "{gorp} [dps]", "fragment"),
    ]
