import json
import sys
from argparse import ArgumentParser
from typing import Any

from navigator.search.search import SearchParameters, answered
from navigator.shared.parameters import DEFAULT_LIMIT, MAX_CSV_ROWS
from stringnet.box.reading import read
from stringnet.cli import base
from stringnet.net.search.measures import DEFAULT_SORT, SORTS
from stringnet.store.reading import open_corpus

_COMMON = 20  # hits


class Command(base.Command):
    help = "Search a corpus's net."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("query", metavar="QUERY", nargs="+", help="as in the site's search box")
        parser.add_argument("--limit", default=DEFAULT_LIMIT, metavar="N", help=f"rows (default: {DEFAULT_LIMIT})")
        parser.add_argument("--offset", default=0, metavar="N", help="rows to pass over")
        parser.add_argument("--sort", default=DEFAULT_SORT, choices=SORTS)
        parser.add_argument("--no-fold", action="store_true", help="list variants in rows of their own")
        parser.add_argument("--json", action="store_true", help="print what the search route gives")

    def handle(self, *args: Any, **options: Any) -> None:
        given = {name: options[name] for name in ("limit", "offset", "sort")}
        given |= {"q": " ".join(options["query"]), "fold": not options["no_fold"]}
        parameters = SearchParameters.read(given, most=MAX_CSV_ROWS)
        with open_corpus(options["name"], private=True) as corpus:
            asked = read(corpus.net, parameters.q)
            # Loading the checker takes seconds, which a word or a common phrase should not wait for.
            is_sound = asked.reading.kind == "word" or asked.hits >= _COMMON
            found = answered(corpus, parameters, asked, checked=options["json"] or not is_sound)
            found.results = list(found.results)
        if options["json"]:
            self.stdout.write(json.dumps(found, default=vars, ensure_ascii=False))
            return
        if found.reading.kind not in ("word", "words"):
            print(found.reading.note, file=sys.stderr)
        for correction in found.corrections[:1]:
            print(f"Did you mean: {correction.text}", file=sys.stderr)
        if found.choice:
            print(found.choice.answer, file=sys.stderr)
        for line in found.examples if found.reading.kind == "cql" else ():
            self.stdout.write(f"{line.left}«{line.match}»{line.right}")
        translation = found.translation
        rows = found.results or (translation and translation.renderings) or found.wordings
        width = max((len(f"{row.frequency:,}") for row in rows), default=0)
        for row in rows:
            self.stdout.write(f"{row.frequency:>{width},}  {row.text}")
        for note in found.notes + (translation.notes if translation and not found.count else []):
            print(note, file=sys.stderr)
        if found.suggestions:
            print(f"Try: {', '.join(found.suggestions)}", file=sys.stderr)
