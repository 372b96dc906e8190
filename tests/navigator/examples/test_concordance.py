"""A concordance's steps, orders and counts against brute force, and that every count opens just its lines."""

import html
import math
import re
from collections import Counter
from functools import cache
from random import Random

import pytest
from corpora import GENRES
from django.test import Client
from published import SCRIPT, phrases, seeded, speeches, spread

from navigator.guards.workload import COUNTS, lane_of
from navigator.shared.glossary import CQL_EXAMPLES, VIEWS
from stringnet.corpus.context import places
from stringnet.corpus.index import MARGIN
from stringnet.corpus.lines import concordance, sorting
from stringnet.usage.concordance import frequencies, patterns

pytestmark = pytest.mark.usefixtures("workers")

# One token; across sentences, with marks at its ends; of several lengths.
QUERIES_TRIED = ['[class="noun"]', '[class="break"] [] []', '[class="det"] []{0,3} [class="verb"]']
PLACES = ("match", "L1", "L3", "M2", "M4", "last", "R1", "R10")
FIELDS = {"word": "word", "lemma": "lemma", "tag": "tag", "class": "word_class"}


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(places, "BATCH", 50)


@cache
def text():
    """By position, each token of the seeded corpus with the numbers of its sentence and its document."""
    found, position = {}, MARGIN
    for document, sentences in enumerate(seeded().documents):
        for sentence in sentences:
            found |= {position + place: (token, position, document) for place, token in enumerate(sentence)}
            position += len(sentence) + 1
    return found


def spans(corpus=seeded, **given):
    return [(line["position"], line["length"]) for line in corpus().rows("concordance", **{"sort": "corpus"} | given)]


def tokens_at(span, place):
    start, length = span
    inside = [text()[at][0] for at in range(start, start + length) if at in text()]
    if place in ("match", "last"):
        return inside if place == "match" else inside[-1:]
    side, distance = place[0], int(place[1:])
    if side == "M":
        return inside[distance - 1 : distance]
    edge, at = (start, start - distance) if side == "L" else (start + length - 1, start + length - 1 + distance)
    return [text()[at][0]] if at in text() and text()[at][1] == text()[edge][1] else []


def value_at(span, by, place):
    if by not in FIELDS:
        return GENRES[text()[span[0]][2] % len(GENRES)]
    return " ".join(getattr(token, FIELDS[by]) for token in tokens_at(span, place))


def around(span, first, last):
    sides = list(places.OFFSETS)
    return [token for place in sides[sides.index(first) : sides.index(last) + 1] for token in tokens_at(span, place)]


@pytest.mark.parametrize("cql", QUERIES_TRIED)
def test_frequencies_and_their_lines(cql):
    rng, every = Random(cql), spans(cql=cql)
    for by, place in [("word", "match"), ("genre", "match"), *((rng.choice([*FIELDS]), one) for one in PLACES)]:
        rows = seeded().rows("frequencies", cql=cql, by=by, at=place)
        assert {row["value"]: row["frequency"] for row in rows} == Counter(value_at(one, by, place) for one in every)
        assert [row["frequency"] for row in rows] == sorted((row["frequency"] for row in rows), reverse=True)
        for row in [rows[0], rng.choice(rows)]:
            opened = seeded().get("concordance", **row["examples"], limit=999)
            expected = [one[0] for one in every if value_at(one, by, place) == row["value"]]
            assert [line["position"] for line in opened["results"]] == expected
            assert opened["per_million"] == row["per_million"] == round(1e6 * len(expected) / row["words"], 4)


def test_a_rate_by_metadata_is_of_the_words_that_have_the_value():
    words = Counter(GENRES[document % 3] for token, _, document in text().values() if token.word_class != "break")
    assert {row["value"]: row["words"] for row in seeded().rows("frequencies", cql="[]", by="meta.genre")} == words
    assert seeded().get("concordance", cql='[] within <doc genre="news"/>')["words"] == words["news"]


def has(tokens, word):
    return any(word in (token.word.lower(), token.lemma, f'[tag="{token.tag}"]') for token in tokens)


