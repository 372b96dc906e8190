import contextlib
import re
import sys
from argparse import ArgumentParser
from dataclasses import asdict, fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from stringnet.cli import base
from stringnet.cli.following import downloading, follow
from stringnet.net.options import Options
from stringnet.site import services
from stringnet.store.jobs import lifecycle
from stringnet.store.jobs.job_lock import source_of, source_of_files
from stringnet.store.models import Corpus, Job, Recipe
from stringnet.text.readers import FORMATS, Report, read
from stringnet.text.readers.containers.files import Stream
from stringnet.text.word_limit import parse_words
from stringnet.units import counted, rough_bytes

if TYPE_CHECKING:
    from stringnet.library.downloading import Downloader

_KEEP_PRIVATE = "To keep it private, press Ctrl-C and add --private."
_ADDRESS = re.compile("[a-z][a-z0-9+]+://", re.IGNORECASE)


class Command(base.Command):
    help = "Build a corpus's net from files, folders and addresses. It replaces a corpus of the same name once ready."
    needs_database = False  # it is started below, once the arguments have proved good

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("paths", metavar="PATH", nargs="+", help="files, folders, https://… or hf://datasets/…")
        for flag, metavar, meaning in (
            ("min-frequency", "N", "how often a pattern must occur"),
            ("max-length", "N", "the most grams in a pattern, from 2 to 8"),
            ("function-floor", "X", "occurrences per million words for a pattern without a content word"),
            ("vertical", "X", "prune when one narrower pattern has more than this share; 1 turns it off"),
            ("horizontal", "X", "prune when one longer pattern has more than this share; 1 turns it off"),
        ):
            default = getattr(Options, flag.replace("-", "_"))
            parser.add_argument(
                f"--{flag}",
                type=type(default),
                default=default,
                metavar=metavar,
                help=f"{meaning} (default: {default:g})",
            )
        parser.add_argument(
            "--no-phrasal", dest="phrasal", action="store_false", help="mine no patterns with a slot for a noun phrase"
        )
        parser.add_argument("--format", metavar="F", help=f"{', '.join(FORMATS)} (default: detected for each file)")
        parser.add_argument("--encoding", metavar="E", help="such as cp1252 (default: detected for each file)")
        parser.add_argument(
            "--text-column", metavar="C", help="the column or field of a table that holds the text (default: detected)"
        )
        parser.add_argument("--model", metavar="M", help="an installed spaCy pipeline or its folder")
        parser.add_argument("--keep-duplicates", action="store_true", help="count copies and boilerplate every time")
        parser.add_argument("--max-words", type=parse_words, metavar="N", help="read only so many, such as 10M")
        parser.add_argument("--private", action="store_true", help="show it to administrators only")
        parser.add_argument("--title", metavar="T", help="shown in place of its name")
        parser.add_argument("--description", metavar="D", help="what is in it, for its About page")

    def handle(self, *args: Any, **options: Any) -> str:
        if options["model"] and Path(options["model"]).is_dir():
            options["model"] = str(Path(options["model"]).resolve())  # workers run in another folder
        limits = Options(**{field.name: options[field.name] for field in fields(Options)})
        recipe = Recipe(**{field.name: options[field.name] for field in fields(Recipe) if options[field.name]})
        about = {name: options[name] for name in ("title", "description")}
        job = lifecycle.draft(options["name"], limits, recipe, public=not options["private"], **about)
        addresses = [path for path in dict.fromkeys(options["paths"]) if _ADDRESS.match(path)]
        paths = [Path(path) for path in options["paths"] if path not in addresses]
        job.source = source_of_files(paths)
        with downloading(job.name) if addresses else contextlib.nullcontext() as downloader:
            remote = _remote_files(job, addresses, downloader) if downloader else []
            report = Report()
            documents = read(paths, report, recipe.format, recipe.encoding, recipe.text_column, remote)
            with services.database():
                if job.public and Corpus.objects.filter(name=job.name, public=False).exists():
                    self.stderr.write(f"{job.name} is private, and this build makes it public. {_KEEP_PRIVATE}")
                return follow(job, documents, report, downloader)


def _remote_files(job: Job, addresses: list[str], downloader: "Downloader") -> list[Stream]:
    """The files at these addresses. The job gets their credits, and a source that changes when they do."""
    from stringnet.library.addresses import resolve  # the Hub's client is slow to load

    listings = [resolve(address, downloader) for address in addresses]
    for files, credit in listings:
        facts = [counted(len(files), "file"), rough_bytes(sum(file.size for file in files))]
        print(f"{credit.name}: {', '.join(filter(None, [*facts, credit.licence]))}.", file=sys.stderr, flush=True)
    found = {file.key: file for listing in listings for file in listing.files}
    job.credits = list(map(asdict, dict.fromkeys(listing.credit for listing in listings)))
    job.source = source_of(job.source, *found)
    return [Stream(file.name, file.size, partial(downloader.open, file)) for file in found.values()]
