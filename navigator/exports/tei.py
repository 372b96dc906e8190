"""A draft in TEI Lex-0: an entry for each pattern, nested under its headword if it has one."""

from itertools import count, groupby

from lxml import etree
from lxml.builder import ElementMaker

from navigator.api.spreadsheet import for_xml
from navigator.exports.entries import Entry, Quotation, Sheet

_TEI = "http://www.tei-c.org/ns/1.0"
_XML = "{http://www.w3.org/XML/1998/namespace}"
E = ElementMaker(namespace=_TEI, nsmap={None: _TEI})


def write(sheet: Sheet) -> bytes:
    numbers = count(1)
    languages = list(dict.fromkeys(entry.language or "und" for entry in sheet.entries)) or ["und"]

    def entry(kind: str, language: str, form: str, *parts: etree._Element) -> etree._Element:
        attributes = {f"{_XML}id": f"entry.{next(numbers)}", f"{_XML}lang": language or "und", "type": kind}
        return E.entry(attributes, E.form({"type": "lemma"}, E.orth(for_xml(form))), *parts)

    def sense(one: Entry) -> etree._Element:
        counts = f"{one.frequency:,} times in {one.corpus}, {one.per_million:g} per million words"
        return E.sense(
            {f"{_XML}id": f"sense.{next(numbers)}"},
            E.usg({"type": "frequency"}, counts),
            *_filled("usg", textType=one.register, hint=one.level),
            *(E("def", for_xml(line)) for line in one.meaning.splitlines() if line),
            *(
                E.cit({"type": "example"}, E.quote(for_xml(example.sentence)), *_source(example))
                for example in one.examples
            ),
            *_filled("note", pattern=one.key, source=one.meaning_source),
            *([E.note(for_xml(one.note))] if one.note else []),
        )

    def phrase(kind: str, one: Entry) -> etree._Element:
        return entry(kind, one.language, one.label, *_filled("lbl", section=one.section), sense(one))

    entries = []
    for (headword, word_class), group in groupby(sheet.entries, lambda one: (one.headword, one.word_class)):
        own = list(group)
        if not (headword or sheet.headword):
            entries += [phrase("mainEntry", one) for one in own]
            continue
        grammar = [E.gramGrp(*_filled("gram", pos=word_class))] * bool(word_class)
        parts = [sense(one) if one.is_headword else phrase("relatedEntry", one) for one in own]
        form = next((one.label for one in own if one.is_headword), headword or sheet.title)
        entries.append(entry("mainEntry", own[0].language, form, *grammar, *parts))
    header = E.teiHeader(
        E.fileDesc(
            E.titleStmt(E.title(for_xml(sheet.title))),
            E.publicationStmt(
                E.publisher("Drafted with StringNet"),
                E.availability(E.licence("The examples are quoted under the terms of their corpus.")),
            ),
        ),
        E.profileDesc(E.langUsage(*(E.language({"ident": one, "role": "objectLanguage"}, one) for one in languages))),
    )
    body = E.body(*entries or [entry("mainEntry", languages[0], sheet.title)])
    root = E.TEI({"type": "lex-0"}, header, E.text(body))
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _filled(tag: str, **texts: str) -> list[etree._Element]:
    """An element of each type that has a text."""
    return [E(tag, {"type": kind}, for_xml(text)) for kind, text in texts.items() if text]


def _source(example: Quotation) -> list[etree._Element]:
    date = [E.date(str(example.year))] if example.year else []
    return [E.bibl(E.title(for_xml(example.source)), *date)] if example.source else []
