"""Record shards, and tell the workers of them."""

from collections.abc import Iterable

from celery import current_app
from django.db import transaction

from stringnet.store.models import Job, Shard


class JobEndedError(Exception):
    """Stops, and rolls back, the work for a job that ended meanwhile."""


def add_shards(job: Job, stage: str, shards: list[Shard]) -> None:
    for shard in shards:
        shard.job, shard.stage = job, stage
    Shard.objects.bulk_create(shards)
    transaction.on_commit(lambda: enqueue(shard.pk for shard in shards))


def enqueue(shards: Iterable[int]) -> None:
    for shard in shards:
        current_app.send_task("stringnet.run_shard", [shard], ignore_result=True)


def hold_running(job: Job) -> None:
    """Keep the job from ending until this transaction does. A retried job has another net, and is not the same."""
    if not Job.objects.select_for_update(no_key=True).filter(pk=job.pk, net=job.net_id, state=Job.State.RUNNING):
        raise JobEndedError
