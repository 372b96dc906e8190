"""Plain SQL gives the same net as the export."""

import pytest
from django.db import transaction
from published import RELATIONS, by_key, command, phrases, seeded, speeches, spread, sql

pytestmark = pytest.mark.usefixtures("workers")

PLURAL = dict(zip(("parent", "child", "expansion", "contraction"), RELATIONS, strict=True))


@pytest.fixture(params=[seeded, phrases, speeches])
def corpus(request, workers):
    return request.param()


def rows_of(view, corpus):
    return sql(f"SELECT * FROM stringnet_{view} WHERE corpus = %s", corpus.name)


def links_of(records):
    return sorted((one["key"], relation, other) for one in records for relation in RELATIONS for other in one[relation])


def test_patterns_and_links(corpus):
    patterns = rows_of("patterns", corpus)
    assert sorted(row["key"] for row in patterns) == sorted(corpus.net)
    for row in patterns:
        record = corpus.net[row["key"]]
        for column in ("frequency", "documents", "vertical_share", "horizontal_share"):
            assert row[column] == record[column]
        assert row["mi"] == pytest.approx(record["mi"], abs=1e-3)
    keys = {row["id"]: row["key"] for row in patterns}
    links = [(keys[row["id"]], PLURAL[row["relation"]], keys[row["target"]]) for row in rows_of("links", corpus)]
    assert sorted(links) == links_of(corpus.net.values())


def test_the_functions(corpus):
    patterns = {row["key"]: row for row in rows_of("patterns", corpus)}
    for key in {*spread(patterns, 15), *[key for key in patterns if "\\" in key][:15]}:
        row, shown = patterns[key], corpus.get("pattern", key=key)
        assert (row["text"], row["length"]) == (shown["text"], len(shown["grams"]))
        assert sql("SELECT * FROM stringnet_pattern(%s, %s::text)", corpus.name, key) == [row]
        assert sql("SELECT * FROM stringnet_pattern(%s, %s)", corpus.name, row["id"]) == [row]
        linked = sql("SELECT * FROM stringnet_linked(%s, %s)", corpus.name, key)
        assert sorted((key, PLURAL[one["relation"]], one["key"]) for one in linked) == links_of([corpus.net[key]])
        assert all(one["frequency"] == corpus.net[one["key"]]["frequency"] for one in linked)


def test_phrasal_patterns_are_in_views_of_their_own_and_exported_on_request():
    corpus = speeches()
    whole = by_key(command("export", corpus.name, "--phrasal"))
    patterns = {row["key"]: row for row in rows_of("phrasal_patterns", corpus)}
    assert patterns.keys() == whole.keys() - corpus.net.keys() == {key for key in whole if "[np]" in key}
    for key, row in patterns.items():
        for column in ("frequency", "documents", "vertical_share", "horizontal_share"):
            assert row[column] == whole[key][column]
    keys = {row["id"]: row["key"] for row in (*rows_of("patterns", corpus), *patterns.values())}
    rows = rows_of("phrasal_links", corpus)
    links = sorted((keys[row["id"]], PLURAL[row["relation"]], keys[row["target"]]) for row in rows)
    assert sorted([*links, *links_of(corpus.net.values())]) == links_of(whole.values())
    facts = corpus.get("")
    assert (facts["phrasal_patterns"], 2 * facts["phrasal_links"]) == (len(patterns), len(links))

    for key in spread({link[0] for link in links}, 20):
        linked = sql("SELECT * FROM stringnet_phrasal_linked(%s, %s)", corpus.name, key)
        assert sorted((key, PLURAL[one["relation"]], one["key"]) for one in linked) == [
            link for link in links if link[0] == key
        ]
    for key in spread(patterns, 10):
        for wanted in (key, patterns[key]["id"]):
            assert sql("SELECT * FROM stringnet_phrasal_pattern(%s, %s)", corpus.name, wanted) == [patterns[key]]
            assert sql("SELECT * FROM stringnet_pattern(%s, %s)", corpus.name, wanted) == []

    with transaction.atomic():  # as in a tag set with a tag of that name
        sql("UPDATE store_grams SET key = '[np]' WHERE id = 0 RETURNING id")
        assert all("[noun-phrase]" in row["key"] for row in rows_of("phrasal_patterns", corpus))
        transaction.set_rollback(True)


@pytest.mark.parametrize("wanted", ["", "eye/noun", "eye/noun zebra/noun", "[noun] [noun]", -1, 10**6])
def test_what_is_not_in_the_net_gives_no_row(wanted):
    assert sql("SELECT * FROM stringnet_pattern(%s, %s)", phrases().name, wanted) == []


def test_sizes_documents_and_grams(corpus):
    (summary,) = rows_of("corpora", corpus)
    assert summary["words"] == corpus.oracle.words
    assert summary["sentences"] == sum(map(len, corpus.documents))
    assert (summary["patterns"], summary["links"]) == (len(corpus.net), len(links_of(corpus.net.values())) // 2)
    words = {row["number"]: row["words"] for row in rows_of("documents", corpus)}
    assert words == {
        number: sum(token.word_class != "break" for sentence in document for token in sentence)
        for number, document in enumerate(corpus.documents)
    }
    grams = rows_of("grams", corpus)
    assert {row["key"]: row["frequency"] for row in grams} == corpus.oracle.count
    assert {row["key"] for row in grams if row["content"]} == corpus.oracle.content
