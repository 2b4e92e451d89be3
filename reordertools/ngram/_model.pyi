from collections.abc import Iterable, Mapping, Sequence

from reordertools.formats._text import Sentences
from reordertools.lm._arpa import ArpaModel

class Model:
    features: int
    def __init__(
        self,
        tuple_lm: ArpaModel,
        target_lm: ArpaModel,
        class_lm: ArpaModel,
        classes: Mapping[str, str],
        file: str,
        lines: Iterable[Sentences],
        weights: Sequence[float],
    ) -> None: ...
    def set_weights(self, weights: Sequence[float]) -> None: ...
    def weight(self, name: str) -> float: ...
