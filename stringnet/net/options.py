"""The limits that decide which patterns are in a net."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from stringnet.corpus.grams import MAX_LENGTH
from stringnet.errors import UserError
from stringnet.numeric.compiled import anywhere

# Thresholds are compared as whole numbers of these parts, so that 4 of 5 is never "above" 0.8 by rounding.
SHARE_PARTS = 1_000_000
MAX_FREQUENCY = 1_000_000_000
PHRASAL_SLOTS = 1
"""Tags and classes that a phrasal pattern may have. With more, there would be as many as there are contiguous ones."""


def share_limit(threshold: float) -> int:
    return round(threshold * SHARE_PARTS)


@anywhere
def is_above(part: Any, whole: Any, limit: int) -> Any:
    """Whether `part` of `whole` occurrences is a share above a `share_limit`. Arrays must have 64 bits."""
    return part * SHARE_PARTS > limit * whole


@dataclass(frozen=True)
class Options:
    min_frequency: int = 5
    max_length: int = MAX_LENGTH
    function_floor: float = 5.0
    """Occurrences per million words that a pattern without a content word must reach."""
    vertical: float = 0.8
    horizontal: float = 0.8
    phrasal: bool = True
    """Whether patterns with a slot for a noun phrase are mined as well."""

    def __post_init__(self) -> None:
        if not 1 <= self.min_frequency <= MAX_FREQUENCY:
            raise UserError(f"The minimum frequency must be from 1 to {MAX_FREQUENCY:,}, not {self.min_frequency}.")
        if not 2 <= self.max_length <= MAX_LENGTH:
            raise UserError(f"The maximum length must be from 2 to {MAX_LENGTH}, not {self.max_length}.")
        if not 0 <= self.function_floor <= 1_000_000:
            raise UserError(f"The function floor must be from 0 to 1,000,000 per million, not {self.function_floor}.")
        for name, threshold in (("vertical", self.vertical), ("horizontal", self.horizontal)):
            if not 0 <= threshold <= 1:
                raise UserError(f"The {name} threshold must be from 0 to 1 (1 turns it off), not {threshold}.")

    def function_frequency(self, words: int) -> int:
        """How often a pattern without a content word must occur in a corpus of this size."""
        return max(self.min_frequency, math.ceil(Fraction(str(self.function_floor)) * words / 1_000_000))
