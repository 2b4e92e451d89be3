"""The aligner's file: its stems, and the last round's counts of pairs and of jumps.

It is a zip archive. `model.json` has each language's stems with their token counts. Each row of `pairs` is a source
stem, a target stem and a count, as little-endian uint32, uint32 and float32. Each direction's jumps are float32, and
so are the means and the maps of an encoder's vectors. `trained_pairs.uint64` has a hash of each training pair.
"""

from typing import Any, BinaryIO
from zipfile import ZipFile

import numpy as np

from reordertools.alignment.migrations import upgraded_aligner
from reordertools.base.io.streams import StrPath
from reordertools.base.storage.archives import archive_bytes, open_archive
from reordertools.base.storage.versions import stored_factor
from ._pair_counts import LINKED
from .batches import HASH, TrainedPairs
from .model import JUMPS_SHAPE, Counts, no_counts
from .stems import Stems

FORMAT = "reordertools aligner"
VERSION = 4
_HASHES = "trained_pairs.uint64"
_SIDES = ("source", "target")
_LARGEST_MEMBER = 1 << 36
_LARGEST_COUNT = 1e12


def aligner_bytes(counts: Counts) -> bytes:
    description: dict[str, object] = {"format": FORMAT, "version": VERSION, "factor": counts.factor}
    description |= {"languages": counts.languages, "lists_all_pairs": counts.trained.is_complete}
    arrays = {"pairs": np.sort(counts.pairs.to_array(), order=["source", "target"]).tobytes()}
    arrays[_HASHES] = counts.trained.hashes.astype(HASH).tobytes()
    for side, stems, jumps in zip(_SIDES, counts.stems, counts.jumps, strict=True):
        description[f"{side}_stems"] = dict(zip(stems.numbers, stems.counts, strict=True))
        arrays[f"{side}_jumps.float32"] = jumps.astype("<f4").tobytes()
    if counts.similarity:
        description |= counts.similarity.description()
        arrays |= counts.similarity.arrays()
    return archive_bytes(description, arrays)


def load_aligner(path: StrPath | BinaryIO) -> Counts:
    damaged = "this is not a model from reorder-align --save-model, or it is damaged; copy it again, or train it again"
    with open_archive(path, {FORMAT: VERSION}, damaged, _LARGEST_MEMBER) as (description, archive):
        counts = _read(upgraded_aligner(description), archive)
        if "encoder" not in description:
            return counts
        from .similarity import Similarity

        return counts._replace(similarity=Similarity.read(description, archive, path))


def _read(description: Any, archive: ZipFile) -> Counts:
    source, target = (_stems(dict(description[f"{side}_stems"])) for side in _SIDES)
    pairs = np.frombuffer(archive.read("pairs"), LINKED)
    _require_counts(pairs["count"], least=0)
    if (pairs["source"] >= source.unknown).any() or (pairs["target"] >= target.unknown).any():
        raise ValueError
    counts = no_counts((source, target), capacity=len(pairs) + 1)
    counts.pairs.add_array(pairs)
    for side, jumps in zip(_SIDES, counts.jumps, strict=True):
        jumps[:] = np.frombuffer(archive.read(f"{side}_jumps.float32"), "<f4").reshape(JUMPS_SHAPE)
        _require_counts(jumps, least=0)
    is_complete = bool(description["lists_all_pairs"])
    hashes = archive.read(_HASHES) if is_complete or _HASHES in archive.namelist() else b""
    trained = TrainedPairs(np.sort(np.frombuffer(hashes, HASH)), is_complete)
    languages = _languages(description["languages"])
    return counts._replace(factor=stored_factor(description), trained=trained, languages=languages)


def _languages(stored: Any) -> tuple[str, str] | None:
    if stored is None:
        return None
    source, target = stored
    if not isinstance(source, str) or not isinstance(target, str):
        raise TypeError
    return source, target


def _stems(tokens: dict[str, int]) -> Stems:
    counts = [int(count) for count in tokens.values()]
    _require_counts(np.array(counts, np.float64), least=1)
    return Stems(list(tokens), counts)


def _require_counts(values: np.ndarray[Any, Any], least: int) -> None:
    if not ((values >= least) & (values <= _LARGEST_COUNT)).all():
        raise ValueError
