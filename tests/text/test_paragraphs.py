import textwrap
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stringnet.text.paragraphs import MAX_CHARACTERS, paragraphs

PROSE = [
    "A Day at the Harbour",
    "The ferry left before anyone in the village was awake, and Mr. Okafor, who had run the ticket office since the "
    "old pier burned down, watched it go. It was a well-known fact that the captain--a patient man--never waited for "
    "passengers. Nobody in Port Ellen had complained about it in twenty-seven years.",
    "“Is there another one today?” asked a woman with a bicycle. He looked at the timetable, although he knew it by "
    "heart, and said that there might be one on Thursday.",
    "She sat down to wait.",
]


def split(text):
    return list(paragraphs(text))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_wrapped_text_is_the_same_as_unwrapped(line_end):
    for width in range(30, 121):
        wrapped = "\n\n".join(textwrap.fill(paragraph, width) for paragraph in PROSE)
        assert split(wrapped.replace("\n", line_end)) == PROSE, width


def test_paragraphs_need_no_blank_line():
    assert split("\n".join(PROSE)) == PROSE
    assert split("\n".join(textwrap.fill(paragraph, 70, initial_indent="    ") for paragraph in PROSE)) == PROSE


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Here is an exam-\nple of it.", "Here is an example of it."),
        ("Here is an exam\xad\r\nple of it.", "Here is an example of it."),
        ("It fell be-\ncause it was old.", "It fell because it was old."),
        ("An iso-\nthermal layer.", "An isothermal layer."),
        ("A well-\nknown fact.", "A well-known fact."),
        ("We co-\noperate as they co-operate.", "We co-operate as they co-operate."),
        ("A tide-\npool is a tidepool.", "A tidepool is a tidepool."),
        ("An up-to-\ndate map.", "An up-to-date map."),
        ("The Afro-\nCuban band of 1950-\n1960.", "The Afro-Cuban band of 1950-1960."),
        ("Both pre-\nand post-war maps.", "Both pre- and post-war maps."),
        ("The ferry left\nbefore dawn.", "The ferry left before dawn."),
    ],
)
def test_a_hyphen_at_a_line_end_stays_where_the_evidence_says_so(text, expected):
    assert split(text) == [expected]


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize(
    "lines",
    [
        ["We missed the ferry", "Nobody had told us that the timetable changes in the winter", "It rained"],
        [f"The ferry numbered {number} left the harbour early in the grey morning" for number in range(100, 130)],
    ],
)
def test_sentences_on_lines_of_their_own_stay_apart(lines, case):
    assert split(case("\n".join(lines))) == list(map(case, lines))


def test_list_items_stay_apart():
    items = ["- bring a warm coat and a flask of something hot to drink", "- leave the bicycle at the ticket office"]
    assert split("\n".join(textwrap.fill(item, 42, subsequent_indent="  ") for item in items)) == items


def test_invisible_characters_go():
    assert split("\ufeffca\u200bfe\u0301\xa0 au\t\x1b[1mla\xadit\0\x07\u3000") == ["café au lait"]


def test_a_huge_line_is_cut_at_sentence_ends():
    text = " ".join([PROSE[1]] * 20_000)
    pieces = split(text)
    assert len(text) > 6_000_000
    assert " ".join(pieces) == text
    assert all(len(piece) <= MAX_CHARACTERS and piece.endswith(".") and not piece.endswith("Mr.") for piece in pieces)


def test_without_sentence_ends_it_is_cut_at_spaces_or_anywhere():
    assert list(map(len, split("ferry " * 4000))) == [19_997, 4001]
    assert list(map(len, split("a" * 45_000))) == [20_000, 20_000, 5000]


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.sampled_from([*"\n\n\r-.\xad\u0301\u2000\x1c\0 ", "ferry", "It was a long way"]) | st.text(max_size=2))
)
def test_any_text_gives_clean_lines_and_keeps_its_letters(pieces):
    def letters(text):
        return [character for character in unicodedata.normalize("NFD", text) if character.isalnum()]

    found = split("".join(pieces))
    assert all(line and line == " ".join(line.split()) == unicodedata.normalize("NFC", line) for line in found)
    assert letters("".join(found)) == letters("".join(pieces))
