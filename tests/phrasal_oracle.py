"""Phrasal patterns by brute force, on top of the contiguous net. An occurrence is the list of its slots' edges."""

import itertools
import math
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cached_property

from corpora import spans_of
from oracle import (
    NARROWER,
    Entry,
    Oracle,
    both_sides_contractions,
    can_be_parent,
    one_side_contractions,
    replaced,
    split_key,
)

NP = "[np]"
MOST_SLOTS = 1


class PhrasalOracle(Oracle):
    def __init__(self, documents, **limits):
        super().__init__(documents, **limits)
        self.spans = {}
        for place, address in enumerate(self.address):
            if address and (length := spans_of(documents[address[0]][address[1]]).get(address[2])):
                self.spans[place] = length
        self.count[NP], self.level[NP] = len(self.spans), "phrase"

    @cached_property
    def found(self):
        """The occurrences of every frequent run of grams."""
        return dict(self._all_runs())

    def occurrences(self, key):
        found = [(place, place) for place in range(len(self.text))]
        for wanted in split_key(key):
            found = [(start, end) for start, at in found for gram, end in self.grams_from(at) if gram == wanted]
        return [self.address[start] for start, _ in found]

    def _all_runs(self):
        runs = {(): [[place] for place in range(len(self.text))]}
        for _ in range(self.max_length):
            longer = defaultdict(list)
            for pattern, found in runs.items():
                for edges in found:
                    for gram, end in self.grams_from(edges[-1]):
                        longer[(*pattern, gram)].append([*edges, end])
            runs = {
                pattern: found
                for pattern, found in longer.items()
                if len(found) >= self.min_frequency and self.slots(pattern) <= MOST_SLOTS and pattern.count(NP) <= 2
            }
            yield from runs.items()

    def grams_from(self, place):
        grams = [(gram, place + 1) for gram in (self.text[place] or {}).values()]
        return grams + ([(NP, place + self.spans[place])] if place in self.spans else [])

    def slots(self, pattern):
        return sum(self.level[gram] in ("tag", "class") for gram in pattern)

    def is_mined(self, pattern):
        first = pattern.index(NP)
        fits = len(pattern) <= self.max_length and pattern.count(NP) <= 2 and self.slots(pattern) <= MOST_SLOTS
        return fits and 0 < first < len(pattern) - 1 and pattern[first - 1] in self.lexical

    def floor(self, *patterns):
        has_content = any(gram in self.content for pattern in patterns for gram in pattern)
        return self.min_frequency if has_content else self.function_floor

    def shares(self, pattern):
        narrower, longer = Counter(), Counter()
        for edges in self.found[pattern]:
            for slot, gram in enumerate(pattern):
                grams = self.text[edges[slot]] or {}
                levels = NARROWER if gram == NP else NARROWER[self.level[gram]]
                if edges[slot + 1] == edges[slot] + 1:
                    narrower.update(replaced(pattern, slot, grams[level]) for level in levels if level in grams)
            longer.update((*pattern, gram) for gram, _ in self.grams_from(edges[-1]))
            longer.update((gram, *pattern) for gram in (self.text[edges[0] - 1] or {}).values())
        return [
            max(
                (
                    Fraction(part, len(self.found[pattern]))
                    for other, part in parts.items()
                    if part >= self.floor(pattern, other) and (NP not in other or self.is_mined(other))
                ),
                default=0,
            )
            for parts in (narrower, longer)
        ]

    def net(self, vertical=0.8, horizontal=0.8):
        net = dict(self._contiguous(vertical, horizontal))
        phrasal = []
        for pattern, found in self.found.items():
            if NP in pattern and self.is_mined(pattern) and len(found) >= self.floor(pattern):
                shares = self.shares(pattern)
                if shares[0] <= Fraction(str(vertical)) and shares[1] <= Fraction(str(horizontal)):
                    chance = math.prod(Fraction(self.count[gram], self.words) for gram in pattern)
                    mi = math.log2(Fraction(len(found), self.words) / chance)
                    net[pattern] = Entry(len(found), len({self.address[edges[0]][0] for edges in found}), mi, *shares)
                    phrasal.append(pattern)

        def link(pattern, others, relation, inverse):
            for other in others:
                getattr(net[pattern], relation).add(" ".join(other))
                getattr(net[other], inverse).add(" ".join(pattern))

        for pattern in phrasal:
            parents = self._one_slot_parents(pattern, net) or self._two_slot_parents(pattern, net)
            link(pattern, parents, "parents", "children")
            shorter = one_side_contractions(pattern, net) or both_sides_contractions(pattern, net)
            link(pattern, shorter, "contractions", "expansions")
        for pattern in net:
            link(
                pattern,
                self._with_phrases(pattern, 1, net) or self._with_phrases(pattern, 2, net),
                "parents",
                "children",
            )
        return {" ".join(pattern): entry for pattern, entry in net.items()}

    def _contiguous(self, vertical, horizontal):
        patterns = {" ".join(pattern): pattern for pattern in self.members()}
        return [(patterns[key], entry) for key, entry in super().net(vertical, horizontal).items()]

    def edges(self, pattern):
        if NP in pattern:
            return self.found[pattern]
        return [range(place, place + len(pattern) + 1) for place in self.members()[pattern]]

    def _chains(self, pattern, slot):
        if NP not in pattern:
            return super()._chains(pattern, slot)
        if self.level[pattern[slot]] in ("class", "phrase"):
            return []
        tokens = [self.text[edges[slot]] for edges in self.found[pattern]]
        levels = ("lexeme", "tag") if self.level[pattern[slot]] == "form" else ()
        parts = Counter(token[level] for token in tokens for level in levels if level in token)
        chains = [[gram, tokens[0]["class"]] for gram, part in parts.items() if 2 * part > len(tokens)]
        return chains or [[tokens[0]["class"]]]

    def _with_phrases(self, pattern, count, net):
        """The parents that have `[np]` for so many of the noun phrases that the pattern spells out."""
        found = self.edges(pattern)
        usual = [
            (first, end)
            for first, end in itertools.combinations(range(len(pattern) + 1), 2)
            if NP not in pattern[first:end]
            and 2 * sum(self.spans.get(edges[first]) == end - first for edges in found) > len(found)
        ]
        parents = set()
        for chosen in itertools.combinations(usual, count):
            parent = pattern
            for first, end in reversed(chosen):
                parent = (*parent[:first], NP, *parent[end:])
            parents |= {parent} if can_be_parent(parent, pattern, net) else set()
        return parents
