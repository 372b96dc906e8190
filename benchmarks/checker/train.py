"""Train the ranker on corrupted sentences that the corpus has not seen.

python -m benchmarks.checker.train rows OUT.npz NAME FILE... [--words N]   once for each corpus; several sizes are best
python -m benchmarks.checker.train fit OUT.npz...
"""

import argparse
import json
import lzma
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

import conllu
import lightgbm
import numpy as np

from benchmarks import harness
from benchmarks.boosting import as_model
from benchmarks.checker import miscollocations, phrases
from benchmarks.checker.corruption import Corrupter
from benchmarks.checker.measure import EDITED_GENRES
from stringnet.check import ranker
from stringnet.check.batch import Batch, Edit
from stringnet.check.features import Featurised
from stringnet.check.options import SOURCES
from stringnet.check.pipeline import Checker
from stringnet.check.resources import CHECKER
from stringnet.check.segments import Segment, text_of
from stringnet.lexicon.orthography import capitalised
from stringnet.numeric.arrays import Array
from stringnet.numeric.model_file import ModelFile
from stringnet.numeric.trees import matrix
from stringnet.text.tagging.tagger import load_tagger

_DATA = "Corrupted sentences of the EWT and GUM treebanks and of the 48M-word corpus, and two model-labelled lists"
_COMMAND = "python -m benchmarks.checker.train fit ROWS.npz..."
_SPOKEN = ("GUM_conversation", "GUM_vlog", "GUM_court", "GUM_podcast")
_SEGMENTS_A_BATCH = 60
_PHRASE_SHARE, _PHRASE_RATE = 0.45, 4.0
_LISTED_WEIGHT = 2
_SETTINGS = {
    "objective": "binary",
    "learning_rate": 0.07,
    "num_leaves": 96,
    "min_data_in_leaf": 60,
    "lambda_l2": 20,
    "feature_fraction": 0.4,
    "max_bin": 127,
    "cat_smooth": 30,
    "min_data_per_group": 200,
    "deterministic": True,
    "force_col_wise": True,
    "verbose": -1,
}

Example = tuple[Segment, list[list[str]]]
"""A corrupted segment, and each wording that undoes one of its errors."""


def sound_texts(path: Path) -> Iterator[str]:
    """From a treebank, the sentences that have no marked errors; from JSON Lines, the paragraphs."""
    with lzma.open(path, "rt", encoding="utf-8") as file:
        if ".jsonl" in path.name:
            documents = (one for one in map(json.loads, file) if not one.get("genre", "").startswith("fiction"))
            yield from (
                paragraph for one in documents for paragraph in one["text"].split("\n") if len(paragraph) < 3_000
            )
            return
        for sentence in conllu.parse_incr(file):
            faulty = any("Typo" in (word["feats"] or {}) or word["deprel"] == "goeswith" for word in sentence)
            if not faulty and not sentence.metadata["sent_id"].startswith(EDITED_GENRES + _SPOKEN):
                yield sentence.metadata["text"]


def sound_segments(paths: Sequence[Path], random: Random, words: int) -> Iterator[Segment]:
    texts = [text for path in paths for text in sound_texts(path) if text[:1].isupper()]
    while words > 0:
        random.shuffle(texts)
        for first in range(0, len(texts), 50):
            for segment in text_of("\n\n".join(texts[first : first + 50])).segments:
                if segment.closes and segment.opens and 3 < len(segment.tokens) < 60 and words > 0:
                    words -= len(segment.tokens)
                    yield segment
                    if random.random() < _PHRASE_SHARE and (part := _phrase(segment, random)):
                        yield part


def _phrase(segment: Segment, random: Random) -> Segment | None:
    """A few words out of a sentence, such as one might type into the search box."""
    start = random.choice(
        [
            at
            for at, token in enumerate(segment.tokens)
            if token.word_class in ("verb", "pron", "prep", "det", "adj") or not at
        ]
    )
    part = slice(start, start + random.randint(2, 7))
    tokens = segment.tokens[part]
    closes = part.stop >= len(segment.tokens)
    ends_well = closes or tokens[-1].content or tokens[-1].word_class == "prep"
    if (
        len(tokens) < 2
        or not all(segment.editable[part][: -1 if closes else None])
        or not ends_well
        or "," in (token.word for token in tokens)
    ):
        return None
    return Segment(tokens, segment.origins[part], segment.editable[part], not start, closes)


def _segment(words: list[str], editable: list[bool], opens: bool, closes: bool) -> Segment:
    return Segment(load_tagger().tag_lists([words])[0], list(range(len(words))), editable, opens, closes)


def corrupted(checker: Checker, corrupter: Corrupter, segments: list[Segment], random: Random) -> list[Example]:
    batch = Batch(segments, checker.words)
    rates = [_PHRASE_RATE if len(segment.tokens) < 9 else random.choice((0.3, 1, 2)) for segment in segments]
    errors, examples = corrupter.errors(batch, rates), []
    for segment, (first, last) in zip(segments, batch.bounds, strict=True):
        own = [Edit(start - first, end - first, new) for start, end, new in errors if first <= start < last]
        words, editable = _with(segment, own)
        if len(words) > 1:
            mended = [_with(segment, [other for other in own if other is not edit])[0] for edit in own]
            examples.append((_segment(words, editable, segment.opens, segment.closes), mended))
    return examples


def _with(segment: Segment, edits: list[Edit]) -> tuple[list[str], list[bool]]:
    words, editable = [token.word for token in segment.tokens], list(segment.editable)
    if segment.opens and segment.tokens[0].tag != "np0" and words[0] != "I" and editable[0]:
        words[0] = words[0].lower()
    for start, end, new in reversed(edits):
        words[start:end], editable[start:end] = new, [True] * len(new)
    if segment.opens and words:
        words[0] = capitalised(words[0])
    return words, editable


