"""What the ranker knows of a candidate: its sources' measures, and how the corpus rates both wordings.

Each paper decides by thresholds of its own. Here their measures are features of one ranker, and the only fixed
thresholds are those of a lenient first cut, which saves tagging and scoring the candidates that have no chance.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA

from stringnet.check import words as columns
from stringnet.check.batch import PADDING, Batch, Candidate
from stringnet.check.dictionary import dictionary
from stringnet.check.kinds import kind_of
from stringnet.check.models.ngrams import MEASURES, MODEL_SPECS, SURPRISE, TOTAL, ModelSpec
from stringnet.check.models.parts import Models
from stringnet.check.models.pattern_index import COVERAGE, LONGEST, READINGS
from stringnet.check.models.vocabulary import VOID, folded
from stringnet.check.options import KINDS
from stringnet.check.sources.lexbar import CONTENT_WORD
from stringnet.check.words import CAPITAL, COUNT, EMISSION, EMISSION_SCALE, NOTHING, NUMBER, RANK, TAG_ID, Words
from stringnet.numeric.arrays import Array, bounds_of
from stringnet.numeric.trees import CATEGORIES
from stringnet.text.documents import Token
from stringnet.text.tagging.tagger import load_tagger

SOURCE_MEASURES = (
    *("lexbar_score", "lexbar_lead", "lexbar_change"),
    *("edit_node", "edit_cost", "edit_gain", "edit_share", "edit_seen"),
    *("nthu_written", "nthu_suggested", "nthu_gain", "spelling_cost", "capital_share"),
    *("pair_written", "pair_expected", "pair_written_mi", "pair_written_share", "pair_gain", "pair_suggested"),
    *("pair_suggested_mi", "pair_suggested_share", "pair_rank", "bayes", "similarity", "shared", "confusion"),
    *("collorder_score", "wordnet_closeness"),
)

# The first cut goes by an edit's gain: how much likelier the word model finds the text with it, in nats.
_WORD_ALLOWANCE = 3.0  # about what one more function word costs a wording, so that deleting has no advantage
_LEAST_FOR_COLLOCATE = -4  # its base is often beyond the reach of a 4-gram
_LEAST_FOR_RESPELLING = -6  # a non-word is scored by its shape, which may be likelier than the rare word that is meant
_LEAST_FOR_CONTENT_WORD = 3  # Lexbar's most distant substitution, which changes the meaning
_LEAST_FOR_A_SLIP = 1.5  # for each unit of spelling cost between two real words
_USUAL_COST = 0.3  # stands in for that cost in any other edit
_NTHU_WEIGHT, _EDIT_WEIGHT = 1.5, 0.75  # the better of these sources' own gains is added: they see further

_NO_RIVAL = -9.0  # the gain at a place that has no candidate
_RETAGGED = 2  # words on each side whose tags an edit may change
_KIND_IDS = {kind: number for number, kind in enumerate(KINDS)}

Features = dict[str, Array]


class Featurised(NamedTuple):
    candidates: list[Candidate]
    replacements: list[list[Token]]
    """The words of each, tagged in their place."""
    features: Features


class _Edits(NamedTuple):
    """Columns with a row for each candidate."""

    spans: Array
    sizes: Array
    """The number of new words."""
    rows: Array
    """Those of `Words.rows` for the new words, with `PADDING` tokens before them and at least as many after."""


def featurise(models: Models, words: Words, batch: Batch, candidates: Sequence[Candidate]) -> Featurised:
    """The candidates that pass the first cut, which most do not, with their features. Each is given a kind."""
    gains = _word_model_gains(models, words, batch, candidates) if candidates else np.empty(0)
    chosen = [number for number, candidate in enumerate(candidates) if _passes_first_cut(candidate, gains[number])]
    if not chosen:
        return Featurised([], [], {})
    candidates = [candidates[number] for number in chosen]
    windows = _retagged(batch, candidates)
    replacements = [window[PADDING:-PADDING] for window in windows]
    for candidate, new in zip(candidates, replacements, strict=True):
        start, end, _ = candidate.edit
        by_spelling = "spelling_cost" in candidate.measures
        candidate.kind = candidate.kind or kind_of(batch.tokens[start:end], new, batch.tokens[start - 1], by_spelling)
    edits = _as_columns(words, candidates, windows)
    features = _source_features(candidates) | _language_model_features(models, batch, edits)
    features |= _pattern_features(models, batch, edits) | _token_features(batch, edits)
    features |= _spelling_features(batch, candidates) | _segment_features(batch, edits)
    features |= _rival_features(batch, edits, gains[chosen])
    features["kind_id"] = np.array([_KIND_IDS[candidate.kind] for candidate in candidates])
    features["corpus"] = np.full(len(candidates), np.log10(models.net.lexicon.words))
    return Featurised(candidates, replacements, features)


def _word_model_gains(models: Models, words: Words, batch: Batch, candidates: Sequence[Candidate]) -> Array:
    """How much likelier the word model finds each edited text, with an allowance for its length. Needs no tags."""
    spans = np.array([candidate.edit[:2] for candidate in candidates])
    numbers = np.full((len(candidates), max(1, *(len(one.edit.words) for one in candidates))), VOID, np.int32)
    emissions = np.zeros(len(candidates))
    for row, candidate in enumerate(candidates):
        for column, word in enumerate(candidate.edit.words):
            numbers[row, column], emission = words.number(word)
            emissions[row] += emission
    old, new = models.language_models["words"].compare(batch.rows[:, NUMBER], spans, numbers)
    emissions -= _span_sums(batch.rows[:, EMISSION], spans) / EMISSION_SCALE
    growth = (numbers != VOID).sum(axis=1) - (spans[:, 1] - spans[:, 0])
    return new[TOTAL] - old[TOTAL] + emissions + _WORD_ALLOWANCE * growth


def _passes_first_cut(candidate: Candidate, gain: float) -> bool:
    measures = candidate.measures
    # A rule vouches for its edit, and the word model does not see capitals.
    if candidate.trust or candidate.kind == "capital" or (candidate.arc and gain > _LEAST_FOR_COLLOCATE):
        return True
    if candidate.kind == "spelling" and "spelling_cost" in measures:
        return gain > _LEAST_FOR_RESPELLING
    gain += max(_NTHU_WEIGHT * measures.get("nthu_gain", 0), _EDIT_WEIGHT * measures.get("edit_gain", 0), 0)
    if measures.get("lexbar_change") == CONTENT_WORD:
        return gain > _LEAST_FOR_CONTENT_WORD
    return gain > _LEAST_FOR_A_SLIP * measures.get("spelling_cost", _USUAL_COST)


def _retagged(batch: Batch, candidates: Sequence[Candidate]) -> list[list[Token]]:
    """Each edit with `PADDING` tokens on either side. The error may have misled the tagger about its neighbours."""
    lists, reaches = [], []
    for candidate in candidates:
        start, end, new = candidate.edit
        first, last = batch.bounds_at(start)
        left, right = batch.words[max(first, start - PADDING) : start], batch.words[end : min(last, end + PADDING)]
        lists.append([*left, *new, *right])
        reaches.append((len(left), min(len(left), _RETAGGED), min(len(right), _RETAGGED)))
    windows = []
    for candidate, tokens, (at, back, on) in zip(candidates, load_tagger().tag_lists(lists), reaches, strict=True):
        start, end, new = candidate.edit
        middle = tokens[at - back : at + len(new) + on]
        windows.append(batch.tokens[start - PADDING : start - back] + middle + batch.tokens[end + on : end + PADDING])
    return windows


def _as_columns(words: Words, candidates: Sequence[Candidate], windows: list[list[Token]]) -> _Edits:
    width = max(map(len, windows))
    rows = words.rows(token for window in windows for token in window + [NOTHING] * (width - len(window)))
    spans, sizes = [one.edit[:2] for one in candidates], [len(one.edit.words) for one in candidates]
    return _Edits(np.array(spans), np.array(sizes), rows.reshape(len(windows), width, -1))


def _span_sums(values: Array, spans: Array) -> Array:
    return np.diff(bounds_of(values)[spans])[:, 0]


def _source_features(candidates: Sequence[Candidate]) -> Features:
    """NaN where a source has not spoken. A measure with an unknown name is kept, so that the ranker refuses it."""
    names = dict.fromkeys(chain(SOURCE_MEASURES, *(candidate.measures for candidate in candidates)))
    features = {name: np.full(len(candidates), np.nan, np.float32) for name in names}
    for row, candidate in enumerate(candidates):
        for name, value in candidate.measures.items():
            features[name][row] = value
    return features


def _language_model_features(models: Models, batch: Batch, edits: _Edits) -> Features:
    """Each model's `MEASURES` of the old and the new wording, and what the new one gains."""
    (spans, sizes, rows), features = edits, {}
    for name, spec in MODEL_SPECS.items():
        reach = 0 if name == "words" else _RETAGGED  # for a model of tags, the retagged neighbours are edited too
        symbols = _symbols(spec, rows[:, PADDING - reach : rows.shape[1] - PADDING + max(reach, 1)])
        symbols[np.arange(symbols.shape[1]) >= sizes[:, None] + 2 * reach] = VOID
        wider = spans + np.array([-reach, reach])
        old, new = models.language_models[name].compare(_symbols(spec, batch.rows), wider, symbols)
        for number, measure in enumerate(MEASURES if name == "words" else MEASURES[: SURPRISE + 1]):
            features[f"{name}_old_{measure}"], features[f"{name}_new_{measure}"] = old[number], new[number]
        features[f"{name}_gain"] = new[TOTAL] - old[TOTAL]
        features[f"{name}_surprise_gain"] = new[SURPRISE] - old[SURPRISE]
    is_new = np.arange(rows.shape[1] - 2 * PADDING) < sizes[:, None]
    emitted = (rows[:, PADDING:-PADDING, EMISSION] * is_new).sum(axis=1)
    features["words_gain"] += (emitted - _span_sums(batch.rows[:, EMISSION], spans)) / EMISSION_SCALE
    features["all_gain"] = features["words_gain"] + (features["common_gain"] + features["tags_gain"]) / 2
    return features


