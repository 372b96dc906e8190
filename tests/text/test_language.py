import pytest

from stringnet.text.documents import Document
from stringnet.text.language import is_foreign, noting_foreign

GERMAN = "Am Morgen war die Fähre schon weg, also gingen wir in das Dorf und warteten, bis es wieder hell wurde. " * 3
ENGLISH = "In the morning the ferry had gone, so we walked to a village and waited until it grew light again. " * 3


@pytest.mark.parametrize(
    ("text", "foreign"),
    [
        (GERMAN, True),
        ("早上渡船已经开走了，所以我们走到村子里等着。" * 12, True),
        (ENGLISH, False),
        ("Guten Tag", False),
    ],
    ids=["German", "Chinese", "English", "short"],
)
def test_plainly_foreign_text(text, foreign):
    assert is_foreign(text) == foreign


def test_a_foreign_start_is_not_enough():
    assert not is_foreign(GERMAN * 5 + ENGLISH * 20)


def test_one_note_names_the_first_few():
    documents = [Document(f"d{n}", "", text=ENGLISH if n == 1 else GERMAN) for n in range(6)]
    notes = ["earlier"]
    assert list(noting_foreign(documents, notes)) == documents
    assert [note.partition(":")[0] for note in notes] == ["earlier", "d0, d2, d3 and 2 more documents"]
