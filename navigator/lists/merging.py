"""Apply an edit to an item that may have changed since its form was drawn."""

import hashlib
import json
from typing import Any

from navigator.shared.parameters import Data

DESCRIPTIONS = {"label": 200, "meaning": 2000, "register": 100, "level": 100}
"""The fields of an item that its owner can rewrite, each with the most characters that it takes."""


def digest(content: Any) -> str:
    """A short hash, which names an example or a state of an item wherever it stands."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def example_name(example: Data) -> str:
    """The same whether or not it was saved with its year."""
    return digest({name: value for name, value in example.items() if name != "year"})


def version(entry: Data, section: int | None) -> str:
    return digest([entry["note"], entry["examples"], *filter(None, [*map(entry.get, DESCRIPTIONS), section])])


def merged_note(seen: str, typed: str, stored: str) -> str:
    """The typed note, without the lines that went since it was `seen`, and with those that came."""
    if typed == seen or stored == seen:
        return stored if typed == seen else typed
    before, ours, theirs = seen.split("\n"), typed.split("\n"), stored.split("\n")
    lines = [line for line in ours if line in theirs or line not in before or not line]
    return "\n".join(lines + [line for line in theirs if line not in before and line not in ours]).strip()
