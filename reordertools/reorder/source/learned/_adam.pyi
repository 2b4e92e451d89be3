from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]

def gradients_by_feature(features: _Array, of_words: _Array) -> tuple[_Array, _Array]: ...
def adam_step(
    gradients: _Array,
    rows: _Array,
    rate: float,
    mean_decay: float,
    square_decay: float,
    means: _Array,
    squares: _Array,
    weights: _Array,
) -> None: ...
