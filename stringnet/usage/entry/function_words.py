"""The grammar of English modals, auxiliaries, prepositions and conjunctions, and of verbs that seek a negative."""

from itertools import starmap

from stringnet.corpus.grams import FORM, LEXEME, TAG, Pattern
from stringnet.corpus.hits import Hits
from stringnet.net.ranking.roles import ROLE
from stringnet.usage.labels import dictionary_label
from stringnet.usage.relations.rows import RelationRow
from stringnet.usage.subcorpus import Subcorpus

_DO, _DOING, _DONE = ((TAG, tag, None) for tag in ("vvi", "vvg", "vvn"))
_BE, _HAVE, _NOT, _TO = (FORM, "be", "verb"), (FORM, "have", "verb"), (LEXEME, "not", "part"), (FORM, "to", "part")
_FRAMES: dict[str, list[list[tuple[int, str, str | None]]]] = {
    "modal": [[_DO], [_TO, _DO], [_NOT, _DO], [_BE, _DONE], [_BE, _DOING], [_HAVE, _DONE]],
    "verb": [[_DONE], [_DOING], [_NOT, _DO]],
    "prep": [[_DOING]],
    "conj": [[_DOING], [_DONE], [_TO, _DO]],
}
_LEAST_SHARE = {"modal": 0.005, "verb": 0.02, "prep": 0.025, "conj": 0.012}
# What share of a verb's base forms must follow each of these and "not", as in "can't afford" and "don't mind".
_NEGATIVES = {("can", "modal"): 0.03, ("do", "verb"): 0.12}
_LEAST_COUNT, _SAMPLED = 10, 300


def function_rows(corpus: Subcorpus, lexeme: int) -> list[RelationRow]:
    """Commonest first. A share is of the word's occurrences."""
    net, rows = corpus.confined_net, []
    for pattern, least in _frames(corpus, lexeme) if net.claws5 else ():
        if (count := corpus.frequency(pattern)) >= max(least, _LEAST_COUNT):
            starts = net.index.occurrences(pattern, count // _SAMPLED + 1)
            label, share = dictionary_label(net, pattern, starts[::5]), round(count / corpus.frequency((lexeme,)), 4)
            rows.append(
                RelationRow(pattern, count, label, Hits.of_length(starts, len(pattern)), (lexeme,), share=share)
            )
    return sorted(rows, key=lambda row: -row.frequency)


def _frames(corpus: Subcorpus, lexeme: int) -> list[tuple[Pattern, float]]:
    """Each with how often it must occur."""
    lexicon = corpus.net.lexicon
    _, lemma, word_class = lexicon.gram(lexeme)

    def gram(level: int, spelling: str, own_class: str | None) -> int:
        return next(iter(lexicon.find(level, spelling, own_class)), 0)

    if lexicon.content[lexeme]:
        base = gram(FORM, lemma, "verb") if word_class == "verb" else 0
        total = corpus.frequency((base,)) if base else 0
        return [((gram(LEXEME, *before), gram(*_NOT), base), total * share) for before, share in _NEGATIVES.items()]
    frames = [] if corpus.net.background.role[lexeme] == ROLE["and"] else _FRAMES.get(word_class, [])
    least = _LEAST_SHARE.get(word_class, 0) * corpus.frequency((lexeme,))
    return [((lexeme, *starmap(gram, frame)), least) for frame in frames]
