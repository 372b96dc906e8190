"""Decides whether a hyphen at the end of a line belongs to its word."""

import re
from collections import Counter
from functools import cached_property, lru_cache

HYPHENS = "-‐"
LONGEST_WORD = 60

_LETTERS = r"[^\W\d_]"
_WORD = re.compile(rf"{_LETTERS}++(?:[{HYPHENS}]{_LETTERS}++)*+")
_BROKEN_WORD = re.compile(rf"(?<!{_LETTERS}){_LETTERS}++[{HYPHENS}] *+\n *+{_LETTERS}++")
_SUSPENDED = re.compile(rf"(?:and|or|to) {_LETTERS}+[{HYPHENS}]")


class Hyphenation:
    """The evidence of one text's own spelling, and after that of a dictionary."""

    def __init__(self, text: str) -> None:
        self._text = text

    def joint(self, line: str, following: str) -> str:
        """What replaces the hyphen that ends `line`, and the line break: nothing, itself, or itself and a space."""
        hyphen = line[-1]
        # Matched backwards, from the hyphen.
        before, after = _WORD.match(line[-2 : -LONGEST_WORD - 2 : -1]), _WORD.match(following[:LONGEST_WORD])
        if _SUSPENDED.match(following[:LONGEST_WORD]) and before and not self._is_word(before[0][::-1] + after[0]):  # type: ignore[index]
            return hyphen + " "
        if not before or not after:
            return hyphen
        *earlier, start = _parts(before[0][::-1])
        end, *later = _parts(after[0])

        solid, hyphenated = self._usage[(start + end).lower()], self._usage[f"{start}-{end}".lower()]
        if solid != hyphenated:
            return "" if solid > hyphenated else hyphen
        if end[0].isupper() and not start.isupper():
            return hyphen
        if _in_dictionary((start + end).lower()):
            return ""
        # Typesetters do not break a word that has a hyphen anywhere else, nor after one letter.
        is_compound = earlier or later or len(start) == 1 or (self._is_word(start) and self._is_word(end))
        return hyphen if is_compound else ""

    def _is_word(self, word: str) -> bool:
        return word.lower() in self._usage or _in_dictionary(word.lower())

    @cached_property
    def _usage(self) -> Counter[str]:
        """The words, and the hyphenated pairs of words, that stand whole on a line."""
        usage: Counter[str] = Counter()
        for word, count in Counter(match[0] for match in _WORD.finditer(_BROKEN_WORD.sub(" ", self._text))).items():
            parts = _parts(word.lower())
            for spelling in (*parts, *map("-".join, zip(parts, parts[1:], strict=False))):  # noqa: RUF007
                usage[spelling] += count
        return usage


def _parts(word: str) -> list[str]:
    return re.split(f"[{HYPHENS}]", word)


@lru_cache(maxsize=50_000)
def _in_dictionary(word: str) -> bool:
    import lemminflect  # Slow to import, as it imports spaCy.

    return bool(lemminflect.getAllLemmas(word))
