"""A map of a pattern's ancestors and descendants."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from stringnet.corpus.grams import Pattern
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import Typed
from stringnet.usage.pattern.links import ReadLinks, links_within, other_neighbours
from stringnet.usage.pattern.nearest import nearest_members
from stringnet.usage.results import Mention, mention, typed_mention

# How many are shown around the pattern itself and each opened one, and then one step further from the pattern.
_AROUND = {"parents": 4, "children": 6}
_FURTHER = 2
_FOLLOWED = 3


@dataclass
class Node(Mention):
    opened: bool


@dataclass
class Edge:
    parent: int
    """A place in `nodes`."""
    child: int


@dataclass
class Map:
    pattern: Mention
    nodes: list[Node]
    """The pattern itself is the first. Only the commonest links are followed."""
    edges: list[Edge]


def map_of(net: LoadedNet, read_links: ReadLinks, typed: Typed, to_open: Iterable[Pattern]) -> Map:
    """Two steps up and down from the pattern, and one from each of `to_open` that is on the map by its turn."""
    nodes = {typed.pattern: typed_mention(net, typed)}
    edges: dict[tuple[Pattern, Pattern], None] = {}

    def grow(pattern: Pattern, sizes: dict[str, int]) -> dict[str, list[Pattern]]:
        found = _commonest_links(net, read_links, pattern, sizes)
        for name, near in found.items():
            for other in near:
                if other not in nodes:
                    nodes[other] = mention(net, other)
                edges[(other, pattern) if name == "parents" else (pattern, other)] = None
        return found

    for name, near in grow(typed.pattern, _AROUND).items() if nodes[typed.pattern].frequency else ():
        for other in near[:_FOLLOWED]:
            grow(other, {name: _FURTHER})
    opened = {typed.pattern}
    for pattern in to_open:
        if pattern in nodes and all(pattern):
            opened.add(pattern)
            grow(pattern, _AROUND)
    places = {pattern: place for place, pattern in enumerate(nodes)}
    return Map(
        nodes[typed.pattern],
        [Node(**vars(node), opened=pattern in opened) for pattern, node in nodes.items()],
        [Edge(places[parent], places[child]) for parent, child in edges],
    )


def _commonest_links(
    net: LoadedNet, read_links: ReadLinks, pattern: Pattern, sizes: dict[str, int]
) -> dict[str, list[Pattern]]:
    """So many of each relation. A pattern outside the net has its nearest members, and then its neighbours."""
    number = net.table.find(pattern)
    if number is None:
        starts = net.index.occurrences(pattern)
        members = nearest_members(net, pattern, starts)
        near = other_neighbours(net, pattern, starts, members)
        return {
            name: [*map(net.table.pattern, members[name][:size]), *(one.pattern for one in near[name])][:size]
            for name, size in sizes.items()
        }
    links = links_within(net, read_links, number, sizes)
    orders = {name: np.argsort(-net.table.frequency_of(links[name]), kind="stable") for name in sizes}
    return {name: list(map(net.table.pattern, links[name][order[: sizes[name]]])) for name, order in orders.items()}
