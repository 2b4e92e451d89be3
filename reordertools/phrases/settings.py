"""How a phrase table is scored."""

import re
from typing import NamedTuple

from reordertools import options
from reordertools.errors import OptionError

_THRESHOLD = r"([02]):((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"


class Scoring(NamedTuple):
    discounting: str | None = None
    least_inverse: float = 0  # p(source | target), which is Moses's score 0
    least_direct: float = 0  # p(target | source), which is its score 2

    @classmethod
    def parse(cls, discounting: str | None, min_score: str | None) -> "Scoring":
        options.DISCOUNTING.check(discounting)
        if min_score is None:
            return cls(discounting)
        if not isinstance(min_score, str) or not re.fullmatch(rf"{_THRESHOLD}(,{_THRESHOLD})*", min_score):
            raise OptionError(
                f"{min_score!r} is not a --MinScore; write 0:P for p(source | target), 2:P for p(target | source), "
                "or both with a comma, such as 2:0.0001"
            )
        least = dict(re.findall(_THRESHOLD, min_score))
        return cls(discounting, float(least.get("0", 0)), float(least.get("2", 0)))
