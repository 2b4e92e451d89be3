from collections.abc import Sequence

from reordertools.base.sorting._runs import Merge
from reordertools.reorder.tables.phrases._lexicon import Lexicon

class PhraseScorer:
    lines: int
    undefined: int
    def __init__(
        self,
        lexicon: Lexicon,
        discounting: str | None,
        counts_of_counts: Sequence[int],
        least_inverse: float,
        least_direct: float,
    ) -> None: ...
    def score(self, records: Merge) -> bytearray: ...
