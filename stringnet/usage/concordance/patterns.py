"""The net's patterns that best account for some lines.

A pattern *covers* a line if one of its occurrences holds the whole match, less any punctuation at its ends. Patterns
are chosen one by one on a sample, each for the lines that none before it covers, and then counted in all lines.
"""

from dataclasses import dataclass

import numpy as np

from stringnet.corpus.context import places
from stringnet.corpus.grams import FORM, LEXEME, MAX_LENGTH
from stringnet.corpus.hits import Hits
from stringnet.corpus.lines import sorting
from stringnet.net.loaded import LoadedNet
from stringnet.net.word_index import EVERYTHING
from stringnet.numeric.arrays import Array, best_first, row_codes
from stringnet.usage.concordance.steps import holding
from stringnet.usage.results import Page, Selector, Written, written
from stringnet.usage.selection import Selected, Selection

MAX_PATTERNS = 12
MAX_COUNTED = 200_000
"""Lines. Of more, a sample of this many is counted."""
_SAMPLE = 2048
_WORDS, _CANDIDATES, _PHRASAL = 60, 150_000, 100
_BEFORE = MAX_LENGTH - 1  # columns before a match's first word
_LEAST_SHARE = 0.004
_LEADING = 0.15  # the share of the matches that a leading lexeme is in
# The least part of a pattern's lines that is new, beside those chosen before it and beside those listed above it.
_NEW, _NEW_IN_LIST = 0.5, 0.2
_PRECISION = 0.5  # the weight in a pattern's merit of the logarithm of the share of its occurrences that are lines
_OWN_MERIT = 0.05  # against the best merit of those that differ from it only in their words' forms


@dataclass
class CoveringPattern(Written):
    frequency: int
    """The lines that it covers."""
    share: float
    """Of all lines."""
    cumulative: float
    """The share of the lines that it or an earlier one covers."""
    total: int
    """Its frequency in the whole corpus."""
    examples: Selector
    """The parameters with which the concordance route gives just those."""


@dataclass(kw_only=True)
class CoveringList(Page, Selected):
    results: list[CoveringPattern]


def covering_list(found: Selection, page: slice) -> CoveringList:
    found = found.sampled(MAX_COUNTED)
    net, selected = found.corpus.net, found.described()
    matches = Hits.joined([places.without_outer_marks(net.index, batch) for batch in found.batches()])
    chosen = _choose(net, sorting.sample(matches, _SAMPLE, 0), len(matches) * found.scale, found.pattern.key)
    covers = [(number, holding(net.index.hits(net.table.pattern(number)))(matches)) for number in chosen]
    rows: list[CoveringPattern] = []
    so_far = np.zeros(len(matches), np.bool_)
    for number, covered in sorted(covers, key=lambda one: -np.count_nonzero(one[1])):
        if len(rows) == MAX_PATTERNS or (covered & ~so_far).sum() < _NEW_IN_LIST * covered.sum():
            continue
        so_far |= covered
        key, text, grams = written(net.lexicon.grams(net.table.pattern(number)))
        share, cumulative = (round(float(one.mean()), 6) for one in (covered, so_far))
        total, examples = int(net.table.frequency_of(number)), found.after(f"pattern {key}")
        rows.append(CoveringPattern(key, text, grams, int(covered.sum()), share, cumulative, total, examples))
    if len(matches) and not rows:
        selected.notes.append(
            "No pattern of the net holds several of these matches. "
            f"A pattern has at most {net.options.max_length} words, and no punctuation."
        )
    return CoveringList(**vars(selected), count=len(rows), results=rows[page])


def _choose(net: LoadedNet, sample: Hits, hits: float, own_key: str) -> list[int]:
    """The patterns' numbers. The sample stands for so many `hits`."""
    if not len(sample):
        return []
    least = max(min(2, len(sample)), _LEAST_SHARE * len(sample))
    grams = net.lexicon.type_grams[net.index.windows(sample.starts, -_BEFORE, _BEFORE + MAX_LENGTH)]
    numbers = _candidates(net, grams, sample, least * hits / len(sample))
    is_phrasal = (net.table.grams_of(numbers) == net.lexicon.phrase).any(axis=1)
    contiguous = _coverage(net, numbers[~is_phrasal], grams, sample, least)
    numbers, covers = map(
        np.concatenate, zip(contiguous, _phrasal_coverage(net, numbers[is_phrasal], sample, least), strict=True)
    )
    counts = _sizes(covers)
    precision = np.minimum(counts * hits / len(sample) / net.table.frequency_of(numbers), 1)
    merit = _shared_by_forms(net, numbers, net.word_index.relevance_of(numbers) + _PRECISION * np.log(precision))
    chosen: list[int] = []
    while len(chosen) < MAX_PATTERNS * 3 // 2:
        added = _sizes(covers)
        useful = added >= np.maximum(least, _NEW * counts)
        numbers, covers, counts, merit, added = (one[useful] for one in (numbers, covers, counts, merit, added))
        if not len(numbers):
            break
        best = int(np.argmax(np.log(added) + merit))
        if net.lexicon.key(net.table.pattern(numbers[best])) == own_key:
            covers[best] = 0
        else:
            chosen.append(int(numbers[best]))
            covers &= ~covers[best]
    return chosen


