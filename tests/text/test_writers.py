"""What the writers write, the readers read back as it was, and other parsers accept."""

import random
from dataclasses import replace
from xml.etree import ElementTree

import conllu
import pytest
from corpora import random_corpus, tokens

from stringnet.text.documents import Document, Token
from stringnet.text.parsing import older_arcs, trees
from stringnet.text.readers import Report, limits, read
from stringnet.text.tagsets.claws5 import claws5_token
from stringnet.text.writers import WRITERS, vertical

AWKWARD = ['"', '""', '"a"', "<", "<s>", "</doc>", "<g/>", "&", "&amp;", "&#10;", "_", "#", "# newdoc", "a b", "-LRB-"]
AWKWARD += ["1-2", "a|b", ";", "word", "@card@", "x" * 900]
METADATA = {
    "genre": 'a "b" <c> & d=e',
    "Genre": "2",
    "A. D": "1999",
    "a=b;c": "#",
    "作者": "魯迅",
    "stringnet": "x",
}
FRENCH = [
    Token("Du", "", "de", "prep", False, form="De"),
    Token("", "", "le", "det", False, True, "le"),
    Token("Léman", "", "Léman", "noun", True),
    Token("est", "", "être", "verb", False),
    Token("est", "", "être", "verb", True),
    Token("(", "", "(", "break", False),
    Token("au", "", "à", "prep", False, True, "à"),
    Token("", "", "le", "det", False, True, "le"),
    Token(")", "", ")", "break", False, True),
]
# These would pass for Penn's tags, or for universal ones.
OWN = [
    Token("the", "dt", "the", "det", False),
    Token("cat", "nn", "cat", "noun", True),
    Token("x", "adj", "x", "num", 0),
]


def written(documents, format, parsed=False):
    return "".join(WRITERS[format](documents, parsed))


def read_back(tmp_path, text):
    (tmp_path / "file").write_text(text, encoding="utf-8")
    report = Report()
    documents = list(read([tmp_path / "file"], report))
    assert (report.skipped, report.notes) == ([], [])
    return documents


def document(name, sentences, rng, tagset="claws5", language="en"):
    """With paragraphs and glue at random."""
    paragraphs = []
    for sentence in sentences:
        if opens := not paragraphs or rng.random() < 0.3:
            paragraphs.append([])
        glued = [one._replace(glued=one.glued or rng.random() < 0.2) for one in sentence]
        paragraphs[-1].append([sentence[0], *glued[1:]] if opens else glued)
    metadata = dict(rng.sample(sorted(METADATA.items()), rng.randrange(len(METADATA) + 1)))
    return Document(name, f"“{name}” = 1", metadata, None, paragraphs, tagset, language, exported=True)


def english(seed):
    rng = random.Random(seed)
    odd = [[claws5_token(word, rng.choice(["nn1", "unc"]), word) for word in rng.sample(AWKWARD, 9)] for _ in range(9)]
    texts = [odd, *random_corpus(seed, documents=2, sentences=12)]
    return [document(f'<d "{number}">', sentences, rng) for number, sentences in enumerate(texts)]


@pytest.mark.parametrize("format", WRITERS)
def test_documents_come_back(tmp_path, format, monkeypatch):
    monkeypatch.setattr(limits, "DOCUMENT_TOKENS", 10)
    for seed in range(12):
        rng = random.Random(seed)
        others = [[document("d", [one] * 9, rng, "own", code)] for one, code in ((FRENCH, "fr"), (OWN, ""))]
        for documents in (english(seed), *others):
            assert read_back(tmp_path, written(documents, format)) == documents


@pytest.mark.parametrize("format", WRITERS)
def test_relations_of_a_parse_come_back(tmp_path, format):
    plain = tokens("Old:aj0 dogs:nn2:dog gave:vvd:give up:avp very:av0 bad:aj0 food:nn1 in:prp town:nn1")
    distances = [1, 1, 0, -1, 1, 1, -4, 1, 0]  # the last head is out of reach
    names = "amod nsubj root compound:prt dep dep:np obj case obl"
    labels = [trees.LABEL[one] for one in names.split()]
    parsed = [token._replace(arc=trees.arc(*arc)) for token, *arc in zip(plain, distances, labels, strict=True)]
    relations = [0x301, 0x201, 0, 0x7FF, 0x601, 0, 0x1FC, 0x8FB, 0]  # as version 1 stored them
    older = [token._replace(arc=older_arcs.PARSED | arc) for token, arc in zip(plain, relations, strict=True)]
    without_relations = [token._replace(arc=older_arcs.PARSED) for token in plain]
    documents = [document("d", [parsed, plain, older, without_relations], random.Random(0))]
    assert read_back(tmp_path, written(documents, format, parsed=True)) == documents


def test_the_vertical_file_is_xml_with_the_declared_names():
    documents = [*english(0), document("d", [FRENCH], random.Random(0), "own")]
    root = ElementTree.fromstring(f"<all>{written(documents, 'vrt')}</all>")
    rows = [line.split("\t") for line in "".join(root.itertext()).split("\n") if line]
    words = [one.form or one.word for d in documents for paragraph in d.paragraphs for s in paragraph for one in s]
    assert ([row[0] for row in rows], set(map(len, rows))) == (words, {4})
    declared = [flag.replace(":0", "").split("+") for flag in vertical.encoding_flags(documents, False).split()]
    names = {flag[0]: set(flag[1:]) for flag in declared}
    assert all(set(element.attrib) <= names[element.tag] for element in root.findall(".//*"))
    assert all(name.isascii() and name.islower() and name.isidentifier() for name in names["doc"])


def test_a_conllu_parser_finds_the_text():
    one = replace(document("d", [FRENCH], random.Random(0), "own"), paragraphs=[[FRENCH]])
    (sentence,) = conllu.parse(written([one], "conllu"))
    assert sentence.metadata["text"] == "Du Léman est est (au)"
    assert [word["upos"] for word in sentence][:6] == ["_", "ADP", "DET", "PROPN", "AUX", "VERB"]
    assert [word["form"] for word in sentence if word["misc"]] == ["(", "au"]
