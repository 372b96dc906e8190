"""The choice of examples, in corpora of a few sentences. The worse of two always comes first in its text."""

import pytest
from corpora import marked, random_corpus, tokens, with_random_phrases

from stringnet.corpus import resources
from stringnet.corpus.lines.concordance import line
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.options import Options
from stringnet.net.resources import NET
from stringnet.net.search.resolving import read_pattern
from stringnet.resources import Resources
from stringnet.usage.examples import Illustrator
from stringnet.usage.results import Example
from stringnet.usage.subcorpus import Subcorpus

WORDS = {
    "at0": "the a",
    "nn1": "dog cat farmer road garden door bell house top hill shit terrorist",
    "aj0": "old small",
    "vvd": "crossed found liked rang sat",
    "prp": "in near on",
    "prf": "of",
    "cjc": "but and",
    "cjs": "because",
    "itj": "uh",
    "pun": ". ,",
    "pul": "(",
    "pur": ")",
    "crd": "1999",
}
TAGS = {word: tag for tag, words in WORDS.items() for word in words.split()}
GOOD = "The old dog crossed the road near the small house ."


def sentence(text):
    return tokens(" ".join(f"{word}:{TAGS[word.lower()]}" for word in text.split()))


def illustrator(documents, metadata=None, meta=None, **options):
    """It, and a function that reads a pattern."""
    index, metadata = index_documents(documents), metadata or [{}] * len(documents)
    net, _ = mine_net(index, Options(min_frequency=2, max_length=2))
    names = list(map(str, range(len(documents))))
    known = {resources.INDEX: index, NET: net, resources.METADATA: metadata, resources.WORD_COUNTS: [1] * len(names)}
    known |= {resources.DOCUMENT_NAMES: names, resources.TITLES: names}

    def quote(hits):
        numbers = index.documents_at(hits.starts).tolist()
        pairs = zip(hits.spans(), numbers, strict=True)
        return [Example(*line(index, *span), names[number], "", metadata[number], *span) for span, number in pairs]

    corpus = Subcorpus("", Resources(known), [], "", meta or {})
    return Illustrator(corpus, quote, **options), lambda key: read_pattern(net, key).pattern


def chosen(keys, *texts, **options):
    """For each pattern, which of the texts illustrates it."""
    one, pattern = illustrator([[sentence(text)] for text in texts], **options)
    return [example and int(example.document) for example in one.one_each(list(map(pattern, keys)))]


@pytest.mark.parametrize(
    "worse",
    [
        GOOD.removesuffix(" ."),
        GOOD.lower(),
        GOOD.replace("crossed", "on"),
        "Because " + GOOD.lower(),
        "But " + GOOD.lower(),
        GOOD.replace("the road", "uh the road"),
        GOOD.replace("the road", "the the road"),
        GOOD.replace(" .", " ( 1999 ) ."),
        GOOD.replace(" .", " and found a cat in a garden , and liked a farmer ."),
        GOOD.replace("dog", "dog house"),
        GOOD.replace("house", "terrorist"),
    ],
)
def test_a_faulty_sentence_gives_way(worse):
    assert chosen(["old dog"], worse, GOOD) == [1]


def test_an_old_text_gives_way_unless_the_subcorpus_is_old():
    metadata = [{"Date": "1921-03-04"}, {"year": "2010"}]
    assert chosen(["old dog"], GOOD, GOOD, metadata=metadata) == [1]
    assert chosen(["old dog"], GOOD, GOOD, metadata=metadata, meta={"Date": ["..1950"]}) == [0]


def test_easier_examples_are_shorter():
    texts = GOOD, "The old dog sat ."
    assert (chosen(["old dog"], *texts), chosen(["old dog"], *texts, easy=True)) == ([0], [1])


def test_an_offensive_word_is_shown_only_as_the_match():
    text = GOOD.replace("house", "shit")
    assert (chosen(["old dog"], text), chosen(["small shit"], text)) == ([None], [0])


def test_a_pattern_is_not_shown_by_a_longer_phrase():
    others = [f"The {one} sat on top of the hill near the house ." for one in ("dog", "cat", "farmer", "bell")]
    filling = ["The door rang and the garden crossed a road in a garden ."] * 40
    texts = [*others, "The small top of the door rang .", "But the old top of a bell rang", *filling]
    assert chosen(["top of"], *texts) == [4]


def test_a_pattern_is_not_shown_by_a_phrase_that_wordnet_lists():
    texts = (f"The old dog found a cat on the {last} ." for last in ("road", "top"))
    assert chosen(["on the"], *texts) == [1]


def test_a_row_leaves_the_hits_of_a_longer_row_alone():
    texts = GOOD, GOOD.replace("house", "garden"), "A dog crossed a road ."
    assert chosen(["dog crossed"], *texts) == [0]
    assert chosen(["dog crossed", "old dog crossed the road"], *texts) == [2, 0]


def test_no_sentence_comes_twice_and_the_row_with_least_choice_has_its_own():
    assert chosen(["old dog", "small house", "the road"], GOOD, "A old dog sat") == [1, 0, None]
    assert chosen(["old dog", "small house"], GOOD, GOOD) == [0, None]


def test_the_fillings_of_a_match_are_its_noun_phrases_and_gaps():
    one, pattern = illustrator([[marked(sentence("A dog found the old bell and the cat sat ."), [(3, 3)])] * 2])
    (example,) = one.several(pattern("found [np] … cat"), 3)
    expected = [("found ", False), ("the old bell", True), (" ", False), ("and the", True), (" cat", False)]
    assert example.pieces == expected


@pytest.mark.parametrize("seed", range(2))
def test_examples_are_occurrences_in_sentences_of_their_own(seed):
    one, pattern = illustrator(with_random_phrases(random_corpus(seed), seed))
    rows = list(map(pattern, ["[noun] [np]", "[det] … [noun]", "[verb] [np] [noun]", "[noun]"] * 3))
    found = [(row, example) for row, example in zip(rows, one.one_each(rows), strict=True) if example]
    found += [(rows[1], example) for example in one.several(rows[1], 5)]
    assert len({example.left + example.match + example.right for _, example in found}) == len(found) > 12
    for row, example in found:
        assert (example.position, example.length) in one._index.hits(row).spans()
