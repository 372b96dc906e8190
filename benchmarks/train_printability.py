"""Fit the trees that judge whether a dictionary would print a pattern.

    python -m benchmarks.train_printability CORPUS... [--phrases FILE]

Give a large corpus and a small one, so that the trees suit both. Each judged candidate is a case, and so is a copy that
knows no more of its words than a corpus in another language would. The target is 0.6 for a pattern that could be
printed, and 1 for a set phrase. FILE has the columns `headword` and `phrase`, in dictionary notation; its phrases
count as set phrases in the first corpus.
"""

import argparse
import copy
import csv
import dataclasses
import itertools
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import lightgbm
import numpy as np

from benchmarks import harness, judgements
from benchmarks.boosting import as_model
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking import printability
from stringnet.net.ranking.printability import Judged
from stringnet.net.ranking.roles import role_arrays
from stringnet.net.search.candidates import Filters, find_candidates, word_terms
from stringnet.net.search.families import outlines
from stringnet.net.search.judging import to_be_judged
from stringnet.net.search.measures import relevance
from stringnet.net.search.resolving import accepted_grams, read_query
from stringnet.net.search.results import shortlist
from stringnet.numeric.arrays import Array
from stringnet.numeric.model_file import ModelFile
from stringnet.numeric.trees import matrix

TARGETS = (0, 0.6, 1)
TREES = 160
_FOREIGN_WEIGHT, _LISTED_WEIGHT = 0.3, 3
_CANDIDATES = 900
_SETTINGS = {
    "objective": "cross_entropy",
    "learning_rate": 0.09,
    "num_leaves": 24,
    "min_data_in_leaf": 30,
    "feature_fraction": 0.4,
    "lambda_l2": 10,
    "cat_smooth": 20,
    "min_data_per_group": 30,
    "max_bin": 63,
    "num_threads": 1,
    "verbose": -1,
}
_NOTATION = (
    (r"\(.*?\)|\.\.\.|[…?!]|^be ", ""),
    (r"(n't|'m|'re)", r" \1"),
    (r"\b(sb|sth)(/\w+)*", "[phrase]"),
    (r" doing \[phrase\]$", " [-ing]"),
    (r"( do)? \[phrase\]$", ""),
)
_DATA = (
    "benchmarks/judged_patterns.tsv, which is model-labelled, in corpora of 48M and 1M words; and half of the Oxford "
    "Phrase List (Oxford University Press)."
)
_COMMAND = "python -m benchmarks.train_printability CORPUS... --phrases FILE"


class Cases(NamedTuple):
    features: dict[str, Array]
    targets: Array
    weights: Array


def candidates(net: LoadedNet, word: str) -> Judged | None:
    query = read_query(net, word)
    terms, accepted = word_terms(net, query), accepted_grams(net, query)
    numbers = find_candidates(net, query, terms, accepted, Filters()).numbers
    if not len(numbers):
        return None
    return to_be_judged(net, shortlist(net, terms, accepted, numbers, relevance(net, numbers)), _CANDIDATES)[2]


def as_foreign(net: LoadedNet) -> LoadedNet:
    """The same net, without what only English has: the roles that tags tell, and WordNet."""
    background, roles = copy.copy(net.background), role_arrays(net.lexicon, english=False)
    background.role, background.type_role, background.english = roles["role"], roles["type_role"], False
    background.listed = background.listed[:0]
    return dataclasses.replace(net, background=background)


def foreign_features(foreign: LoadedNet, judged: Judged) -> dict[str, Array]:
    """Nor are noun phrases known, as in a text without a parse."""
    found = printability.features(foreign, judged._replace(laid=outlines(foreign, judged.laid.grams)))
    return {name: values * (np.nan if name.endswith("noun phrase") else 1) for name, values in found.items()}


def cases(net: LoadedNet, graded: dict[str, dict[str, int]]) -> Iterator[Cases]:
    foreign = as_foreign(net)
    for word, grades in graded.items():
        if judged := candidates(net, word):
            found = np.array([grades.get(name, -1) for name in judgements.names(net, judged.laid)])
            own, stripped = printability.features(net, judged), foreign_features(foreign, judged)
            for features, weight in ((own, 1), (stripped, _FOREIGN_WEIGHT)):
                known = {name: values[found >= 0] for name, values in features.items()}
                targets = np.take(TARGETS, found[found >= 0])
                yield Cases(known, targets, np.full(len(targets), weight))


def listed_phrases(path: Path) -> dict[str, list[list[str]]]:
    """For each headword the words of its phrases, with `judgements.names` for the slots."""
    found = defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            text = row["phrase"].lower()
            for notation, name in _NOTATION:
                text = re.sub(notation, name, text)
            found[row["headword"]].append(text.split())
    return found


def are_listed(net: LoadedNet, names: list[str], phrases: list[list[str]]) -> Array:
    """Whether each family is one of the phrases, in any inflection."""
    lexicon, wanted = net.lexicon, set()
    for phrase in phrases:
        lemmas = [
            {word, *(lexicon.spelling[net.background.lemma[one]] for one in lexicon.spelt(word))} for word in phrase
        ]
        wanted |= set(map(" ".join, itertools.product(*lemmas)))
    return np.array([name.replace("^", "").replace("[to]", "to") in wanted for name in names])


def listed_cases(net: LoadedNet, listed: dict[str, list[list[str]]]) -> Iterator[Cases]:
    for word, phrases in listed.items():
        if judged := candidates(net, word):
            kept = are_listed(net, judgements.names(net, judged.laid), phrases)
            features = {name: values[kept] for name, values in printability.features(net, judged).items()}
            yield Cases(features, np.ones(kept.sum()), np.full(kept.sum(), _LISTED_WEIGHT))


def fit(parts: list[Cases]) -> ModelFile:
    names = list(parts[0].features)
    data = lightgbm.Dataset(
        np.concatenate([matrix(part.features.values()) for part in parts]),
        np.concatenate([part.targets for part in parts]),
        weight=np.concatenate([part.weights for part in parts]),
        categorical_feature=[column for column, name in enumerate(names) if name.endswith("_id")],
    )
    model = as_model(lightgbm.train(_SETTINGS, data, TREES), printability.TREES, _DATA, _COMMAND)
    return model._replace(manifest=model.manifest._replace(features=names))  # LightGBM allows no spaces in them


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--phrases", type=Path)
    arguments, parts = parser.parse_args(), []
    for name in arguments.corpora:
        with harness.opened(name) as net:
            parts += cases(net, judgements.read())
            if arguments.phrases and name == arguments.corpora[0]:
                parts += listed_cases(net, listed_phrases(arguments.phrases))
    fit(parts).write()


if __name__ == "__main__":
    main()
