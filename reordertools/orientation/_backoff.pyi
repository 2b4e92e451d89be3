from collections.abc import Sequence

from reordertools.sorting._runs import Merge

POWERS: tuple[tuple[float, ...], ...]
WORD_SMOOTHING: float
LEAST_COUNT: float

class EdgeWords:
    def __init__(self, records: Merge, offset: int, groups: Sequence[Sequence[int]], totals: Sequence[int]) -> None: ...