@pytest.mark.parametrize("cql", QUERIES_TRIED)
def test_steps_keep_and_drop_in_turn(cql):
    rng, sides = Random(cql), list(places.OFFSETS)[5:-5]
    common = [
        word for word, _ in Counter(one[0].lemma for one in text().values() if one[0].lemma.isalpha()).most_common(6)
    ]
    for _ in range(6):
        left, steps, counts = spans(cql=cql), [], []
        for verb in rng.sample(["keep", "drop"], 2):
            (first, last), word = sorted(rng.choices(sides, k=2), key=sides.index), rng.choice([*common, '[tag="nn1"]'])
            steps.append(f"{verb} {first} {last} {word}")
            left = [one for one in left if has(around(one, first, last), word) == (verb == "keep")]
            counts.append(len(left))
        assert spans(cql=cql, steps="\t".join(steps)) == left
        assert [
            step["hits"] for step in seeded().get("concordance", cql=cql, steps="\t".join(steps))["steps"]
        ] == counts


@pytest.mark.parametrize("cql", QUERIES_TRIED)
def test_sorting_by_any_place_or_field(cql):
    every = spans(cql=cql)
    for by, place in [("lemma", "L2"), ("tag", "R1"), ("word", "M2"), ("class", "last"), ("meta.genre", "match")]:
        given = {"cql": cql, "sort": "value", "by": by, "at": place}
        found = spans(**given)
        assert [value_at(one, by, place) for one in found] == sorted(value_at(one, by, place) for one in every)
        assert sorted(found) == every
        page = seeded().get("concordance", **given, offset=7, limit=9)["results"]
        assert [line["position"] for line in page] == [start for start, _ in found[7:16]]
    by_match = sorted(every, key=lambda one: [token.tag for token in tokens_at(one, "match")])
    assert spans(cql=cql, sort="value", by="tag") == by_match


def test_a_sample_is_seeded_and_every_count_honours_it():
    small, large, other = (spans(cql="[]", sample=size, seed=seed) for size, seed in [(40, 5), (90, 5), (40, 6)])
    assert (len(small), small) == (40, sorted(small))
    assert set(small) < set(large)
    assert small != other
    assert small == sorted(spans(cql="[]", sort="sample", seed=5)[:40])
    rows = seeded().rows("frequencies", cql="[]", by="genre", sample=40, seed=5)
    assert {row["value"]: row["frequency"] for row in rows} == Counter(value_at(one, "genre", "") for one in small)
    assert seeded().get("concordance", cql="[]", sample=40)["per_million"] == pytest.approx(
        seeded().get("concordance", cql="[]")["per_million"]
    )


@pytest.mark.parametrize("chosen", [{}, {"meta.genre": "fiction"}], ids=str)
def test_collocates_and_their_scores(chosen):
    cql = QUERIES_TRIED[2]
    every = spans(cql=cql, **chosen)
    searched = [token for token, _, document in text().values() if not chosen or document % 3 == 0]
    totals, windows = Counter(token.lemma for token in searched), [around(one, "L2", "R3") for one in every]
    lines = Counter(lemma for one in windows for lemma in {token.lemma for token in one if token.word_class != "break"})
    rows = seeded().rows("collocates", cql=cql, first="L2", last="R3", min_frequency=2, measure="mi", **chosen)
    assert {row["value"]: row["frequency"] for row in rows} == {word: n for word, n in lines.items() if n >= 2}
    assert [row["mi"] for row in rows] == sorted((row["mi"] for row in rows), reverse=True)
    for row in rows:
        both, total = row["frequency"], max(totals[row["value"]], row["frequency"])
        assert row["total"] == totals[row["value"]]
        assert row["logdice"] == pytest.approx(14 + math.log2(2 * both / (len(every) + total)), abs=1e-3)
        expected = sum(map(len, windows)) * total / len(searched)
        assert row["mi"] == pytest.approx(math.log2(both / expected), abs=1e-3)


def test_dispersion():
    cql = QUERIES_TRIED[0]
    hits = Counter(text()[start][2] for start, _ in spans(cql=cql))
    words = Counter(document for token, _, document in text().values() if token.word_class != "break")
    found = seeded().get("dispersion", cql=cql, limit=99)
    deviation = sum(abs(hits[one] / hits.total() - words[one] / words.total()) for one in words) / 2
    assert (found["documents"], found["searched"], found["dp"]) == (len(hits), 4, round(deviation, 4))
    for field in ("position", "meta.genre"):
        assert sum(row["frequency"] for row in found["results"] if row["field"] == field) == hits.total()


