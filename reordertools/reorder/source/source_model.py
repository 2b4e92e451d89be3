"""The interface of a source model, and Zwarts and Dras's three SHD² models."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

from reordertools.base.formats._orders import Orders
from reordertools.base.formats._text import Sentences
from reordertools.base.formats.trees._conllu import Trees
from .shd._trees import reorder_trees, shd_in_order

if TYPE_CHECKING:
    from reordertools.alignment.encoder.encoding import Encoder


class Distances(NamedTuple):
    """How the head distances of SHD² are measured."""

    walls: bool  # no word crosses punctuation, as with Moses's walls
    function_heads: bool  # prepositions and complementisers are heads


class SourceModel(ABC):
    name: str
    factor: int | None = None  # of the tokens, if it learned from one

    @property
    def needs_trees(self) -> bool:
        return True

    @property
    def encoder(self) -> "Encoder | None":
        return None

    def can_fork(self) -> bool:
        """Whether forked workers can apply it. Ask just before they are forked."""
        return not self.encoder or self.encoder.can_fork()

    @abstractmethod
    def order_trees(self, trees: Trees, factor: int | None) -> Orders:
        """The order of each tree's nodes. The model sees only this `factor` of each word."""

    def order_text(self, text: Sentences) -> Orders:
        """The order of each sentence's words. Only a model that needs no trees has this."""
        raise NotImplementedError

    def order_and_measure(self, trees: Trees, factor: int | None, distances: Distances) -> tuple[Orders, int, int]:
        """The orders, and the trees' SHD² before and after."""
        orders = self.order_trees(trees, factor)
        return orders, reorder_trees(trees, "readoff", 0, *distances)[1], shd_in_order(trees, orders, *distances)


class ShdOrder(SourceModel):
    NAMES = ("limited", "full", "readoff")

    def __init__(self, name: str, threshold: float, distances: Distances) -> None:
        self.name, self._threshold, self._distances = name, threshold, distances

    def order_trees(self, trees: Trees, factor: int | None) -> Orders:
        return self.order_and_measure(trees, factor, self._distances)[0]

    def order_and_measure(self, trees: Trees, factor: int | None, distances: Distances) -> tuple[Orders, int, int]:
        return reorder_trees(trees, self.name, self._threshold, *distances)