def _symbols(spec: ModelSpec, rows: Array) -> Array:
    return np.where(rows[..., NUMBER] == VOID, VOID, spec.symbols(rows[..., NUMBER], rows[..., TAG_ID]))


def _pattern_features(models: Models, batch: Batch, edits: _Edits) -> Features:
    """How the net's patterns cover both wordings. Their slots speak for words that the language models have not met."""
    coverage, spans = models.patterns.coverage, list(map(tuple, edits.spans.tolist()))
    written = {span: coverage(batch.readings, *span) for span in set(spans)}
    readings = np.ascontiguousarray(edits.rows[:, PADDING - LONGEST :, :READINGS])
    edited = [coverage(one, LONGEST, LONGEST + size) for one, size in zip(readings, edits.sizes, strict=True)]
    old, new = (np.array(side).T for side in ([written[span] for span in spans], edited))
    features = {}
    for number, name in enumerate(COVERAGE):
        features[f"net_old_{name}"], features[f"net_new_{name}"] = old[number], new[number]
    features["net_gain"] = features["net_new_score"] - features["net_old_score"]
    features["net_count_gain"] = np.log((features["net_new_count"] + 1) / (features["net_old_count"] + 1))
    return features


def _token_features(batch: Batch, edits: _Edits) -> Features:
    """The tags, ranks and shapes of the first old word, the first new word, and their neighbours."""
    (starts, ends), sizes = edits.spans.T, edits.sizes
    old, new = batch.rows[starts] * (ends > starts)[:, None], edits.rows[:, PADDING] * (sizes > 0)[:, None]
    before, after = batch.rows[starts - 1], batch.rows[ends]
    new_before, new_after = edits.rows[:, PADDING - 1], edits.rows[np.arange(len(sizes)), PADDING + sizes]
    tokens = {"old": old, "new": new, "before": before, "after": after}
    further = {"second_before": batch.rows[starts - 2], "second_after": batch.rows[ends + 1], "new_after": new_after}
    features = {f"{name}_tag_id": rows[:, TAG_ID] % CATEGORIES for name, rows in (tokens | further).items()}
    for what, column in (("word_id", columns.CLOSED), ("rank", RANK), ("status", columns.STATUS), ("capital", CAPITAL)):
        features |= {f"{name}_{what}": rows[:, column] for name, rows in tokens.items()}
    return features | {
        "old_size": ends - starts,
        "new_size": sizes,
        "old_count": old[:, COUNT],
        "count_gain": np.log((new[:, COUNT] + 1) / (old[:, COUNT] + 1)),
        "rank_gain": np.log((old[:, RANK] + 10) / (new[:, RANK] + 10)),
        "retagged": (new_after[:, TAG_ID] != after[:, TAG_ID]) * 1 + (new_before[:, TAG_ID] != before[:, TAG_ID]),
    }


