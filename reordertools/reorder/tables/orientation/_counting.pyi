from collections.abc import Sequence

from reordertools.base.sorting._runs import RunEncoder
from reordertools.reorder.tables.phrases._occurrences import Observer, Occurrences

class OrientationCounter:
    counters: list[Observer]
    def __init__(self, occurrences: Occurrences, weights: Sequence[float], counters: Sequence[str]) -> None: ...
    def write(self, run: RunEncoder) -> None: ...
    def totals(self) -> list[int]: ...
