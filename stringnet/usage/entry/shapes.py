"""The section to which a pattern belongs, by the classes of its words."""

from typing import NamedTuple

from stringnet.corpus.grams import LEXEME, TAG, Pattern
from stringnet.corpus.lexicon import Lexicon

GRAMMAR, COLLOCATIONS, PHRASAL_VERBS, PHRASES = SECTIONS = (
    "Grammar",
    "Collocations",
    "Phrasal verbs",
    "Phrases and idioms",
)
CLASS_NAMES = {
    "adj": "adjective",
    "adv": "adverb",
    "pron": "pronoun",
    "det": "determiner",
    "prep": "preposition",
    "conj": "conjunction",
    "num": "number",
    "interj": "interjection",
    "part": "particle",
}
_LINKS = ("prep", "part", "conj")
_SOMETIMES = 0.03  # an adverb that is tagged as a particle so often is one after a verb


class Token(NamedTuple):
    lexeme: int
    """0 for a slot."""
    lemma: str
    word_class: str
    tag: str
    """A form's commonest, or the slot's own."""
    is_content: bool


class Shape:
    """A pattern as seen from the headword in it."""

    def __init__(self, lexicon: Lexicon, headword: int, pattern: Pattern) -> None:
        self.tokens = [_token(lexicon, headword, gram) for gram in pattern]
        self.at = next((place for place, one in enumerate(self.tokens) if one.lexeme == headword), 0)
        self.head = self.tokens[self.at]
        self.before, self.after = (
            [one for one in side if one.lexeme] for side in (self.tokens[: self.at], self.tokens[self.at + 1 :])
        )
        self.partners = [one for one in self.before + self.after if one.is_content]
        """The other content words."""

    @property
    def section(self) -> str:
        head, others = self.head, self.before + self.after
        if head.word_class == "verb" and not self.before and self._has_particle:
            return PHRASAL_VERBS
        if head.is_content and not self.partners:
            is_bare = all(one.lemma == "be" for one in self.before)
            return GRAMMAR if is_bare and self._is_complemented and head.word_class != "adv" else PHRASES
        if head.is_content and len(self.partners) == 1:
            inner = others[:-1] if self.after and self.after[-1].word_class in _LINKS else others
            if all(one.is_content or one.word_class == "det" for one in inner) and self.words[0].word_class != "det":
                return COLLOCATIONS
        return PHRASES

    @property
    def words(self) -> list[Token]:
        return [*self.before, self.head, *self.after]

    @property
    def group(self) -> str:
        """Of a collocation, such as `verb + account`."""
        partner = (self.partners or self.before or self.after or [self.head])[0]
        pair = [CLASS_NAMES.get(partner.word_class, partner.word_class), self.head.lemma]
        return " + ".join(pair if partner in self.before else pair[::-1])

    @property
    def _has_particle(self) -> bool:
        return (
            bool(self.after) and self.after[0].tag == "avp" and all(one.word_class == "prep" for one in self.after[1:])
        )

    @property
    def _is_complemented(self) -> bool:
        """Whether only a preposition, a conjunction, *to* or slots follow."""
        links = [one for one in self.after if one.word_class in _LINKS and one.tag not in ("cjc", "xx0", "pos")]
        return self.at + 1 < len(self.tokens) and len(links) == len(self.after) <= 1


def _token(lexicon: Lexicon, headword: int, gram: int) -> Token:
    level, spelling, word_class = lexicon.gram(gram)
    if level > LEXEME:
        return Token(0, "", word_class, spelling, False)
    lexeme = headword if headword in lexicon.lexemes_of(gram) else lexicon.usual_lexeme(gram)
    tags = [lexicon.spelling[tag] for tag in lexicon.related([gram], TAG, _SOMETIMES)] if word_class == "adv" else []
    tag = "avp" if "avp" in tags else lexicon.spelling[lexicon.type_grams[lexicon.types_of(gram)[0], TAG]]
    return Token(lexeme, lexicon.spelling[lexeme], word_class, tag, bool(lexicon.content[gram]))
