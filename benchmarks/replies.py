"""Record what a corpus answers, to compare two versions of the code by `diff -r`.

    python -m benchmarks.replies CORPUS FOLDER [--book FILE]

It writes a digest of the export, several hundred replies of the API, and the checker's findings on a book.
"""

import argparse
import hashlib
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.test import Client

from benchmarks import harness
from benchmarks.serving import HARD, drawn_words

WORDS = 30
WORD_ROUTES = ("search", "word", "usage", "collocations", "similar")
PATTERN_ROUTES = (
    "pattern",
    "directions",
    "examples",
    "slots",
    "dependencies",
    "related",
    "map",
    "tree",
    "spread",
    "card",
)
_CHARACTERS_A_CHECK = 20_000


class Recorder:
    def __init__(self, corpus: str) -> None:
        self._client, self._root = Client(headers={"Host": "localhost"}), f"/api/v1/corpora/{corpus}"
        self.replies: dict[str, Any] = {}

    def get(self, route: str, **parameters: Any) -> Any:
        reply = self.replies[f"{route} {parameters}"] = self._client.get(f"{self._root}/{route}/", parameters).json()
        return reply

    def post(self, route: str, text: str) -> Any:
        return self._client.post(f"{self._root}/{route}/", {"text": text}).json()

    def walk(self, word: str, other: str) -> None:
        """Every view of a word and of its first pattern, and the examples behind some of their counts."""
        found = {route: self.get(route, q=word) for route in WORD_ROUTES}
        self.get("compare", q=word, against=other)
        self.get("find", cues=f"{word},{other}")
        for row in found["search"].get("results", [])[:1]:
            self.get("fillers", key=row["key"], slot=0)
            for route in PATTERN_ROUTES:
                self.get(route, key=row["key"])
        for route in ("usage", "collocations"):
            for row in found[route].get("results", [])[:1]:
                self.get("examples", **row["examples"])


def parts_of(text: str) -> Iterator[str]:
    part = ""
    for paragraph in text.split("\n\n"):
        part += paragraph + "\n\n"
        if len(part) > _CHARACTERS_A_CHECK:
            yield part
            part = ""
    yield part


def export_digest(corpus: str) -> str:
    with subprocess.Popen([sys.executable, "-m", "stringnet", "export", corpus], stdout=subprocess.PIPE) as export:
        return hashlib.file_digest(export.stdout, "sha256").hexdigest()  # type: ignore[arg-type]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.replies", description=__doc__)
    parser.add_argument("corpus", metavar="CORPUS", help="a public one")
    parser.add_argument("folder", metavar="FOLDER", type=Path)
    parser.add_argument("--book", metavar="FILE", type=Path, help="plain text")
    options = parser.parse_args()
    with harness.corpus(options.corpus):
        recorder, words = Recorder(options.corpus), drawn_words(options.corpus)
        words = words[:: max(1, len(words) // WORDS)]
        for word, other in zip(words, words[1:] + words[:1], strict=True):
            recorder.walk(word, other)
        for route, parameters in HARD:
            recorder.get(route, **parameters)
        recorded = {"export": export_digest(options.corpus), "replies": recorder.replies}
        for route in ("check", "read") if options.book else ():
            recorded[route] = [recorder.post(route, part) for part in parts_of(options.book.read_text("utf-8"))]
    options.folder.mkdir(parents=True, exist_ok=True)
    for name, value in recorded.items():
        (options.folder / f"{name}.json").write_text(
            json.dumps(value, indent=1, ensure_ascii=False, sort_keys=True), "utf-8"
        )
    print(f"Recorded {len(recorder.replies)} replies.")


if __name__ == "__main__":
    main()
