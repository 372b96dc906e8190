import sys

from navigator import warmup
from stringnet.cli.following import follow
from stringnet.cli.management.commands import serve
from stringnet.net.options import Options
from stringnet.store import jobs
from stringnet.store.custody import source_of
from stringnet.store.models import Corpus
from stringnet.text import demo
from stringnet.text.readers import Report

NAME = "demo"


class Command(serve.Command):
    help = "Build the corpus `demo` from the State of the Union messages, once, and then run the site."

    def prepare(self) -> None:
        if not Corpus.objects.filter(name=NAME).exists():
            print("Building the demo corpus. This happens only once.", file=sys.stderr)
            self.in_background(warmup.warm_up_without_corpus)
            report = Report()
            documents = demo.documents(report)
            job = jobs.draft(NAME, Options(), source=source_of(NAME, report.bytes_total))
            print(follow(job, documents, report), file=sys.stderr)
