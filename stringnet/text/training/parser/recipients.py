"""Which nouns can be told, asked or given something.

The treebanks have too few indirect objects to show it. Parsed text has enough verbs with two complements, where the
order settles which is which, to learn it from the nouns' vectors.
"""

import numpy as np

from stringnet.numeric.arrays import Array
from stringnet.text.parsing.parser import COMMON_NOUNS, TABLES, beside
from stringnet.text.parsing.trees import LABEL
from stringnet.text.training.parser.samples import Sample

_RIDGE = 10


def recipients(samples: list[Sample], usage: Array) -> Array:
    """For each word, whether it is more like the indirect objects of such verbs than like their direct objects."""
    indirect = np.vstack([usage[_nouns(sample, "iobj", ("obj", "ccomp", "xcomp"))] for sample in samples])
    direct = np.vstack([usage[_nouns(sample, "obj", ("iobj",))] for sample in samples])
    squares = indirect.T @ indirect + direct.T @ direct + _RIDGE * np.eye(usage.shape[1])
    return usage @ np.linalg.solve(squares, indirect.sum(axis=0) - direct.sum(axis=0)) > 0


def _nouns(sample: Sample, label: str, others: tuple[str, ...]) -> Array:
    chosen = np.isin(sample.rows[:, TABLES.index("tag")], COMMON_NOUNS) & (sample.labels == LABEL[label])
    return sample.rows[chosen & beside(sample.heads, sample.labels, others), 0]
