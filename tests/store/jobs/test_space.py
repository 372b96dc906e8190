"""Jobs that would not fit are refused before they fill the disk."""

import shutil
from types import SimpleNamespace

import pytest
from corpora import random_corpus, tokens
from published import command, leftovers, publish, write

from stringnet.errors import UserError
from stringnet.net.memory import index_documents, mine_net
from stringnet.net.mining.estimate import patterns_from_sample
from stringnet.net.options import Options
from stringnet.site.postgres import reserve
from stringnet.store.stages import batches


def test_the_estimate_is_near_the_size():
    index = index_documents(random_corpus(1, sentences=3000, phrases=40))
    for options in (Options(max_length=4), Options(max_length=4, vertical=1, horizontal=1)):
        assert 1 / 4 < patterns_from_sample(index, options) / len(mine_net(index, options)[0].table) < 4


def test_a_build_is_refused_while_it_is_still_reading(workers, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=1000))
    monkeypatch.setattr(reserve, "FLOOR", 0)
    monkeypatch.setattr(batches, "CHARACTERS", 100)
    with pytest.raises(UserError, match=r"need .* GB in .* is free"):
        command("build", "huge", write("huge.vrt", "<p>\ndogs\tnn2\tdog\nbark\tvvb\tbark\n</p>\n" * 1000))
    assert not leftovers()


def test_an_absurd_pruning_is_refused_and_the_net_stays(workers):
    # With a minimum of 1 and no pruning, each word starts tens of thousands of patterns.
    sentences = [tokens(" ".join(f"w{n}-{k}s:nn1" for k in range(20))) for n in range(2500)]
    corpus = publish("absurd", [sentences], min_frequency=1)
    before = corpus.get("")
    with pytest.raises(UserError, match="would have about"):
        command("prune", "absurd", "--vertical=1", "--horizontal=1")
    assert corpus.get("") == before
    command("remove", "absurd")
    assert not leftovers()
