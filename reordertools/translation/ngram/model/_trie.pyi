from collections.abc import Callable

from reordertools.base.sorting._rows import Rows
from reordertools.base.storage._mapped import Array
from reordertools.base.storage.mapped import Arrays, MappedFile
from reordertools.translation.ngram.model._target import TargetModels

class Trie:
    tuples: Array
    def __init__(self, file: MappedFile, target: TargetModels) -> None: ...

class TrieWriter:
    def __init__(
        self, target: TargetModels, new_rows: Callable[[int], Rows], memory: int, pause: Callable[[], None]
    ) -> None: ...
    def arrays(self) -> Arrays: ...
