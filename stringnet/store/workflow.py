"""A job's way through its stages. All state is in the job and shard tables; a message only says "try this shard"."""

import contextlib
import logging
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import F
from django.utils import timezone

from stringnet.errors import UserError
from stringnet.store import feeding, locks, net_stages, text_stages
from stringnet.store.locks import Lock
from stringnet.store.models import Job, Net, Shard
from stringnet.store.shards import JobEndedError, add_shards, enqueue, hold_running
from stringnet.store.sweeping import sweep

READING = "read"
"""A command or a worker is still adding batches. Their shards belong to the next stage, and start at once."""
MAX_ATTEMPTS = 4

logger = logging.getLogger(__name__)


class Stage(NamedTuple):
    label: str
    plan: Callable[[Job, Net], list[Shard]]


STAGES = {
    READING: Stage("Reading", lambda job, net: []),
    "tag": Stage("Tagging", lambda job, net: []),
    "index": Stage("Indexing", lambda job, net: [Shard(step="index")]),
    "mine": Stage("Mining and pruning", net_stages.plan_mine),
    "link": Stage("Linking", net_stages.plan_link),
    "invert": Stage("Cross-indexing", net_stages.plan_invert),
    "publish": Stage("Publishing", lambda job, net: [Shard(step="publish")]),
}
STEPS: dict[str, Callable[..., Any]] = {
    "read": feeding.read_uploads,
    "compile": net_stages.compile_kernels,
    "tag": text_stages.tag,
    "index": text_stages.index,
    "background": net_stages.background,
    "mine": net_stages.mine,
    "pruning": net_stages.pruning,
    "link": net_stages.link,
    "invert": net_stages.invert,
    "catalogue": net_stages.catalogue,
    "publish": net_stages.publish,
}


def run_shard(number: int) -> None:
    with locks.held(Lock.SHARD, number, wait=False) as ours:
        waiting = Shard.objects.filter(pk=number, done=False, job__state=Job.State.RUNNING)
        shard = waiting.select_related("job__net__text").first() if ours else None
        if shard is None or shard.job.net is None:
            return
        with locks.held(Lock.NET, shard.job.net.pk, shared=True):
            _guarded(shard.job, lambda: _run(shard, shard.job, shard.job.net))
        advance(shard.job)
    if not Job.objects.filter(pk=shard.job.pk, state=Job.State.RUNNING).exists():
        sweep()


def _run(shard: Shard, job: Job, net: Net | None) -> None:
    if shard.attempts >= MAX_ATTEMPTS:
        raise UserError(f"A worker died {shard.attempts} times in the same task, perhaps for lack of memory.")
    Shard.objects.filter(pk=shard.pk).update(attempts=F("attempts") + 1)
    started = time.perf_counter()
    # Reading commits batch by batch, so that tagging can start.
    with contextlib.nullcontext() if shard.stage == READING else transaction.atomic():
        result = STEPS[shard.step](job, net, *shard.arguments)
        with transaction.atomic(savepoint=False):
            hold_running(job)
            Shard.objects.filter(pk=shard.pk).update(done=True, result=result, seconds=time.perf_counter() - started)
            if shard.stage == "publish":
                end(job, Job.State.DONE)


def advance(job: Job) -> None:
    """If all of the job's shards are done, start its next stage that has any."""
    _guarded(job, lambda: _advance(job.pk))


@transaction.atomic
def _advance(number: int) -> None:
    job = Job.objects.select_for_update(no_key=True).filter(pk=number, state=Job.State.RUNNING).first()
    if job is None or job.net is None or job.stage == READING or job.shards.filter(done=False).exists():
        return
    names = list(STAGES)
    for stage in names[names.index(job.stage) + 1 :]:
        if shards := STAGES[stage].plan(job, job.net):
            add_shards(job, stage, shards)
            Job.objects.filter(pk=number).update(stage=stage)
            return


def revive(job: Job) -> None:
    """Send again what may have been lost with a worker. A shard that was only waiting its turn still runs once."""
    running = locks.taken(Lock.SHARD)
    waiting = list(job.shards.filter(done=False).order_by("pk").values_list("pk", flat=True))
    enqueue(number for number in waiting if number not in running)
    if not waiting:
        advance(job)


def end(job: Job, state: Job.State, error: str = "") -> None:
    running = Job.objects.filter(pk=job.pk, net=job.net_id, state=Job.State.RUNNING)
    running.update(state=state, error=error, finished=timezone.now())


def _guarded(job: Job, work: Callable[[], None]) -> None:
    """Do a job's work, and turn an error into the job's failure."""
    try:
        work()
    except JobEndedError:
        pass
    except UserError as error:
        end(job, Job.State.FAILED, str(error))
    except Exception as error:
        if connection.connection is None or not connection.is_usable():
            raise  # the database went away; the shard is sent again once it is back
        logger.exception("Job %s failed.", job.pk)
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        end(job, Job.State.FAILED, f"The build failed: {cause}. The workers' log has the details.")
