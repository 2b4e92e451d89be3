from collections.abc import Callable

from reordertools.ngram.model._target import TargetModels
from reordertools.sorting._rows import Rows
from reordertools.storage._mapped import Array
from reordertools.storage.mapped import Arrays, MappedFile

class Trie:
    tuples: Array
    def __init__(self, file: MappedFile, target: TargetModels) -> None: ...

class TrieWriter:
    def __init__(
        self, target: TargetModels, new_rows: Callable[[int], Rows], memory: int, pause: Callable[[], None]
    ) -> None: ...
    def arrays(self) -> Arrays: ...
