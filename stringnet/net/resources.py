"""What a build stores of a net, and the caches that searching needs."""

from collections.abc import Callable, Mapping, Sequence

from stringnet.corpus.resources import ENGLISH, GENRES, INDEX, LEXICON, TAGSET
from stringnet.lexicon.resources import wordnet_size
from stringnet.net.loaded import LoadedNet
from stringnet.net.options import Options
from stringnet.net.phrase_matcher import PhraseMatcher, matcher_arrays
from stringnet.net.precompile import precompile, precompile_queries
from stringnet.net.ranking.background import Background, background_arrays
from stringnet.net.table import PatternTable, table_arrays
from stringnet.net.word_index import WordIndex, word_index_arrays
from stringnet.numeric.arrays import Array
from stringnet.resources import ALLOCATE, Cache, Derived, Given, Resources, Scope, WarmUp

OPTIONS: Given[Options] = Given(Scope.NET)
PATTERN_COUNTS: Given[tuple[int, int]] = Given(Scope.NET)
"""Of contiguous and of phrasal patterns."""
READ_PATTERNS: Given[Callable[[Mapping[str, Array]], None]] = Given(Scope.NET)
"""Fills the columns of a pattern table."""
SAMPLE_SEARCHES: Given[Sequence[str]] = Given(Scope.NET)

USES_WORDNET = Derived(ENGLISH.make, ENGLISH.inputs, fingerprint=wordnet_size)
BACKGROUND = Cache("background", background_arrays, [INDEX, GENRES, USES_WORDNET], open=Background, stage="link")
TABLE = Cache("table", table_arrays, [ALLOCATE, PATTERN_COUNTS, READ_PATTERNS], open=PatternTable)
WORD_INDEX = Cache("word-index", word_index_arrays, [LEXICON, TABLE, BACKGROUND], open=WordIndex)
# Not sooner: the invert stage has no memory to spare.
PHRASE_MATCHER = Cache("phrases", matcher_arrays, [LEXICON, TABLE, BACKGROUND], open=PhraseMatcher, stage="publish")
_IS_CLAWS5 = Derived(lambda tagset: tagset == "claws5", [TAGSET])
NET = Derived(LoadedNet, [INDEX, TABLE, WORD_INDEX, BACKGROUND, OPTIONS, _IS_CLAWS5])


def _search(resources: Resources) -> None:
    for typed in resources[SAMPLE_SEARCHES][:1]:
        precompile_queries(resources[NET], typed)


WarmUp(precompile, with_corpus=_search)
