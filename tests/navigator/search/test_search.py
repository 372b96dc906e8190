"""A search finds just what a filter over the whole net finds."""

import math
from collections import Counter
from functools import cache
from itertools import permutations

import pytest
from oracle import split_key
from published import Published, by_key, command, phrases, publish, repeated, seeded, speeches, spread, write

pytestmark = pytest.mark.usefixtures("workers")

KEEP = {"{keep/verb}", "keep/verb", "kept/verb", "keeps/verb"}
EYE_NOUN = {"{eye/noun}", "eye/noun", "eyes/noun"}
EYE = EYE_NOUN | {"{eye/verb}", "eye/verb"}
ADJECTIVES = {"close", "sharp", "open"}
AJ0 = {"[aj0]", r"a\|b/adj", r"ad\ hoc/adj", *(f"{word}/adj" for word in ADJECTIVES)}
ADJ = AJ0 | {"[adj]", *(f"{{{word}/adj}}" for word in ADJECTIVES)}
ON, AN, A = ({f"{word}", f"{{{word}}}"} for word in ("on/prep", "an/det", "a/det"))
ANY = None


@cache
def whole_net():
    return by_key(command("export", phrases().name, "--phrasal"))


def holds(key, terms, exact):
    grams = split_key(key)
    orders = [grams] * (len(grams) == len(terms)) if exact else permutations(grams, len(terms))
    return any(all(term is ANY or gram in term for gram, term in zip(order, terms, strict=True)) for order in orders)


