import io
import sys

import pytest

from stringnet.errors import UserError
from stringnet.text.readers.decoding import decode, read_text

TEXT = "“It’s late,” said Zoë — the café shut at nine.\nShe paid £5.\n"


def decoded(*chunks, encoding=None):
    notes = []
    return "".join(decode(iter(chunks), encoding, notes.append)), notes


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_unicode_needs_no_guess_wherever_the_chunks_end(encoding, line_end):
    data = TEXT.replace("\n", line_end).encode(encoding)
    for cut in range(4, len(data)):
        assert decoded(data[:cut], data[cut:]) == (TEXT, [])


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "cp1252"),
        (TEXT, "mac_roman"),
        (TEXT, "utf-16-le"),
        (TEXT, "utf-16-be"),
        ("One café.", "cp1252"),
        ("Wczoraj poszliśmy do sklepu, żeby kupić chleb i masło. Było już późno.", "cp1250"),
        ("Вчера мы ходили в магазин, чтобы купить хлеб и масло. Было уже поздно.", "cp1251"),
        ("昨天我们去商店买面包和黄油。时间已经很晚了，所以我们回家了。", "gbk"),
    ],
)
def test_other_encodings_are_guessed_with_a_note(text, encoding):
    found, notes = decoded(text.encode(encoding))
    assert (found, len(notes)) == (text, 1)


def test_the_first_accent_may_come_late():
    text, (note,) = decoded(b"plain ", b"still plain ", b"caf\xe9.")
    assert text == "plain still plain café."
    assert "Windows-1252" in note


def test_stray_bytes_do_not_spoil_utf8():
    assert decoded(TEXT.encode() + b"na\xefve")[0] == TEXT + "naïve"


def test_a_given_encoding_is_used_unless_the_file_has_a_mark():
    assert decoded(b"\xe8aj", encoding="cp1250") == ("čaj", [])
    assert decoded(TEXT.encode("utf-16"), encoding="cp1250") == (TEXT, [])
    with pytest.raises(UserError, match="line 3: not valid utf-8"):
        decoded(b"a\n", b"b\ncaf\xe9 au lait", encoding="utf-8")


def test_a_stray_nul_is_dropped():
    assert decoded(b"The rain\0 fell all day.")[0] == "The rain fell all day."


def test_read_text_takes_a_file_or_standard_input(tmp_path, monkeypatch):
    path = tmp_path / "a.txt"
    path.write_bytes(TEXT.encode("cp1252"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert read_text(path) == read_text(None) == TEXT


def test_read_text_names_what_it_cannot_read(tmp_path):
    (tmp_path / "a.bin").write_bytes(bytes(range(256)))
    for name, cause in [("a.bin", r"a\.bin: a binary file"), ("missing", "No such file"), ("", "cannot be opened")]:
        with pytest.raises(UserError, match=cause):
            read_text(tmp_path / name)
