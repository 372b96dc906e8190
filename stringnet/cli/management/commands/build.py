from argparse import ArgumentParser
from dataclasses import fields
from pathlib import Path
from typing import Any

from stringnet.cli import base
from stringnet.cli.following import follow
from stringnet.net.options import Options
from stringnet.site import services
from stringnet.store import jobs
from stringnet.store.custody import source_of_files
from stringnet.store.models import Recipe
from stringnet.text.readers import FORMATS, Report, read


class Command(base.Command):
    help = "Build a corpus's net from files and folders. A corpus of the same name is replaced once it is ready."
    needs_database = False  # it is started below, once the arguments have proved good

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("paths", metavar="PATH", nargs="+", type=Path, help="files or folders")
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
        parser.add_argument("--format", metavar="F", help=f"{', '.join(FORMATS)} (default: detected for each file)")
        parser.add_argument("--encoding", metavar="E", help="such as cp1252 (default: detected for each file)")
        parser.add_argument(
            "--text-column", metavar="C", help="the column or field of a table that holds the text (default: detected)"
        )
        parser.add_argument("--model", metavar="M", help="an installed spaCy pipeline or its folder")
        parser.add_argument("--keep-duplicates", action="store_true", help="count copies and boilerplate every time")
        parser.add_argument("--private", action="store_true", help="show it to administrators only")

    def handle(self, *args: Any, **options: Any) -> str:
        if options["model"] and Path(options["model"]).is_dir():
            options["model"] = str(Path(options["model"]).resolve())  # workers run in another folder
        limits = Options(**{field.name: options[field.name] for field in fields(Options)})
        recipe = Recipe(**{field.name: options[field.name] for field in fields(Recipe) if options[field.name]})
        job = jobs.draft(options["name"], limits, recipe, public=not options["private"])
        report = Report()
        documents = read(options["paths"], report, recipe.format, recipe.encoding, recipe.text_column)
        job.source = source_of_files(options["paths"])
        with services.database():
            return follow(job, documents, report)
