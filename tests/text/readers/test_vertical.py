import pytest

from stringnet.errors import UserError
from tests.corpora import random_corpus, to_vertical


def vertical(text):
    """A line for each item between bars. Spaces stand for tabs, except in markup."""
    return "".join((item if item[:1] == "<" else item.replace(" ", "\t")) + "\n" for item in text.split("|"))


@pytest.mark.parametrize("seed", range(5))
def test_claws5_comes_back_exactly(read_files, seed):
    corpus = random_corpus(seed)
    documents, report = read_files({"a.vrt": to_vertical(corpus)})
    found = [[[token._replace(glued=False) for token in sentence] for sentence in d.paragraphs[0]] for d in documents]
    assert found == corpus
    assert (documents[1].name, documents[1].metadata, report.skipped) == ("d1", {"genre": "news"}, [])


def test_a_word_may_look_like_markup(read_files):
    words = ["<", "#", "<s>", "</doc>", "&amp;", "_", '"', "<g/>", ".", ">"]
    (document,), _ = read_files({"a.txt": "".join(f"{word}\tUNC\t{word}\n" for word in words) + "\n"})
    assert [token[:3] for token in document.paragraphs[0][0]] == [(word, "unc", word) for word in words]


def test_markup_gives_metadata_paragraphs_and_spacing(read_files, sentences):
    text = vertical(
        "<?xml version='1.0'?>|<doc id='a' title=\"Q &amp; A\" url=\"?a&copy=1\">|<text year=1999>|<p>|<s n='1'>"
        "|R&amp;D NN1 r&amp;d extra|<g/>|! PUN !|<hi>|Yes ITJ yes|</hi>|. PUN .|</s>|</p>"
        "|<p>|<s>|No ITJ no|</s>|</p>|</text>|</doc>|<text id='b'>|Oh ITJ oh|</text>"
    )
    (first, second), _ = read_files({"a.vrt": text})
    assert (first.name, first.title, first.metadata) == ("a", "Q & A", {"url": "?a&copy=1", "year": "1999"})
    assert (sentences(first), len(first.paragraphs)) == (["R&D! Yes .", "No"], 2)
    assert (second.name, second.metadata) == ("b", {})


@pytest.mark.parametrize("end", ["", "\n\n\n"])
def test_without_marks_sentences_end_at_final_tags(read_files, sentences, end):
    text = vertical(
        "word tag lemma|\" `` \"|It PP it|does VVZ do|n't RB n't|. SENT .|\" '' \""
        "|Ann NP <unknown>|'s POS 's|( ( (|old JJ old|) ) )|dogs NNS dog|, , ,|too  RB too|! SENT !"
    )
    (document,), report = read_files({"a.txt": text + end})
    assert sentences(document) == ['"It doesn\'t."', "Ann's (old) dogs, too!"]
    assert document.paragraphs[0][1][0][:3] == ("Ann", "np0", "Ann")
    assert (report.notes, report.skipped) == (["a.txt: Penn tags were converted to CLAWS5"], [])


def test_universal_tags_give_classes(read_files):
    (document,), _ = read_files({"a.vrt": vertical("Il PRON il|pleut VERB pleuvoir")})
    assert (document.tagset, document.paragraphs[0][0][1][:5]) == ("own", ("pleut", "", "pleuvoir", "verb", True))


def test_a_spreadsheet_may_quote_every_cell(read_files, sentences):
    (document,), _ = read_files({"a.vrt": vertical('"""" "puq" """"|"Oh" "itj" "oh"')})
    assert sentences(document) == ['"Oh']


@pytest.mark.parametrize("line", ["lost", "a" * 501 + " nn1 a"])
def test_a_bad_line_parts_its_neighbours(read_files, sentences, line):
    (document,), report = read_files({"a.vrt": vertical(f"old aj0 old|{line}|dog nn1 dog")})
    assert sentences(document) == ["old", "dog"]
    assert [reason[:7] for _, reason in report.skipped] == ["line 2:"]


@pytest.mark.parametrize("name", ["a.vrt", "a.txt"])
def test_unknown_tags_are_named(read_files, name):
    with pytest.raises(UserError, match=r'its tags \("ART", "ADJA"\) are not CLAWS5'):
        read_files({name: vertical("der ART der|alte ADJA alt")})
