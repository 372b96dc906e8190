"""Whether a corpus has the phrase layer: a full parse, noun phrases and phrasal patterns. If not, why not."""

from dataclasses import dataclass, replace
from typing import Literal

from stringnet.net.options import Options
from stringnet.store.models import Net, TaggedCorpus

_FIRST_FORMAT = 2
_FROM_FILES = "Build it from parsed files, such as CoNLL-U, or with a spaCy pipeline that has a parser."


@dataclass
class Lack:
    reason: str
    remedy: Literal["upgrade", "files", "parse"]
    """An upgrade; a new build from the same files; or one from a parse, which the corpus has never had."""


def lack_of(net: Net) -> Lack | None:
    """Why the net has no phrasal patterns; None if it has the layer."""
    text = net.text
    if text.tagset != "claws5" and "parse" not in text.relations:
        return Lack(f"It came without a parse, and the built-in parser knows only English. {_FROM_FILES}", "parse")
    if not predates_layer(text):
        return None if net.phrasal else Lack("It was built without phrasal patterns.", "upgrade")
    if text.tagset == "claws5" or text.model:
        return Lack("An earlier release built it.", "upgrade")
    return Lack(
        "An earlier release built it, and kept too little of its parse. Build it again from its files.", "files"
    )


def predates_layer(text: TaggedCorpus) -> bool:
    return text.format_version < _FIRST_FORMAT


def options_for_adding(net: Net) -> Options:
    """The net's own. Adding parses an older text, so the layer comes with it."""
    return replace(net.options, phrasal=net.phrasal or predates_layer(net.text))
