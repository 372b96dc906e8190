"""What the benchmarks share: Django, the database and a table to print."""

import contextlib
import os
from collections.abc import Iterator, Sequence

import django

from stringnet.net.loaded import LoadedNet


def set_up() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "stringnet.site.settings")
    django.setup()


@contextlib.contextmanager
def opened(name: str) -> Iterator[LoadedNet]:
    set_up()
    from stringnet.site import services
    from stringnet.store.reading import open_corpus

    with services.database(), open_corpus(name, private=True) as corpus:
        yield corpus.net


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """As Markdown, ready for the docs."""
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    print(f"\n{title}\n\n" + "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines), flush=True)
