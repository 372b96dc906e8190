"""What a reader is told when a request cannot be answered."""

import logging
from typing import NamedTuple

from django.db import InterfaceError, OperationalError
from psycopg2.errors import QueryCanceled

from stringnet.errors import NotFoundError, UserError

STATEMENT_SECONDS = 10

logger = logging.getLogger(__name__)


class Problem(NamedTuple):
    status: int
    message: str


def describe_problem(error: Exception) -> Problem | None:
    """None for a bug."""
    if isinstance(error, UserError):
        return Problem(404 if isinstance(error, NotFoundError) else 400, str(error))
    if isinstance(error.__cause__, QueryCanceled):
        return Problem(503, f"The database took more than {STATEMENT_SECONDS} seconds, which is the limit. Try again.")
    if isinstance(error, OperationalError | InterfaceError):
        logger.warning("The database is out of reach: %s", error)
        return Problem(503, "The database cannot be reached just now. Try again in a moment.")
    return None
