"""Related constructions: other patterns of the net that host a pattern's fillers, as Wible and Tsao (2010) propose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from stringnet.corpus.context.fillers import tally
from stringnet.corpus.grams import CLASS, FORM, LEXEME, MAX_LENGTH, TAG, Pattern
from stringnet.net.loaded import LoadedNet
from stringnet.numeric.arrays import Array, best_first, row_codes
from stringnet.usage.pattern.joint import Frame, FrameList, filling, has_fixed_distances, joint_fillers, starts_at_large
from stringnet.usage.pattern.places import heads_at, phrases_headed_by
from stringnet.usage.pattern.slots import Filling
from stringnet.usage.results import Mention, typed_mention, written

SHOWN = 12
_EVIDENCE = 8
_FILLERS = 40
_POSTINGS, _SAMPLE = 20_000, 250  # of each filler
_SIDE = 3
_CANDIDATES = 800
_COUNTING_WORK = 4_000_000  # postings
_DOUBT = 30  # occurrences; a rare pattern can share two fillers by chance
_RELEVANCE = 0.12  # of two that are as alike, the one that reads like a dictionary line goes first


@dataclass
class Related(Mention):
    slots: list[int]
    """Where it has the fillers."""
    similarity: float
    """Bhattacharyya's coefficient of the two sets of fillers, 0 to 1, lessened for a rare pattern."""
    shared: int
    """How many of the frame's fillers it has."""
    evidence: list[Filling]
    """The most telling of those."""


@dataclass(kw_only=True)
class RelatedList(FrameList):
    results: list[Related]


class _Candidate(NamedTuple):
    overlap: float
    left: int
    lexemes: Pattern
    """With 0 in the slots."""
    forms: Pattern
    """Of one occurrence."""


def related_list(net: LoadedNet, frame: Frame, page: slice) -> RelatedList:
    """Other patterns that host the fillers of the frame's slots, the most alike first."""
    slots = frame.slots if has_fixed_distances(net, frame.opened.pattern, frame.slots) else frame.slots[-1:]
    found = _hosts(net, frame.opened.pattern, slots)
    notes = [] if slots == frame.slots else ["The distance between these places varies, so only the last is compared."]
    return RelatedList(
        count=len(found),
        results=found[page],
        pattern=typed_mention(net, frame.typed),
        frame=typed_mention(net, frame.opened),
        slots=slots,
        notes=notes if found else [*notes, "No other pattern hosts two of its fillers."],
    )


def _hosts(net: LoadedNet, frame: Pattern, slots: Sequence[int]) -> list[Related]:
    """Candidates come from a sample of the commonest fillers' other occurrences; the best are then counted in full."""
    index = net.index
    starts = index.occurrences(frame)
    fillers, counts = joint_fillers(index, frame, starts, slots)
    if len(fillers) < 2:
        return []
    shares = counts / len(starts)
    own = tuple(map(net.lexicon.usual_lexeme, frame))
    heads, is_phrase = heads_at(index, frame, starts, slots), frame[slots[0]] == net.lexicon.phrase
    tags = [tally(index, positions[:_POSTINGS], TAG).grams[: 1 - is_phrase].tolist() for positions in heads.T]
    own_heads, scored = np.ascontiguousarray(heads[:, 0]), []
    for candidate in _candidates(net, own_heads, slots, fillers[:_FILLERS], shares, is_phrase):
        if not _holds(own, slots[0], candidate.lexemes, candidate.left):
            choices = [[frame[slot], *tag] for slot, tag in zip(slots, tags, strict=True)]
            numbers = (net.table.find(one) for one in _wordings(net, candidate, choices))
            if (number := next((one for one in numbers if one is not None), None)) is not None:
                score = candidate.overlap / np.sqrt(net.whole.table.frequency_of(number) + _DOUBT)
                score *= np.exp(_RELEVANCE * net.word_index.relevance_of(number))
                scored.append((score, net.table.pattern(number), candidate))

    def distinct() -> Iterator[Related]:
        chosen: list[_Candidate] = []
        spare = _COUNTING_WORK
        for _, pattern, one in sorted(scored, reverse=True)[: 5 * SHOWN]:
            if net.index.work(pattern) <= spare and not any(
                _holds(one.lexemes, one.left, other.lexemes, other.left)
                or _holds(other.lexemes, other.left, one.lexemes, one.left)
                for other in chosen
            ):
                chosen.append(one)
                spare -= net.index.work(pattern)
                theirs = net.index.occurrences(pattern)
                places = [slot - slots[0] + one.left for slot in slots]
                found, hosted = _counted(net, pattern, theirs, places, fillers, shares)
                common = np.count_nonzero(_is_among(heads_at(index, pattern, theirs, [one.left]), own_heads))
                if found.shared > 1 and 2 * common < hosted:  # or it is the same phrase again
                    yield found

    return sorted(islice(distinct(), SHOWN), key=lambda one: -one.similarity)


