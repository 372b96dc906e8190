"""What ranking needs to know about a text as a whole."""

from collections.abc import Mapping

import numpy as np

from stringnet.net.arrays import Array
from stringnet.net.grams import CLASS, FORM, LEXEME, TAG
from stringnet.net.index import TokenIndex
from stringnet.net.lexicon import Lexicon
from stringnet.net.ranking.grammar import grammar_arrays
from stringnet.net.ranking.likeness import likeness_arrays
from stringnet.text.tagset import CLASSES

# A gram's kind is its class, but for these tags and for verbs that are no content words.
_TAG_KINDS = {"np0": "name", "dps": "possessive", "pnx": "reflexive", "vvg": "v-ing", "at0": "article", "to0": "to"}
KINDS = (*CLASSES, *_TAG_KINDS.values(), "auxiliary")


class Background:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.symbols, self.pull = arrays["symbols"], arrays["pull"]
        self.vectors, self.vector_row = arrays["vectors"], arrays["vector_row"]
        self.kind = arrays["kind"]
        """For each gram, its index in `KINDS`."""
        self.genre = arrays["genre"]
        """For each document, the number of its genre."""
        self.genre_shares = arrays["genre_shares"]


def background_arrays(index: TokenIndex, genre: Array) -> dict[str, Array]:
    sizes = np.bincount(genre, np.diff(index.document_starts, append=len(index.tokens)))
    return {
        **grammar_arrays(index),
        **likeness_arrays(index),
        "kind": _kinds(index.lexicon),
        "genre": genre.astype(np.int32),
        "genre_shares": sizes / sizes.sum(),
    }


def _kinds(lexicon: Lexicon) -> Array:
    kind = np.zeros(len(lexicon), np.uint8)
    for name in CLASSES:
        kind[np.isin(lexicon.word_class, lexicon.find(CLASS, name))] = KINDS.index(name)
    is_auxiliary = (kind == KINDS.index("verb")) & ~lexicon.content
    # A tag is an auxiliary's when its commonest word is one.
    tags = np.flatnonzero(lexicon.level == TAG)
    is_auxiliary[tags] = [is_auxiliary[lexicon.type_grams[lexicon.types_of(tag)[0], FORM]] for tag in tags]
    is_auxiliary &= lexicon.level < CLASS
    kind[is_auxiliary] = KINDS.index("auxiliary")

    usual_tag = np.where(lexicon.level == TAG, np.arange(len(lexicon)), lexicon.usual[:, TAG])
    # Types are in order of frequency, so the last assignment to a lexeme is that of its commonest.
    of_lexeme = np.zeros(len(lexicon), np.int32)
    of_lexeme[lexicon.type_grams[::-1, LEXEME]] = lexicon.type_grams[::-1, TAG]
    for tag, name in _TAG_KINDS.items():
        tagged = np.isin(np.where(lexicon.level == LEXEME, of_lexeme, usual_tag), lexicon.find(TAG, tag))
        kind[tagged & ((lexicon.level == TAG) | (name != "v-ing"))] = KINDS.index(name)
    return kind
