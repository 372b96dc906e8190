"""What the tagged formats share: settling the tag set, and gathering sentences into documents."""

import enum
import itertools
from collections import Counter
from collections.abc import Callable, Iterator

from stringnet.text import conversion
from stringnet.text.annotated import Annotated
from stringnet.text.documents import Document, Paragraph, Sentence, Tagset, Token
from stringnet.text.readers import limits
from stringnet.text.readers.fields import one_line, quoted
from stringnet.text.readers.report import UnreadableError
from stringnet.text.readers.source import Source
from stringnet.text.tagset import TAG_CLASS, claws5_token

SAMPLE_TOKENS = 5_000


class Boundary(enum.Enum):
    PARAGRAPH = enum.auto()


# A sentence, a paragraph's start, or a document's start with its fields.
Event = list[Annotated] | Boundary | dict[str, str]
Converter = Callable[[list[Annotated]], Sentence]


def cell(text: str) -> str:
    """A word, tag or lemma as a token may hold it."""
    if len(text) > limits.TOKEN_CHARACTERS:
        raise UnreadableError(f"a word, tag or lemma of over {limits.TOKEN_CHARACTERS} characters")
    return one_line(text)


def documents(source: Source, events: Iterator[Event]) -> Iterator[Document]:
    """The first sentences settle the tag set for the whole file."""
    start: list[Event] = []
    sample: list[Annotated] = []
    for event in events:
        # Only the last of several document starts in a row matters, so a file of them takes no memory.
        if isinstance(event, dict):
            while start and not isinstance(start[-1], list):
                start.pop()
        elif event is Boundary.PARAGRAPH and start and start[-1] is event:
            continue
        start.append(event)
        if isinstance(event, list):
            sample += event
            if len(sample) >= SAMPLE_TOKENS:
                break
    if sample:
        yield from _gather(source, itertools.chain(start, events), *_converter(source, sample))


def _converter(source: Source, sample: list[Annotated]) -> tuple[Converter, Tagset]:
    tags = [token.xpos for token in sample if token.xpos]
    # A few tags, such as VBZ, are Penn's too.
    all_claws5 = tags and all(tag.lower() in TAG_CLASS for tag in tags)
    tagset = "claws5" if all_claws5 else conversion.guess_tagset(tags)
    has_universal = conversion.guess_tagset([token.upos for token in sample]) == "universal"
    if has_universal and 2 * len(tags) < len(sample):
        tagset = "universal"

    if tagset == "claws5":
        return lambda sentence: [_as_given(source, token) for token in sentence], "claws5"
    if tagset == "penn":
        source.note("Penn tags were converted to CLAWS5")
        return conversion.from_penn, "claws5"
    if tagset == "universal" or has_universal:
        return conversion.from_universal, "own"
    if not tags:
        raise UnreadableError("its words have no tags; give plain text to have it tagged")
    commonest = ", ".join(quoted(tag) for tag, _ in Counter(tags).most_common(5))
    raise UnreadableError(f"its tags ({commonest}) are not CLAWS5, Penn or universal tags")


def _as_given(source: Source, token: Annotated) -> Token:
    tag = token.xpos.lower()
    if tag not in TAG_CLASS:
        # Of an ambiguity tag such as aj0-nn1, the first half is the likelier.
        tag = tag.partition("-")[0]
    if tag not in TAG_CLASS:
        source.note("tags that are not CLAWS5 were read as unc")
        tag = "unc"
    lemma = token.lemma if token.lemma == token.word else token.known_lemma
    return claws5_token(token.word, tag, lemma or conversion.from_claws5([token])[0].lemma, token.glued)


def _gather(source: Source, events: Iterator[Event], convert: Converter, tagset: Tagset) -> Iterator[Document]:
    fields: dict[str, str] = {}
    paragraphs: list[Paragraph] = []
    count = part = size = 0
    new_paragraph = True
    # The empty start at the end closes the last document.
    last: list[Event] = [{}]
    for event in itertools.chain(events, last):
        if paragraphs and (isinstance(event, dict) or size >= limits.DOCUMENT_TOKENS):
            part += 1
            count += part == 1
            document = source.document(fields, f"{source.name}:{count}" if count > 1 else None)
            if part > 1:
                document = source.continuation(document, part)
            document.paragraphs, document.tagset = paragraphs, tagset
            yield document
            paragraphs, size = [], 0
        if isinstance(event, dict):
            fields, part = event, 0
        elif isinstance(event, Boundary):
            new_paragraph = True
        else:
            if new_paragraph or not paragraphs:
                paragraphs.append([])
            paragraphs[-1].append(convert(event))
            size += len(event)
            new_paragraph = False
