"""Fit the weights of rough and of linear relevance on half of the dictionary patterns.

    python -m benchmarks.train_ranking CORPUS

For each dictionary pattern, the loss is the softmax loss of the word's patterns that read the same, against all
the word's other patterns. Delete the cache folder afterwards, as it holds scores made with the old weights.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import softmax

from benchmarks import dictionary, harness
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.relevance import DISPERSION, FINE, ROUGH
from stringnet.net.search.candidates import Filters, find_candidates, word_terms
from stringnet.net.search.coverage import dispersion
from stringnet.net.search.resolving import accepted_grams, read_query
from stringnet.net.search.results import shortlist
from stringnet.numeric.arrays import Array
from stringnet.numeric.linear import joined, write_weights
from stringnet.numeric.model_file import Manifest

DECAY = 0.002
EXTRA_GRAM = 0.15
"""What a match counts for with each gram that the dictionary does not have."""
ROUGH_SAMPLE, FINE_SAMPLE = 6_000, 3_000
LOWER_BOUNDS = {"log documents": 0.3, DISPERSION: 1.6}
"""The list holds only patterns to find, and no case against a phrase that one text or one genre repeats. So a free fit
underrates the two features that keep such phrases out of the first rows. These bounds are chosen, not fitted."""
DATA = (
    "Every other word of benchmarks/dictionary_patterns.tsv, and benchmarks/fitting_patterns.tsv; both model-labelled. "
    f"Lower bounds: {LOWER_BOUNDS}."
)


class Word(NamedTuple):
    features: Array
    targets: Array
    """One row a dictionary pattern: how well each of the word's patterns matches it."""


def targets_of(net: LoadedNet, patterns: list[str], grams: Array) -> Array:
    extras = np.array([dictionary.extra_grams(net, pattern, grams) for pattern in patterns])
    return np.where(extras >= 0, EXTRA_GRAM ** np.maximum(extras, 0), 0).astype(np.float32)


def fit(model: Path, names: tuple[str, ...], words: list[Word]) -> Array:
    """Write the model, and return its weights."""
    words = [Word(word.features, word.targets[word.targets.any(axis=1)]) for word in words if word.targets.any()]
    total = sum(len(word.targets) for word in words)

    def loss_and_gradient(weights: Array) -> tuple[float, Array]:
        loss, gradient = DECAY / 2 * weights @ weights, DECAY * weights
        for features, targets in words:
            chances = softmax(features @ weights) + 1e-30
            wanted = targets @ chances
            loss -= np.log(wanted).sum() / total
            gradient += (chances * (len(targets) - (1 / wanted) @ targets)) @ features / total
        return loss, gradient

    bounds = [(LOWER_BOUNDS.get(name), None) for name in names]
    found = minimize(loss_and_gradient, np.zeros(len(names)), jac=True, method="L-BFGS-B", bounds=bounds)
    print(f"{total} patterns of {len(words)} words, loss {found.fun:.3f}", file=sys.stderr)
    write_weights(model, Manifest(list(names), DATA, "python -m benchmarks.train_ranking CORPUS"), found.x)
    return found.x


def train(net: LoadedNet) -> None:
    searches, rough_words = [], []
    for word, patterns in dictionary.for_fitting().items():
        query = read_query(net, word)
        terms, accepted = word_terms(net, query), accepted_grams(net, query)
        numbers = find_candidates(net, query, terms, accepted, Filters()).numbers
        if len(numbers):
            targets = targets_of(net, patterns, net.table.grams_of(numbers))
            searches.append((terms, accepted, numbers, targets))
            # Rare patterns are legion and seldom compete, so a sample of them will do.
            kept = targets.any(axis=0)
            kept[np.argsort(-net.table.frequency_of(numbers), kind="stable")[: ROUGH_SAMPLE // 2]] = True
            kept[:: 2 * len(numbers) // ROUGH_SAMPLE + 1] = True
            own = net.features.own(numbers[kept])
            rough_words.append(Word(own.values, targets[:, kept]))
    rough = fit(ROUGH, own.names, rough_words)

    fine_words = []
    for terms, accepted, numbers, targets in searches:
        best = shortlist(net, terms, accepted, numbers, net.features.own(numbers).values @ rough)
        fine = joined(
            *net.features.around_node(best.numbers, best.is_node), {DISPERSION: dispersion(net, best.coverage)}
        )
        fine_words.append(Word(fine.values[:FINE_SAMPLE], targets[:, best.places[:FINE_SAMPLE]]))
    fit(FINE, fine.names, fine_words)


if __name__ == "__main__":
    with harness.opened(sys.argv[1]) as opened:
        train(opened)
