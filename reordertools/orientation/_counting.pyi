from collections.abc import Sequence

from reordertools.orientation._counters import Counter
from reordertools.phrases._occurrences import Occurrences
from reordertools.sorting._runs import RunEncoder

class OrientationCounter:
    counters: list[Counter]
    def __init__(self, occurrences: Occurrences, weights: Sequence[float], counters: Sequence[str]) -> None: ...
    def write(self, run: RunEncoder) -> None: ...
    def totals(self) -> list[int]: ...
