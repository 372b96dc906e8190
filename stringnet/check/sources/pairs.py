"""What the two sources of collocations share: the counts of word pairs, and the known confusions."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stringnet.check.batch import Arc, Batch, Proposals
from stringnet.check.models.parts import Models
from stringnet.check.sources import objects
from stringnet.check.words import Words
from stringnet.corpus.grams import LEXEME
from stringnet.lexicon.inflection import inflected_like
from stringnet.memo import memoised
from stringnet.numeric.arrays import Array
from stringnet.text.arcs import NUMBERS, RELATIONS
from stringnet.usage.association import mutual_information
from stringnet.usage.collocations import Collocates

CONFUSIONS = Path(__file__).with_name("confusions.json")
"""Under "wrong right", the bases with which the one collocate is known to be written for the other."""
_TOKENS_AN_OBJECT = 6  # roughly one token of a noun in so many is an object


class Pair(NamedTuple):
    """A collocation as it was written. Its base stays, and its collocate may be replaced."""

    relation: str
    collocate: str
    base: str


class Partners(NamedTuple):
    """All that stand in one relation with a word."""

    lexemes: Array
    counts: Array
    mi: Array


class Choice(NamedTuple):
    """A collocate that could replace the written one, with its frequency and MI beside the base."""

    lemma: str
    frequency: int
    mi: float
    measures: dict[str, float]


def base_role(relation: str) -> int:
    """The number of the base's role in a relation. The base is the head, but for a verb's object."""
    return 2 * (NUMBERS[relation] - 1) + (relation == "verb-object")


def classes(relation: str) -> tuple[str, str]:
    """The word classes of the collocate and the base."""
    found = RELATIONS[NUMBERS[relation] - 1]
    return (found.heads[0], found.dependent) if relation == "verb-object" else (found.dependent, found.heads[0])


class Pairs:
    def __init__(self, models: Models, words: Words) -> None:
        self.index, self.lexicon = models.net.index, models.net.lexicon
        self._collocations, self._words = models.collocations, words
        self.confusions: dict[str, list[str]] = json.loads(CONFUSIONS.read_text("utf-8"))
        self.partners = memoised(self._find_partners, 5_000)
        lacking = () if models.collocations.has_trees else objects.SPEAKING
        verbs = filter(None, (words.gram(LEXEME, verb, "verb") for verb in lacking))
        self.unparsed = {verb: objects.in_corpus(models.net.index, verb) for verb in verbs}

    def _find_partners(self, lexeme: int, role: int) -> Partners:
        found = self._collocations.of_lexeme(lexeme)
        found = Collocates(*(column[found.roles == role] for column in found))
        lexemes, counts, totals = found.lexemes, found.counts, self._collocations.partner_totals(found)
        if role == base_role("verb-object") and self.unparsed:
            parsed = (lexemes[:, None] != list(self.unparsed)).all(axis=1)
            more = [(verb, np.count_nonzero(nouns == lexeme), len(nouns)) for verb, (_, nouns) in self.unparsed.items()]
            table = np.concatenate([np.stack([lexemes, counts, totals], axis=1)[parsed], more])
            lexemes, counts, totals = table[table[:, 1] > 0].T
        elif role == base_role("verb-object") ^ 1 and lexeme in self.unparsed:
            lexemes, counts = np.unique(self.unparsed[lexeme].nouns, return_counts=True)
            totals = np.maximum(self.lexicon.frequency[lexemes] // _TOKENS_AN_OBJECT, counts)
        size = max(int(self._collocations.sizes[role]), 1)
        return Partners(lexemes, counts, mutual_information(counts, counts.sum(), totals, size))

    def lexemes(self, pair: Pair) -> tuple[int, int]:
        """The lexemes of the collocate and the base; 0 for one that the corpus lacks."""
        collocate, base = classes(pair.relation)
        return self._words.gram(LEXEME, pair.collocate, collocate), self._words.gram(LEXEME, pair.base, base)

    def observed_and_expected(self, pair: Pair) -> tuple[int, float]:
        """How often it occurs, and how often it would by chance."""
        (collocate, base), role = self.lexemes(pair), base_role(pair.relation)
        of_base, size = self.partners(base, role), max(int(self._collocations.sizes[role]), 1)
        expected = int(of_base.counts.sum()) * int(self.partners(collocate, role ^ 1).counts.sum()) / size
        return int(of_base.counts[of_base.lexemes == collocate].sum()), expected

    def confusion(self, pair: Pair, other: str) -> int:
        """With how many other bases this collocate is known to be written for that one."""
        return sum(base != pair.base for base in self.confusions.get(f"{pair.collocate} {other}", ()))

    def offer(self, proposals: Proposals, arc: Arc, pair: Pair, choices: list[Choice], passed: Sequence[str]) -> None:
        """Propose each choice, with the counts of both pairs and with those of its measures that `passed` names."""
        place = collocate_place(arc)
        count, expected = self.observed_and_expected(pair)
        total = int(self.partners(self.lexemes(pair)[1], base_role(pair.relation)).counts.sum())
        for rank, choice in enumerate(choices):
            measures = {name: choice.measures[name] for name in passed} | {
                "pair_written": count,
                "pair_expected": expected,
                "pair_written_mi": np.log2((count + 0.5) / (expected + 0.5)),
                "pair_written_share": (count + 0.5) / (total + 1),
                "pair_gain": np.log(choice.frequency / (count + 0.5)),
                "pair_suggested": choice.frequency,
                "pair_suggested_mi": choice.mi,
                "pair_suggested_share": choice.frequency / total,
                "pair_rank": rank,
            }
            word = inflected_like(choice.lemma, proposals.batch.tokens[place].tag)
            if candidate := proposals.add(place, place + 1, [word], "collocation", **measures):
                candidate.arc, candidate.lemma = arc, choice.lemma


def collocate_place(arc: Arc) -> int:
    return arc.head if arc.relation == "verb-object" else arc.dependent


def base_place(arc: Arc) -> int:
    return arc.head + arc.dependent - collocate_place(arc)


def written_pairs(batch: Batch, relations: tuple[str, ...]) -> list[tuple[Arc, Pair]]:
    found = []
    for arc in batch.arcs + (objects.in_draft(batch) if "verb-object" in relations else []):
        place = collocate_place(arc)
        collocate, base = batch.tokens[place], batch.tokens[base_place(arc)]
        if arc.relation in relations and batch.editable[place] and "np0" not in (collocate.tag, base.tag):
            found.append((arc, Pair(arc.relation, collocate.lemma.lower(), base.lemma.lower())))
    return found