def _candidates(
    net: LoadedNet, own: Array, slots: Sequence[int], fillers: Array, shares: Array, is_phrase: bool
) -> list[_Candidate]:
    """The most promising runs of lexemes around the fillers or their phrases, away from the frame's `own` positions."""
    samples, weights = [], []
    for filler, share in zip(fillers.tolist(), shares.tolist(), strict=False):
        lexemes = list(map(net.lexicon.usual_lexeme, filler))
        step = int(net.lexicon.frequency[lexemes].min()) // _POSTINGS + 1
        found = starts_at_large(net.index, slots, lexemes, step)
        found = found[~_is_among(found, own)]
        samples.append(found[:: len(found) // _SAMPLE + 1])
        weights.append(share * step * (len(found) // _SAMPLE + 1))
    positions, owners = np.concatenate(samples), np.repeat(np.arange(len(samples)), list(map(len, samples)))
    width = slots[-1] - slots[0] + 1
    around = positions[:, None] + np.arange(-_SIDE, width + _SIDE)
    if is_phrase:
        phrases = phrases_headed_by(net.index, positions)
        around[:, :_SIDE] += (phrases.starts - positions)[:, None]
        around[:, -_SIDE:] += (phrases.ends - 1 - positions)[:, None]
        around, owners = around[phrases.lengths > 0], owners[phrases.lengths > 0]
    window, forms = net.index.grams_at(around, LEXEME), net.index.grams_at(around, FORM)
    is_word = window > 0
    window[:, np.array(slots) - slots[0] + _SIDE] = 0

    pronoun = net.lexicon.find(CLASS, "pron")
    found_all: list[tuple[float, _Candidate]] = []
    for left, right in product(range(_SIDE + 1), repeat=2):
        columns = slice(_SIDE - left, _SIDE + width + right)
        rows = np.flatnonzero(is_word[:, columns].all(axis=1))
        if not len(slots) < left + width + right <= MAX_LENGTH or not len(rows) or (is_phrase and not left * right):
            continue
        _, firsts, frames = np.unique(row_codes(window[rows, columns]), return_index=True, return_inverse=True)
        pairs, hits = np.unique(frames * len(samples) + owners[rows], return_counts=True)
        frames, hosted = pairs // len(samples), pairs % len(samples)
        overlap, hosts = np.bincount(frames, np.sqrt(hits * np.array(weights)[hosted])), np.bincount(frames)
        # A frame with a rare word in it is itself rare, and so more like the pattern for the same overlap.
        words = window[rows[firsts], columns]
        rarest = np.where(words > 0, net.lexicon.frequency[words], net.lexicon.words).min(axis=1)
        bare = ((words == 0) | np.isin(net.lexicon.word_class[words], pronoun)).all(axis=1)  # no construction
        bare |= is_phrase & ~net.lexicon.content[words].any(axis=1)  # a noun phrase can stand nearly anywhere
        promise = (hosts > 1) * ~bare * overlap / rarest**0.25
        for best in best_first(promise, min(_CANDIDATES, int(np.count_nonzero(promise))) or 1).tolist():
            spelt = tuple(forms[rows[firsts[best]], columns].tolist())
            found_all.append((promise[best], _Candidate(overlap[best], left, tuple(words[best].tolist()), spelt)))
    return [one for promise, one in sorted(found_all, reverse=True)[:_CANDIDATES] if promise]


def _wordings(net: LoadedNet, candidate: _Candidate, choices: list[list[int]]) -> Iterator[Pattern]:
    """The ways in which pruning may have left it, broadest first."""
    lexicon, open_slots = net.whole.lexicon, iter(choices)
    grams = []
    for lexeme, form in zip(candidate.lexemes, candidate.forms, strict=True):
        alone = lexicon.frequency[form] > 0.98 * lexicon.frequency[lexeme]
        grams.append(next(open_slots) if not lexeme else [form] if alone else [lexeme, form])
    return islice(product(*grams), 16)


def _counted(
    net: LoadedNet, pattern: Pattern, starts: Array, slots: list[int], fillers: Array, shares: Array
) -> tuple[Related, int]:
    """The pattern as a host of those fillers, and how many of its occurrences have one."""
    theirs, counts = joint_fillers(net.index, pattern, starts, slots)
    _, ours, places = np.intersect1d(row_codes(fillers), row_codes(theirs), assume_unique=True, return_indices=True)
    parts = np.sqrt(shares[ours] * counts[places] / (len(starts) + _DOUBT))
    places = places[np.argsort(-parts, kind="stable")]
    evidence = [filling(net, pattern, slots, theirs[at].tolist(), int(counts[at])) for at in places[:_EVIDENCE]]
    similarity = round(float(parts.sum()), 5)
    found = Related(*written(net.lexicon.grams(pattern)), len(starts), True, slots, similarity, len(places), evidence)
    return found, int(counts[places].sum())


def _is_among(positions: Array, ascending: Array) -> Array:
    found: Array = ascending.take(np.searchsorted(ascending, positions), mode="clip") == positions
    return found


def _holds(whole: Pattern, at: int, part: Pattern, part_at: int) -> bool:
    """Whether `whole` has every word of `part`, when the two are laid over each other at these places."""
    words = dict(enumerate(whole, -at))
    return all(words.get(place) == lexeme for place, lexeme in enumerate(part, -part_at) if lexeme)
