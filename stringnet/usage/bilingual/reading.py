"""Read a word list: a table with a word and its English, definition or level in each row, or CC-CEDICT's format."""

import csv
import html
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import IO

from stringnet.lexicon.wordnet import wordnet
from stringnet.text.readers import decoding
from stringnet.text.readers.containers import files, streams
from stringnet.text.readers.fields import quoted
from stringnet.text.readers.report import UnreadableError
from stringnet.usage.bilingual import headings, kinds
from stringnet.usage.bilingual.glosses import renderings, without_asides
from stringnet.usage.bilingual.spelling import MAX_HEADWORD, tidied

MAX_BYTES = 32 * 2**20
"""The most that a file may hold when it is unpacked."""
MAX_LINES = 1_000_000
MAX_WORDS = 500_000
MAX_RENDERINGS = 40
"""How many renderings of one word are kept, from the first on."""
MAX_LINE = 10_000

_CEDICT = re.compile(r"(\S+) +(\S+) +\[\[?[^\]]*\]\]? *(?:\{[^}]*\} *)?/(.+)/\s*")
_SEPARATORS = "\t;,|"
_MAYBE_MARKUP = re.compile(r"[<&*\x1b]")
_HTML_BREAK = re.compile(r"<(?:br ?/?|/div|/li)>", re.IGNORECASE)
_EMPHASIS = re.compile(r"</?(?:b|i|u|em|strong)>|\*\*|\x1b\[[0-9;]*m", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w{1,8};")
_FORMS = "Each line needs a word, a tab and its English, or the form of CC-CEDICT, “雨 雨 [yu3] /rain/”"
_SAMPLE = 200
_LEAST_ENGLISH = 0.3  # of a column's cells

# The number of a line, its headwords and their English.
Row = tuple[int, list[str], str]


@dataclass
class WordList:
    kind: str = kinds.TRANSLATIONS
    words: dict[str, list[str]] = field(default_factory=dict)
    """Each tidied headword with its renderings, in the file's order."""
    notes: list[str] = field(default_factory=list)
    """What was guessed, and what was left out."""

    def add(self, word: str, said: list[str]) -> None:
        self.words[word] = list(dict.fromkeys(self.words.get(word, []) + said))[:MAX_RENDERINGS]
        if len(self.words) > MAX_WORDS:
            raise UnreadableError(f"it has more than {MAX_WORDS:,} words, which is the limit")

    def leave_out(self, lines: list[int], reason: str) -> None:
        if lines:
            some, plural = ", ".join(map(str, lines[:5])) + ", …" * (len(lines) > 5), "s" * (len(lines) > 1)
            self.notes.append(f"left out {len(lines):,} line{plural} {reason} (line{plural} {some})")


def read_word_list(file: IO[bytes], encoding: str | None = None, kind: str = "") -> WordList:
    """The words of a file, which may be compressed. Raises UnreadableError if it is no word list, or too large."""
    decoding.check_encoding(encoding)
    found = WordList()
    text = "".join(decoding.decode(_unpacked(file), encoding, found.notes.append))
    if text.count("\n") > MAX_LINES:
        raise UnreadableError(f"it has more than {MAX_LINES:,} lines, which is the limit")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' "' + _SEPARATORS)]
    lines = [(number, line) for number, line in lines if not re.match(r'\s*"?#(?![\t;,])', line)]
    if not lines:
        raise UnreadableError(f"it is empty. {_FORMS}")
    for number, line in lines:
        if len(line) > MAX_LINE:
            raise UnreadableError(f"line {number:,} has {len(line):,} characters; the limit is {MAX_LINE:,}")
    is_cedict = 2 * sum(bool(_CEDICT.fullmatch(line.strip())) for _, line in lines[:_SAMPLE]) > len(lines[:_SAMPLE])
    if is_cedict:
        _collect(_cedict_rows(lines), found)
    else:
        lines = lines[1:] if re.fullmatch(r"sep=.", lines[0][1].strip(" ")) else lines  # Excel's
        rows = _cells(lines, separator := _separator(lines))
        found.kind = kind or kinds.kind_of(rows)
        if found.kind == kinds.TRANSLATIONS:
            _collect(_table_rows(rows, separator, found.notes.append), found)
        else:
            _collect_own(
                kinds.levels(rows) if found.kind == kinds.LEVELS else kinds.definitions(rows, separator), found
            )
    found.notes = list(dict.fromkeys(note[0].upper() + note[1:] + "." for note in found.notes))
    return found


