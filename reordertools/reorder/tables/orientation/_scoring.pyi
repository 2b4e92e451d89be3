from collections.abc import Sequence

from reordertools.base.sorting._runs import Merge

class Table:
    lines: int
    def __init__(
        self,
        offset: int,
        groups: Sequence[Sequence[int]],
        directions: Sequence[int],
        additions: Sequence[float],
        by_source: bool,
        opening: Sequence[int] = (),
    ) -> None: ...

def score_records(records: Merge, tables: Sequence[Table]) -> list[bytearray]: ...
