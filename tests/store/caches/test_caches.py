"""Caches take no descriptors, are unloaded, and are made again whatever happens to their files."""

import gc
import os
import re
import shutil
import sys
import threading
from collections import Counter, OrderedDict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import pytest
from corpora import random_corpus
from django.test import Client
from published import command, phrases, publish, request, seeded, speeches

from stringnet.store.caches import array_file, cache_folder, resources
from stringnet.store.caches.array_file import ArrayFile, DamagedError
from stringnet.store.models import FORMAT_VERSION, Corpus, Net
from stringnet.store.reading import open_corpus

pytestmark = pytest.mark.usefixtures("workers")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

DAMAGE = {
    "emptied": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "zeroed after its start": lambda data: data[:64] + bytes(len(data) - 64),
    "one bit": lambda data: data[:5] + bytes([data[5] ^ 1]) + data[6:],
}


@pytest.fixture(scope="module")
def fragile(workers):
    return publish("fragile", random_corpus(8, longest=3), min_frequency=3, max_length=3)


def files_of(corpus):
    net = Corpus.objects.get(name=corpus.name).net
    return [path for owner in (net, net.text) for path in resources.folder_of(owner).glob("*.arrays")]


def answers(corpus):
    """Of routes that between them use most caches. The others are opened too."""
    word = corpus.get("search", q="[noun]")["results"][0]["grams"]
    word = next(gram["spelling"] for gram in word if gram["level"] in ("form", "lexeme"))
    found = [corpus.get(route, q=word) for route in ("search", "word", "collocations", "similar")]
    found.append(corpus.get("find", cues=word))
    for route in ("read", "check")[: 1 + corpus.get("")["can_check"]]:
        found.append(Client().post(f"/api/v1/corpora/{corpus.name}/{route}/", {"text": "She take the dgo."}).json())
    with open_corpus(corpus.name) as opened:
        opened.resources.load()
    return found


def mapped():
    lines = Path("/proc/self/maps").read_text().splitlines()
    return Counter(line[line.index("/") :] for line in lines if re.search(r"/stringnet-\w{32}/.*\.arrays", line))


@linux_only
def test_caches_are_mapped_once_hold_no_descriptor_and_go_with_their_corpus(fragile, monkeypatch):
    corpora = [speeches(), phrases(), seeded(), fragile]
    monkeypatch.setattr(resources, "MOST_LOADED", 2)
    resources.unload_all_but([])
    gc.collect()
    before = mapped()
    gc.disable()  # the site freezes what it has loaded, so counting references must be enough
    try:
        for corpus in corpora:
            answers(corpus)
            assert not [file for file in psutil.Process().open_files() if ".arrays" in file.path]
        now = mapped()
    finally:
        gc.enable()
    assert now.keys() - before.keys() == {str(path) for one in corpora[2:] for path in files_of(one)} - before.keys()
    assert set(now.values()) == {1}


@linux_only
def test_a_removed_corpus_gives_its_disk_back():
    corpus = publish("passing", random_corpus(8, longest=3), max_length=2)
    answers(corpus)
    folders = {str(path.parent) for path in files_of(corpus)}
    command("remove", "passing")
    assert not [path for path in mapped() if str(Path(path).parent) in folders]


@pytest.mark.parametrize("loaded", [True, False], ids=["running", "restarted"])
@pytest.mark.parametrize("damage", [*DAMAGE, "deleted", "truncated, then deleted"])
def test_damaged_caches_are_made_again(fragile, damage, loaded):
    expected = answers(fragile)
    if not loaded:
        resources.unload_all_but([])
    for path in files_of(fragile):
        if spoil := DAMAGE.get(damage.partition(",")[0]):
            path.write_bytes(spoil(path.read_bytes()))
        if damage.endswith("deleted"):
            path.unlink()
    assert answers(fragile) == expected
    resources.unload_all_but([])
    assert answers(fragile) == expected


def test_a_large_file_is_sampled_unless_it_was_written_to(tmp_path, monkeypatch):
    monkeypatch.setattr(array_file, "ALWAYS_READ_WHOLE", 0)
    path, given = tmp_path / "part.arrays", {"none": np.zeros((0, 3)), "many": np.arange(1, 10**6).reshape(-1, 3)}
    found = cache_folder.arrays(path, lambda file: file.add(given))
    assert all(np.array_equal(found[name], given[name]) for name in given)
    whole, stamp = path.read_bytes(), path.stat().st_mtime

    path.write_bytes(whole)  # as by a copy
    ArrayFile(path)
    assert path.stat().st_mtime == stamp
    path.write_bytes(whole[:70_000] + b"x" + whole[70_001:])
    with pytest.raises(DamagedError):
        ArrayFile(path)
    path.write_bytes(whole[: 2**20] + bytes(2**18) + whole[2**20 + 2**18 :])
    os.utime(path, (stamp, stamp))  # as after a power cut
    with pytest.raises(DamagedError):
        ArrayFile(path)


def test_a_folder_that_is_cleaned_while_a_cache_is_made(tmp_path):
    cleanings = [shutil.rmtree]

    def make(file):
        file.add({"numbers": np.arange(3)})
        if cleanings:
            cleanings.pop()(tmp_path / "owner")

    assert cache_folder.arrays(tmp_path / "owner/part.arrays", make)["numbers"].tolist() == [0, 1, 2]


def test_a_corpus_that_waits_for_its_caches_takes_few_threads_and_leaves_other_pages_alone(fragile, monkeypatch):
    other, read_tokens, going_on = phrases(), resources.text_rows.read_tokens, threading.Event()
    other.get("search", q="eye")
    resources.unload_all_but([])
    gc.collect()
    for path in files_of(fragile):
        path.unlink()
    monkeypatch.setattr(cache_folder, "BRIEF_SECONDS", 0)
    monkeypatch.setattr(resources.text_rows, "read_tokens", lambda text: going_on.wait() and read_tokens(text))
    with ThreadPoolExecutor(cache_folder.MOST_WAITING) as threads:
        try:
            waiting = [threads.submit(fragile.get, "search", q="the") for _ in range(cache_folder.MOST_WAITING)]
            while len(cache_folder._waiting_since) < cache_folder.MOST_WAITING:
                assert not any(one.done() for one in waiting)
                going_on.wait(0.01)
            for refused in (fragile.reply("search", q="the"), fragile.page("search", q="the")):
                assert (refused.status_code, refused["Retry-After"]) == (503, "5")
                assert b"being made again" in refused.content
            assert fragile.page("").status_code == request("/").status_code == 200
            assert other.get("search", q="eye")["count"]
        finally:
            going_on.set()
        assert all(one.result() == waiting[0].result() for one in waiting)


def test_the_front_page_outlives_a_corpus_that_cannot_be_read(fragile, monkeypatch):
    monkeypatch.setattr(resources, "_loaded", OrderedDict())
    with monkeypatch.context() as broken:
        broken.setattr(resources.CorpusResources, "_arrays", lambda *given: 1 / 0)
        assert request("/").status_code == 200
    phrases()
    largest = Net.objects.filter(pk=Corpus.objects.filter(public=True).order_by("-net__text__words")[0].net_id)
    largest.update(format_version=99)
    try:
        assert request("/").status_code == 200
    finally:
        largest.update(format_version=FORMAT_VERSION)
