"""From a parsed query to the grams of one corpus."""

import difflib
import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import CLASS, FORM, LEXEME, PHRASE_NAMES, TAG, TAG_PREFIX, Gram, Pattern, normalise
from stringnet.corpus.index import Slot
from stringnet.corpus.lexicon import Lexicon
from stringnet.corpus.multiword_tokens import multiword_tokens
from stringnet.corpus.query.cql_search import NO_PHRASES
from stringnet.corpus.slot_names import TAG_NAMES, TAG_OF_NAME, code_of
from stringnet.errors import UserError
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.query import DOTS, GAP_TERM, Query, Term, Wanted, checked, parse
from stringnet.numeric.arrays import Array
from stringnet.text.tagsets.claws5 import BREAK_TAGS, CLASSES, TAG_CLASS

# A reading of a word that is rarer than this is taken for a slip of the tagger, and does not widen a search.
MIN_READING = 0.05
_EDGE_MARKS = re.compile(r"^[\W_]+|[\W_]+$")
_DASH = re.compile(r"--+|[–—]")
_MIN_CLASS_SHARE = 0.005
_LONGEST_SPLIT = 40
_READINGS_TRIED = 20_000
_ACCIDENT = 20  # times rarer than the same word in two


class Typed(NamedTuple):
    """A key or a text, as the likeliest pattern that it stands for."""

    grams: list[Gram]
    pattern: Pattern
    """With 0 for a gram that the corpus lacks."""
    homographs: list[Pattern]
    """The other attested ways to give its words their classes."""


def read_query(net: LoadedNet, typed: str) -> Query:
    """Parse a query and cut its words as the corpus does: `don't` in two, `end.` without its stop."""
    query = parse(typed)
    terms = [piece for term in query.terms for piece in _retokenised(net, term)]
    if all(term == GAP_TERM for term in terms):
        raise UserError("The query holds only punctuation, and no pattern does. Type a word.")
    query = checked(query._replace(terms=tuple(terms)))
    slots = [literal(net, term) for term in query.terms]  # an unknown slot name is an error, wherever it stands
    apart = tuple(piece for term in query.terms for piece in _syntactic_words(net, term))
    # French "des" is also a word in its own right, and a pattern with that word must be found again.
    if apart == query.terms or (len(slots) > 1 and _is_frequent(net, query, slots)):
        return query
    return checked(query._replace(terms=apart))


def literal(net: LoadedNet, term: Term) -> Slot:
    """The grams that a term spells, in whichever classes the corpus has them."""
    if Wanted("any") in term:
        return None
    return [gram for wanted in term for gram in _spelt(net, wanted)]


def words_meant(net: LoadedNet, wanted: Wanted, *, exact: bool) -> list[int]:
    """The forms and lexemes that a word or a lexeme finds in a search."""
    lexicon = net.lexicon
    forms = lexicon.find(FORM, wanted.spelling, wanted.word_class) if wanted.kind == "word" else []
    lexemes = lexicon.find(LEXEME, wanted.spelling, wanted.word_class)
    if wanted.kind == "word" and exact:
        return forms + lexemes
    lexemes += lexicon.related(forms, LEXEME, MIN_READING)
    if not lexemes and not forms and net.claws5:
        lexemes = [gram for lemma in _english_lemmas(wanted) for gram in lexicon.find(LEXEME, lemma, wanted.word_class)]
    return sorted({*forms, *lexemes, *lexicon.related(lexemes, FORM, MIN_READING)})


def lexemes_spelt(lexicon: Lexicon, spelling: str) -> list[int]:
    """Those that a word is, or is a form of, the likeliest first. Slips of the tagger are left out."""
    counts = {gram: int(lexicon.frequency[gram]) for gram in lexicon.find(LEXEME, spelling)}
    for form in lexicon.find(FORM, spelling):
        counts.setdefault(lexicon.usual_lexeme(form), int(lexicon.frequency[form]))
    least = MIN_READING * max(counts.values(), default=0)
    return [gram for gram in sorted(counts, key=lambda gram: -counts[gram]) if counts[gram] >= least]


def word_classes(net: LoadedNet, wanted: Wanted, *, exact: bool) -> dict[str, int]:
    """The classes in which the corpus has a word, with how often, commonest first. Slips are left out."""
    counts: dict[int, Counter[str]] = {FORM: Counter(), LEXEME: Counter()}
    for number in (
        words_meant(net.whole, wanted._replace(word_class=None), exact=exact)
        if wanted.spelling and wanted.kind != "slot"
        else ()
    ):
        gram = net.lexicon.gram(number)
        counts[gram.level][gram.word_class] += int(net.lexicon.frequency[number])
    found = (counts[FORM] | counts[LEXEME]).most_common()
    least = max(net.options.min_frequency, found[0][1] * _MIN_CLASS_SHARE) if found else 0
    return {name: count for name, count in found if count >= least or name in (found[0][0], wanted.word_class)}


