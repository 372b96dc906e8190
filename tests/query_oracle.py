"""Queries matched by brute force over lists of tokens. It shares nothing with the evaluator but the tree."""

import re
import unicodedata
from typing import NamedTuple

from corpora import spans_of

from stringnet.corpus.index import MARGIN
from stringnet.corpus.query import tree
from stringnet.corpus.query.tree import Structure


class Word(NamedTuple):
    values: dict
    position: int
    sentence: int
    document: int
    phrase: tuple | None


def flat(documents, values):
    """Each document is one paragraph, as `index_documents` makes it."""
    words, position, sentences = [], MARGIN, 0
    for number, document in enumerate(documents):
        for sentence in document:
            phrases = {at + step: (sentences, at) for at, size in spans_of(sentence).items() for step in range(size)}
            words += [
                Word(values(token), position + at, sentences, number, phrases.get(at))
                for at, token in enumerate(sentence)
            ]
            position, sentences = position + len(sentence) + 1, sentences + 1
    return words


def bare(text):
    return "".join(one for one in unicodedata.normalize("NFD", text) if unicodedata.category(one) != "Mn")


def passes(test, values):
    match test:
        case tree.OneOf(attribute, wanted):
            return values[attribute] in wanted
        case tree.Regex(attribute, pattern, ignore_case, ignore_diacritics):
            plain = bare if ignore_diacritics else str
            return bool(re.fullmatch(plain(pattern), plain(values[attribute]), re.IGNORECASE * ignore_case))
        case tree.Not(inner):
            return not passes(inner, values)
        case tree.AllOf(tests):
            return all(passes(one, values) for one in tests)
    return any(passes(one, values) for one in test.tests)


class Oracle:
    def __init__(self, words, metadata=()):
        self.words, self.metadata, self.known = words, metadata, {}

    def unit(self, place, structure):
        if not 0 <= place < len(self.words):
            return None
        word = self.words[place]
        return {Structure.PHRASE: word.phrase, Structure.SENTENCE: word.sentence, Structure.CORPUS: 0}.get(
            structure, word.document
        )

    def ways(self, query, at, labels, within, home, step=1):
        key = query, at, tuple(labels.items()), within, self.unit(home, within), step
        if key not in self.known:
            found = self.all_ways(query, at, labels, within, home, step)
            self.known[key] = list({(place, tuple(bound.items())): (place, bound) for place, bound in found}.values())
        return iter(self.known[key])

    def all_ways(self, query, at, labels, within, home, step):
        """Each (place, labels) that it can end in, in a backtracking search's order. `home` is a token's place."""

        def inner(one, at=at, labels=labels):
            return self.ways(one, at, labels, within, home, step)

        def inside(place):
            return self.unit(place, within) == self.unit(home, within) is not None

        match query:
            case tree.Sequence(()):
                yield at, labels
            case tree.Sequence(queries):
                first, *rest = queries[::step]
                for place, bound in inner(first):
                    yield from inner(tree.Sequence(tuple(rest[::step])), place, bound)
            case tree.Alternatives(queries):
                for one in queries:
                    yield from inner(one)
            case tree.Repeat(body, least, most):
                for place, bound in inner(body) if most != 0 else ():
                    if place != at or least:
                        yield from inner(tree.Repeat(body, max(least - 1, 0), most and most - 1), place, bound)
                if not least:
                    yield at, labels
            case tree.Label(name, body):
                for place, bound in inner(body):
                    yield place, bound | {name: min(at, place)}
            case tree.Within(structure, body):
                yield from self.ways(body, at, labels, structure, at if structure < within else home, step)
            case tree.Edge(structure, opens):
                own, other = (at, at - 1) if opens else (at - 1, at)
                if self.unit(own, structure) not in (None, self.unit(other, structure)) and inside(own):
                    yield at, labels
            case tree.Look(body, behind, negated):
                found = next(self.ways(body, at, labels, within, home, -1 if behind else 1), None)
                if (found is None) == negated:
                    yield at, found[1] if found else labels
            case tree.At() | tree.InDocument() | tree.Same():
                if self.holds(query, {name: self.words[place] for name, place in labels.items()}):
                    yield at, labels
            case _:
                place = at - (step < 0)
                if inside(place) and passes(query, self.words[place].values):
                    yield at + step, labels

    def holds(self, condition, labelled):
        if isinstance(condition, tree.Same):
            pairs = zip(condition.labels, condition.attributes, strict=True)
            values = [labelled[label].values[attribute] for label, attribute in pairs if label in labelled]
            return len(values) == 2 and values[0] == values[1]
        if word := labelled.get(condition.label):
            return passes(
                condition.test, word.values if isinstance(condition, tree.At) else self.metadata[word.document]
            )
        return False

    def span(self, start, end):
        first = self.words[start].position
        return first, self.words[end - 1].position + 1 - first

    def shortest(self, query):
        """As CQP matches by default."""
        spans, reached = [], 0
        for start in range(len(self.words)):
            end = min((end for end, _ in self.ways(query, start, {}, Structure.SENTENCE, start)), default=0)
            if end > reached:
                spans.append(self.span(start, end))
                reached = end
        return spans

    def first_ways(self, query):
        """From each start, the match that a regular expression would find."""
        ways = (next(self.ways(query, start, {}, Structure.SENTENCE, start), None) for start in range(len(self.words)))
        return [self.span(start, way[0]) for start, way in enumerate(ways) if way]
