"""The web server: waitress, on loopback only."""

import errno
import socket
import sys

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver
from waitress.server import BaseWSGIServer, MultiSocketServer, create_server

from stringnet.errors import UserError

HOST = "127.0.0.1"
THREADS = 8


def bind(port: int) -> socket.socket:
    """Claim the port now, so that a taken one is reported before any slow work. Port 0 picks a free one."""
    if not 0 <= port <= 65535:
        raise UserError(f"There is no port {port}. Give --port a number from 1 to 65535, or 0 for any free port.")
    sock = socket.socket()
    # Each lets a restart take the port at once and keeps a second server out; on Windows the first does neither.
    if sys.platform == "win32":
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        sock.bind((HOST, port))
        sock.listen()
    except OSError as error:
        sock.close()
        problem = "is already in use" if error.errno == errno.EADDRINUSE else f"cannot be used: {error.strerror}"
        raise UserError(f"Port {port} {problem}. Choose another with --port, or --port 0 for any free one.") from error
    return sock


def address(sock: socket.socket) -> str:
    return f"http://{HOST}:{sock.getsockname()[1]}/"


def load_views() -> None:
    """Import every view, so that the first request does not wait and no two threads import them at once."""
    get_resolver().check()


def create(sock: socket.socket) -> BaseWSGIServer | MultiSocketServer:
    load_views()
    return create_server(
        get_wsgi_application(),
        sockets=[sock],
        threads=THREADS,
        ident="StringNet",
        max_request_header_size=2**20,  # an overlong query should get our message, not the server's
        asyncore_use_poll=True,  # select() fails once a process has over 1,024 files open
    )


def serve(sock: socket.socket, greeting: str = "") -> None:
    """Print the address and the greeting, and answer requests. Returns on KeyboardInterrupt."""
    server = create(sock)
    try:
        print(f"{address(sock)}\n{greeting}".strip(), flush=True)
        server.run()
    except KeyboardInterrupt:
        pass
    finally:
        server.close()
