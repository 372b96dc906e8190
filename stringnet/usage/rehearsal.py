"""Run this package's kernels once, so that no reader waits for them to be compiled or loaded."""

import numpy as np

from stringnet.net.grams import LEXEME
from stringnet.net.memory import index_documents
from stringnet.text.tagset import claws5_token
from stringnet.usage.collocations import Collocations, collocation_arrays
from stringnet.usage.finder.cooccurrence import Counter
from stringnet.usage.finder.words import word_arrays
from stringnet.usage.setting import Setting, setting_arrays
from stringnet.usage.slots import starts_at_large


def rehearse_usage() -> None:
    index = index_documents([[[claws5_token(word, "nn1", word) for word in ("door", "bell")]]])
    lexeme = int(index.lexicon.usual[:, LEXEME].max())
    starts = index.occurrences((lexeme,))
    Collocations(collocation_arrays(index, np.zeros(len(index.tokens), np.int16))).around(index, starts, 1)
    Setting(setting_arrays(index, english=False)).companions(index, starts, 1, 1)
    starts_at_large(index, [0], [lexeme])
    words = word_arrays(index.lexicon)
    Counter(index, words["of_gram"], words["family"]).around(starts, 1)
