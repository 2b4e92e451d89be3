from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]

def score_pairs(sides: _Array, distances: _Array, output: _Array, scores: _Array) -> None: ...
def add_pair_gradients(
    sides: _Array, distances: _Array, of_scores: _Array, of_sides: _Array, of_distances: _Array
) -> None: ...
