"""Grow a pattern by one gram: put its frequent expansions on the stack, each with its list of rows."""

from stringnet.corpus.context.windows import CENTRE
from stringnet.corpus.grams import CLASS, FORM, LEXEME, TAG
from stringnet.net.mining import workspace as at
from stringnet.net.mining.shares import Child
from stringnet.net.mining.workspace import FULL, NODE, Grams, Node, Rules, Work, gather, tallied, tally
from stringnet.net.options import is_above
from stringnet.numeric.compiled import helper, inlined


@helper
def grow(node: Node, column: int, pruner: Child, floor: int, rules: Rules, grams: Grams, work: Work) -> int:
    """Push the expansions into a neighbouring column. Returns the horizontal share of that side, or `FULL`.

    `pruner` is the child that prunes this node, if one does. It is likely to prune the expansions too.
    """
    gather(node.start, node.last, column, grams, work)
    frequent = tally(node.end - node.start, FORM, 4, rules.min_frequency, work)
    if work.used[at.NODES] + frequent > work.capacity:
        return FULL
    share = _note_pruners(frequent, floor, rules, grams, work)
    first = work.used[at.NODES] * NODE
    top, ambiguous = _push_expansions(node, column, frequent, pruner, floor, grams, work)
    if top > first:
        misses = _new_misses(node, column, rules, grams, work) if ambiguous else 0
        if misses == FULL or not fill_lists(node, first, top, misses, work):
            return FULL
    return share


@inlined
def _note_pruners(frequent: int, floor: int, rules: Rules, grams: Grams, work: Work) -> int:
    """Note in `work.pruner` which narrower gram prunes each listed one. Returns the count of the commonest member."""
    best = 0
    for index in range(frequent):
        gram = work.listed[index]
        count, own = tallied(gram, work), grams.level[gram]
        if count < floor and not grams.content[gram]:
            continue
        best = max(best, count)
        for level in range(LEXEME if own == FORM else CLASS, CLASS + (own < CLASS)):  # the broader levels
            broader = grams.word_class[gram] if level == CLASS else grams.usual[3 * gram + level]
            is_subset = not grams.ambiguous[gram] or (level == CLASS and own == FORM)
            prunes = broader and is_subset and is_above(count, tallied(broader, work), rules.vertical)
            if prunes and (work.pruner[broader] == 0 or count > tallied(work.pruner[broader], work)):
                work.pruner[broader] = gram
    return best


@inlined
def _push_expansions(
    node: Node, column: int, frequent: int, inherited: Child, floor: int, grams: Grams, work: Work
) -> tuple[int, int]:
    """Push a node for each listed gram worth following. Returns the stack's new top, and if any gram is ambiguous."""
    stack, content_anchor = work.stack, grams.content[work.pattern[CENTRE]]
    top, ambiguous = work.used[at.NODES] * NODE, 0
    for index in range(frequent):
        gram = work.listed[index]
        pruner, count = work.pruner[gram], tallied(gram, work)
        work.pruner[gram] = 0
        ambiguous |= grams.ambiguous[gram]
        # A content word takes over as the anchor from a function word, and any word from its like to the right.
        takes_over = grams.content[gram] + (column < CENTRE) > content_anchor
        if (grams.level[gram] <= LEXEME and takes_over) or count < floor or (pruner and tallied(pruner, work) >= count):
            continue
        stack[top + at.LOW], stack[top + at.HIGH] = min(node.low, column), max(node.high, column)
        stack[top + at.MATCHES], stack[top + at.GRAM] = count, gram
        stack[top + at.PRUNER] = pruner if pruner else inherited.gram
        stack[top + at.PRUNER_COLUMN] = column if pruner else inherited.column
        work.cursor[gram] = 1  # it first counts the list's near misses, from 1, and then points to its next entry
        top += NODE
    return top, ambiguous


@helper
def _new_misses(node: Node, column: int, rules: Rules, grams: Grams, work: Work) -> int:
    """Pair in `work.misses` each pushed gram with the matches that just miss it. Returns the cells used, or `FULL`."""
    least, cells = work.used[at.BASE] + rules.min_frequency, 0
    for row in range(node.end - node.start):
        form, tag = work.column[4 * row + FORM], work.column[4 * row + TAG]
        if not (grams.ambiguous[form] & (work.counts[form] >= least)) | grams.ambiguous[tag]:
            continue
        entry = work.entries[node.start + row]
        word_type = work.windows[entry + column]
        for index in range(grams.rival_bounds[word_type], grams.rival_bounds[word_type + 1]):
            rival = grams.rivals[index]
            if work.cursor[rival]:
                if cells == 2 * work.capacity:
                    return FULL
                work.misses[cells], work.misses[cells + 1] = rival, entry + column
                work.cursor[rival] += 1
                cells += 2
    return cells


@inlined
def fill_lists(node: Node, first: int, top: int, misses: int, work: Work) -> bool:
    """Deal the node's entries and the new near misses to the nodes from `first` to `top`. False if there is no room."""
    stack, column, cursor, entries = work.stack, work.column, work.cursor, work.entries
    for cell in range(4 * (node.end - node.start), 4 * (node.last - node.start)):
        cursor[column[cell]] += cursor[column[cell]] > 0
    free = work.used[at.ENTRIES]
    for pushed in range(first, top, NODE):
        gram = stack[pushed + at.GRAM]
        stack[pushed + at.START], stack[pushed + at.MISSES] = free, cursor[gram] - 1
        cursor[gram] = free
        free += stack[pushed + at.MATCHES] + stack[pushed + at.MISSES]
    if free > at.ENTRIES_A_PATTERN * work.capacity:
        return False

    for row in range(node.last - node.start):  # no branches: which grams have lists is unpredictable
        entry = entries[node.start + row]
        four = column[4 * row], column[4 * row + 1], column[4 * row + 2], column[4 * row + 3]
        places = cursor[four[0]], cursor[four[1]], cursor[four[2]], cursor[four[3]]
        for level in range(4):
            cursor[four[level]] = places[level] + (places[level] > 0)
            entries[places[level]] = entry
    for miss in range(0, misses, 2):
        entries[cursor[work.misses[miss]]] = work.misses[miss + 1]
        cursor[work.misses[miss]] += 1
    work.used[at.NODES], work.used[at.ENTRIES] = top // NODE, free
    for pushed in range(first, top, NODE):
        cursor[stack[pushed + at.GRAM]] = 0
    return True
