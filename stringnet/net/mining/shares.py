"""The two shares that prune a pattern (Wible and Tsao 2010), as numbers of its occurrences.

Vertical: `my point [prep] view` gives way to its child `my point of view`, which has most of its occurrences.
Horizontal: `[dps] point of` gives way to its expansion `[dps] point of view`. Only a child or an expansion that is
frequent enough for membership counts.
"""

from typing import Any, NamedTuple

import numpy as np

from stringnet.corpus.context.windows import CENTRE, DOCUMENT, WIDTH
from stringnet.corpus.grams import CLASS, FORM, LEXEME, TAG
from stringnet.net.mining.workspace import Grams, Node, Rules, Work, count_matches, gather, gram_at, tallied, tally
from stringnet.net.options import is_above
from stringnet.numeric.compiled import helper


class Child(NamedTuple):
    """The pattern with a narrower gram in one column, and how many of the node's matches it has."""

    share: int
    gram: int
    column: int


@helper
def has_constant_slot(node: Node, grams: Grams, work: Work) -> bool:
    """Whether a vertical share is 100%. It then is in every longer pattern too, so the whole branch is pruned."""
    for column in range(node.low, node.high + 1):
        own = grams.level[work.pattern[column]]
        for level in range(CLASS if own == CLASS else int(LEXEME <= own <= TAG)):  # the narrower levels
            first, entry = gram_at(node.start, column, level, grams, work), node.end - 1
            while entry > node.start and gram_at(entry, column, level, grams, work) == first:
                entry -= 1
            if first and entry == node.start:
                return True
    return False


@helper
def vertical_share(node: Node, gram: int, column: int, floor: int, rules: Rules, grams: Grams, work: Work) -> Child:
    """The child with the most matches, or any that prunes the node. The one with `gram` in `column` is tried first."""
    # Most nodes are pruned vertically, and for the same reason as the node that they grew from.
    if gram:
        share = count_matches(node, column, gram, grams, work)
        # A child keeps the node's floor for sure only if it keeps the anchor.
        least = rules.min_frequency if grams.content[gram] else rules.function_frequency if column == CENTRE else floor
        if share >= least and is_above(share, node.end - node.start, rules.vertical):
            return Child(share, gram, column)
    return _largest_child(node, rules, grams, work)


@helper
def _largest_child(node: Node, rules: Rules, grams: Grams, work: Work) -> Child:
    pattern, size, missed = work.pattern, node.end - node.start, _missed_columns(node, work)
    content_grams = 0
    for column in range(node.low, node.high + 1):
        content_grams += grams.content[pattern[column]]
    best = Child(0, 0, 0)
    for column in range(node.high, node.low - 1, -1):
        own = grams.level[pattern[column]]
        if own == FORM:
            continue
        keeps_content = content_grams > grams.content[pattern[column]]
        gather(node.start, node.end, column, grams, work)
        for level in range(TAG if own == CLASS else FORM, -1, -1):
            has_misses = missed >> column & 1 and (own < CLASS or level == TAG)
            least = max(best.share + 1, 1 if has_misses else rules.min_frequency)
            for index in range(tally(size, level, 1, least, work)):
                gram: Any = np.int64(work.listed[index])
                share = frequency = tallied(gram, work)
                floor = rules.min_frequency if keeps_content or grams.content[gram] else rules.function_frequency
                if has_misses and best.share < share < floor and grams.ambiguous[gram]:
                    for entry in range(node.end, node.last):  # a near miss's entry points at its column
                        here = work.entries[entry] & WIDTH - 1 == column
                        frequency += here and gram_at(entry, 0, level, grams, work) == gram
                if share > best.share and frequency >= floor:
                    best = Child(share, gram, column)
            if is_above(best.share, size, rules.vertical):
                return best
    return best


@helper
def horizontal_share(node: Node, column: int, floor: int, rules: Rules, grams: Grams, work: Work) -> int:
    """The most matches that one expansion into a neighbouring column has."""
    gather(node.start, node.end, column, grams, work)
    best = 0
    for level in range(CLASS, -1, -1):
        # No word is commoner than its class, so words matter only where they alone clear a lower floor.
        if level == LEXEME and (best or floor == rules.min_frequency):
            break
        for index in range(tally(node.end - node.start, level, 1, max(best + 1, rules.min_frequency), work)):
            count = tallied(work.listed[index], work)
            if count >= floor or grams.content[work.listed[index]]:
                best = max(best, count)
    return best


@helper
def without_stale_misses(node: Node, grams: Grams, work: Work) -> Node:
    """The node without those near misses whose narrower gram no longer occurs in its matches."""
    columns, last = _missed_columns(node, work), node.last
    for column in range(DOCUMENT):
        if columns >> column & 1:
            level = TAG if grams.level[work.pattern[column]] == CLASS else FORM
            gather(node.start, last, column, grams, work)
            tally(node.end - node.start, level, 1, 0, work)
            before, last = last, node.end
            for entry in range(node.end, before):
                work.entries[last] = work.entries[entry]
                elsewhere = work.entries[entry] & WIDTH - 1 != column
                last += elsewhere | (tallied(work.column[4 * (entry - node.start) + level], work) > 0)
    return Node(node.low, node.high, node.start, node.end, last)


@helper
def _missed_columns(node: Node, work: Work) -> int:
    """A bit for each column in which a near miss fails."""
    columns = 0
    for entry in range(node.end, node.last):
        columns |= 1 << (work.entries[entry] & WIDTH - 1)
    return columns
