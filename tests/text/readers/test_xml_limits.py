import pytest

from stringnet.errors import UserError
from stringnet.text.readers import limits

LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
WIDE = f'<!ENTITY e "{"a" * 900}">'
PADDING = "<!--" + "a" * 200_000 + "-->"  # keeps within Expat's own limit, which is a ratio


def xml(root, declarations, body):
    return f'<!DOCTYPE {root} [{declarations}]><{root}><w c5="NN1">Rain</w>{body}</{root}>'


@pytest.mark.parametrize("root", ["TEI", "bncDoc"])
@pytest.mark.parametrize(
    ("declarations", "body", "message"),
    [
        pytest.param(LAUGHS, "&e12;", "refers to another", id="nested entities"),
        pytest.param('<!ENTITY a "&#38;b;"><!ENTITY b "x">', "&a;", "refers to another", id="disguised"),
        pytest.param(f'<!ENTITY e "{"a" * 60_000}">', "", "has over 1,000 characters", id="long entity"),
        pytest.param(WIDE, PADDING + "<note>" + "&e;" * 9000, "entities add over", id="entity in text"),
        pytest.param(WIDE, PADDING + '<pb n="&e;"/>' * 9000, "entities add over", id="entity in attributes"),
        pytest.param('<!ATTLIST pb n CDATA "">' * 201, "", "over 200 attributes", id="declared attributes"),
        pytest.param("", "<hi>" * 201, "nested over 200 deep", id="depth"),
        pytest.param("", f'<pb n="{"1" * 1_100_000}"/>', "a tag, comment or DTD of over", id="long tag"),
        pytest.param("", "".join(f"<a{n}/>" for n in range(10_001)), "over 10,000 names", id="names"),
        pytest.param("", f"<teiHeader>{'a' * 1001}</teiHeader>", "a header of over", id="header"),
    ],
)
def test_past_a_limit(read_files, monkeypatch, root, declarations, body, message):
    monkeypatch.setattr(limits, "XML_HEADER_CHARACTERS", 1000)
    with pytest.raises(UserError, match=f"line 1: .*{message}"):
        read_files({"a.xml": xml(root, declarations, body)})


def test_plain_entities_are_read_and_no_other_file_is(read_files, tmp_path_factory):
    folder = tmp_path_factory.mktemp("outside")
    (folder / "a.txt").write_text("secret")
    (folder / "a.dtd").write_text('<!ENTITY theirs "secret">')
    text = f"""<!DOCTYPE TEI SYSTEM "{(folder / "a.dtd").as_uri()}" [
    <!ENTITY own "R&amp;D"> <!ENTITY file SYSTEM "{(folder / "a.txt").as_uri()}">
    <!ENTITY % more SYSTEM "{(folder / "a.dtd").as_uri()}"> %more;
    ]><TEI><text><p>&own; caf&eacute;&file;&theirs;<include href="{folder / "a.txt"}"/></p></text></TEI>"""
    (document,), report = read_files({"a.xml": text})
    assert document.text == "R&D café"
    assert [note.endswith("were left out") for note in report.notes] == [True, True]


def test_a_word_that_is_too_long_leaves_a_gap(read_files, sentences):
    (document,), report = read_files({"a.xml": xml("bncDoc", "", f'<w c5="NN1">{"a" * 501}</w><w c5="VVD">fell</w>')})
    assert sentences(document) == ["Rain […] fell"]
    assert "over 500 characters" in report.notes[0]
