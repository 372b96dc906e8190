"""No dictionary is replaced or removed by accident, or without a way back."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from filling import browser_of, form, words
from people import new_user
from published import command, write

from navigator.dictionaries import actions
from navigator.dictionaries.models import Dictionary, Word
from navigator.dictionaries.naming import MAX_NAME, name_from_file
from navigator.dictionaries.shelf import Shelf, serving
from stringnet.errors import UserError

TEA, WINE = "thé,tea\n", "vin,wine\npain,bread\n"


@pytest.fixture
def user(database):
    yield new_user()
    Dictionary.with_removed.all().delete()


def shelf(user):
    return {one.name: one.words for one in serving(user)}


def upload(client, text, file_name="vocab.csv", **typed):
    return form(client, "/dictionaries/", "Add").send(file=SimpleUploadedFile(file_name, text.encode()), **typed)


@pytest.mark.parametrize(
    ("file_name", "name"),
    [
        ("french.tsv", "french"),
        ("vocab.unit1.csv", "vocab.unit1"),
        ("vocab.unit1", "vocab.unit1"),
        ("vocab.fr", "vocab.fr"),
        ("vocab.food.zip", "vocab.food"),
        ("Lesson 1.2.CSV.GZ", "Lesson 1.2"),
        ("cedict_ts.u8", "cedict_ts"),
        ("cedict_1_0_ts_utf-8_mdbg.txt.gz", "cedict_1_0_ts_utf-8_mdbg"),
        (".csv", "dictionary"),
    ],
)
def test_a_name_loses_only_the_files_ending(file_name, name):
    assert name_from_file(file_name) == name


def test_long_names_stay_different():
    names = {name_from_file("x" * 200 + f"{number}.csv") for number in range(2)}
    assert list(map(len, names)) == [MAX_NAME] * 2


def test_two_units_are_two_dictionaries(user):
    client = browser_of(user)
    upload(client, TEA, "vocab.unit1.csv")
    upload(client, WINE, "vocab.unit2.csv")
    for name, text in (("words.a1.csv", TEA), ("words.a2.csv", WINE)):
        command("dictionary", "add", write(name, text))
    assert shelf(user) == {"vocab.unit1": 1, "vocab.unit2": 2, "words.a1": 1, "words.a2": 2}
    with pytest.raises(UserError, match=r"There are: words\.a1, words\.a2"):
        command("dictionary", "remove", "words")


def test_a_replaced_dictionary_can_be_restored_on_the_page(user):
    client = browser_of(user)
    removing = form(client, upload(client, TEA), "Remove")
    page = upload(client, WINE)
    assert ("Replaced the dictionary vocab" in words(page), shelf(user)) == (True, {"vocab": 2})
    assert "replaced after that page was opened" in words(removing.send())
    form(client, page, "Restore the earlier one").send()
    assert shelf(user) == {"vocab": 2, "vocab (2)": 1}


def test_and_by_the_command(user, capsys):
    for text in (TEA, WINE):
        command("dictionary", "add", write("vocab.csv", text), "--user", user.username)
    assert f"stringnet dictionary restore vocab --user {user.username}" in capsys.readouterr().err
    command("dictionary", "restore", "vocab", "--user", user.username)
    assert shelf(user) == {"vocab": 2, "vocab (2)": 1}
    with pytest.raises(UserError, match="no removed dictionary"):
        command("dictionary", "restore", "vocab", "--user", user.username)


def test_removing_can_be_undone_by_those_who_may_remove(user):
    administrator = browser_of(new_user(administrator=True))
    page = form(administrator, upload(administrator, TEA, shared="on"), "Remove").send()
    undoing, other = form(administrator, page, "Undo"), form(browser_of(user), "/dictionaries/", "Add")
    assert "Recently removed" not in words(other.client.get("/dictionaries/"))
    for action in ("restore", "purge"):
        other.send(do=action, dictionary=undoing.fields["dictionary"])
    assert shelf(user) == {}
    undoing.send()
    assert Shelf(user).filed_under(["the"]) == {"thé": ["tea"]}


def test_only_the_last_few_are_kept(user):
    for _ in range(actions.MAX_REMOVED + 3):
        command("dictionary", "add", write("vocab.csv", TEA))
    assert Word.objects.count() == actions.MAX_REMOVED + 1
