from argparse import ArgumentParser
from dataclasses import fields
from pathlib import Path
from typing import Any

from stringnet.cli import base
from stringnet.cli.following import follow
from stringnet.net.options import Options
from stringnet.site import services
from stringnet.store import jobs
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
        parser.add_argument("--model", metavar="M", default="", help="an installed spaCy pipeline or its folder")
        parser.add_argument("--private", action="store_true", help="keep it off the site and the API")

    def handle(self, *args: Any, **options: Any) -> str:
        jobs.check_name(options["name"])
        limits = Options(**{field.name: options[field.name] for field in fields(Options)})
        report = Report()
        documents = read(options["paths"], report, options["format"], options["encoding"])
        # Workers run in another folder.
        model = options["model"]
        model = str(Path(model).resolve()) if model and Path(model).is_dir() else model
        with (
            services.database(),
            jobs.started(options["name"], limits, public=not options["private"], model=model) as job,
        ):
            return follow(job, documents, report)
