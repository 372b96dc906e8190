"""The miner's inner loop: every surviving pattern around each of some anchors.

An anchor's occurrences are copied into windows, one row each. A node of the depth-first search is a pattern over
the columns `low` to `high`, with the list of rows that match it. It grows left first and then right, so each
pattern is reached once.

A share counts only if the narrower pattern is frequent enough *itself*, and that pattern can have occurrences which
this one lacks: `put/verb the` is narrower than `[vvd] the`, yet also occurs as a participle. So behind its matching
rows each list carries its *near misses*: rows that fail in one column only, and there by such an ambiguity.

It is all in one file because numba's cache notices changes only to the file of the function that is called.
"""

from typing import NamedTuple

from stringnet.net.arrays import Array
from stringnet.net.compiled import Pointer, helper, kernel, pointer
from stringnet.net.grams import CLASS, FORM, LEXEME, MAX_LENGTH, TAG
from stringnet.net.options import SHARE_PARTS

CENTRE = MAX_LENGTH - 1
DOCUMENT = 2 * CENTRE + 1
WIDTH = DOCUMENT + 1
"""A window is 15 types and a document number: one cache line. A list entry is the offset of its row in the flat
windows; a near miss adds the column in which it fails."""

# Fields of a node that waits on the stack. Its witness is a narrower gram that is likely to prune it.
START, MATCHES, MISSES, LOW, HIGH, GRAM, WITNESS, WITNESS_COLUMN, NODE = range(9)
# Fields of a survivor, after its grams.
FREQUENCY, DOCUMENTS, VERTICAL, HORIZONTAL, SURVIVOR = range(MAX_LENGTH, MAX_LENGTH + 5)
# How much of each buffer is in use.
PATTERNS, READINGS, NODES, ENTRIES, STAMP = range(5)
ENTRIES_A_PATTERN = 16
"""The buffers' sizes go together: for each pattern there is room for so many entries, a node and a reading."""


class Rules(NamedTuple):
    min_frequency: int
    function_frequency: int
    max_length: int
    vertical: int
    horizontal: int


class Source(NamedTuple):
    tokens: Array
    postings: Array
    posting_bounds: Array
    homes: Array
    home_bounds: Array
    document_starts: Array


class Grams(NamedTuple):
    """Arrays of the lexicon, or in the helpers pointers to them; likewise `Work`."""

    of_type: Pointer
    level: Pointer
    content: Pointer
    word_class: Pointer
    usual: Pointer
    ambiguous: Pointer
    rival_bounds: Pointer
    rivals: Pointer


class Work(NamedTuple):
    windows: Pointer
    entries: Pointer
    stack: Pointer
    survivors: Pointer
    readings: Pointer
    """Rows of pattern, slot, lexeme and tag, where a form is mostly read otherwise than is usual in the corpus."""
    used: Pointer
    pattern: Pointer
    seen: Pointer
    """For each document, the stamp of the last survivor that was found in it."""
    touched: Pointer
    # One cell a gram; all zero between uses.
    counts: Pointer
    extra: Pointer
    cursor: Pointer
    capacity: int


@kernel
def mine_anchors(anchors: Array, ends: Array, source: Source, rules: Rules, g: Grams, w: Work) -> int:
    """Mine anchors in turn until a buffer is full, noting where each one's survivors end. Returns how many are done."""
    grams = Grams(
        pointer(g[0]), pointer(g[1]), pointer(g[2]), pointer(g[3]),
        pointer(g[4]), pointer(g[5]), pointer(g[6]), pointer(g[7]),
    )  # fmt: skip
    work = Work(
        pointer(w[0]), pointer(w[1]), pointer(w[2]), pointer(w[3]), pointer(w[4]), pointer(w[5]),
        pointer(w[6]), pointer(w[7]), pointer(w[8]), pointer(w[9]), pointer(w[10]), pointer(w[11]), w.capacity,
    )  # fmt: skip
    work.used[PATTERNS] = work.used[READINGS] = 0
    for number in range(len(anchors)):
        # Stopping early is cheaper than mining an anchor again for want of room.
        if 4 * work.used[PATTERNS] > work.capacity:
            return number
        if not (_plant(anchors[number], source, grams, work) and _search(rules, grams, work)):
            return number
        ends[number] = work.used[PATTERNS]
    return len(anchors)


