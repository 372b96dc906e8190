"""HTML, Markdown, EPUB and subtitles, and Project Gutenberg's books in them."""

import pytest
from saved import book_parts, zipped

STORY = [
    "The ferry left the harbour early on Monday, because a storm had been forecast for the afternoon and evening.",
    "Passengers who had come for the later crossing were given tea in the café, and a bed in the school hall.",
    "The company says that the timetable will be back to normal by the end of the week, if the weather holds.",
]
PAGE = f"""<!DOCTYPE html><html><head><title>Ferry | The Coast</title><meta property="og:title" content="Ferry">
<meta property="article:published_time" content="1999-03-01T08:00"><script>var a = "<p>code</p>";</script></head>
<body><div class="cookie-notice">We use cookies to improve this site. Accept them all to go on.</div>
<div id="top"><ul><li><a href="/">Home</a></li><li><a href="/n">News</a></li><li><a href="/s">Sport</a></li></ul></div>
<article><h1>Ferry leaves early</h1>{"".join(f"<p>{text}</p>" for text in STORY)}</article>
<div class="sidebar"><h3>Most read</h3><a href="/1">Ten things to do on a wet day at the coast</a></div>
<footer>All rights reserved. No part of this site may be copied without our leave.</footer></body></html>"""
BOOK = [
    "The Project Gutenberg eBook of Tides",
    "Title: Tides",
    "Author: Anonymous",
    "*** START OF THE PROJECT GUTENBERG EBOOK TIDES ***",
    "Produced by volunteers",
    *STORY,
    "End of Project Gutenberg's Tides",
    "*** END OF THE PROJECT GUTENBERG EBOOK TIDES ***",
    "Updated editions will replace the previous one.",
]


def test_a_page_loses_its_boilerplate(read_one):
    found, document = read_one(PAGE, "page.txt")
    assert found == ["Ferry leaves early", *STORY]
    assert (document.title, document.metadata) == ("Ferry", {"date": "1999-03-01"})


def test_a_bare_page_keeps_all_its_text(read_one):
    page = (
        "<h1>Rain</h1><p>It <b>f</b>ell\n on&nbsp;us<sup><a href='#n'>1</a></sup> &amp; &lt;script&gt;.<p hidden>No"
        "<ul><li>One<li>Two</ul><table><tr><td>A<td>B</table><pre><code>x = 1</code></pre></body>End."
    )
    assert read_one(page)[0] == ["Rain", "It fell on us & <script>.", "One", "Two", "A", "B", "End."]


@pytest.mark.parametrize(
    ("declared", "real"), [("koi8-r", "koi8-r"), ("windows-1251", "utf-8"), ("utf-8", "utf-16"), ("gb2312", "gbk")]
)
def test_a_declared_encoding_counts_unless_it_is_stale(read_files, declared, real):
    (document,), report = read_files({"a": f'<html><meta charset="{declared}"><p>Да.</p>'.encode(real)})
    assert (document.text, report.notes) == ("Да.", [])


@pytest.mark.parametrize("name", ["a.md", "a.txt"])
def test_markdown(read_one, name):
    text = (
        "---\nAuthor: 'Anonymous'\ntags: [a]\n---\n# The *rain*\n\nIt **fell** on [us](a.html),[^1]\nand `snake_case`."
        "\n\n```py\nx = 1\n\ny = 2\n```\n\n- One ![picture](a.png)\n- Two\n\n> Quoted &amp; so.\n\n| A | B |\n|-|-|\n"
        "\nThe ferry left\nSnow fell on the town all night\n"
    )
    found, document = read_one(text, name)
    assert found[:7] == ["The rain", "It fell on us, and snake_case.", "One", "Two", "Quoted & so.", "A", "B"]
    assert found[7:] == ["The ferry left", "Snow fell on the town all night"]
    assert (document.title, document.metadata) == ("The rain", {"author": "Anonymous"})


def test_markup_without_text_is_reported(refusal):
    assert refusal("```\nx = 1\n```\n", "a.md") == "holds no words"


def test_an_epub_is_read_in_the_order_of_its_spine(read_files):
    verse = '<p>Rain fell,<span class="lnum">10</span> and<a epub:type="noteref">a</a> fell.</p>'
    parts = book_parts({9: verse, 2: "<p>Snow fell.</p>", 5: ""})
    del parts["OPS/text/c 5.xhtml"]
    (document,), report = read_files({"a.zip": zipped(parts)})
    assert (document.title, document.metadata) == ("Tides", {"author": "Anonymous"})
    assert document.text == "Rain fell, and fell.\n\nSnow fell."
    assert report.skipped == [("a.zip", "chapter 3: OPS/text/c 5.xhtml is missing")]


def test_a_locked_epub_is_named(refusal):
    lock = '<encryption><CipherReference URI="OPS/text/c%201.xhtml"/></encryption>'
    assert "DRM" in refusal(zipped({**book_parts({1: "x"}), "META-INF/encryption.xml": lock}))


@pytest.mark.parametrize(
    "content",
    [
        "\r\n\r\n".join(BOOK).replace("EBOOK TIDES", "EBOOK\r\nTIDES"),
        "<html><body>" + "".join(f'<div>{text}<a href="a"></a></div>' for text in BOOK),
        zipped(book_parts({number: f"<p>{text}</p>" for number, text in enumerate(BOOK)})),
    ],
    ids=["text", "html", "epub"],
)
def test_gutenberg_header_and_licence_are_dropped(read_one, content):
    found, document = read_one(content)
    assert (found, document.title, document.metadata) == (STORY, "Tides", {"author": "Anonymous"})


def test_joined_books_and_a_mere_mention(read_files):
    mention = "Project Gutenberg began in 1971.\n\nTitle: none"
    documents, _ = read_files({"a": "\n\n".join(BOOK * 2), "b": mention})
    assert [d.text for d in documents] == ["\n\n".join(STORY * 2), mention]


SUBRIP = """1
00:00:01,000 --> 00:00:02,000
{\\an8}<i>We asked Mr.</i>

2
00:00:02,100 --> 00:00:03,000 X1:40
Speaker about the
ferry in...
3
00:00:03,100 --> 00:00:04,000
...1999 [door slams]

4
00:00:04,100 --> 00:00:05,000

5
00:00:09,000 --> 00:00:10,000
- Did it sail?
- CAPTAIN: Fog &amp; rain...

6
00:00:10,000 --> 00:00:11,000
...stopped it.
"""
WEBVTT = """WEBVTT - a title
Kind: captions

STYLE
::cue { color: red }

first
00:01.000 --> 00:02.000 align:start
<v Host>Did it
sail

NOTE not said

00:02.000 --> 00:03.000
<v Guest>It <b>did</b>.
"""
ROLLING = """WEBVTT

00:00:01.000 --> 00:00:02.000
\x20
the<00:00:01.500><c> ferry</c>

00:00:02.000 --> 00:00:02.010
the ferry
\x20

00:00:02.010 --> 00:00:03.000
the ferry
left<00:00:02.500><c> early</c>
"""


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (SUBRIP, ["We asked Mr. Speaker about the ferry in 1999", "Did it sail?", "Fog & rain stopped it."]),
        (WEBVTT, ["Did it sail", "It did."]),
        (ROLLING, ["the ferry left early"]),
    ],
    ids=["srt", "vtt", "rolling"],
)
def test_subtitles_give_what_is_said(read_one, text, said):
    assert read_one(text.replace("\n", "\r\n"), "a.txt")[0] == said
