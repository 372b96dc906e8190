"""A pattern's places, one at a time: what else the corpus has there, and how frozen each is."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from stringnet.corpus.context.fillers import open_slot, tally, with_gram
from stringnet.corpus.context.places import MAX_VALUE
from stringnet.corpus.grams import FORM, GAP, LEXEME, MAX_LENGTH, PHRASE, TAG, Gram, Pattern, key_of
from stringnet.corpus.index import TokenIndex
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.roles import ROLE
from stringnet.net.search.resolving import Typed
from stringnet.numeric.arrays import Array, best_first, count_rows
from stringnet.usage.association import entropy, log_likelihood
from stringnet.usage.pattern.places import checked, distinct_runs, head_words, heads_at, runs_at
from stringnet.usage.pattern.word_tree import SEPARATOR
from stringnet.usage.results import Mention, Page, Selector, ShownGram, lazy, typed_mention, written

FIXED = 0.5
"""A word is fixed in its pattern if it has over this share of its place."""


@dataclass
class Filler:
    key: str
    """Of the filler alone."""
    text: str
    grams: list[ShownGram]
    frequency: int
    share: float
    pattern: str
    """The key of the pattern with this filler in the slot. Empty for a head, and for a run that no pattern can hold."""
    in_net: bool
    """Whether that pattern is."""
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass(kw_only=True)
class FillerList(Page):
    results: Iterable[Filler]
    total: int
    """Occurrences with any of these in the slot."""
    pattern: Mention
    notes: list[str] = field(default_factory=list)


@dataclass
class Filling:
    text: str
    grams: list[ShownGram]
    frequency: int
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass
class Slot:
    slot: int
    gram: ShownGram
    total: int
    """Occurrences with any word here, as the fillers route counts them."""
    fillers: int
    """Distinct lexemes; for `[np]` heads, and for a gap runs."""
    entropy: float
    """Of those, in bits."""
    top: Filling | None
    top_share: float
    own_share: float | None
    """Of the pattern's own word; null for a slot."""
    anchor: bool
    """Whether that is over half, so that the word is fixed."""


@dataclass(kw_only=True)
class SlotList(Page):
    results: list[Slot]
    pattern: Mention


class Frozenness(NamedTuple):
    """Of one word's place, opened to any word."""

    total: int
    own_frequency: int
    """Of the pattern's own lexeme."""

    @property
    def is_fixed(self) -> bool:
        return self.own_frequency > FIXED * self.total


class _Fillers(NamedTuple):
    """Commonest first."""

    counts: Array
    total: int
    row: Callable[[int], Filler]
    grams: Array
    """Empty for runs."""


def filler_list(net: LoadedNet, typed: Typed, slot: int, level: int, page: slice, *, as_written: bool) -> FillerList:
    """The grams of one level that stand in the slot, commonest first: any, or those that fit it as it is written.

    A word as written stands for its class. `[np]` has whole phrases as its forms, and at other levels their heads.
    """
    found = _fillers(net, typed, checked(typed.pattern, slot), level, as_written)
    notes = []
    if typed.grams[slot].level == GAP and level != FORM:
        notes.append("A gap's fillers are its runs of words, at any level.")
    elif typed.grams[slot].level < PHRASE and net.lexicon.gap in typed.pattern and not as_written:
        notes.append("In a pattern with a gap, a place is opened only to words of its own kind.")
    results = lazy(map(found.row, range(len(found.counts))[page]))
    pattern = typed_mention(net, typed)
    return FillerList(count=len(found.counts), results=results, total=found.total, pattern=pattern, notes=notes)


def typical_fillers(net: LoadedNet, typed: Typed, slot: int, most: int) -> FillerList:
    """A gap's commonest runs, or the heads that `[np]` attracts most. Names and pronouns are a last resort."""
    found, lexicon = _fillers(net, typed, slot, LEXEME, as_written=True), net.lexicon
    places = np.flatnonzero(lexicon.content[found.grams] & (net.background.role[found.grams] != ROLE["name"]))
    recurring = places[found.counts[places] > 1]
    places = recurring if 3 * len(recurring) >= most else places
    attraction = log_likelihood(
        found.counts[places], found.total, lexicon.frequency[found.grams[places]], lexicon.words
    )
    chosen = places[best_first(attraction, most)].tolist() or range(len(found.counts))[:most]
    results, pattern = list(map(found.row, chosen)), typed_mention(net, typed, found.total)
    return FillerList(count=len(found.counts), results=results, total=found.total, pattern=pattern)


