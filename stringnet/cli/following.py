"""Show a job's progress on stderr, and see to it that the job gets done."""

import contextlib
import sys
import time
from collections.abc import Iterator

from rich import progress as bars
from rich.console import Console

from stringnet.errors import UserError
from stringnet.site import home, workers
from stringnet.store import jobs, workflow
from stringnet.store.feeding import feed
from stringnet.store.models import Job
from stringnet.store.reading import find_corpus
from stringnet.store.shards import JobEndedError
from stringnet.text.documents import Document
from stringnet.text.readers import Report

_POLL_SECONDS = 0.1
_FIRST_REVIVAL_SECONDS = 5
_LOG_SECONDS = 10
_LISTED = 10


class Display:
    """A bar for each stage on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        self.console = Console(stderr=True, highlight=False)
        self.bars = bars.Progress(
            bars.TextColumn("{task.description:<18}"),
            bars.BarColumn(),
            bars.TaskProgressColumn(),
            bars.TimeRemainingColumn(compact=True, elapsed_when_finished=True),
            console=self.console,
            speed_estimate_period=3600,
            disable=not self.console.is_terminal,
        )
        self._stage, self._task = "", bars.TaskID(-1)
        self._logged = 0.0

    def show(self, progress: jobs.Progress) -> None:
        label = workflow.STAGES[progress.stage].label
        if progress.stage != self._stage:
            self.finish_stage()
            self._stage, self._task, self._logged = progress.stage, self.bars.add_task(label, total=1), 0
        part = min(progress.done / progress.total, 0.99) if progress.total else 0
        self.bars.update(self._task, completed=part)
        if self.bars.disable and time.monotonic() > self._logged + _LOG_SECONDS:
            left = self.bars.tasks[-1].time_remaining
            print(f"{label}: {part:.0%}" + (f", about {left:.0f} s left" if left else ""), file=sys.stderr, flush=True)
            self._logged = time.monotonic()

    def finish_stage(self) -> None:
        if self._stage:
            self.bars.update(self._task, completed=1)


def follow(job: Job, documents: Iterator[Document] | None = None, report: Report | None = None) -> str:
    """Feed the job if it is a build, and wait until it has published. Returns a line that says what it made."""
    started, display = time.monotonic(), Display()
    # Our own workers end before the job is cleared away, which they would otherwise hold up.
    with contextlib.ExitStack() as own_workers, display.bars:
        own = _ensure_workers(own_workers, own=False)
        if documents is not None and report is not None:
            with contextlib.suppress(JobEndedError):  # the reason comes with the next look at its progress
                for _ in feed(job, documents, report):
                    display.show(jobs.Progress(workflow.READING, report.bytes_read, report.bytes_total))
            workflow.advance(job)
        last, since, patience = None, time.monotonic(), _FIRST_REVIVAL_SECONDS
        while (progress := jobs.progress(job)) is not None:
            display.show(progress)
            if progress != last:
                last, since, patience = progress, time.monotonic(), _FIRST_REVIVAL_SECONDS
            elif time.monotonic() > since + patience:
                own = _ensure_workers(own_workers, own=own)
                workflow.revive(job)
                since, patience = time.monotonic(), min(2 * patience, 60)
            time.sleep(_POLL_SECONDS)
        display.finish_stage()
    if report is not None:
        _print_report(report)
    net = find_corpus(job.name, private=True).net
    if report is not None and (repeats := net.text.repeats).get("words"):
        print(
            f"Left out {repeats['words']:,} repeated words (duplicate documents: {repeats['copies']:,}; passages of "
            f"boilerplate: {repeats['boilerplate']:,}). The About page lists them; --keep-duplicates keeps them.",
            file=sys.stderr,
        )
    if not net.patterns:
        print(
            f"No pattern occurs {net.min_frequency} times in so little text. Add more, or lower --min-frequency.",
            file=sys.stderr,
        )
    sizes = {"pattern": net.patterns, "word": net.text.words, "document": net.text.document_count}
    patterns, words, texts = (f"{size:,} {noun}{'s' * (size != 1)}" for noun, size in sizes.items())
    return f"{job.name}: {patterns} from {words} in {texts}, in {time.monotonic() - started:.0f} s."


def _ensure_workers(stack: contextlib.ExitStack, *, own: bool) -> bool:
    """Start workers unless a server's or another command's are there. Returns whether we have our own."""
    if workers.alive():
        return own
    if own:
        raise UserError(f"The workers cannot start; see {home.log_file(home.locate(), 'workers')}.")
    stack.enter_context(workers.running())
    return True


def _print_report(report: Report) -> None:
    for lines in ([f"Skipped {name}: {reason}" for name, reason in report.skipped], report.notes):
        for line in lines[:_LISTED]:
            print(line, file=sys.stderr)
        if len(lines) > _LISTED:
            print(f"… and {len(lines) - _LISTED:,} more; the corpus's About page lists them all.", file=sys.stderr)
