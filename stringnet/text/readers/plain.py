"""Plain text, which the other formats of running text also come down to: a file is a document."""

from collections.abc import Iterable, Iterator, Mapping

from stringnet.text.documents import Document
from stringnet.text.readers import gutenberg, limits
from stringnet.text.readers.fields import storable
from stringnet.text.readers.source import Source


def read(source: Source) -> Iterator[Document]:
    return from_lines(source, {}, (line for _, line in source.lines(limits.LINE_CHARACTERS)))


def from_paragraphs(source: Source, fields: Mapping[str, str], paragraphs: Iterable[str]) -> Iterator[Document]:
    def lines() -> Iterator[str]:
        for number, paragraph in enumerate(filter(None, map(str.strip, paragraphs))):
            if number:
                yield ""
            yield storable(paragraph)

    return from_lines(source, fields, lines())


def from_lines(source: Source, fields: Mapping[str, str], lines: Iterable[str]) -> Iterator[Document]:
    first, part = None, 0
    for whole in _parts(lines):
        header, text = gutenberg.split(source, whole)
        if text.strip():
            part += 1
            document = source.continuation(first, part) if first else source.document({**fields, **header})
            first = first or Document(document.name, document.title, dict(document.metadata))
            document.text = text
            yield document


def _parts(lines: Iterable[str]) -> Iterator[str]:
    """The whole text, unless it is so long that it must be cut: at a blank line, if one comes soon enough."""
    held: list[str] = []
    size = 0
    for line in lines:
        held.append(line)
        size += len(line) + 1
        if size > limits.DOCUMENT_CHARACTERS * (1.1 if line.strip() else 1):
            yield "\n".join(held)
            held, size = [], 0
    yield "\n".join(held)
