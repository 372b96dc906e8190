"""What can be done with lists. The pages and the API both call these."""

import secrets
from collections.abc import Sequence
from typing import Any

import numpy as np
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, QuerySet

from navigator.features import entries
from navigator.features.parameters import Data
from navigator.lists.models import Item, PatternList
from stringnet.errors import NotFoundError, UserError
from stringnet.net.resolving import read_pattern
from stringnet.store.reading import OpenCorpus, visible_corpora

MAX_LISTS, MAX_ITEMS = 200, 500
MAX_TITLE, MAX_NOTE = 100, 2000
DEFAULT_EXAMPLES = 2


def lists_of(user: User) -> QuerySet[PatternList]:
    return PatternList.objects.filter(owner=user).annotate(size=Count("items")).order_by("-changed")


def own_list(user: User, number: int) -> PatternList:
    if found := PatternList.objects.filter(owner=user, pk=number).first():
        return found
    raise NotFoundError("You have no such list.")


def shared_list(secret: str) -> PatternList:
    if secret.isascii() and secret.isalnum() and (found := PatternList.objects.filter(secret=secret).first()):
        return found
    raise NotFoundError("No list is shared under this link. Its owner may have stopped sharing it.")


def item_of(saved: PatternList, number: int) -> Item:
    if found := saved.items.filter(pk=number).first():
        return found
    raise NotFoundError("The list has no such item.")


def sheet(saved: PatternList, reader: Any) -> Data:
    """Its owner keeps all that she saved. Others get only the items of corpora that they may see."""
    items = saved.items.all()
    if reader.pk != saved.owner_id:
        items = items.filter(corpus__in=visible_corpora(user=reader).values("pk"))
    return {"title": saved.title, "headword": "", "entries": [item.entry | {"id": item.pk} for item in items]}


def new_list(user: User, title: str) -> PatternList:
    if PatternList.objects.filter(owner=user).count() >= MAX_LISTS:
        raise UserError(f"You have {MAX_LISTS} lists, which is the limit. Delete one first.")
    return PatternList.objects.create(owner=user, title=_title(title))


def change_list(saved: PatternList, *, title: str | None = None, shared: bool | None = None) -> None:
    """Sharing it again gives a new link."""
    if title is not None:
        saved.title = _title(title)
    if shared is not None:
        saved.secret = (saved.secret or secrets.token_hex(16)) if shared else None
    saved.save()


@transaction.atomic
def save_item(saved: PatternList, corpus: OpenCorpus, key: str, note: str, positions: Sequence[int] | None) -> Item:
    """Saving a pattern again adds to its note and examples. Without `positions`, it gets the best examples."""
    net = corpus.net
    pattern = read_pattern(net, key).pattern
    starts = net.index.occurrences(pattern)
    if not len(starts):
        raise UserError("That pattern does not occur in this corpus, so it cannot be saved.")
    if positions is None:
        positions = entries.good_positions(net, pattern, DEFAULT_EXAMPLES)
    if not np.isin(positions, starts).all():
        raise UserError("A chosen example is not one of this pattern's. The corpus may have been built again since.")
    entry = entries.entry(corpus, pattern, positions)
    PatternList.objects.select_for_update().get(pk=saved.pk).save()
    item = saved.items.filter(corpus=corpus.record, entry__key=entry["key"]).first()
    if item is None and saved.items.count() >= MAX_ITEMS:
        raise UserError(f"This list has {MAX_ITEMS} patterns, which is the limit. Start another.")
    item = item or Item(list=saved, corpus=corpus.record, entry={"examples": [], "note": ""})
    examples = item.entry["examples"]
    for example in entry["examples"]:
        examples += [example] * (example not in examples)
    if len(examples) > entries.MAX_EXAMPLES:
        raise UserError(f"A saved pattern can have {entries.MAX_EXAMPLES} examples. Choose fewer, or remove some.")
    notes = dict.fromkeys(filter(None, [item.entry["note"], _note(note)]))
    item.entry = entry | {"examples": examples, "note": _note("\n".join(notes))}
    item.save()
    return item


def change_item(item: Item, *, note: str | None = None, keep: Sequence[int] | None = None) -> None:
    """`keep` has places among its examples, and the others go."""
    examples = item.entry["examples"]
    if keep is not None:
        if not all(0 <= place < len(examples) for place in keep):
            raise UserError(f"This item has {len(examples)} examples, which are counted from 0.")
        item.entry["examples"] = [examples[place] for place in dict.fromkeys(keep)]
    if note is not None:
        item.entry["note"] = _note(note)
    item.save()
    item.list.save()


def _title(text: str) -> str:
    if not (title := " ".join(_checked(text, "title", MAX_TITLE).split())):
        raise UserError("A list needs a title.")
    return title


def _note(text: str) -> str:
    return _checked(text.replace("\r\n", "\n").strip(), "note", MAX_NOTE)


def _checked(text: str, what: str, most: int) -> str:
    if len(text) > most:
        raise UserError(f"The {what} has {len(text):,} characters; the limit is {most:,}.")
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in text):
        raise UserError(f"The {what} holds a character that is not text, such as a NUL. Remove it.")
    return text