def accepted_grams(net: LoadedNet, query: Query) -> Array:
    """For each gram, one bit for each term that finds it. A term also finds the grams that are narrower."""
    lexicon = net.lexicon
    accepted = np.zeros(len(lexicon), np.uint8)
    for place, term in enumerate(query.terms):
        bit = np.uint8(1 << place)
        for wanted in term:
            if wanted.kind == "any":
                accepted |= bit
            elif wanted.kind in ("word", "lexeme"):
                accepted[words_meant(net, wanted, exact=query.exact)] |= bit
            for gram in _spelt(net, wanted) if wanted.kind == "slot" else ():
                if lexicon.level[gram] >= CLASS:
                    accepted |= (lexicon.word_class == gram) * bit
                else:
                    types = lexicon.types_of(gram)
                    forms = lexicon.type_grams[types, FORM]
                    accepted[forms[lexicon.type_frequency[types] >= MIN_READING * lexicon.frequency[forms]]] |= bit
                    accepted[gram] |= bit
    accepted[0] = 0
    return accepted


def read_pattern(net: LoadedNet, typed: str) -> Typed:
    query = read_query(net, typed)
    if not is_plain(query):
        raise UserError("A pattern has one word or slot in each place. To use _ or |, search for it in quotes.")
    pattern, *others = readings(net, query) or [tuple(next(iter(_spelt(net, term[0])), 0) for term in query.terms)]
    grams = [
        net.lexicon.gram(gram) if gram else _absent_gram(term[0])
        for gram, term in zip(pattern, query.terms, strict=True)
    ]
    return Typed(grams, pattern, others)


def _absent_gram(wanted: Wanted) -> Gram:
    if wanted.kind != "slot":
        return Gram(FORM if wanted.kind == "word" else LEXEME, wanted.spelling, wanted.word_class or "")
    if (name := code_of(wanted.spelling, claws5=True)) in CLASSES:
        return Gram(CLASS, name, name)
    tag = name.removeprefix(TAG_PREFIX)
    return Gram(TAG, tag, TAG_CLASS[tag])


def is_plain(query: Query) -> bool:
    return all(len(term) == 1 and term[0].kind != "any" for term in query.terms)


def readings(net: LoadedNet, query: Query) -> list[Pattern]:
    """The ways to give a plain query's words their classes: those in the net first, then the commonest."""
    slots = [literal(net, term) or [] for term in query.terms]
    if all(len(slot) == 1 for slot in slots) or not all(slots):
        return list(itertools.product(*slots))
    patterns = [pattern for pattern, _ in attested(net, slots)]
    in_net = [pattern for pattern in patterns if net.table.find(pattern) is not None]
    return list(dict.fromkeys(in_net + patterns)) or [tuple(slot[0] for slot in slots)]


