"""The English parser, and its training."""

import random

import numpy as np
import pytest
from corpora import tokens

from stringnet.corpus.parses import find_arcs, sources_of
from stringnet.corpus.vocabulary import Encoder
from stringnet.numeric.model_file import ModelFile
from stringnet.text.parsing import older_arcs, parser, trees
from stringnet.text.training.parser.__main__ import STUDENT, main

SENTENCES = {
    "The:at0 old:aj0 farmer:nn1 quickly:av0 sold:vvd:sell his:dps milk:nn1 cans:nn2:can .:pun": (
        "3/det 3/amod 5/nsubj 5/advmod 0/root 8/nmod:poss 8/compound 5/obj 5/punct"
    ),
    "We:pnp are:vbb:be fond:aj0 of:prf tea:nn1 .:pun": "3/nsubj 3/cop 0/root 5/case 3/obl 3/punct",
    "She:pnp told:vvd:tell the:at0 legend:nn1 .:pun": "2/nsubj 0/root 4/det 2/obj 2/punct",
    "He:pnp set:vvd his:dps new:aj0 phone:nn1 down:avp .:pun": (
        "2/nsubj 0/root 5/nmod:poss 5/amod 2/obj 2/compound:prt 2/punct"
    ),
    "She:pnp told:vvd:tell the:at0 nurse:nn1 a:at0 joke:nn1": "2/nsubj 0/root 4/det 2/iobj 6/det 2/obj",
}


def encoded(*sentences):
    encoder = Encoder()
    encoder.add([list(sentences)])
    return encoder.types, encoder.stream


def written(distances, labels):
    rows = enumerate(zip(distances[:-1].tolist(), labels.tolist(), strict=False), 1)
    return " ".join(f"{distance and number + distance}/{trees.LABELS[label]}" for number, (distance, label) in rows)


@pytest.mark.parametrize("sentence", SENTENCES)
def test_plain_sentences(sentence):
    arcs = find_arcs(*encoded(tokens(sentence)))
    assert written(trees.distances_of(arcs), trees.labels_of(arcs)) == SENTENCES[sentence]


def test_any_words_make_one_tree_whatever_stands_around_them():
    rng, words = random.Random(0), tokens(" ".join(SENTENCES))
    sentences = [rng.choices(words, k=size) for size in rng.choices(range(1, 60), k=90)]
    apart = [find_arcs(*encoded(sentence)) for sentence in sentences]
    assert find_arcs(*encoded(*sentences)).tolist() == np.concatenate(apart).tolist()
    for arcs in apart:
        heads = np.arange(len(arcs) - 1) + trees.distances_of(arcs[:-1])
        for _ in range(6):
            heads = heads[heads]
        assert set(heads) == set(np.flatnonzero(trees.labels_of(arcs) == trees.LABEL["root"])) == {heads[0]}


def test_only_what_has_no_tree_is_parsed():
    plain = tokens(next(iter(SENTENCES)))
    given = [token._replace(arc=trees.arc(0, trees.LABEL["vocative"])) for token in plain]
    types, stream = encoded(plain, given, plain)
    arcs = find_arcs(types, stream)
    first, second, third = np.split(arcs, 3)
    assert first.tolist() == third.tolist() == find_arcs(*encoded(plain)).tolist()
    assert set(trees.labels_of(second[:-1])) == {trees.LABEL["vocative"]}
    assert (sources_of(first), sources_of(second)) == ({"grammar"}, {"parse"})
    older = np.where(trees.is_given(arcs), arcs, (arcs != 0) * 0x101).astype(np.int16)
    assert find_arcs([token._replace(arc=0) for token in types], stream, older).tolist() == arcs.tolist()


def test_marks_without_tags_are_read_as_with_them():
    tagged = tokens('":puq (:pul %:unc x:zz0 ,:pun')
    rows = parser.english().vocabulary.rows
    assert rows([token._replace(tag="") for token in tagged]).tolist() == rows(tagged).tolist()
    assert len(set(rows(tagged)[1:, parser.TABLES.index("tag")])) == len(tagged)


def test_other_tags_keep_the_arcs_that_they_have():
    types, stream = encoded([token._replace(tag="x") for token in tokens("old:aj0 dog:nn1")])
    older = np.array([older_arcs.PARSED | 0x301, older_arcs.PARSED, 0], np.int16)
    assert not find_arcs(types, stream).any()
    assert (find_arcs(types, stream, older).tolist(), sources_of(older)) == (older.tolist(), {"parse"})


def test_training_learns_a_treebank(tmp_path, monkeypatch):
    rows = ["We we PRON PRP _ 2 nsubj", "sell sell VERB VBP _ 0 root", "old old ADJ JJ _ 4 amod"]
    lines = [f"{n} {row} _ _".replace(" ", "\t") for n, row in enumerate([*rows, "cans can NOUN NNS _ 2 obj"], 1)]
    (tmp_path / "a.conllu").write_text(("\n".join(lines) + "\n\n") * 20)
    (tmp_path / "a.jsonl").write_text('{"text": "We sell old cans"}\n')
    monkeypatch.setattr("stringnet.text.training.parser.__main__.WORDS", 4000)
    monkeypatch.setattr("stringnet.text.training.parser.__main__.TEACHER", STUDENT)
    files = [str(tmp_path / name) for name in ("a.npz", "a.conllu", "a.jsonl")]
    main([files[0], "--train", files[1], "--text", files[2], "--epochs", "25"])
    trained = parser.Parser(ModelFile.read(tmp_path / "a.npz").parameters)
    found = trained.trees(tokens("We:pnp sell:vvb old:aj0 cans:nn2:can"), np.array([1, 2, 3, 4, 0]))
    assert written(*found) == "2/nsubj 0/root 4/amod 2/obj"
    with pytest.raises(SystemExit, match="no file"):
        main([files[0], "--train", "absent"])
