"""What the readers say about their work."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from stringnet.errors import UserError


@dataclass
class Report:
    """Filled in while the documents are read."""

    files: int = 0
    """How many gave at least one document."""
    skipped: list[tuple[str, str]] = field(default_factory=list)
    """A file's name, and why it or a part of it was left out."""
    notes: list[str] = field(default_factory=list)
    """What was guessed or changed, such as an encoding."""
    bytes_total: int = 0
    bytes_read: int = 0
    """Of `bytes_total`; both count bytes on disk."""

    def after(self, earlier: Mapping[str, Any]) -> "Report":
        """Joined to the stored report of the files that these are added to."""
        first = Report(**earlier)
        return Report(**{name: getattr(first, name) + value for name, value in vars(self).items()})


class UnreadableError(UserError):
    """A file, or a line of one, cannot be read. The message is the reason, without the file's name."""
