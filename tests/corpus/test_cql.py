"""CQL: what each construct means, what its errors say, and random queries against brute force."""

import re
from random import Random

import pytest
from corpora import random_corpus, tokens
from random_queries import METADATA, Queries, corpus

from stringnet.corpus.documents import DocumentTable
from stringnet.corpus.grams import FORM, Gram
from stringnet.corpus.query import cql, tree
from stringnet.corpus.query.cql_search import pattern_cql, search
from stringnet.corpus.query.tree import Structure
from stringnet.errors import UserError
from stringnet.net.memory import index_documents

TEXTS = [
    [
        "The:at0 old:aj0 café:nn1 is:vbz:be in:prp London:np0:London .:pun",
        'Day:nn1 by:prp day:nn1 ,:pun ":puq very:av0 very:av0 old:aj0 ":puq ?:pun',
    ],
    ["But:cjc the:at0 x:zz0 cafe:nn1 is:vbz:be n't:xx0:not old:aj0 .:pun"],
]
DOCUMENTS = DocumentTable(
    [{"genre": "fiction/crime", "Year of birth": "1950"}, {"genre": "news"}], ["a", "b"], ["", ""]
)


@pytest.fixture(scope="module")
def index():
    return index_documents([list(map(tokens, sentences)) for sentences in TEXTS])


def matches(index, query):
    words = index.lexicon.written
    spans = search(index, DOCUMENTS, query).hits.spans()
    return [" ".join(filter(None, (words[one] for one in index.types_between(at, at + size)))) for at, size in spans]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ('"the"', ["the"]),
        ("'the'%c;", ["The", "the"]),
        ('"cafe" %d', ["café", "cafe"]),
        ('"CAFÉ" %cd', ["café", "cafe"]),
        ('"."', [".", ",", '"', '"', "?", "x", "."]),
        ('"." %l', [".", "."]),
        ('[word=="?"]', ["?"]),
        (r'"\""', ['"', '"']),
        ('""""', ['"', '"']),
        ("'n''t'", ["n't"]),
        ('[lemma="London"]', ["London"]),
        ('[lemma="london"]', []),
        ('[pos="zz0"]', ["x"]),
        ('[tag="puq"] [class="adv"]', ['" very']),
        ('[lemma="day" & word!="day" | !(tag!="cjc")]', ["Day", "But"]),
        ('[tag="av0"]+ "old"', ["very very old"]),
        ('"very"+', ["very", "very"]),
        ('"very"{2}', ["very very"]),
        ('"is" []{,1} "old"', ["is n't old"]),
        ('"London" []* "by"', ["London . Day by"]),
        ('"London" []* "by" within s', []),
        ('"\\?" "But"', ["? But"]),
        ('"\\?" "But" within doc', []),
        ('"\\." <s> []', [". Day"]),
        ("<s> []", ["The", "Day", "But"]),
        ("<doc> []", ["The", "But"]),
        ("[] </doc>", ["?", "."]),
        ('<doc genre="news"> []', ["But"]),
        ('<s> "The" []* "\\?" </s>', []),
        ('<s> [tag!="puq"]* </s>', ["The old café is in London .", "But the x cafe is n't old ."]),
        (r'"\p{Lu}(?!u).*"', ["The", "London", "Day"]),
        ("<s> []{7} </s>", ["The old café is in London ."]),
        ('"old" [:tag="nn1":]', ["old"]),
        ('a:[] "by" b:[] :: a.lemma = b.lemma', ["Day by day"]),
        ('a:[] "by" b:[] :: a.word = b.word', []),
        ("1:[] 2:[] & 1.word = 2.word", ["very very"]),
        ("a:[] [word = a.word]", ["very very"]),
        ('a:"very"? "old" [] :: !a', ["old café", 'old "', "old ."]),
        ('"is" []+ :: matchend.tag = "pun" within s', ["is in London .", "is n't old ."]),
        ('"old" [] :: match.doc_genre = "fiction.*"', ["old café", 'old "']),
        ('"old" [] :: match.doc_id = "b" | matchend.tag = "nn1"', ["old café", "old ."]),
        ('"old" [] within <doc genre="news"/>', ["old ."]),
        ('"is" [] within <s/> !within <doc year_of_birth="19.." & genre!="news" />', ["is n't"]),
    ],
)
def test_what_a_query_finds(index, query, expected):
    assert matches(index, query) == expected


