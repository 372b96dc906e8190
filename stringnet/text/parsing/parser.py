"""The English parser. It reads words, lemmas and CLAWS5 tags, so a stored text needs no tagging again.

Convolutions give each token a vector in its context, and `transitions.py` builds the tree from those. Every weight and
value is a multiple of a power of two, so that sums are exact and no result depends on the batch or the BLAS.
"""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import kernel, pointer
from stringnet.numeric.model_file import ModelFile
from stringnet.text.documents import Token
from stringnet.text.parsing import transitions
from stringnet.text.parsing.transitions import CUES, SLOTS, TRAITS, State
from stringnet.text.parsing.trees import LABEL, LABELS
from stringnet.text.tagging.word_features import normal_form
from stringnet.text.tagsets.claws5 import BREAK, TAG_CLASS
from stringnet.text.tagsets.penn import break_tag

MODEL = Path(__file__).with_name("english.npz")
TAGS = {tag: number for number, tag in enumerate(["end", *TAG_CLASS])}
TABLES = ("word", "lemma", "tag", "shape")
COMMON_NOUNS = [TAGS[tag] for tag in ("nn0", "nn1", "nn2")]
SHAPES = 8
FEATURES = [*TABLES, *(f"tag {n} {tag}" for tag, n in TAGS.items()), *(f"label {n} {x}" for n, x in enumerate(LABELS))]
WORD_STEPS, WEIGHT_STEPS = 16, 256
_MOST_DOUBT = 0.04  # chosen on the development splits, for about 88% precision
_SUREST = 1.02
# What a label that makes a collocation becomes when its arc is in doubt.
_DOUBTED = dict.fromkeys(("nsubj", "nsubj:pass", "obj", "iobj", "obl", "advmod", "advcl", "acl"), "dep")
_DOUBTED |= dict.fromkeys(("amod", "compound", "nmod"), "dep:np") | {"compound:prt": "advmod"}
_IN_DOUBT = np.array([LABEL[_DOUBTED.get(label, label)] for label in LABELS], np.uint8)
_TOKENS_AT_ONCE = 1024  # their vectors stay in the processor's cache


class Parse(NamedTuple):
    distances: Array
    labels: Array
    doubts: Array
    """How likely each arc is to be wrong, on a scale of its own."""


class Vocabulary:
    """The words and lemmas that have a vector, commonest first. Row 0 is for all others."""

    def __init__(self, words: Sequence[str], lemmas: Sequence[str]) -> None:
        self.words, self.lemmas = ({one: row for row, one in enumerate(names, 1)} for names in (words, lemmas))
        self._describe = lru_cache(100_000)(self._describe_type)

    def rows(self, types: Sequence[Token]) -> Array:
        """For the end of a sentence, and then for each type: its row in each of the `TABLES`, and its cue."""
        described = [self._describe(token.form or token.word, token.lemma, token.tag) for token in types]
        return np.frombuffer(b"".join([bytes(4 * len(TABLES) + 4), *described]), np.int32).reshape(len(types) + 1, -1)

    def _describe_type(self, word: str, lemma: str, tag: str) -> bytes:
        # Version 1 stored no tags for breaks, and its texts must get the same trees as new ones.
        form, number = normal_form(word), TAGS[break_tag(word) if TAG_CLASS.get(tag, BREAK) == BREAK else tag]
        row = self.words.get(form) or self.words.get(form.rpartition("-")[2], 0)
        shape = (2 if word[1:2] and word.isupper() else word[:1].isupper()) + 3 * ("-" in form[1:-1])
        is_cue = 0 < row < CUES - len(TAGS) and TAG_CLASS.get(tag) not in ("noun", "verb", "adj")
        rows = row, self.lemmas.get(lemma.lower(), 0), number, shape, len(TAGS) + row if is_cue else number
        return np.array(rows, np.int32).tobytes()


