from collections.abc import Sequence

from reordertools.sorting._runs import Merge

class EdgeWords:
    def __init__(self, records: Merge, offset: int, groups: Sequence[Sequence[int]], totals: Sequence[int]) -> None: ...
