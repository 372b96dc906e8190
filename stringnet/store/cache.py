"""Memory-mapped copies of what Postgres holds. Any process makes them when they are missing."""

import contextlib
import os
import shutil
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from django.conf import settings
from fasteners import InterProcessLock

from stringnet.check.models import parts
from stringnet.check.models.bank import bank_arrays
from stringnet.check.models.vocabulary import vocabulary_arrays
from stringnet.net.arrays import Array, map_arrays, new_mapped, save_arrays
from stringnet.net.catalogue import Catalogue, catalogue_arrays
from stringnet.net.grams import MAX_LENGTH
from stringnet.net.index import TokenIndex, index_arrays
from stringnet.net.lexicon import Lexicon, lexicon_arrays
from stringnet.net.ranking.background import Background, background_arrays
from stringnet.net.table import COLUMNS, PatternTable, hash_cells
from stringnet.reader.sieve import Sieve, sieve_arrays
from stringnet.store import facets, pattern_rows, text_rows
from stringnet.store.models import Net, Text
from stringnet.usage.collocations import Collocations, collocation_arrays
from stringnet.usage.finder.graph import Graph, graph_arrays
from stringnet.usage.finder.words import word_arrays
from stringnet.usage.setting import Setting, setting_arrays
from stringnet.usage.similar import Frames, frame_arrays
from stringnet.usage.wordnet import wordnet

# Raise this whenever the arrays change. Older caches are then ignored, and swept away.
LAYOUT = 1
_MOST_THREADS = 4

_thread_locks: dict[Path, threading.Lock] = {}  # a file lock does not keep a process's own threads out


def token_index(text: Text) -> TokenIndex:
    def make(folder: Path) -> None:
        arrays = lexicon_arrays(*text_rows.read_lexicon(text))
        starts = np.array(text.documents.order_by("number").values_list("start", flat=True), np.int32)
        save_arrays(folder, arrays | index_arrays(Lexicon(arrays), text_rows.read_tokens(text), starts))

    return TokenIndex(_cached(text, "index", make))


def background(text: Text) -> Background:
    def make(folder: Path) -> None:
        metadata = list(text.documents.order_by("number").values_list("metadata", flat=True))
        save_arrays(folder, background_arrays(token_index(text), np.array(facets.genres(metadata))))

    return Background(_cached(text, "background", make))


def pattern_table(net: Net) -> PatternTable:
    def make(folder: Path) -> None:
        # Written straight to their files, so that a net larger than memory can still be built.
        arrays = {}
        for column in COLUMNS:
            shape = (net.patterns, MAX_LENGTH) if column == "grams" else (net.patterns,)
            arrays[column] = new_mapped(folder, column, shape, np.float32 if column == "mi" else np.int32)
        pattern_rows.read_into(net, arrays, min(settings.WORKERS, _MOST_THREADS))
        save_arrays(folder, {"cells": hash_cells(arrays["grams"])})

    return PatternTable(_cached(net, "table", make))


def catalogue(net: Net) -> Catalogue:
    def make(folder: Path) -> None:
        save_arrays(folder, catalogue_arrays(token_index(net.text).lexicon, pattern_table(net), background(net.text)))

    return Catalogue(_cached(net, "catalogue", make))


def collocations(text: Text) -> Collocations:
    def make(folder: Path) -> None:
        save_arrays(folder, collocation_arrays(token_index(text), text_rows.read_arcs(text)))

    return Collocations(_cached(text, "collocations", make))


def setting(text: Text) -> Setting:
    def make(folder: Path) -> None:
        save_arrays(folder, setting_arrays(token_index(text), english=text.language == "en"))

    return Setting(_cached(text, "setting", make))


def frames(net: Net) -> Frames:
    def make(folder: Path) -> None:
        save_arrays(folder, frame_arrays(token_index(net.text).lexicon, pattern_table(net)))

    return Frames(_cached(net, "frames", make))


def sieve(net: Net) -> Sieve:
    def make(folder: Path) -> None:
        save_arrays(folder, sieve_arrays(token_index(net.text).lexicon, pattern_table(net), background(net.text)))

    return Sieve(_cached(net, "sieve", make))


def finder_words(text: Text) -> dict[str, Array]:
    return _cached(text, "words", lambda folder: save_arrays(folder, word_arrays(token_index(text).lexicon)))


def wordnet_graph() -> Graph:
    """One for all corpora, under a name that tells one copy of WordNet from another."""
    source = wordnet()
    folder = settings.CACHE_DIR / f"wordnet-{LAYOUT}" / str((source.folder / "data.noun").stat().st_size)
    return Graph(_cached_in(folder, lambda folder: save_arrays(folder, graph_arrays(source))))


def checker_vocabulary(text: Text) -> dict[str, Array]:
    return _cached(text, "check-vocabulary", lambda folder: save_arrays(folder, vocabulary_arrays(token_index(text))))


def checker_model(text: Text, name: str) -> dict[str, Array]:
    def make(folder: Path) -> None:
        save_arrays(folder, parts.part_arrays(name, token_index(text), checker_vocabulary(text)))

    return _cached(text, f"check-{name}", make)


def checker_bank(net: Net) -> dict[str, Array]:
    def make(folder: Path) -> None:
        save_arrays(folder, bank_arrays(token_index(net.text).lexicon, pattern_table(net)))

    return _cached(net, "check-bank", make)


def folder_of(owner: Text | Net) -> Path:
    return settings.CACHE_DIR / f"stringnet-{LAYOUT}-{owner.uuid.hex}"


def sweep() -> None:
    """Delete this machine's caches of texts and nets that are gone, and those that a killed process half made."""
    # Listed first: whatever has a folder by now has a row by the time of the queries.
    present = set(settings.CACHE_DIR.glob("stringnet-*-" + "?" * 32))
    wanted = {*map(folder_of, Text.objects.only("uuid")), *map(folder_of, Net.objects.only("uuid"))}
    for folder in present - wanted:
        shutil.rmtree(folder, ignore_errors=True)  # Windows keeps mapped files; a later sweep gets them
    for unfinished in [path for folder in present & wanted for path in folder.glob("*.unfinished")]:
        with contextlib.suppress(OSError), _making(unfinished.with_suffix(""), wait=False) as ours:
            if ours:
                shutil.rmtree(unfinished)


def _cached(owner: Text | Net, part: str, make: Callable[[Path], None]) -> dict[str, Array]:
    return _cached_in(folder_of(owner) / part, make)


def _cached_in(folder: Path, make: Callable[[Path], None]) -> dict[str, Array]:
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with _making(folder):
            if not folder.is_dir():
                _make_whole(folder, make)
    return map_arrays(folder)


@contextlib.contextmanager
def _making(folder: Path, *, wait: bool = True) -> Iterator[bool]:
    """The right to make a cache. Yields False if another has it and `wait` is off."""
    with contextlib.ExitStack() as stack:
        for lock in (_thread_locks.setdefault(folder, threading.Lock()), InterProcessLock(folder.with_suffix(".lock"))):
            if not (ours := lock.acquire(blocking=wait)):
                break
            stack.callback(lock.release)
        yield ours


def _make_whole(folder: Path, make: Callable[[Path], None]) -> None:
    unfinished = folder.with_suffix(".unfinished")
    try:
        unfinished.mkdir(exist_ok=True)
        make(unfinished)
        for path in unfinished.iterdir():  # or a power cut could leave a whole-looking cache of zeros
            with path.open("r+b") as file:
                os.fsync(file.fileno())
        unfinished.rename(folder)
    finally:
        with contextlib.suppress(FileNotFoundError):
            shutil.rmtree(unfinished)
