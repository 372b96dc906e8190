"""The statistics of a whole text that ranking draws on: each gram's kind and family, grammar, word vectors, genres."""

from collections.abc import Mapping

import numpy as np

from stringnet.corpus.grams import CLASS, FORM, LEXEME, PHRASE, TAG
from stringnet.corpus.index import TokenIndex
from stringnet.corpus.lexicon import Lexicon
from stringnet.net.ranking.grammar import grammar_arrays
from stringnet.net.ranking.listings import listing_arrays
from stringnet.net.ranking.roles import role_arrays
from stringnet.net.ranking.word_vectors import vector_arrays
from stringnet.numeric.arrays import Array
from stringnet.text.tagsets.claws5 import CLASSES

# A gram's kind is its class, but for these tags and for verbs that are no content words.
_TAG_KINDS = {"np0": "name", "dps": "possessive", "pnx": "reflexive", "vvg": "v-ing", "at0": "article", "to0": "to"}
KINDS = (*CLASSES, *_TAG_KINDS.values(), "auxiliary", "phrase")
# Words of these kinds stand in for each other without changing a phrase.
INTERCHANGEABLE = ("pron", "possessive", "reflexive", "modal", "num")


class Background:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.symbols, self.symbol_mi = arrays["symbols"], arrays["symbol_mi"]
        self.vectors, self.vector_row = arrays["vectors"], arrays["vector_row"]
        self.kind = arrays["kind"]
        """For each gram, its index in `KINDS`."""
        self.family = arrays["family"]
        """For each gram, the broadest that says the same: a form's lexeme, or the tag of an interchangeable word."""
        self.spelling = arrays["spelling"]
        """For each gram, a number that grams of the same spelling share."""
        self.lemma = arrays["lemma"]
        """For each word, the `spelling` of its lexeme."""
        self.english = bool(arrays["english"][0])
        """Whether it is English with CLAWS5 tags."""
        self.role, self.type_role = arrays["role"], arrays["type_role"]
        """For each gram and each type, its index in `ROLES`."""
        self.person, self.listed, self.listed_as_noun = arrays["person"], arrays["listed"], arrays["listed_as_noun"]
        """See `listing_arrays`."""
        self.genre = arrays["genre"]
        """For each document, the number of its genre."""
        self.genre_shares = arrays["genre_shares"]

    def is_kind(self, grams: Array | slice, *names: str) -> Array:
        return np.array([kind in names for kind in KINDS]).take(self.kind[grams])


def kind_bits(*names: str) -> int:
    """These kinds as a set that kernels can test."""
    return sum(1 << KINDS.index(name) for name in names)


def background_arrays(index: TokenIndex, genre: Array, english: bool = True) -> dict[str, Array]:
    sizes = np.bincount(genre, index.document_sizes)
    lexicon = index.lexicon
    tags = _usual_tags(lexicon)
    kind = _kinds(lexicon, tags)
    family = np.where(lexicon.level == FORM, lexicon.usual[:, LEXEME], np.arange(len(lexicon)))
    interchangeable = np.isin(kind, [KINDS.index(name) for name in INTERCHANGEABLE]) & (tags > 0)
    english = english and bool(lexicon.find(TAG, "nn1"))
    spelling, roles = _spellings(lexicon), role_arrays(lexicon, english)
    lemma = spelling[family]
    return {
        **roles,
        **listing_arrays(lexicon, roles["role"], lemma, english),
        **grammar_arrays(index),
        **vector_arrays(index),
        "kind": kind,
        "family": np.where(interchangeable, tags, family).astype(np.int32),
        "spelling": spelling,
        "lemma": lemma,
        "genre": genre.astype(np.int32),
        "genre_shares": sizes / sizes.sum(),
    }


def _spellings(lexicon: Lexicon) -> Array:
    first: dict[str, int] = {}
    return np.array([first.setdefault(lexicon.spelling[gram], gram) for gram in range(len(lexicon))], np.int32)


def _usual_tags(lexicon: Lexicon) -> Array:
    """For each form, lexeme and tag, the tag of its commonest type."""
    tags = np.zeros(len(lexicon), np.int32)
    for level in (FORM, LEXEME, TAG):
        grams, commonest = np.unique(lexicon.type_grams[:, level], return_index=True)
        tags[grams] = lexicon.type_grams[commonest, TAG]
    tags[0] = 0
    return tags


def _kinds(lexicon: Lexicon, tags: Array) -> Array:
    kind = np.zeros(len(lexicon), np.uint8)
    for name in CLASSES:
        kind[np.isin(lexicon.word_class, lexicon.find(CLASS, name))] = KINDS.index(name)
    is_auxiliary = (kind == KINDS.index("verb")) & ~lexicon.content & (lexicon.level < CLASS)
    # A tag is an auxiliary's when its commonest word is one.
    for tag in np.flatnonzero(lexicon.level == TAG).tolist():
        is_auxiliary[tag] = is_auxiliary[lexicon.type_grams[lexicon.types_of(tag)[0], FORM]]
    kind[is_auxiliary] = KINDS.index("auxiliary")
    for code, name in _TAG_KINDS.items():
        kind[np.isin(tags, lexicon.find(TAG, code)) & ((lexicon.level == TAG) | (name != "v-ing"))] = KINDS.index(name)
    kind[lexicon.level == PHRASE] = KINDS.index("phrase")
    return kind
