from collections.abc import Iterable, Sequence

FREE_LENGTH: float
LENGTH_COST: float

class Mira:
    summed: list[float]
    def __init__(self, features: bytes, counts: bytes, starts: Sequence[int], weights: Sequence[float]) -> None: ...
    def learn_from(self, sentences: Iterable[int]) -> None: ...