def _shared_by_forms(net: LoadedNet, numbers: Array, merit: Array) -> Array:
    """Gives `{look} at` nearly the merit of `looked at`, so that one row stands for all forms that the lines have."""
    grams = net.table.grams_of(numbers)
    lexemes = np.where(net.lexicon.level[grams] == FORM, net.lexicon.usual[grams, LEXEME], grams)
    _, family = np.unique(row_codes(lexemes), return_inverse=True)
    best = np.full(len(numbers), -np.inf)
    np.maximum.at(best, family, merit)
    shared: Array = best[family] + _OWN_MERIT * (merit - best[family])
    return shared


def _candidates(net: LoadedNet, grams: Array, sample: Hits, frequency: float) -> Array:
    """Patterns that are frequent enough to matter, with one of the commonest words in and beside the matches.

    If a few lexemes make up the matches, a pattern must name one: `[noun] and` says nothing about *eye*.
    """
    columns = np.arange(grams.shape[1]) - _BEFORE
    inside = (columns >= 0) & (columns < sample.lengths[:, None])
    lexemes, counts = np.unique(grams[inside][:, LEXEME], return_counts=True)
    leading = inside & np.isin(grams[..., LEXEME], lexemes[counts >= _LEADING * len(sample)])
    is_lexical = leading.any(axis=1).mean() >= 1 - _LEADING
    sources = leading if is_lexical else (columns >= -1) & (columns <= sample.lengths[:, None])
    words, counts = np.unique(grams[sources][:, : LEXEME + 1], return_counts=True)
    commonest = {*words[np.argsort(-counts, kind="stable")[:_WORDS]].tolist(), *[EVERYTHING] * (not is_lexical)}
    lists = (one[net.table.frequency_of(one) >= frequency / 2] for one in map(net.word_index.shortlist, commonest))
    numbers = np.sort(np.concatenate(list(lists)))
    return numbers[np.diff(numbers, prepend=-1) > 0]


def _coverage(net: LoadedNet, numbers: Array, grams: Array, sample: Hits, least: float) -> tuple[Array, Array]:
    """Those of the patterns that cover at least so many lines, and for each a row with a bit for each line."""
    known, counts = np.unique(grams, return_counts=True)
    known = np.union1d(known[counts >= least], [0])
    local = np.full(len(net.lexicon), len(known), np.int32)  # the last row is that of all other grams
    local[known] = np.arange(len(known))
    lines, offsets, _ = np.indices(grams.shape)
    having = np.zeros((len(known) + 1, grams.shape[1], -(-len(sample) // 64)), np.uint64)
    np.bitwise_or.at(having, (local[grams], offsets, lines // 64), np.uint64(1) << (lines % 64).astype(np.uint64))
    having[0], having[-1] = ~np.uint64(0), 0  # a pattern's padding fits anything
    support = np.bitwise_count(having).sum(axis=2)
    no_longer = np.packbits(sample.lengths <= np.arange(MAX_LENGTH + 1)[:, None], axis=1, bitorder="little")
    no_longer = np.pad(no_longer, ((0, 0), (0, -no_longer.shape[1] % 8))).view("<u8")

    rows = local[net.table.grams_of(numbers)]
    kept = np.flatnonzero((rows < len(known)).all(axis=1))
    kept = kept[np.argsort(-net.table.frequency_of(numbers[kept]), kind="stable")[:_CANDIDATES]]
    numbers, rows = numbers[kept], rows[kept]
    lengths = net.word_index.length_of(numbers).astype(np.int64)
    covers = np.zeros((len(rows), having.shape[2]), np.uint64)
    for lead in range(MAX_LENGTH):  # grams before the match
        columns = np.arange(MAX_LENGTH) + _BEFORE - lead
        fitting = np.flatnonzero((lengths > lead) & (support[rows, columns].min(axis=1, initial=_SAMPLE) >= least))
        covered = no_longer[lengths[fitting] - lead]
        for slot, column in enumerate(columns):
            covered &= having[rows[fitting, slot], column]
        covers[fitting] |= covered
    enough = _sizes(covers) >= least
    return numbers[enough], covers[enough]


def _phrasal_coverage(net: LoadedNet, numbers: Array, sample: Hits, least: float) -> tuple[Array, Array]:
    """As `_coverage`, for phrasal patterns. Those are tried whose grams are all near the most lines."""
    near = net.lexicon.type_grams[net.index.windows(sample.starts, -_BEFORE, _BEFORE + 2 * MAX_LENGTH)]
    support = np.bincount(near.ravel(), minlength=len(net.lexicon))
    support[[0, net.lexicon.phrase]] = len(sample)
    frequency = net.table.frequency_of(numbers)
    bounds = np.minimum(support[net.table.grams_of(numbers)].min(axis=1), frequency)
    numbers = numbers[best_first(bounds * bounds / frequency, min(_PHRASAL, int(np.count_nonzero(bounds >= least))))]
    starts = np.unique(sample.starts[:, None] - np.arange(MAX_LENGTH, dtype=np.int32))
    covered = np.zeros((len(numbers), -(-len(sample) // 64) * 64), np.bool_)
    for row, number in zip(covered, numbers.tolist(), strict=True):
        edges = net.index.edges_at(net.table.pattern(number), starts)
        row[: len(sample)] = holding(Hits(edges[:, 0], edges[:, -1] - edges[:, 0]))(sample)
    enough = covered.sum(axis=1) >= least
    return numbers[enough], np.packbits(covered[enough], axis=1, bitorder="little").view("<u8")


def _sizes(covers: Array) -> Array:
    sizes: Array = np.bitwise_count(covers).sum(axis=1, dtype=np.int64)
    return sizes
