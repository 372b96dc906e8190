"""Which requests are costly, and how much of the web server each kind may have."""

import re
from collections.abc import Callable
from urllib.parse import parse_qsl

from navigator.guards.declared import View, declared, declaring
from stringnet.box.questions import is_cql
from stringnet.site.web.lanes import Lane

LONG_TEXT_BYTES = 20_000  # some 3,000 words
LONG_QUERY = 300  # characters, which the search box checks as a text
MANY_ROWS = 500

TEXTS = Lane("texts", threads=2, waiting=30)
LONG_TEXTS = Lane("long texts", threads=1, waiting=1)
DOWNLOADS = Lane("downloads", threads=1, waiting=5, most_unsent=2**30)
COUNTS = Lane("counts", threads=2, waiting=30)
LANES = (TEXTS, LONG_TEXTS, DOWNLOADS, COUNTS)

_GAP = re.compile(r"…|\.\.\.")
_FILE_FORMATS = re.compile(r"csv|xlsx|spreadsheetml|text\s*/\s*\*", re.IGNORECASE)


def costly(lane: Lane) -> Callable[[View], View]:
    """Declares that a view works on a text (`TEXTS`), makes a file (`DOWNLOADS`), or reads a corpus (`COUNTS`)."""
    return declaring("lane", lane)


def lane_of(path: str, query: str, body_bytes: int, accept: str = "") -> Lane | None:
    """The lane of a costly request, or None. Any view is costly if it is asked for a file, many rows, CQL or a gap."""
    path = "/" + path.lstrip("/")  # as waitress passes it on
    parameters, lane = dict(parse_qsl(query)), declared(path, "lane")
    if lane is TEXTS and (body_bytes or "text" in parameters or "data" in parameters):
        return LONG_TEXTS if body_bytes + len(query) > LONG_TEXT_BYTES else TEXTS
    wants_file = path.startswith("/api/") and _FILE_FORMATS.search(f"{parameters.get('format')} {accept}")
    if lane is DOWNLOADS or wants_file or _is_many(parameters.get("limit", "")):
        return DOWNLOADS
    typed = parameters.get("q", "")
    if len(typed) > LONG_QUERY:
        return TEXTS
    has_gap = _GAP.search(parameters.get("key", "") + typed)
    is_query = "cql" in parameters or "steps" in parameters or is_cql(typed) or has_gap
    return COUNTS if lane is COUNTS or is_query else None


def _is_many(limit: str) -> bool:
    try:
        return float(limit) > MANY_ROWS
    except ValueError:
        return False
