"""A pattern's card: what someone who has met it in a text needs to understand it."""

from dataclasses import dataclass

from stringnet.corpus.grams import FORM, MAX_LENGTH, Pattern
from stringnet.corpus.hits import Hits
from stringnet.net.loaded import LoadedNet
from stringnet.net.search.resolving import Typed
from stringnet.units import per_million
from stringnet.usage.examples import Illustrator
from stringnet.usage.labels import dictionary_label
from stringnet.usage.meanings import Meaning, senses
from stringnet.usage.results import Example, Mention, mention, typed_mention
from stringnet.usage.wordings import commonest_wordings

_EXAMPLES, _SENSES, _WORDINGS = 3, 3, 4
_MOST_COUNTED = 500_000


@dataclass
class Card(Mention):
    label: str
    """In dictionary notation."""
    per_million: float
    senses: list[Meaning]
    """WordNet's commonest, if it lists the words as one phrase."""
    wordings: list[Mention]
    """The commonest, if it has several and up to 500,000 uses."""
    examples: list[Example]
    """Easy sentences that hold its typical collocates."""


def card_of(net: LoadedNet, typed: Typed, illustrator: Illustrator) -> Card:
    found, pattern = typed_mention(net, typed), typed.pattern
    is_counted = 0 < found.frequency <= _MOST_COUNTED
    wordings = commonest_wordings(net.index, _spelt_out(net, pattern), _WORDINGS) if is_counted else []
    return Card(
        **vars(found),
        label=dictionary_label(net, pattern) if found.frequency else found.text,
        per_million=per_million(found.frequency, net.lexicon.words),
        senses=senses(net.lexicon, pattern)[:_SENSES] if found.frequency and net.claws5 else [],
        wordings=[mention(net, forms, count) for forms, count in wordings] if len(wordings) > 1 else [],
        examples=illustrator.several(pattern, _EXAMPLES) if found.frequency else [],
    )


def _spelt_out(net: LoadedNet, pattern: Pattern) -> Hits:
    """Those of its hits whose words make a pattern: they are few enough, and have no mark among them."""
    hits = net.index.hits(pattern)
    if not net.lexicon.is_elastic(pattern):
        return hits
    is_word = net.lexicon.type_grams[net.index.windows(hits.starts, 0, MAX_LENGTH), FORM] > 0
    return hits.filter(is_word.cumprod(axis=1).sum(axis=1) >= hits.lengths)
