"""The miner's inner loop: every surviving pattern around one anchor.

The anchor's occurrences are copied into windows, one row each. A node of the depth-first search is a pattern over
the columns `low` to `high`, with the list of rows that match it. It grows left first and then right, so each
pattern is reached once.

A share counts only if the narrower pattern is frequent enough *itself*, and that pattern can have occurrences which
this one lacks: `put/verb the` is narrower than `[vvd] the`, yet also occurs as a participle. So behind its matching
rows each list carries its *near misses*: rows that fail in one column only, and there by such an ambiguity.
"""

from typing import NamedTuple

from stringnet.net.arrays import Array
from stringnet.net.compiled import kernel
from stringnet.net.grams import CLASS, FORM, LEXEME, MAX_LENGTH, TAG
from stringnet.net.options import SHARE_PARTS

CENTRE = MAX_LENGTH - 1
DOCUMENT = 2 * CENTRE + 1
WIDTH = DOCUMENT + 1
"""A window is 15 types and a document number: one cache line. A list entry is the offset of its row in the flat
windows; a near miss adds the column in which it fails."""

# Columns of the stack of nodes that wait for their turn.
START, MATCHES, MISSES, LOW, HIGH, COLUMN, GRAM, FREE = range(8)
# Columns of the output, after the grams.
FREQUENCY, DOCUMENTS, VERTICAL, HORIZONTAL = range(MAX_LENGTH, MAX_LENGTH + 4)
# Cells of `Work.used`.
PATTERNS, READINGS, NODES, ENTRIES = range(4)


class Rules(NamedTuple):
    min_frequency: int
    function_frequency: int
    max_length: int
    vertical: int
    horizontal: int


class Grams(NamedTuple):
    of_type: Array
    level: Array
    content: Array
    usual: Array
    ambiguous: Array
    rival_bounds: Array
    rivals: Array


class Work(NamedTuple):
    entries: Array
    stack: Array
    patterns: Array
    readings: Array
    """Rows of pattern, slot, lexeme and tag, where a form is mostly read otherwise than is usual in the corpus."""
    used: Array
    pattern: Array
    # One cell a gram; all zero between uses.
    counts: Array
    extra: Array
    child: Array
    touched: Array


@kernel
def copy_windows(tokens: Array, positions: Array, documents: Array, windows: Array) -> None:
    for row in range(len(positions)):
        for column in range(DOCUMENT):
            windows[row * WIDTH + column] = tokens[positions[row] - CENTRE + column]
        windows[row * WIDTH + DOCUMENT] = documents[row]


@kernel
def mine_anchor(anchor: int, windows: Array, matches: int, misses: int, rules: Rules, grams: Grams, work: Work) -> bool:
    """Append the anchor's survivors to `work.patterns`. False means that a buffer was too small."""
    entries, stack, pattern, used = work.entries, work.stack, work.pattern, work.used
    if matches + misses > len(entries):
        return False
    for row in range(matches + misses):
        entries[row] = row * WIDTH + (CENTRE if row >= matches else 0)
    root = stack[0]
    root[START], root[MATCHES], root[MISSES], root[FREE] = 0, matches, misses, matches + misses
    root[LOW], root[HIGH], root[COLUMN], root[GRAM] = CENTRE, CENTRE, CENTRE, anchor
    used[NODES] = 1
    floor = rules.min_frequency if grams.content[anchor] else rules.function_frequency

    while used[NODES]:
        used[NODES] -= 1
        node = stack[used[NODES]]
        start, size, low, high = node[START], node[MATCHES], node[LOW], node[HIGH]
        pattern[node[COLUMN]] = node[GRAM]
        used[ENTRIES] = node[FREE]
        rows = entries[start : start + size]
        if rules.vertical < SHARE_PARTS and _has_frozen_slot(windows, rows, low, high, grams, pattern):
            continue
        near = entries[start + size : start + size + node[MISSES]]
        if 4 * len(near) > size:
            near = near[: _trim_misses(windows, rows, near, grams, work)]

        horizontal = 0
        if high - low + 1 < rules.max_length:
            for side in range(2 if high == CENTRE else 1):
                column = low - 1 if side else high + 1
                share = _grow(windows, rows, near, low, high, column, floor, rules, grams, work)
                if share < 0:
                    return False
                horizontal = max(horizontal, share)
            if high > CENTRE and horizontal * SHARE_PARTS <= rules.horizontal * size:
                horizontal = max(horizontal, _neighbour_share(windows, rows, low - 1, floor, rules, grams, work))
        if low == high or horizontal * SHARE_PARTS > rules.horizontal * size:
            continue
        vertical = _vertical_share(windows, rows, near, low, high, rules, grams, work)
        if vertical * SHARE_PARTS > rules.vertical * size:
            continue
        if not _emit(windows, rows, low, high, vertical, horizontal, grams, work):
            return False
    return True


