from collections.abc import Iterable

from reordertools.base.storage._mapped import Array

ROW_BYTES: int

class Automaton:
    words: int
    def __init__(self, rows: Array) -> None: ...
    def scores(self, sentences: Iterable[Iterable[int]]) -> list[float]: ...
