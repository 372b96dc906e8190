"""The checker: sources propose edits, one ranker scores them, and the best are applied before the next round."""

from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stringnet.check import ranker
from stringnet.check.batch import Batch, Proposals
from stringnet.check.corrections import Correction, applied, corrections_of
from stringnet.check.evidence.search import EvidenceSearch
from stringnet.check.features import Featurised, featurise
from stringnet.check.findings import Report, findings_of
from stringnet.check.models.parts import Models
from stringnet.check.options import SOURCES
from stringnet.check.rules import Rules, load_rules
from stringnet.check.segments import Segment, coverage, text_of
from stringnet.check.sources.collorder import CollOrder
from stringnet.check.sources.lexbar import Lexbar
from stringnet.check.sources.miscollocations import Miscollocations
from stringnet.check.sources.nthu import Nthu
from stringnet.check.sources.pairs import Pairs
from stringnet.check.sources.pattern_grammar import EdIt
from stringnet.check.sources.racai import Racai
from stringnet.check.thresholds import Thresholds
from stringnet.check.words import Words
from stringnet.numeric import trees

SMALL_CORPUS = 5_000_000
_NORMAL = Thresholds()
_ROUNDS = 3
_WARMING_RUNS, _WARMING_TOKENS = 6, 250
_TOKENS_A_BATCH = 2_500  # bounds the memory of a round

Segments = dict[int, Segment]


class Scored(NamedTuple):
    batch: Batch
    featurised: Featurised
    log_odds: list[float]


class Checker:
    def __init__(self, models: Models) -> None:
        self.models, self.words = models, Words(models)
        self.pairs = Pairs(models, self.words)
        self._racai, self._miscollocations = Racai(models, self.words), Miscollocations(self.pairs)
        # Where two sources name a candidate's kind, the first is believed.
        self._sources: dict[str, Callable[[Batch, Proposals], None]] = {
            "miscollocations": self._miscollocations.propose,
            "collorder": CollOrder(self.pairs).propose,
            "racai": self._racai.propose,
            "nthu": Nthu(models).propose,
            "edit": EdIt(models).propose,
            "lexbar": Lexbar(models, self.words).propose,
        }

    @cached_property
    def evidence(self) -> EvidenceSearch:
        return EvidenceSearch(self.models, self.words, self.pairs)

    def check(
        self,
        written: str,
        only: Collection[str] = SOURCES,
        own_rules: Path | None = None,
        thresholds: Thresholds = _NORMAL,
    ) -> Report:
        text, rules = text_of(written), load_rules(own_rules)
        segments, corrections = dict(enumerate(text.segments)), []
        words = sum(token.word[0].isalnum() for token in text.tokens)
        if "racai" in only:
            corrections += _apply_best(segments, self._score(segments, (), None), thresholds, narrow=False)
        scored = self._score(segments, only, rules)
        errors = len(corrections) + sum(_expected_errors(one) for one in scored)
        thresholds = thresholds.for_text(words, errors, self.models.net.lexicon.words)
        for remaining in reversed(range(_ROUNDS)):
            corrections += _apply_best(segments, scored, thresholds, narrow=True)
            scored = self._score(segments, only, rules) if remaining else []
        findings = findings_of(text, corrections)
        return Report(findings, words, self._notes(), thresholds, *coverage(text, [one.start for one in findings]))

    def warm_up(self) -> None:
        """Compile the kernels and look up the commonest words, so that the first text does not wait for that."""
        index = self.models.net.index
        for start in np.linspace(0, len(index), _WARMING_RUNS, endpoint=False, dtype=np.int64):
            run = index.types_between(start, start + _WARMING_TOKENS).tolist()
            self.check(" ".join(index.lexicon.written[number] for number in run))
        self._racai.warm_up()
        self._miscollocations.warm_up()
        for finding in self.check("She open a dor, and quickly do a big mistake.").findings:
            self.evidence.for_change(finding.suggestions[0].change)

    def propose(self, batch: Batch, only: Collection[str], rules: Rules | None) -> Featurised:
        """The candidates of some sources, with their features. With no sources, those for misspelt words."""
        proposals = Proposals(batch)
        proposals.source = "racai"
        if not only:
            self._racai.respell(batch, proposals)
        elif rules and "racai" in only:
            rules.propose(batch, proposals)
        for proposals.source, propose in self._sources.items():
            if proposals.source in only:
                propose(batch, proposals)
        return featurise(self.models, self.words, batch, list(proposals.candidates.values()))

    def _score(self, segments: Segments, only: Collection[str], rules: Rules | None) -> list[Scored]:
        batches: dict[int, list[Segment]] = defaultdict(list)
        size = 0
        for segment in segments.values():
            batches[size // _TOKENS_A_BATCH].append(segment)
            size += len(segment.tokens) + 10
        scored = []
        for some in batches.values():
            batch = Batch(some, self.words)
            featurised = self.propose(batch, only, rules)
            log_odds = trees.log_odds(ranker.shipped(), featurised.features).tolist() if featurised.candidates else []
            scored.append(Scored(batch, featurised, log_odds))
        return scored

    def _notes(self) -> list[str]:
        words = self.models.net.lexicon.words
        note = (
            f"This corpus has only {words:,} words, too few to judge most choices of word. The checker reports only "
            "what it can be fairly sure of, and a larger corpus would find more."
        )
        return [note] if words < SMALL_CORPUS else []


def _expected_errors(scored: Scored) -> float:
    best: dict[int, float] = {}
    for candidate, log_odds in zip(scored.featurised.candidates, scored.log_odds, strict=True):
        chance = 1.0 if candidate.trust == "sure" else 1 / (1 + np.exp(-log_odds))
        best[candidate.edit.start] = max(best.get(candidate.edit.start, 0), chance)
    return sum(best.values())


def _apply_best(segments: Segments, scored: list[Scored], thresholds: Thresholds, narrow: bool) -> list[Correction]:
    """The corrections that were applied to `segments`. With `narrow`, those that did not change are dropped."""
    numbers, changed = iter(list(segments)), {}
    for batch, featurised, log_odds in scored:
        by_segment = corrections_of(batch, featurised, log_odds, thresholds)
        for place, segment in enumerate(batch.segments):
            number = next(numbers)
            if place in by_segment:
                changed[number] = segment, by_segment[place]
            elif narrow:
                del segments[number]
    segments.update(zip(changed, applied(list(changed.values()), narrow), strict=True))
    return [correction for _, made in changed.values() for correction in made]
