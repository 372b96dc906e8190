"""The words, lemmas or patterns of a corpus, and those that are key against another."""

import contextlib
from collections.abc import Iterator
from typing import get_args

from rest_framework import serializers

from navigator.shared.parameters import FiniteFloat, Paging, choice, parameter, typed_text, whole_number
from navigator.subcorpora.parameters import AGAINST, SubcorpusParameters
from stringnet.corpus.grams import MAX_LENGTH
from stringnet.errors import UserError
from stringnet.net.options import MAX_FREQUENCY
from stringnet.store.reading import OpenCorpus
from stringnet.text.tagsets.claws5 import CLASSES
from stringnet.usage.relations import phrasal_verbs as phrasal
from stringnet.usage.subcorpus import Subcorpus
from stringnet.usage.wordlists import lists
from stringnet.usage.wordlists.counting import Wanted
from stringnet.usage.wordlists.items import Filter, Unit

_LONGEST = 200


def _spelling(help_text: str) -> str:
    return parameter(serializers.CharField(max_length=_LONGEST, default="", help_text=help_text))


def _flag(help_text: str) -> bool:
    return parameter(serializers.BooleanField(default=False, help_text=help_text))


class ItemParameters(SubcorpusParameters, Paging):
    unit: Unit = choice(
        get_args(Unit), "A `word` is a spelling in any class; a `form` or `lemma` has one class.", default="word"
    )
    word_class: str = choice(CLASSES, "Of the word, or of one of a pattern's words.", default="")
    starts: str = _spelling("How that word starts.")
    ends: str = _spelling("How it ends.")
    regex: str = _spelling("A regular expression that all of it matches, in any case.")
    min_frequency: int = whole_number(1, MAX_FREQUENCY, default=1)
    min_documents: int = whole_number(1, MAX_FREQUENCY, "The least range.", default=1)
    bursts: str = choice(
        ("keep", "drop"), "Items that one document accounts for. Only key patterns drop them unasked.", required=False
    )
    min_length: int = whole_number(2, MAX_LENGTH, "Of a pattern.", default=2)
    max_length: int = whole_number(2, MAX_LENGTH, "Of a pattern.", default=MAX_LENGTH)
    max_slots: int = whole_number(0, MAX_LENGTH, "Tags and classes in a pattern.", default=MAX_LENGTH)
    patterns: str = choice(
        ("folded", "phrases", "all"),
        "Phrases with their variants folded under them, every phrase, or fragments such as `of the` too.",
        default="folded",
    )

    def wanted(self, *, bursts: bool = True) -> Wanted:
        if self.min_length > self.max_length:
            raise UserError(f"No pattern has at least {self.min_length} and at most {self.max_length} words.")
        words = self.word_class, self.starts, self.ends, self.regex
        shape = Filter(*words, self.min_length, self.max_length, self.max_slots, fragments=self.patterns == "all")
        bursts = self.bursts == "keep" if self.bursts else bursts
        return Wanted(self.unit, shape, self.min_frequency, self.min_documents, bursts, self.patterns == "folded")


class WordListParameters(ItemParameters):
    sort: str = choice(lists.ORDERS, "`dp` puts the most evenly spread first.", default="frequency")
    reverse: bool = _flag("Turns the order round.")


class KeywordParameters(ItemParameters):
    against_corpus: str = typed_text(
        "The other side's corpus, in which `against.meta.FIELD=VALUE` chooses texts. By default it is this one.",
        required=False,
    )
    sort: str = choice(lists.SCORES, "The measure that is given as `score`.", default=lists.SCORES[0])
    smoothing: float = parameter(
        FiniteFloat(min_value=0.001, max_value=1e6, default=1.0, help_text="Simple maths adds it to both rates.")
    )
    min_log_likelihood: float = parameter(FiniteFloat(min_value=0, default=0.0, help_text="10.83 is p < 0.001."))
    negative: bool = _flag("Lists what is rarer here. The other side then has to meet the minimums.")

    @contextlib.contextmanager
    def against(self, corpus: OpenCorpus) -> Iterator[Subcorpus | None]:
        """The other side. Unless one is chosen it is the rest of the corpus, or None if no address names that."""
        name = self.against_corpus or corpus.name
        with contextlib.nullcontext(corpus) if name == corpus.name else corpus.open_other(name) as other:
            part, against = self.part(corpus), self.part(other, AGAINST)
            if self.against_corpus or not against.is_whole:
                yield against
            else:
                yield None if bool(part.meta) == bool(part.excepted) else part.complement()


class PhrasalVerbParameters(SubcorpusParameters, Paging):
    kind: str = choice(phrasal.KINDS, "Whether an object may stand before the particle.", default=phrasal.KINDS[0])
    sort: str = choice(phrasal.ORDERS, "`split` puts the largest share of the split form first.", default="frequency")
    verb: str = _spelling("The lemma of one verb.")
    particle: str = _spelling("One particle.")
    min_frequency: int | None = whole_number(1, MAX_FREQUENCY, "By default the net's own.", required=False)


def wordlist(corpus: OpenCorpus, parameters: WordListParameters) -> lists.WordList:
    """Every count is exact. A list of patterns may be `cut` to the commonest, and `notes` then says where."""
    part, wanted = parameters.part(corpus), parameters.wanted()
    return lists.word_list(part, wanted, parameters.sort, parameters.page, reverse=parameters.reverse)


def keywords(corpus: OpenCorpus, parameters: KeywordParameters) -> lists.KeywordList:
    """What is commoner here than on the other side, which for a subcorpus is by default the rest of the corpus."""
    scoring = lists.Scoring(parameters.sort, parameters.smoothing, parameters.min_log_likelihood, parameters.negative)
    with parameters.against(corpus) as against:
        if against is None:
            raise UserError("Keywords need two sides. Give against_corpus, meta.FIELD or against.meta.FIELD.")
        wanted = parameters.wanted(bursts=parameters.unit != "pattern")
        return lists.keywords(parameters.part(corpus), against, wanted, scoring, parameters.page)


def phrasal_verbs(corpus: OpenCorpus, parameters: PhrasalVerbParameters) -> phrasal.PhrasalVerbList:
    """Verbs with a particle. Each form's count is that of its pattern."""
    words = parameters.verb, parameters.particle
    wanted = phrasal.Wanted(parameters.kind, *words, parameters.min_frequency)
    return phrasal.phrasal_verb_list(parameters.part(corpus), wanted, parameters.sort, parameters.page)
