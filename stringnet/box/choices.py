"""A choice between words or wordings: *borrow vs lend*, *depend of or on*, *make or do a mistake*."""

import re

from stringnet.box.notation import has_content, usual_class, wordings
from stringnet.box.phrases import Phrase, phrase_of
from stringnet.box.questions import without_quotes
from stringnet.corpus.grams import FORM, MAX_LENGTH, TAG, normalise
from stringnet.net.loaded import LoadedNet

MAX_OPTIONS = 4
_VERSUS = r" (?:vs\.?|v\.|versus|v/s|/) "
_OR = rf"{_VERSUS}|,? or "
_AND = rf"{_OR}|,? and "
_COMPARED = rf"{_AND}| with | from | to "
# The part of its rarer side's uses from which "x or y" is a phrase, without a question mark and with one.
_SET_PHRASE, _SET_PHRASE_ASKED = 0.003, 0.05
_BOUND = 0.85  # of the uses of what follows it, which makes a word part of that: "in spite of"
_ENOUGH = 3  # hits, for which shared context is given up
_CONTEXT = 3  # shared words on each side, at most
_ALIKE = {"modal": "verb", "part": "prep", "conj": "prep", "pron": "det", "num": "det"}

Words = list[str]


def sides_of(net: LoadedNet, text: str, *, announced: bool = False) -> list[Words]:
    """What stands between the marks of a choice, or nothing. If one is `announced`, *and* is such a mark too."""
    bare = without_quotes(text).rstrip("?!. ")
    if len(bare.split()) > MAX_LENGTH:  # in a phrase, the notation sees to a slash
        bare = re.sub(
            r"(\w+)/(\w+)",
            lambda pair: " vs ".join(pair.groups()) if _are_rivals(net, *pair.groups()) else pair[0],
            bare,
        )
    for marks in (_OR, _AND, _COMPARED)[: 3 if announced else 1]:
        first, *others = re.split(marks, bare, flags=re.IGNORECASE)
        # "in, on or at"
        listed = first.split(", ") if re.fullmatch(r"[^,]+(, [^\s,]+)+", first) else [first]
        sides = [side.split() for side in (*listed, *others)]
        if others and all(sides) and len(sides) <= MAX_OPTIONS:
            return sides
    return []


def is_surely_one(net: LoadedNet, text: str, sides: list[Words]) -> bool:
    """Whether a long text is a choice, and not merely a sentence with *or* in it."""
    first, *_, last = sides
    is_repeated = len({*first} & {*last}) >= min(len(first), len(last)) / 2 > 1
    return is_repeated or bool(re.search(_VERSUS, text)) or _are_rivals(net, first[-1], sides[1][0])


def _are_rivals(net: LoadedNet, one: str, other: str) -> bool:
    """Two prepositions, two articles, or two forms of a word."""
    forms = [form for word in (one, other) for form in net.lexicon.find(FORM, normalise(word))[:1]]
    if len(set(forms)) < 2:
        return False
    tags = {usual_class(net, word, TAG).replace("prf", "prp").replace("to0", "prp") for word in (one, other)}
    return tags in ({"prp"}, {"at0"}) or len(set(map(net.lexicon.usual_lexeme, forms))) == 1


def as_phrase(net: LoadedNet, text: str, sides: list[Words]) -> tuple[bool, bool]:
    """Whether the text occurs, and whether it is rather a phrase that has *or* in it: *sooner or later*."""
    if re.search(_VERSUS, text, re.IGNORECASE) or without_quotes(text) != text:
        return False, False
    whole = _phrase(net, text.rstrip("?!.").split()).frequency
    least = _SET_PHRASE_ASKED if text.endswith("?") else _SET_PHRASE
    return whole > 0, whole > 1 and whole >= least * min(_phrase(net, side).frequency for side in sides)


