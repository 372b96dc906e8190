"""A few words with no question around them: a phrase, or words to find anywhere in a pattern."""

import re

from stringnet.box.asked import Asked, OtherReading, QueryReading, as_choice, as_words, pasted, query_in
from stringnet.box.choices import MAX_OPTIONS
from stringnet.box.notation import Wording, has_content, wordings
from stringnet.box.phrases import Phrase, phrase_of
from stringnet.corpus.grams import ELLIPSIS, FORM, LEXEME, MAX_LENGTH
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.candidates import Filters, find_candidates, word_terms
from stringnet.net.search.query import Query, Wanted
from stringnet.net.search.resolving import accepted_grams, read_query

_SIDE_BY_SIDE = 0.05  # of the commonest pattern with the same words, below which they are no phrase
_FINAL_MARK = re.compile(r"(?<!\.)\.$|[?!]+$")
_BLANK = re.compile(r"(?<!\S)_+(?![^\s.,?!])")
_AROUND_A_BLANK = 3  # words on each side, at most


def read_phrase(net: LoadedNet, text: str, *, exact: bool = False) -> Asked:
    """`exact` if the text stood in double quotation marks."""
    found, shown = wordings(net, text, exact=exact), _FINAL_MARK.sub("", text)
    typed = f'"{text}"' if exact else text
    literal = query_in(net, typed)
    is_notation = any(map(_is_notation, found)) or (len(found) > 1 and "|" not in text)
    if not is_notation and (len(literal.terms) == 1 if literal else not any(one.stands_for for one in found[0].places)):
        return as_words(read_query(net, typed), shown)
    phrases = _counted(net, found, inflected="{" not in text, exact=exact)
    if literal and (pattern := pasted(net, literal)):
        if not phrases[0].frequency:  # its words hold marks that were taken for notation
            phrases, is_notation = [Phrase(shown, [pattern], net.frequency(pattern), literal.terms, {})], False
    elif is_notation:
        literal = None
    best = phrases[0]
    is_choice = "|" not in text and 1 < len(phrases) <= MAX_OPTIONS and not any(one.left_out for one in found)
    if is_choice and (text.endswith("?") or all(len(one.terms) == 1 for one in phrases)):
        return as_choice(net, text, phrases)
    if not 0 < len(best.terms) <= MAX_LENGTH:
        return as_words(read_query(net, typed), shown)
    reading = QueryReading("phrase", shown, _note(net, best, exact))
    is_shortened = literal and len(best.terms) < len(literal.terms)  # by a placeholder at one end
    if literal and not (is_notation or is_shortened or best.meanings.keys() - {"_"}):
        query = _with_possessives(net, literal, best)
        return Asked(reading, query, literal, phrases) if _is_phrase(net, literal, best) else as_words(query, shown)
    if not is_notation and not exact and wordings(net, text, exact=True) != found:
        reading.others.append(OtherReading("with just these words", f'"{shown}"'))
    return Asked(reading, _related(net, phrases), literal, phrases)


def around_blank(net: LoadedNet, text: str) -> Asked | None:
    """For a sentence with one blank, the longest run of words around that which the corpus has often enough."""
    before, *after = (part.split() for part in _BLANK.split(_FINAL_MARK.sub("", text)))
    if len(after) != 1 or re.search(r'[\[\]{}|"\\]', text):
        return None
    reach = [range(min(len(side), _AROUND_A_BLANK) + 1) for side in (before, after[0])]
    # A word mostly governs what follows it, so the words before the blank count for more.
    for left, right in sorted(
        ((one, two) for one in reach[0] for two in reach[1]), key=lambda run: (not run[0], -sum(run), -run[0])
    ):
        words = [*before[len(before) - left :], "___", *after[0][:right]]
        if left + right == 2 or any(has_content(net, word) for word in words):
            asked = read_phrase(net, " ".join(words).strip(",;:"))
            if asked.hits >= net.options.min_frequency:
                asked.reading.note = "The whole is too rare here, so it is read as the words around the blank."
                return asked
    return None