@helper
def _plant(anchor: int, source: Source, grams: Grams, work: Work) -> bool:
    """Copy the anchor's windows and push the root. Entry 0 is left free, as the place for what no list wants."""
    tokens, starts, node = pointer(source.tokens), source.document_starts, work.stack
    rows = 0
    for field in (MATCHES, MISSES):
        before = rows
        for home in source.homes[source.home_bounds[anchor] : source.home_bounds[anchor + 1]]:
            if field == MISSES and (grams.level[anchor] == FORM or home == anchor):
                continue
            document = 0
            for position in source.postings[source.posting_bounds[home] : source.posting_bounds[home + 1]]:
                kind = tokens[position]
                wanted = field == MATCHES and grams.of_type[4 * kind + grams.level[anchor]] == anchor
                for index in range(grams.rival_bounds[kind], grams.rival_bounds[kind + 1] if field == MISSES else 0):
                    wanted |= grams.rivals[index] == anchor
                if not wanted:
                    continue
                if rows + 1 >= work.capacity:
                    return False
                step = 1
                while step:  # gallop on to the position's document
                    ahead = document + step < len(starts) and starts[document + step] <= position
                    document, step = (document + step, 2 * step) if ahead else (document, step // 2)
                for column in range(DOCUMENT):
                    work.windows[rows * WIDTH + column] = tokens[position - CENTRE + column]
                work.windows[rows * WIDTH + DOCUMENT] = document
                work.entries[rows + 1] = rows * WIDTH + (CENTRE if field == MISSES else 0)
                rows += 1
        node[field] = rows - before
    node[START], node[LOW], node[HIGH], node[GRAM], node[WITNESS] = 1, CENTRE, CENTRE, anchor, 0
    work.used[NODES] = 1
    return True


@helper
def _search(rules: Rules, grams: Grams, work: Work) -> bool:
    stack, used = work.stack, work.used
    floor = rules.min_frequency if grams.content[stack[GRAM]] else rules.function_frequency
    while used[NODES]:
        used[NODES] -= 1
        node = used[NODES] * NODE
        start, size, low, high = stack[node + START], stack[node + MATCHES], stack[node + LOW], stack[node + HIGH]
        end = start + size
        last = used[ENTRIES] = end + stack[node + MISSES]
        work.pattern[high if high > CENTRE else low] = stack[node + GRAM]
        if rules.vertical < SHARE_PARTS and _has_frozen_slot(start, end, low, high, grams, work):
            continue
        if 4 * (last - end) > size:
            last = _trim_misses(start, end, last, grams, work)

        # Most nodes are pruned vertically, and for the same reason as the node that they grew from.
        witness, column = stack[node + WITNESS], stack[node + WITNESS_COLUMN]
        vertical = _count_gram(start, end, column, witness, grams, work) if witness else 0
        if vertical < rules.function_frequency and not grams.content[witness]:
            vertical *= vertical >= floor and column != CENTRE
        if vertical < rules.min_frequency or vertical * SHARE_PARTS <= rules.vertical * size:
            vertical, witness, column = _vertical_share(start, end, last, low, high, rules, grams, work)
        survives = low < high and vertical * SHARE_PARTS <= rules.vertical * size

        horizontal = 0
        for side in range(0 if high - low + 1 == rules.max_length else 2 if high == CENTRE or survives else 1):
            if side and high > CENTRE:
                share = _neighbour_share(start, end, low - 1, floor, rules, grams, work)
            else:
                waiting = used[NODES]
                share = _grow(start, end, last, low - side, high + 1 - side, floor, rules, grams, work)
                if share < 0:
                    return False
                for child in range(waiting * NODE, used[NODES] * NODE, NODE):
                    if stack[child + WITNESS] == 0 and vertical * SHARE_PARTS > rules.vertical * size:
                        stack[child + WITNESS], stack[child + WITNESS_COLUMN] = witness, column
            horizontal = max(horizontal, share)
            survives &= horizontal * SHARE_PARTS <= rules.horizontal * size
        if survives and not _emit(start, end, low, high, vertical, horizontal, grams, work):
            return False
    return True


@helper
def _gram(entry: int, column: int, level: int, grams: Grams, work: Work) -> int:
    return grams.of_type[4 * work.windows[work.entries[entry] + column] + level]


@helper
def _count_gram(start: int, end: int, column: int, gram: int, grams: Grams, work: Work) -> int:
    level, count = grams.level[gram], 0
    for entry in range(start, end):
        count += _gram(entry, column, level, grams, work) == gram
    return count


@helper
def _tally(start: int, end: int, column: int, level: int, distinct: int, grams: Grams, work: Work) -> int:
    """Count a column's grams of one level, listing them in `touched` from `distinct` on. The caller clears."""
    counts, touched = work.counts, work.touched
    for entry in range(start, end):
        gram = _gram(entry, column, level, grams, work)
        count = counts[gram]
        touched[distinct] = gram
        distinct += count == 0
        counts[gram] = count + 1
    return distinct


@helper
def _has_frozen_slot(start: int, end: int, low: int, high: int, grams: Grams, work: Work) -> bool:
    """Whether a vertical share is 100%. It then is in every longer pattern too, so the whole branch is pruned."""
    for column in range(low, high + 1):
        own = grams.level[work.pattern[column]]
        for level in range(CLASS if own == CLASS else min(own, 1)):
            first, entry = _gram(start, column, level, grams, work), end - 1
            while entry > start and _gram(entry, column, level, grams, work) == first:
                entry -= 1
            if first and entry == start:
                return True
    return False


@helper
def _neighbour_share(start: int, end: int, column: int, floor: int, rules: Rules, grams: Grams, work: Work) -> int:
    """The most rows that one frequent enough gram in a neighbouring column accounts for."""
    best = 0
    for level in (CLASS, TAG, LEXEME, FORM):
        # No word is commoner than its class, so words matter only where they alone clear a lower floor.
        if level == LEXEME and (best or floor == rules.min_frequency):
            break
        for index in range(_tally(start, end, column, level, 0, grams, work)):
            gram = work.touched[index]
            count = work.counts[gram]
            work.counts[gram] = 0
            if gram and count >= (rules.min_frequency if grams.content[gram] else floor):
                best = max(best, count)
    return best


@helper
def _grow(
    start: int, end: int, last: int, low: int, high: int, floor: int, rules: Rules, grams: Grams, work: Work
) -> int:
    """Push the patterns over `low` to `high`. Returns the new column's share, or -1 if a buffer is too small."""
    counts, extra, cursor, stack, used = work.counts, work.extra, work.cursor, work.stack, work.used
    column = high if high > CENTRE else low
    distinct = 0
    for level in (CLASS, TAG, LEXEME, FORM):
        distinct = _tally(start, end, column, level, distinct, grams, work)
    if used[NODES] + distinct > work.capacity:
        return -1

    # Keep the frequent grams at the front, and note in `extra` which narrower gram prunes each.
    best = frequent = 0
    for index in range(distinct):
        gram = work.touched[index]
        if counts[gram] < rules.min_frequency or gram == 0:
            counts[gram] = 0
            continue
        work.touched[frequent] = gram
        frequent += 1
        if counts[gram] >= floor or grams.content[gram]:
            best = max(best, counts[gram])
            for level in range(LEXEME if grams.level[gram] == FORM else CLASS, CLASS + (grams.level[gram] < CLASS)):
                broader = grams.word_class[gram] if level == CLASS else grams.usual[3 * gram + level]
                certain = not grams.ambiguous[gram] or (level == CLASS and grams.level[gram] == FORM)
                if broader and certain and counts[gram] * SHARE_PARTS > rules.vertical * counts[broader]:
                    extra[broader] = gram if counts[gram] > counts[extra[broader]] else extra[broader]

    content_anchor = grams.content[work.pattern[CENTRE]]
    first = top = used[NODES] * NODE
    levels = ambiguous = 0
    for index in range(frequent):
        gram = work.touched[index]
        witness, count = extra[gram], counts[gram]
        extra[gram] = 0
        ambiguous |= grams.ambiguous[gram]
        # These belong to another anchor.
        if grams.level[gram] <= LEXEME and (
            (column < CENTRE and (grams.content[gram] or not content_anchor))
            or (grams.content[gram] and not content_anchor)
        ):
            continue
        if count >= floor and counts[witness] < count:
            stack[top + MATCHES], stack[top + GRAM], stack[top + LOW], stack[top + HIGH] = count, gram, low, high
            stack[top + WITNESS], stack[top + WITNESS_COLUMN] = witness, column
            cursor[gram] = 1
            levels |= 1 << grams.level[gram]
            top += NODE

    fresh = end if ambiguous else start  # the rows that may be new near misses
    if levels:
        _deal_misses(start, fresh, end, last, column, False, grams, work)
    free = used[ENTRIES]
    for node in range(first, top, NODE):
        gram = stack[node + GRAM]
        stack[node + START], stack[node + MISSES] = free, cursor[gram] - 1
        cursor[gram] = free
        free += stack[node + MATCHES] + stack[node + MISSES]
    if free > ENTRIES_A_PATTERN * work.capacity:
        return -1
    for level in range(CLASS + 1):
        for entry in range(start, end if levels >> level & 1 else start):
            _deal(_gram(entry, column, level, grams, work), work.entries[entry], True, work)
    if levels:
        _deal_misses(start, fresh, end, last, column, True, grams, work)
    used[NODES], used[ENTRIES] = top // NODE, free
    for index in range(frequent):
        counts[work.touched[index]] = cursor[work.touched[index]] = 0
    return best


@helper
def _deal(gram: int, entry: int, write: bool, work: Work) -> None:
    """Step the cursor of a gram's list, if it has one. No branch: which grams have lists is unpredictable."""
    place = work.cursor[gram]
    work.entries[place * write] = entry
    work.cursor[gram] = place + (place > 0)


@helper
def _deal_misses(
    start: int, fresh: int, end: int, last: int, column: int, write: bool, grams: Grams, work: Work
) -> None:
    """Count, or else write, the near misses of the patterns being pushed: inherited ones, and new ones in `column`."""
    for entry in range(end, last):
        kind = work.windows[(work.entries[entry] & -WIDTH) + column]
        for level in range(CLASS + 1):
            _deal(grams.of_type[4 * kind + level], work.entries[entry], write, work)
    for entry in range(start, fresh):
        kind = work.windows[work.entries[entry] + column]
        for index in range(grams.rival_bounds[kind], grams.rival_bounds[kind + 1]):
            rival = grams.rivals[index]
            if work.counts[grams.of_type[4 * kind + (TAG if grams.level[rival] == CLASS else FORM)]]:
                _deal(rival, work.entries[entry] + column, write, work)


@helper
def _trim_misses(start: int, end: int, last: int, grams: Grams, work: Work) -> int:
    """Drop the near misses whose narrower gram no longer occurs in the rows. Returns where the rest end."""
    columns = 0
    for entry in range(end, last):
        columns |= 1 << (work.entries[entry] & WIDTH - 1)
    for column in range(DOCUMENT):
        if columns >> column & 1:
            level = TAG if grams.level[work.pattern[column]] == CLASS else FORM
            distinct = _tally(start, end, column, level, 0, grams, work)
            before, last = last, end
            for entry in range(end, before):
                work.entries[last] = work.entries[entry]
                elsewhere = work.entries[entry] & WIDTH - 1 != column
                last += elsewhere or work.counts[_gram(entry, 0, level, grams, work)] > 0
            for index in range(distinct):
                work.counts[work.touched[index]] = 0
    return last


@helper
def _vertical_share(
    start: int, end: int, last: int, low: int, high: int, rules: Rules, grams: Grams, work: Work
) -> tuple[int, int, int]:
    """The most rows that one frequent enough narrower pattern has, its gram and column. Stops once that prunes."""
    pattern, counts, extra = work.pattern, work.counts, work.extra
    content_grams = 0
    for column in range(low, high + 1):
        content_grams += grams.content[pattern[column]]
    best = witness = place = 0
    for column in range(high, low - 1, -1):
        own = grams.level[pattern[column]]
        has_content = content_grams > grams.content[pattern[column]]
        for level in range(CLASS if own == CLASS else min(own, 1)):
            distinct = _tally(start, end, column, level, 0, grams, work)
            for entry in range(end, last if own < CLASS or level == TAG else end):
                if work.entries[entry] & WIDTH - 1 == column:
                    gram = _gram(entry, 0, level, grams, work)
                    extra[gram] += counts[gram] > 0
            for index in range(distinct):
                gram = work.touched[index]
                if counts[gram] > best and counts[gram] + extra[gram] >= rules.min_frequency and gram:
                    floor = rules.min_frequency if has_content or grams.content[gram] else rules.function_frequency
                    if counts[gram] + extra[gram] >= floor:
                        best, witness, place = counts[gram], gram, column
                counts[gram] = extra[gram] = 0
        if best * SHARE_PARTS > rules.vertical * (end - start):
            break
    return best, witness, place


@helper
def _majority(start: int, end: int, column: int, level: int, form: int, grams: Grams, work: Work) -> int:
    """The lexeme or tag that over half of the rows have in a column, or 0."""
    winner = grams.usual[3 * form + level]
    if winner and 2 * _count_gram(start, end, column, winner, grams, work) > end - start:
        return winner
    winner = 0
    for index in range(_tally(start, end, column, level, 0, grams, work)):
        if 2 * work.counts[work.touched[index]] > end - start:
            winner = work.touched[index]
        work.counts[work.touched[index]] = 0
    return winner


@helper
def _emit(start: int, end: int, low: int, high: int, vertical: int, horizontal: int, grams: Grams, work: Work) -> bool:
    used, survivors, readings = work.used, work.survivors, work.readings
    if used[PATTERNS] == work.capacity or used[READINGS] + MAX_LENGTH > work.capacity:
        return False
    out = used[PATTERNS] * SURVIVOR
    for slot in range(MAX_LENGTH):
        gram = survivors[out + slot] = work.pattern[low + slot] if low + slot <= high else 0
        if grams.ambiguous[gram] and grams.level[gram] == FORM:
            row, unusual = 4 * used[READINGS], False
            readings[row], readings[row + 1] = used[PATTERNS], slot
            for level in range(LEXEME, TAG + 1):
                readings[row + 1 + level] = _majority(start, end, low + slot, level, gram, grams, work)
                unusual |= readings[row + 1 + level] != grams.usual[3 * gram + level]
            used[READINGS] += unusual
    stamp = used[STAMP] = used[STAMP] + 1
    documents = 0
    for entry in range(start, end):
        document = work.windows[work.entries[entry] + DOCUMENT]
        documents += work.seen[document] != stamp
        work.seen[document] = stamp
    survivors[out + FREQUENCY], survivors[out + DOCUMENTS] = end - start, documents
    survivors[out + VERTICAL], survivors[out + HORIZONTAL] = vertical, horizontal
    used[PATTERNS] += 1
    return True
