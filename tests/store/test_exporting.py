"""A corpus that is built from an export has the same net."""

import gzip
import random

import pytest
from django.contrib.auth.models import User
from django.test import Client
from published import command, flags, phrases, sql, write

from stringnet.store.models import Corpus, TaggedCorpus

pytestmark = pytest.mark.usefixtures("workers")

OPTIONS = {"min_frequency": 3, "max_length": 3}


def treebank(tagged):
    """French with a parse. "été" is mostly a full verb, and its lexeme mostly an auxiliary."""
    rng, lines = random.Random(0), []
    for number in range(40):
        form, upos = rng.choice([("est", "AUX")] * 4 + [("été", "VERB")] * 2 + [("été", "AUX")])
        rows = [
            f"1 {rng.choice(['chat', 'lac', 'vent'])} _ NOUN NN _ 2 nsubj _ _",
            f"2 {form} être {upos} VB _ 0 root _ _",
            "3-4 du _ _ _ _ _ _ _ _",
            "3 de de ADP IN _ 5 case _ _",
            "4 le le DET DT _ 5 det _ _",
            f"5 {rng.choice(['Nord', 'Sud'])} _ PROPN NN _ 2 obl _ SpaceAfter=No",
            '6 "" "" PUNCT PONCT _ 2 punct _ _',
        ]
        cells = [row.split() for row in rows]
        lines += [f"# newdoc id = n{number}", "# meta::Année = 1999"] * (number % 10 == 0)
        lines += ["\t".join([*row[:4], row[4].lower() + "x" if tagged else "_", *row[5:]]) for row in cells] + [""]
    return "\n".join(lines)


def described(name):
    text = Corpus.objects.get(name=name).net.text
    documents = list(text.documents.order_by("number").values_list("name", "title", "metadata", "start", "words"))
    rows = [sql(f"SELECT * FROM store_{kind}_{text.pk} ORDER BY 2, 3") for kind in ("grams", "types", "collocations")]
    stored = [[list(map(str, row.values()))[1:] for row in table] for table in rows]
    return text.language, text.tagset, text.noun_phrases, documents, stored, command("export", name)


def assert_moves(name, format, options):
    text = command("export", name, "--as", format)
    command("build", "moved", write(f"moved.{format}", text), *flags(options))
    assert described("moved") == described(name)
    assert command("export", "moved", "--as", format) == text


@pytest.mark.parametrize("format", ["vrt", "conllu"])
def test_english_with_awkward_words_and_kept_repeats(format):
    assert_moves(phrases().name, format, phrases().options)


@pytest.mark.parametrize("tagged", [True, False], ids=["own tags", "universal tags"])
def test_french_with_a_parse(tagged):
    command("build", "treebank", write("treebank.conllu", treebank(tagged)), *flags(OPTIONS))
    TaggedCorpus.objects.filter(nets__corpus__name="treebank").update(language="fr")
    assert Corpus.objects.get(name="treebank").net.text.words == 200
    for format in ("vrt", "conllu"):
        assert_moves("treebank", format, OPTIONS)


def test_an_export_among_other_files_is_searched_for_repeats():
    text = command("export", phrases().name, "--as", "vrt")
    command("build", "moved", write("twice/a.vrt", text), write("twice/b.vrt", text), "--max-length=2")
    assert Corpus.objects.get(name="moved").net.text.repeats["copies"] >= 3


def test_only_the_owner_downloads_it():
    address, client = f"/manage/corpora/{phrases().name}/text.vrt.gz", Client()
    assert client.get(address).status_code == 302
    client.force_login(User.objects.get_or_create(username="not-the-owner")[0])
    assert client.get(address).status_code == 404
    client.force_login(User.objects.get_or_create(username="exporter", is_superuser=True)[0])
    assert address in client.get("/manage/corpora/phrases/").content.decode()
    assert gzip.decompress(client.get(address).getvalue()).decode() == command("export", "phrases", "--as", "vrt")
    assert client.get(address.replace("vrt", "xml")).status_code == 404
    User.objects.filter(username__in=["not-the-owner", "exporter"]).delete()
