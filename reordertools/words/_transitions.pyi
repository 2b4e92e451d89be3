from collections.abc import Callable, Sequence
from typing import Any

class Transitions:
    def __init__(
        self,
        model: Any,
        new_state: Callable[[], Any],
        units: Sequence[Sequence[str]],
        counts: Sequence[int],
        end_symbol: bool,
    ) -> None: ...
