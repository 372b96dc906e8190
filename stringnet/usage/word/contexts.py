"""What stands around the two subjects of a comparison, counted exactly for both: patterns, and collocates by role."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import FORM, LEXEME, MAX_LENGTH, PHRASE, Gram, Pattern, key_of, text_of
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import read_query
from stringnet.net.search.results import rank
from stringnet.numeric.arrays import Array, count_rows
from stringnet.usage.collocations import ROLES
from stringnet.usage.labels import phrase_names
from stringnet.usage.relations.roles import Role, roles_of
from stringnet.usage.resources import COLLOCATIONS
from stringnet.usage.results import Selector, ShownGram, shown
from stringnet.usage.word import summary
from stringnet.usage.word.subject import Subject

_PATTERNS = 40  # of each side's first rows
_WORDINGS, _SAMPLE = 6, 50_000
_COLLOCATES = 64  # of each side in each role
_LEAST_ROLE = 0.02  # of all the arcs
_CAPPED, _DOCUMENTS_A_CAPPED = 3, 5
_ABSENT = -2  # neither a break nor a gap
_LEEWAY = 3  # times the rate in the other documents

# Grams, with None for the subject, or for each of its words.
Frame = tuple[Gram | None, ...]


class Tally(NamedTuple):
    frequency: int
    documents: int
    capped: int
    """The frequency, if the few documents that have most of it were not far out of line with the others."""
    selector: Selector


class Context(NamedTuple):
    text: str
    grams: list[ShownGram]
    tallies: list[Tally]
    """One for each side."""


def patterns(sides: Sequence[Subject]) -> list[Context]:
    """Those of the first side and of the second in turn."""
    if any(side.apart for side in sides):
        return _usage_patterns(sides) if all(side.apart or side.about.readings for side in sides) else []
    room = MAX_LENGTH + 1 - max(len(side.grams) for side in sides)
    frames = [frame for frame in _in_turn(*map(_searched_frames, sides)) if len(frame) <= room]
    frames = [frame for frame in frames if sum(gram.level == PHRASE for gram in frame if gram) < 2]
    found = _contexts(frames, [_frame_tallies(side, frames) for side in sides])
    for frame, context in zip(frames, found, strict=True):
        side, tally = max(zip(sides, context.tallies, strict=True), key=lambda pair: pair[1].frequency)
        for place, gram in enumerate(frame):
            if gram and gram.level == PHRASE and tally.frequency:  # whether it is sb or sth depends on the word
                whole = tuple(_number(side, one) for gram in frame for one in ([gram] if gram else side.grams))
                context.grams[place].spelling = [*phrase_names(side.corpus.net, whole).values(), gram.spelling][0]
    return found


def collocates(sides: Sequence[Subject]) -> dict[str, list[Context]]:
    """By the title of each sizeable role, the largest first."""
    found = list(map(_Arcs, sides))
    shares = sum((one.shares for one in found), Counter[Role]())
    return {
        role.title("_"): [
            Context(gram.spelling, shown([gram._replace(level=FORM)]), [one.tally(role, gram) for one in found])
            for gram in dict.fromkeys(chain(*(one.commonest(role) for one in found)))
        ]
        for role, share in shares.most_common()
        if share >= _LEAST_ROLE and role.is_listed
    }


class _Arcs:
    """The arcs between one side's hits and other words."""

    def __init__(self, side: Subject) -> None:
        index, table = side.corpus.net.index, side.corpus.resources[COLLOCATIONS]
        owners, others, roles = table.partners(index, side.hits)
        codes = roles.astype(np.int64) << 32 | index.grams_at(others, LEXEME)
        order = np.argsort(codes)
        self._side, self._codes, self._documents = side, codes[order], side.documents[owners[order]]
        self._numbers = {role: number for number, role in enumerate(roles_of(table, index.lexicon))}
        shares = np.bincount(roles, minlength=ROLES) / max(len(roles), 1)
        self.shares = Counter({role: shares[number] for role, number in self._numbers.items()})

    def commonest(self, role: Role) -> list[Gram]:
        number = self._numbers.get(role, ROLES)
        lexemes, counts = np.unique(self._codes[self._run(number << 32, number + 1 << 32)], return_counts=True)
        best = lexemes[np.argsort(-counts, kind="stable")[:_COLLOCATES]] & 0xFFFFFFFF
        return self._side.corpus.net.lexicon.grams(best.tolist())

    def tally(self, role: Role, gram: Gram) -> Tally:
        code = self._numbers.get(role, ROLES) << 32 | max(_number(self._side, gram), 0)
        selector = self._side.selector | role.selector | {"collocate": gram.key}
        return _tally(self._side, self._documents[self._run(code, code + 1)], selector)

    def _run(self, first: int, end: int) -> slice:
        return slice(*np.searchsorted(self._codes, [first, end]))


