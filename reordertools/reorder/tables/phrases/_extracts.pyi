from collections.abc import Sequence

from reordertools.base.sorting._runs import Merge, RunEncoder
from reordertools.reorder.tables.phrases._occurrences import Occurrences

class ExtractWriter:
    def __init__(self, found: Occurrences, inverse: bool, weights: Sequence[bytes]) -> None: ...
    def write(self, run: RunEncoder) -> None: ...

def repeated_lines(records: Merge) -> bytes: ...
