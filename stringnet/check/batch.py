"""The segments of one round of checking, laid end to end as arrays, and the edits that sources propose for them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stringnet.check.models.contexts import Contexts
from stringnet.check.models.pattern_index import READINGS
from stringnet.check.models.vocabulary import folded
from stringnet.check.segments import Segment
from stringnet.check.words import FORM_HASH, LEMMA_HASH, NOTHING, SENTENCE_END, STATUS, TAG_ID, Words
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.lexicon.orthography import dialect_neutral
from stringnet.text.arcs import RELATIONS
from stringnet.text.documents import Token
from stringnet.text.parsing import parser, trees
from stringnet.text.tagsets.claws5 import claws5_token
from stringnet.usage.relations.finding import find_relations

PADDING = 6
_STOP = claws5_token(".", "pun", ".")


class Edit(NamedTuple):
    """Replaces the tokens from `start` up to `end`. The words have capitals only where they need them anywhere."""

    start: int
    end: int
    words: tuple[str, ...]


class Arc(NamedTuple):
    relation: str
    head: int
    dependent: int


class Batch:
    def __init__(self, segments: Sequence[Segment], words: Words) -> None:
        self.segments = segments
        self.tokens: list[Token] = []
        self.bounds: list[tuple[int, int]] = []
        self.editable: list[bool] = []
        self.segment_numbers: list[int] = []
        for number, segment in enumerate(segments):
            before = [NOTHING] * (PADDING - 2) + ([_STOP, SENTENCE_END] if segment.opens else [NOTHING] * 2)
            after = [SENTENCE_END if segment.closes else NOTHING] + [NOTHING] * (PADDING - 1)
            self.bounds.append((len(self.tokens) + PADDING, len(self.tokens) + PADDING + len(segment.tokens)))
            self.tokens += before + segment.tokens + after
            self.editable += [False] * PADDING + segment.editable + [False] * PADDING
            self.segment_numbers += [number] * (len(segment.tokens) + 2 * PADDING)
        self.words = tuple(token.word for token in self.tokens)
        self.forms = [folded(token.word) for token in self.tokens]
        self.rows = words.rows(self.tokens)
        self.readings = np.ascontiguousarray(self.rows[:, :READINGS])

    def editable_tokens(self) -> Iterator[tuple[int, Token]]:
        return ((place, token) for place, token in enumerate(self.tokens) if self.editable[place])

    def segment_at(self, place: int) -> Segment:
        return self.segments[self.segment_numbers[place]]

    def bounds_at(self, place: int) -> tuple[int, int]:
        """The start and end of the segment that has this place."""
        return self.bounds[self.segment_numbers[place]]

    def first_word(self, place: int) -> int:
        """The place of the first word of the segment that has this place."""
        start, end = self.bounds_at(place)
        return next((at for at in range(start, end) if self.forms[at][0].isalnum()), start)

    @cached_property
    def contexts(self) -> Contexts:
        return Contexts(*(np.ascontiguousarray(self.rows[:, column]) for column in (FORM_HASH, LEMMA_HASH, TAG_ID)))

    @cached_property
    def arcs(self) -> list[Arc]:
        types: dict[Token, int] = {}
        stream = np.array([types.setdefault(one, len(types) + END_TYPES) if one.word else 0 for one in self.tokens])
        # Doubtful arcs too: a wrong collocation is just what the parser doubts.
        tree = parser.english().trees(list(types), np.maximum(stream - (END_TYPES - 1), 0), most_doubt=np.inf)
        found = find_relations(list(types), stream, trees.pack(*tree))
        rows = np.array([found.numbers, found.heads, found.dependents])[:, ~found.inferred].T.tolist()
        return [Arc(RELATIONS[number - 1].name, *places) for number, *places in rows if number <= len(RELATIONS)]


class Candidate:
    """An edit, with all that its sources say of it."""

    __slots__ = ("arc", "edit", "kind", "lemma", "measures", "message", "sources", "trust")

    def __init__(self, edit: Edit) -> None:
        self.edit = edit
        self.sources: set[str] = set()
        self.measures: dict[str, float] = {}
        self.kind = self.message = self.trust = ""
        """Where a source knows them. Only rules have the last two."""
        self.arc: Arc | None = None
        """The collocation that it would mend, with `lemma`."""
        self.lemma = ""


class Proposals:
    """Gathers the candidates of all sources, so that an edit is judged once, however many propose it."""

    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self.candidates: dict[Edit, Candidate] = {}
        self.source = ""

    def add(self, start: int, end: int, words: Sequence[str], kind: str = "", **measures: float) -> Candidate | None:
        """The edit's candidate, or None if it is no change, or is not allowed. A measure's first value stays."""
        edit = Edit(start, end, tuple(words))
        candidate = self.candidates.get(edit)
        if candidate is None:
            if not self._allows(edit):
                return None
            candidate = self.candidates[edit] = Candidate(edit)
        candidate.sources.add(self.source)
        candidate.measures = measures | candidate.measures
        candidate.kind = candidate.kind or kind
        return candidate

    def _allows(self, edit: Edit) -> bool:
        batch, (start, end, words) = self.batch, edit
        first, last = batch.bounds_at(start)
        if not first <= start <= end <= last or (end - start == last - first and not words):
            return False
        if start == end:
            return batch.editable[start - 1] or batch.editable[start]
        if not all(batch.editable[start:end]) or words == batch.words[start:end]:
            return False
        if len(words) == 1 == end - start and words[0] != batch.forms[start] and words[0][:2] == batch.forms[start][:2]:
            return not self._is_variant(batch.forms[start], words[0], start)
        return True

    def _is_variant(self, written: str, other: str, place: int) -> bool:
        return bool(self.batch.rows[place, STATUS]) and dialect_neutral(written) == dialect_neutral(other)
