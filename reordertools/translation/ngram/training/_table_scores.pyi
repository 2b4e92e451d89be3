from collections.abc import Callable, Iterator

from reordertools.base.io.blocks import Block
from reordertools.base.sorting._rows import Rows
from reordertools.translation.ngram.model._trie import Trie

class TableScores:
    def __init__(
        self, trie: Trie, columns_for: Callable[[int], list[int] | None], new_rows: Callable[[int, int], Rows]
    ) -> None: ...
    def read(self, block: Block) -> None: ...
    def pieces(self) -> Iterator[bytes]: ...
