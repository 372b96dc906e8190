"""Search a corpus with CQL, and write a pattern in it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stringnet.corpus.documents import DocumentTable
from stringnet.corpus.grams import CLASS, FORM, GAP, LEXEME, PHRASE, Gram, Pattern
from stringnet.corpus.hits import Hits
from stringnet.corpus.index import TokenIndex
from stringnet.corpus.query import cql, evaluator
from stringnet.corpus.query.tree import Structure
from stringnet.numeric.arrays import Array

_MOST_LISTED = 15
NO_PHRASES = "This corpus has no noun phrases marked. Its About page says how it can get them."


class Found(NamedTuple):
    hits: Hits
    documents: Array
    """Whether each document was searched."""
    notes: list[str]
    """Values that the query names and the corpus lacks."""


def search(index: TokenIndex, documents: DocumentTable, source: str, among: Array | None = None) -> Found:
    """`among` says for each document whether a match may start in it."""
    parsed = cql.parse(source, documents.fields)
    chosen = documents.passing(parsed.documents) & (True if among is None else among)
    hits = evaluator.find(index, parsed.query, documents=documents.passing, among=chosen, longest=parsed.longest)
    return Found(hits, chosen, list(dict.fromkeys(_absences(index, documents, parsed))))


def _absences(index: TokenIndex, documents: DocumentTable, parsed: cql.Parsed) -> Iterator[str]:
    if Structure.PHRASE in parsed.structures and not index.lexicon.frequency[index.lexicon.phrase]:
        yield NO_PHRASES
    for leaf, is_field in parsed.values:
        column = documents[leaf.attribute] if is_field else index.attributes[leaf.attribute]
        if any(column.code(value) >= 0 for value in leaf.values):
            continue
        value = min(leaf.values)
        others = [one for one in (value.lower(), value.capitalize(), value.upper()) if column.code(one) >= 0]
        advice = ""
        if others:
            advice = f" Write “{others[0]}”, or add %c for any case."
        elif " " in value and not is_field:
            advice = " Put each word in quotation marks of its own."
        elif len(column.values) <= _MOST_LISTED:
            advice = f" There are: {', '.join(filter(None, column.values))}."
        yield f"No {'document' if is_field else 'token'} has the {leaf.attribute} “{value[:40]}”.{advice}"


def pattern_cql(index: TokenIndex, pattern: Pattern, grams: list[Gram] | None = None) -> str:
    """A query with the same hits as the pattern. `grams` are needed if the corpus lacks some of them."""
    grams = grams or index.lexicon.grams(pattern)
    return " ".join(_token(index, *pair) for pair in zip(pattern, grams, strict=True)) + " within s"


def _token(index: TokenIndex, number: int, gram: Gram) -> str:
    if gram.level >= PHRASE:
        return "[]+" if gram.level == GAP else "<np> []+ </np>"
    if gram.level > LEXEME:
        return f"[{'class' if gram.level == CLASS else 'tag'}={cql.quoted(gram.spelling)}]"
    name = "word" if gram.level == FORM else "lemma"
    column, spellings = index.attributes[name], {gram.spelling}
    if number:  # a gram stands for both kinds of apostrophe, and for composed and decomposed accents
        spellings = {column.values[code].lower() for code in np.unique(column.codes[index.lexicon.types_of(number)])}
    if gram.level == FORM and spellings != {gram.spelling}:
        test = f"form={cql.quoted(gram.spelling)}"
    else:
        test = f"{name}={cql.quoted(*sorted(spellings))}%c"
    return f'[{test} & class="{gram.word_class}"]' if gram.word_class else f"[{test}]"