@pytest.mark.parametrize(
    ("query", "place", "problem"),
    [
        ('[tag="nn1"', 10, "ends too soon. Expected: ]"),
        ('"a" time', 4, 'in quotation marks, as in "time"'),
        ("[word=time]", 6, "A value needs quotation marks"),
        ("“time”", 0, "straight quotation marks"),
        ('"a" "time', 4, "never closed"),
        ('[colour="red"]', 1, "no attribute colour"),
        ('"a(b"', 4, "no regular expression"),
        ('"?"', 1, "add %l"),
        ('[lempos="go-v"]', 1, 'class="verb"'),
        ('(meet "a" "b" -2 2)', 1, "no “meet” here"),
        ('"(a{999}){999}"', 0, "repeats or nests too much"),
        ('"a" %x', 4, "The flags are"),
        ("[]{3,1}", 2, "smaller number first"),
        ("[]{501}", 2, "at most 500"),
        ('[] :: b.word = "x"', 6, "has the label b"),
        ('[] :: word = "x"', 6, "Say whose word"),
        ('[] :: match.doc_colour = "x"', 12, "no document has the field colour"),
        ("[] within chapter", 10, "no structure chapter"),
        ("(" * 21 + "[]" + ")" * 21, 20, "nested too deeply"),
        ('"a" ' * 101, 400, "at most 100 values"),
    ],
)
def test_an_error_points_at_its_place(query, place, problem):
    with pytest.raises(cql.CqlError, match=f"(?i){re.escape(problem)}") as raised:
        cql.parse(query, DOCUMENTS.fields)
    assert raised.value.place == place
    assert f"See character {place + 1}: " in str(raised.value)


def test_a_value_that_the_corpus_lacks_is_explained(index):
    notes = search(index, DOCUMENTS, '[tag="NN1"] "is in" :: match.doc_genre="fiction"').notes
    assert notes == [
        "No token has the tag “NN1”. Write “nn1”, or add %c for any case.",
        "No token has the word “is in”. Put each word in quotation marks of its own.",
        "No document has the genre “fiction”. There are: fiction/crime, news.",
    ]


def written(query):
    """A tree of `Queries` in CQL."""
    match query:
        case tree.Sequence(queries):
            return "(" + " ".join(map(written, queries)) + ")"
        case tree.Alternatives(queries):
            return "(" + " | ".join(map(written, queries)) + ")"
        case tree.Repeat(inner, least, most):
            return f"({written(inner)}){{{least},{most or ''}}}"
        case tree.Label(name, inner):
            return f"{name}:{written(inner)}"
        case tree.Edge(structure, opens):
            # In brackets and beside nothing else, it pairs with no other tag.
            return f"(<{'' if opens else '/'}{('np', 's', 'p', 'doc')[structure]}>){{1}}"
    return f"[{condition(query, '')}]"


def condition(test, owner):
    match test:
        case tree.OneOf(attribute, values):
            return f"{owner}{attribute}={cql.quoted(*values)}"
        case tree.Regex(attribute, pattern, case, diacritics):
            return f'{owner}{attribute}="{pattern}"' + "%" * (case or diacritics) + "c" * case + "d" * diacritics
        case tree.Not(inner):
            return f"!({condition(inner, owner)})"
        case tree.AllOf(()):
            return f'{owner}word=".*"'
    return (
        "(" + (" & " if isinstance(test, tree.AllOf) else " | ").join(condition(one, owner) for one in test.tests) + ")"
    )


def constraint(query):
    match query:
        case tree.Look(inner):
            return f"!({constraint(inner)})"
        case tree.At(label, test):
            return f"{label} & {condition(test, f'{label}.')}"
        case tree.InDocument(label, test):
            return condition(test, f"{label}.doc_")
    return " = ".join(f"{label}.{attribute}" for label, attribute in zip(query.labels, query.attributes, strict=True))


