"""The precision and recall of the tag-pattern grammar, on the shipped tagger's tags, against gold dependencies.

python -m benchmarks.relations TREEBANK...
"""

import sys
from pathlib import Path

import numpy as np

from benchmarks import harness
from stringnet.corpus.vocabulary import Encoder
from stringnet.text.arcs import PARSED, RELATIONS, with_parse
from stringnet.text.tagging.tagger import load_tagger
from stringnet.text.tagsets.annotated import Annotated
from stringnet.text.tagsets.conversion import from_penn
from stringnet.text.training.treebanks import read_treebank
from stringnet.usage.grammar import find_arcs


def scores(sentences: list[list[Annotated]]) -> list[list[str]]:
    """An arc is right if the treebank has the same relation between the same two words."""
    encoder = Encoder()
    encoder.add([list(load_tagger().tag_words([word.word for word in words] for words in sentences))])
    found = find_arcs(encoder.types, encoder.stream)
    gold = [arc for words in sentences for arc in (*(token.arc for token in with_parse(words, from_penn(words))), 0)]
    wanted = np.array(gold) & ~PARSED
    rows = []
    for name, numbers in [*((one.name, [n]) for n, one in enumerate(RELATIONS[:8], 1)), ("all", range(1, 16))]:
        ours, theirs = np.isin(found >> 8, numbers), np.isin(wanted >> 8, numbers)
        right = (ours & (found == wanted)).sum()
        rows.append([name, f"{ours.sum():,}", f"{right / ours.sum():.1%}", f"{right / theirs.sum():.1%}"])
    return rows


if __name__ == "__main__":
    treebanks = {Path(name).name: [words for words, _ in read_treebank(Path(name))] for name in sys.argv[1:]}
    treebanks["Together"] = [one for part in treebanks.values() for one in part]
    for title, sentences in treebanks.items():
        harness.print_table(title, ["Relation", "Found", "Precision", "Recall"], scores(sentences))
