import logging
import threading
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.db import connections

from navigator.accounts import credentials, users
from stringnet.cli import base
from stringnet.site import server, services, workers
from stringnet.store.watch import watching

logger = logging.getLogger(__name__)


class Command(base.Command):
    help = "Run the site with its workers and database, until Ctrl-C."
    needs_database = False  # it is started below, once the port is ours

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, metavar="N", help="default: 8000; 0 picks a free one")
        parser.add_argument(
            "--host", default=server.HOST, metavar="ADDRESS", help="default: 127.0.0.1; any other needs STRINGNET_URL"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with server.bind(options["port"], options["host"]) as sock, services.database(), workers.running(), watching():
            server.load_views()
            stopping = threading.Event()
            threading.Thread(target=_warm_up, args=[stopping], name="warm-up", daemon=True).start()
            try:
                self.prepare()
                server.serve(sock, _greeting(server.address(sock)))
            finally:
                stopping.set()

    def prepare(self) -> None:
        """What a subclass does once the port is bound and the workers are started, before the site answers."""


def _greeting(address: str) -> str:
    if not settings.SITE_URL:
        link = credentials.make_link(users.owner(), address, days=1)
        return f"To add your own texts, sign in with this link. It works once, within a day:\n{link}"
    # A server's output goes to logs, which are no place for a link that signs an administrator in.
    advice = "" if users.administrators() else " Make an administrator with `stringnet user add NAME --admin`."
    return f"Serving {settings.SITE_URL}/ through a proxy at {settings.TRUSTED_PROXY}.{advice}"


def _warm_up(stopping: threading.Event) -> None:
    try:
        from navigator.warmup import warm_up

        warm_up()
    except Exception:
        if not stopping.is_set():  # the database goes away beneath a warm-up that is cut short
            logger.exception("The warm-up failed; first pages may be slow.")
    finally:
        connections.close_all()
