"""The patterns that a wording stands for in one corpus. What the corpus has decides between its readings."""

import re
from itertools import islice
from typing import NamedTuple

import numpy as np

from stringnet.box.notation import ANY, ONLY_IF_NONE, Option, Place, Wording
from stringnet.corpus.grams import CLASS, FORM, LEXEME, MAX_LENGTH, TAG, Pattern
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.query import GAP_TERM, Query, Term, Wanted, checked
from stringnet.net.search.resolving import attested, lexemes_spelt, literal
from stringnet.usage.labels import dictionary_label

_MOST, _RUNNER_UP = 3, 0.15  # readings of one wording, and the part of the first's hits that another needs
_FOR_MEMBERSHIP = 0.5  # of the hits, which an option must keep if all that speaks for it is the net
_UNUSUAL = 0.1  # of a lexeme's hits, below which a form does not stand for it
_OWN_TO = 0.3  # "to be honest" is no citation form

Terms = tuple[Term, ...]


class Phrase(NamedTuple):
    text: str
    patterns: list[Pattern]
    """The likeliest first. None if it does not occur."""
    frequency: int
    """Of the first."""
    terms: Terms
    meanings: dict[str, str]
    """What each of its placeholders was taken for."""


def phrase_of(net: LoadedNet, wording: Wording, *, inflected: bool = True) -> Phrase:
    """With `inflected`, a word in its citation form may stand for all its forms."""
    places = _with_inflections(net, wording.places) if inflected else wording.places
    chosen = [0] * len(places)
    tried: dict[Terms, list[tuple[Pattern, int]]] = {}

    def readings(terms: Terms) -> list[tuple[Pattern, int]]:
        if terms not in tried:
            tried[terms] = _readings(net, terms)
        return tried[terms]

    def terms_of(choices: list[int]) -> Terms:
        terms = tuple(
            term for place, choice in zip(places, choices, strict=True) for term in place.options[choice].terms
        )
        return checked(Query(terms)).terms if 0 < len(terms) <= MAX_LENGTH and set(terms) != {GAP_TERM} else terms

    def judged(choices: list[int]) -> tuple[int, bool]:
        pattern, frequency = next(iter(readings(terms_of(choices))), ((), 0))
        return frequency, bool(frequency) and net.table.find(pattern) is not None

    # The open places are settled before the words, and again after them.
    opened = [(at, place) for at, place in enumerate(places) if place.stands_for]
    for at, place in [*opened, *(pair for pair in enumerate(places) if pair not in opened), *opened]:
        for choice in range(chosen[at] + 1, len(place.options)):
            trial = [*chosen[:at], choice, *chosen[at + 1 :]]
            (had, was_member), (has, is_member) = judged(chosen), judged(trial)
            is_itself = place.stands_for and choice == len(place.options) - 1 and place.options[choice].needs < 1
            is_last_resort = place.stands_for and place.options[choice].needs == ONLY_IF_NONE
            joins = is_member and not was_member and not (is_itself or is_last_resort) and has >= _FOR_MEMBERSHIP * had
            if has and (has > place.options[choice].needs * had or joins):
                chosen = trial
    terms = terms_of(chosen)
    found = readings(terms)
    narrow = terms_of(_as_typed(places, chosen))
    # "At time" must not be counted as "at times". Outside the net, nothing vouches for any such inflection.
    if found and (not judged(chosen)[1] or judged(_as_typed(places, chosen))[0] < _UNUSUAL * found[0][1]):
        terms, found = narrow, readings(narrow)
    patterns = [
        pattern
        for place, (pattern, frequency) in enumerate(found[:_MOST])
        if not place
        or (frequency > max(_RUNNER_UP * found[0][1], 1) and (ANY in terms or net.table.find(pattern) is not None))
    ]
    if patterns and not any(_is_labelled(net, pattern, wording.text) for pattern in patterns):
        # A label leads back to its pattern, even if it is more likely to mean another.
        members = (one for own in tried.values() for one, _ in own[:_MOST] if net.table.find(one) is not None)
        patterns += islice((pattern for pattern in members if _is_labelled(net, pattern, wording.text)), 1)
    meanings = {
        place.typed: _meaning(place, choice) for place, choice in zip(places, chosen, strict=True) if place.stands_for
    }
    frequency = net.frequency(patterns[0]) if patterns else 0
    return Phrase(wording.text, patterns, frequency, terms, {name: one for name, one in meanings.items() if one})


