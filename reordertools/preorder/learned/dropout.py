"""Dropout, cheaply. Each mask is a random stretch of one long row, so that few random numbers are drawn."""

import numpy as np

from reordertools.preorder.learned.network import Array

_STARTS = 1 << 16  # where a mask may begin


class Dropout:
    def __init__(self, rate: float, random: np.random.Generator) -> None:
        self._rate, self._random = rate, random
        self._row: Array = np.empty(0, np.float32)

    def mask_for(self, values: Array) -> Array:
        if len(self._row) < values.size + _STARTS:
            is_kept = self._random.random(values.size + _STARTS, np.float32) >= self._rate
            self._row = is_kept * np.float32(1 / (1 - self._rate))
        start = self._random.integers(_STARTS)
        return self._row[start : start + values.size].reshape(values.shape)

    def applied_to(self, values: Array) -> Array:
        return np.asarray(values * self.mask_for(values))
