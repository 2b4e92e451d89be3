from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]

class Steps:
    padded_states: _Array
    def __init__(self, gates: _Array, state_weights: _Array, bias: _Array) -> None: ...
    def go_back(self, of_states: _Array, of_bias: _Array) -> None: ...
