from collections.abc import Sequence

from reordertools.reorder.words.ordering import LanguageModel

class Transitions:
    def __init__(
        self, model: LanguageModel, units: Sequence[Sequence[str]], counts: Sequence[int], end_symbol: bool
    ) -> None: ...
