import json
from argparse import ArgumentParser
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from stringnet.cli import base
from stringnet.net.membership import stored_membership
from stringnet.numeric.arrays import Array
from stringnet.store.exporting import cwb_flags, tagged_text
from stringnet.store.phrase_layer import lack_of
from stringnet.store.reading import OpenCorpus, open_corpus
from stringnet.text.writers import WRITERS

_PATTERNS_A_READ = 4096


class Command(base.Command):
    help = "Write a corpus's net as JSON Lines, or its tagged text. A line of the net is a pattern with its links."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        what = parser.add_mutually_exclusive_group()
        what.add_argument("--phrasal", action="store_true", help="with the phrasal patterns and their links")
        what.add_argument(
            "--as", dest="text_format", choices=WRITERS, help="the tagged text, as a vertical file or as CoNLL-U"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with open_corpus(options["name"], private=True) as corpus:
            if text_format := options["text_format"]:
                for piece in tagged_text(corpus, text_format):
                    self.stdout.write(piece)
                if text_format == "vrt":
                    self.stderr.write(f"The flags for cwb-encode: -xsB -c utf8 {cwb_flags(corpus)}", style_func=str)
            else:
                net = corpus.record.net
                if options["phrasal"] and (lack := lack_of(net)):
                    self.stderr.write(f"{corpus.name} has no phrasal patterns. {lack.reason}", style_func=str)
                for record in _records(corpus, net.patterns + options["phrasal"] * net.phrasal_patterns):
                    self.stdout.write(json.dumps(record, ensure_ascii=False))


def _records(corpus: OpenCorpus, count: int) -> Iterator[dict[str, Any]]:
    """The first `count` patterns, with the links among them. The contiguous ones come first."""
    net = corpus.net
    gram_key = cache(lambda gram: net.lexicon.gram(gram).key)

    def keys(numbers: Array) -> list[str]:
        return [" ".join(map(gram_key, filter(None, grams))) for grams in net.table.grams_of(numbers).tolist()]

    for first in range(0, count, _PATTERNS_A_READ):
        numbers = range(first, min(first + _PATTERNS_A_READ, count))
        for key, (number, links) in zip(keys(np.array(numbers)), corpus.links(numbers).items(), strict=True):
            found = stored_membership(net, number)
            yield {
                "key": key,
                "frequency": found.frequency,
                "documents": found.documents,
                "mi": round(found.mi or 0, 4),
                "vertical_share": found.vertical,
                "horizontal_share": found.horizontal,
                **{
                    name: sorted(keys(targets[targets < count])) if len(targets) else []
                    for name, targets in links.items()
                },
            }
