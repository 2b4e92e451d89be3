from collections.abc import Callable

from reordertools.formats._mapped import Array
from reordertools.formats.mapped import Arrays, MappedFile
from reordertools.ngram._target import TargetModels
from reordertools.sorting._rows import Rows

class Trie:
    tuples: Array
    def __init__(self, file: MappedFile, target: TargetModels) -> None: ...

class TrieWriter:
    count: int
    def __init__(self, target: TargetModels, new_rows: Callable[[int], Rows]) -> None: ...
    def arrays(self) -> Arrays: ...
