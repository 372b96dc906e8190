"""Notability: how likely a teacher is to point a pattern out, wherever it stands.

A search compares the patterns of one word. This compares those of different words, so it has weights of its own, which
`benchmarks/train_reader.py` fits. No feature names a word.
"""

from pathlib import Path

import numpy as np

from stringnet.corpus.grams import CLASS, LEXEME, MAX_LENGTH, TAG
from stringnet.lexicon.wordnet import SUPERSENSES
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.background import KINDS
from stringnet.net.ranking.relevance import DISPERSION, FINE
from stringnet.numeric.arrays import Array
from stringnet.numeric.linear import Features, joined, weights
from stringnet.reader.idioms import is_idiom
from stringnet.usage.meanings import Word, entries, word_facts, word_of

WEIGHTS = Path(__file__).with_name("weights.json")
_AN_IDIOM = -0.2  # log odds: about half of those that `is_idiom` finds are notable
_OF_WORDS = KINDS[: KINDS.index("phrase")]
_ENDS = tuple(f"words from {first} to {last}" for first in _OF_WORDS for last in _OF_WORDS)


def notability(net: LoadedNet, numbers: Array) -> Array:
    """For each pattern, the log odds that it is notable."""
    found = features(net, numbers)
    odds = found.scores(WEIGHTS)
    return np.where(is_idiom(found), np.maximum(odds, _AN_IDIOM), odds)


def features(net: LoadedNet, numbers: Array) -> Features:
    """Those of a search for the pattern's rarest word, and those that make different words' patterns comparable."""
    lexicon, table, rows = net.lexicon, net.table, np.arange(len(numbers))
    grams, frequency = table.grams_of(numbers), table.frequency_of(numbers)
    is_word = lexicon.level[grams] <= LEXEME
    counts = np.where(is_word, lexicon.frequency[grams], lexicon.words + 1)
    rarest = counts.min(axis=1)
    commonest = np.maximum((counts * lexicon.content[grams]).max(axis=1), rarest)
    of_search = joined(*net.features.around_node(numbers, (counts == rarest[:, None]).astype(np.uint8)))

    first, last = is_word.argmax(axis=1), MAX_LENGTH - 1 - is_word[:, ::-1].argmax(axis=1)
    inside = last - first + 1 - is_word.sum(axis=1)
    words = {gram: word_of(lexicon, gram) for gram in np.unique(grams[is_word]).tolist()} if net.claws5 else {}
    listed = np.zeros((len(numbers), 2), np.bool_)
    runs = np.flatnonzero((inside == 0) & (last > first) & net.claws5)
    for row, run in zip(runs.tolist(), (grams * is_word)[runs].tolist(), strict=True):
        if classes := list(entries([words[gram] for gram in run if gram])):
            listed[row] = classes == ["noun"], classes != ["noun"]
    millions = max(lexicon.words / 1e6, 1)  # the weights know nothing of a smaller corpus
    rate, most_documents = np.log2(frequency / millions), np.minimum(frequency, len(net.index.document_starts) / 4 + 1)
    measures = {
        # As if it were dispersed evenly, since finding that out takes its occurrences.
        "relevance": np.einsum("pf,f->p", of_search.values, weights(FINE, (*of_search.names, DISPERSION))[:-1]),
        "log rate": rate / 2,
        "rare": np.maximum(-rate, 0) / 2,
        "common": np.maximum(rate - 5, 0),
        "documents an occurrence": np.log2(table.documents_of(numbers) / most_documents).clip(-2, 0),
        "share of its rarest word": np.log2(frequency / rarest) / 2,
        "share of its commonest content word": np.log2(frequency / commonest) / 2,
        "log rate of its rarest word": np.log2(rarest / millions) / 4,
        "slots at its ends": net.word_index.length_of(numbers) - (last - first + 1),
        "slots inside": inside,
        "log size of the corpus": np.full(len(numbers), np.log2(millions / 10) / 2),
        **_wording(net, grams, words, counts.argmin(axis=1), first, last),
        "in WordNet as a noun": listed[:, 0],
        "in WordNet otherwise": listed[:, 1],
    }
    ends = np.zeros((len(numbers), len(_ENDS)), np.float32)
    kind = net.background.kind[grams].astype(np.int64)
    ends[rows, kind[rows, first] * len(_OF_WORDS) + kind[rows, last]] = 1
    return joined(of_search, measures, Features(_ENDS, ends), {"constant": np.ones(len(numbers))})


def _wording(
    net: LoadedNet, grams: Array, english: dict[int, Word], rarest: Array, first: Array, last: Array
) -> dict[str, Array]:
    """Features of its words' tags, classes and senses. `rarest`, `first` and `last` are the slots of those words."""
    lexicon, rows = net.lexicon, np.arange(len(grams))
    words, places = np.unique(grams, return_inverse=True)
    tags = np.array([lexicon.type_grams[lexicon.types_of(word)[0], TAG] if word else 0 for word in words.tolist()])
    tags = tags[places]
    facts = np.zeros((len(words), 2), np.int64)
    for place in np.flatnonzero(lexicon.content[words] & net.claws5).tolist():
        facts[place] = word_facts(english[words[place]])
    senses, field = facts[places, 0], facts[places, 1]

    def has(*codes: str) -> Array:
        return np.isin(tags, [gram for code in codes for gram in lexicon.find(TAG, code)])

    def of_class(name: str) -> Array:
        return np.isin(lexicon.word_class[grams], lexicon.find(CLASS, name)) & (grams > 0)

    def in_field(*names: str) -> Array:
        return np.isin(field, [SUPERSENSES.index(name) for name in names]).max(axis=1)

    content = lexicon.content[grams]
    last_content = MAX_LENGTH - 1 - content[:, ::-1].argmax(axis=1)
    verb_before_noun = np.cumsum(of_class("verb") & content, axis=1) * of_class("noun") * content
    return {
        "has a number": of_class("num").max(axis=1),
        "ends in a particle": has("avp")[rows, last],
        "ends in of": has("prf")[rows, last],
        "participle before a preposition": has("vvn")[rows, last - 1] & of_class("prep")[rows, last],
        "starts with a preposition, and has no article": of_class("prep")[rows, first] & ~of_class("det").any(axis=1),
        "has a lexical verb before a noun": verb_before_noun.any(axis=1),
        "log senses of its rarest word": np.log2(1 + senses[rows, rarest]) / 2,
        "log senses of its last content word": np.log2(1 + senses[rows, last_content]) / 2,
        "concrete noun": in_field("ANIMAL", "ARTIFACT", "FOOD", "OBJECT", "PERSON", "PLANT", "SUBSTANCE"),
        "noun of time or quantity": in_field("TIME", "QUANTITY"),
        "noun of the body": in_field("BODY"),
    }
