from enum import IntFlag

import numpy as np
from numpy.typing import NDArray

WORD: np.dtype[np.void]
LINK: np.dtype[np.void]
CHOICE: np.dtype[np.void]

class Kind(IntFlag):
    SIGN = 1
    QUOTE = 2
    OPENING = 4
    CLOSING = 8
    UPPER = 16
    LOWER = 32

_Rows = tuple[NDArray[np.void], NDArray[np.uint32]]

class Evidence:
    def __init__(self, source: _Rows, target: _Rows, links: _Rows) -> None: ...
    def candidates(
        self, number: int, start: int, end: int, most: int, allowed: bytearray | None = None
    ) -> list[tuple[float, int, int, float]]: ...
    def best(self, numbers: NDArray[np.intp], starts: NDArray[np.intp], ends: NDArray[np.intp]) -> NDArray[np.void]: ...
