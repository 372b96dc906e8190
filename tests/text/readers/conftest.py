import pytest

from stringnet.text.paragraphs import paragraphs
from stringnet.text.readers import Report, read


@pytest.fixture
def read_files(tmp_path):
    """Writes files, given by name as text or bytes, and reads their folder into documents and a report."""

    def read_files(files, **options):
        for name, content in files.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        report = Report()
        return list(read([tmp_path], report, **options)), report

    return read_files


@pytest.fixture
def sentences():
    """A tagged document's sentences as they would be shown."""

    def sentences(document):
        found = (sentence for paragraph in document.paragraphs for sentence in paragraph)
        return ["".join(" " * (not token.glued) + token.word for token in sentence).strip() for sentence in found]

    return sentences


@pytest.fixture
def read_one(read_files):
    """The paragraphs that the tagger would get from a file that is one document, and that document."""

    def read_one(content, name="file", **options):
        (document,), _ = read_files({name: content}, **options)
        return list(paragraphs(document.text)), document

    return read_one


@pytest.fixture
def refusal(read_files):
    """Why a file was skipped, while the one after it was read."""

    def refusal(content, name="file", **options):
        documents, report = read_files({name: content, "zz.txt": "Rain fell."}, **options)
        assert documents[-1].text == "Rain fell."
        assert report.bytes_read == report.bytes_total
        return "\n".join(reason for _, reason in report.skipped)

    return refusal