def _tally(side: Subject, documents: Array, selector: Selector) -> Tally:
    """From the document of each example."""
    counts = np.bincount(documents)
    numbers = np.flatnonzero(counts)
    counts = counts[numbers]
    heaviest = np.argsort(-counts, kind="stable")[: min(_CAPPED, side.document_count // _DOCUMENTS_A_CAPPED)]
    hits = np.diff(np.searchsorted(side.documents, [numbers[heaviest], numbers[heaviest] + 1]), axis=0)[0]
    elsewhere = len(documents) - int(counts[heaviest].sum())
    caps = 2 + _LEEWAY * hits * elsewhere // max(len(side.hits) - int(hits.sum()), 1)
    return Tally(len(documents), len(counts), elsewhere + int(np.minimum(counts[heaviest], caps).sum()), selector)


def _number(side: Subject, gram: Gram) -> int:
    """The gram's number in this side's corpus, if it has it. Two corpora number their grams differently."""
    return next(iter(side.corpus.net.lexicon.find(*gram)), _ABSENT)


def _in_turn(*lists: list[Frame]) -> list[Frame]:
    return [frame for frame in dict.fromkeys(chain(*zip_longest(*lists))) if frame]


def _contexts(frames: list[Frame], tallies: list[list[Tally]]) -> list[Context]:
    return [
        Context(
            " ".join(text_of([gram]) if gram else "_" for gram in frame),
            [shown([gram])[0] if gram else ShownGram("gap", "_", "") for gram in frame],
            both,
        )
        for frame, *both in zip(frames, *tallies, strict=True)
    ]


def _searched_frames(side: Subject) -> list[Frame]:
    """What stands around the subject in the first rows of its search."""
    net, own = side.corpus.net, side.pattern
    frames: list[Frame] = []
    for row in rank(net, read_query(net, side.key)).rows(slice(_PATTERNS)):
        pattern = net.table.pattern(row.number)
        broad = [net.lexicon.usual_lexeme(one) or one for one in pattern]
        grams = [_either_article(net, gram, lexeme) for gram, lexeme in zip(pattern, broad, strict=True)]
        for start in range(len(pattern) - len(own) + 1) if len(pattern) > len(own) else ():
            if all(gram in (pattern[at], broad[at]) for at, gram in enumerate(own, start)):
                frames.append((*grams[:start], None, *grams[start + len(own) :]))
                break
    # The search knows the whole corpus, and so may miss what is common in one part of it.
    for before in range(3) if not side.corpus.is_whole and len(own) + 2 <= MAX_LENGTH else ():
        offsets = np.r_[-before:0, len(own) : len(own) + 2 - before]
        forms = net.index.grams_at(side.hits.thinned(_SAMPLE).starts[:, None] + offsets, FORM)
        for words in map(net.lexicon.grams, count_rows(forms[forms.all(axis=1)])[0][:_WORDINGS].tolist()):
            frames.append((*words[:before], None, *words[before:]))
    return frames


def _either_article(net: LoadedNet, gram: int, lexeme: int) -> Gram:
    """The gram, but for `a` or `an` its lexeme: the other word may need the other one."""
    own, broad = net.lexicon.grams([gram, lexeme])
    return broad if own.word_class == "det" and broad.spelling in ("a", "an") else own


def _frame_tallies(side: Subject, frames: list[Frame]) -> list[Tally]:
    """They are sought among the hits, so all frames share the cost of reading the words next to those."""
    index, starts = side.corpus.net.index, side.hits.starts
    column = cache(lambda offset, level: index.grams_at(starts + np.int32(offset), level))

    def tally(frame: Frame) -> Tally:
        whole = [one for gram in frame for one in ([gram] if gram else side.grams)]
        selector = side.corpus.selector(key_of(whole))
        if any(gram.level >= PHRASE for gram in whole):  # its words stand at no fixed distances
            hits = side.corpus.hits(tuple(max(_number(side, gram), 0) for gram in whole))
            return _tally(side, index.documents_at(hits.starts), selector)
        place, length = frame.index(None), len(side.grams)
        by_nearness = sorted(enumerate(frame, -place), key=lambda pair: abs(pair[0]))
        (offset, gram), *others = [(at if at < 0 else at + length - 1, gram) for at, gram in by_nearness if gram]
        rows = np.flatnonzero(column(offset, gram.level) == _number(side, gram))
        for offset, gram in others:
            rows = rows[index.grams_at(starts[rows] + np.int32(offset), gram.level) == _number(side, gram)]
        return _tally(side, side.documents[rows], selector)

    return list(map(tally, frames))


def _usage_patterns(sides: Sequence[Subject]) -> list[Context]:
    """For words that stand apart, which no pattern of the net holds as one: the rows of their usage summaries."""
    lines = [list(summary.lines(side.corpus.net.index, _positions(side))) for side in sides]
    between = len({len(side.grams) for side in sides}) == 1
    frames = _in_turn(*(_usage_frames(side, own, between) for side, own in zip(sides, lines, strict=True)))
    return _contexts(frames, [_usage_tallies(side, own, frames) for side, own in zip(sides, lines, strict=True)])


def _usage_tallies(side: Subject, lines: list[summary.Lines], frames: list[Frame]) -> list[Tally]:
    finders = [
        (summary.row_finder(one.grams), side.corpus.net.index.documents_at(one.positions[:, 0])) for one in lines
    ]

    def tally(frame: Frame) -> Tally:
        row = _usage_row(side, frame)
        key = " ".join(gram.key if gram else "~" for gram in row)
        numbers = [_number(side, gram) if gram else summary.GAP for gram in row]
        documents = max((own[equal(numbers)] for equal, own in finders), key=len)
        return _tally(side, documents, side.selector | {"usage": key})

    return list(map(tally, frames))


def _positions(side: Subject) -> Array:
    """Of the words of each hit."""
    if side.apart:
        return np.column_stack([word.starts for word in side.hits.parts.values()])
    return summary.meetings(side.corpus.net.index, [side.pattern], side.corpus.mask).positions


def _usage_frames(side: Subject, lines: list[summary.Lines], between: bool) -> list[Frame]:
    """The commonest rows. Before and after the words, one gap stands for them all."""
    lexicon, counted = side.corpus.net.lexicon, []
    for one in (one for one in lines if between or one.section != "between"):
        rows, counts = (column[:_PATTERNS].tolist() for column in count_rows(one.grams))
        for row, count in zip(rows, counts, strict=True):
            grams: Pattern = tuple(gram for gram in row if gram > 0)
            frame = [None if gram.level == LEXEME else gram for gram in lexicon.grams(grams)]
            if one.section != "between":
                del frame[frame.index(None) : frame.index(None) + len(side.grams) - 1]
            counted.append((count, tuple(frame)))
    return [frame for _, frame in sorted(counted, key=lambda pair: -pair[0])[:_PATTERNS]]


def _usage_row(side: Subject, frame: Frame) -> list[Gram | None]:
    """The frame with this side's words in it, and None for each gap between those."""
    if frame.count(None) > 1:
        words = iter(side.grams)
        return [gram or next(words) for gram in frame]
    gapped = [one for word in side.grams for one in (None, word)][1:]
    return [one for gram in frame for one in ([gram] if gram else gapped)]
