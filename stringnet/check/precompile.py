"""Check a text against a toy corpus, so that no user waits for the dictionary or for a kernel."""

import numpy as np

from stringnet.check.pipeline import Checker
from stringnet.check.resources import CHECKABLE, CHECKER
from stringnet.corpus.index import MARGIN
from stringnet.corpus.parses import find_arcs
from stringnet.corpus.resources import ARCS, INDEX
from stringnet.corpus.vocabulary import Encoder
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.options import Options
from stringnet.net.resources import NET, TABLE
from stringnet.resources import Resources
from stringnet.text.documents import Sentence
from stringnet.text.tagging.tagger import load_tagger


def checker_in_memory(sentences: list[Sentence]) -> Checker:
    index, encoder = index_documents([sentences]), Encoder()
    encoder.add([sentences])
    arcs = np.pad(find_arcs(encoder.types, encoder.stream), MARGIN)
    net = mine_net(index, Options())[0]
    return Resources({INDEX: index, ARCS: arcs, NET: net, TABLE: net.table, CHECKABLE: True})[CHECKER]


def precompile_checker() -> None:
    checker = checker_in_memory(load_tagger().tag_lists([["She", "opens", "a", "door", "."]]) * 5)
    checker.check("She open a dor, and quickly shuts a big door.")
