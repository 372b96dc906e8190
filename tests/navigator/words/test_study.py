"""The routes on which words and patterns are studied."""

import math
from collections import Counter
from functools import cache

import pytest
from corpora import count_words, tokens
from people import new_user, with_session
from published import Published, command, phrases, publish, repeated, request, seeded, speeches, spread, sql, write

pytestmark = pytest.mark.usefixtures("workers")

WORD_ROUTES = ("word", "usage", "collocations", "similar")
PATTERN_ROUTES = ("slots", "joint", "dependencies", "related", "map", "tree", "spread")
PATTERN_PAGES = ("slots", "related", "map", "tree", "spread")


@cache
def plays():
    """Three documents with a genre, a mode and a year, of which the last has no year."""
    sentences = repeated(
        (6, "Parents:nn2:parent play:vvb an:at0:a important:aj0 role:nn1 in:prp shaping:vvg:shape us:pnp .:pun"),
        (3, "It:pnp played:vvd:play a:at0 major:aj0 role:nn1 in:prp society:nn1 .:pun"),
        (2, "They:pnp have:vhb a:at0 role:nn1 to:to0 play:vvi .:pun"),
        (2, "We:pnp provide:vvb teachers:nn2:teacher with:prp good:aj0 books:nn2:book .:pun"),
        (1, "We:pnp provide:vvb schools:nn2:school with:prp help:nn1 .:pun"),
        (3, "Storms:nn2:storm cause:vvb terrible:aj0 damage:nn1 .:pun"),
        (1, "Rain:nn1 played:vvd:play tricks:nn2:trick ,:pun role:nn1 or:cjc not:xx0 .:pun"),
    )
    crime = repeated((12, "The:at0 cat:nn1 played:vvd:play a:at0 game:nn1 .:pun"))
    documents = [sentences, sentences + crime, sentences]
    heads = ['genre="news" mode="written" year="1994"', 'genre="fiction/crime" mode="written" year="2003-05-01"']
    lines = []
    for number, (head, document) in enumerate(zip([*heads, 'genre="talk" mode="spoken"'], documents, strict=True)):
        body = ["\n".join(f"{one.word}\t{one.tag}\t{one.lemma}" for one in sentence) + "\n" for sentence in document]
        lines += [f'<doc id="d{number}" {head}>', *body, "</doc>"]
    command("build", "plays", write("plays.vrt", "\n".join(lines)), "--keep-duplicates", "--max-length=5")
    return Published("plays", documents, {"max_length": 5})


def counted(value, corpus):
    """Every number in an answer that leads to examples."""
    if isinstance(value, dict):
        corpus = value.get("corpus", corpus)
        if "frequency" in value and ("examples" in value or "key" in value):
            yield corpus, tuple((value.get("examples") or {"key": value["key"]}).items()), value["frequency"]
    for part in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from counted(part, corpus)


def assert_counts_are_examples(corpus, answers, most):
    for name, parameters, frequency in spread(set(counted(answers, corpus.name)), most):
        reply = request(f"/api/v1/corpora/{name}/examples/", limit=0, **dict(parameters))
        assert reply.json().get("count") == frequency, (parameters, reply.content)


@pytest.mark.parametrize("corpus", [plays, seeded, speeches])
def test_every_number_leads_to_its_examples(corpus):
    corpus = corpus()
    words = [row["key"] for row in sql(_COMMONEST, corpus.name)]
    keys = spread([key for key, one in corpus.net.items() if one["frequency"] > 8 and "[" in key], 6)
    for route in WORD_ROUTES:
        queries = [*words, f"{words[0]} {words[1]}", f"{words[2]} {words[2]}", " ".join(words[:3])]
        assert_counts_are_examples(corpus, [corpus.get(route, q=q) for q in queries], 30)
    for route in PATTERN_ROUTES:
        assert_counts_are_examples(corpus, [corpus.get(route, key=key, side="before") for key in keys], 15)
    assert_counts_are_examples(corpus, [corpus.get("directions", key=key, each=3) for key in keys], 15)
    assert_counts_are_examples(corpus, corpus.get("compare", q=words[0], against=words[1]), 25)


_COMMONEST = """
    SELECT key FROM stringnet_grams WHERE corpus = %s AND level = 'lexeme' AND class IN ('verb', 'noun', 'det')
    ORDER BY frequency DESC, key LIMIT 5
"""


def test_the_usage_summary():
    found = plays().get("usage", q="roles playing")
    rows = {row["text"]: row for row in found["results"]}
    assert found["meetings"] == 33  # not across the comma
    assert {text: rows[text]["frequency"] for text in ("play [det] [adj] role", "role to play")} == {
        "play [det] [adj] role": 27,
        "role to play": 6,
    }
    row = rows["play ~ role in [v-ing]"]
    assert (row["frequency"], row["section"], row["example"]["match"]) == (
        18,
        "after",
        "play an important role in shaping",
    )
    wordings = rows["play [det] [adj] role"]["wordings"]
    assert [(one["text"], one["frequency"]) for one in wordings] == [
        ("play an important role", 18),
        ("played a major role", 9),
    ]
    assert [row["text"] for row in plays().rows("usage", q="play role", distance=2)] == ["role to play"]


