"""One cue, with all that the corpus, the net and WordNet join to it."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import FORM, LEXEME, MAX_LENGTH, Pattern, normalise
from stringnet.finder import chains, senses
from stringnet.finder.cooccurrence import Cooccurrences, WindowCounter
from stringnet.finder.graph import Graph
from stringnet.finder.words import Words
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import MIN_READING, lexemes_spelt
from stringnet.numeric.arrays import Array, count_rows
from stringnet.usage.word.frames import Frames

_FRAMES = 500
_LONGEST_PATTERN = 5
_PATTERN_GRAMS = 4  # a cue's commonest forms and lexemes, whose patterns are read


class Cue(NamedTuple):
    text: str
    word: int
    """0 for a phrase, and for a word that is not known."""
    readings: list[Pattern]
    """What the corpus has for it, commonest first: its lexemes, or the phrase."""
    entries: list[int]
    """Its words in WordNet."""
    cooccurrences: Cooccurrences
    connections: list[chains.Connection]
    fits: Array
    """How well each synset of WordNet fits it."""
    frames: Array
    """For each family of the corpus: how far it fills the same slots of the net's patterns."""
    patterns: Array
    """For each family: the number of the best pattern that holds both, or -1."""

    @property
    def known(self) -> bool:
        return bool(self.readings or self.entries)


class Sources:
    """Where the word finder looks. A corpus that is not English has no `graph`."""

    def __init__(self, net: LoadedNet, frames: Frames, arrays: Mapping[str, Array], graph: Graph | None) -> None:
        self.net, self.frames, self.graph = net, frames, graph
        self.words = Words(arrays, graph)
        self._counter = WindowCounter(net.index, self.words.of_gram, arrays["family"])
        self._family_of_gram = self.words.family[self.words.of_gram]

    def cue(self, typed: str) -> Cue:
        text, index, words, graph = normalise(typed), self.net.index, self.words, self.graph
        entries = graph.lemmas(text) if graph else []
        word = words.find(text) or next((int(one) for one in words.of_entry[entries] if one), 0)
        if " " in text:
            readings, starts = self._phrase(text.split())
        else:
            lexemes = lexemes_spelt(self.net.lexicon, text) or lexemes_spelt(self.net.lexicon, words.spelling(word))
            readings = [(lexeme,) for lexeme in lexemes]
            starts = np.sort(np.concatenate([np.empty(0, np.int32), *map(index.positions, lexemes)]), kind="stable")
        if word and not words.content[word] and self._is_grammar(entries):
            entries = []
        lexeme = readings[0][0] if readings and len(readings[0]) == 1 else 0
        return Cue(
            text,
            word,
            readings,
            entries,
            self._counter.around(starts, text.count(" ") + 1),
            chains.connections(graph, entries) if graph else [],
            senses.fits(graph, entries) if graph else np.empty(0, np.float32),
            self._same_slots(lexeme),
            self._shared_patterns(lexeme),
        )

    def is_phrase(self, text: str) -> bool:
        """Whether several words are a unit, and so make one cue."""
        if text.count(" ") >= MAX_LENGTH:
            return False
        return bool(self.graph.lemmas(text) if self.graph else self._phrase(text.split())[0])

    def content_words(self, texts: list[str]) -> list[str]:
        """The texts that are not function words; or all of them, if all are."""
        return [text for text in texts if not (word := self.words.find(text)) or self.words.content[word]] or texts

    def _is_grammar(self, entries: list[int]) -> bool:
        """Whether SemCor never has the word in a sense of WordNet, where "at" is a coin of Laos."""
        return not (self.graph and self.graph.semcor_counts[entries].any())

    def _phrase(self, pieces: list[str]) -> tuple[list[Pattern], Array]:
        lexicon, index = self.net.lexicon, self.net.index
        slots = [lexemes_spelt(lexicon, piece) for piece in pieces]
        starts = index.match(slots) if all(slots) else np.empty(0, np.int32)
        found = np.column_stack([index.grams_at(starts + place, LEXEME) for place in range(len(slots))])
        return list(map(tuple, count_rows(found)[0].tolist())), starts

    def _same_slots(self, lexeme: int) -> Array:
        found = np.zeros(self.words.attested, np.float32)
        if lexeme:
            scores = self.frames.similarities(lexeme, _FRAMES)
            others = np.flatnonzero(scores)
            np.maximum.at(found, self._family_of_gram[others], scores[others].astype(np.float32))
        return found

    def _shared_patterns(self, lexeme: int) -> Array:
        net, best = self.net, np.full(self.words.attested, -1, np.int32)
        if lexeme:
            grams = [lexeme, *net.lexicon.related([lexeme], FORM, MIN_READING)][:_PATTERN_GRAMS]
            numbers = np.concatenate([net.word_index.shortlist(gram) for gram in grams])
            numbers = numbers[
                (net.word_index.length_of(numbers) <= _LONGEST_PATTERN) & (numbers < net.table.contiguous)
            ]
            numbers = numbers[np.argsort(-net.word_index.relevance_of(numbers).astype(np.float32), kind="stable")]
            families = self._family_of_gram[net.table.grams_of(numbers)[:, :_LONGEST_PATTERN]]
            first = np.full(len(best), len(numbers))
            np.minimum.at(first, families.ravel(), np.arange(families.size) // _LONGEST_PATTERN)
            first[0] = len(numbers)
            best[first < len(numbers)] = numbers[first[first < len(numbers)]]
        return best
