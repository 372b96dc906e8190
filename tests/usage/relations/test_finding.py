"""The relations that trees yield, and their counts."""

import random
from collections import Counter

import numpy as np
import pytest
from corpora import tokens
from parsed import with_tree

from stringnet.corpus.hits import Hits
from stringnet.corpus.index import MARGIN
from stringnet.corpus.vocabulary import Encoder
from stringnet.net.memory import index_documents
from stringnet.text.arcs import RELATIONS
from stringnet.text.parsing import trees
from stringnet.usage import collocations
from stringnet.usage.relations.finding import find_relations
from stringnet.usage.relations.roles import roles_of


def related(sentence, heads, labels):
    """Each as its relation, the places of its head and its dependent, and whether it is inferred."""
    encoder = Encoder()
    encoder.add([[sentence]])
    arcs = np.append(trees.pack(np.array(heads) - range(len(heads)), np.array([trees.LABEL[x] for x in labels])), 0)
    rows = zip(*(column.tolist() for column in find_relations(encoder.types, encoder.stream, arcs)[1:]), strict=True)
    return [(RELATIONS[number - 1].name, head, dependent, inferred) for head, dependent, number, inferred in rows]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "gave:vvd/0/root Ann:np0/4/nmod:poss 's:pos/2/case dog:nn1/1/iobj tea:nn1/1/obj "
            "in:prp/7/case bed:nn1/1/obl",
            "possessor dog Ann, indirect-object gave dog, verb-object gave tea, word-preposition gave in, "
            "preposition-noun in bed, prepositional-object gave bed",
        ),
        (
            "firms:nn2/2/nsubj buy:vvb/0/root and:cjc/4/cc sell:vvb/2/conj land:nn1/2/obj",
            "subject-verb buy firms, subject-verb sell firms, verb-object buy land, verb-object sell land, "
            "and-or buy sell, and-or sell buy",
        ),
        ("sell:vvb/0/root land:nn1/1/obj and:cjc/5/cc we:pnp/5/nsubj leave:vvb/1/conj", "verb-object sell land"),
        (
            "eat:vvb/0/root figs:nn2/1/obj or:cjc/4/cc nuts:nn2/2/conj",
            "verb-object eat figs, verb-object eat nuts, and-or figs nuts, and-or nuts figs",
        ),
        ("dog:nn1/0/root that:cjt/3/nsubj bit:vvd/1/acl:relcl", "subject-verb bit dog"),
        ("plan:nn1/0/root which:dtq/4/obj we:pnp/4/nsubj made:vvd/1/acl:relcl", "verb-object made plan"),
        ("plan:nn1/0/root we:pnp/3/nsubj made:vvd/1/acl:relcl", "verb-object made plan"),
        ("way:nn1/0/root we:pnp/3/nsubj went:vvd/1/acl:relcl", ""),
        ("house:nn1/0/root we:pnp/3/nsubj lived:vvd/1/acl:relcl in:prp/3/obl", ""),
        ("plan:nn1/0/root made:vvn/1/acl", "verb-object made plan"),
        ("price:nn1/3/nsubj is:vbz/3/cop high:aj0/0/root", "predicative-adjective price high"),
        (
            "men:nn2/2/nsubj keep:vvb/0/root doors:nn2/2/obj open:aj0/2/xcomp",
            "subject-verb keep men, verb-object keep doors, verb-adjective keep open, predicative-adjective doors open",
        ),
        ("want:vvb/0/root to:to0/3/mark go:vvi/1/xcomp", "infinitive want go"),
        ("stop:vvb/0/root to:to0/3/mark rest:vvi/1/advcl", ""),
        ("enjoy:vvb/0/root going:vvg/1/xcomp", "ing-clause enjoy going"),
        ("fact:nn1/0/root that:cjt/4/mark we:pnp/4/nsubj went:vvd/1/acl", "that-clause fact went"),
        ("said:vvd/0/root we:pnp/3/nsubj went:vvd/1/ccomp", "that-clause said went"),
        ("said:vvd/0/root “:puq/4/punct we:pnp/4/nsubj went:vvd/1/ccomp", ""),
        ("ask:vvb/0/root if:cjs/4/mark we:pnp/4/nsubj went:vvd/1/ccomp", "wh-clause ask if"),
    ],
)
def test_a_tree_yields_what_a_lexicographer_would_count(text, expected):
    sentence, heads, labels = with_tree(text)
    found = {f"{name} {sentence[a].word} {sentence[b].word}" for name, a, b, _ in related(sentence, heads, labels)}
    assert found == set(filter(None, expected.split(", ")))


