from collections.abc import Iterator

from reordertools.base.storage._mapped_words import MappedWords
from reordertools.base.storage.mapped import MappedFile
from reordertools.text.lm._automaton import Automaton

class TargetModels:
    words: MappedWords
    word_lm: Automaton
    class_lm: Automaton
    def __init__(self, words: MappedFile, word_lm: MappedFile, class_lm: MappedFile) -> None: ...
    def has_subwords(self) -> bool: ...
    def __iter__(self) -> Iterator[tuple[str, int, int]]: ...

class MonoModel:
    words: MappedWords
    lm: Automaton
    def __init__(self, file: MappedFile) -> None: ...
