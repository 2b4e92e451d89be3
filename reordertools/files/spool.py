"""A list that is kept in a scratch folder, for jobs that pass over their input several times."""

import os
import pickle
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from reordertools.files.temporary import SCRATCH_ADVICE, writing

Item = TypeVar("Item")


class Spool(Generic[Item]):
    """The folder must be our own, from `scratch_folder`, since the items are pickled."""

    def __init__(self, folder: str, name: str) -> None:
        self._path = os.path.join(folder, name)
        self._count = 0
        with writing(self._path, SCRATCH_ADVICE), open(self._path, "xb"):
            pass

    @classmethod
    def of(cls, items: Iterable[Item], folder: str, name: str) -> "Spool[Item]":
        spool = cls(folder, name)
        for item in items:
            spool.append(item)
        return spool

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Item]:
        with open(self._path, "rb") as file:
            for _ in range(self._count):
                yield pickle.load(file)

    def append(self, item: Item) -> None:
        with writing(self._path, SCRATCH_ADVICE), open(self._path, "ab") as file:
            pickle.dump(item, file, pickle.HIGHEST_PROTOCOL)
        self._count += 1

    def remove(self) -> None:
        os.unlink(self._path)
