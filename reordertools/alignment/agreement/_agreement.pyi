from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from reordertools.alignment.agreement._pair_counts import BatchCounts
from reordertools.alignment.agreement.batches import Batch
from reordertools.alignment.agreement.model import Floats, Model
from reordertools.base.formats._links import Links

PERHAPS_COUNTED: int

def count_batch(model: Model, batch: Batch, pairs: BatchCounts) -> tuple[Floats, Floats]: ...
def link_batch(model: Model, batch: Batch) -> Links: ...
def link_both_ways(model: Model, batch: Batch) -> tuple[Links, Links]: ...
def links_with_probabilities(
    model: Model, batch: Batch, symmetrise: Callable[[Links, Links], Links] | None
) -> list[list[tuple[int, int, float]]]: ...
def weigh_batch(
    model: Model, batch: Batch, times_counted: NDArray[np.intc], source_odds: Floats, target_odds: Floats
) -> None: ...
def posteriors_of(model: Model, batch: Batch, least: float) -> bytes: ...
