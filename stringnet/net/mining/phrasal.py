"""The search for phrasal patterns, whose anchor is the word before their first `[np]`.

In a window that phrase takes one column, which holds its type if it is one token long and else a break. So tallying
the column gives the single grams that are the whole phrase. A second phrase is folded into its column only while the
patterns that have it are searched. A pattern grows right first and then left, so each is reached once.

A share counts only if it is as many occurrences as a member needs, and is that of a pattern that could be a member.
"""

from stringnet.corpus.context.windows import CENTRE, fold_phrases
from stringnet.corpus.grams import CLASS, FORM, LEXEME, PHRASE, TAG
from stringnet.corpus.layout import Layout
from stringnet.corpus.phrases import FIRST
from stringnet.net.mining import workspace as at
from stringnet.net.mining.growth import fill_lists
from stringnet.net.mining.shares import has_constant_slot
from stringnet.net.mining.survivors import store
from stringnet.net.mining.workspace import FULL, NODE, Grams, Node, Rules, Work, gather, tallied, tally
from stringnet.net.options import PHRASAL_SLOTS, SHARE_PARTS, is_above
from stringnet.numeric.compiled import helper, inlined

_FIRST_PHRASE = CENTRE + 1
_WORDS, _ALL = LEXEME + 1, CLASS + 1  # numbers of levels
_UNFOLD = 0  # in place of a gram, marks a node that only restores its windows


@helper
def search_phrasal(corpus: Layout, rules: Rules, grams: Grams, work: Work) -> bool:
    """Store the survivors that have the root's anchor. False if there is no room."""
    work.pattern[CENTRE] = work.stack[at.GRAM]
    work.stack[at.HIGH], work.stack[at.GRAM] = _FIRST_PHRASE, rules.phrase
    while work.used[at.NODES]:
        node = _pop(corpus, rules, work)
        size = node.end - node.start
        if size < rules.min_frequency or (rules.vertical < SHARE_PARTS and has_constant_slot(node, grams, work)):
            continue
        floor, slots, second = rules.function_frequency, 0, 0
        for column in range(node.low, node.high + 1):
            level = grams.level[work.pattern[column]]
            floor = rules.min_frequency if grams.content[work.pattern[column]] else floor
            slots += TAG <= level <= CLASS
            second = column if level == PHRASE and column > _FIRST_PHRASE else second
        levels = _ALL if slots < PHRASAL_SLOTS else _WORDS
        is_inside = node.high > _FIRST_PHRASE
        is_member = is_inside and size >= floor

        before = after = phrases = 0
        if node.high - node.low + 1 < rules.max_length:
            grows_right = node.low == CENTRE
            if grows_right or is_member:
                after = _grow(node, node.high + 1, levels, grows_right, floor, rules, grams, work)
                phrases = 0 if second else _grow_phrase(node, grows_right, floor, rules, work)
            if is_inside and after != FULL and phrases != FULL:
                before = _grow(node, node.low - 1, levels, is_inside, floor, rules, grams, work)
            if min(before, after, phrases) == FULL:
                return False
        horizontal = max(before, after, phrases)
        if is_member and not is_above(horizontal, size, rules.horizontal):
            vertical = _vertical_share(node, second, levels, floor, rules, grams, work)
            if not is_above(vertical, size, rules.vertical) and not store(
                node, vertical, horizontal, rules, grams, work
            ):
                return False
    return True


@inlined
def _pop(corpus: Layout, rules: Rules, work: Work) -> Node:
    """Make the top node the current pattern. One that only restores windows comes back empty."""
    stack, top = work.stack, (work.used[at.NODES] - 1) * NODE
    low, high, start, gram = stack[top + at.LOW], stack[top + at.HIGH], stack[top + at.START], stack[top + at.GRAM]
    end = work.used[at.ENTRIES] = start + stack[top + at.MATCHES]
    work.pattern[low if low < CENTRE else high] = gram
    folds = gram == rules.phrase and high > _FIRST_PHRASE
    if folds or gram == _UNFOLD:
        for entry in range(start, end):
            fold_phrases(corpus, work.windows, work.phrases, work.entries[entry], high if folds else 0)
    stack[top + at.GRAM] = _UNFOLD
    work.used[at.NODES] -= not folds
    end = start if gram == _UNFOLD else end
    return Node(low, high, start, end, end)


@helper
def _largest(frequent: int, floor: int, grams: Grams, work: Work) -> int:
    """The count of the commonest of the listed grams that makes a member."""
    best = 0
    for index in range(frequent):
        count = tallied(work.listed[index], work)
        if count >= floor or grams.content[work.listed[index]]:
            best = max(best, count)
    return best


@helper
def _grow(node: Node, column: int, levels: int, push: bool, floor: int, rules: Rules, grams: Grams, work: Work) -> int:
    """The horizontal share of one token in a neighbouring column, or `FULL`. With `push` its expansions are stacked."""
    gather(node.start, node.end, column, grams, work)
    frequent = tally(node.end - node.start, FORM, levels, rules.min_frequency, work)
    if push and frequent:
        if work.used[at.NODES] + frequent > work.capacity:
            return FULL
        stack, first = work.stack, work.used[at.NODES] * NODE
        for index in range(frequent):
            gram, top = work.listed[index], first + index * NODE
            stack[top + at.LOW], stack[top + at.HIGH] = min(node.low, column), max(node.high, column)
            stack[top + at.MATCHES], stack[top + at.GRAM], work.cursor[gram] = tallied(gram, work), gram, 1
        if not fill_lists(node, first, first + frequent * NODE, 0, work):
            return FULL
    return _largest(frequent, floor, grams, work)


@inlined
def _grow_phrase(node: Node, push: bool, floor: int, rules: Rules, work: Work) -> int:
    """Like `_grow`, for a second phrase on the right."""
    start, top = work.used[at.ENTRIES], work.used[at.NODES] * NODE
    if start + node.end - node.start >= at.ENTRIES_A_PATTERN * work.capacity or work.used[at.NODES] == work.capacity:
        return FULL
    count = 0
    for entry in range(node.start, node.end):
        work.entries[start + count] = work.entries[entry]
        count += work.phrases[work.entries[entry] + node.high + 1] >= FIRST
    if push and count >= rules.min_frequency:
        stack = work.stack
        stack[top + at.LOW], stack[top + at.HIGH], stack[top + at.GRAM] = node.low, node.high + 1, rules.phrase
        stack[top + at.START], stack[top + at.MATCHES] = start, count
        work.used[at.NODES] += 1
        work.used[at.ENTRIES] += count
    return count if count >= floor else 0


@inlined
def _vertical_share(node: Node, second: int, levels: int, floor: int, rules: Rules, grams: Grams, work: Work) -> int:
    """The largest, or any that prunes the node. `levels` are those of a gram that may still be added."""
    best, size = 0, node.end - node.start
    for column in range(node.low, node.high + 1):
        own = grams.level[work.pattern[column]]
        narrower = CLASS if own == CLASS else min(own, 1)
        if own == PHRASE:
            narrower = levels if second else _ALL
        if column == _FIRST_PHRASE and second:  # which would become the first, and must follow a word
            follows_word = second == column + 1 or grams.level[work.pattern[second - 1]] <= LEXEME
            narrower = 0 if second == node.high or not follows_word else _WORDS if second == column + 1 else levels
        if narrower and not is_above(best, size, rules.vertical):
            gather(node.start, node.end, column, grams, work)
            frequent = tally(size, FORM, narrower, max(best + 1, rules.min_frequency), work)
            best = max(best, _largest(frequent, floor, grams, work))
    return best
