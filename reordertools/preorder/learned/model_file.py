"""A learned preorderer's file: a zip archive of `model.json` and one raw float32 array for each weight."""

import math
from typing import Any, BinaryIO
from zipfile import ZipFile

import numpy as np

from reordertools.formats.archives import archive_bytes, open_archive
from reordertools.preorder.learned.features import Features
from reordertools.preorder.learned.model import Preorderer
from reordertools.preorder.learned.network import Shape
from reordertools.runtime.files import StrPath

FORMAT = "reordertools preorderer"
VERSION = 1
_LARGEST_MEMBER = 1 << 28
_MOST_LAYERS = 16


def preorderer_bytes(model: Preorderer) -> bytes:
    description = {
        "format": FORMAT,
        "version": VERSION,
        "input": "conllu" if model.needs_trees else "text",
        "shape": model.shape._asdict(),
        "networks": len(model.networks),
        "swap_cost": model.swap_cost,
        "features": model.features.names,
        "classes": model.features.classes,
    }
    arrays: dict[str, bytes] = {}
    for number, weights in enumerate(model.networks):
        arrays |= {f"{number}/{name}.float32": values.astype("<f4").tobytes() for name, values in weights.items()}
    return archive_bytes(description, arrays)


def load_preorderer(path: StrPath | BinaryIO) -> Preorderer:
    damaged = "this is not a model from reorder-learn, or it is damaged; copy it again, or learn it again"
    with open_archive(path, FORMAT, VERSION, damaged, _LARGEST_MEMBER) as (description, archive):
        return _read(description, archive)


def _read(description: Any, archive: ZipFile) -> Preorderer:
    shape = Shape(**description["shape"])
    uses_trees = {"text": False, "conllu": True}[description["input"]]
    features = Features(list(description["features"]), dict(description["classes"]), uses_trees)
    swap_cost = float(description["swap_cost"])
    if min(shape) < 1 or shape.layers > _MOST_LAYERS or shape.features != len(features.names) + 1:
        raise ValueError
    sizes = shape.sizes().items()
    networks = [
        {name: np.frombuffer(archive.read(f"{number}/{name}.float32"), "<f4").reshape(size) for name, size in sizes}
        for number in range(description["networks"])
    ]
    finite = (np.isfinite(values).all() for weights in networks for values in weights.values())
    if not networks or not math.isfinite(swap_cost) or not all(finite):
        raise ValueError
    return Preorderer(features, shape, networks, swap_cost)
