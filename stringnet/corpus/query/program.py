"""A query, compiled to instructions for `machine.py`."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np

from stringnet.corpus.hits import Hits
from stringnet.corpus.query import machine as m
from stringnet.corpus.query import tree
from stringnet.corpus.query.tree import Query, Structure, Test
from stringnet.errors import UserError
from stringnet.numeric.arrays import Array

MAX_INSTRUCTIONS = 2_000
MAX_MATCH = 10_000
"""In tokens."""
_STACK = 1 << 18
_HOME = "<np>"  # a label that no query can give

Key = TypeVar("Key")


class TooCostlyError(UserError):
    def __init__(self) -> None:
        super().__init__(
            "This query would take too long. Name a word in it, or bound its repetitions, as in []{0,5} for []*, "
            "or keep it within a sentence."
        )


def _numbered(numbers: dict[Key, int], key: Key) -> int:
    return numbers.setdefault(key, len(numbers))


class Program:
    """`parts` are the labels that hits report. Programs that share `tests` share one `Tables.accepted`."""

    def __init__(
        self,
        query: Query,
        strategy: int,
        parts: Iterable[str] = (),
        tests: dict[Test, int] | None = None,
        longest: int = MAX_MATCH,
    ) -> None:
        self.strategy, self.parts = strategy, tuple(parts)
        self.tests = {} if tests is None else tests
        self.document_tests: dict[Test, int] = {}
        self.compared: dict[tuple[str, str], int] = {}
        """Attributes, each with the one whose numbering of values it is to have."""
        self.shortest, most = tree.width(query)
        self.longest = int(min(most, longest))
        self.within = max(query.structure, Structure.SENTENCE) if isinstance(query, tree.Within) else Structure.SENTENCE
        """The structure that holds any match."""
        self._labels = {name: number for number, name in enumerate(self.parts)}
        self._read: set[int] = set()
        self._splits = self._home = 0
        self._rows: list[list[int]] = []
        self._compile(query, self.within, 0)
        self._emit(m.MATCH)
        if strategy == m.SHORTEST and most and any(row[0] == m.EDGE for row in self._rows):
            self.shortest = max(self.shortest, 1)  # <s> []* </s> means a sentence, though the loop may be empty
        for row in self._rows:
            if row[0] == m.SAVE:
                row[2] = row[1] in self._read
        self.code = np.array(self._rows, np.int32)

    def work(self) -> m.Work:
        """Fresh buffers, which one search keeps from batch to batch."""
        sizes = 2 * len(self._labels), len(self.code), self._splits * (self.longest + 1), 2
        return m.Work(np.empty(_STACK, np.int64), *(np.zeros(size, np.int64) for size in sizes))

    def run(
        self, tokens: Array, tables: m.Tables, work: m.Work, starts: Array, budget: int
    ) -> tuple[Array, Array, int]:
        """The end of the match from each start or -1, the starts and ends of its parts, and the steps taken."""
        ends, parts = np.empty(len(starts), np.int32), np.empty((2 * len(self.parts), len(starts)), np.int32)
        bounds = self.strategy, self.shortest, self.longest, budget
        steps = m.run(self.code, tokens, tables, work, starts, *bounds, ends, parts)
        if steps == m.TOO_COSTLY:
            raise TooCostlyError
        return ends, parts, steps

    def hits(self, starts: Array, ends: Array, parts: Array) -> Hits:
        """From what `run` returned."""
        found = np.flatnonzero(ends >= 0)
        starts, parts = starts[found], parts[:, found]
        labelled = zip(self.parts, parts[::2], parts[1::2], strict=True)
        spans = {name: Hits(first, np.maximum(end - first, 0)) for name, first, end in labelled}
        return Hits(starts, ends[found] - starts, spans)

    @property
    def is_fixed(self) -> bool:
        """Whether it is a plain row of tests."""
        return all(row[0] == m.TOKEN and row[2] == self.within for row in self._rows[:-1])

    def leading_tests(self, most: int) -> list[set[int]]:
        """For each of a match's first tokens, up to `most`, the tests of which it must pass one."""
        columns: list[set[int]] = []
        places = [0]
        while len(columns) < min(most, self.shortest):
            places = list(self._next_tokens(places))
            columns.append({self._rows[place][1] for place in places})
            places = [place + 1 for place in places]
        return columns

    def _next_tokens(self, places: list[int]) -> Iterator[int]:
        seen = set()
        while places:
            if (place := places.pop()) not in seen:
                seen.add(place)
                operation, a, b, *_ = self._rows[place]
                if operation == m.TOKEN:
                    yield place
                elif operation in (m.SPLIT, m.JUMP, m.LOOK):
                    places += [a // m.WIDTH, b // m.WIDTH][: 1 + (operation == m.SPLIT)]
                elif operation != m.MATCH:  # a FAIL here is the last instruction of a look that is passed over
                    places.append(place + 1)

    @property
    def _here(self) -> int:
        return len(self._rows) * m.WIDTH

    def _emit(self, *values: int) -> list[int]:
        if len(self._rows) == MAX_INSTRUCTIONS:
            raise UserError(f"Written out, this query has over {MAX_INSTRUCTIONS:,} parts. Repeat less, or shorten it.")
        self._rows.append([*values, 0, 0, 0, 0][: m.WIDTH])
        return self._rows[-1]

    def _split(self, looking: int) -> list[int]:
        remembered = self.strategy == m.SHORTEST and not looking
        self._splits += remembered
        return self._emit(m.SPLIT, self._here + m.WIDTH, 0, self._splits - 1 if remembered else -1)

    def _register(self, label: str) -> int:
        self._read.add(register := 2 * _numbered(self._labels, label))
        return register

    def _scope(self, within: Structure) -> int:
        return -1 - self._home if within == Structure.PHRASE else within

    def _compile(self, query: Query, within: Structure, looking: int) -> None:
        """`looking` is 1 in a look ahead, -1 in a look behind, which reads backwards, and otherwise 0."""
        order = looking or 1
        match query:
            case tree.Sequence(queries):
                for one in queries[::order]:
                    self._compile(one, within, looking)
            case tree.Alternatives(queries):
                jumps = []
                for one in queries[:-1]:
                    split = self._split(looking)
                    self._compile(one, within, looking)
                    jumps.append(self._emit(m.JUMP))
                    split[2] = self._here
                self._compile(queries[-1], within, looking)
                for jump in jumps:
                    jump[1] = self._here
            case tree.Repeat():
                self._repeat(query, within, looking)
            case tree.Label(name, inner):
                register = 2 * _numbered(self._labels, name)
                self._emit(m.SAVE, register + (order < 0))
                self._compile(inner, within, looking)
                self._emit(m.SAVE, register + (order > 0))
            case tree.Within(structure, inner):
                if structure == Structure.PHRASE != within:
                    self._home = self._register(_HOME) + (order < 0)
                    self._read.add(self._home)
                    self._emit(m.SAVE, self._home)
                self._compile(inner, min(structure, within), looking)
            case tree.Edge(structure, opens):
                self._emit(m.EDGE, structure, self._scope(within), opens)
            case tree.Look(inner, behind, negated):
                place, look = self._here, self._emit(m.LOOK)
                self._compile(inner, within, -1 if behind else 1)
                self._emit(m.CUT, place)
                if not negated:
                    self._emit(m.JUMP, self._here + 2 * m.WIDTH)
                look[1] = self._here + negated * m.WIDTH
                self._emit(m.FAIL)
            case tree.At(label, test):
                self._emit(m.AT, self._register(label), _numbered(self.tests, test))
            case tree.InDocument(label, test):
                self._emit(m.IN_DOCUMENT, self._register(label), _numbered(self.document_tests, test))
            case tree.Same((one, other), (first, second)):
                rows = _numbered(self.compared, (first, first)), _numbered(self.compared, (second, first))
                self._emit(m.SAME, self._register(one), rows[0], self._register(other), rows[1])
            case _:
                self._emit(m.TOKEN, _numbered(self.tests, query), self._scope(within), order, not looking)

    def _repeat(self, repeat: tree.Repeat, within: Structure, looking: int) -> None:
        for _ in range(repeat.least):
            self._compile(repeat.query, within, looking)
        loop, splits = self._here, []
        for _ in range(1 if repeat.most is None else repeat.most - repeat.least):
            splits.append(self._split(looking))
            self._compile(repeat.query, within, looking)
        if repeat.most is None:
            self._emit(m.JUMP, loop)
        for split in splits:
            split[2] = self._here
            if self.strategy == m.SHORTEST:  # so that a short match is found early, and cuts off the longer ones
                split[1], split[2] = split[2], split[1]
