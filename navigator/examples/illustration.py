"""The parameter that says which examples a reader wants."""

from functools import partial

from navigator.shared.parameters import choice
from navigator.shared.preferences import CHOICES
from navigator.shared.quoting import quoted
from navigator.subcorpora.parameters import SubcorpusParameters
from stringnet.store.reading import OpenCorpus
from stringnet.usage.examples import Illustrator


class IllustratedParameters(SubcorpusParameters):
    sentences: str = choice(CHOICES["sentences"], "`easy` prefers shorter examples in commoner words.", default="best")

    def illustrator(self, corpus: OpenCorpus) -> Illustrator:
        """For one page or reply."""
        return Illustrator(self.part(corpus), partial(quoted, corpus), easy=self.sentences == "easy")
