"""A line is a phrase on its way to a row of an entry."""

from dataclasses import dataclass, field

import numpy as np

from stringnet.corpus.grams import Pattern
from stringnet.corpus.hits import Hits
from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.printability import CERTAIN
from stringnet.net.ranking.roles import PREPOSITIONS, among
from stringnet.net.search.results import Row
from stringnet.usage.entry.shapes import COLLOCATIONS, PHRASAL_VERBS, Shape
from stringnet.usage.relations.rows import RelationRow

OWN_PHRASE = CERTAIN - 0.5
"""The score at which a row of the net stands beside a better one with much the same words."""
DOUBTFUL = 0.7
"""A line that falls short of its bar by no more is behind "more"."""
_ENOUGH, _SEARCHED = 30, 15_000  # hits in a sample, and positions of a word that are soon searched


@dataclass(eq=False)
class Line:
    pattern: Pattern
    shape: Shape
    section: str
    turn: float
    """The lower, the sooner it gets a visible row."""
    margin: float = 0
    """By how much it passes the bar for a visible row."""
    relation: RelationRow | None = None
    ranked: Row | None = None
    share: float | None = None
    is_named: bool = False
    """Whether it is a collocation with a name or a sign, which no score vouches for."""
    code: int = 0
    """The same for all wordings of its phrase."""
    wordings: list[Pattern] = field(default_factory=list)
    """Other rows that are the same phrase."""

    @property
    def group(self) -> str:
        return self.shape.group if self.section == COLLOCATIONS else ""

    @property
    def is_unranked_pair(self) -> bool:
        """Whether it is a collocation that no row of the net has joined."""
        return bool(self.relation and self.relation.group and not self.ranked)

    def sample(self, net: LoadedNet) -> Hits:
        """An even sample of its hits. Where a word is very common, those at hand will do."""
        if self.relation and len(self.relation.hits) >= _ENOUGH:
            return self.relation.hits
        index, starts = net.index, np.empty(0, np.int32)
        if self.ranked and self.ranked.starts is not None and net.table.pattern(self.ranked.number) == self.pattern:
            starts = np.sort(self.ranked.starts)
        work = index.work(self.pattern, by_lexeme=True)
        if work <= _SEARCHED or len(starts) < _ENOUGH:
            wanted = net.frequency(self.pattern) // (2 * _ENOUGH)
            starts = index.occurrences(self.pattern, max(min(wanted, work // _SEARCHED), 1))
        return Hits(starts, index.slot_edges(self.pattern, starts)[:, -1] - starts)

    def telling(self, net: LoadedNet, sample: Hits) -> Hits:
        """The hits that the trees confirm. A particle before a place is mostly literal, as in *take her up there*."""
        hits = self.relation.hits if self.relation else sample
        if self.section != PHRASAL_VERBS or self.shape.tokens[-1].role != "particle":
            return hits
        goes_on = among(net.background.type_role[net.index.types_at(hits.ends)], *PREPOSITIONS, "adv", "particle")
        return hits.filter(~goes_on) or hits
