"""What can be done with dictionaries. The page and the command both call these."""

from collections.abc import Iterable
from pathlib import PurePath
from typing import IO, TYPE_CHECKING

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Length

from navigator.dictionaries.models import Dictionary, Word
from stringnet.errors import NotFoundError, UserError
from stringnet.store import tables
from stringnet.store.copying import copy_lines
from stringnet.text.readers.fields import one_line
from stringnet.text.readers.report import UnreadableError
from stringnet.usage.bilingual.reading import read_word_list
from stringnet.usage.bilingual.segmenting import Entries
from stringnet.usage.bilingual.spelling import unaccented

if TYPE_CHECKING:
    from stringnet.store.reading import Reader

MAX_DICTIONARIES = 10
"""Of one account, and likewise of those for everyone."""
MAX_NAME = 100
_MOST_BY_START = 200


class Shelf:
    """The dictionaries that serve one reader, as one. Her own come first."""

    def __init__(self, reader: "Reader") -> None:
        self.numbers = list(serving(reader).values_list("pk", flat=True))

    def filed_under(self, spellings: Iterable[str]) -> Entries:
        return self._entries(self._words.filter(spelling__in=spellings))

    def starting_with(self, start: str, longest: int) -> Entries:
        words = self._words.filter(spelling__startswith=start).alias(size=Length("spelling")).filter(size__lte=longest)
        return self._entries(words.order_by("size", "spelling", "pk")[:_MOST_BY_START])

    @property
    def _words(self) -> QuerySet[Word]:
        return Word.objects.filter(dictionary__in=self.numbers)

    def _entries(self, words: Iterable[Word]) -> Entries:
        entries: dict[str, list[str]] = {}
        for word in sorted(words, key=lambda word: (self.numbers.index(word.dictionary_id), word.pk)):
            entries.setdefault(word.headword, []).extend(word.renderings.split(";"))
        return entries


def serving(reader: "Reader") -> QuerySet[Dictionary]:
    own = Q(owner=reader.pk) if reader and reader.is_authenticated else Q(owner=None)
    return Dictionary.objects.filter(own | Q(owner=None)).order_by("owner", "pk")


def add(owner: User | None, file: IO[bytes], file_name: str, name: str = "", encoding: str | None = None) -> list[str]:
    """It replaces the owner's dictionary of that name. Says what was done, and then how the file was read."""
    file_name = one_line(file_name)
    name = one_line(name) or PurePath(file_name).name.partition(".")[0].strip()[:MAX_NAME] or "dictionary"
    if len(name) > MAX_NAME:
        raise UserError(f"The name has {len(name):,} characters; the limit is {MAX_NAME}.")
    _check_room(owner, name)
    try:
        found = read_word_list(file, encoding)
    except UnreadableError as error:
        raise UserError(f"Cannot read {file_name}: {error}.") from None
    with transaction.atomic():
        tables.execute(f"LOCK {Dictionary._meta.db_table} IN SHARE ROW EXCLUSIVE MODE")  # one adder at a time
        _check_room(owner, name)
        replaced = Dictionary.objects.filter(owner=owner, name=name).delete()[0]
        made = Dictionary.objects.create(owner=owner, name=name, words=len(found.words))
        lines = (f"{made.pk}\t{unaccented(word)}\t{word}\t{';'.join(some)}" for word, some in found.words.items())
        copy_lines(f"{Word._meta.db_table} (dictionary_id, spelling, headword, renderings)", lines)
    word, english = list(found.words.items())[len(found.words) // 2]
    return [
        f"{'Replaced' if replaced else 'Added'} the dictionary {name}, with {made.words:,} word{'s' * (made.words > 1)}"
        f" such as “{word}” for “{english[0]}”.",
        *found.notes,
    ]


def _check_room(owner: User | None, name: str) -> None:
    if Dictionary.objects.filter(owner=owner).exclude(name=name).count() >= MAX_DICTIONARIES:
        whose = "of this account" if owner else "for everyone"
        raise UserError(f"There are {MAX_DICTIONARIES} dictionaries {whose}, which is the limit. Remove one first.")


def remove(owner: User | None, name: str) -> str:
    if not Dictionary.objects.filter(owner=owner, name=one_line(name)).delete()[0]:
        whose = f"of {owner.username}" if owner else "for everyone"
        raise NotFoundError(f"There is no dictionary {whose} named {one_line(name)[:MAX_NAME]!r}.")
    return f"Removed the dictionary {one_line(name)}."
