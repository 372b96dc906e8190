"""The miner's search: every pattern around an anchor that is frequent enough and survives pruning.

The papers extract all hybrid n-grams and prune them afterwards. Here the search is depth first, and takes each
pattern's shares as it passes, so the unpruned net never exists. A pattern grows left first and then right, so each is
reached once. `workspace.py` explains the data, `growth.py` grows a pattern, and `shares.py` measures it.
"""

from typing import NamedTuple

from stringnet.corpus.context.windows import CENTRE, WIDTH, copy_windows
from stringnet.corpus.layout import Layout
from stringnet.net.mining import workspace as at
from stringnet.net.mining.growth import grow
from stringnet.net.mining.phrasal import search_phrasal
from stringnet.net.mining.shares import Child, has_constant_slot, horizontal_share, vertical_share, without_stale_misses
from stringnet.net.mining.survivors import store
from stringnet.net.mining.workspace import FULL, Grams, Node, Rules, Work
from stringnet.net.options import SHARE_PARTS, is_above
from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import helper, inlined, kernel, pointer


class Source(NamedTuple):
    """What finds an anchor's occurrences: the index, the lexicon's arrays of these names, and a flag for each type."""

    corpus: Layout
    homes: Array
    home_bounds: Array
    types: Array
    type_bounds: Array
    wanted: Array
    phrasal: bool
    """Whether the anchors are those of phrasal patterns."""


@kernel
def mine_anchors(anchors: Array, ends: Array, source: Source, rules: Rules, lexicon: Grams, buffers: Work) -> int:
    """Mine anchors in turn until a buffer is full, noting where each one's survivors end. Returns how many are done."""
    grams, work = pointer(lexicon), pointer(buffers)
    work.used[at.PATTERNS] = work.used[at.READINGS] = 0
    for number in range(len(anchors)):
        # Stopping early is cheaper than mining an anchor again for want of room.
        if 4 * work.used[at.PATTERNS] > work.capacity:
            return number
        if not _push_anchor(anchors[number], source, grams, work):
            return number
        if not (search_phrasal(source.corpus, rules, grams, work) if source.phrasal else _search(rules, grams, work)):
            return number
        ends[number] = work.used[at.PATTERNS]
    return len(anchors)


@helper
def _push_anchor(anchor: int, source: Source, grams: Grams, work: Work) -> bool:
    """Copy the windows of the anchor's matches and near misses, and make it the root. False if there is no room."""
    root, rows = work.stack, 0
    for field in (at.MATCHES, at.MISSES):
        before = rows
        for lexeme in source.homes[source.home_bounds[anchor] : source.home_bounds[anchor + 1]]:
            some = 0
            for word_type in source.types[source.type_bounds[lexeme] : source.type_bounds[lexeme + 1]]:
                matches, misses = grams.type_grams[4 * word_type + grams.level[anchor]] == anchor, False
                for rival in range(grams.rival_bounds[word_type], grams.rival_bounds[word_type + 1]):
                    misses |= grams.rivals[rival] == anchor
                source.wanted[word_type] = matches if field == at.MATCHES else misses and not source.phrasal
                some |= source.wanted[word_type]
            if some:
                chosen = source.corpus, lexeme, pointer(source.wanted), source.phrasal
                rows = copy_windows(*chosen, work.windows, work.phrases, rows, work.capacity)
        for row in range(before, rows):
            work.entries[row + 1] = row * WIDTH + (CENTRE if field == at.MISSES else 0)
        root[field] = rows - before
    root[at.START], root[at.LOW], root[at.HIGH], root[at.GRAM], root[at.PRUNER] = 1, CENTRE, CENTRE, anchor, 0
    work.used[at.NODES] = 1
    return rows < work.capacity


@helper
def _search(rules: Rules, grams: Grams, work: Work) -> bool:
    """Store the survivors among the root's expansions. False if there is no room."""
    floor = rules.min_frequency if grams.content[work.stack[at.GRAM]] else rules.function_frequency
    while work.used[at.NODES]:
        node, likely_pruner, its_column = _pop(work)
        size = node.end - node.start
        if rules.vertical < SHARE_PARTS and has_constant_slot(node, grams, work):
            continue
        if 4 * (node.last - node.end) > size:
            node = without_stale_misses(node, grams, work)

        # Vertical pruning. A pruned pattern still grows, since an expansion of it may survive.
        child = vertical_share(node, likely_pruner, its_column, floor, rules, grams, work)
        is_pruned = is_above(child.share, size, rules.vertical)
        pruner = child if is_pruned else Child(0, 0, 0)

        # Horizontal pruning. Growing gives a side's share for free, but one that has grown right never grows left.
        before = after = 0
        if node.high - node.low + 1 < rules.max_length:
            after = grow(node, node.high + 1, pruner, floor, rules, grams, work)
            if after == FULL:
                return False
            is_pruned |= is_above(after, size, rules.horizontal)
            if node.high == CENTRE:
                before = grow(node, node.low - 1, pruner, floor, rules, grams, work)
            elif not is_pruned:
                before = horizontal_share(node, node.low - 1, floor, rules, grams, work)
            if before == FULL:
                return False
            is_pruned |= is_above(before, size, rules.horizontal)

        is_kept = node.low < node.high and not is_pruned
        if is_kept and not store(node, child.share, max(before, after), rules, grams, work):
            return False
    return True


@inlined
def _pop(work: Work) -> tuple[Node, int, int]:
    """Make the top node the current pattern. Returns it, the gram that is likely to prune it, and that one's column."""
    work.used[at.NODES] -= 1
    stack, top = work.stack, work.used[at.NODES] * at.NODE
    low, high, start = stack[top + at.LOW], stack[top + at.HIGH], stack[top + at.START]
    end = start + stack[top + at.MATCHES]
    last = work.used[at.ENTRIES] = end + stack[top + at.MISSES]
    work.pattern[high if high > CENTRE else low] = stack[top + at.GRAM]
    return Node(low, high, start, end, last), stack[top + at.PRUNER], stack[top + at.PRUNER_COLUMN]
