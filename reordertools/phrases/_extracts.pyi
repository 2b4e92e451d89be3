from collections.abc import Sequence

from reordertools.phrases._occurrences import Occurrences
from reordertools.sorting._runs import Merge, RunEncoder

class ExtractWriter:
    def __init__(self, found: Occurrences, inverse: bool, weights: Sequence[bytes]) -> None: ...
    def write(self, run: RunEncoder) -> None: ...

def repeated_lines(records: Merge) -> bytes: ...
