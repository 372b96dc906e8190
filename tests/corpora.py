"""Small seeded corpora, already tagged, that reach the corners of the net's definition."""

import random
from xml.sax.saxutils import quoteattr

import numpy as np

from stringnet.text.parsing import trees
from stringnet.text.tagsets.claws5 import BREAK, claws5_token


def tokens(text):
    """Tokens from `word:tag` or `word:tag:lemma` items. A `~` stands for a space inside a word."""
    items = [item.replace("~", " ").split(":") for item in text.split()]
    return [claws5_token(word, tag, lemma[0] if lemma else word.lower()) for word, tag, *lemma in items]


PLAIN = tokens(
    "the:at0 a:at0 an:at0:a my:dps her:dps this:dt0 of:prf on:prp in:prp and:cjc that:cjt she:pnp it:pnp her:pnp "
    "to:to0 to:prp not:xx0 will:vm0 two:crd oh:itj dog:nn1 dogs:nn2:dog hand:nn1 hands:nn2:hand road:nn1 "
    "old:aj0 older:ajc:old red:aj0 very:av0 up:avp take:vvb takes:vvz:take took:vvd:take walked:vvd:walk "
    "is:vbz:be was:vbd:be has:vhz:have had:vhd:have do:vdb"
)
# Each group is one form, or one spelling, with several readings.
AMBIGUOUS = [
    tokens("saw:vvd:see saw:vvb:saw saw:nn1"),
    tokens("put:vvd put:vvn put:vvb"),
    tokens("lay:vvd:lie lay:vvb:lay"),
    tokens("walk:nn1 walk:vvb"),
    tokens("'s:vbz:be ’s:vhz:have 's:pos"),
    tokens("does:vdz:do does:vvz:doe"),
    tokens("café:nn1 cafe\u0301:nn1 CAFÉ:nn1"),
    tokens("The:at0 the:at0 THE:at0"),
]
ESCAPED = tokens(r'km/h:nn0 and/or:cjc a\b:nn1 {x}:nn1 [y]:nn1 a_b:np0 a|b:aj0 5":crd ad~hoc:aj0 o’clock:av0 $:nn0')
BREAKS = tokens(",:pun ,:pun (:pul ):pur “:puq #:unc <:unc x:zz0")
STOP = claws5_token(".", "pun", ".")
GENRES = ("fiction", "news", "speech")


def random_corpus(seed, documents=4, sentences=110, phrases=5, longest=8, tags=True):
    """A list of documents, each a list of sentences, each a list of Token.

    `sentences` counts those of all documents. Most hold one of `phrases` planted phrases, the first of which has
    `longest` slots. Without `tags` the corpus has no tag level.
    """
    rng = random.Random(seed)
    vocabulary = [*rng.sample(PLAIN, 22), *rng.sample(ESCAPED, 3)]
    groups = rng.sample(AMBIGUOUS, 4)
    vocabulary += [token for group in groups for token in group]
    rng.shuffle(vocabulary)

    def zipf(choices):
        return rng.choices(choices, [1 / rank for rank in range(1, len(choices) + 1)])[0]

    def slot(open_chance):
        """The tokens that can fill one slot of a phrase."""
        token = zipf(vocabulary) if rng.random() < 0.5 else rng.choice(vocabulary)
        if rng.random() > open_chance:
            return [token]
        if rng.random() < 0.25:
            return rng.choice(groups)
        shared = rng.choice(["lemma", "tag", "word_class", "word_class"])
        return [other for other in vocabulary if getattr(other, shared) == getattr(token, shared)]

    def variant(phrase):
        """The phrase with two slots changed at once, so that neither can be broadened alone."""
        changed = list(phrase)
        for index in rng.sample(range(len(phrase)), 2):
            token = phrase[index][0]
            others = [other for other in PLAIN if other.word_class == token.word_class and other != token]
            changed[index] = [rng.choice(others or [token])]
        return changed

    # Every fixed word of a long phrase doubles the oracle's work, so two slots take a whole class.
    planted = [[slot(0.6) for _ in range(longest)]]
    for index in rng.sample(range(longest), 2):
        word_class = rng.choice(["noun", "verb", "det"])
        planted[0][index] = [token for token in PLAIN if token.word_class == word_class]
    planted += [[slot(0.35) for _ in range(rng.randint(2, min(longest, 5)))] for _ in range(phrases - 1)]
    planted.append(variant(planted[-1]))
    # A frame around a phrase that also stands alone: only dropping from both sides leads back to it.
    planted.append([slot(0), *min(planted, key=len), slot(0)])

    def filler(most):
        return [rng.choice(BREAKS) if rng.random() < 0.1 else zipf(vocabulary) for _ in range(rng.randint(0, most))]

    repeated = rng.choice(vocabulary)

    def sentence():
        kind = rng.random()
        if kind < 0.8:
            middle = [zipf(choices) for choices in rng.choice([planted[0], *planted])]
            if len(middle) > 5 and rng.random() < 0.5:
                middle = middle[: -rng.randint(1, 2)]
            if rng.random() < 0.1:
                middle.insert(rng.randrange(len(middle)), rng.choice(BREAKS))
        elif kind < 0.86:
            middle = [repeated] * rng.randint(2, 5)
        else:
            middle = [zipf(vocabulary), *filler(8)]
        made = [*filler(2), *middle, *filler(2), *([STOP] if rng.random() < 0.7 else [])]
        return made if tags else [token._replace(tag="") for token in made]

    corpus = [[sentence()] for _ in range(documents)]
    for _ in range(sentences - documents):
        rng.choice(corpus).append(sentence())
    return corpus


