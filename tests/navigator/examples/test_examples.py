"""Examples: their text, orders, filters and wider context."""

import csv
import re

import pytest
from django.test import Client
from published import phrases, publish, repeated, seeded, speeches

from navigator.api import spreadsheet, views
from navigator.examples import examples as example_feature
from stringnet.usage import results

pytestmark = pytest.mark.usefixtures("workers")


def positions(corpus, **parameters):
    return [one["position"] for one in corpus.rows("examples", **parameters)]


def squeezed(text):
    return text.replace(" ", "")


def test_each_example_is_the_sentence_of_its_occurrence():
    corpus, key = seeded(), "[det] [noun]"
    expected = []
    for document, sentence, start in corpus.oracle.occurrences(key):
        words = [squeezed(token.word) for token in corpus.documents[document][sentence]]
        expected.append([f"d{document}", *map("".join, (words[:start], words[start : start + 2], words[start + 2 :]))])
    examples = corpus.rows("examples", key=key, sort="corpus")
    assert [[squeezed(one[part]) for part in ("document", "left", "match", "right")] for one in examples] == expected


def test_spacing_is_that_of_print():
    example = phrases().rows("examples", key="'s café")[0]
    assert (example["left"], example["match"], example["right"]) == ("The keeper", "'s café", " closed.")


@pytest.mark.parametrize("sort", ["good", "left", "right", "sample"])
def test_every_order_has_every_example_once(sort):
    assert sorted(positions(speeches(), key="the", sort=sort)) == positions(speeches(), key="the", sort="corpus")


@pytest.mark.parametrize("side", ["left", "right"])
def test_sorting_by_a_side_goes_outwards_from_the_match(side):
    examples = phrases().rows("examples", key="eye/noun", sort=side)
    words = [one[side].lower().replace(".", " .").split()[:: -1 if side == "left" else 1][:3] for one in examples]
    assert words == sorted(words)
    assert words[0] != words[-1]


def test_a_seed_gives_its_own_sample_every_time():
    first, again, other = (positions(speeches(), key="the", sort="sample", seed=seed) for seed in (7, 7, 8))
    assert first == again
    assert len({tuple(first), tuple(other), tuple(sorted(first))}) == 3


@pytest.mark.parametrize(
    ("wanted", "documents"),
    [
        ({"meta.genre": "news"}, {"d1"}),
        ({"meta.genre": "fiction"}, {"d0"}),
        ({"meta.genre": "fiction/crime"}, {"d0"}),
        ({"meta.genre": "unknown"}, {"d2"}),
        ({"meta.note": "unknown"}, {"d0", "d1"}),
        ({"meta.note": "unknown", "meta.genre": "news"}, {"d1"}),
        ({"meta.genre": "poetry"}, set()),
        ({"meta.genre": ""}, {"d0", "d1", "d2"}),
    ],
)
def test_filtering_by_metadata(wanted, documents):
    everything = phrases().rows("examples", key="an eye", sort="corpus")
    filtered = phrases().rows("examples", key="an eye", sort="corpus", **wanted)
    assert filtered == [one for one in everything if one["document"] in documents]


def test_an_unknown_field_is_refused_with_the_known_ones():
    reply = phrases().reply("examples", key="an eye", **{"meta.colour": "red"})
    assert reply.status_code == 400
    assert "genre" in reply.json()["detail"]


def test_wider_context_holds_the_sentence_and_stays_in_its_document():
    corpus = phrases()
    for example in corpus.rows("examples", key="[verb]", sort="corpus")[::9]:
        wide = corpus.get("context", position=example["position"])
        assert (wide["match"], wide["document"]) == (example["match"], example["document"])
        assert wide["left"].endswith(example["left"])
        assert wide["right"].startswith(example["right"])
        whole = "".join(token.word for sentence in corpus.documents[int(wide["document"][1:])] for token in sentence)
        shown = "".join((wide["left"] + wide["match"] + wide["right"]).split())
        assert shown in squeezed(whole)
        assert len(shown) > len(example["left"] + example["match"] + example["right"])


def test_whole_and_inoffensive_sentences_come_first():
    frame = "The:at0 old:aj0 dog:nn1 took:vvd:take the:at0 {} to:prp the:at0 road:nn1 .:pun"
    sentences = [frame.format("shit:nn1"), "old:aj0 dog:nn1", frame.format("hand:nn1")]
    corpus = publish("rated", [repeated(*((1, sentence) for sentence in sentences))])
    offensive, fragment, good = positions(corpus, key="old dog", sort="corpus")
    assert positions(corpus, key="old dog") == [good, fragment, offensive]


def test_seventy_thousand_hits_are_all_there():
    corpus = publish("many", [repeated((7000, "old:aj0 dog:nn1 " * 10))], max_length=2)
    first = corpus.get("examples", key="old dog", limit=1)
    assert first["count"] == corpus.net["old/adj dog/noun"]["frequency"] == 70_000
    assert "even sample" in first["notes"][0]
    reply = corpus.reply("examples", key="old dog", format="csv")
    _, *rows = reply.getvalue().splitlines()
    assert reply.streaming
    assert len(set(rows)) == len(rows) == 70_000


@pytest.mark.parametrize("route", ["examples", "search"])
def test_a_download_in_pieces_has_the_rows_of_one_in_a_piece(route, monkeypatch):
    def rows(**more):
        asked = {"key": "[noun]", "q": "eye", "fold": 0, "sort": "corpus" if route == "examples" else "mi"}
        text = phrases().reply(route, format="csv", **asked, **more).getvalue().decode("utf-8-sig")
        shown = ("key", "frequency", "position", "left", "meta.note", "meta.genre")
        return [{name: row.get(name) or "" for name in shown} for row in csv.DictReader(text.splitlines())]

    whole = rows()
    monkeypatch.setattr(spreadsheet, "ROWS_A_PIECE", 7)
    for module in (results, example_feature):
        monkeypatch.setattr(module, "MAX_LIMIT", 5)
    assert len(whole) > 21
    assert rows() == whole
    assert rows(offset=3, limit=15) == whole[3:18]
    for module in (spreadsheet, views):
        monkeypatch.setattr(module, "MAX_CSV_ROWS", 20)
    *kept, last = rows()
    assert kept == whole[:20]
    assert "Cut: this file has 20 rows of more." in last["left"] + last["key"]


def test_a_page_has_no_sentence_twice_and_remembers_a_wish_for_easier_ones():
    def sentences(**more):
        rows = speeches().rows("search", q="the", sort="frequency", **more)[:30]
        return [one["left"] + one["match"] + one["right"] for row in rows if (one := row["example"])]

    best, easy, client = sentences(), sentences(sentences="easy"), Client()
    assert len(set(best)) == len(best) > 4
    assert len(" ".join(easy)) < len(" ".join(best))
    address, asked = "/corpora/speeches/examples/", {"key": "the [noun]"}
    pages = [
        re.findall(b"position=([0-9]+)", client.get(address, asked | more).content)
        for more in ({}, {"sentences": "easy"}, {})
    ]
    assert pages[0] != pages[1] == pages[2]