def attested(net: LoadedNet, slots: Sequence[Sequence[int]]) -> list[tuple[Pattern, int]]:
    """The patterns with one gram of each slot that occur, commonest first, with counts from a sample if there are many.

    The grams of a slot are ascending, and of one level.
    """
    starts = net.index.match(slots)
    step = len(starts) // _READINGS_TRIED + 1
    starts = starts[::step]
    columns = [
        net.index.grams_at(places, net.lexicon.level[slot[0]]) if len(slot) > 1 else np.full(len(starts), slot[0])
        for places, slot in zip(net.index.edges(slots, starts).T, slots, strict=False)
    ]
    codes = np.zeros(len(starts), np.int64)
    for column, slot in zip(columns, slots, strict=True):
        codes = codes * len(slot) + np.searchsorted(slot, column)
    _, first, counts = np.unique(codes, return_index=True, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    return [(tuple(int(column[first[row]]) for column in columns), int(counts[row]) * step) for row in order]


def _spelt(net: LoadedNet, wanted: Wanted) -> list[int]:
    if wanted.kind == "gap":
        return [net.lexicon.gap]
    if wanted.kind != "slot":
        return net.lexicon.find(FORM if wanted.kind == "word" else LEXEME, wanted.spelling, wanted.word_class)
    name, phrase = code_of(wanted.spelling, net.claws5), net.lexicon.phrase
    if name in (net.lexicon.spelling[phrase], PHRASE_NAMES[-1]):
        if not net.whole.lexicon.frequency[phrase]:
            raise UserError(NO_PHRASES)
        return [phrase]
    if name in CLASSES:
        return net.lexicon.find(CLASS, name)
    tag = name.removeprefix(TAG_PREFIX)
    found = net.lexicon.find(TAG, tag)
    if found or (net.claws5 and tag in TAG_NAMES):
        return found
    if net.claws5 and tag in BREAK_TAGS:
        raise UserError(f"[{tag}] is a break, like all punctuation, and no pattern holds one.")
    tags = [net.lexicon.spelling[gram] for gram in np.flatnonzero(net.lexicon.level == TAG).tolist()]
    close = difflib.get_close_matches(name, [*CLASSES, *tags, *(TAG_OF_NAME if net.claws5 else ())], 3)
    hint = f"Did you mean {' or '.join(f'[{name}]' for name in close)}?" if close else "Try [noun], [verb] or [adj]."
    raise UserError(f"[{name[:40]}] is not a known tag or slot name. {hint} The help page lists them all.")


def _is_bare_word(term: Term) -> bool:
    return len(term) == 1 and term[0].kind == "word" and not term[0].word_class


def _syntactic_words(net: LoadedNet, term: Term) -> list[Term]:
    """`du` as `de le`, unless the corpus has it more often as one word."""
    found = multiword_tokens(net.index).get(term[0].spelling) if _is_bare_word(term) else None
    if found and found.frequency > net.lexicon.frequency[net.lexicon.find(FORM, term[0].spelling)].sum():
        return [(Wanted("word", word),) for word in found.words]
    return [term]


def _is_frequent(net: LoadedNet, query: Query, slots: list[Slot]) -> bool:
    return is_plain(query) and len(net.index.match(slots)) >= net.options.min_frequency


def _retokenised(net: LoadedNet, term: Term) -> list[Term]:
    wanted = term[0]
    if not _is_bare_word(term):
        return [term]
    if _is_word(net, wanted.spelling):
        return [(Wanted("word", piece),) for piece in _usual_cut(net, wanted.spelling)]
    if len(parts := DOTS.split(wanted.spelling)) > 1:
        runs = [_retokenised(net, (Wanted("word", part),)) if part else [] for part in parts]
        return [piece for run in runs for piece in (GAP_TERM, *run)][1:]
    plain = normalise(unicodedata.normalize("NFKC", wanted.spelling))
    bare = _EDGE_MARKS.sub("", plain)
    for spelling in dict.fromkeys([plain, bare]):
        for pieces in _splits(net, spelling, 3) if len(spelling) <= _LONGEST_SPLIT else ():
            if len(pieces) == 1 or "'" in spelling or _written_together(net, pieces):
                return [(Wanted("word", piece),) for piece in pieces]
    elided, apostrophe, rest = bare.partition("'")
    if rest and not net.claws5 and _is_word(net, elided + apostrophe):
        return [(Wanted("word", elided + apostrophe),), (Wanted("word", rest),)]
    if len(parts := _DASH.split(bare)) > 1:
        return [piece for part in parts if part for piece in _retokenised(net, (Wanted("word", part),))]
    return [(Wanted("word", bare),)] if bare else []


def _usual_cut(net: LoadedNet, spelling: str) -> list[str]:
    """A large corpus also has `don't` as one word, by some accident."""
    lexicon = net.lexicon
    whole = lexicon.frequency[lexicon.find(FORM, spelling)].sum()
    for pieces in _splits(net, spelling, 2) if "'" in spelling[1:] and whole < net.options.min_frequency else ():
        if len(net.index.match([lexicon.find(FORM, piece) for piece in pieces])) > _ACCIDENT * max(whole, 1):
            return pieces
    return [spelling]


def _is_word(net: LoadedNet, spelling: str) -> bool:
    return bool(net.lexicon.find(FORM, spelling) or net.lexicon.find(LEXEME, spelling))


def _splits(net: LoadedNet, spelling: str, most: int) -> Iterator[list[str]]:
    """A known word, then up to `most - 1` that the corpus attaches to the word before."""
    if spelling and _is_word(net, spelling):
        yield [spelling]
    for cut in range(1, len(spelling)) if most > 1 else ():
        ending = spelling[cut:]
        if any(net.lexicon.glued[net.lexicon.types_of(form)].any() for form in net.lexicon.find(FORM, ending)):
            for pieces in _splits(net, spelling[:cut], most - 1):
                yield [*pieces, ending]


def _written_together(net: LoadedNet, pieces: list[str]) -> bool:
    starts = net.index.match([net.lexicon.find(FORM, piece) for piece in pieces])
    glued = [net.lexicon.glued[net.index.types_at(starts + place)] for place in range(1, len(pieces))]
    return bool(np.all(glued, axis=0).any())


def _english_lemmas(wanted: Wanted) -> set[str]:
    """For an inflection that the corpus happens to lack."""
    if wanted.kind != "word":
        return set()
    from lemminflect import getAllLemmas  # slow to import

    return {lemma for lemmas in getAllLemmas(wanted.spelling).values() for lemma in lemmas}
