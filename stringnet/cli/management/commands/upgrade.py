from argparse import ArgumentParser
from typing import Any

from stringnet.cli import base
from stringnet.cli.following import follow
from stringnet.store.jobs import lifecycle
from stringnet.store.jobs.job_lock import source_of
from stringnet.store.models import Job
from stringnet.store.phrase_layer import lack_of
from stringnet.store.reading import find_corpus
from stringnet.store.stages import upgrading


class Command(base.Command):
    help = "Give an older corpus phrase slots and all relations. It parses the stored text, and needs no files."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--force", action="store_true", help="parse and mine again even if it is up to date")

    def handle(self, *args: Any, **options: Any) -> str:
        corpus = find_corpus(options["name"], private=True)
        lack = lack_of(corpus.net)
        if lack is None and not options["force"]:
            return f"{corpus.name} is up to date."
        if lack and lack.remedy == "parse":
            return f"{corpus.name} has no phrase slots, and an upgrade would add nothing. {lack.reason}"
        source = source_of(corpus.net.text.uuid)
        return follow(lifecycle.draft(corpus.name, upgrading.options(corpus.net), kind=Job.Kind.UPGRADE, source=source))
