"""EdIt (Huang et al. 2011): what follows a word or a collocation, as in "play ~ role in V-ing"."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from stringnet.check.batch import Batch, Proposals
from stringnet.check.models.classifiers import PREPOSITIONS
from stringnet.check.models.contexts import VOID_TAG, tag_mask
from stringnet.check.models.parts import Models
from stringnet.check.models.vocabulary import hashed
from stringnet.check.words import TAG_ID
from stringnet.corpus.grams import LEXEME, TAG
from stringnet.corpus.hits import Hits
from stringnet.lexicon.inflection import inflect, verb_lemma
from stringnet.memo import memoised
from stringnet.numeric.arrays import Array
from stringnet.usage.relations.roles import role_number

LEADS = ("", *PREPOSITIONS, "against", "after", "under", "upon")
"""The prepositions that may lead from a node to its complement."""
COMPLEMENTS = ("other", "N", "V", "V-ing", "V-ed", "V-s")
_VERB_FORMS = {"V": "base", "V-ing": "ing", "V-ed": "participle"}
_OPENING_TAGS = ("n?? aj? at0 d?? pn? crd ord", "v?[bi]", "v?g", "v?[dn]", "v?z")
_OF_TAG = np.select([tag_mask(*tags.split()) for tags in _OPENING_TAGS], range(1, len(COMPLEMENTS)))
WORD, PAIR, GAPPED = range(3)
_MOST_POSTINGS = {WORD: 1_500, PAIR: 6_000, GAPPED: 6_000}
_FEWEST = 4
_SMALL_COST = 0.25
_AS_OBJECT = role_number("verb-object", "dependent")


class Node(NamedTuple):
    shape: int
    first: int
    last: int
    """Lexemes, or for a pronoun its tag. A single word has only the last."""


@cache
def distance(usage: tuple[str, ...], pattern: tuple[str, ...]) -> float:
    """The paper's extended Levenshtein distance, in which the mistakes that learners often make cost little."""
    if not usage or not pattern:
        return len(usage) + len(pattern)
    same_group = (usage[0] in LEADS and pattern[0] in LEADS) or usage[0][0] == pattern[0][0] == "V"
    return min(
        distance(usage[1:], pattern[1:]) + (0 if usage[0] == pattern[0] else 0.5 if same_group else 1),
        distance(usage[1:], pattern) + (_SMALL_COST if usage[1:2] == pattern[:1] else 1),
        distance(usage, pattern[1:]) + (_SMALL_COST if usage[:1] == pattern[1:2] else 1),
    )