def slot_list(net: LoadedNet, typed: Typed, page: slice) -> SlotList:
    """The frozenness of each place. A single word, or a pattern that does not occur, has none."""
    pattern, results = typed_mention(net, typed), []
    for slot, gram in enumerate(typed.grams if pattern.frequency and len(typed.grams) > 1 else ()):
        found = _fillers(net, typed, slot, LEXEME, as_written=False)
        found = found if len(found.counts) else _runs(net, typed, slot)  # phrases of symbols have no heads
        top, is_word = found.row(0), gram.level <= LEXEME
        own = int(found.counts[found.grams == net.lexicon.usual_lexeme(typed.pattern[slot])].sum()) if is_word else 0
        results.append(
            Slot(
                slot=slot,
                gram=pattern.grams[slot],
                total=found.total,
                fillers=len(found.counts),
                entropy=round(entropy(found.counts), 4),
                top=Filling(" ".join(one.spelling for one in top.grams), top.grams, top.frequency, top.examples),
                top_share=top.share,
                own_share=round(own / found.total, 6) if is_word else None,
                anchor=Frozenness(found.total, own).is_fixed,
            )
        )
    return SlotList(count=len(results), results=results[page], pattern=pattern)


def frozenness(index: TokenIndex, pattern: Pattern, slot: int) -> Frozenness:
    lexemes = index.grams_at(open_slot(index, pattern, slot), LEXEME)
    return Frozenness(len(lexemes), int(np.count_nonzero(lexemes == index.lexicon.usual_lexeme(pattern[slot]))))


def _fillers(net: LoadedNet, typed: Typed, slot: int, level: int, as_written: bool) -> _Fillers:
    index, lexicon, pattern, own = net.index, net.lexicon, typed.pattern, typed.grams[slot].level
    if own == GAP or (own, level) == (PHRASE, FORM):
        return _runs(net, typed, slot)
    # Where a gap ends depends on what may follow it, so with one no place can be opened to any word.
    has_gap = lexicon.gap in pattern
    is_framed = own == PHRASE or has_gap or (as_written and pattern[slot] > 0)
    frame = pattern if own >= TAG else with_gram(pattern, slot, lexicon.word_class[pattern[slot]] * (pattern[slot] > 0))
    if is_framed:
        positions = heads_at(index, frame, index.occurrences(frame), [slot])[:, 0]
    else:
        positions = open_slot(index, pattern, slot)
    if (own, level) == (PHRASE, LEXEME):
        words, counts = count_rows(head_words(index, positions)[:, None])
        grams, counts = words[words > 0], counts[words[:, 0] > 0]
    else:
        grams, counts = tally(index, positions, level)
    # Otherwise the pattern with the filler in it has just these occurrences.
    is_part = has_gap or own == PHRASE or (is_framed and (own == TAG or level >= TAG))

    def row(place: int) -> Filler:
        number, frequency = int(grams[place]), int(counts[place])
        key = key_of([*typed.grams[:slot], lexicon.gram(number), *typed.grams[slot + 1 :]])
        in_net = own != PHRASE and net.table.find(with_gram(pattern, slot, number)) is not None
        examples = net.selector(lexicon.key(frame), wording=key) if is_part else net.selector(key)
        share = round(frequency / len(positions), 6)
        return Filler(*written([lexicon.gram(number)]), frequency, share, key * (own != PHRASE), in_net, examples)

    return _Fillers(counts, len(positions), row, grams)


def _runs(net: LoadedNet, typed: Typed, slot: int) -> _Fillers:
    index, lexicon, pattern = net.index, net.lexicon, typed.pattern
    every = runs_at(index, pattern, index.occurrences(pattern), slot)
    runs, counts = distinct_runs(index, every)

    def row(place: int) -> Filler:
        start, frequency = int(runs.starts[place]), int(counts[place])
        types = index.types_between(start, start + min(int(runs.lengths[place]), MAX_VALUE)).tolist()
        forms = lexicon.type_grams[types, FORM].tolist()
        grams = [
            lexicon.gram(form) if form else Gram(FORM, lexicon.written[one], "")
            for one, form in zip(types, forms, strict=True)
        ]
        spelt_out = (*pattern[:slot], *forms, *pattern[slot + 1 :])
        key = lexicon.key(spelt_out) if all(forms) and len(spelt_out) <= MAX_LENGTH else ""
        in_net = bool(key) and net.table.find(spelt_out) is not None
        words = SEPARATOR.join(gram.spelling for gram in grams)
        examples = net.selector(key_of(typed.grams), slot=str(slot), filler=words)
        return Filler(*written(grams), frequency, round(frequency / len(every), 6), key, in_net, examples)

    return _Fillers(counts, len(every), row, np.empty(0, np.int32))
