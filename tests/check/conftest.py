import numpy as np
import pytest

from stringnet.check.models import parts
from stringnet.check.models.bank import bank_arrays
from stringnet.check.models.vocabulary import vocabulary_arrays
from stringnet.check.pipeline import Checker
from stringnet.net.index import MARGIN
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.options import Options
from stringnet.net.vocabulary import Encoder
from stringnet.text.tagger import load_tagger
from stringnet.usage.collocations import Collocations, collocation_arrays
from stringnet.usage.grammar import find_arcs

VERBS = ["reading", "singing", "walking", "cooking", "swimming", "painting", "dancing", "writing"]
SUBJECTS = ["We", "They", "I", "You", "People"]
FRAMES = [
    *(f"enjoy {verb} ." for verb in VERBS),
    *(f"take great pride in {verb} it ." for verb in VERBS),
    *(f"rely on the {noun} ." for noun in ["bus", "weather", "doctor", "map"]),
    *(f"mention the {noun} ." for noun in ["bus", "weather", "doctor", "map"]),
    *(f"{verb} the {noun} ." for verb in ["solve", "solve", "have"] for noun in ["puzzle", "riddle"]),
    *(
        f"{verb} ."
        for verb in [
            "want to read",
            "want to sing",
            "answer the letter",
            "answer the call",
            "tell a joke",
            "tell an old joke",
        ]
    ),
    *(f"like the {words} ." for words in ["bright light", "bright light", "dim light", "brilliant idea", "dull map"]),
]


def checker_in_memory(sentences):
    index, encoder = index_documents([sentences]), Encoder()
    encoder.add([sentences])
    arcs = np.pad(find_arcs(encoder.types, encoder.stream), MARGIN)
    net, vocabulary = mine_net(index, Options())[0], vocabulary_arrays(index)
    given = Collocations(collocation_arrays(index, arcs)), vocabulary, bank_arrays(net.lexicon, net.table)
    return Checker(parts.assemble(net, *given, lambda name: parts.part_arrays(name, index, vocabulary)))


@pytest.fixture(scope="session")
def toy():
    """A checker whose corpus is small enough to know all of."""
    sentences = [f"{subject} {frame}".split() for subject in SUBJECTS for frame in FRAMES]
    return checker_in_memory(load_tagger().tag_lists(sentences) * 4)
