"""The parts of the shipped spaCy pipeline. Importing this registers them, so that `spacy.load` finds them."""

import json
import lzma
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import DummyTokenizer, minibatch
from spacy.vocab import Vocab
from threadpoolctl import ThreadpoolController

from stringnet.text.documents import Sentence, Token
from stringnet.text.tagging.allowed_tags import TagDictionary, settle_number
from stringnet.text.tagging.headlines import lower_headlines
from stringnet.text.tagging.lemmas import Lemmatizer
from stringnet.text.tagging.network import Batch, Indices, Shape, build_network
from stringnet.text.tagging.sentences import sentence_starts
from stringnet.text.tagging.tokenizer import tokenize
from stringnet.text.tagging.word_features import WordFeatures, WordVectors
from stringnet.text.tagsets.claws5 import claws5_token

TAGGER = "stringnet_tagger"
TOKENIZER = "stringnet.Tokenizer.v1"


class Tokenizer(DummyTokenizer):
    """Splits text into tokens and marks the sentences, which a later component could do only by reading them back."""

    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab

    def __call__(self, text: str) -> Doc:
        words, spaces = tokenize(text)
        doc = Doc(self.vocab, words=words, spaces=spaces)
        if words:
            marks: Any = np.full(len(words), -1)
            marks[sentence_starts(words, spaces)] = 1
            doc.from_array(["SENT_START"], marks.astype(np.uint64))
        return doc


@spacy.registry.tokenizers(TOKENIZER)
def create_tokenizer() -> Callable[[Language], Tokenizer]:
    return lambda nlp: Tokenizer(nlp.vocab)


class Claws5Tagger:
    """Gives each token a CLAWS5 tag and a lemma.

    A label is a tag, or a tag and a note after a colon for the lemmatizer.
    """

    def __init__(self, vocab: Vocab) -> None:
        self.vocab = vocab
        self.labels: list[str] = []
        self._threads = ThreadpoolController()

    def set_up(self, features: WordFeatures, shape: Shape, allowed: TagDictionary, lemmatizer: Lemmatizer) -> None:
        """Take the tagger's parts, and build a network with untrained weights."""
        self.features, self.shape, self.allowed, self.lemmatizer = features, shape, allowed, lemmatizer
        self.labels = allowed.labels
        self.model = build_network(shape)
        self._keys = lru_cache(maxsize=100_000)(self._add_strings)
        self.token = lru_cache(maxsize=100_000)(self._make_token)

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, docs: Iterable[Doc], batch_size: int = 64) -> Iterator[Doc]:
        for batch in minibatch(docs, batch_size):
            self._annotate(batch)
            yield from batch

    def predict(self, words: list[str], rows: Indices, lengths: Indices) -> Indices:
        """The number of each token's label; `rows` gives its place in `words`."""
        words, rows = lower_headlines(words, rows, lengths, self.features)
        # Builds run a process on each core, where more threads would only compete.
        with self._threads.limit(limits=1, user_api="blas"):
            scores = self.model.predict(Batch(self.features(words), rows, lengths))
        return np.where(self.allowed.barred(words)[rows], -np.inf, scores).argmax(axis=1)

    def tag_lists(self, sentences: list[list[str]]) -> list[Sentence]:
        """The tagged sentences, made without spaCy's documents, which cost more than a few words. None may be empty."""
        numbers: dict[str, int] = {}
        words = [word for sentence in sentences for word in sentence]
        rows = np.array([numbers.setdefault(word, len(numbers)) for word in words])
        labels = self.predict(list(numbers), rows, np.array(list(map(len, sentences))))
        tokens = map(self.token, words, labels.tolist())
        return [list(islice(tokens, len(sentence))) for sentence in sentences]

    def _make_token(self, word: str, number: int) -> Token:
        label = settle_number(word, self.labels[number])
        return claws5_token(word, label.partition(":")[0], self.lemmatizer(word, label))

    def _annotate(self, docs: list[Doc]) -> None:
        docs = [doc for doc in docs if len(doc)]
        if not docs:
            return
        strings = self.vocab.strings
        table = np.concatenate([doc.to_array(["ORTH", "SENT_START"]) for doc in docs])
        bounds = np.cumsum([0, *map(len, docs)])
        starts = np.union1d(np.flatnonzero(table[:, 1] == 1), bounds)
        keys, rows = np.unique(table[:, 0], return_inverse=True)
        words = [strings[key] for key in keys.tolist()]
        predicted = self.predict(words, rows, np.diff(starts))

        pairs, pair_of = np.unique(rows * len(self.labels) + predicted, return_inverse=True)
        values = [self._keys(words[pair // len(self.labels)], pair % len(self.labels)) for pair in pairs.tolist()]
        annotations: Any = np.array(values, np.uint64)[pair_of]
        for doc, start in zip(docs, bounds.tolist(), strict=False):
            doc.from_array(["TAG", "LEMMA"], annotations[start : start + len(doc)])

    def _add_strings(self, word: str, number: int) -> tuple[int, int]:
        """The keys of the tag and the lemma in the vocabulary."""
        token = self._make_token(word, number)
        return self.vocab.strings.add(token.tag), self.vocab.strings.add(token.lemma)

    def _parameters(self) -> Iterator[tuple[str, Any, str]]:
        for number, layer in enumerate(self.model.layers):
            for name in layer.param_names:
                yield f"{name}{number}", layer, name

    def to_disk(self, path: Path, exclude: Iterable[str] = ()) -> None:
        path.mkdir(exist_ok=True)
        tables = {
            "labels": self.labels,
            "shape": self.shape._asdict(),
            "spellings": self.features.spellings,
            "forms": self.features.forms,
            "restricted": self.allowed.seen,
            "lemmas": self.lemmatizer.exceptions,
        }
        (path / "tables.json.xz").write_bytes(lzma.compress(json.dumps(tables).encode()))
        weights = {key: layer.get_param(name).astype(np.float16) for key, layer, name in self._parameters()}
        np.savez_compressed(path / "weights.npz", vectors=self.features.vectors, **weights)

    def from_disk(self, path: Path, exclude: Iterable[str] = ()) -> "Claws5Tagger":
        tables = json.loads(lzma.decompress((path / "tables.json.xz").read_bytes()))
        with np.load(path / "weights.npz") as weights:
            features = WordFeatures(tables["spellings"], WordVectors(tables["forms"], weights["vectors"]))
            allowed = TagDictionary(tables["labels"], tables["restricted"])
            self.set_up(features, Shape(**tables["shape"]), allowed, Lemmatizer(tables["lemmas"]))
            for key, layer, name in self._parameters():
                layer.set_param(name, weights[key].astype(np.float32))
        return self


@Language.factory(TAGGER, assigns=["token.tag", "token.lemma"])
def create_tagger(nlp: Language, name: str) -> Claws5Tagger:
    return Claws5Tagger(nlp.vocab)
