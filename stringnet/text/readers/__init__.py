"""Reads documents from files and folders. A format is one module with a `read(source)`, listed in `formats`."""

from collections.abc import Generator, Iterator, Sequence
from pathlib import Path

from stringnet.errors import UserError
from stringnet.text.documents import Document
from stringnet.text.readers import decoding, files, formats
from stringnet.text.readers.formats import FORMATS
from stringnet.text.readers.report import Report, UnreadableError
from stringnet.text.readers.source import Source

__all__ = ["FORMATS", "Report", "read"]

LISTED_REASONS = 10


def read(
    paths: Sequence[Path], report: Report, format: str | None = None, encoding: str | None = None, text_column: str = ""
) -> Generator[Document]:
    """The documents, one at a time.

    A missing path, or an unknown format or encoding, raises UserError here. The iterator raises it only when no
    document at all could be read; what it passes over is in `report`.
    """
    format = formats.named(format) if format else None
    encoding = encoding or None
    decoding.check_encoding(encoding)
    found = files.find(paths, report)
    if not found:
        raise _nothing_read(report)
    report.bytes_total += sum(file.size for file in found)
    return _read_files(found, report, format, encoding)


def _read_files(
    found: list[files.File], report: Report, format: str | None, encoding: str | None
) -> Generator[Document]:
    files_before = report.files
    for file in found:
        end = report.bytes_read + file.size

        def advance(count: int, end: int = end) -> None:
            report.bytes_read = min(report.bytes_read + count, end)

        source = Source(file.name, files.file_chunks(file.path, advance), encoding, report)
        yield from _read_source(source, report, format)
        report.bytes_read = end
    if report.files == files_before:
        raise _nothing_read(report)


def _read_source(source: Source, report: Report, format: str | None) -> Iterator[Document]:
    count = 0
    failure = None
    try:
        source.open()
        for document in formats.READERS[format or formats.detect(source)](source):
            report.files += count == 0
            count += 1
            yield document
    except UnreadableError as error:
        failure = str(error)

    if count:
        reasons = list(source.faults)
        if unlisted := source.fault_count - len(reasons):
            reasons.append(f"{unlisted:,} more bad lines")
        if failure:
            reasons.append(f"{failure}; the rest of the file, after its document {count:,}, was left out")
    else:
        nothing = "holds no words" if source.head.strip() else "an empty file"
        reasons = ["; ".join(filter(None, [*source.faults[:1], failure])) or nothing]
    report.skipped += [(source.name, reason) for reason in reasons]


def _nothing_read(report: Report) -> UserError:
    reasons = [f"{name}: {reason}" for name, reason in report.skipped[:LISTED_REASONS]]
    if len(report.skipped) > LISTED_REASONS:
        reasons.append(f"and {len(report.skipped) - LISTED_REASONS:,} more files")
    if not reasons:
        return UserError("Nothing could be read: no files were found. Hidden files are left out.")
    return UserError("\n  ".join(["Nothing could be read:", *reasons]))
