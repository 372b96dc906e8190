"""What each type does to a sentence as an example for learners."""

import re
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import numpy as np

from stringnet.corpus.grams import CLASS, FORM, LEXEME, TAG
from stringnet.corpus.lexicon import Lexicon
from stringnet.numeric.arrays import Array

WORD, CAPITAL, FINAL, QUOTE, COMMA, CLUTTER, UNCOMMON, RARE, OFFENSIVE, VERB, LINKER = (1 << bit for bit in range(11))
QUESTION, PAUSE, FILLER, ADVERB, PRONOUN, NAME, FINITE, PREDICATE, DEPENDENT, OPEN, POINTER, NOUN, DELICATE = (
    1 << bit for bit in range(11, 24)
)

# A learner is taken to know the words that make up most of the corpus, and to have met those of nearly all of it.
_COMMON_SHARE, _KNOWN_SHARE = 0.88, 0.96
_SUPPLEMENT, _DELICATE = Path(__file__).with_name("slurs.txt"), Path(__file__).with_name("delicate.txt")
_PLAIN = re.compile(r"['’]?[^\W\d_]+(?:['’-][^\W\d_]+)*[.'’]?|['’]?")
_MARKS = {
    ",": COMMA,
    "-": PAUSE,
    **dict.fromkeys(".!。！", FINAL),
    **dict.fromkeys("?？", FINAL | QUESTION),
    **dict.fromkeys("\"“”«»‘’'", QUOTE),
}
_CLASS_TRAITS = {
    "verb": VERB,
    "modal": VERB,
    "conj": LINKER,
    "interj": FILLER,
    "adv": ADVERB,
    "pron": PRONOUN,
    "noun": NOUN,
}
_CLAWS5_TRAITS = {
    FINITE: "vvb vvd vvz vbb vbd vbz vhb vhd vhz vdb vdd vdz vm0",
    PREDICATE: "vvd vvz vvn vvg vbb vbd vbz vbn vbg vhd vhz vhn vhg vdd vdz vm0 to0",  # which needs a subject
    DEPENDENT: "cjs cjt dtq pnq avq",  # which opens a subordinate clause, or a question
    OPEN: "at0 dps cjc cjs cjt to0",  # after which something must come
    NAME: "np0",
}
# English words that send a reader to the text around the sentence.
_POINTERS = "this these those such latter former above below also however therefore thus too again instead"


@cache
def offensive_words() -> frozenset[str]:
    """A broad list: it only moves sentences down, so a false alarm costs little."""
    # Importing the package would build every leetspeak variant of its list.
    packaged = Path(str(distribution("better-profanity").locate_file("better_profanity/profanity_wordlist.txt")))
    return _words_in(packaged) | _words_in(_SUPPLEMENT)


def _words_in(path: Path) -> frozenset[str]:
    lines = path.read_text("utf-8").splitlines()
    return frozenset(line.strip().lower() for line in lines if not line.startswith("#"))


def type_traits(lexicon: Lexicon) -> Array:
    grams = lexicon.type_grams
    written = [lexicon.written[number] for number in range(len(grams))]
    traits = np.array(list(map(_spelling_traits, written)), np.uint32)
    is_word = grams[:, CLASS] > 0
    traits[is_word] = traits[is_word] & (CAPITAL | CLUTTER) | WORD

    of_gram = np.zeros(len(lexicon), np.uint32)
    for trait, words in ((OFFENSIVE, offensive_words()), (DELICATE, _words_in(_DELICATE))):
        of_gram[[gram for word in words for gram in lexicon.spelt(word) if lexicon.level[gram] <= LEXEME]] |= trait
    for name, trait in _CLASS_TRAITS.items():
        of_gram[lexicon.find(CLASS, name)] |= trait
    if lexicon.find(TAG, "at0"):
        for trait, tags in _CLAWS5_TRAITS.items():
            of_gram[[gram for tag in tags.split() for gram in lexicon.find(TAG, tag)]] |= trait
        of_gram[[gram for word in _POINTERS.split() for gram in lexicon.find(FORM, word)]] |= POINTER
    else:
        of_gram[of_gram & VERB > 0] |= FINITE
    lexemes = np.flatnonzero(lexicon.level == LEXEME)  # commonest first
    covered = (np.cumsum(lexicon.frequency[lexemes]) - lexicon.frequency[lexemes]) / lexicon.words
    of_gram[lexemes[covered > _COMMON_SHARE]] |= UNCOMMON
    of_gram[lexemes[covered > _KNOWN_SHARE]] |= RARE
    return traits | np.bitwise_or.reduce(of_gram[grams], axis=1)


def _spelling_traits(word: str) -> int:
    if word in _MARKS:
        return _MARKS[word]
    stands_out = len(word) > 1 and (word.isupper() or (word.islower() and word.endswith(".")))  # as does "et al."
    return (CAPITAL if word[:1].isupper() else 0) | (CLUTTER if stands_out or not _PLAIN.fullmatch(word) else 0)
