"""The files that `reorder-learn` writes. Each is a zip archive with a `model.json`.

A learned model also has each weight as a raw little-endian float32 array, and likewise the scaling of any
encoder's vectors. A borrowed order has only the JSON, whose `pairs` are rows of the head's word class, the first
item's relation and tag, the second item's, and the count.
"""

import math
from collections.abc import Mapping
from typing import Any, BinaryIO
from zipfile import ZipFile

import numpy as np

from reordertools.base.errors import OptionError
from reordertools.base.io.output import write_file
from reordertools.base.io.streams import StrPath
from reordertools.base.storage.archives import archive_bytes, open_archive, require_archive_name
from reordertools.base.storage.versions import stored_factor
from reordertools.reorder.migrations import upgraded_preorderer
from .borrowed.model import BorrowedOrder, Label, Pair, Shares
from .learned.features import Features
from .learned.model import LearnedOrder
from .learned.network import Shape, as_stored, from_stored
from .source_model import SourceModel

NETWORK, BORROWED = "reordertools preorderer", "reordertools borrowed order"
VERSIONS = {NETWORK: 4, BORROWED: 1}
_LARGEST_COUNT = 1 << 53
_LARGEST_MEMBER = 1 << 28
_MOST_LAYERS = 16
_LARGEST_GAIN = 1000


def preorderer_bytes(model: LearnedOrder) -> bytes:
    """Write a model in the oldest version that holds it, so that earlier releases can read it too."""
    description = {
        "format": NETWORK,
        "version": 4 if model.vectors else 3 if model.factor is not None else 2 if model.shape.neighbour else 1,
        "input": "conllu" if model.needs_trees else "text",
        "shape": {name: size for name, size in model.shape._asdict().items() if size},
        "networks": len(model.networks),
        "swap_cost": model.swap_cost,
        "neighbour_gain": model.neighbour_gain,
        "features": model.features.names,
        "classes": model.features.classes,
        **({} if model.factor is None else {"factor": model.factor}),
    }
    arrays: dict[str, bytes] = {}
    if model.vectors:
        description["encoder"] = model.vectors.encoder.record._asdict()
        arrays["scaling.float32"] = model.vectors.scaling.astype("<f4").tobytes()
    for number, weights in enumerate(map(as_stored, model.networks)):
        arrays |= {f"{number}/{name}.float32": values.astype("<f4").tobytes() for name, values in weights.items()}
    return archive_bytes(description, arrays)


def borrowed_order_bytes(counts: Mapping[Pair, int]) -> bytes:
    rows = [[pair.head_class, *pair.first, *pair.second, count] for pair, count in sorted(counts.items())]
    return archive_bytes({"format": BORROWED, "version": VERSIONS[BORROWED], "pairs": rows}, {})


def save_source_model(model: SourceModel, file: StrPath | BinaryIO) -> None:
    if not isinstance(model, LearnedOrder | BorrowedOrder):
        raise OptionError(f"the {model.name} model has learned nothing to save; load it by its name")
    require_archive_name(file, "preorder.model")
    data = preorderer_bytes(model) if isinstance(model, LearnedOrder) else borrowed_order_bytes(model.shares.counts)
    write_file(file, data)


def load_source_model(path: StrPath | BinaryIO) -> SourceModel:
    damaged = "this is not a model from reorder-learn, or it is damaged; copy it again, or learn it again"
    with open_archive(path, VERSIONS, damaged, _LARGEST_MEMBER) as (description, archive):
        if description["format"] == BORROWED:
            return _read_borrowed_order(description["pairs"])
        return _read_network(upgraded_preorderer(description), archive, path)


def _read_borrowed_order(rows: Any) -> BorrowedOrder:
    counts = {}
    for *names, count in rows:
        if not all(isinstance(name, str) for name in names) or type(count) is not int or not 0 < count < _LARGEST_COUNT:
            raise ValueError
        head_class, first, first_tag, second, second_tag = names
        counts[Pair(head_class, Label(first, first_tag), Label(second, second_tag))] = count
    return BorrowedOrder(Shares(counts))


def _read_network(description: Any, archive: ZipFile, path: StrPath | BinaryIO) -> LearnedOrder:
    shape = Shape(**description["shape"])
    uses_trees = {"text": False, "conllu": True}[description["input"]]
    features = Features(list(description["features"]), dict(description["classes"]), uses_trees)
    swap_cost = float(description["swap_cost"])
    neighbour_gain = float(description["neighbour_gain"])
    if not 0 <= neighbour_gain <= _LARGEST_GAIN or shape.neighbour < 0:
        raise ValueError
    if min(shape._replace(neighbour=1, encoded=1)) < 1 or shape.layers > _MOST_LAYERS:
        raise ValueError
    if shape.features != len(features.names) + 1 or bool(shape.encoded) != (description["version"] > 3):
        raise ValueError
    sizes = shape.sizes().items()
    networks = [
        {name: np.frombuffer(archive.read(f"{number}/{name}.float32"), "<f4").reshape(size) for name, size in sizes}
        for number in range(description["networks"])
    ]
    finite = (np.isfinite(values).all() for weights in networks for values in weights.values())
    if not networks or not math.isfinite(swap_cost) or not all(finite):
        raise ValueError
    vectors = None
    if shape.encoded:
        from .learned.word_vectors import WordVectors

        vectors = WordVectors.read(description, archive, path, shape.encoded)
    networks = list(map(from_stored, networks))
    return LearnedOrder(features, shape, networks, swap_cost, neighbour_gain, stored_factor(description), vectors)