@pytest.mark.parametrize("route", ["frequencies", "collocates", "dispersion", "patterns"])
@pytest.mark.parametrize(
    "given",
    [
        {"cql": '[] "fits" | "goes"', "by": "word", "attribute": "word"},
        {"cql": '"fits"', "at": "L1", "meta.genre": "news", "min_frequency": 1},
        {"cql": '"eye"', "steps": "drop R1 R1 for", "sample": 25, "by": "meta.genre"},
        {"key": "{eye}", "after": "on", "at": "R2", "by": "title"},
    ],
    ids=str,
)
def test_every_count_opens_its_lines(route, given):
    rows = phrases().rows(route, **given)
    assert rows
    for row in rows[::4] if route == "dispersion" else rows:
        assert phrases().get("examples", **row["examples"], limit=0)["count"] == row["frequency"], row


@pytest.mark.parametrize(
    ("route", "module", "limit"), [("frequencies", frequencies, "MAX_SAMPLE"), ("patterns", patterns, "MAX_COUNTED")]
)
def test_too_many_lines_are_sampled_and_it_is_said(route, module, limit, monkeypatch):
    monkeypatch.setattr(frequencies, "MAX_GROUPED", 100)
    monkeypatch.setattr(module, limit, 60)
    found = seeded().get(route, cql="[] []", by="class")
    assert (found["hits"], "sample of 60" in found["notes"][0]) == (60, True)
    assert len(spans(**found["results"][0]["examples"])) == found["results"][0]["frequency"]


def test_a_sorted_list_ends_at_its_limit(monkeypatch):
    monkeypatch.setattr(sorting, "MAX_SORTED", 40)
    assert "first 40 lines" in seeded().reply("concordance", cql="[]", sort="left", offset=20).json()["detail"]
    monkeypatch.setattr(sorting, "MAX_RATED", 100)
    whole = spans(cql="[]", sort="good")
    assert sorted(whole) == spans(cql="[]")
    assert seeded().get("concordance", cql="[]", sort="good", offset=300)["results"][0]["position"] == whole[300][0]


@pytest.mark.parametrize("cql", QUERIES_TRIED)
def test_the_patterns_of_a_concordance_cover_what_they_say(cql):
    every, so_far = spans(cql=cql), set()
    rows = seeded().rows("patterns", cql=cql)
    assert rows
    for row in rows:
        assert seeded().whole_net[row["key"]]["frequency"] == row["total"]
        occurrences = [set(range(start, start + length)) for start, length in spans(key=row["key"])]
        covered = []
        for start, length in every:
            words = {at for at in range(start, start + length) if at in text() and text()[at][0].word_class != "break"}
            covered += [(start, length)] * any(words and words <= one for one in occurrences)
        so_far |= set(covered)
        assert spans(**row["examples"]) == covered
        assert (row["share"], row["cumulative"]) == tuple(round(len(one) / len(every), 6) for one in (covered, so_far))


def test_the_bridge_leads_both_ways():
    assert "eye on" in phrases().rows("patterns", cql='[lemma="eye" & class="noun"]')[0]["text"]
    assert "no punctuation" in phrases().get("patterns", cql='"\\."')["notes"][0]
    for key in spread(phrases().net, 12):
        cql = phrases().get("pattern", key=key)["cql"]
        assert spans(phrases, cql=cql) == spans(phrases, key=key)
    assert html.escape(cql) in phrases().page("pattern", key=key).content.decode()
    assert key not in [row["key"] for row in phrases().rows("patterns", key=key)]


def test_lines_that_cross_sentences_and_documents(monkeypatch):
    for line in seeded().rows("concordance", cql='[class="break"] []{4} [class="break"] | [] </doc> []', tags="tag"):
        span = line["position"], line["length"]
        assert line["match"].replace(" ", "") == value_at(span, "word", "match").replace(" ", "")
        assert " ".join(token["value"] for token in line["tagged"]["match"]) == value_at(span, "tag", "match")
        wide = seeded().get("context", position=span[0], length=span[1])
        assert wide["match"].split() == line["match"].split()
        assert wide["left"].endswith(line["left"])
        assert wide["right"].startswith(line["right"])
    monkeypatch.setattr(concordance, "MAX_MATCH_SHOWN", 10)
    line = seeded().rows("concordance", cql="<doc> []+ </doc>", tags="tag")[0]
    whole = seeded().get("context", position=line["position"], length=line["length"])["match"].replace("\n", " ")
    head, tail = line["match"].split(" … ")
    assert whole.startswith(head)
    assert whole.endswith(tail)
    assert len(line["tagged"]["match"]) <= 11


