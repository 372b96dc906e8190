"""The Grammar section of an entry, and the codes beside its headword."""

import numpy as np

from stringnet.usage.relations import grammar, uses
from stringnet.usage.relations.rows import RelationRow, has_grammar, row_of
from stringnet.usage.relations.verb_rows import is_prepositional_verb
from stringnet.usage.resources import COLLOCATIONS
from stringnet.usage.results import CountedShare
from stringnet.usage.subcorpus import Subcorpus

_MOST_CONSTRUCTIONS = 10
_LEAST_USE, _LEAST_PASSIVE, _LEAST_USES = 0.15, 0.4, 20


def grammar_codes(corpus: Subcorpus, lexeme: int) -> list[CountedShare]:
    """Transitive or not, countable or not, before a noun or after a verb. Shares are of the uses that show which."""
    index, table = corpus.net.index, corpus.resources[COLLOCATIONS]
    if not has_grammar(corpus, lexeme):
        return []
    found = uses.uses_at(table.text(index), corpus.hits((lexeme,)).starts)
    counts = np.bincount(found, minlength=uses.PHRASAL)[: uses.PHRASAL]
    total, selector = int(counts[1:].sum()), corpus.selector(index.lexicon.key((lexeme,)))
    own = {name: int(counts[np.arange(len(counts)) & bit > 0].sum()) for name, bit in uses.USES.items()}
    return [
        CountedShare(count, selector | {"use": name}, name, round(count / total, 4))
        for name, count in sorted(own.items(), key=lambda item: (item[0] == "passive", -item[1]))
        if total >= _LEAST_USES and count >= total * (_LEAST_PASSIVE if name == "passive" else _LEAST_USE)
    ]


def grammar_rows(corpus: Subcorpus, lexeme: int) -> list[RelationRow]:
    """How it is complemented, commonest first."""
    found = grammar.constructions(corpus, lexeme) if has_grammar(corpus, lexeme) else []
    found = [one for one in found if not grammar.has_fixed_object(corpus.net.index, one)]
    rows = filter(None, (_construction_row(corpus, lexeme, one) for one in found[:_MOST_CONSTRUCTIONS]))
    floor = corpus.net.options.min_frequency
    return [
        row for row in rows if row.frequency >= floor and not is_prepositional_verb(corpus, row.pattern, row.frequency)
    ]


def _construction_row(corpus: Subcorpus, lexeme: int, found: grammar.Construction) -> RelationRow | None:
    """With the first of its patterns that the net has, unless that covers little of it; else with the first."""
    net = corpus.net
    ways = list(grammar.patterns_of(net.index, lexeme, found))
    for pattern, slot in [way for way in ways if net.table.find(way[0]) is not None][:2] + ways[:1]:
        hits = corpus.hits(pattern)
        sure = grammar.confirmed(hits, slot, found)
        if len(sure) >= (2 if (pattern, slot) == ways[0] else len(found.positions) / 3):
            if found.share < grammar.RARE and found.share * corpus.frequency((lexeme,)) < len(hits) / 4:
                return None  # the pattern is mostly something else
            return row_of(corpus, pattern, len(hits), sure, share=round(found.share, 4))
    return None
