"""Word lists whose own words are English: those with a definition of each, and those with its level."""

import re
from collections.abc import Iterator, Sequence

from stringnet.lexicon.inflection import lemmas
from stringnet.lexicon.wordnet import wordnet
from stringnet.text.readers.fields import one_line
from stringnet.text.readers.report import UnreadableError
from stringnet.usage.bilingual import headings
from stringnet.usage.bilingual.glosses import without_asides
from stringnet.usage.bilingual.spelling import MAX_HEADWORD, tidied

TRANSLATIONS, DEFINITIONS, LEVELS = KINDS = ("translations", "definitions", "levels")
MAX_DEFINITION, MAX_LEVEL = 500, 20
"""In characters."""

_CEFR = re.compile(r"(pre-?)?[abc][012]([.+-]\d?)*", re.IGNORECASE)
_LEVEL_TITLE = re.compile(r"(cefr|level|band|grade|stage)\b.*", re.IGNORECASE)
_CLASSES = {
    "noun": "n|nouns?",
    "verb": r"v|vt|vi|(\w+[- ])?verbs?",
    "modal": "modal( auxiliary| verb)?",
    "adj": "adj|adjectives?",
    "adv": "adv|adverbs?",
    "pron": "pron|pronouns?",
    "det": "det|determiners?|articles?",
    "prep": "prep|prepositions?",
    "conj": "conj|conjunctions?",
    "num": "num|numbers?|numerals?",
    "interj": "interj|interjections?|exclamations?",
    "part": "part|particles?|infinitive-to",
}
_PLACEHOLDER = re.compile(r"(?<!\S)(sb|sth|some(body|one|thing))\.?(/\S+)*(?!\S)")
_OWNER = re.compile(r"(?<!\S)(your|(sb|somebody|someone)'s)(?= )")
_SAMPLE = 200
_MOSTLY = 0.8

Rows = Sequence[tuple[int, list[str]]]
"""The number of each line, with its cells."""


def phrase_key(phrase: str) -> str:
    """What a word or phrase is filed under: `to take sth into account` is `take into account`."""
    plain = _OWNER.sub("one's", tidied(without_asides(phrase))).replace("yourself", "oneself")
    return " ".join(_PLACEHOLDER.sub("", plain).split()) or plain


def kind_of(rows: Rows) -> str:
    """A list has translations, unless its first words are English and have only levels or English text beside them."""
    words = _wordy(rows)
    if not words or _english_share(_column(rows, words[0])) < _MOSTLY:
        return TRANSLATIONS
    if len(words) == 1:
        return TRANSLATIONS if _level_column(rows) is None else LEVELS
    texts = _column(rows, words[1])
    is_prose = sum(len(text.split()) for text in texts) >= 2 * len(texts)
    return DEFINITIONS if is_prose and _english_share(texts) >= _MOSTLY else TRANSLATIONS


def definitions(rows: Rows, separator: str) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each line's number, keys and definition."""
    if len(wordy := _wordy(rows)) < 2:
        raise UnreadableError("it does not have a column of words and then one of definitions")
    word, text = wordy[:2]
    is_headed = all(map(headings.label_of, rows[0][1][word : text + 1 : text - word]))
    # The commas of a last column may have no quotation marks around them.
    is_last = separator != "\t" and not (is_headed and len(rows[0][1]) > text + 1)
    for number, cells in rows[is_headed:]:
        said = one_line(f"{separator} ".join(filter(None, cells[text : None if is_last else text + 1])))
        said = said if len(said) <= MAX_DEFINITION else said[: MAX_DEFINITION - 1] + "…"
        yield number, _keys("".join(cells[word : word + 1]), ";"), [said] * bool(said)


def levels(rows: Rows) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each line's number, keys, and level after its word class, as in `noun:B1` or `:B1`."""
    level, wordy = _level_column(rows), _wordy(rows)
    if level is None or not wordy:
        raise UnreadableError('it needs a column of words, and one of levels such as B1 or with "level" above it')
    for number, cells in rows[bool(_LEVEL_TITLE.fullmatch("".join(rows[0][1][level : level + 1]))) :]:
        name = one_line("".join(cells[level : level + 1])).replace(";", ",")
        others = (_word_class(cell) for place, cell in enumerate(cells) if place not in (wordy[0], level))
        said = f"{next(filter(None, others), '')}:{name.upper() if _CEFR.fullmatch(name) else name}"
        yield number, _keys("".join(cells[wordy[0] : wordy[0] + 1]), "[;/]"), [said] * (0 < len(name) <= MAX_LEVEL)


def _keys(cell: str, between: str) -> list[str]:
    spellings = re.split(between, _PLACEHOLDER.sub("sth", cell) if " " in cell else cell)
    return [key for key in map(phrase_key, spellings) if 0 < len(key) <= MAX_HEADWORD]


def _word_class(cell: str) -> str:
    name = cell.lower().strip(" .()")
    return next((own for own in reversed(_CLASSES) if re.fullmatch(_CLASSES[own], name)), "") if name else ""


def _column(rows: Rows, place: int) -> list[str]:
    """A sample of its filled cells, without the first line's if there are others."""
    return [cell for _, cells in rows[1 :: len(rows) // _SAMPLE + 1] or rows for cell in cells[place:][:1] if cell]


def _level_column(rows: Rows) -> int | None:
    for place, title in enumerate(rows[0][1]):
        cells = _column(rows, place)
        if _LEVEL_TITLE.fullmatch(title) or sum(bool(_CEFR.fullmatch(cell)) for cell in cells) > _MOSTLY * len(cells):
            return place
    return None


def _wordy(rows: Rows) -> list[int]:
    """The columns that most lines fill with words of their own, which are no levels and no word classes."""
    columns = [_column(rows, place) for place in range(min(max(len(cells) for _, cells in rows[:_SAMPLE]), 20))]
    level, lines = _level_column(rows), max(map(len, columns))
    return [
        place
        for place, cells in enumerate(columns)
        if place != level
        and 2 * sum(any(map(str.isalpha, cell)) and not _word_class(cell) for cell in cells) > lines
        and 3 * len(set(cells)) > len(cells)
    ]


def _english_share(cells: list[str]) -> float:
    """The share of them in which most of the longer words are English."""

    def is_english(cell: str) -> bool:
        words = re.findall(r"[^\W\d]+", phrase_key(cell))
        known = [wordnet().knows(word) or bool(lemmas(word)) for word in words if len(word) > 3 or not word.isascii()]
        return bool(words) and 2 * sum(known) >= len(known)

    return sum(map(is_english, cells)) / max(len(cells), 1)
