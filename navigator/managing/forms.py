"""What the pages and the API take. A field that is left out keeps the value that it has."""

from importlib.metadata import entry_points
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from stringnet.errors import UserError
from stringnet.net.grams import MAX_LENGTH
from stringnet.net.options import MAX_FREQUENCY
from stringnet.text.readers import FORMATS
from stringnet.text.readers.decoding import check_encoding


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        if not data:
            raise forms.ValidationError("Choose at least one file.")
        return list(data)  # an empty one is for the report to mention


class Files(forms.Form):
    files = FilesField(  # type: ignore[assignment]
        help_text="Text, Word, PDF, HTML, EPUB, subtitles, tables or tagged files. For a folder, upload it as a zip."
    )


class Access(forms.Form):
    public = forms.BooleanField(
        required=False,
        label="Public",
        help_text="Anyone who can reach this site can search it and read its sentences. Otherwise only you and "
        "the site's administrators can.",
    )


class NewCorpus(Access, Files):
    name = forms.CharField(max_length=64, help_text="Part of its address: letters, digits, - and _.")
    replace = forms.BooleanField(
        required=False, label="Replace my corpus of this name", help_text="The old one stays until the new is ready."
    )
    field_order = ["name", "files", "public", "replace"]


def _threshold(kind: str, other: str) -> forms.FloatField:
    return forms.FloatField(
        required=False,
        min_value=0,
        max_value=1,
        label=f"{kind} threshold",
        help_text=f"A pattern goes when one {other} pattern has more than this share of it. 1 turns this off.",
    )


class Thresholds(forms.Form):
    vertical = _threshold("Vertical", "narrower")
    horizontal = _threshold("Horizontal", "longer")


class NetOptions(Thresholds):
    min_frequency = forms.IntegerField(
        required=False,
        min_value=1,
        max_value=MAX_FREQUENCY,
        label="Least frequency",
        help_text="How often a pattern must occur. Try 3 for under 100,000 words.",
    )
    max_length = forms.IntegerField(
        required=False, min_value=2, max_value=MAX_LENGTH, label="Greatest length", help_text="In words and slots."
    )
    function_floor = forms.FloatField(
        required=False,
        min_value=0,
        max_value=1_000_000,
        label="Function floor",
        help_text="Occurrences per million words for a pattern without a content word.",
    )
    field_order = ["min_frequency", "max_length", "function_floor"]


def _pipelines() -> list[tuple[str, str]]:
    """Installed ones only: loading a folder of the visitor's choice would run code."""
    return [("", "English, built in"), *((name, name) for name in sorted(entry_points(group="spacy_models").names))]


class ReadingOptions(forms.Form):
    format = forms.ChoiceField(required=False, choices=[("", "Detect for each file"), *((one, one) for one in FORMATS)])
    encoding = forms.CharField(required=False, max_length=40, help_text="Such as cp1252, if accents look wrong.")
    text_column = forms.CharField(required=False, max_length=100, help_text="Of a table, if the wrong one is read.")
    model = forms.ChoiceField(
        required=False, choices=_pipelines, label="Tagger", help_text="Tagged files keep their own tags."
    )
    keep_duplicates = forms.BooleanField(required=False, help_text="Count copied texts and boilerplate every time.")

    def clean_encoding(self) -> str:
        encoding: str = self.cleaned_data["encoding"]
        try:
            check_encoding(encoding or None)
        except UserError as error:
            raise forms.ValidationError(str(error)) from None
        return encoding


class Removal(forms.Form):
    confirm = forms.CharField(label="Type its name to confirm")
