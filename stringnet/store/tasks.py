"""The Celery tasks."""

from celery import shared_task

from stringnet.store import workflow


@shared_task(name="stringnet.run_shard")
def run_shard(number: int) -> None:
    workflow.run_shard(number)
