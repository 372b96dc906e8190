"""What the readers say about their work."""

from dataclasses import dataclass, field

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


class UnreadableError(UserError):
    """A file, or a line of one, cannot be read. The message is the reason, without the file's name."""