def _is_labelled(net: LoadedNet, pattern: Pattern, text: str) -> bool:
    texts = (text, dictionary_label(net, pattern) if len(pattern) > 1 else text)
    return len({re.sub(r"\bsb/sth\b|\bsb\b", "sth", one.lower()) for one in texts}) == 1


def _readings(net: LoadedNet, terms: Terms) -> list[tuple[Pattern, int]]:
    """A blank is read as each word class."""
    if not 0 < len(terms) <= MAX_LENGTH or all(term[0].kind not in ("word", "lexeme") for term in terms):
        return []
    classes = np.flatnonzero(net.lexicon.level == CLASS)[1:].tolist() if ANY in terms else []
    slots = [classes if term == ANY else literal(net, term) or [] for term in terms]
    return attested(net, slots) if all(slots) else []


def _meaning(place: Place, choice: int) -> str:
    terms = place.options[choice].terms
    if not terms or place.typed == "," or place.options[choice].is_words:
        return ""
    return "any words" if terms == (GAP_TERM,) else place.stands_for


def _with_inflections(net: LoadedNet, places: list[Place]) -> list[Place]:
    found, is_schematic = list(places), any(place.stands_for for place in places if place.typed != ",")
    for at, place in enumerate(places):
        if len(place.words) == 1 and (wanted := place.words[0][0]).kind == "word" and not wanted.word_class:
            found[at] = place._replace(options=_inflections(net, wanted, leads=not at, is_schematic=is_schematic))
    if net.claws5 and len(places) > 2 and places[0].typed.lower() == "to" and _is_verb(net, places[1].typed.lower()):
        found[0] = places[0]._replace(options=[Option(()), Option(places[0].words, _OWN_TO)])
    return found


def _inflections(net: LoadedNet, wanted: Wanted, *, leads: bool, is_schematic: bool) -> list[Option]:
    """The lexeme, unless the form has nearly all its hits. An inflected word is itself, if the corpus has that."""
    lexicon, form, lexeme = net.lexicon, ((wanted,),), ((wanted._replace(kind="lexeme"),),)
    forms, lexemes = (lexicon.find(level, wanted.spelling) for level in (FORM, LEXEME))
    usual = lexicon.gram(lexicon.usual_lexeme(forms[0])) if forms else None
    if lexemes and (usual is None or usual.spelling == wanted.spelling):
        return [Option(lexeme), Option(form, net.options.vertical)]
    options = [Option(form), *[Option(lexeme, 1)] * bool(lexemes)]
    if usual and usual.word_class == "verb" and (leads or (is_schematic and _agrees(net, forms[0]))):
        # In "as far as sb is concerned" the verb agrees with whatever fills the slot.
        options.append(Option(((Wanted("lexeme", usual.spelling),),), ONLY_IF_NONE if leads else 1.3))
    elif usual and (usual.spelling, usual.word_class) == ("a", "det") and is_schematic:
        options.append(Option(((Wanted("lexeme", "a"),),), 1.3))
    return options


def _agrees(net: LoadedNet, form: int) -> bool:
    """Whether a verb's form depends on its subject."""
    tag = net.lexicon.spelling[net.lexicon.usual[form, TAG]]
    return net.claws5 and (tag.endswith("z") or tag in ("vbb", "vbd"))


def _is_verb(net: LoadedNet, spelling: str) -> bool:
    return any(net.lexicon.gram(one)[1:] == (spelling, "verb") for one in lexemes_spelt(net.lexicon, spelling))


def _as_typed(places: list[Place], chosen: list[int]) -> list[int]:
    """With the form in place of each lexeme, but for the first word, "be" and the article."""
    first = next((at for at, place in enumerate(places) if place.options[chosen[at]].terms), 0)
    return [
        1 if at > first and not choice and _is_widened(place) and place.typed.lower() not in ("a", "be") else choice
        for at, (place, choice) in enumerate(zip(places, chosen, strict=True))
    ]


def _is_widened(place: Place) -> bool:
    return len(place.options) > 1 and [term[0].kind for term in place.words] == ["lexeme"]
