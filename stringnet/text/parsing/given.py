"""The tree that comes with a sentence, in the labels and the shape of Universal Dependencies.

spaCy's English pipelines have the labels of ClearNLP, and its German ones those of TIGER. In both, a preposition
governs its noun, *be* its predicate, and each conjunct the next; in TIGER an auxiliary also governs its verb.
"""

from stringnet.text.documents import Sentence
from stringnet.text.parsing import older_arcs, trees
from stringnet.text.parsing.trees import LABEL
from stringnet.text.tagsets.annotated import Annotated


def _table(text: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in text.split())


_RENAMED = _table(
    "nmod:desc=flat name=flat mwe=fixed dobj=obj nsubjpass=nsubj:pass csubjpass=csubj auxpass=aux:pass neg=advmod "
    "poss=nmod:poss relcl=acl:relcl prt=compound:prt predet=det preconj=cc quantmod=advmod npadvmod=obl intj=discourse "
    "sb=nsubj oa=obj oa2=obj og=obj oc=ccomp ep=expl ag=nmod pnc=flat nmc=compound svp=compound:prt rc=acl:relcl "
    "cj=conj cd=cc ju=cc ng=advmod cp=mark pm=mark app=appos par=parataxis vo=vocative dm=discourse"
)
_PREDICATES = frozenset({"attr", "acomp", "oprd", "pd"})
# What these stand for depends on the word; a preposition may have any of them.
_OPEN = frozenset({"prep", "agent", "dative", "pobj", "pcomp", "nk", "mo", "mnr", "op", "pg", "sbp", "cvc", "da"})
_OBJECTS = ("pobj", "pcomp", "nk")
_IN_PHRASE = {"det": "det", "adj": "amod", "verb": "amod", "num": "nummod", "pron": "det"}
_NOT_UNIVERSAL = _OPEN | _PREDICATES | {"dobj", "poss", "relcl", "sb", "oa", "oc", "cj"}
_NOMINAL = ("noun", "pron", "det", "num")
_MOST_RESHAPED = 1_000  # words, since the worst tree takes quadratic time
_COPULAS = ("be", "sein")


def with_parse(words: list[Annotated], sentence: Sentence) -> Sentence:
    """The tokens with the arcs of the words' tree, if they have one."""
    if not any(word.deprel for word in words):
        return sentence
    if all(word.deprel in older_arcs.LABELS and (word.head is None) == (word.deprel == "dep") for word in words):
        heads = _heads(words)  # without a root, this is the export of a text that has no trees
        arcs = [older_arcs.arc(at - n, words[n].deprel, sentence[at].word_class) for n, at in enumerate(heads)]
    else:
        arcs = list(map(trees.arc, *tree_of(words, sentence)))
    return [token._replace(arc=arc) for token, arc in zip(sentence, arcs, strict=True)]


def tree_of(words: list[Annotated], sentence: Sentence) -> tuple[list[int], list[int]]:
    """For each word, the distance to its head and its place in `LABELS`."""
    heads, names = _heads(words), [word.deprel.lower() for word in words]
    # Only a pipeline writes ROOT. Its conjunction follows the word that it hangs on, unless its labels are universal.
    chained = any(word.deprel == "ROOT" for word in words) and any(
        name == "cc" and heads[place] < place for place, name in enumerate(names)
    )
    if (chained or not _NOT_UNIVERSAL.isdisjoint(names)) and len(words) <= _MOST_RESHAPED:
        _Reshaper(heads, names, sentence).reshape()
    names = [_RENAMED.get(name, name) for name in names]
    labels = [LABEL.get(name, LABEL.get(name.partition(":")[0], LABEL["dep"])) for name in names]
    return [head - place for place, head in enumerate(heads)], labels


def _heads(words: list[Annotated]) -> list[int]:
    return [n if word.head is None or not 0 <= word.head < len(words) else word.head for n, word in enumerate(words)]


