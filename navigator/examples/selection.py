"""The parameters that select the lines of a concordance."""

from navigator.shared.parameters import MAX_OFFSET, Paging, Parameters, choice, typed_text, whole_number
from navigator.subcorpora.parameters import SubcorpusParameters
from stringnet.corpus.context import places
from stringnet.corpus.context.surroundings import WINDOW
from stringnet.lexicon.wordnet import SUPERSENSES
from stringnet.store.reading import OpenCorpus
from stringnet.text.arcs import NUMBERS
from stringnet.usage.concordance.criteria import Criterion
from stringnet.usage.concordance.steps import MAX_SAMPLE, SEPARATOR, read_steps, sample_step
from stringnet.usage.relations.roles import ROLE_NAMES
from stringnet.usage.relations.uses import USES
from stringnet.usage.selection import Filters, Selection, select
from stringnet.usage.word.token_context import PLACES, PROSODIES


class FilterParameters(Parameters):
    before = typed_text(
        "Words and marks that come before it, the nearest first, with tabs between them.", required=False
    )
    after = typed_text("Likewise, after it.", required=False)
    place = whole_number(0, PLACES - 1, "The tenth of the sentence in which it starts.", required=False)
    company = choice(PROSODIES, "The polarity of the words around it.", required=False)
    near = typed_text(f"A lexeme within {WINDOW} tokens of it.", required=False)
    relation = choice(NUMBERS, "Gives one example for each arc.", required=False)
    role = choice(ROLE_NAMES, "Of `key` in that relation.", default="head")
    preposition = typed_text("That of the relation `prepositional-object`.", required=False)
    collocate = typed_text("The lexeme at the other end of the arc.", required=False)
    use = choice(USES, "How its first word is used, by the parse.", required=False)
    usage = typed_text("The key of a row of the usage summary of the words in `key`.", required=False)
    wording = typed_text(
        "A narrower key that the occurrences must match too; with `usage`, one of its wordings.", required=False
    )
    filler = typed_text("The words and marks that `key` has in its `slot`, with tabs between them.", required=False)
    supersense = choice(filter(None, SUPERSENSES), "The WordNet class of its gram `slot`.", required=False)
    slot = whole_number(0, None, "For `supersense` and `filler`.", default=0)

    @property
    def filters(self) -> Filters:
        return Filters(**{name: getattr(self, name) for name in FilterParameters.declared()})


class SelectionParameters(FilterParameters, SubcorpusParameters, Paging):
    cql: str = typed_text('A CQL query, such as `[lemma="keep"] []{0,2} "eye"`.', required=False)
    key: str = typed_text("In place of `cql`, a pattern's key or its text.", required=False)
    steps: str = typed_text(
        "Steps that narrow the lines in turn, with tabs between them, such as `keep L5 R5 eye`,"
        ' `drop R1 R1 [tag="prp"]` or `sample 200 1`.',
        required=False,
    )
    sample: int | None = whole_number(1, MAX_SAMPLE, "Adds a last step: a random sample of this size.", required=False)
    seed: int = whole_number(0, MAX_OFFSET, "For `sample` and `sort=sample`.", default=1)

    def select(self, corpus: OpenCorpus) -> Selection:
        steps = read_steps(self.steps + SEPARATOR + (sample_step(self.sample, self.seed) if self.sample else ""))
        return select(self.part(corpus), self.key, self.cql, self.filters, steps)


class CriterionParameters(Parameters):
    by: str = typed_text("`form` (the default), `word`, `lemma`, `tag`, `class`, or `meta.FIELD`.", required=False)
    at: str = choice(
        places.PLACES,
        "For an attribute: the whole match, one of its tokens, or one to its left or right in the sentence.",
        default=places.MATCH,
    )

    def criterion(self, corpus: OpenCorpus) -> Criterion:
        return Criterion.read(corpus.subcorpus(), self.by, self.at)
