from collections.abc import Sequence

from reordertools.phrases._occurrences import Observer, Occurrences
from reordertools.sorting._runs import RunEncoder

class OrientationCounter:
    counters: list[Observer]
    def __init__(self, occurrences: Occurrences, weights: Sequence[float], counters: Sequence[str]) -> None: ...
    def write(self, run: RunEncoder) -> None: ...
    def totals(self) -> list[int]: ...
