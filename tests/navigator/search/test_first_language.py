"""Dictionaries, and searches in a first language."""

import html
import random
from functools import cache

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from people import new_user, with_session, with_token
from published import SCRIPT, TEMPLATE, command, publish, repeated, write

from navigator.dictionaries import actions
from navigator.dictionaries.models import Dictionary, Word
from stringnet.errors import UserError
from stringnet.text.tagsets.claws5 import BREAK

CHINESE = """\
濃 浓 [nong2] /concentrated/dense/strong/
茶 茶 [cha2] /tea/
霧 雾 [wu4] /fog/mist/
吃 吃 [chi1] /to eat/to take/
藥 药 [yao4] /drug/medicine/
的 的 [de5] /of/(possessive particle)/
貓 猫 [mao1] /cat/
"""
FRENCH = "fort\tloud; strong\nthé\ttea\nprendre\tto take\nle\tthe\nmédicament\tmedicine\npain\tbread\nrecevoir\tget\n"


@cache
def kitchen():
    text = repeated(
        (5, "She:pnp likes:vvz:like strong:aj0 tea:nn1 .:pun"),
        (2, "The:at0 tea:nn1 was:vbd:be very:av0 strong:aj0 .:pun"),
        (2, "Be:vbb strong:aj0 ,:pun tea:nn1 helps:vvz:help .:pun"),
        (4, "A:at0 dense:aj0 fog:nn1 fell:vvd:fall .:pun"),
        (4, "He:pnp took:vvd:take his:dps medicine:nn1 .:pun"),
        (2, "Take:vvb medicines:nn2:medicine daily:av0 .:pun"),
        (4, "We:pnp eat:vvb bread:nn1 .:pun"),
        (4, "They:pnp receive:vvb a:at0 sharp:aj0 pain:nn1 .:pun"),
        (150, "It:pnp rained:vvd:rain all:dt0 the:at0 day:nn1 .:pun"),
    )
    return publish("kitchen", [text], "--keep-duplicates", min_frequency=3, max_length=3)


@pytest.fixture(autouse=True)
def _nothing_left(workers):
    yield
    Dictionary.with_removed.all().delete()


@pytest.fixture
def _shelved():
    for name, text in (("chinese.u8", CHINESE), ("french.tsv", FRENCH)):
        command("dictionary", "add", write(name, text))


def offered(q, client=None):
    reply = (client or Client()).get(f"/api/v1/corpora/{kitchen().name}/search/", {"q": q}).json()
    return [row["text"] for row in (reply["translation"] or {}).get("renderings", [])]


def upload(client, text, file_name="words.tsv", **fields):
    file = SimpleUploadedFile(file_name, text.encode())
    return client.post("/dictionaries/", {"file": file, **fields}, follow=True)


@pytest.mark.usefixtures("_shelved")
def test_the_corpus_chooses_among_the_renderings():
    for q in ("浓茶", "濃 茶", "浓的茶。", "thé fort", "THE\u0301\u00a0FORTS", "“thé fort”", "strong 茶"):
        assert offered(q) == ["strong tea"], q
    assert offered("浓雾") == ["dense fog"]
    assert offered("吃药") == offered("prendre le medicament") == ["take ~ medicine"]


@pytest.mark.usefixtures("_shelved")
@pytest.mark.parametrize(("q", "lemmas"), [("浓茶", {"strong", "tea"}), ("吃药", {"take", "medicine"})])
def test_counts_agree_with_the_text_and_lead_somewhere(q, lemmas):
    def meet(sentence):
        places = [place for place, token in enumerate(sentence) if token.lemma in lemmas]
        return len(places) == 2 and all(token.word_class != BREAK for token in sentence[places[0] : places[1]])

    (row,) = kitchen().get("search", q=q)["translation"]["renderings"]
    assert row["frequency"] == sum(map(meet, kitchen().documents[0]))
    assert row["frequency"] == sum(wording["frequency"] for wording in row["wordings"])
    for wording in row["wordings"]:
        assert kitchen().get("examples", key=wording["key"])["count"] == wording["frequency"]
    assert row["example"]["match"] == row["wordings"][0]["text"]
    assert kitchen().get("search", q=row["q"])["count"]
    assert row["text"] in kitchen().page("search", q=q).content.decode()
    assert command("search", "kitchen", q) == f"{row['frequency']}  {row['text']}\n"


@pytest.mark.usefixtures("_shelved")
def test_what_is_missing_is_said():
    def notes(q):
        return " ".join(kitchen().get("search", q=q)["translation"]["notes"])

    assert (offered("吃雾"), notes("吃雾")) == ([], "This corpus has no rendering of these words together.")
    assert notes("猫") == "This corpus has no rendering of this word."
    assert "cat (not in this corpus)" in kitchen().page("search", q="猫").content.decode()
    assert (offered("浓茶馆"), notes("浓茶馆")) == (["strong tea"], "No dictionary has “馆”.")
    assert "leaves one out" in notes("猫浓茶")
    assert "8 words and 80 characters" in notes("茶" * 9)


