"""Labels in columns, joined by curves: the map of a hierarchy, and the word tree."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from statistics import fmean
from typing import NamedTuple

from stringnet.usage.pattern.hierarchy import Map, Node
from stringnet.usage.pattern.word_tree import Branch

_MARGIN = 16
_GAP = 44  # between columns
_MAP_ROW = 52
_MAP_TYPE = 15


@dataclass
class Placed:
    item: Node | Branch | None
    label: str
    size: float
    """The radius of its circle on a map, or the size of its type in a tree."""
    x: float = 0
    y: float = 0
    width: int = 0
    end: float = 0
    """Where its label ends, and the curves to the next column start."""


class Diagram(NamedTuple):
    nodes: list[Placed]
    curves: list[str]
    width: float
    height: float
    root: Placed | None = None


def hierarchy(found: Map, labels: list[str]) -> Diagram:
    """The map laid out, with parents to the left of their children. The first node is the centre."""
    pairs = [(edge.parent, edge.child) for edge in found.edges]
    columns = _columns(len(labels), pairs)
    sizes = [math.log(max(node.frequency, 1)) for node in found.nodes]
    least, span = min(sizes), max(max(sizes) - min(sizes), 2)
    placed = list(map(Placed, found.nodes, labels, (round(4 + 12 * (size - least) / span, 1) for size in sizes)))
    tallest = max(map(columns.count, columns))
    heights: dict[int, float] = {}
    # Outwards from the centre, each node as near as it can be to those that it is joined to.
    for column in sorted(set(columns), key=lambda one: abs(one - columns[0])):
        own = [node for node, one in enumerate(columns) if one == column]
        joined = {
            node: [heights[a + b - node] for a, b in pairs if node in (a, b) and a + b - node in heights]
            for node in own
        }
        own.sort(key=lambda node: fmean(joined[node] or [tallest / 2]))
        heights |= {node: (tallest - len(own)) / 2 + row for row, node in enumerate(own)}
    x: float = _MARGIN
    for column in sorted(set(columns)):
        own = [node for node, one in enumerate(columns) if one == column]
        for node in own:
            one, width = placed[node], max(_width(labels[node], _MAP_TYPE), 120)
            one.x, one.y = x + 16, round(_MARGIN + (heights[node] + 0.5) * _MAP_ROW)
            one.width, one.end = width + 4, x + 42 + width
        x = max(placed[node].end for node in own) + _GAP
    curves = [_curve(placed[a].end, placed[a].y, placed[b].x - placed[b].size, placed[b].y) for a, b in pairs]
    return Diagram(placed, curves, x - _GAP + _MARGIN, tallest * _MAP_ROW + 2 * _MARGIN)


def tree(root: str, branches: list[Branch], side: int) -> Diagram:
    """The tree laid out, with commoner words larger. With a `side` of -1 it grows to the left."""
    most = max((branch.frequency for branch in branches), default=1)
    placed: list[Placed] = []
    for branch in branches:
        size = round(14 + 16 * math.sqrt(branch.frequency / most))
        length = _width(branch.written, size) + _width(f"{branch.frequency:,}", 12) + 10
        placed.append(Placed(branch, branch.written, size, width=length))
    children: dict[int | None, list[int]] = {}
    for number, branch in enumerate(branches):
        children.setdefault(branch.parent, []).append(number)
    curves: list[tuple[float, float, float, float]] = []

    def place(parent: int | None, x: float, top: float) -> tuple[float, float]:
        """The height of the middle of the parent's branches, and where they end."""
        bottom, own = top, children.get(parent, [])
        for node in map(placed.__getitem__, own):
            node.x = x + _GAP
            node.end = node.x + node.width
        for number in own:
            node, least = placed[number], placed[number].size + 12
            middle, end = place(number, node.end, bottom + (least - 26) / 2 * (number in children))
            node.y = round(middle if number in children else bottom + least / 2)
            bottom = max(end, node.y + least / 2)
        middle = (placed[own[0]].y + placed[own[-1]].y) / 2 if own else top + 20
        curves.extend((x, round(middle), placed[number].x - 4, placed[number].y) for number in own)
        return middle, bottom

    start = _MARGIN + _width(root, 20) + 6
    middle, bottom = place(None, start, _MARGIN)
    width = max([start, *(node.end for node in placed)]) + _MARGIN

    def across(x: float) -> int:
        return round(x if side > 0 else width - x)

    for node in placed:
        node.x = across(node.x)
    paths = [_curve(across(x), y, across(to_x), to_y) for x, y, to_x, to_y in curves]
    height = round(max(bottom, middle + 20) + _MARGIN)
    return Diagram(placed, paths, round(width), height, Placed(None, root, 20, across(start - 6), round(middle)))


def _columns(size: int, pairs: Sequence[tuple[int, int]]) -> list[int]:
    """Each node's column. A child goes right of all its parents, and each parent then moves up to its nearest child."""
    order = list(TopologicalSorter({node: [a for a, b in pairs if b == node] for node in range(size)}).static_order())
    columns = [0] * size
    for node in order:
        columns[node] = max((columns[a] + 1 for a, b in pairs if b == node), default=0)
    for node in reversed(order):
        columns[node] = min((columns[b] - 1 for a, b in pairs if a == node), default=columns[node])
    return columns


def _curve(x: float, y: float, to_x: float, to_y: float) -> str:
    middle = (x + to_x) / 2
    return f"M{x:.0f} {y:.0f}C{middle:.0f} {y:.0f} {middle:.0f} {to_y:.0f} {to_x:.0f} {to_y:.0f}"


def _width(text: str, size: int) -> int:
    """The text's width in pixels: a guess that is seldom too small, since the server cannot measure type."""

    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return 1
        return 0.32 if letter in " .,;:'’iljtfr[]" else 0.85 if letter in "mwMW" else 0.7 if letter.isupper() else 0.56

    return math.ceil(size * sum(map(ems, text)))