def test_tags_in_a_file():
    assert b"an/at0 eye/nn1" in phrases().reply("concordance", cql='"an" "eye"', tags="tag", format="csv").content


@pytest.mark.parametrize("cql", CQL_EXAMPLES)
def test_the_examples_of_the_help_run(cql):
    assert html.escape(cql) in speeches().page("help").content.decode()
    assert speeches().page("concordance", cql=cql).status_code == 200


@pytest.mark.parametrize("view", VIEWS)
def test_each_view_shows_text_as_text_and_bears_having_no_line(view):
    given = {"cql": '"<script>.*" []', "steps": f"drop R1 R1 {SCRIPT}", "tags": "lemma", "by": "word"}
    markup = phrases().page(view, **given).content.decode()
    assert html.escape(SCRIPT) in markup
    assert "<script>" not in markup
    for nothing in ({"cql": '"no" "zebra"'}, {"cql": "[] []", "meta.genre": "poetry"}, {"key": "no zebra"}):
        assert phrases().page(view, **nothing).status_code == 200
        assert phrases().get(view, **nothing)["hits"] == 0
    assert lane_of(f"/corpora/x/{view}/", "cql=x", 0) is COUNTS


def test_a_syntax_error_keeps_the_query_and_points_at_its_place():
    reply = phrases().page("frequencies", cql='"an" [lemma=eye]')
    markup = html.unescape(reply.content.decode())
    assert reply.status_code == 400
    assert 'value=""an" [lemma=eye]"' in markup
    assert '"an" [lemma=<mark>e</mark>ye]' in markup


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"key": "eye"}, "not both"),
        ({"by": "colour\0"}, "“by”"),
        ({"at": "L99"}, "“at”"),
        ({"steps": "keep L99 R1 eye"}, "“steps”"),
        ({"steps": "keep L1 R1 an eye"}, "one word"),
        ({"steps": "keep L1 R1 [] []"}, "one token"),
        ({"steps": "keep L1 R1 [tag="}, "In a step"),
        ({"steps": "sample 0 1"}, "A sample has"),
        ({"steps": "in meta.colour=red"}, "colour"),
        ({"steps": "sample 9 1\t" * 21}, "20 steps"),
        ({"usage": "eye"}, "needs a “key”"),
    ],
    ids=str,
)
def test_a_refusal_names_its_cause(given, message):
    for reply in (ask("frequencies", cql='"eye"', **given) for ask in (phrases().reply, phrases().page)):
        assert reply.status_code == 400
        assert message in reply.content.decode()


def test_a_form_adds_a_step_and_no_link_loses_a_filter():
    given = {"key": "{eye}", "after": "on", "meta.genre": "news", "steps": "drop L1 L1 sharp"}
    reply = Client().get(phrases().page("examples", **given, word="keep", **{"from": "L3", "to": "L1"}).url)
    assert "with “keep” between 3 to the left and 1 to the left" in reply.text
    sorts = re.findall(r'href="([^"]*sort=[^"]*)"', reply.text)
    assert len(sorts) >= 5
    for address in sorts:
        assert re.search('id="count">8<', Client().get(html.unescape(address)).text)


def followed(reply, label):
    """The count on the page behind the first link whose markup starts with `label`."""
    address = re.search(f'href="([^"]*)">{label}', reply.text)[1]
    return int(re.search(r'id="count">(\d+)<', Client().get(html.unescape(address)).text)[1])


def test_a_query_in_the_wrong_box_leads_to_its_lines():
    news = {"meta.genre": "news"}
    expected = phrases().reply("concordance", cql='"an"%c "eye"', **news).json()["count"]
    assert followed(phrases().page("concordance", cql="An eye", **news), "<code>") == expected > 0
    assert f'id="count">{expected}<' in Client().get(phrases().page("search", q='[lc="an"] "eye"', **news).url).text


def test_a_bad_subcorpus_keeps_the_query():
    reply = phrases().page("concordance", cql='"eye"', **{"meta.colour": "red"})
    assert reply.status_code == 400
    assert 'name="cql" value="&quot;eye&quot;"' in reply.text
    assert 'name="meta.colour"' not in reply.text


def test_a_collocate_s_total_opens_its_lines():
    given = {"cql": '"eye"', "meta.genre": "news"}
    total = phrases().reply("collocates", **given).json()["results"][0]["total"]
    assert followed(phrases().page("collocates", **given), f"{total}<") == total
