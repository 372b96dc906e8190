"""Which lexemes a typed word is, and whether the corpus uses that form of them."""

from typing import NamedTuple

from stringnet.corpus.grams import FORM, LEXEME, TAG
from stringnet.corpus.lexicon import Lexicon
from stringnet.corpus.resources import ENGLISH
from stringnet.lexicon.inflection import is_listed_form, regular_bases
from stringnet.lexicon.wordnet import wordnet
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.roles import ROLE
from stringnet.net.search.query import Wanted
from stringnet.text.tagsets.claws5 import CONTENT_CLASSES
from stringnet.usage.resources import FRAMES
from stringnet.usage.subcorpus import Subcorpus
from stringnet.usage.word.subject import likelihoods

MOST = 4
_SURE = 0.1  # of the likeliest reading; a rarer one may be a slip of the tagger
_LEAST, _LEAST_LISTED, _LEAST_UNLISTED = 0.03, 0.01, 0.3
_LEAST_COUNT = 20
_UNUSED = 0.01  # of its lexeme's occurrences
_ENOUGH = 100  # occurrences of a lexeme, among which any form in use would be met
_RARE_FORM = 0.01
_SYNONYMS, _SENSES, _FRAMES, _ALIKE = 5, 3, 300, 0.05
_TAG_ORDER = "1bi2zdng0cs"  # of the last letters of CLAWS5 tags, as dictionaries list forms


class Reading(NamedTuple):
    likelihoods: dict[int, int]
    """The lexemes, likeliest first, with how often the word is each."""
    notes: list[str]


def read_word(net: LoadedNet, wanted: Wanted) -> Reading:
    if wanted.kind == "word" and (unused := _unused_form(net, wanted)):
        return unused
    found = likelihoods(net, wanted)
    best = max(found.values(), default=0)
    real = [(lexeme, count) for lexeme, count in found.items() if count == best or _is_real(net, lexeme, count, best)]
    is_guessed = real and not net.lexicon.spelt(wanted.spelling)
    return Reading(
        dict(real[:MOST]), [f"The form “{wanted.spelling}” does not occur in this corpus."] * bool(is_guessed)
    )


def _is_real(net: LoadedNet, lexeme: int, count: int, best: int) -> bool:
    """Whether a minor reading is more than the tagger's slips. WordNet can vouch for one, or speak against it."""
    _, lemma, word_class = net.lexicon.gram(lexeme)
    least = _LEAST
    if net.background.role[lexeme] == ROLE["name"]:
        least = _LEAST_UNLISTED
    elif net.claws5 and word_class in CONTENT_CLASSES:
        least = _LEAST_LISTED if wordnet().offsets(lemma, word_class) else _LEAST_UNLISTED
    return count >= max(least * best, 2 if count >= _SURE * best else _LEAST_COUNT)


def _unused_form(net: LoadedNet, wanted: Wanted) -> Reading | None:
    """The lexemes of a word that is made like one of their forms, if the corpus has them often and it hardly ever.

    Any form of a verb or adjective may be rare by chance, so only one that no dictionary lists counts as unused.
    """
    lexicon, typed = net.lexicon, wanted.spelling
    forms = lexicon.find(FORM, typed)
    bases = {lexicon.usual_lexeme(form) for form in forms}
    for lemma, word_class in regular_bases(typed) if net.claws5 else ():
        bases.update(lexicon.find(LEXEME, lemma, word_class))
    bases = {
        base
        for base in bases
        if lexicon.spelling[base] != typed and wanted.word_class in (None, lexicon.gram(base).word_class)
    }
    if not bases:
        return None
    base = max(bases, key=lambda one: lexicon.frequency[one])
    (_, lemma, word_class), count, total = (
        lexicon.gram(base),
        int(lexicon.frequency[forms].sum()),
        lexicon.frequency[base],
    )
    is_a_word = count >= net.options.min_frequency and net.claws5 and wordnet().knows(typed)
    if count > _UNUSED * total or is_a_word:
        return None
    if word_class != "noun" and (not net.claws5 or is_listed_form(typed, lemma)):
        return None
    if total < _ENOUGH:
        note = f"“{typed}” does not occur in this corpus, which has “{lemma}” too seldom to tell whether it is used."
    elif count:
        note = f"The form “{typed}” is hardly used: this corpus has it {_times(count)}, and “{lemma}” {total:,} times."
    else:
        note = f"The form “{typed}” is not used in this corpus, which has “{lemma}” {total:,} times."
    return Reading({base: int(total)}, [note])


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


def inflections(lexicon: Lexicon, lexeme: int, *, claws5: bool) -> list[int]:
    """Its forms other than its lemma, but for the rare ones: in a dictionary's order, or else commonest first."""
    forms = [
        form
        for form in lexicon.related([lexeme], FORM, 0.5)
        if lexicon.spelling[form] != lexicon.spelling[lexeme]
        and lexicon.frequency[form] >= _RARE_FORM * lexicon.frequency[lexeme]
    ]
    if claws5:
        forms.sort(key=lambda form: _TAG_ORDER.find(lexicon.spelling[lexicon.usual[form, TAG]][-1]))
    return forms


def synonyms(corpus: Subcorpus, lexeme: int) -> list[int]:
    """WordNet has many that hardly ever stand in for it, and the corpus has opposites: these are in both.

    The sense that two words share must be among the commonest of each.
    """
    lexicon = corpus.net.lexicon
    _, lemma, word_class = lexicon.gram(lexeme)
    senses = wordnet().senses(lemma, word_class)[:_SENSES] if corpus.resources[ENGLISH] else []
    senses += [wordnet().synset(*target) for sense in senses[:1] for target in sense.targets("&")]
    listed = {
        word
        for sense in senses
        for word in sense.words
        if word != lemma and sense.offset in wordnet().offsets(word, word_class)[:_SENSES]
    }
    others = [other for word in sorted(listed) for other in lexicon.find(LEXEME, word, word_class)]
    if not others:
        return []
    alike = corpus.resources[FRAMES].similarities(lexeme, _FRAMES)
    others = [other for other in others if other < len(alike) and alike[other] >= _ALIKE * alike[lexeme] > 0]
    return sorted(others, key=lambda other: -alike[other])[:_SYNONYMS]