class EdIt:
    def __init__(self, models: Models) -> None:
        self._index, self._collocations = models.net.index, models.collocations
        forms = models.vocabulary.type_forms
        self._leads = np.zeros(len(forms), np.uint8)
        for number, word in enumerate(LEADS[1:], 1):
            self._leads[forms == hashed(word)] = number
        self._complements = _OF_TAG[models.vocabulary.type_tags].astype(np.uint8)
        self.patterns = memoised(self._count_patterns, 20_000)

    def _count_patterns(self, node: Node) -> Array:
        """How often each preposition and complement follows, in an even sample of the node's occurrences."""
        index, lexicon = self._index, self._index.lexicon
        shape, first, last = node
        by_first = shape == PAIR and (lexicon.level[last] == TAG or lexicon.frequency[first] < lexicon.frequency[last])
        postings = index.positions(first if by_first else last)
        ends = postings[:: len(postings) // _MOST_POSTINGS[shape] + 1] + by_first
        if by_first:
            ends = ends[index.grams_at(ends, lexicon.level[last]) == last]
        elif shape == PAIR:
            ends = ends[index.grams_at(ends - 1, LEXEME) == first]
        elif shape == GAPPED:
            owners, verbs, roles = self._collocations.partners(index, Hits.of_length(ends, 1))
            ends = ends[owners]
            ends = ends[(roles == _AS_OBJECT) & (verbs < ends) & (index.grams_at(verbs, LEXEME) == first)]
        leads = self._leads[index.types_at(ends + 1)]
        codes = leads * len(COMPLEMENTS) + self._complements[index.types_at(ends + 1 + (leads > 0))]
        return np.bincount(codes, minlength=len(LEADS) * len(COMPLEMENTS)).reshape(len(LEADS), -1).astype(np.int16)

    def propose(self, batch: Batch, proposals: Proposals) -> None:
        for place, node in self._nodes(batch):
            lead = batch.forms[place + 1] if batch.forms[place + 1] in LEADS else ""
            at = place + 1 + bool(lead)
            token = batch.tokens[at]
            complement = COMPLEMENTS[_OF_TAG[batch.rows[at, TAG_ID]]]
            verb = verb_lemma(batch.forms[at], token.word_class, token.lemma) if token.word else None
            if verb and complement == "N" and token.tag != "aj0" and batch.forms[at].endswith("ing"):
                complement = "V-ing"
            takes_object = batch.tokens[place].word_class != "noun" or node.shape == GAPPED
            if not lead and (complement == "other" or not takes_object):
                continue
            counts = self.patterns(node)
            unfinished = batch.rows[at, TAG_ID] == VOID_TAG
            for other, wanted, measures in _rivals(counts, lead, complement, unfinished):
                words = [other] if other else []
                changed = inflect(verb, _VERB_FORMS[wanted]) if verb and wanted != complement else batch.forms[at]
                if changed == batch.forms[at]:
                    proposals.add(place + 1, at, words, "", edit_node=node.shape, **measures)
                elif other == lead:
                    proposals.add(at, at + 1, [changed], "", edit_node=node.shape, **measures)
                else:
                    proposals.add(place + 1, at + 1, [*words, changed], "", edit_node=node.shape, **measures)

    def _nodes(self, batch: Batch) -> Iterator[tuple[int, Node]]:
        """The words and collocations to look up, each with the place of its last word; the longer first."""
        lexemes, tokens = batch.readings[:, LEXEME].tolist(), batch.tokens
        verbs = {arc.dependent: arc.head for arc in batch.arcs if arc.relation == "verb-object"}
        for place, token in enumerate(tokens[:-2]):
            if not lexemes[place] or not (batch.editable[place + 1] or batch.editable[place + 2]):
                continue
            before = tokens[place - 1]
            if place in verbs and verbs[place] < place and lexemes[verbs[place]]:
                yield place, Node(GAPPED, lexemes[verbs[place]], lexemes[place])
            elif lexemes[place - 1] and token.tag == "pnp" and before.tag[:2] == "vv":
                yield place, Node(PAIR, lexemes[place - 1], int(batch.readings[place, TAG]))
            elif lexemes[place - 1] and token.content and before.word_class in ("verb", "prep", "modal"):
                yield place, Node(PAIR, lexemes[place - 1], lexemes[place])
            if token.word_class in ("verb", "modal", "adj", "noun") and token.tag != "np0":
                yield place, Node(WORD, 0, lexemes[place])


def _rivals(counts: Array, lead: str, complement: str, unfinished: bool) -> list[tuple[str, str, dict[str, float]]]:
    """The cheapest patterns among those that are commoner than the usage. A likelier pattern costs less."""
    total = int(counts.sum())
    wanted = list(_VERB_FORMS) if complement[0] == "V" else [complement]
    if unfinished or complement == "other":
        table = counts[:, :2].sum(axis=1, keepdims=True)
        seen = int(counts[LEADS.index(lead)].sum())
    else:
        table = counts[:, list(map(COMPLEMENTS.index, wanted))]
        seen = int(counts[LEADS.index(lead), COMPLEMENTS.index(complement)])
    found = []
    for row, column in np.argwhere(table >= max(_FEWEST, 2 * seen, total / 50)).tolist():
        count, usage, pattern = int(table[row, column]), (lead, complement), (LEADS[row], wanted[column])
        cost = distance(tuple(filter(None, usage)), tuple(filter(None, pattern))) * (1 - count / total)
        gain = float(np.log((count + 0.5) / (seen + 0.5)))
        measures = {"edit_cost": cost, "edit_gain": gain, "edit_share": count / total, "edit_seen": seen}
        found.append((cost - gain, *pattern, measures))
    return [row[1:] for row in sorted(found, key=lambda row: row[0])[:2]]
