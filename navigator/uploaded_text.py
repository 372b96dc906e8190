"""The text of one uploaded file, which is gone again when the request ends."""

import re
import tempfile
import threading
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from navigator.features.parameters import MAX_TEXT
from stringnet.errors import UserError
from stringnet.text import readers
from stringnet.text.documents import Document

MAX_FILE_BYTES = 10 * 2**20
_PATIENCE = 5  # seconds
_LISTED = 3
_turn = threading.Lock()  # anyone may upload, and a PDF can take long: the other threads stay free


def text_of(file: UploadedFile) -> tuple[str, list[str]]:
    """With notes on what was guessed or left out."""
    if (file.size or 0) > MAX_FILE_BYTES:
        raise UserError(f"The Reader takes a file of up to {MAX_FILE_BYTES // 2**20} MB.")
    if not _turn.acquire(timeout=_PATIENCE):
        raise UserError("The server is busy with another file. Try again in a moment, or paste the text.")
    try:
        with tempfile.TemporaryDirectory(dir=settings.CACHE_DIR) as folder:
            path = Path(folder, re.sub(r"[^\w .-]", "_", file.name or "")[-60:].strip(" .") or "text")
            with path.open("wb") as copy:
                copy.writelines(file.chunks())
            return _read(path)
    finally:
        _turn.release()


def _read(path: Path) -> tuple[str, list[str]]:
    report, text = readers.Report(), ""
    with closing(readers.read([path], report)) as documents:
        for document in documents:
            text += "\n\n" * bool(text) + _written(document).replace("\r\n", "\n").replace("\r", "\n").strip()
            if len(text) > MAX_TEXT:
                break
    notes = [*report.notes, *(f"{name}: left out: {reason}" for name, reason in report.skipped)][:_LISTED]
    if len(text) > MAX_TEXT:
        text = text[:MAX_TEXT].rsplit(maxsplit=1)[0]
        notes.append(f"Only the first {MAX_TEXT:,} characters of {path.name} are read.")
    return text, notes


def _written(document: Document) -> str:
    if document.paragraphs is None:
        return document.text or ""
    return "\n\n".join(
        "".join(" " * (not token.glued) + token.word for sentence in paragraph for token in sentence).strip()
        for paragraph in document.paragraphs
    )