class _Reshaper:
    """Changes heads and labels in place, so that content words govern. A root is its own head."""

    def __init__(self, heads: list[int], names: list[str], sentence: Sentence) -> None:
        self._heads, self._names, self._tokens = heads, names, sentence
        self._dependents: list[set[int]] = [set() for _ in heads]
        for place, head in enumerate(heads):
            self._dependents[head].add(place)

    def reshape(self) -> None:
        places = range(len(self._heads))
        for step in (self._coordinate, self._name_modifier):
            for place in places:
                step(place)
        for place in reversed(places):
            self._lower_preposition(place)
            self._lower_auxiliary(place)
        for step in (self._lower_copula, self._name_rest):
            for place in places:
                step(place)

    def _coordinate(self, place: int) -> None:
        if self._names[place] in ("conj", "cj"):
            if self._names[head := self._heads[place]] == "cd":
                self._hang(place, self._heads[head])
            for conjunction in self._under(self._heads[place], "cc", "cd"):
                if self._heads[place] < conjunction < place:
                    self._hang(conjunction, place)
            if self._names[head := self._heads[place]] in ("conj", "cj"):
                self._hang(place, self._heads[head])

    def _name_modifier(self, place: int) -> None:
        name, head = self._names[place], self._heads[place]
        if name == "nk" and self._tokens[head].word_class != "prep":
            self._names[place] = _IN_PHRASE.get(self._tokens[place].word_class, "flat")
        elif name == "nmod" and place < head and not self._under(place, "case"):
            self._names[place] = "compound"
        elif name == "aux" and self._tokens[place].tag == "to0":
            self._names[place] = "mark"

    def _lower_preposition(self, place: int) -> None:
        objects = self._under(place, *_OBJECTS)
        if not objects and self._tokens[place].word_class == "prep":
            objects = self._under(place, "prep")  # as in "out of"
        if objects:
            is_clause = self._tokens[objects[-1]].word_class == "verb"
            if self._names[place] in ("agent", "dative", "da", "mo"):
                self._names[place] = "prep"
            self._swap(place, objects[-1], "mark" if is_clause else "case")

    def _lower_auxiliary(self, place: int) -> None:
        token = self._tokens[place]
        if token.word_class == "verb" and not token.content and (verbs := self._under(place, "oc")):
            is_passive = token.lemma == "werden" and self._tokens[verbs[0]].tag == "vvpp"
            self._swap(place, verbs[0], "aux:pass" if is_passive else "aux")

    def _lower_copula(self, place: int) -> None:
        if self._tokens[place].lemma.lower() in _COPULAS:
            predicates = self._under(place, *_PREDICATES)
            if predicates and self._under(place, "expl"):
                self._names[predicates[0]] = "nsubj"
            elif predicates:
                self._swap(place, predicates[-1], "cop")

    def _name_rest(self, place: int) -> None:
        name, own = self._names[place], self._tokens[place].word_class
        of_noun = self._tokens[self._heads[place]].word_class in _NOMINAL
        if name in _PREDICATES:
            self._names[place] = "xcomp"
        elif name == "sb" and self._under(self._heads[place], "aux:pass"):
            self._names[place] = "nsubj:pass"
        elif name in ("dative", "da"):
            self._names[place] = "iobj"
        elif name in _OPEN and own == "verb":
            self._names[place] = "acl" if of_noun else "advcl"
        elif name in _OPEN:
            self._names[place] = "advmod" if name == "mo" and own not in _NOMINAL else "nmod" if of_noun else "obl"

    def _under(self, head: int, *names: str) -> list[int]:
        return sorted(place for place in self._dependents[head] if place != head and self._names[place] in names)

    def _hang(self, place: int, head: int) -> None:
        self._dependents[self._heads[place]].discard(place)
        self._dependents[head].add(place)
        self._heads[place] = head

    def _swap(self, function_word: int, word: int, name: str) -> None:
        """Give a word the head, the label and the other dependents of the function word above it."""
        above = self._heads[function_word]
        for other in self._dependents[function_word] | {function_word}:
            self._hang(other, word)
        self._hang(word, word if above == function_word else above)
        self._names[word], self._names[function_word] = self._names[function_word], name
