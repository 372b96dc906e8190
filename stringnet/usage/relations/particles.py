"""Every place where a verb has a particle after it, or after its object: *turn off the light*, *turn it off*."""

from collections.abc import Mapping

import numpy as np

from stringnet.corpus.grams import FORM, LEXEME
from stringnet.corpus.index import TokenIndex
from stringnet.numeric.arrays import Array
from stringnet.text.parsing import trees
from stringnet.usage.collocations import Collocations
from stringnet.usage.relations import kinds as k
from stringnet.usage.relations import uses
from stringnet.usage.relations.roles import role_number

SPLIT, BEFORE_PHRASE, TAKEN, TRANSITIVE = (1 << bit for bit in range(4))
"""The bits of a shape. A particle is `TAKEN` if the tree has it depend on the verb."""
_AS_PARTICLE = 0.1  # of a word's uses, if no tag says that it is one


class Particles:
    """A row for each, by verb, particle and position."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.pairs, self.bounds = arrays["pairs"], arrays["bounds"]
        """Each verb's lexeme with a particle's form, as `verb << 32 | particle`, and where their rows are."""
        self.lexemes = arrays["lexemes"]
        """Of all particles."""
        self.starts, self.shapes = arrays["starts"], arrays["shapes"]
        self._followed, self._followed_shares = arrays["followed"], arrays["followed_shares"]

    def of_verb(self, verb: int) -> range:
        """The places of its pairs."""
        return range(*np.searchsorted(self.pairs, [verb << 32, verb + 1 << 32]))

    def rows(self, pair: int) -> slice:
        return slice(*self.bounds[pair : pair + 2])

    def usually_followed(self, particle: int, preposition: int) -> float:
        """After any verb, the share of this particle's uses that have this preposition next. Both are forms."""
        place = np.flatnonzero(self._followed == particle << 32 | preposition)
        return float(self._followed_shares[place].sum())


def particle_arrays(index: TokenIndex, table: Collocations) -> dict[str, Array]:
    text, lexicon = table.text(index), index.lexicon
    lexemes = _lexemes(index, table)
    places = np.concatenate([np.empty(0, np.int32), *map(index.positions, lexemes)])
    between = index.phrases_before(places)
    places, between = np.append(places, places[between > 0]), np.append(0 * between, between[between > 0])
    starts = places - between - 1
    has_verb = text.kinds[index.types_at(starts)] & (k.VERB | k.BE) == k.VERB
    places, starts = places[has_verb], starts[has_verb]

    is_split, forms = places > starts + 1, index.grams_at(places, FORM).astype(np.int64)
    shapes = np.where(is_split, SPLIT, BEFORE_PHRASE * (index.phrases_at(places + 1) > 0))
    heads = places + trees.distances_of(text.arcs[places])
    leads = text.kinds[index.types_at(places + 1)] & k.PREP > 0
    # In "run out of time", the tree hangs both words on the noun.
    shapes |= TAKEN * ((heads == starts) | leads & (heads + trees.distances_of(text.arcs[heads]) == starts))
    shapes |= TRANSITIVE * (uses.uses_at(text, starts) & uses.TRANSITIVE > 0)
    codes = index.grams_at(starts, LEXEME).astype(np.int64) << 32 | forms
    order = np.lexsort((starts, codes))
    pairs, firsts = np.unique(codes[order], return_index=True)

    leads &= ~is_split
    followed, counts = np.unique(forms[leads] << 32 | index.grams_at(places[leads] + 1, FORM), return_counts=True)
    return {
        "lexemes": np.array(lexemes, np.int32),
        "pairs": pairs,
        "bounds": np.append(firsts, len(order)),
        "starts": starts[order].astype(np.int32),
        "shapes": shapes[order].astype(np.uint8),
        "followed": followed,
        "followed_shares": counts / np.bincount(forms[~is_split], minlength=len(lexicon))[followed >> 32],
    }


def _lexemes(index: TokenIndex, table: Collocations) -> list[int]:
    """The particles: English ones, and whatever the trees often call one. A text without trees has none."""
    if not table.has_trees:
        return []
    lexicon = index.lexicon
    taken, counts = table.totals_in(role_number("verb-particle", "dependent"))
    is_tagged = (table.kinds & k.PARTICLE > 0) & (lexicon.type_frequency > 1)
    flagged = lexicon.type_grams[is_tagged, LEXEME]
    found: list[int] = np.union1d(
        flagged, taken[counts >= np.maximum(_AS_PARTICLE * lexicon.frequency[taken], 2)]
    ).tolist()
    return found
