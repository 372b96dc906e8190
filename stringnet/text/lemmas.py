"""The lemma of an English word, given its CLAWS5 tag."""

import re
from functools import lru_cache

from stringnet.text.closed_classes import LEMMAS

PRIMARY_LEMMAS = {"vb": "be", "vh": "have", "vd": "do"}

# The tags of inflected words: their part of speech in lemminflect, and the ending of a regular form.
INFLECTED = {
    "nn2": ("NOUN", ("s", "ae", "men")),
    "vvz": ("VERB", ("s",)),
    "vvd": ("VERB", ("ed",)),
    "vvn": ("VERB", ("ed",)),
    "vvg": ("VERB", ("ing",)),
    "ajc": ("ADJ", ("er",)),
    "ajs": ("ADJ", ("est",)),
}
LONGEST_WORD = 40


def fold(word: str) -> str:
    """The word in lower case, with a straight apostrophe."""
    return word.lower().replace("’", "'").replace("‘", "'")


def listed_lemma(form: str, tag: str) -> str | None:
    """The lemma of a folded closed-class word, where it is not the word itself."""
    return PRIMARY_LEMMAS.get(tag[:2]) or LEMMAS.get((form, tag))


@lru_cache(maxsize=100_000)
def guess_lemma(word: str, tag: str) -> str:
    """In lower case, except for a name."""
    if tag == "np0":
        return word.replace("’", "'")
    form = fold(word)
    if listed := listed_lemma(form, tag):
        return listed
    if tag not in INFLECTED or len(form) > LONGEST_WORD:
        return form
    # In a compound it is the last part that inflects.
    start, hyphen, last = form.rpartition("-")
    return start + hyphen + _uninflect(last, tag) if last else form


def _uninflect(form: str, tag: str) -> str:
    import lemminflect  # Slow to import, as it imports spaCy.

    part_of_speech, endings = INFLECTED[tag]
    if tag == "vvg" and form.endswith(("in", "in'")):
        form = form.rstrip("'") + "g"
    if known := lemminflect.getAllLemmas(form, part_of_speech).get(part_of_speech):
        # A form such as "found" or "saw" is also a base form, which the tag rules out.
        return str(next((lemma for lemma in known if lemma != form), form))
    if len(form) < 3 or not form.endswith(endings):
        return form
    if not form.isalpha() or (form.endswith("s") and not form.endswith("es")):
        return re.sub(r"'?s$|'?ed$", "", form) or form
    return str(lemminflect.getAllLemmasOOV(form, part_of_speech).get(part_of_speech, [form])[0]) or form
