"""A word's entry, and the wordings of one of its rows."""

from navigator.dictionaries.shelf import Shelf
from navigator.examples.illustration import IllustratedParameters
from navigator.shared.parameters import KeyParameters, typed_text
from navigator.subcorpora.parameters import SubcorpusParameters
from stringnet.corpus.grams import Pattern
from stringnet.store.reading import OpenCorpus
from stringnet.usage.entry import compose, rows
from stringnet.usage.entry.describing import describe
from stringnet.usage.entry.results import Described, WordEntry
from stringnet.usage.labels import dictionary_label
from stringnet.usage.subcorpus import Subcorpus


class EntryParameters(IllustratedParameters):
    q: str = typed_text("A word in any inflection, with a class if you like (`eye/verb`).")
    more: str = typed_text(
        f"The `id` of each section that is to have all its rows, with commas between them, or `{compose.ALL}`.",
        required=False,
    )


class WordingParameters(KeyParameters, SubcorpusParameters):
    q: str = typed_text("The key of the headword.")


def entry(corpus: OpenCorpus, parameters: EntryParameters) -> WordEntry:
    """Each word class of the word has its sections. Together they have up to 60 rows, unless `more` are asked for."""
    part, more = parameters.part(corpus), parameters.more.split(",")
    return compose.compose(part, parameters.q, more, parameters.illustrator(corpus), Shelf(corpus.user), corpus.links)


def description(corpus: OpenCorpus, part: Subcorpus, pattern: Pattern, frequency: int) -> Described:
    """What an entry would say of a pattern that occurs so often in the subcorpus."""
    found = Described(label=dictionary_label(part.confined_net, pattern))
    describe(part, Shelf(corpus.user), [(pattern, frequency, found)])
    return found


def wordings(corpus: OpenCorpus, parameters: WordingParameters) -> rows.Wordings:
    return rows.wordings(parameters.part(corpus), parameters.q, parameters.key)
