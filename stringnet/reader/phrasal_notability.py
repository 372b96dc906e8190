"""Notability of phrasal patterns: whether the words on the two sides of a noun phrase belong together.

It has weights of its own, which `benchmarks/train_reader.py --phrasal` fits. No feature names a word.
"""

from pathlib import Path

import numpy as np

from stringnet.corpus.grams import LEXEME, MAX_LENGTH
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.listings import sequence_codes
from stringnet.net.ranking.roles import among
from stringnet.numeric.arrays import Array
from stringnet.numeric.linear import Features, joined

WEIGHTS = Path(__file__).with_name("phrasal_weights.json")
_GRAMMAR = 0.5  # log odds
LEXICAL_VERBS = ("verb", "finite", "participle", "-ing")
_OF_A_CLAUSE = ("and", "conj", "that", "wh", "personal", "modal", "be", "auxiliary")
_ENDS = {
    "particle": ("particle",),
    "preposition": ("prep", "of"),
    "noun": ("noun", "plural"),
    "adjective or adverb": ("adj", "adv"),
    "verb": LEXICAL_VERBS,
    "determiner": ("a", "article", "det", "possessive"),
    "to": ("to",),
}


def notability(net: LoadedNet, numbers: Array) -> Array:
    """For each pattern, the log odds that it is notable."""
    found = features(net, numbers)
    odds = found.scores(WEIGHTS)
    # "Allow sb to do sth" is worth a mark, but such patterns are many, and must not go before the idioms.
    is_grammar = found.column("ends in to") + found.column("ends in preposition") > 0
    return np.where(is_grammar, np.minimum(odds - _GRAMMAR, odds / 4), odds)


def features(net: LoadedNet, numbers: Array) -> Features:
    """The *anchor* is the word before the first noun phrase, and the *tail* is all that follows that phrase."""
    lexicon, table, background = net.lexicon, net.table, net.background
    rows, slots = np.arange(len(numbers)), np.arange(MAX_LENGTH)
    grams, frequency = table.grams_of(numbers), table.frequency_of(numbers)
    is_word, is_phrase = (lexicon.level[grams] <= LEXEME) & (grams > 0), grams == lexicon.phrase
    roles, phrase = background.role[grams], is_phrase.argmax(axis=1)
    content = lexicon.content[grams] & is_word & ~among(roles, "particle")
    anchor, anchor_role, tail = grams[rows, phrase - 1], roles[rows, phrase - 1], slots > phrase[:, None]
    last = MAX_LENGTH - 1 - is_word[:, ::-1].argmax(axis=1)
    beyond = (slots > last[:, None]) & (grams > 0)
    leads = among(anchor_role, *LEXICAL_VERBS) & (phrase == 1)
    share = np.log2(frequency / lexicon.frequency[anchor])
    rarest = np.where(tail & is_word, lexicon.frequency[grams], lexicon.words).min(axis=1)
    attraction = (share - np.log2(rarest / lexicon.words)).clip(0, 12) / 4
    verbs = background.listed[~background.listed_as_noun]
    is_listed = np.isin(sequence_codes(background.lemma[grams] * is_word), verbs)
    ends = {name: among(roles[rows, last], *kinds) & (last > phrase) for name, kinds in _ENDS.items()}
    fixed = leads & (content & tail).any(axis=1) & ~beyond.any(axis=1)
    of_fixed = {
        "": np.ones(len(numbers)),
        ": attraction": attraction,
        ": share of the rarest word of its tail": np.log2(frequency / rarest).clip(-12, 0) / 3 + 2,
        ": log rate": np.log2(frequency * 1e6 / lexicon.words).clip(-4, 1) / 2,
        ": a lexeme leads": lexicon.level[anchor] == LEXEME,
        ": a preposition follows the noun phrase": among(roles[rows, phrase + 1], "prep", "of"),
        ": its tail is in WordNet": np.isin(sequence_codes(background.lemma[grams] * (is_word & tail)), verbs),
        ": it is in WordNet": is_listed,
    }
    return joined(
        {
            "constant": np.ones(len(numbers)),
            "log frequency": np.log2(frequency).clip(0, 8) / 3,
            "log size of the corpus": np.full(len(numbers), np.log2(max(lexicon.words / 1e6, 1) / 10) / 2),
            "share of its anchor": share / 2,
            "attraction of its tail": attraction,
            "share of the rarest word of its tail": np.log2(frequency / rarest).clip(-12, 0) / 4,
            "horizontal share": table.shares_of(numbers)[1] / frequency,
            "vertical share": table.shares_of(numbers)[0] / frequency,
            "documents an occurrence": np.log2(table.documents_of(numbers) / frequency).clip(-2, 0),
            "starts with its anchor, a verb": leads,
            "anchor is a verb": among(anchor_role, *LEXICAL_VERBS),
            "anchor is be, have or do": among(anchor_role, "be", "auxiliary"),
            "starts with a function word": ~content[:, 0] & (phrase > 1),
            "words before its anchor": phrase - 1,
            "words in its tail past one": np.maximum((tail & is_word).sum(axis=1) - 1, 0),
            "content word in its tail": (content & tail).any(axis=1),
            "clause in its tail": (among(roles, *_OF_A_CLAUSE) & tail).any(axis=1),
            "slot inside": (~is_word & ~is_phrase & (slots < last[:, None])).any(axis=1),
            "second noun phrase inside": (is_phrase & tail & ~beyond).any(axis=1),
            "noun phrase at its end": (is_phrase & tail & beyond).any(axis=1),
            "slot of a verb at its end": (among(roles, *LEXICAL_VERBS) & beyond).any(axis=1),
            "other slot at its end": (~among(roles, "phrase", *LEXICAL_VERBS) & beyond).any(axis=1),
            "in WordNet without its noun phrase": is_listed & leads,
        },
        {f"a verb and a fixed tail{name}": column * fixed for name, column in of_fixed.items()},
        {f"ends in {name}": column for name, column in ends.items()},
        {f"from a verb to {name}": column & leads for name, column in ends.items()},
        {f"attraction of {name}": attraction * column * leads for name, column in ends.items()},
        {f"share of a verb before {name}": (share + 5) / 2 * column * leads for name, column in ends.items()},
    )
