"""The lines of a pattern or a query, what can be counted in them, and the wider context of one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from navigator.examples.illustration import IllustratedParameters
from navigator.examples.selection import CriterionParameters, SelectionParameters
from navigator.shared.parameters import MAX_OFFSET, Parameters, choice, whole_number
from navigator.shared.quoting import quoted
from stringnet.corpus import attributes
from stringnet.corpus.context import places
from stringnet.corpus.hits import Hits
from stringnet.corpus.lines import sorting
from stringnet.corpus.lines.concordance import TaggedLine, is_quotable, tagged_line
from stringnet.corpus.query.program import MAX_MATCH
from stringnet.errors import NotFoundError
from stringnet.store.reading import OpenCorpus
from stringnet.usage.concordance.collocates import SORTS, WindowCollocateList, collocate_list
from stringnet.usage.concordance.distribution import Distribution, distribution
from stringnet.usage.concordance.frequencies import FrequencyList, frequency_list
from stringnet.usage.concordance.patterns import CoveringList, covering_list
from stringnet.usage.results import MAX_LIMIT, Example, Page, lazy
from stringnet.usage.selection import Selected

BY_VALUE = "value"


class ExampleParameters(SelectionParameters, CriterionParameters, IllustratedParameters):
    sort: str = choice(
        [*sorting.ORDERS, BY_VALUE],
        "`good`, the default for a `key`, puts the best for learners first. `corpus` is the default for `cql`."
        " `value` sorts by what `by` and `at` name.",
        required=False,
    )
    tags: str | None = choice(attributes.NAMES, "An attribute to give for each token, in `tagged`.", required=False)

    @property
    def order(self) -> str:
        return self.sort or ("corpus" if self.cql else "good")


class FrequencyParameters(SelectionParameters, CriterionParameters):
    pass


class CollocateParameters(SelectionParameters):
    attribute: str = choice(attributes.NAMES, default="lemma")
    first: str = choice(places.OFFSETS, "Of the window, which ends with the sentence.", default="L4")
    last: str = choice(places.OFFSETS, default="R4")
    measure: str = choice(SORTS, "The highest first.", default="logdice")
    min_frequency: int = whole_number(1, MAX_OFFSET, "Lines.", default=3)


class ContextParameters(Parameters):
    position: int = whole_number(0, MAX_OFFSET, "An example's `position`.")
    length: int = whole_number(1, 2 * MAX_MATCH, "An example's `length`.", default=1)


@dataclass
class ConcordanceLine(Example):
    tagged: TaggedLine | None
    """Null unless `tags` is given."""


@dataclass(kw_only=True)
class ExampleList(Page, Selected):
    results: Iterable[ConcordanceLine]


def examples(corpus: OpenCorpus, parameters: ExampleParameters) -> ExampleList:
    """Filter by metadata with `meta.FIELD=VALUE`, as in `meta.genre=fiction`. A document without it is `unknown`."""
    found, index, tags = parameters.select(corpus), corpus.net.index, parameters.tags
    selected, illustrator = found.described(), parameters.illustrator(corpus)
    if parameters.order == "good" and len(found.hits) > sorting.MAX_RATED:
        note = f"An even sample of up to {sorting.MAX_RATED:,} is ranked; the others follow it in corpus order."
        selected.notes.append(note)
    if parameters.order == BY_VALUE:
        keys = parameters.criterion(corpus).sort_keys(found.corpus)
        shown = sorting.lowest(found.hits, keys, parameters.page)
    else:
        shown = sorting.ordered(
            index, found.hits, parameters.order, parameters.seed, parameters.page, illustrator.scores
        )

    def lines() -> Iterator[ConcordanceLine]:
        for start in range(0, len(shown), MAX_LIMIT):
            quotations = quoted(corpus, shown.filter(slice(start, start + MAX_LIMIT)))
            for one in illustrator.with_fillings(quotations, found.occurring):
                tagged = tagged_line(index, one.position, one.length, tags) if tags else None
                yield ConcordanceLine(**vars(one), tagged=tagged)

    return ExampleList(**vars(selected), count=len(found.hits), results=lazy(lines()))


def frequencies(corpus: OpenCorpus, parameters: FrequencyParameters) -> FrequencyList:
    """The values of an attribute at one place of the lines, or of a field of their documents, the commonest first."""
    criterion = parameters.criterion(corpus)
    return frequency_list(parameters.select(corpus), criterion, parameters.page)


def collocates(corpus: OpenCorpus, parameters: CollocateParameters) -> WindowCollocateList:
    found, span = parameters.select(corpus), (parameters.first, parameters.last)
    return collocate_list(
        found, parameters.attribute, span, parameters.measure, parameters.min_frequency, parameters.page
    )


def dispersion(corpus: OpenCorpus, parameters: SelectionParameters) -> Distribution:
    return distribution(parameters.select(corpus), parameters.page)


def patterns(corpus: OpenCorpus, parameters: SelectionParameters) -> CoveringList:
    """A pattern covers a line if one of its occurrences holds the whole match, less any punctuation at its ends."""
    return covering_list(parameters.select(corpus), parameters.page)


def context(corpus: OpenCorpus, parameters: ContextParameters) -> Example:
    """An example with the sentences around it. Line breaks part the paragraphs."""
    if not is_quotable(corpus.net.index, parameters.position, parameters.length):
        raise NotFoundError("No example is at that position. The corpus may have been built again since.")
    return quoted(corpus, Hits.of_spans([(parameters.position, parameters.length)]), wide=True)[0]
