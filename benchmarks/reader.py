"""Time the Reader on texts of 5,000 words, and check each highlight without the Reader's code.

    python -m benchmarks.reader CORPUS FILE...

The texts are the starts of the files' long documents. If those are in the corpus, each should be most like itself.
"""

import re
import statistics
import sys
import time
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

import numpy as np
from django.test import Client

from benchmarks import harness
from stringnet.corpus.grams import normalise
from stringnet.corpus.parses import find_arcs
from stringnet.corpus.vocabulary import END_TYPES
from stringnet.text import readers
from stringnet.text.documents import Token
from stringnet.text.paragraphs import paragraphs
from stringnet.text.parsing.trees import phrase_lengths
from stringnet.text.tagging.tagger import load_tagger
from stringnet.text.tagsets.claws5 import BREAK

WORDS = 5_000
TEXTS = 30
_START = re.compile(rf"(?:\s*+\S++){{{WORDS}}}")


def letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def fits(gram: str, token: Token | None) -> bool:
    if token is None or token.word_class == BREAK:
        return False
    word, lemma = (f"{normalise(one)}/{token.word_class}" for one in (token.word, token.lemma))
    return re.sub(r"\\(.)", r"\1", gram) in (word, f"{{{lemma}}}", f"[{token.tag}]", f"[{token.word_class}]")


def false_matches(text: str, matches: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The text is tagged and parsed again, and a place in it is known by the number of letters and digits before it."""
    sentences = [sentence for paragraph in load_tagger().tag(paragraphs(text)) for sentence in paragraph]
    tokens = [token for sentence in sentences for token in (*sentence, None)]
    stream = np.array([place + END_TYPES if token else 0 for place, token in enumerate(tokens)])
    phrases = phrase_lengths(find_arcs([token or sentences[0][0] for token in tokens], stream)).tolist()
    starting: dict[int, list[int]] = {}
    count = 0
    for place, token in enumerate(tokens):
        starting.setdefault(count, []).append(place)
        count += len(letters(token.word)) if token else 0

    def matched(grams: list[str], first: int) -> str | None:
        """The letters of what they match from there, if they do."""
        end = first
        for gram in grams:
            if not (step := phrases[end] if gram == "[np]" else fits(gram, tokens[end])):
                return None
            end += step
        return letters("".join(token.word for token in tokens[first:end] if token))

    def is_true(match: dict[str, Any]) -> bool:
        grams = re.findall(r"(?:\\.|[^ \\])+", match["key"])
        places = starting.get(len(letters(text[: match["start"]])), ())
        return letters(text[match["start"] : match["end"]]) in [matched(grams, place) for place in places]

    overlapping = [one for one, following in pairwise(matches) if one["end"] > following["start"]]
    return overlapping + [match for match in matches if not is_true(match)]


def main(name: str, *files: str) -> None:
    documents = readers.read(list(map(Path, files)), readers.Report())
    texts = list(islice(((one, found[0]) for one in documents if (found := _START.match(one.text or ""))), TEXTS))
    with harness.corpus(name):
        client, route = Client(headers={"Host": "localhost"}), f"/api/v1/corpora/{name}/"

        def read(text: str, **more: float) -> dict[str, Any]:
            return client.post(f"{route}read/", {"text": text, **more}, "application/json").json()

        read("A first request loads the tagger and WordNet, as a server does when it starts.")
        seconds, processor, notable, keys, checked, wrong, itself = [], [], [], set(), 0, [], 0
        phrasal = []
        for document, text in texts:
            started = time.perf_counter(), time.process_time()
            found = read(text)
            seconds.append(time.perf_counter() - started[0])
            processor.append(time.process_time() - started[1])
            notable.append(len(found["matches"]))
            phrasal.append(sum(bool(match["fillings"]) for match in found["matches"]))
            keys |= {match["key"] for match in found["matches"]}
            itself += [one["document"] for one in found["documents"][:1]] == [document.name]
            matches = read(text, min_score=0, documents=0)["matches"]
            checked += len(matches)
            wrong += false_matches(text, matches)
        outside = [key for key in keys if not client.get(f"{route}pattern/", {"key": key, "limit": 0}).json()["in_net"]]
    rows = [
        ("Seconds, median and most", f"{statistics.median(seconds):.2f}, {max(seconds):.2f}"),
        ("Processor seconds, median and most", f"{statistics.median(processor):.2f}, {max(processor):.2f}"),
        ("Notable highlights, median", statistics.median(notable)),
        ("Of which phrasal, median", statistics.median(phrasal)),
        ("Highlights of any score that are false or overlap", f"{len(wrong)} of {checked:,}"),
        ("Notable patterns that are not in the net", f"{len(outside)} of {len(keys):,}"),
        ("Texts whose own document comes first", itself),
    ]
    harness.print_table(f"{name}: {len(texts)} texts of {WORDS:,} words", ["Measure", "Figure"], rows)
    for match in wrong:
        print(match, file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
