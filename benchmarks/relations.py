"""The parser's relations and noun phrases, on the shipped tagger's tags, against those of gold trees; and its speed.

python -m benchmarks.relations TREEBANK...
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks import harness
from stringnet.corpus.parses import find_arcs
from stringnet.corpus.vocabulary import Encoder
from stringnet.numeric.arrays import Array
from stringnet.text.arcs import RELATIONS
from stringnet.text.documents import Sentence
from stringnet.text.parsing import trees
from stringnet.text.parsing.given import with_parse
from stringnet.text.tagging.tagger import load_tagger
from stringnet.text.tagsets.annotated import Annotated
from stringnet.text.tagsets.conversion import from_penn
from stringnet.text.training.treebanks import read_treebank
from stringnet.usage.relations.finding import find_relations

_FIRST = 8  # the relations of version 1
Items = set[tuple[int, ...]]


def _encoded(sentences: list[Sentence]) -> Encoder:
    encoder = Encoder()
    encoder.add([sentences])
    return encoder


def _items(sentences: list[Sentence]) -> dict[str, Items]:
    """For each row of the table, what the sentences have of it."""
    types, stream = (encoder := _encoded(sentences)).types, encoder.stream
    arcs = find_arcs(types, stream)
    found = find_relations(types, stream, arcs)

    def rows(chosen: Array, *columns: Array) -> Items:
        return set(map(tuple, np.column_stack([np.flatnonzero(chosen), *(one[chosen] for one in columns)]).tolist()))

    def relations(chosen: Array) -> Items:
        return {row[1:] for row in rows(chosen, found.numbers, found.heads, found.dependents)}

    numbers, lengths = np.where(found.inferred, 0, found.numbers), trees.phrase_lengths(arcs)
    named = [(relation.name, relations(numbers == number)) for number, relation in enumerate(RELATIONS, 1)]
    words = np.array(
        [word for sentence in sentences for word in (*(one.word[:1].isalnum() for one in sentence), False)]
    )
    return {
        **dict(named[:_FIRST]),
        "these eight": relations((numbers > 0) & (numbers <= _FIRST)),
        **dict(named[_FIRST:]),
        "through a conjunct or a relative clause": relations(found.inferred),
        "noun phrases": rows(lengths > 0, lengths),
        "noun phrases of several words": rows(lengths > 1, lengths),
        "heads of words": rows(words, trees.distances_of(arcs)),
        "heads and labels of words": rows(words, trees.distances_of(arcs), trees.labels_of(arcs)),
    }


def _tagged(sentences: list[list[Annotated]]) -> list[Sentence]:
    return list(load_tagger().tag_words([word.word for word in words] for words in sentences))


def scores(sentences: list[list[Annotated]]) -> list[list[str]]:
    """A relation is right if the gold tree has it between the same two words; a noun phrase, if both its ends are."""
    gold, rows = _items([with_parse(words, from_penn(words)) for words in sentences]), []
    for name, ours in _items(_tagged(sentences)).items():
        totals = len(ours), len(gold[name]), (len(ours) + len(gold[name])) / 2
        rows.append([name, f"{len(ours):,}", *(f"{len(ours & gold[name]) / max(one, 1):.1%}" for one in totals)])
    return rows


def speeds(sentences: list[list[Annotated]]) -> list[list[str]]:
    encoder = _encoded(_tagged(sentences))
    types, stream = encoder.types, encoder.stream

    def seconds(work: Callable[[], object]) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    steps = {"tagging": lambda: _tagged(sentences), "parsing": lambda: find_arcs(types, stream)}
    return [[name, f"{len(stream) / min(seconds(work) for _ in range(3)):,.0f}"] for name, work in steps.items()]


if __name__ == "__main__":
    treebanks = {Path(name).name: [words for words, _ in read_treebank(Path(name))] for name in sys.argv[1:]}
    treebanks["Together"] = [one for part in treebanks.values() for one in part]
    for title, sentences in treebanks.items():
        harness.print_table(title, ["Relation", "Found", "Precision", "Recall", "F1"], scores(sentences))
    harness.print_table("Speed on one core", ["Step", "Tokens a second"], speeds(treebanks["Together"]))
