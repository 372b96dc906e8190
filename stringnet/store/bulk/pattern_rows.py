"""A net's patterns as rows: each holds a block of one anchor's patterns, column by column.

A pattern's number is its anchor's `first`, plus the block's `skip`, plus its place in the block. So shards write
their blocks without knowing of each other, and the numbers do not depend on how the work was cut.
"""

import contextlib
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from django.db import connection

from stringnet.corpus.grams import MAX_LENGTH
from stringnet.net.mining.miner import Mined
from stringnet.net.table import COLUMNS
from stringnet.numeric.arrays import Array
from stringnet.store.bulk import copying
from stringnet.store.bulk.copying import bigint, integer
from stringnet.store.bulk.tables import execute, table
from stringnet.store.models import Net

BLOCK = 512  # the SQL views rely on this
_PATTERNS_A_READ = 1 << 18


def write(net: Net, anchors: Iterable[Mined]) -> int:
    """Store the patterns, and say how many they were."""
    total = 0

    def rows() -> Iterator[list[bytes]]:
        nonlocal total
        for mined in anchors:
            total += len(mined.grams)
            for skip in range(0, len(mined.grams), BLOCK):
                grams, *measures = (getattr(mined, column)[skip : skip + BLOCK] for column in COLUMNS)
                first, end = np.searchsorted(mined.readings[:, 0], [skip, skip + BLOCK])
                yield [
                    bigint(net.pk),
                    *map(integer, (mined.anchor, skip, len(grams))),
                    *map(copying.array, (grams.T, *measures)),
                    mined.readings[first:end].astype("<i4").tobytes(),
                ]

    copying.copy_in(table(net, "patterns"), rows())
    return total


def number_anchors(net: Net) -> None:
    execute(
        f"""
        INSERT INTO {table(net, "anchors")}
        SELECT net_id, anchor, sum(sum(size)) OVER (ORDER BY anchor) - sum(size), sum(size)
        FROM {table(net, "patterns")} GROUP BY net_id, anchor ORDER BY anchor
        """
    )


def _blocks(net: Net, columns: str, first: int, end: int) -> Iterator[list[memoryview]]:
    """Columns of the blocks that start at the numbers `first` to `end`, after the anchor's first and the skip."""
    return copying.copy_out(
        f"""
        SELECT a.first, b.skip, {columns}
        FROM {table(net, "anchors")} a, LATERAL (
            SELECT * FROM {table(net, "patterns")}
            WHERE anchor = a.anchor AND skip >= %s - a.first AND skip < %s - a.first OFFSET 0
        ) b
        WHERE a.first < %s AND a.first + a.size > %s
        """,
        [first, end, end, first],
    )


def read_into(net: Net, arrays: Mapping[str, Array], threads: int) -> None:
    """Most of the work is Postgres's, so several connections speed it up."""

    def read(firsts: range) -> None:
        with contextlib.closing(connection):
            for first in firsts:
                for block in _blocks(net, ", ".join(COLUMNS), first, first + _PATTERNS_A_READ):
                    _unpack(block, arrays)

    firsts = range(0, net.all_patterns, _PATTERNS_A_READ)
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(read, (firsts[thread::threads] for thread in range(threads))))


def _unpack(block: list[memoryview], arrays: Mapping[str, Array]) -> None:
    anchor_first, skip, *fields = block
    start = copying.read_integer(anchor_first) + copying.read_integer(skip)
    for column, field in zip(COLUMNS, fields, strict=True):
        values = copying.read_array(field, arrays[column].dtype)
        if column == "grams":
            values = values.reshape(MAX_LENGTH, -1).T
        arrays[column][start : start + len(values)] = values


def read_readings(net: Net, first: int, end: int) -> Array:
    """The miner's readings for the patterns `first` to `end`, by their numbers in the net."""
    parts = [np.empty((0, 4), np.int32)]
    for anchor_first, _, field in _blocks(net, "readings", first - BLOCK, end):
        readings = np.frombuffer(field, "<i4").reshape(-1, 4).astype(np.int32)
        readings[:, 0] += copying.read_integer(anchor_first)
        parts.append(readings)
    readings = np.concatenate(parts)
    readings = readings[(readings[:, 0] >= first) & (readings[:, 0] < end)]
    return readings[np.argsort(readings[:, 0], kind="stable")]