def _collect(rows: Iterator[Row], found: WordList) -> None:
    malformed, without_english = [], []
    for number, headwords, gloss in rows:
        headwords = [word for word in dict.fromkeys(map(tidied, headwords)) if 0 < len(word) <= MAX_HEADWORD]
        if not headwords or not gloss.strip():
            malformed.append(number)
        elif not (english := renderings(gloss)):
            without_english.append(number)
        else:
            for word in headwords:
                found.add(word, english)
    if not found.words:
        raise UnreadableError(f"no line has a word with its English. {_FORMS}")
    found.leave_out(malformed, f"without both a word, of up to {MAX_HEADWORD} characters, and its English")
    found.leave_out(without_english, "with only a remark or an explanation for English")


def _collect_own(rows: Iterator[tuple[int, list[str], list[str]]], found: WordList) -> None:
    malformed, what = [], found.kind.removesuffix("s")
    for number, words, said in rows:
        malformed += [number] * (not (words and said))
        for word in words if said else ():
            found.add(word, said)
    if not found.words:
        raise UnreadableError(f"no line has a word with its {what}")
    found.leave_out(malformed, f"without both a word, of up to {MAX_HEADWORD} characters, and its {what}")


def _unpacked(file: IO[bytes]) -> Iterator[bytes]:
    start, chunks = streams.peek(streams.chunks_of(file))
    if start.startswith(b"PK\x03\x04"):
        chunks = _only_member(b"".join(_bounded(chunks)))
    elif streams.is_compressed(start):
        chunks = streams.unpacked(chunks)
    return _bounded(chunks)


def _bounded(chunks: Iterator[bytes]) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        if (size := size + len(chunk)) > MAX_BYTES:
            raise UnreadableError(f"it holds more than {MAX_BYTES // 2**20} MB, which is the limit")
        yield chunk


def _only_member(packed: bytes) -> Iterator[bytes]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(packed))
        members = [one for one in archive.infolist() if all(map(files.is_visible, one.filename.split("/")))]
        members = [one for one in members if not one.is_dir()]
        if len(members) != 1:
            raise UnreadableError("it is a workbook or a zip of several files. Save the list alone, as TSV or CSV")
        return streams.chunks_of(archive.open(members[0]))
    except (zipfile.BadZipFile, RuntimeError, ValueError, OSError):
        raise UnreadableError("the zip archive is damaged or has a password") from None


def _cedict_rows(lines: list[tuple[int, str]]) -> Iterator[Row]:
    for number, line in lines:
        entry = _CEDICT.fullmatch(line.strip())
        yield (number, [entry[1], entry[2]], entry[3]) if entry else (number, [], "")


