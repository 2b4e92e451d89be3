"""A learned preorderer's file: a zip archive of `model.json` and one raw float32 array for each weight."""

import io
import json
import math
import os
import zipfile
import zlib

import numpy as np

from reordertools.errors import InputError
from reordertools.formats.versions import require_version
from reordertools.preorder.learned.features import Features
from reordertools.preorder.learned.model import Preorderer
from reordertools.preorder.learned.network import Shape
from reordertools.runtime.files import StrPath

FORMAT = "reordertools preorderer"
VERSION = 1
_DESCRIPTION = "model.json"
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
    members = {_DESCRIPTION: json.dumps(description, ensure_ascii=False).encode()}
    for number, weights in enumerate(model.networks):
        members |= {f"{number}/{name}.float32": values.astype("<f4").tobytes() for name, values in weights.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            # A bare ZipInfo has a fixed date, so equal models are equal files.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def load_preorderer(path: StrPath) -> Preorderer:
    name = os.fspath(path)
    try:
        with open(path, "rb") as file:
            data = file.read(_LARGEST_MEMBER)
    except OSError as error:
        raise InputError(name, None, f"cannot read the model: {error.strerror}; check the path") from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _read(name, archive)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, KeyError, TypeError, ValueError, RuntimeError):
        cause = "this is not a model from reorder-learn, or it is damaged; copy it again, or learn it again"
        raise InputError(name, None, cause) from None


def _read(name: str, archive: zipfile.ZipFile) -> Preorderer:
    if any(member.file_size > _LARGEST_MEMBER for member in archive.infolist()):
        raise ValueError
    description = json.loads(archive.read(_DESCRIPTION))
    require_version(name, description, FORMAT, VERSION)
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
