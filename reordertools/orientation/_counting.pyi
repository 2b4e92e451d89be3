from collections.abc import Sequence

from reordertools.formats._links import Links
from reordertools.formats._text import Sentences
from reordertools.sorting._runs import RunEncoder

MAX_PHRASE_PAIRS: int

class OrientationCounter:
    def __init__(
        self,
        source: Sentences,
        target: Sentences,
        links: Links,
        weights: Sequence[float] | None,
        counters: Sequence[str],
        max_length: int,
    ) -> None: ...
    def collect(self, memory: int) -> bool: ...
    def write(self, run: RunEncoder) -> None: ...
    def write_edge_words(self, run: RunEncoder) -> None: ...
    def totals(self) -> list[int]: ...
