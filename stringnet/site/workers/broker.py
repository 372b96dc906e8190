"""Kombu's SQLAlchemy transport on StringNet's own database, made cheap to poll."""

import json
import time
from queue import Empty
from typing import Any

import sqlalchemy
from kombu.transport import sqlalchemy as transport
from sqlalchemy.exc import IntegrityError, InterfaceError, OperationalError

from stringnet.site import services

# Kombu's own version takes four round trips through the ORM and keeps every consumed row.
TAKE = """
    DELETE FROM kombu_message WHERE id = (
        SELECT id FROM kombu_message WHERE queue_id = (SELECT id FROM kombu_queue WHERE name = %s)
        ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED
    ) RETURNING payload
"""
_BUSY_SECONDS = 5


class Channel(transport.Channel):
    def _engine_from_config(self) -> sqlalchemy.Engine:
        return sqlalchemy.create_engine("postgresql+psycopg2://", creator=services.connect, pool_pre_ping=True)

    def _get_or_create(self, queue: str) -> Any:
        self.session.rollback()  # gives up a connection that a restart of the database may have broken
        try:
            return super()._get_or_create(queue)
        except IntegrityError:  # another process declared it first
            self.session.rollback()
            return super()._get_or_create(queue)

    def _new_queue(self, queue: str, **options: Any) -> None:
        super()._new_queue(queue, **options)
        self.session.commit()  # Kombu leaves its look-up open, which would hold back VACUUM

    def _size(self, queue: str) -> int:
        size = int(super()._size(queue))
        self.session.commit()
        return size

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        engine, _ = self._open()
        with engine.begin() as connection:
            payload = connection.exec_driver_sql(TAKE, (queue,)).scalar()
        if payload is None:
            raise Empty
        return json.loads(payload)

    def close(self) -> None:
        super().close()
        if self._session is not None:
            self._session.close()


class Transport(transport.Transport):
    Channel = Channel
    connection_errors = (OperationalError, InterfaceError)  # type: ignore[assignment]

    _last_message = 0.0

    @property
    def polling_interval(self) -> float:  # type: ignore[override]
        """Short while a job is under way, whose stages wait for each other."""
        return 0.05 if time.monotonic() < self._last_message + _BUSY_SECONDS else 0.25

    def _deliver(self, message: Any, queue: str) -> None:
        self._last_message = time.monotonic()
        super()._deliver(message, queue)

    def establish_connection(self) -> Any:
        # Kombu's version connects to nothing and so never fails: Celery would retry a lost database without a pause.
        established = super().establish_connection()
        engine, _ = self.channels[-1]._open()
        engine.connect().close()
        return established