def options_of(net: LoadedNet, sides: list[Words]) -> list[Phrase]:
    """Each side with the words that they share, or with as many of those as the corpus can speak to."""
    before, middles, after = _aligned(net, sides)
    before, after = before[-_CONTEXT:], after[:_CONTEXT]
    forms = [form for one in middles for word in set(one) for form in net.lexicon.find(FORM, normalise(word))[:1]]
    # "Go" must not stand for "goes" if that is the other option.
    inflected = len(set(map(net.lexicon.usual_lexeme, forms))) == len(set(forms))
    while True:
        options = [_phrase(net, before + middle + after, inflected) for middle in middles]
        if max(option.frequency for option in options) >= _ENOUGH or len(before + after) < 2:
            return options
        # A word that is no content word, such as a subject, is given up first.
        if len(before) > len(after) or (len(before) == len(after) and not has_content(net, before[0])):
            before = before[1:]
        else:
            after = after[:-1]


def _aligned(net: LoadedNet, sides: list[Words]) -> tuple[Words, list[Words], Words]:
    """The words before the choice, the alternatives, and the words after it."""
    left, *inner, right = sides
    start, end = _extents(net, left, right)
    before, middles, after = left[:start], [left[start:], *inner, right[:end]], right[end:]
    while all(len(one) > 1 for one in middles) and len({one[0].lower() for one in middles}) == 1:
        before, middles = [*before, middles[0][0]], [one[1:] for one in middles]
    if len(middles[0]) == 1 and _are_rivals(net, middles[0][0], middles[-1][0]) and before:
        after, middles[-1] = middles[-1][1:] + after, middles[-1][:1]
    while all(len(one) > 1 for one in middles) and len({one[-1].lower() for one in middles}) == 1:
        after, middles = [middles[0][-1], *after], [one[:-1] for one in middles]
    return before, middles, after


def _extents(net: LoadedNet, left: Words, right: Words) -> tuple[int, int]:
    """Where the first alternative starts in the left side, and where the last one ends in the right."""
    one, other = [word.lower() for word in left], [word.lower() for word in right]
    whole = 0, len(right)
    if other[0] in one or one[-1] in other:
        start = one.index(other[0]) if other[0] in one else 0
        is_verb_form = one[-1] in other[1:] and len(left) > len(right)  # "let me go or to go"
        return len(left) - 1 if is_verb_form else start, other.index(one[-1]) + 1 if one[-1] in other[1:] else len(
            right
        )
    if set(one) & set(other):
        return whole
    kinds, other_kinds = ([_kind(net, word) for word in side] for side in (left, right))
    if one[-2:-1] == ["to"] and other[0].endswith("ing") and one[-1][:2] == other[0][:2]:
        ways = [(len(left) - 1, 1), (len(left) - 2, 1)]  # "forward to see or seeing", "stop to smoke or smoking"
        return max(ways, key=lambda way: _phrase(net, left[: way[0]] + right[:1]).frequency)
    if other[0] == "to" and one[-1].endswith("ing") and len(right) > 1:
        return len(left) - 1 - (kinds[-2:-1] == ["prep"]), 2
    is_alike = kinds[-1] == other_kinds[0] or not (kinds[-1] and other_kinds[0]) or one[-1][:4] == other[0][:4]
    if is_alike or {kinds[-1], other_kinds[0]} <= {"adj", "adv", "det"}:
        rest = _phrase(net, right[1:]).frequency if len(right) > 1 else 0
        is_bound = len(left) == 1 and rest and _phrase(net, right).frequency >= _BOUND * rest and kinds[-1] == "prep"
        are_apart = len(left) > 1 < len(right) and other_kinds[-1] == kinds[-1]  # "due to or because of"
        return whole if is_bound or are_apart else (len(left) - 1, 1)
    if len(left) > len(right) and other_kinds[0] in kinds:
        return kinds.index(other_kinds[0]), len(right)
    return whole


def _kind(net: LoadedNet, word: str) -> str:
    word_class = usual_class(net, word)
    return _ALIKE.get(word_class, word_class)


def _phrase(net: LoadedNet, words: Words, inflected: bool = True) -> Phrase:
    return phrase_of(net, wordings(net, " ".join(words))[0], inflected=inflected)
