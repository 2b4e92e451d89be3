import math

import pytest

from reordertools.translation.ngram.tuning.optimisers import weight_for_length


@pytest.mark.parametrize("right", [-2.6, -1.7, -1.2, -0.4, 0.3])
def test_the_penalty_is_found_on_either_side(right):
    assert weight_for_length(-1, lambda penalty: math.exp(0.15 * (right - penalty)), -0.5) == pytest.approx(
        right, abs=0.14
    )


def test_a_penalty_that_is_right_stays():
    assert weight_for_length(-1, lambda penalty: 1.01 if penalty == -1 else 1, -0.5) == -1


def test_a_penalty_that_changes_nothing_stays():
    assert weight_for_length(-1, lambda _: 0.5, -0.5) == -1
