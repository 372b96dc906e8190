"""The checker's compiled models against plain implementations of the same things."""

import math
import os
from collections import Counter
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import pytest

from stringnet.check.dictionary import DERIVED, LISTED, UNKNOWN, dictionary
from stringnet.check.models.ngrams import TOTAL, LanguageModel, model_arrays
from stringnet.check.models.vocabulary import VOID
from stringnet.check.sources.pattern_grammar import distance
from stringnet.check.sources.spelling import weighted_distance
from stringnet.numeric.trees import log_odds

BITS = 4


def kneser_ney(text, order):
    """Interpolated and modified, on the text as a ring."""
    ring = text + text[: order - 1]
    counts = {order: Counter(tuple(ring[at : at + order]) for at in range(len(text)))}
    for length in range(order - 1, 0, -1):
        counts[length] = Counter(gram[1:] for gram in counts[length + 1])

    @cache
    def probability(gram):
        level = counts[len(gram)]
        if len(gram) == 1:
            return (level[gram] + 0.3) / (level.total() + 0.3 * 2**BITS)
        n = {count: list(level.values()).count(count) + 1 for count in range(1, 5)}
        y = n[1] / (n[1] + 2 * n[2])
        amounts = [min(y, 0.95), min(2 - 3 * y * n[3] / n[2], 1.8), min(3 - 4 * y * n[4] / n[3], 2.7)]
        taken = {one: max(amounts[min(count, 3) - 1], 0.1) for one, count in level.items() if one[:-1] == gram[:-1]}
        total = sum(level[one] for one in taken)
        lower = probability(gram[1:])
        return (level[gram] - taken.get(gram, 0) + sum(taken.values()) * lower) / total if total else lower

    return probability


@pytest.mark.parametrize("seed", range(4))
def test_the_language_model_is_kneser_ney(seed):
    random, order = Random(seed), 2 + seed
    text = random.choices(range(1, 12), [2**-rank for rank in range(11)], k=600)
    model, expected = (
        LanguageModel(model_arrays(np.array(text, np.uint16), BITS, order), order),
        kneser_ney(text, order),
    )
    words = np.arange(2**BITS)[:, None]
    for start in range(0, 400, 40):
        history = text[start : start + order - 1] if start % 80 else random.choices(range(1, 16), k=order - 1)
        spans = np.full((len(words), 2), len(history))
        found = model.compare(np.array([*history, VOID]), spans, words)[1][TOTAL]
        # Each factor is stored to a tenth of a nat.
        assert found == pytest.approx([math.log(expected((*history, word))) for word in range(16)], abs=0.05 * order)
        assert np.exp(found).sum() == pytest.approx(1, abs=0.1)


def test_the_ranker_gives_what_lightgbm_gives():
    try:
        import lightgbm
    except OSError:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("LightGBM needs the system's OpenMP library.")
    from benchmarks.boosting import as_model

    random = np.random.default_rng(0)
    rows = random.normal(size=(3_000, 4)).astype(np.float32)
    rows[:, 0] = random.integers(0, 64, len(rows))
    rows[random.random(len(rows)) < 0.3, 1] = np.nan
    right = np.isin(rows[:, 0], [0, 5, 40, 63]) ^ (rows[:, 1] > 0.5) ^ (rows[:, 2] + rows[:, 3] > 1)
    names = ["tag_id", "measure", "one", "other"]
    data = lightgbm.Dataset(rows, right, feature_name=names, categorical_feature=["tag_id"])
    booster = lightgbm.train(
        {"objective": "binary", "verbose": -1, "num_threads": 1, "min_data_per_group": 5}, data, 20
    )
    rows[::7, 3] = np.nan  # which training never saw
    found = log_odds(as_model(booster, Path(), "", ""), dict(zip(names, rows.T, strict=True)))
    assert found == pytest.approx(booster.predict(rows, raw_score=True), abs=1e-4)


def test_usual_slips_cost_less():
    assert weighted_distance("letter", "letter") == 0
    undoubled, swapped, vowel, other = (
        weighted_distance(one, "letter") for one in ("leter", "lettre", "lettar", "lettex")
    )
    assert undoubled < swapped < vowel < other == 1 < weighted_distance("xetter", "letter")


def test_the_extended_levenshtein_distance():
    assert distance(("in", "V-ing"), ("in", "V-ing")) == 0
    assert distance(("to", "V"), ("to", "V-ing")) == distance(("of", "N"), ("on", "N")) == 0.5
    assert distance(("to", "V"), ("in", "V-ing")) == 1
    assert distance(("about", "N"), ("N",)) == distance(("N",), ("to", "N")) < 0.5


def test_what_counts_as_a_word():
    known = dictionary()
    assert {known.status(word) for word in ["harbour", "harbor", "digitising", "mice", "spelunking", "whom"]} == {
        LISTED
    }
    assert {known.status(word) for word in ["unfollowed", "cat-friendly", "sofalike"]} == {DERIVED}
    assert {known.status(word) for word in ["teached", "childs", "begining", "definately"]} == {UNKNOWN}
