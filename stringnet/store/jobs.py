"""Start a job, feed it documents, and see how it is doing."""

import contextlib
import re
import time
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import NamedTuple

from django.db import IntegrityError, connection, transaction
from django.db.models import Q, Sum

from stringnet.errors import UserError
from stringnet.net import estimate
from stringnet.net.options import Options
from stringnet.store import batches, locks, models, scratch, space, tables, workflow
from stringnet.store.locks import Lock
from stringnet.store.models import Corpus, Job, Net, Shard, Text
from stringnet.store.reading import find_corpus
from stringnet.store.sweeping import sweep
from stringnet.store.text_stages import PRETAGGED
from stringnet.text.documents import Document
from stringnet.text.readers import Report

NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")
_SWEEP_SECONDS = 5
_BATCHES_A_CHECK = 20


class Progress(NamedTuple):
    stage: str
    done: float
    total: float


def check_name(name: str) -> None:
    if not NAME.fullmatch(name):
        raise UserError(
            f"{name[:80]!r} cannot name a corpus. Use up to 64 of the letters A to Z, digits, '.', '-' and '_', "
            "starting with a letter or digit."
        )


@contextlib.contextmanager
def started(name: str, options: Options, *, public: bool, model: str = "", text: Text | None = None) -> Iterator[Job]:
    """A running job, which prunes `text` again or else waits to be fed. Leaving early cancels it without a trace."""
    check_name(name)
    _cancel_abandoned(name)
    with contextlib.ExitStack() as stack:
        try:
            with transaction.atomic():
                job = Job.objects.create(name=name, public=public, model=model, stage="index" if text else "read")
                stack.enter_context(locks.held(Lock.JOB, job.pk))
                if text is None:
                    text = Text.objects.create()
                    tables.create(text)
                job.net = Net.objects.create(text=text, **asdict(options))
                job.save()
                tables.create(job.net)
                scratch.create(job.net)
        except IntegrityError:
            raise UserError(f"The corpus {name} is being built already. Wait for that to end, or stop it.") from None
        try:
            workflow.advance(job)
            yield job
        except BaseException:
            connection.close()  # an interrupt can leave it in the midst of a statement
            raise
        finally:
            workflow.end(job, Job.State.CANCELLED)
            _sweep_patiently()


def feed(job: Job, documents: Iterable[Document], report: Report) -> Iterator[None]:
    """Store documents and hand them to the taggers, yielding after each batch. The reader keeps `report` current."""
    net = job.net
    assert net is not None
    rows: list[models.Document] = []
    tagsets: dict[str, str] = {}
    characters = 0

    def recorded() -> Iterator[Document]:
        for number, document in enumerate(documents):
            if document.paragraphs is not None:
                tagsets.setdefault(document.tagset, document.name)
            if len(tagsets) > 1:
                raise UserError(
                    f"{' and '.join(tagsets.values())} use different tag sets. Build them as separate corpora."
                )
            fields = {"name": document.name, "title": document.title, "metadata": document.metadata}
            rows.append(models.Document(text=net.text, number=number, **fields))
            yield document

    for number, batch in enumerate(batches.cut(recorded())):
        models.Document.objects.bulk_create(rows, batch_size=1000)
        rows.clear()
        characters += batch.size
        if number % _BATCHES_A_CHECK == _BATCHES_A_CHECK - 1:
            # Compressed files and markup hide their size, so it is judged by what has been read of them.
            words = round(characters / batches.CHARACTERS_A_WORD * report.bytes_total / max(report.bytes_read, 1))
            space.check_space(estimate.patterns_from_words(words, net.options), words)
        shards = [] if number else [Shard(step="compile", weight=0)]
        if batch.raw:
            batches.put_raw(net, number, batch)
            shards.append(Shard(step="tag", arguments=[number], weight=batch.size))
        else:
            batches.put_tagged(net, number, batch.paragraphs, batch.openings)
        workflow.add_shards(job, "tag", shards)
        yield
    for tagset in tagsets:
        language = "en" if tagset == "claws5" else ""
        Text.objects.filter(pk=net.text_id).update(tagger=PRETAGGED, tagset=tagset, language=language)
    Text.objects.filter(pk=net.text_id).update(report=asdict(report))
    Job.objects.filter(pk=job.pk).update(stage="tag")
    workflow.advance(job)


def progress(job: Job) -> Progress | None:
    """How far the job's stage is; None once it has published. Raises if it ended otherwise."""
    job.refresh_from_db(fields=["state", "stage", "error"])
    if job.state == Job.State.DONE:
        return None
    if job.state != Job.State.RUNNING:
        raise UserError(job.error or f"The build of {job.name} was cancelled.")
    sums = job.shards.filter(stage=job.stage).aggregate(
        finished=Sum("weight", filter=Q(done=True), default=0), total=Sum("weight", default=0)
    )
    return Progress(job.stage, sums["finished"], sums["total"])


def remove(name: str) -> None:
    """Delete a corpus, and stop any build of it."""
    running = Job.objects.filter(name=name, state=Job.State.RUNNING).first() if NAME.fullmatch(name) else None
    if running:
        workflow.end(running, Job.State.CANCELLED)
    else:
        find_corpus(name, private=True)
    Corpus.objects.filter(name=name).delete()
    _sweep_patiently()
    Job.objects.filter(name=name, net=None).delete()


def _cancel_abandoned(name: str) -> None:
    """End a job of this name whose command was killed."""
    for job in Job.objects.filter(name=name, state=Job.State.RUNNING):
        with locks.held(Lock.JOB, job.pk, wait=False) as unwatched:
            if unwatched:
                workflow.end(job, Job.State.CANCELLED)


def _sweep_patiently() -> None:
    deadline = time.monotonic() + _SWEEP_SECONDS
    while not sweep() and time.monotonic() < deadline:
        time.sleep(0.1)
