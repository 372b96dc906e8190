"""An upgrade gives a corpus what a new build has. `tests/release` also upgrades what a release really stored."""

import shutil
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client
from members import PROSE, Member, file
from published import command, leftovers, sql, tagged_speech, write

from stringnet.errors import UserError
from stringnet.site.postgres import reserve
from stringnet.store.bulk import tables, text_rows
from stringnet.store.models import Corpus, Net, TaggedCorpus
from stringnet.store.stages import batches, upgrading

pytestmark = pytest.mark.usefixtures("workers")

GERMAN = "Der Hund bellt. Die Katze schläft. Der Hund schläft."


def make_old(name, **facts):
    """Take from a corpus what the first release did not store."""
    net = Corpus.objects.get(name=name).net
    tables.execute(f"UPDATE {tables.table(net.text, 'tokens')} SET arcs = decode(repeat('00', length(arcs)), 'hex')")
    TaggedCorpus.objects.filter(pk=net.text_id).update(format_version=1, noun_phrases=0, **facts)
    Net.objects.filter(pk=net.pk).update(format_version=1, phrasal=False, phrasal_patterns=0, phrasal_links=0)


def contents(name):
    text = Corpus.objects.get(name=name).net.text
    views = {
        view: sorted(
            str(row | {"corpus": ""}) for row in sql(f"SELECT * FROM stringnet_{view} WHERE corpus = %s", name)
        )
        for view in ("documents", "grams", "collocations")
    }
    facts = {field: value for field, value in vars(text).items() if field not in ("_state", "id", "uuid")}
    stored = text_rows.read_lexicon(text), text_rows.read_tokens(text).tolist(), text_rows.read_arcs(text).tolist()
    return facts, views, stored, command("export", name, "--phrasal")


def test_an_upgrade_in_many_shards_equals_a_new_build(monkeypatch, capsys):
    for module, name, size in [(batches, "CHARACTERS", 4000), (text_rows, "_TOKENS_A_ROW", 100)]:
        monkeypatch.setattr(module, name, size)
    monkeypatch.setattr(upgrading, "_TOKENS_A_SHARD", 500)
    paths = [write(f"aged/{number}.vrt", output) for number, output in enumerate(tagged_speech())]
    command("build", "aged", paths[0].parent, "--min-frequency=3", "--max-length=4", "--private", "--title=Aged")
    new, plain = contents("aged"), command("export", "aged")
    make_old("aged", relations="grammar")
    assert len(upgrading.plan_parse(Corpus.objects.get(name="aged").net.text)) > 4
    record = sql("SELECT id, public, title FROM store_corpus WHERE name = 'aged'")
    command("list")
    assert "Run `stringnet upgrade aged`" in capsys.readouterr().err

    with monkeypatch.context() as full:
        full.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=1000))
        full.setattr(reserve, "FLOOR", 0)
        with pytest.raises(UserError, match=r"need .* GB in .* is free"):
            command("upgrade", "aged")
    command("upgrade", "aged")
    assert (contents("aged"), command("export", "aged")) == (new, plain)
    assert new[0]["noun_phrases"] > 500
    assert sql("SELECT id, public, title FROM store_corpus WHERE name = 'aged'") == record
    assert command("upgrade", "aged") == "aged is up to date.\n"
    command("prune", "aged", "--vertical=0.7")
    assert "[np]" in command("export", "aged", "--phrasal")
    command("remove", "aged")
    assert not leftovers()


def test_the_owner_upgrades_on_the_site():
    member = Member()
    built = member.post("builds", name="old", files=[file("a.txt", PROSE)], public="true", phrasal="false")
    name = member.finished(built)["corpus"]
    assert member.get(f"corpora/{name}")["lacks"] == {
        "reason": "It was built without phrasal patterns.",
        "remedy": "upgrade",
    }
    assert f"stringnet upgrade {name}" in Client().get(f"/corpora/{name}/about/").content.decode()
    assert b"#upgrade" in member.client.get(f"/corpora/{name}/about/").content
    Member().post(f"corpora/{name}/upgrade", 404)
    with transaction.atomic():  # no worker sees it before it is cancelled
        first, second = (member.client.post(f"/manage/corpora/{name}/", {"do": "upgrade"}).url for _ in range(2))
        build = member.post(f"corpora/{name}/upgrade")
        assert first == second == f"/manage/builds/{build['id']}/"
        assert [stage["stage"] for stage in build["stages"]][:2] == ["parse", "index"]
        member.post(f"builds/{build['id']}/cancel", 200)
    assert "keeps the corpus's options" in member.post(f"builds/{build['id']}/start", 400, vertical=1)["detail"]
    assert b"Try again" in member.client.get(first).content
    member.client.post(first, {"do": "start"})
    assert member.finished(member.get(f"builds/{build['id']}"))["state"] == "done"
    facts = member.get(f"corpora/{name}")
    assert (facts["lacks"], facts["phrasal"], facts["public"]) == (None, True, True)
    assert "up to date" in member.post(f"corpora/{name}/upgrade", 400)["detail"]
    member.post(f"corpora/{name}/remove", 204)


def test_another_language_is_parsed_again_by_its_pipeline_or_says_why_not(tmp_path):
    import spacy

    nlp = spacy.blank("de")
    ruler = nlp.add_pipe("attribute_ruler")
    for words, attributes in [
        (["der", "die"], {"POS": "DET", "DEP": "det", "HEAD": 1}),
        (["hund", "katze"], {"POS": "NOUN", "DEP": "nsubj", "HEAD": 1}),
        (["bellt", "schläft"], {"POS": "VERB", "DEP": "ROOT"}),
        (["."], {"POS": "PUNCT", "DEP": "punct"}),
    ]:
        ruler.add([[{"LOWER": {"IN": words}}]], attributes)
    nlp.to_disk(tmp_path / "german")
    command("build", "deutsch", write("deutsch.txt", GERMAN), "--model", tmp_path / "german", "--min-frequency=2")
    new = contents("deutsch")
    assert new[0]["noun_phrases"] == 3

    make_old("deutsch", model="", relations="")
    assert "came without a parse" in command("upgrade", "deutsch")
    make_old("deutsch", relations="parse")
    with pytest.raises(UserError, match="Build it again from its files"):
        command("upgrade", "deutsch")
    make_old("deutsch", model="de_gone")
    with pytest.raises(UserError, match="needs the spaCy pipeline 'de_gone'"):
        command("upgrade", "deutsch")
    make_old("deutsch", model=new[0]["model"])
    command("upgrade", "deutsch")
    assert contents("deutsch") == new
    command("remove", "deutsch")