def test_a_tree_needs_no_tags():
    sentence, heads, labels = with_tree(
        "plan:nn1/0/root que:pnq/4/obj on:pnp/4/nsubj décide:vvz/1/acl:relcl de:prf/6/mark suivre:vvi/4/xcomp"
    )
    found = related([token._replace(tag="") for token in sentence], heads, labels)
    assert [row[:3] for row in found] == [("verb-object", 3, 0), ("word-preposition", 3, 4), ("infinitive", 3, 5)]


ARCS = {
    ("verb", "noun"): {
        "obj": "verb-object",
        "nsubj:pass": "verb-object",
        "nsubj": "subject-verb",
        "iobj": "indirect-object",
    },
    ("noun", "noun"): {"compound": "noun-noun", "nmod:poss": "possessor"},
    ("noun", "adj"): {"amod": "adjective-noun"},
    ("verb", "adv"): {"advmod": "adverb-verb", "compound:prt": "verb-particle"},
    ("verb", "prep"): {"compound:prt": "verb-particle"},
    ("adj", "adv"): {"advmod": "adverb-adjective"},
}


def random_trees(seed):
    """Documents of sentences, each with a head and a label for every token. They need not be trees at all."""
    rng = random.Random(seed)
    words = tokens(
        "dog:nn1 dogs:nn2:dog way:nn1 tea:nn1 eats:vvz:eat eating:vvg:eat eaten:vvn:eat go:vvi old:aj0 red:aj0 "
        "very:av0 up:avp in:prp of:prf to:to0 that:cjt who:pnq it:pnp ,:pun"
    )
    labels = [*trees.LABELS, *["case", "mark", "obl", "conj", "obj", "xcomp", "ccomp"] * 2]

    def sentence(size):
        return rng.choices(words, k=size), rng.choices(range(size), k=size), rng.choices(labels, k=size)

    return [[sentence(rng.randint(1, 9)) for _ in range(150)] for _ in range(4)]


def test_the_relations_that_are_one_arc_are_just_those_arcs():
    names = {name for named in ARCS.values() for name in named.values()}
    for sentence, heads, labels in (one for document in random_trees(1) for one in document):
        arcs = (
            (ARCS.get((sentence[head].word_class, sentence[at].word_class), {}).get(labels[at]), head, at, False)
            for at, head in enumerate(heads)
            if head != at
        )
        found = [row for row in related(sentence, heads, labels) if row[0] in names and not row[3]]
        assert found == [arc for arc in arcs if arc[0]]


@pytest.mark.parametrize("seed", range(2))
def test_stored_counts_margins_and_sentences_agree_with_each_sentence_alone(seed, monkeypatch):
    monkeypatch.setattr(collocations, "_CHUNK", 97)
    monkeypatch.setattr(collocations, "_LARGE", 2)
    documents = random_trees(seed)
    index = index_documents([[sentence for sentence, _, _ in document] for document in documents])
    arcs, rows, start = np.zeros(len(index), np.int16), [], MARGIN
    for number, document in enumerate(documents):
        for sentence, heads, labels in document:
            packed = trees.pack(np.array(heads) - range(len(heads)), np.array([trees.LABEL[x] for x in labels]))
            arcs[start : start + len(heads)] = packed
            for name, *places, _ in related(sentence, heads, labels):
                head, dependent = (int(index.grams_at(start + at, 1)) for at in places)
                span = start + min(places), abs(places[0] - places[1]) + 1
                rows += [
                    (head, name, "head", dependent, number, span),
                    (dependent, name, "dependent", head, number, span),
                ]
            start += len(heads) + 1
    table = collocations.Collocations(collocations.collocation_arrays(index, arcs))
    roles, inside = roles_of(table, index.lexicon), np.arange(len(documents)) % 2 == 1
    assert len({row[1] for row in rows}) > 12

    def counted(found):
        counts = Counter()
        for role, other, count in zip(*(column.tolist() for column in found), strict=True):
            counts[(*roles[role][:2], other)] += count
        return counts

    for lexeme in {row[0] for row in rows}:
        own, hits = [row for row in rows if row[0] == lexeme], Hits.of_length(index.positions(lexeme), 1)
        assert counted(table.of_lexeme(lexeme)) == Counter(row[1:4] for row in own)
        found = table.around(index, index.among(hits, inside))
        assert counted(found) == Counter(row[1:4] for row in own if inside[row[4]])
        for role, other, total, size in zip(*found[:2], *table.margins(index, found, inside), strict=True):
            if not roles[role].preposition:
                theirs = [row for row in rows if row[1:3] == roles[role ^ 1][:2] and inside[row[4]]]
                assert (total, size) == (sum(row[0] == other for row in theirs), len(theirs))
                spans = sorted(row[5] for row in own if row[1:4] == (*roles[role][:2], other))
                assert sorted(table.spans(index, hits, role, other).spans()) == spans
