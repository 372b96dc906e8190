"""The one ranker: boosted decision trees that give the log odds of a candidate being right."""

from functools import cache
from pathlib import Path

from stringnet.numeric.model_file import ModelFile

WEIGHTS = Path(__file__).with_name("ranker.npz")


@cache
def shipped() -> ModelFile:
    return ModelFile.read(WEIGHTS)