def most_frequent(net: LoadedNet, query: Query) -> int:
    """The frequency of the commonest pattern of the net that the query finds."""
    numbers = find_candidates(net, query, word_terms(net, query), accepted_grams(net, query), Filters()).numbers
    return int(net.table.frequency_of(numbers).max(initial=0))


def _counted(net: LoadedNet, found: list[Wording], inflected: bool, exact: bool) -> list[Phrase]:
    """The fullest wording first, if it is more than a rarity; then the commonest."""
    phrases = [phrase_of(net, wording, inflected=inflected and not exact) for wording in found]
    if inflected and exact and not any(phrase.frequency for phrase in phrases):
        phrases = [phrase_of(net, wording) for wording in found]
    ranks = [
        (one.frequency < net.options.min_frequency, wording.left_out, -one.frequency)
        for one, wording in zip(phrases, found, strict=True)
    ]
    order = sorted(range(len(found)), key=lambda at: (not phrases[at].frequency, ranks[at]))
    return [phrases[at] for at in order]


def _is_notation(wording: Wording) -> bool:
    """Whether it has a placeholder that is no word, and that the query language lacks."""
    return "+" in wording.text.split() or any(
        place.stands_for and place.typed not in ("_", ",", ELLIPSIS) and not place.options[-1].is_words
        for place in wording.places
    )


def _is_phrase(net: LoadedNet, literal: Query, best: Phrase) -> bool:
    """Content words that seldom stand side by side, such as *keep eye*, are to be found anywhere in a pattern."""
    if all(term[0].kind not in ("word", "lexeme") for term in literal.terms):
        return False
    if literal.exact or (best.patterns and net.table.find(best.patterns[0]) is not None):
        return True
    words = [term[0].spelling for term in literal.terms if term[0].kind == "word"]
    if all(net.lexicon.find(FORM, word) for word in words) and not all(has_content(net, word) for word in words):
        return True
    return best.frequency > _SIDE_BY_SIDE * most_frequent(net, literal)


def _related(net: LoadedNet, phrases: list[Phrase]) -> Query:
    """A search for what the phrase's wordings share, less its objects, blanks and gaps."""
    best, *others = [phrase for phrase in phrases if phrase.frequency] or phrases
    objects = (net.lexicon.spelling[net.lexicon.phrase], "pron", "pnp", "det", "noun")
    kept = [
        wanted._replace(kind="word") if wanted.kind == "lexeme" else wanted
        for wanted, *_ in best.terms
        if wanted.kind in ("word", "lexeme") or (wanted.kind == "slot" and wanted.spelling not in objects)
    ]
    spelt = [{term[0].spelling for term in other.terms} for other in others]
    shared = [wanted for wanted in kept if all(wanted.spelling in own for own in spelt)]
    return Query(tuple((wanted,) for wanted in shared or kept)) if kept else Query(best.terms, exact=True)


def _with_possessives(net: LoadedNet, query: Query, best: Phrase) -> Query:
    """Where *'s* is a possessive, the search must not widen it to *be* and *have*."""
    grams = net.lexicon.grams(best.patterns[0]) if best.patterns else []
    for place, (term, gram) in enumerate(zip(query.terms, grams, strict=False)):
        if term == (Wanted("word", "'s"),) and gram[1:] == ("'s", "part"):
            query = query.replace(place, Wanted("word", *gram[1:]))
    return query


def _note(net: LoadedNet, phrase: Phrase, exact: bool) -> str:
    grams = net.lexicon.grams(phrase.patterns[0]) if phrase.patterns else []
    verbs = [gram.spelling for gram in grams if gram.level == LEXEME and gram.word_class == "verb"]
    meanings = [f"“{typed}” is {meaning}" for typed, meaning in phrase.meanings.items() if typed != ELLIPSIS]
    meanings += ["other words stand in the gap"] * (ELLIPSIS in phrase.meanings)
    meanings += [f"“{verb}” may have any form" for verb in verbs[:1]]
    meanings += ["“'s” is a possessive"] * any(gram[1:] == ("'s", "part") for gram in grams)
    note = f"Read as {'an exact' if exact else 'a'} phrase{': ' * bool(meanings)}{'; '.join(meanings)}."
    return note if phrase.patterns else f"{note} It does not occur just so."
