"""What dictionaries say of the phrases that answer a query."""

from collections.abc import Iterable

from stringnet.box.asked import QueryReading
from stringnet.box.notation import usual_class
from stringnet.corpus.resources import ENGLISH
from stringnet.lexicon.wordnet import split_gloss, wordnet
from stringnet.net.search.resolving import read_pattern
from stringnet.usage.bilingual.kinds import phrase_key
from stringnet.usage.meanings import WORDNET, Dictionaries, Gloss, Listed, wordnet_glosses
from stringnet.usage.pattern.search import Result
from stringnet.usage.subcorpus import Subcorpus

_LONGEST = 80  # characters of a phrase


def meanings_of(
    corpus: Subcorpus, dictionaries: Dictionaries, reading: QueryReading, rows: Iterable[Result]
) -> dict[str, list[Gloss]]:
    """By the rows' keys. A phrase that has no row may still be in a dictionary, and is filed under its text."""
    net, english = corpus.net, corpus.resources[ENGLISH]
    listed = {row.key: Listed(row.label, row.grams[0].word_class) for row in rows}
    found = {key: wordnet_glosses(net.lexicon, read_pattern(net, key).pattern) if english else [] for key in listed}
    text = reading.text
    if (not listed or reading.kind == "sentence") and reading.kind != "choice" and 0 < len(text) <= _LONGEST:
        listed[text] = Listed(text, usual_class(net, text.split()[0]))
        found[text] = _listed_in_wordnet(text) if english else []
    own = dictionaries.glosses(list(listed.values()), english=english) if listed else {}
    return {key: glosses for key, phrase in listed.items() if (glosses := own.get(phrase, []) + found[key])}


def _listed_in_wordnet(text: str) -> list[Gloss]:
    lemmas = dict.fromkeys([text.lower(), phrase_key(text)])
    senses = (
        one for lemma in lemmas for name in ("verb", "adv", "adj", "noun") for one in wordnet().senses(lemma, name)
    )
    return [Gloss(split_gloss(sense.gloss)[0], WORDNET) for sense in senses]
