"""A stored text as tagged documents again, and as the files that other tools read."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from stringnet.corpus.resources import INDEX, LEXICON_ROWS
from stringnet.corpus.vocabulary import END_TYPES, PARAGRAPH_END, token_of
from stringnet.store.reading import OpenCorpus
from stringnet.text.documents import Document, Paragraph, Tagset, Token
from stringnet.text.tagsets.penn import break_tag
from stringnet.text.writers import WRITERS, vertical
from stringnet.usage.resources import COLLOCATIONS

_PIECES_A_WRITE = 2_000
_DOCUMENTS_A_READ = 2_000


def tagged_text(corpus: OpenCorpus, format: str) -> Iterator[str]:
    """The file's text in pieces. It holds the vocabulary and one document in memory."""
    pieces = WRITERS[format](_documents(corpus), _is_parsed(corpus))
    while joined := "".join(islice(pieces, _PIECES_A_WRITE)):
        yield joined


def cwb_flags(corpus: OpenCorpus) -> str:
    """What `cwb-encode` has to be told of the vertical file."""
    return vertical.encoding_flags(_without_text(corpus), _is_parsed(corpus))


def _is_parsed(corpus: OpenCorpus) -> bool:
    """The arcs that rules found in an older text are left out, since a build finds better ones."""
    text = corpus.record.net.text
    return "parse" in text.relations or text.noun_phrases > 0


def _without_text(corpus: OpenCorpus) -> Iterator[Document]:
    text = corpus.record.net.text
    tagset: Tagset = "claws5" if text.tagset == "claws5" else "own"
    for first in range(0, text.document_count, _DOCUMENTS_A_READ):
        rows = text.documents.filter(number__range=(first, first + _DOCUMENTS_A_READ - 1)).order_by("number")
        for fields in rows.values("name", "title", "metadata"):
            yield Document(**fields, tagset=tagset, language=text.language)


def _documents(corpus: OpenCorpus) -> Iterator[Document]:
    index, tokens = corpus.resources[INDEX], _tokens(corpus)
    arcs = corpus.resources[COLLOCATIONS].arcs if _is_parsed(corpus) else None
    spans = zip(index.document_starts.tolist(), index.document_sizes.tolist(), strict=True)
    for document, (start, size) in zip(_without_text(corpus), spans, strict=True):
        types = index.types_between(start, start + size)
        own = list(map(tokens.__getitem__, types.tolist()))
        if arcs is not None:
            both = zip(own, arcs[start : start + size].tolist(), strict=True)
            own = [Token._make((*token[:-1], arc)) for token, arc in both]
        paragraphs: list[Paragraph] = [[]]
        first = 0
        for end in np.flatnonzero(types < END_TYPES).tolist():
            if first < end:
                paragraphs[-1].append(own[first:end])
            if types[end] == PARAGRAPH_END:
                paragraphs.append([])
            first = end + 1
        if any(paragraphs):
            yield replace(document, paragraphs=list(filter(None, paragraphs)))


def _tokens(corpus: OpenCorpus) -> list[Token]:
    """By type. Version 1 kept no tags for punctuation."""
    types, grams = corpus.resources[LEXICON_ROWS]
    tokens = (token_of(row, grams) for row in types)
    claws5 = corpus.record.net.text.tagset == "claws5"
    return [one._replace(tag=break_tag(one.word)) if claws5 and not one.tag else one for one in tokens]
