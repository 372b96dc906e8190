"""What is wrong in a phrase or a sentence, by the checker and by the complements that its words take."""

import re
from collections.abc import Callable

from stringnet.box.asked import Asked
from stringnet.box.complements import wrong_complements
from stringnet.check.results import SupportedFinding
from stringnet.corpus.grams import FORM, normalise
from stringnet.net.loaded import LoadedNet

Check = Callable[[str], list[SupportedFinding]]
"""Gives the checker's findings on a text. The engine is handed it, since its rules are in the user's folder."""

_WORDS = re.compile(r"[A-Za-z'-]+( [A-Za-z'-]+)*")
_RARE = 5e-7  # a single word that is no commoner may be a misspelling that the corpus shares
_SPELT_OUT = {"sb": "somebody", "sth": "something", "sb/sth": "something", "one's": "your"}


def findings_in(net: LoadedNet, asked: Asked, check: Check) -> tuple[str, list[SupportedFinding]]:
    """The text that was checked, and the findings, of which none overlaps another."""
    kind, text = asked.reading.kind, asked.reading.text
    if kind == "sentence":
        return text, _merged(wrong_complements(net, text, in_sentence=True), check(text))
    spelt_out = " ".join(_SPELT_OUT.get(word, word) for word in text.split())
    if kind in ("choice", "cql") or not _WORDS.fullmatch(spelt_out) or (kind == "word" and not _is_rare(net, text)):
        return text, []
    if own := wrong_complements(net, text):
        if spelt_out != text:
            return text, own
    elif any(phrase.meanings and phrase.frequency >= net.options.min_frequency for phrase in asked.phrases):
        return text, []  # notation that the corpus bears out would only puzzle the checker
    return spelt_out, _merged(own, [one for one in check(spelt_out) if one.kind not in ("capital", "punctuation")])


def corrected(text: str, findings: list[SupportedFinding]) -> str:
    for finding in reversed(findings):
        text = text[: finding.start] + finding.suggestions[0].text + text[finding.end :]
    return text


def _is_rare(net: LoadedNet, word: str) -> bool:
    frequency = net.lexicon.frequency[net.lexicon.find(FORM, normalise(word))].sum()
    return bool(0 < frequency <= max(_RARE * net.lexicon.words, 2))


def _merged(own: list[SupportedFinding], checked: list[SupportedFinding]) -> list[SupportedFinding]:
    """Where both have something to say, the complement is believed, unless a word there is misspelt."""

    def overlaps(one: SupportedFinding, others: list[SupportedFinding]) -> bool:
        return any(one.start < other.end and other.start < one.end for other in others)

    own = [one for one in own if not overlaps(one, [other for other in checked if other.kind == "spelling"])]
    return sorted(own + [one for one in checked if not overlaps(one, own)], key=lambda finding: finding.start)
