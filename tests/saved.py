"""Files as other programs save them, for the tests of the readers."""

import io
import tarfile
import zipfile

WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'


def _bytes(content):
    return content.encode() if isinstance(content, str) else content


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), _bytes(content), method)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def tarred(members, compression="", format=tarfile.PAX_FORMAT):
    """A member whose content is None is a link."""
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=f"w:{compression}", format=format) as archive:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            if content is None:
                info.type, info.linkname = tarfile.SYMTYPE, "elsewhere.txt"
            info.size = len(_bytes(content or ""))
            archive.addfile(info, io.BytesIO(_bytes(content or "")))
    return buffer.getvalue()


def word_parts(body, prologue=""):
    document = f"{prologue}<w:document {WORD}><w:body>{body}</w:body></w:document>"
    return {"[Content_Types].xml": "<Types/>", "word/document.xml": document}


def workbook(sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def workbook_parts(rows, strings="", prologue=""):
    """As Excel writes them, with the texts in a part of their own."""
    return {
        "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="A" r:id="1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="1" Type="x/worksheet" Target="sheet.xml"/>'
        '<Relationship Id="2" Type="x/sharedStrings" Target="/xl/strings.xml"/></Relationships>',
        "xl/sheet.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "xl/strings.xml": f"{prologue}<sst>{strings}</sst>",
    }


def book_parts(chapters, prologue=""):
    """An EPUB whose manifest lists the chapters backwards."""
    items = [f'<item id="c{n}" href="text/c%20{n}.xhtml" media-type="application/xhtml+xml"/>' for n in chapters]
    spine = "".join(f'<itemref idref="c{n}"/>' for n in chapters)
    return {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfile full-path="OPS/book.opf"/></container>',
        "OPS/book.opf": '<package xmlns:dc="dc"><dc:title>Tides</dc:title><dc:creator>Anonymous</dc:creator>'
        f'<item id="nav" href="nav.xhtml" properties="nav"/>{"".join(items[::-1])}'
        f'<spine><itemref idref="nav"/>{spine}</spine></package>',
        "OPS/nav.xhtml": "<html><body><p>Contents</p></body></html>",
        **{
            f"OPS/text/c {n}.xhtml": f'{prologue}<html><head><title/><script src="a"/></head><body>{body}</body></html>'
            for n, body in chapters.items()
        },
    }


def printed(pages, **encryption):
    """A PDF. Each page is a list of lines, each with its distance from the top in millimetres."""
    from fpdf import FPDF

    pdf = FPDF()
    pdf.set_font("Times", size=11)
    pdf.set_compression(False)
    for lines in pages:
        pdf.add_page()
        pdf.rect(5, 5, 200, 285)
        for top, text in lines:
            pdf.text(20, top, text)
    if encryption:
        pdf.set_encryption(owner_password="owner", **encryption)
    return bytes(pdf.output())
