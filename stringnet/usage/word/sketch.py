"""A word sketch: the collocates of a word or phrase, grouped by grammatical relation and scored."""

from dataclasses import dataclass

import numpy as np

from stringnet.corpus.resources import ENGLISH
from stringnet.numeric.arrays import Array
from stringnet.usage.association import MEASURES
from stringnet.usage.collocations import ROLES
from stringnet.usage.relations.roles import Role, role_numbers, roles_of
from stringnet.usage.resources import COLLOCATIONS
from stringnet.usage.results import Page, Selector
from stringnet.usage.word.subject import AboutSubject, Subject

NO_RELATIONS = (
    "This corpus has no grammatical relations: the grammar that finds them is for English, and its files had no parse. "
    "Build it from CoNLL-U with dependencies, or with a spaCy pipeline that parses."
)
_IN_A_GROUP = 10


@dataclass
class InRelation:
    relation: str
    role: str
    """Of the word that is asked about."""
    preposition: str
    """That of a prepositional object."""


@dataclass
class Collocate(InRelation):
    word: str
    key: str
    text: str
    """Both words, in their usual order in English; else joined by `+`."""
    q: str
    """Both words, as a query."""
    frequency: int
    examples: Selector
    """The parameters with which the examples route gives just those."""
    logdice: float
    mi: float
    t_score: float
    log_likelihood: float


@dataclass
class CollocateGroup(InRelation):
    title: str
    count: int
    results: list[Collocate]
    """The first 10."""
    frequency: int
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass(kw_only=True)
class CollocationList(AboutSubject, Page):
    results: list[Collocate]
    groups: list[CollocateGroup]
    """By relation and role, the largest first."""
    source: str
    """Of the relations: `grammar`, `parse`, both, or none."""


def sketch(
    subject: Subject, page: slice, sort: str, least: int | None, only: tuple[str | None, str | None, str]
) -> CollocationList:
    """Those that occur at `least` so often, best first by `sort`. `only` may name a relation, role and preposition."""
    corpus = subject.corpus
    table, index = corpus.resources[COLLOCATIONS], corpus.net.index
    roles = roles_of(table, index.lexicon)
    is_stored = subject.about.readings and corpus.is_whole
    found = table.of_lexeme(subject.pattern[0]) if is_stored else table.around(index, subject.hits)
    totals = np.bincount(found.roles, found.counts, ROLES).astype(np.int64)
    margins = totals[found.roles], *table.margins(index, found, corpus.mask)
    scores = {name: measure(found.counts, *margins) for name, measure in MEASURES.items()}

    least = least or (corpus.net.options.min_frequency if sort == "mi" else 2)
    order = np.flatnonzero((found.counts >= least) & np.isin(found.roles, role_numbers(roles, *only)))
    order = order[np.lexsort((-found.counts[order], -scores[sort][order]))]
    selector, own = subject.selector, " ".join(gram.spelling for gram in subject.grams)
    in_order = corpus.resources[ENGLISH] and not subject.apart

    def row(at: int) -> Collocate:
        named, gram = roles[found.roles[at]], corpus.net.lexicon.gram(found.lexemes[at])
        step = 1 if named.leads else -1
        words = [own, named.preposition, gram.spelling][::step]
        return Collocate(
            named.relation,
            named.name,
            named.preposition,
            word=gram.spelling,
            key=gram.key,
            text=" ".join(filter(None, words)) if in_order else f"{own} + {gram.spelling}",
            q=" ".join([subject.key, gram.key][::step]),
            frequency=int(found.counts[at]),
            examples=selector | named.selector | {"collocate": gram.key},
            **{name.replace("-", "_"): round(float(values[at]), 4) for name, values in scores.items()},
        )

    def group(named: Role, places: Array, total: int) -> CollocateGroup:
        first = list(map(row, places[:_IN_A_GROUP].tolist()))
        return CollocateGroup(*named, named.title(own), len(places), first, total, selector | named.selector)

    groups = [
        group(roles[number], places, int(totals[number]))
        for number in np.argsort(-totals, kind="stable").tolist()
        if len(places := order[found.roles[order] == number])
    ]
    rows = list(map(row, order[page].tolist()))
    result = CollocationList(
        count=len(order), results=rows, groups=groups, source=corpus.relations, **vars(subject.about)
    )
    if len(subject.hits) and not groups:
        too_rare = f"No word stands in such a relation with it {'twice' if least == 2 else f'{least} times'} or more."
        result.notes = [*result.notes, too_rare if corpus.relations else NO_RELATIONS]
    return result
