import pytest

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