@pytest.mark.parametrize(
    ("q", "terms"),
    [
        ("eye", [EYE]),
        ("eyes", [EYE_NOUN]),
        ("eye/noun", [EYE_NOUN]),
        ("kept", [KEEP]),
        ("keeping", [KEEP]),
        ("{keep}", [KEEP]),
        ("eye keep", [KEEP, EYE]),
        ("keep eye on", [KEEP, EYE, ON]),
        ("keep [adj]", [KEEP, ADJ]),
        ("keep [aj0]", [KEEP, AJ0]),
        ("[adjective] eye", [AJ0, EYE]),
        ("keep|eye keep|eye", [KEEP | EYE] * 2),
        ('"{keep} an eye on"', [KEEP, AN, EYE, ON]),
        ('"keep _ eye"', [{"keep/verb", "{keep/verb}"}, ANY, EYE - {"eyes/noun"}]),
        ('"{keep} a|an _ _"', [KEEP, A | AN, ANY, ANY]),
        ('"_ _ [adj] {eye} _"', [ANY, ANY, ADJ, EYE, ANY]),
        ('"_ _"', [ANY, ANY]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_results_equal_a_filter_of_the_export(q, terms):
    expected = {key for key in whole_net() if holds(key, terms, exact=q.startswith('"'))}
    assert expected
    assert phrases().keys(q) == expected


def test_filters():
    corpus = phrases()
    expected = {
        key for key in corpus.keys("eye") if len(split_key(key)) in (3, 4) and whole_net()[key]["frequency"] >= 9
    }
    assert set() < expected == corpus.keys("eye", min_length=3, max_length=4, min_frequency=9)
    assert "filters" in corpus.get("search", q="eye", min_frequency=999)["notes"][0]
    assert "only tighten" in corpus.get("search", q="eye", vertical=0.9)["notes"][0]


@pytest.mark.parametrize("sort", ["frequency", "mi", "logdice"])
def test_sorts_follow_their_definitions(sort):
    corpus = speeches()
    rows = corpus.rows("search", q="of", fold=0, sort=sort)
    best = Counter()
    for row in rows:
        best[len(row["grams"])] = max(best[len(row["grams"])], row["mi"])
    for row in rows:
        counts = [corpus.oracle.count[gram] for gram in split_key(row["key"])]
        expected = {
            "frequency": row["frequency"],
            "mi": row["mi"] / best[len(counts)],
            "logdice": 14 + math.log2(row["frequency"] * len(counts) / sum(counts)),
        }
        assert row["score"] == pytest.approx(expected[sort], abs=1e-3)
    scores = [row["score"] for row in rows]
    assert len(scores) > 30
    assert scores == sorted(scores, reverse=True)


@pytest.mark.parametrize(("q", "sort"), [("eye", ""), ("keep [adj]", ""), ("{keep} an eye on", ""), ("eye", "mi")])
def test_folding_neither_loses_nor_repeats(q, sort):
    corpus, keys = phrases(), []
    for row in corpus.rows("search", q=q, sort=sort):
        variants = corpus.rows("variants", q=q, sort=sort, key=row["key"])
        assert len(variants) == row["variants"]
        assert {one["key"] for one in row["top_variants"]} <= {one["key"] for one in variants}
        assert all(one["frequency"] == whole_net()[one["key"]]["frequency"] for one in [row, *variants])
        assert row["example"] | {"tagged": None} in corpus.rows("examples", key=row["key"])
        assert row["link_counts"] == {name: len(whole_net()[row["key"]][name]) for name in row["link_counts"]}
        keys += [row["key"], *(one["key"] for one in variants)]
    assert keys
    assert sorted(keys) == sorted(corpus.keys(q))


@pytest.mark.parametrize("source", [phrases, seeded, speeches])
def test_a_pasted_key_or_text_comes_first(source):
    corpus = source()
    awkward = {key for key in corpus.net if not split_key(key)[0].strip("{[")[:3].isalnum() or "\\" in key}
    for key in {*spread(corpus.net, 20), *spread(awkward or corpus.net, 30)}:
        first = corpus.get("search", q=key, limit=1)["results"][0]
        assert first["key"] == key
        assert corpus.get("search", q=f'"{key}"', limit=1)["results"][0]["key"] == key
        assert corpus.get("search", q=first["text"], limit=1)["results"][0]["text"] == first["text"]
        by_text = corpus.get("pattern", key=first["text"])
        assert key in [by_text["key"], *(one["key"] for one in by_text["homographs"])]


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("keeper’s", "keeper's"),
        ("cafe\u0301", "café"),
        ("EYE", "eye"),
        ("ｅｙｅ", "eye"),
        ("keep\u3000eye", "keep eye"),
        ("keep\u00a0eye", "keep eye"),
        (" eye.\n", "eye"),
        ("“{keep} an eye on”", '"{keep} an eye on"'),
        ("[one’s] eyes", "[dps] eyes"),
        ("km/h", r"km\/h"),
        ("and/or", r"and\/or/conj"),
        ("o’clock", "o'clock"),
        ("a\\b", "a\\\\b"),
        ("$", "$/noun"),
    ],
)
def test_spellings_of_one_query(typed, plain):
    assert phrases().keys(typed) == phrases().keys(plain) != set()


def test_a_query_is_cut_as_the_tagger_cuts_text():
    text = "They've gone home. We won't go. That’s a pity. You cannot stay. Fill in the id field. "
    command("build", "raw", write("raw.txt", text * 5 + "The mayor--who left--said so."), "--max-length", 3)
    corpus = Published("raw", [], {})
    for typed, lexemes in {
        "they've": "{they} {have}",
        "won't": "{will} {not}",
        "That’s": "{that} {be}",
        "cannot": "{can} {not}",
        "the id field": "the id field",
    }.items():
        assert corpus.rows("examples", key=typed) == corpus.rows("examples", key=lexemes) != []
        assert corpus.keys(typed), typed
    assert corpus.get("examples", key="who left")["count"] == 1
    assert corpus.get("search", q="mayor--who")["query"] == "mayor who"
    assert corpus.get("search", q="1999–March")["query"] == "1999 march"


def test_a_misspelt_word_gets_suggestions():
    found = phrases().get("search", q="keeep eye")
    assert (found["count"], found["suggestions"][0]) == (0, "keep eye")
    assert "“keeep” does not occur" in found["notes"][0]
    assert phrases().keys("keep eye")


def test_the_parts_of_speech_lead_to_narrower_searches():
    offered = phrases().get("search", q="eye")["word_classes"]
    assert [one["word_class"] for one in offered] == ["noun", "verb"]
    assert set().union(*(phrases().keys(one["q"]) for one in offered)) == phrases().keys("eye")
    for one in offered:
        assert one["frequency"] == phrases().oracle.count[f"{{eye/{one['word_class']}}}"]


def test_a_tagged_word_with_an_invisible_character_can_be_opened():
    corpus = publish("invisible", [repeated((5, "an:at0 ex\u00adample:nn1"), (5, "zero\u200bwidth:aj0 gap:nn1"))])
    assert len(corpus.net) == 2
    for key in corpus.net:
        assert corpus.get("pattern", key=key)["frequency"] == 5
    assert corpus.page("").status_code == 200
