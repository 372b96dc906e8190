"""What the workers store is the net that brute force finds."""

import pytest
from corpora import random_corpus, to_vertical
from oracle import Oracle
from phrasal_oracle import NP, PhrasalOracle
from published import (
    Published,
    assert_equals_oracle,
    by_key,
    command,
    export,
    flags,
    parsed,
    phrases,
    publish,
    seeded,
    speeches,
    spread,
    write,
)

pytestmark = pytest.mark.usefixtures("workers")


def test_build_prune_and_export_from_the_shell(cli):
    documents, options = random_corpus(11, longest=6), {"max_length": 5}
    oracle = Oracle(documents, **options)
    built = cli("build", "shell", write("shell.vrt", to_vertical(documents)), *flags(options))
    assert built.stdout.startswith(f"shell: {len(oracle.net()):,} patterns from {oracle.words:,} words in 4 documents")
    assert_equals_oracle(by_key(cli("export", "shell").stdout), oracle.net())
    assert cli("prune", "shell", "--vertical", "0.6", "--horizontal", "0.9").returncode == 0
    assert_equals_oracle(export("shell"), oracle.net(0.6, 0.9))


def test_the_default_options():
    corpus = publish("defaults", random_corpus(5, sentences=45, phrases=2))
    assert any(key.count(" ") == 7 for key in corpus.net)
    assert_equals_oracle(corpus.net, corpus.oracle.net())


def test_corpora_side_by_side():
    for corpus in [seeded(), phrases(), speeches()]:
        assert len(corpus.net) > 50
        assert_equals_oracle(export(corpus.name), corpus.oracle.net())


@pytest.mark.parametrize("source", [phrases, speeches])
def test_phrasal_patterns_and_their_links(source):
    corpus = source()
    expected = PhrasalOracle(parsed(corpus.documents), **corpus.options).net()
    assert any(NP in key and entry.children | entry.parents for key, entry in expected.items())
    assert_equals_oracle(corpus.whole_net, expected)


@pytest.mark.parametrize(
    ("source", "thresholds"),
    [(seeded, [(1, 1), (0.5, 1), (0, 0)]), (speeches, [(1, 0.5), (0.6, 0.75)])],
    ids=["seeded", "real text"],
)
def test_pruning_again_and_back(source, thresholds):
    original = source()
    publish("pruned", original.documents, **original.options)
    for vertical, horizontal in thresholds:
        command("prune", "pruned", "--vertical", vertical, "--horizontal", horizontal)
        assert_equals_oracle(export("pruned"), original.oracle.net(vertical, horizontal))
    command("prune", "pruned", "--vertical", 0.8, "--horizontal", 0.8)
    assert export("pruned") == original.net


def test_a_search_that_tightens_equals_pruning_again():
    loose = seeded()
    tight = publish("tight", loose.documents, **loose.options)
    command("prune", "tight", "--vertical", 0.6)
    command("prune", "tight", "--horizontal", 0.5)
    assert 0 < len(tight.net) < len(loose.net)
    for q in ["[noun]", '"_ _ _"', *spread({key.split()[0] for key in tight.net if "\\" not in key}, 6)]:
        assert loose.keys(q, vertical=0.6, horizontal=0.5) == tight.keys(q), q


def test_only_universal_tags():
    universal = {"modal": "AUX", "prep": "ADP", "conj": "CCONJ", "interj": "INTJ", "break": "PUNCT"}
    documents = random_corpus(7, longest=4, tags=False)
    # Universal tags know no modals.
    documents = [[[t for t in s if t.word_class != "modal"] for s in d] for d in documents]
    tagged = [
        [[t._replace(tag=universal.get(t.word_class, t.word_class.upper())) for t in s] for s in d] for d in documents
    ]
    command("build", "universal", write("universal.vrt", to_vertical(tagged)), "--max-length", 4)
    corpus = Published("universal", documents, {"max_length": 4})
    assert_equals_oracle(corpus.net, corpus.oracle.net())
    assert corpus.get("")["tagset"] == "own"
    assert corpus.keys("[noun]")
    assert "not a known tag" in corpus.reply("search", q="[nn1]").json()["detail"]
    key = min(corpus.net)
    assert corpus.rows("fillers", key=key, slot=0, level="tag") == []
    for page in ["", "help", "about", "pattern", "examples", "search"]:
        assert corpus.page(page, key=key, q=key, slot=0).status_code == 200


def test_tags_of_its_own_that_are_spelt_like_classes():
    def sentence(*words):
        rows = (
            f"{n}\t{word}\t{word}\t{upos}\t{xpos}\t_\t_\t_\t_\t_\n" for n, (word, upos, xpos) in enumerate(words, 1)
        )
        return "".join(rows) + "\n"

    adjectives = [("stor", "adj"), ("liten", "adj"), ("röd", "adj"), ("större", "JJ|KOM"), ("mindre", "JJ|KOM")]
    text = "".join(sentence((word, "ADJ", tag), ("hund", "NOUN", "subst")) for word, tag in adjectives) * 3
    command("build", "own", write("own.conllu", text))
    corpus = Published("own", [], {})
    assert {key: record["frequency"] for key, record in corpus.net.items()} == {
        "[adj] hund/noun": 15,
        "[tag:adj] hund/noun": 9,
        r"[jj\|kom] hund/noun": 6,
    }
    for key in corpus.net:
        assert corpus.get("search", q=key)["results"][0]["key"] == key
        assert corpus.page("pattern", key=key, slot=0, level="tag").status_code == 200
