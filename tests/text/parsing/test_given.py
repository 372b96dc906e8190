"""Trees that come with the input, and the noun phrases of any tree."""

import random

import numpy as np
import pytest

from stringnet.corpus.parses import find_arcs
from stringnet.corpus.vocabulary import Encoder
from stringnet.text.parsing import trees
from stringnet.text.parsing.given import with_parse
from stringnet.text.tagsets.annotated import Annotated
from stringnet.text.tagsets.claws5 import claws5_token
from stringnet.text.tagsets.conversion import from_universal

LEMMAS = {"is": "be", "ist": "sein"}


def parsed(text):
    """From `word/tag/head/label` items, with heads counted from 1, and CLAWS5 or universal tags."""
    words = [
        Annotated(word, LEMMAS.get(word, word), tag, head=int(head) - 1 if int(head) else None, deprel=label)
        for word, tag, head, label in (item.split("/") for item in text.split())
    ]
    english = words[0].upos.islower()
    tokens = [claws5_token(one.word, one.upos, one.lemma) for one in words] if english else from_universal(words)
    return with_parse(words, tokens)


def arcs_of(*sentences):
    encoder = Encoder()
    encoder.add([list(sentences)])
    return find_arcs(encoder.types, encoder.stream)


def phrases(text):
    sentence = parsed(text)
    lengths = trees.phrase_lengths(arcs_of(sentence)).tolist()
    return [" ".join(one.word for one in sentence[at : at + length]) for at, length in enumerate(lengths) if length]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "the/at0/2/det cost/nn1/0/root of/prf/6/case her/dps/6/nmod:poss old/aj0/6/amod car/nn1/2/nmod "
            "in/prp/9/case New/np0/9/compound York/np0/2/nmod",
            "the cost of her old car|New York",
        ),
        (
            "give/vvb/0/root her/pnp/1/iobj some/dt0/1/obj of/prf/8/case Ann/np0/8/nmod:poss Lee/np0/5/flat "
            "'s/pos/5/case books/nn2/3/nmod",
            "her|some of Ann Lee 's books",
        ),
        (
            "this/dt0/7/nsubj is/vbz/7/cop also/av0/7/advmod a/at0/7/det very/av0/6/advmod bad/aj0/7/amod "
            "way/nn1/0/root of/prf/9/mark going/vvg/7/acl",
            "this|a very bad way",
        ),
        (
            "there/ex0/2/expl are/vbb/0/root two/crd/2/nsubj for/prp/6/case the/at0/6/det poor/aj0/2/obl "
            "and/cjc/9/cc $/unc/9/dep 5/crd/6/conj",
            "two|the poor|5",
        ),
        ("rid/vvb/0/root us/pnp/1/obj of/prf/4/case it/pnp/1/obl", "us|it"),
        (
            "le/DET/2/det chat/NOUN/0/root très/ADV/4/advmod noir/ADJ/2/amod de/ADP/7/case sa/DET/7/det "
            "mère/NOUN/2/nmod à/ADP/9/case Paris/PROPN/2/nmod",
            "le chat très noir de sa mère|Paris",
        ),
    ],
)
def test_noun_phrases(text, expected):
    assert phrases(text) == expected.split("|")


def test_a_phrase_that_would_be_too_long_is_several():
    chain = "x/nn1/0/root " + " ".join(f"of/prf/{n + 2}/case x/nn1/{n}/nmod" for n in range(1, 140, 2))
    found = [len(phrase.split()) for phrase in phrases(chain)]
    assert max(found) == trees.REACH and sum(found) + len(found) - 1 == 141


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "plans/nn2/2/nsubjpass drawn/vvn/0/ROOT up/avp/2/prt out/prp/2/prep of/prf/4/prep fear/nn1/5/pobj "
            "of/prf/6/prep losing/vvg/7/pcomp",
            "2/nsubj:pass 0/root 2/compound:prt 6/case 6/case 2/obl 8/mark 6/acl",
        ),
        (
            "it/pnp/2/nsubj is/vbz/0/ROOT big/aj0/2/acomp red/aj0/3/conj and/cjc/4/cc old/aj0/4/conj ./pun/2/punct",
            "3/nsubj 3/cop 0/root 3/conj 6/cc 3/conj 3/punct",
        ),
        ("there/ex0/2/expl is/vbz/0/ROOT time/nn1/2/attr", "2/expl 0/root 2/nsubj"),
        ("give/vvb/0/ROOT me/pnp/1/dative it/pnp/1/dobj", "0/root 1/iobj 1/obj"),
        (
            "er/PRON/2/sb wohnt/VERB/0/ROOT oft/ADV/2/mo in/ADP/2/mo dem/DET/7/nk alten/ADJ/7/nk Haus/NOUN/4/nk",
            "2/nsubj 0/root 2/advmod 7/case 7/det 7/amod 2/obl",
        ),
        ("er/PRON/2/sb hat/AUX/0/ROOT es/PRON/4/oa gesagt/VERB/2/oc", "4/nsubj 4/aux 4/obj 0/root"),
        ("a/NOUN/3/obl:arg b/NOUN/3/orphan c/VERB/0/root d/NOUN/99/obj", "3/obl 3/dep 0/root 0/obj"),
    ],
)
def test_other_labels_become_universal(text, expected):
    found = enumerate((trees.dependency(token.arc) for token in parsed(text)), 1)
    assert [f"{distance and number + distance}/{label}" for number, (distance, label) in found] == expected.split()


def test_no_heads_however_wrong_lead_out_of_their_sentence():
    rng = random.Random(0)
    labels = [*trees.LABELS, "prep", "pobj", "attr", "nk", "cj", "cd", "oc", "ROOT"]
    words = ["x/nn1", "of/prf", "is/vbz", "the/at0", ",/pun"]
    sentences = [
        parsed(" ".join(f"{rng.choice(words)}/{rng.randrange(size + 2)}/{rng.choice(labels)}" for _ in range(size)))
        for size in rng.choices(range(1, 9), k=1500)
    ]
    arcs = arcs_of(*sentences)
    owners = np.array([n for number, one in enumerate(sentences) for n in [number] * len(one) + [-1]])
    places, lengths = np.arange(len(arcs)), trees.phrase_lengths(arcs).astype(int)
    assert (owners[places + trees.distances_of(arcs)] == owners).all()
    assert lengths.max() > 3 and (owners[places + np.maximum(lengths - 1, 0)] == owners).all()
    assert not arcs[owners < 0].any()
