"""What WordNet says of an English pattern's words as one phrase."""

from collections.abc import Iterable
from typing import NamedTuple

from stringnet.net.grams import LEXEME, TAG, Pattern
from stringnet.net.lexicon import Lexicon
from stringnet.usage.wordnet import wordnet

_CLASSES = ("verb", "adv", "adj", "noun")
_AS_LISTED = {"dps": "one's", "pnx": "oneself"}


class Sense(NamedTuple):
    phrase: str
    word_class: str
    definition: str


def listed_classes(lexicon: Lexicon, words: Pattern) -> list[str]:
    return list(dict.fromkeys(word_class for _, word_class in _entries(lexicon, words)))


def word_facts(lexicon: Lexicon, gram: int) -> tuple[int, int]:
    """How many senses a content word has, and a noun's place in `SUPERSENSES`."""
    if not lexicon.content[gram]:
        return 0, 0
    lemma, word_class = lexicon.spelling[lexicon.usual_lexeme(gram)], lexicon.gram(gram).word_class
    return len(wordnet().offsets(lemma, word_class)), wordnet().supersense(lemma) if word_class == "noun" else 0


def senses(lexicon: Lexicon, pattern: Pattern) -> list[Sense]:
    """Commonest first. Most slots are left out at the pattern's ends, and leave nothing to look up inside it."""
    entries = _entries_within(lexicon, pattern, [bool(_written(lexicon, gram)) for gram in pattern])
    return [
        Sense(phrase, word_class, synset.gloss.partition('"')[0].rstrip("; :"))
        for phrase, word_class in entries or _entries_within(lexicon, pattern, lexicon.level[list(pattern)] <= LEXEME)
        for synset in wordnet().senses(phrase, word_class)
    ]


def _entries_within(lexicon: Lexicon, pattern: Pattern, wanted: Iterable[bool]) -> list[tuple[str, str]]:
    places = [place for place, is_wanted in enumerate(wanted) if is_wanted]
    is_run = len(places) > 1 and places[-1] - places[0] < len(places)
    return _entries(lexicon, pattern[places[0] : places[-1] + 1]) if is_run else []


def _written(lexicon: Lexicon, gram: int) -> str:
    """As a dictionary writes it, if it does."""
    if lexicon.level[gram] <= LEXEME:
        return lexicon.spelling[gram]
    return _AS_LISTED.get(lexicon.spelling[gram], "") if lexicon.level[gram] == TAG else ""


def _entries(lexicon: Lexicon, words: Pattern) -> list[tuple[str, str]]:
    """A phrasal verb is listed under its verb's lemma, and a compound under its last noun's."""
    spelt, first, last = [_written(lexicon, gram) for gram in words], words[0], words[-1]
    phrases = dict.fromkeys(_CLASSES[1:], " ".join(spelt))
    if lexicon.spelling[lexicon.word_class[first]] == "verb":
        phrases = {"verb": " ".join([lexicon.spelling[lexicon.usual_lexeme(first)], *spelt[1:]])} | phrases
    if not wordnet().offsets(phrases["noun"], "noun"):
        phrases["noun"] = " ".join([*spelt[:-1], lexicon.spelling[lexicon.usual_lexeme(last)]])
    if lexicon.spelling[lexicon.word_class[last]] != "noun":  # "go through" is not the noun
        del phrases["noun"]
    return [(phrase, word_class) for word_class, phrase in phrases.items() if wordnet().offsets(phrase, word_class)]
