"""LightGBM's trees as a model file, which `stringnet/numeric/trees.py` reads without it."""

from pathlib import Path
from typing import Any

import lightgbm
import numpy as np

from stringnet.numeric.model_file import Manifest, ModelFile
from stringnet.numeric.trees import Trees


def as_model(booster: lightgbm.Booster, path: Path, data: str, command: str) -> ModelFile:
    nodes: list[list[Any]] = []
    leaves: list[float] = []

    def add(node: dict[str, Any]) -> int:
        if "leaf_value" in node:
            leaves.append(node["leaf_value"])
            return -len(leaves)
        by_category = node["decision_type"] == "=="
        threshold = 0 if by_category else min(node["threshold"], 1e30)
        categories = sum(1 << int(value) for value in node["threshold"].split("||")) if by_category else 0
        missing_left = node["default_left"] if node["missing_type"] == "NaN" else threshold >= 0
        nodes.append(row := [node["split_feature"], threshold, np.uint64(categories).astype(np.int64), missing_left])
        number = len(nodes) - 1
        row += [add(node["left_child"]), add(node["right_child"])]
        return number

    roots = [add(tree["tree_structure"]) for tree in booster.dump_model()["tree_info"]]
    types = (np.uint8, np.float32, np.int64, np.bool_, np.int32, np.int32)
    columns = map(np.array, zip(*nodes, strict=True), types)
    trees = Trees._make([*columns, np.array(roots, np.int32), np.array(leaves, np.float32)])
    return ModelFile(path, Manifest(booster.feature_name(), data, command), trees._asdict())