def _spelling_features(batch: Batch, candidates: Sequence[Candidate]) -> Features:
    """How alike the old and the new words are, in their letters and in meaning."""
    edits = (candidate.edit for candidate in candidates)
    pairs = [("".join(batch.forms[start:end]), folded("".join(new))) for start, end, new in edits]
    return {
        "letters": np.array([len(old) for old, _ in pairs]),
        "letters_changed": np.array([OSA.distance(*pair) for pair in pairs]),
        "hyphen": np.array([("-" in new) - ("-" in old) for old, new in pairs]),
        "likeness": np.array([dictionary().likeness(*pair) for pair in pairs]),
    }


def _segment_features(batch: Batch, edits: _Edits) -> Features:
    """Where the edit is in its segment, and whether that is a whole sentence, a fragment or a heading."""
    starts, ends = edits.spans.T
    segments = list(map(batch.segment_at, starts.tolist()))
    bounds = np.array(list(map(batch.bounds_at, starts.tolist())))
    first, last = bounds.T
    return {
        "from_start": starts - first,
        "to_end": last - ends,
        "length": last - first,
        "capitals": _span_sums(batch.rows[:, CAPITAL] > 0, bounds) / (last - first),
        "opens": np.array([segment.opens for segment in segments]),
        "closes": np.array([segment.closes for segment in segments]),
    }


def _rival_features(batch: Batch, edits: _Edits, gains: Array) -> Features:
    """The lead over the best edit of the same words, and of their neighbours. Either may be the real error."""
    starts, best = edits.spans[:, 0], np.full(len(batch.tokens), _NO_RIVAL)
    np.maximum.at(best, starts, gains)
    around = [best[starts + step] for step in (-2, -1, 1, 2)]
    return {"lead": gains - best[starts], "lead_nearby": gains - np.max(around, axis=0)}
