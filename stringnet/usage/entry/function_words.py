"""The grammar of English modals, auxiliaries, prepositions and conjunctions: the forms of a verb that follow them."""

from stringnet.corpus.grams import FORM, LEXEME, TAG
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
    "conj": [[_DOING], [_DONE]],
}
_LEAST_SHARE = {"modal": 0.005, "verb": 0.02, "prep": 0.025, "conj": 0.025}
_SAMPLED = 300


def function_rows(corpus: Subcorpus, lexeme: int) -> list[RelationRow]:
    """Commonest first. A share is of the word's occurrences."""
    net, lexicon, rows = corpus.confined_net, corpus.net.lexicon, []
    word_class, total = lexicon.gram(lexeme).word_class, corpus.frequency((lexeme,))
    joins_equals = net.background.role[lexeme] == ROLE["and"]
    for frame in _FRAMES.get(word_class, ()) if net.claws5 and not (lexicon.content[lexeme] or joins_equals) else ():
        pattern = (lexeme, *(next(iter(lexicon.find(*gram)), 0) for gram in frame))
        step = total // (100 * _SAMPLED) + 1
        starts = net.index.occurrences(pattern, step)
        if step * len(starts) >= max(_LEAST_SHARE[word_class] * total, net.options.min_frequency):
            hits, count = Hits.of_length(starts, len(pattern)).thinned(_SAMPLED), corpus.frequency(pattern)
            label = dictionary_label(net, pattern, hits.thinned(64).starts)
            rows.append(RelationRow(pattern, count, label, hits, (lexeme,), share=round(count / total, 4)))
    return sorted(rows, key=lambda row: -row.frequency)
