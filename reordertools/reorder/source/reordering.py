"""Finding a source model by its name or its file, and applying it to blocks."""

import os
from collections.abc import Callable
from functools import partial
from typing import BinaryIO, NamedTuple

from reordertools.base import options
from reordertools.base.errors import OptionError, did_you_mean
from reordertools.base.formats._orders import Orders
from reordertools.base.formats._text import Sentences
from reordertools.base.formats.pasted import require_one_column
from reordertools.base.formats.trees._conllu import Trees
from reordertools.base.io.streams import StrPath
from .collins import CollinsRules
from .source_model import Distances, ShdOrder, SourceModel

# Each is made from the threshold R and the way to measure SHD².
_BY_NAME: dict[object, Callable[[float, Distances], SourceModel]] = {
    **{name: partial(ShdOrder, name) for name in ShdOrder.NAMES},
    CollinsRules.name: lambda *_: CollinsRules(),
}


class Reordering(NamedTuple):
    """A source model with the settings that all kinds share."""

    model: SourceModel
    file: StrPath | BinaryIO | None  # that the model was read from
    distances: Distances
    factor: int | None

    @classmethod
    def of(
        cls, model: StrPath | BinaryIO, threshold: float, punctuation: str, heads: str, factor: int | None
    ) -> "Reordering":
        distances = Distances(punctuation == "wall", heads == "function")
        if model in _BY_NAME:
            return cls(_BY_NAME[model](threshold, distances), None, distances, factor)
        if isinstance(model, str | os.PathLike) and not os.path.exists(model) and os.fspath(model).isalpha():
            raise OptionError(
                f"unknown model {model!r}{did_you_mean(model, options.SOURCE_MODELS)}; "
                f"choose from {', '.join(options.SOURCE_MODELS)}, or name a model file"
            )
        from .model_file import load_source_model

        loaded = load_source_model(model)
        return cls(loaded, model, distances, loaded.factor if factor is None else factor)

    @property
    def needs_trees(self) -> bool:
        return self.model.needs_trees

    def order_text(self, text: Sentences) -> Orders:
        require_one_column(text)
        return self.model.order_text(text.factor(self.factor))

    def order_trees(self, trees: Trees, count_shd: bool = False) -> tuple[Orders, int, int]:
        """The orders of the nodes, and SHD² before and after. Without `count_shd`, the figures are 0."""
        if count_shd:
            return self.model.order_and_measure(trees, self.factor, self.distances)
        return self.model.order_trees(trees, self.factor), 0, 0
