"""Any pattern's page tells the truth, whether it is in the net or not."""

import csv
import io
from collections import Counter
from itertools import combinations, pairwise

import pytest
from oracle import split_key
from published import RELATIONS, phrases, seeded, speeches, spread

pytestmark = pytest.mark.usefixtures("workers")


@pytest.fixture(params=[seeded, speeches])
def corpus(request, workers):
    return request.param()


def pruned(corpus):
    return {" ".join(pattern) for pattern in corpus.oracle.members()} - corpus.net.keys()


def rare(corpus):
    text = corpus.oracle.text
    runs = (text[place : place + 3] for place in range(len(text) - 2))
    counts = Counter(" ".join(grams["form"] for grams in run) for run in runs if all(run))
    return {key for key, count in counts.items() if count < corpus.oracle.min_frequency}


def of_every_kind(corpus, most):
    return [key for keys in (corpus.net, pruned(corpus), rare(corpus)) for key in spread(keys, most)]


def test_a_count_equals_its_examples_and_csv_rows(corpus):
    for key in [*of_every_kind(corpus, 8), "[noun]", "[det] [noun]"]:
        places = corpus.oracle.occurrences(key)
        found, examples = corpus.get("pattern", key=key), corpus.rows("examples", key=key)
        rows = list(csv.DictReader(io.StringIO(corpus.reply("examples", key=key, format="csv").content.decode())))
        assert found["frequency"] == len(places) == len(examples) == len(rows), key
        assert len({example["position"] for example in examples}) == len(places)
        assert found["documents"] == len({place[0] for place in places}) == len({one["document"] for one in examples})
        assert found["per_million"] == pytest.approx(len(places) * 1e6 / corpus.oracle.words)
        assert found["in_net"] == (key in corpus.net)


def test_links_equal_the_export(corpus):
    net = corpus.whole_net
    for key in spread(net, 12):
        found = corpus.get("pattern", key=key)
        for relation in RELATIONS:
            keys = [one["key"] for one in found[relation]]
            assert sorted(keys) == net[key][relation]
            assert found["link_counts"][relation] == len(keys)
            assert [one["key"] for one in corpus.rows("links", key=key, relation=relation)] == keys
            frequencies = [one["frequency"] for one in found[relation]]
            assert frequencies == sorted((net[other]["frequency"] for other in keys), reverse=True)


def test_a_cut_of_the_links_is_stated():
    corpus = seeded()
    key = max(corpus.net, key=lambda key: len(corpus.net[key]["expansions"]))
    found = corpus.get("pattern", key=key, limit=1)
    assert (found["cut"], len(found["expansions"])) == (True, 1)
    assert found["link_counts"]["expansions"] == len(corpus.net[key]["expansions"])


def test_a_pruned_pattern_leads_to_a_survivor(corpus):
    unpruned = corpus.oracle.net(1, 1)
    for key in spread(pruned(corpus), 60):
        found, entry = corpus.get("pattern", key=key), unpruned[key]
        assert (found["vertical_share"], found["horizontal_share"]) == (float(entry.vertical), float(entry.horizontal))
        assert getattr(entry, found["reason"]) == max(entry.vertical, entry.horizontal), key
        assert found["gave_way_to"]["key"] in unpruned
        assert found["absorbed_by"]["frequency"] == corpus.net[found["absorbed_by"]["key"]]["frequency"]
        assert found["mi"] == pytest.approx(entry.mi, abs=1e-3)


def test_neighbours_have_their_own_counts(corpus):
    checked = 0
    for key in of_every_kind(corpus, 3):
        found = corpus.get("pattern", key=key)
        for relation, neighbours in found["neighbours"].items():
            keys = [one["key"] for one in neighbours + found[relation]]
            assert len({key, *keys}) == len(keys) + 1, (key, relation)
            for one in neighbours:
                assert one["frequency"] == len(corpus.oracle.occurrences(one["key"])) > 0
                assert one["in_net"] == (one["key"] in corpus.net)
                checked += 1
    assert checked


def test_the_directions_hold_every_stored_link_once(corpus):
    for key in spread(corpus.net, 6):
        found = corpus.get("pattern", key=key, limit=10_000)
        rows = corpus.rows("directions", key=key)
        assert len({(row["relation"], row["key"]) for row in rows}) == len(rows)
        for relation in RELATIONS:
            stored = {row["key"] for row in rows if row["stored"] and row["relation"] == relation}
            assert stored == {one["key"] for one in found[relation]}
            assert found["nearest"][relation] == []


def test_the_nearest_members_lie_in_their_directions():
    corpus, checked = seeded(), Counter()
    for key in [*spread(pruned(corpus), 25), *spread(rare(corpus), 10)]:
        grams, own = split_key(key), set(corpus.oracle.occurrences(key))
        nearest = corpus.get("pattern", key=key)["nearest"]
        parts = {
            " ".join(grams[first:end]) for first, end in combinations(range(len(grams) + 1), 2)
        } & corpus.net.keys()
        longest = {part for part in parts if not any(f" {part} " in f" {other} " for other in parts - {part})}
        assert {one["key"] for one in nearest["contractions"]} <= parts
        assert {one["key"] for one in nearest["contractions"]} >= longest
        for relation, members in nearest.items():
            for one in [one for one in members if "[np]" not in one["key"]][:3]:
                assert one["frequency"] == corpus.net[one["key"]]["frequency"]
                if relation in ("parents", "children"):
                    assert own & set(corpus.oracle.occurrences(one["key"])), (key, one["key"])
                elif relation == "expansions":
                    assert f" {key} " in f" {one['key']} "
                checked[relation] += 1
    assert checked.keys() == set(RELATIONS)


