"""CoNLL-U."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import count, zip_longest
from typing import Any

from stringnet.text.declaration import FIELD, fields_of
from stringnet.text.documents import Document, Sentence
from stringnet.text.writers.columns import CACHED_TOKENS, columns, is_plain, multiword_spans, parse_columns

_MISC = ("_", "SpaceAfter=No")


def write(documents: Iterable[Document], parsed: bool) -> Iterator[str]:
    """HEAD and DEPREL are empty unless the corpus is `parsed`."""
    cells = {tagset: lru_cache(CACHED_TOKENS)(partial(_cells, tagset == "claws5")) for tagset in ("claws5", "own")}
    numbers = count(1)
    for document in documents:
        fields = fields_of(document)
        comments = f'# newdoc id = {fields.pop("id")}\n# {FIELD} = "{fields.pop(FIELD)}"\n'
        comments += "".join(f"# meta::{name} = {value}\n" for name, value in fields.items())
        for paragraph in document.paragraphs or ():
            comments += "# newpar\n"
            for sentence, following in zip_longest(paragraph, paragraph[1:]):
                glues = [token.glued for token in sentence[1:]] + [bool(following and following[0].glued)]
                lines = _lines(sentence, [cells[document.tagset](one[:-1]) for one in sentence], glues, parsed)
                text = "".join([token.word if token.glued else f" {token.word}" for token in sentence]).strip()
                yield f"{comments}# sent_id = {next(numbers)}\n# text = {text}\n{''.join(lines)}\n"
                comments = ""


def _lines(sentence: Sentence, cells: Iterable[str], glues: list[bool], parsed: bool) -> list[str]:
    ranges = {}
    for start, end in () if is_plain(sentence) else multiword_spans(sentence):
        ranges[start] = "\t".join([f"{start + 1}-{end}", sentence[start].word, *"_" * 7, _MISC[glues[end - 1]]])
        glues[start:end] = [False] * (end - start)
    parses = parse_columns(sentence) if parsed else ["_\t_"] * len(sentence)
    rows = zip(count(1), cells, parses, glues)
    lines = [f"{number}\t{own}\t_\t{parse}\t_\t{_MISC[glue]}\n" for number, own, parse, glue in rows]
    for start, line in ranges.items():
        lines[start] = f"{line}\n{lines[start]}"
    return lines


def _cells(claws5: bool, fields: tuple[Any, ...]) -> str:
    return "\t".join(columns(fields, claws5))
