"""Steps that narrow a concordance one after another. Each is a line of text, so that an address can hold them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stringnet.corpus import facets
from stringnet.corpus.attributes import NAMES
from stringnet.corpus.context import places
from stringnet.corpus.grams import normalise
from stringnet.corpus.hits import Hits
from stringnet.corpus.lines import sorting
from stringnet.corpus.query import cql, tree
from stringnet.corpus.resources import DOCUMENTS
from stringnet.errors import UserError
from stringnet.net.search.resolving import read_pattern
from stringnet.numeric.arrays import Array
from stringnet.usage.concordance.criteria import Criterion, place_name
from stringnet.usage.subcorpus import META, Subcorpus

SEPARATOR = "\t"
MAX_STEPS = 20
MAX_SAMPLE = 1_000_000
_SIDE, _NUMBER = f"({'|'.join(places.OFFSETS)})", "([0-9]{1,10})"


@dataclass(frozen=True, eq=False)
class Lines:
    corpus: Subcorpus
    hits: Hits
    documents: Array
    """Whether each document was searched."""
    scale: float = 1
    """How many hits each stands for, after sampling."""

    def having(self, passes: Callable[[Hits], Array]) -> "Lines":
        return replace(self, hits=Hits.joined([batch.filter(passes(batch)) for batch in places.batches(self.hits)]))

    def among(self, documents: Array) -> "Lines":
        hits = self.corpus.net.index.among(self.hits, documents)
        return replace(self, hits=hits, documents=self.documents & documents)


class Step(NamedTuple):
    text: str
    description: str
    apply: Callable[[Lines], Lines]


def read_steps(given: str) -> list[Step]:
    texts = [text for text in given.split(SEPARATOR) if text]
    if len(texts) > MAX_STEPS:
        raise UserError(f"A concordance can have {MAX_STEPS} steps. Remove one, or put it into the query.")
    return list(map(_read, texts))


def _read(text: str) -> Step:
    for form, make in _FORMS.items():
        if found := re.fullmatch(form, text, re.DOTALL):
            return Step(text, *make(*found.groups()))
    raise UserError(f"The parameter “steps” cannot hold {text[:40]!r}. Write a step as in “keep L5 R5 eye”.")


def near_step(keep: bool, first: str, last: str, word: str) -> str:
    return f"{'keep' if keep else 'drop'} {first} {last} {word.strip().replace(SEPARATOR, ' ')}"


def sample_step(size: int, seed: int) -> str:
    return f"sample {size} {seed}"


def value_step(criterion: Criterion, words: Iterable[str]) -> str:
    """A field's value is one of the `words`."""
    escaped = (re.sub(r"[\\ ]", r"\\\g<0>", word) if criterion.place else word for word in words)
    return f"is {criterion}={' '.join(escaped)}"


def holding(occurrences: Hits) -> Callable[[Hits], Array]:
    """A test of whether each of some spans lies within one of the occurrences."""
    reach = np.maximum.accumulate(np.insert(occurrences.ends, 0, 0))
    return lambda spans: reach[np.searchsorted(occurrences.starts, spans.starts, side="right")] >= spans.ends


def window(first: str, last: str) -> tuple[int, int]:
    """The offsets of two places, the leftmost first."""
    offsets = places.OFFSETS[first], places.OFFSETS[last]
    return min(offsets), max(offsets)


_Made = tuple[str, Callable[[Lines], Lines]]


def _near(verb: str, first: str, last: str, word: str) -> _Made:
    is_cql, keep = len(word) > 1 and word[0] in '["', verb == "keep"
    offsets = window(first, last)

    def apply(lines: Lines) -> Lines:
        index, counts = lines.corpus.net.index, np.zeros(2, np.int64)
        wanted = index.attributes.passing([_token_test(word) if is_cql else _word_test(word)])[0].astype(np.int32)
        return lines.having(lambda batch: places.look_around(index, batch, wanted, offsets, counts) == keep)

    where = place_name(first) if first == last else f"between {place_name(first)} and {place_name(last)}"
    return f"{'with' if keep else 'without'} {word if is_cql else f'“{word}”'} {where}", apply


