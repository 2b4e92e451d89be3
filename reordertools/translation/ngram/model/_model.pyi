from collections.abc import Sequence

from reordertools.base.storage._mapped import Array
from reordertools.text.lm._automaton import Automaton
from reordertools.translation.ngram.model._target import MonoModel, TargetModels
from reordertools.translation.ngram.model._trie import Trie

TABLE_ITEM: int

class Model:
    target: TargetModels
    tuple_lm: Automaton
    mono: MonoModel | None
    features: int
    counts_subwords: bool
    def __init__(
        self, trie: Trie, tuple_lm: Automaton, mono: MonoModel | None, tables: list[Array], weights: Sequence[float]
    ) -> None: ...
    def set_weights(self, weights: Sequence[float]) -> None: ...
    def weight(self, name: str) -> float: ...