def listed_examples(checker: Checker, random: Random) -> list[Example]:
    """The listed mistakes that are for training, and their corrections. A miscollocation is also put in a sentence."""
    examples = []
    for row in miscollocations.rows(held_out=False):
        written, others = miscollocations.wordings(checker, row)
        wordings = [text.split() for text in (written, *others)]
        openings = {"verb-object": ["We should", "I want to", "They will", "You can"], "adjective-noun": ["It is the"]}
        for opening in ("", random.choice(openings.get(row.pair.relation, [""]))):
            wrong, *right = ([*opening.split(), *words, *["."] * bool(opening)] for words in wordings)
            for words, mended in ((wrong, right), (right[0], [])):
                examples.append(
                    (_segment(words, [word != "." for word in words], bool(opening), bool(opening)), mended)
                )
    for wrong, right in phrases.rows(for_training=True):
        segments = [text_of(text).segments[0] for text in right]
        examples.append((segments[0], []))
        if wrong:
            examples.append(
                (text_of(wrong).segments[0], [[token.word for token in segment.tokens] for segment in segments])
            )
    return examples


def _plain(words: Sequence[str]) -> list[str]:
    """What the last step of checking settles does not count."""
    cased = [word if place else word.lower() for place, word in enumerate(words)]
    return ["a" if word.lower() in ("a", "an") else word.replace("’", "'") for word in cased]


def labels(batch: Batch, featurised: Featurised, examples: Sequence[Example]) -> Array:
    wanted = [list(map(_plain, mended)) for _, mended in examples]
    found = []
    for candidate in featurised.candidates:
        start, end, new = candidate.edit
        number = batch.segment_numbers[start]
        first, last = batch.bounds[number]
        words = batch.words[first:last]
        if not wanted[number]:
            found.append(False)
            continue
        edited = [*words[: start - first], *new, *words[end - first :]]
        if start == first and batch.segments[number].opens:  # the capital moves
            found.append(
                [word.lower() for word in _plain(edited)] in [[word.lower() for word in one] for one in wanted[number]]
            )
        else:
            found.append(_plain(edited) in wanted[number])
    return np.array(found)


def make_rows(checker: Checker, paths: Sequence[Path], words: int, seed: int) -> dict[str, Array]:
    random = Random(seed)
    corrupter, segments = Corrupter(checker, random), list(sound_segments(paths, random, words))
    batches = [segments[first : first + _SEGMENTS_A_BATCH] for first in range(0, len(segments), _SEGMENTS_A_BATCH)]
    parts, errors, reached = [], 0, 0
    for number, some in enumerate([None, *batches]):
        examples = corrupted(checker, corrupter, some, random) if some else listed_examples(checker, random)
        # Now and then one source works alone, so that the ranker can do without the others' measures.
        only = [random.choice(SOURCES)] if number % 6 == 5 else SOURCES
        batch = Batch([segment for segment, _ in examples], checker.words)
        featurised = checker.propose(batch, only, None)
        if featurised.candidates:
            right = labels(batch, featurised, examples)
            judged = np.array([not candidate.trust for candidate in featurised.candidates])
            names = list(featurised.features)
            parts.append((matrix(featurised.features.values())[judged], right[judged]))
            parts += parts[-1:] * (0 if some else _LISTED_WEIGHT - 1)
            if only is SOURCES and some:
                errors, reached = errors + sum(len(mended) for _, mended in examples), reached + right.sum()
    rows, right = (np.concatenate(column) for column in zip(*parts, strict=True))
    print(f"{len(rows):,} candidates, {right.sum():,} right; {reached / errors:.0%} of the errors have one")
    return {"names": np.array(names), "rows": rows, "right": right}


def fit(paths: Sequence[Path], trees: int) -> ModelFile:
    parts = [np.load(path) for path in paths]
    names = parts[0]["names"].tolist()
    if any(part["names"].tolist() != names for part in parts):
        raise SystemExit("These files of rows have different features. Make them all with one version of the code.")
    rows, right = (np.concatenate([part[column] for part in parts]) for column in ("rows", "right"))
    # Most candidates are plainly wrong, and a weighted sample of those teaches as much.
    doubtful = right | (rows[:, names.index("all_gain")] > 3)
    kept = doubtful | (np.random.default_rng(0).random(len(rows)) < 1 / 3)
    categories = [name for name in names if name.endswith("_id")]
    weights = np.where(doubtful, 1, 3)[kept]
    data = lightgbm.Dataset(rows[kept], right[kept], weight=weights, feature_name=names, categorical_feature=categories)
    return as_model(lightgbm.train(_SETTINGS, data, trees), ranker.WEIGHTS, _DATA, _COMMAND)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    steps = parser.add_subparsers(dest="step", required=True)
    rows = steps.add_parser("rows")
    rows.add_argument("out", type=Path)
    rows.add_argument("name")
    rows.add_argument("files", type=Path, nargs="+")
    rows.add_argument("--words", type=int, default=200_000)
    rows.add_argument("--seed", type=int, default=0)
    fitting = steps.add_parser("fit")
    fitting.add_argument("files", type=Path, nargs="+")
    fitting.add_argument("--trees", type=int, default=450)
    options = parser.parse_args()
    if options.step == "fit":
        fit(options.files, options.trees).write()
        return
    with harness.corpus(options.name) as corpus:
        np.savez(options.out, **make_rows(corpus.resources[CHECKER], options.files, options.words, options.seed))


if __name__ == "__main__":
    main()
