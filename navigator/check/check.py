"""Check a text against the corpus, and give the evidence for each suggestion."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.utils.text import Truncator
from rest_framework import serializers

from navigator.shared.parameters import Parameters, WholeText, choice, parameter
from navigator.shared.quoting import quoted
from stringnet.check.options import SOURCES, STRICTNESS
from stringnet.check.resources import CHECKER
from stringnet.check.results import SupportedFinding, with_evidence
from stringnet.check.thresholds import thresholds
from stringnet.errors import UserError
from stringnet.store.reading import OpenCorpus
from stringnet.usage.results import Span

if TYPE_CHECKING:
    from stringnet.check.findings import Finding, Report

MAX_CHECKED = 100_000  # characters, or some 17,000 words
RULES_FILE = "rules.toml"
_QUOTED = 3


class Sources(serializers.CharField):
    def to_internal_value(self, data: Any) -> Any:
        names = data.replace(",", " ").split() if isinstance(data, str) else data
        if not isinstance(names, list) or not names or not all(name in SOURCES for name in names):
            raise serializers.ValidationError(f"Name one or more of: {', '.join(SOURCES)}.")
        return names


class CheckOptions(Parameters):
    strictness: str = choice(STRICTNESS, default="normal")
    only: list[str] | None = parameter(
        Sources(required=False, help_text=f"Sources of suggestions, parted by commas: {', '.join(SOURCES)}.")
    )


class CheckParameters(CheckOptions):
    text: str = parameter(
        WholeText(max_length=MAX_CHECKED, allow_blank=True, help_text="Plain text. It is not stored.")
    )


@dataclass
class CheckedText:
    findings: list[SupportedFinding]
    """In the order of the text. None overlaps another."""
    words: int
    checked: int
    """How many sentences were checked."""
    unchecked: list[Span]
    """The sentences that were not, since they are not English prose."""
    notes: list[str]


def check(corpus: OpenCorpus, parameters: CheckParameters) -> CheckedText:
    """What is unusual in an English text, with corrections and the corpus's evidence for them."""
    return check_text(corpus, parameters.text, parameters)


def check_text(corpus: OpenCorpus, text: str, options: CheckOptions) -> CheckedText:
    report = run_checker(corpus, text, options.strictness, options.only or SOURCES)
    unchecked = [Span(*span) for span in report.unchecked]
    notes = list(filter(None, [*report.notes, unchecked_note(text, unchecked, report.checked)]))
    return CheckedText(_supported(corpus, text, report.findings), report.words, report.checked, unchecked, notes)


def unchecked_note(text: str, unchecked: list[Span], checked: int) -> str:
    """Says which sentences of a text were left alone, and why. Empty if none was."""
    if not unchecked:
        return ""
    if not checked:
        return (
            "This text does not look like English prose, so it was not checked. "
            "It may be in another language, in capitals, code, or misspelt nearly throughout."
        )
    some = ", ".join(f"“{Truncator(text[one.start : one.end]).chars(50)}”" for one in unchecked[:_QUOTED])
    more = f" and {len(unchecked) - _QUOTED:,} more" * (len(unchecked) > _QUOTED)
    return f"What does not look like English prose was not checked: {some}{more}"


def findings_of(corpus: OpenCorpus, text: str) -> list[SupportedFinding]:
    """For the search box, which goes on without them where there is no checker."""
    try:
        return _supported(corpus, text, run_checker(corpus, text, "normal").findings)
    except UserError:
        return []  # the checker's own page says why


def run_checker(corpus: OpenCorpus, text: str, strictness: str, only: Collection[str] = SOURCES) -> "Report":
    return corpus.resources[CHECKER].check(text, only, settings.STRINGNET_HOME / RULES_FILE, thresholds(strictness))


def _supported(corpus: OpenCorpus, text: str, findings: Sequence["Finding"]) -> list[SupportedFinding]:
    return with_evidence(corpus.net, corpus.resources[CHECKER].evidence, text, findings, partial(quoted, corpus))
