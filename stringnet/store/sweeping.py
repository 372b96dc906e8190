"""Delete what no corpus and no running job refers to."""

from django.db import OperationalError, transaction
from psycopg2.errors import LockNotAvailable

from stringnet.store import cache, locks, scratch, tables
from stringnet.store.locks import Lock
from stringnet.store.models import Job, Net, Text


def sweep() -> bool:
    """Returns False if something is still being read, and was left for the next sweep."""
    unused = Net.objects.filter(corpus=None).exclude(jobs__state=Job.State.RUNNING)
    deleted = [_delete(net) for net in unused]
    cache.sweep()
    return all(deleted)


def _delete(net: Net) -> bool:
    with locks.held(Lock.NET, net.pk, wait=False) as ours:
        if not ours:
            return False
        try:
            with transaction.atomic():
                # Someone's long query on the SQL views must not hold up a build.
                tables.execute("SET LOCAL lock_timeout = '1s'")
                # Waits for a pruning job that is adding a net to this text.
                text = Text.objects.select_for_update().filter(pk=net.text_id).first()
                scratch.drop(net)
                tables.drop(net)
                net.delete()
                if text and not text.nets.exists():
                    tables.drop(text)
                    text.delete()
        except OperationalError as error:
            if not isinstance(error.__cause__, LockNotAvailable):
                raise
            return False
    return True