@kernel
def _has_frozen_slot(windows: Array, rows: Array, low: int, high: int, grams: Grams, pattern: Array) -> bool:
    """Whether a vertical share is 100%. It then is in every longer pattern too, so the whole branch is pruned."""
    of_type = grams.of_type
    for column in range(low, high + 1):
        own = grams.level[pattern[column]]
        for level in range(3 if own == CLASS else min(own, 1)):
            first = of_type[windows[rows[0] + column], level]
            same = 1
            while same < len(rows) and of_type[windows[rows[same] + column], level] == first:
                same += 1
            if first and same == len(rows):
                return True
    return False


@kernel
def _tally(windows: Array, rows: Array, column: int, first: int, last: int, grams: Grams, work: Work) -> int:
    """Count a column's grams of the levels `first` to `last`, and list them in `work.touched`. The caller clears."""
    of_type, counts, touched = grams.of_type, work.counts, work.touched
    distinct = 0
    for row in rows:
        kind = windows[row + column]
        for level in range(first, last + 1):
            gram = of_type[kind, level]
            touched[distinct] = gram
            distinct += counts[gram] == 0
            counts[gram] += 1
    return distinct


@kernel
def _neighbour_share(
    windows: Array, rows: Array, column: int, floor: int, rules: Rules, grams: Grams, work: Work
) -> int:
    """The most rows that one frequent enough gram in a neighbouring column accounts for."""
    # No word is commoner than its class, so words matter only where they alone clear a lower floor.
    for first, last in ((TAG, CLASS), (FORM, LEXEME)):
        best = 0
        for gram in work.touched[: _tally(windows, rows, column, first, last, grams, work)]:
            count = work.counts[gram]
            work.counts[gram] = 0
            if gram and count >= (rules.min_frequency if grams.content[gram] else floor):
                best = max(best, count)
        if best or floor == rules.min_frequency:
            break
    return best


@kernel
def _grow(
    windows: Array,
    rows: Array,
    near: Array,
    low: int,
    high: int,
    column: int,
    floor: int,
    rules: Rules,
    grams: Grams,
    work: Work,
) -> int:
    """Push the patterns that are longer by `column`. Returns that column's share, or -1 if a buffer is too small."""
    counts, child, stack, used = work.counts, work.child, work.stack, work.used
    content_anchor = grams.content[work.pattern[CENTRE]]
    distinct = _tally(windows, rows, column, FORM, CLASS, grams, work)
    if used[NODES] + distinct > len(stack):
        return -1
    first = top = used[NODES]
    best = 0
    for gram in work.touched[:distinct]:
        count = counts[gram]
        if gram == 0 or count < (rules.min_frequency if grams.content[gram] else floor):
            continue
        best = max(best, count)
        # Leave out the patterns that belong to another anchor.
        if grams.content[gram] and (column < CENTRE or not content_anchor):
            continue
        if grams.level[gram] <= LEXEME and column < CENTRE and not content_anchor:
            continue
        node = stack[top]
        node[MATCHES], node[MISSES], node[COLUMN], node[GRAM] = count, 0, column, gram
        node[LOW], node[HIGH] = min(low, column), max(high, column)
        top += 1
        child[gram] = top

    if top > first:
        _deal_misses(windows, rows, near, column, False, rules, grams, work)
        free = used[ENTRIES]
        for number in range(first, top):
            stack[number, START] = stack[number, FREE] = free
            free += stack[number, MATCHES] + stack[number, MISSES]
        if free > len(work.entries):
            return -1
        # Until the lists are full, FREE is where each one's next entry goes.
        for row in rows:
            kind = windows[row + column]
            for level in range(4):
                number = child[grams.of_type[kind, level]]
                if number:
                    work.entries[stack[number - 1, FREE]] = row
                    stack[number - 1, FREE] += 1
        _deal_misses(windows, rows, near, column, True, rules, grams, work)
        used[NODES], used[ENTRIES] = top, free
    for gram in work.touched[:distinct]:
        counts[gram] = child[gram] = 0
    return best


