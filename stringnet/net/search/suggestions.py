"""What to offer when a search finds nothing in the net."""

from collections import Counter

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from stringnet.corpus.grams import FORM, LEXEME, MAX_LENGTH, Pattern
from stringnet.corpus.lexicon import Lexicon
from stringnet.memo import once_for_each
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.candidates import Filters, find_candidates, word_terms
from stringnet.net.search.coverage import node_positions
from stringnet.net.search.query import Query
from stringnet.net.search.resolving import accepted_grams, literal

MOST = 6
_VOCABULARY = 60_000
_WORDINGS_TALLIED = 5_000


def absent_words(net: LoadedNet, query: Query) -> list[int]:
    """The places of the query's words that the corpus lacks."""
    return [place for place, grams in word_terms(net, query).items() if not grams]


def other_queries(net: LoadedNet, query: Query) -> list[Query]:
    """Respellings of the query's rarest word, then looser queries."""
    words = word_terms(net, query)
    sizes = {place: int(net.lexicon.frequency[grams].sum()) for place, grams in words.items()}
    doubtful = [place for place in sorted(sizes, key=sizes.__getitem__) if sizes[place] < 2 * net.options.min_frequency]
    found = []
    if doubtful:
        first, *others = doubtful
        mended = query
        for place in (place for place in others if not sizes[place]):
            mended = next(iter(_respelt(net, mended, place)), mended)
        found += _respelt(net, mended, first)
    known = [place for place in words if place not in doubtful]
    known = [place for place in known if net.lexicon.content[words[place]].mean() > 0.5] or known
    if len(query.terms) > 1:
        if query.exact and not doubtful:
            found.append(Query(tuple(term for term in query.terms if term[0].kind != "any")))
        found += [Query((other.terms[doubtful[0]],)) for other in found[:1] if doubtful]
        found += [Query((query.terms[place],)) for place in sorted(known, key=sizes.__getitem__)[:2]]
    queries = [other for other in dict.fromkeys(found) if other.terms and other != query]
    return [other for other in queries if len(other.terms) == 1 or _finds_patterns(net, other)][:MOST]


def _finds_patterns(net: LoadedNet, query: Query) -> bool:
    return len(find_candidates(net, query, word_terms(net, query), accepted_grams(net, query), Filters()).numbers) > 0


def _respelt(net: LoadedNet, query: Query, place: int) -> list[Query]:
    wanted = query.terms[place][0]
    spellings = respellings(net.lexicon, wanted.spelling, max(2, len(wanted.spelling) // 3))
    better = [wanted._replace(spelling=spelling, word_class=None, kind="word") for spelling in spellings]
    return [query.replace(place, other) for other in better if other != wanted][: MOST - 2]


def respellings(lexicon: Lexicon, spelling: str, reach: int) -> list[str]:
    """The corpus's words within so many edits of a spelling, the likeliest first."""
    close = process.extract(spelling, _vocabulary(lexicon), scorer=OSA.distance, score_cutoff=reach, limit=50)
    # The vocabulary is in order of frequency.
    return [match[0] for match in sorted(close, key=lambda match: (match[1], match[0][:1] != spelling[:1], match[2]))]


@once_for_each
def _vocabulary(lexicon: Lexicon) -> list[str]:
    words = np.flatnonzero(lexicon.level <= LEXEME)[:_VOCABULARY]
    return list(dict.fromkeys(lexicon.spelling[gram] for gram in words[lexicon.frequency[words] > 1].tolist()))


def wordings(net: LoadedNet, query: Query) -> list[tuple[Pattern, int]]:
    """What the corpus has for the query, however rare: the commonest runs of words that match, with their counts."""
    words = word_terms(net.whole, query)
    if not all(words.values()):
        return []
    if query.exact:
        slots = [words.get(place) or literal(net.whole, term) for place, term in enumerate(query.terms)]
        spans = net.index.edges(slots, net.index.match(slots)[:_WORDINGS_TALLIED])[:, [0, -1]].tolist()
    else:
        spans = _shortest_spans(net, words) if len(words) == len(query.terms) else []
    forms = net.lexicon.type_grams[:, FORM]
    runs = Counter(tuple(forms[net.index.types_between(start, end)].tolist()) for start, end in spans)
    runs = Counter({run: count for run, count in runs.items() if all(run) and len(run) <= MAX_LENGTH})
    found = [(run, net.frequency(run)) for run, _ in runs.most_common(MOST)]
    return sorted(found, key=lambda pair: -pair[1])


def _shortest_spans(net: LoadedNet, words: dict[int, list[int]]) -> list[tuple[int, int]]:
    """Around each occurrence of the rarest word, the shortest unbroken run that holds all the words."""
    accepted = net.index.accepted(list(words.values()))
    spans = []
    for position in node_positions(net, words)[1][: _WORDINGS_TALLIED // 25].tolist():
        runs = (
            (start, start + size)
            for size in range(len(words), MAX_LENGTH + 1)
            for start in range(position - size + 1, position + 1)
        )
        for start, end in runs:
            types = net.index.types_between(start, end)
            if (
                np.bitwise_or.reduce(accepted[types]) == (1 << len(words)) - 1
                and net.lexicon.type_grams[types, FORM].all()
            ):
                spans.append((start, end))
                break
    return spans
