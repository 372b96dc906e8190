"""Postgres advisory locks. They vanish with the process that holds them, however it ends."""

import contextlib
from collections.abc import Iterator
from enum import IntEnum

from django.db import Error, connection


class Lock(IntEnum):
    NET = 0x534E0101
    """Shared by whoever reads or builds a net; taken alone to delete it."""
    JOB = 0x534E0102
    """Held by the command that watches over a job."""
    SHARD = 0x534E0103
    """Held by the worker that runs a shard."""


@contextlib.contextmanager
def held(lock: Lock, number: int, *, shared: bool = False, wait: bool = True) -> Iterator[bool]:
    """Hold a lock. Yields False if it is taken and `wait` is off."""
    suffix = "_shared" if shared else ""
    arguments = [int(lock), number % 2**31]
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT pg_{'' if wait else 'try_'}advisory_lock{suffix}(%s, %s)", arguments)
        got = wait or cursor.fetchone()[0]
    try:
        yield got
    finally:
        if got:
            try:
                with connection.cursor() as cursor:
                    cursor.execute(f"SELECT pg_advisory_unlock{suffix}(%s, %s)", arguments)
            except Error:
                connection.close()  # which lets go of it too


def taken(lock: Lock) -> set[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT objid FROM pg_locks
            WHERE locktype = 'advisory' AND classid = %s AND objsubid = 2 AND granted
              AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            """,
            [int(lock)],
        )
        return {number for (number,) in cursor.fetchall()}
