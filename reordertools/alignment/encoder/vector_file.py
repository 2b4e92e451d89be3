"""Sentences' vectors on disk, so that no sentence is encoded twice and memory does not fill.

The file has each sentence's float16 vectors, then a table of keys and places that is sorted by key, and then the
number of sentences. It only saves work. A key includes the encoder and this layout's version, so vectors that no longer
fit are simply not found.
"""

import hashlib
import os
import weakref
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from reordertools.base.errors import InputError
from reordertools.base.io.temporary import SCRATCH_ADVICE, writing
from .finding import EncoderRecord

_VERSION = 1
_KEY, _NUMBER = np.dtype("S16"), np.dtype("<u8")

Vectors = NDArray[np.float16]


def key_of(record: EncoderRecord, words: Sequence[str]) -> bytes:
    text = f"{_VERSION} {record.checksum} {record.layer}\n" + "\n".join(words)
    # NumPy drops the zeros at the end of a string.
    return hashlib.blake2b(text.encode(), digest_size=_KEY.itemsize - 1).digest() + b"."


def write_vector_file(path: str, sentences: Iterable[tuple[bytes, Vectors]]) -> None:
    keys, places = bytearray(), bytearray()
    with writing(path, SCRATCH_ADVICE), open(path, "wb") as file:
        for key, vectors in sentences:
            keys += key
            places += file.tell().to_bytes(_NUMBER.itemsize, "little")
            file.write(vectors.tobytes())
        order = np.frombuffer(keys, _KEY).argsort(kind="stable")
        file.write(np.frombuffer(keys, _KEY)[order].tobytes() + np.frombuffer(places, _NUMBER)[order].tobytes())
        file.write(len(order).to_bytes(_NUMBER.itemsize, "little"))


class VectorFile:
    """It reads by place and does not map the file, so that what it has read does not count as the process's memory."""

    def __init__(self, path: str) -> None:
        self._path, self._file = path, os.open(path, os.O_RDONLY)
        weakref.finalize(self, os.close, self._file)
        end = os.fstat(self._file).st_size - _NUMBER.itemsize
        count = int.from_bytes(self._read(end, _NUMBER.itemsize), "little")
        end -= count * _NUMBER.itemsize
        self._places = np.frombuffer(self._read(end, count * _NUMBER.itemsize), _NUMBER)
        self._keys = np.frombuffer(self._read(end - count * _KEY.itemsize, count * _KEY.itemsize), _KEY)

    def find(self, key: bytes, subwords: int, width: int) -> Vectors | None:
        at = self._keys.searchsorted(key)
        if at == len(self._keys) or self._keys[at] != key:
            return None
        return np.frombuffer(self._read(int(self._places[at]), 2 * subwords * width), np.float16).reshape(-1, width)

    def _read(self, start: int, size: int) -> bytes:
        if not 0 <= start < 1 << 62 or len(data := os.pread(self._file, size, start)) < size:
            raise InputError(self._path, None, "the stored vectors are damaged; delete this file")
        return data