def test_wordnet_classes_by_majority():
    (row,) = [row for row in plays().rows("usage", q="provide") if row["text"] == "provide [noun] with"]
    assert [(one["text"], one["frequency"]) for one in row["classes"]] == [("provide PERSON with", 6)]
    matches = {one["match"] for one in plays().rows("examples", **row["classes"][0]["examples"])}
    assert matches == {"provide teachers with"}


def test_collocations_and_their_measures():
    rows = {row["text"]: row for row in plays().rows("collocations", q="play", relation="verb-object")}
    assert {text: row["frequency"] for text, row in rows.items()} == {"play role": 30, "play game": 12, "play trick": 3}
    stored = sql("SELECT * FROM stringnet_collocations WHERE corpus = 'plays' AND relation = 'verb-object'")
    size = sum(row["frequency"] for row in stored)
    assert (size, sum(row["frequency"] for row in stored if row["dependent"] == "{role/noun}")) == (69, 36)
    expected = 45 * 36 / size
    assert [rows["play role"][name] for name in ("logdice", "mi", "t_score")] == pytest.approx(
        [14 + math.log2(60 / 81), math.log2(30 / expected), (30 - expected) / 30**0.5], abs=1e-3
    )
    inverse = plays().rows("collocations", q="role", relation="verb-object")
    assert [(row["text"], row["role"]) for row in inverse] == [("play role", "dependent"), ("have role", "dependent")]
    assert inverse[0]["log_likelihood"] == rows["play role"]["log_likelihood"]
    phrase = plays().rows("collocations", q="important role", relation="verb-object")
    assert [(row["word"], row["frequency"]) for row in phrase] == [("play", 18)]


def test_the_profile():
    found = plays().get("word", q="played")
    assert [(one["value"], one["frequency"]) for one in found["forms"]] == [("played", 24), ("play", 24)]
    parts = {name: {one["value"]: one["frequency"] for one in found[name]} for name in ("modes", "genres", "years")}
    assert parts == {
        "modes": {"spoken": 12, "written": 36},
        "genres": {"fiction": 24, "fiction/crime": 24, "news": 12, "talk": 12},
        "years": {"1994": 12, "2003": 24},
    }
    assert found["modes"][0]["per_million"] == pytest.approx(12e6 / count_words(plays().documents[2:]))
    assert found["places"][9]["frequency"] == 6
    assert plays().get("word", q="play", **{"meta.year": "1990..1999"})["frequency"] == 12

    company = {q: {one["value"]: one for one in plays().get("word", q=q)["company"]} for q in ("cause", "provide")}
    assert (company["cause"]["negative"]["share"], company["provide"]["positive"]["share"]) == (1, 1)
    assert {one["value"] for one in company["cause"]["negative"]["words"]} == {"terrible", "damage"}
    assert plays().get("word", q="terrible")["polarity"]["senses"][0]["negative"] > 0.7


def test_frozenness_and_joint_fillers_equal_the_oracles():
    corpus = seeded()
    for key in spread([key for key in corpus.net if key.count(" ") == 2 and "\\" not in key], 12):
        for row in corpus.rows("slots", key=key):
            fillers = Counter()
            for one in corpus.rows("fillers", key=key, slot=row["slot"], level="lexeme"):
                fillers[one["key"]] = len(corpus.oracle.occurrences(one["pattern"]))
            total = corpus.oracle.fillers(key, row["slot"]).total()
            entropy = -sum(count / total * math.log2(count / total) for count in fillers.values())
            assert (row["total"], row["fillers"]) == (total, len(fillers))
            assert (row["entropy"], row["top_share"]) == pytest.approx(
                (entropy, max(fillers.values()) / total), abs=1e-3
            )
        found = corpus.get("joint", key=key, open="1,2", limit=10_000, sort="attraction")
        assert sum(row["frequency"] for row in found["results"]) == len(
            corpus.oracle.occurrences(found["frame"]["key"])
        )
        assert all(row["at_large"] == len(corpus.oracle.occurrences(row["at_large_key"])) for row in found["results"])
        scores = [row["attraction"] for row in found["results"]]
        assert scores == sorted(scores, reverse=True)


def test_the_map_has_stored_links_and_grows():
    corpus = seeded()
    key = max(corpus.net, key=lambda key: min(len(corpus.net[key][name]) for name in ("parents", "children")))
    small = corpus.get("map", key=key)
    grown = corpus.get("map", key=key, open="\t".join(node["key"] for node in small["nodes"][1:9]))
    assert len(small["nodes"]) < len(grown["nodes"])
    for edge in grown["edges"]:
        assert grown["nodes"][edge["parent"]]["key"] in corpus.net[grown["nodes"][edge["child"]]["key"]]["parents"]


def test_the_tree():
    after = plays().get("tree", key="role in")["branches"]
    assert [(one["path"], one["frequency"]) for one in after[:3]] == [
        ("shaping", 18),
        ("shaping\tus", 18),
        ("shaping\tus\t.", 18),
    ]
    before = plays().get("tree", key="role in", side="before", path="major")
    assert (before["frequency"], before["branches"][-1]["path"]) == (9, "major\ta\tplayed\tit")