@kernel
def _deal_misses(
    windows: Array, rows: Array, near: Array, column: int, write: bool, rules: Rules, grams: Grams, work: Work
) -> None:
    """Count, or else write, the near misses of the patterns being pushed: inherited ones, and new ones in `column`."""
    for entry in near:
        kind = windows[entry - entry % WIDTH + column]
        for level in range(4):
            _add_miss(work.child[grams.of_type[kind, level]], entry, write, work)
    for row in rows:
        kind = windows[row + column]
        for index in range(grams.rival_bounds[kind], grams.rival_bounds[kind + 1]):
            rival = grams.rivals[index]
            shared = grams.of_type[kind, TAG if grams.level[rival] == CLASS else FORM]
            if work.counts[shared] >= rules.min_frequency:
                _add_miss(work.child[rival], row + column, write, work)


@kernel
def _add_miss(number: int, entry: int, write: bool, work: Work) -> None:
    if number and write:
        work.entries[work.stack[number - 1, FREE]] = entry
        work.stack[number - 1, FREE] += 1
    elif number:
        work.stack[number - 1, MISSES] += 1


@kernel
def _trim_misses(windows: Array, rows: Array, near: Array, grams: Grams, work: Work) -> int:
    """Move to the front the near misses whose narrower gram still occurs in the rows, and say how many they are."""
    columns = 0
    for entry in near:
        columns |= 1 << entry % WIDTH
    kept = len(near)
    for column in range(DOCUMENT):
        if columns >> column & 1:
            level = TAG if grams.level[work.pattern[column]] == CLASS else FORM
            distinct = _tally(windows, rows, column, level, level, grams, work)
            before, kept = kept, 0
            for entry in near[:before]:
                if entry % WIDTH != column or work.counts[grams.of_type[windows[entry], level]]:
                    near[kept] = entry
                    kept += 1
            for gram in work.touched[:distinct]:
                work.counts[gram] = 0
    return kept


@kernel
def _vertical_share(
    windows: Array, rows: Array, near: Array, low: int, high: int, rules: Rules, grams: Grams, work: Work
) -> int:
    """The most rows that one frequent enough narrower pattern accounts for. Stops once that is enough to prune."""
    pattern, counts, extra = work.pattern, work.counts, work.extra
    content_grams = 0
    for column in range(low, high + 1):
        content_grams += grams.content[pattern[column]]
    best = 0
    # Classes first: they are the likeliest to prune.
    for own in (CLASS, TAG, LEXEME):
        for column in range(low, high + 1):
            if grams.level[pattern[column]] != own:
                continue
            distinct = _tally(windows, rows, column, FORM, TAG if own == CLASS else FORM, grams, work)
            for entry in near:
                if entry % WIDTH == column:
                    gram = grams.of_type[windows[entry], TAG if own == CLASS else FORM]
                    extra[gram] += counts[gram] > 0
            has_content = content_grams > grams.content[pattern[column]]
            for gram in work.touched[:distinct]:
                if counts[gram] > best and gram:
                    floor = rules.min_frequency if has_content or grams.content[gram] else rules.function_frequency
                    if counts[gram] + extra[gram] >= floor:
                        best = counts[gram]
                counts[gram] = extra[gram] = 0
            if best * SHARE_PARTS > rules.vertical * len(rows):
                return best
    return best


@kernel
def _majority(windows: Array, rows: Array, column: int, level: int, grams: Grams, work: Work) -> int:
    winner = 0
    for gram in work.touched[: _tally(windows, rows, column, level, level, grams, work)]:
        if 2 * work.counts[gram] > len(rows):
            winner = gram
        work.counts[gram] = 0
    return winner


@kernel
def _emit(
    windows: Array, rows: Array, low: int, high: int, vertical: int, horizontal: int, grams: Grams, work: Work
) -> bool:
    used = work.used
    if used[PATTERNS] == len(work.patterns) or used[READINGS] + MAX_LENGTH > len(work.readings):
        return False
    out = work.patterns[used[PATTERNS]]
    for slot in range(MAX_LENGTH):
        gram = work.pattern[low + slot] if low + slot <= high else 0
        out[slot] = gram
        if grams.ambiguous[gram]:
            lexeme = _majority(windows, rows, low + slot, LEXEME, grams, work)
            tag = _majority(windows, rows, low + slot, TAG, grams, work)
            if lexeme != grams.usual[gram, LEXEME] or tag != grams.usual[gram, TAG]:
                reading = work.readings[used[READINGS]]
                reading[0], reading[1], reading[2], reading[3] = used[PATTERNS], slot, lexeme, tag
                used[READINGS] += 1
    documents, last = 0, -1
    for row in rows:
        documents += windows[row + DOCUMENT] != last
        last = windows[row + DOCUMENT]
    out[FREQUENCY], out[DOCUMENTS], out[VERTICAL], out[HORIZONTAL] = len(rows), documents, vertical, horizontal
    used[PATTERNS] += 1
    return True
