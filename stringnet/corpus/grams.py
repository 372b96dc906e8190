"""Grams, and how they are written in keys and texts."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from stringnet.text.tagsets.claws5 import CLASSES

# Levels, narrowest first. They are also the columns of `Lexicon.type_grams`.
FORM, LEXEME, TAG, CLASS = range(4)
LEVEL_NAMES = ("form", "lexeme", "tag", "class")
# Two more levels have one gram each, which takes any number of tokens: a whole noun phrase, and a gap.
PHRASE, GAP = 4, 5
PHRASE_NAMES = ("np", "noun-phrase")
"""The second is for a corpus that has a tag spelt like the first."""
ELLIPSIS = "…"

MAX_LENGTH = 8
TAG_PREFIX = "tag:"

# A pattern as gram ids of one corpus.
Pattern = tuple[int, ...]

_SPECIAL = re.compile(r'[\s\\/{}\[\]_|"]')


def normalise(word: str) -> str:
    """The spelling that a word has as a gram."""
    if word.isascii():
        return word.lower()
    return unicodedata.normalize("NFC", word.lower()).replace("’", "'")


def escape(word: str) -> str:
    return word if word.isalnum() else _SPECIAL.sub(r"\\\g<0>", word)


class Gram(NamedTuple):
    level: int
    spelling: str
    """The word, the lemma, or the name of the tag or class."""
    word_class: str
    """Empty for a typed word that the corpus lacks. That of a phrase or a gap is its own spelling."""

    @property
    def key(self) -> str:
        return self._write(f"/{self.word_class}" if self.word_class else "")

    @property
    def text(self) -> str:
        return self._write("")

    def _write(self, suffix: str) -> str:
        spelling = escape(self.spelling)
        if self.level == FORM:
            return spelling + suffix
        if self.level == GAP:
            return ELLIPSIS
        if self.level == LEXEME:
            return f"{{{spelling}{suffix}}}"
        if self.level == TAG and (spelling in CLASSES or spelling.startswith(TAG_PREFIX)):
            return f"[{TAG_PREFIX}{spelling}]"
        return f"[{spelling}]"


def key_of(grams: Iterable[Gram]) -> str:
    return " ".join(gram.key for gram in grams)


def text_of(grams: Iterable[Gram]) -> str:
    return " ".join(gram.text for gram in grams)
