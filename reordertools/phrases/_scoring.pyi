from collections.abc import Sequence

from reordertools.phrases._lexicon import Lexicon
from reordertools.sorting._runs import Merge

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