def marked(sentence, spans):
    """The sentence with noun phrases, each given as its start and its length."""
    marks = np.zeros(len(sentence), np.int32)
    for start, length in spans:
        marks[start : start + length], marks[start] = trees.CONTINUES, trees.BEGINS
    arcs = trees.pack(0 * marks, 0 * marks, marks).tolist()
    return [token._replace(arc=arc) for token, arc in zip(sentence, arcs, strict=True)]


def spans_of(sentence):
    """The length of each noun phrase, by its start."""
    spans = {}
    for place, mark in enumerate(trees.marks_of(np.array([token.arc for token in sentence], np.int16))):
        if mark:
            start = place if mark == trees.BEGINS else max(spans)
            spans[start] = place - start + 1
    return spans


def phrasal_corpus(seed, sentences=130):
    """Like `random_corpus`, with planted frames around noun phrases, which are mostly marked as such."""
    rng = random.Random(seed)
    words = rng.sample(PLAIN, 12) + rng.choice(AMBIGUOUS[:3])
    phrases = [[one] for one in tokens("it:pnp her:pnp this:dt0 dogs:nn2:dog")]
    phrases += map(tokens, ["the:at0 dog:nn1", "my:dps hand:nn1", "a:at0 old:aj0 ,:pun red:aj0 road:nn1", "x:zz0"])

    def slot():
        token = rng.choice(words)
        shared = rng.choice(["word", "word", "lemma", "word_class"])
        return [[one] for one in PLAIN + words if getattr(one, shared) == getattr(token, shared)]

    def frame(shape):
        return [(True, rng.sample(phrases, rng.choice([2, 4, 8]))) if one == "n" else (False, slot()) for one in shape]

    frames = list(map(frame, ["wnw", "wnn", "wnwn", "wwnww", "wnnw", "wnwwnw"]))

    def sentence():
        made, spans = rng.choices(words + BREAKS[:1], k=rng.randint(0, 2)), []
        for is_phrase, choices in rng.choice(frames):
            chosen = rng.choices(choices, [4**-rank + 0.05 for rank in range(len(choices))])[0]
            spans += [(len(made), len(chosen))] * (rng.random() < (0.9 if is_phrase else 0.1))
            made += chosen
        return marked(made + rng.choices(words, k=rng.randint(0, 1)), spans)

    return [[sentence() for _ in range(sentences // 4)] for _ in range(4)]


def with_random_phrases(documents, seed):
    rng = random.Random(seed)

    def spans(size):
        place = rng.randint(0, 1)
        while place < size:
            length = min(rng.choice([1, 1, 2, 3, 5]), size - place)
            yield place, length
            place += length + rng.choice([0, 1, 1, 2])

    return [[marked(sentence, spans(len(sentence))) for sentence in document] for document in documents]


def count_words(documents):
    return sum(token.word_class != BREAK for document in documents for sentence in document for token in sentence)


def to_vertical(documents):
    """A CLAWS5 corpus as the text of a vertical file. Document n has the id `dn`."""
    lines = []
    for number, document in enumerate(documents):
        lines.append(f'<doc id="d{number}" genre={quoteattr(GENRES[number % len(GENRES)])}>')
        for sentence in document:
            lines += [f"{token.word}\t{token.tag}\t{token.lemma}" for token in sentence]
            lines.append("")
        lines.append("</doc>")
    return "\n".join(lines) + "\n"
