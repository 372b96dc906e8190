"""Parse what people type: searches, keys and texts share one syntax."""

import re
import unicodedata
from typing import Literal, NamedTuple

from stringnet.corpus.grams import ELLIPSIS, MAX_LENGTH, escape, normalise
from stringnet.errors import UserError
from stringnet.text.tagsets.claws5 import CLASSES

MAX_CHARACTERS = 2000
MAX_ALTERNATIVES = 16

_ESCAPE = r'\\[\s\\/{}\[\]_|"]'
_WORD = rf'(?>(?:{_ESCAPE}|[^\s{{}}\[\]|"])+)'
_PIECE = re.compile(
    rf"(?P<space>\s+)|(?P<bar>\|)|\[\s*(?P<slot>{_WORD})\s*\]|\{{\s*(?P<lexeme>{_WORD})\s*\}}|(?P<word>{_WORD})"
)
DOTS = re.compile(r"\.{3,}|…+")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u2060\ufeff"))
_BRACKETS = {"[": ("]", "a slot such as [adj]"), "{": ("}", "a lexeme such as {keep}")}


class Wanted(NamedTuple):
    kind: Literal["word", "lexeme", "slot", "any", "gap"]
    spelling: str = ""
    word_class: str | None = None

    def __str__(self) -> str:
        inner = escape(self.spelling) + (f"/{self.word_class}" if self.word_class else "")
        return {"word": inner, "lexeme": f"{{{inner}}}", "slot": f"[{inner}]", "any": "_", "gap": ELLIPSIS}[self.kind]


# The alternatives for one place.
Term = tuple[Wanted, ...]
GAP_TERM: Term = (Wanted("gap"),)


class Query(NamedTuple):
    terms: tuple[Term, ...]
    exact: bool = False
    """Whether the terms are a whole pattern in this order."""

    def __str__(self) -> str:
        text = " ".join("|".join(map(str, term)) for term in self.terms)
        return f'"{text}"' if self.exact else text

    def replace(self, place: int, *wanted: Wanted) -> "Query":
        return self._replace(terms=(*self.terms[:place], wanted, *self.terms[place + 1 :]))


def parse(typed: str) -> Query:
    text, quoted = _unquote(cleaned(typed))
    terms: list[list[Wanted]] = []
    position, after_bar = 0, False
    while position < len(text):
        piece = _PIECE.match(text, position)
        if piece is None:
            raise UserError(_complaint(text, position))
        position, kind = piece.end(), piece.lastgroup
        if kind == "bar":
            if after_bar or not terms:
                break
            after_bar = True
        elif kind != "space":
            if not after_bar:
                terms.append([])
            terms[-1].append(_wanted(str(kind), piece[str(kind)]))
            after_bar = False
    else:
        if not after_bar:
            return checked(Query(tuple(map(tuple, terms)), quoted or any(Wanted("any") in term for term in terms)))
    raise UserError("A | needs a word on each side, as in a|an. Write \\| for the character itself.")


def checked(query: Query) -> Query:
    """A gap counts only between two other terms, and makes the query exact."""
    if any(GAP_TERM[0] in term and len(term) > 1 for term in query.terms):
        raise UserError("A gap cannot be one of several alternatives. Take the | away from beside it.")
    if any(term != GAP_TERM for term in query.terms):
        before = (GAP_TERM, *query.terms)
        terms = [term for term, last in zip(query.terms, before, strict=False) if not term == last == GAP_TERM]
        terms = terms[:-1] if terms[-1] == GAP_TERM else terms
        query = Query(tuple(terms), query.exact or GAP_TERM in terms)
    if not query.terms:
        raise UserError("The query is empty. Type a word, or a few words.")
    if len(query.terms) > MAX_LENGTH:
        raise UserError(f"The query has {len(query.terms)} words, and no pattern has more than {MAX_LENGTH}.")
    if any(len(term) > MAX_ALTERNATIVES for term in query.terms):
        raise UserError(f"One place can have up to {MAX_ALTERNATIVES} alternatives.")
    return query


def cleaned(typed: str) -> str:
    """Without invisible characters. What is too long, or is not text, is refused."""
    if len(typed) > MAX_CHARACTERS:
        raise UserError(f"The query has {len(typed):,} characters; the limit is {MAX_CHARACTERS:,}.")
    for character in typed:
        if unicodedata.category(character) in ("Cc", "Cs") and not character.isspace():
            name = "a NUL character" if character == "\0" else "a character that is not text"
            raise UserError(f"The query holds {name} (U+{ord(character):04X}). Remove it.")
    return typed.translate(_INVISIBLE)


def _unquote(text: str) -> tuple[str, bool]:
    inner = text.strip()
    if len(inner) < 2 or inner[0] not in '"“„”' or inner[-1] not in '"”“' or _ends_in_escape(inner[:-1]):
        return text, False
    return inner[1:-1], True


def _ends_in_escape(text: str) -> bool:
    return (len(text) - len(text.rstrip("\\"))) % 2 == 1


def _wanted(kind: str, written: str) -> Wanted:
    if kind == "word" and written == "_":
        return Wanted("any")
    if kind == "word" and DOTS.fullmatch(written):
        return Wanted("gap")
    word_class = None
    if kind != "slot":
        written, word_class = _split_class(written)
    spelling = normalise(re.sub(_ESCAPE, lambda escaped: escaped[0][1], written))
    return Wanted(kind, spelling, word_class)  # type: ignore[arg-type]


def _split_class(written: str) -> tuple[str, str | None]:
    word, _, suffix = written.rpartition("/")
    if word and not _ends_in_escape(word) and suffix.lower() in CLASSES:
        return word, suffix.lower()
    return written, None


def _complaint(text: str, position: int) -> str:
    character = text[position]
    literal = f"Write \\{character} for the character itself."
    if character == '"':
        return f'Quotation marks go in a pair around the whole query, as in "make _ mistake". {literal}'
    if character not in _BRACKETS:
        return f"The query has a {character} that closes no bracket. {literal}"
    closing, example = _BRACKETS[character]
    if closing not in text[position:]:
        return f"The query has a {character} that is never closed. Add {closing} to make {example}. {literal}"
    return f"The brackets {character}{closing} hold exactly one word, to make {example}. {literal}"
