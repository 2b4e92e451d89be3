from collections.abc import Iterable

from reordertools.formats.mapped import MappedFile

ROW_BYTES: int

class Automaton:
    words: int
    def __init__(self, file: MappedFile) -> None: ...
    def score(self, words: Iterable[int]) -> float: ...
