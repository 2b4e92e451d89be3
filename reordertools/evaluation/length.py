"""Finding the weight that makes translations about as long as their references."""

from collections.abc import Callable

_CLOSE_ENOUGH = 0.02
_MOST_TRIES = 6


def fitted(weight: float, length_ratio: Callable[[float], float], step: float) -> float:
    """Walk until the length is passed, then bisect. Adding `step` to the weight must give more words."""
    errors: dict[float, float] = {}
    for _ in range(_MOST_TRIES):
        errors[weight] = error = length_ratio(weight) - 1
        if abs(error) <= _CLOSE_ENOUGH:
            break
        if min(errors.values()) < 0 < max(errors.values()):
            step /= 2
        weight += -step if error > 0 else step
    return min(errors, key=lambda tried: abs(errors[tried]))
