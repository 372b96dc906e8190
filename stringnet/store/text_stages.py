"""The stages that turn documents into a stored text: tag and index."""

from typing import Any

import numpy as np

from stringnet.errors import UserError
from stringnet.net.index import MARGIN, MAX_TOKENS
from stringnet.net.vocabulary import END_TYPES, PARAGRAPH_END, number_types
from stringnet.store import batches, facets, scratch, tables, text_rows
from stringnet.store.models import Job, Net, Text
from stringnet.text.documents import Token
from stringnet.text.tagger import load_tagger

PRETAGGED = "tags of the input files"


def tag(job: Job, net: Net, number: int) -> dict[str, str]:
    tagger = load_tagger(job.model or None)
    batch = batches.get_raw(net, number)
    batches.put_tagged(net, number, tagger.tag(batch.paragraphs), batch.openings)
    return {"tagger": tagger.name, "language": tagger.language, "tagset": tagger.tagset}


def index(job: Job, net: Net) -> None:
    """Give the batches' types one numbering, and store the text."""
    text = net.text
    _record_tagger(job, text)
    numbers = scratch.numbers(net, "types")
    met: dict[tuple[Any, ...], int] = {}  # types in the order in which they turn up
    parts = []
    for number in numbers:
        fields, frequencies, openings = batches.get_types(net, number)
        parts.append((np.array([met.setdefault(one, len(met)) for one in fields], np.int32), frequencies, openings))
    counts = np.zeros(len(met), np.int64)
    for places, frequencies, _ in parts:
        counts[places] += frequencies
    tokens, types, grams = number_types(dict(zip(map(Token._make, met), counts.tolist(), strict=True)))
    is_word = np.array([row.form > 0 for row in types])
    if not is_word.any():
        raise UserError("The input holds no words, only punctuation and symbols.")
    text_rows.write_lexicon(text, types, grams)

    renumber = np.empty(len(met), np.int32)
    renumber[[met[token] for token in tokens]] = np.arange(END_TYPES, len(types))
    margin = np.full(MARGIN, PARAGRAPH_END, np.int32)
    text_rows.write_tokens(text, 0, margin)
    position, starts, words_before = MARGIN, [], []
    for number, (places, _, openings) in zip(numbers, parts, strict=True):
        stream = np.concatenate([np.arange(END_TYPES), renumber[places]])[batches.get_stream(net, number)]
        if position + len(stream) > MAX_TOKENS:
            raise UserError(f"The corpus has more than {MAX_TOKENS:,} tokens, which is the limit.")
        text_rows.write_tokens(text, position, stream)
        words = text.words + np.concatenate([[0], np.cumsum(is_word[stream])])
        starts += [position + offset for offset in openings.values()]
        words_before += words[list(openings.values())].tolist()
        text.words = int(words[-1])
        text.sentences += int(np.count_nonzero(stream < END_TYPES))
        position += len(stream)
    text_rows.write_tokens(text, position, margin)

    tables.execute(
        """
        UPDATE store_document d SET start = new.start, words = new.words
        FROM unnest(%s::integer[], %s::integer[]) WITH ORDINALITY new(start, words, place)
        WHERE d.text_id = %s AND d.number = new.place - 1
        """,
        [starts, np.diff([*words_before, text.words]).tolist(), text.pk],
    )
    text.document_count = len(starts)
    text.facets = facets.summarise(text.documents.values_list("metadata", "words").iterator())
    text.save()
    scratch.clear(net)


def _record_tagger(job: Job, text: Text) -> None:
    """Reading has noted the tag set of any tagged input; add what the taggers report."""
    used = {tuple(sorted(result.items())) for result in job.results("tag")}
    if len(used) > 1:
        raise UserError("The workers have different versions of the tagger. Install the same one on all of them.")
    for tagger in map(dict, used):
        if text.tagger and text.tagset != tagger["tagset"]:
            raise UserError(
                f"The tagged files and {tagger['tagger']}, which tagged the raw text, use different tag sets. "
                "Build them as separate corpora, or choose another pipeline with --model."
            )
        text.tagger = ", and ".join(filter(None, [tagger["tagger"], text.tagger]))
        text.language, text.tagset = tagger["language"], tagger["tagset"]
