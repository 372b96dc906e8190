"""Small seeded corpora with their oracles, and random queries for them."""

from functools import cache
from random import Random

import numpy as np
from corpora import tokens, with_random_phrases
from query_oracle import Oracle, flat, passes

from stringnet.corpus.query import tree
from stringnet.corpus.query.tree import ANY, Structure, one_of, sequence
from stringnet.net.memory import index_documents

COMMON = tokens("the:at0 The:at0 of:prf dog:nn1 dogs:nn2:dog old:aj0 ,:pun saw:vvd:see saw:nn1")
RARE = tokens("café:nn1 cafe:nn1 walking:vvg:walk (:pul zebra:nn1")
ATTRIBUTES = ("word", "lemma", "tag", "class")
METADATA = [{"genre": genre} for genre in ("news", "fiction", "news", "speech", "speech")]


def values(token):
    return dict(zip(ATTRIBUTES, (token.word, token.lemma, token.tag, token.word_class), strict=True))


@cache
def corpus(seed):
    random = Random(seed)
    weights = [12] * len(COMMON) + [1] * len(RARE)
    documents = [
        [random.choices(COMMON + RARE, weights, k=random.randint(1, 7)) for _ in range(sentences)]
        for sentences in (6, 9, 0, 1, 7)
    ]
    documents = with_random_phrases(documents, seed)
    return documents, index_documents(documents), Oracle(flat(documents, values), METADATA)


def in_documents(test):
    return np.array([passes(test, metadata) for metadata in METADATA])


class Queries:
    def __init__(self, seed, *, plain_tests=False, looks=True):
        self.looks = looks
        self.random, self.plain_tests, self.labels = Random(seed), plain_tests, []

    def test(self, depth=0):
        random, attribute = self.random, self.random.choice(ATTRIBUTES)
        roll = random.random()
        if roll < 0.12:
            return ANY
        if roll < 0.3 and depth < 2:
            two = (self.test(depth + 1), self.test(depth + 1))
            return random.choice([tree.Not(two[0]), tree.AllOf(two), tree.AnyOf(two)])
        if roll < 0.45 and not self.plain_tests:
            pattern = random.choice(["n.*", ".*g", "t.e|of", "cafe", "[a-d]+", "(.o)+.?", "THE"])
            return tree.Regex(attribute, pattern, random.random() < 0.5, random.random() < 0.5)
        return one_of(
            attribute, *(values(one)[attribute] for one in random.sample(COMMON + RARE, random.randint(1, 2)))
        )

    def query(self, depth=0):
        random, roll = self.random, self.random.random()
        if depth > 2 or roll < 0.4:
            return self.test()
        if roll < 0.52:
            return self.some(tree.Sequence, depth)
        if roll < 0.62:
            return self.some(tree.Alternatives, depth)
        if roll < 0.78:
            least, body = random.randint(0, 2), self.query(depth + 1)
            # What a loop does with an empty round is a matter of convention.
            most = None if isinstance(body, tree.OneOf | tree.Regex) and random.random() < 0.4 else least + 2
            return tree.Repeat(body, least, random.choice([most, most, least or 1]))
        if roll < 0.85:
            self.labels.append(name := random.choice("ab"))
            return tree.Label(name, self.test())
        if roll < 0.93 and self.looks:
            return tree.Look(sequence(self.test(), tree.Repeat(self.test(), 0, 1)), *random.choices([False, True], k=2))
        structures = [Structure.SENTENCE]
        if not self.plain_tests:
            structures += [Structure.SENTENCE, Structure.DOCUMENT, Structure.PHRASE, Structure.PHRASE]
        return tree.Edge(random.choice(structures), random.random() < 0.5)

    def some(self, kind, depth):
        return kind(tuple(self.query(depth + 1) for _ in range(self.random.randint(1, 3))))

    def condition(self):
        one, other = self.random.choices(self.labels, k=2)
        found = self.random.choice(
            [
                tree.At(one, self.test()),
                tree.InDocument(one, one_of("genre", "news")),
                tree.Same((one, other), tuple(self.random.choices(["word", "lemma"], k=2))),
            ]
        )
        return tree.Look(found, negated=True) if self.random.random() < 0.3 else found

    def whole(self):
        while True:
            self.labels = []
            query = self.some(tree.Sequence, 0)
            if tree.width(query)[0]:
                return sequence(query, self.condition()) if self.labels and not self.plain_tests else query
