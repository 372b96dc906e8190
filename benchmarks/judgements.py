"""Model-labelled judgements of real candidates for a page: whether a dictionary would print each as it stands."""

from collections import defaultdict
from pathlib import Path

from stringnet.net.loaded import LoadedNet
from stringnet.net.ranking.roles import ROLE, ROLES
from stringnet.net.search.families import Outlines

FILE = Path(__file__).with_name("judged_patterns.tsv")
_SEPARATOR = "|"


def read() -> dict[str, dict[str, int]]:
    """For each word its families by their `names`: 2 for a set phrase, 1 for one that could be printed, else 0."""
    found: dict[str, dict[str, int]] = defaultdict(dict)
    for line in FILE.read_text("utf-8").splitlines()[2:]:
        word, grade, families = line.split("\t")
        found[word] |= dict.fromkeys(families.split(_SEPARATOR), int(grade))
    return dict(found)


def names(net: LoadedNet, laid: Outlines) -> list[str]:
    """For each pattern its family's name in any corpus: lemmas and the roles of slots. `^` marks a particle."""
    return [
        " ".join(
            f"[{ROLES[-part]}]" if part < 0 else "^" * (role == ROLE["particle"]) + net.lexicon.spelling[part]
            for part, role in zip(parts, roles, strict=True)
            if part
        )
        for parts, roles in zip(laid.parts.tolist(), laid.roles.tolist(), strict=True)
    ]
