"""A net's links as rows: each holds one relation of a block of consecutive patterns."""

from collections.abc import Iterable, Iterator

import numpy as np

from stringnet.net.linking.linker import RELATIONS
from stringnet.numeric.arrays import Array
from stringnet.store.bulk import copying
from stringnet.store.bulk.copying import bigint, integer
from stringnet.store.bulk.tables import table
from stringnet.store.models import Net

# The SQL views rely on these two.
BLOCK = 128
PHRASAL = len(RELATIONS)
"""Added to the relation of a link that has a phrasal pattern at either end."""

# For each relation, the numbers that a pattern links to.
Links = dict[str, Array]


def write(net: Net, relation: int, links: Array) -> None:
    """Store rows of (pattern, target) that are sorted by pattern and cover whole blocks."""
    blocks = links[:, 0] // BLOCK
    starts = np.flatnonzero(np.diff(blocks, prepend=-1)).tolist()
    sources = (links[:, 0] % BLOCK).astype(np.uint8).tobytes()
    targets = copying.array_elements(links[:, 1]).tobytes()

    def rows() -> Iterator[tuple[bytes, ...]]:
        head = bigint(net.pk), integer(relation)
        for block, start, end in zip(blocks[starts].tolist(), starts, [*starts[1:], len(links)], strict=False):
            array = copying.array_header("i", end - start) + targets[8 * start : 8 * end]
            yield *head, integer(block), sources[start:end], array

    copying.copy_in(table(net, "links"), rows())


def read(net: Net, numbers: Iterable[int]) -> dict[int, Links]:
    found = {number: dict.fromkeys(RELATIONS, np.empty(0, np.int32)) for number in numbers}
    blocks: dict[int, list[int]] = {}
    for number in found:
        blocks.setdefault(number // BLOCK, []).append(number)
    query = f"SELECT block, relation, sources, targets FROM {table(net, 'links')} WHERE block = ANY(%s::integer[])"
    for block, relation, sources, field in copying.copy_out(query, [list(blocks)]):
        name, targets = RELATIONS[copying.read_integer(relation) % PHRASAL], copying.read_array(field)
        bounds = np.searchsorted(np.frombuffer(sources, np.uint8), np.arange(BLOCK + 1)).tolist()
        for number in blocks[copying.read_integer(block)]:
            own, known = targets[bounds[number % BLOCK] : bounds[number % BLOCK + 1]], found[number][name]
            found[number][name] = (
                np.sort(np.append(known, own)) if len(known) and len(own) else own if len(own) else known
            )
    return found
