"""Run queries on tokens that are in no index: a learner's text."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from stringnet.corpus.hits import Hits
from stringnet.corpus.query import machine, tree
from stringnet.corpus.query.program import Program
from stringnet.corpus.query.tree import Leaf, Query, Test
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.numeric.arrays import Array

_UNLIMITED = 1 << 62
_NO_TABLES = np.zeros((0, 0), np.int32), np.zeros((0, 0), np.bool_), np.zeros(0, np.int32), np.zeros(0, np.uint8)


class Matcher:
    """Queries whose tests are made of `OneOf`, compiled once. A type is given as its values of the `attributes`."""

    def __init__(self, queries: Iterable[Query], attributes: Sequence[str]) -> None:
        tests: dict[Test, int] = {}
        self._programs = [Program(query, machine.EVERY, tests=tests) for query in queries]
        self._firsts = [sorted(program.leading_tests(1)[0]) for program in self._programs]
        self._attributes, self._tests = attributes, list(tests)
        self._naming: list[dict[str, list[int]]] = [defaultdict(list) for _ in attributes]
        """For each attribute, the tests that name each value."""
        for test, number in tests.items():
            for leaf in tree.leaves(test):
                assert isinstance(leaf, tree.OneOf)
                for value in leaf.values:
                    self._naming[attributes.index(leaf.attribute)][value].append(number)
        self._unnamed = bytes(bool(tree.outcome(test, lambda _: np.False_, np.True_)) for test in tests)
        self._row = lru_cache(maxsize=1 + (1 << 24) // (len(tests) + 200))(self._outcomes)

    def find(self, types: Iterable[Sequence[str]], stream: Array) -> Iterator[tuple[int, Hits]]:
        """Queries' numbers with their hits. In the stream, each type has its place plus `END_TYPES`."""
        rows = [bytes(len(self._tests))] * END_TYPES
        rows += [self._row(*map(_if_named, values, self._naming)) for values in types]
        accepted = np.frombuffer(bytearray().join(rows), np.uint8).reshape(len(rows), len(self._tests)).T.copy()
        tables, present = machine.Tables(accepted, *_NO_TABLES), accepted.max(axis=1).tolist()
        # With sentence ends on each side, as an index has.
        tokens = np.concatenate([[0, 0], stream, [0, 0]], dtype=np.int32)
        for number, (program, firsts) in enumerate(zip(self._programs, self._firsts, strict=True)):
            if any(present[test] for test in firsts):
                starts = np.flatnonzero(accepted[firsts].max(axis=0).take(tokens)).astype(np.int32)
                ends, parts, _ = program.run(tokens, tables, program.work(), starts, _UNLIMITED)
                if ends.max(initial=-1) >= 0:
                    yield number, program.hits(starts - 2, ends - 2, parts - 2)

    def _outcomes(self, *values: str | None) -> bytes:
        def of_leaf(leaf: Leaf) -> np.bool_:
            return np.bool_(
                isinstance(leaf, tree.OneOf) and values[self._attributes.index(leaf.attribute)] in leaf.values
            )

        row = bytearray(self._unnamed)
        for naming, value in zip(self._naming, values, strict=True):
            for test in () if value is None else naming[value]:
                row[test] = bool(tree.outcome(self._tests[test], of_leaf, np.True_))
        return bytes(row)


def _if_named(value: str, naming: dict[str, list[int]]) -> str | None:
    """All values that no test names are alike, which leaves few kinds of token."""
    return value if value in naming else None
