"""A pattern's occurrences, and the wider context of one."""

from collections.abc import Mapping

from rest_framework import serializers

from navigator.features import shapes
from navigator.features.parameters import MAX_OFFSET, Data, KeyParameters, Paging, Parameters, page_of
from navigator.features.shapes import ExampleShape, ListShape, MentionShape
from stringnet.errors import NotFoundError
from stringnet.net.examples import MAX_RATED, ORDERS, ordered
from stringnet.net.grams import FORM, MAX_LENGTH
from stringnet.net.resolving import read_pattern
from stringnet.store.reading import OpenCorpus

META = "meta."


class ExampleParameters(KeyParameters, Paging):
    sort = serializers.ChoiceField(ORDERS, default="good", help_text="`good` puts the best for learners first.")
    seed = serializers.IntegerField(min_value=0, max_value=MAX_OFFSET, default=1, help_text="For `sort=sample`.")

    def to_internal_value(self, data: Mapping[str, str]) -> Data:
        wanted = {name.removeprefix(META): value for name, value in data.items() if name.startswith(META)}
        return super().to_internal_value(data) | {"meta": wanted}


class ContextParameters(Parameters):
    position = serializers.IntegerField(min_value=0, max_value=MAX_OFFSET, help_text="An example's `position`.")
    length = serializers.IntegerField(min_value=1, max_value=MAX_LENGTH, default=1, help_text="Tokens in the match.")


class ExampleListShape(ListShape):
    results = ExampleShape(many=True)
    pattern = MentionShape()
    notes = serializers.ListField(child=serializers.CharField())


def examples(corpus: OpenCorpus, parameters: Data) -> Data:
    """Filter by metadata with `meta.FIELD=VALUE`, as in `meta.genre=fiction`. A document without it is `unknown`."""
    net = corpus.net
    typed = read_pattern(net, parameters["key"])
    starts = net.index.occurrences(typed.pattern)
    pattern = shapes.typed_mention(net, typed, len(starts))
    if parameters["meta"]:
        wanted = corpus.documents_with({field: [value] for field, value in parameters["meta"].items()})
        starts = starts[wanted[net.index.documents_at(starts)]]
    page, length = page_of(parameters), len(typed.pattern)
    shown = ordered(net.index, starts, length, parameters["sort"], parameters["seed"], page)
    notes = []
    if parameters["sort"] == "good" and len(starts) > MAX_RATED:
        notes.append(f"An even sample of up to {MAX_RATED:,} is ranked; the others follow it in corpus order.")
    results = shapes.quoted(corpus, [(start, length) for start in shown.tolist()])
    return shapes.listed(len(starts), results) | {"pattern": pattern, "notes": notes}


def context(corpus: OpenCorpus, parameters: Data) -> Data:
    """An example with the sentences around it. Line breaks part the paragraphs."""
    index, start, length = corpus.net.index, parameters["position"], parameters["length"]
    types = index.tokens[start : start + length]
    if len(types) < length or not index.lexicon.type_grams[types, FORM].all():
        raise NotFoundError("No example is at that position. The corpus may have been built again since.")
    return shapes.quoted(corpus, [(start, length)], wide=True)[0]
