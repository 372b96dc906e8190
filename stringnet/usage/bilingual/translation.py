"""A first-language query in English: the renderings that the corpus has together, and those of each word."""

from dataclasses import dataclass

from stringnet.corpus.grams import escape
from stringnet.corpus.hits import Hits
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import read_pattern
from stringnet.usage.bilingual.segmenting import MAX_CHARACTERS, MAX_PIECES, Dictionary, Piece, cuts
from stringnet.usage.bilingual.together import PLACEHOLDERS, Phrase, Renderer
from stringnet.usage.examples import Illustrator
from stringnet.usage.results import Example, Mention, mention
from stringnet.usage.wordings import commonest_wordings

_RENDERINGS = 10
_WORDINGS = 3
_TALLIED = 5_000
_QUERY_SYNTAX = frozenset('[]{}|_\\"')


@dataclass
class English:
    text: str
    """`~` parts words that mostly have others between them."""
    q: str
    """The search for it."""
    frequency: int
    """How often its words stand near each other, in any inflection."""


@dataclass
class Rendering(English):
    wordings: list[Mention]
    """The commonest, each with its own frequency."""
    example: Example


@dataclass
class SourceWord:
    typed: str
    headwords: list[str]
    guessed: bool
    """Whether it is taken for an inflection of those."""
    listed: list[str]
    """What the dictionaries give for it."""
    renderings: list[English]
    """Those of them that the corpus has."""


@dataclass
class Translation:
    words: list[SourceWord]
    """The query, as the dictionaries cut it."""
    renderings: list[Rendering]
    """Of the whole query: the best 10."""
    may_be_english: bool
    """Whether the query could also be English, if misspelt."""
    notes: list[str]


def translate(
    net: LoadedNet, typed: str, dictionary: Dictionary, illustrator: Illustrator, *, has_results: bool
) -> Translation | None:
    """None unless the dictionary knows all of the query, or a word of it that is not English.

    A query that `has_results` as it stands is taken for English, and is given no guesses.
    """
    if _QUERY_SYNTAX.intersection(typed):
        return None
    renderer = Renderer(net)
    found = cuts(typed, dictionary, renderer.is_english) if len(typed) <= MAX_CHARACTERS else []
    if not found:
        limits = f"A search in your first language can have {MAX_PIECES} words and {MAX_CHARACTERS} characters."
        return None if has_results else Translation([], [], may_be_english=True, notes=[limits])
    listed = [piece for piece in found[0] if piece.headwords and not (has_results and piece.guessed)]
    foreign = [] if has_results else [piece for piece in listed if not renderer.is_english(piece.typed)]
    if not listed or (len(listed) < len(found[0]) and not foreign):
        return None
    # One word that is only like a headword may as well be a slip of the pen.
    may_be_english = len(foreign) < 2 and all(piece.guessed and piece.typed.isascii() for piece in foreign)
    phrases, partly = renderer.together(found)
    if may_be_english:  # many words are the same in both languages
        phrases = [one for one in phrases if set(one.words) != {piece.typed for piece in found[0]}]
        if not phrases:
            return None
    words = [_source_word(renderer, piece) for piece in found[0]]
    unknown = [f"“{word.typed}”" for word in words if not word.headwords and not word.renderings]
    notes = [f"No dictionary has {' or '.join(unknown)}."] * bool(unknown)
    if partly:
        lack = f"This corpus has no rendering of {'these words together' if words[1:] else 'this word'}."
        notes.append(lack + " Each of the following leaves one out." * bool(phrases))
    return Translation(words, _renderings(net, phrases[:_RENDERINGS], illustrator), may_be_english, notes)


def _source_word(renderer: Renderer, piece: Piece) -> SourceWord:
    attested = list(map(_english, renderer.alone(piece, grammar=True)))
    return SourceWord(piece.typed, list(piece.headwords), piece.guessed, list(piece.renderings), attested)


def _english(phrase: Phrase) -> English:
    words = [escape(word) for text in phrase.words for word in text.split() if word not in PLACEHOLDERS]
    text = " ~ ".join(phrase.words) if phrase.is_apart else " ".join(phrase.words)
    return English(text, " ".join(words) or text, phrase.frequency)


def _renderings(net: LoadedNet, phrases: list[Phrase], illustrator: Illustrator) -> list[Rendering]:
    """Each with an example of its commonest wording, or with its first sentence if none of those is left."""
    wordings = [_wordings(net, phrase.hits) for phrase in phrases]
    examples = illustrator.one_each([read_pattern(net, commonest.key).pattern for commonest, *_ in wordings])
    return [
        Rendering(
            **vars(_english(phrase)), wordings=own, example=example or illustrator.quote(phrase.hits.thinned(1))[0]
        )
        for phrase, own, example in zip(phrases, wordings, examples, strict=True)
    ]


def _wordings(net: LoadedNet, hits: Hits) -> list[Mention]:
    """The commonest in an even sample, with their frequencies in the corpus."""
    sample = hits.filter(slice(None, None, len(hits) // _TALLIED + 1))
    found = [mention(net, forms) for forms, _ in commonest_wordings(net.index, sample, _WORDINGS)]
    return sorted(found, key=lambda wording: -wording.frequency)