def test_comparing_genres_and_corpora():
    found = plays().get("compare", q="play", within="genre=fiction", against_within="genre=news")
    assert [side["frequency"] for side in found["sides"]] == [24, 12]
    (objects,) = [table for table in found["collocates"] if table["title"] == "Objects"]
    assert [[row["text"] for row in objects[name]] for name in ("first", "shared")] == [["game"], ["role"]]
    assert_counts_are_examples(plays(), found, 40)
    across = plays().get("compare", q="a", against_corpus=phrases().name)
    assert [side["corpus"] for side in across["sides"]] == ["plays", "phrases"]
    assert_counts_are_examples(plays(), across, 40)


def test_a_private_corpus_cannot_be_compared_with():
    publish("hidden", [repeated((6, "play:vvb quokka:nn1"))], "--private")
    assert plays().reply("compare", q="play", against_corpus="hidden").status_code == 404
    page = with_session(new_user(administrator=True)).get("/corpora/plays/compare/?q=play&against_corpus=hidden")
    assert b"/corpora/hidden/examples/" in page.content
    assert b"hidden</option>" not in plays().page("compare", q="play").content
    command("remove", "hidden")


def test_a_parse_gives_relations_and_what_is_lacking_is_said():
    rows = [("Les", "le", "DET", 2, "det"), ("chats", "chat", "NOUN", 0, "root"), ("noirs", "noir", "ADJ", 2, "amod")]
    for name, has_parse in (("parsed", True), ("unparsed", False)):
        lines = [
            f"{number}\t{word}\t{lemma}\t{tag}\t_\t_\t" + (f"{head}\t{label}" if has_parse else "_\t_") + "\t_\t_\n"
            for number, (word, lemma, tag, head, label) in enumerate(rows, 1)
        ]
        command("build", name, write(f"{name}.conllu", ("".join(lines) + "\n") * 6))
        corpus = Published(name, [], {})
        found = corpus.get("collocations", q="chats")
        assert [(row["text"], row["frequency"]) for row in found["results"]] == [("chat + noir", 6)] * has_parse
        assert found["source"] == "parse" * has_parse
        assert any("no grammatical relations" in note for note in found["notes"]) != has_parse
    notes = " ".join(corpus.get("word", q="chat")["notes"])
    assert all(word in notes for word in ("English only", "genre", "spoken"))
    for page in (*WORD_ROUTES, "compare", *PATTERN_PAGES, "worksheet"):
        assert corpus.page(page, q="chat", key="chats [adj]", against="noir").status_code == 200


@pytest.mark.parametrize("typed", ["plai", "role zebra", "role role play", "[noun] role", "[adj]", "_", "a|b", "", "~"])
def test_odd_queries_get_an_answer_or_a_reason(typed):
    for route in (*WORD_ROUTES, "compare", *PATTERN_ROUTES, "export"):
        reply = plays().reply(route, q=typed, key=typed, against="role")
        assert reply.status_code == 200 or (reply.status_code, bool(reply.json()["detail"])) == (400, True), route
        name = {"export": "worksheet", "joint": "slots", "dependencies": "slots"}.get(route, route)
        page = plays().page(name, q=typed, key=typed, against="role")
        assert page.status_code == reply.status_code, route


def test_a_misspelt_word_gets_suggestions():
    assert all("play" in plays().get(route, q="plai")["suggestions"] for route in WORD_ROUTES)


@pytest.mark.parametrize(
    ("route", "given", "cause"),
    [
        ("joint", {"open": "9"}, "from 0 to 1"),
        ("map", {"open": "\t".join(map(str, range(13)))}, "12"),
        ("tree", {"path": "a\t" * 13}, "12"),
        ("usage", {"q": "a a a a a a"}, "up to 5"),
        ("compare", {}, "Both sides"),
        ("compare", {"within": "fiction"}, "genre=fiction"),
        ("examples", {"wording": "a"}, "as many"),
        ("examples", {"usage": "a"}, "lexemes"),
        ("examples", {"near": "[noun]"}, "one lexeme"),
        ("export", {"as": "pdf"}, "anki"),
    ],
)
def test_mistakes_are_named(route, given, cause):
    assert cause in plays().reply(route, **{"q": "play", "key": "role in"} | given).json()["detail"]


def test_relations_outlast_added_texts_and_duplicates():
    copy = [tokens(f"Cats:nn2:cat chase:vvb {number}:crd mice:nn2:mouse .:pun") for number in range(8)]
    corpus = publish("added", [copy, copy, repeated((2, "big:aj0 mice:nn2:mouse"))])
    more = write("more.txt", "Owls chase mice.")
    with more.open("rb") as file:
        client = with_session(new_user(administrator=True))
        build = client.post("/api/v1/corpora/added/texts/", {"files": file}).json()
    while build["state"] == "running":
        build = client.get(f"/api/v1/builds/{build['id']}/").json()
    found = {row["text"]: row["frequency"] for row in corpus.rows("collocations", q="mouse")}
    assert found == {"chase mouse": 9, "big mouse": 2}