def _table_rows(rows: list[tuple[int, list[str]]], separator: str, note: Callable[[str], None]) -> Iterator[Row]:
    heading = headings.heading_row([cells for _, cells in rows[:_SAMPLE]])
    body = rows if heading is None else rows[heading + 1 :]
    titles = [] if heading is None else rows[heading][1]
    own, english = _columns([cells for _, cells in body[:: len(body) // _SAMPLE + 1]], titles)
    if heading is None:
        first = next((place for place, (_, cells) in enumerate(rows) if len(cells) > max(own, english)), 0)
        if len(cells := rows[first][1]) > max(own, english) and headings.heads_columns(cells[own], cells[english]):
            heading, titles, body = first, cells, rows[first + 1 :]
    if heading is not None:
        shown = quoted(", ".join(filter(None, titles)))
        note(
            f"took line {rows[heading][0]:,}, {shown}, for headings" + ", and left out what is above it" * (heading > 0)
        )
        # Lists that were joined have theirs again.
        rows = [(number, cells) for number, cells in body if cells != titles]
    width = max(len(titles), 2)
    if (own, english) != (0, 1) or any(any(cells[2:]) for _, cells in rows[:_SAMPLE]):
        note(f"read column {own + 1} as the first language, and column {english + 1} as English")
    for number, cells in rows:
        cells += [""] * (max(own, english) + 1 - len(cells))
        # In a list typed with commas, those between the renderings have no quotation marks around them.
        gloss = ";".join(cells[english:]) if english == width - 1 and separator != "\t" else cells[english]
        yield number, re.split(r"[;,/|，；、]", without_asides(cells[own])), gloss


def _separator(lines: list[tuple[int, str]]) -> str:
    """A tab if most lines have one, else the mark that mostly comes first, since others may part renderings."""
    sample = [re.sub(r'"[^"]*"', "x", line.strip(" ")) for _, line in lines[:_SAMPLE]]
    if 2 * sum("\t" in line.strip() for line in sample) >= len(sample) > 0:
        return "\t"
    firsts = [mark[0] for line in sample if (mark := re.search("[;,|]", line))]
    if 2 * len(firsts) < len(sample) or not firsts:
        number, line = next(((number, line) for number, line in lines if "\t" not in line.strip()), (1, ""))
        raise UnreadableError(f"line {number:,}, {quoted(line)}, has only one column. {_FORMS}")
    return max(_SEPARATORS, key=firsts.count)


def _cells(lines: list[tuple[int, str]], separator: str) -> list[tuple[int, list[str]]]:
    """Each row's line number and cells. A quoted cell may hold line breaks; a stray quotation mark is only text."""
    reader = csv.reader((f"{line}\n" for _, line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    rows, read = [], 0
    try:
        for cells in reader:
            if reader.line_num > read + 1 and any(separator in cell for cell in cells if "\n" in cell):
                raise csv.Error  # two stray marks would swallow the rows between them
            rows.append((lines[read][0], cells))
            read = reader.line_num
    except csv.Error:
        rows += [(number, _split(line, separator)) for number, line in lines[read:]]
    return [(number, [_plain(cell) for cell in cells]) for number, cells in rows]


def _plain(cell: str) -> str:
    """The cell without the markup that programs for flash cards and notes leave in."""
    if not _MAYBE_MARKUP.search(cell):
        return cell.strip()
    cell = _EMPHASIS.sub("", _HTML_BREAK.sub("\n", cell))
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), cell).strip()


def _split(line: str, separator: str) -> list[str]:
    if line.count('"') % 2:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _columns(rows: list[list[str]], titles: list[str]) -> tuple[int, int]:
    """The places of the first-language column and the English one, which is known by its heading or its words."""
    width = max(map(len, rows), default=0)
    columns = [[cells[place] for cells in rows if place < len(cells) and cells[place]] for place in range(width)]
    wordy = [
        place
        for place, cells in enumerate(columns)
        if 2 * sum(any(map(str.isalpha, cell)) for cell in cells) >= len(rows)
        and 3 * len(set(cells)) > len(cells)  # not a part of speech, or a lesson
        and not (place < len(titles) and headings.label_of(titles[place]) is headings.Label.OTHER)
    ]
    if len(wordy) < 2:
        raise UnreadableError(f"it does not have two columns of words. {_FORMS}")
    english = headings.english_column(titles)
    if english is None:
        shares = {place: _english_share(columns[place]) for place in wordy}
        # The second is the usual place, and another must be clearly more English.
        english = max(wordy, key=lambda place: shares[place] + 0.15 * (place == wordy[1]))
        if shares[english] < _LEAST_ENGLISH:
            raise UnreadableError('no column looks like English. If one is, put "English" above it, in a first line')
    return next(place for place in wordy if place != english), english


def _english_share(cells: list[str]) -> float:
    words = [{word for rendering in renderings(cell) for word in rendering.split()[-2:]} for cell in cells]
    return sum(any(len(word) > 2 and wordnet().knows(word) for word in some) for some in words) / len(cells)
