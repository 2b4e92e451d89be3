from collections.abc import Iterator

from reordertools.base.sorting.spill import Spill

class Rows:
    def __init__(self, width: int, key_width: int, memory: int, spill: Spill) -> None: ...
    def pieces(self, first_column: int = 0) -> Iterator[bytes]: ...
