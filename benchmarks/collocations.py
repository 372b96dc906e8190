"""A check of the relations that needs no treebank: a pair's count in its relation against its plain pattern's.

python -m benchmarks.collocations CORPUS

In "tell the truth", *truth* is nearly always the object of *tell*, and in "keen interest", *keen* describes *interest*.
So the relation should hold in nearly all of the pattern's hits, and count more besides.
"""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from benchmarks import harness
from stringnet.corpus.grams import LEXEME
from stringnet.corpus.hits import Hits
from stringnet.corpus.query.cql_search import search
from stringnet.corpus.resources import DOCUMENTS
from stringnet.usage.relations.roles import role_number
from stringnet.usage.resources import COLLOCATIONS

if TYPE_CHECKING:
    from stringnet.store.reading import OpenCorpus

# The role of the first word, and a pattern that ends where the noun's phrase does.
PLAIN = {
    ("verb-object", "head"): '[tag="vv."] [tag="at0|dps"] [tag="nn."] [class!="noun" & tag!="pos" & word!="-"]',
    ("adjective-noun", "dependent"): '[tag="aj."] [tag="nn."] [class!="noun" & tag!="pos" & word!="-"]',
}
PAIRS, WORST = 1_000, 25


class Pair(NamedTuple):
    text: str
    plain: int
    """The pattern's hits."""
    confirmed: int
    """Those of them in which the relation holds."""
    related: int
    """The relation's count."""


def pairs(corpus: "OpenCorpus", role: int, cql: str) -> Iterator[Pair]:
    """The commonest in the plain pattern."""
    index, table = corpus.net.index, corpus.resources[COLLOCATIONS]
    hits = search(index, corpus.resources[DOCUMENTS], cql, corpus.subcorpus().mask)[0]
    words = index.grams_at(np.stack([hits.starts, hits.ends - 2], axis=1), LEXEME).astype(np.int64)
    codes = words[:, 0] << 32 | words[:, 1]
    found = table.partners(index, Hits.of_length(hits.starts, 1))
    confirmed = codes[found.hits[(found.roles == role) & (found.positions == hits.ends[found.hits] - 2)]]
    for code, count in zip(*(column[:PAIRS].tolist() for column in hits.group_by(codes)), strict=True):
        first, noun = divmod(code, 1 << 32)
        own = table.of_lexeme(first)
        text = f"{index.lexicon.spelling[first]} {index.lexicon.spelling[noun]}"
        related = own.counts[(own.roles == role) & (own.lexemes == noun)].sum()
        yield Pair(text, count, int(np.count_nonzero(confirmed == code)), int(related))


if __name__ == "__main__":
    with harness.corpus(sys.argv[1]) as opened:
        totals = []
        for (relation, name), cql in PLAIN.items():
            rows = sorted(pairs(opened, role_number(relation, name), cql), key=lambda row: row.related / row.plain)
            harness.print_table(f"The worst of {relation}", Pair._fields, rows[:WORST])
            plain, confirmed, related = np.array([row[1:] for row in rows]).T
            shares = confirmed.sum() / plain.sum(), np.mean(related < plain), np.mean(related < plain / 2)
            totals.append([relation, *(f"{share:.1%}" for share in shares), f"{np.median(related / plain):.2f}"])
        header = "Relation", "Hits confirmed", "Pairs counted short", "Under half", "Median ratio"
        harness.print_table(f"The {PAIRS:,} commonest pairs", header, totals)
