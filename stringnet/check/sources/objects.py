"""Objects that are found by tags alone, where no tree gives them."""

import fnmatch
from typing import NamedTuple

import numpy as np

from stringnet.check.batch import Arc, Batch
from stringnet.corpus.grams import LEXEME
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import TokenIndex
from stringnet.corpus.query import evaluator, tree
from stringnet.corpus.query.token_lists import Matcher
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.numeric.arrays import Array
from stringnet.text.tagsets.claws5 import TAG_CLASS

SPEAKING = ("say", "tell", "ask")
"""A text that has no trees was stored without the objects of these, which learners often mix up."""


def _tags(*wildcards: str) -> tree.Test:
    return tree.one_of("tag", *(tag for one in wildcards for tag in fnmatch.filter(TAG_CLASS, one)))


_VERB_AND_OBJECT = tree.sequence(
    tree.ANY,
    tree.Repeat(_tags("at0", "dt0", "dps"), 0, 1),
    tree.Repeat(_tags("aj?"), 0, 2),
    tree.Repeat(_tags("nn?"), 1, 2),
    tree.Look(_tags("n??", "pos", "v??", "at0", "dps", "xx0", "cjt", "to0"), negated=True),
)
_MATCHER = Matcher([_VERB_AND_OBJECT], ["tag"])


class Objects(NamedTuple):
    spans: Hits
    """From the verb to its object."""
    nouns: Array


def in_corpus(index: TokenIndex, verb: int) -> Objects:
    found = evaluator.find_at(index, _VERB_AND_OBJECT, index.positions(verb))
    return Objects(found, index.grams_at(found.ends - 1, LEXEME))


def in_draft(batch: Batch) -> list[Arc]:
    """That of a verb which opens a segment. In a bare phrase, the parser may take the two for a compound."""
    heads = {arc.head for arc in batch.arcs if arc.relation == "verb-object"}
    firsts = {batch.first_word(start) for start, _ in batch.bounds} - heads
    verbs = {place for place in firsts if batch.tokens[place].tag in ("vvb", "vvi")}
    if not verbs:
        return []
    found = _MATCHER.find(((token.tag,) for token in batch.tokens), np.arange(len(batch.tokens)) + END_TYPES)
    spans = (span for _, hits in found for span in hits.spans())
    return [Arc("verb-object", verb, verb + length - 1) for verb, length in spans if verb in verbs]
