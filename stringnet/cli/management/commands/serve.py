import logging
import threading
from argparse import ArgumentParser
from typing import Any

from django.db import connections

from stringnet.cli import base
from stringnet.site import server, services, workers

logger = logging.getLogger(__name__)


class Command(base.Command):
    help = "Run the site with its workers and database, until Ctrl-C."
    needs_database = False  # it is started below, once the port is ours

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000; 0 picks a free one")

    def handle(self, *args: Any, **options: Any) -> None:
        with server.bind(options["port"]) as sock, services.database(), workers.running():
            server.load_views()
            stopping = threading.Event()
            threading.Thread(target=_warm_up, args=[stopping], name="warm-up", daemon=True).start()
            try:
                self.prepare()
                server.serve(sock)
            finally:
                stopping.set()

    def prepare(self) -> None:
        """What a subclass does once the port is bound and the workers are started, before the site answers."""


def _warm_up(stopping: threading.Event) -> None:
    try:
        from navigator.warmup import warm_up

        warm_up()
    except Exception:
        if not stopping.is_set():  # the database goes away beneath a warm-up that is cut short
            logger.exception("The warm-up failed; first pages may be slow.")
    finally:
        connections.close_all()