def _word_test(word: str) -> tree.Test:
    if " " in word:
        raise UserError("Lines are kept or dropped by one word at a time. Add a step for each, or use the query.")
    spellings = word, normalise(word), word.capitalize()
    return tree.AnyOf((tree.one_of("form", *spellings), tree.one_of("lemma", *spellings)))


def _token_test(source: str) -> tree.Test:
    try:
        query = cql.parse(source).query
    except cql.CqlError as error:  # its place is not one in the concordance's query
        raise UserError(f"In a step: {error}") from None
    match query:
        case tree.Within(_, tree.Sequence((test,))) if isinstance(test, tree.Test):
            return test
    raise UserError('Lines are kept or dropped by one token at a time, as in [tag="aj0"].')


def _sample(size: str, seed: str) -> _Made:
    if not (0 < int(size) <= MAX_SAMPLE and int(seed) < 2**31):
        raise UserError(f"A sample has 1 to {MAX_SAMPLE:,} lines, and its seed is below {2**31:,}.")

    def apply(lines: Lines) -> Lines:
        scale = lines.scale * max(len(lines.hits) / int(size), 1)
        return replace(lines, hits=sorting.sample(lines.hits, int(size), int(seed)), scale=scale)

    return f"a random sample of {int(size):,} (seed {seed})", apply


def _value(attribute: str, place: str, value: str) -> _Made:
    words = [re.sub(r"\\(.)", r"\1", word) for word in re.findall(r"(?:\\.|[^\\ ])+", value)]

    def apply(lines: Lines) -> Lines:
        index = lines.corpus.net.index
        values = places.Values(index, attribute)
        return lines.having(lambda batch: values.keys(places.spans_at(index, batch, place)) == values.key_of(words))

    what = f"the {attribute} “{' '.join(words)}”" if words else f"no {attribute}"
    return f"with {what} {'' if place in places.OFFSETS else 'as '}{place_name(place)}", apply


def _field_value(field: str, value: str) -> _Made:
    def apply(lines: Lines) -> Lines:
        column = Criterion.read(lines.corpus, META + field, places.MATCH).of_documents(lines.corpus)
        return lines.among(column.codes == column.code(value))

    return f"where {field} is “{value}”", apply


def _field_choice(field: str, choice: str) -> _Made:
    def apply(lines: Lines) -> Lines:
        name = Criterion.read(lines.corpus, META + field, places.MATCH).name
        return lines.among(lines.corpus.resources[DOCUMENTS].within(name, [choice]))

    return f"in the {field} “{facets.choice_name(choice)}”", apply


def _stretch(first: str, end: str) -> _Made:
    def apply(lines: Lines) -> Lines:
        bounds = np.array([min(int(one), 2**31 - 1) for one in (first, end)], np.int32)
        return replace(lines, hits=lines.hits.filter(slice(*np.searchsorted(lines.hits.starts, bounds))))

    return f"from position {int(first):,} up to {int(end):,}", apply


def _pattern(key: str) -> _Made:
    def apply(lines: Lines) -> Lines:
        net = lines.corpus.net
        holds = holding(net.index.hits(read_pattern(net, key).pattern))
        return lines.having(lambda batch: holds(places.without_outer_marks(net.index, batch)))

    return f"within the pattern {re.sub(r'(?<=[^ ])/[a-z]+(?=[} ]|$)', '', key)}", apply


_FORMS: dict[str, Callable[..., _Made]] = {
    f"(keep|drop) {_SIDE} {_SIDE} (.+)": _near,
    f"sample {_NUMBER} {_NUMBER}": _sample,
    f"is ({'|'.join(NAMES)})@({'|'.join(places.PLACES)})=(.*)": _value,
    r"is meta\.(.+?)=(.+)": _field_value,
    r"in meta\.(.+?)=(.+)": _field_choice,
    f"between {_NUMBER} {_NUMBER}": _stretch,
    "pattern (.+)": _pattern,
}