def test_fillers_as_written_are_the_patterns_own():
    corpus = seeded()
    for key in spread([key for key in corpus.net if "[" in key], 8):
        slot = next(place for place, gram in enumerate(split_key(key)) if gram[0] == "[")
        places = [corpus.oracle.address.index(one) + slot for one in corpus.oracle.occurrences(key)]
        for level in ("form", "class"):
            rows = corpus.rows("fillers", key=key, slot=slot, scope="written", level=level)
            assert {one["key"]: one["frequency"] for one in rows} == Counter(
                corpus.oracle.text[at][level] for at in places
            )
            assert corpus.get("examples", limit=0, **rows[-1]["examples"])["count"] == rows[-1]["frequency"]


def test_fillers_equal_the_oracle(corpus):
    for key in of_every_kind(corpus, 4):
        for slot in range(len(split_key(key))):
            fillers, expected = corpus.rows("fillers", key=key, slot=slot), corpus.oracle.fillers(key, slot)
            assert {one["key"]: one["frequency"] for one in fillers} == expected
            assert [one["frequency"] for one in fillers] == sorted(expected.values(), reverse=True)
            assert all(one["in_net"] == (one["pattern"] in corpus.net) for one in fillers)


@pytest.mark.parametrize("level", ["form", "lexeme", "tag", "class"])
def test_each_filler_leads_to_a_pattern_with_its_count(level):
    corpus = phrases()
    fillers = corpus.rows("fillers", key="{keep} an eye", slot=0, level=level)
    assert sum(one["frequency"] for one in fillers) == len(corpus.oracle.occurrences("an/det eye/noun"))
    for one in fillers:
        assert corpus.get("pattern", key=one["pattern"])["frequency"] == one["frequency"]


def test_the_slot_of_an_absent_word_can_be_opened():
    assert [one["text"] for one in phrases().rows("fillers", key="an zebra on", slot=1)] == ["eye"]


@pytest.mark.parametrize(
    ("key", "reason"),
    [
        ("an zebra", "absent"),
        ("eye an", "absent"),
        ("an [oneself]", "absent"),
        ("[interj] {zebra}", "absent"),
        ("eye", "too_short"),
        ("she kept an eye on the", "too_long"),
        ("[det] [noun]", "no_word"),
        ("[noun] she", "rare"),
    ],
)
def test_why_a_pattern_is_not_in_the_net(key, reason):
    found = phrases().get("pattern", key=key)
    assert (found["in_net"], found["reason"], found["absorbed_by"]) == (False, reason, None)
    assert found["explanation"] in phrases().page("pattern", key=key, slot=0).content.decode()


def test_the_function_floor_is_given_as_the_reason():
    corpus = seeded()
    text, oracle = corpus.oracle.text, corpus.oracle
    pairs = Counter((a["form"], b["class"]) for a, b in pairwise(text) if a and b)
    short = [p for p, n in pairs.items() if oracle.min_frequency <= n < oracle.function_floor]
    key = " ".join(next(pair for pair in short if pair[0] not in oracle.content))
    assert corpus.get("pattern", key=key)["reason"] == "function_floor"


@pytest.mark.parametrize("key", ["{keep} … eye on", "she … zebra", "an … on … [noun]", "eye", "[adj]"])
def test_every_page_takes_a_pattern_with_a_gap_or_of_one_place(key):
    corpus = phrases()
    for name in ("pattern", "fillers", "slots", "map", "tree", "spread"):
        assert corpus.page(name, key=key, slot=int(" " in key)).status_code == 200, name
    for relation in RELATIONS:
        assert corpus.page("links", key=key, relation=relation, inline=1).status_code == 200


def test_a_gaps_fillers_open_their_sentences():
    corpus, key = phrases(), "{keep} … eye on"
    rows = corpus.rows("fillers", key=key, slot=1)
    assert [(one["text"], one["frequency"]) for one in rows] == [("an", 19), ("a close", 6), ("a sharp", 6)]
    assert {one["match"] for one in corpus.rows("examples", **rows[1]["examples"])} == {"keeps a close eye on"}
    assert "a sharp,6," in corpus.reply("fillers", key=key, slot=1, format="csv").content.decode()
    assert "is a gap" in corpus.reply("joint", key=key, open="1").json()["detail"]


def test_a_phrasal_pattern_on_its_pages_and_routes():
    corpus, key = phrases(), "{keep} [np] on"
    total = corpus.get("pattern", key=key)["frequency"]
    for level in ("form", "lexeme", "tag"):
        rows = corpus.rows("fillers", key=key, slot=1, level=level)
        assert sum(one["frequency"] for one in rows) == total > 0
        assert all(corpus.get("examples", limit=0, **one["examples"])["count"] == one["frequency"] for one in rows)
    assert [one["text"] for one in corpus.rows("joint", key=key)] == ["eye"]
    for name in ("pattern", "fillers", "slots", "map", "tree"):
        assert "sth" in corpus.page(name, key=key, slot=1).content.decode(), name
    for route in ("directions", "slots", "joint", "related", "dependencies"):
        assert corpus.reply(route, key="{keep} [sth] on", format="csv").status_code == 200, route
