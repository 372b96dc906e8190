"""What WordNet says of an English pattern's words as one phrase."""

from typing import NamedTuple

from stringnet.net.grams import LEXEME, Pattern
from stringnet.net.lexicon import Lexicon
from stringnet.usage.wordnet import wordnet

_CLASSES = ("verb", "adv", "adj", "noun")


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
    """Commonest first. Slots at the pattern's ends are left out, and one inside it leaves nothing to look up."""
    places = [place for place, gram in enumerate(pattern) if lexicon.level[gram] <= LEXEME]
    if len(places) < 2 or places[-1] - places[0] >= len(places):
        return []
    return [
        Sense(phrase, word_class, synset.gloss.partition('"')[0].rstrip("; :"))
        for phrase, word_class in _entries(lexicon, pattern[places[0] : places[-1] + 1])
        for synset in wordnet().senses(phrase, word_class)
    ]


def _entries(lexicon: Lexicon, words: Pattern) -> list[tuple[str, str]]:
    """A phrasal verb is listed under its verb's lemma, and a compound under its last noun's."""
    spelt, first, last = [lexicon.spelling[gram] for gram in words], words[0], words[-1]
    phrases = dict.fromkeys(_CLASSES[1:], " ".join(spelt))
    if lexicon.spelling[lexicon.word_class[first]] == "verb":
        phrases = {"verb": " ".join([lexicon.spelling[lexicon.usual_lexeme(first)], *spelt[1:]])} | phrases
    if not wordnet().offsets(phrases["noun"], "noun"):
        phrases["noun"] = " ".join([*spelt[:-1], lexicon.spelling[lexicon.usual_lexeme(last)]])
    if lexicon.spelling[lexicon.word_class[last]] != "noun":  # "go through" is not the noun
        del phrases["noun"]
    return [(phrase, word_class) for word_class, phrase in phrases.items() if wordnet().offsets(phrase, word_class)]
