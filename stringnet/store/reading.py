"""Open a published corpus for reading."""

import contextlib
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING
from uuid import UUID

import numpy as np
from django.db.models import Q, QuerySet

from stringnet.check.models import parts
from stringnet.errors import NotFoundError, UserError
from stringnet.net.arrays import Array
from stringnet.net.loaded import LoadedNet
from stringnet.reader.sieve import Sieve
from stringnet.store import cache, facets, link_rows, locks
from stringnet.store.locks import Lock
from stringnet.store.models import FORMAT_VERSION, Corpus, Document, Net
from stringnet.usage.collocations import Collocations
from stringnet.usage.finder.cues import Sources
from stringnet.usage.setting import Setting
from stringnet.usage.similar import Frames

if TYPE_CHECKING:
    from django.contrib.auth.models import AnonymousUser, User

    from stringnet.check.pipeline import Checker

    Reader = User | AnonymousUser | None

# Nets never change, so each process keeps the one that it last saw under each name.
_loaded: dict[str, tuple[UUID, LoadedNet, "Kept"]] = {}
_loading = threading.Lock()


@dataclass
class Kept:
    """What only some requests need. Each part is loaded by the first that does."""

    _net: Net
    _fields: dict[str, tuple[list[str], Array]] = field(default_factory=dict)

    def column(self, name: str) -> tuple[list[str], Array]:
        """A metadata field's distinct values, and each document's as an index into them."""
        if name not in self._fields:
            values: dict[str, int] = {}
            codes = [values.setdefault(facets.value_of(metadata, name), len(values)) for metadata in self._metadata]
            self._fields[name] = list(values), np.array(codes, np.int32)
        return self._fields[name]

    @cached_property
    def names(self) -> list[str]:
        return sorted({name for metadata in self._metadata for name in metadata})

    @cached_property
    def document_words(self) -> Array:
        return np.array(self._documents.values_list("words", flat=True), np.int64)

    @cached_property
    def collocations(self) -> Collocations:
        return cache.collocations(self._net.text)

    @cached_property
    def setting(self) -> Setting:
        return cache.setting(self._net.text)

    @cached_property
    def frames(self) -> Frames:
        return cache.frames(self._net)

    @cached_property
    def sieve(self) -> Sieve:
        return cache.sieve(self._net)

    @cached_property
    def finder(self) -> Sources:
        graph = cache.wordnet_graph() if self._net.text.language == "en" else None
        return Sources(load_net(self._net), self.frames, cache.finder_words(self._net.text), graph)

    @cached_property
    def checker_models(self) -> parts.Models:
        net, text = self._net, self._net.text
        if not text.can_check:
            raise UserError("The checker needs an English corpus with CLAWS5 tags, and this is not one.")
        arrays = cache.checker_vocabulary(text), cache.checker_bank(net)
        return parts.assemble(load_net(net), self.collocations, *arrays, partial(cache.checker_model, text))

    @cached_property
    def checker(self) -> "Checker":
        from stringnet.check.pipeline import Checker  # which imports spaCy, and so takes a second

        return Checker(self.checker_models)

    def load(self) -> None:
        """Now, so that no reader has to wait for a missing cache."""
        _ = self.collocations, self.setting, self.frames, self.sieve, self.finder
        if self._net.text.can_check:
            _ = self.checker_models

    @property
    def _metadata(self) -> Iterable[dict[str, str]]:
        return self._documents.values_list("metadata", flat=True)

    @property
    def _documents(self) -> QuerySet[Document]:
        return Document.objects.filter(text=self._net.text_id).order_by("number")


@dataclass(frozen=True)
class OpenCorpus:
    record: Corpus
    net: LoadedNet
    kept: Kept
    reader: "Reader"
    _open: Callable[[str], AbstractContextManager["OpenCorpus"]]

    @property
    def name(self) -> str:
        return self.record.name

    def open_other(self, name: str) -> AbstractContextManager["OpenCorpus"]:
        """For the same reader."""
        return self._open(name)

    def links(self, numbers: Iterable[int]) -> dict[int, link_rows.Links]:
        return link_rows.read(self.record.net, numbers)

    def documents(self, numbers: Iterable[int]) -> dict[int, Document]:
        found = Document.objects.filter(text=self.record.net.text_id, number__in=set(numbers))
        return {document.number: document for document in found}

    def documents_with(self, wanted: Mapping[str, str]) -> Array:
        """A mask of the documents that have, for every field, its wanted value."""
        mask = np.ones(self.record.net.text.document_count, np.bool_)
        for name, choice in wanted.items():
            if name not in self.kept.names:
                known = ", ".join(self.kept.names[:20]) or "none"
                raise UserError(f"No document has the field {name[:40]!r}. The fields of this corpus are: {known}.")
            values, codes = self.kept.column(name)
            mask &= np.array([facets.is_within(value, choice) for value in values])[codes]
        return mask


def find_corpus(name: str, *, private: bool = False, user: "Reader" = None) -> Corpus:
    """A corpus that may not be seen looks just like a missing one."""
    corpora = visible_corpora(private=private, user=user)
    corpus = corpora.filter(name=name).first() if name.isascii() and name.isprintable() else None
    if corpus is None:
        names = ", ".join(corpora.values_list("name", flat=True)[:20])
        hint = f"The corpora are: {names}." if names else "Make one with `stringnet build NAME PATH`."
        raise NotFoundError(f"There is no corpus named {name[:80]!r}. {hint}")
    if max(corpus.net.format_version, corpus.net.text.format_version) > FORMAT_VERSION:
        raise UserError(f"The corpus {name} was built by a newer version of StringNet. Upgrade to open it.")
    return corpus


def visible_corpora(*, private: bool = False, user: "Reader" = None) -> QuerySet[Corpus]:
    """The public corpora and the user's own; all of them for an administrator, or with `private`."""
    corpora = Corpus.objects.select_related("net__text").defer("net__text__report")
    if private or (user and user.is_superuser):
        return corpora
    return corpora.filter(Q(public=True) | Q(owner=user.pk) if user and user.is_authenticated else Q(public=True))


def may_manage(corpus: Corpus, user: "Reader") -> bool:
    return bool(user and user.is_authenticated and (user.is_superuser or corpus.owner_id == user.pk))


@contextlib.contextmanager
def open_corpus(name: str, *, private: bool = False, user: "Reader" = None) -> Iterator[OpenCorpus]:
    """The corpus as published now. Its net stays whole until the block ends, even if another replaces it."""
    while True:
        corpus = find_corpus(name, private=private, user=user)
        with locks.held(Lock.NET, corpus.net.pk, shared=True):
            if Net.objects.filter(uuid=corpus.net.uuid).exists():  # a restore may give its number to another
                yield OpenCorpus(corpus, *_load(corpus), user, partial(open_corpus, private=private, user=user))
                return


def load_net(net: Net) -> LoadedNet:
    caches = cache.token_index(net.text), cache.pattern_table(net), cache.catalogue(net), cache.background(net.text)
    return LoadedNet(*caches, net.options, claws5=net.text.tagset == "claws5")


def _load(corpus: Corpus) -> tuple[LoadedNet, Kept]:
    known = _loaded.get(corpus.name)
    if known is None or known[0] != corpus.net.uuid:
        known = corpus.net.uuid, load_net(corpus.net), Kept(corpus.net)
        with _loading:
            # Let go of removed corpora: their files take up disk for as long as they are mapped.
            for name in _loaded.keys() - set(Corpus.objects.values_list("name", flat=True)):
                del _loaded[name]
            _loaded[corpus.name] = known
    return known[1:]
