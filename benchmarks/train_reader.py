"""Fit the weights of notability, by logistic regression on the labelled patterns that each corpus's net has.

    python -m benchmarks.train_reader [--write] [--phrasal] CORPUS...

Prints cross-validated figures; `--write` also replaces the shipped weights. Give corpora of several sizes.
Phrasal patterns have a model of their own.
"""

import argparse
from pathlib import Path
from types import ModuleType

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit

from benchmarks import harness
from stringnet.errors import UserError
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import read_pattern
from stringnet.numeric.arrays import Array
from stringnet.numeric.linear import Features, write_weights
from stringnet.numeric.model_file import Manifest
from stringnet.reader import notability, phrasal_notability
from stringnet.reader.highlights import NOTABLE

LABELS = Path(__file__).with_name("notable_patterns.tsv")
DECAY = 4.0
FOLDS = 5
DATA = "benchmarks/notable_patterns.tsv, model-labelled, in nets of several sizes."


def labels() -> dict[str, int]:
    return {key: int(label) for key, label in (line.split("\t") for line in LABELS.read_text("utf-8").splitlines()[2:])}


def examples(net: LoadedNet, model: ModuleType) -> tuple[Features, Array, Array]:
    """Features, labels, and folds. The wordings of one phrase mostly share a fold, that of their longest word."""
    rows = []
    for key, label in labels().items():
        try:
            typed = read_pattern(net, key)
        except UserError:  # a tag that this corpus lacks
            continue
        number = net.table.find(typed.pattern)
        if number is not None and net.lexicon.is_elastic(typed.pattern) == (model is phrasal_notability):
            longest = max((gram.spelling for gram in typed.grams), key=len)
            rows.append((number, label, sum(longest[:3].encode()) % FOLDS))
    numbers, wanted, folds = np.array(rows).T
    return model.features(net, numbers), wanted, folds


def fit(features: Array, wanted: Array) -> Array:
    features = features.astype(np.float64)

    def loss_and_gradient(weights: Array) -> tuple[float, Array]:
        odds = features @ weights
        loss = np.logaddexp(0, odds).sum() - wanted @ odds + DECAY / 2 * weights @ weights
        return loss, (expit(odds) - wanted) @ features + DECAY * weights

    return minimize(loss_and_gradient, np.zeros(features.shape[1]), jac=True, method="L-BFGS-B").x


def cross_validate(features: Array, wanted: Array, folds: Array) -> None:
    chosen, bar = np.zeros(len(wanted), np.bool_), logit(NOTABLE)
    for fold in range(FOLDS):
        chosen[folds == fold] = features[folds == fold] @ fit(features[folds != fold], wanted[folds != fold]) > bar
    print(f"{len(wanted):,} cases, {wanted.mean():.1%} of them notable")
    print(f"Cross-validated precision {wanted[chosen].mean():.1%}, recall {chosen[wanted > 0].mean():.1%}")


def judge_shipped(name: str, model: ModuleType, features: Features, wanted: Array) -> None:
    """On the cases that the weights were fitted on, so only good for comparing corpora."""
    chosen = features.scores(model.WEIGHTS) > logit(NOTABLE)
    print(f"{name}: {wanted[chosen].sum():,} notable patterns chosen, at a precision of {wanted[chosen].mean():.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.train_reader", description=__doc__)
    parser.add_argument("corpora", nargs="+", metavar="CORPUS")
    parser.add_argument("--write", action="store_true")
    parser.add_argument("--phrasal", action="store_true")
    options, parts = parser.parse_args(), []
    model = phrasal_notability if options.phrasal else notability
    for name in options.corpora:
        with harness.opened(name) as net:
            found, wanted, folds = examples(net, model)
        parts.append((found.values, wanted, folds))
        if not options.write:  # the shipped weights may be for other features
            judge_shipped(name, model, found, wanted)
    features, wanted, folds = map(np.concatenate, zip(*parts, strict=True))
    cross_validate(features, wanted, folds)
    if options.write:
        command = f"python -m benchmarks.train_reader --write {'--phrasal ' * options.phrasal}CORPUS..."
        manifest = Manifest(list(found.names), DATA, command)
        write_weights(model.WEIGHTS, manifest, fit(features, wanted))


if __name__ == "__main__":
    main()
