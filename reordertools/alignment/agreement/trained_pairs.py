"""Which sentence pairs a model was trained on, so that their scores can leave their own counts out."""

import hashlib
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.alignment.agreement._agreement import PERHAPS_COUNTED
from reordertools.formats._text import Sentences
from reordertools.formats.subwords import JOINER

HASH = np.dtype("<u8")

Hashes = NDArray[np.uint64]


class TrainedPairs(NamedTuple):
    hashes: Hashes  # sorted; a pair is listed once for each training run that had it
    is_complete: bool  # models before version 4 listed no pairs

    def plus(self, hashes: Hashes) -> "TrainedPairs":
        """With the pairs of one more training run."""
        return self._replace(hashes=np.sort(np.concatenate([self.hashes, np.unique(hashes)])))

    def times_counted(self, hashes: Hashes) -> NDArray[np.intc]:
        times = np.searchsorted(self.hashes, hashes, "right") - np.searchsorted(self.hashes, hashes, "left")
        return np.where(times, times, 0 if self.is_complete else PERHAPS_COUNTED).astype(np.intc)


NO_PAIRS = TrainedPairs(np.empty(0, HASH), is_complete=True)


def hashes_of(pairs: tuple[Sentences, Sentences]) -> Hashes:
    """Case and spacing do not count, since they hardly change what the aligner learns from a pair."""
    texts = (side.to_bytes().replace(b" ", b"").decode().replace(JOINER, "").casefold() for side in pairs)
    lines = map(b"\n".join, zip(*(text.encode().split(b"\n")[:-1] for text in texts), strict=True))
    return np.frombuffer(b"".join([hashlib.blake2s(line, digest_size=HASH.itemsize).digest() for line in lines]), HASH)
