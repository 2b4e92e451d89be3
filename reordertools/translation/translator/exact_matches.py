"""The corpus's own translations of whole sentences, in a file that is mapped into memory.

It has two arrays. The first has the pairs, each as its source, a line break and its target, padded to 8 bytes. The
second is an index that is sorted by a hash of the source.
"""

import hashlib
import struct
from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from reordertools.base.errors import InputError
from reordertools.base.storage._mapped import DAMAGED
from reordertools.base.storage.mapped import MappedFile, save_arrays
from reordertools.text.corpora.records import in_one_line
from reordertools.text.scripts import normalize

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_ENTRY = struct.Struct("<QII")  # the hash, and the pair's start and size in units
_UNIT = 8
_PIECE_BYTES = 1 << 20

Pairs = Callable[[], Iterable[tuple[str, str]]]


def key_of(source: str) -> str:
    """Normalise a source for look-up: one line, as in a corpus, with no whitespace at its ends."""
    return in_one_line(normalize("NFC", source).strip())


def _hash(text: str) -> int:
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), "little")


class ExactMatches:
    def __init__(self, path: str) -> None:
        self._path = path
        self._pairs, self._index = MappedFile.open(path).arrays(_UNIT, _ENTRY.size)

    def get(self, key: str) -> str | None:
        if not (entry := self._find(_hash(key))):
            return None
        try:
            source, target = self._pairs.read(*entry[1:]).rstrip(b"\0").decode().split("\n")
        except ValueError:
            raise InputError(self._path, None, DAMAGED) from None
        return target if source == key else None

    def _find(self, wanted: int) -> tuple[int, ...] | None:
        """Hashes are evenly spread, so the distance between two of them says how many entries lie between."""
        low, high, at, seen = 0, self._index.count, 0, 0
        while low < high:
            at = min(max(at + ((wanted - seen) * self._index.count >> 64), low), high - 1)
            entry = _ENTRY.unpack(self._index.read(at, 1))
            if (seen := entry[0]) == wanted:
                return entry
            low, high = (at + 1, high) if seen < wanted else (low, at)
        return None


def save_matches(read_pairs: Pairs, path: str) -> None:
    """The pairs are read twice, so that only their hashes are held in memory."""
    import numpy as np

    def usable() -> Iterator[tuple[str, str]]:
        pairs = ((key_of(source), target.strip()) for source, target in read_pairs())
        return (pair for pair in pairs if all(pair))

    hashes = array("Q", (_hash(side) for pair in usable() for side in pair))
    sources, targets = np.frombuffer(hashes, np.uint64).reshape(-1, 2).T
    is_chosen, sizes = _chosen(sources, targets), array("I")

    def pairs() -> Iterator[bytes]:
        piece = bytearray()
        for (source, target), is_kept in zip(usable(), is_chosen, strict=True):
            if is_kept:
                data = f"{source}\n{target}".encode()
                piece += data + bytes(-len(data) % _UNIT)
                sizes.append(-(-len(data) // _UNIT))
            if len(piece) > _PIECE_BYTES:
                yield bytes(piece)
                piece.clear()
        yield bytes(piece)

    def index() -> Iterator[bytes]:
        entries = np.empty(len(sizes), [("hash", "<u8"), ("start", "<u4"), ("size", "<u4")])
        entries["hash"], entries["size"] = sources[is_chosen], sizes
        entries["start"] = np.cumsum(entries["size"]) - entries["size"]
        yield entries[np.argsort(entries["hash"])].tobytes()

    save_arrays([pairs(), index()], path)


def _chosen(sources: "NDArray[np.uint64]", targets: "NDArray[np.uint64]") -> "NDArray[np.bool_]":
    """Whether each pair is its source's commonest translation, and among those the latest."""
    import numpy as np

    def last_of_runs(*columns: "NDArray[np.uint64]") -> "NDArray[np.intp]":
        changes = np.logical_or.reduce([column[1:] != column[:-1] for column in columns])
        return np.flatnonzero(np.append(changes, True)[: len(columns[0])])

    order = np.lexsort((targets, sources))  # it is stable, so equal pairs stay in the corpus's order
    ends = last_of_runs(sources[order], targets[order])
    latest, counts = order[ends], np.diff(ends, prepend=-1)
    ranked = latest[np.lexsort((latest, counts, sources[latest]))]
    is_chosen = np.zeros(len(sources), bool)
    is_chosen[ranked[last_of_runs(sources[ranked])]] = True
    return is_chosen
