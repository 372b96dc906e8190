"""The forms of nouns and verbs."""

import re
from functools import lru_cache

NOUN_FORMS = {"singular": "NN", "plural": "NNS"}
VERB_FORMS = {"base": "VB", "s": "VBZ", "past": "VBD", "participle": "VBN", "ing": "VBG"}
FORMS = NOUN_FORMS | VERB_FORMS
FORM_OF_TAG = {"nn1": "singular", "nn2": "plural"} | {
    f"v{verb}{letter}": form
    for verb in "vbhd"
    for letter, form in zip("bizdng", ("base", "base", "s", "past", "participle", "ing"), strict=True)
}
_BE = ("be", "am", "is", "are", "was", "were", "been", "being")
_LONGEST = 30


@lru_cache(maxsize=50_000)
def inflect(lemma: str, form: str) -> str:
    """The lemma in one of `FORMS`. A word that no dictionary has is taken to be regular."""
    if form in ("singular", "base") or len(lemma) > _LONGEST:
        return lemma
    start, hyphen, last = lemma.rpartition("-")
    part = "NOUN" if form in NOUN_FORMS else "VERB"
    table = _inflections(last, part)
    spellings = table.get(FORMS[form]) or (form == "participle" and table.get("VBD")) or [regular(last, form)]
    # Many nouns are listed with the singular as one of their plurals.
    return start + hyphen + next((word for word in spellings if word != last or part == "VERB"), spellings[0])


def _inflections(lemma: str, part: str) -> dict[str, tuple[str, ...]]:
    from lemminflect import getAllInflections  # slow to import, as it imports spaCy

    return getAllInflections(lemma, part) or {}


def regular(lemma: str, form: str) -> str:
    stem = lemma[:-1] + "i" if lemma.endswith("y") and lemma[-2:-1] not in "aeiou" else lemma
    if form == "ing":
        return (lemma[:-1] if lemma.endswith("e") and not lemma.endswith(("ee", "oe", "ye")) else lemma) + "ing"
    if form in ("plural", "s"):
        return stem + ("es" if stem != lemma or lemma.endswith(("s", "x", "z", "ch", "sh")) else "s")
    return stem.removesuffix("e") + "ed"


@lru_cache(maxsize=50_000)
def lemmas(word: str) -> dict[str, str]:
    """A word's lemma as a noun and as a verb, where it can be one. Its tag is not asked: errors mislead the tagger."""
    from lemminflect import getAllLemmas  # slow to import, as it imports spaCy

    found = getAllLemmas(word)
    return {name: found[part][0] for name, part in (("noun", "NOUN"), ("verb", "VERB")) if part in found}


def verb_lemma(word: str, word_class: str, lemma: str) -> str | None:
    return lemma.lower() if word_class == "verb" else lemmas(word).get("verb")


@lru_cache(maxsize=50_000)
def other_forms(word: str, word_class: str, lemma: str) -> tuple[str, ...]:
    if word in _BE:
        return tuple(form for form in _BE if form != word)
    found = lemmas(word) | ({word_class: lemma.lower()} if word_class in ("noun", "verb") else {})
    tables = {"noun": NOUN_FORMS, "verb": VERB_FORMS}
    forms = dict.fromkeys(inflect(stem, form) for name, stem in found.items() for form in tables[name])
    return tuple(form for form in forms if form != word)


def inflected_like(lemma: str, tag: str) -> str:
    """The lemma in the form that a tag names."""
    if tag in ("ajc", "ajs"):
        return next(iter(_inflections(lemma, "ADJ").get("JJR" if tag == "ajc" else "JJS", ())), lemma)
    return inflect(lemma, FORM_OF_TAG[tag]) if tag in FORM_OF_TAG else lemma


def regular_bases(word: str) -> list[tuple[str, str]]:
    """Each lemma and class of which the word would be a form by the regular rules: `goed` of the verb *go*."""
    stems = {word[:cut] + end for cut in range(max(len(word) - 4, 2), len(word)) for end in ("", "e", "y")}
    forms = {"plural": "noun", "s": "verb", "past": "verb", "ing": "verb"}
    made = [(stem, name) for stem in stems for form, name in forms.items() if regular(stem, form) == word]
    doubled = re.fullmatch(r"(.+([^aeiou]))\2(ed|ing)", word)
    compared = re.fullmatch(r"(...+)(er|est)", word)
    made += [(doubled[1], "verb")] if doubled else []
    return sorted({*made, *([(compared[1], "adj"), (f"{compared[1]}e", "adj")] if compared else [])})


def is_listed_form(word: str, lemma: str) -> bool:
    """Whether the dictionary of inflections has it for that lemma, or does not know the lemma."""
    forms = [one for part in ("VERB", "ADJ", "ADV") for one in _inflections(lemma, part).values()]
    return not forms or "'" in word or any(word in spellings for spellings in forms)
