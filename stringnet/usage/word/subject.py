"""The word or phrase that a query is about."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from stringnet.corpus.context.fillers import with_gram
from stringnet.corpus.grams import FORM, LEXEME, Gram, Pattern
from stringnet.corpus.hits import Hits
from stringnet.errors import UserError
from stringnet.memo import cached_property
from stringnet.net.loaded import LoadedNet
from stringnet.net.search import suggestions
from stringnet.net.search.query import Query, Wanted
from stringnet.net.search.resolving import Typed, is_plain, read_pattern, read_query, words_meant
from stringnet.numeric.arrays import Array
from stringnet.usage.results import Mention, Selector, ShownGram, mention, typed_mention
from stringnet.usage.subcorpus import Subcorpus
from stringnet.usage.word import summary

_SLIP = 0.005  # a reading with less of a word's occurrences is taken for a slip of the tagger
_SIDE_BY_SIDE = 0.05  # words that stand so in fewer of their meetings are no fixed phrase
APART = "These words are counted wherever they stand near each other in this order, with or without others between."


@dataclass
class Reading(Mention):
    examples: Selector
    """The parameters with which the examples route gives just those."""


@dataclass(kw_only=True)
class AboutSubject:
    subject: Reading
    """The lexeme or pattern that the query was taken for. Words that stand apart have gaps between their grams."""
    readings: list[Reading]
    """All the lexemes that a single word may be, commonest first."""
    notes: list[str]
    """What is cut, or what the corpus lacks."""
    suggestions: list[str]
    """Other queries to try, for a word that does not occur."""


@dataclass(eq=False)
class Subject:
    corpus: Subcorpus
    grams: list[Gram]
    pattern: Pattern
    """With 0 for a gram that the corpus lacks."""
    apart: bool
    """Whether other words may stand between its own, as in *make a hard decision*. They are parts of its hits."""
    hits: Hits
    about: AboutSubject

    @property
    def key(self) -> str:
        return self.about.subject.key

    @property
    def selector(self) -> Selector:
        return self.about.subject.examples

    @cached_property
    def documents(self) -> Array:
        """That of each hit."""
        return self.corpus.net.index.documents_at(self.hits.starts)

    @cached_property
    def document_count(self) -> int:
        return self.corpus.net.index.count_documents(self.hits.starts)


def read_subject(corpus: Subcorpus, typed: str, word_class: str = "", apart: bool = False) -> Subject:
    """A single word stands for its likeliest lexeme, and a phrase for its likeliest pattern.

    A word is read in `word_class` if it can be. Words are taken `apart` if asked, or if they seldom stand side by side.
    """
    net = corpus.net
    query = plain_query(net, typed)
    grams, pattern, _ = read_pattern(net, typed)
    readings, words = [], None
    if len(query.terms) > 1:
        pattern = _in_any_tense(net, pattern)
        words = _words_apart(net, query, 0 if apart or not all(pattern) else net.frequency(pattern))
        pattern = words or pattern
    elif lexemes := lexemes_meant(net, query.terms[0][0]):
        pattern = (next((one for one in lexemes if net.lexicon.gram(one).word_class == word_class), lexemes[0]),)
        others = lexemes_meant(net, query.terms[0][0]._replace(word_class=None))
        readings = [_reading(corpus, mention(net, (one,), corpus.frequency((one,)))) for one in {*others, *pattern}]
        readings.sort(key=lambda one: (-one.frequency, one.key))
    if all(pattern):
        grams = net.lexicon.grams(pattern)
    hits, cut = summary.in_order(net.index, words, corpus.mask) if words else (corpus.hits(pattern), False)
    subject = _reading(corpus, typed_mention(net, Typed(grams, pattern, []), len(hits)))
    notes, instead = ([], []) if len(hits) else why_absent(corpus, query, "in this order")
    if words:
        subject.text = " ~ ".join(gram.text for gram in grams)
        subject.grams = [one for gram in subject.grams for one in (ShownGram("gap", "~", ""), gram)][1:]
        subject.examples["usage"], subject.in_net = " ~ ".join(gram.key for gram in grams), False
        notes = notes or [APART, *[summary.SAMPLED] * cut]
    about = AboutSubject(subject=subject, readings=readings, notes=notes, suggestions=instead)
    return Subject(corpus, grams, pattern, bool(words), hits, about)


def read_alike(asked: Sequence[tuple[Subcorpus, str]]) -> list[Subject]:
    """Subjects that can be compared: words in the class that is likeliest for all, and phrases apart if one is."""
    classes = [_likelihoods_by_class(corpus.net, typed) for corpus, typed in asked]
    both = Counter({name: count * classes[1][name] for name, count in classes[0].items()})
    word_class = max(+both, key=both.__getitem__, default="")
    found = [read_subject(corpus, typed, word_class) for corpus, typed in asked]
    if any(one.apart for one in found):
        return [one if one.apart else read_subject(*own, apart=True) for one, own in zip(found, asked, strict=True)]
    return found


def _likelihoods_by_class(net: LoadedNet, typed: str) -> Counter[str]:
    (wanted, *_), *others = plain_query(net, typed).terms
    likeliest_last = [] if others else list(likelihoods(net, wanted).items())[::-1]
    return Counter({net.lexicon.gram(lexeme).word_class: count for lexeme, count in likeliest_last})


def _reading(corpus: Subcorpus, found: Mention) -> Reading:
    return Reading(**vars(found), examples=corpus.selector(found.key))


def _words_apart(net: LoadedNet, query: Query, side_by_side: int) -> Pattern | None:
    """The lexemes of a phrase, if they meet far more often than the phrase occurs. Quotation marks forbid that."""
    if query.exact or len(query.terms) > summary.MAX_WORDS or any(term[0].kind == "slot" for term in query.terms):
        return None
    meant = [lexemes_meant(net, term[0]) for term in query.terms]
    if side_by_side >= _SIDE_BY_SIDE * min(net.lexicon.frequency[lexemes].sum() for lexemes in meant):
        return None
    words = tuple(summary.commonest_reading(net.index, meant))
    hits, _ = summary.in_order(net.index, words)
    return words if side_by_side < _SIDE_BY_SIDE * len(hits) else None


def plain_query(net: LoadedNet, typed: str) -> Query:
    """Refuses a query that has wildcards or alternatives, or no word."""
    query = read_query(net, typed)
    if not is_plain(query) or all(term[0].kind == "slot" for term in query.terms):
        raise UserError("This needs a word or a phrase. To use _ or |, or slots alone, search the patterns.")
    return query


def lexemes_meant(net: LoadedNet, wanted: Wanted) -> list[int]:
    """The lexemes that a typed word may be, likeliest first."""
    return list(likelihoods(net, wanted))


def likelihoods(net: LoadedNet, wanted: Wanted) -> dict[int, int]:
    """How often a typed word is each lexeme, likeliest first: `saw` is *see* only as often as *see* is `saw`."""
    lexicon = net.lexicon

    def likelihood(lexeme: int) -> int:
        types = lexicon.types_of(lexeme)
        if lexicon.spelling[lexeme] == wanted.spelling:
            return int(lexicon.frequency[lexeme])
        forms = lexicon.find(FORM, wanted.spelling)
        return sum(int(lexicon.type_frequency[one]) for one in types if lexicon.type_grams[one, FORM] in forms)

    meant = words_meant(net, wanted, exact=False)
    found = Counter({gram: likelihood(gram) for gram in meant if lexicon.level[gram] == LEXEME}).most_common()
    return {lexeme: count for lexeme, count in found if count >= _SLIP * found[0][1]}


def why_absent(corpus: Subcorpus, query: Query, how: str) -> tuple[list[str], list[str]]:
    """The notes and the suggested queries for a query without hits. `how` its words were to stand together."""
    if note := absent_note(corpus.net, query):
        return [note], list(map(str, suggestions.other_queries(corpus.net, query)))
    words = " ".join(term[0].spelling for term in query.terms)
    where = "this corpus" if corpus.is_whole else f"the chosen texts ({corpus.label})"
    if len(query.terms) == 1:
        return [f"“{words}” does not occur in {where}."], []
    return [f"The words “{words}” never stand together {how} in {where}."], []


def absent_note(net: LoadedNet, query: Query) -> str:
    """Names the query's words that the corpus lacks. Empty if it has them all."""
    absent = [f"“{query.terms[place][0].spelling}”" for place in suggestions.absent_words(net, query)]
    return f"{' and '.join(absent)} {'does' if len(absent) == 1 else 'do'} not occur in this corpus." if absent else ""


def _in_any_tense(net: LoadedNet, pattern: Pattern) -> Pattern:
    """The pattern with each verb that is typed as its lemma widened to all its forms, as in a dictionary."""
    lexicon = net.lexicon
    for slot, gram in enumerate(pattern):
        if gram and lexicon.level[gram] == FORM and lexicon.gram(gram).word_class == "verb":
            for lexeme in lexicon.find(LEXEME, lexicon.spelling[gram], "verb"):
                pattern = with_gram(pattern, slot, lexeme)
    return pattern
