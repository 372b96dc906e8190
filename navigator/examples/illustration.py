"""The parameter that says which examples a reader wants."""

from functools import partial

from navigator.shared.parameters import Parameters, choice
from navigator.shared.preferences import CHOICES
from navigator.shared.quoting import quoted
from navigator.subcorpora.parameters import SubcorpusParameters
from stringnet.store.reading import OpenCorpus
from stringnet.usage.examples import Illustrator


class LevelParameters(Parameters):
    sentences: str = choice(CHOICES["sentences"], "`easy` prefers shorter examples in commoner words.", default="best")

    def illustrator(self, corpus: OpenCorpus) -> Illustrator:
        """For one page or reply. It keeps to the subcorpus, if these parameters can choose one."""
        part = self.part(corpus) if isinstance(self, SubcorpusParameters) else corpus.subcorpus()
        return Illustrator(part, partial(quoted, corpus), easy=self.sentences == "easy")


class IllustratedParameters(LevelParameters, SubcorpusParameters):
    pass