class Parser:
    def __init__(self, parameters: Mapping[str, Array]) -> None:
        self.vocabulary = Vocabulary(*(bytes(parameters[name]).decode().split("\n") for name in ("words", "lemmas")))
        self._spans = parameters["spans"].tolist()
        self._recipients = parameters.get("recipients", np.ones(len(parameters["word"]), np.bool_))
        self._tables = [parameters[name] for name in TABLES]
        self._layers, self._biases, self._slots, self._traits, self._outputs = (
            parameters[name].astype(np.float32) / WEIGHT_STEPS
            for name in ("layers", "biases", "slots", "traits", "outputs")
        )
        self._threads = ThreadpoolController()

    def trees(self, types: Sequence[Token], stream: Array, most_doubt: float = _MOST_DOUBT) -> tuple[Array, Array]:
        """The distances and labels of whole sentences. Each of `types` has its place from 1, and 0 is an end."""
        rows = self.vocabulary.rows(types)
        distances, labels, doubts = self.parse(rows, stream)
        is_adverb = np.isin(rows[:, TABLES.index("tag")], [TAGS["avp"], TAGS["av0"]])[stream]
        doubts[_freed_objects(is_adverb, distances, labels)] = 0
        # A verb's only complement is its direct object, unless it names someone.
        things = np.isin(rows[:, TABLES.index("tag")], COMMON_NOUNS) & ~self._recipients[rows[:, 0]]
        alone = ~beside(np.arange(len(stream)) + distances, labels, ("obj", "ccomp", "xcomp"))
        labels[things[stream] & alone & (labels == LABEL["iobj"])] = LABEL["obj"]
        # Of a particle, the doubt is only whether to call it an adverb.
        doubts[(rows[:, TABLES.index("tag")] == TAGS["avp"])[stream] & (labels == LABEL["advmod"])] = 0
        return distances, np.where(doubts > most_doubt, _IN_DOUBT[labels], labels)

    def parse(self, rows: Array, stream: Array) -> Parse:
        """The trees of whole sentences. `stream` holds places in the vocabulary's `rows`, so 0 ends each sentence."""
        vectors = np.zeros((len(rows), self._biases.shape[1]), np.float32)
        for weights, column in zip(self._tables, rows.T, strict=False):
            vectors += weights[column]
        vectors /= WORD_STEPS
        heads, labels, doubts = np.empty(len(stream), "i4"), np.empty(len(stream), "u1"), np.empty(len(stream), "f4")
        ends = np.flatnonzero(stream == 0)
        parts = np.split(ends, np.flatnonzero(np.diff(ends // _TOKENS_AT_ONCE)) + 1) if len(ends) else []
        size = max(np.diff([-1, *(part[-1] for part in parts)]), default=0)
        table = np.empty((TRAITS + SLOTS * size, self._traits.shape[1]), np.float32)
        table[:TRAITS], start = self._traits, 0
        # Builds run a process on each core, where more threads would only compete.
        with self._threads.limit(limits=1, user_api="blas"):
            for part in parts:
                run, own = slice(start, part[-1] + 1), part - start
                tokens = stream[run]
                slots = table[TRAITS : TRAITS + SLOTS * len(tokens)].reshape(len(tokens), -1)
                np.matmul(self._in_context(vectors, tokens, own), self._slots, out=slots)
                state = State.start(table, self._outputs, rows[tokens, -1])
                transitions.parse(state, own)
                heads[run], labels[run] = start + state.heads, state.labels
                doubts[run] = (_SUREST - state.sure_of_moves) * (_SUREST - state.sure_of_label)
                start = run.stop
        roots = stream[heads] == 0
        labels[labels == LABEL["root"]] = LABEL["dep"]
        labels[roots] = LABEL["root"]
        heads -= np.arange(len(stream))
        heads[roots] = heads[ends] = labels[ends] = 0
        return Parse(heads, labels, doubts * np.sqrt(np.abs(heads)))

    def _in_context(self, vectors: Array, tokens: Array, ends: Array) -> Array:
        values = vectors.take(tokens, axis=0)
        windows = np.empty((len(tokens), 3 * values.shape[1]), np.float32)
        for weights, bias, span in zip(self._layers, self._biases, self._spans, strict=True):
            fill_windows(values, ends, span, windows)
            _add_rectified(values, windows @ weights, bias)
        return values


def _freed_objects(is_adverb: Array, distances: Array, labels: Array) -> Array:
    """Mend trees that have an object as a compound with its verb's particle, and give the places of those objects."""
    is_head = is_adverb & (distances < 0) & np.isin(labels, [LABEL["compound:prt"], LABEL["advmod"]])
    is_head[1:] &= (distances[:-1] == 1) & (labels[:-1] == LABEL["compound"])
    nouns = np.flatnonzero(is_head) - 1
    distances[is_head[np.arange(len(distances)) + distances] & (distances > 1)] -= 1
    distances[nouns], labels[nouns] = distances[nouns + 1] + 1, LABEL["obj"]
    return nouns


def beside(heads: Array, labels: Array, names: tuple[str, ...]) -> Array:
    """Whether each token's head has a dependent with one of these labels."""
    has_one = np.zeros(len(heads), np.bool_)
    has_one[heads[np.isin(LABELS, names)[labels]]] = True
    return has_one[heads]


@kernel
def fill_windows(values: Array, ends: Array, span: int, windows: Array) -> None:
    """For each token: the values `span` before it, its own and those `span` after it; zeros outside its sentence."""
    source, target, width, start = pointer(values), pointer(windows), values.shape[1], 0
    for end in ends:
        for token in range(start, end + 1):
            for side in range(3):
                other, first = token + (side - 1) * span, (3 * token + side) * width
                for unit in range(width):
                    target[first + unit] = source[other * width + unit] if start <= other <= end else np.float32(0)
        start = end + 1


@kernel
def _add_rectified(values: Array, changes: Array, biases: Array) -> None:
    value, change, bias, width = pointer(values), pointer(changes), pointer(biases), len(biases)
    for row in range(0, values.size, width):
        for unit in range(width):
            value[row + unit] += transitions.rectified(change[row + unit] + bias[unit])


@cache
def english() -> Parser:
    model = ModelFile.read(MODEL)
    model.check(FEATURES)
    return Parser(model.parameters)