@pytest.mark.usefixtures("_shelved")
def test_english_is_searched_as_ever():
    for q in ("strong tea", "the tea", "[adj] tea", "zebra", "the tae"):
        assert kitchen().get("search", q=q)["translation"] is None
    both = kitchen().get("search", q="pain")
    assert both["count"]
    assert offered("pain") == ["bread"]
    # A slip may look like an inflection of a foreign word.
    assert kitchen().get("search", q="receve")["suggestions"] == ["receive"]


@pytest.mark.usefixtures("_shelved")
def test_queries_made_at_random():
    pieces = [
        "浓",
        "茶",
        "的",
        "吃",
        "thé",
        "forte",
        "le",
        "l'",
        "tea",
        "。",
        "¿",
        "'",
        "-",
        "%",
        "\\",
        "𝒜",
        "$",
        SCRIPT,
    ]
    rng, statuses = random.Random(1), set()
    for _ in range(80):
        typed = "".join(rng.choice(pieces) + rng.choice(["", " "]) for _ in range(rng.randint(1, 5)))
        reply = kitchen().page("search", q=typed)
        statuses.add(reply.status_code)
        assert SCRIPT.encode() not in reply.content
    assert statuses == {200}


def test_a_dictionary_serves_its_owner_or_everyone():
    user, other, administrator = new_user(), with_session(new_user()), with_session(new_user(administrator=True))
    client = with_session(user)
    assert b"Added the dictionary words, with 7 words" in upload(client, FRENCH, shared="on").content
    assert offered("thé", client) == offered("thé", with_token(user)) == ["tea"]
    assert offered("thé") == offered("thé", other) == offered("thé", administrator) == []
    assert other.post("/dictionaries/", {"remove": "words"}).status_code == 404

    upload(administrator, CHINESE, "cedict.u8", shared="on")
    assert offered("茶") == offered("茶", client) == ["tea"]
    assert client.post("/dictionaries/", {"remove": "cedict", "shared": "on"}).status_code == 404
    assert upload(Client(), FRENCH).redirect_chain[0][0].startswith("/accounts/")
    assert [line.split() for line in command("dictionary", "list").splitlines()[1:]] == [
        ["words", "7", user.username],
        ["cedict", "11", "everyone"],
    ]
    client.post("/dictionaries/", {"remove": "words"})
    assert offered("thé", client) == []
    client.post("/dictionaries/", {"do": "purge", "dictionary": Dictionary.restorable(owner=user).get().pk})
    command("dictionary", "remove", "cedict")
    assert not Word.objects.exists()


def test_a_name_is_replaced_only_by_a_list_that_can_be_read():
    client, name = with_session(new_user()), f"{SCRIPT} {TEMPLATE}"
    page = upload(client, FRENCH, name=name).content.decode()
    assert html.escape(name) in page
    assert SCRIPT not in page
    refused = upload(client, "one column\n", name=name)
    assert (refused.status_code, b"has only one column" in refused.content) == (400, True)
    assert offered("thé", client) == ["tea"]
    assert b"Replaced" in upload(client, CHINESE + "a\\N a\\b [x] /tea/\n", name=name).content
    assert (offered("thé", client), offered("茶", client)) == ([], ["tea"])
    assert Word.objects.filter(headword="a\\b").exists()


def test_limits_and_mistakes(tmp_path):
    path = write("french.tsv", FRENCH)
    for number in range(actions.MAX_DICTIONARIES):
        command("dictionary", "add", path, "--name", number)
    for arguments, message in [
        (("add", path), "10 dictionaries for everyone, which is the limit"),
        (("add", path, "--name", "x" * 101), "the limit is 100"),
        (("add", path, "--name", 0, "--encoding", "nonesuch"), "nonesuch"),
        (("add", path, "--user", "nobody"), "no account named"),
        (("add", tmp_path / "absent.tsv"), "absent.tsv"),
        (("add", tmp_path), tmp_path.name),
        (("remove", "absent"), "no dictionary for everyone named"),
    ]:
        with pytest.raises(UserError, match=message):
            command("dictionary", *arguments)
    too_large = with_session(new_user()).post("/dictionaries/", CONTENT_LENGTH=str(40 << 20))
    assert (too_large.status_code, b"can hold 32 MB" in too_large.content) == (413, True)


def test_dictionaries_go_with_their_account_and_come_back_from_a_backup(tmp_path):
    user = new_user()
    client = with_token(user)
    command("dictionary", "add", write("french.tsv", FRENCH), "--user", user.username)
    command("dictionary", "add", write("chinese.u8", CHINESE))
    assert offered("thé", client) == ["tea"]
    command("backup", tmp_path / "saved")
    command("user", "remove", user.username)
    assert (Dictionary.objects.get().name, Word.objects.count()) == ("chinese", 11)

    command("restore", tmp_path / "saved", "--replace")
    assert (offered("thé", client), offered("thé"), offered("茶")) == (["tea"], [], ["tea"])
    command("dictionary", "add", write("more.tsv", "brouillard\tfog\n"))
    assert offered("brouillard") == ["fog"]
