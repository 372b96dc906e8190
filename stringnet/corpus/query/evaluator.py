"""Run a query on a corpus."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from stringnet.corpus.grams import MAX_LENGTH
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import TokenIndex
from stringnet.corpus.query import machine, scanning, tree
from stringnet.corpus.query.program import MAX_MATCH, Program
from stringnet.corpus.query.tree import Query, Structure, Test
from stringnet.errors import UserError
from stringnet.numeric.arrays import Array

Documents = Callable[[Test], Array]
"""For a test of metadata, whether each document passes."""

# The machine may take this many steps for each position of the corpus, and the second number besides. A search is
# given up as soon as it has spent that second number at a rate that would exceed the sum.
_STEPS_A_POSITION, _FREE_STEPS = 24, 50_000_000
# What a driver costs, in tokens scanned: for each posting, each further start before it, each posting that is merged
# into the longest list, and each list.
_POSTING_COST, _START_COST, _MERGE_COST, _LIST_COST = 7, 6, 25, 1_000
_COMMON_TYPES, _MOST_TYPES = 5_000, 50_000  # more than the second are not worth an estimate
_SENTENCE = 15  # tokens before a word in its sentence
_BATCH = 1 << 19


class _Driver(NamedTuple):
    """Posting lists, of which each match has a position from `least` to `most` tokens after its start."""

    cost: float
    lists: Array
    least: int
    most: int
    is_exact: bool
    """Whether all their tokens pass the test."""


def find(
    index: TokenIndex,
    query: Query,
    *,
    parts: Iterable[str] = (),
    documents: Documents | None = None,
    among: Array | None = None,
    longest: int = MAX_MATCH,
) -> Hits:
    """From each start the shortest match, less any that lies inside an earlier one.

    `parts` are the labels to report. `among` says for each document whether a match may start in it.
    """
    program = Program(query, machine.SHORTEST, parts, longest=longest)
    if not program.shortest:
        raise UserError("This query can match nothing at all, and so it matches everywhere. Let it take some token.")
    steps, within = list(_steps(query)), program.within
    is_fixed = program.is_fixed and program.shortest <= min(MAX_LENGTH, longest)
    grams = tuple(step.gram for step in steps if isinstance(step, tree.HasGram))
    if is_fixed and len(grams) == program.shortest and within == Structure.SENTENCE:
        return index.among(index.hits(grams), among)
    search, text, length = _Search(index, program, documents), index.layout, min(program.shortest, scanning.COLUMNS)
    driver, crossing = search.driver(steps), within != Structure.SENTENCE
    is_fixed &= within in (Structure.SENTENCE, Structure.CORPUS) or length == 1
    if not driver:
        if is_fixed:
            return index.among(scanning.scan_for(text, search.slots(), length, crossing=crossing), among)
        return search.run(scanning.scan(text, search.slots(), length, crossing=crossing), among)
    starts = scanning.before(text, driver.lists, driver.least, driver.most, within)
    if not (length == 1 and driver.is_exact and not driver.most):
        starts = scanning.fitting(text, starts, search.slots(), length, crossing=crossing)
    if is_fixed:
        return index.among(scanning.runs_at(text, starts, length, crossing=crossing), among)
    firsts = range(0, len(starts), _BATCH)
    return search.run(((starts[one : one + _BATCH], min(1, (one + _BATCH) / len(starts))) for one in firsts), among)


def find_at(index: TokenIndex, query: Query, starts: Array) -> Hits:
    """The first match from each of these positions, as a regular expression would find it."""
    search = _Search(index, Program(query, machine.EVERY), None)
    return search.program.hits(starts, *search.batch(starts)[:2])


def holds(index: TokenIndex, query: Query, positions: Array) -> Array:
    """Whether the query matches from each of these positions."""
    ends, _, _ = _Search(index, Program(query, machine.EVERY), None).batch(positions)
    return ends >= 0


def preceded(index: TokenIndex, hits: Hits, query: Query) -> Array:
    """Whether the query matches up to each hit's start."""
    return holds(index, tree.Look(query, behind=True), hits.starts)


def followed(index: TokenIndex, hits: Hits, query: Query) -> Array:
    return holds(index, query, hits.ends)


def near(index: TokenIndex, hits: Hits, query: Query, left: int, right: int) -> Array:
    """Whether the query matches within so many tokens before or after each hit, in the same sentence."""
    found = np.zeros(len(hits), np.bool_)
    if left:
        found |= preceded(index, hits, tree.sequence(query, tree.Repeat(tree.ANY, 0, left - 1)))
    if right:
        found |= followed(index, hits, tree.sequence(tree.Repeat(tree.ANY, 0, right - 1), query))
    return found