def random_cql(queries):
    """A query as a tree and in CQL."""
    query = queries.whole()
    text = f"{written(query.queries[0])} :: {constraint(query.queries[1])}" if queries.labels else written(query)
    scopes = [(Structure.SENTENCE, " within s"), (Structure.DOCUMENT, " within <doc/>"), (Structure.CORPUS, "")] * 2
    scopes.append((Structure.PHRASE, " within np"))
    structure, clause = queries.random.choice(scopes)
    return tree.Within(structure, query), text + clause


@pytest.mark.parametrize("seed", range(4))
def test_random_queries_equal_brute_force(seed):
    _, index, oracle = corpus(seed % 3)
    documents, queries, found = DocumentTable(METADATA, "abcde", "abcde"), Queries(seed + 100, looks=False), 0
    for _ in range(60):
        query, text = random_cql(queries)
        expected = oracle.shortest(query)
        assert search(index, documents, text).hits.spans() == expected, text
        found += bool(expected)
    assert found > 15


@pytest.mark.parametrize("seed", range(3))
def test_damaged_queries_give_hits_or_a_clear_error(seed, index):
    random, queries, outcomes = Random(seed), Queries(seed, looks=False), set()
    pieces = [
        *"[]()<>{}\"'\\|&!=:%*+?.,/@;_ \n\0é9",
        "::",
        "within",
        "match.",
        "doc_",
        "[:",
        ":]",
        "(?",
        "%cd",
        "\\p{",
        "->",
    ]
    for _ in range(500):
        text = random_cql(queries)[1]
        for _ in range(random.randint(1, 3)):
            place = random.randrange(len(text) + 1)
            text = (
                text[:place] + random.choice(["", random.choice(pieces)]) + text[place + random.choice([0, 0, 1, 4]) :]
            )
        try:
            outcomes.add(bool(search(index, DOCUMENTS, text).hits))
        except cql.CqlError as error:
            assert 0 <= error.place <= len(text)
            outcomes.add("syntax")
        except UserError:
            outcomes.add("refused")
    assert outcomes >= {True, False, "syntax"}


@pytest.mark.parametrize("seed", range(3))
def test_a_pattern_and_its_cql_have_the_same_hits(seed):
    index, random = index_documents(random_corpus(seed)), Random(seed)
    documents, checked = DocumentTable([{}] * 4, "abcd", "abcd"), 0
    while checked < 60:
        start = random.randrange(len(index) - 4)
        types = index.types_between(start, start + random.randint(1, 4))
        if all(pattern := tuple(int(random.choice(index.lexicon.type_grams[one])) for one in types)):
            assert search(index, documents, pattern_cql(index, pattern)).hits.spans() == index.hits(pattern).spans()
            checked += 1
    assert pattern_cql(index, (0,), [Gram(FORM, "a.b", "")]) == r'[word="a\.b"%c] within s'


def test_a_first_or_last_letter_rules_out_no_value_that_matches():
    random = Random(0)
    words = sorted({"".join(random.choices("abAÉé-", k=random.randint(1, 6))) for _ in range(3000)})
    index = index_documents([[tokens(" ".join(f"{word}:nn1" for word in words))]])
    for pattern in [
        "a.*b",
        "a?b+",
        "é|ab.",
        r"\w-\w",
        "[^a]b*",
        "a*?é$",
        r"^a\b.*",
        "(a|b)é",
        "b{0,2}-",
        ".*ab",
        "(a|b)+é",
        "(ab?)*-*",
        "[ab]+é",
        ".a|b",
        r".\w",
    ]:
        for flag in (0, re.IGNORECASE):
            found = search(index, DocumentTable([{}], "a", "a"), f'"{pattern}"' + "%c" * bool(flag)).hits
            assert len(found) == sum(bool(re.fullmatch(pattern, word, flag)) for word in words) > 0
