"""The stored form of a tree and its noun phrases."""

import itertools

import numpy as np

from stringnet.text.parsing import trees


def test_all_that_is_packed_comes_back():
    every = itertools.product((-127, -1, 0, 1, 127), range(len(trees.LABELS)), range(3), (0, 1))
    columns = np.array(list(every)).T
    arcs = trees.pack(*columns)
    assert arcs.dtype == np.int16 and trees.has_tree(arcs).all()
    readers = trees.distances_of, trees.labels_of, trees.marks_of, trees.is_given
    assert [read(arcs).tolist() for read in readers] == columns.tolist()


def test_a_head_out_of_reach_is_left_out():
    arcs = trees.pack(np.array([128, -300]), np.array([5, 6]))
    assert (trees.distances_of(arcs).tolist(), trees.labels_of(arcs).tolist()) == ([0, 0], [5, 6])


def test_no_arc_of_version_1_is_taken_for_a_tree():
    arcs = np.arange(1 << 13, dtype=np.int16)
    for read in (trees.has_tree, trees.distances_of, trees.labels_of, trees.is_given, trees.phrase_lengths):
        assert not read(arcs).any()


def test_phrases_that_touch_keep_their_own_lengths():
    marks = np.array([1, 0, 1, 1, 2, 2, 1, 2])
    assert trees.phrase_lengths(trees.pack(0 * marks, 0 * marks, marks)).tolist() == [1, 0, 1, 3, 0, 0, 2, 0]
