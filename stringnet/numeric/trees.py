"""Boosted decision trees over named features."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from stringnet.numeric.arrays import Array
from stringnet.numeric.compiled import kernel
from stringnet.numeric.model_file import ModelFile

CATEGORIES = 64
"""A feature whose name ends in `_id` is categorical. Its values are below this, so that a node has a bit for each."""


class Trees(NamedTuple):
    """Six columns with a row for each node, then each tree's root and each leaf's value."""

    feature: Array
    threshold: Array
    categories: Array
    """If not 0, the node sends left the values whose bits are set."""
    missing_left: Array
    left: Array
    """A negative child is a leaf, counted from -1."""
    right: Array
    roots: Array
    leaves: Array


def matrix(columns: Iterable[Array]) -> Array:
    return np.stack(list(columns), axis=1, dtype=np.float32, casting="unsafe")


def log_odds(model: ModelFile, features: Mapping[str, Array]) -> Array:
    rows = matrix(model.columns(features))
    scores = np.zeros(len(rows))
    _add_leaves(Trees(**model.parameters), rows, scores)
    return scores


@kernel
def _add_leaves(trees: Trees, rows: Array, scores: Array) -> None:
    for root in trees.roots:
        for row in range(len(rows)):
            node = root
            while node >= 0:
                value = rows[row, trees.feature[node]]
                if np.isnan(value):
                    goes_left = trees.missing_left[node]
                elif trees.categories[node]:
                    goes_left = trees.categories[node] >> np.int64(value) & 1 == 1
                else:
                    goes_left = value <= trees.threshold[node]
                node = trees.left[node] if goes_left else trees.right[node]
            scores[row] += trees.leaves[-1 - node]
