"""Plain text: a file is a document."""

from collections.abc import Iterator

from stringnet.text.documents import Document
from stringnet.text.readers import limits
from stringnet.text.readers.source import Source


def read(source: Source) -> Iterator[Document]:
    first = source.document({})
    texts = (text for text in _parts(source) if text.strip())
    for part, text in enumerate(texts, 1):
        document = first if part == 1 else source.continuation(first, part)
        document.text = text
        yield document


def _parts(source: Source) -> Iterator[str]:
    """The whole text, unless it is so long that it must be cut: at a blank line, if one comes soon enough."""
    lines: list[str] = []
    size = 0
    for _, line in source.lines(limits.LINE_CHARACTERS):
        lines.append(line)
        size += len(line) + 1
        if size > limits.DOCUMENT_CHARACTERS * (1.1 if line.strip() else 1):
            yield "\n".join(lines)
            lines, size = [], 0
    yield "\n".join(lines)
