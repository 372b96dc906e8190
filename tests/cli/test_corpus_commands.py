"""The commands as a shell sees them: results on stdout, and one line on stderr for a mistake."""

import json
import re
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest
from published import command, phrases, publish, repeated, seeded, write

from stringnet.errors import UserError
from stringnet.store.models import Corpus

pytestmark = pytest.mark.usefixtures("workers")


def complaint(result):
    assert (result.returncode, result.stdout) == (1, "")
    assert "Traceback" not in result.stderr
    return result.stderr.splitlines()[-1]


def test_search_prints_what_the_route_gives(cli):
    corpus = phrases()
    assert json.loads(cli("search", corpus.name, "keep [adj]", "--json").stdout) == corpus.get("search", q="keep [adj]")
    printed = json.loads(command("search", corpus.name, "eye", "--json", "--no-fold", "--sort=mi", "--limit=3"))
    # A command has no address to give.
    assert printed == corpus.get("search", q="eye", fold=0, sort="mi", limit=3) | {"next": None}


def test_search_prints_a_row_a_line():
    lines = command("search", phrases().name, "keep", "eye", "--no-fold", "--limit", 5).splitlines()
    rows = phrases().get("search", q="keep eye", fold=0, limit=5)["results"]
    assert [line.split(maxsplit=1) for line in lines] == [[str(row["frequency"]), row["text"]] for row in rows]


def test_suggestions_go_to_stderr(cli):
    result = cli("search", phrases().name, "keeep")
    assert (result.returncode, result.stdout) == (0, "")
    assert "Try: keep" in result.stderr


def test_list():
    corpus = seeded()
    row = next(line for line in command("list").splitlines() if line.startswith("seeded "))
    assert row.split()[1:7] == [f"{corpus.oracle.words:,}", "4", f"{len(corpus.net):,}", "0.8", "0.8", "public"]


def test_export_ends_quietly_when_its_reader_does():
    arguments = [sys.executable, "-m", "stringnet", "export", seeded().name]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as export:
        assert json.loads(export.stdout.readline())["key"] in seeded().net
        export.stdout.close()
        assert export.stderr.read() == b""


def test_a_missing_or_binary_file(cli, tmp_path):
    assert "gone.txt" in complaint(cli("build", "bad", tmp_path / "gone.txt"))
    (tmp_path / "photo.txt").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 9)
    assert "photo.txt" in complaint(cli("build", "bad", tmp_path / "photo.txt"))
    assert not Corpus.objects.filter(name="bad").exists()


def test_a_bad_file_among_good_ones_is_named_and_skipped(capsys):
    folder = write("mixed/good.vrt", "old\taj0\told\ndogs\tnn2\tdog\n\n" * 5).parent
    (folder / "photo.png").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(range(256)))
    summary = command("build", "mixed", folder)
    assert "Skipped photo.png" in capsys.readouterr().err
    assert summary.startswith("mixed: 1 pattern from 10 words in 1 document,")


def test_a_mistake_is_one_line(cli):
    result = cli("search", phrases().name, "keep [adj")
    assert result.stderr == complaint(result) + "\n"
    assert "never closed" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("build ../up FILE", "cannot name a corpus"),
        ("build bad", "PATH"),
        ("build bad FILE --min-frequency 0", "minimum frequency"),
        ("build bad FILE --min-frequency many", "min-frequency"),
        ("build bad FILE --max-length 9", "from 2 to 8"),
        ("build bad FILE --function-floor -1", "function floor"),
        ("build bad FILE --vertical nan", "from 0 to 1"),
        ("build bad FILE --horizontal 80", "from 0 to 1"),
        ("build bad FILE --format pdf", "pdf"),
        ("build bad FILE --encoding klingon", "klingon"),
        ("prune phrases", "now 0.8 and 0.8"),
        ("prune phrases --vertical 2", "from 0 to 1"),
        ("prune bad --vertical 1", "no corpus named 'bad'"),
        ("export bad", "no corpus named 'bad'"),
        ("remove bad", "no corpus named 'bad'"),
        ("search bad eye", "no corpus named 'bad'"),
        ("search phrases eye --limit -1", "limit"),
        ("search phrases eye --sort best", "best"),
        ("search phrases \udcff", "not text"),
    ],
    ids=ascii,
)
def test_bad_arguments(arguments, message):
    phrases()
    path = write("good.txt", "Old dogs bark.")
    with pytest.raises(UserError, match=message):
        command(*(path if word == "FILE" else word for word in arguments.split()))
    assert not Corpus.objects.filter(name="bad").exists()


def test_demo_serves_the_corpus_that_is_there_without_building_again():
    publish("demo", [repeated((5, "old:aj0 dogs:nn2:dog"))])
    arguments = [sys.executable, "-m", "stringnet", "demo", "--port", "0"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as demo:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", demo.stdout.readline())[0]
            with build_opener(ProxyHandler({})).open(f"{address}/api/v1/corpora/demo/") as reply:
                assert json.load(reply)["words"] == 10
        finally:
            demo.terminate()
