"""Finds the files under some paths, and gives their bytes, unpacked."""

import gzip
import io
import lzma
import stat
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from stringnet.errors import UserError
from stringnet.text.readers import limits
from stringnet.text.readers.fields import one_line
from stringnet.text.readers.report import Report, UnreadableError

CHUNK_BYTES = 1 << 18
COMPRESSED_SUFFIXES = (".gz", ".xz")
# Hidden by macOS and Windows, though they start with no dot.
SYSTEM_NAMES = frozenset({"__macosx", "thumbs.db", "desktop.ini"})


class File(NamedTuple):
    path: Path
    name: str
    """Its path inside the folder that was given, else its bare name."""
    size: int


def find(paths: Sequence[Path], report: Report) -> list[File]:
    """Each file once, in the order given, and sorted within a folder."""
    found: list[File] = []
    seen: set[Path] = set()
    for root in map(Path, paths):
        check_exists(root)
        pending = [root]
        while pending:
            path = pending.pop()
            name = one_line((root.name or str(root)) if path == root else path.relative_to(root).as_posix())
            try:
                status = path.stat()
                # Links may lead to one file twice, or round in a circle.
                if (real := path.resolve()) in seen:
                    continue
                seen.add(real)
                if stat.S_ISDIR(status.st_mode):
                    pending += sorted(filter(_is_visible, path.iterdir()), reverse=True)
                elif stat.S_ISREG(status.st_mode) or path == root:
                    found.append(File(path, name, status.st_size))
                else:
                    report.skipped.append((name, "not a regular file"))
            except OSError as error:
                report.skipped.append((name, f"cannot be opened: {error.strerror}"))
    return found


def check_exists(path: Path) -> None:
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise UserError(f"No such file or folder: {one_line(str(path))}") from None
    except OSError as error:
        raise UserError(f"Cannot open {one_line(str(path))}: {error.strerror}") from None


def _is_visible(path: Path) -> bool:
    return not path.name.startswith(".") and path.name.lower() not in SYSTEM_NAMES


def file_chunks(path: Path, advance: Callable[[int], None] = lambda count: None) -> Iterator[bytes]:
    """`advance` is told of each run of bytes taken from the disk."""
    try:
        with path.open("rb") as stream:
            yield from stream_chunks(stream, advance)
    except OSError as error:
        raise UnreadableError(f"cannot be opened: {error.strerror}") from None


def stream_chunks(stream: io.BufferedIOBase, advance: Callable[[int], None] = lambda count: None) -> Iterator[bytes]:
    """Compression is known by its first bytes, since browsers unpack files and keep their names."""
    counted = _Counted(stream, advance)
    packed = io.BufferedReader(counted)
    unpacked: io.BufferedIOBase = packed
    start = packed.peek(6)
    if start.startswith(b"\x1f\x8b"):
        unpacked = gzip.GzipFile(fileobj=packed)
    elif start.startswith(b"\xfd7zXZ\x00"):
        unpacked = lzma.LZMAFile(packed)  # noqa: SIM115
    size = 0
    try:
        with unpacked:
            while chunk := unpacked.read(CHUNK_BYTES):
                size += len(chunk)
                if size > max(limits.EXPANSION_BYTES, limits.EXPANSION_RATIO * counted.count):
                    raise UnreadableError(f"unpacks to over {limits.EXPANSION_RATIO} times its size; unpack it first")
                yield chunk
    except (EOFError, gzip.BadGzipFile, zlib.error, lzma.LZMAError):
        raise UnreadableError("the compressed data is damaged or cut short") from None


class _Counted(io.RawIOBase):
    """Counts what is read, which works for a pipe as `tell` would not."""

    def __init__(self, stream: io.BufferedIOBase, advance: Callable[[int], None]) -> None:
        self.stream = stream
        self.advance = advance
        self.count = 0
        self.ended = False

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        # A terminal would wait for more if it were asked again after its end.
        count = 0 if self.ended else self.stream.readinto1(buffer)
        self.ended = count == 0
        self.count += count
        self.advance(count)
        return count
