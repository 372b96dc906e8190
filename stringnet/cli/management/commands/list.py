import sys
from typing import Any

from stringnet.cli import base
from stringnet.store.phrase_layer import lack_of
from stringnet.store.reading import visible_corpora

HEADINGS = ("name", "words", "documents", "patterns", "vertical", "horizontal", "access", "tagged by")


class Command(base.Command):
    help = "List the corpora."

    def handle(self, *args: Any, **options: Any) -> None:
        corpora = list(visible_corpora(private=True))
        rows = [
            (
                corpus.name,
                *(f"{size:,}" for size in (corpus.net.text.words, corpus.net.text.document_count, corpus.net.patterns)),
                *(f"{threshold:g}" for threshold in (corpus.net.vertical, corpus.net.horizontal)),
                "public" if corpus.public else "private",
                corpus.net.text.tagger,
            )
            for corpus in corpora
        ]
        if not rows:
            print("There are no corpora yet. Try `stringnet build NAME PATH` or `stringnet library`.", file=sys.stderr)
            return
        widths = [max(map(len, column)) for column in zip(HEADINGS, *rows, strict=True)]
        for row in (HEADINGS, *rows):
            cells = (f"{cell:{align}{width}}" for cell, align, width in zip(row, "<>>>>><<", widths, strict=True))
            self.stdout.write("  ".join(cells).rstrip())
        for corpus in corpora:
            if lack := lack_of(corpus.net):
                advice = f" Run `stringnet upgrade {corpus.name}`." * (lack.remedy == "upgrade")
                self.stderr.write(f"{corpus.name} has no phrase slots. {lack.reason}{advice}", style_func=str)