class _Search:
    def __init__(self, index: TokenIndex, program: Program, documents: Documents | None) -> None:
        self._index, self.program, self._work = index, program, program.work()
        self._budget = _FREE_STEPS + _STEPS_A_POSITION * len(index)
        attributes, types = index.attributes, len(index.lexicon.type_grams)
        codes = [attributes.codes(*pair) for pair in program.compared]
        chosen = [documents(test) for test in program.document_tests] if documents else []
        self._tables = machine.Tables(
            attributes.passing(program.tests).view(np.uint8),
            np.array(codes, np.int32).reshape(len(codes), types),
            np.array(chosen, np.bool_).reshape(len(program.document_tests), len(index.document_starts)),
            index.layout.document_edges,
            index.layout.phrases,
        )

    def slots(self) -> Array:
        """For each type, a bit for each of a match's first tokens that it could be."""
        slots = np.zeros(self._tables.accepted.shape[1], np.uint8)
        for bit, tests in enumerate(self.program.leading_tests(scanning.COLUMNS)):
            slots |= self._passing_any(tests) * np.uint8(1 << bit)
        return slots

    def driver(self, steps: list[Query]) -> _Driver | None:
        """The cheapest, if that is cheaper than a scan."""
        program, text, frequency = self.program, self._index.layout, self._index.lexicon.type_frequency
        choices = {(frozenset(tests), at, at) for at, tests in enumerate(program.leading_tests(scanning.COLUMNS))}
        least, most = 0, 0.0
        for step in steps:
            if (tests := _first_tests(step)) and least < program.longest:
                choices.add(
                    (frozenset(map(program.tests.__getitem__, tests)), least, int(min(most, program.longest - 1)))
                )
            fewest, widest = tree.width(step)
            least, most = least + fewest, most + widest
        best, bound = None, len(self._index)
        passing_each = [self._passing_any(numbers).view(np.bool_) for numbers, _, _ in choices]
        # Types are numbered commonest first, so the first few tell most of the cost.
        floors = [_POSTING_COST * frequency[:_COMMON_TYPES][one[:_COMMON_TYPES]].sum() for one in passing_each]
        for floor, passing, (_, least, most) in sorted(
            zip(floors, passing_each, choices, strict=True), key=itemgetter(0)
        ):
            if floor >= bound or np.count_nonzero(passing) > _MOST_TYPES:
                continue
            types = np.flatnonzero(passing)
            lists = np.unique(text.posting_lists[types])
            sizes = text.posting_bounds[lists + 1] - text.posting_bounds[lists]
            postings, merged = sizes.sum(), sizes.sum() - sizes.max(initial=0)
            slack = min(most - least, _SENTENCE if program.within == Structure.SENTENCE else most)
            cost = postings * (_POSTING_COST + _START_COST * slack) + _MERGE_COST * merged + _LIST_COST * len(lists)
            if cost < bound:
                best, bound = _Driver(cost, lists, least, int(most), postings == frequency[types].sum()), cost
        return best

    def _passing_any(self, tests: Iterable[int]) -> Array:
        return reduce(np.bitwise_or, (self._tables.accepted[test] for test in tests))

    def run(self, batches: Iterable[tuple[Array, float]], among: Array | None) -> Hits:
        """Each batch of starts comes with the share of the search that is done after it."""
        none = np.empty(0, np.int32)
        found, spent = [self.program.hits(none, *self.batch(none)[:2])], 0
        for batch, share in batches:
            starts = self._index.among(Hits.of_length(batch, 1), among).starts
            ends, parts, steps = self.batch(starts, max(_FREE_STEPS, int(self._budget * share)) - spent)
            found.append(self.program.hits(starts, ends, parts))
            spent += steps
        return Hits.joined(found)

    def batch(self, starts: Array, budget: int | None = None) -> tuple[Array, Array, int]:
        starts = np.require(starts, np.int32, ["C", "W"])
        allowed = self._budget if budget is None else budget
        return self.program.run(self._index.layout.tokens, self._tables, self._work, starts, allowed)


def _steps(query: Query) -> Iterator[Query]:
    """What a match goes through in turn. Labels are left out, and so are the bounds of `Within`."""
    match query:
        case tree.Sequence(queries):
            for one in queries:
                yield from _steps(one)
        case tree.Label(_, inner) | tree.Within(_, inner):
            yield from _steps(inner)
        case tree.Repeat(inner, least, most) if least == most:
            for _ in range(least):
                yield from _steps(inner)
        case _:
            yield query


def _first_tests(query: Query) -> list[Test]:
    """Tests of which a match's first token passes one, or none if that is not plain to see."""
    match query:
        case tree.Sequence((inner, *_)) | tree.Label(_, inner) | tree.Within(_, inner):
            return _first_tests(inner)
        case tree.Repeat(inner, least) if least:
            return _first_tests(inner)
        case tree.Alternatives(queries) if all(found := list(map(_first_tests, queries))):
            return [test for tests in found for test in tests]
    return [query] if isinstance(query, Test) else []
