"""Turns words annotated in other tag sets into tokens."""

from collections.abc import Collection
from typing import Literal

from stringnet.text import closed_classes as closed
from stringnet.text.annotated import Annotated
from stringnet.text.documents import Sentence, Token
from stringnet.text.lemmas import fold, guess_lemma, listed_lemma
from stringnet.text.penn import PENN_TAGS, PennSentence
from stringnet.text.tagset import BREAK, CONTENT_CLASSES, PRIMARY_VERBS, TAG_CLASS, claws5_token

__all__ = ["Annotated", "from_claws5", "from_penn", "from_universal", "guess_tagset", "universal_tag"]

UNIVERSAL_CLASSES = {
    "NOUN": "noun", "PROPN": "noun", "VERB": "verb", "AUX": "verb", "ADJ": "adj", "ADV": "adv", "PRON": "pron",
    "DET": "det", "ADP": "prep", "CCONJ": "conj", "CONJ": "conj", "SCONJ": "conj", "NUM": "num", "INTJ": "interj",
    "PART": "part", "PUNCT": BREAK, "SYM": BREAK, "X": BREAK,
}  # fmt: skip


def from_penn(sentence: list[Annotated]) -> Sentence:
    """Convert from Penn tags, in the Treebank's spelling or TreeTagger's."""
    tags = PennSentence(sentence).converted
    return [_token(token, tag) for token, tag in zip(sentence, tags, strict=True)]


def from_claws5(sentence: list[Annotated]) -> Sentence:
    """Take CLAWS5 tags in either case; of an ambiguity tag such as AJ0-NN1, the likelier first half."""
    tags = (token.xpos.lower().partition("-")[0] for token in sentence)
    return [_token(token, tag if tag in TAG_CLASS else "unc") for token, tag in zip(sentence, tags, strict=True)]


def _token(token: Annotated, tag: str) -> Token:
    return claws5_token(token.word, tag, _lemma(token, tag), token.glued)


def _lemma(token: Annotated, tag: str) -> str:
    """One convention, whatever the source's own."""
    form = fold(token.word)
    if listed := listed_lemma(form, tag):
        return listed
    if TAG_CLASS[tag] == BREAK or form in closed.POSSESSIVES or (tag == "nn0" and form in closed.NEUTRAL_NOUNS):
        return guess_lemma(token.word, tag) if tag[0] in "nv" else form
    # TreeTagger offers alternatives as "a|b".
    lemma = token.known_lemma.partition("|")[0]
    if not lemma:
        return guess_lemma(token.word, tag)
    return lemma.replace("’", "'") if tag == "np0" else fold(lemma)


def from_universal(sentence: list[Annotated]) -> Sentence:
    """Keep the tags of another tag set or language, and take the classes from the universal tags."""
    return [_universal_token(token) for token in sentence]


def _universal_token(token: Annotated) -> Token:
    upos, tag = token.upos.upper(), "" if token.xpos == "_" else token.xpos.lower()
    if upos not in UNIVERSAL_CLASSES and tag.upper() in UNIVERSAL_CLASSES:
        upos, tag = tag.upper(), ""
    word_class = UNIVERSAL_CLASSES.get(upos, BREAK)
    lemma = token.known_lemma or token.word
    if upos != "PROPN":
        lemma = lemma.lower()
    content = word_class in CONTENT_CLASSES and upos != "AUX" and lemma.lower() not in PRIMARY_VERBS
    return Token(token.word, tag, lemma, word_class, content, token.glued)


def guess_tagset(tags: Collection[str]) -> Literal["claws5", "penn", "universal", "other"]:
    """The known tag set that holds most of these tags, if it holds nearly all."""
    # Every tool has its own tags for punctuation.
    named = [tag.upper() for tag in tags if any(map(str.isalpha, tag))]
    found: dict[Literal["claws5", "penn", "universal"], int] = {
        "penn": sum(tag in PENN_TAGS for tag in named),
        "claws5": sum(tag.lower().partition("-")[0] in TAG_CLASS for tag in named),
        "universal": sum(tag in UNIVERSAL_CLASSES for tag in named),
    }
    best = max(found, key=found.__getitem__)
    return best if named and found[best] >= 0.8 * len(named) else "other"


def universal_tag(token: Token) -> str:
    """A universal tag, in lower case, from which `from_universal` gives the token's class back."""
    if token.word_class == "verb" and not token.content:
        return "aux"
    if token.word_class == "noun" and token.lemma != token.lemma.lower():
        return "propn"
    return next((tag for tag, name in UNIVERSAL_CLASSES.items() if name == token.word_class), "X").lower()
