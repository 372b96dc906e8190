"""What a build stores of a text, and the token index that is made of it."""

from collections.abc import Mapping, Sequence

import numpy as np

from stringnet.corpus import facets
from stringnet.corpus.documents import DocumentTable
from stringnet.corpus.index import TokenIndex, index_arrays
from stringnet.corpus.lexicon import Lexicon
from stringnet.corpus.lines.readability import Readability, readability_arrays
from stringnet.corpus.vocabulary import LexiconRows
from stringnet.numeric.arrays import Array
from stringnet.resources import Cache, Condition, Derived, Given, Scope

LEXICON_ROWS: Given[LexiconRows] = Given(Scope.TEXT)
TOKENS: Given[Array] = Given(Scope.TEXT)
ARCS: Given[Array] = Given(Scope.TEXT)
PHRASE_LENGTHS: Given[Array] = Given(Scope.TEXT)
"""For each position, the length of the noun phrase that starts there, or 0."""
DOCUMENT_STARTS: Given[Array] = Given(Scope.TEXT)
WORD_COUNTS: Given[Sequence[int]] = Given(Scope.TEXT)
METADATA: Given[Sequence[Mapping[str, str]]] = Given(Scope.TEXT)
DOCUMENT_NAMES: Given[Sequence[str]] = Given(Scope.TEXT)
TITLES: Given[Sequence[str]] = Given(Scope.TEXT)
LANGUAGE: Given[str] = Given(Scope.TEXT)
TAGSET: Given[str] = Given(Scope.TEXT)
PIPELINE: Given[str | None] = Given(Scope.TEXT)
"""The spaCy pipeline that tagged the text, if that was not the shipped one."""


INDEX = Cache("index", index_arrays, [LEXICON_ROWS, TOKENS, DOCUMENT_STARTS, PHRASE_LENGTHS], open=TokenIndex)
LEXICON: Derived[Lexicon] = Derived(lambda index: index.lexicon, [INDEX])
DOCUMENTS = Derived(DocumentTable, [METADATA, DOCUMENT_NAMES, TITLES])
DOCUMENT_WORDS: Derived[Array] = Derived(lambda counts: np.array(counts, np.int64), [WORD_COUNTS])
GENRES: Derived[Array] = Derived(lambda metadata: np.array(facets.genres(metadata)), [METADATA])
READABILITY = Cache("readability", readability_arrays, [INDEX, GENRES, METADATA], open=Readability, stage="mine")
ENGLISH = Condition(lambda language: language == "en", [LANGUAGE], "This needs an English corpus.")
