"""Input past a limit is refused with its cause. Limits that would be slow to reach are lowered."""

import bz2
import gzip
import re
import zlib
from functools import reduce

import pytest
from saved import book_parts, printed, tarred, word_parts, workbook_parts, zipped

from stringnet.text.readers import limits

LAUGHS = '<!DOCTYPE a [<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]>'
SMALL = {"EXPANSION_BYTES": 100_000, "ARCHIVE_EXPANSION_BYTES": 200_000}
BOMB = "a " * 500_000
TABLE = "id,text\n" + "1,It rained.\n" * 300
CELL = '<c t="s"><v>0</v></c>'


def many(count, content=""):
    return {f"{number}.txt": content for number in range(count)}


def word(body, prologue=""):
    return zipped(word_parts(body, prologue))


def sheet(*parts):
    return zipped(workbook_parts(*parts))


def pdf_with(content):
    """The reader mends the offsets, which this breaks."""
    stream = zlib.compress(content)
    start = b"/Filter /FlateDecode /Length %d\n>>\nstream\n%b\nendstream" % (len(stream), stream)
    return re.sub(rb"(?s)/Length \d+\n>>\nstream.*?endstream", lambda _: start, printed([[(30, "Rain")]]), count=1)


CASES = {
    "gzip": (SMALL, lambda: gzip.compress(BOMB.encode()), "200 times its size"),
    "bzip2": (SMALL, lambda: bz2.compress(b"a" * 10**6), "200 times its size"),
    "zip member": (SMALL, lambda: zipped({"a": BOMB}), "200 times its size"),
    "zip members": (SMALL, lambda: zipped(many(20, BOMB[:99_000])), "200 times its size"),
    "zips in a zip": (SMALL, lambda: zipped(many(20, zipped(many(2, BOMB[:99_000])))), "200 times its size"),
    "tar": (SMALL, lambda: tarred({".hidden": BOMB}, "gz"), "200 times its size"),
    "total": ({"UNPACKED_BYTES": 10}, lambda: zipped(many(3, "Rain fell.")), "unpacks to over"),
    "copy": ({"COPY_BYTES": 10}, lambda: zipped({"a": zipped(many(1))}), "unpack it"),
    "nested zip": ({}, lambda: reduce(lambda data, _: zipped({"a": data}), range(5), "Rain"), "deeper than 4"),
    "nested gzip": ({}, lambda: reduce(lambda data, _: gzip.compress(data), range(9), b"Rain"), "deeper than 4"),
    "zip count": ({"ARCHIVE_MEMBERS": 5}, lambda: zipped(many(6)), "over 5 files"),
    "tar count": ({"ARCHIVE_MEMBERS": 5}, lambda: tarred(many(6)), "over 5 files"),
    "nested count": ({"ARCHIVE_MEMBERS": 5}, lambda: zipped(many(2, zipped(many(2)))), "over 5 files"),
    "zip directory": ({"ZIP_DIRECTORY_BYTES": 100}, lambda: zipped(many(9)), "list of files"),
    "tar header": ({}, lambda: tarred({"a" * 1_100_000: ""}), "header is longer"),
    "docx bomb": (SMALL, lambda: word(BOMB), "200 times its size"),
    "docx part": ({"PART_BYTES": 100}, lambda: word("<w:p/>" * 50), "its part word/document.xml is over"),
    "docx entities": ({}, lambda: word("&b;", LAUGHS), "XML entities"),
    "docx depth": ({}, lambda: word("<w:p>" * 300), "deeper than 200"),
    "docx tag": ({"PART_TAG_BYTES": 1000}, lambda: word(f'<w:p a="{BOMB}"/>'), "XML tag longer"),
    "docx paragraph": ({"LINE_CHARACTERS": 100}, lambda: word(f"<w:t>{BOMB[:200]}</w:t>"), "paragraph is longer"),
    "epub entities": ({}, lambda: zipped(book_parts({1: "&b;"}, LAUGHS)), "XML entities"),
    "epub items": ({"PACKAGE_ITEMS": 5}, lambda: zipped(book_parts(many(9))), "over 5 items"),
    "xlsx entities": ({}, lambda: sheet("", "<si><t>&b;</t></si>", LAUGHS), "XML entities"),
    "xlsx cell": ({"ROW_CHARACTERS": 50}, lambda: sheet("", f"<si><t>{BOMB[:99]}</t></si>"), "a cell of over"),
    "xlsx row": ({"ROW_CHARACTERS": 50}, lambda: sheet(f"<row><c><v>{BOMB[:99]}</v></c></row>"), "row 1: over"),
    "xlsx strings": ({"SHARED_STRINGS": 5}, lambda: sheet("", "<si/>" * 9), "5 different texts"),
    "xlsx columns": ({}, lambda: sheet('<row><c r="ZZZ1"><v>1</v></c></row>'), "16,384 columns"),
    "xlsx repeats": (SMALL, lambda: sheet(f"<row>{CELL * 99}</row>", f"<si><t>{BOMB[:9999]}</t></si>"), "200 times"),
    "csv cell": ({"ROW_CHARACTERS": 500}, lambda: TABLE + '2,"' + "a\n" * 300, "line 302: a row of"),
    "csv columns": ({}, lambda: TABLE + "," * 20_000, "16,384 columns"),
    "csv quotes": ({"ROW_CHARACTERS": 9999}, lambda: TABLE + 'a","b\n' * 99, "gave up"),
    "html size": ({"HTML_TAGS": 50}, lambda: "<html>" + "<p>a" * 99, "50 tags"),
    "html depth": ({}, lambda: "<html>" + "<div>" * 3000 + "a", "nested too deeply"),
    "html attributes": ({}, lambda: "<html><p " + "a=b " * 1001 + ">a", "1,000 attributes"),
    "subtitle": ({}, lambda: "00:01.000 --> 00:02.000\n" + "a\n" * 1001, "1,000 lines"),
    "pdf pages": ({"PDF_PAGES": 2}, lambda: printed([[]] * 3), "over 2 pages"),
    "pdf stream": ({}, lambda: pdf_with(b" " * 11_000_000), "past a limit of size"),
    "pdf time": ({"PDF_PAGE_SECONDS": -1}, lambda: printed([[]]), "takes longer"),
}


@pytest.mark.parametrize(("lowered", "make", "cause"), CASES.values(), ids=CASES)
def test_input_past_a_limit_is_refused(refusal, monkeypatch, lowered, make, cause):
    for name, value in lowered.items():
        monkeypatch.setattr(limits, name, value)
    assert cause in refusal(make())


@pytest.mark.parametrize("limit", ["SIDE_TABLE_BYTES", "SIDE_TABLE_CELLS"])
def test_a_side_table_has_limits(refusal, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    assert "a table of metadata" in refusal("file,level\nzz.txt,B1\n", "metadata.csv")


@pytest.mark.parametrize("name", ["a.txt", "a.md", "a.html"])
def test_a_text_on_one_long_line_is_read_whole(read_one, name):
    found, _ = read_one("The rain fell on the town. " * 20_000, name)
    assert sum(len(paragraph.split()) for paragraph in found) == 120_000
